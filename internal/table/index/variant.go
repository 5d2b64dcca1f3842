package index

// This file turns a template into ways through the trie. Each optional segment doubles them, so
// /repos/{id}.json{/page} has two variants:
//
//	"repos"   mixed, with the suffix ".json"   free
//	"repos"   mixed, with the suffix ".json"
//
// After a variable of several segments, they are read from the right. So /{+repo}/-/issues/{id} is
//
//	several   free   "issues"   "-"
//
// Every URI of the template fits some variant. If the variant is exact, every path that fits it is a URI of
// the template, and its variables are simply its segments, less any prefix and suffix.

import (
	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/internal/pct"
)

type variant struct {
	edges []edge
	path  int // among those of the layout
	certainty
}

func variantsOf(p *program.Program, g grammar.Grammar) (variants []variant) {
	var origin []edge
	if g.Origin != nil {
		origin = []edge{hostEdge(outlinesOf(g, g.Hostname())[0].segments[0])}
	}
	for i, path := range g.Paths {
		outlines := outlinesOf(g, path.Elems)
		for j, o := range outlines {
			if g.HTTP && i+j > 0 && !o.canBePath() {
				continue
			}
			v := variant{edges: o.appendEdges(origin, g.HTTP), path: i, certainty: o.certainty(p, g, i)}
			v.claim = path.Claim
			variants = append(variants, v)
		}
		if g.AmpOpens {
			opened := openedAtAmp(outlines, int(g.AmpAfter))
			variants = append(variants, variant{opened.appendEdges(origin, g.HTTP), i, certainty{claim: path.Claim}})
		}
	}
	return variants
}

// hostEdge returns the edge of a host. Only the path's segments fill slots, so it is never free or filtered.
func hostEdge(host segment) edge {
	e := host.edge().folded()
	if e.kind == freeKind {
		e.kind = variableKind
	}
	return e
}

// canBePath reports whether o can start with a slash, as the path of a request does.
func (o *outline) canBePath() bool {
	first := &o.segments[0]
	return first.several || first.literals == 0 && len(o.segments) > 1
}

// openedAtAmp returns the outline in which all that follows the fixed segments may hold the query.
func openedAtAmp(outlines []outline, slashes int) outline {
	o := outlines[len(outlines)-1].clone()
	o.segments = o.segments[:min(slashes+1, len(o.segments))]
	o.trailing = ""
	if len(outlines) > 1 {
		o.last().prefix = ""
	}
	o.last().several = true
	return o
}

// appendEdges returns the edges of the segments from the left. After one that may be several, it goes on with the tail:
// the single segments at the end of the path, from the right.
func (o *outline) appendEdges(origin []edge, http bool) []edge {
	segments := o.segments
	if http && !segments[0].several { // every path starts with a slash
		segments = segments[1:]
	}
	edges := append(make([]edge, 0, len(origin)+len(segments)), origin...)
	add := func(e edge) {
		if !http {
			e = e.folded()
		}
		edges = append(edges, e)
	}
	for _, s := range segments {
		if !s.several {
			add(s.edge())
			continue
		}
		e := edge{kind: severalKind, prefix: s.prefix}
		if http && o.segments[0].several {
			e.prefix = ""
		}
		if segments[len(segments)-1].several {
			e.suffix = o.trailing
		}
		add(e)
		for last := len(segments) - 1; !segments[last].several; last-- {
			add(segments[last].edge())
		}
		break
	}
	return edges
}

// certainty says what the walk knows of a match by one of the template's paths.
func (o *outline) certainty(p *program.Program, g grammar.Grammar, path int) (c certainty) {
	c.filled, c.exact = o.exactSlots(g.Foreign != nil)
	// Another path than the template's own has only the URIs that its own does not.
	isSole := !p.Ambiguous && (path == 0 || !g.Several && !g.AllowEmpty && g.Foreign == nil && len(o.segments) > 2)
	isRequestPath := g.HTTP && o.segments[0] == segment{} && g.Extent == layout.ThroughPath && !g.AmpOpens
	c.exact = c.exact && isSole && isRequestPath && g.SpansSuffice() && !g.Paths[path].Claim
	needsMoreThanPath := p.Schema.Query.Selective || g.Repeated || g.Conditions != nil
	c.complete = c.exact && !needsMoreThanPath
	c.isPlain = isRequestPath && !g.NeedsPort && !g.NeedsScheme && o.isClean()
	c.ignoresQuery = len(g.Items) == 0
	return c
}

// isClean reports whether no literal of o is a dot segment, or an empty one that is not the last.
func (o *outline) isClean() bool {
	for i, s := range o.segments {
		if s.prefix == "." || s.prefix == ".." || s == (segment{}) && i > 0 && i < len(o.segments)-1 {
			return false
		}
	}
	return true
}

// exactSlots reports whether the walk can read the variables of o from the segments of a path, and how many
// slots they fill.
func (o *outline) exactSlots(foreign bool) (filled uint8, ok bool) {
	for i, s := range o.segments {
		kind := s.kind()
		isRest := kind == severalKind && s.simple && !s.constrained && s.literals == 0 && i == len(o.segments)-1
		isAffixed := kind == mixedKind && s.simple && !s.constrained && !foreign && pct.Unreserved.Covers(s.prefix+s.suffix)
		switch {
		case s.prefix == "." || s.prefix == "..": // the router must get to see it
			return 0, false
		case kind == literalKind:
			continue
		case kind != freeKind && !isRest && !isAffixed && s.edge().filter == nil, s.slot != int16(filled), int(filled) >= len(regular.Spans{}):
			return 0, false
		}
		filled++
	}
	return filled, !o.inexact && !o.ended
}
