package main

// This file lists what guards cost.

import (
	"fmt"
	"net/http"

	"github.com/uriway/uriway/router"
)

// underAPI returns a builder for a table under /api, after prepare has had the router and that group.
func underAPI(prepare func(r, api *router.Router)) builder {
	return func(routes []route, w *witness, _ int) http.Handler {
		r := router.New()
		api := r.Group("/api")
		prepare(r, api)
		return addVarsFuncs(api, routes, w)
	}
}

func guardPlans() []plan {
	const own, other = "uriway, a guard", "uriway, a guard on another prefix"
	s := scenario{table: classic(), value: "value%d", prefix: "/api"}
	return []plan{
		s.plan("guards", nil, against(own, "the same in Use"), against(other, "no guard")).
			and(s, own, underAPI(func(_, api *router.Router) { api.Guard(pass) })).
			and(s, "the same in Use", underAPI(func(_, api *router.Router) { api.Use(pass) })).
			and(s, other, underAPI(func(r, _ *router.Router) { r.Group("/admin").Guard(pass) })).
			and(s, "no guard", underAPI(func(_, _ *router.Router) {})),
		{"growth: add guards", []comparison{against("uriway, 1,000", "our own 100")}, func() ([]contender, error) {
			return []contender{addingGuards("uriway, 1,000", 1000), addingGuards("our own 100", 100)}, nil
		}},
	}
}

func addingGuards(name string, n int) contender {
	return contender{name, func() {
		r := router.New()
		r.Get("/{+any}", http.NotFound)
		for i := range n {
			g := r.Group(fmt.Sprint("/g", i, "/{id}"))
			g.Get("/a", http.NotFound)
			g.Guard(pass)
		}
	}, n}
}
