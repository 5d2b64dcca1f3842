package codec

// This file reads keys with brackets. It first sorts the items into a tree, and then fills the field from that:
//
//	f[tag][]=a&f[age][max]=3&f[tag][]=b        f ─┬─ tag: a, b
//	                                              └─ age ── max: 3
//
// An index only gives the order of the members, so a large one costs nothing.

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/internal/value"
)

// maxBrackets is the most pairs of brackets in a key.
const maxBrackets = 16

// A branch is the items whose keys start alike.
type branch struct {
	step     string // what its last brackets hold
	key      string // of its first item, whole
	values   []string
	isList   bool // a key ends in []
	children []*branch
	byStep   map[string]*branch
}

func (b *branch) child(step, key string) *branch {
	if b.byStep[step] == nil {
		if b.byStep == nil {
			b.byStep = map[string]*branch{}
		}
		b.byStep[step] = &branch{step: step, key: key}
		b.children = append(b.children, b.byStep[step])
	}
	return b.byStep[step]
}

// add adds an item, whose key has some brackets after the name of b. The type t is what b will fill. No branch is made for
// a step that t has no place for, so keys that no field takes cost nothing.
func (b *branch) add(key, brackets, text string, t reflect.Type) error {
	for depth := 0; brackets != "" && brackets != "[]"; depth++ {
		step, rest, isClosed := strings.Cut(brackets[1:], "]")
		switch {
		case brackets[0] != '[' || !isClosed || strings.Contains(step, "["):
			return errors.New("its brackets do not pair up")
		case depth == maxBrackets:
			return fmt.Errorf("it has more than the limit of %d pairs of brackets", maxBrackets)
		}
		if brackets = rest; b == nil {
			continue
		}
		switch t = value.Pointee(t); {
		case t.Kind() == reflect.Interface || value.IsPairs(t): // it takes anything
		case value.FormOf(t) != value.NoForm: // the first such step is enough for the error
			if b.children == nil {
				b.child(step, key).values = []string{text}
			}
			b = nil
			continue
		case t.Kind() == reflect.Struct:
			f := structOf(t).find(step).last
			if f == nil {
				b = nil
				continue
			}
			t = f.Type
		case t.Kind() == reflect.Map || t.Kind() == reflect.Slice || t.Kind() == reflect.Array:
			t = t.Elem()
		}
		b = b.child(step, key)
	}
	if b != nil {
		b.values, b.isList, b.key = append(b.values, text), b.isList || brackets == "[]", cmp.Or(b.key, key)
	}
	return nil
}

// setBracketed fills the field from the items whose keys are a name, with or without brackets. The router has checked the
// values of the name alone against the constraint, and knows nothing of the others.
func (p *place) setBracketed(name string, items []string, empty map[string]capture.Emptiness, constraint *regular.Constraint) *Error {
	root := new(branch)
	for pair := range slices.Chunk(items, 2) {
		var err error
		switch key, text := pair[0], pair[1]; {
		case key != name && !value.IsBracketed(key, name):
		case key == name || constraint.Allows(text):
			err = root.add(key, key[len(name):], text, p.last.Type)
		case text != "": // a blank that the constraint refuses is as if it were not there
			err = fmt.Errorf("it does not fit the constraint %#q", brief.Text(constraint.String()))
		}
		if err != nil {
			return (&Error{Value: pair[1], Type: p.last.Type, Err: err}).at(pair[0])
		}
	}
	if root.values == nil && root.children == nil {
		return nil
	}
	return p.setBranch(root, empty)
}

