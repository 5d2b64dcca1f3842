package router

// This file builds the way through the guards for a request that is not simply on a route of their groups. With session in
// the Use of the root, staffOnly as the guard of /admin, and cache on the route GET /{+file}, GET /admin/a.txt passes:
//
//	session → enter /admin → staffOnly → leave /admin → release → cache → the handler
//
// Between enter and leave, the request has the variables of the prefix. Release sets the headers that have been held back.

import (
	"cmp"
	"net/http"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/uriway/uriway/router/internal/routed"
)

// heldKey starts the names of the PathValues in which headers wait. They would tell a client that a guard refuses which
// paths exist.
const heldKey = "\x00held"

// hold returns a copy of a request with all that its passage needs.
func hold(req *http.Request, crossings []crossing, texts headerTexts) *http.Request {
	var pairs []string
	for i, name := range tableHeaders {
		pairs = append(pairs, heldKey+name, texts[i])
	}
	for _, c := range crossings {
		pairs = c.ward.note.Expect(pairs, &c.part)
	}
	req = new(*req)
	routed.Hide(req, pairs...)
	return req
}

// step returns a layer of the router's own.
func step(serve func(w http.ResponseWriter, req *http.Request, next http.Handler)) *layer {
	return &layer{wrap: func(_ *Route, next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) { serve(w, req, next) })
	}}
}

var release = step(func(w http.ResponseWriter, req *http.Request, next http.Handler) {
	var texts headerTexts
	for i, name := range tableHeaders {
		texts[i] = req.PathValue(heldKey + name)
	}
	setHeaders(w, texts)
	next.ServeHTTP(w, req)
})

func (s *seat) enter(w http.ResponseWriter, req *http.Request, next http.Handler) {
	req, err := s.note.Enter(req)
	if err != nil {
		serverError(w, err)
		return
	}
	next.ServeHTTP(w, req)
}

func (s *seat) leave(w http.ResponseWriter, req *http.Request, next http.Handler) {
	next.ServeHTTP(w, s.note.Leave(req))
}

// passage returns the layers for a request that would have its own, and that crosses some wards. The route is b, or nil for
// a reply. The table is locked.
func passage(own []*layer, crossings []crossing, b *binding) (layers []*layer) {
	wardOf := map[*Router]*seat{}
	guards := guardLayers(own)
	for _, c := range crossings {
		if b == nil || !b.isFreedFrom(c.ward) {
			wardOf[c.ward.group] = c.ward
			guards = append(guards, guardLayers(c.ward.group.own.middleware)...)
		}
	}
	slices.SortStableFunc(guards, func(a, b *layer) int { return compareWards(a.guardOf.ward, b.guardOf.ward) })

	var inside *seat // whose variables the request has at this point; nil for its own
	moveTo := func(ward *seat) {
		if inside != nil && ward != inside {
			layers = append(layers, step(inside.leave))
		}
		if ward != nil && ward != inside {
			layers = append(layers, step(ward.enter))
		}
		inside = ward
	}
	hasRun := map[*layer]bool{}
	for _, guard := range guards {
		// All that comes before a guard on its own routes runs first, since it may need a session. That holds even for a
		// guard that Unguarded has lifted, since the one after it may trust it.
		before := guard.guardOf.layers()
		for _, l := range before[:slices.Index(before, guard)+1] {
			if hasRun[l] {
				continue
			}
			if slices.Contains(own, l) {
				moveTo(nil)
			} else {
				moveTo(cmp.Or(wardOf[l.guardOf], wardOf[guard.guardOf]))
			}
			layers, hasRun[l] = append(layers, l), true
		}
	}
	moveTo(nil)
	return slices.Concat(layers, []*layer{release}, slices.DeleteFunc(slices.Clone(own), func(l *layer) bool { return hasRun[l] }))
}

// compareWards puts the shorter prefix first, and then the group that was there first.
func compareWards(a, b *seat) int {
	return cmp.Or(cmp.Compare(a.scope.length(), b.scope.length()), cmp.Compare(a.since, b.since), cmp.Compare(a.group.id, b.group.id))
}

// isFreedFrom reports whether Unguarded lifts the guards of a ward outside the groups of b.
func (b *binding) isFreedFrom(ward *seat) bool { return b.unguarded && ward.scope.holds(b.program()) }

// passageKey names some crossings in a cache.
func passageKey(crossings []crossing) string {
	var key []byte
	for _, c := range crossings {
		key = append(strconv.AppendUint(key, c.ward.group.id, 10), ' ')
	}
	return string(key)
}

// serveGuarded serves a request that has reached the route b.
func (t *table) serveGuarded(w http.ResponseWriter, req *http.Request, s *search, b *binding, crossings []crossing) {
	own := b.chain.Load()
	c := cached(t, &own.derived, passageKey(crossings), func() *chain { return b.newChain(new(chain), passage(own.layers, crossings, b)) })
	req = routed.KeepPath(c.Deliver(req, &s.Vars))
	c.handler.ServeHTTP(w, hold(req, crossings, [...]string{"", "", strings.Join(varyOf(s), ", ")}))
	runtime.KeepAlive(c) // as in ServeHTTP
}

// guardedReply returns the handler of a reply for a request that crosses some wards.
func (t *table) guardedReply(r *reply, crossings []crossing) http.Handler {
	return cached(t, &r.derived, passageKey(crossings), func() http.Handler { return wrap(nil, r.core, passage(r.layers, crossings, nil)) })
}
