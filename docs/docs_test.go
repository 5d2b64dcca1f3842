// Package docs holds the manual, and the tests that keep it true.
package docs

import (
	"go/ast"
	"go/doc"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func read(t *testing.T, patterns ...string) map[string]string {
	files := map[string]string{}
	for _, pattern := range patterns {
		names, err := filepath.Glob(pattern)
		require.NoError(t, err)
		require.NotEmpty(t, names)
		for _, name := range names {
			text, err := os.ReadFile(name)
			require.NoError(t, err)
			files[name] = string(text)
		}
	}
	return files
}

func squeeze(code string) string { return strings.Join(strings.Fields(code), " ") }

// runCode returns the code that "go test" compiles and runs, by its package's folder and its name: the body of each Example
// with an output, which it also checks, and the other functions beside those. The server of the README and the routes of the
// notes example go by the names of their files.
func runCode(t *testing.T) map[string]string {
	code := map[string]string{}
	for name, text := range read(t, "../*/example_test.go", "../*/*/example_test.go") {
		set := token.NewFileSet()
		file, err := parser.ParseFile(set, name, text, parser.ParseComments)
		require.NoError(t, err)
		between := func(start, end token.Pos) string {
			return squeeze(text[set.Position(start).Offset:set.Position(end).Offset])
		}
		folder := strings.TrimPrefix(filepath.ToSlash(filepath.Dir(name)), "../")
		for _, declaration := range file.Decls {
			if f, ok := declaration.(*ast.FuncDecl); ok && !strings.HasPrefix(f.Name.Name, "Example") {
				code[folder+"."+f.Name.Name] = between(f.Pos(), f.End())
			}
		}
		for _, example := range doc.Examples(file) {
			if example.Output != "" {
				code[folder+".Example"+example.Name] = between(example.Code.Pos()+1, example.Code.End()-1)
			}
		}
	}
	for _, name := range []string{"examples/hello/main.go", "examples/notes/urls/urls.go"} {
		_, program, _ := strings.Cut(read(t, "../"+name)["../"+name], "\n") // after its comment
		code[name] = squeeze(program)
	}
	return code
}

// The line before each block names its code, as in <!-- router.ExampleBind -->.
func TestEachBlockOfGoIsTheExampleThatItNames(t *testing.T) {
	code, shownIn := runCode(t), map[string]string{}
	for page, text := range read(t, "../README.md", "*.md") {
		for _, block := range regexp.MustCompile("(?s)(?:<!-- (\\S+) -->\r?\n)?```go\r?\n(.*?)```").FindAllStringSubmatch(text, -1) {
			name := block[1]
			assert.Equal(t, code[name], squeeze(block[2]), "%s: the block named %q", page, name)
			assert.NotContains(t, shownIn, name, "%s shows an example again", page)
			shownIn[name] = page
		}
		assert.Equal(t, strings.Contains(text, "\nget("), strings.Contains(text, "\nfunc get("), "%s must show the helper that it calls", page)
	}
	assert.NotEmpty(t, shownIn)
}

func TestJavaScriptIsRunByCI(t *testing.T) {
	const name = "../examples/notes/client/links.js"
	assert.Contains(t, squeeze(read(t, "recipes.md")["recipes.md"]), "```js "+squeeze(read(t, name)[name])+" ```")
}

func TestLinksLeadToFilesAndHeadings(t *testing.T) {
	notInAnchor := regexp.MustCompile(`[^\w -]`)
	for page, text := range read(t, "../README.md", "*.md") {
		for _, link := range regexp.MustCompile(`\]\(([\w./-]+\.\w+)(?:#([\w-]+))?\)`).FindAllStringSubmatch(text, -1) {
			target, err := os.ReadFile(filepath.Join(filepath.Dir(page), link[1]))
			assert.NoError(t, err, page)
			anchors := []string{""}
			for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(string(target), -1) {
				anchors = append(anchors, strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-"))
			}
			assert.Contains(t, anchors, link[2], "%s links to %s", page, link[1])
		}
	}
}
