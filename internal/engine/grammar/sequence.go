package grammar

// This file writes a part of a template as a regular expression: its literals, and the order and presence
// of its expressions. What one value may hold is in value.go.
//
// Neighbours fill from the left, so {/a}{/b} is (/a(/b)?)?. They share an owner: moving a segment from one
// to the other is not a second reading.

import (
	"strings"

	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/template/syntax"
)

// A piece is one required expression, or a chain of optional ones of which each needs the one before.
type piece struct {
	required *regular.Expr
	chain    []*regular.Expr
	holds    []regular.Class // what the values in each may hold
	last     neighbour
}

// A neighbour is what the next optional variable needs to know about the one before it.
type neighbour struct {
	lead      string // "" if it has no neighbours
	owner     int    // 0 if the next does not share it
	skippable bool   // the next may be defined without it
}

func (p *piece) expr() *regular.Expr {
	if p.required != nil {
		return p.required
	}
	return regular.Chain(p.chain...)
}

func concat(pieces []piece) *regular.Expr {
	exprs := make([]*regular.Expr, len(pieces))
	for i := range pieces {
		exprs[i] = pieces[i].expr()
	}
	return regular.Concat(exprs...)
}

// pieces translates a part.
func (b *builder) pieces(elems []layout.Elem) []piece {
	elems = splitLiterals(elems)
	spellings := b.spellings(elems)
	var list []piece
	slashes := 0
	for i := range elems {
		e := &elems[i]
		if e.Op == nil {
			list = append(list, piece{required: b.literal(e.Text, spellings[i])})
			slashes += strings.Count(e.Text, "/")
			continue
		}
		at := place{abuts: i > 0 && elems[i-1].Op != nil}
		at.isHost = e.IsSingle() && e.Op.First == "" && b.startsAuthority(elems, i)
		if b.Foreign == nil {
			at.stops = stopsAfter(e, elems[i+1:])
		}
		if b.ampEnds && slashes >= int(b.AmpAfter) {
			at.stops += "&"
		}
		if i+1 < len(elems) {
			next := elems[i+1].Op
			at.beforeLabel = next != nil && isNeighbourly(next) && next.First == "."
		}
		list = b.expression(list, e, at)
	}
	return list
}

// startsAuthority reports whether elems[i] comes first in a template, or after its "//" or the user's "@".
func (b *builder) startsAuthority(elems []layout.Elem, i int) bool {
	zone := elems[i].Zone
	if zone != layout.InHost && (b.HTTP || zone != layout.InPath) {
		return false
	}
	var before strings.Builder
	for _, e := range elems[:i] {
		before.WriteString(e.Lead())
	}
	_, authority, hasSlashes := strings.Cut(before.String(), "//")
	afterSlashes := i > 0 && elems[i-1].Op == nil && hasSlashes && !strings.Contains(authority, "/")
	return i == 0 || afterSlashes && (authority == "" || strings.HasSuffix(authority, "@"))
}

// isNeighbourly reports whether each variable of op is optional on its own, with the same lead.
func isNeighbourly(op *syntax.Operator) bool {
	return op.Kind == syntax.Substitute && !op.Expected && op.First != "" && op.Last == "" && (op.First == op.Sep || op.Max == 1)
}

func (b *builder) expression(list []piece, e *layout.Elem, at place) []piece {
	op, first := e.Op, &b.Occurrences[e.First]
	var whole *regular.Expr
	switch {
	case e.Blank && b.ConstraintOf(first).Allows(""):
		return append(list, piece{required: b.capture(first, regular.Empty)})
	case e.Blank:
		return append(list, piece{required: regular.Nothing})
	case first.Form == layout.SeparatorForm:
		return list
	case first.Form == layout.ConditionForm:
		whole = regular.Owner(e.First+1, regular.Capture(int(first.Slot), "", regular.Literal(op.First, 0)))
		return append(list, piece{chain: []*regular.Expr{whole}, holds: []regular.Class{nil}})
	case op.Kind == syntax.Choose:
		whole = b.choice(e, at)
	case first.WholeValue: // the item has the key, if there is one
		whole = regular.Owner(1, b.capture(first, b.value(first, at, b.mayBeEmpty(first))))
		if !first.Unmarked {
			return append(list, piece{required: whole})
		}
	case isNeighbourly(op):
		for i := range e.Vars {
			list = b.optionalVariable(list, e, i, op.First, at)
		}
		return list
	case !e.Optional() && !first.Unmarked && (len(e.Vars) == 1 || !b.isSkippable(first)):
		return append(list, b.startingAt(e, 0, at)...)
	default:
		var starts []*regular.Expr
		for i := 0; i == 0 || i < len(e.Vars) && b.isSkippable(&b.Occurrences[e.First+i-1]); i++ {
			starts = append(starts, concat(b.startingAt(e, i, at)))
		}
		whole = regular.Concat(regular.Alt(starts...), regular.Owner(e.First+1, regular.Literal(op.Last, 0)))
	}
	holds := []regular.Class{whole.Symbols()}
	if e.Optional() || first.Unmarked {
		return append(list, piece{chain: []*regular.Expr{whole}, holds: holds})
	}
	return append(list, piece{required: whole, holds: holds})
}

