package regular

// This file builds expressions. They have the priorities of package regexp: an earlier alternative comes
// first, and a repeat takes as much as it can.

import (
	"slices"

	"github.com/uriway/uriway/internal/pct"
)

// An Expr is a regular expression. It never changes, and so may be part of many others.
type Expr struct {
	op       operation
	class    Class
	subs     []*Expr
	min, max int    // of a repeat; max is Unbounded or at least min
	text     string // of a literal or a verbatim, or the name of a capture
	spelling Spelling
	id       int  // the slot of a capture, or the number of an owner
	flag     bool // a repeat is lazy; a class is counted; a capture is a member; a lookahead is negative

	nullable bool
	size     int // about the number of automaton states, up to maxSize+1
}

type operation uint8

const (
	opConcat operation = iota
	opAlt
	opClass
	opLiteral
	opRepeat
	opChain
	opSeparated
	opCapture
	opOwner
	opVerbatim
	opLook
)

// Unbounded is the max of a repeat that has none.
const Unbounded = -1

// Empty matches the empty text, and Nothing matches no text.
var (
	Empty   = &Expr{op: opConcat, nullable: true}
	Nothing = &Expr{op: opAlt}
)

// Nullable reports whether e matches the empty text.
func (e *Expr) Nullable() bool { return e.nullable }

func (e *Expr) sized(copies int) *Expr {
	total := 1 + len(e.class)/16
	for _, sub := range e.subs {
		total += sub.size + 1
	}
	e.size = int(min(int64(total)*int64(copies), maxSize+1))
	return e
}

// One matches one symbol of c.
func One(c Class) *Expr {
	if len(c) == 0 {
		return Nothing
	}
	return (&Expr{op: opClass, class: c}).sized(1)
}

// Char is One where the number of characters matters. Its regexp never takes a part of one.
func Char(c Class) *Expr {
	e := One(c)
	if e != Nothing {
		e.flag = true
	}
	return e
}

// A Spelling says which other texts a literal matches.
type Spelling uint8

const (
	// Decoded lets a reserved character, other than '/', '?' and '#', be escaped or not.
	Decoded Spelling = 1 << iota
	// Value is Decoded for a query value: '+' is a space, and only '&' and '#' must be escaped.
	Value
	// Key is Value with '=' escaped too.
	Key
	// Fold ignores the case of ASCII letters.
	Fold
	// LiteralPlus keeps '+' from meaning a space in a Value or a Key.
	LiteralPlus
	// Quotes lets each of pct.Quotes be escaped or not, since html/template escapes them in a link.
	Quotes
)

// Literal matches URI text.
func Literal(text string, spelling Spelling) *Expr {
	if text == "" {
		return Empty
	}
	return (&Expr{op: opLiteral, text: text, spelling: spelling}).sized(len(text))
}

// classes returns the class of each symbol of a literal.
func (e *Expr) classes() []Class {
	var list []Class
	for i := 0; i < len(e.text); {
		s, width := read(e.text, i)
		list, i = append(list, e.spelling.class(s)), i+width
	}
	return list
}

var (
	segmentEnds = Chars("/?#")
	valueEnds   = Chars("&#")
	keyEnds     = Chars("&#=")
	quotes      = Chars(pct.Quotes)
)

func (sp Spelling) class(s symbol) Class {
	c := between(s, s)
	if sp&Fold != 0 && s|0x20 >= 'a' && s|0x20 <= 'z' {
		return c.Plus(between(s^0x20, s^0x20))
	}
	if sp&Quotes != 0 && quotes.has(s) {
		return c.Plus(between(s-firstDelimiter, s-firstDelimiter))
	}
	if sp&(Decoded|Value|Key) == 0 || s < firstByte && s != ' ' && (s > '~' || !pct.IsDelimiter(byte(s))) {
		return c
	}
	plusIsSpace := sp&(Decoded|LiteralPlus) == 0
	if s == firstDelimiter+'+' && plusIsSpace {
		s = ' '
	} else if s >= firstDelimiter {
		s -= firstDelimiter
	}
	c = between(s, s).Spellings(plusIsSpace)
	switch {
	case sp&Key != 0:
		return c.Minus(keyEnds)
	case sp&Value != 0:
		return c.Minus(valueEnds)
	}
	return c.Minus(segmentEnds)
}

