package query

// This file compares the queries of two templates. Keys are independent of each other and of their order, so
// the relation of the whole is that of each key, taken together. A hundred keys cost a hundred small steps.

import (
	"cmp"
	"strings"
	"sync"

	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/internal/pct"
)

var anyValue = sync.OnceValue(func() *regular.Automaton {
	a, _ := regular.Compile(regular.Star(regular.One(regular.WellFormed.Minus(regular.Chars("&#"))))) // it is tiny
	return a
})

// A demand is what rules ask of one key.
type demand struct {
	Key
	forbidden bool
}

func (d demand) automaton() *regular.Automaton {
	if d.Value == nil {
		return anyValue()
	}
	return d.Value.Automaton
}

// demands pairs the demands of r and other, for each key that either names.
func (r *Rules) demands(other *Rules) [][2]demand {
	var pairs [][2]demand
	places := map[string]int{}
	for side, rules := range [2]*Rules{r, other} {
		for _, key := range rules.Keys {
			if _, known := places[key.Name]; !known {
				places[key.Name] = len(pairs)
				unnamed := Key{Name: key.Name}
				pairs = append(pairs, [2]demand{{unnamed, r.Strict}, {unnamed, other.Strict}})
			}
			pairs[places[key.Name]][side] = demand{Key: key}
		}
	}
	return pairs
}

// Relate returns the relation of the queries that fit r to those that fit other.
func (r *Rules) Relate(other *Rules) (regular.Relation, error) {
	all := regular.Relation{Overlap: true, Within: r.Strict || !other.Strict, Contains: other.Strict || !r.Strict}
	for _, pair := range r.demands(other) {
		rel, err := relate(pair[0], pair[1])
		if err != nil || !rel.Overlap {
			return regular.Relation{}, err
		}
		all = all.And(rel)
	}
	return all, nil
}

func relate(a, b demand) (regular.Relation, error) {
	values, err := relateValues(a, b)
	return regular.Relation{
		Overlap:  values.Overlap || !a.Required && !b.Required,
		Within:   (a.forbidden || values.Within) && (a.Required || !b.Required),
		Contains: (b.forbidden || values.Contains) && (b.Required || !a.Required),
	}, err
}

func relateValues(a, b demand) (regular.Relation, error) {
	switch {
	case a.forbidden || b.forbidden:
		return regular.Relation{}, nil
	case a.Value == nil && b.Value == nil:
		return regular.Equal, nil
	case a.isFixed() && b.isFixed() && a.Value.Text != b.Value.Text:
		return regular.Relation{}, nil
	}
	return a.automaton().Relate(b.automaton())
}

// Sample returns a short query that fits both r and other, which overlap.
func (r *Rules) Sample(other *Rules) string {
	var items []string
	for _, pair := range r.demands(other) {
		if !pair[0].Required && !pair[1].Required {
			continue
		}
		item := pct.Unreserved.Encode(pair[0].Name)
		shared, _ := pair[0].automaton().Overlap(pair[1].automaton())
		if text := cmp.Or(shared, new(regular.Witness)).Text; text != "" {
			item += "=" + text
		}
		items = append(items, item)
	}
	return strings.Join(items, "&")
}
