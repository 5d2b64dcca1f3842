package regular

// This file finds a shortest text that two automata both match, by a breadth-first search over pairs of
// states. With one automaton on both sides, and a bit that is set once the two give a symbol to different
// owners, the same search finds a text with two readings, or shows that there is none.

import (
	"slices"
	"strings"
)

// A Witness is a text, and a reading of it by each of two automata.
type Witness struct {
	Text     string
	Readings [2][]Mark
}

// Ambiguity returns a text that has two readings, or nil if a has none.
func (a *Automaton) Ambiguity() (*Witness, error) { return search([2]*Automaton{a, a}, false) }

// Overlap returns a text that both a and b match, or nil.
func (a *Automaton) Overlap(b *Automaton) (*Witness, error) { return search([2]*Automaton{a, b}, true) }

type pair struct {
	state  [2]int32
	member [2]bool // a member has started since the last symbol
	differ bool
}

// A visit is a pair, with the index of the visit that it was reached from.
type visit struct {
	pair
	from int32
}

type product struct {
	sides  [2]*Automaton
	visits []visit
	seen   map[pair]bool
}

func search(sides [2]*Automaton, differ bool) (*Witness, error) {
	p := product{sides: sides, seen: map[pair]bool{}}
	// A level holds the pairs that one more symbol reaches. Moves that take no symbol extend it.
	level := []visit{{pair{state: [2]int32{sides[0].start, sides[1].start}, differ: differ}, -1}}
	for len(level) > 0 {
		var next []visit
		for i := 0; i < len(level); i++ {
			v := level[i]
			if p.seen[v.pair] {
				continue
			}
			if len(p.visits) == maxSteps {
				return nil, ErrTooIntricate
			}
			p.seen[v.pair], p.visits = true, append(p.visits, v)
			v.from = int32(len(p.visits) - 1)
			x, y := p.states(v.pair)
			switch {
			case x.kind > consume:
				level = advance(level, v, 0, x)
			case y.kind > consume:
				level = advance(level, v, 1, y)
			case x.kind == accept && y.kind == accept && v.differ:
				return p.witness(), nil
			case x.kind == consume && y.kind == consume && x.test.class.Meets(y.test.class):
				differ := v.differ || x.id != y.id || v.member[0] != v.member[1]
				next = append(next, visit{pair{state: [2]int32{x.next, y.next}, differ: differ}, v.from})
			}
		}
		level = next
	}
	return nil, nil
}

func (p *product) states(at pair) (x, y *state) {
	return &p.sides[0].states[at.state[0]], &p.sides[1].states[at.state[1]]
}

// advance adds the moves that one side can make without a symbol.
func advance(level []visit, v visit, side int, s *state) []visit {
	v.member[side] = v.member[side] || s.kind == open && s.member && !v.differ
	v.state[side] = s.next
	level = append(level, v)
	if s.kind == split {
		v.state[side] = s.alt
		level = append(level, v)
	}
	return level
}

// witness retraces the way to the last visit.
func (p *product) witness() *Witness {
	var way []pair
	for i := int32(len(p.visits) - 1); i >= 0; i = p.visits[i].from {
		way = append(way, p.visits[i].pair)
	}
	var w Witness
	var text strings.Builder
	for _, at := range slices.Backward(way[1:]) {
		x, y := p.states(at)
		side, moves := 0, x
		if x.kind <= consume {
			side, moves = 1, y
		}
		if moves.kind == consume {
			text.WriteString(x.test.class.And(y.test.class).sample().String())
		} else if moves.kind != split {
			w.Readings[side] = append(w.Readings[side], moves.mark(text.Len()))
		}
	}
	w.Text = text.String()
	return &w
}
