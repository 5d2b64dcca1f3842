package main

// This file builds each router from a table. Every handler reads all of its variables by name, in the way
// that its router offers, and hands them to a witness.
//
// No function that makes a handler may be inlined. The compiler would then inline nothing into that handler, which
// would pay for calls that the others do not make.

import (
	"net/http"
	"regexp"
	"slices"

	"github.com/gin-gonic/gin"
	"github.com/go-chi/chi/v5"
	"github.com/gorilla/mux"
	"github.com/julienschmidt/httprouter"
	"github.com/labstack/echo/v5"
	"github.com/uptrace/bunrouter"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
)

// A witness notes what handlers see while their answers are checked. While they are timed it is off.
type witness struct {
	on     bool
	route  int
	values []string
}

func (w *witness) reach(route int) {
	if w.on {
		w.route, w.values = route, nil
	}
}

func (w *witness) see(value string) {
	if w.on {
		w.values = append(w.values, value)
	}
}

// A builder returns a router for the routes, inside that many middlewares that do nothing.
type builder func(routes []route, w *witness, middlewares int) http.Handler

const (
	varsFunc  = "uriway, VarsFunc"
	pathValue = "uriway, PathValue"
	bareFunc  = "uriway, VarsFunc, NoPathValue"
	barePlain = "uriway, router.Vars, NoPathValue"
)

var builders = map[string]builder{
	varsFunc: buildVarsFunc, pathValue: buildPathValue, bareFunc: buildBareFunc, barePlain: buildRouterVars,
	"httprouter": buildHTTPRouter, "gin": buildGin, "echo": buildEcho, "bunrouter": buildBunrouter,
	"chi": buildChi, "gorilla": buildGorilla, "ServeMux": buildServeMux,
}

func pass(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) { next.ServeHTTP(w, req) })
}

func passes(n int) []func(http.Handler) http.Handler {
	return slices.Repeat([]func(http.Handler) http.Handler{pass}, n)
}

func around(h http.Handler, middlewares int) http.Handler {
	for range middlewares {
		h = pass(h)
	}
	return h
}

var variable = regexp.MustCompile(`{([\w%]+)}`)

// withColons writes the path of a template as gin and its kin take it.
func withColons(text string) string {
	return variable.ReplaceAllString(queryExpression.ReplaceAllString(text, ""), ":$1")
}

func buildVarsFunc(routes []route, w *witness, middlewares int) http.Handler {
	return addVarsFuncs(router.New(router.With(passes(middlewares)...)), routes, w)
}

func buildBareFunc(routes []route, w *witness, middlewares int) http.Handler {
	return addVarsFuncs(router.New(router.NoPathValue(), router.With(passes(middlewares)...)), routes, w)
}

//go:noinline
func addVarsFuncs(r *router.Router, routes []route, w *witness) http.Handler {
	for i, rt := range routes {
		r.Handle(rt.method+" "+rt.text, router.VarsFunc(func(_ http.ResponseWriter, _ *http.Request, vars match.Vars) {
			w.reach(i)
			for _, name := range rt.names {
				w.see(vars.Get(name))
			}
		}))
	}
	return r
}

func buildRouterVars(routes []route, w *witness, middlewares int) http.Handler {
	r := router.New(router.NoPathValue(), router.With(passes(middlewares)...))
	for i, rt := range routes {
		r.HandleFunc(rt.method+" "+rt.text, func(_ http.ResponseWriter, req *http.Request) {
			w.reach(i)
			vars := router.Vars(req)
			for _, name := range rt.names {
				w.see(vars.Get(name))
			}
		})
	}
	return r
}

//go:noinline
func plainHandler(i int, rt route, w *witness) http.HandlerFunc {
	return func(_ http.ResponseWriter, req *http.Request) {
		w.reach(i)
		for _, name := range rt.names {
			w.see(req.PathValue(name))
		}
	}
}

func buildPathValue(routes []route, w *witness, middlewares int) http.Handler {
	r := router.New(router.With(passes(middlewares)...))
	for i, rt := range routes {
		r.Handle(rt.method+" "+rt.text, plainHandler(i, rt, w))
	}
	return r
}

