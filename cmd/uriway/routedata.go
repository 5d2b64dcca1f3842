package main

// This file builds a program's table again from the JSON of its routes.

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"strings"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/bridge/routedata"
	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/textfile"
	"github.com/uriway/uriway/router"
)

// routeDataStart is the start of a JSON array of objects. A route can start with a bracket only for an IPv6 address.
var routeDataStart = regexp.MustCompile(`\A(?:\s|//\s.*\n|/\*(?s:.*?)\*/)*(?:\[\s*(?:{\s*["}/]|\]|//|/\*)|null\s*\z)`)

func (t *routeTable) addRouteData(in *input, text []byte, f *flags) error {
	var objects []json.RawMessage
	if err := json.Unmarshal(text, &objects); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			return fmt.Errorf("line %d: %w", 1+bytes.Count(text[:syntax.Offset], []byte("\n")), textfile.ExplainJSON(err, text))
		}
		return notRouteData(err)
	}
	groups := map[uint64]*router.Router{}
	for i, object := range objects {
		var data routedata.Record
		err := json.Unmarshal(object, &data) // which stops at a rule that it does not know
		_, hasWrongType := errors.AsType[*json.UnmarshalTypeError](err)
		switch {
		case data.Format > routedata.Format:
			return fmt.Errorf("route %d has the format %d, and this uriway reads only %d; install a later one", i+1, data.Format, routedata.Format)
		case hasWrongType:
			return notRouteData(err)
		case err == nil && (data.Format < 1 || data.Pattern == ""):
			return fmt.Errorf(`route %d lacks its "format" or its "pattern"; write the file with json.Marshal(r.Routes())`, i+1)
		}
		own := label{pattern: strings.TrimSpace(data.Method + " " + data.Pattern), at: data.Place}
		if err == nil && groups[0] == nil {
			t.Router = router.New(append(f.router, router.NoRedirect(router.Redirect(data.RouterNoRedirect)))...)
			groups[0] = t.Router
		}
		if err == nil {
			own.route, err = addRoute(groups, data, own.pattern)
		}
		if err := t.note(own, err); err != nil {
			t.findings = append(t.findings, fmt.Sprintf("%s: route %d (%s): %v", in.source.name, i+1, brief.Text(data.Place), err))
		}
	}
	return nil
}

func notRouteData(err error) error {
	return fmt.Errorf("it is not what json.Marshal(r.Routes()) writes: %w", err)
}

func addRoute(groups map[uint64]*router.Router, data routedata.Record, pattern string) (*router.Route, error) {
	for _, g := range data.Exclusive {
		if err := addGroup(groups, g); err != nil {
			return nil, err
		}
	}
	group, err := groupOf(groups, data.Group)
	if err != nil {
		return nil, err
	}
	settings := adapt.Settings{Rules: data.Rules, Place: data.Place, NameIfFree: data.Name}
	return group.Add(pattern, adapt.Handler{Handler: http.NotFoundHandler(), Settings: settings}, router.BasePath(data.BasePath))
}

func addGroup(groups map[uint64]*router.Router, data routedata.Group) error {
	if groups[data.ID] != nil {
		return nil
	}
	outer, err := groupOf(groups, data.Group)
	if err != nil {
		return err
	}
	groups[data.ID] = router.New(router.Exclusive())
	settings := adapt.Settings{Rules: routedata.Rules{PrefixRules: data.PrefixRules}, Prefix: data.Pattern}
	return outer.Mount("", adapt.Handler{Handler: groups[data.ID], Settings: settings})
}

func groupOf(groups map[uint64]*router.Router, id uint64) (*router.Router, error) {
	if groups[id] == nil {
		return nil, fmt.Errorf(`the group %d is not among those in "exclusive"`, id)
	}
	return groups[id], nil
}
