package router

// This file mounts handlers. Another Router becomes a group: its routes are compiled again under the prefix,
// and move into this table. Any other handler gets one route for all that is below the prefix.

import (
	"errors"
	"fmt"
	"net/http"
	"strings"
	"sync"

	"github.com/uriway/uriway/internal/engine"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/match"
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
func (r *Router) Mount(prefix string, h http.Handler, opts ...Option) error {
	if isNil(h) {
		return fmt.Errorf("mount %q: the handler is nil", prefix)
	}
	sub, isRouter := h.(*Router)
	if !isRouter {
		_, err := r.Add(strings.TrimSuffix(prefix, "/")+"/{+"+subpath+"}", stripped{h}, opts...)
		return err
	}
	if err := r.group(prefix, opts).adopt(sub); err != nil {
		return fmt.Errorf("mount %q: %w", prefix, err)
	}
	return nil
}

// mounting is held while two tables are locked, so that two mounts cannot wait for each other.
var mounting sync.Mutex

// adopt makes sub a child of r.
func (r *Router) adopt(sub *Router) error {
	mounting.Lock()
	defer mounting.Unlock()
	t := r.lock()
	defer t.mu.Unlock()
	if sub.current() == t || sub.current().root != sub {
		return errors.New("the router is a group, is mounted already, or is the one it would be mounted on")
	}
	old := sub.lock()
	defer old.mu.Unlock()

	sub.parent = r
	bindings, err := t.admit(old.sorted())
	if err == nil {
		err = r.config.err
	}
	if err != nil {
		sub.parent = nil
		return err
	}
	for _, b := range bindings {
		b.route.binding.Store(b)
		t.list(b)
	}
	for _, g := range old.repliers {
		if t.addReplier(g); g.home == nil {
			g.table.Store(t)
		}
	}
	return nil
}

// admit binds the routes of another table and enters all of them, or none.
func (t *table) admit(routes []*Route) ([]*binding, error) {
	bindings := make([]*binding, len(routes))
	for i, rt := range routes {
		var err error
		if bindings[i], err = t.bind(rt); err != nil {
			return nil, err
		}
	}
	for i, b := range bindings {
		if err := t.enter(b); err != nil {
			for _, entered := range bindings[:i] {
				t.index.Remove(&entered.entry)
			}
			return nil, err
		}
	}
	return bindings, nil
}

// stripped is a mounted handler. The router calls it through bind.
type stripped struct{ http.Handler }

func (h stripped) bind(b *binding) (VarsFunc, error) { //nolint:unparam // it is a binder
	return func(w http.ResponseWriter, req *http.Request, vars match.Vars) {
		b.setPathValues(req, (*engine.Vars)(&vars))
		inner, u := *req, *req.URL
		// URL.EscapedPath would drop a RawPath with a raw '|', and its escapes with it.
		u.Path, u.RawPath = "/"+vars.Get(subpath), "/"+pct.Reserved.Encode(vars.Raw(subpath))
		if pct.URLPath.Encodes(u.RawPath, u.Path) {
			u.RawPath = ""
		}
		inner.URL = &u
		h.ServeHTTP(w, &inner)
	}, nil
}
