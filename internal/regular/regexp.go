package regular

// This file prints an expression as RE2 syntax over the bytes of a URI. Spelling comes back here: the
// symbol 'a' is printed as (?:a|%61).

import (
	"fmt"
	"strings"
)

// Regexp returns e as an anchored expression for package regexp.
func Regexp(e *Expr) (string, error) {
	if e.size > maxSize {
		return "", ErrTooIntricate
	}
	p := printer{classes: map[classKey]string{}}
	p.WriteByte('^')
	p.print(e)
	p.WriteByte('$')
	if p.Len() > maxRegexp {
		return "", ErrTooIntricate
	}
	return p.String(), nil
}

const (
	maxRegexp = 8 << 20 // bytes
	maxRepeat = 1000    // the largest count that package regexp takes
	maxChain  = 200     // a Chain nests two levels for each item, and package regexp takes 1,000
)

type printer struct {
	strings.Builder
	classes map[classKey]string
}

type classKey struct {
	first *symbol
	whole bool
}

func (p *printer) print(e *Expr) {
	if p.Len() > maxRegexp {
		return
	}
	switch e.op {
	case opConcat, opOwner:
		for _, sub := range e.subs {
			p.print(sub)
		}
	case opAlt:
		p.alt(e.subs)
	case opClass:
		p.class(e.class, e.flag)
	case opLiteral:
		for _, c := range e.classes() {
			p.WriteString(printClass(c, true))
		}
	case opRepeat:
		p.repeat(e)
	case opChain:
		for i, sub := range e.subs {
			p.WriteString("(?:")
			p.print(sub)
			if i == len(e.subs)-1 || i%maxChain == maxChain-1 {
				p.WriteString(strings.Repeat(")?", i%maxChain+1))
			}
		}
	case opSeparated:
		p.print(e.asLoop("$"))
	case opCapture:
		if e.text == "" {
			p.print(e.subs[0])
			return
		}
		p.WriteString("(?P<" + e.text + ">")
		p.print(e.subs[0])
		p.WriteByte(')')
	case opVerbatim:
		p.WriteString(e.text)
	default:
	}
}

// asLoop returns a Separated with its item once, if it can, given the anchor for the end of the text.
func (e *Expr) asLoop(end string) *Expr {
	item, sep, last := e.subs[0], e.subs[1], e.subs[2]
	if !last.nullable {
		return e.spelledOut()
	}
	return Star(Concat(item, Alt(sep, Concat(last, &Expr{op: opVerbatim, text: end}))))
}

func (p *printer) alt(subs []*Expr) {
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

func (p *printer) class(c Class, whole bool) {
	key := classKey{&c[0], whole}
	if p.classes[key] == "" {
		p.classes[key] = printClass(c, whole)
	}
	p.WriteString(p.classes[key])
}

func (p *printer) repeat(e *Expr) {
	sub, least, most := e.subs[0], e.min, e.max
	if sub.op == opClass && sub.flag && most == Unbounded && sub.class.covers(nonASCII) {
		// Only the characters that are counted need to be whole.
		p.print(Repeat(sub, least, least))
		sub, least = One(sub.class), 0
	}
	for most > maxRepeat {
		p.print(Repeat(sub, min(least, maxRepeat), maxRepeat))
		least, most = max(least-maxRepeat, 0), most-maxRepeat
	}
	if sub.op == opClass {
		p.print(sub)
	} else {
		p.alt([]*Expr{sub})
	}
	p.WriteString(quantifier(least, most, e.flag))
}

func quantifier(least, most int, lazy bool) (text string) {
	switch [2]int{least, most} {
	case [2]int{0, 1}:
		text = "?"
	case [2]int{0, Unbounded}:
		text = "*"
	case [2]int{1, Unbounded}:
		text = "+"
	case [2]int{least, Unbounded}:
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
