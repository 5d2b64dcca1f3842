// Package docs holds the manual, and the tests that keep it true.
package docs

import (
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

// Each block of Go is the whole body of an Example with an output, which "go test" compiles, runs and checks.
func TestGoCodeIsThatOfAnExample(t *testing.T) {
	var bodies []string
	for name, text := range read(t, "../*/example_test.go", "../*/*/example_test.go") {
		set := token.NewFileSet()
		file, err := parser.ParseFile(set, name, text, parser.ParseComments)
		require.NoError(t, err)
		for _, example := range doc.Examples(file) {
			if example.Output != "" {
				bodies = append(bodies, squeeze(text[set.Position(example.Code.Pos()).Offset+1:set.Position(example.Code.End()).Offset-1]))
			}
		}
	}
	blocks := 0
	for name, text := range read(t, "../README.md", "*.md") {
		for _, block := range regexp.MustCompile("(?s)```go\r?\n(.*?)```").FindAllStringSubmatch(text, -1) {
			assert.True(t, slices.Contains(bodies, squeeze(block[1])), "%s: no Example has this body:\n%s", name, block[1])
			blocks++
		}
	}
	assert.NotZero(t, blocks)
}

func TestLinksLeadToFiles(t *testing.T) {
	for name, text := range read(t, "../README.md", "*.md") {
		for _, link := range regexp.MustCompile(`\]\(([\w./-]+\.\w+)[#)]`).FindAllStringSubmatch(text, -1) {
			_, err := os.Stat(filepath.Join(filepath.Dir(name), link[1]))
			assert.NoError(t, err, name)
		}
	}
}
