package layout

// This file lists the occurrences of a template's variables, and says for each where its text is kept and
// how that text splits into members.

import (
	"cmp"
	"slices"
	"strings"
	"unique"

	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/template/syntax"
)

// An Occurrence is one varspec of a template.
type Occurrence struct {
	Name string
	Spec *syntax.VarSpec
	Op   *syntax.Operator
	Slot int16 // among the captures of the URI, or of the item's value
	Item int16 // the index of its item, or -1
	next int16 // the variable's next best occurrence, or -1
	Form Form
	Zone Zone

	Best        bool // no occurrence of the variable tells more about its value
	First       bool // no occurrence of the variable comes before it
	WholeValue  bool // it is all of its item's value
	Unmarked    bool // nothing marks its presence, so that an empty text is undefined
	Keyed       bool // of a MemberForm: the members have keys between them, so its text is the first member
	PlusIsSpace bool
}

// A Form says how the text of an occurrence splits into members.
type Form uint8

// The forms.
const (
	SingleForm    Form = iota // "a" or "a,b"
	SplitForm                 // "a/b" or "k=v/l=w", with a separator of one character
	NamedForm                 // "x=a;x=b" or "k=v;l=w"
	MemberForm                // each member is captured on its own
	ConditionForm             // no text: it tells only whether the variable is defined
	SeparatorForm             // a condition that tells nothing
)

// A Condition is an IfAny or IfNone expression, whose occurrences are Occurrences[First:End].
type Condition struct{ First, End int }

// Variables are the variables of a template.
type Variables struct {
	Occurrences []Occurrence // in the template's order
	Conditions  []Condition
	Slots       int16 // those of the path come first, in order
	Repeated    bool  // a variable has several occurrences
	Members     bool  // an occurrence outside the items has MemberForm
	Several     bool  // an occurrence can take several segments
}

// Variables lists the variables of the template.
func (l *Layout) Variables() Variables {
	v := Variables{Occurrences: make([]Occurrence, l.occurrences)}
	for _, elems := range [...][]Elem{l.Path(), l.Origin, l.Fragment} {
		v.Slots = v.declare(elems, -1, v.Slots)
	}
	for i, it := range l.Items {
		v.declare(it.Value, int16(i), 0)
		if len(it.Value) != 1 || len(it.Value[0].Vars) != 1 {
			continue
		}
		o := &v.Occurrences[it.Value[0].First]
		if it.repeats {
			o.Form = NamedForm
		}
		o.WholeValue = it.named || it.repeats || o.Form == SingleForm && !o.Op.Named && o.Op.First+o.Op.Last == ""
	}
	for _, e := range l.separators {
		for i := range e.Vars {
			v.Occurrences[e.First+i] = Occurrence{Name: e.Vars[i].Name, Spec: &e.Vars[i], Op: e.Op, Item: -1, Form: SeparatorForm}
		}
	}
	for i := range v.Occurrences {
		o := &v.Occurrences[i]
		o.PlusIsSpace = o.InQuery() && !o.Op.Reserved && !l.Query.LiteralPlus
	}
	v.chain()
	v.markConditioned()
	return v
}

func (v *Variables) declare(elems []Elem, item, slot int16) (nextSlot int16) {
	for _, e := range elems {
		for i := range e.Vars {
			o := &v.Occurrences[e.First+i]
			*o = Occurrence{Name: e.Vars[i].Name, Spec: &e.Vars[i], Op: e.Op, Slot: slot, Item: item, Zone: e.Zone}
			inLoop := e.Op.Kind == syntax.Choose && e.Op.Max != 1
			if e.Op.Kind == syntax.Choose {
				o.Op = e.Op.Options[i]
			}
			o.Form = formOf(o.Op, o.Spec, inLoop)
			o.Keyed = o.Form == MemberForm && (inLoop || strings.Contains(o.Op.Sep, "="))
			o.Unmarked = e.Op.Kind == syntax.Substitute && !e.Op.Expected && !e.Op.Named && e.Op.First == "" && e.Op.Last == ""
			v.Members = v.Members || o.Form == MemberForm && item < 0
			v.Several = v.Several || o.Several()
			slot++
		}
		if e.Op != nil && v.Occurrences[e.First].Form == ConditionForm {
			v.Conditions = append(v.Conditions, Condition{e.First, e.First + len(e.Vars)})
		}
	}
	return slot
}

