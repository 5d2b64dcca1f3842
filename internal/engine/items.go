package engine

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

type itemLayout struct {
	key      string // as written
	value    []elem
	required bool
	bare     bool // "?acl": the key must be there, with any value
	named    bool // the key is the name of the variable, which is all of the value
	repeats  bool // the value is one member of an exploded variable
}

// An itemReader is the state of the walk over a query.
type itemReader struct {
	layout
	elems      []elem // the whole template, but for its tail
	atBoundary bool   // a key may start here
	inValue    bool   // the last item's value may go on
	opened     bool   // every expansion has started its query
	mayBeOpen  bool
}

// cutItems sets the head and the items, if body has a query that is made of items.
func (l *layout) cutItems(body []elem) bool {
	head, query, ok := cutAt(body, "?")
	if !ok {
		return false
	}
	continues := func(e elem) bool { return e.op != nil && strings.HasPrefix(e.op.First, "&") }
	if i := slices.IndexFunc(head, continues); i >= 0 {
		head, query = body[:i:i], body[i:]
	}
	if query == nil {
		return false
	}
	r := itemReader{layout: *l, elems: body}
	r.items = []itemLayout{}
	for i, e := range query {
		if e.op == nil {
			ok = r.literal(e.text, i == 0)
		} else {
			ok = r.expression(e)
		}
		if !ok || e.isConditional() && !separatesItems(query[i+1:]) {
			return false
		}
	}
	seen := make(map[string]bool, len(r.items))
	for i := range r.items {
		it := &r.items[i]
		key := pct.DecodeForm(it.key)
		if seen[key] {
			return false
		}
		seen[key], it.required = true, it.required && !onlyOptional(it.value)
	}
	if r.ampOpens && !r.countFixedSlashes(head) {
		return false
	}
	*l = r.layout
	l.head = head
	return true
}

func (e *elem) isConditional() bool {
	return e.op != nil && (e.op.Kind == syntax.IfAny || e.op.Kind == syntax.IfNone)
}

// separatesItems reports whether the elems after a conditional need the separator that it writes.
func separatesItems(rest []elem) bool {
	return len(rest) > 0 && (rest[0].isConditional() || strings.IndexAny(rest[0].lead(), "?&") != 0)
}

// onlyOptional reports whether a value is nothing but optional expressions and the literals between them.
func onlyOptional(value []elem) bool {
	required := func(e elem) bool { return e.op != nil && !e.optional() }
	return len(value) > 0 && value[0].op != nil && value[len(value)-1].op != nil && !slices.ContainsFunc(value, required)
}

// countFixedSlashes counts the slashes that every path has before any part that may add some. It fails if
// the head writes a '&' after them, which would look like the start of the query.
func (r *itemReader) countFixedSlashes(head []elem) bool {
	fixed, amp := true, false
	for _, e := range head {
		if fixed = fixed && (e.op == nil || !e.op.Reserved && !e.writes("/")); fixed && strings.Contains(e.text, "/") {
			r.fixedSlashes += int32(strings.Count(e.text, "/"))
			amp = strings.LastIndexByte(e.text, '&') > strings.LastIndexByte(e.text, '/')
		} else {
			amp = amp || e.writes("&")
		}
	}
	return !amp
}

// separate notes a '?' or a '&' that starts an item.
func (r *itemReader) separate(c byte, always bool) {
	r.ampOpens = r.ampOpens || c == '&' && !r.opened
	r.splitsAtQuestion = r.splitsAtQuestion || c == '?' && r.mayBeOpen
	r.opened, r.mayBeOpen = r.opened || always, true
	r.atBoundary, r.inValue = true, false
}

func (r *itemReader) add(it itemLayout) {
	r.items, r.atBoundary = append(r.items, it), false
}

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
			r.extend(elem{text: piece})
		case r.atBoundary:
			key, value, hasValue := strings.Cut(piece, "=")
			r.add(itemLayout{key: key, required: true, bare: !hasValue})
			if r.opened, r.inValue = true, hasValue; value != "" {
				r.extend(elem{text: value})
			}
		default:
			return false
		}
	}
	return true
}

func (r *itemReader) extend(e elem) {
	e.zone = inValue
	last := &r.items[len(r.items)-1]
	last.value = append(last.value, e)
}

func (r *itemReader) expression(e elem) bool {
	op := e.op
	lead, separator := op.First, byte(0)
	if strings.HasPrefix(lead, "?") || strings.HasPrefix(lead, "&") {
		lead, separator = lead[1:], lead[0]
	}
	key, hasKey := strings.CutSuffix(lead, "=")
	if r.inValue && separator == 0 {
		key, hasKey = r.items[len(r.items)-1].key, lead == "" && r.items[len(r.items)-1].value == nil
	}
	repeats := op.Max == 0 && op.Min <= 1 && op.Sep == "&"+key+"=" && e.vars[0].Explode
	hasKey = hasKey && len(e.vars) == 1 && op.Last == "" && !strings.ContainsAny(key, "&=")
	switch starts := separator != 0 || r.atBoundary; {
	case op.Kind == syntax.Choose:
		return false
	case e.isConditional():
		return r.conditional(e, separator != 0 && lead == "")
	case starts && op.Named && op.Sep == "&" && lead == "":
		r.separate(separator, false)
		for i, spec := range e.vars {
			value := []elem{{op: op, vars: e.vars[i : i+1], use: e.use + i, zone: inValue}}
			r.add(itemLayout{key: pct.Reserved.Encode(spec.Name), value: value, named: true, repeats: spec.Explode})
			r.takesOtherKeys = r.takesOtherKeys || spec.Explode
		}
	case starts && hasKey && (repeats || op.Max == 1):
		r.separate(separator, op.Min > 0)
		r.add(itemLayout{key: key, required: op.Min > 0, repeats: repeats})
		r.extend(e)
		r.items[len(r.items)-1].value[0].op = asValue(op)
	case r.inValue && hasKey && repeats: // ?d={-list|&d=|x}
		r.extend(e)
		r.items[len(r.items)-1].repeats, r.inValue = true, false
	case r.inValue && !e.writes("&#"):
		r.extend(e)
	default:
		return false
	}
	return true
}

// asValue returns op without the key that it writes before a value.
func asValue(op *syntax.Operator) *syntax.Operator {
	value := *op
	value.First, value.Expected = "", true
	return &value
}

// conditional takes a conditional that writes only a separator, and whose variables are also used elsewhere.
func (r *itemReader) conditional(e elem, isSeparator bool) bool {
	for _, spec := range e.vars {
		substitutes := func(other elem) bool {
			return other.op != nil && other.op.Kind == syntax.Substitute &&
				slices.ContainsFunc(other.vars, func(v syntax.VarSpec) bool { return v.Name == spec.Name && v.Default == nil })
		}
		isSeparator = isSeparator && slices.ContainsFunc(r.elems, substitutes)
	}
	r.separators = append(r.separators, e)
	r.ampOpens = r.ampOpens || e.op.First == "&" && !r.mayBeOpen
	r.atBoundary, r.inValue, r.mayBeOpen = true, false, true
	return isSeparator
}
