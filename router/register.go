package router

// This file adds routes to a table and removes them.

import (
	"errors"
	"fmt"
	"net/http"
	"reflect"
	"slices"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/caller"
	"github.com/uriway/uriway/internal/table/index"
	"github.com/uriway/uriway/match"
)

// Add adds a route. The error may wrap a [*template.SyntaxError], a [*match.AmbiguityError] or a
// [*match.ConflictError]. After an error the router is as it was.
func (r *Router) Add(pattern string, h http.Handler, opts ...Option) (*Route, error) {
	rt := &Route{declaration: &declaration{group: r, pattern: pattern, handler: h, opts: slices.Clone(opts), site: caller.Here()}}
	if adapted, ok := h.(adapt.Handler); ok {
		rt.handler, rt.settings = adapted.Handler, new(adapted.Settings)
	}
	rt.middleware, rt.self = rt.own().middleware, rt
	t := r.lock()
	defer t.mu.Unlock()
	if err := t.admit(rt); err != nil {
		return nil, err
	}
	if r.routes == nil {
		r.routes = map[*Route]bool{}
	}
	r.routes[rt] = true
	t.attach(r)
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
	if rt == nil || rt.declaration == nil || rt.group.current() != t {
		return false
	}
	if rt = rt.binding.Load().route; !rt.group.routes[rt] { // the one that was added, and none from Endpoint.From
		return false
	}
	t.withdraw(rt.binding.Load())
	delete(rt.group.routes, rt)
	t.detachIfIdle(rt.group)
	return true
}

// Routes returns the routes of r, of its groups and of the routers mounted on them, in order of adding.
func (r *Router) Routes() []*Route {
	t := r.lock()
	defer t.mu.Unlock()
	return r.allRoutes()
}

func isNil(h http.Handler) bool {
	v := reflect.ValueOf(h)
	return h == nil || (v.Kind() == reflect.Func || v.Kind() == reflect.Pointer) && v.IsNil()
}

// admit compiles routes for their places in t, and adds all of them, or none.
func (t *table) admit(routes ...*Route) error {
	bindings := make([]*binding, len(routes))
	for i, rt := range routes {
		var err error
		if bindings[i], err = t.newBinding(rt); err != nil {
			return fmt.Errorf("route %s: %w", brief.Quote(rt.pattern), err)
		}
	}
	before := make([]*binding, len(routes))
	for i, b := range bindings {
		if _, taken := t.names.Load(b.name); taken && b.nameIfFree != "" {
			b.name = ""
		}
		before[i] = b.route.binding.Swap(b) // middleware may ask the route about itself
		b.buildChain()
		if err := t.enter(b); err != nil {
			for j, entered := range bindings[:i+1] {
				if j < i {
					t.withdraw(entered)
				}
				if before[j] != nil {
					entered.route.binding.Store(before[j])
				}
			}
			b.removed.Store(true)
			return err
		}
	}
	return nil
}

// enter makes a binding reachable by requests, and known by its name.
func (t *table) enter(b *binding) error {
	if other, taken := t.names.Load(b.name); taken {
		return fmt.Errorf("route %s: the name %q belongs to %s; choose another, or give a group or a mount the NamePrefix option",
			brief.Quote(b.route.pattern), b.name, brief.Quote(fmt.Sprint(other)))
	}
	b.mayStray.Store(true) // until it is in the index, and can be compared with the wards
	err := t.index.Add(&b.entry)
	if c, ok := errors.AsType[*index.Conflict[*binding]](err); ok {
		other := c.With.Value
		return &match.ConflictError{
			Patterns: [2]string{b.pattern, other.pattern},
			Places:   [2]string{b.route.place(), other.route.place()},
			URI:      c.URI,
			Fix:      c.Fix(),
		}
	}
	if err != nil {
		return err
	}
	b.mayStray.Store(t.mayStray(b))
	t.noteBasePath(b.basePath)
	if b.program().HasHTTPSPort {
		t.hasHTTPSPorts.Store(true)
	}
	if b.name != "" {
		t.names.Store(b.name, b.route)
	} else if b.nameIfFree != "" {
		t.yielded.Store(b.nameIfFree, append(t.yielders(b.nameIfFree), b.route))
	}
	return nil
}

// withdraw undoes enter.
func (t *table) withdraw(b *binding) {
	t.index.Remove(&b.entry)
	t.names.CompareAndDelete(b.name, b.route)
	if left := slices.DeleteFunc(slices.Clone(t.yielders(b.nameIfFree)), func(rt *Route) bool { return rt == b.route }); len(left) > 0 {
		t.yielded.Store(b.nameIfFree, left)
	} else {
		t.yielded.Delete(b.nameIfFree)
	}
	b.removed.Store(true)
}
