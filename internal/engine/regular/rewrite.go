package regular

// This file derives expressions from others, for the items of a query.

// rewrite rebuilds e from the leaves up, with f applied to each new node.
func rewrite(e *Expr, f func(*Expr) *Expr) *Expr {
	if e.IsTooLarge() {
		return e
	}
	if len(e.Subs) == 0 {
		return f(e)
	}
	clone := *e
	clone.Subs = make([]*Expr, len(e.Subs))
	for i, sub := range e.Subs {
		clone.Subs[i] = rewrite(sub, f)
	}
	return f(&clone)
}

// Ungrouped returns e with no groups in its regexp.
func Ungrouped(e *Expr) *Expr {
	return rewrite(e, func(e *Expr) *Expr {
		if e.Op == OpCapture {
			return e.Subs[0]
		}
		return e
	})
}

// Without returns the texts of e that hold no symbol of c.
func Without(e *Expr, c Class) *Expr {
	if len(c) == 0 {
		return e
	}
	return rewrite(e, func(e *Expr) *Expr {
		switch e.Op {
		case OpClass:
			return e.narrow(e.Class.Minus(c))
		case OpLiteral:
			return Without(e.chars(), c)
		default:
			return e
		}
	})
}

// narrow returns a class expression like e for the symbols of c.
func (e *Expr) narrow(c Class) *Expr {
	if e.Flag {
		return Char(c)
	}
	return One(c)
}

// chars returns a literal as a sequence of classes.
func (e *Expr) chars() *Expr {
	var list []*Expr
	for _, class := range e.Classes() {
		list = append(list, One(class))
	}
	return Concat(list...)
}

// Assigned returns "=" and value, or nothing at all in place of an empty value. Its slots are then empty,
// and its groups unset, so that the regexp has each only once.
func Assigned(value *Expr) *Expr {
	bare := Nothing
	if value.Nullable {
		bare = emptied(value)
	}
	return Alt(Concat(Literal("=", 0), value), bare)
}

// emptied returns the way in which the nullable e matches the empty text.
func emptied(e *Expr) *Expr {
	switch e.Op {
	case OpCapture:
		return Capture(e.id, "", Empty)
	case OpConcat, OpOwner:
		subs := make([]*Expr, len(e.Subs))
		for i, sub := range e.Subs {
			subs[i] = emptied(sub)
		}
		return Concat(subs...)
	default:
		return Empty
	}
}
