// Go's x/net/html behind Ladle's line protocol:
//
//	go build -o adapter adapters/go/adapter.go
//	ladle fuzz --against cmd:./adapter
package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"os"
	"path"
	"runtime"
	"runtime/debug"
	"sort"
	"strings"
	"unicode/utf16"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
	"golang.org/x/net/html/charset"
)

type request struct {
	Data, Context      string
	Scripting, Discard bool
	Pieces, Want       []string
	Bytes              [][]byte
}

type reply map[string]any

// qualify gives a name as a dump writes it.
func qualify(namespace, name string) string {
	if namespace == "" {
		return name
	}
	return namespace + " " + name
}

func lessInUTF16(a, b string) bool {
	x, y := utf16.Encode([]rune(a)), utf16.Encode([]rune(b))
	for i := 0; i < len(x) && i < len(y); i++ {
		if x[i] != y[i] {
			return x[i] < y[i]
		}
	}
	return len(x) < len(y)
}

// dump writes the rows of parent's children, each after margin.
func dump(out *strings.Builder, parent *html.Node, margin string) {
	row := func(parts ...string) {
		for _, part := range parts {
			out.WriteString(part)
		}
	}
	for node := parent.FirstChild; node != nil; node = node.NextSibling {
		switch node.Type {
		case html.TextNode:
			row(margin, `"`, node.Data)
			for node.NextSibling != nil && node.NextSibling.Type == html.TextNode {
				node = node.NextSibling
				row(node.Data)
			}
			row(`"`)
		case html.CommentNode:
			row(margin, "<!-- ", node.Data, " -->")
		case html.DoctypeNode:
			ids := map[string]string{}
			for _, attribute := range node.Attr {
				ids[attribute.Key] = attribute.Val
			}
			row(margin, "<!DOCTYPE ", node.Data)
			if ids["public"]+ids["system"] != "" {
				row(` "`, ids["public"], `" "`, ids["system"], `"`)
			}
			row(">")
		case html.ElementNode:
			row(margin, "<", qualify(node.Namespace, node.Data), ">")
			inner, sorted := margin+"  ", append([]html.Attribute(nil), node.Attr...)
			name := func(i int) string { return qualify(sorted[i].Namespace, sorted[i].Key) }
			if len(sorted) > 1 {
				sort.SliceStable(sorted, func(i, j int) bool { return lessInUTF16(name(i), name(j)) })
			}
			for i := range sorted {
				row(inner, name(i), `="`, sorted[i].Val, `"`)
			}
			// The package keeps a template's content as its children.
			if node.Namespace == "" && node.Data == "template" {
				row(inner, "content")
				inner += "  "
			}
			dump(out, node, inner)
		default:
			panic(fmt.Sprint("the tree has a node of type ", node.Type))
		}
	}
}

// parse gives the document, or a node that holds the fragment.
func parse(input io.Reader, asked request) (*html.Node, error) {
	scripting := html.ParseOptionEnableScripting(asked.Scripting)
	if asked.Context == "" {
		return html.ParseWithOptions(input, scripting)
	}
	context := &html.Node{Type: html.ElementNode, Data: asked.Context}
	if namespace, name, isForeign := strings.Cut(asked.Context, " "); isForeign {
		context.Namespace, context.Data = namespace, name
	}
	context.DataAtom = atom.Lookup([]byte(context.Data))
	nodes, err := html.ParseFragmentWithOptions(input, context, scripting)
	root := &html.Node{Type: html.DocumentNode}
	for _, node := range nodes {
		root.AppendChild(node)
	}
	return root, err
}

// encodingName gives the Encoding standard's capitals to a name in lower case.
func encodingName(name string) string {
	for _, family := range []string{"utf", "iso", "euc", "koi", "ibm", "gbk"} {
		if strings.HasPrefix(name, family) {
			return strings.ToUpper(name)
		}
	}
	return strings.NewReplacer("big5", "Big5", "shift_jis", "Shift_JIS").Replace(name)
}

// text keeps bad UTF-8 from passing for U+FFFD.
func text(out *strings.Builder) string {
	return strings.ToValidUTF8(out.String(), `\x??`)
}

func answer(asked request) (result reply, err error) {
	result = reply{}
	var pieces []io.Reader
	for _, piece := range asked.Pieces {
		pieces = append(pieces, strings.NewReader(piece))
	}
	for _, piece := range asked.Bytes {
		pieces = append(pieces, bytes.NewReader(piece))
	}
	input := io.MultiReader(pieces...)
	if asked.Bytes != nil {
		encoding, name, _ := charset.DetermineEncoding(bytes.Join(asked.Bytes, nil), "")
		input, result["encoding"] = encoding.NewDecoder().Reader(input), encodingName(name)
	} else if pieces == nil {
		input = strings.NewReader(asked.Data)
	}
	root, err := parse(input, asked)
	if err != nil {
		return nil, err
	}
	var tree strings.Builder
	if !asked.Discard {
		dump(&tree, root, "\n| ")
	}
	result["tree"] = strings.TrimPrefix(text(&tree), "\n")
	for _, wanted := range asked.Want {
		if wanted == "html" {
			var markup strings.Builder
			err = html.Render(&markup, root)
			result["html"] = text(&markup)
		}
	}
	return result, err
}

// placeOfPanic names the innermost line of the package on the stack.
func placeOfPanic() string {
	for depth := 0; ; depth++ {
		_, file, line, found := runtime.Caller(depth)
		if !found {
			return ""
		} else if path.Base(path.Dir(file)) == "html" {
			return fmt.Sprintf(" at %s:%d", path.Base(file), line)
		}
	}
}

func answerOrExplain(line []byte) (result reply) {
	defer func() {
		if cause := recover(); cause != nil {
			result = reply{"error": fmt.Sprint("panic: ", cause, placeOfPanic())}
		}
	}()
	var asked request
	err := json.Unmarshal(line, &asked)
	if err == nil {
		result, err = answer(asked)
	}
	if err != nil {
		return reply{"error": err.Error()}
	}
	return result
}

// version is known only in a build with modules.
func version() string {
	if build, found := debug.ReadBuildInfo(); found {
		for _, module := range append(build.Deps, &build.Main) {
			if module.Path == "golang.org/x/net" {
				return "x/net/html " + module.Version
			}
		}
	}
	return "x/net/html, built with " + runtime.Version()
}

func main() {
	// Ladle starts one process for each core.
	runtime.GOMAXPROCS(1)
	requests, replies := bufio.NewReader(os.Stdin), json.NewEncoder(os.Stdout)
	replies.SetEscapeHTML(false)
	for isFirst := true; ; isFirst = false {
		line, _ := requests.ReadBytes('\n')
		if len(line) == 0 {
			return
		}
		result := answerOrExplain(line)
		if isFirst {
			result["version"] = version()
			result["can"] = []string{"html", "pieces", "bytes", "discard"}
		}
		if err := replies.Encode(result); err != nil {
			log.Fatal(err)
		}
	}
}
