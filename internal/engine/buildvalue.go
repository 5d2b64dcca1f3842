package engine

// This file says what the text of one variable may be: which symbols it holds, where it stops, whether it
// may be empty, and how a constraint, a prefix or a list of fixed values narrows it.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/regular"
	"github.com/uriway/uriway/template/syntax"
)

// A place is what a value needs to know about its surroundings.
type place struct {
	stops       string // delimiters that end the value
	ownStops    string // those that part it from the next variable of its expression, which also end a {+x}
	abuts       bool   // it may come straight after another value, and so must not start inside a character
	beforeLabel bool   // the next expression is a label, such as {.b}
}

// stopsAfter returns the first reserved character between e and each expression that may be the next in its
// segment.
func stopsAfter(e *elem, rest []elem) (stops string) {
	ends, between := "/?#", ""
	if e.zone == inQuery || e.zone == inValue {
		ends = "#"
	}
	for i := range rest {
		next := &rest[i]
		if next.op == nil && strings.ContainsAny(next.text, ends) {
			break
		}
		between += next.text
		for _, lead := range next.leads() {
			if stop := firstDelimiter(between + lead); strings.IndexAny(lead, ends) != 0 && !strings.Contains(stops, stop) {
				stops += stop
			}
		}
		if next.op != nil && !next.optional() {
			break
		}
	}
	return stops
}

// leads returns the texts that may come before the first value of an expression.
func (e *elem) leads() (leads []string) {
	switch {
	case e.op == nil:
	case e.op.Kind == syntax.Choose:
		for _, option := range e.op.Options {
			leads = append(leads, option.First)
		}
	case e.op.Named:
		leads = append(leads, e.op.First+"=")
	default:
		leads = append(leads, e.op.First)
	}
	return leads
}

// of returns the place of u, which is e.vars[i].
func (at place) of(e *elem, i int, u *use) place {
	last := i == len(e.vars)-1
	switch op := e.op; {
	case op.Named && op.Sep != "" && (!last || firstDelimiter(op.Sep) != ""):
		at.ownStops = firstDelimiter(op.Sep + "=")
	case op.First == "." && isNeighbourly(op) && u.form == singleForm && (!last || at.beforeLabel):
		at.ownStops = "."
	case !last && (op.First != op.Sep || u.form == singleForm):
		at.ownStops = firstDelimiter(op.Sep + "=")
	}
	return at
}

// holds returns the symbols that the text of u may hold.
func (b *builder) holds(u *use, at place) regular.Class {
	ends := at.ownStops
	switch {
	case u.zone == inValue && b.splitsAtQuestion:
		ends += "&#?"
	case u.zone == inValue:
		ends += "&#"
	case u.zone == inQuery && strings.Contains(u.op.First, "="):
		ends += "&#"
	case u.zone == inQuery:
		ends += "#"
	case !u.op.Reserved:
		ends += "/?#"
	case u.zone == inPath:
		ends += "?#"
	}
	if !u.op.Reserved {
		ends += at.stops
	} else if b.ampEnds && strings.HasSuffix(at.stops, "&") {
		ends += "&"
	}
	class := regular.WellFormed.Minus(regular.Chars(ends))
	switch sep := u.op.Sep; {
	case u.form == splitForm && (sep == u.op.First || sep == "/" || u.op.Last != ""):
		return class.Plus(regular.Chars(sep))
	case u.form == memberForm && sep == ".":
		return class.Minus(regular.Chars(sep))
	case u.form == memberForm && u.op.Max != 1:
		return class.Minus(regular.Chars(firstDelimiter(sep)))
	}
	return class
}

func (b *builder) mayBeEmpty(u *use) bool {
	return !u.vanishes && (b.opts.AllowEmpty || u.op.Reserved || u.op.Named || u.zone == inQuery || u.zone == inValue)
}

