package engine

// This file describes the head of a template as segments, for the index and for precedence. Each optional
// segment doubles the description, so /repos/{id}.json{/page} has two variants:
//
//	"repos"   mixed, with the suffix ".json"   variable
//	"repos"   mixed, with the suffix ".json"
//
// Every URI of the template fits some variant. If the variant is exact, every path that fits it is a URI of
// the template, and its variables are simply its segments.

import (
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/regular"
	"github.com/uriway/uriway/template/syntax"
)

// A kind is a kind of segment, in the order in which the index tries them.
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
	complex        bool // it is more than one free variable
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
	case s.complex || s.vars > 1:
		return variableKind
	}
	return freeKind
}

// rank orders segments from the most specific: by kind, then by more literal text, then by a constraint.
func (s *segment) rank() uint32 {
	k := s.kind()
	switch k {
	case literalKind:
		return 0
	case variableKind:
		k = freeKind
	default:
	}
	rank := uint32(k)<<24 | uint32(1<<20-s.literals)<<1
	if !s.constrained {
		rank++
	}
	return rank
}

type variant struct {
	segments []segment
	trailing string // the decoded literal text at the end
	inexact  bool
	ended    bool // the query or the fragment has begun
	forked   bool // an optional segment may have come just before
}

func (v *variant) last() *segment { return &v.segments[len(v.segments)-1] }

func (v *variant) clone() variant {
	c := *v
	c.segments = slices.Clone(v.segments)
	return c
}

func (v *variant) literal(text string) {
	if i := strings.IndexAny(text, "?#"); i >= 0 {
		text, v.ended = text[:i], true
	}
	v.inexact, v.forked = v.inexact || v.forked && !strings.HasPrefix(text, "/"), false
	v.trailing += pct.Decode(text)
	first := true
	for piece := range strings.SplitSeq(text, "/") {
		if !first {
			v.segments = append(v.segments, segment{})
		}
		s, decoded := v.last(), pct.Decode(piece)
		if s.literals, first = s.literals+len(decoded), false; s.vars == 0 {
			s.prefix += decoded
		} else {
			s.suffix += decoded
		}
	}
}

// isFree reports whether u takes any text of its zone, and its span is all there is to know.
func (p *Program) isFree(u *use) bool {
	return !p.isPicky(u) && !u.vanishes && !u.op.Named && u.op.Last == "" && u.op.Kind == syntax.Substitute &&
		(u.form == singleForm || u.form == splitForm && u.op.Sep == ",") && (u.op.Reserved || !p.opts.AllowEmpty)
}

// variable adds u to the last segment. Unless alone is set, text other than its value may come first.
func (p *Program) variable(v *variant, u *use, alone bool) {
	s := v.last()
	if c := p.constraintOf(u); c != nil && alone && s.vars == 0 && u.form <= splitForm && !u.vanishes && !u.op.Named {
		s.prefix += c.Prefix()
	}
	s.vars, s.slot, s.suffix, v.trailing = s.vars+1, u.slot, "", ""
	s.constrained = s.constrained || p.isPicky(u)
	s.several = s.several || u.several()
	s.complex = s.complex || !alone || !p.isFree(u)
}

// maxForks bounds the variants. Beyond it, optional segments count as one variable of several segments.
const maxForks = 32

// skeleton returns the variants of a head or a host, the one with most segments first.
func (p *Program) skeleton(elems []elem) []variant {
	variants := []variant{{segments: make([]segment, 1, 8)}}
	for i := range elems {
		e := &elems[i]
		if e.op == nil || !e.writes("/?#") {
			for j := range variants {
				p.extend(&variants[j], e)
			}
			continue
		}
		var next []variant
		for _, v := range variants {
			for _, fork := range p.fork(v, e, len(variants)*(len(e.vars)+1) <= maxForks) {
				if !slices.ContainsFunc(next, fork.sameShape) {
					next = append(next, fork)
				}
			}
		}
		variants = next
	}
	return variants
}

