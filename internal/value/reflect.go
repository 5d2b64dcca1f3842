package value

// This file converts any Go value by reflection. Text methods come first, then the value of a database type, then
// the kind.

import (
	"cmp"
	"database/sql/driver"
	"encoding"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"time"

	"github.com/uriway/uriway/template/syntax"
)

// maxDepth bounds pointers and nested structs, so that a cycle is an error and not a hang.
const maxDepth = 32

var (
	pairType    = reflect.TypeFor[struct{ Key, Value string }]()
	stringType  = reflect.TypeFor[string]()
	intType     = reflect.TypeFor[int]()
	stringsType = reflect.TypeFor[[]string]()

	errCycle = errors.New("the value refers to itself, or is nested too deeply")
)

// A writer converts Go values.
type writer struct {
	layout string // of a time, if not ""
	// readable leaves out each text method that the type's Form has no inverse for, such as the String of time.Month.
	readable bool
}

// Readable converts x such that it is decoded as the same value again, if its type allows that.
func Readable(x reflect.Value, layout string) (v Value, err error) {
	err = writer{layout: layout, readable: true}.write(&v, x, new(syntax.VarSpec))
	return v, err
}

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

// write sets the zero Value v to x.
func (w writer) write(v *Value, x reflect.Value, spec *syntax.VarSpec) error {
	if x.Kind() == reflect.Interface && x.CanInterface() && w == (writer{}) {
		return v.Set(x.Interface(), spec)
	}
	if x.IsValid() && w.layout == "" { // the usual fields need no search for methods
		switch x.Type() {
		case stringType:
			v.Shape, v.Text = syntax.String, x.String()
			return nil
		case intType:
			v.setInt(x.Int())
			return nil
		}
	}
	x = indirect(x)
	if done, err := w.scalar(v, x); done {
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
		v.Items, err = w.appendMembers(nil, x)
	case x.Kind() == reflect.Map:
		v.Shape = syntax.Pairs
		v.Items, err = w.appendMap(nil, "", x, 0)
	case x.Kind() == reflect.Struct:
		v.Shape = syntax.Pairs
		v.Items, err = w.appendStruct(nil, "", x, 0)
	default:
		err = fmt.Errorf("a value of type %s cannot be expanded", x.Type())
	}
	return err
}

func isList(x reflect.Value) bool { return x.Kind() == reflect.Slice || x.Kind() == reflect.Array }

// usesText reports whether a value of type t is written by its MarshalText or its String.
func (w writer) usesText(t reflect.Type) bool {
	if !hasText(t) {
		return false
	}
	if !w.readable {
		return true
	}
	form := FormOf(t)
	return form >= DurationForm && (form != ScanForm || !isValuer(t))
}

func (w writer) isScalar(t reflect.Type) bool { return w.usesText(t) || isValuer(t) || isBytes(t) }

// scalar converts x if it is nil or has one text, and reports whether it is or has.
func (w writer) scalar(v *Value, x reflect.Value) (done bool, err error) {
	kind := x.Kind()
	if !x.IsValid() || (kind == reflect.Slice || kind == reflect.Map) && x.IsNil() {
		return true, nil
	}
	switch {
	case kind == reflect.Pointer || kind == reflect.Interface:
		return true, errCycle
	case w.usesText(x.Type()):
		v.Text, err = w.textOf(x)
	case isValuer(x.Type()):
		return true, w.databaseValue(v, x)
	case kind == reflect.String:
		v.Text = x.String()
	case kind == reflect.Bool:
		v.Text = strconv.FormatBool(x.Bool())
	case x.CanInt():
		v.setInt(x.Int())
	case x.CanUint():
		v.Text = strconv.FormatUint(x.Uint(), 10)
	case x.CanFloat():
		if math.IsNaN(x.Float()) || math.IsInf(x.Float(), 0) {
			return true, fmt.Errorf("%v is not a finite number", x.Float())
		}
		v.Text = strconv.FormatFloat(x.Float(), 'f', -1, x.Type().Bits())
	case isBytes(x.Type()):
		v.Text = string(x.Bytes())
	default:
		return false, nil
	}
	v.Shape = syntax.String
	return true, err
}

