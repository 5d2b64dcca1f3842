package codec

// This file works out once, for each struct type, how its fields are filled.

import (
	"cmp"
	"reflect"
	"slices"
	"strings"
	"sync"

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
	text  *value.Text // for its value, or for each of its members
	// separator parts the members of each value of a list. For numbers and bools it is a comma even with no tag, since
	// url.Values and browsers escape that, and no such member can hold one.
	separator string
}

func newField(of value.Field) field {
	t := value.Pointee(of.Type)
	f := field{Field: of, text: value.TextOf(t, of.Layout), separator: of.Style.Separator()}
	switch kind := t.Kind(); {
	case f.text.Form != value.NoForm:
		f.shape = textShape
	case value.IsPairs(t):
		f.shape = pairsShape
	case kind == reflect.Slice || kind == reflect.Array:
		f.text = value.TextOf(value.Pointee(t.Elem()), of.Layout)
		if f.text.Form != value.NoForm && kind == reflect.Slice {
			f.shape = sliceShape
		} else if f.text.Form != value.NoForm {
			f.shape = arrayShape
		}
		if f.text.Form >= value.BoolForm && f.text.Form <= value.FloatForm {
			f.separator = cmp.Or(f.separator, ",")
		}
	case kind == reflect.Map && value.FormOf(t.Key()) != value.NoForm && value.Pointee(t.Elem()).Kind() != reflect.Map:
		if newField(value.Field{Type: t.Elem(), Layout: of.Layout}).shape.takesValues() {
			f.shape = mapShape
		}
	case kind == reflect.Struct && (t.NumField() == 0 || len(value.FieldsOf(t)) > 0):
		f.shape = structShape
	}
	return f
}

func (f *field) isList() bool { return f.shape == sliceShape || f.shape == arrayShape }

// A structure is the fields of one struct.
type structure struct {
	names    value.Fields
	fields   []field // one for each of those
	defaults func() defaults
}

var structures sync.Map // reflect.Type to *structure

func structOf(t reflect.Type) *structure {
	if known, ok := structures.Load(t); ok {
		p, _ := known.(*structure)
		return p
	}
	p := &structure{names: value.NamesOf(t), defaults: sync.OnceValue(func() defaults { return defaultsOf(t) })}
	for _, f := range p.names {
		p.fields = append(p.fields, newField(f))
	}
	structures.Store(t, p)
	return p
}

// A path leads to a field, through the structs that hold it. Its last is nil if there is no such field.
type path struct {
	outer []*field
	last  *field
}

// find returns the path that a key of a request, such as "city" or "address.city", stands for.
func (p *structure) find(key string) path { return p.search(key, false) }

// named returns the path for a variable. Unlike a client's key, it may lead into a struct that has a text, as "u.host" does.
func (p *structure) named(name string) path { return p.search(name, true) }

func (p *structure) search(name string, intoTexts bool) path {
	const maxDots = 32 // the name may be a key of the URI, and the struct may be recursive
	if i := p.names.Index(name); i >= 0 {
		return path{last: &p.fields[i]}
	}
	outer, inner, _ := strings.Cut(name, ".")
	if inner == "" {
		return path{}
	}
	i := p.names.Index(outer)
	if i < 0 || strings.Count(inner, ".") >= maxDots {
		return path{}
	}
	f := &p.fields[i]
	if f.shape != structShape && (!intoTexts || f.shape != textShape || f.text.Type.Kind() != reflect.Struct) {
		return path{}
	}
	rest := structOf(f.text.Type).search(inner, intoTexts)
	rest.outer = slices.Insert(rest.outer, 0, f)
	return rest
}

// read returns the field of a struct. The result is invalid if it, or one on the way, is omitted or nil.
func (p *path) read(s reflect.Value) reflect.Value {
	for _, f := range p.outer {
		if s = value.Indirect(f.Read(s)); s.Kind() != reflect.Struct {
			return reflect.Value{}
		}
	}
	return p.last.Read(s)
}

// index returns the index sequence of the field, or nil if there is none.
func (p *path) index() (index []int) {
	if p.last == nil {
		return nil
	}
	for _, f := range p.outer {
		index = append(index, f.Index...)
	}
	return append(index, p.last.Index...)
}
