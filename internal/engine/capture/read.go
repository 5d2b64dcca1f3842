package capture

// This file reads the text of one occurrence as a string, a list or pairs. It splits first and decodes second,
// so "a%2Cb,c" is the list ["a,b", "c"].

import (
	"iter"
	"strings"

	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/query"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/template/syntax"
)

func (c *capture) decodeAll(list []string) []string {
	decoded := make([]string, len(list))
	for i, raw := range list {
		decoded[i] = c.Decode(raw)
	}
	return decoded
}

func (c *capture) text() string {
	switch {
	case !c.defined:
		return ""
	case c.byKey && c.schema.hasBracketLists && c.schema.uses[c.Name].isBracketList():
		return append(c.bracketed(), "")[0]
	case c.byKey:
		return c.Decode(c.raw)
	case c.Form == layout.NamedForm:
		raw, _ := c.first()
		return c.Decode(raw)
	}
	return c.Decode(c.raw)
}

// A namedItem is an item of a NamedForm, as sent.
type namedItem struct {
	key, value string
	bare       bool // it has no '='
	own        bool // the key is the variable's name
	after      int  // the index of the latest of the template's keys that comes before it in the query
}

func newNamedItem(text string, own bool) namedItem {
	key, value, hasValue := strings.Cut(text, "=")
	return namedItem{key: key, value: value, bare: !hasValue, own: own}
}

// named yields the items that bear the name of c, or the name of no other variable.
func (c *capture) named() iter.Seq[namedItem] {
	return func(yield func(namedItem) bool) {
		switch {
		case c.replaced:
			for _, member := range c.members {
				if !yield(namedItem{key: pct.Name.Encode(c.Name), value: member, own: true}) {
					return
				}
			}
		case c.byKey:
			c.inQuery(yield)
		case c.items != "":
			c.inPlace(yield)
		}
	}
}

// inPlace yields the items of a capture like that of {;x*}.
func (c *capture) inPlace(yield func(namedItem) bool) {
	for text := range strings.SplitSeq(c.items, c.Op.Sep) {
		_, own := query.Syntax{LiteralPlus: true}.Value(text, pct.Decode(c.Name))
		if !yield(newNamedItem(text, own)) {
			return
		}
	}
}

func (c *capture) inQuery(yield func(namedItem) bool) {
	rules, latest := &c.schema.Query, 0
	for rest := c.items; rest != ""; {
		var text string
		text, rest = rules.Next(rest)
		known := rules.Index(text)
		latest = max(latest, known)
		if text == "" || known != int(c.Item) && (known >= 0 || !c.Op.Named) {
			continue
		}
		it := newNamedItem(text, known >= 0)
		it.after = latest
		if known < 0 && c.schema.uses != nil && !c.schema.takes(c.Name, c.Decode(it.key)) {
			continue
		}
		if it.own && it.value == "" && rules.Keys[known].SkipsBlank {
			continue
		}
		if !yield(it) {
			return
		}
	}
}

// first returns the first value that bears the name of a NamedForm.
func (c *capture) first() (raw string, ok bool) {
	for it := range c.named() {
		if it.own {
			return it.value, true
		}
	}
	return "", false
}

var plainDots = strings.NewReplacer("%2E", ".", "%2e", ".")

// split returns the members of a SingleForm or a SplitForm, as sent.
func (c *capture) split() []string {
	switch {
	case c.Form == layout.SingleForm:
		return strings.Split(c.raw, ",")
	case c.Op.Sep == ".":
		return strings.Split(plainDots.Replace(c.raw), ".")
	}
	return strings.Split(c.raw, c.Op.Sep)
}

// separator returns what parts the members of a SingleForm in place of a comma, or "".
func (c *capture) separator() string {
	if separator := c.schema.uses[c.Name].Separator; c.Form == layout.SingleForm && separator != "," {
		return separator
	}
	return ""
}

func (c *capture) list() (members []string) {
	switch {
	case !c.defined:
		return nil
	case c.Form == layout.MemberForm || c.isExact:
		return c.decodeAll(c.members)
	case c.Form >= layout.ConditionForm:
		return []string{c.text()}
	case c.separator() != "":
		return strings.Split(c.text(), c.separator())
	case c.Form != layout.NamedForm:
		members = c.split()
		for i, raw := range members {
			members[i] = c.Decode(raw)
		}
		return members
	}
	for it := range c.named() {
		if it.own {
			members = append(members, c.Decode(it.value))
		}
	}
	return members
}

// pairs returns keys and values in turn. Only a list that is read two at a time can leave one over.
func (c *capture) pairs() (items []string) {
	switch {
	case !c.defined:
		return nil
	case c.Form == layout.NamedForm:
		for it := range c.named() {
			items = append(items, it.key, it.value)
		}
	case c.Form == layout.SplitForm:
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
	if c.Op.Sep != "." && !c.Op.Reserved {
		return members
	}
	var joined []string
	for i := 0; i < len(members); i++ {
		member := members[i]
		if i+1 < len(members) && strings.HasSuffix(member, "=") && strings.Count(member, "=") == 1 {
			i++
			member += c.Op.Sep + members[i]
		}
		joined = append(joined, member)
	}
	return joined
}

// isPairs reports whether a SplitForm is what an expander writes for pairs, and not for a list.
func (c *capture) isPairs() bool {
	if c.Op.Takes&syntax.Pairs == 0 || !strings.Contains(c.raw, "=") {
		return false
	}
	for _, member := range c.assignments() {
		if strings.Count(member, "=") > 1 || strings.HasSuffix(member, "=") {
			return false
		}
	}
	return true
}
