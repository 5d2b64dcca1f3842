// Package moved has handlers that still read their variables as they did on another router.
package moved

import (
	"net/http"

	"github.com/go-chi/chi/v5"
	"github.com/gorilla/mux"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/compat"
)

func byChi(_ http.ResponseWriter, req *http.Request) {
	chi.URLParam(req, "id") // want `chi.URLParam returns nothing`
}

func byGorilla(_ http.ResponseWriter, req *http.Request) {
	_ = mux.Vars(req) // want `mux.Vars returns nothing`
}

func ofTheOuterRouter(_ http.ResponseWriter, req *http.Request) { chi.URLParam(req, "tenant") }

func stays(_ http.ResponseWriter, req *http.Request) { chi.URLParam(req, "id") }

func Routes() http.Handler {
	r := router.New()
	compat.NewChi(r).Route("/a", func(c *compat.Chi) { c.Get("/{id:[0-9]+}", byChi) })
	r.Get("/b/{id}", byGorilla)
	r.Get("/c", ofTheOuterRouter)
	outer := chi.NewRouter()
	outer.Get("/d/{id}", stays)
	outer.Handle("/{tenant}/*", r)
	return outer
}
