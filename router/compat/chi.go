package compat

// This file has chi's methods. chiroute.go has its subrouters, and chiorder.go its precedence.

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/bridge/routedata"
	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/table/header"
	"github.com/uriway/uriway/router"
)

// A Chi takes the place of a chi.Router. Its methods have the meaning of chi's, and so have its patterns: a variable ends at
// the first of the character that follows it, and * takes the rest of the path, as PathValue("*"). Where chi panics on an
// error, so does a Chi.
//
// Among the routes that were added to one router or group through a Chi, chi's precedence holds: literal text, then a
// variable with a regexp, then one without, then *. A pattern that is added again replaces the earlier one.
type Chi struct {
	tree   *chiTree
	inline *chiInline // nil unless With or Group has made it
}

// A chiInline is what a Chi from With or Group adds to its tree. The lock of the trees guards it.
type chiInline struct {
	middleware []middleware // with that of the inline ones around it
	outer      *chiInline
	replies    map[int]http.Handler // for the subrouters that it mounts
	group      *router.Router       // nil until Router is called
}

type middleware = func(http.Handler) http.Handler

// NewChi returns a Chi that adds its routes to r, which may be a group.
func NewChi(r *router.Router) *Chi { return &Chi{tree: chiTreeOf(r)} }

// Add is [router.Router.Add] for a chi pattern, which may start with a method: "GET /posts/{id:[0-9]+}/*".
func (c *Chi) Add(pattern string, h http.Handler, opts ...router.Option) (rt *router.Route, err error) {
	method, own, err := tokenizeChi(pattern)
	if err == nil {
		rt, err = c.add(method, own, h, opts)
	}
	if err != nil {
		return nil, fmt.Errorf("chi pattern %s: %w", brief.Quote(pattern), err)
	}
	return rt, nil
}

func (c *Chi) add(method string, own []token, h http.Handler, opts []router.Option) (*router.Route, error) {
	if _, err := fromChi(method, own); err != nil {
		return nil, err
	}
	place := c.tree.place(own)
	order, taken := c.tree.order(place), c.tree.takenBy(place)
	translate := func() (string, adapt.Settings) {
		m := c.tree.mount()
		t, _ := fromChi(method, m.before(own)) // its own tokens and those of each prefix have been translated
		settings := t.settings(m.root.family, m.order+order)
		settings.Depth, settings.OnSubrouter = m.depth, taken != free
		if m.servesBare && isRoot(own) {
			settings.Slash = routedata.Slash(layout.OptionalSlash)
		}
		if taken == belowIndex { // chi has put the index of the subrouter beside this place, and that stays
			settings.Where[own[len(own)-1].name] = "(?s).+"
		}
		return t.text.String(), settings
	}
	pattern, settings := translate()
	settings.Again = translate
	// chi leaves doubled slashes as they are.
	opts = slices.Concat([]router.Option{router.NoRedirect(router.DoubledSlashes), router.With(c.middleware()...)}, opts)
	rt, err := c.tree.router.Add(pattern, adapt.Handler{Handler: h, Settings: settings}, opts...)
	if err == nil {
		c.tree.replace(place, rt)
	}
	return rt, err
}

// Handle is like [Chi.Add] but panics on an error.
func (c *Chi) Handle(pattern string, h http.Handler) {
	_, err := c.Add(pattern, h)
	must(err)
}

// HandleFunc is like [Chi.Add] but panics on an error.
func (c *Chi) HandleFunc(pattern string, h func(http.ResponseWriter, *http.Request)) {
	c.Handle(pattern, http.HandlerFunc(h))
}

// Method adds a route for a method, which may be in any case.
func (c *Chi) Method(method, pattern string, h http.Handler) {
	if !header.IsToken(method) { // with none, the route would take every method
		must(fmt.Errorf("chi pattern %s: %s is not a method", brief.Quote(pattern), brief.Quote(method)))
	}
	c.Handle(method+" "+pattern, h)
}

// MethodFunc is [Chi.Method] for a function.
func (c *Chi) MethodFunc(method, pattern string, h http.HandlerFunc) { c.Method(method, pattern, h) }

