package router

// This file routes a link, compares the values that went into it with those that come out, and finds the reason
// when it does not reach its route.

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/codec"
	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/router/internal/routed"
	"github.com/uriway/uriway/template"
	"github.com/uriway/uriway/template/syntax"
)

// A roundTrip is the check of one link.
type roundTrip struct {
	*binding
	vars   any            // as they are expanded
	fields *codec.Written // of a typed route: the Go values that must come back
}

// prepare makes the values such that a typed handler can decode them, and gives them the styles of the route.
func (r *roundTrip) prepare(carried []codec.Inherited, keepsDefaults bool) error {
	p := r.program()
	if r.params == nil && p.Styles == nil && carried == nil {
		return nil
	}
	for _, name := range r.inherited { // a mount may have added one since From
		if !slices.ContainsFunc(carried, func(c codec.Inherited) bool { return c.Name == name }) {
			carried = append(slices.Clip(carried), codec.Inherited{Name: name})
		}
	}
	link := codec.Link{Params: r.params, Occurrences: p.Occurrences, Styles: p.Styles, Inherited: carried, KeepsDefaults: keepsDefaults}
	written, err := link.Write(r.vars)
	if fault, ok := errors.AsType[*codec.WriteError](err); ok {
		return &template.ValueError{Name: fault.Name, Expression: brief.Text(r.template.String()), Err: fault.Err}
	}
	r.vars, r.fields = written, written
	return err
}

var escapeQuotes = strings.NewReplacer("(", "%28", ")", "%29", "'", "%27")

// check routes a link as it is, and as html/template would write it.
func (r *roundTrip) check(origin, rest string) error {
	if r.removed.Load() {
		return errors.New("the route has been removed")
	}
	if err := r.route(origin, rest); err != nil || !pct.HasQuotes(rest) {
		return err
	}
	if err := r.route(origin, escapeQuotes.Replace(rest)); err != nil {
		return fmt.Errorf("once html/template has escaped it: %w", err)
	}
	return nil
}

// routeLink routes a link to b as a request would be, and returns its route or else the router's answer, if any.
func (b *binding) routeLink(s *search, origin, rest string) (winner *binding, a *answer) {
	s.Method, s.Sent = cmp.Or(b.entry.Method, http.MethodGet), &b.entry.Headers
	if b.base != nil {
		s.Host = b.base.normalHost
	}
	if !setLink(&s.Target, origin, rest) {
		return nil, nil
	}
	if len(rest) >= maxItems {
		a = overLimit(&s.Target)
	}
	if a == nil {
		winner, a = b.table.find(s)
	}
	if s.Unclean && hasDotSegment(s.Path, !s.Decoded) { // a client resolves those itself
		winner = nil
	}
	return winner, a
}

func (r *roundTrip) route(origin, rest string) error {
	var s search
	winner, answer := r.routeLink(&s, origin, rest)
	if winner != r.binding {
		return r.explain(origin+rest, winner, answer)
	}
	if err := r.compare(origin+rest, &s.Vars); err != nil || r.fields == nil {
		return err
	}
	if err := r.fields.Check(&s.Vars); err != nil {
		return fmt.Errorf("%s would not be decoded as it was built: %w", brief.Quote(origin+rest), err)
	}
	return nil
}

// setLink describes the request for a link, and reports whether every client would send that request.
func setLink(t *program.Target, origin, rest string) bool {
	t.SetURI(rest)
	t.Path = layout.AsSent(t.Path)
	t.Decoded = pct.URLPath.Covers(t.Path)
	if origin == "" {
		return t.Path[0] == '/' && !strings.HasPrefix(rest, "//")
	}
	scheme, host, _ := strings.Cut(origin, "//")
	t.Host = routed.NormalHost(host)
	t.TLS = strings.EqualFold(scheme, "https:")
	hasEmptyLabel := strings.HasPrefix(host, ".") || strings.Contains(host, "..")
	return t.Host != "" && !hasEmptyLabel && !strings.ContainsAny(host, ",=") // a list or pairs would write those
}

// inFragment reports whether an occurrence of a variable is in the fragment, which no request has.
func (r *roundTrip) inFragment(spec *syntax.VarSpec) bool {
	return slices.ContainsFunc(r.program().Occurrences, func(o layout.Occurrence) bool { return o.Spec == spec && o.Zone == layout.InFragment })
}

// eachValue calls check with each occurrence of a variable and its value, up to the first error.
func (r *roundTrip) eachValue(check func(n *syntax.Node, spec *syntax.VarSpec, v value.Value) error) error {
	var source value.Source
	vars := r.vars
	if values, ok := vars.(template.Values); ok {
		vars = map[string]any(values)
	}
	if err := source.Init(vars); err != nil {
		return err
	}
	nodes := r.template.Tree().Nodes
	for i := range nodes {
		for j := range nodes[i].Vars {
			var v value.Value
			spec := &nodes[i].Vars[j]
			err := source.Lookup(spec, &v)
			if v.IsLeftOut(nodes[i].Op, spec) {
				v = value.Value{}
			}
			if err == nil {
				err = check(&nodes[i], spec, v)
			}
			if err != nil {
				return &template.ValueError{Name: spec.Name, Expression: nodes[i].Text, Err: err}
			}
		}
	}
	return nil
}

