package printer

// This file prints a class as RE2 syntax for every spelling of its symbols: the raw characters, the
// triplets of single bytes, and the trie of the triplets of longer UTF-8 sequences.

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/internal/pct"
)

// A speller prints escapes.
type speller struct{ upper bool } // hex digits are in upper case only

func (sp speller) continuation() string {
	if sp.upper {
		return "%[89AB][0-9A-F]"
	}
	return "%[89ABab][0-9A-Fa-f]"
}

// printClass returns an atom. If c holds all that is not ASCII, the atom may match a single byte of a
// character, unless whole is set.
func printClass(c regular.Class, whole bool) string {
	raw := c.RawChars()
	if c.Has(regular.Stray) && c.Covers(regular.Data) { // then a triplet is three raw characters
		return raw.Bracket()
	}
	var alts []string
	if len(raw) > 0 || len(c) == 0 {
		alts = append(alts, raw.Bracket())
	}
	alts = speller{}.appendEscapes(alts, c, whole)
	if len(alts) == 1 && len(raw) > 0 || len(c) == 0 {
		return alts[0]
	}
	return "(?:" + strings.Join(alts, "|") + ")"
}

// appendEscapes appends alternatives for the escaped spellings of the symbols of c.
func (sp speller) appendEscapes(alts []string, c regular.Class, whole bool) []string {
	wide := c.Covers(regular.NonASCII)
	return sp.appendTriplets(alts, 0, 256, func(b regular.Symbol) (string, bool) {
		switch {
		case b < utf8.RuneSelf:
			return "", c.Has(b)
		case !wide:
			rest, ok := sp.sequences(c, b)
			return rest, ok || c.Has(regular.FirstByte+b) && !c.Has(utf8.RuneError)
		case !whole && c.Covers(regular.Continuations):
			return "", true
		}
		return "(?:" + sp.continuation() + ")*", b >= 0xC0
	})
}

// sequences prints what may follow the byte lead in the UTF-8 of the characters of c.
func (sp speller) sequences(c regular.Class, lead regular.Symbol) (string, bool) {
	switch {
	case lead >= 0xF8 || lead < 0xC0:
		return "", false
	case lead >= 0xF0:
		return sp.continuations(c.And(regular.Between(0x10000, utf8.MaxRune)), lead&7<<18, 3)
	case lead >= 0xE0:
		return sp.continuations(c.And(regular.Between(0x800, 0xFFFF)), lead&15<<12, 2)
	}
	return sp.continuations(c.And(regular.Between(0x80, 0x7FF)), lead&31<<6, 1)
}

// continuations prints the last n bytes of the characters of c whose other bits are those of base.
func (sp speller) continuations(c regular.Class, base regular.Symbol, n int) (string, bool) {
	block := regular.Between(base, base+1<<(6*n)-1)
	if !c.Meets(block) {
		return "", false
	}
	c = c.And(block)
	if slices.Equal(c, block) {
		return strings.Repeat(sp.continuation(), n), true
	}
	alts := sp.appendTriplets(nil, 0x80, 0xC0, func(b regular.Symbol) (string, bool) {
		return sp.continuations(c, base+b&63<<(6*(n-1)), n-1)
	})
	if len(alts) == 1 {
		return alts[0], true
	}
	return "(?:" + strings.Join(alts, "|") + ")", true
}

// appendTriplets appends alternatives for the bytes from lo up to hi that follow accepts, each followed by
// what it returns. Bytes that differ in one hex digit share an alternative.
func (sp speller) appendTriplets(alts []string, lo, hi regular.Symbol, follow func(b regular.Symbol) (string, bool)) []string {
	type cell struct {
		highs, lows uint16 // sets of hex digits
		rest        string
	}
	var cells []cell
	for high := lo >> 4; high < hi>>4; high++ {
		var row []cell
		for low := range regular.Symbol(16) {
			if rest, ok := follow(high<<4 | low); ok {
				i := slices.IndexFunc(row, func(c cell) bool { return c.rest == rest })
				if i < 0 {
					i, row = len(row), append(row, cell{highs: 1 << high, rest: rest})
				}
				row[i].lows |= 1 << low
			}
		}
		for _, c := range row {
			if i := slices.IndexFunc(cells, func(d cell) bool { return d.lows == c.lows && d.rest == c.rest }); i >= 0 {
				cells[i].highs |= c.highs
			} else {
				cells = append(cells, c)
			}
		}
	}
	for _, c := range cells {
		alts = append(alts, "%"+sp.printDigits(c.highs)+sp.printDigits(c.lows)+c.rest)
	}
	return alts
}

// printDigits prints a set of hex digits.
func (sp speller) printDigits(set uint16) string {
	if sp.upper {
		return upperDigits(set)
	}
	var c regular.Class
	for d := range byte(16) {
		if set&(1<<d) != 0 {
			digit := regular.Symbol(pct.AppendTriplet(nil, d)[2])
			c = c.Plus(regular.Between(digit, digit)).Plus(regular.Between(digit|0x20, digit|0x20))
		}
	}
	return c.Bracket()
}
