package precedence

// This file ranks each segment of a match by what took it. An optional variable that is absent takes nothing, so
// it is passed over.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/template/syntax"
)

// A Rank orders segments from the most specific: by kind, then by more literal text, then by a constraint.
type Rank uint32

// Ranks are those of the host, the port and then each segment.
type Ranks []Rank

const (
	literal Rank = iota << 24
	mixed
	constrained
	free
	several
	unnamed = ^Rank(0) // a host or a port that the route does not name
)

// compare goes from the left. If one runs out first, it has a variable of several segments, and comes later.
func (r Ranks) compare(other Ranks) int {
	return cmp.Or(r.compareStarts(other), cmp.Compare(len(other), len(r)))
}

func (r Ranks) compareStarts(other Ranks) int {
	n := min(len(r), len(other))
	return slices.Compare(r[:n], other[:n])
}

// compareLiterals puts the template first that has a literal sooner, among its first n ranks. So on /pricing,
// /pricing{/plan} wins over {/locale}/pricing.
func compareLiterals(a, b Ranks, n int) int {
	for i := range n {
		inA, inB := i >= len(a) || a[i] == literal, i >= len(b) || b[i] == literal
		switch {
		case inA && !inB:
			return -1
		case inB && !inA:
			return 1
		}
	}
	return 0
}

// A segment is what has taken one segment so far.
type segment struct {
	literals                       int // bytes, decoded
	variable, constrained, several bool
}

func (s segment) rank() Rank {
	var kind Rank
	switch {
	case s.several:
		kind = several
	case !s.variable:
		return literal
	case s.literals > 0:
		kind = mixed
	case s.constrained:
		kind = constrained
	default:
		kind = free
	}
	const mostLiterals = 1 << 20
	rank := kind + 2*Rank(mostLiterals-s.literals)
	if !s.constrained {
		rank++
	}
	return rank
}

// A Reading says which slots took part in a match.
type Reading interface{ Took(slot int16) bool }

// FirstSlots is the Reading in which just that many slots took part.
type FirstSlots int16

// Took reports whether a slot is among the first.
func (n FirstSlots) Took(slot int16) bool { return slot < int16(n) }

type ranker struct {
	grammar.Grammar
	reading Reading // nil if all took part
	ranks   Ranks
	current segment
}

// AppendRanks appends the ranks of a reading by one of a template's paths. In a nil reading all slots took part.
func AppendRanks(dst Ranks, g grammar.Grammar, path int, reading Reading) Ranks {
	host, port := unnamed, unnamed
	if g.Origin != nil {
		r := ranker{Grammar: g, reading: reading}
		if HasFixedRanks(g, g.Hostname()) {
			r.reading = nil
		}
		r.add(g.Hostname())
		host = r.current.rank()
	}
	if g.NeedsPort {
		port = literal
	}
	r := ranker{Grammar: g, reading: reading, ranks: append(dst, host, port)}
	start := len(r.ranks)
	r.add(g.Paths[path].Elems)
	r.endSegment()
	if g.HTTP && r.ranks[start] == literal { // what stands before the first slash is no segment
		return slices.Delete(r.ranks, start, start+1)
	}
	return r.ranks
}

// HasFixedRanks reports whether a part has the same ranks in every reading.
func HasFixedRanks(g grammar.Grammar, elems []layout.Elem) bool {
	return !slices.ContainsFunc(elems, func(e layout.Elem) bool {
		return e.Op != nil && (!e.IsSingle() || g.Occurrences[e.First].Unmarked)
	})
}

func (r *ranker) endSegment() {
	r.ranks = append(r.ranks, r.current.rank())
	r.current = segment{}
}

// add adds elems, up to the end of the path.
func (r *ranker) add(elems []layout.Elem) {
	for i := range elems {
		e := &elems[i]
		switch {
		case e.Op == nil:
			r.literal(e.Text)
		case e.Blank || !r.isPresent(e):
			continue
		case strings.IndexAny(e.Op.First, "?#") != 0:
			r.expression(e)
		}
		if e.Writes("?#") {
			return
		}
	}
}

func (r *ranker) literal(text string) {
	for i := range len(text) {
		switch text[i] {
		case '?', '#':
			return
		case '/':
			r.endSegment()
		case '%':
			r.current.literals-- // its two digits are one byte
		default:
			r.current.literals++
		}
	}
}

func (r *ranker) took(o *layout.Occurrence) bool { return r.reading == nil || r.reading.Took(o.Slot) }

func (r *ranker) isPresent(e *layout.Elem) bool {
	defined := false
	for i := range e.Vars {
		defined = defined || r.took(&r.Occurrences[e.First+i])
	}
	return r.reading == nil || defined != (e.Op.Kind == syntax.IfNone)
}

func (r *ranker) expression(e *layout.Elem) {
	spans := e.Writes("/?#") && !e.IsSegments() // it may write any number of segments
	switch {
	case spans && strings.HasPrefix(e.Op.First, "/"):
		r.endSegment()
	case !spans && e.IsSingle() && !e.IsSegments():
		r.literal(e.Op.First)
	}
	for i := range e.Vars {
		o := &r.Occurrences[e.First+i]
		if !r.took(o) && !e.IsConditional() {
			continue
		}
		if e.IsSegments() {
			r.endSegment()
		}
		r.current.variable = true
		r.current.constrained = r.current.constrained || r.IsConstrained(o)
		r.current.several = r.current.several || spans || o.Several()
	}
}
