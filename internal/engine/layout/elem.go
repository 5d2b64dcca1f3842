package layout

// This file holds the elements that parts are made of, and the ways to search and cut a list of them.

import (
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/template/syntax"
)

// An Elem is a literal, a piece of one, or an expression.
type Elem struct {
	Text  string           // of a literal
	Op    *syntax.Operator // nil for a literal
	Vars  []syntax.VarSpec
	First int // the index among the template's occurrences of Vars[0]
	Zone  Zone
	Blank bool // the expression is there, and takes no text
}

// A Zone is the component of the URI that an expression's values stand in.
type Zone uint8

// The zones.
const (
	InPath     Zone = iota
	InHost          // of a route
	InQuery         // matched by position
	InValue         // of an item
	InFragment      // after the '#'
	AtEnd           // a final {+x}, which takes the query and the fragment too
)

// Lead returns the text that e starts with.
func (e *Elem) Lead() string {
	if e.Op == nil {
		return e.Text
	}
	return e.Op.First
}

// Writes reports whether e itself, apart from values, can write one of chars.
func (e *Elem) Writes(chars string) bool {
	if e.Op == nil {
		return strings.ContainsAny(e.Text, chars)
	}
	writes := func(op *syntax.Operator) bool {
		repeats := len(e.Vars) > 1 || e.Vars[0].Explode && op.Max != 1
		return strings.ContainsAny(op.First, chars) || strings.ContainsAny(op.Last, chars) ||
			repeats && strings.ContainsAny(op.Sep, chars)
	}
	return writes(e.Op) || slices.ContainsFunc(e.Op.Options, writes)
}

// Optional reports whether a URI can leave e out.
func (e *Elem) Optional() bool {
	if e.Op == nil {
		return false
	}
	if e.Op.Kind == syntax.Choose {
		return e.Op.Min == 0 || slices.ContainsFunc(e.Op.Options, func(op *syntax.Operator) bool { return op.Min == 0 })
	}
	return !e.Op.Expected
}

// IsSingle reports whether e is a required expression of one variable, such as {x}.
func (e *Elem) IsSingle() bool {
	return e.Op != nil && e.Op.Kind == syntax.Substitute && len(e.Vars) == 1 && !e.Optional()
}

// IsSegments reports whether each variable of e is a segment of its own, as in {/a,b}.
func (e *Elem) IsSegments() bool {
	op := e.Op
	return op != nil && op.Kind == syntax.Substitute && op.First == "/" && op.Last == "" && (op.Sep == "/" || op.Max == 1)
}

// IsConditional reports whether e writes a fixed text, or nothing, as its variables are defined or not.
func (e *Elem) IsConditional() bool {
	return e.Op != nil && (e.Op.Kind == syntax.IfAny || e.Op.Kind == syntax.IfNone)
}

// isRest reports whether e is an expression like {+x}, which can take all that follows.
func (e *Elem) isRest() bool { return e.Op != nil && e.Op.Reserved && e.Op.First == "" }

// Find returns the index of the first elem that can write one of chars, or len(elems).
func Find(elems []Elem, chars string) int {
	for i := range elems {
		if elems[i].Writes(chars) {
			return i
		}
	}
	return len(elems)
}

// StartsWith reports whether elems write nothing or start with one of chars, whichever a URI leaves out.
func StartsWith(elems []Elem, chars string) bool {
	for i := range elems {
		if strings.IndexAny(elems[i].Lead(), chars) != 0 {
			return false
		}
		if !elems[i].Optional() {
			break
		}
	}
	return true
}

// Cut splits elems at an offset into the literal elems[i], or before elems[i] if it is an expression.
func Cut(elems []Elem, i, offset int) (before, after []Elem) {
	if offset <= 0 {
		return elems[:i:i], elems[i:]
	}
	before = append(slices.Clone(elems[:i]), Elem{Text: elems[i].Text[:offset], Zone: elems[i].Zone})
	if offset == len(elems[i].Text) {
		return before, elems[i+1:]
	}
	return before, append([]Elem{{Text: elems[i].Text[offset:], Zone: elems[i].Zone}}, elems[i+1:]...)
}

// cutAt splits elems before the first of chars. It fails if an expression writes that anywhere but first.
func cutAt(elems []Elem, chars string) (before, after []Elem, ok bool) {
	i := Find(elems, chars)
	if i == len(elems) {
		return elems, nil, true
	}
	offset := strings.IndexAny(elems[i].Lead(), chars)
	if elems[i].Op != nil && offset != 0 {
		return elems, nil, false
	}
	before, after = Cut(elems, i, offset)
	return before, after, true
}

// FirstDelimiter returns the first reserved character of text, or "".
func FirstDelimiter(text string) string {
	if i := strings.IndexAny(text, pct.Delimiters); i >= 0 {
		return text[i : i+1]
	}
	return ""
}

// SchemeLength returns the length of the scheme and colon that text starts with, or 0.
func SchemeLength(text string) int {
	const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	scheme, _, ok := strings.Cut(text, ":")
	if !ok || scheme == "" || strings.IndexByte(letters, scheme[0]) < 0 || strings.Trim(scheme, letters+"0123456789+-.") != "" {
		return 0
	}
	return len(scheme) + 1
}