// compare checks that the link, which reaches its route, has the values that it was built from.
func (r *roundTrip) compare(link string, got *capture.Vars) error {
	return r.eachValue(func(n *syntax.Node, spec *syntax.VarSpec, want value.Value) error {
		if n.Op.Kind == syntax.IfAny || n.Op.Kind == syntax.IfNone {
			return nil
		}
		if comesBack(spec, &want, got) && !r.isEmpty(n, &want) || r.inFragment(spec) {
			return nil
		}
		if err := r.fault(n, spec, &want); err != nil {
			return err
		}
		back := strconv.Quote(got.Get(spec.Name))
		if want.Shape == syntax.List {
			back = fmt.Sprintf("%q", got.List(spec.Name))
		} else if pairs, _ := got.Pairs(spec.Name); want.Shape == syntax.Pairs {
			back = fmt.Sprintf("%q", pairs)
		}
		return fmt.Errorf("the value is %s, and %s would be read as %s", brief.Text(want.Describe()), brief.Quote(link), brief.Text(back))
	})
}

func comesBack(spec *syntax.VarSpec, want *value.Value, got *capture.Vars) bool {
	switch {
	case !want.Defined():
		return !got.HasText(spec.Name) || spec.Default != nil && got.Get(spec.Name) == *spec.Default
	case spec.Prefix > 0:
		want.Format()
		return value.Prefix(got.Get(spec.Name), spec.Prefix) == value.Prefix(want.Text, spec.Prefix)
	case want.IsInt:
		return got.Get(spec.Name) == string(strconv.AppendInt(make([]byte, 0, 24), want.Int, 10))
	case want.Shape == syntax.String:
		return got.Get(spec.Name) == want.Text && (want.Text != "" || !got.RefusesBlank(spec.Name))
	case want.Shape == syntax.List:
		return slices.Equal(got.List(spec.Name), want.Items)
	}
	pairs, _ := got.Pairs(spec.Name)
	if spec.Explode && got.InQuery(spec.Name) {
		pairs = withKeysOf(pairs, want.Items)
	}
	return slices.Equal(pairs, want.Items)
}

// withKeysOf returns those of some pairs whose keys another list has. Each exploded variable of a query is shown the
// keys of the others too.
func withKeysOf(pairs, other []string) (kept []string) {
	keys := map[string]bool{}
	for pair := range slices.Chunk(other, 2) {
		keys[pair[0]] = true
	}
	for pair := range slices.Chunk(pairs, 2) {
		if keys[pair[0]] {
			kept = append(kept, pair...)
		}
	}
	return kept
}

// isEmpty reports whether v is empty where a value is required.
func (r *roundTrip) isEmpty(n *syntax.Node, v *value.Value) bool {
	if v.Shape != syntax.String || v.IsInt || v.Text != "" || !n.Op.Expected {
		return false
	}
	mayBeEmpty := n.Op.Reserved || r.program().AllowEmpty || slices.Contains(r.program().Mandatory, n.Vars[0].Name)
	return !mayBeEmpty
}

// fault returns what is wrong with a value on its own, if anything.
func (r *roundTrip) fault(n *syntax.Node, spec *syntax.VarSpec, v *value.Value) error {
	constraint := r.program().Constraints[spec.Name]
	v.Format()
	isMissing := !v.Defined() && n.Op.Expected && spec == &n.Vars[0] && spec.Default == nil
	switch {
	case isMissing && slices.Contains(r.inherited, spec.Name):
		return fmt.Errorf("%w; give it a value, or take it from a request that has one with From", template.ErrUndefined)
	case isMissing:
		return template.ErrUndefined
	case r.isEmpty(n, v):
		return errEmpty
	case v.Shape == syntax.String && !constraint.Allows(v.Text):
		return fmt.Errorf("%s breaks the constraint %#q", brief.Quote(v.Text), brief.Text(constraint.String()))
	}
	return nil
}

var errEmpty = errors.New("the value is empty")

// explain says why a link does not reach its route.
func (r *roundTrip) explain(link string, winner *binding, a *answer) error {
	path, _, _ := strings.Cut(link, "?")
	err := r.eachValue(func(n *syntax.Node, spec *syntax.VarSpec, v value.Value) error {
		if err := r.fault(n, spec, &v); err != nil || n.Op.Named {
			return err
		}
		for _, member := range v.Members() {
			switch {
			case member == "" && n.Op.First != "" && winner == nil:
				return errEmpty
			case hasDotSegment("/"+member, false) && (hasDotSegment(path, true) || a != nil && a.cause != nil):
				return fmt.Errorf(`%s makes a "." or ".." segment`, brief.Quote(member))
			}
		}
		return nil
	})
	switch {
	case err != nil:
		return err
	case winner != nil:
		return fmt.Errorf("the route %s would take %s", brief.Quote(winner.pattern), brief.Quote(link))
	case a != nil && a.fence != nil:
		return fmt.Errorf("the Exclusive group %s owns %s", brief.Quote(a.fence.pattern), brief.Quote(link))
	case a != nil && a.location != "":
		return fmt.Errorf("%s would be redirected to %s", brief.Quote(link), brief.Quote(a.location))
	case a != nil && a.cause != nil:
		return fmt.Errorf("%s would be refused: %w", brief.Quote(link), a.cause)
	}
	return fmt.Errorf("%s would not reach the route", brief.Quote(link))
}
