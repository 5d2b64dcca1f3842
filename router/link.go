package router

// This file builds links. A link is expanded and then routed, as a request would be, to see that it comes
// back to its route with its values. linkcheck.go has that, and says what went wrong.

import (
	"errors"
	"fmt"
	"net/netip"
	"reflect"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/codec"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/router/internal/linkplan"
	"github.com/uriway/uriway/router/internal/routed"
	"github.com/uriway/uriway/template"
)

// URL returns a link that reaches the route with the given variables, which are as for
// [template.Template.Expand]. It is a path, or starts with "//host" or "scheme://host" if the pattern does.
//
// Values are decoded text, also for {+x}. It is an error if a required value is missing
// ([template.ErrUndefined]) or empty, breaks a constraint, is "." or "..", or would come back changed, and
// if another route would take the link.
func (rt *Route) URL(vars any) (string, error) { return rt.link(vars, false) }

// AbsoluteURL is like [Route.URL], with the scheme, host and path of the [BaseURL] option before the link.
// A route with a host of its own takes only the scheme and the port, and needs no BaseURL if it has a scheme too.
func (rt *Route) AbsoluteURL(vars any) (string, error) { return rt.link(vars, true) }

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
	b, planned := rt.binding.Load(), linkplan.Values{Pairs: args[len(args)%2:]}
	if len(args)%2 == 0 || b.setValues(&planned, args[0]) {
		if link := b.byPlan(&planned, false); link != "" {
			return link, nil
		}
	}
	values, err := b.overlay(args)
	if err != nil {
		return "", fmt.Errorf("link to %s: %w", brief.Quote(rt.String()), err)
	}
	return rt.linkInFull(values, false)
}

// overlay turns the arguments of Link into values.
func (b *binding) overlay(args []any) (template.Values, error) {
	var base value.Source
	isParams := false
	if len(args)%2 == 1 {
		isParams = args[0] != nil && value.Pointee(reflect.TypeOf(args[0])) == b.params
		if err := errors.Join(base.Init(args[0]), b.checkKeys(args[0])); err != nil {
			return nil, err
		}
		args = args[1:]
	}
	names, values := b.template.Names(), template.Values{}
	for _, name := range names {
		values[name] = base.Get(name)
		if isParams && slices.Contains(b.carried, name) && value.IsZero(values[name]) {
			values[name] = nil
		}
	}
	for ; len(args) > 0; args = args[2:] {
		name, _ := args[0].(string)
		if _, known := values[name]; !known {
			return nil, fmt.Errorf("%#v is not one of the variables %s", args[0], brief.List(names))
		}
		values[name] = args[1]
	}
	return values, nil
}

func (b *binding) checkKeys(vars any) error {
	if !b.strict {
		return nil
	}
	return findStrayKey(b.template, vars)
}

func (rt *Route) link(vars any, absolute bool) (string, error) {
	b, values := rt.binding.Load(), linkplan.Values{Carried: rt.carried}
	if b.setValues(&values, vars) {
		if link := b.byPlan(&values, absolute); link != "" {
			return link, nil
		}
	}
	return rt.linkInFull(vars, absolute)
}

func (rt *Route) linkInFull(vars any, absolute bool) (string, error) {
	b := rt.binding.Load()
	link, err := b.build(vars, rt.carried, absolute)
	if err != nil {
		return "", fmt.Errorf("link to %s: %w", brief.Quote(b.pattern), err)
	}
	return link, nil
}

func (b *binding) build(vars any, carried []codec.Inherited, absolute bool) (string, error) {
	if err := b.checkKeys(vars); err != nil {
		return "", err
	}
	trip := roundTrip{binding: b, vars: vars}
	if err := trip.prepare(carried, false); err != nil {
		return "", err
	}
	link, err := trip.expand(absolute)
	if err != nil && trip.fields != nil && trip.fields.LeavesOutDefaults() { // {/a}{/b} needs a for b, even if it is the default
		whole := roundTrip{binding: b, vars: vars}
		if whole.prepare(carried, true) == nil {
			if link, errWhole := whole.expand(absolute); errWhole == nil {
				return link, nil
			}
		}
	}
	return link, err
}

// expand returns the link, once it has been checked.
func (r *roundTrip) expand(absolute bool) (string, error) {
	b, lead := r.binding, r.lead()
	text, err := b.template.Append(append(make([]byte, 0, 256), lead...), r.vars)
	if err != nil {
		return "", err
	}
	origin, rest := b.splitLink(string(text))
	if absolute && lead != "" && b.base != nil && b.base.port != "" && !b.program().NeedsPort {
		origin += ":" + b.base.port
	}
	if err := r.check(origin, rest); err != nil {
		return "", err
	}
	return b.whole(origin, rest, absolute)
}

// whole puts the base path, and the base URL if the link is absolute, between its parts or before them.
func (b *binding) whole(origin, rest string, absolute bool) (string, error) {
	switch {
	case !absolute && origin == "" && b.basePath == "":
		return rest, nil
	case !absolute || origin != "" && b.lead() == "":
		return origin + b.basePath + rest, nil
	case b.base == nil:
		return "", errors.New("an absolute link needs the BaseURL option")
	case origin != "":
		return b.base.scheme + ":" + origin + b.basePath + rest, nil
	}
	return b.base.scheme + "://" + b.base.host + routed.JoinPrefixes(b.base.path, b.basePath) + rest, nil
}

// splitLink splits an expansion before its path. Only straight after a host may the path be empty.
func (b *binding) splitLink(link string) (origin, rest string) {
	rest = link
	if b.program().HasHost() {
		start := strings.Index(link, "//") + len("//")
		end := start + strings.IndexAny(link[start:]+"/", "/?#")
		origin, rest = link[:start]+withIPLiteral(link[start:end]), link[end:]
	}
	if (rest == "" || rest[0] == '?' || rest[0] == '#') && (origin == "" || b.basePath != "") {
		rest = layout.AsSent("") + rest
	}
	return origin, rest
}

// withIPLiteral returns an authority whose IPv6 address, if it starts with one, has the brackets and colons that
// expansion has escaped.
func withIPLiteral(authority string) string {
	inner, isOpened := strings.CutPrefix(authority, "%5B")
	address, port, isClosed := strings.Cut(inner, "%5D")
	if !isOpened || !isClosed {
		return authority
	}
	if ip, err := netip.ParseAddr(pct.Decode(address)); err != nil || !ip.Is6() {
		return authority
	}
	return "[" + pct.Decode(address) + "]" + port
}
