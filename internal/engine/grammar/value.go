package grammar

// This file says what the text of one variable may be: which symbols it holds, where it stops, whether it
// may be empty, and how a constraint, a prefix or a list of fixed values narrows it.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/template/syntax"
)

// A place is what a value needs to know about its surroundings.
type place struct {
	stops       string // delimiters that end the value
	ownStops    string // those that part it from the next variable of its expression, which also end a {+x}
	abuts       bool   // it may come straight after another value, and so must not start inside a character
	isHost      bool   // it starts an authority, so it may be an IPv6 address in brackets
	beforeLabel bool   // the next expression is a label, such as {.b}
}

// stopsAfter returns the first reserved character between e and each expression that may be the next in its
// segment.
func stopsAfter(e *layout.Elem, rest []layout.Elem) (stops string) {
	ends, between := "/?#", ""
	if e.Zone == layout.InQuery || e.Zone == layout.InValue {
		ends = "#"
	}
	for i := range rest {
		next := &rest[i]
		if strings.ContainsAny(next.Text, ends) {
			break
		}
		between += next.Text
		for _, lead := range leadsOf(next) {
			if stop := layout.FirstDelimiter(between + lead); strings.IndexAny(lead, ends) != 0 && !strings.Contains(stops, stop) {
				stops += stop
			}
		}
		if next.Op != nil && !next.Optional() {
			break
		}
	}
	return stops
}

// leadsOf returns the texts that may come before the first value of an expression.
func leadsOf(e *layout.Elem) (leads []string) {
	switch {
	case e.Op == nil:
	case e.Op.Kind == syntax.Choose:
		for _, option := range e.Op.Options {
			leads = append(leads, option.First)
		}
	case e.Op.Named:
		leads = append(leads, e.Op.First+"=")
	default:
		leads = append(leads, e.Op.First)
	}
	return leads
}

// of returns the place of o, which is e.Vars[i].
func (at place) of(e *layout.Elem, i int, o *layout.Occurrence) place {
	last := i == len(e.Vars)-1
	switch op := e.Op; {
	case op.Named && op.Sep != "" && (!last || layout.FirstDelimiter(op.Sep) != ""):
		at.ownStops = layout.FirstDelimiter(op.Sep + "=")
	case op.First == "." && isNeighbourly(op) && o.Form == layout.SingleForm && (!last || at.beforeLabel):
		at.ownStops = "."
	case !last && (op.First != op.Sep || o.Form == layout.SingleForm):
		at.ownStops = layout.FirstDelimiter(op.Sep + "=")
	}
	return at
}

// holds returns the symbols that the text of o may hold.
func (b *builder) holds(o *layout.Occurrence, at place) regular.Class {
	ends := at.ownStops
	switch {
	case o.Zone == layout.InValue:
		ends += b.Query.Separators() + "#"
	case o.Zone == layout.InQuery && strings.Contains(o.Op.First, "="):
		ends += "&#"
	case o.Zone == layout.InQuery:
		ends += "#"
	case !o.Op.Reserved:
		ends += "/?#"
	case o.Zone == layout.InPath:
		ends += "?#"
	}
	if !o.Op.Reserved {
		ends += at.stops
	} else if b.ampEnds && strings.HasSuffix(at.stops, "&") {
		ends += "&"
	}
	class := regular.WellFormed.Minus(regular.Chars(ends))
	if b.Foreign != nil {
		class = class.Minus(regular.Chars(pct.Unreserved.Encode(b.Foreign.Stops[o.Name])).Spellings(false))
	}
	switch sep := o.Op.Sep; {
	case o.Form == layout.SplitForm && (sep == o.Op.First || sep == "/" || o.Op.Last != ""):
		return class.Plus(regular.Chars(sep))
	case o.Form == layout.MemberForm && sep == ".":
		return class.Minus(regular.Chars(sep))
	case o.Form == layout.MemberForm && o.Op.Max != 1:
		return class.Minus(regular.Chars(layout.FirstDelimiter(sep)))
	}
	return class
}

// variable returns all that o writes, but for its lead.
func (b *builder) variable(o *layout.Occurrence, at place) *regular.Expr {
	op := o.Op
	switch {
	case o.Form == layout.MemberForm:
		at.abuts = at.abuts || op.Sep == ""
		member := func(mayBeEmpty bool) *regular.Expr {
			value := b.value(o, at, mayBeEmpty && op.Sep != "")
			return regular.Owner(int(o.Slot)+ownerOfMembers, regular.Member(int(o.Slot), value))
		}
		later := member(b.mayBeEmpty(o) || op.Min+op.Max == 0)
		return b.capture(o, repeat(member(b.mayBeEmpty(o)), regular.Concat(regular.Literal(op.Sep, 0), later), op))
	case o.Form == layout.NamedForm:
		allowed := b.holds(o, at)
		other := regular.OtherKey(b.namesWrittenLike(o), allowed.Minus(regular.Chars("=")), regular.Decoded)
		one := regular.Concat(key(o), assigned(op, b.value(o, at, true)))
		if b.Styles[o.Name] != value.OwnKey {
			one = regular.Alt(one, regular.Concat(other, assigned(op, regular.Star(regular.One(allowed)))))
		}
		return b.capture(o, repeat(one, regular.Concat(regular.Literal(op.Sep, 0), one), op))
	case op.Named:
		return regular.Concat(key(o), assigned(op, b.capture(o, b.value(o, at, true))))
	}
	return b.capture(o, b.value(o, at, b.mayBeEmpty(o)))
}

