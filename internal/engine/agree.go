package engine

// This file holds the two checks that no regular expression can make: that the uses of a repeated variable
// have one value, and that conditionals agree with which variables are defined.

import (
	"slices"

	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/template/syntax"
)

// agrees reports whether each variable has one value. A use that the URI leaves out says nothing.
func (v *Vars) agrees() bool {
	p := v.prog
	for i := range p.uses {
		if !p.uses[i].best || p.uses[i].next < 0 {
			continue
		}
		best := v.best(&p.uses[i])
		if !best.defined || best.form >= conditionForm {
			continue
		}
		if p.constraintOf(best.use) == nil && !p.Allows(best.name, best.text()) {
			return false
		}
		for u := p.after(best.use); u != nil && u.form < conditionForm; u = p.after(u) {
			if other := v.read(u); other.defined && !other.otherKeys && !best.sameAs(&other) {
				return false
			}
		}
	}
	return true
}

// sameAs compares a capture with one that is no better.
func (c *capture) sameAs(other *capture) bool {
	if n := other.spec.Prefix; n > 0 {
		return other.text() == value.Prefix(c.text(), n)
	}
	wholeText := func(c *capture) bool { return c.form != namedForm && !c.firstRaw }
	return wholeText(c) && wholeText(other) && c.text() == other.text() ||
		slices.Equal(c.list(), other.list()) || slices.Equal(c.pairs(), other.pairs())
}

// settleConditions replaces the captures of conditionals, which say whether their text was there, by ones
// that say which variables are defined. A condition that holds, and that no value explains, defines the
// first of its variables that can be empty unseen.
func (v *Vars) settleConditions() bool {
	p := v.prog
	holds := make([]bool, 0, 16)
	for _, c := range p.conditions {
		first := &p.uses[c.first]
		_, end := v.bounds(first.slot)
		holds = append(holds, (end >= 0) == (first.op.Kind == syntax.IfAny))
		v.set(int(first.slot), 0, -1)
	}
	denied := func(name string) bool {
		for i, c := range p.conditions {
			if !holds[i] && slices.ContainsFunc(p.uses[c.first:c.end], func(u use) bool { return u.name == name }) {
				return true
			}
		}
		return false
	}
	for i, c := range p.conditions {
		uses := p.uses[c.first:c.end]
		witness := slices.IndexFunc(uses, func(u use) bool { return u.spec.Default != nil || v.hasValue(u.name) })
		if witness < 0 && holds[i] {
			witness = slices.IndexFunc(uses, func(u use) bool { return !denied(u.name) && p.canBeEmptyUnseen(u.name) })
		}
		if holds[i] != (witness >= 0) {
			return false
		}
		if holds[i] && uses[witness].spec.Default == nil {
			v.set(int(uses[witness].slot), 0, 0)
		}
	}
	return true
}

// hasValue reports whether the URI has a value for a variable, other than a default.
func (v *Vars) hasValue(name string) bool {
	for u := v.prog.find(name); u != nil && u.form < conditionForm; u = v.prog.after(u) {
		if c := v.read(u); c.defined && (u.spec.Default == nil || *u.spec.Default != c.text()) {
			return true
		}
	}
	return false
}

// canBeEmptyUnseen reports whether a variable can be defined although the URI has no value for it.
func (p *Program) canBeEmptyUnseen(name string) bool {
	for u := p.find(name); u != nil && u.form < conditionForm; u = p.after(u) {
		if !u.vanishes && u.spec.Default == nil {
			return false
		}
	}
	return p.Allows(name, "")
}
