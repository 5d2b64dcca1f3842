package compat

// This file lets the middleware of a chi subrouter see the variables of its prefix under their own names.

import (
	"context"
	"net/http"
	"slices"

	"github.com/uriway/uriway/router"
)

// showingPrefix returns middleware around which each variable of the prefix has its own name, even if a route has
// taken that. chi runs a subrouter's middleware before it looks at the subrouter's routes, so a guard reads the prefix.
func (t *chiTree) showingPrefix(mw []middleware) []middleware {
	if len(mw) == 0 {
		return nil
	}
	// The prefix is asked for whenever the router builds a chain, as it does after a Mount.
	return []middleware{func(next http.Handler) http.Handler { return wrapped(next, t.mount().showingPrefix(mw)...) }}
}

func (m chiMount) showingPrefix(mw []middleware) []middleware {
	aliases := map[string]string{}
	for _, v := range m.prefix {
		if v.isVariable {
			aliases[v.name] = v.alias()
		}
	}
	if len(aliases) == 0 && !m.root.isWrapped.Load() {
		return mw
	}
	type hiddenKey struct{ order string }
	key := &hiddenKey{m.order}
	enter := before(func(req *http.Request) *http.Request {
		vars, shown, hidden := router.Vars(req), map[string]string{}, map[string]string{}
		outer, _ := req.Context().Value(routingKey{m.root}).(mountedPath)
		for name, text := range outer.values {
			if vars.Has(name) && aliases[name] == "" {
				shown[name], hidden[name] = text, vars.Get(name)
			}
		}
		for name, alias := range aliases {
			if vars.Has(alias) {
				shown[name], hidden[name] = vars.Get(alias), vars.Get(name)
			}
		}
		if len(hidden) > 0 {
			req = req.WithContext(context.WithValue(req.Context(), key, hidden))
		}
		for name, text := range shown {
			router.SetVar(req, name, text)
		}
		return req
	})
	leave := before(func(req *http.Request) *http.Request {
		hidden, _ := req.Context().Value(key).(map[string]string)
		for name, text := range hidden {
			req = new(*req)
			router.SetVar(req, name, text)
		}
		return req
	})
	return slices.Concat(enter, mw, leave)
}

// before returns middleware that hands on the request that change returns.
func before(change func(*http.Request) *http.Request) []func(http.Handler) http.Handler {
	return []func(http.Handler) http.Handler{func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) { next.ServeHTTP(w, change(req)) })
	}}
}
