package regular

// This file writes a class as the characters that stand for it unescaped.

import (
	"fmt"
	"regexp"
	"unicode/utf8"
)

// RawChars returns the characters that, unescaped, are a symbol of c.
func (c Class) RawChars() Class {
	raw, set := c.And(NonASCII), c.bytes()
	for b := range Symbol(utf8.RuneSelf) {
		if set.has(byte(b)) || b == '%' && c.Has(Stray) {
			raw = raw.Plus(Between(b, b))
		}
	}
	return raw
}

// Bracket returns a set of characters in the syntax of package regexp.
func (c Class) Bracket() string {
	if len(c) == 2 && c[0]+1 == c[1] {
		return printRune(c[0], "")
	}
	text := "["
	switch wide := c.Covers(NonASCII); {
	case len(c) == 0:
		return `[^\x00-\x{10FFFF}]`
	case wide && c.Covers(ASCII):
		return "(?s:.)"
	case wide:
		text, c = "[^", ASCII.Minus(c)
	}
	for i := 0; i < len(c); i += 2 {
		text += printRune(c[i], "-")
		if c[i+1]-c[i] > 2 {
			text += "-"
		}
		if c[i+1]-c[i] > 1 {
			text += printRune(c[i+1]-1, "-")
		}
	}
	return text + "]"
}

func printRune(s Symbol, special string) string {
	char := string(rune(s))
	switch {
	case s <= ' ' || s > '~':
		return fmt.Sprintf(`\x{%X}`, int32(s))
	case char == special:
		return `\` + char
	}
	return regexp.QuoteMeta(char)
}
