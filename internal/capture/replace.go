package capture

// This file replaces the value of one variable, as middleware does with SetPathValue. The replacement becomes a
// capture like any other, so every accessor sees it.

import (
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/layout"
	"github.com/uriway/uriway/internal/pct"
)

type replacement struct{ name, text string }

// Replace makes text the value of a variable, or makes it undefined if text is empty. Copies of v stay as they are.
func (v *Vars) Replace(name, text string) {
	more := newOverflow(int(v.schema.Slots))
	for slot := range v.schema.Slots {
		start, end := v.bounds(slot)
		more.bounds[slot] = [2]int32{int32(start), int32(end + 1)}
	}
	if v.more != nil {
		more.members = v.more.members
		more.replaced = slices.Clone(v.more.replaced)
	}
	more.replaced = append(more.replaced, replacement{name, text})
	v.more = more
	v.state &^= plainPath
}

// replacement returns the capture that stands in for that of o, if its variable has been replaced.
func (v *Vars) replacement(o *layout.Occurrence) (capture, bool) {
	if v.more == nil {
		return capture{}, false
	}
	for _, r := range slices.Backward(v.more.replaced) {
		if r.name == o.Name {
			return v.captureOf(o, r.text), true
		}
	}
	return capture{}, false
}

// captureOf returns the capture of which text is the Get. It is one member, unless Get joins the members of o.
func (v *Vars) captureOf(o *layout.Occurrence, text string) capture {
	if text == "" {
		return capture{}
	}
	c := capture{Occurrence: o, schema: v.schema, raw: pct.Unreserved.Encode(text), defined: true, replaced: true}
	switch {
	case o.Form == layout.SplitForm:
		c.raw = strings.ReplaceAll(c.raw, pct.Unreserved.Encode(o.Op.Sep), o.Op.Sep)
	case o.Form == layout.SingleForm && o.Op.Reserved:
		c.raw = strings.ReplaceAll(c.raw, "%2F", "/")
	case o.Form != layout.SingleForm:
		c.members = []string{c.raw}
	}
	return c
}
