package router

// This file routes a link, and compares the values that went into it with those that come out.

import (
	"errors"
	"fmt"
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

// A roundTrip is the full check of one link.
type roundTrip struct {
	*draft
	written *codec.Written
}

// run returns the link, once it has been checked.
func (r *roundTrip) run() (string, error) {
	var fault *codec.WriteError
	if r.written, fault = r.writer.Write(&r.Values); fault != nil {
		return "", &template.ValueError{Name: fault.Name, Expression: brief.Text(r.template.String()), Err: fault.Err}
	}
	text, err := r.template.Append(append(make([]byte, 0, 256), r.linker.lead...), r.written)
	if err != nil {
		return "", err
	}
	origin, rest := r.split(string(text))
	if err := r.check(origin, rest); err != nil {
		return "", err
	}
	return r.whole(origin, rest)
}

var escapeQuotes = strings.NewReplacer("(", "%28", ")", "%29", "'", "%27")

// check routes a link as it is, and as html/template would write it.
func (r *roundTrip) check(origin, rest string) error {
	if r.removed.Load() {
		return errors.New("the route has been removed")
	}
	if err := r.follow(origin, rest); err != nil || !pct.HasQuotes(rest) {
		return err
	}
	if err := r.follow(origin, escapeQuotes.Replace(rest)); err != nil {
		return fmt.Errorf("once html/template has escaped it: %w", err)
	}
	return nil
}

// routeLink routes a link as a request would be, and returns its route or else the router's answer, if any.
func (d *draft) routeLink(s *search, origin, rest string) (winner *binding, a *answer) {
	s.Method, s.Sent, s.Host = d.linkMethod(), &d.entry.Headers, d.linkHost()
	if !setLink(&s.Target, origin, rest) {
		return nil, nil
	}
	if len(rest) >= maxItems {
		a = overLimit(&s.Target)
	}
	if a == nil {
		winner, a = d.table.find(s)
	}
	if s.Unclean && hasDotSegment(s.Path, !s.Decoded) { // a client resolves those itself
		winner = nil
	}
	return winner, a
}

func (r *roundTrip) follow(origin, rest string) error {
	var s search
	winner, answer := r.routeLink(&s, origin, rest)
	if winner != r.binding {
		return r.explain(origin+rest, s.Host, winner, answer)
	}
	if err := r.compare(origin+rest, &s.Vars); err != nil {
		return err
	}
	if err := r.written.Check(&s.Vars); err != nil {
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
	return browserReads(t.Host)
}

// inFragment reports whether an occurrence of a variable is in the fragment, which no request has.
func (r *roundTrip) inFragment(spec *syntax.VarSpec) bool {
	return slices.ContainsFunc(r.program().Occurrences, func(o layout.Occurrence) bool { return o.Spec == spec && o.Zone == layout.InFragment })
}

// eachValue calls check with each occurrence of a variable and its value, up to the first error.
func (r *roundTrip) eachValue(check func(n *syntax.Node, spec *syntax.VarSpec, v value.Value) error) error {
	nodes := r.template.Tree().Nodes
	for i := range nodes {
		for j := range nodes[i].Vars {
			var v value.Value
			spec := &nodes[i].Vars[j]
			err := v.Set(r.written.Lookup(spec.Name), spec)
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
		isFromRequest := want.Untyped // then an escaped comma is still data
		return slices.Equal(got.List(spec.Name), want.Items) || isFromRequest && slices.Equal(got.FirstList(spec.Name), want.Items)
	}
	pairs, _ := got.Pairs(spec.Name)
	if spec.Explode && got.Schema().Find(spec.Name).InQuery() {
		pairs = withKeysOf(pairs, want.Items)
		if want.Untyped && len(pairs) > len(want.Items) { // it is from a request, and another variable has written the rest
			return true
		}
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
