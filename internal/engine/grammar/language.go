package grammar

// This file gives the languages in which two templates are compared: what each part matches in the template's
// own spelling, without the paths that it only claims.

import (
	"reflect"
	"slices"

	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/template/syntax"
)

// A Language is one of the things that two templates are compared by.
type Language uint8

// The languages.
const (
	OriginLanguage   Language = iota // "scheme://host:port", of a route with a host
	PathLanguage                     // of a template that HasParts
	FragmentLanguage                 // of the same
	WholeLanguage                    // all but the origin
	Languages                        // how many there are
)

// HasParts reports whether the template's URIs are any of its paths, with any of its queries and fragments.
func (g Grammar) HasParts() bool {
	path := g.Path()
	if g.Extent == layout.ThroughPath {
		return true
	}
	last := &path[len(path)-1]
	return last.Zone == layout.AtEnd && last.IsSingle() && g.IsFree(&g.Occurrences[last.First]) && layout.Find(path, "?#") == len(path)
}

// Automaton returns the automaton of a language. A reading of a path has the slots of the path's occurrences,
// and one more that [Grammar.PathOf] finds.
func (g Grammar) Automaton(of Language) (*regular.Automaton, error) {
	b := builder{Grammar: g}
	var expr *regular.Expr
	switch of {
	case OriginLanguage:
		expr = b.origin()
	case PathLanguage:
		expr = b.paths()
		if g.Extent != layout.ThroughPath {
			expr = regular.Without(expr, regular.Chars("?#"))
		}
	case FragmentLanguage:
		expr = anyFragment
		if g.Fragment != nil && !g.HTTP {
			expr = b.unread(g.Fragment)
		}
	default:
		expr = b.whole(b.paths, b.unread)
	}
	if b.err != nil {
		return nil, b.err
	}
	a, err := regular.Compile(expr)
	if err == nil && g.HTTP && (of == PathLanguage || of == WholeLanguage) {
		a = a.StartingWith(slash) // as the path of every request does
	}
	return a, err
}

// own returns a part in its own spelling, with its priorities.
func (b *builder) own(elems []layout.Elem) *regular.Expr {
	if b.Greedy {
		if _, doubt := b.verdict(elems); doubt != nil {
			return b.greedy(elems)
		}
	}
	return concat(b.pieces(elems))
}

// unread returns a part whose readings do not matter.
func (b *builder) unread(elems []layout.Elem) *regular.Expr {
	return regular.Ungrouped(concat(b.pieces(elems)))
}

func (b *builder) paths() *regular.Expr {
	var alts []*regular.Expr
	for i, path := range b.Paths {
		if !path.Claim {
			alts = append(alts, regular.Concat(regular.Capture(int(b.Slots)+i, "", regular.Empty), b.own(path.Elems)))
		}
	}
	return regular.Alt(alts...)
}

// PathOf returns the index of the path that took part in a reading.
func (g Grammar) PathOf(slots regular.Slots) (i int) {
	for i < len(g.Paths)-1 && !slots.Has(int(g.Slots)+i) {
		i++
	}
	return i
}

func (b *builder) origin() *regular.Expr {
	origin := b.own(b.Origin)
	if !b.NeedsScheme {
		origin = regular.Concat(regular.Alt(regular.Literal("http://", 0), regular.Literal("https://", 0)), origin)
	}
	if !b.NeedsPort {
		digit := regular.One(regular.Chars("0123456789"))
		origin = regular.Concat(origin, regular.Literal(":", 0), regular.Repeat(digit, 1, regular.Unbounded))
	}
	return origin
}

// Alike reports whether a language is written the same way in g and other, but for the names of variables. It
// is then equal, which spares the automata.
func (g Grammar) Alike(other Grammar, of Language) bool {
	if g.AllowEmpty != other.AllowEmpty || g.Foreign != other.Foreign || g.Mode != other.Mode || g.Repeated || other.Repeated {
		return false
	}
	alike := func(a, b []layout.Elem) bool {
		return slices.EqualFunc(a, b, func(x, y layout.Elem) bool { return g.alike(&x, other, &y) })
	}
	switch of {
	case OriginLanguage:
		return alike(g.Origin, other.Origin)
	case PathLanguage:
		return alike(g.Path(), other.Path())
	case FragmentLanguage:
		return g.HTTP || alike(g.Fragment, other.Fragment)
	}
	return false
}

func (g Grammar) alike(e *layout.Elem, other Grammar, f *layout.Elem) bool {
	if e.Op == nil {
		return e.Text == f.Text
	}
	return e.Zone == f.Zone && reflect.DeepEqual(e.Op, f.Op) && g.Conditions == nil && other.Conditions == nil &&
		slices.EqualFunc(e.Vars, f.Vars, func(a, b syntax.VarSpec) bool {
			whereA, hasA := g.Where[a.Name]
			whereB, hasB := other.Where[b.Name]
			return a.Prefix == b.Prefix && a.Explode == b.Explode && whereA == whereB && hasA == hasB && (a.Name == b.Name || !e.Op.Named)
		})
}