func buildServeMux(routes []route, w *witness, middlewares int) http.Handler {
	r := http.NewServeMux()
	for i, rt := range routes {
		text := rt.text
		if text[len(text)-1] == '/' {
			text += "{$}"
		}
		r.Handle(rt.method+" "+text, plainHandler(i, rt, w))
	}
	return around(r, middlewares)
}

func buildChi(routes []route, w *witness, middlewares int) http.Handler {
	r := chi.NewRouter()
	r.Use(passes(middlewares)...)
	for i, rt := range routes {
		r.Method(rt.method, rt.text, plainHandler(i, rt, w))
	}
	return r
}

func buildGorilla(routes []route, w *witness, middlewares int) http.Handler {
	r := mux.NewRouter()
	for i, rt := range routes {
		r.HandleFunc(rt.text, gorillaHandler(i, rt.names, w)).Methods(rt.method)
	}
	return around(r, middlewares)
}

//go:noinline
func gorillaHandler(i int, names []string, w *witness) http.HandlerFunc {
	return func(_ http.ResponseWriter, req *http.Request) {
		w.reach(i)
		vars := mux.Vars(req)
		for _, name := range names {
			w.see(vars[name])
		}
	}
}

func buildHTTPRouter(routes []route, w *witness, middlewares int) http.Handler {
	r := httprouter.New()
	for i, rt := range routes {
		r.Handle(rt.method, withColons(rt.text), func(_ http.ResponseWriter, _ *http.Request, params httprouter.Params) {
			w.reach(i)
			for _, name := range rt.names {
				w.see(params.ByName(name))
			}
		})
	}
	return around(r, middlewares)
}

func buildGin(routes []route, w *witness, middlewares int) http.Handler {
	gin.SetMode(gin.ReleaseMode)
	r := gin.New()
	r.HandleMethodNotAllowed = true
	for range middlewares {
		r.Use(func(c *gin.Context) { c.Next() })
	}
	for i, rt := range routes {
		r.Handle(rt.method, withColons(rt.text), func(c *gin.Context) {
			w.reach(i)
			for _, name := range rt.names {
				w.see(c.Param(name))
			}
		})
	}
	return r
}

func buildEcho(routes []route, w *witness, middlewares int) http.Handler {
	r := echo.New()
	for range middlewares {
		r.Use(func(next echo.HandlerFunc) echo.HandlerFunc { return func(c *echo.Context) error { return next(c) } })
	}
	for i, rt := range routes {
		r.Add(rt.method, withColons(rt.text), func(c *echo.Context) error {
			w.reach(i)
			for _, name := range rt.names {
				w.see(c.Param(name))
			}
			return nil
		})
	}
	return r
}

func buildBunrouter(routes []route, w *witness, middlewares int) http.Handler {
	onward := func(next bunrouter.HandlerFunc) bunrouter.HandlerFunc {
		return func(out http.ResponseWriter, req bunrouter.Request) error { return next(out, req) }
	}
	r := bunrouter.New(bunrouter.Use(slices.Repeat([]bunrouter.MiddlewareFunc{onward}, middlewares)...))
	for i, rt := range routes {
		r.Handle(rt.method, withColons(rt.text), func(_ http.ResponseWriter, req bunrouter.Request) error {
			w.reach(i)
			for _, name := range rt.names {
				w.see(req.Param(name))
			}
			return nil
		})
	}
	return r
}

// buildServeMuxQuery is ServeMux with a handler that reads its query variables as programs do today.
func buildServeMuxQuery(routes []route, w *witness, _ int) http.Handler {
	r := http.NewServeMux()
	for i, rt := range routes {
		path := queryExpression.ReplaceAllString(rt.text, "")
		inPath := len(variable.FindAllString(path, -1))
		r.HandleFunc(rt.method+" "+path, func(_ http.ResponseWriter, req *http.Request) {
			w.reach(i)
			query := req.URL.Query()
			for _, name := range rt.names[:inPath] {
				w.see(req.PathValue(name))
			}
			for _, name := range rt.names[inPath:] {
				w.see(query.Get(name))
			}
		})
	}
	return r
}

var queryExpression = regexp.MustCompile(`{[?&].*}`)
