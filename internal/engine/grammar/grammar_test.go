package grammar_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/template/syntax"
)

func grammarOf(t *testing.T, text string, opts grammar.Options) grammar.Grammar {
	t.Helper()
	tree, err := syntax.Parse(text, 0)
	require.NoError(t, err)
	g, err := grammar.New(new(grammar.Template), tree, opts)
	require.NoError(t, err)
	return g
}

func TestAPathAndItsRegexpTakeTheSameTexts(t *testing.T) {
	digits := grammar.Options{Where: map[string]string{"id": "[0-9]+"}}
	for _, c := range []struct {
		text           string
		opts           grammar.Options
		takes, refuses string
	}{
		{"/u/{id}{/tab}", digits, "/u/7 /%75/%37/x", "/u/ /u/x /u/7/ /u/7/a/b /u%2F7"},
		{"/e/{x}/y", grammar.Options{AllowEmpty: true}, "/e//y /e/a/y", "/e/y /e/%/y"},
		{"/l{/x*}", grammar.Options{}, "/l /l/a/b", "/lx"},
		{"/p/{x:2}", grammar.Options{}, "/p/a /p/%C3%A9b", "/p/abc"},
	} {
		g := grammarOf(t, c.text, c.opts)
		part, err := g.Compile(g.Path())
		require.NoError(t, err, "%+v", c)
		re, err := g.Regexp()
		require.NoError(t, err, "%+v", c)
		for want, texts := range map[bool]string{true: c.takes, false: c.refuses} {
			for text := range strings.FieldsSeq(texts) {
				assert.Equal(t, want, part.Accepts(text), text)
				assert.Equal(t, want, re().MatchString(text), text)
			}
		}
	}
}

func TestAPartWithTwoReadingsIsInDoubtUnlessGreedy(t *testing.T) {
	g := grammarOf(t, "/{a}.{b}", grammar.Options{})
	_, err := g.Compile(g.Path())
	doubt, ok := errors.AsType[*grammar.Doubt](err)
	require.True(t, ok)
	assert.Equal(t, 2, strings.Count(doubt.URI, "."))

	g = grammarOf(t, "/{a}.{b}", grammar.Options{Greedy: true})
	part, err := g.Compile(g.Path())
	require.NoError(t, err)
	assert.True(t, part.Ambiguous)
}

func TestTemplatesAreAlikeButForTheirNames(t *testing.T) {
	g := grammarOf(t, "/u/{a}", grammar.Options{})
	assert.True(t, g.Alike(grammarOf(t, "/u/{b}", grammar.Options{}), grammar.PathLanguage))
	assert.False(t, g.Alike(grammarOf(t, "/u/{+b}/", grammar.Options{}), grammar.PathLanguage))
	assert.False(t, g.Alike(grammarOf(t, "/u/{a}", grammar.Options{Where: map[string]string{"a": "x"}}), grammar.PathLanguage))
}
