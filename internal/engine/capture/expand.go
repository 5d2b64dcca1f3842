package capture

// This file turns captures into values for expansion, such that the template writes the URI again.

import (
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/template/syntax"
)

// value returns a value that the occurrence expands to the same text.
func (c *capture) value() value.Value {
	if !c.defined {
		return value.Value{}
	}
	v := value.Value{Shape: syntax.String, Text: c.text(), Untyped: true}
	if c.Op.Reserved {
		v.Spelling = []string{c.raw}
	}
	switch {
	case c.separator() != "":
	case c.Form == layout.NamedForm:
		v.Shape, v.Items = c.namedValue()
	case c.Form == layout.SplitForm && c.isPairs():
		v.Shape, v.Items = syntax.Pairs, c.pairs()
	case c.Form == layout.SplitForm || c.Form == layout.MemberForm,
		!c.Op.Reserved && !c.Spec.Explode && strings.Contains(c.raw, ","),
		c.isEmptyList():
		v.Shape, v.Items = syntax.List, c.list()
	}
	return v
}

// namedValue returns a NamedForm as a list, or as pairs if it writes other keys than its own.
func (c *capture) namedValue() (syntax.Shape, []string) {
	items := make([]namedItem, 0, 4)
	for it := range c.named() {
		if c.writes(&it) {
			items = append(items, it)
		}
	}
	return c.valueOf(items)
}

func (c *capture) valueOf(items []namedItem) (shape syntax.Shape, texts []string) {
	hasOthers := slices.ContainsFunc(items, func(it namedItem) bool { return !it.own })
	if !hasOthers && !c.byKey && c.raw == "" {
		return syntax.Pairs, []string{"", ""}
	}
	for _, it := range items {
		if hasOthers {
			texts = append(texts, c.Decode(it.key))
		}
		texts = append(texts, c.Decode(it.value))
	}
	if hasOthers {
		return syntax.Pairs, texts
	}
	return syntax.List, texts
}

// Captured returns a variable for expansion, or nil if it is undefined.
func (v *Vars) Captured(name string) value.Captured {
	if !v.Has(name) {
		return nil
	}
	return captured{*v, name}
}

type captured struct {
	vars Vars
	name string
}

func (c captured) String() string { return c.vars.Get(c.name) }

// For gives each occurrence in the matched template its own capture back, so that it writes what it read.
func (c captured) For(spec *syntax.VarSpec) value.Value {
	s := c.vars.schema
	for o := s.Find(c.name); o != nil; o = s.After(o) {
		if o.Spec == spec && o.Form != layout.SeparatorForm {
			own := c.vars.read(o)
			v := own.value()
			if own.defined && !own.byKey && !own.replaced && (own.isEmptyList() || own.holdsOthersText()) {
				v.Spelling, v.Verbatim = own.spelling(), true
			}
			return v
		}
	}
	best := c.vars.capture(c.name)
	return best.value()
}

// spelling returns the members that an expander joins into the text as it was sent.
func (c *capture) spelling() []string {
	switch c.Form {
	case layout.MemberForm:
		return c.members
	case layout.SplitForm:
		return strings.Split(c.raw, c.Op.Sep)
	default:
		return []string{c.raw}
	}
}

// isEmptyList reports whether the text is ";x=", which only the list [""] expands to.
func (c *capture) isEmptyList() bool {
	return c.Form == layout.SingleForm && c.Op.Named && c.Op.IfEmpty == "" && c.raw == "" && c.afterEquals
}

// holdsOthersText reports whether the text has a delimiter that an expansion may have written for another
// occurrence, as that of a has in {/a}{/b*} for "/k=v".
func (c *capture) holdsOthersText() bool {
	s := c.schema
	shared, written := s.ampOpens && c.Item < 0, ",=&"
	for i := range s.Occurrences {
		other := &s.Occurrences[i]
		if other == c.Occurrence || other.Item != c.Item {
			continue
		}
		shared = true
		if other.Op.Reserved {
			written = pct.Delimiters + "%" // it passes on triplets as they are spelled
		}
	}
	isWritten := func(r rune) bool {
		return strings.ContainsRune(written, r) || strings.ContainsRune(pct.Delimiters, r) && strings.ContainsRune(s.text, r)
	}
	return shared && (strings.ContainsFunc(c.raw, isWritten) || len(c.members) > 1)
}
