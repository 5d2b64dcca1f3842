package syntax_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/template/syntax"
)

// This file has templates on both sides of each rule of the parsers.

// parsed returns each node of a template in short, or else the offset and the cause of its error.
func parsed(text string, flags syntax.Flags) string {
	tree, err := syntax.Parse(text, flags)
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		return fmt.Sprint(fault.Offset, ": ", fault.Code)
	}
	var nodes []string
	for _, n := range tree.Nodes {
		if n.Op == nil {
			nodes = append(nodes, n.Text)
		} else {
			nodes = append(nodes, fmt.Sprintf("<%s|%s|%s|%d-%d%s>", n.Op.First, n.Vars[0].Name, n.Op.Sep, n.Op.Min, n.Op.Max, strings.Join(n.Op.Values, ",")))
		}
	}
	return strings.Join(nodes, "")
}

func TestBothSidesOfEachRule(t *testing.T) {
	for flags, templates := range map[syntax.Flags]map[string]string{
		0: {
			"{=a}": "1: invalid operator", "{a:9999}": "<|a|,|0-0>", "{a:10000}": "3: invalid modifier", "{/.a}": "2: invalid variable name",
			"a\nb": "1: invalid literal", "{a,b c}": "4: invalid variable name",
		},
		syntax.Loose:      {"{a٣}": "<|a٣|,|0-0>"},
		syntax.OpenSearch: {"{a:b}": "<|a:b|,|1-0>", "{:b}": "1: invalid variable name", "{a$}": "2: invalid variable name", "{é}": "<|é|,|1-0>"},
		syntax.Snell: {
			"/a\r\n\t /b": "/a/b", "/a\n/b": "/a/b", " /a": "0: invalid literal", "/a /b": "2: invalid literal", "/a\n<": "3: invalid literal",
			"{/\ta\r}": "</|a|/|1-1>", "{(a}": "1: unbalanced brace", "{()}": "2: invalid variable name", "{?}": "1: invalid variable name",
			"{a * :}": "<|a|:|0-0>", "{a * : : x}": "<|a|:|0-0x>", "{a * : x}": "<|a||0-0x>", "{? : x}": "1: invalid variable name", "{/ a :}": "6: invalid modifier",
			"{a +2}": "<|a||1-2>", "{a 2+}": "4: invalid variable name", "{a +x}": "3: invalid variable name",
			"{a *1000}": "<|a||0-1000>", "{a *1001}": "3: over a limit", "{a{ b}": "2: invalid literal", "{a< b}": "2: invalid literal",
		},
	} {
		for text, want := range templates {
			assert.Equal(t, want, parsed(text, flags), "%q", text)
		}
	}
	assert.Contains(t, parsed(strings.Repeat("{a}", 1024)+"{a,b!}", 0), "invalid variable name")
}

func TestAFixIsOfferedOnlyWhereItFits(t *testing.T) {
	for text, want := range map[string]string{
		"{a...}": "write {+a}", "{...}": "", "{a?}": "write {/a}", "{?}": "", "{a:b+}": "constrain it", "{:b+}": "", "{a:}": "", "{a:1x}": "", "{a!b}": "",
		"{-x|y|z}": "draft-03", "{-x|y}": "", "{a|b|c}": "", "{/ a}": "Snell", "{a !}": "", "{:a}": "",
	} {
		_, err := syntax.Parse(text, 0)
		fault, ok := errors.AsType[*syntax.Error](err)
		require.True(t, ok, text)
		assert.Equal(t, want == "", fault.Fix == "", "%s: %s", text, fault.Fix)
		assert.Contains(t, fault.Fix, want, text)
	}
	_, err := syntax.Parse("{a,,b}", 0)
	assert.ErrorContains(t, err, "a variable name is missing")
}

func TestAnErrorShowsTwoHundredBytes(t *testing.T) {
	for length, isCut := range map[int]bool{200: false, 201: true} {
		_, err := syntax.Parse(strings.Repeat("}", length), 0)
		assert.Equal(t, isCut, strings.Contains(err.Error(), "…"), "%+v", length)
	}
}

func TestParsingAllocatesTheTreeItsNodesAndItsVariables(t *testing.T) {
	var tree *syntax.Tree
	testkit.Allocs(t, 3, func() { tree, _ = syntax.Parse("/a/{b}/c{/d,e}{?f,g}", 0) })
	assert.Len(t, tree.Nodes, 5)
}
