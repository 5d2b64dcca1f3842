package codec

// This file finds the slips in a struct that leave a field empty without a word.

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/slip"
	"github.com/uriway/uriway/internal/value"
)

// otherTags are the tags by which other libraries name a field.
var otherTags = []string{"url", "query", "form", "schema", "param", "path", "json"}

// WhyNoField returns the fix for a variable that the struct type t has no field for, and whether it has found a field
// that was meant for it. The unused fields are those that have no variable.
func WhyNoField(t reflect.Type, name string, unused value.Fields) (fix string, isSlip bool) {
	tag := fmt.Sprintf("`uri:%q`", name)
	for _, f := range reflect.VisibleFields(t) {
		for _, key := range otherTags {
			if text := f.Tag.Get(key); value.ParseTag(text).Name == name && f.Tag.Get("uri") == "" {
				return fmt.Sprintf("its field %s has the tag `%s:%q`, so write %s there", f.Name, key, text, tag), true
			}
		}
		if !f.IsExported() && (strings.EqualFold(f.Name, name) || value.ParseTag(f.Tag.Get("uri")).Name == name) {
			return fmt.Sprintf("its field %s is not exported, so give it a capital letter", f.Name), true
		}
	}
	words := strings.NewReplacer("_", "", "-", "").Replace(name)
	for _, f := range unused {
		if slip.Count(f.Name, words) <= 1 {
			return fmt.Sprintf("give its field %s the tag %s", f.Name, tag), true
		}
	}
	return fmt.Sprintf("add a field with the tag %s, or take the variable out of the pattern", tag), false
}

// TagFaults returns the uri tags that do not do what they say, in the struct type t and the structs in it.
func TagFaults(t reflect.Type) (faults []error) {
	for _, s := range structsIn(t) {
		for f := range s.Fields() {
			text := f.Tag.Get("uri")
			if text != "" && text != "-" && !f.IsExported() && !f.Anonymous {
				faults = append(faults, fmt.Errorf("the field %s of %s has a uri tag, but is not exported; give it a capital letter", f.Name, s))
			}
			for _, option := range value.ParseTag(text).Unknown {
				fix := "remove it"
				name, _, _ := strings.Cut(option, "=")
				if meant := slip.Meant(name, slices.Values(value.Options)); meant != "" {
					fix = fmt.Sprintf("write %q, or remove it", meant)
				}
				faults = append(faults, fmt.Errorf("the field %s of %s has the unknown tag option %q; %s", f.Name, s, option, fix))
			}
			layout := f.Tag.Get("layout")
			if text != "-" && f.IsExported() && newField(value.Field{Type: f.Type, Layout: layout}).text.HasEmptyLayout() {
				faults = append(faults, fmt.Errorf(`the layout %q of the field %s of %s has no part of a time; write it as package time does, such as "2006-01-02"`, layout, f.Name, s))
			}
		}
	}
	return faults
}
