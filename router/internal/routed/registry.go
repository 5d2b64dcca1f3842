package routed

// This file finds the route of a request. All that a request can hold of it without allocating is a string, its
// Pattern. Two routers may read one text differently, so a route is known by the address of its own copy. An entry
// lasts as long as that copy, and so as long as any request that has it.

import (
	"net/http"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/uriway/uriway/internal/engine/layout"
)

var registry sync.Map // by the address of a Pattern, a *Receiver that has another copy of it

func addressOf(pattern *string) uintptr { return reflect.ValueOf(pattern).Elem().Pointer() }

// Register gives r its own copy of its Pattern, and makes it known by that.
func (r *Receiver) Register() {
	r.hostHasVars = slices.ContainsFunc(r.Program.Occurrences, func(o layout.Occurrence) bool { return o.Zone == layout.InHost })
	entry := new(*r)

	const ownBlock = 16 // the runtime packs smaller texts together, and collects them together
	var own strings.Builder
	own.Grow(max(len(r.Pattern), ownBlock))
	own.WriteString(r.Pattern)
	r.Pattern = own.String()

	address := addressOf(&r.Pattern)
	registry.Store(address, entry)
	firstByte := (*byte)(reflect.ValueOf(&r.Pattern).Elem().UnsafePointer()) // it is watched, and never read or written
	runtime.AddCleanup(firstByte, func(entry *Receiver) { registry.CompareAndDelete(address, entry) }, entry)
}

// registered returns the route of a pattern, or nil.
func registered(pattern *string) *Receiver {
	found, _ := registry.Load(addressOf(pattern))
	r, _ := found.(*Receiver)
	if r == nil || r.Pattern != *pattern { // a part of it, or another text in the place of one that has just been collected
		return nil
	}
	return r
}

// ownRouteOf returns the route that a router of this module last gave the request to, or nil. The note is the request's
// PathValue for routeKey.
func ownRouteOf(req *http.Request, note string) *Receiver {
	var r *Receiver
	if note == "" || note == req.Pattern {
		r = registered(&req.Pattern)
	}
	if r == nil && note != "" {
		r = registered(new(note))
	}
	return r
}

// routeOf returns the route whose variables the request has, or nil. A Pattern is another router's if it is not that
// of a route of this module, and has a variable that such a route around it lacks.
func routeOf(req *http.Request, note string) *Receiver {
	own := ownRouteOf(req, note)
	isLastRouter := own != nil && (note == "" || note == req.Pattern) // with no note, own was found by the Pattern
	if isLastRouter || !strings.Contains(req.Pattern, "{") || registered(&req.Pattern) != nil {
		return own
	}
	other := foreignRoute(req.Pattern)
	if own == nil {
		return other
	}
	isNew := func(o layout.Occurrence) bool { return own.Program.Find(o.Name) == nil }
	if other != nil && slices.ContainsFunc(other.Program.Occurrences, isNew) {
		return other
	}
	return own
}

// BadRequest returns the handler that the request's route has for a value that does not fit, or nil.
func BadRequest(req *http.Request) *http.Handler {
	if r := ownRouteOf(req, req.PathValue(routeKey)); r != nil {
		return r.BadRequest.Value()
	}
	return nil
}

// Taker returns the route that has taken a request, or nil if none has, or if a router is answering by itself.
func Taker(req *http.Request) *Receiver {
	if req.PathValue(replyKey) != "" || req.PathValue(CauseKey) != "" {
		return nil
	}
	if r := registered(&req.Pattern); r != nil {
		return r
	}
	return ownRouteOf(req, req.PathValue(routeKey)) // a mounted ServeMux has replaced the Pattern
}
