package regular

// This file is the fast matcher. It reads a text once, from the left, and never goes back: each step
// compares a literal and then takes a run of bytes. For "/users/{id}.json" the steps are
//
//	"/users/" and all but '/', '?' and '#', less the five bytes that ".json" needs
//	".json"
//
// It finds only the usual readings of the usual spellings. When it finds none the automaton decides. When
// it finds one that is the reading, provided that the expression is not ambiguous.

import (
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/uriway/uriway/internal/pct"
)

// A Span is the place of a capture in a text of at most MaxSpanned bytes. The zero Span is no capture.
type Span uint32

// MaxSpanned is the longest text that a Span can point into.
const MaxSpanned = 1<<16 - 2

// Spans holds the captures of the first slots.
type Spans [8]Span

// NewSpan returns the span of text[start:end].
func NewSpan(start, end int) Span { return Span(start | (end+1)<<16) }

// Bounds returns what NewSpan was given.
func (s Span) Bounds() (start, end int) { return int(s & 0xFFFF), int(s>>16) - 1 }

// In returns the text of the capture, or "" if there is none.
func (s Span) In(text string) string {
	if s == 0 {
		return ""
	}
	start, end := s.Bounds()
	return text[start:end]
}

// A Scanner is a list of steps. A nil Scanner finds nothing.
type Scanner []step

type step struct {
	literal  string
	bytes    *byteTable
	words    *[]string // if not nil, the run is one of these, as for a locale
	run      bool
	encoded  bool // the run takes every triplet and every byte that is not ASCII
	slot     uint8
	min, max int32
	keep     int32 // bytes at the end of the run that belong to the next literal
	skip     int32 // if not 0, the literal may be absent, and this many steps are then left out
}

// NewScanner returns the scanner for an unambiguous e, or nil if e has no such simple form.
func NewScanner(e *Expr) Scanner {
	var s Scanner
	if !s.add(e) {
		return nil
	}
	for i := range len(s) - 1 {
		next := s[i+1]
		for k := &s[i].keep; next.skip == 0 && int(*k) < len(next.literal) && s[i].takes(next.literal[*k]); {
			*k++
		}
	}
	return s
}

func (s *step) takes(c byte) bool {
	return s.run && s.bytes[c] || s.encoded && (c == '%' || c >= utf8.RuneSelf)
}

// last returns a step to which a literal or a run can be added.
func (s *Scanner) last() *step {
	if n := len(*s); n == 0 || (*s)[n-1].run {
		*s = append(*s, step{})
	}
	return &(*s)[len(*s)-1]
}

func (s *Scanner) add(e *Expr) bool {
	switch e.Op {
	case OpConcat, OpOwner:
		for _, sub := range e.Subs {
			if !s.add(sub) {
				return false
			}
		}
		return true
	case OpLiteral:
		s.last().literal += e.Text
		return utf8.ValidString(pct.Decode(e.Text)) // half a character could join what a run took
	case OpChain:
		for i, sub := range e.Subs {
			var item Scanner
			if !item.add(sub) || len(item) != 1 || item[0].literal == "" || !item[0].run {
				return false
			}
			item[0].skip = int32(len(e.Subs) - i)
			*s = append(*s, item[0])
		}
		return true
	case OpCapture:
		run := e.Subs[0]
		if e.Flag || e.id >= len(Spans{}) { // no span can hold it
			return false
		}
		if run == Empty {
			*s.last() = step{literal: s.last().literal, run: true, bytes: tableOf(byteSet{}), slot: uint8(e.id)}
			return true
		}
		if words := wordsOf(run); words != nil {
			*s.last() = step{literal: s.last().literal, run: true, bytes: tableOf(byteSet{}), words: &words, slot: uint8(e.id), max: MaxSpanned}
			return true
		}
		if run.Op != OpRepeat || run.Flag || run.Subs[0].Op != OpClass {
			return false
		}
		class, st := run.Subs[0].Class, s.last()
		st.run = true
		st.slot = uint8(e.id)
		st.bytes = tableOf(class.bytes())
		st.min, st.max = int32(run.Min), int32(run.Max)
		if run.Max == Unbounded {
			st.max = MaxSpanned
			st.encoded = run.Min <= 1 && class.Covers(Data)
		}
		return true
	default:
		return false
	}
}