// startingAt returns an expression whose first defined variable is e.Vars[i].
func (b *builder) startingAt(e *layout.Elem, i int, at place) []piece {
	run := []piece{{
		required: regular.Owner(e.First+1, b.withLead(e, i, e.Op.First, at)),
		holds:    []regular.Class{b.holds(&b.Occurrences[e.First], at)},
		last:     neighbour{lead: e.Op.Sep, owner: e.First + 1, skippable: true},
	}}
	for j := i + 1; j < len(e.Vars); j++ {
		run = b.optionalVariable(run, e, j, e.Op.Sep, at)
	}
	run[len(run)-1].last = neighbour{}
	return run
}

// isSkippable reports whether the variable after o can be defined without it. Otherwise it would be read as o.
func (b *builder) isSkippable(o *layout.Occurrence) bool { return o.Op.Named || b.IsConstrained(o) }

// optionalVariable adds e.Vars[i], to the last chain if it belongs there.
func (b *builder) optionalVariable(list []piece, e *layout.Elem, i int, lead string, at place) []piece {
	o := &b.Occurrences[e.First+i]
	before := neighbour{skippable: true}
	if len(list) > 0 && list[len(list)-1].last.lead == lead {
		before = list[len(list)-1].last
	}
	owner := before.owner
	if owner == 0 {
		owner = e.First + i + 1
	}
	if before.skippable {
		list = append(list, piece{})
	}
	p := &list[len(list)-1]
	p.chain = append(p.chain, regular.Owner(owner, b.withLead(e, i, lead, at)))
	p.holds = append(p.holds, b.holds(o, at.of(e, i, o)))
	p.last = neighbour{lead, owner, b.isSkippable(o)}
	if o.Form != layout.SingleForm && lead == e.Op.First {
		p.last.owner = 0 // a list can take its neighbour's text, and that is a second reading
	}
	return list
}

// withLead returns e.Vars[i] with its lead and its name.
func (b *builder) withLead(e *layout.Elem, i int, lead string, at place) *regular.Expr {
	o := &b.Occurrences[e.First+i]
	at = at.of(e, i, o)
	at.abuts = at.abuts && lead == "" && !o.Op.Named
	return regular.Concat(regular.Literal(lead, 0), b.variable(o, at))
}

// choice returns an exclusive choice, applied at least once.
func (b *builder) choice(e *layout.Elem, at place) *regular.Expr {
	if e.Op.Max != 1 {
		for _, option := range e.Op.Options {
			at.stops += layout.FirstDelimiter(e.Op.Sep + option.First)
		}
		at.abuts = true
	}
	options := make([]*regular.Expr, len(e.Vars))
	for i, option := range e.Op.Options {
		own := at
		own.abuts = at.abuts && option.First == ""
		// The literals have the choice's owner, however the applications fall.
		options[i] = regular.Concat(regular.Literal(option.First, 0), b.variable(&b.Occurrences[e.First+i], own))
		if e.Op.Max == 1 {
			options[i] = regular.Owner(e.First+i+1, options[i])
		}
	}
	one := regular.Alt(options...)
	return regular.Owner(-e.First-1, repeat(one, regular.Concat(regular.Literal(e.Op.Sep, 0), one), e.Op))
}

// repeat returns first and then as many of later as op allows.
func repeat(first, later *regular.Expr, op *syntax.Operator) *regular.Expr {
	return regular.Concat(first, regular.Repeat(later, max(op.Min-1, 0), op.Max-1)) // a Max of 0 gives Unbounded
}
