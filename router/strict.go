package router

// This file finds the slips that the Strict option refuses.

import (
	"fmt"
	"maps"
	"net/netip"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/slip"
	"github.com/uriway/uriway/template"
)

var foreignSegment = regexp.MustCompile(`/(:[\pL_][^/{]*|\*[^/{]*)(/|$|{)`)

// findSlip checks t, which is a route's own template under the prefixes of r.
func (r *Router) findSlip(own string, t *template.Template, o *options) error {
	if groups := foreignSegment.FindStringSubmatch(pathOf(t)); groups != nil {
		segment, name := groups[1], groups[1][1:]
		fix := "{" + name + "}"
		if segment[0] == '*' {
			fix = "{+" + name + "}"
		}
		if name == "" {
			fix = "{+path}"
		}
		return fmt.Errorf("the segment %s is literal text here; write %s for a variable, or %%%X for a literal %q",
			brief.Quote(segment), brief.Text(fix), segment[0], segment[:1])
	}
	origin, _ := splitOrigin(t.String())
	isOfGorilla := o.Foreign != nil && strings.Contains(origin, "{") // where {site:.+} is a whole host
	if origin != "" && !looksLikeHost(origin) && !isOfGorilla {
		return fmt.Errorf("%s is read as a host; write %s for a path", brief.Quote(origin), brief.Quote("/"+origin))
	}
	if o.Foreign != nil { // then they are two variables
		return nil
	}
	return r.findSharedName(own, o)
}

// looksLikeHost reports whether an origin is more than a word such as "api" or "v1.0".
func looksLikeHost(origin string) bool {
	if _, err := netip.ParseAddr(origin); err == nil || strings.EqualFold(origin, "localhost") || strings.Contains(origin, ":") {
		return true
	}
	i := strings.LastIndexByte(origin, '.')
	return i >= 0 && (i == len(origin)-1 || strings.Trim(origin[i+1:], "0123456789") != "") || origin == "{host}"
}

// findSharedName finds a variable that is in two of the pieces that a template is joined from.
func (r *Router) findSharedName(own string, o *options) error {
	pieces := []string{own}
	for g := range r.outwards {
		pieces = append(pieces, g.prefix)
	}
	inner := map[string]string{}
	for _, piece := range pieces {
		t, err := o.parse(piece)
		if err != nil { // it parses only together with its neighbours
			continue
		}
		for _, name := range t.Names() {
			if other, ok := inner[name]; ok {
				return fmt.Errorf("variable %q is in both the prefix %s and %s, so both places must have the same value; rename one",
					name, brief.Quote(piece), brief.Quote(other))
			}
			inner[name] = piece
		}
	}
	return nil
}

// findStrayKey checks that each key of vars, if it is a map, names a variable of t.
func findStrayKey(t *template.Template, vars any) error {
	m := reflect.Indirect(reflect.ValueOf(vars))
	if _, isSource := vars.(template.Source); isSource || m.Kind() != reflect.Map || m.Type().Key().Kind() != reflect.String {
		return nil
	}
	names, stray := t.Names(), map[string]bool{}
	for key := range m.Seq() {
		if !slices.Contains(names, key.String()) {
			stray[key.String()] = true
		}
	}
	if len(stray) == 0 {
		return nil
	}
	key := slices.Min(slices.Collect(maps.Keys(stray)))
	fix := "remove it"
	if len(names) > 0 {
		fix = fmt.Sprintf("remove it, or write %q", slip.Nearest(key, slices.Values(names)))
	}
	return fmt.Errorf("the Strict option: the key %s is not one of the variables %s; %s", brief.Quote(key), brief.List(names), fix)
}
