// Package capture holds the variables of a match: the URI's own text, and offsets into it. Nothing is decoded or
// copied until it is asked for.
//
// For /raw/{repo}{/path*}{?ref} and "/raw/a%2Fb/docs/x.md?ref=v1", the [Vars] are the text, the spans 5 to 10 and
// 11 to 20, and the query "ref=v1". Get("repo") decodes the first span, List("path") splits the second at its
// slashes and decodes each member, and Get("ref") looks the key up in the query.
package capture

import (
	"iter"
	"sync/atomic"

	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/query"
	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/template/syntax"
)

// A Schema is what the Vars of one template have in common.
type Schema struct {
	*layout.Variables
	Names           *Names
	Query           query.Rules
	Styles          map[string]value.Style // by variable
	Plans           atomic.Value           // what package codec has worked out for the structs that these variables have filled
	uses            map[string]Use
	hasBracketLists bool
	text            string // of the template
	constraints     map[string]*regular.Constraint
	ampOpens        bool
}

// Init makes the zero s the Schema of a template.
func (s *Schema) Init(t *grammar.Template, l *layout.Layout, rules query.Rules) {
	s.Variables, s.Names, s.Query, s.Styles = &t.Variables, namesOf(&t.Variables), rules.Indexed(), t.Styles
	s.ampOpens, s.text, s.constraints = l.AmpOpens, t.Tree.Text, t.Constraints
	for name, style := range t.Styles {
		s.SetUse(name, Use{Style: style, Separator: style.Separator()})
	}
}

// Constraint returns the constraint of a variable, or nil.
func (s *Schema) Constraint(name string) *regular.Constraint { return s.constraints[name] }

// isSpan reports whether the value of a variable is simply the text that o has in the path.
func isSpan(o *layout.Occurrence) bool {
	return o.IsOnly() && o.Zone == layout.InPath && o.Form <= layout.SplitForm && !o.Unmarked
}

// Vars are the variables of a match. The zero Vars has none.
type Vars struct {
	schema *Schema
	names  *Names // those of the schema
	text   string // the URI, or the path of a request
	query  string
	host   string
	more   *overflow // if not nil, it stands in for spans
	spans  regular.Spans
	state  state
}

// state says what is known about the texts of Vars.
type state uint8

const (
	plainPath  state = 1 << iota // the spans of text need no decoding, and there is no overflow
	plainQuery                   // query has no '%' or '+'
	wasDecoded                   // text is a path that net/url has decoded
)

// Get returns the decoded text of a variable.
func (v *Vars) Get(name string) string {
	if v.state&plainPath != 0 {
		for slot, known := range v.names.list[:v.names.count] {
			if known == name {
				return v.spans[slot].In(v.text)
			}
		}
		if v.query == "" && v.names.restInQuery {
			return ""
		}
	}
	return v.search(name)
}

func (v *Vars) search(name string) string {
	if v.schema == nil {
		return ""
	}
	o := v.schema.Find(name)
	if o == nil {
		return ""
	}
	text, _ := v.textOf(o)
	return text
}

// textOf returns the decoded text of the variable whose best occurrence is o.
func (v *Vars) textOf(o *layout.Occurrence) (text string, defined bool) {
	switch {
	case v.more != nil && v.more.replaced != nil:
	case isSpan(o):
		return v.pathText(o)
	case o.Zone == layout.InHost && o.IsOnly() && o.Form == layout.SingleForm && !o.Unmarked && v.more == nil:
		return v.spans[o.Slot].In(v.host), v.spans[o.Slot] != 0 // a host has no escapes
	case o.Item >= 0 && o.IsOnly() && v.query == "":
		return "", false
	case o.WholeValue && o.IsOnly() && !o.Unmarked && !v.schema.hasBracketLists:
		item, raw := v.lookup(o)
		if item == "" && o.Form == layout.NamedForm { // other keys may define it
			break
		}
		if v.state&plainQuery == 0 {
			raw = o.Decode(raw)
		}
		return raw, item != ""
	}
	c := v.best(o)
	return c.text(), c.defined
}

// lookup returns the first item of the query that has the key of o, and its value.
func (v *Vars) lookup(o *layout.Occurrence) (item, value string) {
	rules := &v.schema.Query
	item, value, _ = rules.Lookup(v.itemsOf(o.Item), &rules.Keys[o.Item], v.state&plainQuery != 0)
	return item, value
}

// pathText returns the decoded text of an occurrence in the path.
func (v *Vars) pathText(o *layout.Occurrence) (text string, defined bool) {
	start, end := v.Bounds(o.Slot)
	if end < 0 {
		return "", false
	}
	if v.state&(plainPath|wasDecoded) != 0 {
		return v.text[start:end], true
	}
	return pct.Decode(v.text[start:end]), true
}

// Schema returns what v has in common with the other matches of its template, or nil.
func (v *Vars) Schema() *Schema { return v.schema }

// Len returns the number of occurrences in the template.
func (v *Vars) Len() int {
	if v.schema == nil {
		return 0
	}
	return len(v.schema.Occurrences)
}

// At returns the variable of an occurrence, and its decoded text. It is defined only at its first occurrence.
func (v *Vars) At(i int) (name, text string, defined bool) {
	o := &v.schema.Occurrences[i]
	switch {
	case v.state&plainPath != 0 && isSpan(o):
		span := v.spans[o.Slot]
		return o.Name, span.In(v.text), span != 0
	case !o.First:
		return o.Name, "", false
	case !o.Best:
		o = v.schema.Find(o.Name)
	}
	text, defined = v.textOf(o)
	return o.Name, text, defined
}

// IsFirst reports whether an occurrence is the first of its variable.
func (v *Vars) IsFirst(i int) bool { return v.schema.Occurrences[i].First }

// Has reports whether a variable is defined.
func (v *Vars) Has(name string) bool { return v.capture(name).defined }

// Raw returns the text of a variable as it was sent.
func (v *Vars) Raw(name string) string { return v.capture(name).raw }

// Pairs returns the decoded keys and values of a variable in turn, and whether they pair up.
func (v *Vars) Pairs(name string) (items []string, even bool) {
	c := v.capture(name)
	items = c.pairs()
	if len(items)%2 == 1 {
		return append(items, ""), false
	}
	return items, true
}

// Shape returns the shape that the template suggests for a variable, or 0 if it is undefined: a string
// unless it is exploded, and then a list unless the URI gives it keys. Segments are always a list.
func (v *Vars) Shape(name string) syntax.Shape {
	switch c := v.capture(name); {
	case !c.defined:
		return 0
	case c.Form == layout.SingleForm || c.Form >= layout.ConditionForm:
		return syntax.String
	case c.otherKeys || c.Form == layout.SplitForm && c.Op.Sep != "/" && c.isPairs():
		return syntax.Pairs
	}
	return syntax.List
}

// HasText reports whether a variable is defined by more than keys that bear other names.
func (v *Vars) HasText(name string) bool {
	c := v.capture(name)
	return c.defined && !c.otherKeys
}

// Segments yields the name and the decoded text of each variable that can take several segments.
func (v *Vars) Segments() iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		for i := 0; v.schema.Several && i < len(v.schema.Occurrences); i++ {
			if o := &v.schema.Occurrences[i]; o.Several() {
				if text, defined := v.pathText(o); defined && !yield(o.Name, text) {
					return
				}
			}
		}
	}
}
