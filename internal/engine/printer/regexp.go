// Package printer writes an expression of package regular as a regexp over the bytes of a URI. Spelling, which that
// package has removed, comes back here.
//
// For the literal "/a", [Regexp] takes every spelling, and writes ^/(?:a|%61)$. [Source] takes only the normal one, and
// writes ^/a$.
package printer

// This file prints an expression as RE2 syntax, with every spelling.

import (
	"fmt"
	"strings"

	"github.com/uriway/uriway/internal/engine/regular"
)

// Regexp returns e as an anchored expression for package regexp.
func Regexp(e *regular.Expr) (string, error) {
	if e.IsTooLarge() {
		return "", regular.ErrTooIntricate
	}
	p := exact{classes: map[classKey]string{}}
	p.WriteByte('^')
	p.print(e)
	p.WriteByte('$')
	if p.Len() > maxRegexp {
		return "", regular.ErrTooIntricate
	}
	return p.String(), nil
}

const (
	maxRegexp = 8 << 20 // bytes
	maxRepeat = 1000    // the largest count that package regexp takes
	maxChain  = 200     // a Chain nests two levels for each item, and package regexp takes 1,000
)

type exact struct {
	strings.Builder
	classes map[classKey]string
}

type classKey struct {
	first *regular.Symbol
	whole bool
}

func (p *exact) print(e *regular.Expr) {
	if p.Len() > maxRegexp {
		return
	}
	switch e.Op {
	case regular.OpConcat, regular.OpOwner:
		for _, sub := range e.Subs {
			p.print(sub)
		}
	case regular.OpAlt:
		p.alt(e.Subs)
	case regular.OpClass:
		p.class(e.Class, e.Flag)
	case regular.OpLiteral:
		for _, c := range e.Classes() {
			p.WriteString(printClass(c, true))
		}
	case regular.OpRepeat:
		p.repeat(e)
	case regular.OpChain:
		for i, sub := range e.Subs {
			p.WriteString("(?:")
			p.print(sub)
			if i == len(e.Subs)-1 || i%maxChain == maxChain-1 {
				p.WriteString(strings.Repeat(")?", i%maxChain+1))
			}
		}
	case regular.OpSeparated:
		p.print(asLoop(e, "$"))
	case regular.OpCapture:
		if e.Text == "" {
			p.print(e.Subs[0])
			return
		}
		p.WriteString("(?P<" + e.Text + ">")
		p.print(e.Subs[0])
		p.WriteByte(')')
	case regular.OpVerbatim:
		p.WriteString(e.Text)
	default:
	}
}

// asLoop returns a Separated with its item once, if it can, given the anchor for the end of the text.
func asLoop(e *regular.Expr, end string) *regular.Expr {
	item, sep, last := e.Subs[0], e.Subs[1], e.Subs[2]
	if !last.Nullable {
		return e.SpelledOut()
	}
	return regular.Star(regular.Concat(item, regular.Alt(sep, regular.Concat(last, &regular.Expr{Op: regular.OpVerbatim, Text: end}))))
}

func (p *exact) alt(subs []*regular.Expr) {
	if len(subs) == 0 {
		p.WriteString(printClass(nil, false))
		return
	}
	lead := "(?:"
	for _, sub := range subs {
		p.WriteString(lead)
		p.print(sub)
		lead = "|"
	}
	p.WriteByte(')')
}

func (p *exact) class(c regular.Class, whole bool) {
	key := classKey{&c[0], whole}
	if p.classes[key] == "" {
		p.classes[key] = printClass(c, whole)
	}
	p.WriteString(p.classes[key])
}

func (p *exact) repeat(e *regular.Expr) {
	sub, least, most := e.Subs[0], e.Min, e.Max
	if sub.Op == regular.OpClass && sub.Flag && most == regular.Unbounded && sub.Class.Covers(regular.NonASCII) {
		// Only the characters that are counted need to be whole.
		p.print(regular.Repeat(sub, least, least))
		sub, least = regular.One(sub.Class), 0
	}
	for most > maxRepeat {
		p.print(regular.Repeat(sub, min(least, maxRepeat), maxRepeat))
		least, most = max(least-maxRepeat, 0), most-maxRepeat
	}
	if sub.Op == regular.OpClass {
		p.print(sub)
	} else {
		p.alt([]*regular.Expr{sub})
	}
	p.WriteString(quantifier(least, most, e.Flag))
}

func quantifier(least, most int, lazy bool) (text string) {
	switch [2]int{least, most} {
	case [2]int{0, 1}:
		text = "?"
	case [2]int{0, regular.Unbounded}:
		text = "*"
	case [2]int{1, regular.Unbounded}:
		text = "+"
	case [2]int{least, regular.Unbounded}:
		text = fmt.Sprintf("{%d,}", least)
	case [2]int{least, least}:
		text = fmt.Sprintf("{%d}", least)
	default:
		text = fmt.Sprintf("{%d,%d}", least, most)
	}
	if lazy {
		return text + "?"
	}
	return text
}
