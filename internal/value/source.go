package value

// This file finds a variable in whatever the caller passed as vars.

import (
	"fmt"
	"net/url"
	"reflect"
	"strings"

	"github.com/uriway/uriway/template/syntax"
)

// A Source looks variables up by name. The zero Source has none.
type Source struct {
	values map[string]any // the usual case
	other  any
	data   reflect.Value // a struct, or a map of another type
	fields Fields        // of the struct
}

type lookuper interface{ Lookup(name string) any }

// Init points s at vars.
func (s *Source) Init(vars any) error {
	switch vars := vars.(type) {
	case nil:
		return nil
	case map[string]any:
		s.values = vars
		return nil
	case map[string]string, url.Values:
		s.other = vars
		return nil
	}
	data := Indirect(reflect.ValueOf(vars))
	_, isSource := vars.(lookuper)
	switch {
	case !data.IsValid(): // a nil pointer
	case isSource:
		s.other = vars
	case data.Kind() == reflect.Struct:
		s.data, s.fields = data, NamesOf(data.Type())
	case data.Kind() == reflect.Map && data.Type().Key().Kind() == reflect.String:
		s.data = data
	default:
		return fmt.Errorf("vars is a %T, not a map with string keys, a struct or a template.Source", vars)
	}
	return nil
}

// Lookup sets the zero Value v to the value for an occurrence of a variable.
func (s *Source) Lookup(spec *syntax.VarSpec, v *Value) error {
	if s.values != nil {
		return v.Set(s.values[spec.Name], spec)
	}
	switch other := s.other.(type) {
	case map[string]string:
		if text, ok := other[spec.Name]; ok {
			v.Shape, v.Text = syntax.String, text
		}
		return nil
	case url.Values:
		*v = fromForm(other[spec.Name])
		return nil
	case lookuper:
		return v.Set(other.Lookup(spec.Name), spec)
	}
	x, f := s.reflected(spec.Name)
	return writer{}.field(v, x, f, spec)
}

// InMap returns the value of a variable, and true, if s is a map[string]any.
func (s *Source) InMap(name string) (any, bool) { return s.values[name], s.values != nil }

func fromForm(list []string) Value {
	switch {
	case len(list) == 1:
		return Value{Shape: syntax.String, Text: list[0], Untyped: true}
	case list != nil:
		return Value{Shape: syntax.List, Items: list}
	}
	return Value{}
}

// A FieldValue is the value of a field whose tags change how it is written. It is nil if the field is omitted.
type FieldValue struct {
	Value any
	Field *Field
}

// Get returns the caller's own value of a variable, or nil. In a map, it expands as it does in s. It also reports whether
// the caller has set the variable: a map has its key, even for nil, or its field is not zero.
func (s *Source) Get(name string) (given any, isSet bool) {
	if s.values != nil {
		given, isSet = s.values[name]
		return given, isSet
	}
	switch other := s.other.(type) {
	case map[string]string:
		if text, ok := other[name]; ok {
			return text, true
		}
		return nil, false
	case url.Values:
		return fromForm(other[name]), other.Has(name)
	case lookuper:
		given = other.Lookup(name)
		return given, given != nil
	}
	x, f := s.reflected(name)
	if x.IsValid() {
		given, isSet = x.Interface(), f == nil || !x.IsZero()
	}
	if f != nil && (f.Default != nil || given != nil && (f.Layout != "" || f.Style != "")) {
		return FieldValue{given, f}, isSet
	}
	return given, isSet
}

// reflected returns a member of a map, or the value of a struct's field and that field. It is invalid if there is none.
func (s *Source) reflected(name string) (reflect.Value, *Field) {
	switch s.data.Kind() {
	case reflect.Struct:
		return member(s.data, s.fields, name)
	case reflect.Map:
		return s.data.MapIndex(reflect.ValueOf(name).Convert(s.data.Type().Key())), nil
	default:
		return reflect.Value{}, nil
	}
}

// member returns the field that a name, such as "city" or "address.city", stands for, and its value. That is invalid if
// there is none, or it is omitted.
func member(data reflect.Value, fields Fields, name string) (reflect.Value, *Field) {
	if i := fields.Index(name); i >= 0 {
		return fields[i].Read(data), &fields[i]
	}
	if outer, inner, ok := strings.Cut(name, "."); ok {
		x, _ := member(data, fields, outer)
		if nested := Indirect(x); nested.Kind() == reflect.Struct {
			return member(nested, NamesOf(nested.Type()), inner)
		}
	}
	return reflect.Value{}, nil
}

// Set sets the zero Value v to any Go value, with the common types taken first.
func (v *Value) Set(x any, spec *syntax.VarSpec) error {
	switch x := x.(type) {
	case nil:
	case string:
		v.Shape, v.Text = syntax.String, x
	case int:
		v.setInt(int64(x))
	case []string:
		if x != nil {
			v.Shape, v.Items = syntax.List, x
		}
	case Value:
		*v = x
	case FieldValue:
		return writer{}.field(v, reflect.ValueOf(x.Value), x.Field, spec)
	case Captured:
		*v = x.For(spec)
	default:
		return writer{}.write(v, reflect.ValueOf(x), spec)
	}
	return nil
}

func (v *Value) setInt(n int64) {
	v.Shape = syntax.String
	v.Int = n
	v.IsInt = true
}
