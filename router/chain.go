package router

// This file puts handlers inside their middleware: those of routes, and those of the router's own replies.

import (
	"net/http"
	"slices"
	"weak"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router/internal/routed"
)

// A middleware wraps the handler of a route, or of a reply if the route is nil.
type middleware func(*Route, http.Handler) http.Handler

func middlewareOf(list []func(http.Handler) http.Handler) (all []middleware) {
	for _, mw := range list {
		all = append(all, func(_ *Route, next http.Handler) http.Handler {
			if mw == nil {
				return nil
			}
			return mw(next)
		})
	}
	return all
}

// wrap applies middleware to h. If any returns nil, no request gets past it.
func wrap(rt *Route, h http.Handler, list []middleware) http.Handler {
	for _, mw := range slices.Backward(list) {
		h = mw(rt, h)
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
	isPending bool // the route is declared, and has no handler
}

// A binder is a handler that needs to know its route.
type binder interface {
	// bind checks the route, once for each place that it gets.
	bind(b *binding, c *config) error
	// serve returns the handler for a chain of that route.
	serve(c *routed.Receiver) VarsFunc
}

// buildChain puts the handler inside all of its middleware. The table is locked.
func (b *binding) buildChain() {
	rt, list := b.route, b.route.middleware
	for g := range rt.group.outwards {
		list = slices.Concat(g.config.middleware, list)
	}
	c := &b.firstChain
	if b.chain.Load() != nil {
		c = new(chain)
	}
	c.Receiver = routed.Receiver{Pattern: b.pattern, Mode: b.mode(len(list) > 0), Program: b.program(), Table: b.table.id, BasePath: b.basePath}
	if owner := rt.group.replyOwner(http.StatusBadRequest); owner != nil {
		c.BadRequest = weak.Make(owner.config.replies[http.StatusBadRequest])
	}
	c.Register()
	c.isPending = rt.awaitsHandler()

	var direct VarsFunc
	switch h := rt.handler.(type) {
	case VarsFunc:
		direct = h
	case binder:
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
	b.chain.Store(c)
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

// replies holds a reply for each of the statuses.
type replies [len(statuses)]struct {
	handler  http.Handler // inside its middleware
	seesVars bool         // some of that is not the root's, and may want the variables of the prefix
}

// speaks reports whether the replies under r differ from those of the group around it.
func (r *Router) speaks() bool {
	c := &r.config
	middlewareWraps := len(c.middleware) > 0 && (!r.isGroup || r.wrapsReplies())
	return c.replies != nil || c.wrapReplies || c.exclusive || middlewareWraps
}

func (r *Router) wrapsReplies() bool {
	return r.nearest(func(g *Router) bool { return g.config.wrapReplies }) != nil
}

// replyOwner returns the nearest router that has a Reply for a status, or nil.
func (r *Router) replyOwner(status int) *Router {
	return r.nearest(func(g *Router) bool { return g.config.replies[status] != nil })
}

// currentReplies returns the replies for the paths under r.
func (r *Router) currentReplies() *replies {
	for ; ; r = r.parent.Load() { // the root has some
		if own := r.replies.Load(); own != nil {
			return own
		}
	}
}

// newReplies builds the replies for the paths under r. The middleware of a router made by New is around all of them.
// A group's is around its own handlers, or around all under WrapReplies, and then so is that of the groups outside it.
func (r *Router) newReplies() *replies {
	var all replies
	for i, status := range statuses {
		reply, owner := &all[i], r.replyOwner(status)
		reply.handler = defaultReply(status)
		if owner != nil {
			reply.handler = *owner.config.replies[status]
		}
		inGroup := false
		for g := range r.outwards {
			inGroup = inGroup || g == owner && status != http.StatusNoContent || g.wrapsReplies()
			if inGroup || !g.isGroup {
				reply.handler = wrap(nil, reply.handler, g.config.middleware)
			}
			if g.parent.Load() != nil && (inGroup || !g.isGroup && len(g.config.middleware) > 0) {
				reply.seesVars = true
			}
		}
	}
	return &all
}
