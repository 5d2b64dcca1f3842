// Package header holds the conditions that a route puts on the headers of a request.
//
// With the condition Accept: application/(x-)?json, a request fits if any of its Accept headers is
// "application/json" or "application/x-json". Since a header can be sent twice, some request fits any two
// conditions, and they differ only in whether one implies the other.
package header

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/textproto"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/internal/pct"
)

// A Condition requires a header with a value that matches an expression, whole.
type Condition struct {
	Name      string         `json:"name"`
	Expr      string         `json:"regexp"`
	re        *regexp.Regexp // nil if only literal fits
	literal   string
	automaton func() *regular.Automaton // returns nil if the expression is beyond analysis
}

// IsToken reports whether text can be a method or the name of a header (RFC 9110 section 5.6.2).
func IsToken(text string) bool {
	for _, c := range []byte(text) {
		if !pct.Unreserved.Has(c) && strings.IndexByte("!#$%&'*+^`|", c) < 0 {
			return false
		}
	}
	return text != ""
}

// New returns a condition. The expression has the syntax of package regexp.
func New(name, expr string) (*Condition, error) {
	c := &Condition{Name: textproto.CanonicalMIMEHeaderKey(name), Expr: expr}
	switch {
	case !IsToken(name):
		return nil, fmt.Errorf("%s is not the name of a header", brief.Quote(name))
	case c.Name == "Host":
		return nil, errors.New("net/http keeps Host apart from the headers; put the host in the pattern")
	case c.Name == "Transfer-Encoding":
		return nil, errors.New("net/http keeps Transfer-Encoding apart from the headers; check it in the handler")
	}
	alone, err := regexp.Compile(expr) // in a group, "a)(b" would pass
	if err == nil {
		c.re, err = regexp.Compile(`^(?:` + expr + `)$`)
	}
	if err != nil {
		return nil, fmt.Errorf("the expression %#q for %s: %w", brief.Text(expr), c.Name, err)
	}
	if literal, whole := alone.LiteralPrefix(); whole && c.re.MatchString(literal) {
		c.re, c.literal = nil, literal
	}
	c.automaton = sync.OnceValue(func() *regular.Automaton { return analyse(expr) })
	return c, nil
}

func analyse(expr string) *regular.Automaton {
	c, err := regular.ParseConstraint(expr)
	if err != nil {
		return nil
	}
	a, _ := regular.Compile(c.Expr(regular.Data, false, false))
	return a
}

// Fixed returns the value of a condition that only one value fits.
func (c *Condition) Fixed() (value string, isFixed bool) { return c.literal, c.re == nil }

func (c *Condition) allows(value string) bool {
	if c.re == nil {
		return value == c.literal
	}
	return c.re.MatchString(value)
}

// relate returns the relation of the values of c to those of other. What cannot be analysed counts as disjoint.
func (c *Condition) relate(other *Condition) regular.Relation {
	switch {
	case c.Name != other.Name:
		return regular.Relation{}
	case c.Expr == other.Expr:
		return regular.Equal
	case c.re == nil && !other.allows(c.literal), other.re == nil && !c.allows(other.literal):
		return regular.Relation{}
	case c.automaton() == nil || other.automaton() == nil:
		return regular.Relation{}
	}
	rel, err := c.automaton().Relate(other.automaton())
	if err != nil {
		return regular.Relation{}
	}
	return rel
}

// Conditions must all hold.
type Conditions []*Condition

// UnmarshalJSON reads the conditions as they are in the JSON of routes.
func (list *Conditions) UnmarshalJSON(text []byte) error {
	var written []Condition
	if err := json.Unmarshal(text, &written); err != nil {
		return err
	}
	for _, w := range written {
		c, err := New(w.Name, w.Expr)
		if err != nil {
			return err
		}
		*list = list.With(c)
	}
	return nil
}

// With returns the conditions and one more, unless it is among them.
func (list Conditions) With(c *Condition) Conditions {
	if slices.ContainsFunc(list, func(d *Condition) bool { return d.Name == c.Name && d.Expr == c.Expr }) {
		return list
	}
	return append(slices.Clip(list), c)
}

// Fit reports whether the headers of a request meet the conditions.
func (list Conditions) Fit(headers map[string][]string) bool {
	for _, c := range list {
		if !slices.ContainsFunc(headers[c.Name], c.allows) {
			return false
		}
	}
	return true
}

// Imply reports whether each request that meets list also meets other.
func (list Conditions) Imply(other Conditions) bool {
	for _, wanted := range other {
		if !slices.ContainsFunc(list, func(c *Condition) bool { return c.relate(wanted).Within }) {
			return false
		}
	}
	return true
}

// Beyond reports whether list requires a header that other does not: one with another name, or with a value that
// other would not take.
func (list Conditions) Beyond(other Conditions) bool {
	for _, own := range list {
		if !slices.ContainsFunc(other, func(c *Condition) bool { return c.relate(own).Overlap }) {
			return true
		}
	}
	return false
}

// AppendNames appends the names of the headers that are not among names yet.
func (list Conditions) AppendNames(names []string) []string {
	for _, c := range list {
		if !slices.Contains(names, c.Name) {
			names = append(names, c.Name)
		}
	}
	return names
}

// FixedValues returns the values that the conditions fix for a header.
func (list Conditions) FixedValues(name string) (values []string) {
	for _, c := range list {
		if text, isFixed := c.Fixed(); isFixed && c.Name == name {
			values = append(values, text)
		}
	}
	return values
}
