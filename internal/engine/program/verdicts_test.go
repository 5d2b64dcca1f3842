package program_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/template/syntax"
)

// This file has routes on both sides of each rule of a program.

// compiled returns a route in any dialect, whose variables n and m are constrained to digits.
func compiled(t require.TestingT, text string, flags syntax.Flags, opts grammar.Options) *program.Program {
	tree, err := syntax.Parse(text, flags)
	require.NoError(t, err)
	opts.HTTP, opts.Greedy = true, true
	for _, name := range tree.Names() {
		if name == "n" || name == "m" {
			opts.Where = grammar.Constrained(opts.Where, name, "[0-9]+")
		}
	}
	p, err := program.Compile(tree, opts)
	require.NoError(t, err)
	return p
}

func targetOf(text string) *program.Target {
	target := &program.Target{Host: "a.com"}
	target.Split(text)
	return target
}

func TestTheShortCutGivesUpWhereThePathDoesNotDecide(t *testing.T) {
	long := strings.Repeat("a", capture.MaxSpanned)
	for _, c := range []struct {
		text, target string
		flags        syntax.Flags
		isTaken      bool
	}{
		{"/{a}", "/" + long[1:], 0, true}, {"/{a}", "/" + long, 0, false},
		{"/{a}?{b}", "/x?y", 0, false}, {"/{a}{&b}", "/x&b=1", 0, false}, {"/{a}?k", "/x", 0, false}, {"/{a}/{a}", "/x/y", 0, false},
		{"/{a}{-opt||b}/{b}", "/x/y", syntax.Draft03, false},
	} {
		assert.Equal(t, c.isTaken, compiled(t, c.text, c.flags, grammar.Options{}).Rematch(c.target, new(capture.Vars)), c.text)
	}
}

func TestAQueryThatIsMatchedByPosition(t *testing.T) {
	p := compiled(t, "/p{?a}x", 0, grammar.Options{})
	for text, want := range map[string]program.Verdict{"/px": program.Match, "/p?a=1x": program.Match, "/p?a=%x": program.BadEscape, "/p?b=%x": program.NoMatch} {
		got, _ := p.Match(targetOf(text), new(capture.Vars))
		assert.Equal(t, want, got, text)
	}
	assert.EqualError(t, p.Fault(targetOf("/p?a=1&b=%&c=x")), `the query item "b=%" has a bad percent-escape`)

	got, _ := compiled(t, "b.com/p?{a}", 0, grammar.Options{}).Match(targetOf("/p?%"), new(capture.Vars))
	assert.Equal(t, program.NoMatch, got)
}

func TestWhatARequestLacks(t *testing.T) {
	for c, want := range map[[2]string]string{
		{"/{a}/{a}", "/x/y"}: "a variable that is used twice has two values", {"/{a}/{a}", "/x/x"}: "", {"/p{?a}x", "/px"}: "",
		{"{a}.com/{a}", "/a"}:        "",
		{"/{a}/{a}{?m}", "/x/x?m=1"}: "", {"/p?k{&n}", "/p?k=%"}: "",
		{"/{n}/{m}", "/1/x"}:               "the value \"x\" of m breaks the constraint `[0-9]+`",
		{"/{n}/{n}{/m}", "/x/x"}:           "the value \"x\" of n breaks the constraint `[0-9]+`",
		{"/{n}{?m}", "/x?m=y"}:             "the value \"x\" of n breaks the constraint `[0-9]+`; the value \"y\" of m breaks the constraint `[0-9]+`",
		{"/ab", "/ax"}:                     `the segment "ax" is one slip from "ab"`,
		{"/a", "/x"}:                       "not near",
		{"/ab", "/xy"}:                     "not near",
		{"/p?k&a={a}", "/p?k=1&a=2&other"}: "",
		{"/p{?n}", "/p?n=%"}:               "the value \"%\" of n breaks the constraint `[0-9]+`",
	} {
		misses, isNear := compiled(t, c[0], 0, grammar.Options{}).Misses(targetOf(c[1]))
		if !isNear {
			misses = []string{"not near"}
		}
		assert.Equal(t, want, strings.Join(misses, "; "), c)
	}
	strict := compiled(t, "/p{?a}", 0, grammar.Options{StrictQuery: true})
	for text, count := range map[string]int{"/p?a=1&&a=2": 0, "/p?a=1&b": 1} {
		misses, _ := strict.Misses(targetOf(text))
		assert.Len(t, misses, count, text)
	}
}

