package template_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/template"
)

// This file has templates on both sides of each rule of expansion, of Partial and of the conversion to RFC 6570.

func TestPlainTextEscapesAnAmpersandOnlyWhereAQueryMayHaveBegun(t *testing.T) {
	for text, want := range map[string]string{
		"/p/{+x}": "/p/a&b", "{/y}/{+x}": "/a&b", "/p?{+x}": "/p?a%26b", "{?y}{+x}": "a%26b", "{&y}{+x}": "a%26b", "{+x}?": "a&b?",
	} {
		values := template.Values{"x": "a&b"}
		assert.Equal(t, want, expand(t, text, values, template.PlainText), text)
		diagnosed, err := template.Diagnose(text, values, template.PlainText)
		require.NoError(t, err, text)
		assert.Equal(t, want, diagnosed, text)
	}
	diagnosed, _ := template.Diagnose("?{!}{+x}", template.Values{"x": "a&b"}, template.PlainText)
	assert.Equal(t, "?{!}a%26b", diagnosed)
	diagnosed, err := template.Diagnose("/{x}", template.Values{"x": "a"}, template.Draft03)
	require.NoError(t, err)
	assert.Equal(t, "/a", diagnosed)
}

func TestAMatchedValueKeepsItsSpellingUnlessItIsPlainText(t *testing.T) {
	vars, ok := match.MustCompile(template.MustParse("/{+x}/{y*}", template.Loose), match.Greedy()).Match("/%61%2Fb/c,d")
	require.True(t, ok)
	assert.Equal(t, "%61%2Fb", expand(t, "{+x}", vars))
	assert.Equal(t, "a/b", expand(t, "{+x}", vars, template.PlainText))
	assert.Equal(t, "c", expand(t, "{y:1}", vars))
	assert.Equal(t, "c%2Cd", expand(t, "{y}", vars, template.Draft03))
	assert.Equal(t, "a%2Fb", expand(t, "{(x)}", vars, template.Snell))
}
