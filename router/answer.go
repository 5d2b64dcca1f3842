package router

// This file has the answers that the router gives by itself, and finds the methods that a URL allows.

import (
	"cmp"
	"errors"
	"net/http"
	"slices"
	"strings"
	"sync"

	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/table/index"
	"github.com/uriway/uriway/router/internal/routed"
)

// An answer is a reply of the router's own.
type answer struct {
	status             int
	allow              string
	location, basePath string
	vary               []string
	cause              error
	fence              *binding // that has kept the request from any route, or nil
	fenced             string   // the path that it has refused, if that is not the mended one
}

// maxItems is the most items that net/url reads in a query. Of a longer one it reads none, so a guard that calls
// URL.Query would not see what the handler sees.
const maxItems = 10000

var (
	notFound     = &answer{status: http.StatusNotFound}
	tooLong      = &answer{status: http.StatusRequestURITooLong, cause: errors.New("the URL is longer than the limit of 1 MiB")}
	tooManyItems = badRequest(errors.New("the query has more than the limit of 10,000 items"))
)

func badRequest(cause error) *answer { return &answer{status: http.StatusBadRequest, cause: cause} }

// varying returns a copy of a that also depends on some headers.
func (a *answer) varying(names []string) *answer {
	if len(names) == 0 {
		return a
	}
	varied := *a
	varied.vary = slices.Compact(slices.Sorted(slices.Values(slices.Concat(a.vary, names))))
	return &varied
}

// describeUnusual describes any request, or returns the answer to one that cannot be routed.
func (t *table) describeUnusual(req *http.Request, s *search) *answer {
	if req.URL == nil {
		return badRequest(errors.New("the request has no URL"))
	}
	s.Method = cmp.Or(req.Method, http.MethodGet)
	routed.SetTarget(&s.Target, req)
	routed.SetSentPath(&s.Target, req)
	switch {
	case req.Method == http.MethodConnect && req.URL.Path == "": // a tunnel has no path to route by
		return notFound
	case s.Path == "*" && req.Method == http.MethodOptions:
		return &answer{status: http.StatusNoContent, allow: allowHeader(t.methods())}
	case s.Path[0] != '/' || req.URL.Opaque != "":
		return badRequest(errors.New("the path does not start with a slash"))
	case !s.Decoded && !pct.WellFormed(s.Path):
		return cmp.Or(overLimit(&s.Target), badRequest(errors.New("the path has a bad percent-escape")))
	}
	return overLimit(&s.Target)
}

// overLimit returns the answer to a target that is too large, or nil.
func overLimit(t *program.Target) *answer {
	switch {
	case len(t.SentPath())+len(t.Query)+min(len(t.Query), 1) > program.MaxURI:
		return tooLong
	case strings.Count(t.Query, "&") >= maxItems:
		return tooManyItems
	}
	return nil
}

func verdictOf(s *search) program.Verdict {
	if s.Outcome == nil {
		return program.Match
	}
	return s.Outcome.Verdict
}

func varyOf(s *search) []string {
	if s.Outcome == nil {
		return nil
	}
	return s.Outcome.Vary
}

// fencedBy returns a copy of a that a claimant has caused, if that is a fence. The path is "" if it is the mended one.
func (a *answer) fencedBy(claimant *binding, path string) *answer {
	if claimant == nil || claimant.fenceOf == nil {
		return a
	}
	fenced := *a
	fenced.fence, fenced.fenced = claimant, path
	return &fenced
}

// destination returns the target that a redirect leads to.
func (a *answer) destination(from program.Target) program.Target {
	from.Path, _, _ = strings.Cut(a.location, "?")
	from.Decoded = false
	return from
}

// refusals holds the 405 for each set of the usual methods.
var refusals = sync.OnceValue(func() *[256]answer {
	var all [256]answer
	for methods := range all {
		all[methods] = answer{status: http.StatusMethodNotAllowed, allow: allowHeader(index.Methods(methods).Names())}
	}
	return &all
})

// refuse answers a request that no route takes: by the methods that its URL allows, or with 404.
func (t *table) refuse(s *search) *answer {
	if !s.MoreOthers && s.Others == 0 {
		return notFound
	}
	hasClaims := t.hasClaims.Load()
	if !s.MoreOthers && s.Method != http.MethodOptions && !hasClaims {
		return &refusals()[s.Others]
	}
	var routes []*binding
	vary := t.index.Each(s, func(e *index.Entry[*binding]) {
		// A catch-all for OPTIONS, as for CORS, does not make every URL exist. A route for the method of the request
		// has been kept from it, or has only been added just now.
		if !e.Serves(s.Method) && (e.Method != http.MethodOptions || !e.Program.Several) {
			routes = append(routes, e.Value)
		}
	})
	var methods []string
	isListed := false
	for _, b := range routes {
		if !hasClaims || t.reaches(s, b) {
			methods = append(methods, b.entry.Method)
			isListed = isListed || !b.OnSubrouter
		}
	}
	switch {
	case !isListed:
		return notFound.varying(vary)
	case s.Method == http.MethodOptions:
		return &answer{status: http.StatusNoContent, allow: allowHeader(methods), vary: vary}
	}
	return &answer{status: http.StatusMethodNotAllowed, allow: allowHeader(methods), vary: vary}
}

// reaches reports whether the request of a search would not be kept from b, if it had the method of b.
func (t *table) reaches(s *search, b *binding) bool {
	other := s.Again(s.Target)
	other.Method = b.entry.Method
	if t.index.Find(&other) == nil || verdictOf(&other) == program.Claim || t.index.FenceAgainst(&other, &b.entry) != nil {
		return false
	}
	fence, _ := (&detour{table: t}).dodged(&other, b)
	return fence == nil
}

func allowHeader(methods []string) string {
	methods = append(methods, http.MethodOptions)
	if slices.Contains(methods, http.MethodGet) {
		methods = append(methods, http.MethodHead)
	}
	slices.Sort(methods)
	return strings.Join(slices.Compact(methods), ", ")
}

// methods returns the methods that any route names.
func (t *table) methods() (methods []string) {
	t.index.All(func(e *index.Entry[*binding]) {
		if e.Method != "" && !slices.Contains(methods, e.Method) {
			methods = append(methods, e.Method)
		}
	})
	return methods
}
