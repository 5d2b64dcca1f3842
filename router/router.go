// Package router routes HTTP requests by URI Templates (RFC 6570), and builds links from the same templates.
//
//	r := router.New()
//	issue := r.Get("/repos/{repo}/issues{/number}{?state}", show)
//
//	GET /repos/kit/issues/7          show, with req.PathValue("number") == "7"
//	GET /repos/a%2Fb/issues?state=x  show, with repo "a/b" and state "x"
//	GET /repos/kit/issues/           307 to /repos/kit/issues
//	PUT /repos/kit/issues            405, with Allow: GET, HEAD, OPTIONS
//
//	issue.URL(template.Values{"repo": "a/b", "number": 7})  // "/repos/a%2Fb/issues/7"
//
// # Patterns
//
// A pattern is "[METHOD ]TEMPLATE". The template is a path, and may start with a host.
//
//	/users/{id}             one segment
//	/docs{/page}            an optional segment
//	/static/{+path}         any number of segments; "/static/" alone is one URL
//	/search{?q,page}        optional query keys, in any order
//	/search?q={q}           a required key
//	{tenant}.example.com/   a variable in the host
//
// # Handlers
//
// A plain handler reads req.PathValue, or [Vars] for lists and pairs. [Bind] and [Typed] hand the handler a struct,
// and answer 400 if a value does not fit it. A [VarsFunc] gets the variables as an argument, and is the fastest.
// Middleware is func(http.Handler) http.Handler, runs after routing, and sees the same variables as the handler.
//
// # Which route wins
//
// The most specific route wins, whatever the order of adding: /users/new before /users/{id}, and /items?sale
// before /items. Two routes that share a request and cannot be ranked are an error when the second is added, and
// [Priority] can rank them. [Header] makes a route require a header.
//
// # Links
//
// [Route.URL] returns a link that routes back to its route with its values, or an error.
//
// Everything is safe for concurrent use. Routes can be added and removed while serving, and a request takes
// no lock. The files docs/routing.md and docs/links.md have all the rules.
package router

import (
	"net/http"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/uriway/uriway/internal/index"
)

// A Router is an [http.Handler] that dispatches to routes. The groups of a router, and the routers mounted on
// it, share one table of routes: whichever of them is asked serves, looks up and links to all of those.
// The zero Router is like New().
type Router struct {
	table  atomic.Pointer[table]  // nil for a group
	home   *Router                // for a group, the router made by New that it came from
	parent atomic.Pointer[Router] // changed only under the table's lock
	prefix string
	config config // the table's lock guards its middleware

	replies atomic.Pointer[replies] // if it answers the requests that reach no route
}

// A table is the routes of a router, its groups and all that is mounted on them.
type table struct {
	index  index.Index[*binding]
	scopes index.Index[*scope] // the prefixes of groups that have their own replies
	names  sync.Map            // string to *Route
	root   *Router
	id     uint64

	mu       sync.Mutex
	routes   map[*Route]uint64 // with the order in which they were added
	added    uint64
	repliers []*Router // the root, the routers mounted on it, and the groups with Reply or WrapReplies
}

// New returns a router with no routes. The options are the defaults for its routes.
func New(opts ...Option) *Router {
	r := &Router{config: newConfig(opts, forRouter)}
	r.current()
	return r
}

var (
	firstUse sync.Mutex
	tables   uint64 // how many there have been; firstUse guards it
)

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
		tables++
		r.replies.Store(replies)
		r.table.Store(&table{root: r, id: tables, routes: map[*Route]uint64{}, repliers: []*Router{r}})
	}
	return r.table.Load()
}

// lock returns the table of r, locked. Until it holds the lock, a Mount may move r to another.
func (r *Router) lock() *table {
	for {
		t := r.current()
		t.mu.Lock()
		if t == r.current() {
			return t
		}
		t.mu.Unlock()
	}
}

// outwards yields r, and then each group and router around it.
func (r *Router) outwards(yield func(*Router) bool) {
	for r != nil && yield(r) {
		r = r.parent.Load()
	}
}

func (r *Router) isGroup() bool { return r.home != nil }

func (r *Router) isUnder(ancestor *Router) bool {
	for g := range r.outwards {
		if g == ancestor {
			return true
		}
	}
	return false
}

// Group returns a router whose patterns all start with prefix, which may hold a host and variables. It has the
// options and the middleware of r, and then its own. A fault in the prefix or the options is reported when a
// route is added.
func (r *Router) Group(prefix string, opts ...Option) *Router {
	g := r.group(prefix, newConfig(opts, forGroup))
	t := r.lock()
	defer t.mu.Unlock()
	t.addIfReplier(g)
	return g
}

func (r *Router) group(prefix string, c config) *Router {
	g := &Router{home: r.home, prefix: prefix, config: c}
	g.parent.Store(r)
	if g.home == nil {
		g.home = r
	}
	return g
}

// Use adds middleware to every route of r and of its groups, whether it was added before or is added later.
// The first is the outermost. It runs after routing, and so sees the request's Pattern and PathValue.
//
// On a router made by [New] it also wraps the router's own replies: 404, 405, OPTIONS, redirects, 400 and 414. On
// a group it does that under [WrapReplies].
//
// Each route gets its own mw(next), when it is added. Create shared state, such as a rate limiter, outside mw. A
// middleware function must not itself add, remove or list routes.
func (r *Router) Use(mw ...func(http.Handler) http.Handler) {
	t := r.lock()
	defer t.mu.Unlock()
	r.config.middleware = slices.Clip(r.config.middleware)
	r.config.use(mw)
	for rt := range t.routes {
		if rt.group.isUnder(r) {
			rt.binding.Load().wrap()
		}
	}
	for _, g := range t.repliers {
		if g.isUnder(r) {
			g.replies.Store(g.newReplies())
		}
	}
}

// A middleware wraps the handler of a route, or of a reply if the route is nil.
type middleware func(*Route, http.Handler) http.Handler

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
