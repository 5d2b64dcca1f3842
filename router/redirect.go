package router

// This file finds where to redirect a request. It works on the path as sent, so escapes are kept.

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/router/internal/routed"
)

// A detour is the search for a redirect.
type detour struct {
	table    *table
	vary     []string
	claimant *binding // that has the mended path without serving it: a mount its bare prefix, or a fence
}

// find returns a target that mends the faults of the request's path, and its route, or nil. The kinds of fault in
// off are left as they are. With anySlash set, it may also add or drop a final slash.
func (d *detour) find(from *search, faults, off Redirect, anySlash bool) (program.Target, *binding) {
	next := from.Target
	if faults != 0 {
		next.Path = clean(next.SentPath(), off)
		next.Decoded = false
	}
	var to *binding
	if faults != 0 {
		to = d.reach(from, next)
	}
	if to == nil && (anySlash || d.claimant != nil) && off&FinalSlash == 0 && next.Path != "/" {
		next.Path = toggleSlash(next.Path)
		to = d.reach(from, next)
		if to != nil && to.off()&FinalSlash != 0 {
			to = nil
		}
	}
	if to != nil && to.off()&faults != 0 { // that route wants some of the path as it was
		return d.find(from, faults&^to.off(), off|to.off(), anySlash)
	}
	if to != nil && to.Subtree { // one redirect does for two
		s := from.Again(next)
		if slashed, subtree := d.subtree(&s, d.look(&s)); subtree != nil {
			return slashed, subtree
		}
	}
	return next, to
}

func toggleSlash(path string) string {
	if trimmed, had := strings.CutSuffix(path, "/"); had {
		return trimmed
	}
	return path + "/"
}

// reach returns the route of a target, unless it has none or is not safe as a Location: "//x" would name another host.
func (d *detour) reach(from *search, target program.Target) *binding {
	s := from.Again(target)
	b := d.look(&s)
	if verdictOf(&s) == program.Claim {
		d.claimant = cmp.Or(d.claimant, b)
		return nil
	}
	if strings.HasPrefix(target.Path, "//") || b == nil || climber(&s.Vars) != "" {
		return nil
	}
	if fence, _ := d.dodged(&s, b); fence != nil {
		return nil
	}
	return b
}

// look returns the binding that a search finds, or nil, and notes the headers that could have changed that.
func (d *detour) look(s *search) *binding {
	entry := d.table.index.Find(s)
	d.vary = slices.Concat(d.vary, varyOf(s))
	if entry == nil {
		return nil
	}
	return entry.Value
}

func (d *detour) redirect(target *program.Target, to *binding) *answer {
	a := answer{status: http.StatusTemporaryRedirect, location: location(target), basePath: to.basePath}
	return a.varying(d.vary)
}

// settles reports whether a client that follows a redirect comes to an end. One to a path with no faults does. But a route
// may want its dot segments kept, and the route that the next request finds first may not.
func (t *table) settles(from *search, a *answer) bool {
	const mostHops = 4 // one for each kind of fault, and one for a subtree
	for range mostHops {
		s := from.Again(a.destination(from.Target))
		if faultsOf(&s.Target, nil) == 0 {
			return true
		}
		if _, a = t.decide(&s, (&detour{table: t}).look(&s), false); a == nil || a.location == "" {
			return true
		}
	}
	return false
}

// leadsBack reports whether a redirect leads to the path that the client sent, because code before the router has changed
// that. chi's StripSlashes makes /ui of /ui/, which would be redirected to /ui/ for ever.
func leadsBack(req *http.Request, s *search, a *answer) bool {
	sent := pct.Decode(routed.SentPath(req))
	removed, endsInLocation := strings.CutSuffix(sent, pct.Decode(a.destination(s.Target).Path))
	isUnchanged := strings.HasSuffix(sent, pct.Decode(s.SentPath()))
	return endsInLocation && !isUnchanged && faultsOf(&program.Target{Path: removed + "/", Decoded: true}, nil) == 0
}

// subtree returns the target and the route to redirect to, if a search has found a subtree of ServeMux and another
// route has just its path with a final slash. With "/" and "/docs/", ServeMux redirects /docs although "/" matches it.
func (d *detour) subtree(s *search, b *binding) (program.Target, *binding) {
	if b == nil || !b.Subtree || b.off()&FinalSlash != 0 || s.Method == http.MethodConnect {
		return program.Target{}, nil
	}
	if !hasRest(&s.Vars) || strings.HasSuffix(s.Path, "/") || strings.HasPrefix(s.Path, "//") {
		return program.Target{}, nil
	}
	slashed := s.Again(s.Target)
	slashed.Path += "/"
	to := d.look(&slashed)
	if to == nil || verdictOf(&slashed) != program.Match || to.off()&FinalSlash != 0 || hasRest(&slashed.Vars) {
		return program.Target{}, nil
	}
	return slashed.Target, to
}

// hasRest reports whether a variable of several segments has taken any text.
func hasRest(vars *capture.Vars) bool {
	for _, rest := range vars.Segments() {
		if rest != "" {
			return true
		}
	}
	return false
}

// location writes a path and a query with all that a URI cannot hold escaped, a backslash above all.
func location(target *program.Target) string {
	text := pct.Reserved.Encode(target.SentPath())
	if !target.HasQuery {
		return text
	}
	query := []byte(text + "?")
	for _, c := range []byte(target.Query) {
		if c == '%' || c != '#' && pct.Reserved.Has(c) { // a bad escape stays bad
			query = append(query, c)
		} else {
			query = pct.AppendTriplet(query, c)
		}
	}
	return string(query)
}

// locationOf returns the Location of a redirect, with all that has been removed from the start of the request's path.
// The client chose that, so it too must not start with "//".
func (t *table) locationOf(req *http.Request, from *search, a *answer) string {
	return "/" + strings.TrimLeft(routed.Prefix(req, &from.Target, t.id, a.basePath)+a.location, "/")
}

// dots returns 1 for the segment ".", 2 for "..", and else 0.
func dots(segment string, encoded bool) int {
	for n, want := range [...]string{".", ".."} {
		if segment == want || encoded && pct.Equal(segment, want, false) {
			return n + 1
		}
	}
	return 0
}

func hasDotSegment(path string, encoded bool) bool {
	if !strings.Contains(path, "/.") && (!encoded || !strings.Contains(path, "/%2")) {
		return false
	}
	for segment := range strings.SplitSeq(path, "/") {
		if dots(segment, encoded) > 0 {
			return true
		}
	}
	return false
}

// clean removes dot segments as RFC 3986 section 5.2.4 does, and empty ones, but not the kinds in keep.
func clean(path string, keep Redirect) string {
	var kept []string
	segments := strings.Split(path[1:], "/")
	for i, segment := range segments {
		n := dots(segment, true)
		if keep&DotSegments != 0 {
			n = 0
		}
		if n == 2 && len(kept) > 0 {
			kept = kept[:len(kept)-1]
		}
		if n > 0 {
			segment = ""
		}
		if segment != "" || i == len(segments)-1 || n == 0 && keep&DoubledSlashes != 0 {
			kept = append(kept, segment)
		}
	}
	return "/" + strings.Join(kept, "/")
}
