package router

// This file finds a route by its name.

import (
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/adapt"
	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/program"
	"github.com/uriway/uriway/internal/slip"
)

func init() {
	adapt.ProgramOf = func(h http.Handler, name string) (*program.Program, error) {
		r, _ := h.(*Router)
		rt, err := r.named(name)
		if err != nil {
			return nil, err
		}
		return rt.binding.Load().program(), nil
	}
}

// named returns the route with a name. It tries the name after each NamePrefix around r, the innermost first.
func (r *Router) named(name string) (*Route, error) {
	t := r.current()
	var prefixes []string
	for g := range r.outwards {
		if g.config.namePrefix != "" {
			prefixes = slices.Insert(prefixes, 0, g.config.namePrefix)
		}
	}
	for n := len(prefixes); n >= 0; n-- {
		if found, ok := t.names.Load(strings.Join(prefixes[:n], "") + name); ok {
			rt, _ := found.(*Route)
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
