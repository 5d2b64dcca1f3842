package regular

// This file builds expressions. They have the priorities of package regexp: an earlier alternative comes
// first, and a repeat takes as much as it can.

import (
	"slices"

	"github.com/uriway/uriway/internal/pct"
)

// An Expr is a regular expression. It never changes, and so may be part of many others.
type Expr struct {
	Op       Operation
	Class    Class // empty for all but a class
	Subs     []*Expr
	Min, Max int    // of a repeat; Max is Unbounded or at least Min
	Text     string // of a literal or a verbatim, or the name of a capture
	Spelling Spelling
	id       int  // the slot of a capture, or the number of an owner
	Flag     bool // a repeat is lazy; a class is counted; a capture is a member; a lookahead is negative

	Nullable bool
	Size     int // about the number of automaton states, up to maxSize+1
}

// An Operation is a kind of Expr. Most are named after the function that builds them.
type Operation uint8

// The operations.
const (
	OpConcat Operation = iota
	OpAlt
	OpClass
	OpLiteral
	OpRepeat
	OpChain
	OpSeparated
	OpCapture
	OpOwner
	OpVerbatim // Text is a piece of a regexp
	OpLook     // Ahead or NotAhead
)

// Unbounded is the max of a repeat that has none.
const Unbounded = -1

// Empty matches the empty text, and Nothing matches no text.
var (
	Empty   = &Expr{Op: OpConcat, Nullable: true}
	Nothing = &Expr{Op: OpAlt}
)

// IsTooLarge reports whether e is over the budget. Its parts may be shared, so nothing may then walk it.
func (e *Expr) IsTooLarge() bool { return e.Size > maxSize }

func (e *Expr) sized(copies int) *Expr {
	total := 1 + len(e.Class)/16
	for _, sub := range e.Subs {
		total += sub.Size + 1
	}
	e.Size = int(min(int64(total)*int64(copies), maxSize+1))
	return e
}

// One matches one symbol of c.
func One(c Class) *Expr {
	if len(c) == 0 {
		return Nothing
	}
	return (&Expr{Op: OpClass, Class: c}).sized(1)
}

// Char is One where the number of characters matters. Its regexp never takes a part of one.
func Char(c Class) *Expr {
	e := One(c)
	if e != Nothing {
		e.Flag = true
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
	return (&Expr{Op: OpLiteral, Text: text, Spelling: spelling}).sized(len(text))
}

// Classes returns the class of each symbol of a literal.
func (e *Expr) Classes() []Class {
	var list []Class
	for i := 0; i < len(e.Text); {
		s, width := Read(e.Text, i)
		list, i = append(list, e.Spelling.ClassOf(s)), i+width
	}
	return list
}

var (
	segmentEnds = Chars("/?#")
	valueEnds   = Chars("&#")
	keyEnds     = Chars("&#=")
	quotes      = Chars(pct.Quotes)
)

// ClassOf returns the symbols that a symbol of a literal matches.
func (sp Spelling) ClassOf(s Symbol) Class {
	c := Between(s, s)
	if sp&Fold != 0 && s|0x20 >= 'a' && s|0x20 <= 'z' {
		return c.Plus(Between(s^0x20, s^0x20))
	}
	if sp&Quotes != 0 && quotes.Has(s) {
		return c.Plus(Between(s-firstDelimiter, s-firstDelimiter))
	}
	hasOneSpelling := s < FirstByte && s != ' ' && (s > '~' || !pct.IsDelimiter(byte(s))) // which spares most symbols the rest
	if sp&(Decoded|Value|Key) == 0 || hasOneSpelling {
		return c
	}
	plusIsSpace := sp&(Decoded|LiteralPlus) == 0
	if s == firstDelimiter+'+' && plusIsSpace {
		s = ' '
	} else if s >= firstDelimiter {
		s -= firstDelimiter
	}
	c = Between(s, s).Spellings(plusIsSpace)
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
	nullable := !slices.ContainsFunc(subs, func(e *Expr) bool { return !e.Nullable })
	return (&Expr{Op: OpConcat, Subs: subs, Nullable: nullable}).sized(1)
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
	return (&Expr{Op: OpAlt, Subs: subs, Nullable: slices.ContainsFunc(subs, func(sub *Expr) bool { return sub.Nullable })}).sized(1)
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
	e := &Expr{Op: OpRepeat, Subs: []*Expr{sub}, Min: least, Max: most, Nullable: least == 0 || sub.Nullable}
	return e.sized(max(least+1, most))
}

// Fewest is Repeat that takes as few as it can.
func Fewest(sub *Expr, least, most int) *Expr {
	e := Repeat(sub, least, most)
	if e.Op == OpRepeat && e != sub {
		e.Flag = true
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
	return (&Expr{Op: OpChain, Subs: subs, Nullable: true}).sized(1)
}

// Separated matches "item (sep item)* last" at the end of a text, with item nullable. Its regexp has the
// groups of item only once.
func Separated(item, sep, last *Expr) *Expr {
	return (&Expr{Op: OpSeparated, Subs: []*Expr{item, sep, last}, Nullable: last.Nullable}).sized(2)
}

func wrap(e *Expr, sub *Expr) *Expr {
	if sub == Nothing {
		return Nothing
	}
	e.Subs, e.Nullable = []*Expr{sub}, sub.Nullable
	return e.sized(1)
}

// Capture records what sub matches in a slot. If group is not empty it names a group of the regexp.
func Capture(slot int, group string, sub *Expr) *Expr {
	return wrap(&Expr{Op: OpCapture, id: slot, Text: group}, sub)
}

// Member records what sub matches as one more member of the list in a slot.
func Member(slot int, sub *Expr) *Expr {
	return wrap(&Expr{Op: OpCapture, id: slot, Flag: true}, sub)
}

// Owner gives the symbols that sub matches to an owner other than 0. Two readings of a text differ when
// they give a symbol to different owners, or start a Member at different symbols.
func Owner(owner int, sub *Expr) *Expr { return wrap(&Expr{Op: OpOwner, id: owner}, sub) }

// Ahead matches the empty text where sub matches what follows. Only the printer of short regexps knows it.
func Ahead(sub *Expr) *Expr { return (&Expr{Op: OpLook, Subs: []*Expr{sub}, Nullable: true}).sized(1) }

// NotAhead matches the empty text where sub does not match what follows. Only the printer of short regexps knows it.
func NotAhead(sub *Expr) *Expr {
	e := Ahead(sub)
	e.Flag = true
	return e
}
