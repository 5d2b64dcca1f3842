package value

// This file converts any Go value by reflection: into one text as text.go says, or else into a list or pairs.

import (
	"errors"
	"fmt"
	"reflect"
	"strings"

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
	// readable is that of a Text. It also keeps the place of a null member, with a blank.
	readable      bool
	brackets      bool // nested keys are written a[b], and not a.b
	depth         int  // of the keys around the value
	keepsDefaults bool // the fields of a struct are written even if they have their defaults
}

// Readable converts x, the value of a field, such that it is decoded as the same value again, if its type allows that.
func Readable(x reflect.Value, f *Field, spec *syntax.VarSpec) (v Value, err error) {
	err = writer{readable: true}.field(&v, x, f, spec)
	return v, err
}

// Styled converts x as the value of a field with a style.
func Styled(x reflect.Value, style Style, spec *syntax.VarSpec) (v Value, err error) {
	err = writer{}.field(&v, x, &Field{Tag: Tag{Style: style}}, spec)
	return v, err
}

// field sets the zero Value v to x, as the options of its field say. The field may be nil.
func (w writer) field(v *Value, x reflect.Value, f *Field, spec *syntax.VarSpec) error {
	if f == nil {
		return w.write(v, x, spec)
	}
	if f.BadDefault != nil {
		return f.BadDefault
	}
	w.layout = f.Layout
	if f.Style == Brackets && spec.Explode {
		return w.inBrackets(v, x, spec.Name)
	}
	if err := w.write(v, x, spec); err != nil {
		return err
	}
	if f.Default != nil && !v.Defined() {
		*v = String(f.usual)
		v.IsDefault = true
	} else if f.Default != nil {
		v.IsDefault = f.HoldsDefault(x)
	}
	return f.Style.join(v)
}

// inBrackets sets v to the pairs of a variable whose keys start with its name.
func (w writer) inBrackets(v *Value, x reflect.Value, name string) (err error) {
	w.brackets = true
	v.Shape = syntax.Pairs
	v.Items, err = w.appendPair(nil, name, x, true)
	for i := 0; i < len(v.Items); i += 2 { // a key of a map may have been given whole
		if inner := strings.TrimSuffix(strings.TrimPrefix(v.Items[i], name+"["), "]"); IsBracketed(inner, name) {
			v.Items[i] = inner
		}
	}
	return err
}

// Indirect follows pointers and interfaces. The result is invalid for nil, and a pointer for a cycle.
func Indirect(x reflect.Value) reflect.Value {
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
	return t.Kind() == reflect.Slice && t.Elem().ConvertibleTo(pairType)
}

// write sets the zero Value v to x.
func (w writer) write(v *Value, x reflect.Value, spec *syntax.VarSpec) error {
	if x.Kind() == reflect.Interface && w == (writer{}) {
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
	isPointer := x.Kind() == reflect.Pointer
	x = Indirect(x)
	if done, err := w.scalar(v, x); done {
		return err
	}
	var err error
	switch {
	case x.Type() == stringsType:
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
		v.Items, err = w.appendMap(nil, "", x)
	case x.Kind() == reflect.Struct:
		v.Shape = syntax.Pairs
		v.Items, err = w.appendStruct(nil, "", x, isPointer)
	default:
		err = fmt.Errorf("a value of type %s cannot be expanded", x.Type())
	}
	return err
}

func isList(x reflect.Value) bool { return x.Kind() == reflect.Slice || x.Kind() == reflect.Array }

func (w writer) text(t reflect.Type) *Text { return textFor(textKey{t, w.layout, w.readable}) }

func (w writer) isScalar(t reflect.Type) bool { return w.text(t).Writes() }

// scalar converts x if it is nil or has one text, and reports whether it is or has.
func (w writer) scalar(v *Value, x reflect.Value) (done bool, err error) {
	switch kind := x.Kind(); {
	case !x.IsValid() || (kind == reflect.Slice || kind == reflect.Map) && x.IsNil():
		return true, nil
	case kind == reflect.Pointer || kind == reflect.Interface: // Indirect has given up
		return true, errCycle
	case x.Type() == stringType:
		*v = String(x.String())
		return true, nil
	case x.Type() == stringsType:
		return false, nil
	}
	switch t := w.text(x.Type()); {
	case !t.Writes():
		return false, nil
	case t.way == byKind && x.CanInt():
		v.setInt(x.Int())
		return true, nil
	default:
		text, defined, err := t.Append(make([]byte, 0, 64), x)
		if defined {
			*v = String(string(text))
		}
		return true, err
	}
}

// appendText appends the text of x, or nothing if x is nil.
func (w writer) appendText(items []string, x reflect.Value) ([]string, error) {
	var v Value
	x = Indirect(x)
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
		before := len(items)
		if items, err = w.appendText(items, list.Index(i)); len(items) == before && w.readable {
			items = append(items, "")
		}
	}
	return items, err
}
