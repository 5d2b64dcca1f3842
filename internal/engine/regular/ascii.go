package regular

// This file makes a table for a constraint, which checks an ASCII value with one look-up for each byte. That takes a tenth
// of the time of package regexp, whether the constraint is de|fr or the form of a UUID.

import (
	"fmt"
	"regexp/syntax"
	"slices"
	"unicode/utf8"
)

// An asciiTable is a deterministic automaton. Each state stands for a set of the instructions of a regexp.
type asciiTable struct {
	next    [][256]uint8 // by state and byte
	accepts []bool
}

const (
	undecided = iota // the value is not ASCII, or needs a state beyond the last
	refused          // no value starts so
	firstState
	mostStates = 96
)

// newASCIITable returns the table for a regexp that has no anchors.
func newASCIITable(re *syntax.Regexp) *asciiTable {
	t := &asciiTable{next: make([][256]uint8, firstState), accepts: make([]bool, firstState)}
	prog, _ := syntax.Compile(re.Simplify()) // it never fails
	sets, known := [][]uint32{nil, nil}, map[string]uint8{"[]": refused}
	stateOf := func(from []uint32) uint8 {
		set := closure(prog, from)
		key := fmt.Sprint(set)
		if _, ok := known[key]; !ok && len(sets) < mostStates {
			known[key], sets = uint8(len(sets)), append(sets, set)
		}
		return known[key]
	}
	sets = append(sets, closure(prog, []uint32{uint32(prog.Start)}))
	for state := firstState; state < len(sets); state++ {
		var row [256]uint8
		var last []uint32
		for c := range rune(utf8.RuneSelf) {
			var after []uint32
			for _, pc := range sets[state] {
				if inst := &prog.Inst[pc]; inst.Op != syntax.InstMatch && inst.MatchRune(c) {
					after = append(after, inst.Out)
				}
			}
			if c > 0 && slices.Equal(after, last) { // as within a range
				row[c] = row[c-1]
			} else {
				row[c], last = stateOf(after), after
			}
		}
		t.next = append(t.next, row)
		t.accepts = append(t.accepts, slices.ContainsFunc(sets[state], func(pc uint32) bool { return prog.Inst[pc].Op == syntax.InstMatch }))
	}
	return t
}

// closure returns the instructions that take a character or end the match, and that some others lead to without taking one.
func closure(prog *syntax.Prog, from []uint32) (set []uint32) {
	seen, left := map[uint32]bool{}, slices.Clone(from)
	for len(left) > 0 {
		pc := left[len(left)-1]
		if left = left[:len(left)-1]; seen[pc] {
			continue
		}
		seen[pc] = true
		switch inst := &prog.Inst[pc]; inst.Op {
		case syntax.InstAlt, syntax.InstAltMatch:
			left = append(left, inst.Out, inst.Arg)
		case syntax.InstCapture, syntax.InstNop:
			left = append(left, inst.Out)
		case syntax.InstFail:
		default:
			set = append(set, pc)
		}
	}
	slices.Sort(set)
	return set
}
