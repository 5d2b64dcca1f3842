// Package query states what a query means when it is matched by key.
//
// A query is items with '&' between them. An item is a key, or a key, '=' and a value. [Rules] say which keys a
// template has, and what their values may be. For ?q={q}{&page}, with page constrained to digits:
//
//	q=fern&utm=x     fits; the unknown key is ignored
//	page=2&q=a+b     fits in any order; q is "a b"
//	q=fern&page=     fits; a blank that the constraint refuses is as if it were not there
//	q=fern&page=x    has a bad value, since an optional key does not select a template
//	page=2           does not fit: q is required
//
// [Rules.Check] only checks a query. A value is looked up when it is asked for, so a template with twenty
// optional keys costs nothing for those that nobody reads.
package query

import (
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/internal/pct"
)

// A Syntax says how a query is split and decoded. The zero Syntax is that of the web's forms.
type Syntax struct {
	SplitsAtQuestion bool // a '?' parts items too, as the expansion of {?a}{?b} has one there
	LiteralPlus      bool // '+' is not a space, as in mailto
}

// Separators returns the characters that part items.
func (s Syntax) Separators() string {
	if s.SplitsAtQuestion {
		return "&?"
	}
	return "&"
}

// Next splits the first item from a query.
func (s Syntax) Next(query string) (item, rest string) {
	i := strings.IndexByte(query, '&')
	if s.SplitsAtQuestion {
		i = strings.IndexAny(query, s.Separators())
	}
	if i < 0 {
		return query, ""
	}
	return query[:i], query[i+1:]
}

// Decode decodes a key or a value.
func (s Syntax) Decode(text string) string {
	if s.LiteralPlus {
		return pct.Decode(text)
	}
	return pct.DecodeForm(text)
}

// Spelling returns how a key, or a wholly literal value, is compared: decoded, as by [Syntax.Decode].
func (s Syntax) Spelling(keyOrValue regular.Spelling) regular.Spelling {
	if s.LiteralPlus {
		return keyOrValue | regular.LiteralPlus
	}
	return keyOrValue
}

// Value returns the value of an item, as it was sent, if the item has the given decoded key.
func (s Syntax) Value(item, key string) (value string, ok bool) {
	// A key is nearly always sent as it is decoded, or differs from the wanted one at an ordinary byte.
	i := 0
	for i < len(key) && i < len(item) && item[i] == key[i] && pct.Unreserved.Has(key[i]) {
		i++
	}
	switch {
	case i == len(item):
		return "", i == len(key) && i > 0
	case item[i] == '=':
		return item[i+1:], i == len(key)
	case pct.Unreserved.Has(item[i]):
		return "", false
	}
	name, value, _ := strings.Cut(item[i:], "=")
	return value, pct.Equal(name, key[i:], !s.LiteralPlus) && pct.WellFormed(name)
}

// A Key is one key of a template's query.
type Key struct {
	Name       string // decoded
	Value      *Value // nil if any well-formed value will do
	Required   bool
	Bare       bool // as in "?acl": any value will do, and it is not read
	HasEquals  bool // its name has a '=', which a query can only hold escaped
	SkipsBlank bool // the key is optional and refuses an empty value, so such an item is ignored
}

// A Value says what the value of a key may be.
type Value struct {
	*regular.Machine
	Fixed    bool   // it is all literal
	Text     string // of a fixed value, decoded
	Variable string // the first one in it
}

// Rules are the query of one template.
type Rules struct {
	Keys []Key
	Syntax
	Strict      bool // a key that is not in Keys is refused
	TakesOthers bool // an exploded variable takes the keys that are not in Keys
	FirstOnly   bool // of a key that is sent twice, only the first value must fit
	Selective   bool // a well-formed query can fail to fit

	byName map[string]int // the index of each key, if there are many
}

// HasManyKeys reports whether a long query must not be read once for each key.
func (r *Rules) HasManyKeys() bool { return len(r.Keys) > 16 }

