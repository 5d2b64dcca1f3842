package router

// This file has the links that know a request.

import (
	"errors"
	"net/http"
	"strings"

	"github.com/uriway/uriway/internal/codec"
	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/router/internal/routed"
	"github.com/uriway/uriway/template/syntax"
)

// RouteOf returns the route that has taken a request, as [Router.Add] returned it. So it equals the Route of an [Endpoint] as
// that was declared. It is nil in one of the router's own replies, and if no route has taken the request.
func RouteOf(req *http.Request) *Route {
	rt, _ := routeOf(req)
	return rt
}

func routeOf(req *http.Request) (*Route, *routed.Receiver) {
	if req == nil {
		return nil, nil
	}
	r := routed.Taker(req)
	if r == nil {
		return nil, nil
	}
	self := r.Route.Value()
	if self == nil { // it has been removed, and collected
		return nil, nil
	}
	rt, _ := (*self).(*Route)
	return rt, r
}

// SelfLink returns the link to a request, with some variables replaced: SelfLink(req, "page", 2). The arguments are names and
// values in turn. nil clears a variable, and so does "" if it is optional and cannot be empty.
//
// It sees what [SetVar] has set. A value that is not replaced keeps its escapes, and query keys that the template lacks are
// dropped. In one of the router's own replies it is an error.
func SelfLink(req *http.Request, pairs ...any) (string, error) {
	rt, taker := routeOf(req)
	if rt == nil {
		return "", errors.New("there is no link to this request, since no route has taken it")
	}
	d := rt.newDraft()
	d.err, d.Vars = taker.OwnVars(req, &d.vars), &d.vars
	d.Clears, d.KeepsEscapes = true, true
	d.method, d.from = req.Method, d.hostWithPort(req)
	if d.table.index.HasHosts() {
		d.host = routed.NormalHost(req.Host)
	}
	d.setPairs(pairs)
	basePath := d.basePath
	link, err := d.finish()
	if prefix := taker.Prefix(req); prefix != basePath && err == nil && link[0] == '/' && !strings.HasPrefix(link, "//") {
		link = "/" + strings.TrimLeft(prefix+link[len(basePath):], "/") // as for a redirect, behind http.StripPrefix
	}
	return link, err
}

// LinkFrom is [Router.Link], with the variables that [Inherit] names taken from req, and no others:
//
//	template.FuncMap{"url": r.LinkFrom}
//	<a href="{{url $.Req "issue" "id" 7}}">
//
// Its arguments win over those, and clear a variable as the arguments of [SelfLink] do.
func (r *Router) LinkFrom(req *http.Request, name string, args ...any) (string, error) {
	rt, err := r.named(name)
	if err != nil {
		return "", err
	}
	d := rt.newDraft()
	if req != nil {
		d.taken = d.appendCarried(d.taken[:0], req)
		d.Carried, d.from = d.taken, d.hostWithPort(req)
	}
	d.Clears = true
	d.setArguments(args)
	return d.finish()
}

// appendCarried appends the values that a request has for the variables that the links of b carry over.
func (b *binding) appendCarried(list []codec.Inherited, req *http.Request) []codec.Inherited {
	var vars capture.Vars
	for _, name := range b.carried {
		carried := codec.Inherited{Name: name}
		if text, ok := routed.Text(req, name); ok { // this saves a fifth of a link
			if text != "" {
				list = append(list, codec.Inherited{Name: name, Value: value.String(text)})
			}
			continue
		}
		if vars.Schema() == nil {
			_, _ = routed.Vars(req, &vars) // lost variables are undefined, and the link says so if it needs one
		}
		switch shape := vars.Shape(name); {
		case shape == syntax.String:
			carried.Value = value.String(vars.Get(name))
		case shape == syntax.List:
			carried.Value = value.Value{Shape: shape, Items: vars.List(name)}
		case req.PathValue(name) != "": // from a router further out, or from a test
			carried.Value = value.String(req.PathValue(name))
		}
		list = append(list, carried)
	}
	return list
}

// hostWithPort returns the host of a request if it has a port, and the links of b have a host. Otherwise it returns "".
func (b *binding) hostWithPort(req *http.Request) string {
	if !b.program().HasHost() || layout.PortColon(req.Host) < 0 {
		return ""
	}
	return routed.NormalHost(req.Host)
}
