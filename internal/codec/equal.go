package codec

// This file says whether a value has come back from its link.

import (
	"fmt"
	"reflect"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/value"
)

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

// equal is like reflect.DeepEqual, but an empty slice or map equals a nil one, and a value that is written as one
// text is compared as its Text says. The layout is for the times in a.
func equal(a, b reflect.Value, layout string) bool {
	a, b = value.Indirect(a), value.Indirect(b)
	if !a.IsValid() || !b.IsValid() {
		return isNothing(a) && isNothing(b)
	}
	if a.Type() != b.Type() { // in an empty interface, a list comes back as a []string and a map as a map[string]any
		areLists := a.Kind() == reflect.Slice && b.Kind() == reflect.Slice
		areMaps := a.Kind() == reflect.Map && b.Kind() == reflect.Map && a.Type().Key() == b.Type().Key()
		return areLists && equalMembers(a, b, layout) || areMaps && equalEntries(a, b, layout)
	}
	switch text := value.TextOf(a.Type(), layout); {
	case text.Form != value.NoForm && text.Writes():
		return text.Same(a, b)
	case a.Kind() == reflect.Slice || a.Kind() == reflect.Array:
		return equalMembers(a, b, layout)
	case a.Kind() == reflect.Map:
		return equalEntries(a, b, layout)
	case a.Kind() == reflect.Struct:
		return equalFields(a, b)
	}
	return a.Equal(b)
}

func isNothing(x reflect.Value) bool {
	return !x.IsValid() || (x.Kind() == reflect.Slice || x.Kind() == reflect.Map) && x.Len() == 0
}

func equalMembers(a, b reflect.Value, layout string) bool {
	if a.Len() != b.Len() {
		return false
	}
	for i := range a.Len() {
		if !equal(a.Index(i), b.Index(i), layout) {
			return false
		}
	}
	return true
}

func equalEntries(a, b reflect.Value, layout string) bool {
	for key, x := range a.Seq2() {
		if !equal(x, b.MapIndex(key), layout) {
			return false
		}
	}
	return a.Len() >= b.Len()
}

func equalFields(a, b reflect.Value) bool {
	for _, f := range value.FieldsOf(a.Type()) {
		isLeftToDefault := f.Default != nil && !value.Indirect(f.Read(a)).IsValid()
		if !isLeftToDefault && !equal(f.Read(a), f.Read(b), f.Layout) {
			return false
		}
	}
	return true
}
