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
// A link routes back to its route with its values, or is an error. [Declare] adds a route with no handler, and returns
// an [Endpoint], which builds links from a struct. So one package can declare the routes, and every other can link to
// them. [Route.URL] builds a link from a map, and [Router.Link] by name.
//
// # Mistakes
//
// [Router.Check] reports slips in a complete table, and [Router.Explain] says why a request goes where it does.
//
// Everything is safe for concurrent use. Routes can be added and removed while serving, and a request takes
// no lock. The files docs/routing.md and docs/links.md have all the rules.
package router

import (
	"sync"
	"sync/atomic"

	"github.com/uriway/uriway/internal/caller"
	"github.com/uriway/uriway/internal/table/index"
)

// A Router is an [http.Handler] that dispatches to routes. The groups of a router, and the routers mounted on
// it, share one table of routes: whichever of them is asked serves, looks up and links to all of those.
// The zero Router is like New().
type Router struct {
	table   atomic.Pointer[table]  // of a router made by New, until it is mounted
	parent  atomic.Pointer[Router] // changed only under the table's lock
	isGroup bool
	id      uint64 // greater for one that was made later
	prefix  string
	config  config // the table's lock guards its middleware
	site    caller.Site

	replies atomic.Pointer[replies] // nil if they are those of the group around it
	seat    atomic.Pointer[seat]    // nil until its table has seats

	// The table's lock guards these.
	inner  map[*Router]bool // the groups and routers in it that are attached
	routes map[*Route]bool  // its own
}

// A table is the routes of a router, its groups and all that is mounted on them.
type table struct {
	index     index.Index[*binding]
	hasClaims atomic.Bool                // some entry keeps paths from others without serving them
	fences    atomic.Pointer[[]*binding] // one for each Exclusive group, after that of the group around it
	scopes    scopes
	names     sync.Map // string to *Route
	yielded   sync.Map // string to the []*Route that would have that name if it were free
	root      *Router
	id        uint64
	mu        sync.Mutex
}

var lastID atomic.Uint64 // of routers, groups and tables

// New returns a router with no routes. The options are the defaults for its routes.
func New(opts ...Option) *Router {
	r := &Router{config: newConfig(opts, forRouter), id: lastID.Add(1), site: caller.Here()}
	r.current()
	return r
}

// current returns the table that r belongs to now.
func (r *Router) current() *table {
	for {
		if t := r.table.Load(); t != nil {
			return t
		}
		if outer := r.parent.Load(); outer != nil {
			r = outer
		} else {
			r.start()
		}
	}
}

var starting sync.Mutex

// start gives a new router its table, unless another goroutine has.
func (r *Router) start() {
	replies := r.newReplies() // outside the lock, since it runs middleware
	starting.Lock()
	defer starting.Unlock()
	if r.table.Load() == nil && r.parent.Load() == nil {
		r.replies.Store(replies)
		r.table.Store(&table{root: r, id: lastID.Add(1)})
	}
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
