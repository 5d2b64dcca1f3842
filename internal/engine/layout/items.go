package layout

// This file decides whether a template's query is made of key=value items, and lists them. Each of these
// has one item with the key q:
//
//	?q={x}   {?q}   ?{-join|&|q}   {-prefix|&q=|x}   ?{q= x * &}

import (
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/template/syntax"
)

// An Item is one key of a template's query, and its value.
type Item struct {
	Key      string // as written
	Value    []Elem
	Required bool
	Bare     bool // "?acl": the key must be there, with any value
	named    bool // the key is the name of the variable, which is all of the value
	repeats  bool // the value is one member of an exploded variable
}

// IsFixed reports whether the value is one literal.
func (it *Item) IsFixed() bool { return len(it.Value) == 1 && it.Value[0].Op == nil }

// An itemReader is the state of the walk over a query.
type itemReader struct {
	Layout
	body       []Elem // the whole template, but for its origin and its fragment
	atBoundary bool   // a key may start here
	inValue    bool   // the last item's value may go on
	opened     bool   // every expansion has started its query
	mayBeOpen  bool
}

// cutItems sets the items and returns the path, if body has a query that is made of items.
func (l *Layout) cutItems(body []Elem) (path []Elem, ok bool) {
	path, query, ok := cutAt(body, "?")
	if !ok {
		return nil, false
	}
	continues := func(e Elem) bool { return e.Op != nil && strings.HasPrefix(e.Op.First, "&") }
	if i := slices.IndexFunc(path, continues); i >= 0 {
		path, query = body[:i:i], body[i:]
	}
	if query == nil {
		return nil, false
	}
	r := itemReader{Layout: *l, body: body}
	r.Items = make([]Item, 0, len(query[0].Vars))
	if !r.read(query) || r.AmpOpens && !r.countFixedSlashes(path) {
		return nil, false
	}
	*l = r.Layout
	return path, true
}

// read reads the items of a query, and reports whether it is made of items, each with a key of its own.
func (r *itemReader) read(query []Elem) bool {
	for i, e := range query {
		var ok bool
		if e.Op == nil {
			ok = r.literal(e.Text, i == 0)
		} else {
			ok = r.expression(e)
		}
		if !ok || e.IsConditional() && !separatesItems(query[i+1:]) {
			return false
		}
	}
	seen := make(map[string]bool, len(r.Items))
	for i := range r.Items {
		it := &r.Items[i]
		key := r.Query.Decode(it.Key)
		if seen[key] {
			return false
		}
		seen[key] = true
		it.Required = it.Required && !onlyOptional(it.Value)
	}
	return true
}

// separatesItems reports whether the elems after a conditional need the separator that it writes.
func separatesItems(rest []Elem) bool {
	return len(rest) > 0 && (rest[0].IsConditional() || strings.IndexAny(rest[0].Lead(), "?&") != 0)
}

// onlyOptional reports whether a value is nothing but optional expressions and the literals between them.
func onlyOptional(value []Elem) bool {
	required := func(e Elem) bool { return e.Op != nil && !e.Optional() }
	return len(value) > 0 && value[0].Op != nil && value[len(value)-1].Op != nil && !slices.ContainsFunc(value, required)
}

// countFixedSlashes counts the slashes that every path has before any part that may add some. It fails if
// the path writes a '&' after them, which would look like the start of the query.
func (r *itemReader) countFixedSlashes(path []Elem) bool {
	fixed, amp := true, false
	for _, e := range path {
		fixed = fixed && (e.Op == nil || !e.Op.Reserved && !e.Writes("/"))
		if fixed && strings.Contains(e.Text, "/") {
			r.AmpAfter += int32(strings.Count(e.Text, "/"))
			amp = strings.LastIndexByte(e.Text, '&') > strings.LastIndexByte(e.Text, '/')
		} else {
			amp = amp || e.Writes("&")
		}
	}
	return !amp
}

// separate notes a '?' or a '&' that starts an item.
func (r *itemReader) separate(c byte, always bool) {
	r.AmpOpens = r.AmpOpens || c == '&' && !r.opened
	r.Query.SplitsAtQuestion = r.Query.SplitsAtQuestion || c == '?' && r.mayBeOpen
	r.opened = r.opened || always
	r.reachBoundary()
}

