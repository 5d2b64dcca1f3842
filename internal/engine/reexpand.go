package engine

// This file turns captures into values for expansion, such that the template writes the URI again.

import (
	"strings"

	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/template/syntax"
)

// value returns a value that the use expands to the same text.
func (c *capture) value() value.Value {
	if !c.defined {
		return value.Value{}
	}
	v := value.Value{Shape: syntax.String, Text: c.text(), Untyped: true}
	if c.op.Reserved {
		v.Spelling = []string{c.raw}
	}
	switch {
	case c.form == namedForm:
		v.Shape = syntax.List
		var pairs []string
		for it := range c.named() {
			if it.own || it.heir {
				pairs = append(pairs, it.key, it.value)
			}
			if !it.own && it.heir {
				v.Shape = syntax.Pairs
			}
		}
		if v.Items = c.list(); v.Shape == syntax.Pairs {
			v.Items = c.decodeAll(pairs)
		} else if !c.byKey && c.raw == "" {
			v.Shape, v.Items = syntax.Pairs, []string{"", ""}
		}
	case c.form == splitForm && c.isPairs():
		v.Shape, v.Items = syntax.Pairs, c.pairs()
	case c.form == splitForm || c.form == memberForm,
		c.form == singleForm && !c.op.Reserved && !c.spec.Explode && strings.Contains(c.raw, ","),
		c.isEmptyList():
		v.Shape, v.Items = syntax.List, c.list()
	}
	return v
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

// For gives each use in the matched template its own capture back, so that it writes what it read.
func (c captured) For(spec *syntax.VarSpec) value.Value {
	p := c.vars.prog
	for u := p.find(c.name); u != nil; u = p.after(u) {
		if u.spec == spec && u.form != separatorForm {
			own := c.vars.read(u)
			v := own.value()
			if own.defined && !own.byKey && (own.isEmptyList() || own.holdsOthersText()) {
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
	switch c.form {
	case memberForm:
		return c.members
	case splitForm:
		return strings.Split(c.raw, c.op.Sep)
	default:
		return []string{c.raw}
	}
}

// isEmptyList reports whether the text is ";x=", which only the list [""] expands to.
func (c *capture) isEmptyList() bool {
	return c.form == singleForm && c.op.Named && c.op.IfEmpty == "" && c.raw == "" && c.afterEquals
}

// holdsOthersText reports whether the text has a delimiter that an expansion may have written for another
// use, as that of a has in {/a}{/b*} for "/k=v".
func (c *capture) holdsOthersText() bool {
	p, shared, written := c.prog, c.prog.ampOpens && c.item < 0, ",=&"
	for i := range p.uses {
		if other := &p.uses[i]; other != c.use && other.item == c.item {
			if shared = true; other.op.Reserved {
				written = pct.Delimiters + "%" // it passes on triplets as they are spelled
			}
		}
	}
	isWritten := func(r rune) bool {
		return strings.ContainsRune(written, r) || strings.ContainsRune(pct.Delimiters, r) && strings.ContainsRune(p.tree.Text, r)
	}
	return shared && (strings.ContainsFunc(c.raw, isWritten) || len(c.members) > 1)
}