// Indexed returns r, ready to find any of its keys at once.
func (r Rules) Indexed() Rules {
	if r.HasManyKeys() {
		r.byName = map[string]int{}
		for i, key := range slices.Backward(r.Keys) {
			r.byName[key.Name] = i
		}
	}
	return r
}

// Index returns the index in r.Keys of the key of an item, or -1.
func (r *Rules) Index(item string) int {
	if r.byName != nil {
		key, _, _ := strings.Cut(item, "=")
		if i, ok := r.byName[r.Decode(key)]; ok && item != "" && pct.WellFormed(key) {
			return i
		}
		return -1
	}
	for i := range r.Keys {
		if _, ok := r.Value(item, r.Keys[i].Name); ok {
			return i
		}
	}
	return -1
}

// Lookup returns the first item of a query that has a key, its value, and the query after it. With plain set, the query
// has no '%' and no '+', so each key is sent as it is decoded. Without that, a request with query variables takes a
// tenth more instructions.
func (r *Rules) Lookup(query string, key *Key, plain bool) (item, value, rest string) {
	name := key.Name
	if plain && !key.HasEquals && name != "" && !r.SplitsAtQuestion {
		return key.lookupPlain(query)
	}
	for rest = query; rest != ""; {
		item, rest = r.Next(rest)
		if value, ok := r.Value(item, name); ok && (value != "" || !key.SkipsBlank) {
			return item, value, rest
		}
	}
	return "", "", ""
}

func (k *Key) lookupPlain(query string) (item, value, rest string) {
	n := len(k.Name)
	for rest = query; len(rest) >= n; {
		if end := strings.IndexByte(rest, '&'); end < 0 {
			item, rest = rest, ""
		} else {
			item, rest = rest[:end], rest[end+1:]
		}
		if len(item) < n || item[0] != k.Name[0] || len(item) > n && item[n] != '=' || item[:n] != k.Name {
			continue
		}
		if value = item[min(n+1, len(item)):]; value != "" || !k.SkipsBlank {
			return item, value, rest
		}
	}
	return "", "", ""
}

// Required returns the names of the required keys.
func (r *Rules) Required() (names []string) {
	for _, key := range r.Keys {
		if key.Required {
			names = append(names, key.Name)
		}
	}
	return names
}

// A Verdict says whether a query fits.
type Verdict uint8

// The verdicts, from the best to the worst.
const (
	Fits      Verdict = iota
	BadEscape         // it would fit, but for a '%' that starts no triplet
	BadValue          // it would fit, but for the value of an optional key
	Unfit
)

// Check returns the verdict on a query, and the item that is to blame for a BadEscape or a BadValue.
func (r *Rules) Check(query string) (verdict Verdict, blamed string) {
	for i := range r.Keys {
		if key := &r.Keys[i]; key.Required && !r.has(query, key) {
			return Unfit, ""
		}
	}
	for rest := query; rest != "" && verdict != Unfit; {
		var item string
		item, rest = r.Next(rest)
		if own := r.checkItem(item); own > verdict {
			verdict, blamed = own, item
		}
	}
	return verdict, blamed
}

func (r *Rules) has(query string, key *Key) bool {
	item, value, _ := r.Lookup(query, key, false)
	return item != "" && (!r.FirstOnly || key.Value == nil || !pct.WellFormed(value) || key.Value.Accepts(value))
}

func (r *Rules) checkItem(item string) Verdict {
	i := r.Index(item)
	if i < 0 {
		switch {
		case r.TakesOthers && !pct.WellFormed(item):
			return BadEscape
		case r.Strict && item != "":
			return Unfit
		}
		return Fits
	}
	key := &r.Keys[i]
	_, value, _ := strings.Cut(item, "=")
	switch {
	case key.Bare, key.SkipsBlank && value == "":
		return Fits
	case !pct.WellFormed(value) && !key.isFixed():
		return BadEscape
	case key.Value == nil, r.FirstOnly && key.Required, key.Value.Accepts(value):
		return Fits
	case key.Required:
		return Unfit
	}
	return BadValue
}

func (k *Key) isFixed() bool { return k.Value != nil && k.Value.Fixed }
