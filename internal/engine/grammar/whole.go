package grammar

// This file joins the parts into one expression for whole URIs. It is printed as the regexp, and compared with
// that of another template where their parts do not line up.

import (
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/regular"
)

var (
	anything    = regular.Star(regular.One(regular.Anything))
	anyFragment = regular.Optional(regular.Concat(regular.Literal("#", 0), anything))
	question    = regular.Literal("?", 0)
	amp         = regular.Literal("&", 0)
)

func runOf(c regular.Class, without string) *regular.Expr {
	return regular.Star(regular.One(c.Minus(regular.Chars(without))))
}

// A partWriter returns the expression of one part.
type partWriter func([]layout.Elem) *regular.Expr

// whole returns the expression for whole URIs, without the origin of a route.
func (b *builder) whole(path func() *regular.Expr, other partWriter) *regular.Expr {
	own, fragment := path(), b.fragment(other)
	switch {
	case b.Extent != layout.ThroughPath:
		return regular.Concat(own, fragment)
	case len(b.Items) == 0 && b.isStrict():
		return regular.Concat(own, regular.Optional(regular.Concat(question, regular.Star(amp))), fragment)
	case len(b.Items) == 0:
		return regular.Concat(own, regular.Optional(regular.Concat(question, runOf(regular.Anything, "#"))), fragment)
	}
	rest := b.items(other, false).after(fragment)
	if !b.AmpOpens {
		return regular.Concat(own, rest)
	}
	either := regular.Alt(rest, regular.Concat(b.items(other, true).opening(), fragment))
	if b.swallowsAmp() == nil {
		return regular.Concat(own, either)
	}
	b.ampEnds = true
	return regular.Alt(regular.Concat(path(), either), regular.Concat(own, rest))
}

// fragment returns what may follow the query.
func (b *builder) fragment(part partWriter) *regular.Expr {
	switch {
	case b.HTTP || b.Extent == layout.ThroughFragment:
		return regular.Empty
	case b.Fragment != nil:
		return part(b.Fragment)
	}
	return anyFragment
}

// swallowsAmp returns an expression of the path that could swallow a query that opens with '&', or nil.
func (b *builder) swallowsAmp() *layout.Elem {
	slashes := 0
	i := slices.IndexFunc(b.Path(), func(e layout.Elem) bool {
		slashes += strings.Count(e.Text, "/")
		return e.Op != nil && slashes >= int(b.AmpAfter)
	})
	if i < 0 {
		return nil
	}
	return &b.Path()[i]
}
