package program

// This file says why a route does not match a request. It is for people, and need not be quick.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/slip"
)

// Misses returns what a target lacks to match, and whether its path is near enough for that to be worth saying: it fits,
// or would without the constraints, or without a slip in one segment.
func (p *Program) Misses(t *Target) (misses []string, isNear bool) {
	path := t.SentPath()
	if p.Extent != layout.ThroughPath && t.HasQuery {
		path += "?" + pct.Reserved.Encode(t.Query)
	}
	var v capture.Vars
	if !p.fitsPath(path, &v) {
		if misses = p.brokenConstraints(path); misses == nil {
			misses = p.slipIn(path)
		}
		if misses == nil {
			return nil, false
		}
	} else if p.Repeated && p.origin == nil && p.Schema.Query.Keys == nil && !v.Settle() {
		misses = append(misses, "a variable that is used twice has two values")
	}
	if p.origin != nil {
		if v.Start(&p.Schema, "", t.Host); !v.ReadHost(p.origin, p.originText(t)) {
			misses = append(misses, fmt.Sprintf("the host %s does not fit", brief.Quote(t.Host)))
		}
	}
	return append(misses, p.queryMisses(t.Query)...), true
}

func (p *Program) fitsPath(path string, v *capture.Vars) bool {
	v.Start(&p.Schema, path, "")
	_, ok := p.readPath(v, len(path))
	return ok
}

// brokenConstraints returns the constraints without which a path would fit.
func (p *Program) brokenConstraints(path string) (misses []string) {
	if p.Constraints == nil {
		return nil
	}
	opts := p.Options
	opts.Where, opts.Greedy = nil, true
	var v capture.Vars
	if free, err := Compile(p.Tree, opts); err != nil || !free.fitsPath(path, &v) {
		return nil
	}
	for _, o := range p.Occurrences {
		if c := p.Constraints[o.Name]; o.First && o.Item < 0 && v.Has(o.Name) && !c.Allows(v.Get(o.Name)) {
			misses = append(misses, breaks(o.Name, v.Get(o.Name), c.String()))
		}
	}
	return misses
}

func breaks(name, text, constraint string) string {
	return fmt.Sprintf("the value %s of %s breaks the constraint %#q", brief.Quote(text), brief.Text(name), brief.Text(constraint))
}

// slipIn returns the one segment of a path that would make it fit if it were a literal of the template that is like it.
func (p *Program) slipIn(path string) []string {
	segments := strings.Split(path, "/")
	for _, n := range p.Tree.Nodes {
		if n.Op != nil {
			continue
		}
		text, _, _ := strings.Cut(n.Text, "?")
		for literal := range strings.SplitSeq(text, "/") {
			for i, segment := range segments {
				// Any two segments of one letter are one slip apart.
				if max(len(segment), len(literal)) < 2 || slip.Count(segment, literal) > 1 {
					continue
				}
				mended := strings.Join(slices.Concat(segments[:i], []string{literal}, segments[i+1:]), "/")
				if p.fitsPath(mended, new(capture.Vars)) {
					return []string{fmt.Sprintf("the segment %s is one slip from %s", brief.Quote(segment), brief.Quote(literal))}
				}
			}
		}
	}
	return nil
}

func (p *Program) queryMisses(query string) (misses []string) {
	rules := &p.Schema.Query
	for i := range rules.Keys {
		key := &rules.Keys[i]
		switch item, value, _ := rules.Lookup(query, key, false); {
		case item == "" && key.Required:
			misses = append(misses, fmt.Sprintf("the query lacks the key %s", brief.Quote(key.Name)))
		case item == "" || key.Value == nil || key.Bare || pct.WellFormed(value) && key.Value.Accepts(value):
		case key.Value.Fixed:
			misses = append(misses, fmt.Sprintf("the query key %s must be %s", brief.Quote(key.Name), brief.Quote(key.Value.Text)))
		case p.Constraints[key.Value.Variable] != nil:
			misses = append(misses, breaks(key.Value.Variable, rules.Decode(value), p.Constraints[key.Value.Variable].String()))
		default:
			misses = append(misses, fmt.Sprintf("the value %s of the query key %s does not fit", brief.Quote(rules.Decode(value)), brief.Quote(key.Name)))
		}
	}
	for rest := query; rules.Strict && rest != ""; {
		var item string
		if item, rest = rules.Next(rest); item != "" && rules.Index(item) < 0 {
			key, _, _ := strings.Cut(item, "=")
			return append(misses, fmt.Sprintf("the StrictQuery option refuses the query key %s", brief.Quote(rules.Decode(key))))
		}
	}
	return misses
}
