package regular

// This file narrows the expression of a value by its first symbol or by its length.

// Starting returns the texts of a value that start with a symbol of c, and so are not empty.
func Starting(e *Expr, c Class) *Expr {
	if e.IsTooLarge() || !e.Nullable && c.Covers(e.First()) {
		return e
	}
	var alts []*Expr
	switch e.Op {
	case OpClass:
		return e.narrow(e.Class.And(c))
	case OpLiteral:
		return Starting(e.chars(), c)
	case OpChain:
		return Starting(Concat(e.Subs[0], Chain(e.Subs[1:]...)), c)
	case OpRepeat:
		sub, repeat := e.Subs[0], Repeat
		if e.Flag {
			repeat = Fewest
		}
		if sub.Op == OpClass && c.Covers(sub.Class) {
			return repeat(sub, max(e.Min, 1), e.Max)
		}
		return Concat(Starting(sub, c), repeat(sub, max(e.Min-1, 0), max(e.Max-1, Unbounded)))
	case OpAlt:
		for _, sub := range e.Subs {
			alts = append(alts, Starting(sub, c))
		}
	default:
		for i, sub := range e.Subs {
			alts = append(alts, Concat(Starting(sub, c), Concat(e.Subs[i+1:]...)))
			if !sub.Nullable {
				break
			}
		}
	}
	return Alt(alts...)
}

// First returns the symbols that a text of e can start with.
func (e *Expr) First() Class {
	if e.Op == OpLiteral {
		s, _ := Read(e.Text, 0)
		return e.Spelling.ClassOf(s)
	}
	if e.Op == OpLook {
		return nil
	}
	first := e.Class
	for _, sub := range e.Subs {
		first = first.Plus(sub.First())
		if e.Op != OpAlt && !sub.Nullable {
			break
		}
	}
	return first
}

// Symbols returns the symbols that a text of e can hold.
func (e *Expr) Symbols() Class {
	if e.IsTooLarge() {
		return Anything
	}
	all := e.Class
	if e.Op == OpLiteral {
		all = Chars(e.Text)
	}
	for _, sub := range e.Subs {
		all = all.Plus(sub.Symbols())
	}
	return all
}

// AtMost returns the texts of a value that have at most n symbols.
func AtMost(e *Expr, n int) (*Expr, error) {
	switch {
	case e.IsTooLarge():
		return nil, ErrTooIntricate
	case e.longest() <= n:
		return e, nil
	case e.Op == OpRepeat && e.Subs[0].Op == OpClass:
		return Repeat(Char(e.Subs[0].Class), e.Min, n), nil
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