func formOf(op *syntax.Operator, spec *syntax.VarSpec, inLoop bool) Form {
	switch {
	case op.Kind != syntax.Substitute && op.First == "":
		return SeparatorForm
	case op.Kind != syntax.Substitute:
		return ConditionForm
	case inLoop:
		return MemberForm
	case !spec.Explode || op.Max == 1:
		return SingleForm
	case op.Named:
		return NamedForm
	case op.Max == 0 && op.Min <= 1 && op.Values == nil && len(op.Sep) == 1 && (op.Sep == "." || pct.IsDelimiter(op.Sep[0])):
		return SplitForm
	}
	return MemberForm
}

// chain links the occurrences of each variable from the best to the worst.
func (v *Variables) chain() {
	all := v.Occurrences
	order := make([]int16, len(all))
	for i := range order {
		order[i] = int16(i)
	}
	slices.SortFunc(order, func(i, j int16) int {
		a, b := &all[i], &all[j]
		return cmp.Or(strings.Compare(a.Name, b.Name), cmp.Compare(a.loss(), b.loss()), cmp.Compare(i, j))
	})
	for len(order) > 0 {
		best := &all[order[0]]
		n := 1
		for ; n < len(order) && all[order[n]].Name == best.Name; n++ {
			all[order[n-1]].next = order[n]
		}
		all[order[n-1]].next = -1
		all[slices.Min(order[:n])].First = true
		best.Best = true
		// Routes share few names, and one copy of each stays in the processor's cache.
		best.Name = unique.Make(best.Name).Value()
		v.Repeated = v.Repeated || n > 1
		order = order[n:]
	}
}

// markConditioned finds the occurrences whose presence only a condition shows, as that of {x} in {-opt|/|x}{x}.
func (v *Variables) markConditioned() {
	for _, c := range v.Conditions {
		for _, tested := range v.Occurrences[c.First:c.End] {
			for o := v.Find(tested.Name); o != nil; o = v.After(o) {
				if o.Form == SingleForm && o.Op.First == "" && o.Op.Min == 0 && !o.Op.Named && o.Spec.Default == nil {
					o.Unmarked = true
				}
			}
		}
	}
}

// loss ranks an occurrence by how much of the value it hides.
func (o *Occurrence) loss() int {
	const maxPrefix = 9999
	switch {
	case o.Form >= ConditionForm:
		return 3 + maxPrefix + int(o.Form)
	case o.Spec.Prefix > 0:
		return 3 + maxPrefix - int(o.Spec.Prefix)
	case o.Op.Reserved || o.Op.Sep == ".":
		return 2
	case o.Form == SingleForm:
		return 1
	}
	return 0
}

// Several reports whether o can take several segments of the path.
func (o *Occurrence) Several() bool {
	isList := o.Form != SingleForm && o.Form < ConditionForm
	return o.Zone == AtEnd || o.Zone == InPath && (o.Op.Reserved || isList && strings.Contains(o.Op.Sep, "/"))
}

// InQuery reports whether o stands in the query, by key or by position.
func (o *Occurrence) InQuery() bool { return o.Zone == InQuery || o.Zone == InValue }

// IsOnly reports whether the variable has no other occurrence.
func (o *Occurrence) IsOnly() bool { return o.Best && o.next < 0 }

// Decode decodes a text of o.
func (o *Occurrence) Decode(raw string) string {
	if o.PlusIsSpace {
		return pct.DecodeForm(raw)
	}
	return pct.Decode(raw)
}

// Find returns the best occurrence of a variable, or nil.
func (v *Variables) Find(name string) *Occurrence {
	all := v.Occurrences
	for i := range all {
		o := &all[i]
		if len(o.Name) != len(name) || name != "" && o.Name[0] != name[0] { // most are told apart without a call
			continue
		}
		if o.Name == name && o.Best {
			return o
		}
	}
	return nil
}

// After returns the next best occurrence of the same variable, or nil.
func (v *Variables) After(o *Occurrence) *Occurrence {
	if o.next < 0 {
		return nil
	}
	return &v.Occurrences[o.next]
}
