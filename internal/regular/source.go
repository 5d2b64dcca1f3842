package regular

// This file prints an expression for URIs in normal spelling (RFC 3986 section 6.2.2), in the syntax that RE2, PCRE,
// JavaScript and Python share. There an unreserved character is never escaped and hex digits are in upper case, so
// the symbol 'a' is printed as a.
//
// A run that takes any escape is printed as one plain class, such as [^/?#]+, which reads an escape as three
// characters. That is right only if the run cannot stop inside one, so the printer keeps track of what follows.

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/uriway/uriway/internal/pct"
)

// A Style is what differs between engines.
type Style struct {
	Group string // what comes before the name of a group
	End   string // the anchor at the very end
}

// Source returns e as an anchored regexp, and the names of its groups in order.
func Source(e *Expr, style Style) (text string, groups []string, err error) {
	if e.size > maxSize {
		return "", nil, ErrTooIntricate
	}
	s := source{Style: style, classes: map[classKey]string{}}
	text = "^" + s.print(e, true) + style.End
	if len(text) > maxRegexp {
		return "", nil, ErrTooIntricate
	}
	return text, s.groups, nil
}

// Ahead matches the empty text where sub matches what follows. Only Source knows it.
func Ahead(sub *Expr) *Expr { return (&Expr{op: opLook, subs: []*Expr{sub}, nullable: true}).sized(1) }

// NotAhead matches the empty text where sub does not match what follows. Only Source knows it.
func NotAhead(sub *Expr) *Expr {
	e := Ahead(sub)
	e.flag = true
	return e
}

type source struct {
	Style
	groups  []string
	classes map[classKey]string
}

var (
	hexDigits  = Chars("0123456789ABCDEF")
	unreserved = between('0', '9').Plus(between('A', 'Z')).Plus(between('a', 'z')).Plus(Chars("-._~"))
	printable  = between('!', '~')
)

// takesAnyEscape reports whether each character of any escape in normal spelling is in c.
func (c Class) takesAnyEscape() bool { return c.covers(Data.Minus(unreserved).Plus(hexDigits)) }

// isPlainRun reports whether e is a run that can be printed as one class, if it cannot stop inside an escape.
func (e *Expr) isPlainRun() bool {
	return e.op == opRepeat && e.max == Unbounded && e.min <= 1 && e.subs[0].op == opClass && e.subs[0].class.takesAnyEscape()
}

// mayBreak reports whether it does no harm to stop inside an escape before e, given that for what follows e.
func (e *Expr) mayBreak(after bool) bool {
	if e.op == opLook && e.flag && e.subs[0].op == opClass && e.subs[0].class.covers(hexDigits) {
		return true
	}
	return !e.First().Meets(hexDigits) && (after || !e.nullable)
}

func (s *source) print(e *Expr, mayBreak bool) string {
	switch e.op {
	case opConcat, opOwner:
		return s.sequence(e.subs, mayBreak)
	case opAlt:
		return s.group(e, mayBreak)
	case opClass:
		return s.class(e.class, e.flag)
	case opLiteral:
		return s.literal(e)
	case opRepeat:
		return s.repeat(e, mayBreak)
	case opChain:
		return s.print(Optional(Concat(e.subs[0], Chain(e.subs[1:]...))), mayBreak)
	case opSeparated:
		return s.print(e.asLoop(s.End), mayBreak)
	case opCapture:
		if e.text == "" {
			return s.print(e.subs[0], mayBreak)
		}
		s.groups = append(s.groups, e.text)
		return s.Group + e.text + ">" + s.bare(e.subs[0], mayBreak) + ")"
	case opLook:
		return s.lookahead(e)
	default:
		return e.text
	}
}

func (s *source) lookahead(e *Expr) string {
	open, sub := "(?=", e.subs[0]
	if e.flag {
		open = "(?!"
	}
	if sub.op == opClass && sub.class.takesAnyEscape() {
		return open + plainClass(sub.class, true) + ")"
	}
	return open + s.bare(sub, true) + ")"
}

func (s *source) sequence(subs []*Expr, mayBreak bool) string {
	after := make([]bool, len(subs))
	for i, sub := range slices.Backward(subs) {
		after[i] = mayBreak
		mayBreak = sub.mayBreak(mayBreak)
	}
	var text strings.Builder
	for i, sub := range subs {
		// A plain run takes the rest of an escape that the class before it has begun.
		if next := i + 1; sub.op == opClass && sub.class.takesAnyEscape() && next < len(subs) && subs[next].isPlainRun() && subs[next].min == 0 && after[next] {
			text.WriteString(plainClass(sub.class, true))
		} else {
			text.WriteString(s.print(sub, after[i]))
		}
	}
	return text.String()
}

// unwrapped returns e without the nodes around it that print nothing of their own.
func (e *Expr) unwrapped() *Expr {
	for e.op == opOwner || e.op == opCapture && e.text == "" {
		e = e.subs[0]
	}
	return e
}

// bare prints e where parentheses are around it already.
func (s *source) bare(e *Expr, mayBreak bool) string {
	e = e.unwrapped()
	if e.op != opAlt || len(e.subs) == 0 {
		return s.print(e, mayBreak)
	}
	alts := make([]string, len(e.subs))
	for i, sub := range e.subs {
		alts[i] = s.bare(sub, mayBreak)
	}
	return strings.Join(alts, "|")
}

