package codec

// This file is the way back, for the links of a typed route. A value of its field's type is written as that field is
// read, and afterwards the link is decoded to see that the value has come back.

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"time"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/template/syntax"
)

// A Link says what the values of a link are for.
type Link struct {
	Params      reflect.Type // the struct that its variables are decoded into, or nil
	Occurrences []layout.Occurrence
	Styles      map[string]value.Style
	Inherited   []Inherited
	// KeepsDefaults writes a value even if it is the default of its field.
	KeepsDefaults bool
}

// Written holds the values of a link. It is a template.Source.
type Written struct {
	params reflect.Type
	source value.Source
	fields []written
}

type written struct {
	name  string
	from  reflect.Value // what must come back; invalid if nothing must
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

// Write returns vars as the values for a link.
func (l *Link) Write(vars any) (*Written, error) {
	w := &Written{params: l.Params}
	if err := w.source.Init(vars); err != nil {
		return nil, err
	}
	isParams := vars != nil && value.Pointee(reflect.TypeOf(vars)) == l.Params
	for i := range l.Occurrences {
		o := &l.Occurrences[i]
		if !o.Best || o.Zone == layout.InFragment {
			continue
		}
		one, isOwn, err := l.write(o, w.source.Get(o.Name), isParams)
		if err != nil {
			return nil, &WriteError{o.Name, err}
		}
		if isOwn {
			one.name = o.Name
			one.value.IsDefault = one.value.IsDefault && !l.KeepsDefaults
			w.fields = append(w.fields, one)
		}
	}
	return w, nil
}

// write returns the value of one variable, unless that is expanded as it is given.
func (l *Link) write(o *layout.Occurrence, given any, isParams bool) (w written, isOwn bool, err error) {
	if tagged, ok := given.(value.FieldValue); ok {
		given = tagged.Value
	}
	from := reflect.ValueOf(given)
	if i := slices.IndexFunc(l.Inherited, func(v Inherited) bool { return v.Name == o.Name }); i >= 0 {
		if given == nil || isParams && value.IsZero(given) {
			return written{value: l.Inherited[i].Value}, true, nil
		}
	}
	switch given.(type) {
	case value.Captured, value.Value: // it is from a URI, and so has its style
		return w, false, nil
	}
	f := new(field)
	if l.Params != nil {
		f = cmp.Or(planOf(l.Params).find(o.Name).last, f)
	}
	tags := f.Field
	tags.Style = cmp.Or(tags.Style, l.Styles[o.Name])
	switch {
	case !value.Indirect(from).IsValid() && f.Default != nil:
		w.value, err = value.Readable(from, &tags, o.Spec)
	case given == nil:
		return w, false, nil
	case f.Type != nil && (isParams || value.Pointee(from.Type()) == value.Pointee(f.Type)):
		w.from = from
		w.value, err = value.Readable(from, &tags, o.Spec)
	case f.Type != nil && newField(value.Field{Type: from.Type()}).leaf == f.leaf: // one member for a slice, or a slice of another kind
		w.value, err = value.Readable(from, &tags, o.Spec)
	case tags.Style != "":
		w.value, err = value.Styled(from, tags.Style, o.Spec)
	default:
		return w, false, nil
	}
	return w, true, err
}

// LeavesOutDefaults reports whether any value is the default of its field.
func (w *Written) LeavesOutDefaults() bool {
	return slices.ContainsFunc(w.fields, func(f written) bool { return f.value.IsDefault })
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
	if w.params == nil {
		return nil
	}
	back := reflect.New(w.params).Elem()
	if fault := planOf(back.Type()).fill(vars, back); fault != nil {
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
	x = value.Indirect(x)
	if !x.IsValid() {
		return "nil"
	}
	if x.Kind() == reflect.String || x.Type() == reflect.TypeFor[[]string]() {
		return brief.Text(fmt.Sprintf("%q", x))
	}
	return brief.Text(fmt.Sprintf("%v", x))
}

// equal is like reflect.DeepEqual, but an empty slice or map equals a nil one, a time equals the same instant in
// another zone, and a type with a text of its own is compared by that.
func equal(a, b reflect.Value) bool {
	a, b = value.Indirect(a), value.Indirect(b)
	if !a.IsValid() || !b.IsValid() {
		return isNothing(a) && isNothing(b)
	}
	if a.Type() != b.Type() { // in an empty interface, a list comes back as a []string and a map as a map[string]any
		areLists := a.Kind() == reflect.Slice && b.Kind() == reflect.Slice
		areMaps := a.Kind() == reflect.Map && b.Kind() == reflect.Map && a.Type().Key() == b.Type().Key()
		return areLists && equalMembers(a, b) || areMaps && equalEntries(a, b)
	}
	switch form := value.FormOf(a.Type()); {
	case form == value.TimeForm:
		x, _ := reflect.TypeAssert[time.Time](a)
		y, _ := reflect.TypeAssert[time.Time](b)
		return x.Equal(y)
	case form == value.ScanForm && isOpenPair(a.Type()):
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

// isOpenPair reports whether t has two fields and hides neither, as sql.NullTime does.
func isOpenPair(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && t.NumField() == 2 && len(value.FieldsOf(t)) == 2
}

func isNothing(x reflect.Value) bool {
	return !x.IsValid() || (x.Kind() == reflect.Slice || x.Kind() == reflect.Map) && x.Len() == 0
}

func sameText(a, b reflect.Value) bool {
	x, errX := value.Readable(a, nil, new(syntax.VarSpec))
	y, errY := value.Readable(b, nil, new(syntax.VarSpec))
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
		isLeftToDefault := f.Default != nil && !value.Indirect(f.Read(a)).IsValid()
		if !isLeftToDefault && !equal(f.Read(a), f.Read(b)) {
			return false
		}
	}
	return true
}
