package engine

// This file writes the items of a query as one expression.
//
// Optional keys are a loop over the items, in any order. Required keys cannot be written in every order at
// a sane size, so they come in the template's order, with a loop before and after each.

import (
	"slices"

	"github.com/uriway/uriway/internal/regular"
)

// queryExprs are the expressions of a query's items.
type queryExprs struct {
	sep                *regular.Expr
	required, optional []*regular.Expr
	repeats            []*regular.Expr // the required items again, without their groups
	other              *regular.Expr   // any item with another key, and the empty item
	opensWithOther     bool
}

// queryExprs returns the items, none of which holds one of the characters in without.
func (b *builder) queryExprs(part func([]elem) *regular.Expr, without string) *queryExprs {
	q := &queryExprs{sep: amp, opensWithOther: b.takesOtherKeys}
	if b.splitsAtQuestion && without == "" {
		q.sep, without = regular.One(regular.Chars("&?")), "?"
	}
	ends := regular.Chars(without)
	var keys []string
	for _, it := range b.layout.items {
		value := runOf(regular.Anything, "&#")
		if !it.bare {
			value = part(it.value)
		}
		item := regular.Without(regular.Concat(regular.Literal(it.key, regular.Key), regular.Assigned(value)), ends)
		// Get reads the first of a repeated key, so the group skips the rest of a run.
		again := regular.Ungrouped(item)
		if keys = append(keys, it.key); it.required {
			q.required, q.repeats = append(q.required, item), append(q.repeats, again)
		} else {
			q.optional = append(q.optional, regular.Concat(item, regular.Star(regular.Concat(q.sep, again))))
		}
	}
	symbols := regular.Anything
	if b.takesOtherKeys {
		symbols = regular.WellFormed
	}
	if q.other = regular.Empty; !b.opts.StrictQuery || b.takesOtherKeys {
		key := regular.OtherKey(keys, symbols.Minus(regular.Chars("&#="+without)), regular.Key)
		q.other = regular.Concat(key, regular.Optional(regular.Concat(regular.Literal("=", 0), runOf(symbols, "&#"+without))))
	}
	return q
}

// gap returns an item that may stand before the required item i, or after them all.
func (q *queryExprs) gap(i int) *regular.Expr {
	repeats := slices.Clone(q.repeats)
	if i < len(repeats) {
		repeats = slices.Delete(repeats, i, i+1)
	}
	return regular.Alt(slices.Concat(q.optional, repeats, []*regular.Expr{q.other})...)
}

// from returns the required items from i on, each after a separator, with all that may be around them.
func (q *queryExprs) from(i int) *regular.Expr {
	var list []*regular.Expr
	for ; i < len(q.required); i++ {
		list = append(list, regular.Star(regular.Concat(q.sep, q.gap(i))), q.sep, q.required[i])
	}
	return regular.Concat(append(list, regular.Star(regular.Concat(q.sep, q.gap(i))))...)
}

// after returns all that follows the path, for a query that starts with '?'.
func (q *queryExprs) after(tail *regular.Expr) *regular.Expr {
	if q.required == nil {
		return regular.Alt(regular.Concat(question, regular.Separated(q.gap(0), q.sep, tail)), tail)
	}
	items := regular.Concat(regular.Star(regular.Concat(q.gap(0), q.sep)), q.required[0], q.from(1))
	if q.optional != nil {
		// The order of an expansion comes first, so that it fills the first group of each name.
		usual := []*regular.Expr{q.required[0]}
		for _, item := range q.required[1:] {
			usual = append(usual, q.sep, item)
		}
		items = regular.Alt(regular.Concat(append(usual, q.from(len(q.required)))...), items)
	}
	return regular.Concat(question, items, tail)
}

// opening returns a query that opens with '&' and then a key that the template takes.
func (q *queryExprs) opening() *regular.Expr {
	first := slices.Clone(q.optional)
	if q.opensWithOther {
		first = append(first, q.other)
	}
	if q.required == nil {
		return regular.Concat(amp, regular.Alt(first...), q.from(0))
	}
	first = append(first, q.repeats[1:]...)
	return regular.Concat(amp, regular.Alt(regular.Concat(q.required[0], q.from(1)), regular.Concat(regular.Alt(first...), q.from(0))))
}