// wordsOf returns the texts of an expression such as de|fr, the longest first, or nil unless they are few, short and
// unreserved. With them a request under such a prefix, behind middleware, takes two fifths of the instructions.
func wordsOf(e *Expr) (words []string) {
	const most = 32
	switch e.Op {
	case OpClass:
		for c := range byte(utf8.RuneSelf) {
			if pct.Unreserved.Has(c) && e.Class.Has(Symbol(c)) {
				words = append(words, string(rune(c)))
			}
		}
	case OpAlt:
		for _, sub := range e.Subs {
			words = append(words, wordsOf(sub)...)
		}
	case OpConcat:
		words = []string{""}
		for i := 0; i < len(e.Subs) && len(words) <= most; i++ {
			starts, ends := words, wordsOf(e.Subs[i])
			words = nil
			for _, start := range starts {
				for _, end := range ends {
					words = append(words, start+end)
				}
			}
		}
	default:
	}
	if len(words) > most {
		return nil
	}
	slices.SortStableFunc(words, func(a, b string) int { return len(b) - len(a) })
	return words
}

// A byteTable is a byteSet that takes one load to test.
type byteTable [256]bool

// commonTables are those of a segment, of a path and of a query value, which nearly all runs share.
var commonTables = sync.OnceValue(func() map[byteSet]*byteTable {
	tables := map[byteSet]*byteTable{}
	for _, ends := range []string{"/?#", "?#", "&#"} {
		set := WellFormed.Minus(Chars(ends)).bytes()
		tables[set] = newTable(set)
	}
	return tables
})

func tableOf(set byteSet) *byteTable {
	if common := commonTables()[set]; common != nil {
		return common
	}
	return newTable(set)
}

func newTable(set byteSet) *byteTable {
	var table byteTable
	for b := range table {
		table[b] = set.has(byte(b))
	}
	return &table
}

// skip returns the offset of the first byte from text[i] on that is not in the table.
func (t *byteTable) skip(text string, i int) int {
	table := t[:] // which checks the pointer once
	for uint(i) < uint(len(text)) && table[text[i]] {
		i++
	}
	return i
}

// Scan looks for a reading of a start of text[i:], and returns where it ends. It records it in spans, which it may change
// even if it finds none. Unless escapes is set, it takes no run with an escape in it.
func (s Scanner) Scan(text string, i int, spans *Spans, escapes bool) (end int, ok bool) {
	for n := 0; n < len(s); n++ {
		st := &s[n]
		var found bool
		if len(st.literal) == 1 { // as between two variables, and not worth a call
			found = uint(i) < uint(len(text)) && text[i] == st.literal[0]
		} else {
			found = strings.HasPrefix(text[i:], st.literal)
		}
		if !found {
			if st.skip == 0 {
				return 0, false
			}
			n += int(st.skip) - 1
			continue
		}
		i += len(st.literal)
		if !st.run {
			continue
		}
		start := i
		if st.words != nil {
			word := slices.IndexFunc(*st.words, func(word string) bool { return strings.HasPrefix(text[start:], word) })
			switch {
			case word >= 0:
				i += len((*st.words)[word])
				spans[st.slot%8] = NewSpan(start, i)
			case st.skip == 0:
				return 0, false
			default:
				i, n = i-len(st.literal), n+int(st.skip)-1
			}
			continue
		}
		i = st.bytes.skip(text, i)
		if st.keep > 0 || uint(i) < uint(len(text)) && (text[i] == '%' || text[i] >= utf8.RuneSelf) {
			i = st.endOfRun(text, start, i, escapes)
		}
		if length := int32(i - start); length < st.min || length > st.max {
			return 0, false
		}
		spans[st.slot%8] = NewSpan(start, i)
	}
	return i, s != nil
}

// endOfRun goes on from text[i] over escapes, and gives back the bytes of the next literal. It returns -1 if that would
// split a triplet.
func (s *step) endOfRun(text string, start, i int, escapes bool) int {
	for escapes && s.encoded && i < len(text) && (text[i] >= utf8.RuneSelf || pct.IsTriplet(text, i)) {
		i = s.bytes.skip(text, i+1)
	}
	i -= int(s.keep)
	if i < start || s.keep > 0 && strings.Contains(text[max(start, i-2):i], "%") {
		return -1
	}
	return i
}
