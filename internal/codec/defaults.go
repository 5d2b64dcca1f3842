package codec

// This file gives fields the defaults of their tags. A struct gets them before it is filled, or when a pointer to it is
// made, and a value that is absent or blank then leaves them.

import (
	"reflect"
	"slices"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/value"
)

// defaults are those of one struct.
type defaults struct {
	paths []path // to the fields that have one and are behind no pointer to a struct
	fault error  // of any field that can be reached from the struct
}

func defaultsOf(t reflect.Type) (d defaults) {
	p := structOf(t)
	for i := range p.fields {
		switch f := &p.fields[i]; {
		case f.Default != nil && f.BadDefault == nil:
			d.paths = append(d.paths, path{last: f})
		case f.shape == structShape && f.Type.Kind() == reflect.Struct && !f.IsBehindPointer(t):
			for _, inner := range structOf(f.Type).defaults().paths {
				d.paths = append(d.paths, path{slices.Concat([]*field{f}, inner.outer), inner.last})
			}
		}
	}
	for _, s := range structsIn(t) {
		for _, f := range value.FieldsOf(s) {
			if d.fault == nil {
				d.fault = f.BadDefault
			}
		}
	}
	return d
}

// structsIn returns the struct type t, and those that its fields can hold.
func structsIn(t reflect.Type) []reflect.Type {
	structs := []reflect.Type{t}
	for i := 0; i < len(structs); i++ {
		for f := range structs[i].Fields() {
			inner := f.Type
			for n := 0; n < maxBrackets && slices.Contains([]reflect.Kind{reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map}, inner.Kind()); n++ {
				inner = inner.Elem()
			}
			isVisible := (f.IsExported() || f.Anonymous) && f.Tag.Get("uri") != "-"
			if inner.Kind() == reflect.Struct && isVisible && !slices.Contains(structs, inner) {
				structs = append(structs, inner)
			}
		}
	}
	return structs
}

func (d defaults) set(s reflect.Value) {
	for _, to := range d.paths {
		if x, fault := (&place{s, to}).reach(); fault == nil {
			x.SetZero()                                                        // a pointer may be shared with the caller's other values
			_ = to.last.read(*to.last.Default, capture.EmptyText, allocate(x)) // it has been read before
		}
	}
}

// withDefaults gives a new value its defaults, if it is a struct that has some.
func withDefaults(x reflect.Value) reflect.Value {
	if x.Kind() == reflect.Struct {
		structOf(x.Type()).defaults().set(x)
	}
	return x
}