func (p *place) setBranch(b *branch, empty map[string]capture.Emptiness) *Error {
	f := p.last
	refuse := func(b *branch, why string) *Error {
		return (&Error{Value: strings.Join(b.values, ","), Type: f.Type, Err: errors.New(why)}).at(b.key)
	}
	t := value.Pointee(f.Type)
	isList := (t.Kind() == reflect.Slice || t.Kind() == reflect.Array) && f.shape != textShape && f.shape != pairsShape
	if isList {
		if i := slices.IndexFunc(b.children, func(c *branch) bool { return !value.IsIndex(c.step) }); i >= 0 {
			return refuse(b.children[i], "a list takes [] or an index such as [0]")
		}
		slices.SortStableFunc(b.children, func(x, y *branch) int { return value.CompareIndexes(x.step, y.step) })
	}
	switch {
	case f.text.Form == value.AnyForm && f.shape == textShape && (b.children != nil || b.isList || len(b.values) > 1):
		return p.setAny(b, empty)
	case f.shape.takesValues():
		values := b.values
		for _, c := range b.children {
			if !isList || c.children != nil {
				return refuse(c, "there is nothing inside this value")
			}
			values = append(values, c.values...)
		}
		blank := empty[b.key]
		if isList {
			blank = capture.BlankField
		}
		if values == nil { // it is a wrapped time, and has only keys for what it wraps
			return refuse(b, "there is nothing inside this value")
		}
		if fault := p.setTexts(values, blank); fault != nil {
			return fault.at(b.key)
		}
		return nil
	case slices.ContainsFunc(b.values, func(text string) bool { return text != "" }):
		return refuse(b, "it needs a further key in brackets")
	case f.shape == structShape:
		for _, c := range b.children {
			if found := structOf(t).find(c.step); found.last != nil {
				if fault := p.inside(found).setBranch(c, empty); fault != nil {
					return fault
				}
			}
		}
		return nil
	case !takesBrackets(t):
		return refuse(b, errType.Error())
	case b.children == nil:
		return nil
	}
	return p.setMembers(b, empty)
}

// takesBrackets reports whether t is a map or a slice whose members can be read from keys with brackets.
func takesBrackets(t reflect.Type) bool {
	for range maxBrackets {
		if t.Kind() != reflect.Slice && (t.Kind() != reflect.Map || value.FormOf(t.Key()) == value.NoForm) {
			return false
		}
		if t = value.Pointee(t.Elem()); newField(value.Field{Type: t}).shape != noShape {
			break
		}
	}
	return true
}

// setMembers fills a map, a slice of pairs, or a slice whose members have keys of their own.
func (p *place) setMembers(b *branch, empty map[string]capture.Emptiness) *Error {
	if p.last.shape == pairsShape {
		return p.setPairs(b.appendItems(nil), nil)
	}
	dst, fault := p.reach()
	if fault != nil {
		return fault
	}
	dst = allocate(dst)
	if dst.Kind() == reflect.Slice {
		dst.SetZero()
	}
	member := newField(value.Field{Type: dst.Type().Elem(), Layout: p.last.Layout})
	for _, c := range b.children {
		if dst.Kind() == reflect.Map && c.children == nil && c.values != nil && member.skips(c.values[0], empty[c.key]) {
			continue
		}
		x := withDefaults(reflect.New(member.Type).Elem())
		if fault := (&place{x, path{last: &member}}).setBranch(c, empty); fault != nil {
			return fault
		}
		if dst.Kind() == reflect.Slice {
			dst.Set(reflect.Append(dst, x))
			continue
		}
		key := newField(value.Field{Type: dst.Type().Key(), Layout: p.last.Layout})
		k := reflect.New(key.Type).Elem()
		if fault := key.read(c.step, capture.EmptyText, k); fault != nil {
			return fault.at(c.key)
		}
		if dst.IsNil() {
			dst.Set(reflect.MakeMap(dst.Type()))
		}
		dst.SetMapIndex(k, x)
	}
	return nil
}

// appendItems appends the keys and values below b. A key that is nested keeps its later brackets.
func (b *branch) appendItems(items []string) []string {
	for _, c := range b.children {
		for _, text := range c.values {
			items = append(items, c.step, text)
		}
		for pair := range slices.Chunk(c.appendItems(nil), 2) {
			first, rest, _ := strings.Cut(pair[0], "[")
			items = append(items, strings.TrimSuffix(c.step+"["+first+"]["+rest, "["), pair[1])
		}
	}
	return items
}

// setAny fills an empty interface with a map[string]any, or with a []string if the keys have no steps but indexes.
func (p *place) setAny(b *branch, empty map[string]capture.Emptiness) *Error {
	t := reflect.TypeFor[[]string]()
	if slices.ContainsFunc(b.children, func(c *branch) bool { return !value.IsIndex(c.step) || c.children != nil }) {
		t = reflect.TypeFor[map[string]any]()
	}
	x := reflect.New(t).Elem()
	if fault := (&place{x, path{last: new(newField(value.Field{Type: t}))}}).setBranch(b, empty); fault != nil {
		return fault
	}
	dst, fault := p.reach()
	if fault == nil {
		allocate(dst).Set(x)
	}
	return fault
}
