package codec

// This file writes the values of a link for the full round trip. A value of its field's type is written as that field is
// read, and afterwards the link is decoded to see that the value has come back.

import (
	"fmt"
	"reflect"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/value"
)

// Written holds the values of a link. It is a template.Source.
type Written struct {
	plan   *Plan
	values map[string]any
	// mustComeBack has the Go values that decoding must give, by occurrence.
	mustComeBack []reflect.Value
	// LeavesOutDefaults is set if any value is the default of its field.
	LeavesOutDefaults bool
}

// A WriteError says why the value of a variable cannot be written.
type WriteError struct {
	Name string
	Err  error
}

func (e *WriteError) Error() string { return fmt.Sprintf("variable %q: %v", e.Name, e.Err) }

// Write returns the values for a link.
func (w *Writer) Write(values *Values) (*Written, *WriteError) {
	written := &Written{plan: w.Plan, values: map[string]any{}, mustComeBack: make([]reflect.Value, len(w.Variables))}
	for i := range w.Variables {
		v := &w.Variables[i]
		if !v.Best {
			continue
		}
		c := v.Choose(values)
		switch f := v.last; {
		case c.Text != nil:
			written.values[v.Name] = *c.Text
		case c.IsGone:
		case c.IsOwn && v.Zone == layout.InFragment: // no request has it, so it is written as Expand would
			tagged := value.FieldValue{Field: &f.Field}
			if c.Go.IsValid() {
				tagged.Value = c.Go.Interface()
			}
			written.values[v.Name] = tagged
		case !v.converts(c):
			written.values[v.Name] = c.Given
		default:
			converted, mustComeBack, err := v.convert(c)
			if err != nil {
				return nil, &WriteError{v.Name, err}
			}
			converted.IsDefault = converted.IsDefault && !values.KeepsDefaults
			written.LeavesOutDefaults = written.LeavesOutDefaults || converted.IsDefault
			written.values[v.Name], written.mustComeBack[i] = converted, mustComeBack
		}
	}
	return written, nil
}

// converts reports whether the field or the style of v has a say in how a Go value is written.
func (v *Variable) converts(c Choice) bool {
	switch c.Given.(type) {
	case value.Captured, value.Value: // it is from a URI, and so has its style
		return false
	}
	switch f := v.last; {
	case v.Zone == layout.InFragment:
		return false
	case f != nil && f.Default != nil && !value.Indirect(c.Go).IsValid():
		return true
	}
	return c.Go.IsValid() && (v.style != "" || v.fitsField(c))
}

// fitsField reports whether a Go value is of the field's type, or is one member for a slice, or a slice of another kind.
func (v *Variable) fitsField(c Choice) bool {
	return v.last != nil && (c.IsOwn || newField(value.Field{Type: c.Go.Type()}).text.Type == v.last.text.Type)
}

// convert returns the value to expand, and the Go value that must come back, which is invalid if none must.
func (v *Variable) convert(c Choice) (converted value.Value, mustComeBack reflect.Value, err error) {
	isDefault := v.last != nil && v.last.Default != nil && !value.Indirect(c.Go).IsValid()
	if !isDefault && !v.fitsField(c) {
		converted, err = value.Styled(c.Go, v.style, v.Spec)
		return converted, mustComeBack, err
	}
	if !isDefault && (c.IsOwn || value.Pointee(c.Go.Type()) == value.Pointee(v.last.Type)) {
		mustComeBack = c.Go
	}
	tags := v.last.Field
	tags.Style = v.style
	converted, err = value.Readable(c.Go, &tags, v.Spec)
	return converted, mustComeBack, err
}

// Lookup returns the value to expand.
func (w *Written) Lookup(name string) any { return w.values[name] }

// Check decodes the variables of the link as its handler will. It returns an error unless that succeeds, and each value
// of its field's type has come back.
func (w *Written) Check(vars *capture.Vars) error {
	if w.plan.Type == nil {
		return nil
	}
	back := reflect.New(w.plan.Type).Elem()
	if fault := w.plan.fill(vars, back); fault != nil {
		return fault.explain(fault.Name)
	}
	for i, sent := range w.mustComeBack {
		if !sent.IsValid() {
			continue
		}
		v := &w.plan.variables[i]
		got, fault := (&place{back, v.path}).reach()
		if fault != nil {
			return fault.explain(v.Name)
		}
		if !equal(sent, got, v.last.Layout) {
			return fmt.Errorf("variable %q: %s would come back as %s", v.Name, describe(sent), describeOther(sent, got))
		}
	}
	return nil
}

// describeOther describes a value that differs from another, even if their texts hide that.
func describeOther(sent, got reflect.Value) string {
	if text := describe(got); text != describe(sent) {
		return text
	}
	return "another value with the same text; give its type a MarshalText method that writes all of it"
}

func (e *Error) explain(name string) error {
	return fmt.Errorf("variable %q: cannot read %s as %s: %w", name, brief.Quote(e.Value), e.Type, e.Err)
}
