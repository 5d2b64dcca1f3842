package main

// This file lists the tables that the recipes tell people to build. Each is github-classic, against gin with the same routes
// under a literal prefix.

import (
	"net/http"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
)

// A recipe is a way to arrange a table.
type recipe struct {
	name, prefix, host string // of its requests
	variable, value    string // that its group adds, if any
	middlewares        int
	group              func(r *router.Router) *router.Router
}

var recipes = []recipe{
	{name: "beside a route with a host", prefix: "/api", group: func(r *router.Router) *router.Router {
		r.Get("admin.example.com/status", http.NotFound)
		return r.Group("/api")
	}},
	{name: "under a locale", prefix: "/de", variable: "lang", value: "de", group: func(r *router.Router) *router.Router {
		return r.Group("{/lang}", router.Where("lang", "de|fr"))
	}},
	{name: "under a locale, behind three middlewares, NoPathValue", prefix: "/de", variable: "lang", value: "de", middlewares: 3,
		group: func(r *router.Router) *router.Router {
			return r.Group("{/lang}", router.Where("lang", "de|fr"), router.NoPathValue())
		}},
	{name: "with constraints", prefix: "/api", group: func(r *router.Router) *router.Router {
		return r.Group("/api", router.Where("id", "[0-9a-f]+"), router.Where("number", "[0-9a-f]+"), router.Where("owner", "[a-z0-9-]+"))
	}},
	{name: "Exclusive, beside a catch-all", prefix: "/api", group: func(r *router.Router) *router.Router {
		r.Get("/{+page}", http.NotFound)
		return r.Group("/api", router.Exclusive())
	}},
	{name: "under a tenant's host", host: "blue.example.com", variable: "tenant", value: "blue", group: func(r *router.Router) *router.Router {
		return r.Group("{tenant}.example.com")
	}},
}

func (c recipe) build(routes []route, w *witness, middlewares int) http.Handler {
	r := router.New(router.With(passes(middlewares)...))
	g := c.group(r)
	for i, rt := range routes {
		g.Handle(rt.method+" "+rt.text, router.VarsFunc(func(_ http.ResponseWriter, _ *http.Request, vars match.Vars) {
			if c.variable != "" && vars.Get(c.variable) != c.value {
				return
			}
			w.reach(i)
			for _, name := range rt.names {
				w.see(vars.Get(name))
			}
		}))
	}
	return r
}

// under returns a builder that puts a literal prefix before each route.
func under(prefix string, build builder) builder {
	return func(routes []route, w *witness, middlewares int) http.Handler {
		var prefixed []route
		for _, rt := range routes {
			prefixed = append(prefixed, route{rt.method, prefix + rt.text, rt.names})
		}
		return build(prefixed, w, middlewares)
	}
}

func recipePlans() (plans []plan) {
	for _, c := range recipes {
		s := scenario{table: classic(), value: "c0ffee%d", prefix: c.prefix, host: c.host, middlewares: c.middlewares}
		plans = append(plans, s.plan("recipe: "+c.name, nil, against(varsFunc, "gin")).and(s, varsFunc, c.build).and(s, "gin", under(c.prefix, buildGin)))
	}
	return plans
}
