package router

import (
	"net/http"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/uriway/uriway/internal/caller"
	"github.com/uriway/uriway/internal/engine"
	"github.com/uriway/uriway/template"
)

// A Route is a pattern and its handler, as [Router.Add] returns it. It follows its router through a Mount.
type Route struct {
	binding atomic.Pointer[binding]
	group   *Router
	pattern string // as given
	handler http.Handler
	opts    []Option
	site    caller.Site
}

// A binding is a route as compiled for one place in one table.
type binding struct {
	// A request reads these, and the start of entry.
	wrapped atomic.Pointer[http.Handler] // the handler inside its middleware, if it has any
	direct  VarsFunc                     // the handler, if it takes its variables as an argument
	handler http.Handler
	pattern string // with the prefixes of its groups
	hasVars bool
	removed atomic.Bool
	entry   engine.Entry[*binding]

	recipe   string
	name     string
	route    *Route
	table    *table
	template *template.Template
	base     *baseURL
	syntax   template.Option
}

// wrap puts the handler inside all of its middleware. The table is locked.
func (b *binding) wrap() {
	middleware := newConfig(b.route.opts, forRoute).middleware
	for g := b.route.group; g != nil; g = g.parent {
		middleware = slices.Concat(g.config.middleware, middleware)
	}
	if len(middleware) == 0 {
		return
	}
	h := b.handler
	if b.direct != nil { // middleware hands on nothing but the request
		h = http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
			b.direct(w, req, recoverVars(req, b.template, b.entry.Program))
		})
	}
	b.wrapped.Store(new(wrap(h, middleware)))
}

// String returns the pattern with the prefixes of its groups, as a request has it in its Pattern field.
func (rt *Route) String() string { return rt.binding.Load().pattern }

// Method returns the method of the pattern, or "" if it takes any.
func (rt *Route) Method() string { return rt.binding.Load().entry.Method }

// Name returns the name given by the [Name] option, or "".
func (rt *Route) Name() string { return rt.binding.Load().name }

// Template returns the whole template of the route, for a client to expand. If it has a host and no scheme,
// it starts with "//".
func (rt *Route) Template() *template.Template {
	b := rt.binding.Load()
	t, err := template.Parse(lead(b.template, b.entry.Program)+b.template.String(), b.syntax)
	if err != nil { // two more bytes took it over the limit
		return b.template
	}
	return t
}

// lead returns what must come before an expansion of a route's template to make it a URI reference.
func lead(t *template.Template, prog *engine.Program) string {
	if prog.HasHost() {
		if origin, _ := splitOrigin(t.String()); !strings.Contains(origin, "://") {
			return "//"
		}
	}
	return ""
}
