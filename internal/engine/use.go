package engine

// This file lists the uses of a template's variables, and says for each where its text is kept and how
// that text splits into members.

import (
	"cmp"
	"slices"
	"strings"
	"unique"

	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/template/syntax"
)

// A use is one varspec of the template.
type use struct {
	name     string
	spec     *syntax.VarSpec
	op       *syntax.Operator
	tag      uint16 // of the name, if this is the best use
	slot     int16  // among the spans of the URI, or of the item's value
	item     int16  // the index in Program.items, or -1
	next     int16  // the variable's next best use, or -1
	form     form
	zone     zone
	best     bool // no use of the variable tells more about its value
	debut    bool // the first use of the variable
	direct   bool // the only use, and its text is a span of the path
	vanishes bool // nothing marks its presence, so that an empty text is undefined
	firstRaw bool // of a memberForm: the members have keys between them, so the text is the first member
}

type form uint8

const (
	singleForm    form = iota // "a" or "a,b"
	splitForm                 // "a/b" or "k=v/l=w", with a separator of one character
	namedForm                 // "x=a;x=b" or "k=v;l=w"
	memberForm                // each member is captured on its own
	conditionForm             // no text: the use tells only whether the variable is defined
	separatorForm             // a condition that tells nothing
)

// A condition is an IfAny or IfNone expression, whose uses are Program.uses[first:end].
type condition struct{ first, end int }

func (p *Program) declare(l *layout) {
	count := 0
	for _, n := range p.tree.Nodes {
		count += len(n.Vars)
	}
	p.uses = make([]use, count)
	// The head's slots come first, in order, which is how the index fills them.
	for _, elems := range [...][]elem{l.head, l.origin, l.tail} {
		p.slots = p.declareUses(elems, -1, p.slots)
	}
	for i, it := range l.items {
		p.declareUses(it.value, int16(i), 0)
		if it.repeats {
			p.uses[it.value[0].use].form = namedForm
		}
	}
	for _, e := range l.separators {
		for i := range e.vars {
			p.uses[e.use+i] = use{name: e.vars[i].Name, spec: &e.vars[i], op: e.op, item: -1, form: separatorForm}
		}
	}
	p.link()
	if p.beforeQuery = p.slots; p.repeated || l.tail != nil {
		p.beforeQuery = int16(count)
	}
}

func (p *Program) declareUses(elems []elem, item, slot int16) (nextSlot int16) {
	for _, e := range elems {
		for i := range e.vars {
			u := &p.uses[e.use+i]
			*u = use{name: e.vars[i].Name, spec: &e.vars[i], op: e.op, slot: slot, item: item, zone: e.zone}
			inLoop := e.op.Kind == syntax.Choose && e.op.Max != 1
			if e.op.Kind == syntax.Choose {
				u.op = e.op.Options[i]
			}
			u.form = formOf(u.op, u.spec, inLoop)
			u.firstRaw = u.form == memberForm && (inLoop || strings.Contains(u.op.Sep, "="))
			u.vanishes = e.op.Kind == syntax.Substitute && !e.op.Expected && !e.op.Named && e.op.First+e.op.Last == ""
			p.members = p.members || u.form == memberForm && item < 0
			p.several = p.several || u.several()
			slot++
		}
		if e.op != nil && p.uses[e.use].form == conditionForm {
			p.conditions = append(p.conditions, condition{e.use, e.use + len(e.vars)})
		}
	}
	return slot
}

func formOf(op *syntax.Operator, spec *syntax.VarSpec, inLoop bool) form {
	switch {
	case op.Kind != syntax.Substitute && op.First == "":
		return separatorForm
	case op.Kind != syntax.Substitute:
		return conditionForm
	case inLoop:
		return memberForm
	case !spec.Explode || op.Max == 1:
		return singleForm
	case op.Named:
		return namedForm
	case op.Max == 0 && op.Min <= 1 && op.Values == nil && len(op.Sep) == 1 && (op.Sep == "." || pct.IsDelimiter(op.Sep[0])):
		return splitForm
	}
	return memberForm
}

