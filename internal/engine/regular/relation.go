package regular

// This file says how the texts of one automaton lie to those of another, and how each reads the texts that
// they share.

import (
	"encoding/binary"
	"slices"
)

// A Relation says how one set lies to another. Of sets that do not overlap it says nothing more.
type Relation struct{ Overlap, Within, Contains bool }

// Equal is the Relation of a set to itself.
var Equal = Relation{Overlap: true, Within: true, Contains: true}

// And returns the relation of two products of sets, given that of each factor.
func (r Relation) And(other Relation) Relation {
	if !r.Overlap || !other.Overlap {
		return Relation{}
	}
	return Relation{Overlap: true, Within: r.Within && other.Within, Contains: r.Contains && other.Contains}
}

// Relate returns the relation of the texts of a to those of b.
func (a *Automaton) Relate(b *Automaton) (Relation, error) {
	shared, err := a.Overlap(b)
	if shared == nil {
		return Relation{}, err
	}
	within, err := a.Within(b)
	if err != nil {
		return Relation{}, err
	}
	contains, err := b.Within(a)
	return Relation{Overlap: true, Within: within, Contains: contains}, err
}

// StartingWith returns the automaton of the texts of a that start with a symbol of c.
func (a *Automaton) StartingWith(c Class) *Automaton {
	// The states before the first symbol are copied. The copies lead back to a, and only by a symbol of c.
	out := compiler{states: slices.Clone(a.states), tests: map[*Symbol]*test{}}
	copies := map[int32]int32{}
	var copyOf func(i int32) int32
	copyOf = func(i int32) int32 {
		if known, ok := copies[i]; ok {
			return known
		}
		copies[i] = out.add(state{})
		s := a.states[i]
		switch s.kind {
		case accept:
			s = state{kind: consume, test: never}
		case consume:
			s.test = out.test(s.test.class.And(c))
		case split:
			s.next, s.alt = copyOf(s.next), copyOf(s.alt)
		default:
			s.next = copyOf(s.next)
		}
		out.states[copies[i]] = s
		return copies[i]
	}
	start := copyOf(a.start)
	return &Automaton{states: out.states, start: start, joins: a.joins}
}

// Slots are the slots that take part in a reading, two bytes for each.
type Slots string

// Has reports whether a slot takes part.
func (s Slots) Has(slot int) bool {
	for i := 0; i < len(s); i += 2 {
		if int(s[i])<<8|int(s[i+1]) == slot {
			return true
		}
	}
	return false
}

func (s Slots) with(slot int32) Slots {
	if s.Has(int(slot)) {
		return s
	}
	return s + Slots(binary.BigEndian.AppendUint16(nil, uint16(slot)))
}

// A Shared is a text that two automata match, with the slots of the reading that each prefers.
type Shared struct {
	Text  string
	Slots [2]Slots
}

// A thread is a state that consumes or accepts, and the slots that were opened on the way to it.
type thread struct {
	state int32
	slots Slots
}

// threads are all the ways to have read some text, in order of priority.
type threads []thread

// follow returns the threads that are reached from the given ones without a symbol.
func (a *Automaton) follow(from threads) (reached threads) {
	seen := map[int32]bool{}
	pending := slices.Clone(from)
	slices.Reverse(pending)
	for len(pending) > 0 {
		t := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if seen[t.state] {
			continue
		}
		seen[t.state] = true
		switch s := &a.states[t.state]; s.kind {
		case accept, consume:
			reached = append(reached, t)
		case split:
			pending = append(pending, thread{s.alt, t.slots}, thread{s.next, t.slots})
		case open:
			pending = append(pending, thread{s.next, t.slots.with(s.id)})
		default:
			pending = append(pending, thread{s.next, t.slots})
		}
	}
	return reached
}

func (a *Automaton) advance(from threads, sym Symbol) threads {
	var next threads
	for _, t := range from {
		if s := &a.states[t.state]; s.kind == consume && s.test.class.Has(sym) {
			next = append(next, thread{s.next, t.slots})
		}
	}
	return a.follow(next)
}

func (list threads) states() (set stateSet) {
	for _, t := range list {
		set = append(set, t.state)
	}
	return set
}

func (list threads) appendKey(key []byte) []byte {
	key = binary.AppendUvarint(key, uint64(len(list)))
	for _, t := range list {
		key = binary.AppendUvarint(key, uint64(t.state))
		key = binary.AppendUvarint(key, uint64(len(t.slots)))
		key = append(key, t.slots...)
	}
	return key
}

// accepted returns the slots of the first thread that accepts.
func (list threads) accepted() (Slots, bool) {
	i := slices.IndexFunc(list, func(t thread) bool { return t.state == 0 })
	if i < 0 {
		return "", false
	}
	return list[i].slots, true
}

// Share returns a shortest text for each pair of readings that a and b give to a text that both match. It
// runs all threads of both side by side, so it knows which reading each would really choose.
func (a *Automaton) Share(b *Automaton) ([]Shared, error) {
	type visit struct {
		text string
		a, b threads
	}
	var found []Shared
	seen, budget := map[string]bool{}, maxSteps
	queue := []visit{{"", a.follow(threads{{state: a.start}}), b.follow(threads{{state: b.start}})}}
	for ; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		slotsA, inA := v.a.accepted()
		slotsB, inB := v.b.accepted()
		both := [2]Slots{slotsA, slotsB}
		if inA && inB && !slices.ContainsFunc(found, func(s Shared) bool { return s.Slots == both }) {
			found = append(found, Shared{v.text, both})
		}
		for _, sym := range a.samples(v.a, b, v.b) {
			next := visit{v.text + sym.String(), a.advance(v.a, sym), b.advance(v.b, sym)}
			budget -= 1 + len(next.a) + len(next.b)
			if budget < 0 {
				return nil, ErrTooIntricate
			}
			if len(next.a) == 0 || len(next.b) == 0 {
				continue
			}
			if key := string(next.b.appendKey(next.a.appendKey(nil))); !seen[key] {
				seen[key] = true
				queue = append(queue, next)
			}
		}
	}
	return found, nil
}

// samples returns a symbol of each class that the threads cannot tell apart, the most readable first.
func (a *Automaton) samples(ofA threads, b *Automaton, ofB threads) (list []Symbol) {
	for _, coarse := range a.partition(WellFormed, ofA.states()) {
		for _, block := range b.partition(coarse, ofB.states()) {
			list = append(list, block.sample())
		}
	}
	order := func(s Symbol) int {
		return slices.IndexFunc(readable, func(c Class) bool { return c.Has(s) })
	}
	slices.SortStableFunc(list, func(x, y Symbol) int { return order(x) - order(y) })
	return list
}

// Shared returns the text of w, and the slots of its readings.
func (w *Witness) Shared() Shared {
	s := Shared{Text: w.Text}
	for side, marks := range w.Readings {
		for _, m := range marks {
			s.Slots[side] = s.Slots[side].with(m.Slot)
		}
	}
	return s
}
