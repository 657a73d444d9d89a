// Your parser behind Ladle's line protocol. Write parse; the rest prints what that returns.
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"sort"
	"strings"
	"unicode/utf16"
)

type node struct {
	// "element", "text", "comment", "instruction" or "doctype"
	kind string
	// A local name, after "svg " or "math " if foreign; an instruction's target; a doctype's name
	name string
	data string
	// By local name, after "xlink ", "xml " or "xmlns " if in one of those namespaces
	attributes map[string]string
	// Those of an HTML template are its content.
	children           []node
	publicID, systemID string
}

type request struct {
	// Context is empty for a document, or else an element such as "td" or "svg desc".
	Data, Context string
	Scripting     bool
}

// unsupported is the error for a case that the parser cannot be asked. Any other is a finding.
type unsupported string

func (reason unsupported) Error() string { return string(reason) }

// parse gives the children of the document or of the fragment.
func parse(asked request) ([]node, error) {
	return nil, unsupported("the adapter's function `parse` is not written yet")
}

// sortKey orders names by their UTF-16 code units.
func sortKey(name string) string {
	return fmt.Sprintf("%04x", utf16.Encode([]rune(name+"\x00")))
}

// dump appends the rows of the html5lib dump.
func dump(rows []string, nodes []node, margin string) []string {
	for i, each := range nodes {
		switch each.kind {
		case "text":
			start := margin + `"`
			if i > 0 && nodes[i-1].kind == "text" {
				start, rows = strings.TrimSuffix(rows[len(rows)-1], `"`), rows[:len(rows)-1]
			}
			rows = append(rows, start+each.data+`"`)
		case "comment":
			rows = append(rows, margin+"<!-- "+each.data+" -->")
		case "instruction":
			rows = append(rows, margin+"<?"+each.name+" "+each.data+"?>")
		case "doctype":
			ids := ""
			if each.publicID+each.systemID != "" {
				ids = ` "` + each.publicID + `" "` + each.systemID + `"`
			}
			rows = append(rows, margin+"<!DOCTYPE "+each.name+ids+">")
		default:
			rows = append(rows, margin+"<"+each.name+">")
			inner, names := margin+"  ", []string{}
			for name := range each.attributes {
				names = append(names, name)
			}
			sort.Slice(names, func(a, b int) bool { return sortKey(names[a]) < sortKey(names[b]) })
			for _, name := range names {
				rows = append(rows, inner+name+`="`+each.attributes[name]+`"`)
			}
			if each.name == "template" {
				rows, inner = append(rows, inner+"content"), inner+"  "
			}
			rows = dump(rows, each.children, inner)
		}
	}
	return rows
}

func answer(asked request) (field, value string) {
	defer func() {
		if cause := recover(); cause != nil {
			field, value = "error", fmt.Sprint("panic: ", cause)
		}
	}()
	nodes, err := parse(asked)
	if errors.As(err, new(unsupported)) {
		return "unsupported", err.Error()
	} else if err != nil {
		return "error", err.Error()
	}
	return "tree", strings.Join(dump(nil, nodes, "| "), "\n")
}

func main() {
	requests, replies := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	for {
		var asked request
		err := requests.Decode(&asked)
		if err == nil {
			field, value := answer(asked)
			err = replies.Encode(map[string]string{field: value})
		}
		if err == io.EOF {
			return
		} else if err != nil {
			log.Fatal(err)
		}
	}
}
