package engine

// This file holds the result of a match: the URI's own text, and offsets into it. Nothing is decoded or
// copied until it is asked for.

import (
	"iter"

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
	uses := v.prog.uses
	if v.query == "" {
		uses = uses[:v.prog.beforeQuery]
	}
	u := findIn(uses, name)
	if u == nil {
		return ""
	}
	text, _ := v.textOf(u)
	return text
}

// textOf returns the decoded text of the variable whose best use is u.
func (v *Vars) textOf(u *use) (text string, defined bool) {
	switch {
	case u.direct:
		return v.pathText(u)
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

// pathText returns the decoded text of a use in the path.
func (v *Vars) pathText(u *use) (text string, defined bool) {
	start, end := v.bounds(u.slot)
	if end < 0 {
		return "", false
	}
	if v.decoded || v.unescaped {
		return v.text[start:end], true
	}
	return pct.Decode(v.text[start:end]), true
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
			if u := &v.prog.uses[i]; u.several() {
				if text, defined := v.pathText(u); defined && !yield(u.name, text) {
					return
				}
			}
		}
	}
}
