package router

import (
	"errors"
	"net/http"
	"reflect"

	"github.com/uriway/uriway/internal/decode"
	"github.com/uriway/uriway/internal/engine"
	"github.com/uriway/uriway/match"
)

// Typed returns a handler that decodes the variables into the struct type T, as [match.Vars.Decode] does, and
// calls h. If a value does not fit, it answers 400 and names the variable. The same struct builds the link.
//
// Adding the route fails if a tag of T names no variable of the template, or a field cannot be decoded.
func Typed[T any](h func(http.ResponseWriter, *http.Request, T)) http.Handler { return typed[T](h) }

type typed[T any] func(http.ResponseWriter, *http.Request, T)

// ServeHTTP serves a request where other code stands between the router and h.
func (h typed[T]) ServeHTTP(w http.ResponseWriter, req *http.Request) {
	h.serve(w, req, Vars(req), defaultReply(http.StatusBadRequest))
}

func (h typed[T]) bind(b *binding) (VarsFunc, error) {
	refuse := b.route.group.replyHandler(http.StatusBadRequest)
	serve := func(w http.ResponseWriter, req *http.Request, vars match.Vars) {
		b.setPathValues(req, (*engine.Vars)(&vars))
		h.serve(w, req, vars, refuse)
	}
	return serve, decode.Check(reflect.TypeFor[T](), b.template.Names())
}

func (h typed[T]) serve(w http.ResponseWriter, req *http.Request, vars match.Vars, refuse http.Handler) {
	var params T
	err := vars.Decode(&params)
	if err == nil {
		h(w, req, params)
	} else if _, badValue := errors.AsType[*match.DecodeError](err); badValue {
		refuse.ServeHTTP(w, withCause(req, err))
	} else {
		http.Error(w, err.Error(), http.StatusInternalServerError)
	}
}
