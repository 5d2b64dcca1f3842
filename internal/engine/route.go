package engine

// This file turns the variants of a template into paths through the trie, with their ranks.

// A route is a variant as the index needs it.
type route struct {
	edges []edge
	ranks []uint32
	certainty
}

const worstRank = ^uint32(0)

func (p *Program) routes() []route {
	l := p.builder().layout
	origin := route{ranks: []uint32{worstRank, worstRank}}
	if l.origin != nil {
		host := p.skeleton(l.hostname())[0].segments[0]
		origin.edges, origin.ranks[0] = []edge{host.edge().folded()}, host.rank()
		if origin.edges[0].kind == freeKind { // only the path's free segments fill slots
			origin.edges[0].kind = variableKind
		}
		if p.needsPort {
			origin.ranks[1] = 0
		}
	}
	var routes []route
	variants := p.skeleton(l.head)
	for i, v := range variants {
		if p.opts.HTTP && i > 0 && v.segments[0].literals > 0 && !v.segments[0].several { // no path starts like this
			continue
		}
		if p.opts.HTTP && len(v.segments) == 1 && v.segments[0].kind() == literalKind && v.segments[0].prefix == "" {
			v.segments, v.inexact = append(v.segments, segment{}), true // an empty path is "/"
		}
		routes = append(routes, p.route(origin, &v))
	}
	if p.ampOpens { // what follows the fixed segments may hold the query
		v := variants[len(variants)-1].clone()
		v.segments, v.trailing = v.segments[:p.fixedSlashes+1], ""
		if len(variants) > 1 {
			v.last().prefix = ""
		}
		v.last().several, v.last().vars = true, 2
		opened := p.route(origin, &v)
		opened.ranks = routes[0].ranks
		routes = append(routes, opened)
	}
	return routes
}

func (p *Program) route(origin route, v *variant) route {
	segments := v.segments
	if p.opts.HTTP { // every path starts with a slash
		if segments = segments[1:]; v.segments[0].several {
			segments = append([]segment{{vars: 2, several: true}}, segments...)
		}
	}
	r := route{
		edges: append(make([]edge, 0, len(segments)+1), origin.edges...),
		ranks: append(make([]uint32, 0, len(segments)+len(origin.ranks)), origin.ranks...),
	}
	filled, exact := v.exactSlots()
	r.exact = exact && p.opts.HTTP && v.segments[0] == segment{} && !p.ambiguous && !p.ampOpens && !p.members &&
		p.extent == throughPath && int(p.slots) <= len(Vars{}.spans)
	r.complete = r.exact && filled == p.slots && p.origin == nil && !p.checked && !p.repeated
	r.ignoresQuery = len(p.items) == 0
	open := true
	for _, s := range segments {
		if r.ranks = append(r.ranks, s.rank()); !open {
			continue
		}
		e := s.edge()
		if s.several {
			e.suffix, open = v.trailing, false
		}
		if !p.opts.HTTP {
			e = e.folded()
		}
		r.edges = append(r.edges, e)
	}
	return r
}

func (s *segment) edge() edge { return edge{s.kind(), s.prefix, s.suffix} }

func (e edge) folded() edge {
	return edge{e.kind, string(foldASCII([]byte(e.prefix))), string(foldASCII([]byte(e.suffix)))}
}

func foldASCII(text []byte) []byte {
	for i, c := range text {
		if c >= 'A' && c <= 'Z' {
			text[i] = c | 0x20
		}
	}
	return text
}
