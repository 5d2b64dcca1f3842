package program

// This file compares two templates. Their origins, paths, queries and fragments are compared one by one, and
// queries key by key. Only where the parts do not line up, as when a query is matched by position, are whole
// URIs compared.

import (
	"strings"

	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/engine/regular"
)

// A pair is two templates under comparison. Both have a host, or neither has.
type pair struct {
	programs [2]*Program
	grammars [2]grammar.Grammar
}

func newPair(a, b *Program) *pair {
	return &pair{[2]*Program{a, b}, [2]grammar.Grammar{a.Grammar(), b.Grammar()}}
}

// byParts reports whether the two can be compared part by part. A query that opens with '&' is in the path for
// any other template, so it is compared as a whole, unless that would take too long.
func (p *pair) byParts() bool {
	const fewKeys = 8
	a, b := p.grammars[0], p.grammars[1]
	return a.HasParts() && b.HasParts() && (!a.AmpOpens && !b.AmpOpens || len(a.Items)+len(b.Items) > fewKeys)
}

func (p *pair) automata(of grammar.Language) (both [2]*regular.Automaton, err error) {
	for side, prog := range p.programs {
		if prog.languages == nil {
			prog.languages = new([grammar.Languages]*regular.Automaton)
		}
		if prog.languages[of] == nil {
			if prog.languages[of], err = p.grammars[side].Automaton(of); err != nil {
				return both, err
			}
		}
		both[side] = prog.languages[of]
	}
	return both, nil
}

func (p *pair) relate(of grammar.Language) (regular.Relation, error) {
	if p.grammars[0].Alike(p.grammars[1], of) {
		return regular.Equal, nil
	}
	both, err := p.automata(of)
	if err != nil {
		return regular.Relation{}, err
	}
	return both[0].Relate(both[1])
}

// Relate returns the relation of the URIs of a to those of b. Hosts count only if both have one.
func Relate(a, b *Program) (regular.Relation, error) {
	p := newPair(a, b)
	rel, err := regular.Equal, error(nil)
	languages := []grammar.Language{grammar.OriginLanguage, grammar.WholeLanguage}
	if p.byParts() {
		languages = []grammar.Language{grammar.OriginLanguage, grammar.PathLanguage, grammar.FragmentLanguage}
		rel, err = a.Schema.Query.Relate(&b.Schema.Query)
		rel.Within = rel.Within && (b.AmpOpens || !a.AmpOpens)
		rel.Contains = rel.Contains && (a.AmpOpens || !b.AmpOpens)
	}
	for _, of := range languages {
		if err != nil || !rel.Overlap {
			break
		}
		if of != grammar.OriginLanguage || a.HasHost() && b.HasHost() {
			var part regular.Relation
			part, err = p.relate(of)
			rel = rel.And(part)
		}
	}
	if err != nil {
		return regular.Relation{}, Explain(a.Tree, err)
	}
	if rel.Within && rel.Contains && a.Repeated != b.Repeated { // the automata cannot see that /{a}/{a} is narrower than /{a}/{b}
		rel.Within, rel.Contains = a.Repeated, b.Repeated
	}
	return rel, nil
}

// A Reading says how a template reads a URI: by which of its paths, and with which slots.
type Reading struct {
	Path  int
	slots [2]regular.Slots // of the origin, and of the path
}

// Took reports whether a slot takes part.
func (r *Reading) Took(slot int16) bool {
	return r.slots[0].Has(int(slot)) || r.slots[1].Has(int(slot))
}

// A Shared is a URI that two templates match, and how each reads it.
type Shared struct {
	URI      string
	Readings [2]Reading
}

// Share returns a URI for each pair of readings that two overlapping templates give to a URI of both.
func Share(a, b *Program) (list []Shared, err error) {
	p := newPair(a, b)
	origins := []regular.Shared{{}}
	if a.HasHost() {
		if origins, err = p.share(grammar.OriginLanguage); err != nil {
			return nil, err
		}
	}
	of, rest := grammar.WholeLanguage, ""
	if p.byParts() {
		of, rest = grammar.PathLanguage, p.sampleAfterPath()
	}
	paths, err := p.share(of)
	for _, origin := range origins {
		for _, path := range paths {
			s := Shared{URI: strings.TrimSuffix(origin.Text, ":0") + path.Text + rest} // any port will do
			for side, g := range p.grammars {
				s.Readings[side] = Reading{g.PathOf(path.Slots[side]), [2]regular.Slots{origin.Slots[side], path.Slots[side]}}
			}
			list = append(list, s)
		}
	}
	return list, err
}

// share returns the shared texts of a language. If their readings are too many to follow, it returns one.
func (p *pair) share(of grammar.Language) ([]regular.Shared, error) {
	both, err := p.automata(of)
	if err != nil {
		return nil, Explain(p.programs[0].Tree, err)
	}
	if list, err := both[0].Share(both[1]); err == nil {
		return list, nil
	}
	w, err := both[0].Overlap(both[1])
	if w == nil {
		return nil, Explain(p.programs[0].Tree, err)
	}
	return []regular.Shared{w.Shared()}, nil
}

func (p *pair) sampleAfterPath() (text string) {
	if query := p.programs[0].Schema.Query.Sample(&p.programs[1].Schema.Query); query != "" {
		text = "?" + query
	}
	if both, err := p.automata(grammar.FragmentLanguage); err == nil {
		if w, _ := both[0].Overlap(both[1]); w != nil {
			text += w.Text
		}
	}
	return text
}
