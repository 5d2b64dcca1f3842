package router

// This file decides what becomes of a request that has reached no route, or has reached one by a path that is in doubt.
// [table.decide] is the only statement of the order. With GET /{+file} beside an Exclusive /admin that has GET /users:
//
//	GET //admin/users     1. 307, since the mended path has a route
//	GET //admin/a.txt     2. 404 of the group, though /{+file} matches the path as it is
//	GET /..%2Fa.txt       4. 400
//	PUT /admin/users      5. 405

import (
	"cmp"
	"fmt"
	"net/http"
	"strings"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/table/index"
)

// A decision is what the steps of decide know of a request, besides its search.
type decision struct {
	detour
	route       *binding // that the search has found, or nil
	keeper      *binding // that has the path as it was sent without serving it, or nil
	faults, off Redirect // what a redirect would mend, and what it must leave
	fenced      string   // the reading of the path that the claimant has, if it is not the mended one
}

// decide returns the route that serves the request of a search, or else the router's answer. The search has found b, which
// may be nil. Unless looksAhead is set, it does not ask what becomes of a redirect.
func (t *table) decide(s *search, b *binding, looksAhead bool) (*binding, *answer) {
	d := decision{route: b, off: t.root.own.off()}
	d.table, d.vary = t, varyOf(s)
	if verdictOf(s) == program.Claim {
		d.route, d.keeper = nil, b
	} else if b != nil {
		d.off = b.off()
	}
	d.faults = faultsOf(&s.Target, d.route) &^ d.off

	// 1. A redirect comes first, since the next request is judged anew, and its route is one that no fence keeps it from.
	if a := d.mendPath(s); a != nil && (!looksAhead || t.settles(s, a)) {
		return nil, a
	}
	// 2. All that follows speaks for the route that was found, so it must not be one that the path is kept from.
	a := d.keepOut(s)
	// 3. ServeMux adds the slash of a subtree before it looks at any value.
	if a == nil {
		if next, to := d.subtree(s, d.route); to != nil {
			return nil, d.redirect(&next, to)
		}
	}
	// 4. A path that climbs is refused before its methods are listed, since it is no URL that any method may have.
	if a == nil {
		a = d.refuseDots(s)
	}
	// 5. Only now is the path known to be what it seems.
	if a == nil {
		a = d.refuseMisfit(s)
	}
	if a == nil {
		return d.route, nil
	}
	return nil, a.varying(d.vary).fencedBy(cmp.Or(d.claimant, d.keeper), d.fenced)
}

// mendPath returns the redirect to a path without the faults of this one, or with the other final slash, or nil.
func (d *decision) mendPath(s *search) *answer {
	mayLackSlash := d.route == nil && (s.NearMiss || strings.HasSuffix(s.Path, "/"))
	if d.faults == 0 && !mayLackSlash || s.Method == http.MethodConnect {
		return nil
	}
	next, to := d.find(s, d.faults, d.off, d.route == nil || d.faults&DotSegments != 0)
	if to == nil {
		return nil
	}
	return d.redirect(&next, to)
}

// keepOut returns a 404 if the path stands for one that its route may not have, or nil.
func (d *decision) keepOut(s *search) *answer {
	if d.claimant == nil {
		d.claimant, d.fenced = d.dodged(s, d.route)
	}
	if d.route == nil || d.claimant == nil {
		return nil
	}
	if isMount := d.claimant.fenceOf == nil; isMount && climber(&s.Vars) != "" { // the 400 says more
		return nil
	}
	return notFound
}

// refuseDots returns the answer to a path whose dot segments no redirect has mended, or nil.
func (d *decision) refuseDots(s *search) *answer {
	if d.route != nil {
		if name := climber(&s.Vars); name != "" {
			return badRequest(fmt.Errorf(`variable %q holds a ".." segment`, name))
		}
	}
	if d.faults&DotSegments != 0 {
		return notFound
	}
	return nil
}

// refuseMisfit returns the answer to a request that does not fit just one route, or nil.
func (d *decision) refuseMisfit(s *search) *answer {
	switch {
	case d.route == nil:
		return d.table.refuse(s)
	case s.Outcome != nil && s.Outcome.Tied != nil:
		return badRequest(fmt.Errorf("the request fits several routes equally, by %s; send the keys and headers of just one", brief.List(s.Outcome.Tied)))
	case verdictOf(s) != program.Match:
		return badRequest(d.route.program().Fault(&s.Target))
	}
	return nil
}

// faultsOf returns what a redirect would mend in a path that has reached b, or no route.
func faultsOf(t *program.Target, b *binding) (faults Redirect) {
	if t.Decoded && !index.MayBeUnclean(t.Path) { // this saves a tenth of a 404
		return 0
	}
	if hasDotSegment(t.Path, !t.Decoded) {
		faults = DotSegments
	}
	// A route may spell out a doubled slash, or allow an empty value.
	if strings.Contains(t.Path, "//") && (b == nil || b.program().Several && !strings.Contains(pathOf(b.template), "//")) {
		faults |= DoubledSlashes
	}
	return faults
}

// climber returns the name of a variable of several segments of which one is "..", or "".
func climber(vars *capture.Vars) string {
	for name, text := range vars.Segments() {
		if hasParentSegment(text) {
			return name
		}
	}
	return ""
}

// hasParentSegment reports whether one of the segments of a decoded text is "..".
func hasParentSegment(text string) bool {
	return strings.Contains(text, "..") && strings.Contains("/"+text+"/", "/../")
}
