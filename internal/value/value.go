// Package value turns callers' Go values into the three shapes that a template expands: a string, a list
// and an associative array.
package value

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/uriway/uriway/template/syntax"
)

// A Value is the value of one variable. The zero Value is undefined.
type Value struct {
	Shape syntax.Shape
	// Untyped marks a value from a URI or from url.Values, where one member and a string look the same.
	// It can be read in either shape, and Text is set in both.
	Untyped bool
	// IsInt marks a string that is held in Int, so that it can be written without allocating.
	IsInt bool
	// IsDefault marks the value that a reader assumes anyway, so an optional expression leaves it out.
	IsDefault bool
	Int       int64
	Text      string
	Items     []string // the members of a list, or keys and values in turn
	// Spelling, if not nil, is how a matched URI wrote the value: whole, or else member by member. The + and #
	// operators write it again, and with Verbatim set so does any other.
	Spelling []string
	Verbatim bool
	// Written, if not "", is all that a link writes for the variable. It holds what no expansion can, such as "dry" with no "=".
	Written string
}

// Captured is a value read from a URI. Each use of a repeated variable may have spelled it differently.
type Captured interface {
	// For returns the value for a use in the template that was matched, or in any other.
	For(spec *syntax.VarSpec) Value
}

// String returns a string as a Value.
func String(text string) Value { return Value{Shape: syntax.String, Text: text} }

// Defined reports whether v is defined in the sense of RFC 6570 section 2.3.
func (v *Value) Defined() bool { return v.Shape == syntax.String || len(v.Items) > 0 }

// IsLeftOut reports whether v is a default that a use of its variable need not write.
func (v *Value) IsLeftOut(op *syntax.Operator, spec *syntax.VarSpec) bool {
	return v.IsDefault && !op.Expected && spec.Default == nil
}

// Format moves an integer into v.Text.
func (v *Value) Format() {
	if v.IsInt {
		v.Text, v.IsInt = strconv.FormatInt(v.Int, 10), false
	}
}

// Members returns the items of v, of which a string has one.
func (v *Value) Members() []string {
	if v.Shape == syntax.String {
		v.Format()
		return []string{v.Text}
	}
	return v.Items
}

// Map replaces each text in v, leaving the caller's slice as it is.
func (v *Value) Map(f func(string) string) {
	v.Text = f(v.Text)
	items := make([]string, len(v.Items))
	for i, item := range v.Items {
		items[i] = f(item)
	}
	v.Items = items
}

// Describe returns v for an error message.
func (v *Value) Describe() string {
	v.Format()
	switch {
	case !v.Defined():
		return "undefined"
	case v.Shape == syntax.String:
		return strconv.Quote(v.Text)
	}
	return fmt.Sprintf("%q", v.Items)
}

// ShapeName returns the shapes in a set as words, such as "a string or a list".
func ShapeName(set syntax.Shape) string {
	var names []string
	for i, name := range []string{"a string", "a list", "a map"} {
		if set&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, " or ")
}

// Prefix returns the first n characters of text. A byte that is not UTF-8 counts as one.
func Prefix(text string, n int32) string {
	for i := range text {
		if n <= 0 {
			return text[:i]
		}
		n--
	}
	return text
}
