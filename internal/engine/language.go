package engine

// This file joins the parts into one expression for whole URIs. It is printed as the regexp, and compared
// with those of other templates.
//
// Optional keys are a loop over the items, in any order. Required keys cannot be written in every order at
// a sane size, so they come in the template's order, with a loop before and after each.

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/regular"
)

var (
	anything = regular.Star(regular.One(regular.Anything))
	question = regular.Literal("?", 0)
	amp      = regular.Literal("&", 0)
)

func runOf(c regular.Class, without string) *regular.Expr {
	return regular.Star(regular.One(c.Minus(regular.Chars(without))))
}

// whole returns the expression for whole URIs.
func (b *builder) whole() *regular.Expr {
	b.trusted = !b.ambiguous
	part := func(elems []elem) *regular.Expr {
		expr, _, _ := b.expr(elems)
		return expr
	}
	l := b.layout
	head, tail := part(l.head), regular.Optional(regular.Concat(regular.Literal("#", 0), anything))
	switch {
	case b.opts.HTTP || b.extent == throughFragment:
		tail = regular.Empty
	case l.tail != nil:
		tail = part(l.tail)
	}
	if b.opts.HTTP && head.Nullable() {
		head = regular.Alt(regular.Starting(head, slash), regular.Literal("/", 0))
	}
	rest := tail
	if b.extent == throughPath {
		q := b.queryExprs(part, "")
		if rest = q.after(question, tail); b.ampOpens {
			q = b.queryExprs(part, "?")
			opened := regular.Concat(q.opening(), tail)
			b.ampEnds = true
			short := part(l.head)
			b.ampEnds = false
			if !b.hasAmpInHead() {
				return regular.Concat(b.originExpr(part), head, regular.Alt(rest, opened))
			}
			return regular.Concat(b.originExpr(part),
				regular.Alt(regular.Concat(short, regular.Alt(rest, opened)), regular.Concat(head, rest)))
		}
	}
	return regular.Concat(b.originExpr(part), head, rest)
}

// hasAmpInHead reports whether a value of the head could swallow a query that opens with '&'.
func (b *builder) hasAmpInHead() bool {
	slashes := 0
	return slices.ContainsFunc(b.layout.head, func(e elem) bool {
		slashes += strings.Count(e.text, "/")
		return e.op != nil && slashes >= int(b.fixedSlashes)
	})
}

// originExpr returns "scheme://host:port" for a route with a host.
func (b *builder) originExpr(part func([]elem) *regular.Expr) *regular.Expr {
	if b.layout.origin == nil {
		return regular.Empty
	}
	origin := part(b.layout.origin)
	if !b.needsScheme {
		origin = regular.Concat(regular.Alt(regular.Literal("http://", 0), regular.Literal("https://", 0)), origin)
	}
	if !b.needsPort {
		origin = regular.Concat(origin, regular.Literal(":", 0), regular.Repeat(regular.One(regular.Chars("0123456789")), 1, regular.Unbounded))
	}
	return origin
}

// queryExprs are the expressions of a query's items.
type queryExprs struct {
	sep                *regular.Expr
	required, optional []*regular.Expr
	repeats            []*regular.Expr // the required items again, without their groups
	other              *regular.Expr   // any item with another key, and the empty item
	opensWithOther     bool
}

// queryExprs returns the items, none of which holds one of the characters in without.
func (b *builder) queryExprs(part func([]elem) *regular.Expr, without string) queryExprs {
	q := queryExprs{sep: amp, opensWithOther: b.takesOtherKeys}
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
	switch {
	case b.opts.StrictQuery && !b.takesOtherKeys:
		q.other = regular.Empty
	case keys == nil:
		q.other = runOf(symbols, "&#"+without)
	default:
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

// after returns all that follows the path, for a query that starts with lead.
func (q *queryExprs) after(lead, tail *regular.Expr) *regular.Expr {
	if q.required == nil {
		return regular.Alt(regular.Concat(lead, regular.Separated(q.gap(0), q.sep, tail)), tail)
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
	return regular.Concat(lead, items, tail)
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

// automaton returns the automaton for whole URIs.
func (p *Program) automaton() (*regular.Automaton, error) {
	if a := p.language.Load(); a != nil {
		return a, nil
	}
	a, err := regular.Compile(p.builder().whole())
	if err != nil {
		return nil, p.explain(err)
	}
	p.language.Store(a)
	return a, nil
}

// Regexp returns a regexp for the URIs that p matches.
func (p *Program) Regexp() (*regexp.Regexp, error) {
	b := p.builder()
	b.groups = groupNames(p.tree.Names())
	text, err := regular.Regexp(b.whole())
	if err != nil {
		return nil, p.explain(err)
	}
	re, err := regexp.Compile(text)
	if err != nil { // its message would quote all of text
		return nil, p.explain(fmt.Errorf("%w: the regexp is too large or too deep", regular.ErrTooIntricate))
	}
	return re, nil
}

// IsSmall reports whether Regexp is sure to succeed.
func (p *Program) IsSmall() bool {
	counted := slices.ContainsFunc(p.uses, func(u use) bool { return p.isPicky(&u) || u.form == memberForm })
	return len(p.tree.Text) < 256 && p.RequiredKeys() < 4 && !counted && !p.ambiguous
}

var notInGroupName = regexp.MustCompile(`\W`)

// groupNames gives each variable the name of its group: its own, with '_' for each character that RE2 does
// not allow, and then as many more as make it unique.
func groupNames(names []string) map[string]string {
	groups, taken := map[string]string{}, map[string]bool{}
	for _, name := range names {
		taken[name] = true
	}
	for _, name := range names {
		group := notInGroupName.ReplaceAllString(name, "_")
		for group != name && taken[group] {
			group += "_"
		}
		groups[name], taken[group] = group, true
	}
	return groups
}
