package engine

// This file finds the capture of a use: in a span, or by a look at the query.

import (
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/regular"
)

func (v *Vars) capture(name string) capture {
	if v.prog == nil {
		return capture{}
	}
	return v.best(v.prog.find(name))
}

// best returns the capture of u, or of the first use after it that has one.
func (v *Vars) best(u *use) (weak capture) {
	for ; u != nil; u = v.prog.after(u) {
		if c := v.read(u); c.defined && !c.otherKeys {
			return c
		} else if c.defined && !weak.defined {
			weak = c
		}
	}
	return weak
}

// read returns the capture of one use.
func (v *Vars) read(u *use) capture {
	if u.item < 0 {
		return v.positional(u)
	}
	p := v.prog
	it := &p.items[u.item]
	raw, ok := v.lookup(it.key)
	switch {
	case u.form == namedForm && it.use >= 0:
		c := capture{use: u, prog: p, raw: raw, items: v.query, byKey: true, defined: ok}
		if !ok && u.op.Named {
			for range c.named() {
				c.defined, c.otherKeys = true, true
				break
			}
		}
		c.defined = c.defined && (!u.vanishes || raw != "" || len(c.list()) > 1)
		return c
	case !ok:
		return capture{}
	case it.use >= 0:
		return capture{use: u, prog: p, raw: raw, defined: raw != "" || !u.vanishes}
	}
	value := Vars{prog: p, text: raw}
	if len(p.uses) > len(value.spans) || len(raw) > regular.MaxSpanned ||
		slices.ContainsFunc(p.uses, func(u use) bool { return u.form == memberForm }) {
		value.more = newOverflow(len(p.uses))
	}
	if !it.value.match(raw, 0, &value) {
		return capture{}
	}
	return value.positional(u)
}

// positional returns the capture of a use that has a slot in v.
func (v *Vars) positional(u *use) capture {
	if u.form == separatorForm {
		return capture{}
	}
	start, end := v.bounds(u.slot)
	text := v.text
	if u.zone == inHost {
		text = v.host
	}
	if end < 0 || start == end && u.vanishes {
		return capture{}
	}
	c := capture{use: u, prog: v.prog, raw: text[start:end], defined: true}
	if v.decoded && u.zone != inHost {
		c.raw = pct.URLPath.Encode(c.raw)
	}
	c.afterEquals = strings.HasSuffix(text[:start], "=")
	switch u.form {
	case namedForm:
		c.items = c.raw
		_, own := c.first()
		c.otherKeys = !own
	case memberForm:
		for i := 0; i < len(v.more.members); i += 2 {
			if m := v.more.members[i:]; m[0].Slot == int32(u.slot) {
				c.members = append(c.members, text[m[0].Offset:m[1].Offset])
			}
		}
		if u.firstRaw {
			c.raw = c.members[0]
		}
	default:
	}
	return c
}
