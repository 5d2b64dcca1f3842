package printer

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

	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/internal/pct"
)

// A Style is what differs between engines.
type Style struct {
	Group string // what comes before the name of a group
	End   string // the anchor at the very end
	// InClass are the further characters that must be escaped in a class.
	InClass string
}

// Source returns e as an anchored regexp, and the names of its groups in order.
func Source(e *regular.Expr, style Style) (text string, groups []string, err error) {
	if e.IsTooLarge() {
		return "", nil, regular.ErrTooIntricate
	}
	s := source{Style: style, classes: map[classKey]string{}}
	text = "^" + s.print(e, true) + style.End
	if len(text) > maxRegexp {
		return "", nil, regular.ErrTooIntricate
	}
	return text, s.groups, nil
}

type source struct {
	Style
	groups  []string
	classes map[classKey]string
	// afterWide is set if what has just been printed could stop between the bytes of a character. A counted class must
	// then not take the rest for a character of its own.
	afterWide bool
}

var (
	hexDigits  = regular.Chars("0123456789ABCDEF")
	unreserved = regular.Between('0', '9').Plus(regular.Between('A', 'Z')).Plus(regular.Between('a', 'z')).Plus(regular.Chars("-._~"))
	printable  = regular.Between('!', '~')
)

// takesAnyEscape reports whether each character of any escape in normal spelling is in c.
func takesAnyEscape(c regular.Class) bool {
	return c.Covers(regular.Data.Minus(unreserved).Plus(hexDigits))
}

// isPlainRun reports whether e is a run that can be printed as one class, if it cannot stop inside an escape.
func isPlainRun(e *regular.Expr) bool {
	return e.Max == regular.Unbounded && e.Min <= 1 && takesAnyEscape(e.Subs[0].Class)
}

// mayBreakBefore reports whether it does no harm to stop inside an escape before e, given that for what follows e.
func mayBreakBefore(e *regular.Expr, after bool) bool {
	if e.Op == regular.OpLook && e.Flag && e.Subs[0].Class.Covers(hexDigits) {
		return true
	}
	return !e.First().Meets(hexDigits) && (after || !e.Nullable)
}

func (s *source) print(e *regular.Expr, mayBreak bool) string {
	switch e.Op {
	case regular.OpConcat, regular.OpOwner:
		return s.sequence(e.Subs, mayBreak)
	case regular.OpAlt:
		return s.group(e, mayBreak)
	case regular.OpClass:
		return s.class(e.Class, e.Flag)
	case regular.OpLiteral:
		return s.literal(e)
	case regular.OpRepeat:
		return s.repeat(e, mayBreak)
	case regular.OpChain:
		return s.print(regular.Optional(regular.Concat(e.Subs[0], regular.Chain(e.Subs[1:]...))), mayBreak)
	case regular.OpSeparated:
		return s.print(asLoop(e, s.End), mayBreak)
	case regular.OpCapture:
		if e.Text == "" {
			return s.print(e.Subs[0], mayBreak)
		}
		s.groups = append(s.groups, e.Text)
		return s.Group + e.Text + ">" + s.bare(e.Subs[0], mayBreak) + ")"
	case regular.OpLook:
		return s.lookahead(e)
	default:
		return e.Text
	}
}

func (s *source) lookahead(e *regular.Expr) string {
	open, sub := "(?=", e.Subs[0]
	if e.Flag {
		open = "(?!"
	}
	if takesAnyEscape(sub.Class) {
		return open + s.plainClass(sub.Class, true) + ")"
	}
	return open + s.bare(sub, true) + ")"
}

func (s *source) sequence(subs []*regular.Expr, mayBreak bool) string {
	after := make([]bool, len(subs))
	for i, sub := range slices.Backward(subs) {
		after[i] = mayBreak
		mayBreak = mayBreakBefore(sub, mayBreak)
	}
	var text strings.Builder
	for i, sub := range subs {
		before := s.afterWide
		// A plain run takes the rest of an escape that the class before it has begun.
		isBeforeRun := i+1 < len(subs) && isPlainRun(subs[i+1]) && subs[i+1].Min == 0 && after[i+1]
		if isBeforeRun && takesAnyEscape(sub.Class) && (!sub.Flag || !s.afterWide) {
			text.WriteString(s.plainClass(sub.Class, true))
		} else {
			text.WriteString(s.print(sub, after[i]))
		}
		if i+1 < len(subs) { // the last may be all the rest of a chain, and the caller knows what follows it
			s.afterWide = isWide(sub) || before && sub.Nullable
		}
	}
	return text.String()
}

// isWide reports whether e may be printed with a class that takes single bytes of a character.
func isWide(e *regular.Expr) bool { return e.Symbols().Covers(regular.NonASCII) }

