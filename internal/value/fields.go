package value

// This file reads the uri tags of a struct type, for expansion and for decoding alike.

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
)

// A Field is an exported field of a struct, or of a struct that it embeds.
type Field struct {
	Tag    // whose Name is the field's own if the tag has none
	Tagged bool
	Layout string // for a time, from its layout tag
	Index  []int
	Type   reflect.Type
	// BadDefault says why the field cannot hold its Default, or is nil.
	BadDefault error
	usual      string // the Default as a link would write it
}

// Fields are the fields of one struct, in order of declaration.
type Fields []Field

var fieldCache sync.Map // reflect.Type to Fields

// FieldsOf returns the fields of the struct type t.
func FieldsOf(t reflect.Type) Fields {
	if cached, ok := fieldCache.Load(t); ok {
		fields, _ := cached.(Fields)
		return fields
	}
	all := collect(nil, nil, []reflect.Type{t})
	// As in Go, a field hides those of the same name that are embedded more deeply.
	fields := slices.DeleteFunc(slices.Clone(all), func(f Field) bool {
		return slices.ContainsFunc(all, func(g Field) bool { return g.Name == f.Name && len(g.Index) < len(f.Index) })
	})
	fieldCache.Store(t, fields)
	return fields
}

// IsBehindPointer reports whether f, a field of t, is in a struct that is embedded by a pointer.
func (f *Field) IsBehindPointer(t reflect.Type) bool {
	for n := 1; n < len(f.Index); n++ {
		if t.FieldByIndex(f.Index[:n]).Type.Kind() == reflect.Pointer {
			return true
		}
	}
	return false
}

// collect appends the fields of the last of the types, each of which embeds the next.
func collect(fields Fields, index []int, types []reflect.Type) Fields {
	for f := range types[len(types)-1].Fields() {
		tag := ParseTag(f.Tag.Get("uri"))
		name := tag.Name
		at, inner := slices.Concat(index, f.Index), Pointee(f.Type)
		switch {
		case f.Tag.Get("uri") == "-":
		case f.Anonymous && name == "" && inner.Kind() == reflect.Struct && !hasText(inner) && !isValuer(inner):
			if !slices.Contains(types, inner) {
				fields = collect(fields, at, append(slices.Clip(types), inner))
			}
		case f.IsExported():
			field := Field{Tag: tag, Tagged: name != "", Layout: f.Tag.Get("layout"), Index: at, Type: f.Type}
			if name == "" {
				field.Name = f.Name
			}
			if tag.Default != nil {
				field.readDefault(f.Name)
			}
			fields = append(fields, field)
		}
	}
	return fields
}

func (f *Field) readDefault(goName string) {
	x := reflect.New(Pointee(f.Type)).Elem()
	err := errors.New("it is not read from one text")
	if form := FormOf(x.Type()); form != NoForm {
		err = form.Parse(*f.Default, f.Layout, x)
	}
	if err != nil {
		f.BadDefault = fmt.Errorf("the field %s, a %s, cannot hold its default %q: %w", goName, f.Type, *f.Default, err)
	}
	f.usual = *f.Default
	if text, ok := f.textOf(x); ok {
		f.usual = text
	}
}

// Usual returns the default of the field, as a link would write it.
func (f *Field) Usual() string { return f.usual }

// textOf returns the one text that a link would write for a value of the field.
func (f *Field) textOf(x reflect.Value) (text string, ok bool) {
	var v Value
	_, err := writer{layout: f.Layout, readable: true}.scalar(&v, Indirect(x))
	v.Format()
	return v.Text, err == nil && v.Defined()
}

// Pointee follows pointer types. It gives up on a named one that points to itself.
func Pointee(t reflect.Type) reflect.Type {
	for i := 0; t.Kind() == reflect.Pointer && i < maxDepth; i++ {
		t = t.Elem()
	}
	return t
}

// Index returns the index of the field for a variable, or -1. A field without a tag also answers to its name in
// another case.
func (fields Fields) Index(name string) int {
	for i := range fields {
		if fields[i].Name == name {
			return i
		}
	}
	for i := range fields {
		if !fields[i].Tagged && strings.EqualFold(fields[i].Name, name) {
			return i
		}
	}
	return -1
}

// Read returns the field of s. The result is invalid if the field is omitted, or behind a nil pointer.
func (f *Field) Read(s reflect.Value) reflect.Value {
	x, err := s.FieldByIndexErr(f.Index)
	if err != nil || f.OmitEmpty && x.IsZero() || f.OmitZero && isZero(x) {
		return reflect.Value{}
	}
	return x
}

type zeroer interface{ IsZero() bool }

// isZero decides as the omitzero option of encoding/json does.
func isZero(x reflect.Value) bool {
	if x.Kind() == reflect.Pointer || x.Kind() == reflect.Interface {
		if !Indirect(x).IsValid() {
			return true
		}
		z, ok := reflect.TypeAssert[zeroer](x)
		return ok && z.IsZero()
	}
	if mayHaveMethods(x.Type()) {
		if z, ok := reflect.TypeAssert[zeroer](addressOf(x)); ok {
			return z.IsZero()
		}
	}
	return x.IsZero()
}
