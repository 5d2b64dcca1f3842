package compat

// This file is a Chi that is mounted inside another handler, as in Mount("/api", logged(api)). Mount cannot see it, so it
// stays a router of its own. As in chi, it routes /api/users by /users, and its middleware and handlers see /api/users.

import (
	"context"
	"maps"
	"net/http"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/internal/routed"
)

// A mountedPath is the path of a request that a Mount has taken.
type mountedPath struct {
	whole, rest string            // as they were sent; the rest follows the prefix
	values      map[string]string // the variables of the prefix, and of those further out
}

type (
	mountedKey struct{}                // of the mountedPath that the innermost Mount has found
	routingKey struct{ tree *chiTree } // of the one by whose rest a tree is routing
)

// tellingRest returns the middleware of a mounted handler with a pattern, which notes what follows the prefix.
func tellingRest(pattern []token) []middleware {
	last := pattern[len(pattern)-1]
	return before(func(req *http.Request) *http.Request {
		vars, path := router.Vars(req), mountedPath{whole: req.URL.EscapedPath(), rest: "/", values: map[string]string{}}
		outer, _ := req.Context().Value(mountedKey{}).(mountedPath)
		maps.Copy(path.values, outer.values)
		maps.Insert(path.values, vars.All())
		if last.text == catchAll {
			path.rest += vars.Raw(last.name)
			delete(path.values, last.name)
		}
		return req.WithContext(context.WithValue(req.Context(), mountedKey{}, path))
	})
}

// toRoute returns the request that t routes. If code since the Mount has changed the path, as http.StripPrefix does, that
// path counts.
func (t *chiTree) toRoute(req *http.Request) *http.Request {
	if req.Pattern == "" { // no Mount has taken it
		return req
	}
	path, isMounted := req.Context().Value(mountedKey{}).(mountedPath)
	if !isMounted || !hasPath(req, path.whole) {
		return req
	}
	t.noteWrapped.Do(func() {
		t.isWrapped.Store(true) // first, since UseFirst builds the chains again, and showingPrefix then asks
		adapt.UseFirst(t.router, t.showingWhole)
	})
	return withPath(req.WithContext(context.WithValue(req.Context(), routingKey{t}, path)), path.rest)
}

// showingWhole is the middleware that gives a request its whole path back, once it has been routed.
func (t *chiTree) showingWhole(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
		if path, ok := req.Context().Value(routingKey{t}).(mountedPath); ok && hasPath(req, path.rest) {
			req = withPath(req, path.whole)
		}
		next.ServeHTTP(w, req)
	})
}

func hasPath(req *http.Request, sent string) bool {
	return req.URL != nil && req.URL.Path == pct.Decode(sent)
}

func withPath(req *http.Request, sent string) *http.Request {
	req = new(*req)
	req.URL = routed.WithPath(req.URL, pct.Decode(sent), sent)
	return req
}
