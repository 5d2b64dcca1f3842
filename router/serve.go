package router

// This file serves a request. Nearly all go straight from the index to their handler; decide.go has the rest.

import (
	"net/http"
	"strings"

	"github.com/uriway/uriway/internal/engine"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/match"
)

type search = engine.Search[*binding]

// ServeHTTP dispatches the request to the route that wins, or answers it.
func (r *Router) ServeHTTP(w http.ResponseWriter, req *http.Request) {
	t := r.table.Load()
	if t == nil {
		t = r.current()
	}
	var s search
	b, answer := t.route(req, &s)
	if b == nil {
		t.reply(w, req, &s.Target, answer)
		return
	}
	h := b.handler
	if wrapped := b.wrapped.Load(); wrapped != nil {
		h = *wrapped
	} else if b.direct != nil {
		req.Pattern = b.pattern
		b.direct(w, req, match.Vars(s.Vars))
		return
	}
	if b.hasVars {
		b.setPathValues(req, &s.Vars)
	}
	req.Pattern = b.pattern
	h.ServeHTTP(w, req)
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
	u, target, vars := req.URL, &s.Target, &s.Vars
	if u != nil && u.RawPath == "" && u.Path != "" && u.Path[0] == '/' && len(u.Path)+len(u.RawQuery) < engine.MaxURI/3 {
		setTarget(target, req)
	} else if answer := t.unusualTarget(target, req); answer != nil {
		return nil, answer
	}
	if t.index.HasHosts() {
		setHost(target, req)
	}
	entry := t.index.Find(s)
	if entry != nil && !vars.MayBeUnclean() && !vars.Malformed() {
		return entry.Value, nil
	}
	return t.decide(s, entry)
}

// setTarget describes a request whose URL has no RawPath.
func setTarget(target *engine.Target, req *http.Request) {
	u := req.URL
	target.Method, target.Path, target.Decoded, target.Whole = req.Method, u.Path, true, req.RequestURI
	target.Query, target.HasQuery = u.RawQuery, u.RawQuery != "" || u.ForceQuery
	if target.Method == "" {
		target.Method = http.MethodGet
	}
}

// setSentPath makes the path of a target the RawPath of the request, if that is how it was sent. It is read
// directly, because URL.EscapedPath drops it for a raw '|'. Code that changes only Path leaves it out of date.
func setSentPath(target *engine.Target, req *http.Request) {
	if raw := req.URL.RawPath; raw != "" && pct.Equal(raw, req.URL.Path, false) {
		if strings.ContainsAny(raw, "?#") { // net/http lets a '#' through
			raw = strings.NewReplacer("?", "%3F", "#", "%23").Replace(raw)
		}
		target.Path, target.Decoded = raw, false
	}
	if target.Path == "" {
		target.Path = "/"
	}
}

func setHost(target *engine.Target, req *http.Request) {
	host := req.Host
	if host == "" {
		host = req.URL.Host
	}
	target.Host, target.TLS = normalHost(host), req.TLS != nil
}

// normalHost returns a host and port in lower case, without a final dot or an empty port.
func normalHost(host string) string {
	if strings.ContainsAny(host, "/?#%") { // no pattern can name it
		return ""
	}
	host = strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(host), ":"), ".")
	return strings.Replace(host, ".:", ":", 1)
}
