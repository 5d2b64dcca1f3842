package router

// This file finds where to redirect a request. It works on the path as sent, so escapes are kept.

import (
	"net/http"
	"strings"

	"github.com/uriway/uriway/internal/engine"
	"github.com/uriway/uriway/internal/pct"
)

// redirect returns the Location that mends the faults of a path and has a route, or "". With anySlash set,
// it may also add or drop a final slash.
func (t *table) redirect(target *engine.Target, faults Redirect, anySlash bool) string {
	if target.Method == http.MethodConnect {
		return ""
	}
	next := *target
	if faults != 0 {
		next.Path, next.Decoded = clean(target.SentPath(), t.off), false
		if t.reaches(&next) {
			return location(&next)
		}
	}
	if !anySlash || t.off&FinalSlash != 0 || next.Path == "/" {
		return ""
	}
	if trimmed, had := strings.CutSuffix(next.Path, "/"); had {
		next.Path = trimmed
	} else {
		next.Path += "/"
	}
	if t.reaches(&next) {
		return location(&next)
	}
	return ""
}

// reaches reports whether target has a route, and is safe as a Location: "//x" would name another host.
func (t *table) reaches(target *engine.Target) bool {
	s := search{Target: *target}
	return !strings.HasPrefix(target.Path, "//") && t.index.Find(&s) != nil && climber(&s.Vars) == ""
}

// location writes a path and a query with all that a URI cannot hold escaped, a backslash above all.
func location(target *engine.Target) string {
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
