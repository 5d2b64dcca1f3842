package grammar

// This file writes the items of a query as one expression, with the meaning that package query gives them.
//
// Optional keys are a loop over the items, in any order. Required keys cannot be written in every order at
// a sane size, so they come in the template's order, with a loop before and after each.

import (
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/regular"
)

var equals = regular.Literal("=", 0)

// items are the expressions of a query's items.
type items struct {
	sep                *regular.Expr
	required, optional []*regular.Expr
	repeats            []*regular.Expr // the required items again, without their groups
	other              *regular.Expr   // any item with another key, and the empty item
	opensWithOther     bool
	lazy               bool // other may take a required key, so the gap before one takes as little as it can
}

// items returns the items of a query. One that opens with '&' holds no '?', which would open it instead.
func (b *builder) items(part partWriter, opensWithAmp bool) *items {
	q := &items{sep: amp, opensWithOther: b.TakesOthers, lazy: b.short}
	without := strings.TrimPrefix(b.Query.Separators(), "&")
	if opensWithAmp {
		without = "?"
	} else if without != "" {
		q.sep = regular.One(regular.Chars(b.Query.Separators()))
	}
	ends := regular.Chars(without)
	for i := range b.Items {
		it := &b.Items[i]
		value := runOf(regular.Anything, "&#")
		if !it.Bare {
			value = part(it.Value)
		}
		item := regular.Without(regular.Concat(b.key(it), regular.Assigned(value)), ends)
		again := regular.Ungrouped(item)
		if it.Required {
			q.required = append(q.required, item)
			if b.isOther(it) {
				again = regular.Nothing
			}
			q.repeats = append(q.repeats, again)
			continue
		}
		// Get reads the first of a repeated key, so the group skips the rest of a run.
		q.optional = append(q.optional, regular.Concat(item, regular.Star(regular.Concat(q.sep, again))))
		if !value.Nullable {
			q.optional = append(q.optional, regular.Without(regular.Concat(b.key(it), regular.Optional(equals)), ends))
		}
	}
	q.other = b.otherItem(without)
	return q
}

func (b *builder) key(it *layout.Item) *regular.Expr {
	return regular.Literal(it.Key, b.Query.Spelling(regular.Key))
}

// isOther reports whether the item for other keys may take this one too. A short regexp allows that for a key that
// takes any value, and tries the key's own item first.
func (b *builder) isOther(it *layout.Item) bool {
	return b.short && !b.isStrict() && !b.AmpOpens && b.takesAnyValue(it)
}

// otherItem returns an item whose key the template does not name, with none of some characters in it.
func (b *builder) otherItem(without string) *regular.Expr {
	if b.isStrict() {
		return regular.Empty
	}
	symbols := regular.Anything
	if b.TakesOthers {
		symbols = regular.WellFormed
	}
	var keys []string
	for i := range b.Items {
		if !b.isOther(&b.Items[i]) {
			keys = append(keys, b.Items[i].Key)
		}
	}
	if b.short {
		symbols = regular.WellFormed
	}
	if keys == nil {
		return runOf(symbols, "&#"+without)
	}
	key := regular.OtherKey(keys, symbols.Minus(regular.Chars("&#="+without)), b.Query.Spelling(regular.Key))
	return regular.Concat(key, regular.Optional(regular.Concat(equals, runOf(symbols, "&#"+without))))
}

// gap returns an item that may stand before the required item i, or after them all.
func (q *items) gap(i int) *regular.Expr {
	repeats := slices.Clone(q.repeats)
	if i < len(repeats) {
		repeats = slices.Delete(repeats, i, i+1)
	}
	return regular.Alt(slices.Concat(q.optional, repeats, []*regular.Expr{q.other})...)
}

// loop returns the items before a required one.
func (q *items) loop(item *regular.Expr) *regular.Expr {
	if q.lazy {
		return regular.Fewest(item, 0, regular.Unbounded)
	}
	return regular.Star(item)
}

// from returns the required items from i on, each after a separator, with all that may be around them.
func (q *items) from(i int) *regular.Expr {
	var list []*regular.Expr
	for ; i < len(q.required); i++ {
		list = append(list, q.loop(regular.Concat(q.sep, q.gap(i))), q.sep, q.required[i])
	}
	return regular.Concat(append(list, regular.Star(regular.Concat(q.sep, q.gap(i))))...)
}

// after returns all that follows the path, for a query that starts with '?'.
func (q *items) after(fragment *regular.Expr) *regular.Expr {
	if q.required == nil {
		return regular.Alt(regular.Concat(question, regular.Separated(q.gap(0), q.sep, fragment)), fragment)
	}
	all := regular.Concat(q.loop(regular.Concat(q.gap(0), q.sep)), q.required[0], q.from(1))
	if q.optional != nil {
		// The order of an expansion comes first, so that it fills the first group of each name.
		usual := []*regular.Expr{q.required[0]}
		for _, item := range q.required[1:] {
			usual = append(usual, q.sep, item)
		}
		all = regular.Alt(regular.Concat(append(usual, q.from(len(q.required)))...), all)
	}
	return regular.Concat(question, all, fragment)
}

// opening returns a query that opens with '&' and then a key that the template takes.
func (q *items) opening() *regular.Expr {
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
