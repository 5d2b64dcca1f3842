package capture

// This file replaces the value of one variable, as middleware does. The replacement becomes a
// capture like any other, so every accessor sees it.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/pct"
)

type replacement struct {
	name    string
	members []string
	joined  bool // its one member is what Get returns, which may be several members with their separators
}

// Replace makes text the value of a variable, or makes it undefined if text is empty. Copies of v stay as they are.
func (v *Vars) Replace(name, text string) {
	if text == "" {
		v.replace(replacement{name: name})
	} else {
		v.replace(replacement{name, []string{text}, true})
	}
}

// ReplaceMembers is Replace for a list. With no members the variable is undefined.
func (v *Vars) ReplaceMembers(name string, members []string) {
	v.replace(replacement{name: name, members: members})
}

func (v *Vars) replace(r replacement) {
	v.ownOverflow()
	v.more.replaced = append(slices.Clip(v.more.replaced), r)
}

// ownOverflow gives v an overflow that no copy of it has.
func (v *Vars) ownOverflow() {
	if v.more != nil {
		v.more = new(*v.more)
		return
	}
	more := newOverflow(int(v.schema.Slots))
	for slot := range v.schema.Slots {
		start, end := v.Bounds(slot)
		more.bounds[slot] = [2]int32{int32(start), int32(end + 1)}
	}
	v.more = more
	v.state &^= plainPath
}

func (more *overflow) hasReplaced(name string) bool {
	return more != nil && slices.ContainsFunc(more.replaced, func(r replacement) bool { return r.name == name })
}

// replacement returns the capture that stands in for that of o, if its variable has been replaced.
func (v *Vars) replacement(o *layout.Occurrence) (capture, bool) {
	if v.more == nil {
		return capture{}, false
	}
	for _, r := range slices.Backward(v.more.replaced) {
		if r.name == o.Name {
			return v.captureOf(o, r), true
		}
	}
	return capture{}, false
}

func (v *Vars) captureOf(o *layout.Occurrence, r replacement) capture {
	if len(r.members) == 0 {
		return capture{}
	}
	c := capture{Occurrence: o, schema: v.schema, defined: true, replaced: true, isExact: !r.joined}
	for _, member := range r.members {
		c.members = append(c.members, pct.Unreserved.Encode(member))
	}
	switch o.Form {
	case layout.SplitForm:
		c.raw = strings.Join(c.members, o.Op.Sep)
		if r.joined {
			c.raw = strings.ReplaceAll(c.raw, pct.Unreserved.Encode(o.Op.Sep), o.Op.Sep)
		}
	case layout.SingleForm:
		c.raw = strings.Join(c.members, cmp.Or(pct.Unreserved.Encode(c.separator()), ","))
		if o.Op.Reserved {
			c.raw = strings.ReplaceAll(c.raw, "%2F", "/")
		}
	default:
		c.raw = c.members[0]
	}
	return c
}