// link chains the uses of each variable from the best to the worst.
func (p *Program) link() {
	order := make([]int16, len(p.uses))
	for i := range order {
		order[i] = int16(i)
	}
	slices.SortFunc(order, func(i, j int16) int {
		a, b := &p.uses[i], &p.uses[j]
		return cmp.Or(strings.Compare(a.name, b.name), cmp.Compare(a.loss(), b.loss()), cmp.Compare(i, j))
	})
	for len(order) > 0 {
		n := 1
		for ; n < len(order) && p.uses[order[n]].name == p.uses[order[0]].name; n++ {
			p.uses[order[n-1]].next = order[n]
		}
		best := &p.uses[order[0]]
		best.best, p.uses[order[n-1]].next, p.uses[slices.Min(order[:n])].debut = true, -1, true
		// Routes share few names, and one copy of each stays in the processor's cache.
		best.name, best.tag = unique.Make(best.name).Value(), tagOf(best.name)
		best.direct = n == 1 && best.zone == inPath && best.item < 0 && best.form <= splitForm && !best.vanishes
		p.repeated, order = p.repeated || n > 1, order[n:]
	}
	for i := range p.uses {
		if u := &p.uses[i]; u.direct && int(u.slot) < len(p.shortKeys) && len(u.name) <= maxShortName {
			p.shortKeys[u.slot] = shortKey(u.name)
		}
	}
	for _, c := range p.conditions {
		for _, tested := range p.uses[c.first:c.end] {
			for u := p.find(tested.name); u != nil; u = p.after(u) {
				// In {-opt|/|x}{x} the condition marks whether x is there.
				u.vanishes = u.vanishes || u.form == singleForm && u.op.First == "" && u.op.Min == 0 && !u.op.Named && u.spec.Default == nil
			}
		}
	}
}

// loss ranks a use by how much of the value it hides.
func (u *use) loss() int {
	const maxPrefix = 9999
	switch {
	case u.form >= conditionForm:
		return 3 + maxPrefix + int(u.form)
	case u.spec.Prefix > 0:
		return 3 + maxPrefix - int(u.spec.Prefix)
	case u.op.Reserved || u.op.Sep == ".":
		return 2
	case u.form == singleForm:
		return 1
	}
	return 0
}

// several reports whether u can take several segments of the path.
func (u *use) several() bool {
	isList := u.form != singleForm && u.form < conditionForm
	return u.zone == atEnd || u.zone == inPath && (u.op.Reserved || isList && strings.Contains(u.op.Sep, "/"))
}

// plusIsSpace reports whether the text of u is decoded as a form's is.
func (u *use) plusIsSpace() bool { return (u.zone == inQuery || u.zone == inValue) && !u.op.Reserved }

// find returns the best use of a variable, or nil.
func (p *Program) find(name string) *use { return findIn(p.uses, name) }

func findIn(uses []use, name string) *use {
	tag := tagOf(name)
	for i := range uses {
		if u := &uses[i]; u.tag == tag && u.name == name {
			return u
		}
	}
	return nil
}

const maxShortName = 7 // bytes

// shortKey packs a short name, with its length, into a word. Any other name has a key that no use has.
func shortKey(name string) uint64 {
	if len(name) > maxShortName {
		return 1 << 63
	}
	key := uint64(1)
	for i := range len(name) {
		key = key<<8 | uint64(name[i])
	}
	return key
}

// tagOf returns a hash, never 0, that tells most names apart without a look at their text.
func tagOf(name string) uint16 {
	if name == "" {
		return 1
	}
	return uint16(name[len(name)-1]+byte(len(name))<<4)<<8 | uint16(name[len(name)/2])<<1 | 1
}

func (p *Program) after(u *use) *use {
	if u.next < 0 {
		return nil
	}
	return &p.uses[u.next]
}

// constraintOf returns the constraint on the text of u. A prefix has none if another use shows more.
func (p *Program) constraintOf(u *use) *constraint {
	if u.spec.Prefix > 0 && !u.best {
		return nil
	}
	return p.constraints[u.name]
}

// isPicky reports whether u refuses some values.
func (p *Program) isPicky(u *use) bool {
	return u.spec.Prefix > 0 || u.op.Values != nil || p.constraints[u.name] != nil
}
