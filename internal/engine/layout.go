package engine

// This file cuts a template into parts. For the route
//
//	{tenant}.example.com/issues{/id}?view={v}{&page}{#note}
//
// the origin is "{tenant}.example.com", the head "/issues{/id}", the items "view={v}" and "page={page}",
// and the tail "{#note}". A query that is not made of items stays in the head, and so does a fragment that
// cannot be told from the rest.

import (
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/template/syntax"
)

// An elem is a literal, a piece of one, or an expression.
type elem struct {
	text string // of a literal
	op   *syntax.Operator
	vars []syntax.VarSpec
	use  int // the index in Program.uses of vars[0]
	zone zone
}

// A zone is the component of the URI that an expression's values stand in.
type zone uint8

const (
	inPath  zone = iota
	inHost       // of a route
	inQuery      // matched by position
	inValue      // of an item
	inFragment
	atEnd // a final {+x}, which takes the query and the fragment too
)

// An extent is how much of a URI the head matches.
type extent uint8

const (
	throughPath extent = iota
	throughQuery
	throughFragment
)

// traits are the facts about a layout that matching needs.
type traits struct {
	extent           extent
	needsScheme      bool // the origin has a variable in its scheme
	needsPort        bool
	ampOpens         bool  // an expansion can start its query with '&'
	splitsAtQuestion bool  // an expansion can have '?' between items, as {?a}{?b} does
	takesOtherKeys   bool  // an exploded variable takes the keys that no item names
	checked          bool  // a well-formed query can still fail to match
	fixedSlashes     int32 // where ampOpens, a '&' is data until the path has had this many slashes
}

type layout struct {
	origin, head, tail []elem
	items              []itemLayout
	separators         []elem // conditionals that only write the '?' or '&' between items
	traits
}

// lead returns the text that e starts with.
func (e *elem) lead() string {
	if e.op == nil {
		return e.text
	}
	return e.op.First
}

// writes reports whether e itself, apart from values, can write one of chars.
func (e *elem) writes(chars string) bool {
	if e.op == nil {
		return strings.ContainsAny(e.text, chars)
	}
	writes := func(op *syntax.Operator) bool {
		repeats := len(e.vars) > 1 || e.vars[0].Explode && op.Max != 1
		return strings.ContainsAny(op.First, chars) || strings.ContainsAny(op.Last, chars) ||
			repeats && strings.ContainsAny(op.Sep, chars)
	}
	return writes(e.op) || slices.ContainsFunc(e.op.Options, writes)
}

// optional reports whether a URI can leave e out.
func (e *elem) optional() bool {
	if e.op == nil {
		return false
	}
	if e.op.Kind == syntax.Choose {
		return e.op.Min == 0 || slices.ContainsFunc(e.op.Options, func(op *syntax.Operator) bool { return op.Min == 0 })
	}
	return !e.op.Expected
}

// find returns the index of the first elem that can write one of chars, or len(elems).
func find(elems []elem, chars string) int {
	for i := range elems {
		if elems[i].writes(chars) {
			return i
		}
	}
	return len(elems)
}

// startsWith reports whether elems write nothing or start with one of chars, whichever a URI leaves out.
func startsWith(elems []elem, chars string) bool {
	for i := range elems {
		if strings.IndexAny(elems[i].lead(), chars) != 0 {
			return false
		}
		if !elems[i].optional() {
			break
		}
	}
	return true
}

// cut splits elems at an offset into the literal elems[i], or before elems[i] if it is an expression.
func cut(elems []elem, i, offset int) (before, after []elem) {
	if offset <= 0 {
		return elems[:i:i], elems[i:]
	}
	before = append(slices.Clone(elems[:i]), elem{text: elems[i].text[:offset], zone: elems[i].zone})
	if offset == len(elems[i].text) {
		return before, elems[i+1:]
	}
	return before, append([]elem{{text: elems[i].text[offset:], zone: elems[i].zone}}, elems[i+1:]...)
}

// cutAt splits elems before the first of chars. It fails if an expression writes that anywhere but first.
func cutAt(elems []elem, chars string) (before, after []elem, ok bool) {
	i := find(elems, chars)
	if i == len(elems) {
		return elems, nil, true
	}
	offset := strings.IndexAny(elems[i].lead(), chars)
	if elems[i].op != nil && offset != 0 {
		return elems, nil, false
	}
	before, after = cut(elems, i, offset)
	return before, after, true
}

func newLayout(tree *syntax.Tree, http bool) (*layout, error) {
	elems, use := make([]elem, len(tree.Nodes)), 0
	for i, n := range tree.Nodes {
		if elems[i] = (elem{op: n.Op, vars: n.Vars, use: use}); n.Op == nil {
			elems[i].text = n.Text
		}
		use += len(n.Vars)
	}
	l := new(layout)
	if http {
		var err error
		if elems, err = l.cutOrigin(elems); err != nil {
			return nil, err
		}
	}
	body, tail, hasTail := cutAt(elems, "#")
	switch {
	case !hasTail || !startsWith(tail, "#"):
		l.head, l.extent = elems, throughFragment
	case l.cutItems(body):
		l.tail = tail
	case find(body, "?") < len(body):
		l.head, l.tail, l.extent = body, tail, throughQuery
	default:
		l.head, l.tail = body, tail
	}
	assignZones(l.head)
	assignZones(l.tail)
	if n := len(l.head); n > 0 && !http && l.tail == nil && l.items == nil && elems[len(elems)-1].op != nil {
		if last := &l.head[n-1]; last.op != nil && last.op.Reserved && last.op.First == "" {
			l.extent, last.zone = throughFragment, max(last.zone, atEnd)
		}
	}
	return l, nil
}

// assignZones sets the zones of the expressions in a head or a tail.
func assignZones(elems []elem) {
	sure, maybeQuery := inPath, false
	for i := range elems {
		e := &elems[i]
		switch e.zone = sure; {
		case e.writes("#"):
			e.zone = inFragment
		case sure == inPath && (e.writes("?") || maybeQuery && strings.HasPrefix(e.lead(), "&")):
			e.zone = inQuery
		}
		maybeQuery = maybeQuery || e.zone == inQuery
		if !e.optional() && e.writes("?#") {
			sure = e.zone
		}
	}
}

// firstDelimiter returns the first reserved character of text, or "".
func firstDelimiter(text string) string {
	if i := strings.IndexAny(text, pct.Delimiters); i >= 0 {
		return text[i : i+1]
	}
	return ""
}
