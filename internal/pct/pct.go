// Package pct holds the character classes and the percent-encoding of RFC 3986.
package pct

import (
	"strings"
	"unicode/utf8"
)

// Delimiters are the reserved characters of RFC 3986.
const Delimiters = ":/?#[]@!$&'()*+,;="

// Quotes are the delimiters that html/template escapes in a link.
const Quotes = "()'"

// HasQuotes reports whether text has one of Quotes.
func HasQuotes(text string) bool {
	for i := range len(text) {
		if text[i]-'\'' < byte(len(Quotes)) { // they are neighbours in ASCII
			return true
		}
	}
	return false
}

// A Set is a set of ASCII characters that encoding leaves alone. All but Reserved and Name escape every '%'.
type Set uint8

const (
	// Unreserved is the letters, the digits and "-._~". Every other Set includes it.
	Unreserved Set = 1 << iota
	// Reserved adds the delimiters, and leaves well-formed triplets alone.
	Reserved
	// PathText adds the delimiters that cannot end a path.
	PathText
	// QueryText adds the delimiters that cannot end a query value.
	QueryText
	// MemberText adds the delimiters that cannot end a path, a query value or a list member.
	MemberText
	// URLPath adds the delimiters that net/url leaves alone in a path.
	URLPath
	// Name adds the delimiters that the name of a variable can be written with, and leaves triplets alone.
	Name
)

var sets = func() (table [256]Set) {
	for _, c := range []byte("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-._~") {
		table[c] = ^Set(0)
	}
	for set, chars := range map[Set]string{
		Reserved:   Delimiters,
		PathText:   ":/[]@!$&'()*+,;=",
		QueryText:  ":/[]@!$'()*+,;=",
		MemberText: ":/[]@!$'()*+;",
		URLPath:    "$&+,/:;=@",
		Name:       "[]$@:",
	} {
		for _, c := range []byte(chars) {
			table[c] |= set
		}
	}
	return table
}()

// Has reports whether c is in the set.
func (s Set) Has(c byte) bool { return sets[c]&s != 0 }

// IsDelimiter reports whether c is a reserved character.
func IsDelimiter(c byte) bool { return sets[c]&(Reserved|Unreserved) == Reserved }

// Append appends text to dst, with every byte outside the set written as a triplet.
func (s Set) Append(dst []byte, text string) []byte {
	if s.Covers(text) {
		return append(dst, text...)
	}
	return s.appendEscaped(dst, text)
}

func (s Set) appendEscaped(dst []byte, text string) []byte {
	for i := range len(text) {
		if s.Has(text[i]) || s.keepsTriplet(text, i) {
			dst = append(dst, text[i])
		} else {
			dst = AppendTriplet(dst, text[i])
		}
	}
	return dst
}

func (s Set) keepsTriplet(text string, i int) bool {
	return s&(Reserved|Name) != 0 && IsTriplet(text, i)
}

// Covers reports whether every byte of text is in the set.
func (s Set) Covers(text string) bool { return s.CoversBytes([]byte(text)) } // only read, so not copied

// CoversBytes is Covers for bytes.
func (s Set) CoversBytes(text []byte) bool {
	for _, c := range text {
		s &= sets[c]
	}
	return s != 0
}

// Encodes reports, without allocating, whether encoded is what Encode returns for text, hex case aside.
func (s Set) Encodes(encoded, text string) bool {
	i := 0
	for _, want := range []byte(text) {
		if i == len(encoded) {
			return false
		}
		c, width := Byte(encoded, i)
		i += width
		if c != want || s.Has(c) != (width == 1) {
			return false
		}
	}
	return i == len(encoded)
}

// Encode returns text with every byte outside the set written as a triplet.
func (s Set) Encode(text string) string {
	for i := range len(text) {
		if !s.Has(text[i]) && !s.keepsTriplet(text, i) {
			return string(s.Append(make([]byte, 0, 128), text))
		}
	}
	return text
}

// AppendTriplet appends c as "%XX".
func AppendTriplet(dst []byte, c byte) []byte {
	const digits = "0123456789ABCDEF"
	return append(dst, '%', digits[c>>4], digits[c&15])
}

