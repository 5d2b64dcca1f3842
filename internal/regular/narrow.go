package regular

// This file narrows the expression of a value by its first symbol or by its length.

// Starting returns the texts of a value that start with a symbol of c, and so are not empty.
func Starting(e *Expr, c Class) *Expr {
	if e.size > maxSize || !e.nullable && c.covers(e.First()) {
		return e
	}
	var alts []*Expr
	switch e.op {
	case opClass:
		return e.narrow(e.class.And(c))
	case opLiteral:
		return Starting(e.chars(), c)
	case opChain:
		return Starting(Concat(e.subs[0], Chain(e.subs[1:]...)), c)
	case opRepeat:
		sub, repeat := e.subs[0], Repeat
		if e.flag {
			repeat = Fewest
		}
		if sub.op == opClass && c.covers(sub.class) {
			return repeat(sub, max(e.min, 1), e.max)
		}
		return Concat(Starting(sub, c), repeat(sub, max(e.min-1, 0), max(e.max-1, Unbounded)))
	case opAlt:
		for _, sub := range e.subs {
			alts = append(alts, Starting(sub, c))
		}
	default:
		for i, sub := range e.subs {
			alts = append(alts, Concat(Starting(sub, c), Concat(e.subs[i+1:]...)))
			if !sub.nullable {
				break
			}
		}
	}
	return Alt(alts...)
}

// First returns the symbols that a text of e can start with.
func (e *Expr) First() Class {
	if e.op == opLiteral {
		s, _ := read(e.text, 0)
		return e.spelling.class(s)
	}
	if e.op == opLook {
		return nil
	}
	first := e.class
	for _, sub := range e.subs {
		first = first.Plus(sub.First())
		if e.op != opAlt && !sub.nullable {
			break
		}
	}
	return first
}

// Symbols returns the symbols that a text of e can hold.
func (e *Expr) Symbols() Class {
	if e.size > maxSize {
		return Anything
	}
	all := e.class
	if e.op == opLiteral {
		all = Chars(e.text)
	}
	for _, sub := range e.subs {
		all = all.Plus(sub.Symbols())
	}
	return all
}

// AtMost returns the texts of a value that have at most n symbols.
func AtMost(e *Expr, n int) (*Expr, error) {
	switch {
	case e.size > maxSize:
		return nil, ErrTooIntricate
	case e.longest() <= n:
		return e, nil
	case e.op == opRepeat && e.subs[0].op == opClass:
		return Repeat(Char(e.subs[0].class), e.min, n), nil
	}
	a, err := Compile(e)
	if err != nil {
		return nil, err
	}
	// Follow the sets of states n symbols deep, and write down the way.
	budget := maxSteps / 16
	var unroll func(set stateSet, n int) *Expr
	unroll = func(set stateSet, n int) *Expr {
		var alts []*Expr
		budget -= len(set)
		if n > 0 && budget > 0 {
			for _, c := range a.partition(WellFormed, set) {
				if next := a.step(set, c[0]); len(next) > 0 {
					alts = append(alts, Concat(Char(c), unroll(next, n-1)))
				}
			}
		}
		if set.accepts() {
			alts = append(alts, Empty)
		}
		return Alt(alts...)
	}
	e = unroll(a.closure(a.start), n)
	if budget <= 0 {
		return nil, ErrTooIntricate
	}
	return e, nil
}
