package precedence

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/template/syntax"
)

func ranksOf(t *testing.T, text string, reading Reading) Ranks {
	t.Helper()
	tree, err := syntax.Parse(text, 0)
	require.NoError(t, err)
	opts := grammar.Options{Mode: layout.Mode{HTTP: true}}
	for _, n := range tree.Nodes {
		if n.Op != nil && n.Vars[0].Name == "num" {
			opts.Where = grammar.Constrained(opts.Where, "num", "[0-9]+")
		}
	}
	g, err := grammar.New(new(grammar.Template), tree, opts)
	require.NoError(t, err)
	return AppendRanks(nil, g, 0, reading)
}

func TestRanksFromTheMostSpecific(t *testing.T) {
	order := []string{"a.com:80/{x}", "a.com/a", "{h}.com/a", "/a/a", "/a/{x}", "/ab{num}", "/ab{x}", "/%61{x}", "/{num}", "/{x}/a", "/{+x}/a", "/{+x}"}
	for i := range len(order) - 1 {
		assert.Negative(t, ranksOf(t, order[i], nil).compare(ranksOf(t, order[i+1], nil)), order[i])
	}
}

func TestAnAbsentVariableHasNoRank(t *testing.T) {
	assert.Equal(t, ranksOf(t, "/a", nil), ranksOf(t, "{/num}/a", FirstSlots(0)))
	assert.Equal(t, ranksOf(t, "/{num}/a", nil), ranksOf(t, "{/num}/a", FirstSlots(1)))
	assert.Equal(t, ranksOf(t, "/a", nil), ranksOf(t, "/a{/rest*}", FirstSlots(0)))
	assert.Equal(t, ranksOf(t, "/a/b", nil), ranksOf(t, "/a{#top}/b", FirstSlots(0)))
}

func TestEachRuleBeatsAllThatFollowIt(t *testing.T) {
	rules := []func(winner, loser *Match){
		func(w, _ *Match) { w.Priority = 1 },
		func(w, l *Match) { w.Family, w.Order, l.Family, l.Order = "f", "1", "f", "2" },
		func(w, l *Match) {
			if w.ID > l.ID {
				w.Relate(l.Contender, false)
			} else {
				l.Relate(w.Contender, true)
			}
		},
		func(w, _ *Match) { w.Ranks = Ranks{constrained} },
		func(w, _ *Match) { w.Full[0] = literal },
		func(w, _ *Match) { w.Conditions = 1 },
		func(_, l *Match) { l.Methods = 8 },
		func(w, _ *Match) { w.Full[1] = constrained },
	}
	for i, rule := range rules {
		for winner := range 2 {
			matches := []Match{
				{Contender: &Contender{ID: 1, Full: Ranks{free, free}}, Ranks: Ranks{free}},
				{Contender: &Contender{ID: 2, Full: Ranks{free, free}}, Ranks: Ranks{free}},
			}
			_, tied := Decide(matches, nil)
			require.Len(t, tied, 2)
			rule(&matches[winner], &matches[1-winner])
			for _, later := range rules[i+1:] {
				later(&matches[1-winner], &matches[winner])
			}
			got, tied := Decide(matches, nil)
			assert.Equal(t, winner, got, "rule %d", i)
			assert.Empty(t, tied)
		}
	}
}

func TestABlockerBeatsOnlyALowerPath(t *testing.T) {
	for rank, want := range map[Rank]int{literal: 1, constrained: 1, free: 0} {
		winner, _ := Decide([]Match{{Contender: &Contender{}, Ranks: Ranks{constrained}, Blocks: true}, {Contender: &Contender{}, Ranks: Ranks{rank}}}, nil)
		assert.Equal(t, want, winner, "%+v", rank)
	}
}