// variable returns all that u writes, but for its lead.
func (b *builder) variable(u *use, at place) *regular.Expr {
	op := u.op
	switch {
	case u.form == memberForm:
		at.abuts = at.abuts || op.Sep == ""
		member := func(mayBeEmpty bool) *regular.Expr {
			value := b.value(u, at, mayBeEmpty && op.Sep != "")
			return regular.Owner(int(u.slot)+ownerOfMembers, regular.Member(int(u.slot), value))
		}
		later := member(b.mayBeEmpty(u) || op.Min+op.Max == 0)
		return b.capture(u, repeat(member(b.mayBeEmpty(u)), regular.Concat(regular.Literal(op.Sep, 0), later), op))
	case u.form == namedForm:
		allowed := b.holds(u, at)
		other := regular.OtherKey(b.namesWrittenLike(u), allowed.Minus(regular.Chars("=")), regular.Decoded)
		one := regular.Alt(
			regular.Concat(key(u), assigned(op, b.value(u, at, true))),
			regular.Concat(other, assigned(op, regular.Star(regular.One(allowed)))))
		return b.capture(u, repeat(one, regular.Concat(regular.Literal(op.Sep, 0), one), op))
	case op.Named:
		return regular.Concat(key(u), assigned(op, b.capture(u, b.value(u, at, true))))
	}
	return b.capture(u, b.value(u, at, b.mayBeEmpty(u)))
}

// ownerOfMembers keeps the owners of members apart from those of uses, of which there are at most 1,024.
const ownerOfMembers = 1 << 16

func key(u *use) *regular.Expr { return regular.Literal(pct.Reserved.Encode(u.name), regular.Decoded) }

// assigned returns "=" and a value. Where op writes no "=" before an empty value, none is needed.
func assigned(op *syntax.Operator, value *regular.Expr) *regular.Expr {
	if op.IfEmpty == "" {
		return regular.Assigned(value)
	}
	return regular.Concat(regular.Literal("=", 0), value)
}

// namesWrittenLike returns the keys of the variables that have the separator of u, its own among them.
func (b *builder) namesWrittenLike(u *use) (names []string) {
	for i := range b.uses {
		if other := &b.uses[i]; other.op.Named && other.op.Sep == u.op.Sep {
			names = append(names, pct.Reserved.Encode(other.name))
		}
	}
	return names
}

// capture records value as the text of u. Of a variable's groups only the best has the name, if it is sure
// to take part.
func (b *builder) capture(u *use, value *regular.Expr) *regular.Expr {
	group := b.groups[u.name]
	if group != "" && !u.best {
		if best := b.find(u.name); best.op.Expected && best.item < 0 && !best.vanishes {
			group = ""
		}
	}
	return regular.Capture(int(u.slot), group, value)
}

// value returns the text of u, or of one member where each is matched on its own.
func (b *builder) value(u *use, at place, mayBeEmpty bool) *regular.Expr {
	allowed, c := b.holds(u, at), b.constraintOf(u)
	first := allowed
	if at.abuts {
		first = first.Minus(regular.Continuations)
	}
	if u.form == splitForm && u.op.Sep != "." && u.op.Sep != "," && !b.opts.AllowEmpty {
		first = first.Minus(regular.Chars(u.op.Sep))
	}
	value := regular.Star(regular.One(allowed))
	switch {
	case u.op.Values != nil:
		value = fixedValues(u, c, allowed)
	case c != nil:
		value = c.Expr(allowed, u.plusIsSpace(), false)
	}
	if u.spec.Prefix > 0 {
		var err error
		if value, err = regular.AtMost(value, int(u.spec.Prefix)); err != nil {
			b.fail(err)
			return regular.Nothing
		}
	}
	switch {
	case !mayBeEmpty || !value.Nullable():
		value = regular.Starting(value, first)
	case !slices.Equal(first, allowed):
		value = regular.Optional(regular.Starting(value, first))
	}
	if value == regular.Nothing {
		b.fail(fmt.Errorf("no text at the place of %q can satisfy its constraint", u.name))
	}
	return value
}

func fixedValues(u *use, c *constraint, allowed regular.Class) *regular.Expr {
	var alts []*regular.Expr
	for _, text := range u.op.Values {
		if c == nil || c.re.MatchString(text) {
			alts = append(alts, regular.Text(text, allowed, u.plusIsSpace()))
		}
	}
	return regular.Longest(alts...)
}
