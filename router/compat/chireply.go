package compat

// This file is chi's NotFound and MethodNotAllowed. A subrouter that has none takes that of the router around it: when it is
// mounted, or else when that one gets its first.

import (
	"fmt"
	"maps"
	"net/http"

	"github.com/uriway/uriway/internal/bridge/adapt"
)

// NotFound sets the handler for a request that no route has, here and in each subrouter that has none yet.
func (c *Chi) NotFound(h http.HandlerFunc) { c.setReply(http.StatusNotFound, h) }

// MethodNotAllowed sets the handler for a request whose path has routes only for other methods, as [Chi.NotFound] does. The
// Allow header is set before it runs.
func (c *Chi) MethodNotAllowed(h http.HandlerFunc) { c.setReply(http.StatusMethodNotAllowed, h) }

func (c *Chi) setReply(status int, f http.HandlerFunc) {
	h := wrapped(f, c.middleware()...)
	switch {
	case f == nil || h == nil:
		must(fmt.Errorf("the chi handler for %d, or a middleware around it, is nil", status))
	case c.inline == nil || c.inline.outer == nil:
		c.tree.setReply(status, h)
	default: // as in chi, one that is two steps from its router reaches only the subrouters
		chiLock.Lock()
		c.inline.outer.replies[status] = h
		chiLock.Unlock()
		c.tree.offerInner(status, h)
	}
}

func (t *chiTree) setReply(status int, h http.Handler) {
	chiLock.Lock()
	t.replies[status] = h
	chiLock.Unlock()
	adapt.SetReply(t.router, status, h)
	t.offerInner(status, h)
}

func (t *chiTree) offerInner(status int, h http.Handler) {
	chiLock.Lock()
	inner := t.inner
	chiLock.Unlock()
	for _, sub := range inner {
		sub.offer(status, h)
	}
}

// offer sets a reply, unless t has one.
func (t *chiTree) offer(status int, h http.Handler) {
	if t.repliesNow()[status] == nil {
		t.setReply(status, h)
	}
}

func (c *Chi) passOnReplies(sub *chiTree) {
	for status, h := range c.replies() {
		sub.offer(status, h)
	}
	// One that With or Group has not seen does not reach the subrouter, which would otherwise inherit it from its router.
	own := sub.repliesNow()
	for status := range c.tree.repliesNow() {
		if own[status] == nil {
			adapt.SetReply(sub.router, status, plainReply(status))
		}
	}
}

func plainReply(status int) http.HandlerFunc {
	if status == http.StatusNotFound {
		return http.NotFound
	}
	return func(w http.ResponseWriter, _ *http.Request) { http.Error(w, http.StatusText(status), status) }
}

// replies returns a copy of the handlers that c has now.
func (c *Chi) replies() map[int]http.Handler {
	if c.inline == nil {
		return c.tree.repliesNow()
	}
	chiLock.Lock()
	defer chiLock.Unlock()
	return maps.Clone(c.inline.replies)
}

func (t *chiTree) repliesNow() map[int]http.Handler {
	chiLock.Lock()
	defer chiLock.Unlock()
	return maps.Clone(t.replies)
}