// IsTriplet reports whether text[i:] starts with '%' and two hex digits.
func IsTriplet(text string, i int) bool {
	return text[i] == '%' && i+2 < len(text) && hex[text[i+1]]|hex[text[i+2]] < 16
}

var hex = func() (table [256]byte) {
	for c := range table {
		table[c] = 16
	}
	for i := range byte(16) {
		table["0123456789abcdef"[i]], table["0123456789ABCDEF"[i]] = i, i
	}
	return table
}()

// Byte decodes the byte at text[i:] and returns it with its width, 1 or 3.
func Byte(text string, i int) (c byte, width int) {
	if IsTriplet(text, i) {
		return hex[text[i+1]]<<4 | hex[text[i+2]], 3
	}
	return text[i], 1
}

// Rune decodes the character at text[i:], each byte of which may be raw or a triplet. Where the bytes
// are not UTF-8 it returns the first of them and false.
func Rune(text string, i int) (r rune, width int, ok bool) {
	first, firstWidth := Byte(text, i)
	if first < utf8.RuneSelf {
		return rune(first), firstWidth, true
	}
	buf := append(make([]byte, 0, utf8.UTFMax), first)
	for width = firstWidth; !utf8.FullRune(buf) && i+width < len(text); {
		c, w := Byte(text, i+width)
		buf, width = append(buf, c), width+w
	}
	if r, size := utf8.DecodeRune(buf); size > 1 {
		return r, width, true
	}
	return rune(first), firstWidth, false
}

// WellFormed reports whether every '%' in text starts a triplet.
func WellFormed(text string) bool {
	for {
		i := strings.IndexByte(text, '%')
		if i < 0 {
			return true
		}
		if !IsTriplet(text, i) {
			return false
		}
		text = text[i+3:]
	}
}

// AppendDecoded appends text to dst with its triplets decoded. A stray '%' is kept.
func AppendDecoded(dst []byte, text string) []byte {
	for i := 0; i < len(text); {
		c, width := Byte(text, i)
		dst, i = append(dst, c), i+width
	}
	return dst
}

// AppendDecodedForm is AppendDecoded for the query, where '+' is a space.
func AppendDecodedForm(dst []byte, text string) []byte {
	for i := 0; i < len(text); {
		c, width := Byte(text, i)
		if text[i] == '+' {
			c = ' '
		}
		dst = append(dst, c)
		i += width
	}
	return dst
}

// Decode returns text with its triplets decoded. A stray '%' is kept.
func Decode(text string) string {
	if strings.IndexByte(text, '%') < 0 {
		return text
	}
	return string(AppendDecoded(make([]byte, 0, 128), text))
}

// DecodeForm is Decode for the query, where '+' is a space.
func DecodeForm(text string) string {
	for i := range len(text) {
		if text[i] == '%' || text[i] == '+' {
			return string(AppendDecodedForm(make([]byte, 0, 128), text))
		}
	}
	return text
}

// Equal reports, without allocating, whether text decodes to want. With form set, '+' is a space.
func Equal(text, want string, form bool) bool {
	n := 0
	for i := 0; i < len(text); n++ {
		c, width := Byte(text, i)
		if form && text[i] == '+' {
			c = ' '
		}
		if n == len(want) || want[n] != c {
			return false
		}
		i += width
	}
	return n == len(want)
}

// IsIRIChar reports whether r is a ucschar of RFC 3987, or, with private set, an iprivate.
func IsIRIChar(r rune, private bool) bool {
	switch {
	case r >= 0xE000 && r <= 0xF8FF, r >= 0xF0000:
		return private && r&0xFFFF <= 0xFFFD
	case r >= 0x10000:
		return r&0xFFFF <= 0xFFFD && (r < 0xE0000 || r >= 0xE1000)
	}
	return r >= 0xA0 && r <= 0xD7FF || r >= 0xF900 && r <= 0xFDCF || r >= 0xFDF0 && r <= 0xFFEF
}
