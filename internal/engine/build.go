package engine

// This file writes a part of a template as a regular expression: its literals, and the order and presence
// of its expressions. What one value may hold is in buildvalue.go.
//
// Neighbours fill from the left, so {/a}{/b} is (/a(/b)?)?. They share an owner: moving a segment from one
// to the other is not a second reading.

import (
	"strings"

	"github.com/uriway/uriway/internal/regular"
	"github.com/uriway/uriway/template/syntax"
)

// A builder keeps its first error, after which what it returns is of no use.
type builder struct {
	*Program
	layout  *layout
	err     error
	trusted bool              // the part is known to be delimited
	ampEnds bool              // after the fixed slashes, no value holds a '&'
	groups  map[string]string // the names of the regexp's groups, by variable
}

func (b *builder) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

// A piece is one required expression, or a chain of optional ones of which each needs the one before.
type piece struct {
	required *regular.Expr
	chain    []*regular.Expr
	holds    []regular.Class // what the values in each may hold
	link     link
}

// A link is what the next optional item needs to know about the last one.
type link struct {
	lead  string // "" if it has no neighbours
	owner int    // 0 if a neighbour does not share it
	picky bool   // a neighbour may be defined without it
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
func (b *builder) pieces(elems []elem) []piece {
	elems = splitLiterals(elems)
	spellings := b.spellings(elems)
	var list []piece
	slashes := 0
	for i := range elems {
		e := &elems[i]
		if e.op == nil {
			list = append(list, piece{required: regular.Literal(e.text, spellings[i])})
			slashes += strings.Count(e.text, "/")
			continue
		}
		at := place{stops: stopsAfter(e, elems[i+1:]), abuts: i > 0 && elems[i-1].op != nil}
		if b.ampEnds && slashes >= int(b.fixedSlashes) {
			at.stops += "&"
		}
		at.beforeLabel = i+1 < len(elems) && elems[i+1].op != nil && isNeighbourly(elems[i+1].op) && elems[i+1].op.First == "."
		list = b.expression(list, e, at)
	}
	return list
}

// isNeighbourly reports whether each variable of op is an optional item with the same lead.
func isNeighbourly(op *syntax.Operator) bool {
	return op.Kind == syntax.Substitute && !op.Expected && op.First != "" && op.Last == "" && (op.First == op.Sep || op.Max == 1)
}

func (b *builder) expression(list []piece, e *elem, at place) []piece {
	op, first := e.op, &b.uses[e.use]
	var whole *regular.Expr
	switch {
	case first.form == separatorForm:
		return list
	case first.form == conditionForm:
		whole = regular.Owner(e.use+1, regular.Capture(int(first.slot), "", regular.Literal(op.First, 0)))
		return append(list, piece{chain: []*regular.Expr{whole}, holds: []regular.Class{nil}})
	case op.Kind == syntax.Choose:
		whole = b.choice(e, at)
	case first.item >= 0 && b.items[first.item].use >= 0: // the item has the key, if there is one
		whole = regular.Owner(1, b.capture(first, b.value(first, at, b.mayBeEmpty(first))))
		if !first.vanishes {
			return append(list, piece{required: whole})
		}
	case isNeighbourly(op):
		for i := range e.vars {
			list = b.optionalItem(list, e, i, op.First, at)
		}
		return list
	default:
		var starts []*regular.Expr
		for i := 0; i == 0 || i < len(e.vars) && b.canBeSkipped(&b.uses[e.use+i-1]); i++ {
			item := regular.Owner(e.use+1, b.item(e, i, op.First, at))
			run := []piece{{required: item, holds: []regular.Class{b.holds(first, at)}, link: link{op.Sep, e.use + 1, true}}}
			for j := i + 1; j < len(e.vars); j++ {
				run = b.optionalItem(run, e, j, op.Sep, at)
			}
			if !e.optional() && !first.vanishes && (len(e.vars) == 1 || !b.canBeSkipped(first)) {
				run[len(run)-1].link = link{}
				return append(list, run...)
			}
			starts = append(starts, concat(run))
		}
		whole = regular.Concat(regular.Alt(starts...), regular.Owner(e.use+1, regular.Literal(op.Last, 0)))
	}
	holds := []regular.Class{whole.Symbols()}
	if e.optional() || first.vanishes {
		return append(list, piece{chain: []*regular.Expr{whole}, holds: holds})
	}
	return append(list, piece{required: whole, holds: holds})
}

// canBeSkipped reports whether the variable after u can be defined without it, or would be read as u.
func (b *builder) canBeSkipped(u *use) bool { return u.op.Named || b.isPicky(u) }

// optionalItem adds e.vars[i], to the last chain if it belongs there.
func (b *builder) optionalItem(list []piece, e *elem, i int, lead string, at place) []piece {
	u, owner := &b.uses[e.use+i], e.use+i+1
	var last link
	if len(list) > 0 && list[len(list)-1].link.lead == lead {
		last = list[len(list)-1].link
	} else {
		last.picky = true
	}
	if last.owner != 0 {
		owner = last.owner
	}
	if last.picky {
		list = append(list, piece{})
	}
	p := &list[len(list)-1]
	p.chain = append(p.chain, regular.Owner(owner, b.item(e, i, lead, at)))
	p.holds = append(p.holds, b.holds(u, at.of(e, i, u)))
	if p.link = (link{lead, owner, b.canBeSkipped(u)}); u.form != singleForm && lead == e.op.First {
		p.link.owner = 0 // a list can take its neighbour's text, and that is a second reading
	}
	return list
}

// item returns e.vars[i] with its lead and its name.
func (b *builder) item(e *elem, i int, lead string, at place) *regular.Expr {
	u := &b.uses[e.use+i]
	at = at.of(e, i, u)
	at.abuts = at.abuts && lead == "" && !u.op.Named
	return regular.Concat(regular.Literal(lead, 0), b.variable(u, at))
}

// choice returns an exclusive choice, applied at least once.
func (b *builder) choice(e *elem, at place) *regular.Expr {
	if e.op.Max != 1 {
		for _, option := range e.op.Options {
			at.stops += firstDelimiter(e.op.Sep + option.First)
		}
		at.abuts = true
	}
	options := make([]*regular.Expr, len(e.vars))
	for i, option := range e.op.Options {
		u, at := &b.uses[e.use+i], at
		at.abuts = at.abuts && option.First == ""
		// The literals have the choice's owner, however the applications fall.
		options[i] = regular.Concat(regular.Literal(option.First, 0), b.variable(u, at))
		if e.op.Max == 1 {
			options[i] = regular.Owner(e.use+i+1, options[i])
		}
	}
	one := regular.Alt(options...)
	return regular.Owner(-e.use-1, repeat(one, regular.Concat(regular.Literal(e.op.Sep, 0), one), e.op))
}

// repeat returns first and then as many of later as op allows.
func repeat(first, later *regular.Expr, op *syntax.Operator) *regular.Expr {
	return regular.Concat(first, regular.Repeat(later, max(op.Min-1, 0), op.Max-1)) // a Max of 0 gives Unbounded
}
