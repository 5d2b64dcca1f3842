package regular

// This file turns a Go regexp over decoded text into an expression over URI symbols, by replacing each
// character class with its spellings.

import (
	"cmp"
	"errors"
	"regexp/syntax"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/uriway/uriway/internal/pct"
)

// A Constraint is a parsed regexp that a whole decoded value must match.
type Constraint struct{ re *syntax.Regexp }

// ParseConstraint parses expr, in the syntax of package regexp.
func ParseConstraint(expr string) (Constraint, error) {
	re, err := syntax.Parse(expr, syntax.Perl)
	if err != nil {
		return Constraint{}, err
	}
	return Constraint{re}, dropAnchors(re, true, true)
}

// dropAnchors removes each ^ and $ that can only stand at an end of the value, where it says nothing new.
func dropAnchors(re *syntax.Regexp, atStart, atEnd bool) error {
	switch re.Op {
	case syntax.OpBeginText, syntax.OpBeginLine, syntax.OpEndText, syntax.OpEndLine:
		if begins := re.Op == syntax.OpBeginText || re.Op == syntax.OpBeginLine; begins && !atStart || !begins && !atEnd {
			return errors.New("^ and $ can only stand at its ends")
		}
		re.Op = syntax.OpEmptyMatch
	case syntax.OpWordBoundary, syntax.OpNoWordBoundary:
		return errors.New(`\b and \B are not supported`)
	case syntax.OpStar, syntax.OpPlus, syntax.OpRepeat:
		atStart, atEnd = false, false
	default:
	}
	for i, sub := range re.Sub {
		inSequence := re.Op == syntax.OpConcat
		first, last := !inSequence || i == 0, !inSequence || i == len(re.Sub)-1
		if err := dropAnchors(sub, atStart && first, atEnd && last); err != nil {
			return err
		}
	}
	return nil
}

// Prefix returns text that every value starts with.
func (c Constraint) Prefix() string {
	subs := []*syntax.Regexp{c.re}
	if c.re.Op == syntax.OpConcat {
		subs = c.re.Sub
	}
	i := slices.IndexFunc(subs, func(re *syntax.Regexp) bool { return re.Op != syntax.OpEmptyMatch })
	if i < 0 || subs[i].Op != syntax.OpLiteral || subs[i].Flags&syntax.FoldCase != 0 ||
		slices.Contains(subs[i].Rune, utf8.RuneError) {
		return ""
	}
	return string(subs[i].Rune)
}

// Expr returns the runs of allowed symbols that satisfy c once decoded. With form set, '+' is a space.
func (c Constraint) Expr(allowed Class, form bool) *Expr {
	char := func(chars Class) *Expr {
		if chars = chars.And(Data); chars.has(utf8.RuneError) { // which is how package regexp sees a bad byte
			chars = chars.Plus(badBytes)
		}
		return Char(chars.Spellings(form).And(allowed))
	}
	return convert(c.re, char)
}

func convert(re *syntax.Regexp, char func(Class) *Expr) *Expr {
	subs := make([]*Expr, len(re.Sub))
	for i, sub := range re.Sub {
		subs[i] = convert(sub, char)
	}
	switch re.Op {
	case syntax.OpNoMatch:
		return Nothing
	case syntax.OpLiteral:
		for _, r := range re.Rune {
			c := between(symbol(r), symbol(r))
			for f := unicode.SimpleFold(r); f != r && re.Flags&syntax.FoldCase != 0; f = unicode.SimpleFold(f) {
				c = c.Plus(between(symbol(f), symbol(f)))
			}
			subs = append(subs, char(c))
		}
	case syntax.OpCharClass:
		c := make(Class, len(re.Rune)) // its ranges are sorted, and do not touch
		for i, r := range re.Rune {
			c[i] = symbol(r) + symbol(i%2)
		}
		return char(c)
	case syntax.OpAnyChar:
		return char(between(0, utf8.MaxRune))
	case syntax.OpAnyCharNotNL:
		return char(between(0, utf8.MaxRune).Minus(between('\n', '\n')))
	case syntax.OpStar:
		return Star(subs[0])
	case syntax.OpPlus:
		return Repeat(subs[0], 1, Unbounded)
	case syntax.OpQuest:
		return Optional(subs[0])
	case syntax.OpRepeat:
		return Repeat(subs[0], re.Min, re.Max)
	case syntax.OpAlternate:
		return Longest(subs...)
	default:
	}
	return Concat(subs...)
}

// Longest is Alt with the alternatives that can take the most first.
func Longest(subs ...*Expr) *Expr {
	return Alt(slices.SortedStableFunc(slices.Values(subs), func(a, b *Expr) int {
		return cmp.Compare(b.longest(), a.longest())
	})...)
}

// longest returns the most symbols that a value can have, up to maxSize.
func (e *Expr) longest() int {
	n := len(e.text)
	for _, sub := range e.subs {
		if e.op == opAlt {
			n = max(n, sub.longest())
		} else {
			n += sub.longest()
		}
	}
	switch {
	case e.op == opClass:
		return 1
	case e.op == opRepeat && e.max == Unbounded:
		return maxSize
	case e.op == opRepeat:
		return int(min(int64(n)*int64(e.max), maxSize))
	}
	return min(n, maxSize)
}

// Text returns the runs of allowed symbols that decode to text. With form set, '+' is a space.
func Text(text string, allowed Class, form bool) *Expr {
	var chars []*Expr
	for _, c := range (&Expr{text: pct.Unreserved.Encode(text)}).classes() {
		chars = append(chars, One(c.Spellings(form).And(allowed)))
	}
	return Concat(chars...)
}