func TestWhichVariablesALinkNeeds(t *testing.T) {
	for flags, templates := range map[syntax.Flags]map[string]string{
		0:                 {"/{a,b}{/c}/{a}?k={d}{&e}#{f}": "a d"},
		syntax.Draft03:    {"/{a=1}/{b}{-opt|/|c}{c}": "b"},
		syntax.Snell:      {"/{(a)(b)}/{c}": "c", "/p{?k= a ?}": ""},
		syntax.OpenSearch: {"/p?k={a?}&l={b}": "b"},
	} {
		for text, want := range templates {
			assert.Equal(t, want, strings.Join(compiled(t, text, flags, grammar.Options{}).Required(), " "), text)
		}
	}
}

func TestAQueryThatOpensWithAnAmpersandHasMoreURIs(t *testing.T) {
	for _, keys := range []string{"a", "a,b,c,d", "a,b,c,d,e"} {
		opens, usual := compiled(t, "/p{&"+keys+"}", 0, grammar.Options{}), compiled(t, "/p{?"+keys+"}", 0, grammar.Options{})
		for pair, want := range map[[2]*program.Program]regular.Relation{
			{opens, usual}: {Overlap: true, Contains: true}, {usual, opens}: {Overlap: true, Within: true}, {opens, opens}: regular.Equal,
		} {
			got, err := program.Relate(pair[0], pair[1])
			require.NoError(t, err, keys)
			assert.Equal(t, want, got, "%s and %s", pair[0].Tree.Text, pair[1].Tree.Text)
		}
	}
	many := "{&" + strings.Join(testkit.Names, ",") + "}"
	_, err := program.Relate(compiled(t, "/p?z&y&x&w"+many, 0, grammar.Options{}), compiled(t, "/p"+many+"&w&x&y&z", 0, grammar.Options{}))
	assert.NoError(t, err, "so many keys are compared one by one")

	opens, literal := compiled(t, "/p{&a}", 0, grammar.Options{}), compiled(t, "/p&a=1", 0, grammar.Options{})
	for _, pair := range [][2]*program.Program{{opens, literal}, {literal, opens}} {
		got, err := program.Relate(pair[0], pair[1])
		require.NoError(t, err, "%+v", pair)
		assert.True(t, got.Overlap, "%+v", pair)
	}
}

func TestASharedURISaysWhichSlotsTookPart(t *testing.T) {
	shared, err := program.Share(compiled(t, "{h}.com/p{/a}", 0, grammar.Options{}), compiled(t, "a.com/p/x", 0, grammar.Options{}))
	require.NoError(t, err)
	require.Len(t, shared, 1)
	assert.True(t, shared[0].Readings[0].Took(0) && shared[0].Readings[0].Took(1))
}

func TestALiteralWithQuotesAlsoMatchesThemEscaped(t *testing.T) {
	for text, want := range map[string]bool{"/f({a})": true, "/p?k=({a})": true, "/f()": false, "/p?k=()": false, "/f{a}": false} {
		assert.Equal(t, want, compiled(t, text, 0, grammar.Options{}).Quotes, text)
	}
}

func TestWhichRoutesMayBlock(t *testing.T) {
	for text, want := range map[string]bool{"/p{?n}": true, "/p{?a}": false, "/p?k={n}": false} {
		assert.Equal(t, want, compiled(t, text, 0, grammar.Options{}).MayBlock(), text)
	}
	for _, mode := range []layout.Mode{{Claims: true}, {Slash: layout.ClaimedSlash}} {
		assert.True(t, compiled(t, "/p/", 0, grammar.Options{Mode: mode}).MayBlock(), "%+v", mode)
	}
}
