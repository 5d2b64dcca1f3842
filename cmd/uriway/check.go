package main

import (
	"errors"
	"os"
	"strings"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/template"
)

const checkHelp = `Reports every syntax error, ambiguity and conflict, and in a file slips such as /rooms/:id. It prints "ok"
if there is none. The argument is a template if it has a brace and no file has that name. Otherwise it is a
file, or "-" for standard input.

` + routesHelp

func runCheck(e *env, f *flags, args []string) (int, error) {
	if !isTemplate(args[0]) {
		routes, err := e.loadRoutes(args[0], f)
		routes.addSlips()
		for _, finding := range routes.findings {
			e.print("%s\n", finding)
		}
		if err != nil || routes.findings != nil {
			return exitNo, err
		}
		e.print("ok: %d routes\n", len(routes.Routes()))
		return exitYes, nil
	}
	text := args[0]
	if method, rest := splitRoute(text); method != "" {
		text = rest
	}
	t, err := template.Parse(text, f.template...)
	if err == nil {
		_, err = match.Compile(t, f.match...)
	}
	if err == nil {
		e.print("ok: the template %s\n", t)
		return exitYes, nil
	}
	for _, finding := range findingsIn(text, f, err) {
		e.print("%v\n", finding)
	}
	return exitNo, nil
}

// addSlips adds what Router.Check finds. It does not keep a file from routing a log.
func (t *routeTable) addSlips() {
	joined, _ := t.Check().(interface{ Unwrap() []error })
	if joined == nil {
		return
	}
	for _, slip := range joined.Unwrap() {
		finding := slip.Error()
		if f, ok := errors.AsType[*adapt.GroupFinding](slip); ok && !f.IsGroup { // a flag has set that option, so it has no place
			finding = strings.Replace(f.Err.Error(), "the Where option", "--where", 1)
		}
		t.findings = append(t.findings, finding)
	}
}

func isTemplate(arg string) bool {
	if _, err := os.Stat(arg); err == nil {
		return false
	}
	// A mistyped file must not pass as a template with no variables.
	return strings.ContainsAny(arg, "{}")
}
