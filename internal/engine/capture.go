package engine

// This file reads the text of one use as a string, a list or pairs. It splits first and decodes second, so
// "a%2Cb,c" is the list ["a,b", "c"].

import (
	"iter"
	"strings"

	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/template/syntax"
)

// A capture is what a URI has for one use.
type capture struct {
	*use
	prog        *Program
	raw         string
	items       string   // of a namedForm: the items among which its own are
	members     []string // of a memberForm, as sent
	defined     bool
	byKey       bool // the items are the query
	otherKeys   bool // a namedForm has only keys that bear other names
	afterEquals bool
}

func (u *use) decode(raw string) string {
	if u.plusIsSpace() {
		return pct.DecodeForm(raw)
	}
	return pct.Decode(raw)
}

func (c *capture) decodeAll(list []string) []string {
	decoded := make([]string, len(list))
	for i, raw := range list {
		decoded[i] = c.decode(raw)
	}
	return decoded
}

func (c *capture) text() string {
	switch {
	case !c.defined:
		return ""
	case c.form == namedForm:
		raw, _ := c.first()
		return c.decode(raw)
	}
	return c.decode(c.raw)
}

// A namedItem is an item of a namedForm, as sent.
type namedItem struct {
	key, value string
	own        bool // the key is the variable's name
	heir       bool // it is another key, and expanding the match again writes it with this variable
}

// named yields the items that bear the name of c, or the name of no other variable.
func (c *capture) named() iter.Seq[namedItem] {
	return func(yield func(namedItem) bool) {
		p, after := c.prog, 0
		for rest := c.items; rest != ""; {
			var text string
			var it namedItem
			if !c.byKey {
				text, rest, _ = strings.Cut(rest, c.op.Sep)
				_, it.own = valueIn(text, pct.Decode(c.name), false)
				it.heir = true
			} else {
				text, rest = p.nextItem(rest)
				known := p.itemIndex(text)
				if after = max(after, known); known >= 0 && known != int(c.item) || text == "" {
					continue
				}
				it.own, it.heir = known >= 0, p.heirAfter(after) == c.item
			}
			if it.key, it.value, _ = strings.Cut(text, "="); (it.own || c.op.Named) && !yield(it) {
				return
			}
			if !c.byKey && rest == "" && strings.HasSuffix(c.items, c.op.Sep) && !yield(namedItem{heir: true}) {
				return
			}
		}
	}
}

// heirAfter returns the first exploded item from the index on, or else the last of them.
func (p *Program) heirAfter(index int) (heir int16) {
	for i, it := range p.items {
		if it.use >= 0 && p.uses[it.use].form == namedForm && p.uses[it.use].op.Named {
			if heir = int16(i); i >= index {
				break
			}
		}
	}
	return heir
}

// first returns the first value that bears the name of a namedForm.
func (c *capture) first() (raw string, ok bool) {
	for it := range c.named() {
		if it.own {
			return it.value, true
		}
	}
	return "", false
}

var plainDots = strings.NewReplacer("%2E", ".", "%2e", ".")

// split returns the members of a singleForm or a splitForm, as sent.
func (c *capture) split() []string {
	switch {
	case c.form == singleForm:
		return strings.Split(c.raw, ",")
	case c.op.Sep == ".":
		return strings.Split(plainDots.Replace(c.raw), ".")
	}
	return strings.Split(c.raw, c.op.Sep)
}

func (c *capture) list() (members []string) {
	switch {
	case !c.defined:
		return nil
	case c.form == memberForm:
		return c.decodeAll(c.members)
	case c.form == conditionForm:
		return []string{""}
	case c.form != namedForm:
		return c.decodeAll(c.split())
	}
	for it := range c.named() {
		if it.own {
			members = append(members, c.decode(it.value))
		}
	}
	return members
}

// pairs returns keys and values in turn. Only a list that is read two at a time can leave one over.
func (c *capture) pairs() (items []string) {
	switch {
	case !c.defined:
		return nil
	case c.form == namedForm:
		for it := range c.named() {
			items = append(items, it.key, it.value)
		}
	case c.form == splitForm:
		for _, member := range c.assignments() {
			key, value, _ := strings.Cut(member, "=")
			items = append(items, key, value)
		}
	default:
		return c.list()
	}
	return c.decodeAll(items)
}

// assignments is split for pairs. An expander writes no '=' before an empty value, so where a value can
// hold the separator, as in "dot=..x=1", a separator straight after '=' is part of the value.
func (c *capture) assignments() []string {
	members := c.split()
	if c.op.Sep != "." && !c.op.Reserved {
		return members
	}
	var joined []string
	for i := 0; i < len(members); i++ {
		member := members[i]
		if i+1 < len(members) && strings.HasSuffix(member, "=") && strings.Count(member, "=") == 1 {
			i++
			member += c.op.Sep + members[i]
		}
		joined = append(joined, member)
	}
	return joined
}

// isPairs reports whether a splitForm is what an expander writes for pairs, and not for a list.
func (c *capture) isPairs() bool {
	if c.op.Takes&syntax.Pairs == 0 || !strings.Contains(c.raw, "=") {
		return false
	}
	for _, member := range c.assignments() {
		if strings.Count(member, "=") > 1 || strings.HasSuffix(member, "=") {
			return false
		}
	}
	return true
}
