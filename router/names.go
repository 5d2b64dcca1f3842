package router

// This file finds a route by its name.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/slip"
)

// named returns the route with a name. It tries the name after each NamePrefix around r, the innermost first.
func (r *Router) named(name string) (*Route, error) {
	t := r.current()
	var prefixes []string
	for g := range r.outwards {
		if g.own.namePrefix != "" {
			prefixes = slices.Insert(prefixes, 0, g.own.namePrefix)
		}
	}
	for n := len(prefixes); n >= 0; n-- {
		if rt := r.find(t, strings.Join(prefixes[:n], "")+name); rt != nil {
			return rt, nil
		}
	}
	other := slip.Nearest(name, func(yield func(string) bool) {
		for key := range t.names.Range {
			if known, _ := key.(string); !yield(known) {
				return
			}
		}
	})
	if other == "" {
		return nil, fmt.Errorf("no route is named %s; name one with the Name option", brief.Quote(name))
	}
	return nil, fmt.Errorf("no route is named %s; the nearest name is %s", brief.Quote(name), brief.Quote(other))
}

// find returns the route with a whole name, or nil. Two OpenAPI documents may use one id, which only the first route
// gets as its name. A group that has the other still means its own.
func (r *Router) find(t *table, name string) *Route {
	found, _ := t.names.Load(name)
	first, _ := found.(*Route)
	if first != nil && (r == t.root || first.group.isUnder(r)) {
		return first
	}
	others := t.yielders(name)
	for g := range r.outwards {
		if first != nil && first.group.isUnder(g) {
			break
		}
		if i := slices.IndexFunc(others, func(rt *Route) bool { return rt.group.isUnder(g) }); i >= 0 {
			return others[i]
		}
	}
	return first
}

func (t *table) yielders(name string) []*Route {
	found, _ := t.yielded.Load(name)
	routes, _ := found.([]*Route)
	return routes
}
