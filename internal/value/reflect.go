package value

// This file converts any Go value by reflection. Text methods come first, then the kind.

import (
	"cmp"
	"encoding"
	"errors"
	"fmt"
	"math"
	"net/url"
	"reflect"
	"slices"
	"strconv"

	"github.com/uriway/uriway/template/syntax"
)

// maxDepth bounds pointers and nested structs, so that a cycle is an error and not a hang.
const maxDepth = 32

var (
	marshalerType = reflect.TypeFor[encoding.TextMarshaler]()
	stringerType  = reflect.TypeFor[fmt.Stringer]()
	pairType      = reflect.TypeFor[struct{ Key, Value string }]()
	stringsType   = reflect.TypeFor[[]string]()
	urlValuesType = reflect.TypeFor[url.Values]()

	errCycle = errors.New("the value refers to itself, or is nested too deeply")
)

// indirect follows pointers and interfaces. The result is invalid for nil, and a pointer for a cycle.
func indirect(x reflect.Value) reflect.Value {
	for range maxDepth {
		if x.Kind() != reflect.Pointer && x.Kind() != reflect.Interface {
			break
		}
		x = x.Elem()
	}
	return x
}

// IsPairs reports whether t is a slice of template.Pair, or of a struct just like it.
func IsPairs(t reflect.Type) bool {
	return t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Struct && t.Elem().ConvertibleTo(pairType)
}

func (v *Value) reflect(x reflect.Value, spec *syntax.VarSpec) error {
	if x.Kind() == reflect.Interface && x.CanInterface() {
		return v.set(x.Interface(), spec)
	}
	x = indirect(x)
	if done, err := v.scalar(x); done {
		return err
	}
	var err error
	switch {
	case x.Type() == stringsType && x.CanInterface():
		v.Shape = syntax.List
		v.Items, _ = reflect.TypeAssert[[]string](x)
	case IsPairs(x.Type()):
		v.Shape = syntax.Pairs
		for i := range x.Len() {
			v.Items = append(v.Items, x.Index(i).Field(0).String(), x.Index(i).Field(1).String())
		}
	case isList(x):
		v.Shape = syntax.List
		v.Items, err = appendMembers(nil, x)
	case x.Kind() == reflect.Map:
		v.Shape = syntax.Pairs
		v.Items, err = appendMap(nil, "", x, 0)
	case x.Kind() == reflect.Struct:
		v.Shape = syntax.Pairs
		v.Items, err = appendStruct(nil, "", x, 0)
	default:
		err = fmt.Errorf("a value of type %s cannot be expanded", x.Type())
	}
	return err
}

func isList(x reflect.Value) bool { return x.Kind() == reflect.Slice || x.Kind() == reflect.Array }

// scalar converts x if it is nil or has one text, and reports whether it is or has.
func (v *Value) scalar(x reflect.Value) (done bool, err error) {
	kind := x.Kind()
	if !x.IsValid() || (kind == reflect.Slice || kind == reflect.Map) && x.IsNil() {
		return true, nil
	}
	switch {
	case kind == reflect.Pointer || kind == reflect.Interface:
		return true, errCycle
	case hasText(x.Type()):
		v.Text, err = textOf(x)
	case kind == reflect.String:
		v.Text = x.String()
	case kind == reflect.Bool:
		v.Text = strconv.FormatBool(x.Bool())
	case x.CanInt():
		v.Int, v.IsInt = x.Int(), true
	case x.CanUint():
		v.Text = strconv.FormatUint(x.Uint(), 10)
	case x.CanFloat():
		if math.IsNaN(x.Float()) || math.IsInf(x.Float(), 0) {
			return true, fmt.Errorf("%v is not a finite number", x.Float())
		}
		v.Text = strconv.FormatFloat(x.Float(), 'f', -1, x.Type().Bits())
	case IsBytes(x.Type()):
		v.Text = string(x.Bytes())
	default:
		return false, nil
	}
	v.Shape = syntax.String
	return true, err
}

