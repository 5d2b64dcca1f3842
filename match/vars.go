package match

import (
	"encoding/json"
	"iter"
	"reflect"
	"slices"

	"golang.org/x/exp/constraints"

	"github.com/uriway/uriway/internal/codec"
	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/template"
	"github.com/uriway/uriway/template/syntax"
)

// Vars are the variables of a match. A template has no types, so the accessor chooses: "a,b" is a string to
// Get, a list of two to List, and one pair to Pairs.
//
// Vars is a plain value that stays valid for ever, and is safe for concurrent use. The zero Vars has no
// variables. Expanding the template with its Vars gives the URI back.
type Vars capture.Vars

func (v *Vars) inner() *capture.Vars { return (*capture.Vars)(v) }

// Has reports whether the variable is defined. An empty value is.
func (v Vars) Has(name string) bool { return v.inner().Has(name) }

// Get returns the decoded text of the variable, or "" if it is undefined: "a,b" for a list, "a/b" for {/p*},
// and the first value of a repeated query key.
func (v Vars) Get(name string) string { return v.inner().Get(name) }

// Raw returns the text of the variable as it was sent.
func (v Vars) Raw(name string) string { return v.inner().Raw(name) }

// List splits the variable into members and decodes them. A query key that is sent several times gives the members of
// each value. On a typed route, they are all the members that a slice gets, whatever its tags.
func (v Vars) List(name string) []string { return v.inner().List(name) }

// Pairs splits the variable into keys and values and decodes them. For an exploded query variable they are
// the items whose keys no other variable names. A key without a value has an empty one.
func (v Vars) Pairs(name string) []template.Pair {
	items, _ := v.inner().Pairs(name)
	var pairs []template.Pair
	for pair := range slices.Chunk(items, 2) {
		pairs = append(pairs, template.Pair{Key: pair[0], Value: pair[1]})
	}
	return pairs
}

// All yields the name and the [Vars.Get] of each defined variable, in the template's order.
func (v Vars) All() iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		for i := range v.inner().Len() {
			if name, text, defined := v.inner().At(i); defined && !yield(name, text) {
				return
			}
		}
	}
}

// Lookup makes Vars a [template.Source]. Its result is opaque: it is for expansion, and keeps how the URI
// spelled the value.
func (v Vars) Lookup(name string) any { return v.inner().Captured(name) }

// MarshalJSON writes the defined variables as an object, in the template's order. A variable is a string,
// unless it is exploded: then it is an array, or an object if the URI gives it keys. Segments are always an
// array. In an object, a repeated key has an array.
func (v Vars) MarshalJSON() ([]byte, error) {
	var members object
	for name, text := range v.All() {
		switch v.inner().Shape(name) {
		case syntax.List:
			members = members.with(name, encode(v.List(name)))
		case syntax.Pairs:
			members = members.with(name, pairsObject(v.Pairs(name)))
		default:
			members = members.with(name, encode(text))
		}
	}
	return members.close(), nil
}

// An object is the members of a JSON object so far. Unlike a map, it keeps their order.
type object []byte

func (o object) with(key string, value []byte) object {
	return append(append(append(append(o, ','), encode(key)...), ':'), value...)
}

func (o object) close() []byte { return slices.Concat([]byte("{"), o[min(len(o), 1):], []byte("}")) }

func encode[T string | []string](value T) []byte {
	text, _ := json.Marshal(value) // strings always marshal
	return text
}

func pairsObject(pairs []template.Pair) []byte {
	values := map[string][]string{}
	for _, pair := range pairs {
		values[pair.Key] = append(values[pair.Key], pair.Value)
	}
	var members object
	for _, pair := range pairs {
		if list := values[pair.Key]; len(list) == 1 {
			members = members.with(pair.Key, encode(list[0]))
		} else if list != nil {
			members = members.with(pair.Key, encode(list))
		}
		delete(values, pair.Key)
	}
	return members.close()
}

// Decode fills the struct that dst points to, with the field names and tags of expansion. It leaves the
// field of an undefined variable as it is, so a pointer field tells whether an optional one was there.
//
// A string, a []byte, a number, a bool, a time, a duration, a URL, an [encoding.TextUnmarshaler] or a sql.Scanner
// is read from Get. A slice is read from List, and an array too, but for the later values of a repeated key. A map, a struct
// or a []template.Pair is read from Pairs. If a value does not fit, the error is a [*DecodeError].
//
// It reads what forms send. An empty field, as in "?page=", leaves all but a string as it is. A bool is true for "on"
// and for a bare key, as in "?dry". A time.Time reads RFC 3339, "2026-03-01" and "2026-03-01T10:00", the last two as
// UTC, unless a tag such as `layout:"2006/01"` gives its form.
func (v Vars) Decode(dst any) error {
	fault, err := codec.Decode(v.inner(), dst)
	if fault != nil {
		return (*DecodeError)(fault)
	}
	return err
}

// Number returns a variable as a number of type T. The error is a [*DecodeError]; for an undefined variable
// it wraps [template.ErrUndefined].
func Number[T constraints.Integer | constraints.Float](v Vars, name string) (T, error) {
	var n T
	text := v.Get(name)
	if text == "" && !v.inner().HasText(name) {
		return 0, &DecodeError{Name: name, Type: reflect.TypeFor[T](), Err: template.ErrUndefined}
	}
	if fault := codec.Text(text, reflect.ValueOf(&n)); fault != nil {
		fault.Name = name
		return 0, (*DecodeError)(fault)
	}
	return n, nil
}
