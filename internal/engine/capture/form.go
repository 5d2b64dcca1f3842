package capture

// This file tells a decoder what a form meant, where the text alone does not.

import (
	"strings"

	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/value"
)

// An Emptiness says why the text of a variable is empty.
type Emptiness uint8

// The reasons.
const (
	EmptyText  Emptiness = iota // it is simply empty, or it is not empty at all
	BlankField                  // "?page=", as a form sends for an empty field
	BareKey                     // "?dry"
	OtherKeys                   // an exploded variable has only keys that bear other names
)

// Emptiness returns why the text of a defined variable is empty.
func (v *Vars) Emptiness(name string) Emptiness {
	switch c := v.capture(name); {
	case c.otherKeys:
		return OtherKeys
	case c.replaced && c.text() == "":
	case !c.defined || !c.InQuery() || c.text() != "":
		return EmptyText
	case c.Item >= 0:
		if item, _ := v.lookup(c.Occurrence); !strings.Contains(item, "=") {
			return BareKey
		}
	}
	return BlankField
}

// KeysEmptiness returns the Emptiness of the first value of each key of an exploded query variable, where that
// value is empty.
func (v *Vars) KeysEmptiness(name string) map[string]Emptiness {
	c := v.capture(name)
	if !c.defined || c.Form != layout.NamedForm || !c.InQuery() {
		return nil
	}
	keys := map[string]Emptiness{}
	for it := range c.named() {
		switch key := c.Decode(it.key); {
		case it.value != "" || keys[key] != EmptyText:
		case it.bare:
			keys[key] = BareKey
		default:
			keys[key] = BlankField
		}
	}
	return keys
}

// Members is List, with the members of every value if the variable's key is sent several times, as a multiple select
// sends it. It also reports whether they are from the query.
func (v *Vars) Members(name string) (members []string, inQuery bool) {
	o := v.schema.Find(name)
	isByKey := o.WholeValue && o.IsOnly() && v.more == nil
	if !isByKey {
		c := v.best(o)
		if !c.defined || !c.WholeValue || c.Form != layout.SingleForm || c.replaced {
			return c.list(), c.defined && c.InQuery()
		}
		o = c.Occurrence
	}
	rules := &v.schema.Query
	for rest := v.query; rest != ""; {
		var item, text string
		item, text, rest = rules.Lookup(rest, &rules.Keys[o.Item], v.state&plainQuery != 0)
		if item == "" {
			break
		}
		if members == nil {
			members = make([]string, 0, max(strings.Count(text, ",")+1, 2))
		}
		for more := true; more; {
			member := text
			if more = false; o.Form == layout.SingleForm {
				member, text, more = strings.Cut(text, ",")
			}
			if v.state&plainQuery == 0 {
				member = o.Decode(member)
			}
			members = append(members, member)
		}
	}
	return members, true
}

// RefusesBlank reports whether a variable is an optional query key that an empty value leaves undefined.
func (v *Vars) RefusesBlank(name string) bool {
	o := v.schema.Find(name)
	return o != nil && o.Item >= 0 && v.schema.Query.Keys[o.Item].SkipsBlank
}

// Texts returns the decoded text of each value that a variable has: one, unless its key is sent several times.
func (v *Vars) Texts(name string) (texts []string) {
	c := v.capture(name)
	switch {
	case !c.defined:
		return nil
	case c.Form != layout.SingleForm || c.replaced && len(c.members) > 1:
		return c.list()
	case !c.WholeValue || c.replaced:
		return []string{c.text()}
	}
	rules := &v.schema.Query
	for item, text, rest := rules.Lookup(v.query, &rules.Keys[c.Item], false); item != ""; {
		texts = append(texts, c.Decode(text))
		item, text, rest = rules.Lookup(rest, &rules.Keys[c.Item], false)
	}
	return texts
}

// IsRequired reports whether a variable is in the query, and no URI matches without it.
func (v *Vars) IsRequired(name string) bool {
	o := v.schema.Find(name)
	if o.Item >= 0 {
		return v.schema.Query.Keys[o.Item].Required && o.Op.Expected
	}
	return o.InQuery() && o.Op.Expected
}

// Style returns the style that the route gives a variable.
func (v *Vars) Style(name string) value.Style { return v.schema.Styles[name] }

// IsExploded reports whether a variable has the explode modifier.
func (v *Vars) IsExploded(name string) bool { return v.schema.Find(name).Spec.Explode }

// InQuery reports whether a variable is in the query.
func (v *Vars) InQuery(name string) bool { return v.schema.Find(name).InQuery() }
