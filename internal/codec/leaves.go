package codec

// This file lists the texts that a variable writes, for the short cut of links. For {?filter*} with brackets and
// struct{State string; Age struct{Max int}; Tags []string}, they are filter[State], filter[Age][Max] and filter[Tags][].

import (
	"reflect"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/value"
)

// A Leaf is a value that is written as one text, a list of such, or a map of such. Each text comes back under its key.
type Leaf struct {
	Key           string // decoded; "" if it is that of the variable
	Field         *value.Field
	Text          *value.Text
	Separator     string // that joins the members of a list into one text, or ""
	IsList, IsMap bool
	HasBrackets   bool
	inner         path // from the value of the variable; empty for that value itself
}

// Read returns the value of l in that of its variable. It is invalid if it is omitted.
func (l *Leaf) Read(x reflect.Value) reflect.Value {
	if l.inner.last == nil {
		return x
	}
	if x = reflect.Indirect(x); !x.IsValid() {
		return x
	}
	return l.inner.read(x)
}

// FieldType returns the type of the field of v, or nil if it has none.
func (v *Variable) FieldType() reflect.Type {
	if v.last == nil {
		return nil
	}
	return v.last.Type
}

// DirectIndex returns the index sequence of the field of v, if Choose takes every value of that but its zero, and it is
// written as one text that needs no more than its escapes. Otherwise it returns nil.
func (v *Variable) DirectIndex(t reflect.Type) []int {
	f := v.last
	if f == nil || v.outer != nil || f.shape != textShape || f.Type != f.text.Type || f.IsBehindPointer(t) {
		return nil
	}
	if _, judgesItself := reflect.PointerTo(f.Type).MethodByName("IsZero"); f.Default != nil || f.OmitZero && judgesItself {
		return nil
	}
	return f.Index
}

// Style returns the style of the field of v, or else of its route.
func (v *Variable) Style() value.Style { return v.style }

// SharesKeys reports whether v may take keys that do not start with its name.
func (v *Variable) SharesKeys() bool {
	if v.last == nil {
		return v.Spec.Explode && v.InQuery() && v.style != value.OwnKey && v.style != value.Brackets
	}
	return v.Spec.Explode && v.InQuery() && v.use().Style == ""
}

// Leaves returns the leaves of the field of v, or nil if it has parts that only decoding can check.
func (v *Variable) Leaves() []Leaf {
	f := v.last
	if f == nil || v.style == value.Brackets && v.Spec.Explode && !v.hasBrackets() {
		return nil
	}
	own := Leaf{HasBrackets: v.hasBrackets()}
	if own.HasBrackets {
		own.Key = v.Name
	}
	hasKeys := v.WholeValue && v.Spec.Explode && v.Op.Named && (own.HasBrackets || v.style == "")
	if !f.shape.takesValues() && !hasKeys || own.HasBrackets && !hasKeys {
		return nil
	}
	leaves, ok := own.appendLeaves(nil, f, v.style)
	if !ok {
		return nil
	}
	return leaves
}

// appendLeaves appends those of a field, which l leads to.
func (l Leaf) appendLeaves(leaves []Leaf, f *field, style value.Style) (_ []Leaf, ok bool) {
	l.Field, l.Text, l.Separator = &f.Field, f.text, style.Separator()
	t := f.Type
	if t.Kind() == reflect.Pointer && (f.shape != structShape || l.inner.last == nil) {
		t = t.Elem()
	}
	switch {
	case t.Kind() == reflect.Pointer || style == value.Brackets && !l.HasBrackets || f.shape != textShape && value.TextOf(t, f.Layout).Writes():
		return nil, false
	case f.isList():
		l.IsList = true
	case f.shape == mapShape && t.Key() == reflect.TypeFor[string]() && l.Separator == "" && (l.HasBrackets || l.inner.last == nil):
		l.IsMap, l.Text = true, value.TextOf(t.Elem(), f.Layout)
	case f.shape == structShape && l.Separator == "":
		return l.appendFields(leaves, t)
	case f.shape != textShape:
		return nil, false
	}
	return append(leaves, l), l.Text.Writes() && l.Text.Form != value.NoForm
}

func (l Leaf) appendFields(leaves []Leaf, t reflect.Type) (_ []Leaf, ok bool) {
	s := structOf(t)
	for i := range value.FieldsOf(t) {
		f, inner := &s.fields[i], l
		if hasOwnKey := s.find(f.Name).last == f && !strings.ContainsAny(f.Name, ".[]"); !hasOwnKey || f.IsBehindPointer(t) {
			return nil, false
		}
		// What is omitted comes back as zero. That may not count as zero to its IsZero, and a struct gets its defaults.
		hasDefaults := f.shape == structShape && structOf(f.text.Type).defaults().paths != nil
		if (f.OmitEmpty || f.OmitZero) && (hasDefaults || f.Read(reflect.New(t).Elem()).IsValid()) {
			return nil, false
		}
		if inner.inner = (path{last: f}); l.inner.last != nil {
			inner.inner.outer = append(slices.Clip(l.inner.outer), l.inner.last)
		}
		if inner.Key = strings.TrimPrefix(l.Key+"."+f.Name, "."); l.HasBrackets {
			inner.Key = l.Key + "[" + f.Name + "]"
		}
		if leaves, ok = inner.appendLeaves(leaves, f, f.Style); !ok {
			return nil, false
		}
	}
	return leaves, true
}
