package router

// This file is the routes that are known by a struct: their handler takes it, and their links are built from it.

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"reflect"
	"slices"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/caller"
	"github.com/uriway/uriway/internal/codec"
	"github.com/uriway/uriway/template"
)

// An Endpoint is a route whose handler takes a T, and whose links are built from a T.
type Endpoint[T any] struct{ *Route }

// Declare adds a route whose handler comes later, by [Endpoint.Handle]. So a package that imports no handler can
// declare all routes, and every other package can link to them. Until it has a handler, a request gets a 501, and
// [Router.Check] reports the route.
//
// Like [Router.MustAdd], it panics on an error. Beyond the errors of [Typed], it is one if a required variable has no
// field in T, unless [Inherit] names it.
func Declare[T any](r *Router, pattern string, opts ...Option) Endpoint[T] {
	return Endpoint[T]{r.MustAdd(pattern, typed[T]{bound: true, awaitsHandler: true}, opts...)}
}

// Bind is [Declare] and [Endpoint.Handle] in one step, so no request finds the route without its handler.
func Bind[T any](r *Router, pattern string, h func(http.ResponseWriter, *http.Request, T), opts ...Option) Endpoint[T] {
	return Endpoint[T]{r.MustAdd(pattern, typed[T]{bound: true, handle: h}, opts...)}
}

// Handle gives a declared route its handler, as [Typed] would. The middleware runs inside all other middleware, and
// takes effect together with the handler. Handle may be called while the router is serving. It panics if the route has
// a handler already.
func (e Endpoint[T]) Handle(h func(http.ResponseWriter, *http.Request, T), mw ...func(http.Handler) http.Handler) {
	if !e.isSet() {
		panic(fmt.Errorf("a handler for %w", e.unset()))
	}
	here := caller.Here()
	t := e.group.lock()
	defer t.mu.Unlock()
	if h == nil {
		panic(fmt.Errorf("route %s: the handler is nil", brief.Quote(e.String())))
	}
	if !e.awaitsHandler() {
		first := e.place()
		if e.handledAt != nil {
			first = e.handledAt.String()
		}
		panic(fmt.Errorf("route %s: it got a handler at %s, and cannot get another at %s", brief.Quote(e.String()), first, here))
	}
	e.handler, e.handledAt = typed[T]{bound: true, handle: h}, &here
	e.middleware = slices.Concat(e.middleware, layersOf(mw))
	e.binding.Load().buildChain()
}

// awaitsHandler reports whether the route is declared, and has no handler yet. The table is locked.
func (d *declaration) awaitsHandler() bool {
	h, ok := d.handler.(interface{ isAwaited() bool })
	return ok && h.isAwaited()
}

// From returns an Endpoint whose links take the variables that [Inherit] names from req, if T has no field for them or
// the field is zero. It keeps the values, and not the request.
//
// If the route has a host and no port is known for it, a link to the host that req came to on a port is a path.
func (e Endpoint[T]) From(req *http.Request) Endpoint[T] {
	if !e.isSet() || req == nil {
		return e
	}
	b := e.binding.Load()
	if len(b.carried) == 0 && !b.program().HasHost() {
		return e
	}
	view := new(struct {
		Route
		few [1]codec.Inherited // in the same allocation
	})
	view.Route = Route{declaration: e.declaration, given: e.given, carried: b.appendCarried(view.few[:0], req), from: b.hostWithPort(req)}
	return Endpoint[T]{&view.Route}
}

// For returns an Endpoint whose links take inherited variables from names and values in turn. It is for a job, a sitemap or
// a language switch:
//
//	room.For("hotel", "blue", "lang", nil).AbsoluteURL(Room{ID: 7})
//
// nil clears a variable, and so does "" if it is optional and cannot be empty. These values win over those of
// [Endpoint.From], in either order, and a field that is not zero wins over both. A name that [Inherit] does not have makes
// each link an error. One that it has, and this route lacks, is ignored.
func (e Endpoint[T]) For(pairs ...any) Endpoint[T] {
	if !e.isSet() || len(e.given)%2 == 1 { // then its links are errors already
		return e
	}
	view := *e.Route
	view.given = slices.Concat(e.given, pairs)
	return Endpoint[T]{&view}
}

