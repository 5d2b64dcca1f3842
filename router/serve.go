package router

// This file serves a request. Nearly all go straight from the index to their handler; decide.go has the rest.

import (
	"net/http"
	"net/url"
	"runtime"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/pct"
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
	if b == nil || b.mayStray.Load() {
		if b, req = t.dispatch(w, req, &vars); b == nil {
			return
		}
	}
	c := b.chain.Load()
	req = routed.KeepPath(c.Deliver(req, &vars))
	if c.direct != nil {
		c.direct(w, req, match.Vars(vars))
	} else {
		c.handler.ServeHTTP(w, req)
	}
	runtime.KeepAlive(c) // its 400 is held weakly, and the route may have been removed by now
}

// isUsual reports whether a URL has a short path that net/url has decoded without loss.
func isUsual(u *url.URL) bool {
	return u != nil && u.RawPath == "" && u.Path != "" && u.Path[0] == '/' && len(u.Path)+len(u.RawQuery) < maxItems
}

// dispatch returns the route of any request and the request to give it, and sets vars. Or else it serves or answers the
// request itself, and returns nil.
func (t *table) dispatch(w http.ResponseWriter, req *http.Request, vars *capture.Vars) (*binding, *http.Request) {
	var s search
	b, answer := t.route(req, &s)
	if b == nil {
		t.reply(w, req, &s, answer)
		return nil, nil
	}
	if answer != nil {
		own := new(*req)
		own.URL = routed.WithPath(req.URL, pct.Decode(s.Path), s.Path)
		req.Pattern, req = b.pattern, own
	}
	crossings := t.crossings(&s.Target, b)
	if holdsVary := t.hasGuards() && varyOf(&s) != nil; crossings != nil || holdsVary {
		t.serveGuarded(w, req, &s, b, crossings)
		return nil, nil
	}
	addVary(w, varyOf(&s))
	*vars = s.Vars
	return b, req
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

// route returns the binding that serves a request, or else the router's answer. It returns both if that is a redirect to
// the path that the client sent, which is then the path of the search.
func (t *table) route(req *http.Request, s *search) (*binding, *answer) {
	if answer := t.describe(req, s); answer != nil {
		return nil, answer
	}
	b, answer := t.find(s)
	if b == nil && answer.location != "" && leadsBack(req, s, answer) {
		sent := s.Again(answer.destination(s.Target))
		if b, _ = t.find(&sent); b != nil {
			*s = sent
		}
	}
	return b, answer
}

// describe sets the request of a search, or returns the answer to one that cannot be routed.
func (t *table) describe(req *http.Request, s *search) (a *answer) {
	s.Method = req.Method
	s.Headers = req.Header
	if isUsual(req.URL) && s.Method != "" {
		routed.SetTarget(&s.Target, req)
	} else {
		a = t.describeUnusual(req, s)
	}
	if req.URL != nil && (t.index.HasHosts() || t.wards.index.HasHosts()) {
		routed.SetHost(&s.Target, req)
	}
	return a
}

// find returns the binding that serves the request of a search, or else the router's answer.
func (t *table) find(s *search) (b *binding, a *answer) {
	entry := t.index.Find(s)
	if entry == nil && t.hasHTTPSPorts.Load() { // a browser leaves that port out, and a proxy may have ended the TLS
		*s = s.Again(s.Target)
		s.MayBeHTTPS = true
		entry = t.index.Find(s)
	}
	if entry != nil {
		b = entry.Value
	}
	if b == nil || s.Unclean || s.Outcome != nil {
		b, a = t.decide(s, b, true)
	}
	if b != nil && t.hasGuards() { // this comes last, so that a guard changes no other answer
		if a = t.refuseDoubt(s, b); a != nil {
			return nil, a.varying(varyOf(s))
		}
	}
	return b, a
}