func notExported(x reflect.Value) error {
	return fmt.Errorf("the embedded %s is not exported", x.Type())
}

func (w writer) textOf(x reflect.Value) (string, error) {
	if !x.CanInterface() {
		return "", notExported(x)
	}
	if w.layout != "" && x.Type() == timeType {
		t, _ := reflect.TypeAssert[time.Time](x)
		return t.Format(w.layout), nil
	}
	pointer := addressOf(x)
	if m, ok := reflect.TypeAssert[encoding.TextMarshaler](pointer); ok {
		text, err := m.MarshalText()
		return string(text), err
	}
	s, _ := reflect.TypeAssert[fmt.Stringer](pointer) // hasText found one of the two
	return s.String(), nil
}

// databaseValue converts the value of a driver.Valuer. Null is undefined.
func (w writer) databaseValue(v *Value, x reflect.Value) error {
	if !x.CanInterface() {
		return notExported(x)
	}
	valuer, _ := reflect.TypeAssert[driver.Valuer](addressOf(x))
	stored, err := valuer.Value()
	if err != nil {
		return err
	}
	if inner := indirect(reflect.ValueOf(stored)); !inner.IsValid() || !isValuer(inner.Type()) {
		if done, err := w.scalar(v, inner); done {
			return err
		}
	}
	return fmt.Errorf("the Value method of %s returned a %T, which is not a database value", x.Type(), stored)
}

// appendText appends the text of x, or nothing if x is nil.
func (w writer) appendText(items []string, x reflect.Value) ([]string, error) {
	var v Value
	x = indirect(x)
	done, err := w.scalar(&v, x)
	switch {
	case !done:
		return nil, fmt.Errorf("a value of type %s cannot be a member of a list or map", x.Type())
	case err != nil || !v.Defined():
		return items, err
	}
	v.Format()
	return append(items, v.Text), nil
}

func (w writer) appendMembers(items []string, list reflect.Value) (_ []string, err error) {
	for i := 0; i < list.Len() && err == nil; i++ {
		items, err = w.appendText(items, list.Index(i))
	}
	return items, err
}

func (w writer) appendMap(items []string, prefix string, m reflect.Value, depth int) (_ []string, err error) {
	type entry struct {
		key   string
		value reflect.Value
	}
	entries := make([]entry, 0, m.Len())
	for iter := m.MapRange(); iter.Next(); {
		key, err := w.appendText(nil, iter.Key())
		if len(key) == 0 {
			return nil, cmp.Or(err, errors.New("a map key is nil"))
		}
		entries = append(entries, entry{key[0], iter.Value()})
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Compare(a.key, b.key) })
	for i := 0; i < len(entries) && err == nil; i++ {
		items, err = w.appendPair(items, prefix+entries[i].key, entries[i].value, false, depth)
	}
	return items, err
}

func (w writer) appendStruct(items []string, prefix string, s reflect.Value, depth int) (_ []string, err error) {
	fields := FieldsOf(s.Type())
	if len(fields) == 0 && s.NumField() > 0 {
		return nil, fmt.Errorf("the type %s has no exported field and no text", s.Type())
	}
	for i := 0; i < len(fields) && err == nil; i++ {
		w.layout = fields[i].Layout
		items, err = w.appendPair(items, prefix+fields[i].Name, fields[i].Read(s), true, depth)
	}
	return items, err
}

// appendPair appends a key and its value. A list repeats the key. A struct adds its fields under the key, joined by a
// dot (RFC 6570 section 2.4.2), and so does a map that is a field.
func (w writer) appendPair(items []string, key string, x reflect.Value, isField bool, depth int) ([]string, error) {
	if depth > maxDepth {
		return nil, errCycle
	}
	add := w.appendText
	x = indirect(x)
	if x.IsValid() && !w.isScalar(x.Type()) {
		switch {
		case x.Kind() == reflect.Struct:
			return w.appendStruct(items, key+".", x, depth+1)
		case isField && x.Kind() == reflect.Map:
			return w.appendMap(items, key+".", x, depth+1)
		case isList(x):
			add = w.appendMembers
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
