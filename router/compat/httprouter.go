package compat

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/julienschmidt/httprouter"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

// An HTTPRouter adds routes to a router by the patterns and handlers of [httprouter.Router]: :x takes the
// rest of a segment, and *x the rest of the path with the slash before it.
type HTTPRouter struct{ router *router.Router }

// NewHTTPRouter returns an HTTPRouter that adds its routes to r, which may be a group.
func NewHTTPRouter(r *router.Router) *HTTPRouter { return &HTTPRouter{r} }

// A param is a parameter of a pattern and the variable that stands for it.
type param struct {
	key, variable string
	catchAll      bool
}

// Add is [router.Router.Add] for an httprouter pattern and handler. In a link, the value of *x has no slash
// before it, and a parameter whose name no template can have is called "param1", "param2" and so on by its place.
func (h *HTTPRouter) Add(method, path string, handle httprouter.Handle, opts ...router.Option) (*router.Route, error) {
	text, params, err := fromHTTPRouter(path)
	if handle == nil || method == "" {
		err = errors.New("it needs a method and a handler")
	}
	if err != nil {
		return nil, fmt.Errorf("httprouter pattern %q: %w", path, err)
	}
	serve := func(w http.ResponseWriter, req *http.Request, vars match.Vars) {
		var values httprouter.Params // nil if there are none, as in httprouter
		if len(params) > 0 {
			values = make(httprouter.Params, len(params))
		}
		for i, p := range params {
			values[i] = httprouter.Param{Key: p.key, Value: vars.Get(p.variable)}
			if p.catchAll {
				values[i].Value = "/" + values[i].Value
			}
		}
		handle(w, req, values)
	}
	return h.router.Add(method+" "+text, router.VarsFunc(serve), append(slices.Clip(opts), router.Loose())...)
}

// Handle is like [HTTPRouter.Add] but panics on an error.
func (h *HTTPRouter) Handle(method, path string, handle httprouter.Handle) {
	_, err := h.Add(method, path, handle)
	must(err)
}

// GET is [HTTPRouter.Handle] for GET.
func (h *HTTPRouter) GET(path string, handle httprouter.Handle) {
	h.Handle(http.MethodGet, path, handle)
}

// HEAD is [HTTPRouter.Handle] for HEAD.
func (h *HTTPRouter) HEAD(path string, handle httprouter.Handle) {
	h.Handle(http.MethodHead, path, handle)
}

// OPTIONS is [HTTPRouter.Handle] for OPTIONS.
func (h *HTTPRouter) OPTIONS(path string, handle httprouter.Handle) {
	h.Handle(http.MethodOptions, path, handle)
}

// POST is [HTTPRouter.Handle] for POST.
func (h *HTTPRouter) POST(path string, handle httprouter.Handle) {
	h.Handle(http.MethodPost, path, handle)
}

// PUT is [HTTPRouter.Handle] for PUT.
func (h *HTTPRouter) PUT(path string, handle httprouter.Handle) {
	h.Handle(http.MethodPut, path, handle)
}

// PATCH is [HTTPRouter.Handle] for PATCH.
func (h *HTTPRouter) PATCH(path string, handle httprouter.Handle) {
	h.Handle(http.MethodPatch, path, handle)
}

// DELETE is [HTTPRouter.Handle] for DELETE.
func (h *HTTPRouter) DELETE(path string, handle httprouter.Handle) {
	h.Handle(http.MethodDelete, path, handle)
}

// Handler is [HTTPRouter.Handle] for a handler that calls [httprouter.ParamsFromContext].
func (h *HTTPRouter) Handler(method, path string, handler http.Handler) {
	var handle httprouter.Handle
	if handler != nil {
		handle = func(w http.ResponseWriter, req *http.Request, params httprouter.Params) {
			if len(params) > 0 {
				req = req.WithContext(context.WithValue(req.Context(), httprouter.ParamsKey, params))
			}
			handler.ServeHTTP(w, req)
		}
	}
	h.Handle(method, path, handle)
}

// HandlerFunc is [HTTPRouter.Handler] for a function.
func (h *HTTPRouter) HandlerFunc(method, path string, handler http.HandlerFunc) {
	h.Handler(method, path, handler)
}

// ServeFiles serves root under a path that ends in "/*filepath". It panics on an error.
func (h *HTTPRouter) ServeFiles(path string, root http.FileSystem) {
	if !strings.HasSuffix(path, "/*filepath") {
		must(fmt.Errorf("httprouter pattern %q: it must end in /*filepath", path))
	}
	files := http.FileServer(root)
	h.GET(path, func(w http.ResponseWriter, req *http.Request, params httprouter.Params) {
		inner, u := *req, *req.URL
		u.Path, u.RawPath = params.ByName("filepath"), ""
		inner.URL = &u
		files.ServeHTTP(w, &inner)
	})
}

// ServeHTTP serves the router.
func (h *HTTPRouter) ServeHTTP(w http.ResponseWriter, req *http.Request) { h.router.ServeHTTP(w, req) }

func fromHTTPRouter(path string) (text string, params []param, err error) {
	if !strings.HasPrefix(path, "/") {
		return "", nil, errors.New("it must start with a slash")
	}
	segments := strings.Split(path, "/")
	for i, segment := range segments {
		at := strings.IndexAny(segment, ":*")
		if at < 0 {
			segments[i] = literal(segment)
			continue
		}
		p := param{key: segment[at+1:], variable: segment[at+1:], catchAll: segment[at] == '*'}
		switch {
		case p.key == "" || strings.ContainsAny(p.key, ":*"):
			return "", nil, fmt.Errorf("the segment %q must have one parameter, with a name", segment)
		case p.catchAll && (at > 0 || i < len(segments)-1):
			return "", nil, fmt.Errorf("%q must be the whole of the last segment", segment[at:])
		}
		for !isName(p.variable) || slices.ContainsFunc(params, func(q param) bool { return q.variable == p.variable }) {
			if fallback := fmt.Sprintf("param%d", len(params)+1); strings.HasPrefix(p.variable, fallback) && isName(p.variable) {
				p.variable += "_"
			} else {
				p.variable = fallback
			}
		}
		segments[i] = literal(segment[:at]) + "{" + p.variable + "}"
		if p.catchAll {
			segments[i] = "{+" + p.variable + "}"
		}
		params = append(params, p)
	}
	return strings.Join(segments, "/"), params, nil
}

func isName(name string) bool {
	t, err := template.Parse("{"+name+"}", template.Loose)
	return err == nil && slices.Equal(t.Names(), []string{name})
}
