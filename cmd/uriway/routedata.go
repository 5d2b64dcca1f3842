package main

// This file builds a program's table again from the JSON of its routes.

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/bridge/routedata"
	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/textfile"
	"github.com/uriway/uriway/router"
)

// routeDataStart is the start of a JSON array of objects. A route can start with a bracket only for an IPv6 address.
var routeDataStart = regexp.MustCompile(`\A(?:\s|//\s.*\n|/\*(?s:.*?)\*/)*(?:\[\s*(?:{\s*["}/]|\]|//|/\*)|null\s*\z)`)

func (t *routeTable) addRouteData(in *input, text []byte, f *flags) error {
	var routes []routedata.Route
	if err := json.Unmarshal(text, &routes); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			return fmt.Errorf("line %d: %w", 1+bytes.Count(text[:syntax.Offset], []byte("\n")), textfile.ExplainJSON(err))
		}
		return fmt.Errorf("it is not what json.Marshal(r.Routes()) writes: %w", err)
	}
	if len(routes) == 0 {
		return nil
	}
	off, err := redirectsOf(routes[0].RouterNoRedirect)
	if err != nil {
		return err
	}
	t.Router = router.New(append(f.router, off)...)
	groups := map[uint64]*router.Router{0: t.Router}
	for i, data := range routes {
		switch {
		case data.Format > routedata.Format:
			return fmt.Errorf("route %d has the format %d, and this uriway reads only %d; install a later one", i+1, data.Format, routedata.Format)
		case data.Format < 1 || data.Pattern == "":
			return fmt.Errorf(`route %d lacks its "format" or its "pattern"; write the file with json.Marshal(r.Routes())`, i+1)
		}
		own := label{pattern: strings.TrimSpace(data.Method + " " + data.Pattern), at: data.Place}
		own.route, err = addRoute(groups, data, own.pattern)
		if err := t.note(own, err); err != nil {
			t.findings = append(t.findings, fmt.Sprintf("%s: route %d (%s): %v", in.source.name, i+1, brief.Text(data.Place), err))
		}
	}
	return nil
}

func addRoute(groups map[uint64]*router.Router, data routedata.Route, pattern string) (*router.Route, error) {
	for _, g := range data.Exclusive {
		if err := addGroup(groups, g); err != nil {
			return nil, err
		}
	}
	settings, opts, errRules := optionsOf(data.Rules)
	off, errOff := redirectsOf(data.NoRedirect)
	slash, errSlash := keyOf(routedata.Slashes, data.Slash)
	group, errGroup := groupOf(groups, data.Group)
	if err := errors.Join(errRules, errOff, errSlash, errGroup); err != nil {
		return nil, err
	}
	settings.Slash, settings.Place, settings.NameIfFree = slash, data.Place, data.Name
	settings.Styles, settings.Mandatory = data.Styles, data.Mandatory
	settings.PreferSlash, settings.OnSubrouter = data.Subtree, data.OnSubrouter
	opts = append(opts, off, router.BasePath(data.BasePath), when(data.Greedy, router.Greedy()), when(data.StrictQuery, router.StrictQuery()))
	return group.Add(pattern, adapt.Handler{Handler: http.NotFoundHandler(), Settings: settings}, opts...)
}

func addGroup(groups map[uint64]*router.Router, data routedata.Group) error {
	if groups[data.ID] != nil {
		return nil
	}
	settings, opts, errRules := optionsOf(data.Rules)
	outer, errGroup := groupOf(groups, data.Group)
	if err := errors.Join(errRules, errGroup); err != nil {
		return err
	}
	settings.Prefix = data.Pattern
	groups[data.ID] = router.New(append(opts, router.Exclusive())...)
	return outer.Mount("", adapt.Handler{Handler: groups[data.ID], Settings: settings})
}

func groupOf(groups map[uint64]*router.Router, id uint64) (*router.Router, error) {
	if groups[id] == nil {
		return nil, fmt.Errorf(`the group %d is not among those in "exclusive"`, id)
	}
	return groups[id], nil
}

func optionsOf(rules routedata.Rules) (adapt.Settings, []router.Option, error) {
	settings := adapt.Settings{DecodedNames: rules.DecodedNames, Where: rules.Where}
	if f := rules.Foreign; f != nil {
		settings.Family, settings.Order = f.Family, string(f.Order)
		settings.Foreign = &grammar.Foreign{MayBeEmpty: f.MayBeEmpty, Stops: f.Stops}
	}
	dialect, err := keyOf(routedata.Dialects, rules.Dialect)
	opts := []router.Option{router.Priority(rules.Priority), router.Dialect(dialect), when(rules.Loose, router.Loose()), when(rules.AllowEmpty, router.AllowEmpty())}
	for _, h := range rules.Headers {
		opts = append(opts, router.Header(h.Name, h.Regexp))
	}
	return settings, opts, err
}

func when(isSet bool, opt router.Option) router.Option {
	if !isSet {
		return router.Option{}
	}
	return opt
}

func redirectsOf(names []string) (router.Option, error) {
	var kinds router.Redirect
	for _, name := range names {
		bit := slices.Index(routedata.Redirects, name)
		if bit < 0 {
			return router.Option{}, fmt.Errorf("%s is not one of the redirects %s", brief.Quote(name), brief.List(routedata.Redirects))
		}
		kinds |= 1 << bit
	}
	return router.NoRedirect(kinds), nil
}

// keyOf returns the setting that has a name.
func keyOf[K comparable](names map[K]string, name string) (none K, _ error) {
	for key, known := range names {
		if known == name {
			return key, nil
		}
	}
	return none, fmt.Errorf("the setting %s is unknown", brief.Quote(name))
}
