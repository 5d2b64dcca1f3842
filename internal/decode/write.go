package decode

// This file is the way back, for the links of a typed route. A value of its field's type is written as that field is
// read, and afterwards the link is decoded to see that the value has come back.

import (
	"fmt"
	"reflect"
	"slices"
	"time"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/capture"
	"github.com/uriway/uriway/internal/value"
)

// Written holds the values of a link. It is a template.Source.
type Written struct {
	params reflect.Type
	source value.Source
	fields []written
}

type written struct {
	name  string
	from  reflect.Value
	value value.Value
}

// Inherited is a variable that links carry over, with the value that stands in for a missing one or a zero field.
type Inherited struct {
	Name  string
	Value value.Value
}

// A WriteError says why the value of a variable cannot be written.
type WriteError struct {
	Name string
	Err  error
}

func (e *WriteError) Error() string { return fmt.Sprintf("variable %q: %v", e.Name, e.Err) }

// Write returns vars as the values for a link whose variables, with the given names, are decoded into a struct type.
func Write(params reflect.Type, names []string, vars any, inherited []Inherited) (*Written, error) {
	w := &Written{params: params}
	if err := w.source.Init(vars); err != nil {
		return nil, err
	}
	isParams := vars != nil && pointee(reflect.TypeOf(vars)) == params
	for _, name := range names {
		given := w.source.Get(name)
		if laidOut, ok := given.(value.LaidOut); ok {
			given = laidOut.Value
		}
		if i := slices.IndexFunc(inherited, func(v Inherited) bool { return v.Name == name }); i >= 0 {
			if given == nil || isParams && reflect.ValueOf(given).IsZero() {
				w.fields = append(w.fields, written{name: name, value: inherited[i].Value})
				continue
			}
		}
		f := planOf(params).find(name).last
		if f == nil || given == nil {
			continue
		}
		from := reflect.ValueOf(given)
		isSame := isParams || pointee(from.Type()) == pointee(f.Type)
		if !isSame && newField(value.Field{Type: from.Type()}).leaf != f.leaf {
			continue
		}
		v, err := value.Readable(from, f.Layout)
		if err != nil {
			return nil, &WriteError{name, err}
		}
		if !isSame { // one member for a slice, or a slice of another kind
			from = reflect.Value{}
		}
		w.fields = append(w.fields, written{name, from, v})
	}
	return w, nil
}

// Lookup returns the value to expand.
func (w *Written) Lookup(name string) any {
	if i := slices.IndexFunc(w.fields, func(f written) bool { return f.name == name }); i >= 0 {
		return w.fields[i].value
	}
	return w.source.Get(name)
}

// Check decodes the variables of the link as its handler will. It returns an error unless that succeeds, and each value
// of its field's type has come back.
func (w *Written) Check(vars *capture.Vars) error {
	back := reflect.New(w.params).Elem()
	if fault := fill(vars, back); fault != nil {
		return fault.explain(fault.Name)
	}
	for _, f := range w.fields {
		if !f.from.IsValid() {
			continue
		}
		got, fault := (&place{back, planOf(w.params).find(f.name)}).reach()
		if fault != nil {
			return fault.explain(f.name)
		}
		if !equal(f.from, got) {
			return fmt.Errorf("variable %q: %s would come back as %s", f.name, describe(f.from), describe(got))
		}
	}
	return nil
}

func (e *Error) explain(name string) error {
	return fmt.Errorf("variable %q: cannot read %s as %s: %w", name, brief.Quote(e.Value), e.Type, e.Err)
}

func describe(x reflect.Value) string {
	x = target(x)
	if !x.IsValid() {
		return "nil"
	}
	if x.Kind() == reflect.String || x.Type() == reflect.TypeFor[[]string]() {
		return brief.Text(fmt.Sprintf("%q", x))
	}
	return brief.Text(fmt.Sprintf("%v", x))
}

// target follows pointers and interfaces. The values have been written, so they have no cycle.
func target(x reflect.Value) reflect.Value {
	for x.Kind() == reflect.Pointer || x.Kind() == reflect.Interface {
		x = x.Elem()
	}
	return x
}

// equal is like reflect.DeepEqual, but an empty slice or map equals a nil one, a time equals the same instant in
// another zone, and a type with a text of its own is compared by that.
func equal(a, b reflect.Value) bool {
	a, b = target(a), target(b)
	if !a.IsValid() || !b.IsValid() {
		return isNothing(a) && isNothing(b)
	}
	if a.Type() != b.Type() {
		return false
	}
	switch form := value.FormOf(a.Type()); {
	case form == value.TimeForm:
		x, _ := reflect.TypeAssert[time.Time](a)
		y, _ := reflect.TypeAssert[time.Time](b)
		return x.Equal(y)
	case form == value.ScanForm && a.Kind() == reflect.Struct && a.NumField() == 2 && len(value.FieldsOf(a.Type())) == 2:
		return sameText(a, b) || equalFields(a, b) // a time in it may be in another zone
	case form >= value.URLForm:
		return sameText(a, b)
	case a.Kind() == reflect.Slice || a.Kind() == reflect.Array:
		return equalMembers(a, b)
	case a.Kind() == reflect.Map:
		return equalEntries(a, b)
	case a.Kind() == reflect.Struct:
		return equalFields(a, b)
	}
	return a.Equal(b)
}

func isNothing(x reflect.Value) bool {
	return !x.IsValid() || (x.Kind() == reflect.Slice || x.Kind() == reflect.Map) && x.Len() == 0
}

func sameText(a, b reflect.Value) bool {
	x, errX := value.Readable(a, "")
	y, errY := value.Readable(b, "")
	return errX == nil && errY == nil && slices.Equal(x.Members(), y.Members())
}

func equalMembers(a, b reflect.Value) bool {
	if a.Len() != b.Len() {
		return false
	}
	for i := range a.Len() {
		if !equal(a.Index(i), b.Index(i)) {
			return false
		}
	}
	return true
}

func equalEntries(a, b reflect.Value) bool {
	for key, x := range a.Seq2() {
		if !equal(x, b.MapIndex(key)) {
			return false
		}
	}
	return a.Len() >= b.Len()
}

func equalFields(a, b reflect.Value) bool {
	for _, f := range value.FieldsOf(a.Type()) {
		if !equal(f.Read(a), f.Read(b)) {
			return false
		}
	}
	return true
}
