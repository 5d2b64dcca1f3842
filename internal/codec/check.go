package codec

// This file says which fields of a struct a route fills, and whether it can.

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/value"
)

// HasField reports whether the struct type t has a field for a variable.
func HasField(t reflect.Type, name string) bool { return structOf(t).named(name).last != nil }

// IndexOf returns the index sequence of the field for a variable in the struct type t, or nil.
func IndexOf(t reflect.Type, name string) []int { return new(structOf(t).named(name)).index() }

// Unused returns the fields of the struct type t that none of the variables with the given names fills. Where they fill only
// some of a struct in it, the others count. Only a tag that must name a variable is Tagged.
func Unused(t reflect.Type, names []string) (unused value.Fields) {
	var filled [][]int
	for _, name := range names {
		if index := IndexOf(t, name); index != nil {
			filled = append(filled, index)
		}
	}
	leadsTo := func(outer, inner []int) bool {
		return len(outer) <= len(inner) && slices.Equal(outer, inner[:len(outer)])
	}
	var visit func(t reflect.Type, at []int, name string)
	visit = func(t reflect.Type, at []int, name string) {
		for _, f := range value.FieldsOf(t) {
			f.Index, f.Name, f.Tagged = slices.Concat(at, f.Index), name+f.Name, f.Tagged && at == nil && !f.InStringer
			switch inner := value.Pointee(f.Type); {
			case slices.ContainsFunc(filled, func(index []int) bool { return leadsTo(index, f.Index) }):
			case !slices.ContainsFunc(filled, func(index []int) bool { return leadsTo(f.Index, index) }):
				unused = append(unused, f)
			case f.Type == inner || f.Type.Elem() == inner: // an index sequence passes at most one pointer at a time
				visit(inner, f.Index, f.Name+".")
			}
		}
	}
	visit(t, nil, "")
	return unused
}

// Check returns an error if t is not a struct that can be filled from variables with the given names, or has
// a tag that is none of them.
func Check(t reflect.Type, names []string, styles map[string]value.Style) error {
	if t.Kind() != reflect.Struct {
		return fmt.Errorf("%s is not a struct; give the handler a struct with a field for each variable", t)
	}
	if err := structOf(t).defaults().fault; err != nil {
		return err
	}
	for _, name := range names {
		f := structOf(t).find(name).last
		if f == nil || cmp.Or(f.Style, styles[name]) == value.Brackets && takesBrackets(value.Pointee(f.Type)) {
			continue
		}
		if f.shape == noShape && !f.InStringer {
			return fmt.Errorf("the field of %s for %q is a %s: %w; give it an UnmarshalText method, or use another", t, f.Name, f.Type, errType)
		}
	}
	for _, f := range Unused(t, names) {
		if f.Tagged {
			return fmt.Errorf("a field of %s has the tag %q, and the variables are %s; mend the tag or the pattern", t, f.Name, brief.List(names))
		}
	}
	return nil
}