// URL is [Route.URL] for a T. The link decodes to the same T again, or it is an error.
func (e Endpoint[T]) URL(v T) (string, error) { return e.link(&v, false) }

// AbsoluteURL is [Route.AbsoluteURL] for a T.
func (e Endpoint[T]) AbsoluteURL(v T) (string, error) { return e.link(&v, true) }

// Href is [Endpoint.URL] for a page that must not fail for one link. If there is no link, it tells the [OnLinkError]
// function why, and returns "about:invalid", which leads nowhere.
func (e Endpoint[T]) Href(v T) string {
	link, err := e.link(&v, false)
	if err != nil {
		e.report(err)
		return "about:invalid"
	}
	return link
}

// Redirect answers 303 See Other, with the link of e.From(req) for v. If there is no link, it tells the [OnLinkError]
// function why, and answers 500.
func (e Endpoint[T]) Redirect(w http.ResponseWriter, req *http.Request, v T) {
	link, err := e.From(req).link(&v, false)
	if err != nil {
		e.report(err)
		http.Error(w, http.StatusText(http.StatusInternalServerError), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Location", link) // http.Redirect would clean the path, after it has been checked
	w.WriteHeader(http.StatusSeeOther)
}

// NewRequest returns a request for the route, as [http.NewRequestWithContext] does. It has the route's method, or GET if
// it has none. Its URL is the absolute link if there is one, and else the path. It has each header for which the route
// requires one fixed value.
func (e Endpoint[T]) NewRequest(ctx context.Context, v T, body io.Reader) (*http.Request, error) {
	link, err := e.link(&v, e.isSet() && e.binding.Load().base != nil)
	if err != nil {
		return nil, err
	}
	req, err := http.NewRequestWithContext(ctx, e.Method(), link, body)
	if err != nil {
		return nil, err
	}
	for _, condition := range e.binding.Load().entry.Headers {
		if text, isFixed := condition.Fixed(); isFixed {
			req.Header.Add(condition.Name, text)
		}
	}
	return req, nil
}

func (e Endpoint[T]) isSet() bool { return e.Route != nil && e.declaration != nil }

func (e Endpoint[T]) unset() error {
	return fmt.Errorf("an Endpoint[%s] that is not set; assign it the result of Declare or Bind before it is used", reflect.TypeFor[T]())
}

func (e Endpoint[T]) link(v *T, absolute bool) (string, error) {
	if !e.isSet() {
		return "", fmt.Errorf("link to %w", e.unset())
	}
	d := e.newDraft()
	d.absolute = absolute
	own, isRoutesType := d.ownPointer.(*T)
	if _, isSource := d.ownPointer.(template.Source); !isRoutesType || isSource {
		d.setSource(*v)
		return d.finish()
	}
	*own, d.Struct = *v, d.own
	d.checkUnused()
	return d.finish()
}

// checkUnused notes an error if the struct has a value in a field that has no variable.
func (d *draft) checkUnused() {
	for i := range d.unusedFields {
		f := &d.unusedFields[i]
		if x := f.Read(d.Struct); x.IsValid() && !x.IsZero() && !f.HoldsDefault(x) {
			d.err = cmp.Or(d.err, fmt.Errorf("the field %s would be lost; add a variable for it, or hide it with the tag `uri:\"-\"`", f.Name))
		}
	}
}

// report tells the OnLinkError function why there is no link.
func (e Endpoint[T]) report(err error) {
	if e.isSet() && e.binding.Load().onLinkError != nil {
		e.binding.Load().onLinkError(err)
	} else {
		slog.Error("router: there is no link", "error", err)
	}
}
