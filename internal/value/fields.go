package value

// This file reads the uri tags of a struct type, for expansion and for decoding alike.

import (
	"cmp"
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

	InStringer bool // it is promoted from a struct that has a String method
	isInner    bool // that struct is a field too
}

// Fields are the fields of one struct, in order of declaration.
type Fields []Field

var fieldCache sync.Map // reflect.Type to *description

// FieldsOf returns the fields of the struct type t.
func FieldsOf(t reflect.Type) Fields { return describe(t).fields }

// NamesOf returns the fields that a variable can name: those of FieldsOf, and then those that are inside one of them and
// are promoted too.
func NamesOf(t reflect.Type) Fields { return describe(t).names }

type description struct{ fields, names Fields }

func describe(t reflect.Type) *description {
	if cached, ok := fieldCache.Load(t); ok {
		d, _ := cached.(*description)
		return d
	}
	all := collect(nil, Field{}, []reflect.Type{t})
	// As in Go, a field hides those of the same name that are embedded more deeply.
	visible := slices.DeleteFunc(slices.Clone(all), func(f Field) bool {
		return slices.ContainsFunc(all, func(g Field) bool { return g.Name == f.Name && len(g.Index) < len(f.Index) && !g.isInner })
	})
	d := &description{fields: slices.DeleteFunc(slices.Clone(visible), func(f Field) bool { return f.isInner })}
	d.names = slices.Concat(d.fields, slices.DeleteFunc(visible, func(f Field) bool { return !f.isInner || d.fields.Index(f.Name) >= 0 }))
	fieldCache.Store(t, d)
	return d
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

// collect appends the fields of the last of the types, each of which embeds the next. The outer field leads to it.
func collect(fields Fields, outer Field, types []reflect.Type) Fields {
	for f := range types[len(types)-1].Fields() {
		field := Field{Tag: ParseTag(f.Tag.Get("uri")), Layout: f.Tag.Get("layout"), Index: slices.Concat(outer.Index, f.Index), Type: f.Type}
		field.Tagged, field.Name = field.Name != "", cmp.Or(field.Name, f.Name)
		field.InStringer, field.isInner = outer.InStringer, outer.isInner
		if f.Tag.Get("uri") == "-" {
			continue
		}
		inner := Pointee(f.Type)
		isEmbedded := f.Anonymous && !field.Tagged && inner.Kind() == reflect.Struct && !has(inner, marshalerType) && !isValuer(inner)
		isStringer := isEmbedded && has(inner, stringerType)
		// An embedded struct with a String method is both: a field that has a text, and fields that are promoted.
		if f.IsExported() && (!isEmbedded || isStringer) {
			if field.Default != nil {
				field.readDefault(f.Name)
			}
			fields = append(fields, field)
		}
		if isEmbedded && !slices.Contains(types, inner) && (!isStringer || FormOf(inner) == NoForm) {
			field.InStringer = field.InStringer || isStringer
			field.isInner = field.isInner || isStringer && f.IsExported()
			fields = collect(fields, field, append(slices.Clip(types), inner))
		}
	}
	return fields
}

func (f *Field) readDefault(goName string) {
	x := reflect.New(Pointee(f.Type)).Elem()
	err := errors.New("it is not read from one text")
	if text := TextOf(x.Type(), f.Layout); text.Form != NoForm {
		err = text.Read(*f.Default, x)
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

// HoldsDefault reports whether a value of the field is its default.
func (f *Field) HoldsDefault(x reflect.Value) bool {
	if f.Default == nil {
		return false
	}
	text, _ := f.textOf(x)
	return text == f.usual
}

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
	x := s.Field(f.Index[0])
	for _, i := range f.Index[1:] {
		if x = reflect.Indirect(x); !x.IsValid() {
			return x
		}
		x = x.Field(i)
	}
	if f.OmitEmpty && x.IsZero() || f.OmitZero && callsItselfZero(x) {
		return reflect.Value{}
	}
	return x
}

type zeroer interface{ IsZero() bool }

// callsItselfZero decides as the omitzero option of encoding/json does.
func callsItselfZero(x reflect.Value) bool {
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
