package router

// This file has the links that know a request.

import (
	"net/http"

	"github.com/uriway/uriway/internal/codec"
	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/router/internal/routed"
	"github.com/uriway/uriway/template/syntax"
)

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
