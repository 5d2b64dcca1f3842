package router

import (
	"fmt"
	"net/http"
	"strings"
	"sync/atomic"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/caller"
	"github.com/uriway/uriway/internal/codec"
	"github.com/uriway/uriway/template"
)

// A Route is a pattern and its handler, as [Router.Add] returns it. It follows its router through a Mount.
type Route struct {
	*declaration
	carried []codec.Inherited // what Endpoint.From has taken from a request
	from    string            // and the host of that request
	given   []any             // what Endpoint.For has been given
}

// A declaration is what a Route has in common with those that [Endpoint.From] makes of it.
type declaration struct {
	binding  atomic.Pointer[binding]
	group    *Router
	pattern  string // as given
	opts     []Option
	settings *adapt.Settings // nil unless it has been translated
	site     caller.Site
	self     fmt.Stringer // the Route as it was added, for package routed to point to

	// The table's lock guards these, which Endpoint.Handle sets.
	handler    http.Handler
	middleware []*layer     // its own
	handledAt  *caller.Site // nil unless Handle has been called
}

// String returns the pattern with the prefixes of its groups, as a request has it in its Pattern field.
func (rt *Route) String() string { return rt.binding.Load().pattern }

// Method returns the method of the pattern, or "" if it takes any.
func (rt *Route) Method() string { return rt.binding.Load().entry.Method }

// Name returns the name given by the [Name] option, after any [NamePrefix], or "".
func (rt *Route) Name() string { return rt.binding.Load().name }

// Path returns the pattern without its method, origin, query and fragment, as a label for metrics and traces:
// "/issues{/number}" for "GET example.com/issues{/number}{?state}".
func (rt *Route) Path() string { return pathOf(rt.binding.Load().template) }

// Template returns the whole template of the route, for a client to expand. Its path starts with the [BasePath]. If
// it has a host and no scheme, it starts with "//".
func (rt *Route) Template() *template.Template {
	b := rt.binding.Load()
	origin, path := splitOrigin(b.template.String())
	t, err := b.parse(b.lead() + origin + b.basePath + path)
	if err != nil { // a few more bytes took it over the limit
		return b.template
	}
	return t
}

// place says where the route was added.
func (rt *Route) place() string {
	if rt.settings != nil && rt.settings.Place != "" {
		return rt.settings.Place
	}
	return rt.site.String()
}

// own returns what the route's own options say.
func (d *declaration) own() config {
	if len(d.opts) == 0 { // then nothing is allocated
		return config{}
	}
	return newConfig(d.opts, forRoute)
}

// lead returns what must come before an expansion of a route's template to make it a URI reference.
func (b *binding) lead() string {
	if b.program().HasHost() {
		if origin, _ := splitOrigin(b.template.String()); !strings.Contains(origin, "://") {
			return "//"
		}
	}
	return ""
}
