package main

// This file loads routes, from a route file, an OpenAPI document, or the JSON of a program's routes.

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/textfile"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
)

const routesHelp = `ROUTES is an OpenAPI document, the JSON of a program's routes, or a file with one "[METHOD ]TEMPLATE" on each
line. There blank lines are skipped, and a "#" at the start of a line, or after a space, starts a comment.`

// A routeTable is a router for the good routes of a file, and the findings in the others.
type routeTable struct {
	*router.Router
	findings []string
	warnings []string           // about what is not read, and costs no route
	labels   map[string][]label // by the route's pattern, which operations that headers select can share
}

// A label is how the file names a route.
type label struct {
	route              *router.Route
	pattern, operation string
	at                 string // its file and line
}

func (l label) String() string {
	if l.operation == "" {
		return brief.Text(l.pattern)
	}
	return brief.Text(l.pattern) + " [" + brief.Text(l.operation) + "]"
}

// handler returns a stand-in that gives a route the place of l.
func (l label) handler() http.Handler {
	return adapt.Handler{Handler: http.NotFoundHandler(), Settings: adapt.Settings{Place: l.at}}
}

func (t *routeTable) labelOf(rt *router.Route) label {
	for _, l := range t.labels[rt.String()] {
		if l.route == rt {
			return l
		}
	}
	return label{pattern: rt.String()}
}

func (e *env) loadRoutes(name string, f *flags) (*routeTable, error) {
	const overEveryLimit = 64<<20 + 1
	t := &routeTable{Router: router.New(f.router...), labels: map[string][]label{}}
	anyUnreadable, err := e.withInput(name, func(in *input) error {
		start, err := io.ReadAll(io.LimitReader(in, overEveryLimit))
		if err != nil {
			return err
		}
		if routeDataStart.Match(start) {
			return t.addRouteData(in, start, f)
		}
		if openAPIStart.Match(start) {
			return t.addOperations(in, start)
		}
		return in.eachLine(io.MultiReader(bytes.NewReader(start), in), func(l textfile.Line) error {
			t.addLine(in, l, f)
			return nil
		})
	})
	for i, warning := range t.warnings {
		if i == mostReported {
			e.warn("%d more warnings", len(t.warnings)-i)
			break
		}
		e.warn("warning: %s", warning)
	}
	switch {
	case err == nil && anyUnreadable:
		err = fmt.Errorf("%s has unreadable lines", name)
	case err == nil && len(t.labels)+len(t.findings) == 0:
		err = fmt.Errorf("%s has no routes", name)
	}
	return t, err
}

func (t *routeTable) addLine(in *input, l textfile.Line, f *flags) {
	if !utf8.ValidString(l.Text) && l.Text[0] != '#' {
		in.skip(l.Number, cmp.Or(shiftJIS(l.Text), errors.New("the line is not UTF-8; save the file as UTF-8")))
		return
	}
	method, text := splitRoute(l.Text)
	if text == "" {
		return
	}
	own := label{pattern: strings.TrimSpace(method + " " + text), at: in.at(l.Number).String()}
	var err error
	own.route, err = t.Add(own.pattern, own.handler())
	if err := t.note(own, err); err != nil {
		for _, finding := range findingsIn(text, f, err) {
			t.findings = append(t.findings, fmt.Sprintf("%s: %v", own.at, finding))
		}
	}
}

// shiftJIS returns an error if a text is in that encoding.
func shiftJIS(text string) error {
	if textfile.IsShiftJIS(text) {
		return textfile.ErrShiftJIS
	}
	return nil
}

// note records the label of a route that has been added. For one that has not, it returns the error in the file's words.
func (t *routeTable) note(own label, err error) error {
	if err == nil {
		t.labels[own.route.String()] = append(t.labels[own.route.String()], own)
		return nil
	}
	c, ok := errors.AsType[*match.ConflictError](err)
	if !ok {
		return err
	}
	rivals := t.labels[c.Patterns[1]]
	other := rivals[0]
	for _, rival := range rivals {
		if c.Places[1] == rival.at {
			other = rival
		}
	}
	return fmt.Errorf("%s conflicts with %s (%s): both match %s and neither is more specific", own, other, other.at, brief.Text(c.URI))
}

// splitRoute returns the method of a line, in upper case, and its template, without a comment.
func splitRoute(text string) (method, tmpl string) {
	inExpression, afterSpace := false, true
	for i, r := range text {
		if r == '#' && afterSpace && !inExpression {
			text = strings.TrimSpace(text[:i])
			break
		}
		inExpression = r == '{' || inExpression && r != '}'
		afterSpace = unicode.IsSpace(r)
	}
	if i := strings.IndexFunc(text, unicode.IsSpace); i >= 0 && !strings.ContainsAny(text[:i], "/{") {
		return strings.ToUpper(text[:i]), strings.TrimSpace(text[i:])
	}
	return "", text
}
