// Package router routes HTTP requests by URI Templates, and builds links from the same templates.
//
//	r := router.New()
//	issue := r.Get("/repos/{repo}/issues{/number}{?state}", show, router.Name("issue"))
//
//	GET /repos/kit/issues/7          show, with r.PathValue("number") == "7"
//	GET /repos/a%2Fb/issues?state=x  show, with repo "a/b" and state "x"
//	GET /repos/kit/issues/           307 to /repos/kit/issues
//	PUT /repos/kit/issues            405, with Allow: GET, HEAD, OPTIONS
//
//	issue.URL(template.Values{"repo": "a/b", "number": 7})  // "/repos/a%2Fb/issues/7"
//
// A pattern is "[METHOD ]TEMPLATE". The template starts with "/" or "{/", or with a host, or with a scheme and
// a host. It means what RFC 6570 says: "/static/" is one URL, and a subtree is "/static/{+path}". Requests are
// read as package match reads URIs, and the route that wins is chosen as in a [match.Set], whatever the order
// of registration. A link either routes back to its route with its values, or is an error.
//
// Everything is safe for concurrent use. Routes can be added and removed while serving, and a request takes
// no lock. The files docs/routing.md and docs/links.md have the rules.
package router

import (
	"net/http"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/uriway/uriway/internal/engine"
)

// A Router is an [http.Handler] that dispatches to routes. The groups of a router, and the routers mounted on
// it, share one table of routes: whichever of them is asked serves, looks up and links to all of those.
// The zero Router is like New().
type Router struct {
	table atomic.Pointer[table] // nil for a group
	home  *Router               // for a group, the router made by New that it came from

	// The table's lock guards these.
	parent *Router
	prefix string
	config config

	replies atomic.Pointer[replies] // if it answers the requests that reach no route
}

// A table is the routes of a router, its groups and all that is mounted on them.
type table struct {
	index  engine.Index[*binding]
	scopes engine.Index[*Router] // the prefixes of groups that have their own replies
	names  sync.Map              // string to *Route
	root   *Router
	off    Redirect

	mu       sync.Mutex
	routes   map[*Route]uint64 // with the order in which they were added
	added    uint64
	repliers []*Router // the root, the routers mounted on it, and the groups with a Reply option
}

// New returns a router with no routes. The options are the defaults for its routes.
func New(opts ...Option) *Router {
	r := &Router{config: newConfig(opts, forRouter)}
	r.current()
	return r
}

var firstUse sync.Mutex

// current returns the table that r belongs to now.
func (r *Router) current() *table {
	if r.home != nil {
		r = r.home
	}
	if t := r.table.Load(); t != nil {
		return t
	}
	replies := r.newReplies() // outside the lock, since it runs middleware
	firstUse.Lock()
	defer firstUse.Unlock()
	if r.table.Load() == nil {
		r.replies.Store(replies)
		r.table.Store(&table{root: r, off: r.config.off, routes: map[*Route]uint64{}, repliers: []*Router{r}})
	}
	return r.table.Load()
}

// lock returns the table of r, locked. Until it holds the lock, a Mount may move r to another.
func (r *Router) lock() *table {
	for {
		t := r.current()
		if t.mu.Lock(); t == r.current() {
			return t
		}
		t.mu.Unlock()
	}
}

// Group returns a router whose patterns all start with prefix, which may hold a host and variables. It has the
// options and the middleware of r, and then its own. A fault in the prefix or the options is reported when a
// route is added.
func (r *Router) Group(prefix string, opts ...Option) *Router {
	g := r.group(prefix, opts)
	if g.config.replies != nil {
		t := r.lock()
		defer t.mu.Unlock()
		t.addReplier(g)
	}
	return g
}

func (r *Router) group(prefix string, opts []Option) *Router {
	g := &Router{home: r.home, parent: r, prefix: prefix, config: newConfig(opts, forGroup)}
	if g.home == nil {
		g.home = r
	}
	return g
}

// Use adds middleware to every route of r and of its groups, whether it was added before or is added later.
// The first is the outermost. It runs after routing, and so sees the request's Pattern and PathValue.
//
// On a router made by [New] it also wraps the router's own replies: 404, 405, OPTIONS, redirects, 400 and 414.
// A middleware function is called once for each route, and must not itself change the router.
func (r *Router) Use(mw ...func(http.Handler) http.Handler) {
	t := r.lock()
	defer t.mu.Unlock()
	r.config.middleware = append(slices.Clip(r.config.middleware), mw...)
	for rt := range t.routes {
		if rt.group.isUnder(r) {
			rt.binding.Load().wrap()
		}
	}
	for _, g := range t.repliers {
		if r.home == nil && g.isUnder(r) {
			g.replies.Store(g.newReplies())
		}
	}
}

func (r *Router) isUnder(ancestor *Router) bool {
	for r != nil && r != ancestor {
		r = r.parent
	}
	return r != nil
}

// wrap applies middleware to h. If any is nil or returns nil, no request gets past it.
func wrap(h http.Handler, middleware []func(http.Handler) http.Handler) http.Handler {
	for _, mw := range slices.Backward(middleware) {
		if mw != nil {
			h = mw(h)
		}
		if mw == nil || h == nil {
			h = http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
				http.Error(w, "router: a middleware is nil, or returned nil", http.StatusInternalServerError)
			})
		}
	}
	return h
}
