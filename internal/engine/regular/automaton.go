package regular

// This file compiles an expression to a nondeterministic automaton, by Thompson's construction from the
// last state backwards.

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/uriway/uriway/template/syntax"
)

// The budgets keep a hostile template or constraint from taking more than a moment to refuse.
const (
	maxSize  = 1 << 19 // of an expression; enough for 64 KiB of literals
	maxSteps = 1 << 19 // of one analysis
	maxJoins = 1 << 13 // each costs a bit for every byte that is matched
)

// ErrTooIntricate says that a budget ran out.
var ErrTooIntricate = fmt.Errorf("%w: too intricate to analyse within the fixed budget", syntax.ErrLimit)

// An Automaton is a compiled expression. It is safe for concurrent use.
type Automaton struct {
	states []state // the first one accepts
	start  int32
	joins  int
}

type state struct {
	kind      stateKind
	member    bool  // for open and close
	next, alt int32 // a split prefers next
	id        int32 // the slot for open and close, and the owner for consume
	join      int32 // from 1, if several edges lead here
	test      *test // for consume
}

type stateKind uint8

const (
	accept stateKind = iota
	consume
	split
	open
	closed
)

type test struct {
	class Class
	bytes byteSet
}

type compiler struct {
	states []state
	tests  map[*Symbol]*test // by the class's first element, as the copies of a repeat share it
	owner  int32
}

// Compile returns the automaton of e.
func Compile(e *Expr) (*Automaton, error) {
	if e.IsTooLarge() {
		return nil, ErrTooIntricate
	}
	c := compiler{states: make([]state, 1, e.Size/2+2), tests: map[*Symbol]*test{}}
	a := &Automaton{start: c.compile(e, 0)}
	a.states = slices.Clone(c.states) // without the spare room
	reached := make([]bool, len(a.states))
	reach := func(to int32) {
		if s := &a.states[to]; reached[to] && s.join == 0 {
			a.joins++
			s.join = int32(a.joins)
		}
		reached[to] = true
	}
	reach(a.start)
	for _, s := range a.states[1:] {
		reach(s.next)
		if s.kind == split {
			reach(s.alt)
		}
	}
	if a.joins > maxJoins {
		return nil, ErrTooIntricate
	}
	return a, nil
}

func (c *compiler) add(s state) int32 {
	c.states = append(c.states, s)
	return int32(len(c.states) - 1)
}

func (c *compiler) split(next, alt int32) int32 {
	return c.add(state{kind: split, next: next, alt: alt})
}

var never = &test{}

// singles are the tests for one byte, of which literals are made.
var singles = func() (tests [utf8.RuneSelf]test) {
	for b := range tests {
		class := Chars(string(rune(b)))
		tests[b] = test{class, class.bytes()}
	}
	return tests
}()

func (c *compiler) test(class Class) *test {
	if len(class) == 0 {
		return never
	}
	if single := &singles[class[0]%utf8.RuneSelf]; slices.Equal(single.class, class) {
		return single
	}
	if c.tests[&class[0]] == nil {
		c.tests[&class[0]] = &test{class, class.bytes()}
	}
	return c.tests[&class[0]]
}

func (c *compiler) consume(class Class, next int32) int32 {
	return c.add(state{kind: consume, next: next, id: c.owner, test: c.test(class)})
}

// compile returns the state that matches e and goes on to next.
func (c *compiler) compile(e *Expr, next int32) int32 {
	switch e.Op {
	case OpConcat:
		for _, sub := range slices.Backward(e.Subs) {
			next = c.compile(sub, next)
		}
	case OpAlt:
		if len(e.Subs) == 0 {
			return c.consume(nil, next)
		}
		first := c.compile(e.Subs[len(e.Subs)-1], next)
		for _, sub := range slices.Backward(e.Subs[:len(e.Subs)-1]) {
			first = c.split(c.compile(sub, next), first)
		}
		return first
	case OpClass, OpVerbatim:
		return c.consume(e.Class, next)
	case OpLiteral:
		for _, class := range slices.Backward(e.Classes()) {
			next = c.consume(class, next)
		}
	case OpRepeat:
		return c.repeat(e, next)
	case OpChain:
		exit := next
		for _, sub := range slices.Backward(e.Subs) {
			next = c.split(c.compile(sub, next), exit)
		}
	case OpSeparated:
		return c.compile(e.SpelledOut(), next)
	case OpCapture:
		mark := state{kind: closed, member: e.Flag, id: int32(e.id), next: next}
		mark.next = c.compile(e.Subs[0], c.add(mark))
		mark.kind = open
		return c.add(mark)
	case OpOwner:
		outer := c.owner
		c.owner = int32(e.id)
		next, c.owner = c.compile(e.Subs[0], next), outer
	}
	return next
}

// SpelledOut returns what a Separated stands for.
func (e *Expr) SpelledOut() *Expr {
	item, sep, last := e.Subs[0], e.Subs[1], e.Subs[2]
	return Concat(item, Star(Concat(sep, item)), last)
}

func (c *compiler) repeat(e *Expr, exit int32) int32 {
	again := func(body int32) state {
		if e.Flag {
			return state{kind: split, next: exit, alt: body}
		}
		return state{kind: split, next: body, alt: exit}
	}
	next := exit
	if e.Max == Unbounded {
		next = c.add(state{})
		loop := again(c.compile(e.Subs[0], next))
		c.states[next] = loop
	}
	for range e.Max - e.Min {
		next = c.add(again(c.compile(e.Subs[0], next)))
	}
	for range e.Min {
		next = c.compile(e.Subs[0], next)
	}
	return next
}
