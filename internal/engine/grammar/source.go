package grammar

// This file writes a short regexp for another engine, from the same expressions as the matchers.
//
// RE2 gets the loop over the items of the query. An engine that backtracks keeps no group through a loop, and takes a
// name only once, so there each key has a lookahead of its own:
//
//	\?(?=(?:(?:[^#]*?&)??page(?:=|(?![^&#]))(?P<page>[^&#]*))?)[^#]*

import (
	"fmt"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/printer"
	"github.com/uriway/uriway/internal/engine/regular"
)

// An Engine is what a regexp is written for.
type Engine struct {
	Name string
	printer.Style
	Backtracks bool
	MaxName    int // the length of the longest name of a group, or 0
}

// legalName returns the name of a group as the engine takes it.
func (e Engine) legalName(name string) string {
	if e.Backtracks && name[0] >= '0' && name[0] <= '9' {
		name = "_" + name
	}
	if e.MaxName > 0 && len(name) > e.MaxName {
		const room = 4 // to make it unique
		return name[:e.MaxName-room]
	}
	return name
}

// Source returns a regexp for the URIs of a template that are in normal spelling.
func (g Grammar) Source(engine Engine) (string, error) {
	b := builder{Grammar: g, groups: groupNames(g.Tree.Names(), engine.legalName), short: true, linear: engine.Backtracks}
	var expr *regular.Expr
	switch {
	case g.Extent == layout.ThroughPath && len(g.Items) == 0 && g.Fragment == nil && !g.isStrict():
		expr = regular.Concat(b.part(g.Path()), regular.Optional(regular.Concat(regular.One(regular.Chars("?#")), anything)))
	case engine.Backtracks && len(g.Items) > 0:
		expr = regular.Concat(b.part(g.Path()), b.lookaheads(), b.fragment(b.part))
	default:
		expr = b.whole(func() *regular.Expr { return b.part(g.Path()) }, b.part)
	}
	if b.err != nil {
		return "", b.err
	}
	text, groups, err := printer.Source(expr, engine.Style)
	if err != nil || !engine.Backtracks {
		return text, err
	}
	if o, why := b.beyondBacktracking(groups); o != nil {
		return "", fmt.Errorf("%s cannot say %s: %s; use the RE2 flavour, or Match", engine.Name, g.expressionOf(o), why)
	}
	return text, nil
}

// beyondBacktracking returns an occurrence that an engine with one group for each name cannot match rightly, and why.
func (b *builder) beyondBacktracking(groups []string) (*layout.Occurrence, string) {
	if e := b.swallowsAmp(); b.AmpOpens && e != nil {
		return &b.Occurrences[e.First], "its value could hold the & that opens the query"
	}
	counts, seen := map[string]int{}, map[string]bool{}
	for _, group := range groups {
		counts[group]++
	}
	for i := range b.Occurrences {
		switch o := &b.Occurrences[i]; {
		case o.Form == layout.SeparatorForm:
		case o.Form == layout.ConditionForm:
			return o, "a regexp cannot check that it agrees with the values"
		case seen[o.Name]:
			return o, fmt.Sprintf("a regexp cannot check that %q has one value in both places", o.Name)
		default:
			seen[o.Name] = true
		}
	}
	for i := range b.Occurrences {
		if o := &b.Occurrences[i]; o.Best && counts[b.groups[o.Name]] > 1 {
			return o, fmt.Sprintf("%q can stand in several places, and a name can be on one group only", o.Name)
		}
	}
	return nil, ""
}

// expressionOf returns the text of the expression that an occurrence is in.
func (g Grammar) expressionOf(o *layout.Occurrence) string {
	for _, n := range g.Tree.Nodes {
		for i := range n.Vars {
			if &n.Vars[i] == o.Spec {
				return brief.Text(n.Text)
			}
		}
	}
	return o.Name
}

// lookaheads returns a query by key, in any order.
func (b *builder) lookaheads() *regular.Expr {
	var (
		ends     = b.Query.Separators() + "#"
		sep      = regular.One(regular.Chars(b.Query.Separators()))
		inQuery  = regular.One(regular.Anything.Minus(regular.Chars("#")))
		inItem   = regular.One(regular.Anything.Minus(regular.Chars(ends)))
		itemEnd  = regular.NotAhead(inItem)
		keyEnd   = regular.Alt(equals, itemEnd)
		toFirst  = regular.Fewest(regular.Concat(regular.Fewest(inQuery, 0, regular.Unbounded), sep), 0, 1)
		toAny    = regular.Optional(regular.Concat(regular.Star(inQuery), sep))
		checks   []*regular.Expr
		keys     []*regular.Expr
		required bool
	)
	for i := range b.Items {
		it := &b.Items[i]
		keys = append(keys, b.key(it))
		required = required || it.Required
		item := regular.Concat(b.key(it), keyEnd)
		value := regular.Empty
		if !it.Bare {
			value = regular.Without(b.part(it.Value), regular.Chars(ends))
		}
		if !b.takesAnyValue(it) {
			fits := regular.Ungrouped(value)
			if !it.Required && !fits.Nullable { // a blank is as if it were not there
				fits = regular.Optional(fits)
			}
			checks = append(checks, regular.NotAhead(regular.Concat(toAny, item, regular.NotAhead(regular.Concat(fits, itemEnd)))))
			value = regular.Concat(value, itemEnd)
		}
		found := regular.Concat(toFirst, item, value)
		if !it.Required {
			found = regular.Optional(found)
		}
		checks = append(checks, regular.Ahead(found))
	}
	known := regular.Concat(regular.Alt(keys...), keyEnd)
	if b.isStrict() {
		checks = append(checks, regular.NotAhead(regular.Concat(toAny, regular.Ahead(inItem), regular.NotAhead(known))))
	}
	opening := question
	if b.AmpOpens {
		if b.TakesOthers {
			known = regular.Empty
		}
		noQuestion := regular.NotAhead(regular.Concat(regular.Star(inQuery), question))
		opening = regular.Alt(question, regular.Concat(amp, regular.Ahead(known), noQuestion))
	}
	query := regular.Concat(opening, regular.Concat(checks...), regular.Star(inQuery))
	if required {
		return query
	}
	return regular.Optional(query)
}
