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
	data := indirect(reflect.ValueOf(vars))
	_, isSource := vars.(lookuper)
	switch {
	case !data.IsValid(): // a nil pointer
	case isSource:
		s.other = vars
	case data.Kind() == reflect.Struct:
		s.data, s.fields = data, FieldsOf(data.Type())
	case data.Kind() == reflect.Map && data.Type().Key().Kind() == reflect.String:
		s.data = data
	default:
		return fmt.Errorf("vars is a %T, not a map with string keys, a struct or a template.Source", vars)
	}
	return nil
}

// Lookup sets the zero Value v to the value for a use of a variable.
func (s *Source) Lookup(spec *syntax.VarSpec, v *Value) error {
	if s.values != nil {
		return v.set(s.values[spec.Name], spec)
	}
	switch other := s.other.(type) {
	case map[string]string:
		if text, ok := other[spec.Name]; ok {
			v.Shape, v.Text = syntax.String, text
		}
		return nil
	case url.Values:
		if list := other[spec.Name]; len(list) == 1 {
			v.Shape, v.Text, v.Untyped = syntax.String, list[0], true
		} else if list != nil {
			v.Shape, v.Items = syntax.List, list
		}
		return nil
	case lookuper:
		return v.set(other.Lookup(spec.Name), spec)
	}
	switch s.data.Kind() {
	case reflect.Struct:
		return v.reflect(member(s.data, s.fields, spec.Name), spec)
	case reflect.Map:
		return v.reflect(s.data.MapIndex(reflect.ValueOf(spec.Name).Convert(s.data.Type().Key())), spec)
	default:
		return nil
	}
}

// member returns the field that a name, such as "city" or "address.city", stands for. The result is
// invalid if there is none, or it is omitted.
func member(data reflect.Value, fields Fields, name string) reflect.Value {
	if f := fields.Find(name); f != nil {
		return f.Read(data)
	}
	if outer, inner, ok := strings.Cut(name, "."); ok {
		if nested := indirect(member(data, fields, outer)); nested.Kind() == reflect.Struct {
			return member(nested, FieldsOf(nested.Type()), inner)
		}
	}
	return reflect.Value{}
}

// set is reflect with the common types taken first.
func (v *Value) set(x any, spec *syntax.VarSpec) error {
	switch x := x.(type) {
	case nil:
	case string:
		v.Shape, v.Text = syntax.String, x
	case int:
		v.Shape, v.Int, v.IsInt = syntax.String, int64(x), true
	case []string:
		if x != nil {
			v.Shape, v.Items = syntax.List, x
		}
	case Value:
		*v = x
	case Captured:
		*v = x.For(spec)
	default:
		return v.reflect(reflect.ValueOf(x), spec)
	}
	return nil
}
