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
	request  search // only what it says of the request
	vary     []string
	claimant *binding // that has the mended path without serving it: a mount its bare prefix, or a fence
}

// find returns a target that mends the faults of the request's path, and its route, or nil. The kinds of fault in
// off are left as they are. With anySlash set, it may also add or drop a final slash.
func (d *detour) find(faults, off Redirect, anySlash bool) (program.Target, *binding) {
	next := d.request.Target
	if faults != 0 {
		next.Path = clean(next.SentPath(), off)
		next.Decoded = false
	}
	var to *binding
	if faults != 0 {
		to = d.reach(next)
	}
	if to == nil && (anySlash || d.claimant != nil) && off&FinalSlash == 0 && next.Path != "/" {
		next.Path = toggleSlash(next.Path)
		to = d.reach(next)
		if to != nil && to.off&FinalSlash != 0 {
			to = nil
		}
	}
	if to != nil && to.off&faults != 0 { // that route wants some of the path as it was
		return d.find(faults&^to.off, off|to.off, anySlash)
	}
	if to != nil && to.prefersSlash { // one redirect does for two
		s := d.request.Again(next)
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
func (d *detour) reach(target program.Target) *binding {
	s := d.request.Again(target)
	b := d.look(&s)
	if verdictOf(&s) == program.Claim {
		d.claimant = cmp.Or(d.claimant, b)
		return nil
	}
	if strings.HasPrefix(target.Path, "//") || b == nil || climber(&s.Vars) != "" || d.dodged(&target, b) != nil {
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

// dodged returns the fence that would have kept a path from its route b if the path were mended, or nil. A handler that
// cleans its path, as a file server does, reads //admin/x as /admin/x.
func (d *detour) dodged(target *program.Target, b *binding) *binding {
	if b == nil || d.table.fences.Load() == nil || faultsOf(target, nil) == 0 {
		return nil
	}
	mended := d.request.Again(*target)
	mended.Path, mended.Decoded = clean(target.SentPath(), 0), false
	if fence := d.table.index.FenceAgainst(&mended, &b.entry); fence != nil {
		d.vary = fence.Headers.AppendNames(slices.Clip(d.vary))
		return fence.Value
	}
	return nil
}

// subtree returns the target and the route to redirect to, if a search has found a subtree of ServeMux and another
// route has just its path with a final slash. With "/" and "/docs/", ServeMux redirects /docs although "/" matches it.
func (d *detour) subtree(s *search, b *binding) (program.Target, *binding) {
	if b == nil || !b.prefersSlash || b.off&FinalSlash != 0 || s.Method == http.MethodConnect {
		return program.Target{}, nil
	}
	if !hasRest(&s.Vars) || strings.HasSuffix(s.Path, "/") || strings.HasPrefix(s.Path, "//") {
		return program.Target{}, nil
	}
	slashed := s.Again(s.Target)
	slashed.Path += "/"
	to := d.look(&slashed)
	if to == nil || verdictOf(&slashed) != program.Match || to.off&FinalSlash != 0 || hasRest(&slashed.Vars) {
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
