package router

// This file decides what becomes of a request that reached no route, or reached one by a path that is in
// doubt. A redirect to a path that has a route comes first, and then 400, 405 or 404.

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/engine"
	"github.com/uriway/uriway/internal/pct"
)

// An answer is a reply of the router's own.
type answer struct {
	status          int
	allow, location string
	cause           error
}

var (
	notFound = &answer{status: http.StatusNotFound}
	tooLong  = &answer{status: http.StatusRequestURITooLong, cause: errors.New("the URL is longer than the limit of 1 MiB")}
)

func badRequest(format string, args ...any) *answer {
	return &answer{status: http.StatusBadRequest, cause: fmt.Errorf(format, args...)}
}

// unusualTarget describes any request, or returns the answer to one that cannot be routed.
func (t *table) unusualTarget(target *engine.Target, req *http.Request) *answer {
	if req.URL == nil {
		return badRequest("the request has no URL")
	}
	setTarget(target, req)
	setSentPath(target, req)
	switch {
	case req.Method == http.MethodConnect && req.URL.Path == "": // a tunnel has no path to route by
		return notFound
	case target.Path == "*" && req.Method == http.MethodOptions:
		return &answer{status: http.StatusNoContent, allow: allowHeader(t.methods())}
	case target.Path[0] != '/' || req.URL.Opaque != "":
		return badRequest("the path does not start with a slash")
	case len(target.SentPath())+len(target.Query)+min(len(target.Query), 1) > engine.MaxURI:
		return tooLong
	case !target.Decoded && !pct.WellFormed(target.Path):
		return badRequest("the path has a bad percent-escape")
	}
	return nil
}

func (t *table) decide(s *search, entry *engine.Entry[*binding]) (*binding, *answer) {
	target, vars := &s.Target, &s.Vars
	var faults Redirect
	if hasDotSegment(target.Path, !target.Decoded) {
		faults = DotSegments
	}
	// A route may spell out a doubled slash, or allow an empty value.
	if strings.Contains(target.Path, "//") && (entry == nil || swallowsSlashes(entry.Value)) {
		faults |= DoubledSlashes
	}
	if faults &^= t.off; faults != 0 || entry == nil {
		if location := t.redirect(target, faults, entry == nil || faults&DotSegments != 0); location != "" {
			return nil, &answer{status: http.StatusTemporaryRedirect, location: location}
		}
	}
	if entry != nil {
		if name := climber(vars); name != "" {
			return nil, badRequest(`variable %q holds a ".." segment`, name)
		}
	}
	switch {
	case faults&DotSegments != 0, entry == nil && !s.OtherMethods:
		return nil, notFound
	case entry == nil:
		return nil, t.refuse(target)
	case vars.Malformed():
		return nil, badRequest("the query item %.100q has a bad percent-escape", vars.BadItem())
	}
	return entry.Value, nil
}

func swallowsSlashes(b *binding) bool {
	_, path := splitOrigin(b.template.String())
	path, _, _ = strings.Cut(path, "?")
	return b.entry.Program.HasSeveral() && !strings.Contains(path, "//")
}

// climber returns the name of a variable of several segments of which one is "..", or "".
func climber(vars *engine.Vars) string {
	for name, text := range vars.Segments() {
		if !strings.Contains(text, "..") {
			continue
		}
		for segment := range strings.SplitSeq(text, "/") {
			if segment == ".." {
				return name
			}
		}
	}
	return ""
}

// refuse answers a request that no route takes: by the methods that its URL allows, or with 404.
func (t *table) refuse(target *engine.Target) *answer {
	methods := make([]string, 0, 12)
	t.index.Each(target, func(e *engine.Entry[*binding]) {
		// A catch-all for OPTIONS, as for CORS, does not make every URL exist. A route for any method can
		// only have been added just now.
		if e.Method != "" && (e.Method != http.MethodOptions || !e.Program.HasSeveral()) {
			methods = append(methods, e.Method)
		}
	})
	switch {
	case len(methods) == 0:
		return notFound
	case target.Method == http.MethodOptions:
		return &answer{status: http.StatusNoContent, allow: allowHeader(methods)}
	}
	return &answer{status: http.StatusMethodNotAllowed, allow: allowHeader(methods)}
}

func allowHeader(methods []string) string {
	if methods = append(methods, http.MethodOptions); slices.Contains(methods, http.MethodGet) {
		methods = append(methods, http.MethodHead)
	}
	slices.Sort(methods)
	return strings.Join(slices.Compact(methods), ", ")
}

// methods returns the methods that any route names.
func (t *table) methods() (methods []string) {
	t.index.All(func(e *engine.Entry[*binding]) {
		if e.Method != "" && !slices.Contains(methods, e.Method) {
			methods = append(methods, e.Method)
		}
	})
	return methods
}
