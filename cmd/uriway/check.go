package main

import (
	"os"
	"strings"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/template"
)

const checkHelp = `Reports every syntax error, ambiguity and conflict, and prints "ok" if there is none. The argument is a
template if it has a brace and no file has that name. Otherwise it is a file, or "-" for standard input.

` + routesHelp

func runCheck(e *env, f *flags, args []string) (int, error) {
	if !isTemplate(args[0]) {
		routes, err := e.loadRoutes(args[0], f)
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

func isTemplate(arg string) bool {
	if _, err := os.Stat(arg); err == nil {
		return false
	}
	// A mistyped file must not pass as a template with no variables.
	return strings.ContainsAny(arg, "{}")
}
