package engine

// This file joins the parts into one expression for whole URIs. It is printed as the regexp, and compared
// with those of other templates.

import (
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
	origin := b.originExpr(part)
	switch {
	case b.extent != throughPath:
		return regular.Concat(origin, head, tail)
	case len(l.items) == 0 && b.opts.StrictQuery:
		return regular.Concat(origin, head, regular.Optional(regular.Concat(question, regular.Star(amp))), tail)
	case len(l.items) == 0:
		return regular.Concat(origin, head, regular.Optional(regular.Concat(question, runOf(regular.Anything, "#"))), tail)
	}
	rest := b.queryExprs(part, "").after(tail)
	if !b.ampOpens {
		return regular.Concat(origin, head, rest)
	}
	either := regular.Alt(rest, regular.Concat(b.queryExprs(part, "?").opening(), tail))
	if !b.hasAmpInHead() {
		return regular.Concat(origin, head, either)
	}
	b.ampEnds = true
	return regular.Concat(origin, regular.Alt(regular.Concat(part(l.head), either), regular.Concat(head, rest)))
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
