// Package regular holds regular languages over the characters of a URI, matches texts against them, and
// decides their ambiguity, overlap and inclusion. It knows nothing of templates.
//
// Its alphabet has spelling removed. "a", "%61", "é" and "%c3%A9" are each one symbol, the character that
// they stand for. Only for a reserved character does the spelling matter: "/" is a delimiter symbol, and
// "%2F" is the character. A byte that is not UTF-8 and a '%' that starts no triplet are symbols too.
package regular

import (
	"slices"
	"unicode/utf8"

	"github.com/uriway/uriway/internal/pct"
)

// A Symbol below FirstByte is the character with that code point.
type Symbol int32

// The symbols that are not characters.
const (
	FirstByte      Symbol = utf8.MaxRune + 1 // plus a byte that is not UTF-8
	firstDelimiter        = FirstByte + 256  // plus a reserved character, unescaped
	Stray                 = firstDelimiter + 256
)

// Read returns the symbol at text[i] and its width.
func Read(text string, i int) (Symbol, int) {
	switch c := text[i]; {
	case pct.IsDelimiter(c):
		return firstDelimiter + Symbol(c), 1
	case c == '%' && !pct.IsTriplet(text, i):
		return Stray, 1
	}
	r, width, ok := pct.Rune(text, i)
	if !ok {
		return FirstByte + Symbol(r), width
	}
	return Symbol(r), width
}

// String returns s as an expander writes it.
func (s Symbol) String() string {
	switch {
	case s == Stray:
		return "%"
	case s >= firstDelimiter:
		return string(rune(s - firstDelimiter))
	case s >= FirstByte:
		return string(pct.AppendTriplet(nil, byte(s-FirstByte)))
	}
	return pct.Unreserved.Encode(string(rune(s)))
}

// A Class is a set of symbols. It holds the points at which membership changes, in order: the set is
// [c[0], c[1]), [c[2], c[3]) and so on.
type Class []Symbol

var (
	// ASCII is the characters below 128.
	ASCII = Between(0, utf8.RuneSelf-1)
	// NonASCII is the other characters.
	NonASCII = Between(utf8.RuneSelf, utf8.MaxRune).Minus(Between(0xD800, 0xDFFF))
	badBytes = Between(FirstByte+0x80, FirstByte+0xFF)
	strays   = Between(Stray, Stray)

	// Continuations are the bytes that can only be the rest of a character.
	Continuations = Between(FirstByte+0x80, FirstByte+0xBF)
	// Data is every symbol that is not a delimiter or a stray '%'.
	Data = ASCII.Plus(NonASCII).Plus(badBytes)
	// WellFormed is every symbol but a stray '%'.
	WellFormed = Data.Plus(Chars(pct.Delimiters))
	// Anything is every symbol.
	Anything = WellFormed.Plus(strays)
)

// Between returns the symbols from lo to hi, both included.
func Between(lo, hi Symbol) Class { return Class{lo, hi + 1} }

// Chars returns the symbols of URI text, in which a reserved character is a delimiter.
func Chars(text string) Class {
	var c Class
	for i := 0; i < len(text); {
		s, width := Read(text, i)
		c, i = c.Plus(Between(s, s)), i+width
	}
	return c
}

// Spellings returns the symbols that decode to one of the characters in c. With form set a '+' delimiter
// decodes to a space.
func (c Class) Spellings(form bool) Class {
	var delimiters []byte
	for _, d := range []byte(pct.Delimiters) {
		meaning := d
		if form && d == '+' {
			meaning = ' '
		}
		if c.Has(Symbol(meaning)) {
			delimiters = append(delimiters, d)
		}
	}
	return c.Plus(Chars(string(delimiters)))
}

// Has reports whether s is in c.
func (c Class) Has(s Symbol) bool {
	i, found := slices.BinarySearch(c, s)
	return found != (i%2 == 1)
}

// Plus returns the union of c and d.
func (c Class) Plus(d Class) Class { return c.merge(d, func(x, y bool) bool { return x || y }) }

// Minus returns the symbols of c that are not in d.
func (c Class) Minus(d Class) Class { return c.merge(d, func(x, y bool) bool { return x && !y }) }

// And returns the intersection of c and d.
func (c Class) And(d Class) Class { return c.merge(d, func(x, y bool) bool { return x && y }) }

// Meets reports whether c and d share a symbol.
func (c Class) Meets(d Class) bool {
	for len(c) > 0 && len(d) > 0 {
		switch {
		case c[1] <= d[0]:
			c = c[2:]
		case d[1] <= c[0]:
			d = d[2:]
		default:
			return true
		}
	}
	return false
}

// Covers reports whether every symbol of d is in c.
func (c Class) Covers(d Class) bool { return len(d.Minus(c)) == 0 }

func (c Class) merge(d Class, keep func(inC, inD bool) bool) Class {
	var out Class
	for i, j := 0, 0; i < len(c) || j < len(d); {
		var point Symbol
		if j == len(d) || i < len(c) && c[i] <= d[j] {
			point, i = c[i], i+1
		} else {
			point = d[j]
		}
		if j < len(d) && d[j] == point {
			j++
		}
		if keep(i%2 == 1, j%2 == 1) != (len(out)%2 == 1) {
			out = append(out, point)
		}
	}
	return out
}

// readable is the order in which sample picks.
var readable = []Class{Between('a', 'z'), Between('0', '9'), Chars(pct.Delimiters), Between('!', '~'), Anything}

// sample returns a symbol of c, which is not empty, that looks natural in a URI.
func (c Class) sample() Symbol {
	i := slices.IndexFunc(readable, c.Meets)
	return c.And(readable[i])[0]
}

// A byteSet holds the bytes that are, on their own, a symbol of some class.
type byteSet [4]uint64

func (c Class) bytes() (set byteSet) {
	for i := 0; i < len(c); i += 2 {
		for s := c[i]; s < min(c[i+1], utf8.RuneSelf); s++ {
			if s != '%' && !pct.IsDelimiter(byte(s)) {
				set.add(byte(s))
			}
		}
		for s := max(c[i], firstDelimiter); s < min(c[i+1], Stray); s++ {
			set.add(byte(s - firstDelimiter))
		}
	}
	return set
}

func (s *byteSet) add(b byte)      { s[b>>6] |= 1 << (b & 63) }
func (s *byteSet) has(b byte) bool { return s[b>>6]&(1<<(b&63)) != 0 }
