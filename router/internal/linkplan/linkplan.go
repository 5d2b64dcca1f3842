// Package linkplan is the short cut for links. It writes each value as the plan of the route's struct says, and checks it on
// its own, by reading it back unless its type is sure to come back. A link then takes a tenth of the time of the full
// round trip.
//
// For /repos/{repo}{/n}{?page} the plan is three variables, the first after the literal "/repos/". The router must still
// route what it has written, and say where the values lie. On any doubt it gives up, and the full round trip gives the link
// or the error.
package linkplan

import (
	"reflect"
	"strings"

	"github.com/uriway/uriway/internal/codec"
	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/engine/query"
	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/template/syntax"
)

// A Plan writes the links of one route.
type Plan struct {
	steps  []step
	end    string // the literal after the last variable
	query  *query.Rules
	leaves int
}

// A step is one variable, and the literal before it.
type step struct {
	*codec.Variable
	literal    string
	continues  bool // it is not the first of its expression
	zone       layout.Zone
	slot       int16
	op         *syntax.Operator
	mayBeBlank bool // an empty text comes back, and needs no further check
	escapes    pct.Set
	constraint *regular.Constraint
	field      reflect.Type // nil if the route has none for it
	direct     []int        // the index sequence of its field, if that is a string or a whole number that is written as it is
	leaves     []leaf       // of the field; nil if only decoding can check its values
}

// A leaf is a codec.Leaf, as a link has it.
type leaf struct {
	codec.Leaf
	key   string // escaped
	trial int    // the index of its own in a Draft
}

// New returns the plan for a route of RFC 6570, or nil if its template has more than a plan can write.
func New(p *program.Program, w *codec.Writer) *Plan {
	hasPlainQuery := p.Extent == layout.ThroughPath && !p.AmpOpens && p.Schema.Query.Syntax == (query.Syntax{})
	if p.Repeated || !hasPlainQuery {
		return nil
	}
	sharers := 0
	for i := range w.Variables {
		if w.Variables[i].SharesKeys() {
			sharers++
		}
	}
	plan := &Plan{query: &p.Schema.Query}
	for _, n := range p.Tree.Nodes {
		if n.Op == nil {
			plan.end = n.Text
		}
		if strings.ContainsAny(plan.end, doubtful) {
			return nil
		}
		for i := range n.Vars {
			v := &w.Variables[len(plan.steps)]
			if !canWrite(v.Occurrence) {
				return nil
			}
			s := step{Variable: v, literal: plan.end, continues: i > 0, escapes: pct.Unreserved, constraint: p.Constraints[v.Name], field: v.FieldType()}
			s.zone, s.slot, s.op = v.Zone, v.Slot, v.Op
			s.mayBeBlank = v.Zone == layout.InFragment || v.Item >= 0 && !n.Op.Expected && !p.IsConstrained(v.Occurrence)
			if n.Op.Reserved {
				s.escapes = pct.PathText
			}
			if s.leaves = plan.leavesOf(v, sharers); len(s.leaves) == 1 && s.leaves[0].Text.IsPlain() {
				s.direct = v.DirectIndex(w.Type)
			}
			plan.steps, plan.end = append(plan.steps, s), ""
		}
	}
	return plan
}

// doubtful are the characters that a plan leaves to the full round trip. html/template escapes quotes, and net/url reads a
// path with the others as it was sent.
const doubtful = "!*[]" + pct.Quotes

// canWrite reports whether an occurrence has no name in the path, or is the whole value of a key with a plain name.
func canWrite(o *layout.Occurrence) bool {
	switch {
	case o.Spec.Prefix > 0:
		return false
	case o.Item >= 0:
		return o.WholeValue && !o.Op.Reserved && pct.Unreserved.Covers(o.Name)
	}
	return !o.InQuery() && !o.Op.Named
}

// leavesOf returns the leaves of a variable, of which there are some sharers that take any key.
func (p *Plan) leavesOf(v *codec.Variable, sharers int) (leaves []leaf) {
	for _, l := range v.Leaves() {
		key := pct.Unreserved.Encode(l.Key)
		isNamed := p.query.Index(key) >= 0 && (!l.HasBrackets || l.Key != v.Name)
		isShared := (l.Key != "" || l.IsMap) && !l.HasBrackets && sharers > 1
		if isNamed || isShared {
			return nil // another variable would get its value
		}
		if v.Zone == layout.InFragment {
			if l.IsList || l.Field.Default != nil {
				return nil
			}
			l.Text = l.Text.Expanded()
		}
		if l.HasBrackets && l.IsList && l.Separator == "" {
			key += "%5B%5D"
		}
		leaves = append(leaves, leaf{l, key, p.leaves})
		p.leaves++
	}
	return leaves
}

// A Draft is the memory in which a plan writes. It can be used again, for the same plan.
type Draft struct {
	text   []byte
	isOpen bool           // the current expression has written something
	start  int            // of the text of the current variable
	bounds [][2]int       // of the text of each step
	trials []*value.Trial // by leaf
}

// CameBack reports whether the values lie where they were written, as a router has read the link. Its path starts at an offset.
func (p *Plan) CameBack(d *Draft, link string, offset int, vars *capture.Vars) bool {
	for i := range p.steps {
		s, start, end := &p.steps[i], d.bounds[i][0], d.bounds[i][1]
		switch s.zone {
		case layout.InHost:
			if vars.Get(s.Name) != link[start:end] {
				return false
			}
		case layout.InPath:
			readStart, readEnd := vars.Bounds(s.slot)
			if isAbsent := start == end && readEnd <= readStart; !isAbsent && (readStart != start-offset || readEnd != end-offset) {
				return false
			}
		default:
		}
	}
	return true
}
