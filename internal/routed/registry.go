package routed

// This file finds the route of a request. All that a request can hold of it without allocating is a string, its
// Pattern. Two routers may read one text differently, so a route is known by the address of its own copy. The
// registry holds no handler, and an entry goes when its route is collected.

import (
	"net/http"
	"reflect"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/grammar"
	"github.com/uriway/uriway/internal/layout"
	"github.com/uriway/uriway/internal/program"
	"github.com/uriway/uriway/template/syntax"
)

var registry table

// keyOf joins the address of a string's bytes and its length. Addresses do not reach the bits of the length.
func keyOf(pattern *string) uint64 {
	return uint64(reflect.ValueOf(pattern).Elem().Pointer()) ^ uint64(len(*pattern))<<48
}

func register[T any](owner *T, r *Route) {
	registry.add(keyOf(&r.Pattern), r)
	runtime.AddCleanup(owner, unregister, r)
}

func unregister(r *Route) { registry.remove(keyOf(&r.Pattern), r) }

// registered returns the route of a pattern, or nil. The registry keeps each Pattern alive, so no other string can
// have its address.
func registered(pattern *string) *Route { return registry.find(keyOf(pattern)) }

// ownRouteOf returns the route that a router of this module last gave the request to, or nil.
func ownRouteOf(req *http.Request) *Route {
	var r *Route
	noted := req.PathValue(routeKey)
	if noted == "" || noted == req.Pattern {
		r = registered(&req.Pattern)
	}
	if r == nil && noted != "" {
		r = registered(new(noted))
	}
	if r == nil || r.foreign {
		return nil
	}
	return r
}

// routeOf returns the route whose variables the request has, or nil. A Pattern is another router's if it is not that
// of a route of this module, and has a variable that such a route around it lacks.
func routeOf(req *http.Request) *Route {
	own := ownRouteOf(req)
	if own != nil && own.Pattern == req.Pattern || !strings.Contains(req.Pattern, "{") {
		return own
	}
	other := registered(&req.Pattern)
	if other == nil {
		other = newForeign(req.Pattern)
	}
	if own == nil {
		return other
	}
	isNew := func(o layout.Occurrence) bool { return own.Program.Find(o.Name) == nil }
	if other != nil && other.foreign && slices.ContainsFunc(other.Program.Occurrences, isNew) {
		return other
	}
	return own
}

var (
	restWildcard = regexp.MustCompile(`{([^{}]+)\.\.\.}`)
	wildcard     = regexp.MustCompile(`{([\pL\pN_-]+)`)
)

// newForeign returns the route for a pattern of ServeMux or another router. It has no owner, so it
// lasts until the next garbage collection.
func newForeign(pattern string) *Route {
	text := pattern[max(strings.IndexAny(pattern, " \t"), 0):]
	text = restWildcard.ReplaceAllString(strings.TrimSuffix(strings.TrimSpace(text), "{$}"), "{+$1}")
	p := compileForeign(text)
	if p == nil { // then it only lists the names, and their values come from PathValue
		text = "/%00"
		for _, groups := range wildcard.FindAllStringSubmatch(pattern, -1) {
			text += "/{" + groups[1] + "}"
		}
		p = compileForeign(text)
	}
	if p == nil {
		return nil
	}
	r := &Route{Pattern: pattern, foreign: true}
	r.setProgram(p)
	register(new(p), r)
	return r
}

func compileForeign(text string) *program.Program {
	tree, err := syntax.Parse(text, syntax.Loose)
	if err != nil {
		return nil
	}
	p, _ := program.Compile(tree, grammar.Options{Greedy: true, Mode: layout.Mode{HTTP: true}})
	return p
}

// IsOwn reports whether the variables of a request are those of a route of this module.
func IsOwn(req *http.Request) bool {
	r := routeOf(req)
	return r != nil && !r.foreign
}
