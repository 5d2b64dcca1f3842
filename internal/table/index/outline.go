package index

// This file describes a path as segments, once for each choice of its optional ones.

import (
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/internal/pct"
)

// A kind is a kind of segment, in the order in which the walk tries them.
type kind uint8

const (
	literalKind kind = iota
	mixedKind
	constrainedKind
	freeKind     // a variable that takes any segment but an empty one
	variableKind // any other segment without literal text
	severalKind
)

type segment struct {
	prefix, suffix string // decoded text that it starts and ends with; all of a literal is its prefix
	literals       int    // how much literal text it has
	vars           int
	slot           int16
	constrained    bool
	several        bool
	simple         bool                // it has one variable, which is simple and has no text of its operator
	constraint     *regular.Constraint // of that variable, in the path of a route
}

func (s *segment) kind() kind {
	switch {
	case s.several:
		return severalKind
	case s.vars == 0:
		return literalKind
	case s.literals > 0:
		return mixedKind
	case s.constrained:
		return constrainedKind
	case !s.simple:
		return variableKind
	}
	return freeKind
}

func (s *segment) edge() edge {
	e := edge{kind: s.kind(), prefix: s.prefix, suffix: s.suffix}
	if e.kind == constrainedKind && s.simple && s.prefix == "" {
		e.filter = s.constraint
	}
	return e
}

// An outline is a path with one choice of its optional segments.
type outline struct {
	segments []segment
	trailing string // the decoded literal text at the end
	inexact  bool
	ended    bool // the query or the fragment has begun
	forked   bool // an optional segment may have come just before
}

func (o *outline) last() *segment { return &o.segments[len(o.segments)-1] }

func (o *outline) clone() outline {
	c := *o
	c.segments = slices.Clone(o.segments)
	return c
}

func (o *outline) literal(text string) {
	if i := strings.IndexAny(text, "?#"); i >= 0 {
		text = text[:i]
		o.ended = true
	}
	o.inexact = o.inexact || o.forked && !strings.HasPrefix(text, "/")
	o.forked = false
	o.trailing += pct.Decode(text)
	first := true
	for piece := range strings.SplitSeq(text, "/") {
		if !first {
			o.segments = append(o.segments, segment{})
		}
		first = false
		s, decoded := o.last(), pct.Decode(piece)
		s.literals += len(decoded)
		if s.vars == 0 {
			s.prefix += decoded
		} else {
			s.suffix += decoded
		}
	}
}

// variable adds an occurrence to the last segment. Unless alone is set, text other than its value may come first.
func (o *outline) variable(g grammar.Grammar, v *layout.Occurrence, alone bool) {
	s, c := o.last(), g.ConstraintOf(v)
	alone = alone && s.vars == 0
	if c != nil && alone && v.Form <= layout.SplitForm && !v.Unmarked && !v.Op.Named {
		s.prefix += c.Prefix()
	}
	s.vars++
	s.slot = v.Slot
	s.simple = alone && g.IsSimple(v)
	s.constraint = c
	s.constrained = s.constrained || g.IsConstrained(v)
	s.several = s.several || v.Several()
	s.suffix, o.trailing = "", ""
}

// maxForks bounds the outlines. Beyond it, optional segments count as one variable of several segments.
const maxForks = 32

// outlinesOf returns the outlines of a path or a host, the one with most segments first.
func outlinesOf(g grammar.Grammar, elems []layout.Elem) []outline {
	outlines := []outline{{segments: make([]segment, 1, 8)}}
	for i := range elems {
		e := &elems[i]
		if e.Op == nil || !e.Writes("/?#") {
			for j := range outlines {
				outlines[j].extend(g, e)
			}
			continue
		}
		var next []outline
		for _, o := range outlines {
			for _, fork := range o.fork(g, e, len(outlines)*(len(e.Vars)+1) <= maxForks) {
				if !slices.ContainsFunc(next, fork.sameShape) {
					next = append(next, fork)
				}
			}
		}
		outlines = next
	}
	return outlines
}

// sameShape reports whether two outlines differ only in which neighbours they define.
func (o *outline) sameShape(other outline) bool {
	return o.ended == other.ended && o.trailing == other.trailing && slices.EqualFunc(o.segments, other.segments, func(a, b segment) bool {
		a.slot = b.slot
		return a == b
	})
}

// extend adds an elem that cannot leave out a segment.
func (o *outline) extend(g grammar.Grammar, e *layout.Elem) {
	switch {
	case o.ended:
	case e.Blank:
		o.inexact = true
	case e.Op == nil:
		o.literal(e.Text)
	default:
		if e.IsSingle() {
			o.literal(e.Op.First)
		}
		for i := range e.Vars {
			o.variable(g, &g.Occurrences[e.First+i], e.IsSingle())
		}
	}
}

// fork returns the outlines that follow from o by an expression that writes a '/', a '?' or a '#'.
func (o outline) fork(g grammar.Grammar, e *layout.Elem, spellOut bool) (forks []outline) {
	present := o.clone()
	switch {
	case o.ended:
		return []outline{o}
	case strings.IndexAny(e.Op.First, "?#") == 0:
		present.ended = true
		forks = []outline{present}
	case e.IsSegments() && spellOut:
		forks = o.forkSegments(g, e)
	case !spellOut && e.Optional(): // then one outline stands for those with and without e
		present.anySegments(g, e)
		return []outline{present}
	default:
		if strings.HasPrefix(e.Op.First, "/") {
			present.literal("/")
		}
		present.anySegments(g, e)
		forks = []outline{present}
	}
	if e.Optional() {
		o.forked = true
		forks = append(forks, o)
	}
	return forks
}

// anySegments adds an expression of which nothing is known but that it may take several segments.
func (o *outline) anySegments(g grammar.Grammar, e *layout.Elem) {
	o.variable(g, &g.Occurrences[e.First], false)
	o.last().several = true
	o.ended = e.Writes("?#")
}

// forkSegments returns o with each choice of one or more of the segments of an expression like {/a,b}.
func (o outline) forkSegments(g grammar.Grammar, e *layout.Elem) (forks []outline) {
	var choose func(o outline, from int)
	choose = func(o outline, from int) {
		for i := from; i < len(e.Vars) && (i == from || g.IsConstrained(&g.Occurrences[e.First+i-1])); i++ {
			with := o.clone()
			with.literal("/")
			with.forked = true
			if len(forks) >= maxForks {
				with.anySegments(g, e)
				forks = append(forks, with)
				return
			}
			with.variable(g, &g.Occurrences[e.First+i], true)
			choose(with, i+1)
			forks = append(forks, with)
		}
	}
	choose(o, 0)
	return forks
}
