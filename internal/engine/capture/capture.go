package capture

// This file finds the capture of an occurrence: in a span, or by a look at the query.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/value"
)

// A capture is what a URI has for one occurrence.
type capture struct {
	*layout.Occurrence
	schema      *Schema
	more        *overflow // of its Vars
	raw         string
	items       string   // of a NamedForm: the items among which its own are
	members     []string // of a MemberForm, as sent
	defined     bool
	byKey       bool // the items are the query
	otherKeys   bool // a NamedForm has only keys that bear other names
	afterEquals bool
	replaced    bool // raw is a replacement, and was never sent
	isExact     bool // members are those of the replacement, whatever they hold
}

func (v *Vars) capture(name string) capture {
	if v.schema == nil {
		return capture{}
	}
	return v.best(v.schema.Find(name))
}

// best returns the capture of o, or of the first occurrence after it that has one.
func (v *Vars) best(o *layout.Occurrence) (weak capture) {
	for ; o != nil; o = v.schema.After(o) {
		c := v.read(o)
		if c.defined && !c.otherKeys {
			return c
		}
		if !weak.defined {
			weak = c
		}
	}
	return weak
}

// read returns the capture of one occurrence.
func (v *Vars) read(o *layout.Occurrence) capture {
	if c, ok := v.replacement(o); ok {
		return c
	}
	if o.Item < 0 {
		return v.positional(o)
	}
	item, raw := v.lookup(o)
	switch {
	case o.Form == layout.NamedForm && o.WholeValue:
		return v.exploded(o, raw, item != "")
	case item == "":
		return capture{}
	case o.WholeValue:
		return capture{Occurrence: o, schema: v.schema, raw: raw, defined: raw != "" || !o.Unmarked}
	}
	inner := Vars{schema: v.schema, text: raw}
	all := v.schema.Occurrences
	if len(all) > len(inner.spans) || len(raw) > regular.MaxSpanned ||
		slices.ContainsFunc(all, func(o layout.Occurrence) bool { return o.Form == layout.MemberForm }) {
		inner.more = newOverflow(len(all))
	}
	if !inner.readPart(v.schema.Query.Keys[o.Item].Value.Machine, raw, 0) {
		return capture{}
	}
	return inner.positional(o)
}

// exploded returns the capture of a variable like {?x*}, given the first value of its own key.
func (v *Vars) exploded(o *layout.Occurrence, raw string, hasKey bool) capture {
	c := capture{Occurrence: o, schema: v.schema, more: v.more, raw: raw, items: v.itemsOf(o.Item), byKey: true, defined: hasKey}
	if v.schema.uses[o.Name].Style != value.OwnKey {
		if c.items = v.itemsOf(-1); !hasKey {
			for range c.named() {
				c.defined, c.otherKeys = true, true
				break
			}
		}
		c.items = v.query
	}
	c.defined = c.defined && (!o.Unmarked || raw != "" || len(c.list()) > 1)
	return c
}

// positional returns the capture of an occurrence that has a slot in v.
func (v *Vars) positional(o *layout.Occurrence) capture {
	if o.Form == layout.SeparatorForm {
		return capture{}
	}
	start, end := v.Bounds(o.Slot)
	text := v.text
	if o.Zone == layout.InHost {
		text = v.host
	}
	if end < 0 || start == end && o.Unmarked {
		return capture{}
	}
	c := capture{Occurrence: o, schema: v.schema, raw: text[start:end], defined: true}
	if v.state&wasDecoded != 0 && o.Zone != layout.InHost {
		c.raw = pct.URLPath.Encode(c.raw)
	}
	c.afterEquals = strings.HasSuffix(text[:start], "=")
	switch o.Form {
	case layout.NamedForm:
		c.items = c.raw
		_, own := c.first()
		c.otherKeys = !own
	case layout.MemberForm:
		for marks := range slices.Chunk(v.more.members, 2) {
			if marks[0].Slot == int32(o.Slot) {
				c.members = append(c.members, text[marks[0].Offset:marks[1].Offset])
			}
		}
		if o.Keyed {
			c.raw = c.members[0]
		}
	default:
	}
	return c
}

// Describe returns the values that one reading of a text gives the occurrences in a part. A later occurrence of
// a name is "name#2".
func Describe(vars *layout.Variables, part []layout.Elem, text string, reading []regular.Mark) map[string]string {
	v := Vars{schema: &Schema{Variables: vars}, text: text, host: text, more: newOverflow(len(vars.Occurrences))}
	v.record(reading, 0)
	values, counts := map[string]string{}, map[string]int{}
	for _, e := range part {
		for i := range e.Vars {
			o := &vars.Occurrences[e.First+i]
			name := o.Name
			counts[name]++
			if counts[name] > 1 {
				name = fmt.Sprintf("%s#%d", name, counts[name])
			}
			switch c := v.positional(o); {
			case !c.defined:
			case len(c.members) > 1:
				values[name] = "[" + strings.Join(c.list(), ", ") + "]"
			case o.Form == layout.NamedForm:
				values[name] = c.raw
			default:
				values[name] = c.text()
			}
		}
	}
	return values
}
