package regular

// This file turns a Go regexp over decoded text into an expression over URI symbols, by replacing each
// character class with its spellings.

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"regexp/syntax"
	"slices"
	"sync"
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/shared"
)

// A Constraint is a parsed regexp that a whole decoded value must match.
type Constraint struct {
	re    *syntax.Regexp
	text  string
	whole *regexp.Regexp
	ascii atomic.Pointer[asciiTable] // built for the first value
	exprs sync.Map                   // what Expr has returned, by its arguments
}

// constraints are compiled once, since one such as \p{L}{1,64} takes over a megabyte.
var constraints shared.Values[string, Constraint]

// ParseConstraint parses expr, in the syntax of package regexp.
func ParseConstraint(expr string) (*Constraint, error) {
	if known := constraints.Find(expr); known != nil {
		return known, nil
	}
	re, err := syntax.Parse(expr, syntax.Perl)
	if err != nil {
		return nil, err
	}
	if err := dropAnchors(re, true, true); err != nil {
		return nil, err
	}
	whole, err := regexp.Compile(`^(?:` + expr + `)$`)
	if err != nil {
		return nil, err
	}
	return constraints.Keep(expr, &Constraint{re: re, text: expr, whole: whole}), nil
}

// String returns the constraint as it was written, or "" for a nil Constraint.
func (c *Constraint) String() string {
	if c == nil {
		return ""
	}
	return c.text
}

// Allows reports whether a decoded value satisfies c. A nil Constraint allows every value.
func (c *Constraint) Allows(value string) bool {
	if c == nil {
		return true
	}
	table := c.ascii.Load()
	if table == nil {
		table = newASCIITable(c.re)
		c.ascii.Store(table)
	}
	state := uint8(firstState)
	for i := 0; i < len(value) && state >= firstState; i++ {
		state = table.next[state][value[i]]
	}
	if state == undecided {
		return c.whole.MatchString(value)
	}
	return table.accepts[state]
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
	takesText := func(re *syntax.Regexp) bool {
		return re.Op != syntax.OpEmptyMatch && (re.Op < syntax.OpBeginLine || re.Op > syntax.OpEndText)
	}
	for i, sub := range re.Sub {
		inSequence := re.Op == syntax.OpConcat
		first := !inSequence || !slices.ContainsFunc(re.Sub[:i], takesText)
		last := !inSequence || !slices.ContainsFunc(re.Sub[i+1:], takesText)
		if err := dropAnchors(sub, atStart && first, atEnd && last); err != nil {
			return err
		}
	}
	return nil
}

// MayHoldSlash reports whether a value that satisfies c can have a slash in it.
func (c *Constraint) MayHoldSlash() bool {
	return c.Expr(WellFormed, false, true).Symbols().Meets(Chars("/"))
}

// AlwaysHoldsSlash reports whether every value that satisfies c has a slash in it.
func (c *Constraint) AlwaysHoldsSlash() bool { return holdsSlash(c.re) }

func holdsSlash(re *syntax.Regexp) bool {
	switch re.Op {
	case syntax.OpLiteral:
		return slices.Contains(re.Rune, '/')
	case syntax.OpConcat, syntax.OpCapture, syntax.OpPlus:
		return slices.ContainsFunc(re.Sub, holdsSlash)
	case syntax.OpRepeat:
		return re.Min > 0 && holdsSlash(re.Sub[0])
	case syntax.OpAlternate:
		return !slices.ContainsFunc(re.Sub, func(sub *syntax.Regexp) bool { return !holdsSlash(sub) })
	default: // the parser makes a literal of a class that has only a slash
		return false
	}
}

// Prefix returns text that every value starts with.
func (c *Constraint) Prefix() string {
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
// The longest run comes first, unless ordered asks for the priorities that package regexp would give them.
func (c *Constraint) Expr(allowed Class, form, ordered bool) *Expr {
	key := fmt.Sprintf("%d %t %t", allowed, form, ordered)
	known, _ := c.exprs.Load(key)
	if e, ok := known.(*Expr); ok {
		return e
	}
	char := func(chars Class) *Expr {
		chars = chars.And(Data)
		if chars.Has(utf8.RuneError) { // which is how package regexp sees a bad byte
			chars = chars.Plus(badBytes)
		}
		return Char(chars.Spellings(form).And(allowed))
	}
	e := convert(c.re, char, ordered)
	c.exprs.Store(key, e)
	return e
}

func convert(re *syntax.Regexp, char func(Class) *Expr, ordered bool) *Expr {
	subs := make([]*Expr, len(re.Sub))
	for i, sub := range re.Sub {
		subs[i] = convert(sub, char, ordered)
	}
	repeat := Repeat
	if ordered && re.Flags&syntax.NonGreedy != 0 {
		repeat = Fewest
	}
	switch re.Op {
	case syntax.OpNoMatch:
		return Nothing
	case syntax.OpLiteral:
		for _, r := range re.Rune {
			c := Between(Symbol(r), Symbol(r))
			for f := unicode.SimpleFold(r); f != r && re.Flags&syntax.FoldCase != 0; f = unicode.SimpleFold(f) {
				c = c.Plus(Between(Symbol(f), Symbol(f)))
			}
			subs = append(subs, char(c))
		}
	case syntax.OpCharClass:
		c := make(Class, len(re.Rune)) // its ranges are sorted, and do not touch
		for i, r := range re.Rune {
			c[i] = Symbol(r) + Symbol(i%2)
		}
		return char(c)
	case syntax.OpAnyChar:
		return char(Between(0, utf8.MaxRune))
	case syntax.OpAnyCharNotNL:
		return char(Between(0, utf8.MaxRune).Minus(Between('\n', '\n')))
	case syntax.OpStar:
		return repeat(subs[0], 0, Unbounded)
	case syntax.OpPlus:
		return repeat(subs[0], 1, Unbounded)
	case syntax.OpQuest:
		return repeat(subs[0], 0, 1)
	case syntax.OpRepeat:
		return repeat(subs[0], re.Min, re.Max)
	case syntax.OpAlternate:
		if ordered {
			return Alt(subs...)
		}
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
	n := len(e.Text)
	for _, sub := range e.Subs {
		if e.Op == OpAlt {
			n = max(n, sub.longest())
		} else {
			n += sub.longest()
		}
	}
	switch {
	case e.Op == OpClass:
		return 1
	case e.Max == Unbounded:
		return maxSize
	case e.Op == OpRepeat:
		return int(min(int64(n)*int64(e.Max), maxSize))
	}
	return min(n, maxSize)
}

// Text returns the runs of allowed symbols that decode to text. With form set, '+' is a space.
func Text(text string, allowed Class, form bool) *Expr {
	var chars []*Expr
	for _, c := range (&Expr{Text: pct.Unreserved.Encode(text)}).Classes() {
		chars = append(chars, One(c.Spellings(form).And(allowed)))
	}
	return Concat(chars...)
}
