package linkplan

// This file writes a link by its plan. Each function that returns a bool reports whether what it wrote is sure to come back.

import (
	"bytes"
	"cmp"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/uriway/uriway/internal/codec"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/template/syntax"
)

// Write returns a link after a lead, or "" if it gives up.
func (p *Plan) Write(d *Draft, lead string, values *codec.Values) string {
	if d.bounds == nil {
		d.bounds, d.trials = make([][2]int, len(p.steps)), make([]*value.Trial, p.leaves)
	}
	d.text = append(d.text[:0], lead...)
	for i := range p.steps {
		s := &p.steps[i]
		if !s.continues {
			d.text, d.isOpen = append(d.text, s.literal...), false
		}
		before := len(d.text)
		d.start = -1
		isWritten := s.direct != nil && d.direct(s, values)
		if !isWritten && !d.variable(p, s, s.Choose(values)) || len(d.text) == before && s.op.Expected {
			return ""
		}
		if d.start < 0 {
			d.start = len(d.text)
		}
		d.bounds[i] = [2]int{d.start, len(d.text)}
	}
	d.text = append(d.text, p.end...)
	return string(d.text)
}

// direct writes a string or a number that has the type of its field and is not zero, or else nothing. It saves a third of the
// usual link.
func (d *Draft) direct(s *step, values *codec.Values) bool {
	x := values.Struct
	switch given, isGiven := values.Given(s.Name); {
	case isGiven && reflect.TypeOf(given) == s.field:
		x = reflect.ValueOf(given)
	case isGiven || !x.IsValid():
		return false
	default:
		for _, i := range s.direct {
			x = x.Field(i)
		}
	}
	if x.Kind() != reflect.String {
		n := x.Int()
		if n != 0 {
			d.lead(s, "")
			d.text = strconv.AppendInt(d.text, n, 10)
		}
		return n != 0
	}
	text := x.String()
	if text == "" || !pct.Unreserved.Covers(text) {
		return false
	}
	d.lead(s, "")
	d.text = append(d.text, text...)
	return true
}

func (d *Draft) variable(p *Plan, s *step, c codec.Choice) bool {
	x := c.Go
	switch {
	case c.Text != nil && (c.Text.Written != "" || c.Text.Shape == syntax.Pairs):
		return false
	case c.Text != nil && c.Text.Shape == syntax.String:
		return d.foreign(s, c.Text.Text)
	case c.Text != nil:
		return d.foreignList(s, c.Text.Items)
	case !x.IsValid():
		return c.Given == nil
	case s.leaves == nil || !c.IsOwn && !s.fits(x.Type()):
		return d.other(s, c)
	}
	before := len(d.text)
	for i := range s.leaves {
		if !d.leaf(p, s, &s.leaves[i], x) {
			return false
		}
	}
	// A pointer to a struct that has written nothing would come back as nil.
	return len(d.text) > before || x.Kind() != reflect.Pointer || x.IsNil() || x.Elem().Kind() != reflect.Struct
}

// fits reports whether a value that the caller has given is written as the field would be.
func (s *step) fits(t reflect.Type) bool {
	l := &s.leaves[0]
	isOneText := len(s.leaves) == 1 && l.Key == "" && !l.IsList && !l.IsMap
	return s.zone != layout.InFragment && (t == s.field || isOneText && t == l.Text.Type)
}

// other writes a Go value that no leaves are for.
func (d *Draft) other(s *step, c codec.Choice) bool {
	switch given := c.Given.(type) {
	case string:
		return d.foreign(s, given)
	case int:
		d.lead(s, "")
		start := len(d.text)
		d.text = strconv.AppendInt(d.text, int64(given), 10)
		return d.checkForeign(s, start)
	case []string:
		return d.foreignList(s, given)
	case nil:
		kind := c.Go.Kind()
		return (kind == reflect.Pointer || kind == reflect.Slice || kind == reflect.Map || kind == reflect.Interface) && c.Go.IsNil()
	}
	return false
}

// foreign writes a text that is not from the field's own type, which need only be able to read it.
func (d *Draft) foreign(s *step, text string) bool {
	d.lead(s, "")
	return d.appendForeign(s, text) && (text != "" || s.mayBeBlank && s.field == nil)
}

func (d *Draft) foreignList(s *step, members []string) bool {
	if len(members) > 0 && (!s.takesList() || s.field != nil && s.field.Kind() != reflect.Slice || s.leaves != nil && !s.leaves[0].IsList) {
		return false
	}
	for i, member := range members {
		if d.memberLead(s, i, "", ""); member == "" || !d.appendForeign(s, member) {
			return false
		}
	}
	return true
}

func (d *Draft) appendForeign(s *step, text string) bool {
	start := len(d.text)
	d.text = append(d.text, text...)
	return d.checkForeign(s, start)
}

// checkForeign checks and escapes a foreign text, which has been written from an offset on.
func (d *Draft) checkForeign(s *step, start int) bool {
	if style := s.Style(); style != "" && style != value.OwnKey {
		return false
	}
	if s.field == nil || s.zone == layout.InFragment {
		return d.escape(s, start)
	}
	if len(s.leaves) != 1 || s.leaves[0].Key != "" || s.leaves[0].IsMap || value.Pointee(s.field).Kind() == reflect.Array && s.leaves[0].IsList {
		return false
	}
	l := &s.leaves[0]
	return (l.Text.Form == value.StringForm || d.trial(l).Reads(d.text[start:])) && d.escape(s, start)
}

