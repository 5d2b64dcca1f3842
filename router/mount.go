package router

// This file mounts handlers. Another Router becomes a group: its routes are compiled again under the prefix,
// and move into this table. Any other handler gets one route for all that is below the prefix.

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/bridge/routedata"
	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router/internal/routed"
)

// subpath is the variable that holds what follows the prefix of a mounted handler.
const subpath = "subpath"

// Mount serves h under a prefix, which may hold a host and variables. After an error nothing has changed.
//
// If h is a *Router made by [New], it becomes a group of r. Its routes, now and later, join the table of r
// under the prefix, so that links, Allow, conflicts and Routes see them. It keeps its middleware and its
// replies. A router can be mounted once.
//
// Any other handler gets the route prefix+"/{+subpath}" for every method, which the options can name. It sees
// a request whose path is the part after the prefix, with its escapes kept.
//
// The bare prefix is redirected to the prefix with a slash, unless a route that ranks as high takes it. With
// [OptionalSlash] it is served at once.
func (r *Router) Mount(prefix string, h http.Handler, opts ...Option) error {
	var (
		err      error
		settings adapt.Settings
	)
	if adapted, ok := h.(adapt.Handler); ok {
		h, settings = adapted.Handler, adapted.Settings
	}
	switch sub, isRouter := h.(*Router); {
	case isNil(h):
		err = errors.New("the handler is nil")
	case isRouter:
		err = r.group(prefix, opts).adopt(sub, settings)
	default:
		err = r.mountHandler(prefix, h, opts)
	}
	if err != nil {
		return fmt.Errorf("mount %s: %w", brief.Quote(prefix), err)
	}
	return nil
}

// MustMount is like [Router.Mount] but panics on an error.
func (r *Router) MustMount(prefix string, h http.Handler, opts ...Option) {
	if err := r.Mount(prefix, h, opts...); err != nil {
		panic(err)
	}
}

// mountHandler adds the route of a mounted handler, in a group of its own. That has the options, so that its fence and its
// replies are for just the requests that the route is for.
func (r *Router) mountHandler(prefix string, h http.Handler, opts []Option) error {
	var ofGroup []Option
	var ofRoute []Option
	for _, opt := range opts {
		if opt.levels&forGroup != 0 {
			ofGroup = append(ofGroup, opt)
		}
		if opt.levels&forGroup == 0 || opt.name == "Where" { // on a route, it is an error if it names no variable
			ofRoute = append(ofRoute, opt)
		}
	}
	_, text, err := splitPattern(prefix)
	if err != nil {
		return err
	}
	if origin, _ := splitOrigin(text); origin == "" && text != "" && !strings.ContainsAny(text[:1], "/{") {
		return errors.New("the prefix must start with a slash or a host")
	}
	mounted := adapt.Handler{Handler: stripped{h}}
	mounted.Slash = routedata.Slash(layout.ClaimedSlash)
	_, err = r.group(text, ofGroup).Add(strings.TrimSuffix(prefix, text)+"/{+"+subpath+"}", mounted, ofRoute...)
	return err
}

// mounting is held while two tables are locked, so that two mounts cannot wait for each other.
var mounting sync.Mutex

// adopt makes sub a child of r.
func (r *Router) adopt(sub *Router, settings adapt.Settings) error {
	mounting.Lock()
	defer mounting.Unlock()
	t := r.lock()
	defer t.mu.Unlock()
	if sub.current() == t || sub.current().root != sub {
		return errors.New("the router is a group, is mounted already, or is the one it would be mounted on")
	}
	if r.own.err != nil {
		return r.own.err
	}
	old := sub.lock()
	defer old.mu.Unlock()

	opts, middleware, wasExclusive, wrapped := sub.opts, sub.own.middleware, sub.own.exclusive, sub.own.wrapsReplies
	if settings.Prefix != "" {
		sub.spelled = &settings
	}
	if settings.Again != nil { // as in chi, it owns its prefix, and its middleware wraps its replies
		sub.opts, sub.own.exclusive, sub.own.wrapsReplies = append(slices.Clip(opts), Loose(), WrapReplies()), true, true
		sub.own.middleware = slices.Concat(layersOf(settings.Around), middleware)
	}
	sub.parent.Store(r)
	if err := t.takeIn(sub); err != nil {
		sub.parent.Store(nil)
		sub.opts, sub.own.middleware, sub.own.exclusive, sub.own.wrapsReplies = opts, middleware, wasExclusive, wrapped
		sub.spelled, sub.resolved = nil, nil
		return err
	}
	sub.table.Store(nil)
	t.attach(sub)
	return nil
}

// takeIn adds the fences, the guards and the routes of sub to t: all of them, or none. The routes come last, or else a
// catch-all of sub would for a moment serve what the others keep from it.
func (t *table) takeIn(sub *Router) (err error) {
	undoOnError := func(undo func()) {
		if err != nil {
			undo()
		}
	}
	for _, g := range sub.inwards() {
		defer undoOnError(t.addFence(g))
		if g.ward != nil {
			undo, err := t.addWard(g)
			if err != nil {
				return err
			}
			defer undoOnError(undo)
		}
	}
	t.version.Add(1)
	return t.admit(sub.allRoutes()...)
}

// stripped is a mounted handler.
type stripped struct{ http.Handler }

func (stripped) check(*binding) error { return nil }

func (h stripped) serve(route *routed.Receiver) VarsFunc {
	return func(w http.ResponseWriter, req *http.Request, vars match.Vars) {
		inner := route.HandOver(req, (*capture.Vars)(&vars))
		inner.URL = routed.WithPath(req.URL, "/"+vars.Get(subpath), "/"+vars.Raw(subpath))
		h.ServeHTTP(w, inner)
	}
}
