// Package decode fills Go values from the variables of a match. The type of a field chooses the accessor:
// a slice takes the list, a map or a struct takes the pairs, and anything else takes the text.
package decode

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/engine"
	"github.com/uriway/uriway/internal/value"
)

// An Error says why a variable does not fit a field.
type Error struct {
	Name, Value string
	Type        reflect.Type
	Err         error
}

// Struct fills the struct that dst points to. The second result is for a dst that is no such pointer.
func Struct(v *engine.Vars, dst any) (*Error, error) {
	s := reflect.ValueOf(dst)
	if s.Kind() != reflect.Pointer || s.IsNil() || s.Elem().Kind() != reflect.Struct {
		return nil, fmt.Errorf("cannot decode into %T: it is not a pointer to a struct", dst)
	}
	var fault *Error
	fields := value.FieldsOf(s.Type().Elem())
	v.Each(func(name, text string, defined bool) bool {
		if defined {
			fault = withField(s.Elem(), fields, name, func(field reflect.Value) *Error { return variable(v, name, text, field) })
		}
		if fault != nil {
			fault.Name = name
		}
		return fault == nil
	})
	return fault, nil
}

// withField calls fill with the field that a name such as "city" or "address.city" stands for, if any.
func withField(s reflect.Value, fields value.Fields, name string, fill func(reflect.Value) *Error) *Error {
	f, inner := fields.Find(name), ""
	if f == nil {
		if f, inner = nested(fields, name); f == nil {
			return nil
		}
	}
	for _, i := range f.Index {
		if s.Kind() == reflect.Pointer && s.IsNil() && !s.CanSet() {
			return &Error{Type: f.Type, Err: errors.New("the field is behind a nil pointer that is not exported")}
		}
		s = allocate(s).Field(i)
	}
	if inner == "" {
		return fill(s)
	}
	s = allocate(s)
	return withField(s, value.FieldsOf(s.Type()), inner, fill)
}

// nested returns the struct field that the first part of a dotted name stands for, and the rest of the name.
func nested(fields value.Fields, name string) (*value.Field, string) {
	const maxDots = 32 // the name may be a key of the URI, and the struct may be recursive
	outer, inner, _ := strings.Cut(name, ".")
	if f := fields.Find(outer); inner != "" && f != nil && shapeOf(f.Type) == structShape && strings.Count(inner, ".") < maxDots {
		return f, inner
	}
	return nil, ""
}

// allocate follows pointers, and makes those that are nil.
func allocate(x reflect.Value) reflect.Value {
	for x.Kind() == reflect.Pointer {
		if x.IsNil() {
			x.Set(reflect.New(x.Type().Elem()))
		}
		x = x.Elem()
	}
	return x
}

type shape uint8

const (
	noShape shape = iota
	textShape
	listShape
	pairsShape
	mapShape
	structShape
)

func shapeOf(t reflect.Type) shape {
	for i := 0; t.Kind() == reflect.Pointer && i < 4; i++ { // a named pointer type can point to itself
		t = t.Elem()
	}
	switch kind := t.Kind(); {
	case isText(t):
		return textShape
	case value.IsPairs(t):
		return pairsShape
	case (kind == reflect.Slice || kind == reflect.Array) && isText(value.Deref(t.Elem())):
		return listShape
	case kind == reflect.Map && isText(t.Key()) && t.Elem().Kind() != reflect.Map && t.Elem() != reflect.PointerTo(t):
		if elem := shapeOf(t.Elem()); elem == textShape || elem == listShape {
			return mapShape
		}
	case kind == reflect.Struct:
		return structShape
	}
	return noShape
}

var errType = errors.New("the type is not supported")

func variable(v *engine.Vars, name, text string, field reflect.Value) *Error {
	switch shape := shapeOf(field.Type()); {
	case shape == noShape:
		return &Error{Value: text, Type: field.Type(), Err: errType}
	case shape <= listShape && text == "" && !v.HasText(name):
		return nil
	case shape == textShape:
		return Text(text, field)
	case shape == listShape:
		return list(v.List(name), field)
	}
	items, even := v.Pairs(name)
	if !even {
		return &Error{Value: text, Type: field.Type(), Err: errors.New("a key has no value")}
	}
	return pairs(items, allocate(field))
}

func list(members []string, field reflect.Value) *Error {
	if field = allocate(field); field.Kind() == reflect.Slice {
		field.Set(reflect.MakeSlice(field.Type(), len(members), len(members)))
	} else if field.Len() != len(members) {
		return &Error{Value: strings.Join(members, ","), Type: field.Type(), Err: fmt.Errorf("it has %d members", len(members))}
	}
	for i, member := range members {
		if fault := Text(member, field.Index(i)); fault != nil {
			return fault
		}
	}
	return nil
}

// pairs fills a slice of pairs, a map or a struct from keys and values in turn.
func pairs(items []string, dst reflect.Value) *Error {
	if dst.Kind() == reflect.Slice {
		dst.Set(reflect.MakeSlice(dst.Type(), len(items)/2, len(items)/2))
		for i, item := range items {
			dst.Index(i / 2).Field(i % 2).SetString(item)
		}
		return nil
	}
	var keys []string
	values := map[string][]string{}
	for pair := range slices.Chunk(items, 2) {
		if values[pair[0]] == nil {
			keys = append(keys, pair[0])
		}
		values[pair[0]] = append(values[pair[0]], pair[1])
	}
	for _, key := range keys {
		if fault := entry(dst, key, values[key]); fault != nil {
			fault.Err = fmt.Errorf("key %q: %w", key, fault.Err)
			return fault
		}
	}
	return nil
}

// entry sets one key of a map or a struct. Unless it takes a list, it takes the first value.
func entry(dst reflect.Value, key string, values []string) *Error {
	fill := func(x reflect.Value) *Error {
		switch shapeOf(x.Type()) {
		case textShape:
			return Text(values[0], x)
		case listShape:
			return list(values, x)
		default:
			return &Error{Value: values[0], Type: x.Type(), Err: errType}
		}
	}
	if dst.Kind() == reflect.Struct {
		return withField(dst, value.FieldsOf(dst.Type()), key, fill)
	}
	k, x := reflect.New(dst.Type().Key()).Elem(), reflect.New(dst.Type().Elem()).Elem()
	if fault := Text(key, k); fault != nil {
		return fault
	}
	if fault := fill(x); fault != nil {
		return fault
	}
	if dst.IsNil() {
		dst.Set(reflect.MakeMap(dst.Type()))
	}
	dst.SetMapIndex(k, x)
	return nil
}

// Check returns an error if t is not a struct that can be filled from variables with the given names, or has
// a tag that is none of them.
func Check(t reflect.Type, names []string) error {
	if t.Kind() != reflect.Struct {
		return fmt.Errorf("%s is not a struct", t)
	}
	fields := value.FieldsOf(t)
	for i, f := range fields {
		used := slices.ContainsFunc(names, func(name string) bool {
			outer, _ := nested(fields, name)
			return fields.Find(name) == &fields[i] || outer == &fields[i]
		})
		switch {
		case !used && f.Tagged:
			return fmt.Errorf("a field of %s has the tag %q, and the variables are %q", t, f.Name, names)
		case used && shapeOf(f.Type) == noShape:
			return fmt.Errorf("the field of %s for %q is a %s: %w", t, f.Name, f.Type, errType)
		}
	}
	return nil
}
