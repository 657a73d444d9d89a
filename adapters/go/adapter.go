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
	"go/build"
	"io"
	"log"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"reflect"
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
	ContextState       struct {
		Quirks     string
		InForm     bool `json:"in_form"`
		Attributes map[string]string
	} `json:"context_state"`
}

func (asked request) wants(field string) bool {
	return strings.Contains(" "+strings.Join(asked.Want, " ")+" ", " "+field+" ")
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
	for key, value := range asked.ContextState.Attributes {
		context.Attr = append(context.Attr, html.Attribute{Key: key, Val: value})
	}
	if asked.ContextState.InForm {
		(&html.Node{Type: html.ElementNode, Data: "form", DataAtom: atom.Form}).AppendChild(context)
	}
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
	if asked.ContextState.Quirks == "quirks" {
		return reply{"unsupported": "the nodes of x/net/html have no document mode"}, nil
	}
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
	if asked.wants("html") {
		var markup strings.Builder
		err = html.Render(&markup, root)
		result["html"] = text(&markup)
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

func answerOrExplain(asked request) (result reply) {
	defer func() {
		if cause := recover(); cause != nil {
			result = reply{"error": fmt.Sprint("panic: ", cause, placeOfPanic())}
		}
	}()
	result, err := answer(asked)
	if err != nil {
		return reply{"error": err.Error()}
	}
	return result
}

// counted is a file of the package, with the counters that `go tool cover` has put in it.
type counted struct {
	file string
	// Each block has one count, and three positions: its first line, its last, and its columns.
	counts, positions []uint32
}

// countedFiles is filled only in the copy of this program that startCounter builds.
var countedFiles []counted

// sourceFiles gives the package's files, if Go is there to build it again and would change them.
// It changes none in its cache of modules.
func sourceFiles() []string {
	address := reflect.ValueOf(html.Parse).Pointer()
	file, _ := runtime.FuncForPC(address).FileLine(address)
	if _, err := exec.LookPath("go"); err != nil || strings.Contains(file, "@v") {
		return nil
	}
	files, _ := filepath.Glob(filepath.Join(filepath.Dir(file), "*.go"))
	return files
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// startCounter builds and starts a copy of this program that counts lines, and gives a way to ask it.
func startCounter() func(line []byte) reply {
	folder, overlay := must(os.MkdirTemp("", "ladle-lines")), map[string]string{}
	defer os.RemoveAll(folder)
	write := func(content []byte) string {
		file := must(os.CreateTemp(folder, ""))
		defer file.Close()
		must(file.Write(content))
		return file.Name()
	}
	command := func(arguments ...string) *exec.Cmd {
		made := exec.Command(arguments[0], arguments[1:]...)
		made.Stderr = os.Stderr
		return made
	}
	_, self, _, _ := runtime.Caller(0)
	source := must(os.ReadFile(self))
	for i, file := range sourceFiles() {
		if name := fmt.Sprint("Counters", i); !strings.HasSuffix(file, "_test.go") && must(build.Default.MatchFile(filepath.Split(file))) {
			overlay[file] = write(must(command("go", "tool", "cover", "-mode=set", "-var="+name, file).Output()))
			entry := fmt.Sprintf("counted{%q, html.%s.Count[:], html.%[2]s.Pos[:]}", file, name)
			source = append(source, "\nfunc init() { countedFiles = append(countedFiles, "+entry+") }"...)
		}
	}
	overlay[self] = write(source)
	program, replace := filepath.Join(folder, "adapter"), must(json.Marshal(reply{"Replace": overlay}))
	must(command("go", "build", "-overlay", write(replace), "-o", program, self).Output())
	child := command(program)
	requests, replies := must(child.StdinPipe()), json.NewDecoder(must(child.StdoutPipe()))
	must(0, child.Start())
	return func(line []byte) (result reply) {
		must(requests.Write(append(bytes.TrimSpace(line), '\n')))
		must(0, replies.Decode(&result))
		return result
	}
}

func answerWithLines(asked request) reply {
	// What the package builds on first use is no part of this case.
	answerOrExplain(asked)
	for _, each := range countedFiles {
		copy(each.counts, make([]uint32, len(each.counts)))
	}
	result, lines := answerOrExplain(asked), map[string][]int{}
	for _, each := range countedFiles {
		ran := map[int]bool{}
		for block, count := range each.counts {
			for line := each.positions[3*block]; count > 0 && line <= each.positions[3*block+1]; line++ {
				ran[int(line)] = true
			}
		}
		for i, line := range strings.Split(string(must(os.ReadFile(each.file))), "\n") {
			if code := strings.Trim(line, "\t\r }"); ran[i+1] && code != "" && !strings.HasPrefix(code, "//") {
				lines[each.file] = append(lines[each.file], i+1)
			}
		}
	}
	result["lines"] = lines
	return result
}

// version is known only in a build with modules.
func version() string {
	if info, found := debug.ReadBuildInfo(); found {
		for _, module := range append(info.Deps, &info.Main) {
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
	can := []string{"html", "pieces", "bytes", "discard", "context_state"}
	var askCounter func([]byte) reply
	if sourceFiles() != nil {
		can = append(can, "lines")
		// Starting counts against no case's time.
		if os.Getenv("LADLE_LINES") != "" && countedFiles == nil {
			askCounter = startCounter()
		}
	}
	for isFirst := true; ; isFirst = false {
		line, _ := requests.ReadBytes('\n')
		if len(line) == 0 {
			return
		}
		var asked request
		var result reply
		if err := json.Unmarshal(line, &asked); err != nil {
			result = reply{"error": err.Error()}
		} else if !asked.wants("lines") {
			result = answerOrExplain(asked)
		} else if countedFiles != nil {
			result = answerWithLines(asked)
		} else {
			if askCounter == nil {
				askCounter = startCounter()
			}
			result = askCounter(line)
		}
		if isFirst {
			result["version"] = version()
			result["can"] = can
		}
		if err := replies.Encode(result); err != nil {
			log.Fatal(err)
		}
	}
}
