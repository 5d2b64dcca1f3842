package router

// This file mounts handlers. Another Router becomes a group: its routes are compiled again under the prefix,
// and move into this table. Any other handler gets one route for all that is below the prefix.

import (
	"errors"
	"fmt"
	"net/http"
	"strings"
	"sync"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/pct"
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

// mountHandler adds the route of a mounted handler, in a group of its own that has the middleware and the options that
// no route can have.
func (r *Router) mountHandler(prefix string, h http.Handler, opts []Option) error {
	var ofGroup []Option
	ofRoute := []Option{option("", forRoute, func(c *config) { c.match.Slash = layout.ClaimedSlash })}
	for _, opt := range opts {
		if opt.levels&forRoute == 0 || opt.name == "With" || opt.name == "WithRoute" {
			ofGroup = append(ofGroup, opt)
		} else {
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
	_, err = r.group(text, ofGroup).Add(strings.TrimSuffix(prefix, text)+"/{+"+subpath+"}", stripped{h}, ofRoute...)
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
	if r.config.err != nil {
		return r.config.err
	}
	old := sub.lock()
	defer old.mu.Unlock()

	if settings.Prefix != "" {
		sub.config.Settings = settings
	}
	sub.parent.Store(r)
	if err := t.admit(sub.allRoutes()...); err != nil {
		sub.parent.Store(nil)
		return err
	}
	sub.table.Store(nil)
	t.attach(sub)
	return nil
}

// stripped is a mounted handler.
type stripped struct{ http.Handler }

func (stripped) bind(*binding, *config) error { return nil }

func (h stripped) serve(route *routed.Receiver) VarsFunc {
	return func(w http.ResponseWriter, req *http.Request, vars match.Vars) {
		inner, u := route.HandOver(req, (*capture.Vars)(&vars)), *req.URL
		// URL.EscapedPath would drop a RawPath with a raw '|', and its escapes with it.
		u.Path = "/" + vars.Get(subpath)
		u.RawPath = "/" + pct.Reserved.Encode(vars.Raw(subpath))
		if pct.URLPath.Encodes(u.RawPath, u.Path) {
			u.RawPath = ""
		}
		inner.URL = &u
		h.ServeHTTP(w, inner)
	}
}
