package precedence

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/template/syntax"
)

// This file has matches on both sides of each rule for ranks, fences and blockers.

// slots is a Reading in which just some slots took part.
type slots []int16

func (s slots) Took(slot int16) bool { return slices.Contains(s, slot) }

func TestWhatTookEachSegment(t *testing.T) {
	kinds := strings.NewReplacer("a variable of several segments", "several", "a constrained variable", "constrained", "text mixed with a variable", "mixed",
		"a variable", "free", "a literal", "literal")
	for _, c := range []struct {
		text    string
		flags   syntax.Flags
		reading Reading
		want    string
	}{
		{"/a{/b,c}", 0, slots{0}, "[literal free]"}, {"/{a:1}{b}", 0, nil, "[constrained]"}, {"/{+a}{b}", 0, nil, "[several]"}, {"/a{.b}", 0, nil, "[mixed]"},
		{"/{.b}", 0, nil, "[free]"}, {"{/a}x", 0, slots{}, "[]"}, {"{/a}{b}/c", 0, slots{1}, "[free literal]"},
		{"/a{-suffix|/|b}", syntax.Draft03, nil, "[several]"}, {"/a{-prefix|/x|b}", syntax.Draft03, nil, "[literal several]"},
		{"/a{-neg|x|b}", syntax.Draft03, nil, "[mixed]"}, {"/a{-neg|x|b}", syntax.Draft03, slots{}, "[mixed]"}, {"/a{-neg|x|b}", syntax.Draft03, slots{0}, "[literal]"},
		{"/{x b}", syntax.Snell, nil, "[mixed]"}, {"/a{/ b}", syntax.Snell, nil, "[literal free]"}, {"/a{/x b}", syntax.Snell, nil, "[literal several]"},
	} {
		tree, err := syntax.Parse(c.text, c.flags)
		require.NoError(t, err, "%+v", c)
		g, err := grammar.New(new(grammar.Template), tree, grammar.Options{Mode: layout.Mode{HTTP: true}})
		require.NoError(t, err, "%+v", c)
		assert.Equal(t, c.want, kinds.Replace(fmt.Sprint(AppendRanks(nil, g, 0, c.reading)[2:])), c.text)
	}
}

func TestWhichPathsHaveFixedRanks(t *testing.T) {
	for text, want := range map[string]bool{"/a/{b}": true, "/a{-prefix|/|b}": false, "/{b}?{-opt|x|b}": false} {
		tree, err := syntax.Parse(text, syntax.Draft03)
		require.NoError(t, err, text)
		g, err := grammar.New(new(grammar.Template), tree, grammar.Options{})
		require.NoError(t, err, text)
		assert.Equal(t, want, HasFixedRanks(g, g.Path()[:2]), text)
	}
}

func TestOnlyRoutesThatNothingElseRanksMayTie(t *testing.T) {
	r := Contender{Full: Ranks{free}}
	assert.True(t, r.MayTie(&Contender{Full: Ranks{free, free}}))
	for _, other := range []Contender{{Full: Ranks{literal}}, {Full: Ranks{free}, Conditions: 1}, {Full: Ranks{free}, Methods: 1}} {
		assert.False(t, r.MayTie(&other), "%+v", other)
	}
}

// The first match of each case wins or blocks, in every order.
func TestAmongFamiliesFencesAndBlockers(t *testing.T) {
	serves := func(rank Rank, r Contender) Match { return Match{Contender: &r, Ranks: Ranks{rank}} }
	blocks := func(rank Rank, r Contender) Match { return Match{Contender: &r, Ranks: Ranks{rank}, Blocks: true} }
	fence := func(rank Rank, owner uint64, r Contender) Match {
		r.IsFence, r.Owners = true, []uint64{owner}
		return blocks(rank, r)
	}
	for name, matches := range map[string][]Match{
		"two families have no order":       {serves(literal, Contender{Family: "a", Order: "2"}), serves(free, Contender{Family: "b", Order: "1"})},
		"equals are named by their text":   {serves(free, Contender{Text: "a"}), serves(free, Contender{Text: "b"}), serves(free, Contender{Text: "c"})},
		"the best blocker":                 {blocks(literal, Contender{}), blocks(mixed, Contender{}), blocks(free, Contender{})},
		"a blocker has no family order":    {blocks(literal, Contender{Family: "a", Order: "2"}), blocks(free, Contender{Family: "a", Order: "1"})},
		"fences of one family":             {fence(free, 1, Contender{Family: "a", Order: "1"}), fence(literal, 2, Contender{Family: "a", Order: "2"})},
		"fences of none":                   {fence(literal, 1, Contender{Order: "2"}), fence(free, 2, Contender{Order: "1"})},
		"a priority passes a family fence": {serves(free, Contender{Family: "a", Order: "2", Priority: 1}), fence(literal, 1, Contender{Family: "a", Order: "1"})},
	} {
		first := matches[0].Contender
		for range matches {
			matches = append(matches[1:], matches[0])
			winner, _ := Decide(matches, nil)
			assert.Same(t, first, matches[winner].Contender, name)
		}
	}
}

func TestARuleThatDidNotDecideIsNotNamed(t *testing.T) {
	winner := Match{Contender: &Contender{Full: Ranks{literal}, Conditions: 1}, Ranks: Ranks{free}}
	loser := Match{Contender: &Contender{Full: Ranks{constrained}}, Ranks: Ranks{constrained}}
	assert.NotRegexp(t, "literal sooner|more query keys", Why([]Match{winner, loser}, 0, 1))
}
