package codec

// This file works out once, for each struct type, how its fields are filled.

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/value"
)

type shape uint8

const (
	noShape shape = iota
	textShape
	sliceShape
	arrayShape
	pairsShape
	mapShape
	structShape
)

// takesValues reports whether the shape is filled from the values of one key, and not from keys and values.
func (s shape) takesValues() bool { return s >= textShape && s <= arrayShape }

// A field is a field of a struct, or the key or the value of a map.
type field struct {
	value.Field
	shape shape
	form  value.Form   // of its text, or of each member
	leaf  reflect.Type // that has the form
	// isSimple is set for a struct's own field that is read from one text, and is no pointer. Setting such a field at
	// once saves a fifth of the instructions of matching and decoding.
	isSimple bool
}

func newField(of value.Field) field {
	t := value.Pointee(of.Type)
	f := field{Field: of, form: value.FormOf(t), leaf: t}
	switch kind := t.Kind(); {
	case f.form != value.NoForm:
		f.shape = textShape
		f.isSimple = t == of.Type && len(of.Index) == 1 && f.form != value.AnyForm // which may take keys with brackets
	case value.IsPairs(t):
		f.shape = pairsShape
	case kind == reflect.Slice || kind == reflect.Array:
		f.leaf = value.Pointee(t.Elem())
		f.form = value.FormOf(f.leaf)
		if f.form != value.NoForm && kind == reflect.Slice {
			f.shape = sliceShape
		} else if f.form != value.NoForm {
			f.shape = arrayShape
		}
	case kind == reflect.Map && value.FormOf(t.Key()) != value.NoForm && value.Pointee(t.Elem()).Kind() != reflect.Map:
		if newField(value.Field{Type: t.Elem()}).shape.takesValues() {
			f.shape = mapShape
		}
	case kind == reflect.Struct && (t.NumField() == 0 || len(value.FieldsOf(t)) > 0):
		f.shape = structShape
	}
	return f
}

// A plan is the fields of one struct.
type plan struct {
	names    value.Fields
	fields   []field // one for each of those
	defaults func() defaults
	hasTwins bool // two have the same name
}

var plans sync.Map // reflect.Type to *plan

func planOf(t reflect.Type) *plan {
	if known, ok := plans.Load(t); ok {
		p, _ := known.(*plan)
		return p
	}
	p := &plan{names: value.FieldsOf(t), defaults: sync.OnceValue(func() defaults { return defaultsOf(t) })}
	for i, f := range p.names {
		p.hasTwins = p.hasTwins || p.names.Index(f.Name) != i
		p.fields = append(p.fields, newField(f))
	}
	plans.Store(t, p)
	return p
}

// guess returns the field at an index if it is the one for a name, since fields are often in the order of the
// variables. Otherwise it returns nil. It saves a fifth of the instructions of matching and decoding.
func (p *plan) guess(i int, name string) *field {
	if i < len(p.fields) && p.fields[i].Name == name && !p.hasTwins {
		return &p.fields[i]
	}
	return nil
}

// A path leads to a field, through the structs that hold it. Its last is nil if there is no such field.
type path struct {
	outer []*field
	last  *field
}

// find returns the path that a name such as "city" or "address.city" stands for.
func (p *plan) find(name string) path {
	const maxDots = 32 // the name may be a key of the URI, and the struct may be recursive
	if i := p.names.Index(name); i >= 0 {
		return path{last: &p.fields[i]}
	}
	outer, inner, _ := strings.Cut(name, ".")
	i := p.names.Index(outer)
	if inner == "" || i < 0 || p.fields[i].shape != structShape || strings.Count(inner, ".") >= maxDots {
		return path{}
	}
	rest := planOf(p.fields[i].leaf).find(inner)
	rest.outer = slices.Insert(rest.outer, 0, &p.fields[i])
	return rest
}

// HasField reports whether the struct type t has a field for a variable.
func HasField(t reflect.Type, name string) bool { return planOf(t).find(name).last != nil }

// IndexOf returns the index sequence of the field for a variable in the struct type t, or nil.
func IndexOf(t reflect.Type, name string) (index []int) {
	found := planOf(t).find(name)
	if found.last == nil {
		return nil
	}
	for _, f := range append(found.outer, found.last) {
		index = append(index, f.Index...)
	}
	return index
}

// Unused returns the fields of the struct type t that none of the variables with the given names fills.
func Unused(t reflect.Type, names []string) (unused value.Fields) {
	p, used := planOf(t), map[*field]bool{}
	for _, name := range names {
		found := p.find(name)
		used[append(found.outer, found.last)[0]] = true
	}
	for i := range p.fields {
		if !used[&p.fields[i]] {
			unused = append(unused, p.names[i])
		}
	}
	return unused
}

// Check returns an error if t is not a struct that can be filled from variables with the given names, or has
// a tag that is none of them.
func Check(t reflect.Type, names []string, styles map[string]value.Style) error {
	if t.Kind() != reflect.Struct {
		return fmt.Errorf("%s is not a struct; give the handler a struct with a field for each variable", t)
	}
	if err := planOf(t).defaults().fault; err != nil {
		return err
	}
	for _, name := range names {
		f := planOf(t).find(name).last
		if f == nil || cmp.Or(f.Style, styles[name]) == value.Brackets && takesBrackets(value.Pointee(f.Type)) {
			continue
		}
		if f.shape == noShape {
			return fmt.Errorf("the field of %s for %q is a %s: %w; give it an UnmarshalText method, or use another", t, f.Name, f.Type, errType)
		}
	}
	for _, f := range Unused(t, names) {
		if f.Tagged {
			return fmt.Errorf("a field of %s has the tag %q, and the variables are %s; mend the tag or the pattern", t, f.Name, brief.List(names))
		}
	}
	return nil
}
