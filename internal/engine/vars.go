package engine

// This file holds the result of a match: the URI's own text, and offsets into it. Nothing is decoded or
// copied until it is asked for.

import (
	"iter"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/regular"
	"github.com/uriway/uriway/template/syntax"
)

// Vars are the variables of a match. The zero Vars has none.
type Vars struct {
	prog      *Program
	text      string // the URI, or the path of a request
	query     string
	host      string
	more      *overflow // if not nil, it stands in for spans
	spans     regular.Spans
	decoded   bool // text is a Target's Decoded path
	unescaped bool // text and query have no '%', and query has no '+'
	malformed bool
	unclean   bool
}

// An overflow holds captures that are too many, or too far in, for the spans. It is not changed after a match.
type overflow struct {
	bounds  [][2]int32 // by slot; the end is one more than the offset, so that zero is no capture
	members []regular.Mark
}

func newOverflow(slots int) *overflow { return &overflow{bounds: make([][2]int32, slots)} }

// record stores the marks of a part that starts at an offset.
func (v *Vars) record(marks []regular.Mark, offset int) {
	start := 0
	for _, m := range marks {
		switch m.Offset += int32(offset); {
		case m.Member:
			v.more.members = append(v.more.members, m)
		case m.End:
			v.set(int(m.Slot), start, int(m.Offset))
		default:
			start = int(m.Offset)
		}
	}
}

// set stores a capture. An end of -1 removes it.
func (v *Vars) set(slot, start, end int) {
	if v.more != nil {
		v.more.bounds[slot] = [2]int32{int32(start), int32(end + 1)}
	} else {
		v.spans[slot] = regular.NewSpan(start, end)
	}
}

// bounds returns a capture. Its end is -1 if there is none.
func (v *Vars) bounds(slot int16) (start, end int) {
	if v.more != nil {
		return int(v.more.bounds[slot][0]), int(v.more.bounds[slot][1]) - 1
	}
	return v.spans[slot].Bounds()
}

// Malformed reports whether a value in the query of a request has a bad escape.
func (v *Vars) Malformed() bool { return v.malformed }

// MayBeUnclean is false only if no variable took a dot segment, an empty segment or an escape.
func (v *Vars) MayBeUnclean() bool { return v.unclean }

// Get returns the decoded text of a variable.
func (v *Vars) Get(name string) string {
	if v.decoded {
		key := shortKey(name)
		for slot, known := range &v.prog.shortKeys {
			if span := v.spans[slot]; known == key && span != 0 {
				start, end := span.Bounds()
				return v.text[start:end]
			}
		}
	}
	if v.prog == nil {
		return ""
	}
	u := v.prog.find(name)
	if u == nil || v.query == "" && u.item >= 0 && u.next < 0 {
		return ""
	}
	text, _ := v.textOf(u)
	return text
}

// textOf returns the decoded text of the variable whose best use is u.
func (v *Vars) textOf(u *use) (text string, defined bool) {
	switch {
	case u.direct:
		start, end := v.bounds(u.slot)
		if end < 0 {
			return "", false
		}
		if v.decoded || v.unescaped {
			return v.text[start:end], true
		}
		return pct.Decode(v.text[start:end]), true
	case u.item >= 0 && u.next < 0 && v.query == "":
		return "", false
	case u.item >= 0 && u.next < 0 && v.prog.items[u.item].use >= 0 && !u.vanishes:
		raw, ok := v.lookup(v.prog.items[u.item].key)
		if ok || !v.prog.takesOtherKeys || u.form != namedForm {
			if !v.unescaped {
				raw = u.decode(raw)
			}
			return raw, ok
		}
	}
	c := v.best(u)
	return c.text(), c.defined
}

// Each calls f with each variable, in order of first use, and its decoded text.
func (v *Vars) Each(f func(name, text string, defined bool) bool) {
	if v.prog == nil {
		return
	}
	for i := range v.prog.uses {
		u := &v.prog.uses[i]
		if !u.debut {
			continue
		}
		if !u.best {
			u = v.prog.find(u.name)
		}
		if text, defined := v.textOf(u); !f(u.name, text, defined) {
			return
		}
	}
}

// Has reports whether a variable is defined.
func (v *Vars) Has(name string) bool { return v.capture(name).defined }

// Raw returns the text of a variable as it was sent.
func (v *Vars) Raw(name string) string { return v.capture(name).raw }

// List returns the decoded members of a variable.
func (v *Vars) List(name string) []string {
	c := v.capture(name)
	return c.list()
}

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
// unless it is exploded, and then a list unless it has only other keys.
func (v *Vars) Shape(name string) syntax.Shape {
	switch c := v.capture(name); {
	case !c.defined:
		return 0
	case c.form == singleForm || c.form >= conditionForm:
		return syntax.String
	case c.otherKeys || c.form == splitForm && c.isPairs():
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
		for i := 0; v.prog.several && i < len(v.prog.uses); i++ {
			u := &v.prog.uses[i]
			if !u.several() {
				continue
			}
			if start, end := v.bounds(u.slot); end >= 0 {
				text := v.text[start:end]
				if !v.decoded {
					text = pct.Decode(text)
				}
				if !yield(u.name, text) {
					return
				}
			}
		}
	}
}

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
