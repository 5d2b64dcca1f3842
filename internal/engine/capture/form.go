package capture

// This file tells a decoder what a form meant, where the text alone does not.

import (
	"strings"

	"github.com/uriway/uriway/internal/engine/layout"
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

// RefusesBlank reports whether a variable is an optional query key that an empty value leaves undefined.
func (v *Vars) RefusesBlank(name string) bool {
	o := v.schema.Find(name)
	return o != nil && o.Item >= 0 && v.schema.Query.Keys[o.Item].SkipsBlank
}

// IsRequired reports whether a variable is in the query, and no URI matches without it.
func (v *Vars) IsRequired(name string) bool {
	o := v.schema.Find(name)
	if o.Item >= 0 {
		return v.schema.Query.Keys[o.Item].Required && o.Op.Expected
	}
	return o.InQuery() && o.Op.Expected
}