// takesList reports whether no member can hold what parts the members.
func (s *step) takesList() bool { return !s.op.Reserved && s.op.Sep != "." && s.zone != layout.InHost }

// leaf writes the part of the value of a variable that l is for.
func (d *Draft) leaf(p *Plan, s *step, l *leaf, x reflect.Value) bool {
	x = reflect.Indirect(l.Read(x))
	switch {
	case !x.IsValid():
		return true
	case l.IsMap:
		return d.entries(p, s, l, x)
	case l.IsList:
		return d.members(s, l, x)
	}
	before, wasOpen, oldStart := len(d.text), d.isOpen, d.start
	d.lead(s, l.key)
	start := len(d.text)
	defined, ok := d.appendText(s, l, x)
	text, hasDefault := d.text[start:], l.Field.Default != nil
	isPlain := func() bool { return !hasDefault && l.Field.Type.Kind() != reflect.Pointer } // so nothing comes back as its zero
	switch {
	case !ok:
		return false
	case !defined || hasDefault && !s.op.Expected && string(text) == l.Field.Usual() && len(text) > 0:
		d.text, d.isOpen, d.start = d.text[:before], wasOpen, oldStart
		return defined || isPlain() && x.IsZero()
	case len(text) == 0:
		return s.mayBeBlank && l.Text.Form == value.StringForm && isPlain()
	}
	return d.escape(s, start)
}

func (d *Draft) members(s *step, l *leaf, list reflect.Value) bool {
	for i := range list.Len() {
		d.memberLead(s, i, l.key, l.Separator)
		if !s.takesList() || !d.member(s, l, reflect.Indirect(list.Index(i))) {
			return false
		}
	}
	return true
}

func (d *Draft) entries(p *Plan, s *step, l *leaf, m reflect.Value) bool {
	keys := m.MapKeys()
	slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(a.String(), b.String()) })
	for _, k := range keys {
		key := pct.Unreserved.Encode(k.String())
		if l.HasBrackets {
			key = l.key + "%5B" + key + "%5D"
		}
		if k.Len() == 0 || strings.ContainsAny(k.String(), "[]") || p.query.Index(key) >= 0 {
			return false
		}
		if d.lead(s, key); !d.member(s, l, m.MapIndex(k)) {
			return false
		}
	}
	return true
}

// member writes a member of a list or a map. A blank or a null among them is left to the full round trip.
func (d *Draft) member(s *step, l *leaf, x reflect.Value) bool {
	if !x.IsValid() {
		return false
	}
	start := len(d.text)
	_, ok := d.appendText(s, l, x)
	holdsSeparator := l.Separator != "" && bytes.Contains(d.text[start:], []byte(l.Separator))
	return ok && len(d.text) > start && !holdsSeparator && d.escape(s, start)
}

// appendText appends the text of x, not yet escaped.
func (d *Draft) appendText(s *step, l *leaf, x reflect.Value) (defined, ok bool) {
	start := len(d.text)
	if l.Text.IsSure() || s.zone == layout.InFragment {
		var err error
		d.text, defined, err = l.Text.Append(d.text, x)
		ok = err == nil
	} else {
		d.text, defined, ok = d.trial(l).Append(d.text, x)
	}
	// The router checks a constraint, but knows nothing of keys with brackets.
	return defined, ok && (!l.HasBrackets || s.constraint == nil || s.constraint.Allows(string(d.text[start:])))
}

func (d *Draft) trial(l *leaf) *value.Trial {
	if d.trials[l.trial] == nil {
		d.trials[l.trial] = l.Text.NewTrial()
	}
	return d.trials[l.trial]
}

// escape escapes what has been written from an offset on.
func (d *Draft) escape(s *step, start int) bool {
	text := d.text[start:]
	if pct.Unreserved.CoversBytes(text) {
		return true
	}
	if s.op.Reserved && bytes.ContainsAny(text, doubtful+"&") { // after a query, {#x} escapes '&' too
		return false
	}
	d.text = s.escapes.Append(d.text[:start], string(text))
	return true
}

// lead writes what stands before a value. Its key is "" if it is the name of the variable.
func (d *Draft) lead(s *step, key string) {
	lead := s.op.First
	if d.isOpen {
		lead = s.op.Sep
	}
	if lead != "" {
		d.text = append(d.text, lead[0])
	}
	if s.op.Named {
		d.text = append(append(d.text, cmp.Or(key, s.Name)...), '=')
	}
	if d.isOpen = true; d.start < 0 {
		d.start = len(d.text)
	}
}

// memberLead writes what stands before the member of a list with an index.
func (d *Draft) memberLead(s *step, i int, key, separator string) {
	isJoined := separator != "" && (separator != "," || key != "")
	switch {
	case i > 0 && isJoined:
		d.text = pct.Unreserved.Append(d.text, separator)
	case i == 0 || s.Spec.Explode:
		d.lead(s, key)
	default:
		d.text = append(d.text, ',')
	}
}
