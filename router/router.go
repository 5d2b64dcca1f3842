// Package router routes HTTP requests by URI Templates (RFC 6570), and builds links from the same templates.
//
//	type issue struct {
//		ID   int
//		Page int `uri:"page,omitempty"`
//	}
//	r := router.New()
//	r.Use(logRequests)
//	api := r.Group("/api", router.Where("id", "[0-9]+"))
//	show := router.Bind(api, "GET /issues/{id}{?page}", func(w http.ResponseWriter, req *http.Request, i issue) { … })
//	r.Get("/users/{name}", profile) // a plain handler reads req.PathValue("name")
//	r.MustMount("/static", files)
//
//	show.URL(issue{ID: 7, Page: 2}) // "/api/issues/7?page=2"
//
// A pattern is "[METHOD ]TEMPLATE". The most specific route wins, whatever the order of adding.
//
//	/users/{id}   one segment            /search{?q,page}        optional query keys
//	/docs{/page}  an optional segment    /search?q={q}           a required key
//	/f/{+path}    any number of them     {tenant}.example.com/   a variable in the host
//
// [Bind] hands the handler a struct, and answers 400 if a value does not fit. [Declare] adds such a route with no handler
// yet, so that any package can link to it. A link routes back to its route with its values, or is an error. [Endpoint.From],
// [SelfLink] and [Router.LinkFrom] keep the locale or the tenant of a request.
//
// [Router.Group] gives routes a prefix and options, and [Router.Mount] adds another router or handler. Middleware from
// [Router.Use] runs after routing, and sees the variables that the handler gets. For auth, [Router.Guard] sees every request
// under a prefix. [Router.Check] reports slips in the table, and [Router.Explain] says why a request goes where it does.
//
// # Options
//
// An option on a router or a group is the default for the routes below.
//
//   - What a route takes: [Where], [Header], [Priority], [OptionalSlash], [StrictQuery], [AllowEmpty], [Greedy].
//   - Middleware: [With], [WithRoute], [Unguarded], [NoPathValue].
//   - Links: [Name], [NamePrefix], [Inherit], [BaseURL], [BasePath], [OnLinkError].
//   - Requests that no route takes: [Reply], [WrapReplies], [Exclusive], [NoRedirect].
//   - How patterns are read: [Strict], [Loose], [Dialect].
//
// Everything is safe for concurrent use, and routes can be added and removed while serving. The manual starts at
// docs/routing.md.
package router

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/uriway/uriway/internal/bridge/adapt"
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
	opts    []Option
	own     config // what they say on their own; the table's lock guards its middleware
	site    caller.Site

	memo    atomic.Value            // for the translators
	replies atomic.Pointer[replies] // nil if they are those of the group around it
	seat    atomic.Pointer[seat]    // nil until its table has seats

	// The table's lock guards these.
	resolved, resolvedIn *options         // its own, and those around it at that time
	ward                 *seat            // nil unless it has a guard
	fencedIn             *table           // that has its fence
	spelled              *adapt.Settings  // nil unless its routes spell out its prefix
	inner                map[*Router]bool // the groups and routers in it that are attached
	routes               map[*Route]bool  // its own
}

// A table is the routes of a router, its groups and all that is mounted on them.
type table struct {
	index         index.Index[*binding]
	hasClaims     atomic.Bool                // some entry keeps paths from others without serving them
	fences        atomic.Pointer[[]*binding] // one for each Exclusive group, after that of the group around it
	twins         map[string][]*Router       // the groups whose fences are in the index, by what those match; the lock guards it
	scopes        scopes
	wards         scopes                  // the seats of the groups that have guards
	version       atomic.Uint64           // changes whenever middleware is added
	replies       atomic.Pointer[replies] // of the root. A request may still need them when that has been mounted.
	first         atomic.Pointer[binding] // as firstRoute last found it
	basePaths     atomic.Pointer[[]string]
	hasHTTPSPorts atomic.Bool // some pattern has https and the port 443
	names         sync.Map    // string to *Route
	yielded       sync.Map    // string to the []*Route that would have that name if it were free
	root          *Router
	id            uint64
	mu            sync.Mutex
}

var lastID atomic.Uint64 // of routers, groups and tables

// New returns a router with no routes. The options are the defaults for its routes.
func New(opts ...Option) *Router {
	r := &Router{opts: slices.Clone(opts), own: newConfig(opts, forRouter), id: lastID.Add(1), site: caller.Here()}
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
		t := &table{root: r, id: lastID.Add(1), twins: map[string][]*Router{}}
		t.replies.Store(replies)
		r.table.Store(t)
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