// unwrapped returns e without the nodes around it that print nothing of their own.
func unwrapped(e *regular.Expr) *regular.Expr {
	for e.Op == regular.OpOwner || e.Op == regular.OpCapture && e.Text == "" {
		e = e.Subs[0]
	}
	return e
}

// bare prints e where parentheses are around it already.
func (s *source) bare(e *regular.Expr, mayBreak bool) string {
	e = unwrapped(e)
	if e.Op != regular.OpAlt || len(e.Subs) == 0 {
		return s.print(e, mayBreak)
	}
	alts, before := make([]string, len(e.Subs)), s.afterWide
	for i, sub := range e.Subs {
		s.afterWide = before
		alts[i] = s.bare(sub, mayBreak)
	}
	return strings.Join(alts, "|")
}

func (s *source) group(e *regular.Expr, mayBreak bool) string {
	last := len(e.Subs) - 1
	switch {
	case last < 0:
		return `[^\s\S]`
	case unwrapped(e.Subs[last]) == regular.Empty:
		return s.print(regular.Optional(regular.Alt(e.Subs[:last]...)), mayBreak)
	}
	return "(?:" + s.bare(e, mayBreak) + ")"
}

func (s *source) repeat(e *regular.Expr, mayBreak bool) string {
	sub := unwrapped(e.Subs[0])
	if e.Max != 1 {
		mayBreak = mayBreak && (isPlainRun(e) || mayBreakBefore(sub, true))
	}
	if sub.Op != regular.OpClass && e.Min > 1 {
		s.afterWide = s.afterWide || isWide(sub)
	}
	isCounted := sub.Flag && (e.Max != regular.Unbounded || e.Min > 1 || e.Min == 1 && s.afterWide)
	var atom string
	switch {
	case isPlainRun(e) && mayBreak && !isCounted:
		atom = s.plainClass(sub.Class, true)
	case sub.Op == regular.OpClass:
		atom = s.class(sub.Class, isCounted)
	default:
		atom = s.bare(sub, mayBreak)
		if len(atom) > 1 {
			atom = "(?:" + atom + ")"
		}
	}
	if sub.Op == regular.OpClass && atom[0] == '%' {
		atom = "(?:" + atom + ")"
	}
	text, least, most := "", e.Min, e.Max
	for most > maxRepeat {
		text += atom + quantifier(min(least, maxRepeat), maxRepeat, e.Flag)
		least, most = max(least-maxRepeat, 0), most-maxRepeat
	}
	return text + atom + quantifier(least, most, e.Flag)
}

func (s *source) literal(e *regular.Expr) string {
	var text strings.Builder
	for i := 0; i < len(e.Text); {
		sym, width := regular.Read(e.Text, i)
		i += width
		spelling := e.Spelling
		if sym >= 'a' && sym <= 'z' { // a scheme and a host are in lower case
			spelling &^= regular.Fold
		}
		text.WriteString(s.normalClass(spelling.ClassOf(sym), true))
	}
	return text.String()
}

func (s *source) class(c regular.Class, whole bool) string {
	key := classKey{&c[0], whole}
	if s.classes[key] == "" {
		s.classes[key] = s.normalClass(c, whole)
	}
	return s.classes[key]
}

// normalClass prints the symbols of c. If c holds all that is not ASCII, the result may match a single byte of a
// character, unless whole is set.
func (s Style) normalClass(c regular.Class, whole bool) string {
	var alts []string
	if c.RawChars().Meets(printable) {
		alts = append(alts, s.plainClass(c, false))
	}
	escaped := c.Minus(unreserved)
	if c.Covers(regular.NonASCII) { // no URI has these escapes, and with them the rest is shorter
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
func (s Style) plainClass(c regular.Class, escapes bool) string {
	raw := c.RawChars().And(printable).Minus(regular.Between('%', '%'))
	if escapes {
		raw = raw.Plus(regular.Between('%', '%'))
	}
	others := printable.Minus(raw)
	switch {
	case len(others) == 0:
		return "."
	case c.Covers(regular.NonASCII):
		return "[^" + s.listChars(others) + "]"
	case len(raw) == 2 && raw[0]+1 == raw[1]:
		return escapeChar(byte(raw[0]), `\.+*?()|[]{}^$`)
	}
	return "[" + s.listChars(raw) + "]"
}

// listChars lists ASCII characters for a class, as a person would: ranges of letters and digits first, and the ends
// of a URI's parts last.
func (s Style) listChars(c regular.Class) string {
	const last = "/?&#"
	var text strings.Builder
	for _, run := range []regular.Class{regular.Between('A', 'Z'), regular.Between('a', 'z'), regular.Between('0', '9')} {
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
		if c.Has(regular.Symbol(char)) && strings.IndexByte(last, char) < 0 {
			text.WriteString(escapeChar(char, `\[]^-`+s.InClass))
		}
	}
	for _, char := range []byte(last) {
		if c.Has(regular.Symbol(char)) {
			text.WriteString(escapeChar(char, s.InClass))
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
