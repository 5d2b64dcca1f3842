package router

import (
	"net/http"
	"reflect"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router/internal/routed"
)

// BothWays returns a link by its plan, or "" if that gives up, and the result of the full round trip.
func (rt *Route) BothWays(vars any, pairs ...any) (planned, full string, err error) {
	d := rt.newDraft()
	d.setSource(vars)
	if d.setPairs(pairs); d.err != nil {
		return "", "", d.err
	}
	planned = d.byPlan()
	full, err = d.inFull()
	return planned, full, err
}

// TypedOf is Typed for a struct type that is made at run time.
type TypedOf struct {
	Type   reflect.Type
	Handle func(*http.Request, reflect.Value)
}

func (h TypedOf) check(b *binding) error { return b.setParams(h.Type, true) }

func (h TypedOf) serve(*routed.Receiver) VarsFunc {
	return func(w http.ResponseWriter, req *http.Request, vars match.Vars) {
		params := reflect.New(h.Type)
		if err := vars.Decode(params.Interface()); err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		h.Handle(req, params.Elem())
	}
}

func (h TypedOf) ServeHTTP(w http.ResponseWriter, req *http.Request) { h.serve(nil)(w, req, Vars(req)) }
