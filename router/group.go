package router

// This file is the tree of groups. A router made by New is a root, and Mount hangs one below a group of another tree:
//
//	root ─┬─ Group("/api") ─── Group("/v1")
//	      └─ Mount("/orgs/{org}") ─── sub ─── Group("/admin")
//
// A node has a prefix, options, middleware and routes. All else is derived from the way between a node and the root:
// its routes' templates (pattern.go), their chains of middleware (chain.go), and the paths that it answers for
// (scope.go). Whatever changes the tree derives those again for the nodes below the change.

import (
	"cmp"
	"maps"
	"net/http"
	"slices"

	"github.com/uriway/uriway/internal/caller"
)

// Group returns a router whose patterns all start with prefix, which may hold a host and variables. It has the
// options and the middleware of r, and then its own. A fault in the prefix or the options is reported when a
// route is added.
func (r *Router) Group(prefix string, opts ...Option) *Router {
	g := r.group(prefix, opts)
	t := r.lock()
	defer t.mu.Unlock()
	t.attach(g)
	return g
}

// group returns a group of r that is not attached yet.
func (r *Router) group(prefix string, opts []Option) *Router {
	g := &Router{isGroup: true, id: lastID.Add(1), prefix: prefix, opts: slices.Clone(opts), own: newConfig(opts, forGroup), site: caller.Here()}
	g.parent.Store(r)
	return g
}

// Use adds middleware to every route of r and of its groups, whether it was added before or is added later.
// The first is the outermost. It runs after routing, and so sees the request's Pattern and PathValue.
//
// On a router made by [New] it also wraps the router's own replies: 404, 405, OPTIONS, redirects, 400 and 414. On
// a group it does that under [WrapReplies].
//
// Each route gets its own mw(next), when it is added and again after a later Use. Create shared state, such as a rate
// limiter, outside mw. A middleware function must not itself add, remove or list routes.
func (r *Router) Use(mw ...func(http.Handler) http.Handler) {
	t := r.lock()
	defer t.mu.Unlock()
	t.use(r, layersOf(mw))
}

func (t *table) use(r *Router, layers []*layer) {
	r.own.middleware = slices.Concat(r.own.middleware, layers)
	t.version.Add(1)
	for _, rt := range r.allRoutes() {
		rt.binding.Load().buildChain()
	}
	if r.isAttached() {
		t.deriveReplies(r)
	} else {
		t.attach(r)
	}
}

// outwards yields r, and then each group and router around it.
func (r *Router) outwards(yield func(*Router) bool) {
	for r != nil && yield(r) {
		r = r.parent.Load()
	}
}

// inwards returns r and all that is attached below it, each before those inside it.
func (r *Router) inwards() []*Router {
	all := []*Router{r}
	for i := 0; i < len(all); i++ {
		all = append(all, slices.SortedFunc(maps.Keys(all[i].inner), func(a, b *Router) int { return cmp.Compare(a.id, b.id) })...)
	}
	return all
}

// allRoutes returns the routes of r and of all below it, in order of adding.
func (r *Router) allRoutes() (routes []*Route) {
	for _, g := range r.inwards() {
		routes = slices.AppendSeq(routes, maps.Keys(g.routes))
	}
	slices.SortFunc(routes, func(a, b *Route) int { return cmp.Compare(a.binding.Load().entry.ID, b.binding.Load().entry.ID) })
	return routes
}

// nearest returns the innermost of r and those around it for which has is true, or nil.
func (r *Router) nearest(has func(*Router) bool) *Router {
	for g := range r.outwards {
		if has(g) {
			return g
		}
	}
	return nil
}

func (r *Router) isUnder(outer *Router) bool {
	return r.nearest(func(g *Router) bool { return g == outer }) != nil
}

func (r *Router) isMounted() bool { return !r.isGroup && r.parent.Load() != nil }

func (r *Router) isAttached() bool {
	outer := r.parent.Load()
	return outer == nil || outer.inner[r]
}

// attach makes g, and each group around it, known to its parent.
func (t *table) attach(g *Router) {
	var outermost *Router
	for ; !g.isAttached(); g = g.parent.Load() {
		outer := g.parent.Load()
		if outer.inner == nil {
			outer.inner = map[*Router]bool{}
		}
		outer.inner[g] = true
		outermost = g
	}
	if outermost != nil {
		t.deriveReplies(outermost)
	}
}

// detachIfIdle lets go of g, and of each group around it, if it holds nothing and has no replies or guards. So a
// program can make a group for each route that comes and goes.
func (t *table) detachIfIdle(g *Router) {
	for ; g.isGroup && len(g.routes)+len(g.inner) == 0 && !g.speaks() && g.ward == nil; g = g.parent.Load() {
		delete(g.parent.Load().inner, g)
		if s := g.seat.Swap(nil); s != nil {
			t.scopes.unseat(s)
		}
	}
}

// deriveReplies builds the replies of r and of all below it, and gives each its seat.
func (t *table) deriveReplies(r *Router) {
	all, anySpeaks := r.inwards(), false
	for _, g := range all {
		switch {
		case g == t.root:
			g.replies.Store(g.newReplies())
			t.replies.Store(g.replies.Load())
		case g.speaks():
			g.replies.Store(g.newReplies())
			anySpeaks = true
		default:
			g.replies.Store(nil)
		}
	}
	if !t.scopes.inUse.Load() { // so far every group has had the root's replies, and it has not mattered whose they were
		if !anySpeaks {
			return
		}
		all = t.root.inwards()
	}
	for _, g := range all {
		t.seat(g)
		t.addFence(g)
	}
	t.scopes.inUse.Store(true)
}