// sameShape reports whether two variants differ only in which neighbours they define.
func (v *variant) sameShape(other variant) bool {
	return v.ended == other.ended && v.trailing == other.trailing && slices.EqualFunc(v.segments, other.segments, func(a, b segment) bool {
		a.slot = b.slot
		return a == b
	})
}

// extend adds an elem that cannot leave out a segment.
func (p *Program) extend(v *variant, e *elem) {
	switch {
	case v.ended:
	case e.op == nil:
		v.literal(e.text)
	default:
		if !e.optional() && len(e.vars) == 1 && e.op.Kind == syntax.Substitute {
			v.literal(e.op.First)
		}
		for i := range e.vars {
			p.variable(v, &p.uses[e.use+i], len(e.vars) == 1 && !e.optional() && e.op.Kind == syntax.Substitute)
		}
	}
}

// fork returns the variants that follow from v by an expression that writes a '/', a '?' or a '#'.
func (p *Program) fork(v variant, e *elem, spellOut bool) (forks []variant) {
	op := e.op
	present := v.clone()
	switch simple := op.Kind == syntax.Substitute && op.First == "/" && op.Last == "" && (op.Sep == "/" || op.Max == 1); {
	case v.ended:
		return []variant{v}
	case strings.IndexAny(op.First, "?#") == 0:
		present.ended = true
		forks = []variant{present}
	case simple && spellOut:
		forks = p.forkSegments(v, e)
	case !spellOut && e.optional(): // then one variant stands for those with and without e
		p.variable(&present, &p.uses[e.use], false)
		present.last().several, present.ended = true, e.writes("?#")
		return []variant{present}
	default:
		if strings.HasPrefix(op.First, "/") {
			present.literal("/")
		}
		for i := range e.vars {
			p.variable(&present, &p.uses[e.use+i], false)
		}
		present.last().several, present.ended = true, e.writes("?#")
		forks = []variant{present}
	}
	if e.optional() {
		v.forked = true
		forks = append(forks, v)
	}
	return forks
}

// forkSegments returns v with each choice of one or more of the segments of an expression like {/a,b}.
func (p *Program) forkSegments(v variant, e *elem) (forks []variant) {
	var choose func(v variant, from int)
	choose = func(v variant, from int) {
		for i := from; i < len(e.vars) && (i == from || p.isPicky(&p.uses[e.use+i-1])); i++ {
			with := v.clone()
			with.literal("/")
			p.variable(&with, &p.uses[e.use+i], len(forks) < maxForks)
			if with.forked = true; len(forks) >= maxForks {
				*with.last() = segment{vars: 1, several: true, complex: true}
				forks = append(forks, with)
				return
			}
			choose(with, i+1)
			forks = append(forks, with)
		}
	}
	choose(v, 0)
	return forks
}

// exactSlots reports whether the index can read the variables of v from the segments of a path, and how many
// slots they fill.
func (v *variant) exactSlots() (slot int16, ok bool) {
	for i, s := range v.segments {
		switch k := s.kind(); {
		case k == literalKind && (s.prefix == "." || s.prefix == ".."): // the router must get to see it
			return 0, false
		case k == literalKind:
			continue
		case k != freeKind && (k != severalKind || s.complex || s.vars > 1 || s.literals > 0 || i < len(v.segments)-1):
			return 0, false
		case s.slot != slot || int(slot) >= len(regular.Spans{}):
			return 0, false
		}
		slot++
	}
	return slot, !v.inexact && !v.ended
}

// isPlain reports whether each segment of a head is a literal or a free variable, which makes it delimited.
func (p *Program) isPlain(head []elem) bool {
	for i, e := range head {
		if e.op == nil {
			continue
		}
		last := i == len(head)-1
		if len(e.vars) > 1 || e.optional() || e.op.First != "" || !p.isFree(&p.uses[e.use]) || e.op.Reserved && !last ||
			e.zone != inPath || i > 0 && !strings.HasSuffix(head[i-1].text, "/") || !last && !strings.HasPrefix(head[i+1].text, "/") {
			return false
		}
	}
	return true
}
