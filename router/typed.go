package router

import (
	"errors"
	"fmt"
	"net/http"
	"reflect"
	"slices"

	"github.com/uriway/uriway/internal/codec"
	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router/internal/routed"
)

// Typed returns a handler that decodes the variables into the struct type T, as [match.Vars.Decode] does, and
// calls h. If a value does not fit, it answers 400 and names the variable. The same struct builds the link.
//
// Adding the route fails if a tag of T names no variable of the template, or a field cannot be decoded. The router
// cannot check that for a handler that is wrapped in another.
//
// The handler also works on [http.ServeMux], and wherever else a request has its PathValues. Those patterns have no
// query, so there the fields for query variables stay zero.
func Typed[T any](h func(http.ResponseWriter, *http.Request, T)) http.Handler {
	return typed[T]{handle: h}
}

type typed[T any] struct {
	handle        func(http.ResponseWriter, *http.Request, T)
	bound         bool // T must be able to build a link
	awaitsHandler bool // Declare has made it, and handle is nil
}

// ServeHTTP serves a request where other code stands between the router and h.
func (h typed[T]) ServeHTTP(w http.ResponseWriter, req *http.Request) {
	var vars capture.Vars
	route, err := routed.Vars(req, &vars)
	if err != nil {
		serverError(w, err)
		return
	}
	var params T
	err = match.Vars(vars).Decode(&params)
	if err == nil && (route == nil || route.IsForeign()) {
		if fault := codec.Missing(&vars, &params, req.PathValue); fault != nil {
			err = (*match.DecodeError)(fault)
		}
	}
	h.finish(w, req, &params, err)
}

func (h typed[T]) check(b *binding) error {
	if h.handle == nil && !h.awaitsHandler {
		return errors.New("the handler is nil")
	}
	return b.setParams(reflect.TypeFor[T](), h.bound)
}

// setParams checks the struct of a typed route, and gives the route its plan. If it is bound, it must be able to build a link.
func (b *binding) setParams(t reflect.Type, isBound bool) error {
	b.params = t
	if err := codec.Check(b.params, slices.Concat(b.template.Names(), b.awaited), b.program().Styles); err != nil {
		return err
	}
	for _, name := range b.program().Required() {
		if isBound && !codec.HasField(b.params, name) && !slices.Contains(b.carried, name) {
			return fmt.Errorf("variable %q is required, and %s has no field for it; add one with the tag `uri:%q`%s", name, b.params, name, b.inheritHint(name))
		}
	}
	b.unusedFields = codec.Unused(b.params, b.template.Names())
	codec.PlanOf(b.params, &b.program().Schema).Publish()
	return nil
}

// inheritHint returns the other fix for a variable without a field, if the variable is in a prefix.
func (b *binding) inheritHint(name string) string {
	_, text, _ := splitPattern(b.route.pattern)
	if own, err := b.parse(text); err != nil || slices.Contains(own.Names(), name) {
		return ""
	}
	return fmt.Sprintf(", or let links carry it over with the option Inherit(%q)", name)
}

func (h typed[T]) isAwaited() bool { return h.awaitsHandler }

func (h typed[T]) serve(*routed.Receiver) VarsFunc {
	if h.awaitsHandler {
		return func(w http.ResponseWriter, _ *http.Request, _ match.Vars) {
			http.Error(w, "Not Implemented: the route is declared, and has no handler", http.StatusNotImplemented)
		}
	}
	return func(w http.ResponseWriter, req *http.Request, vars match.Vars) {
		var params T
		h.finish(w, req, &params, vars.Decode(&params))
	}
}

// finish calls the handler, unless decoding has failed.
func (h typed[T]) finish(w http.ResponseWriter, req *http.Request, params *T, err error) {
	if err == nil {
		h.handle(w, req, *params)
		return
	}
	if _, badValue := errors.AsType[*match.DecodeError](err); !badValue {
		serverError(w, err)
		return
	}
	var refuse http.Handler = defaultReply(http.StatusBadRequest)
	if own := routed.BadRequest(req); own != nil {
		refuse = *own
	}
	refuse.ServeHTTP(w, withCause(req, err))
}
