package main

import (
	"os"
	"strings"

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
		if _, ofFlag, ok := strings.Cut(finding, ": router: "); ok && !strings.Contains(finding, ": route \"") { // its place is in the tool
			finding = strings.Replace(ofFlag, "the Where option", "--where", 1)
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
