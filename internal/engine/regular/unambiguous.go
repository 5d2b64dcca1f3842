package regular

// This file rewrites an expression so that an engine which backtracks takes linear time on it.
//
// Such an engine tries every way to read a text, so it is linear just when no text has two ways. An expression with
// two, such as [a-z]+[a-z0-9]* or (a+)+, is made into its smallest deterministic automaton, and that is written as an
// expression again by taking its states out one at a time.

import (
	"fmt"
	"slices"
)

const (
	// harmlessLength is so short that no expression has many ways to read it.
	harmlessLength = 16
	// maxDeterministic bounds the states, and maxRewritten the size of the result, which nobody could read anyway.
	maxDeterministic = 256
	maxRewritten     = 1 << 14
)

// Unambiguous returns an expression for the texts of e, which has no captures, that reads none in many ways.
func Unambiguous(e *Expr) (*Expr, error) {
	if e.longest() <= harmlessLength {
		return e, nil
	}
	a, err := Compile(e)
	if err != nil {
		return nil, err
	}
	if !a.hasTwoWays() {
		return e, nil
	}
	d, err := a.determinize()
	if err != nil {
		return nil, err
	}
	rewritten := d.minimize().expr()
	if rewritten.Size > maxRewritten {
		return nil, ErrTooIntricate
	}
	return rewritten, nil
}

// hasTwoWays reports whether some text may have two paths through a, which it changes.
func (a *Automaton) hasTwoWays() bool {
	for i := range a.states {
		a.states[i].id = int32(i) // as its own owner, each state counts
		if s := &a.states[i]; s.kind == consume && a.meetsItself(s.next) {
			return true
		}
	}
	doubt, err := a.Ambiguity()
	return doubt != nil || err != nil || a.meetsItself(a.start)
}

// meetsItself reports whether two paths without a symbol lead from a state to the same one.
func (a *Automaton) meetsItself(from int32) bool {
	seen := map[int32]bool{}
	for pending := []int32{from}; len(pending) > 0; pending = pending[1:] {
		if seen[pending[0]] {
			return true
		}
		seen[pending[0]] = true
		switch s := &a.states[pending[0]]; s.kind {
		case accept, consume:
		case split:
			pending = append(pending, s.next, s.alt)
		default:
			pending = append(pending, s.next)
		}
	}
	return false
}

// A deterministic automaton starts in its first state.
type deterministic []deterministicState

type deterministicState struct {
	accepts bool
	moves   map[int]Class // by the state that they lead to
}

func (a *Automaton) determinize() (deterministic, error) {
	sets := []stateSet{a.closure(a.start)}
	numbers := map[string]int{sets[0].key(): 0}
	var d deterministic
	for len(d) < len(sets) {
		if len(sets) > maxDeterministic {
			return nil, ErrTooIntricate
		}
		set := sets[len(d)]
		s := deterministicState{set.accepts(), map[int]Class{}}
		for _, block := range a.partition(WellFormed, set) {
			next := a.step(set, block[0])
			if len(next) == 0 {
				continue
			}
			if _, known := numbers[next.key()]; !known {
				numbers[next.key()] = len(sets)
				sets = append(sets, next)
			}
			s.moves[numbers[next.key()]] = s.moves[numbers[next.key()]].Plus(block)
		}
		d = append(d, s)
	}
	return d, nil
}

// minimize merges the states that no text tells apart. It starts with all in one group, and splits groups by where
// their moves lead, until none splits.
func (d deterministic) minimize() deterministic {
	groups := make([]int, len(d))
	for count := 1; ; {
		var merged deterministic
		numbers, next := map[string]int{}, make([]int, len(d))
		for i, s := range d {
			moves := map[int]Class{}
			for to, class := range s.moves {
				moves[groups[to]] = moves[groups[to]].Plus(class)
			}
			key := fmt.Sprint(groups[i], s.accepts, moves) // a map prints in the order of its keys
			if _, known := numbers[key]; !known {
				numbers[key] = len(merged)
				merged = append(merged, deterministicState{s.accepts, moves})
			}
			next[i] = numbers[key]
		}
		if len(merged) == count {
			return merged
		}
		groups, count = next, len(merged)
	}
}

// expr takes out the states from the last to the first. Each way through one becomes a way around it.
func (d deterministic) expr() *Expr {
	end := len(d)
	ways := make([][]*Expr, len(d))
	for from, s := range d {
		ways[from] = slices.Repeat([]*Expr{Nothing}, end+1)
		for to, class := range s.moves {
			ways[from][to] = Char(class)
		}
		if s.accepts {
			ways[from][end] = Empty
		}
	}
	for through := end - 1; through > 0; through-- {
		loop := Star(ways[through][through])
		for from := range through {
			for to, onward := range ways[through] {
				if to < through || to == end {
					ways[from][to] = Alt(Concat(ways[from][through], loop, onward), ways[from][to])
				}
			}
		}
	}
	return Concat(Star(ways[0][0]), ways[0][end])
}