func (r *itemReader) reachBoundary() {
	r.mayBeOpen = true
	r.atBoundary = true
	r.inValue = false
}

func (r *itemReader) add(it Item) {
	r.Items = append(r.Items, it)
	r.atBoundary = false
}

func (r *itemReader) last() *Item { return &r.Items[len(r.Items)-1] }

func (r *itemReader) literal(text string, first bool) bool {
	if first || !r.inValue && text[0] == '?' {
		r.separate('?', true)
		text = text[1:]
	}
	for i, piece := range strings.Split(text, "&") {
		if i > 0 {
			r.separate('&', true)
		}
		switch {
		case piece == "":
		case r.inValue:
			r.extend(Elem{Text: piece})
		case r.atBoundary:
			key, value, hasValue := strings.Cut(piece, "=")
			r.add(Item{Key: key, Required: true, Bare: !hasValue})
			r.opened = true
			r.inValue = hasValue
			if value != "" {
				r.extend(Elem{Text: value})
			}
		default:
			return false
		}
	}
	return true
}

func (r *itemReader) extend(e Elem) {
	e.Zone = InValue
	r.last().Value = append(r.last().Value, e)
}

func (r *itemReader) expression(e Elem) bool {
	op := e.Op
	lead, separator := op.First, byte(0)
	if strings.HasPrefix(lead, "?") || strings.HasPrefix(lead, "&") {
		lead, separator = lead[1:], lead[0]
	}
	key, hasKey := strings.CutSuffix(lead, "=")
	if r.inValue && separator == 0 {
		key = r.last().Key
		hasKey = lead == "" && r.last().Value == nil
	}
	repeats := op.Max == 0 && op.Min <= 1 && op.Sep == "&"+key+"=" && e.Vars[0].Explode
	hasKey = hasKey && len(e.Vars) == 1 && op.Last == "" && !strings.ContainsAny(key, "&=")
	switch starts := separator != 0 || r.atBoundary; {
	case op.Kind == syntax.Choose:
		return false
	case e.IsConditional():
		return r.conditional(e, separator != 0 && lead == "")
	case starts && op.Named && op.Sep == "&" && lead == "":
		r.separate(separator, false)
		r.addNamed(e)
	case starts && hasKey && (repeats || op.Max == 1):
		r.separate(separator, op.Min > 0)
		r.add(Item{Key: key, Required: op.Min > 0, repeats: repeats})
		e.Op = withoutKey(op)
		r.extend(e)
	case r.inValue && hasKey && repeats: // ?d={-list|&d=|x}
		r.extend(e)
		r.last().repeats = true
		r.inValue = false
	case r.inValue && !e.Writes("&#"):
		r.extend(e)
	default:
		return false
	}
	return true
}

// addNamed adds an item for each variable of an expression like {?a,b}.
func (r *itemReader) addNamed(e Elem) {
	values := make([]Elem, len(e.Vars))
	for i, spec := range e.Vars {
		values[i] = Elem{Op: e.Op, Vars: e.Vars[i : i+1], First: e.First + i, Zone: InValue}
		r.add(Item{Key: pct.Name.Encode(spec.Name), Value: values[i : i+1 : i+1], named: true, repeats: spec.Explode})
		r.TakesOthers = r.TakesOthers || spec.Explode
	}
}

// withoutKey returns op without the key that it writes before a value.
func withoutKey(op *syntax.Operator) *syntax.Operator {
	value := *op
	value.First = ""
	value.Expected = true
	return &value
}

// conditional takes a conditional that writes only a separator, and whose variables are also used elsewhere.
func (r *itemReader) conditional(e Elem, isSeparator bool) bool {
	for _, spec := range e.Vars {
		substitutes := func(other Elem) bool {
			return other.Op != nil && other.Op.Kind == syntax.Substitute &&
				slices.ContainsFunc(other.Vars, func(v syntax.VarSpec) bool { return v.Name == spec.Name && v.Default == nil })
		}
		isSeparator = isSeparator && slices.ContainsFunc(r.body, substitutes)
	}
	r.separators = append(r.separators, e)
	r.AmpOpens = r.AmpOpens || e.Op.First == "&" && !r.mayBeOpen
	r.reachBoundary()
	return isSeparator
}
