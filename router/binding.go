package router

// This file compiles a route for its place in a table, and puts its handler inside its middleware.

import (
	"cmp"
	"errors"
	"net/http"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/uriway/uriway/internal/capture"
	"github.com/uriway/uriway/internal/index"
	"github.com/uriway/uriway/internal/routed"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/template"
)

// A binding is a route as compiled for one place in one table.
type binding struct {
	// A request reads these, and the start of entry.
	wrapped atomic.Pointer[http.Handler] // the handler inside its middleware, if it has any
	direct  VarsFunc                     // the handler, if it takes its variables as an argument
	handler http.Handler
	bare    bool   // without middleware, the variables are not written to the request
	pattern string // the Pattern of Route
	*routed.Route
	entry index.Entry[*binding]

	name     string
	route    *Route
	table    *table
	template *template.Template
	base     *baseURL
	removed  atomic.Bool
	syntax   template.Option
	off      Redirect

	params       reflect.Type // that the handler decodes into, or nil
	unusedFields value.Fields // those of params that have no variable

	strict, decodedNames bool
	yieldsName           bool // it goes without its name if that is taken
}

// A binder is a handler that needs to know its route.
type binder interface {
	bind(b *binding) (VarsFunc, error)
}

// bind compiles a route for the place that its group has in t.
func (t *table) bind(rt *Route) (*binding, error) {
	if isNil(rt.handler) {
		return nil, errors.New("the handler is nil")
	}
	method, text, err := splitPattern(rt.pattern)
	if err != nil {
		return nil, err
	}
	c := newConfig(rt.opts, forRoute)
	tmpl, prog, err := rt.group.compile(text, &c)
	if err != nil {
		return nil, err
	}
	b := &binding{
		handler: rt.handler, route: rt, table: t, template: tmpl,
		base: c.base, syntax: c.syntax, off: c.off, strict: c.strict, decodedNames: c.DecodedNames,
	}
	if name := cmp.Or(c.name, c.NameIfFree); name != "" {
		b.name = c.namePrefix + name
		b.yieldsName = c.name == ""
	}
	b.entry = index.Entry[*binding]{Value: b, Program: prog, Method: method, Headers: c.headers}
	b.entry.Family, b.entry.Order = c.Family, c.Order
	if c.priority != nil {
		b.entry.Priority = *c.priority
	}
	b.Route = &routed.Route{Table: t.id, NoPathValue: c.noPathValue}
	if c.basePath != nil {
		b.BasePath = *c.basePath
	}
	routed.Register(b, b.Route, strings.TrimSuffix(rt.pattern, text)+tmpl.String(), prog)
	b.pattern = b.Pattern

	switch h := rt.handler.(type) {
	case VarsFunc:
		b.direct = h
		b.bare = true
	case binder:
		b.direct, err = h.bind(b)
	}
	b.bare = b.bare || !b.HasVars
	return b, err
}

// wrap puts the handler inside all of its middleware. The table is locked.
func (b *binding) wrap() {
	own := newConfig(b.route.opts, forRoute)
	list := own.middleware
	for g := range b.route.group.outwards {
		list = slices.Concat(g.config.middleware, list)
	}
	if own.PreferSlash {
		list = append(list, preferSlash)
	}
	if len(list) > 0 {
		b.wrapped.Store(new(wrap(b.route, b.innermost(), list)))
	}
	b.Bare.Store(b.bare && len(list) == 0)
}

// innermost returns the handler as middleware calls it, which hands on nothing but the request.
func (b *binding) innermost() http.Handler {
	switch {
	case b.direct != nil:
		return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
			var vars capture.Vars
			if err := b.Vars(req, &vars); err != nil {
				serverError(w, err)
				return
			}
			b.direct(w, req, match.Vars(vars))
		})
	case b.NoPathValue && b.HasVars:
		return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
			if err := b.Check(req); err != nil {
				serverError(w, err)
				return
			}
			b.handler.ServeHTTP(w, req)
		})
	}
	return b.handler
}

func serverError(w http.ResponseWriter, err error) {
	http.Error(w, err.Error(), http.StatusInternalServerError)
}