// ownerOfMembers keeps the owners of members apart from those of occurrences, of which there are at most 1,024.
const ownerOfMembers = 1 << 16

func key(o *layout.Occurrence) *regular.Expr {
	return regular.Literal(pct.Name.Encode(o.Name), regular.Decoded)
}

// assigned returns "=" and a value. Where op writes no "=" before an empty value, none is needed.
func assigned(op *syntax.Operator, value *regular.Expr) *regular.Expr {
	if op.IfEmpty == "" {
		return regular.Assigned(value)
	}
	return regular.Concat(regular.Literal("=", 0), value)
}

// namesWrittenLike returns the keys of the variables that have the separator of o, its own among them.
func (b *builder) namesWrittenLike(o *layout.Occurrence) (names []string) {
	for i := range b.Occurrences {
		if other := &b.Occurrences[i]; other.Op.Named && other.Op.Sep == o.Op.Sep {
			names = append(names, pct.Name.Encode(other.Name))
		}
	}
	return names
}

// capture records value as the text of o. Of a variable's groups only the best has the name, if it is sure
// to take part.
func (b *builder) capture(o *layout.Occurrence, value *regular.Expr) *regular.Expr {
	group := b.groups[o.Name]
	if !o.Best {
		if best := b.Find(o.Name); best.Op.Expected && best.Item < 0 && !best.Unmarked {
			group = ""
		}
	}
	return regular.Capture(int(o.Slot), group, value)
}

// value returns the text of o, or of one member where each is matched on its own.
func (b *builder) value(o *layout.Occurrence, at place, mayBeEmpty bool) *regular.Expr {
	allowed, c := b.holds(o, at), b.ConstraintOf(o)
	first := allowed
	if at.abuts {
		first = first.Minus(regular.Continuations)
	}
	if o.Form == layout.SplitForm && o.Op.Sep != "." && o.Op.Sep != "," && !b.AllowEmpty {
		first = first.Minus(regular.Chars(o.Op.Sep))
	}
	value := regular.Star(regular.One(allowed))
	switch {
	case o.Op.Values != nil:
		value = fixedValues(o, c, allowed)
	case c != nil:
		value = c.Expr(allowed, o.PlusIsSpace, b.Foreign != nil)
	}
	if o.Spec.Prefix > 0 {
		short, err := regular.AtMost(value, int(o.Spec.Prefix))
		if err != nil {
			b.fail(err)
			return regular.Nothing
		}
		value = short
	}
	switch {
	case !mayBeEmpty || !value.Nullable:
		value = regular.Starting(value, first)
	case !slices.Equal(first, allowed):
		value = regular.Optional(regular.Starting(value, first))
	}
	if at.isHost && !b.IsConstrained(o) && o.Form == layout.SingleForm && !o.Op.Reserved && strings.Contains(at.stops, ":") {
		value = orIPLiteral(value, first, mayBeEmpty)
	}
	if b.linear && c != nil {
		linear, err := regular.Unambiguous(value)
		if err != nil {
			b.fail(fmt.Errorf("the constraint of %s could make an engine backtrack without end; simplify it: %w", b.expressionOf(o), err))
			return regular.Nothing
		}
		value = linear
	}
	if value == regular.Nothing {
		b.fail(fmt.Errorf("no text at the place of %q can satisfy its constraint; change the Where option", o.Name))
	}
	return value
}

// orIPLiteral returns a host, which stops at a colon, or else an address in brackets, which holds some (RFC 3986 section
// 3.2.2).
func orIPLiteral(host *regular.Expr, first regular.Class, mayBeEmpty bool) *regular.Expr {
	address := regular.Star(regular.One(regular.Chars("0123456789ABCDEFabcdef:.")))
	either := regular.Alt(
		regular.Concat(regular.Literal("[", 0), address, regular.Literal("]", 0)),
		regular.Starting(host, first.Minus(regular.Chars("["))))
	if mayBeEmpty {
		return regular.Optional(either)
	}
	return either
}

func fixedValues(o *layout.Occurrence, c *regular.Constraint, allowed regular.Class) *regular.Expr {
	var alts []*regular.Expr
	for _, text := range o.Op.Values {
		if c.Allows(text) {
			alts = append(alts, regular.Text(text, allowed, o.PlusIsSpace))
		}
	}
	return regular.Longest(alts...)
}
