package grammar

// This file gives an ambiguous part the priorities of Greedy: optional expressions are defined where they
// can be, and only then do earlier variables take as much as they can.
//
// A regexp decides from the left, so in /{a}-{b}{.c} b would swallow ".c". The choice of which optional
// expressions are defined is therefore moved to the front: /{a}-{b}.{c} | /{a}-{b}.

import (
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/regular"
)

// maxVariants bounds the alternatives that are written out.
const maxVariants = 256

var slash = regular.Chars("/")

// greedy returns a part with the priorities of Greedy.
func (b *builder) greedy(elems []layout.Elem) *regular.Expr {
	if expr := b.extension(elems); expr != nil {
		return expr
	}
	pieces := b.pieces(elems)
	last := lastContested(pieces)
	if last < 0 {
		return concat(pieces)
	}
	first := slices.IndexFunc(pieces, func(p piece) bool { return p.holds != nil })
	variants := []*regular.Expr{regular.Empty}
	for _, p := range pieces[first : last+1] {
		var longer []*regular.Expr
		for _, v := range variants {
			for n := len(p.chain); n >= 0; n-- {
				if p.required != nil {
					v = regular.Concat(v, p.required)
				}
				longer = append(longer, regular.Concat(v, regular.Concat(p.chain[:n]...)))
			}
		}
		variants = longer
		if len(variants) > maxVariants {
			b.fail(regular.ErrTooIntricate)
			return regular.Nothing
		}
	}
	return regular.Concat(concat(pieces[:first]), regular.Alt(variants...), concat(pieces[last+1:]))
}

// lastContested returns the index of the last optional piece whose start an earlier value could take, or -1.
func lastContested(pieces []piece) int {
	last := -1
	var reach regular.Class // what the earlier values that can get this far may hold
	for i, p := range pieces {
		if p.holds == nil && !reach.Meets(slash) && p.required.First().Meets(slash) {
			reach = nil
		}
		for j, holds := range p.holds {
			if p.chain != nil && reach.Meets(p.chain[j].First()) {
				last = i
			}
			reach = reach.Plus(holds)
		}
	}
	return last
}

// extension writes the common case, a segment {name}{.ext} with nothing else in doubt, without alternatives,
// so that its regexp has one group for each variable: name takes as little as it can, and ext has no dot
// but in last place. It returns nil for any other part.
func (b *builder) extension(elems []layout.Elem) *regular.Expr {
	i := slices.IndexFunc(elems, func(e layout.Elem) bool { return e.Op != nil && e.Op.First == "." }) - 1
	if i < 1 || elems[i].Op == nil || len(elems[i].Vars)+len(elems[i+1].Vars) != 2 || !isNeighbourly(elems[i+1].Op) {
		return nil
	}
	before, after := elems[:i], elems[i+2:]
	name, ext := &b.Occurrences[elems[i].First], &b.Occurrences[elems[i+1].First]
	isReserved := func(e layout.Elem) bool { return e.Op != nil && e.Op.Reserved }
	isPlainName := b.IsFree(name) && !name.Op.Reserved && !elems[i].Optional() && name.Op.First == ""
	isLastSegment := strings.HasSuffix(before[i-1].Text, "/") && len(after) == 0 && !b.ampEnds
	startIsSure := b.IsPlain(before) && !slices.ContainsFunc(before, isReserved) // no earlier variable can take part of it
	if !isPlainName || !isLastSegment || !startIsSure || ext.Form != layout.SingleForm || b.AllowEmpty {
		return nil
	}
	allowed, dot := b.holds(name, place{}), regular.Chars(".")
	value := regular.Concat(regular.Star(regular.One(allowed.Minus(dot))), regular.One(allowed))
	if b.IsConstrained(ext) {
		value = b.value(ext, place{}, false)
		if value.Symbols().Meets(dot) {
			return nil
		}
	}
	return regular.Concat(concat(b.pieces(before)), b.capture(name, regular.Fewest(regular.One(allowed), 1, regular.Unbounded)),
		regular.Optional(regular.Concat(regular.Literal(".", 0), b.capture(ext, value))))
}
