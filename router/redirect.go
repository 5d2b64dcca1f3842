package router

// This file finds where to redirect a request. It works on the path as sent, so escapes are kept.

import (
	"net/http"
	"strings"

	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/program"
	"github.com/uriway/uriway/internal/routed"
)

// A detour is the search for a redirect.
type detour struct {
	table   *table
	request search // only what it says of the request
	vary    []string
	claimed bool // the mended path is the bare prefix of a mount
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
	if to == nil && (anySlash || d.claimed) && off&FinalSlash == 0 && next.Path != "/" {
		next.Path = toggleSlash(next.Path)
		to = d.reach(next)
		if to != nil && to.off&FinalSlash != 0 {
			to = nil
		}
	}
	if to != nil && to.off&faults != 0 { // that route wants some of the path as it was
		return d.find(faults&^to.off, off|to.off, anySlash)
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
	s := search{Target: target, Method: d.request.Method, Headers: d.request.Headers, Sent: d.request.Sent}
	entry := d.table.index.Find(&s)
	d.vary = append(d.vary, varyOf(&s)...)
	d.claimed = d.claimed || verdictOf(&s) == program.Claim
	if entry == nil || verdictOf(&s) == program.Claim || strings.HasPrefix(target.Path, "//") || climber(&s.Vars) != "" {
		return nil
	}
	return entry.Value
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

// withPrefix puts back what has been removed from the start of a request's path. The client chose that, so it too
// must not start with "//".
func withPrefix(req *http.Request, from *program.Target, basePath, location string) string {
	return "/" + strings.TrimLeft(routed.Prefix(req, from, basePath)+location, "/")
}

// preferSlash is the middleware of a subtree of ServeMux. With "/" and "/docs/", ServeMux redirects /docs to /docs/,
// although "/" matches it.
func preferSlash(rt *Route, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
		if location := rt.binding.Load().table.withSlash(req); location != "" {
			http.Redirect(w, req, location, http.StatusTemporaryRedirect)
		} else {
			next.ServeHTTP(w, req)
		}
	})
}

// withSlash returns the URL with a final slash added, if a route matches just that, and else "".
func (t *table) withSlash(req *http.Request) string {
	var from search
	if t.describe(req, &from) != nil || strings.HasSuffix(from.Path, "/") || strings.HasPrefix(from.Path, "//") || req.Method == http.MethodConnect {
		return ""
	}
	s := from
	s.Path += "/"
	to, _ := t.find(&s)
	if to == nil {
		return ""
	}
	for _, rest := range s.Vars.Segments() {
		if rest != "" {
			return ""
		}
	}
	return withPrefix(req, &from.Target, to.BasePath, location(&s.Target))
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