// IsBytes reports whether t is a slice of bytes, which is text and not a list.
func IsBytes(t reflect.Type) bool {
	return t.Kind() == reflect.Slice && t.Elem() == reflect.TypeFor[byte]()
}

// MayHaveMethods is false for the built-in types, and is much quicker than a look at the methods.
func MayHaveMethods(t reflect.Type) bool { return t.Kind() == reflect.Struct || t.PkgPath() != "" }

func hasText(t reflect.Type) bool {
	if !MayHaveMethods(t) {
		return false
	}
	p := reflect.PointerTo(t)
	return p.Implements(marshalerType) || p.Implements(stringerType)
}

func textOf(x reflect.Value) (string, error) {
	if !x.CanInterface() {
		return "", fmt.Errorf("the embedded %s is not exported", x.Type())
	}
	if !x.CanAddr() { // the method may need a pointer
		fresh := reflect.New(x.Type()).Elem()
		fresh.Set(x)
		x = fresh
	}
	if m, ok := reflect.TypeAssert[encoding.TextMarshaler](x.Addr()); ok {
		text, err := m.MarshalText()
		return string(text), err
	}
	s, _ := reflect.TypeAssert[fmt.Stringer](x.Addr()) // hasText found one of the two
	return s.String(), nil
}

// appendText appends the text of x, or nothing if x is nil.
func appendText(items []string, x reflect.Value) ([]string, error) {
	var v Value
	x = indirect(x)
	done, err := v.scalar(x)
	switch {
	case !done:
		return nil, fmt.Errorf("a value of type %s cannot be a member of a list or map", x.Type())
	case err != nil || !v.Defined():
		return items, err
	}
	v.Format()
	return append(items, v.Text), nil
}

func appendMembers(items []string, list reflect.Value) (_ []string, err error) {
	for i := 0; i < list.Len() && err == nil; i++ {
		items, err = appendText(items, list.Index(i))
	}
	return items, err
}

func appendMap(items []string, prefix string, m reflect.Value, depth int) (_ []string, err error) {
	type entry struct {
		key   string
		value reflect.Value
	}
	entries := make([]entry, 0, m.Len())
	for iter := m.MapRange(); iter.Next(); {
		key, err := appendText(nil, iter.Key())
		if len(key) == 0 {
			return nil, cmp.Or(err, errors.New("a map key is nil"))
		}
		entries = append(entries, entry{key[0], iter.Value()})
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Compare(a.key, b.key) })
	for i := 0; i < len(entries) && err == nil; i++ {
		items, err = appendPair(items, prefix+entries[i].key, entries[i].value, m.Type() == urlValuesType, depth)
	}
	return items, err
}

func appendStruct(items []string, prefix string, s reflect.Value, depth int) (_ []string, err error) {
	fields := FieldsOf(s.Type())
	if len(fields) == 0 && s.NumField() > 0 {
		return nil, fmt.Errorf("the type %s has no exported field and no text", s.Type())
	}
	for i := 0; i < len(fields) && err == nil; i++ {
		items, err = appendPair(items, prefix+fields[i].Name, fields[i].Read(s), true, depth)
	}
	return items, err
}

// appendPair appends a key and its value. A struct adds its fields under the key, joined by a dot (RFC 6570
// section 2.4.2). Where composite is set a map does the same, and a list repeats the key.
func appendPair(items []string, key string, x reflect.Value, composite bool, depth int) ([]string, error) {
	if depth > maxDepth {
		return nil, errCycle
	}
	add := appendText
	if x = indirect(x); x.IsValid() && !hasText(x.Type()) && !IsBytes(x.Type()) {
		switch {
		case x.Kind() == reflect.Struct:
			return appendStruct(items, key+".", x, depth+1)
		case composite && x.Kind() == reflect.Map:
			return appendMap(items, key+".", x, depth+1)
		case composite && isList(x):
			add = appendMembers
		}
	}
	texts, err := add(nil, x)
	if err != nil {
		return nil, fmt.Errorf("key %q: %w", key, err)
	}
	for _, text := range texts {
		items = append(items, key, text)
	}
	return items, nil
}
