package router

// This file adds routes to a table and removes them.

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"reflect"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/caller"
	"github.com/uriway/uriway/internal/engine"
	"github.com/uriway/uriway/match"
)

// Add adds a route. The error may wrap a [*template.SyntaxError], a [*match.AmbiguityError] or a
// [*match.ConflictError]. After an error the router is as it was.
func (r *Router) Add(pattern string, h http.Handler, opts ...Option) (*Route, error) {
	rt := &Route{group: r, pattern: pattern, handler: h, opts: slices.Clone(opts), site: caller.Here()}
	t := r.lock()
	defer t.mu.Unlock()
	b, err := t.bind(rt)
	if err != nil {
		return nil, err
	}
	rt.binding.Store(b)
	if err := t.enter(b); err != nil {
		return nil, err
	}
	t.list(b)
	return rt, nil
}

// MustAdd is like [Router.Add] but panics on an error.
func (r *Router) MustAdd(pattern string, h http.Handler, opts ...Option) *Route {
	rt, err := r.Add(pattern, h, opts...)
	if err != nil {
		panic(err)
	}
	return rt
}

// Handle adds a route. Like that of [http.ServeMux], it panics on an error.
func (r *Router) Handle(pattern string, h http.Handler) { r.MustAdd(pattern, h) }

// HandleFunc adds a route. Like that of [http.ServeMux], it panics on an error.
func (r *Router) HandleFunc(pattern string, h func(http.ResponseWriter, *http.Request)) {
	r.MustAdd(pattern, http.HandlerFunc(h))
}

// Get is [Router.MustAdd] for GET, which also serves HEAD.
func (r *Router) Get(tmpl string, h http.HandlerFunc, opts ...Option) *Route {
	return r.MustAdd("GET "+tmpl, h, opts...)
}

// Head is [Router.MustAdd] for HEAD.
func (r *Router) Head(tmpl string, h http.HandlerFunc, opts ...Option) *Route {
	return r.MustAdd("HEAD "+tmpl, h, opts...)
}

// Post is [Router.MustAdd] for POST.
func (r *Router) Post(tmpl string, h http.HandlerFunc, opts ...Option) *Route {
	return r.MustAdd("POST "+tmpl, h, opts...)
}

// Put is [Router.MustAdd] for PUT.
func (r *Router) Put(tmpl string, h http.HandlerFunc, opts ...Option) *Route {
	return r.MustAdd("PUT "+tmpl, h, opts...)
}

// Patch is [Router.MustAdd] for PATCH.
func (r *Router) Patch(tmpl string, h http.HandlerFunc, opts ...Option) *Route {
	return r.MustAdd("PATCH "+tmpl, h, opts...)
}

// Delete is [Router.MustAdd] for DELETE.
func (r *Router) Delete(tmpl string, h http.HandlerFunc, opts ...Option) *Route {
	return r.MustAdd("DELETE "+tmpl, h, opts...)
}

// Options is [Router.MustAdd] for OPTIONS.
func (r *Router) Options(tmpl string, h http.HandlerFunc, opts ...Option) *Route {
	return r.MustAdd("OPTIONS "+tmpl, h, opts...)
}

// Remove removes a route, and reports whether it was there. Requests that have reached it are served.
func (r *Router) Remove(rt *Route) bool {
	t := r.lock()
	defer t.mu.Unlock()
	if _, ok := t.routes[rt]; !ok {
		return false
	}
	b := rt.binding.Load()
	t.index.Remove(&b.entry)
	t.names.CompareAndDelete(b.name, rt)
	delete(t.routes, rt)
	b.removed.Store(true)
	return true
}

// Routes returns the routes of r, of its groups and of the routers mounted on them, in order of adding.
func (r *Router) Routes() []*Route {
	t := r.lock()
	defer t.mu.Unlock()
	return slices.DeleteFunc(t.sorted(), func(rt *Route) bool { return !rt.group.isUnder(r) })
}

func (t *table) sorted() []*Route {
	return slices.SortedFunc(maps.Keys(t.routes), func(a, b *Route) int { return cmp.Compare(t.routes[a], t.routes[b]) })
}

func isNil(h http.Handler) bool {
	v := reflect.ValueOf(h)
	return h == nil || (v.Kind() == reflect.Func || v.Kind() == reflect.Pointer) && v.IsNil()
}

// bind compiles a route for the place that its group has in t.
func (t *table) bind(rt *Route) (_ *binding, err error) {
	defer func() {
		if a, ok := errors.AsType[*engine.Ambiguity](err); ok {
			err = (*match.AmbiguityError)(a)
		}
		if err != nil {
			err = fmt.Errorf("route %.200q: %w", rt.pattern, err)
		}
	}()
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
	if other, taken := t.names.Load(c.name); taken {
		return nil, fmt.Errorf("the name %q belongs to %q", c.name, other)
	}
	b := &binding{route: rt, table: t, pattern: rt.pattern, name: c.name, template: tmpl, syntax: c.syntax, base: c.base}
	b.handler, b.hasVars = rt.handler, strings.Contains(tmpl.String(), "{")
	b.entry.Program, b.entry.Method, b.entry.Value = prog, method, b
	if text != tmpl.String() {
		b.pattern = rt.pattern[:len(rt.pattern)-len(text)] + tmpl.String()
	}
	b.recipe = newRecipe(b.pattern, c.syntax, c.match)
	switch h := rt.handler.(type) {
	case VarsFunc:
		b.direct = h
	case binder:
		if b.direct, err = h.bind(b); err != nil {
			return nil, err
		}
	}
	b.wrap()
	return b, nil
}

// A binder is a handler that needs to know its route.
type binder interface {
	bind(b *binding) (VarsFunc, error)
}

// enter makes a binding reachable by requests.
func (t *table) enter(b *binding) error {
	err := t.index.Add(&b.entry)
	if c, ok := errors.AsType[*engine.Conflict[*binding]](err); ok {
		other := c.With.Value
		return &match.ConflictError{
			Patterns: [2]string{b.pattern, other.pattern},
			Places:   [2]string{b.route.site.String(), other.route.site.String()},
			URI:      c.URI,
		}
	}
	return err
}

// list makes a binding that has entered known by its name and in Routes.
func (t *table) list(b *binding) {
	t.added++
	if t.routes[b.route] = t.added; b.name != "" {
		t.names.Store(b.name, b.route)
	}
}
