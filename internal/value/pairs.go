package value

// This file writes maps and structs as keys and values in turn. What is nested is joined to its key by a dot (RFC 6570
// section 2.4.2), or is put in brackets.

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/uriway/uriway/template/syntax"
)

// nest returns the key of something inside another key, which is "" at the top.
func (w writer) nest(outer, inner string) string {
	switch {
	case w.brackets:
		return outer + "[" + inner + "]"
	case outer == "":
		return inner
	}
	return outer + "." + inner
}

func (w writer) appendMap(items []string, outer string, m reflect.Value) (_ []string, err error) {
	type entry struct {
		key   string
		value reflect.Value
	}
	entries := make([]entry, 0, m.Len())
	for iter := m.MapRange(); iter.Next(); {
		key, err := w.appendText(nil, iter.Key())
		if len(key) == 0 {
			return nil, cmp.Or(err, errors.New("a map key is nil"))
		}
		entries = append(entries, entry{key[0], iter.Value()})
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Compare(a.key, b.key) })
	for i := 0; i < len(entries) && err == nil; i++ {
		items, err = w.appendPair(items, w.nest(outer, entries[i].key), entries[i].value, w.brackets)
	}
	return items, err
}

// appendStruct appends the fields of s. Behind a pointer it writes even its defaults if it has nothing else, since it
// would come back as nil.
func (w writer) appendStruct(items []string, outer string, s reflect.Value, isPointer bool) (_ []string, err error) {
	fields, before := FieldsOf(s.Type()), len(items)
	if len(fields) == 0 && s.NumField() > 0 {
		return nil, fmt.Errorf("the type %s has no exported field and no text", s.Type())
	}
	for i := 0; i < len(fields) && err == nil; i++ {
		items, err = w.appendField(items, w.nest(outer, fields[i].Name), fields[i].Read(s), &fields[i])
	}
	hasDefault := slices.ContainsFunc(fields, func(f Field) bool { return f.Default != nil })
	if err == nil && len(items) == before && isPointer && hasDefault && !w.keepsDefaults {
		w.keepsDefaults = true
		return w.appendStruct(items, outer, s, true)
	}
	return items, err
}

func (w writer) appendField(items []string, key string, x reflect.Value, f *Field) ([]string, error) {
	if f.Default == nil && f.Style.Separator() == "" {
		w.layout, w.brackets = f.Layout, w.brackets || f.Style == Brackets
		return w.appendPair(items, key, x, true)
	}
	var v Value
	if w.depth++; w.depth > maxDepth {
		return nil, errCycle
	}
	w.brackets = false
	if err := w.field(&v, x, f, new(syntax.VarSpec)); err != nil {
		return nil, fmt.Errorf("key %q: %w", key, err)
	}
	if v.Defined() && (!v.IsDefault || w.keepsDefaults) {
		items = append(items, key, strings.Join(v.Members(), f.Style.Separator()))
	}
	return items, nil
}

// appendPair appends a key and its value. A list repeats the key. A struct adds its fields under the key, and so does a
// map where that is allowed.
func (w writer) appendPair(items []string, key string, x reflect.Value, mayBeMap bool) ([]string, error) {
	if w.depth++; w.depth > maxDepth+1 {
		return nil, errCycle
	}
	add, isPointer := w.appendText, x.Kind() == reflect.Pointer
	x = Indirect(x)
	if x.IsValid() && !w.isScalar(x.Type()) {
		switch {
		case x.Kind() == reflect.Struct:
			return w.appendStruct(items, key, x, isPointer)
		case mayBeMap && x.Kind() == reflect.Map:
			return w.appendMap(items, key, x)
		case w.brackets && isList(x) && w.hasNestedMember(x):
			return w.appendIndexed(items, key, x)
		case w.brackets && isList(x):
			add, key = w.appendMembers, key+"[]"
		case isList(x):
			add = w.appendMembers
		}
	}
	texts, err := add(nil, x)
	if err != nil {
		return nil, fmt.Errorf("key %q: %w", key, err)
	}
	for _, text := range texts {
		items = append(items, key, text)
	}
	return items, nil
}

func (w writer) hasNestedMember(list reflect.Value) bool {
	for _, x := range list.Seq2() {
		if x = Indirect(x); x.IsValid() && !w.isScalar(x.Type()) && (isList(x) || x.Kind() == reflect.Struct || x.Kind() == reflect.Map) {
			return true
		}
	}
	return false
}

// appendIndexed appends a list in brackets whose members have keys of their own, or are pairs.
func (w writer) appendIndexed(items []string, key string, list reflect.Value) (_ []string, err error) {
	for i := 0; i < list.Len() && err == nil; i++ {
		if x := list.Index(i); IsPairs(list.Type()) {
			items = append(items, w.nest(key, x.Field(0).String()), x.Field(1).String())
		} else {
			items, err = w.appendPair(items, w.nest(key, strconv.Itoa(i)), x, true)
		}
	}
	return items, err
}
