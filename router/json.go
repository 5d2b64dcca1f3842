package router

// This file writes a route as data.

import (
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/bridge/routedata"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/table/index"
)

// MarshalJSON writes the route's name, method, template and place, and all else that decides which requests it takes.
// The command uriway reads json.Marshal(r.Routes()) as a file of routes, and docs/cli.md has the format.
func (rt *Route) MarshalJSON() ([]byte, error) {
	if rt == nil || rt.declaration == nil {
		return nil, errors.New("the route is not set; get one from Add, Bind or Declare")
	}
	b := rt.binding.Load()
	data := routedata.Record{
		Format: routedata.Format, Name: b.name, Method: b.entry.Method, Template: rt.Template().String(), Place: rt.place(),
		BasePath: b.basePath, Pattern: b.template.String(), Rules: b.rules(), RouterNoRedirect: b.table.root.own.NoRedirect,
	}
	if len(b.entry.Owners) > 0 {
		data.Group = b.entry.Owners[0]
	}
	data.Exclusive = b.table.groupsNear(b)
	return json.Marshal(data)
}

// rules returns the rules of b, with what its template and its place have added to them.
func (b *binding) rules() routedata.Rules {
	rules := b.Rules
	rules.Where, rules.Slash = b.program().Where, routedata.Slash(b.program().Slash)
	return rules
}

// groupsNear returns the Exclusive groups that the JSON of a route lists. They are those around it, and those that may share
// a path with it if they are few, so that it means the same on its own. Were they listed however many, 500 tenants would each
// list the other 499. So in a table with more than a few, the first route lists them all, which is enough for the tool.
func (t *table) groupsNear(b *binding) (groups []routedata.Group) {
	const few = 8
	fences, own := t.fenceList(), literalStart(b.template.String())
	listsAll := len(fences) > few && b == t.firstRoute()
	near, count := slices.Clone(b.entry.Owners), 0
	for i := 0; i < len(fences) && count <= few; i++ {
		if other := literalStart(fences[i].pattern); strings.HasPrefix(own, other) || strings.HasPrefix(other, own) {
			near, count = append(near, fences[i].entry.Owners...), count+1
		}
	}
	if count > few {
		near = b.entry.Owners
	}
	for _, fence := range fences {
		owners := fence.entry.Owners
		if !listsAll && !slices.Contains(near, owners[0]) {
			continue
		}
		g := routedata.Group{ID: owners[0], Pattern: fence.pattern, PrefixRules: fence.rules().PrefixRules}
		if len(owners) > 1 {
			g.Group = owners[1]
		}
		groups = append(groups, g)
	}
	return groups
}

// firstRoute returns the route that [Router.Routes] lists first. It takes no lock, since middleware may marshal its route.
func (t *table) firstRoute() *binding {
	first := t.first.Load()
	if first != nil && !first.removed.Load() {
		return first
	}
	first = nil
	t.index.All(func(e *index.Entry[*binding]) {
		if !e.IsFence && (first == nil || e.ID < first.entry.ID) {
			first = e.Value
		}
	})
	t.first.Store(first)
	return first
}

// literalStart returns the decoded text that every path of a template starts with, less a final slash.
func literalStart(text string) string {
	_, path := splitOrigin(text)
	return strings.TrimSuffix(pct.Decode(path[:strings.IndexAny(path+"{", "{?#")]), "/")
}
