// Package linkplan is the short cut for links. It works out once, for a route, which field writes which variable, and
// which values are sure to come back. A typed link then takes a tenth of the time of the full round trip.
//
// For /repos/{repo}{/n}{?page} the plan is three variables, the first after the literal "/repos/". It writes only strings,
// whole numbers and bools, and lists of those in the query. The router must still route what it has written. On any
// doubt it gives up, and the full round trip gives the link or the error.
package linkplan

import (
	"reflect"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/codec"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/engine/query"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/template/syntax"
)

// A Plan writes the links of one route.
type Plan struct {
	steps []step
	end   string // the literal after the last variable
}

// A step is one variable, and the literal before it.
type step struct {
	literal, name string
	op            *syntax.Operator
	continues     bool // it is not the first of its expression
	explode       bool
	inQuery       bool
	mayBeBlank    bool // it is an optional key that comes back if it is empty
	isInherited   bool

	field  *value.Field // nil if the route has none for it
	leaf   reflect.Type // of the field, or of its members
	form   value.Form   // of the leaf; NoForm unless any value of it comes back
	isList bool
}

// New returns the plan for a route of RFC 6570, or nil if its template has more than a plan can write.
func New(p *program.Program, params reflect.Type, inherited []string) *Plan {
	hasPlainQuery := p.Extent == layout.ThroughPath && !p.AmpOpens && p.Schema.Query.Syntax == (query.Syntax{})
	if p.HasHost() || p.Repeated || !hasPlainQuery {
		return nil
	}
	plan, inPath := new(Plan), 0
	for _, n := range p.Tree.Nodes {
		if n.Op == nil {
			plan.end = n.Text
		}
		// html/template escapes quotes, and net/url reads a path with the other delimiters as it was sent.
		if strings.ContainsAny(plan.end, "#!*[]"+pct.Quotes) {
			return nil
		}
		for i := range n.Vars {
			o := &p.Occurrences[len(plan.steps)]
			s := step{literal: plan.end, name: o.Name, op: n.Op, continues: i > 0, explode: o.Spec.Explode, inQuery: o.Item >= 0}
			s.mayBeBlank = s.inQuery && !n.Op.Expected && !p.IsConstrained(o)
			s.isInherited = slices.Contains(inherited, o.Name)
			if !s.inQuery {
				inPath++
			}
			style := p.Styles[o.Name]
			hasPlainStyle := style == "" || style == value.OwnKey
			if !canWrite(o) || !hasPlainStyle || inPath > maxInPath {
				return nil
			}
			if params != nil && !s.setField(params) {
				return nil
			}
			plan.steps, plan.end = append(plan.steps, s), ""
		}
	}
	return plan
}

// canWrite reports whether an occurrence is one text in the path, or the whole value of a key with a plain name.
func canWrite(o *layout.Occurrence) bool {
	switch {
	case o.Spec.Prefix > 0:
		return false
	case o.Item >= 0:
		return o.WholeValue && !o.Op.Reserved && pct.Unreserved.Covers(o.Name)
	}
	return o.Zone == layout.InPath && !o.Op.Named && !o.Spec.Explode
}

// setField finds the field of a step, and reports whether the plan can tell when that has a value.
func (s *step) setField(params reflect.Type) bool {
	fields := value.FieldsOf(params)
	i := fields.Index(s.name)
	if i < 0 {
		return !codec.HasField(params, s.name) // one inside another
	}
	f := &fields[i]
	if f.IsBehindPointer(params) {
		return false
	}
	s.field, s.leaf = f, f.Type
	switch kind := f.Type.Kind(); {
	case kind == reflect.Pointer:
		s.leaf = f.Type.Elem()
	case kind == reflect.Slice && f.Type.Name() == "" && s.inQuery && value.FormOf(f.Type) == value.NoForm:
		s.leaf, s.isList = f.Type.Elem(), true
	}
	form := value.FormOf(s.leaf)
	if _, hasIsZero := reflect.PointerTo(s.leaf).MethodByName("IsZero"); hasIsZero && f.OmitZero && form != value.TimeForm {
		return false
	}
	if form >= value.StringForm && form <= value.UintForm && f.Style == "" {
		s.form = form
	}
	return form != value.NoForm // a struct or a map may take the keys of other variables
}