// Get adds a route for GET, which also serves HEAD.
func (c *Chi) Get(pattern string, h http.HandlerFunc) { c.Method(http.MethodGet, pattern, h) }

// Head adds a route for HEAD.
func (c *Chi) Head(pattern string, h http.HandlerFunc) { c.Method(http.MethodHead, pattern, h) }

// Post adds a route for POST.
func (c *Chi) Post(pattern string, h http.HandlerFunc) { c.Method(http.MethodPost, pattern, h) }

// Put adds a route for PUT.
func (c *Chi) Put(pattern string, h http.HandlerFunc) { c.Method(http.MethodPut, pattern, h) }

// Patch adds a route for PATCH.
func (c *Chi) Patch(pattern string, h http.HandlerFunc) { c.Method(http.MethodPatch, pattern, h) }

// Delete adds a route for DELETE.
func (c *Chi) Delete(pattern string, h http.HandlerFunc) { c.Method(http.MethodDelete, pattern, h) }

// Options adds a route for OPTIONS.
func (c *Chi) Options(pattern string, h http.HandlerFunc) { c.Method(http.MethodOptions, pattern, h) }

// Connect adds a route for CONNECT.
func (c *Chi) Connect(pattern string, h http.HandlerFunc) { c.Method(http.MethodConnect, pattern, h) }

// Trace adds a route for TRACE.
func (c *Chi) Trace(pattern string, h http.HandlerFunc) { c.Method(http.MethodTrace, pattern, h) }

// Use adds middleware, which also wraps the 404 and the 405 of a router or a subrouter. Unlike chi's it runs after routing, so
// middleware that rewrites the path must wrap the router instead.
func (c *Chi) Use(mw ...func(http.Handler) http.Handler) {
	if c.inline == nil {
		c.tree.router.Use(c.tree.showingPrefix(mw)...)
		return
	}
	chiLock.Lock()
	c.inline.middleware = slices.Concat(c.inline.middleware, mw)
	group := c.inline.group
	chiLock.Unlock()
	if group != nil {
		group.Use()
	}
}

// With returns a Chi whose routes and subrouters have some more middleware.
func (c *Chi) With(mw ...func(http.Handler) http.Handler) *Chi {
	return &Chi{c.tree, &chiInline{middleware: slices.Concat(c.middleware(), mw), outer: c.inline, replies: c.replies()}}
}

// Group calls fn with a Chi whose Use is only for the routes that fn adds, and returns that.
func (c *Chi) Group(fn func(*Chi)) *Chi {
	group := c.With()
	if fn != nil {
		fn(group)
	}
	return group
}

// middleware returns what With and Group have added.
func (c *Chi) middleware() []middleware {
	if c.inline == nil {
		return nil
	}
	chiLock.Lock()
	defer chiLock.Unlock()
	return c.inline.middleware
}

// Router returns a router with the prefix and all the middleware of c, for templates, [router.Declare] and
// [router.Router.Guard]. So a program can move on one route at a time.
func (c *Chi) Router() *router.Router {
	if c.inline == nil {
		return c.tree.router
	}
	chiLock.Lock()
	group := c.inline.group
	chiLock.Unlock()
	if group != nil {
		return group
	}
	// By WithRoute it wraps no 404, as in chi. It is asked for anew whenever Use makes the router build its chains again.
	group = c.tree.router.Group("", router.WithRoute(func(_ *router.Route, next http.Handler) http.Handler { return wrapped(next, c.middleware()...) }))
	chiLock.Lock()
	defer chiLock.Unlock()
	c.inline.group = cmp.Or(c.inline.group, group)
	return c.inline.group
}

// wrapped returns a handler inside some middleware. If any is nil or returns nil, so does wrapped, which the router refuses.
func wrapped(h http.Handler, list ...middleware) http.Handler {
	for _, mw := range slices.Backward(list) {
		if h == nil || mw == nil {
			return nil
		}
		h = mw(h)
	}
	return h
}

// ServeHTTP serves the router.
func (c *Chi) ServeHTTP(w http.ResponseWriter, req *http.Request) {
	c.tree.router.ServeHTTP(w, c.tree.toRoute(req))
}
