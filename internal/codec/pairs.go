package codec

// This file fills a map, a struct or a slice of pairs from keys and values in turn.

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/value"
)

// inside returns the place of a field of the struct at p.
func (p *place) inside(inner path) *place {
	return &place{p.root, path{slices.Concat(p.outer, []*field{p.last}, inner.outer), inner.last}}
}

// withoutBracketed returns the items that belong to no field with brackets beside p.
func (p *place) withoutBracketed(items []string) []string {
	for _, f := range structOf(p.root.Type()).fields {
		if f.Style != value.Brackets {
			continue
		}
		var kept []string
		for pair := range slices.Chunk(items, 2) {
			if name, _, hasBracket := strings.Cut(pair[0], "["); !hasBracket || (value.Fields{f.Field}).Index(name) < 0 {
				kept = append(kept, pair...)
			}
		}
		items = kept
	}
	return items
}

// setPairs fills the field from items. A pointer to a struct stays nil unless one of its fields gets a value.
func (p *place) setPairs(items []string, empty map[string]capture.Emptiness) *Error {
	var dst reflect.Value
	if p.last.shape != structShape {
		x, fault := p.reach()
		if fault != nil {
			return fault
		}
		dst = allocate(x)
	}
	if p.last.shape == pairsShape {
		dst.Set(reflect.MakeSlice(dst.Type(), len(items)/2, len(items)/2))
		for i, item := range items {
			dst.Index(i / 2).Field(i % 2).SetString(item)
		}
		return nil
	}
	var keys []string
	values := map[string][]string{}
	for pair := range slices.Chunk(items, 2) {
		if values[pair[0]] == nil {
			keys = append(keys, pair[0])
		}
		values[pair[0]] = append(values[pair[0]], pair[1])
	}
	bracketed := map[*field]bool{}
	for _, key := range keys {
		var fault *Error
		if p.last.shape == mapShape {
			fault = setEntry(dst, p.last.Layout, key, values[key], empty[key])
		} else if name, found := structOf(p.last.text.Type).findBracketed(key); found.last != nil {
			if !bracketed[found.last] { // its first key fills it from all
				bracketed[found.last] = true
				if fault = p.inside(found).setBracketed(name, items, empty, nil); fault != nil {
					return fault
				}
			}
		} else if found := structOf(p.last.text.Type).find(key); found.last != nil {
			fault = p.inside(found).setTexts(values[key], empty[key])
		}
		if fault != nil {
			return fault.at(key)
		}
	}
	return nil
}

// findBracketed returns the field with brackets that a key belongs to, if any, and its name there.
func (p *structure) findBracketed(key string) (string, path) {
	name, _, _ := strings.Cut(key, "[")
	if found := p.find(name); found.last != nil && found.last.Style == value.Brackets {
		return name, found
	}
	return "", path{}
}

func (e *Error) at(key string) *Error {
	e.Err = fmt.Errorf("key %s: %w", brief.Quote(key), e.Err)
	return e
}

// setEntry sets one key of a map. A blank value sets none, unless it is a string.
func setEntry(m reflect.Value, layout, key string, values []string, empty capture.Emptiness) *Error {
	keyField, valueField := newField(value.Field{Type: m.Type().Key(), Layout: layout}), newField(value.Field{Type: m.Type().Elem(), Layout: layout})
	k, x := reflect.New(keyField.Type).Elem(), reflect.New(valueField.Type).Elem()
	if valueField.skips(values[0], empty) {
		return nil
	}
	if valueField.takesBlank() && valueField.shape != textShape { // as in url.Values, which holds a form as it was sent
		empty = capture.EmptyText
	}
	if fault := keyField.read(key, capture.EmptyText, k); fault != nil {
		return fault
	}
	if fault := (&place{x, path{last: &valueField}}).setTexts(values, empty); fault != nil || valueField.shape == sliceShape && x.IsZero() {
		return fault
	}
	if m.IsNil() {
		m.Set(reflect.MakeMap(m.Type()))
	}
	m.SetMapIndex(k, x)
	return nil
}
