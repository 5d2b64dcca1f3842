package capture

// This file turns a capture into a value for a link, which must be read as the request was. No expansion writes a key twice
// for {?tag}, a key without "=", or a %2F in {+path}. For those, the value has its whole text.

import (
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/template/syntax"
)

// ForLink returns a variable as the value for its only occurrence in a route, which may be another one. With keepsEscapes
// set, {+x} keeps all of its escapes, even if none is a %2F.
func (v *Vars) ForLink(to *layout.Occurrence, in *Schema, keepsEscapes bool) value.Value {
	if v.schema == in && v.more == nil {
		if usual, ok := v.usualValue(to); ok {
			return usual
		}
	}
	c := v.capture(to.Name)
	result := c.value()
	switch {
	case !c.defined:
	case c.isExact && c.separator() != "" && len(Split(c.list(), c.separator())) > len(c.members):
		result.Shape, result.Items = syntax.List, c.list() // so that the link is refused, and does not split a member
	case c.replaced:
	case c.Op.Reserved && to.Op.Reserved && c.Zone == layout.InPath && to.Zone == layout.InPath:
		if raw := pct.Reserved.Encode(c.raw); strings.Contains(strings.ToUpper(raw), "%2F") || keepsEscapes && strings.Contains(raw, "%") {
			result.Written = raw
		}
	case c.WholeValue && to.WholeValue:
		v.carryItems(&result, &c, to, in)
	}
	return result
}

// usualValue is the short cut of ForLink for a link to the same route. It saves a third of a SelfLink.
func (v *Vars) usualValue(o *layout.Occurrence) (_ value.Value, ok bool) {
	switch {
	case isSpan(o) && v.state&plainPath != 0:
		text := v.spans[o.Slot].In(v.text)
		return value.String(text), text != "" && pct.Unreserved.Covers(text)
	case !o.WholeValue || v.state&plainQuery == 0:
		return value.Value{}, false
	case o.Form == layout.NamedForm:
		members := v.values(o, "")
		return value.Value{Shape: syntax.List, Items: members, Untyped: true}, v.schema.uses[o.Name].Style == value.OwnKey && members != nil && !slices.Contains(members, "")
	}
	rules := &v.schema.Query
	item, text, rest := rules.Lookup(v.query, &rules.Keys[o.Item], true)
	if item == "" {
		return value.Value{}, true
	}
	again, _, _ := rules.Lookup(rest, &rules.Keys[o.Item], true)
	return value.String(text), again == "" && text != "" && pct.Unreserved.Covers(text)
}

// carryItems mends a value that has been read by key, and will be written by key.
func (v *Vars) carryItems(result *value.Value, c *capture, to *layout.Occurrence, in *Schema) {
	use := in.uses[to.Name]
	items := make([]namedItem, 0, 4)
	if c.Form == layout.NamedForm {
		for it := range c.named() {
			if c.writes(&it) && (it.own || !to.Spec.Explode || in.takes(to.Name, c.Decode(it.key))) {
				items = append(items, it)
			}
		}
		result.Shape, result.Items = c.valueOf(items)
	} else {
		rules := &v.schema.Query
		for item, _, rest := rules.Lookup(v.itemsOf(c.Item), &rules.Keys[c.Item], false); item != "" && (len(items) == 0 || !use.IsText); {
			items = append(items, newNamedItem(item, true))
			item, _, rest = rules.Lookup(rest, &rules.Keys[c.Item], false)
		}
	}
	isRepeated := c.Form != layout.NamedForm && len(items) > 1
	if isRepeated {
		result.Shape, result.Items = syntax.List, v.List(c.Name)
	}
	hasBare := !use.IgnoresBare && slices.ContainsFunc(items, func(it namedItem) bool { return it.bare })
	switch {
	case hasBare && !to.Op.Named && use.IsFlag: // the template has written the "="
		*result = value.String("true")
	case c.Form == to.Form && (isRepeated || hasBare):
		key := in.Query.Keys[to.Item].Name
		result.Written = c.writeItems(items, key)
		if !to.Op.Named { // the template has written the first key, and its "="
			result.Written = strings.TrimPrefix(strings.TrimPrefix(result.Written, pct.Name.Encode(key)), "=")
		}
	}
}

// writeItems writes items as an expansion would, with their own key replaced. A bare one stays bare.
func (c *capture) writeItems(items []namedItem, ownKey string) string {
	var text []byte
	for _, it := range items {
		if it.own {
			text = pct.Name.Append(append(text, '&'), ownKey)
		} else {
			text = pct.Unreserved.Append(append(text, '&'), c.Decode(it.key))
		}
		members := []string{it.value}
		if c.Form == layout.SingleForm {
			members = strings.Split(it.value, ",")
		}
		for i := 0; !it.bare && i < len(members); i++ {
			text = pct.Unreserved.Append(append(text, "=,"[min(i, 1)]), c.Decode(members[i]))
		}
	}
	return string(text[1:])
}
