package regular

// This file decides inclusion. It follows one automaton a state at a time and the other as a set of states,
// and looks for a text at the end of which the first accepts and the second does not.

import (
	"encoding/binary"
	"slices"
)

// A stateSet holds states that consume or accept, in order.
type stateSet []int32

func (set stateSet) accepts() bool { return len(set) > 0 && set[0] == 0 }

func (set stateSet) key() string {
	var key []byte
	for _, s := range set {
		key = binary.AppendVarint(key, int64(s))
	}
	return string(key)
}

// closure returns the states that are reached from the given ones without a symbol.
func (a *Automaton) closure(pending ...int32) stateSet {
	var set stateSet
	seen := map[int32]bool{}
	for len(pending) > 0 {
		i := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if seen[i] {
			continue
		}
		seen[i] = true
		switch s := &a.states[i]; s.kind {
		case accept, consume:
			set = append(set, i)
		case split:
			pending = append(pending, s.next, s.alt)
		default:
			pending = append(pending, s.next)
		}
	}
	slices.Sort(set)
	return set
}

func (a *Automaton) step(set stateSet, sym Symbol) stateSet {
	var next []int32
	for _, i := range set {
		if s := &a.states[i]; s.kind == consume && s.test.class.Has(sym) {
			next = append(next, s.next)
		}
	}
	return a.closure(next...)
}

// partition splits c into classes whose symbols the states of the set cannot tell apart.
func (a *Automaton) partition(c Class, set stateSet) []Class {
	if len(c) == 0 {
		return nil
	}
	blocks := []Class{c}
	for _, i := range set {
		for b := 0; b < len(blocks) && a.states[i].kind == consume; b++ {
			if class := a.states[i].test.class; class.Meets(blocks[b]) && !class.Covers(blocks[b]) {
				blocks = append(blocks, blocks[b].Minus(class))
				blocks[b] = blocks[b].And(class)
			}
		}
	}
	return blocks
}

// Within reports whether b matches every text that a matches, leaving aside those with a stray '%'.
func (a *Automaton) Within(b *Automaton) (bool, error) {
	type visit struct {
		state int32
		set   stateSet
	}
	type key struct {
		state int32
		set   string
	}
	seen, budget := map[key]bool{}, 2*maxSteps
	for queue := []visit{{a.start, b.closure(b.start)}}; len(queue) > 0; queue = queue[1:] {
		set := queue[0].set
		name := set.key()
		for _, i := range a.closure(queue[0].state) {
			budget--
			if seen[key{i, name}] {
				continue
			}
			seen[key{i, name}] = true
			s := &a.states[i]
			if s.kind == accept {
				if !set.accepts() {
					return false, nil
				}
				continue
			}
			for _, block := range b.partition(s.test.class.Minus(strays), set) {
				budget -= 1 + len(set)
				if budget < 0 {
					return false, ErrTooIntricate
				}
				queue = append(queue, visit{s.next, b.step(set, block[0])})
			}
		}
	}
	return true, nil
}
