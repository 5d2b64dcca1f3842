package vet

// This file makes a reflect.Type that stands in for a struct of the source, so that the router's own rules can say which
// field is for which variable.

import (
	"fmt"
	"go/types"
	"reflect"
	"slices"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/codec"
	"github.com/uriway/uriway/internal/slip"
)

// params is a struct type, and one with the same fields in the same order, in which all that is no struct is a string.
type params struct {
	source types.Type
	twin   reflect.Type
}

// standIn returns the params of a type, or nil if it is no struct.
func standIn(t types.Type) *params {
	if t == nil {
		return nil
	}
	s, ok := t.Underlying().(*types.Struct)
	if !ok {
		return nil
	}
	return &params{t, twinOf(s, nil)}
}

func twinOf(s *types.Struct, outer []*types.Struct) reflect.Type {
	const deepest = 4 // a field may hold a large graph of structs
	var fields []reflect.StructField
	for i := range s.NumFields() {
		source := s.Field(i)
		f := reflect.StructField{Name: source.Name(), Tag: reflect.StructTag(s.Tag(i)), Type: reflect.TypeFor[string]()}
		inner, isStruct := pointee(source.Type()).Underlying().(*types.Struct)
		if isStruct && !hasText(source.Type()) && !slices.Contains(outer, inner) && len(outer) < deepest {
			f.Type, f.Anonymous = twinOf(inner, append(outer, s)), source.Embedded()
		}
		if !source.Exported() { // which StructOf cannot make
			f.Name = fmt.Sprint("Unexported_", i)
			if !f.Anonymous {
				f.Tag = `uri:"-"`
			}
		}
		fields = append(fields, f)
	}
	return reflect.StructOf(fields)
}

// hasText reports whether a struct is one value, whose fields are its own business.
func hasText(t types.Type) bool {
	methods := types.NewMethodSet(types.NewPointer(pointee(t)))
	return slices.ContainsFunc([]string{"MarshalText", "String", "Value"}, func(name string) bool { return methods.Lookup(nil, name) != nil })
}

// checkTags returns an error for a tag that is none of the names.
func (s *params) checkTags(names []string) error {
	for _, f := range codec.Unused(s.twin, names) {
		if !f.Tagged {
			continue
		}
		fix := "mend the tag or the pattern"
		if meant := slip.Meant(f.Name, slices.Values(names)); meant != "" {
			fix = fmt.Sprintf("write %q", meant)
		}
		return fmt.Errorf("the tag %q of the field %s names none of the variables %s; %s", f.Name, s.twin.FieldByIndex(f.Index).Name, brief.List(names), fix)
	}
	return nil
}

// fieldFor returns the names of the fields that lead to the one for a variable, or nil.
func (s *params) fieldFor(variable string) (names []string) {
	t := s.source
	for _, i := range codec.IndexOf(s.twin, variable) {
		outer, _ := pointee(t).Underlying().(*types.Struct)
		names, t = append(names, outer.Field(i).Name()), outer.Field(i).Type()
	}
	return names
}
