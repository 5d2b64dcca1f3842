package router

// This file serves a request. Nearly all go straight from the index to their handler; answer.go has the rest.

import (
	"net/http"
	"net/url"
	"runtime"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/table/index"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router/internal/routed"
)

type search = index.Search[*binding]

// ServeHTTP dispatches the request to the route that wins, or answers it.
func (r *Router) ServeHTTP(w http.ResponseWriter, req *http.Request) {
	t := r.table.Load()
	if t == nil {
		t = r.current()
	}
	var (
		vars capture.Vars
		b    *binding
	)
	if u := req.URL; isUsual(u) && req.Host != "" {
		b = t.index.Straight(req.Method, req.Host, u.Path, u.RawQuery, &vars)
	}
	if b == nil {
		if b = t.dispatch(w, req, &vars); b == nil {
			return
		}
	}
	c := b.chain.Load()
	req = c.Deliver(req, &vars)
	if c.direct != nil {
		c.direct(w, req, match.Vars(vars))
	} else {
		c.handler.ServeHTTP(w, req)
	}
	runtime.KeepAlive(b) // its Reply for 400 is held weakly, and the route may have been removed by now
}

// isUsual reports whether a URL has a short path that net/url has decoded without loss.
func isUsual(u *url.URL) bool {
	return u != nil && u.RawPath == "" && u.Path != "" && u.Path[0] == '/' && len(u.Path)+len(u.RawQuery) < maxItems
}

// dispatch returns the route of any request and sets vars, or else answers it and returns nil.
func (t *table) dispatch(w http.ResponseWriter, req *http.Request, vars *capture.Vars) *binding {
	var s search
	b, answer := t.route(req, &s)
	if b == nil {
		t.reply(w, req, &s, answer)
		return nil
	}
	addVary(w, varyOf(&s))
	*vars = s.Vars
	return b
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
