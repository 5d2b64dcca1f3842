package router

// This file serves a request. Nearly all go straight from the index to their handler; answer.go has the rest.

import (
	"net/http"
	"net/url"
	"runtime"

	"github.com/uriway/uriway/internal/capture"
	"github.com/uriway/uriway/internal/index"
	"github.com/uriway/uriway/internal/program"
	"github.com/uriway/uriway/internal/routed"
	"github.com/uriway/uriway/match"
)

type search = index.Search[*binding]

// ServeHTTP dispatches the request to the route that wins, or answers it.
func (r *Router) ServeHTTP(w http.ResponseWriter, req *http.Request) {
	t := r.table.Load()
	if t == nil {
		t = r.current()
	}
	if u := req.URL; isUsual(u) {
		var vars capture.Vars
		if b, ok := t.index.Straight(req.Method, u.Path, u.RawQuery, &vars); ok {
			if b.isBare() && req.Pattern == "" { // nothing is to be written but the Pattern
				req.Pattern = b.Pattern
				b.call(w, req, &vars)
				return
			}
			var target program.Target
			routed.SetTarget(&target, req)
			b.serve(w, req, &target, &vars)
			return
		}
	}
	t.serve(w, req)
}

// isUsual reports whether a URL has a short path that net/url has decoded without loss.
func isUsual(u *url.URL) bool {
	return u != nil && u.RawPath == "" && u.Path != "" && u.Path[0] == '/' && len(u.Path)+len(u.RawQuery) < maxItems
}

// serve serves any request.
func (t *table) serve(w http.ResponseWriter, req *http.Request) {
	var s search
	b, answer := t.route(req, &s)
	if b == nil {
		t.reply(w, req, &s.Target, answer)
		return
	}
	addVary(w, varyOf(&s))
	b.serve(w, req, &s.Target, &s.Vars)
}

// isBare reports whether the handler has no middleware, and needs no variables in its request.
func (b *binding) isBare() bool { return b.bare && b.wrapped.Load() == nil }

func (b *binding) serve(w http.ResponseWriter, req *http.Request, target *program.Target, vars *capture.Vars) {
	wrapped := b.wrapped.Load()
	req = b.Deliver(req, target, vars, b.bare && wrapped == nil)
	if wrapped == nil {
		b.call(w, req, vars)
		return
	}
	(*wrapped).ServeHTTP(w, req)
	runtime.KeepAlive(b)
}

// call calls the handler itself.
func (b *binding) call(w http.ResponseWriter, req *http.Request, vars *capture.Vars) {
	if b.direct != nil {
		b.direct(w, req, match.Vars(*vars))
	} else {
		b.handler.ServeHTTP(w, req)
	}
	runtime.KeepAlive(b) // the request names it only weakly, and it may have been removed by now
}

// Lookup returns the route that would serve the request, with its variables, and leaves the request as it is.
// It reports false where the router would answer by itself.
func (r *Router) Lookup(req *http.Request) (*Route, match.Vars, bool) {
	var s search
	b, _ := r.current().route(req, &s)
	if b == nil {
		return nil, match.Vars{}, false
	}
	return b.route, match.Vars(s.Vars), true
}

// route returns the binding that serves a request, or else the router's answer.
func (t *table) route(req *http.Request, s *search) (*binding, *answer) {
	if answer := t.describe(req, s); answer != nil {
		return nil, answer
	}
	return t.find(s)
}

// describe sets the request of a search, or returns the answer to one that cannot be routed.
func (t *table) describe(req *http.Request, s *search) *answer {
	s.Method = req.Method
	s.Headers = req.Header
	if isUsual(req.URL) && s.Method != "" {
		routed.SetTarget(&s.Target, req)
	} else if answer := t.describeUnusual(req, s); answer != nil {
		return answer
	}
	if t.index.HasHosts() {
		routed.SetHost(&s.Target, req)
	}
	return nil
}

// find returns the binding that serves the request of a search, or else the router's answer.
func (t *table) find(s *search) (*binding, *answer) {
	entry := t.index.Find(s)
	if entry == nil {
		return t.decide(s, nil)
	}
	if s.Unclean || s.Outcome != nil {
		return t.decide(s, entry.Value)
	}
	return entry.Value, nil
}
