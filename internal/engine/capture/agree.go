package capture

// This file holds the two checks that no regular expression can make: that the occurrences of a repeated
// variable have one value, and that conditionals agree with which variables are defined.

import (
	"slices"

	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/template/syntax"
)

// Settle ends a match, and reports whether its captures agree with each other.
func (v *Vars) Settle() bool {
	return (v.schema.Conditions == nil || v.settleConditions()) && (!v.schema.Repeated || v.agrees())
}

// agrees reports whether each variable has one value. An occurrence that the URI leaves out says nothing.
func (v *Vars) agrees() bool {
	s := v.schema
	for i := range s.Occurrences {
		if o := &s.Occurrences[i]; !o.Best || o.IsOnly() {
			continue
		}
		best := v.best(&s.Occurrences[i])
		if !best.defined {
			continue
		}
		// A prefix was matched without the constraint, in the hope of an occurrence that shows more.
		if best.Spec.Prefix > 0 && !best.Best && !s.constraints[best.Name].Allows(best.text()) {
			return false
		}
		for o := s.After(best.Occurrence); o != nil && o.Form < layout.ConditionForm; o = s.After(o) {
			if other := v.read(o); other.defined && !other.otherKeys && !best.sameAs(&other) {
				return false
			}
		}
	}
	return true
}

// sameAs compares a capture with one that is no better.
func (c *capture) sameAs(other *capture) bool {
	if n := other.Spec.Prefix; n > 0 {
		return other.text() == value.Prefix(c.text(), n)
	}
	wholeText := func(c *capture) bool { return c.Form != layout.NamedForm && !c.Keyed }
	return wholeText(c) && wholeText(other) && c.text() == other.text() ||
		slices.Equal(c.list(), other.list()) || slices.Equal(c.pairs(), other.pairs())
}

// settleConditions replaces the captures of conditionals, which say whether their text was there, by ones
// that say which variables are defined. A condition that holds, and that no value explains, defines the
// first of its variables that can be empty unseen.
func (v *Vars) settleConditions() bool {
	s := v.schema
	holds := make([]bool, 0, 16)
	for _, c := range s.Conditions {
		first := &s.Occurrences[c.First]
		holds = append(holds, v.Took(first.Slot) == (first.Op.Kind == syntax.IfAny))
		v.set(int(first.Slot), 0, -1)
	}
	denied := func(name string) bool {
		for i, c := range s.Conditions {
			if !holds[i] && slices.ContainsFunc(s.Occurrences[c.First:c.End], func(o layout.Occurrence) bool { return o.Name == name }) {
				return true
			}
		}
		return false
	}
	for i, c := range s.Conditions {
		tested := s.Occurrences[c.First:c.End]
		witness := slices.IndexFunc(tested, func(o layout.Occurrence) bool { return o.Spec.Default != nil || v.hasValue(o.Name) })
		if witness < 0 {
			witness = slices.IndexFunc(tested, func(o layout.Occurrence) bool { return !denied(o.Name) && s.canBeEmptyUnseen(o.Name) })
		}
		if holds[i] != (witness >= 0) {
			return false
		}
		if holds[i] && tested[witness].Spec.Default == nil {
			v.set(int(tested[witness].Slot), 0, 0)
		}
	}
	return true
}

// hasValue reports whether the URI has a value, other than a default, for a variable that a condition tests.
func (v *Vars) hasValue(name string) bool {
	for o := v.schema.Find(name); o.Form < layout.ConditionForm; o = v.schema.After(o) {
		if c := v.read(o); c.defined && (o.Spec.Default == nil || *o.Spec.Default != c.text()) {
			return true
		}
	}
	return false
}

// canBeEmptyUnseen reports whether such a variable can be defined although the URI has no value for it.
func (s *Schema) canBeEmptyUnseen(name string) bool {
	for o := s.Find(name); o.Form < layout.ConditionForm; o = s.After(o) {
		if !o.Unmarked && o.Spec.Default == nil {
			return false
		}
	}
	return s.constraints[name].Allows("")
}
