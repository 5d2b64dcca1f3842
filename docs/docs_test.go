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
	"slices"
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

// runCode returns the code that "go test" compiles and runs: the body of each Example with an output, which it also
// checks, the other functions beside those, the server of the README, and the routes of the notes example.
func runCode(t *testing.T) (code []string) {
	for name, text := range read(t, "../*/example_test.go", "../*/*/example_test.go") {
		set := token.NewFileSet()
		file, err := parser.ParseFile(set, name, text, parser.ParseComments)
		require.NoError(t, err)
		between := func(start, end token.Pos) string {
			return squeeze(text[set.Position(start).Offset:set.Position(end).Offset])
		}
		for _, declaration := range file.Decls {
			if f, ok := declaration.(*ast.FuncDecl); ok && !strings.HasPrefix(f.Name.Name, "Example") {
				code = append(code, between(f.Pos(), f.End()))
			}
		}
		for _, example := range doc.Examples(file) {
			if example.Output != "" {
				code = append(code, between(example.Code.Pos()+1, example.Code.End()-1))
			}
		}
	}
	for _, text := range read(t, "../examples/hello/main.go", "../examples/notes/urls/urls.go") {
		_, program, _ := strings.Cut(text, "\n") // after its comment
		code = append(code, squeeze(program))
	}
	return code
}

func TestGoCodeIsRunByATest(t *testing.T) {
	code, blocks := runCode(t), 0
	for name, text := range read(t, "../README.md", "*.md") {
		for _, block := range regexp.MustCompile("(?s)```go\r?\n(.*?)```").FindAllStringSubmatch(text, -1) {
			assert.True(t, slices.Contains(code, squeeze(block[1])), "%s: no test runs this:\n%s", name, block[1])
			blocks++
		}
		assert.Equal(t, strings.Contains(text, "\nget("), strings.Contains(text, "\nfunc get("), "%s must show the helper that it calls", name)
	}
	assert.NotZero(t, blocks)
}

func TestJavaScriptIsRunByCI(t *testing.T) {
	const name = "../examples/notes/client/links.js"
	assert.Contains(t, squeeze(read(t, "recipes.md")["recipes.md"]), "```js "+squeeze(read(t, name)[name])+" ```")
}

func TestLinksLeadToFiles(t *testing.T) {
	for name, text := range read(t, "../README.md", "*.md") {
		for _, link := range regexp.MustCompile(`\]\(([\w./-]+\.\w+)[#)]`).FindAllStringSubmatch(text, -1) {
			_, err := os.Stat(filepath.Join(filepath.Dir(name), link[1]))
			assert.NoError(t, err, name)
		}
	}
}
