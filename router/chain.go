package router

// This file puts the handler of a route inside its middleware.

import (
	"net/http"
	"slices"
	"sync"
	"weak"

	"github.com/uriway/uriway/internal/caller"
	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router/internal/routed"
)

// A layer is one middleware, as it was given in one place. It wraps the handler of a route, or of a reply if the route is nil.
type layer struct {
	wrap    func(*Route, http.Handler) http.Handler
	guardOf *Router     // nil unless it is a guard
	site    caller.Site // of a guard
}

func (l *layer) isPlain() bool { return l.guardOf == nil }

// layers returns the middleware that is around each route of r, the outermost first. The table is locked.
func (r *Router) layers() (all []*layer) {
	for g := range r.outwards {
		all = slices.Concat(g.own.middleware, all)
	}
	return all
}

func layersOf(list []func(http.Handler) http.Handler) (all []*layer) {
	for _, mw := range list {
		all = append(all, &layer{wrap: func(_ *Route, next http.Handler) http.Handler {
			if mw == nil {
				return nil
			}
			return mw(next)
		}})
	}
	return all
}

// wrap applies middleware to h. If any returns nil, no request gets past it.
func wrap(rt *Route, h http.Handler, list []*layer) http.Handler {
	for _, mw := range slices.Backward(list) {
		h = mw.wrap(rt, h)
		if h == nil {
			h = http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
				http.Error(w, "router: a middleware is nil, or returned nil", http.StatusInternalServerError)
			})
		}
	}
	return h
}

// A chain is how a route serves a request. It does not change: a later Use gives the route a new one.
type chain struct {
	direct  VarsFunc     // the handler, if it takes its variables as an argument and has no middleware
	handler http.Handler // or else the handler inside its middleware
	routed.Receiver
	layers    []*layer
	misfit    http.Handler // answers a value that does not fit its field
	derived   sync.Map     // what has been built from it for some requests
	isPending bool         // the route is declared, and has no handler
}

// A routeHandler is a handler that needs to know its route.
type routeHandler interface {
	// check checks the route, once for each place that it gets.
	check(b *binding) error
	// serve returns the handler for a chain of that route.
	serve(c *routed.Receiver) VarsFunc
}

// buildChain puts the handler inside all of its middleware. The table is locked.
func (b *binding) buildChain() {
	list := slices.Concat(b.route.group.layers(), b.route.middleware)
	if b.unguarded {
		list = plainLayers(list)
	}
	c := &b.firstChain
	if b.chain.Load() != nil {
		c = new(chain)
	}
	b.chain.Store(b.newChain(c, list))
}

func plainLayers(list []*layer) []*layer {
	return slices.DeleteFunc(slices.Clone(list), func(l *layer) bool { return !l.isPlain() })
}

func guardLayers(list []*layer) []*layer {
	return slices.DeleteFunc(slices.Clone(list), (*layer).isPlain)
}

// newChain makes the zero c a chain of b with some layers, and returns it. The table is locked.
func (b *binding) newChain(c *chain, list []*layer) *chain {
	rt := b.route
	c.Receiver = routed.Receiver{Pattern: b.pattern, Mode: b.mode(len(list) > 0), Program: b.program(), Table: b.table.id, BasePath: b.basePath}
	c.layers, c.misfit = list, misfit{b, c}
	c.BadRequest, c.Route = weak.Make(&c.misfit), weak.Make(&rt.self)
	c.Register()
	c.isPending = rt.awaitsHandler()

	var direct VarsFunc
	switch h := rt.handler.(type) {
	case VarsFunc:
		direct = h
	case routeHandler:
		direct = h.serve(&c.Receiver)
	}
	switch {
	case len(list) > 0:
		c.handler = wrap(rt, c.innermost(rt.handler, direct), list)
	case direct != nil:
		c.direct = direct
	default:
		c.handler = rt.handler
	}
	return c
}

// mode returns how the handler of b gets its variables.
func (b *binding) mode(hasMiddleware bool) routed.Mode {
	_, isVarsFunc := b.route.handler.(VarsFunc)
	// A typed handler may still want PathValue, unless the option says that it does not.
	takesArgument := isVarsFunc || b.params != nil && b.noPathValue
	switch {
	case len(b.program().Occurrences) == 0, takesArgument && !hasMiddleware:
		return routed.ByArgument
	case b.noPathValue:
		return routed.ByRequestURI
	}
	return routed.ByPathValue
}

// innermost returns the handler as middleware calls it, which hands on nothing but the request.
func (c *chain) innermost(h http.Handler, direct VarsFunc) http.Handler {
	switch {
	case direct != nil:
		return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
			var vars capture.Vars
			if err := c.Vars(req, &vars); err != nil {
				serverError(w, err)
				return
			}
			direct(w, req, match.Vars(vars))
		})
	case c.Mode == routed.ByRequestURI:
		return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
			if err := c.Check(req); err != nil {
				serverError(w, err)
				return
			}
			h.ServeHTTP(w, req)
		})
	}
	return h
}

func serverError(w http.ResponseWriter, err error) {
	http.Error(w, err.Error(), http.StatusInternalServerError)
}

// cached returns what a cache has for a key. The first request that needs it builds it, and so does the first after any
// change of middleware. That is done under the lock, so no two middleware functions are ever called at the same time.
func cached[K comparable, V any](t *table, cache *sync.Map, key K, build func() V) V {
	type entry struct {
		value   V
		version uint64
	}
	load := func() (V, bool) {
		found, _ := cache.Load(key)
		e, ok := found.(entry)
		return e.value, ok && e.version == t.version.Load()
	}
	if value, ok := load(); ok {
		return value
	}
	defer t.root.lock().mu.Unlock()
	value, ok := load()
	if !ok {
		value = build()
		cache.Store(key, entry{value, t.version.Load()})
	}
	return value
}
