package router

// This file lets the translators and the checks of links do what no public name does.

import (
	"fmt"
	"net/http"
	"sync/atomic"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/engine/program"
)

func init() {
	asRouter := func(h http.Handler) *Router {
		r, _ := h.(*Router) // the callers have one
		return r
	}
	adapt.WhyDead = func(h http.Handler, link adapt.Link) string { return asRouter(h).whyDead(link) }
	adapt.BasePathFor = func(h http.Handler, req *http.Request) string { return asRouter(h).current().basePathFor(req) }
	adapt.Memo = func(h http.Handler) *atomic.Value { return &asRouter(h).memo }
	adapt.SetReply = func(h http.Handler, status int, reply http.Handler) { asRouter(h).setReply(status, reply) }
	adapt.UseFirst = func(h http.Handler, mw ...func(http.Handler) http.Handler) { asRouter(h).useFirst(mw) }
	adapt.Covers = covers
	adapt.ProgramOf = func(h http.Handler, name string) (*program.Program, []string, error) {
		rt, err := asRouter(h).named(name)
		if err != nil {
			return nil, nil, err
		}
		b := rt.binding.Load()
		return b.program(), b.carried, nil
	}
}

func (r *Router) setReply(status int, h http.Handler) {
	t := r.lock()
	defer t.mu.Unlock()
	r.own.apply([]Option{Reply(status, h)}, forGroup)
	t.attach(r)
	t.deriveReplies(r)
}

func (r *Router) useFirst(mw []func(http.Handler) http.Handler) {
	t := r.lock()
	defer t.mu.Unlock()
	t.root.own.middleware = append(layersOf(mw), t.root.own.middleware...)
	t.use(t.root, nil)
}

func covers(route, other fmt.Stringer) bool {
	outer, _ := route.(*Route) // the caller has two of one router
	inner, _ := other.(*Route)
	defer outer.group.lock().mu.Unlock()
	a, b := outer.binding.Load(), inner.binding.Load()
	relation, err := program.Relate(b.program(), a.program())
	return err == nil && relation.Within && b.Headers.Imply(a.Headers) && a.Priority >= b.Priority
}
