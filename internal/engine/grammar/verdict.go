package grammar

// This file compiles a part, once it is found to be delimited or Greedy accepts it. For an ambiguous one
// it builds a whole URI around the text that has two readings.
//
// html/template escapes ( ) and ' in a link, so a literal takes them in both spellings. The verdict is on the
// template's own spelling, and that is also the reading that comes first.

import (
	"errors"
	"strings"

	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/query"
	"github.com/uriway/uriway/internal/engine/regular"
)

// A Doubt is the error for a part that reads some text in two ways.
type Doubt struct {
	Part []layout.Elem
	*regular.Witness
	URI string // a whole one that holds the text
}

func (*Doubt) Error() string { return "it is ambiguous" }

// A Part is a compiled part.
type Part struct {
	*regular.Machine
	Ambiguous bool
	Quotes    bool // it has a literal that html/template would write another way
}

// Compile compiles a part. If it is ambiguous and that is not allowed, the error is a [*Doubt].
func (g Grammar) Compile(elems []layout.Elem) (Part, error) { return g.compile(elems, g.Greedy) }

// CompileOther compiles one of the paths that a route has besides its own, which are read as well as they can be.
func (g Grammar) CompileOther(elems []layout.Elem) (Part, error) { return g.compile(elems, true) }

func (g Grammar) compile(elems []layout.Elem, greedy bool) (Part, error) {
	b := builder{Grammar: g}
	a, doubt := b.verdict(elems)
	if b.err != nil {
		return Part{}, b.err
	}
	if doubt != nil && !greedy {
		return Part{}, b.doubt(elems, doubt)
	}
	expr := b.reading(elems, doubt != nil)
	if doubt != nil || b.sawQuote {
		var err error
		a, err = regular.Compile(expr)
		b.fail(err)
	}
	return Part{regular.NewMachine(expr, a, doubt == nil), doubt != nil, b.sawQuote}, b.err
}

// verdict returns the automaton of a part in its own spelling, and a text with two readings if there is one.
func (b *builder) verdict(elems []layout.Elem) (*regular.Automaton, *regular.Witness) {
	b.quotes = false
	a, err := regular.Compile(concat(b.pieces(elems)))
	if err != nil {
		b.fail(err)
		return nil, nil
	}
	if b.IsPlain(elems) {
		return a, nil
	}
	doubt, err := a.Ambiguity()
	if b.Foreign != nil && errors.Is(err, regular.ErrTooIntricate) { // it will be read by its priorities either way
		return a, new(regular.Witness)
	}
	b.fail(err)
	return a, doubt
}

// reading returns a part as it is matched.
func (b *builder) reading(elems []layout.Elem, ambiguous bool) *regular.Expr {
	if !ambiguous {
		b.quotes = true
		return concat(b.pieces(elems))
	}
	defer func(linear bool) { b.linear = linear }(b.linear)
	b.linear = false // priorities choose the reading here, and a rewrite would change them
	b.quotes, b.sawQuote = false, false
	own := b.greedy(elems)
	if !b.sawQuote {
		return own
	}
	b.quotes = true
	return regular.Alt(own, b.greedy(elems))
}

// part returns a part of a template that has compiled, as it is matched.
func (b *builder) part(elems []layout.Elem) *regular.Expr {
	if !b.Greedy {
		return b.reading(elems, false)
	}
	_, doubt := (&builder{Grammar: b.Grammar, ampEnds: b.ampEnds}).verdict(elems)
	return b.reading(elems, doubt != nil)
}

// Rules compiles the query. Like [Grammar.Compile], it also reports whether a value has quotes.
func (g Grammar) Rules() (rules query.Rules, quotes bool, err error) {
	rules = query.Rules{Syntax: g.Query, TakesOthers: g.TakesOthers, FirstOnly: g.Foreign != nil}
	rules.Strict = g.isStrict()
	rules.Selective = rules.Strict
	if len(g.Items) > 0 {
		rules.Keys = make([]query.Key, len(g.Items))
	}
	for i := range g.Items {
		it, key := &g.Items[i], &rules.Keys[i]
		*key = query.Key{Name: g.Query.Decode(it.Key), Required: it.Required, Bare: it.Bare}
		key.HasEquals = strings.Contains(key.Name, "=")
		if !g.takesAnyValue(it) {
			part, err := g.Compile(it.Value)
			if err != nil {
				return rules, false, err
			}
			key.Value = g.valueOf(it, part.Machine)
			key.SkipsBlank = !it.Required && !part.Accepts("")
			quotes = quotes || part.Quotes
		}
		rules.Selective = rules.Selective || key.Required || key.Value != nil
	}
	return rules, quotes, nil
}

// isStrict reports whether the query refuses the keys that it does not name.
func (g Grammar) isStrict() bool {
	return g.StrictQuery && !g.TakesOthers && g.Extent == layout.ThroughPath
}

func (g Grammar) takesAnyValue(it *layout.Item) bool {
	if len(it.Value) != 1 || it.IsFixed() {
		return it.Bare
	}
	o := &g.Occurrences[it.Value[0].First]
	return o.WholeValue && !g.IsConstrained(o)
}

func (g Grammar) valueOf(it *layout.Item, m *regular.Machine) *query.Value {
	if it.IsFixed() {
		return &query.Value{Machine: m, Fixed: true, Text: g.Query.Decode(it.Value[0].Text)}
	}
	for _, e := range it.Value {
		if e.Op != nil {
			return &query.Value{Machine: m, Variable: e.Vars[0].Name}
		}
	}
	return &query.Value{Machine: m}
}

func (b *builder) doubt(elems []layout.Elem, w *regular.Witness) *Doubt {
	inDoubt := func(part []layout.Elem) bool { return len(part) > 0 && &part[0] == &elems[0] }
	text := func(part []layout.Elem) string {
		if inDoubt(part) {
			return w.Text
		}
		return b.sample(part)
	}
	var items []string
	for _, it := range b.Items {
		if it.Required || inDoubt(it.Value) {
			items = append(items, it.Key+"="+text(it.Value))
		}
	}
	uri := text(b.Origin) + text(b.Path())
	if items != nil {
		uri += "?" + strings.Join(items, "&")
	}
	return &Doubt{Part: elems, Witness: w, URI: uri + text(b.Fragment)}
}

// sample returns a shortest text of a part.
func (b *builder) sample(elems []layout.Elem) string {
	if a, err := regular.Compile(concat(b.pieces(elems))); err == nil {
		if w, _ := a.Overlap(a); w != nil {
			return w.Text
		}
	}
	return ""
}