func (s *source) group(e *Expr, mayBreak bool) string {
	last := len(e.subs) - 1
	switch {
	case last < 0:
		return `[^\s\S]`
	case e.subs[last].unwrapped() == Empty:
		return s.print(Optional(Alt(e.subs[:last]...)), mayBreak)
	}
	return "(?:" + s.bare(e, mayBreak) + ")"
}

func (s *source) repeat(e *Expr, mayBreak bool) string {
	sub := e.subs[0].unwrapped()
	if e.max != 1 {
		mayBreak = mayBreak && (e.isPlainRun() || sub.mayBreak(true))
	}
	var atom string
	switch {
	case e.isPlainRun() && mayBreak:
		atom = plainClass(sub.class, true)
	case sub.op == opClass:
		atom = s.class(sub.class, sub.flag && (e.max != Unbounded || e.min > 1))
	default:
		atom = s.bare(sub, mayBreak)
		if len(atom) > 1 {
			atom = "(?:" + atom + ")"
		}
	}
	if sub.op == opClass && atom[0] == '%' {
		atom = "(?:" + atom + ")"
	}
	text, least, most := "", e.min, e.max
	for most > maxRepeat {
		text += atom + quantifier(min(least, maxRepeat), maxRepeat, e.flag)
		least, most = max(least-maxRepeat, 0), most-maxRepeat
	}
	return text + atom + quantifier(least, most, e.flag)
}

func (s *source) literal(e *Expr) string {
	var text strings.Builder
	for i := 0; i < len(e.text); {
		sym, width := read(e.text, i)
		i += width
		spelling := e.spelling
		if sym >= 'a' && sym <= 'z' { // a scheme and a host are in lower case
			spelling &^= Fold
		}
		text.WriteString(normalClass(spelling.class(sym), true))
	}
	return text.String()
}

func (s *source) class(c Class, whole bool) string {
	key := classKey{&c[0], whole}
	if s.classes[key] == "" {
		s.classes[key] = normalClass(c, whole)
	}
	return s.classes[key]
}

// normalClass prints the symbols of c. If c holds all that is not ASCII, the result may match a single byte of a
// character, unless whole is set.
func normalClass(c Class, whole bool) string {
	var alts []string
	if rawChars(c).Meets(printable) {
		alts = append(alts, plainClass(c, false))
	}
	escaped := c.Minus(unreserved)
	if c.covers(nonASCII) { // no URI has these escapes, and with them the rest is shorter
		escaped = c.Plus(unreserved)
	}
	alts = speller{upper: true}.appendEscapes(alts, escaped, whole)
	switch len(alts) {
	case 0:
		return `[^\s\S]`
	case 1:
		return alts[0]
	}
	return strings.ReplaceAll("(?:"+strings.Join(alts, "|")+")", "[0-9A-F][0-9A-F]", "[0-9A-F]{2}")
}

// plainClass prints the characters that are, unescaped, a symbol of c. With escapes set it takes '%' too.
func plainClass(c Class, escapes bool) string {
	raw := rawChars(c).And(printable).Minus(between('%', '%'))
	if escapes {
		raw = raw.Plus(between('%', '%'))
	}
	others := printable.Minus(raw)
	switch {
	case len(others) == 0:
		return "."
	case c.covers(nonASCII):
		return "[^" + listChars(others) + "]"
	case len(raw) == 2 && raw[0]+1 == raw[1]:
		return escapeChar(byte(raw[0]), `\.+*?()|[]{}^$`)
	}
	return "[" + listChars(raw) + "]"
}

// listChars lists ASCII characters for a class, as a person would: ranges of letters and digits first, and the ends
// of a URI's parts last.
func listChars(c Class) string {
	const last = "/?&#"
	var text strings.Builder
	for _, run := range []Class{between('A', 'Z'), between('a', 'z'), between('0', '9')} {
		for pair := range slices.Chunk(c.And(run), 2) {
			switch from, to := pair[0], pair[1]-1; to - from {
			case 0:
				fmt.Fprintf(&text, "%c", from)
			case 1:
				fmt.Fprintf(&text, "%c%c", from, to)
			default:
				fmt.Fprintf(&text, "%c-%c", from, to)
			}
		}
		c = c.Minus(run)
	}
	for char := range byte(utf8.RuneSelf) {
		if c.has(symbol(char)) && strings.IndexByte(last, char) < 0 {
			text.WriteString(escapeChar(char, `\[]^-`))
		}
	}
	for _, char := range []byte(last) {
		if c.has(symbol(char)) {
			text.WriteByte(char)
		}
	}
	return text.String()
}

func escapeChar(c byte, special string) string {
	if strings.IndexByte(special, c) >= 0 {
		return `\` + string(rune(c))
	}
	return string(rune(c))
}

// upperDigits prints a set of hex digits in upper case.
func upperDigits(set uint16) string {
	var text []byte
	digit := func(d int) byte { return pct.AppendTriplet(nil, byte(d))[2] }
	for d := 0; d < 16; d++ {
		if set&(1<<d) == 0 {
			continue
		}
		from := d
		for d != 9 && set&(2<<d) != 0 {
			d++
		}
		text = append(text, digit(from))
		if d-from > 1 {
			text = append(text, '-')
		}
		if d > from {
			text = append(text, digit(d))
		}
	}
	if len(text) == 1 {
		return string(text)
	}
	return "[" + string(text) + "]"
}
