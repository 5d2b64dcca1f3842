package program_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/template/syntax"
)

func route(t *testing.T, text string, opts grammar.Options) *program.Program {
	t.Helper()
	tree, err := syntax.Parse(text, 0)
	require.NoError(t, err)
	opts.HTTP = true
	p, err := program.Compile(tree, opts)
	require.NoError(t, err)
	return p
}

func TestVerdictsOfARoute(t *testing.T) {
	p := route(t, "{t}.com/i/{id}/{?page,q}", grammar.Options{Where: map[string]string{"page": "[0-9]+"}, Mode: layout.Mode{Slash: layout.ClaimedSlash}})
	for text, want := range map[string]program.Verdict{
		"/i/7/?page=2": program.Match, "/i/7/?page=x": program.BadValue, "/i/7/?q=%": program.BadEscape, "/i/7": program.Claim, "/x/7/?page=x": program.NoMatch,
	} {
		target := targetOf(text)
		got, _ := p.Match(target, new(capture.Vars))
		assert.Equal(t, want, got, text)

		target.Host = "a.org"
		got, _ = p.Match(target, new(capture.Vars))
		assert.Equal(t, program.NoMatch, got, text)
	}
}

func TestTheShortCutAgreesWithMatch(t *testing.T) {
	p := route(t, "/u/{id}{/tab}{?q}", grammar.Options{})
	taken := 0
	for _, text := range []string{"/u/7", "/u/7/x?q=1", "/u/a%2Fb", "/u/7/", "/u/7?q=%", "/u/", "/u/7/x/y", "/u/7#a"} {
		var (
			short, full capture.Vars
			target      program.Target
		)
		target.Split(text)
		verdict, _ := p.Match(&target, &full)
		if p.Rematch(text, &short) {
			taken++
			assert.Equal(t, program.Match, verdict, text)
			assert.Equal(t, []string{full.Get("id"), full.Get("tab"), full.Get("q")}, []string{short.Get("id"), short.Get("tab"), short.Get("q")}, text)
		}
	}
	assert.GreaterOrEqual(t, taken, 2)
}

func TestHowTwoTemplatesAreRelated(t *testing.T) {
	for pair, want := range map[[2]string]regular.Relation{
		{"/a/{x}", "/{y}/{x}"}: {Overlap: true, Within: true}, {"/a{/x}", "/a?k"}: {Overlap: true, Contains: true},
		{"/a/{x}", "/{y}/b"}: {Overlap: true}, {"/{x}{?a}", "/{y}"}: regular.Equal,
	} {
		a, b := route(t, pair[0], grammar.Options{}), route(t, pair[1], grammar.Options{})
		got, err := program.Relate(a, b)
		require.NoError(t, err, "%+v", pair)
		assert.Equal(t, want, got, pair)

		shared, err := program.Share(a, b)
		require.NoError(t, err, "%+v", pair)
		var target program.Target
		target.Split(shared[0].URI)
		for _, p := range []*program.Program{a, b} {
			verdict, _ := p.Match(&target, new(capture.Vars))
			assert.Equal(t, program.Match, verdict, pair)
		}
	}
}
