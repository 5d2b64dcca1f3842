package router

// This file builds a link by its plan, which is a short cut: it gives the link of the full round trip, or nothing.

import (
	"cmp"
	"net/http"
	"reflect"
	"strings"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/router/internal/linkplan"
	"github.com/uriway/uriway/template"
)

// noPlan stands for the plan of a route that can have none.
var noPlan = new(linkplan.Plan)

// linkPlan returns the plan of b, or nil. Most routes are never linked to, so it is made for the first link.
func (b *binding) linkPlan() *linkplan.Plan {
	plan := b.plan.Load()
	if plan == nil {
		if b.Syntax()&dialects == 0 {
			plan = linkplan.New(b.program(), b.params, b.carried)
		}
		plan = cmp.Or(plan, noPlan)
		b.plan.Store(plan)
	}
	if plan == noPlan {
		return nil
	}
	return plan
}

// setValues makes vars the source of some values, and reports whether a plan can read it.
func (b *binding) setValues(values *linkplan.Values, vars any) bool {
	switch vars := vars.(type) {
	case nil:
		return true
	case template.Values:
		values.Map = vars
		return !b.strict // which looks at its other keys
	case map[string]any:
		values.Map = vars
		return !b.strict
	case template.Source:
		return false
	}
	values.Struct = reflect.Indirect(reflect.ValueOf(vars))
	return values.Struct.IsValid() && values.Struct.Type() == b.params
}

// byPlan returns a link, or "" if the full round trip must decide.
func (b *binding) byPlan(values *linkplan.Values, absolute bool) string {
	plan := b.linkPlan()
	if plan == nil || b.removed.Load() {
		return ""
	}
	var written linkplan.Link
	text, ok := plan.Write(append(make([]byte, 0, 256), b.basePath...), values, &written)
	if !ok || len(text) == len(b.basePath) || len(text) >= maxItems {
		return ""
	}
	link := string(text)
	rest := link[len(b.basePath):]
	if rest[0] != '/' || strings.HasPrefix(rest, "//") {
		return ""
	}
	var vars capture.Vars
	path, query, _ := strings.Cut(rest, "?")
	isEscaped := strings.IndexByte(path, '%') >= 0
	if isEscaped || b.table.index.Straight(cmp.Or(b.entry.Method, http.MethodGet), "", path, query, &vars) != b {
		var s search
		if winner, _ := b.routeLink(&s, "", rest); winner != b {
			return ""
		}
		vars = s.Vars
	}
	if !plan.CameBack(link, &written, isEscaped, &vars) {
		return ""
	}
	if absolute {
		link, _ = b.whole("", rest, true)
	}
	return link
}
