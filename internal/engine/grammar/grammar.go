// Package grammar says what each part of a template matches, by writing it as an expression of package regular.
// That expression is the one statement of the part's meaning: the matchers, the check for ambiguity, the
// regexps and the comparison of two templates all come from it.
//
// With id constrained to digits, the path /users/{id}{/tab} is
//
//	"/users/"  capture(digit+)  ( "/" capture([^/?#]+) )?
//
// over symbols that have their spelling removed, so that "%37" is a digit too.
package grammar

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/template/syntax"
)

// Options are the options of packages match and router that change what a template matches.
type Options struct {
	Where                           map[string]string
	Greedy, AllowEmpty, StrictQuery bool
	// Mandatory are variables like {.x} and {;x} that are required all the same. Their lead marks them, so they may be empty.
	Mandatory []string
	Styles    map[string]value.Style // by variable
	Foreign   *Foreign               // nil for a template that was written as one
	layout.Mode
}

// Foreign reads a template as another router reads the pattern that it was translated from. Its neighbours do not end
// a value, a constraint has the priorities of package regexp, literals are compared decoded, and only the first value
// of a query key must fit.
type Foreign struct {
	MayBeEmpty map[string]bool   `json:"mayBeEmpty,omitempty"` // by variable
	Stops      map[string]string `json:"stops,omitempty"`      // by variable: the characters that end its value
}

// Constrained returns some constraints with one more. It leaves them as they are, since copies of options share them.
func Constrained(where map[string]string, name, expr string) map[string]string {
	more := map[string]string{}
	maps.Copy(more, where)
	more[name] = expr
	return more
}

// A Template is a template with its options. It is what is kept of a Grammar, which is several times as large.
type Template struct {
	Tree *syntax.Tree
	Options
	layout.Variables
	Constraints map[string]*regular.Constraint
	layout      *layout.Layout // until TakeGrammar
}

// A Grammar is a Template with its layout.
type Grammar struct {
	*Template
	*layout.Layout
}

// New sets t, and returns its Grammar.
func New(t *Template, tree *syntax.Tree, opts Options) (Grammar, error) {
	constraints, err := parseConstraints(tree, opts.Where)
	if err != nil {
		return Grammar{}, err
	}
	l, err := layout.New(tree, opts.Mode)
	if err != nil {
		return Grammar{}, err
	}
	*t = Template{tree, opts, l.Variables(), constraints, l}
	return Grammar{t, l}, nil
}

// Grammar returns the Grammar of t again.
func (t *Template) Grammar() Grammar {
	l, _ := layout.New(t.Tree, t.Mode) // New has laid it out before
	return Grammar{t, l}
}

// TakeGrammar is Grammar for the index, which has t to itself so far, and is the last to need it often.
// Not laying t out again saves a ninth of the instructions of adding a route.
func (t *Template) TakeGrammar() Grammar {
	if t.layout == nil {
		return t.Grammar()
	}
	g := Grammar{t, t.layout}
	t.layout = nil
	return g
}

func parseConstraints(tree *syntax.Tree, where map[string]string) (map[string]*regular.Constraint, error) {
	if len(where) == 0 {
		return nil, nil
	}
	names := tree.Names()
	constraints := map[string]*regular.Constraint{}
	for _, name := range slices.Sorted(maps.Keys(where)) {
		if !slices.Contains(names, name) {
			return nil, fmt.Errorf("constraint on %q: no such variable; the variables are %s", name, brief.List(names))
		}
		c, err := regular.ParseConstraint(where[name])
		if err != nil {
			return nil, fmt.Errorf("constraint %#q on %q: %w", brief.Text(where[name]), name, err)
		}
		constraints[name] = c
	}
	return constraints, nil
}

// ConstraintOf returns the constraint on the text of o, or nil. A prefix has none if another occurrence shows
// more.
func (t *Template) ConstraintOf(o *layout.Occurrence) *regular.Constraint {
	if o.Spec.Prefix > 0 && !o.Best {
		return nil
	}
	return t.Constraints[o.Name]
}

// IsConstrained reports whether o refuses some values.
func (t *Template) IsConstrained(o *layout.Occurrence) bool {
	return o.Spec.Prefix > 0 || o.Op.Values != nil || t.Constraints[o.Name] != nil
}

// IsSimple reports whether o takes any text of its zone that its constraint allows, and its span is all there is
// to know. Unless it is reserved, it takes no empty text.
func (t *Template) IsSimple(o *layout.Occurrence) bool {
	op := o.Op
	takesAnyText := o.Spec.Prefix == 0 && op.Values == nil
	writesOnlyItself := op.Kind == syntax.Substitute && !o.Unmarked && !op.Named && op.Last == ""
	isOneSpan := o.Form == layout.SingleForm || o.Form == layout.SplitForm && op.Sep == ","
	refusesEmpty := !t.mayBeEmpty(o) || !t.Constraints[o.Name].Allows("")
	return takesAnyText && writesOnlyItself && isOneSpan && (op.Reserved || refusesEmpty)
}

// SpansSuffice reports whether the spans of a match hold all that must be noted of the variables.
func (g Grammar) SpansSuffice() bool { return !g.Members && int(g.Slots) <= len(regular.Spans{}) }

// IsFree reports whether o is simple, and has no constraint.
func (t *Template) IsFree(o *layout.Occurrence) bool {
	return t.Constraints[o.Name] == nil && t.IsSimple(o)
}

func (t *Template) mayBeEmpty(o *layout.Occurrence) bool {
	if o.Unmarked {
		return false
	}
	byOption := t.AllowEmpty || slices.Contains(t.Mandatory, o.Name) || t.Foreign != nil && t.Foreign.MayBeEmpty[o.Name]
	return byOption || o.Op.Reserved || o.Op.Named || o.InQuery()
}

// IsPlain reports whether each segment of a path is a literal or a free variable, which makes it delimited.
func (t *Template) IsPlain(path []layout.Elem) bool {
	for i, e := range path {
		if e.Op == nil {
			continue
		}
		last := i == len(path)-1
		startsSegment := i == 0 || strings.HasSuffix(path[i-1].Text, "/")
		endsSegment := last || strings.HasPrefix(path[i+1].Text, "/") && !e.Op.Reserved
		if !e.IsSingle() || e.Op.First != "" || e.Zone != layout.InPath || !t.IsFree(&t.Occurrences[e.First]) || !startsSegment || !endsSegment {
			return false
		}
	}
	return true
}

// A builder writes expressions. It keeps its first error, after which what it returns is of no use.
type builder struct {
	Grammar
	err      error
	quotes   bool              // a literal also matches as html/template writes it
	sawQuote bool              // that would make a difference to some literal so far
	short    bool              // the regexp is for normal spelling, and may lean on its priorities to be shorter
	linear   bool              // it is for an engine that backtracks
	ampEnds  bool              // after the fixed slashes, no value holds a '&'
	groups   map[string]string // the names of the regexp's groups, by variable
}

func (b *builder) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}
