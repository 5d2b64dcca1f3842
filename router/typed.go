package router

import (
	"errors"
	"fmt"
	"net/http"
	"reflect"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/capture"
	"github.com/uriway/uriway/internal/decode"
	"github.com/uriway/uriway/internal/layout"
	"github.com/uriway/uriway/internal/routed"
	"github.com/uriway/uriway/match"
)

// An Endpoint is a route whose handler takes a T, and whose links are built from a T.
type Endpoint[T any] struct{ *Route }

// Bind adds a route with a [Typed] handler, and returns it with link methods that take the same struct, so that the
// compiler checks each link. Like [Router.MustAdd], it panics on an error. Beyond the errors of Typed, it is one if
// a required variable has no field in T.
func Bind[T any](r *Router, pattern string, h func(http.ResponseWriter, *http.Request, T), opts ...Option) Endpoint[T] {
	return Endpoint[T]{r.MustAdd(pattern, typed[T]{handle: h, bound: true}, opts...)}
}

// URL is [Route.URL] for a T. The link decodes to the same T again, or it is an error.
func (e Endpoint[T]) URL(v T) (string, error) { return e.link(v, false) }

// AbsoluteURL is [Route.AbsoluteURL] for a T.
func (e Endpoint[T]) AbsoluteURL(v T) (string, error) { return e.link(v, true) }

func (e Endpoint[T]) link(v T, absolute bool) (string, error) {
	if e.Route == nil {
		return "", errors.New("link to an Endpoint that is not set; get one from Bind")
	}
	b, given := e.binding.Load(), any(v)
	for i := range b.unusedFields {
		f := &b.unusedFields[i]
		if x := f.Read(reflect.ValueOf(given)); x.IsValid() && !x.IsZero() {
			return "", fmt.Errorf("link to %s: the field %s would be lost; add a variable for it, or hide it with the tag `uri:\"-\"`", brief.Quote(b.pattern), f.Name)
		}
	}
	return b.link(given, absolute)
}

// Typed returns a handler that decodes the variables into the struct type T, as [match.Vars.Decode] does, and
// calls h. If a value does not fit, it answers 400 and names the variable. The same struct builds the link.
//
// Adding the route fails if a tag of T names no variable of the template, or a field cannot be decoded.
//
// The handler also works on [http.ServeMux], and wherever else a request has its PathValues.
func Typed[T any](h func(http.ResponseWriter, *http.Request, T)) http.Handler {
	return typed[T]{handle: h}
}

type typed[T any] struct {
	handle func(http.ResponseWriter, *http.Request, T)
	bound  bool // T must be able to build a link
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
		if fault := decode.Missing(&vars, &params, req.PathValue); fault != nil {
			err = (*match.DecodeError)(fault)
		}
	}
	h.finish(w, req, &params, err)
}

func (h typed[T]) bind(b *binding) error {
	if h.handle == nil {
		return errors.New("the handler is nil")
	}
	b.params = reflect.TypeFor[T]()
	if err := decode.Check(b.params, b.template.Names()); err != nil {
		return err
	}
	for i := range b.program().Occurrences {
		if o := &b.program().Occurrences[i]; h.bound && b.requires(o) && !decode.HasField(b.params, o.Name) {
			return fmt.Errorf("variable %q is required, and %s has no field for it; add one with the tag `uri:%q`", o.Name, b.params, o.Name)
		}
	}
	b.unusedFields = decode.Unused(b.params, b.template.Names())
	return nil
}

func (h typed[T]) serve(*routed.Route) VarsFunc {
	return func(w http.ResponseWriter, req *http.Request, vars match.Vars) {
		var params T
		h.finish(w, req, &params, vars.Decode(&params))
	}
}

// requires reports whether no link can be built without a value for an occurrence.
func (b *binding) requires(o *layout.Occurrence) bool {
	if !o.Op.Expected || o.Spec.Default != nil || o.Zone == layout.InFragment || o.Unmarked ||
		o.Item >= 0 && !b.program().Schema.Query.Keys[o.Item].Required {
		return false
	}
	for _, n := range b.template.Tree().Nodes { // in {a,b} only the first is
		if n.Op != nil && o.Spec == &n.Vars[0] {
			return n.Op.Options == nil
		}
	}
	return false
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