// Concat matches each of subs in turn.
func Concat(subs ...*Expr) *Expr {
	if slices.Contains(subs, Nothing) {
		return Nothing
	}
	subs = slices.DeleteFunc(slices.Clone(subs), func(e *Expr) bool { return e == Empty })
	switch len(subs) {
	case 0:
		return Empty
	case 1:
		return subs[0]
	}
	nullable := !slices.ContainsFunc(subs, func(e *Expr) bool { return !e.nullable })
	return (&Expr{op: opConcat, subs: subs, nullable: nullable}).sized(1)
}

// Alt matches one of subs.
func Alt(subs ...*Expr) *Expr {
	subs = slices.DeleteFunc(slices.Clone(subs), func(e *Expr) bool { return e == Nothing })
	switch len(subs) {
	case 0:
		return Nothing
	case 1:
		return subs[0]
	}
	return (&Expr{op: opAlt, subs: subs, nullable: slices.ContainsFunc(subs, (*Expr).Nullable)}).sized(1)
}

// Repeat matches sub from least to most times.
func Repeat(sub *Expr, least, most int) *Expr {
	switch {
	case most == 0, sub == Empty, sub == Nothing && least == 0:
		return Empty
	case sub == Nothing, most != Unbounded && most < least:
		return Nothing
	case least == 1 && most == 1:
		return sub
	}
	e := &Expr{op: opRepeat, subs: []*Expr{sub}, min: least, max: most, nullable: least == 0 || sub.nullable}
	return e.sized(max(least+1, most))
}

// Fewest is Repeat that takes as few as it can.
func Fewest(sub *Expr, least, most int) *Expr {
	e := Repeat(sub, least, most)
	if e.op == opRepeat && e != sub {
		e.flag = true
	}
	return e
}

// Optional matches sub if it can, and else the empty text.
func Optional(sub *Expr) *Expr { return Repeat(sub, 0, 1) }

// Star matches sub any number of times.
func Star(sub *Expr) *Expr { return Repeat(sub, 0, Unbounded) }

// Chain matches the first n of subs, for any n from all to none.
func Chain(subs ...*Expr) *Expr {
	if len(subs) == 0 {
		return Empty
	}
	return (&Expr{op: opChain, subs: subs, nullable: true}).sized(1)
}

// Separated matches "item (sep item)* last" at the end of a text, with item nullable. Its regexp has the
// groups of item only once.
func Separated(item, sep, last *Expr) *Expr {
	return (&Expr{op: opSeparated, subs: []*Expr{item, sep, last}, nullable: last.nullable}).sized(2)
}

func wrap(e *Expr, sub *Expr) *Expr {
	if sub == Nothing {
		return Nothing
	}
	e.subs, e.nullable = []*Expr{sub}, sub.nullable
	return e.sized(1)
}

// Capture records what sub matches in a slot. If group is not empty it names a group of the regexp.
func Capture(slot int, group string, sub *Expr) *Expr {
	return wrap(&Expr{op: opCapture, id: slot, text: group}, sub)
}

// Member records what sub matches as one more member of the list in a slot.
func Member(slot int, sub *Expr) *Expr {
	return wrap(&Expr{op: opCapture, id: slot, flag: true}, sub)
}

// Owner gives the symbols that sub matches to an owner other than 0. Two readings of a text differ when
// they give a symbol to different owners, or start a Member at different symbols.
func Owner(owner int, sub *Expr) *Expr { return wrap(&Expr{op: opOwner, id: owner}, sub) }
