package vet

// This file makes a reflect.Type that stands in for a struct of the source, so that the router's own rules can say which
// field is for which variable.

import (
	"fmt"
	"go/types"
	"reflect"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/codec"
	"github.com/uriway/uriway/internal/slip"
	"github.com/uriway/uriway/internal/value"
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
		if isStruct && !slices.Contains(outer, inner) && len(outer) < deepest {
			// A twin has no methods, so it is embedded only where the router promotes the fields of the source.
			isReadWhole := hasMethod(source.Type(), "String") && hasMethod(source.Type(), "UnmarshalText", "Scan")
			f.Type, f.Anonymous = twinOf(inner, append(outer, s)), source.Embedded() && !isReadWhole && !hasMethod(source.Type(), "MarshalText", "Value")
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

// hasMethod reports whether a type, or a pointer to it, has one of some methods.
func hasMethod(t types.Type, names ...string) bool {
	methods := types.NewMethodSet(types.NewPointer(pointee(t)))
	return slices.ContainsFunc(names, func(name string) bool { return methods.Lookup(nil, name) != nil })
}

// checkTags returns an error for a tag that is none of the names.
func (s *params) checkTags(names []string) error {
	starts := slices.Clone(names) // a twin may be too shallow for a name with dots
	for _, name := range names {
		start, _, _ := strings.Cut(name, ".")
		starts = append(starts, start)
	}
	for _, f := range codec.Unused(s.twin, starts) {
		way := s.way(f.Index)
		if isInStringer := slices.ContainsFunc(way[:len(way)-1], func(outer *types.Var) bool { return hasMethod(outer.Type(), "String") }); !f.Tagged || isInStringer {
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

// fieldFor returns the names of the fields that lead to the one for a variable, or nil, and whether that has a default.
func (s *params) fieldFor(variable string) (names []string, hasDefault bool) {
	index := codec.IndexOf(s.twin, variable)
	for _, f := range s.way(index) {
		names = append(names, f.Name())
	}
	return names, index != nil && value.ParseTag(s.twin.FieldByIndex(index).Tag.Get("uri")).Default != nil
}

// way returns the fields of an index sequence.
func (s *params) way(index []int) (fields []*types.Var) {
	t := s.source
	for _, i := range index {
		outer, _ := pointee(t).Underlying().(*types.Struct)
		fields, t = append(fields, outer.Field(i)), outer.Field(i).Type()
	}
	return fields
}
