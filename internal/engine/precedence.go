package engine

// This file decides which of two templates wins. Among the templates that match a URI, those that have a
// strict subset among them drop out, and the best of the rest by rank wins. Neither step depends on the
// order in which they were added.
//
// The index tries segments in nearly the order of rank, so the first leaf that matches is nearly always the
// winner. When two templates are added, each leaf for which that might fail is marked as contested.

import (
	"cmp"
	"math/bits"
	"slices"
	"strings"
)

// compare is negative if a ranks before b, and 0 if they cannot be ranked.
func compare[T any](a, b *leaf[T]) int {
	if c := compareRanks(a.ranks, b.ranks); c != 0 {
		return c
	}
	if c := cmp.Compare(len(b.ranks), len(a.ranks)); c != 0 { // which takes a variable of several segments
		return c
	}
	return cmp.Or(
		compareRanks(a.entry.first.ranks, b.entry.first.ranks), // with their optional segments
		cmp.Compare(b.prog.RequiredKeys(), a.prog.RequiredKeys()),
		cmp.Compare(bits.OnesCount8(uint8(a.methods)), bits.OnesCount8(uint8(b.methods))))
}

func compareRanks(a, b []uint32) int {
	n := min(len(a), len(b))
	return slices.Compare(a[:n], b[:n])
}

// RequiredKeys returns how many query keys the template requires.
func (p *Program) RequiredKeys() (n int) {
	for _, it := range p.items {
		if it.required {
			n++
		}
	}
	return n
}

// within reports whether e is known to be a strict subset of other.
func (e *Entry[T]) within(other *Entry[T]) bool {
	if e.id < other.id {
		return other.subsets[e.id]
	}
	otherIsSubset, known := e.subsets[other.id]
	return known && !otherIsSubset
}

// winner returns the winner among leaves that all match.
func winner[T any](leaves []*leaf[T]) (best *leaf[T]) {
	for _, l := range leaves {
		if slices.ContainsFunc(leaves, func(other *leaf[T]) bool { return other.entry.within(l.entry) }) {
			continue
		}
		if best == nil || cmp.Or(compare(l, best), strings.Compare(l.prog.tree.Text, best.prog.tree.Text)) < 0 {
			best = l
		}
	}
	return best
}

// settle compares a new entry with a rival. Each pair is a leaf of each that may match the same URI.
func settle[T any](e, rival *Entry[T], pairs [][2]*leaf[T]) error {
	if !slices.ContainsFunc(pairs, func(pair [2]*leaf[T]) bool { return !evident(pair[0], pair[1]) && !evident(pair[1], pair[0]) }) {
		return nil
	}
	// The automata are needed only if one may be a subset of the other, or if they may conflict.
	rel := relation{overlap: true}
	ties := func(pair [2]*leaf[T]) bool { return compare(pair[0], pair[1]) == 0 }
	if !e.hasOwnVariant(pairs, 0) || !rival.hasOwnVariant(pairs, 1) || slices.ContainsFunc(pairs, ties) {
		var err error
		if rel, err = relate(e.Program, rival.Program); err != nil || !rel.overlap {
			return err
		}
	}
	if rel.within != rel.contains {
		if e.subsets == nil {
			e.subsets = map[uint64]bool{}
		}
		e.subsets[rival.id] = rel.contains
	}
	for _, pair := range pairs {
		wins, loses := pair[0], pair[1]
		switch order := compare(wins, loses); {
		case rel.within == rel.contains && order == 0:
			return &Conflict[T]{rival, rel.uri}
		case rel.within == rel.contains && order > 0, rel.contains && !rel.within:
			wins, loses = loses, wins
		}
		if a, b := diverge(wins.node, loses.node); a == nil || a.kind() >= b.kind() {
			loses.contested.Store(true)
		}
	}
	return nil
}

// hasOwnVariant reports whether a leaf of e is in none of the pairs, so that e has URIs that its rival lacks.
func (e *Entry[T]) hasOwnVariant(pairs [][2]*leaf[T], side int) bool {
	for l := range e.leaves {
		if !slices.ContainsFunc(pairs, func(pair [2]*leaf[T]) bool { return pair[side] == l }) {
			return true
		}
	}
	return false
}

// evident reports that a wins over b and is tried first, as /users/new is before /users/{id}. Then b is no
// subset of a, and nothing needs to be recorded.
func evident[T any](a, b *leaf[T]) bool {
	x, y := diverge(a.node, b.node)
	return x != nil && a.entry.others == nil && x.kind() == literalKind && compare(a, b) < 0 &&
		(y.kind() == freeKind || y.kind() == severalKind && b.exact)
}

// diverge returns the first nodes in which the ways to a and b differ, or nil if one leads to the other.
func diverge[T any](a, b *node[T]) (x, y *node[T]) {
	depth := func(n *node[T]) (d int) {
		for ; n != nil; n = n.parent {
			d++
		}
		return d
	}
	for extra := depth(a) - depth(b); extra != 0; {
		if extra > 0 {
			a, extra = a.parent, extra-1
		} else {
			b, extra = b.parent, extra+1
		}
	}
	for ; a != b; a, b = a.parent, b.parent {
		x, y = a, b
	}
	return x, y
}

// differsInQuery reports that p and other require different fixed values for one key.
func (p *Program) differsInQuery(other *Program) bool {
	for _, a := range p.items {
		for _, b := range other.items {
			if a.isFixed() && b.isFixed() && a.key == b.key && *a.value.fixed != *b.value.fixed {
				return true
			}
		}
	}
	return false
}

// A relation says how the URIs of one template lie to those of another.
type relation struct {
	overlap, within, contains bool
	uri                       string // one that both match
}

func relate(p, other *Program) (rel relation, err error) {
	a, err := p.automaton()
	if err != nil {
		return rel, err
	}
	b, err := other.automaton()
	if err != nil {
		return rel, err
	}
	w, err := a.Overlap(b)
	if w != nil {
		rel.overlap, rel.uri = true, w.Text
		if p.origin != nil && !p.needsPort && !other.needsPort {
			rel.uri = strings.Replace(rel.uri, ":0/", "/", 1) // any port will do
		}
		if rel.within, err = a.Within(b); err == nil {
			rel.contains, err = b.Within(a)
		}
		if rel.within && rel.contains { // the automata cannot see that /{a}/{a} is narrower than /{a}/{b}
			rel.within, rel.contains = p.repeated, other.repeated
		}
	}
	if err != nil {
		return rel, p.explain(err)
	}
	return rel, nil
}
