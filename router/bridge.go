package router

// This file lets the translators and the checks of links do what no public name does.

import (
	"net/http"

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
	adapt.ProgramOf = func(h http.Handler, name string) (*program.Program, []string, error) {
		rt, err := asRouter(h).named(name)
		if err != nil {
			return nil, nil, err
		}
		b := rt.binding.Load()
		return b.program(), b.carried, nil
	}
}
