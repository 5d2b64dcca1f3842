package router

// This file writes a route as data.

import (
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/bridge/routedata"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/template"
)

// MarshalJSON writes the route's name, method, template and place, and all else that decides which requests it takes.
// The command uriway reads json.Marshal(r.Routes()) as a file of routes, and docs/cli.md has the format.
func (rt *Route) MarshalJSON() ([]byte, error) {
	if rt == nil || rt.declaration == nil {
		return nil, errors.New("the route is not set; get one from Add, Bind or Declare")
	}
	b := rt.binding.Load()
	p := b.program()
	data := routedata.Route{
		Format: routedata.Format, Name: b.name, Method: b.entry.Method, Template: rt.Template().String(), Place: rt.place(),
		BasePath: b.basePath, Rules: b.rules(b.template.String()),
		Greedy: p.Greedy, StrictQuery: p.StrictQuery, Slash: routedata.Slashes[p.Slash],
		NoRedirect: b.off.names(), RouterNoRedirect: b.table.root.config.off.names(),
		Styles: p.Styles, Mandatory: p.Mandatory, Subtree: b.prefersSlash, OnSubrouter: b.onSubrouter,
	}
	if len(b.entry.Owners) > 0 {
		data.Group = b.entry.Owners[0]
	}
	data.Exclusive = b.table.groupsNear(b)
	return json.Marshal(data)
}

func (b *binding) rules(pattern string) routedata.Rules {
	p := b.program()
	rules := routedata.Rules{
		Pattern: pattern, Where: p.Where, Priority: b.entry.Priority, AllowEmpty: p.AllowEmpty,
		Loose: b.syntax&template.Loose != 0, Dialect: routedata.Dialects[b.syntax&dialects], DecodedNames: b.decodedNames,
	}
	for _, c := range b.entry.Headers {
		rules.Headers = append(rules.Headers, routedata.Header{Name: c.Name, Regexp: c.Expr})
	}
	if p.Foreign != nil {
		rules.Foreign = &routedata.Foreign{Family: b.entry.Family, Order: []byte(b.entry.Order), MayBeEmpty: p.Foreign.MayBeEmpty, Stops: p.Foreign.Stops}
	}
	return rules
}

func (kinds Redirect) names() (names []string) {
	for bit, name := range routedata.Redirects {
		if kinds&(1<<bit) != 0 {
			names = append(names, name)
		}
	}
	return names
}

// groupsNear returns the Exclusive groups around a route, those that may share a path with it, and those around them.
func (t *table) groupsNear(b *binding) (groups []routedata.Group) {
	fences := t.fenceList()
	var near []uint64
	for _, fence := range fences {
		own, other := literalStart(b.template.String()), literalStart(fence.pattern)
		if b.entry.IsInside(&fence.entry.Contender) || strings.HasPrefix(own, other) || strings.HasPrefix(other, own) {
			near = append(near, fence.entry.Owners...)
		}
	}
	for _, fence := range fences {
		owners := fence.entry.Owners
		if !slices.Contains(near, owners[0]) {
			continue
		}
		g := routedata.Group{ID: owners[0], Rules: fence.rules(fence.pattern)}
		if len(owners) > 1 {
			g.Group = owners[1]
		}
		groups = append(groups, g)
	}
	return groups
}

// literalStart returns the decoded text that every path of a template starts with, less a final slash.
func literalStart(text string) string {
	_, path := splitOrigin(text)
	return strings.TrimSuffix(pct.Decode(path[:strings.IndexAny(path+"{", "{?#")]), "/")
}
