package router

// This file builds links. A link is expanded and then routed, as a request would be, to see that it comes
// back to its route with its values. linkcheck.go has that comparison, and says what went wrong.

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/uriway/uriway/internal/engine"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/template"
	"github.com/uriway/uriway/template/syntax"
)

// URL returns a link that reaches the route with the given variables, which are as for
// [template.Template.Expand]. It is a path, or starts with "//host" or "scheme://host" if the pattern does.
//
// Values are decoded text, also for {+x}. It is an error if a required value is missing
// ([template.ErrUndefined]) or empty, breaks a constraint, is "." or "..", or would come back changed, and
// if another route would take the link.
func (rt *Route) URL(vars any) (string, error) { return rt.binding.Load().link(vars) }

// AbsoluteURL is like [Route.URL], with the scheme, host and path of the [BaseURL] option before the link.
// A route with a host of its own takes only the scheme, and needs no BaseURL if it has a scheme too.
func (rt *Route) AbsoluteURL(vars any) (string, error) {
	b := rt.binding.Load()
	link, err := b.link(vars)
	switch {
	case err != nil || link[0] != '/':
		return link, err
	case b.base == nil:
		return "", fmt.Errorf("link to %q: an absolute link needs the BaseURL option", b.pattern)
	case b.entry.Program.HasHost():
		return b.base.scheme + ":" + link, nil
	}
	return b.base.scheme + "://" + b.base.host + b.base.path + link, nil
}

// URL is [Route.URL] for the route with the given name.
func (r *Router) URL(name string, vars any) (string, error) {
	rt, err := r.named(name)
	if err != nil {
		return "", err
	}
	return rt.URL(vars)
}

// AbsoluteURL is [Route.AbsoluteURL] for the route with the given name.
func (r *Router) AbsoluteURL(name string, vars any) (string, error) {
	rt, err := r.named(name)
	if err != nil {
		return "", err
	}
	return rt.AbsoluteURL(vars)
}

// Link is [Router.URL] in a form for the FuncMap of html/template. Its arguments are names and values in
// turn, after an optional first one that supplies the other variables:
//
//	template.FuncMap{"url": r.Link}
//	<a href="{{url "issue" "repo" .Repo "number" 7}}">
//	<a href="{{url "issues" .Vars "page" .Next}}">
//
// A name that is no variable of the route is an error.
func (r *Router) Link(name string, args ...any) (string, error) {
	rt, err := r.named(name)
	if err != nil {
		return "", err
	}
	if len(args) == 1 {
		return rt.URL(args[0])
	}
	values, err := overlay(rt.binding.Load().template, args)
	if err != nil {
		return "", fmt.Errorf("link to %q: %w", rt, err)
	}
	return rt.URL(values)
}

// overlay turns the arguments of Link into values for t.
func overlay(t *template.Template, args []any) (template.Values, error) {
	var base value.Source
	if len(args)%2 == 1 {
		if err := base.Init(args[0]); err != nil {
			return nil, err
		}
		args = args[1:]
	}
	values := template.Values{}
	for _, name := range t.Names() {
		var v value.Value
		if err := base.Lookup(&syntax.VarSpec{Name: name}, &v); err != nil {
			return nil, fmt.Errorf("variable %q: %w", name, err)
		}
		values[name] = v
	}
	for ; len(args) > 0; args = args[2:] {
		name, _ := args[0].(string)
		if _, known := values[name]; !known {
			return nil, fmt.Errorf("%#v is not one of the variables %q", args[0], t.Names())
		}
		values[name] = args[1]
	}
	return values, nil
}

func (r *Router) named(name string) (*Route, error) {
	t := r.current()
	if found, ok := t.names.Load(name); ok {
		rt, _ := found.(*Route)
		return rt, nil
	}
	nearest, least := "", 0
	for key := range t.names.Range {
		other, _ := key.(string)
		if d := distance(name, other); nearest == "" || d < least || d == least && other < nearest {
			nearest, least = other, d
		}
	}
	if nearest == "" {
		return nil, fmt.Errorf("no route is named %.100q; name one with the Name option", name)
	}
	return nil, fmt.Errorf("no route is named %.100q; the nearest name is %q", name, nearest)
}

// distance returns the number of edits between the starts of two names.
func distance(a, b string) int {
	const compared = 100
	a, b = strings.ToLower(a[:min(len(a), compared)]), strings.ToLower(b[:min(len(b), compared)])
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}

func (b *binding) link(vars any) (string, error) {
	prog := b.entry.Program
	text, err := b.template.Append(append(make([]byte, 0, 256), lead(b.template, prog)...), vars)
	link := string(text)
	if !prog.HasHost() && (link == "" || link[0] == '?' || link[0] == '#') {
		link = "/" + link
	}
	if err == nil {
		err = b.routesBack(link, vars)
	}
	if err != nil {
		return "", fmt.Errorf("link to %q: %w", b.pattern, err)
	}
	return link, nil
}

// setLink describes the request for a link, and reports whether every client would send that request.
func setLink(target *engine.Target, link string, hasHost bool) bool {
	target.SetURI(link)
	if hasHost {
		scheme, rest, _ := strings.Cut(target.Path, "//")
		host, _, _ := strings.Cut(rest, "/")
		target.Host, target.Path, target.TLS = normalHost(host), rest[len(host):], strings.EqualFold(scheme, "https:")
		if target.Host == "" || host[0] == '.' || strings.Contains(host, "..") || strings.ContainsAny(host, ",=") {
			return false
		}
	}
	if target.Path == "" {
		target.Path = "/"
	}
	target.Decoded = pct.URLPath.Covers(target.Path)
	return target.Path[0] == '/' && (hasHost || !strings.HasPrefix(link, "//")) && len(link) <= engine.MaxURI
}

var errRemoved = errors.New("the route has been removed")

func (b *binding) routesBack(link string, vars any) error {
	if b.removed.Load() {
		return errRemoved
	}
	var s search
	target, got := &s.Target, &s.Vars
	target.Method = cmp.Or(b.entry.Method, http.MethodGet)
	if b.base != nil {
		target.Host = normalHost(b.base.host)
	}
	var (
		winner *binding
		answer *answer
	)
	if setLink(target, link, b.entry.Program.HasHost()) {
		entry := b.table.index.Find(&s)
		switch {
		case entry != nil && !got.MayBeUnclean():
			winner = entry.Value
		case entry != nil && !hasDotSegment(target.Path, !target.Decoded): // a client resolves those itself
			winner, answer = b.table.decide(&s, entry)
		}
	}
	if winner == b {
		return b.compare(link, vars, got)
	}
	return b.explain(link, vars, winner, answer)
}
