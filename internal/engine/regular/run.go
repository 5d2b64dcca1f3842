package regular

// This file is the reference matcher: a depth-first search of the automaton, in order of priority.
//
// The search is linear in the text because it never enters a state twice at one offset. Only a state with
// several edges into it can be entered twice, so only those need a bit for each offset.

import (
	"sync"
	"unicode/utf8"
)

// A Mark is the start or the end of a capture.
type Mark struct {
	Slot, Offset int32
	End, Member  bool
}

// A Matcher holds the memory for running automata. It is for one goroutine at a time.
type Matcher struct {
	Marks   []Mark // of the last text that matched, in order
	pending []choice
	seen    []uint64
}

// A choice is the way not taken at a split, at an offset and at that many more just before it. So a run of
// plain characters leaves one choice, however long it is.
type choice struct{ state, offset, more, marks int32 }

var matchers = sync.Pool{New: func() any { return new(Matcher) }}

// NewMatcher returns a Matcher, to be released after use.
func NewMatcher() *Matcher {
	m, _ := matchers.Get().(*Matcher)
	return m
}

// Release gives m up, with its Marks.
func (m *Matcher) Release() {
	const worthKeeping = 1 << 14 // one huge URI must not pin its memory
	if cap(m.seen)+cap(m.pending)+cap(m.Marks) < worthKeeping {
		matchers.Put(m)
	}
}

// Run reports whether a matches the whole of text.
func (m *Matcher) Run(a *Automaton, text string) bool {
	row := len(text)/64 + 1
	if words := a.joins * row; words > cap(m.seen) {
		m.seen = make([]uint64, words)
	} else {
		m.seen = m.seen[:words]
		clear(m.seen)
	}
	seen, marks := m.seen, m.Marks[:0]
	pending := m.pending[:0]
	pending = append(pending, choice{state: a.start})
	matched := false
choices:
	for len(pending) > 0 && !matched {
		c := pending[len(pending)-1]
		marks = marks[:c.marks]
		if c.more > 0 {
			pending[len(pending)-1] = choice{c.state, c.offset - 1, c.more - 1, c.marks}
		} else {
			pending = pending[:len(pending)-1]
		}
		for s, i := &a.states[c.state], int(c.offset); ; s = &a.states[s.next] {
			if s.join > 0 {
				word, bit := &seen[int(s.join-1)*row+i>>6], uint64(1)<<(i&63)
				if *word&bit != 0 {
					continue choices
				}
				*word |= bit
			}
			switch s.kind {
			case consume:
				width := s.test.width(text, i)
				if width == 0 {
					continue choices
				}
				i += width
			case split:
				pending = postpone(pending, choice{state: s.alt, offset: int32(i), marks: int32(len(marks))})
			case accept:
				matched = i == len(text)
				continue choices
			default:
				marks = append(marks, s.mark(i))
			}
		}
	}
	m.Marks, m.pending = marks, pending
	return matched
}

func postpone(pending []choice, c choice) []choice {
	if n := len(pending) - 1; n >= 0 && pending[n].state == c.state && pending[n].offset == c.offset-1 && pending[n].marks == c.marks {
		pending[n].offset++
		pending[n].more++
		return pending
	}
	return append(pending, c)
}

func (s *state) mark(offset int) Mark { return Mark{s.id, int32(offset), s.kind == closed, s.member} }

// width returns the width of the symbol at text[i] if it passes the test, and else 0.
func (t *test) width(text string, i int) int {
	switch {
	case i == len(text):
		return 0
	case t.bytes.has(text[i]):
		return 1
	}
	return t.encodedWidth(text, i)
}

func (t *test) encodedWidth(text string, i int) int {
	if text[i] == '%' || text[i] >= utf8.RuneSelf {
		if s, width := Read(text, i); t.class.Has(s) {
			return width
		}
	}
	return 0
}
