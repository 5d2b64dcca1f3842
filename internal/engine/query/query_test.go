package query_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/engine/query"
	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/template/syntax"
)

// rulesOf returns the rules of a query, in which n is constrained to digits.
func rulesOf(t *testing.T, text string) *query.Rules {
	t.Helper()
	tree, err := syntax.Parse("/{n}"+text, 0)
	require.NoError(t, err)
	g, err := grammar.New(new(grammar.Template), tree, grammar.Options{Where: map[string]string{"n": "[0-9]+"}})
	require.NoError(t, err)
	rules, _, err := g.Rules()
	require.NoError(t, err)
	return &rules
}

func TestWhichQueriesFit(t *testing.T) {
	rules := rulesOf(t, "?q={q}&v=1{&n}")
	for text, want := range map[string]query.Verdict{
		"q=a&v=1&utm=%": query.Fits, "n=2&%76=%31&q=a+b": query.Fits, "q=a&v=1&n=": query.Fits, "q=a&v=1&n=x": query.BadValue,
		"q=%&v=1": query.BadEscape, "v=1&n=x": query.Unfit, "q=a&v=2": query.Unfit,
	} {
		got, _ := rules.Check(text)
		assert.Equal(t, want, got, text)
	}
}

func TestQueriesAreComparedByKey(t *testing.T) {
	for pair, want := range map[[2]string]regular.Relation{
		{"?a={n}&b={b}", "?b={b}&a={a}"}: {Overlap: true, Within: true},
		{"{?a}", "?a=1"}:                 {Overlap: true, Contains: true},
		{"{?a}", "{?b}"}:                 regular.Equal,
		{"?a", "?b"}:                     {Overlap: true},
	} {
		a, b := rulesOf(t, pair[0]), rulesOf(t, pair[1])
		got, err := a.Relate(b)
		require.NoError(t, err, "%+v", pair)
		assert.Equal(t, want, got, pair)
		for _, rules := range []*query.Rules{a, b} {
			verdict, _ := rules.Check(a.Sample(b))
			assert.Equal(t, query.Fits, verdict, pair)
		}
	}
	got, err := rulesOf(t, "?a=x").Relate(rulesOf(t, "?a={n}"))
	require.NoError(t, err)
	assert.False(t, got.Overlap)
}

func TestAPlusIsASpaceOnlyOnTheWeb(t *testing.T) {
	assert.Equal(t, "a b+", query.Syntax{}.Decode("a+b%2B"))
	assert.Equal(t, "a+b+", query.Syntax{LiteralPlus: true}.Decode("a+b%2B"))
}
