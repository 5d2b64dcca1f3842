package main

// This file loads a route file, and words the findings in one or in a template.

import (
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

const routesHelp = `ROUTES has one "[METHOD ]TEMPLATE" on each line. Blank lines are skipped, and a "#" at the start of a line,
or after a space, starts a comment.`

// loadRoutes returns a router for the good lines of a file, and the findings in the others.
func (e *env) loadRoutes(name string, f *flags) (r *router.Router, findings []string, err error) {
	r = router.New(f.router...)
	places := map[string]line{}
	anyUnreadable, err := e.eachLine(name, func(l line) error {
		if !utf8.ValidString(l.text) && l.text[0] != '#' {
			return unreadable("the line is not UTF-8; save the file as UTF-8")
		}
		method, text := splitRoute(l.text)
		if text == "" {
			return nil
		}
		pattern := strings.TrimSpace(method + " " + text)
		_, err := r.Add(pattern, http.NotFoundHandler())
		if c, ok := errors.AsType[*match.ConflictError](err); ok {
			err = fmt.Errorf("%s conflicts with %s (%s): both match %s and neither is more specific",
				pattern, c.Patterns[1], places[c.Patterns[1]], c.URI)
		}
		if err == nil {
			places[pattern] = l
			return nil
		}
		for _, finding := range findingsIn(text, f, err) {
			findings = append(findings, fmt.Sprintf("%s: %v", l, finding))
		}
		return nil
	})
	switch {
	case err == nil && anyUnreadable:
		err = fmt.Errorf("%s has unreadable lines", name)
	case err == nil && len(places)+len(findings) == 0:
		err = fmt.Errorf("%s has no routes", name)
	}
	return r, findings, err
}

// splitRoute returns the method of a line, in upper case, and its template, without a comment.
func splitRoute(text string) (method, tmpl string) {
	inExpression, afterSpace := false, true
	for i, r := range text {
		if r == '#' && afterSpace && !inExpression {
			text = strings.TrimSpace(text[:i])
			break
		}
		inExpression, afterSpace = r == '{' || inExpression && r != '}', unicode.IsSpace(r)
	}
	if i := strings.IndexFunc(text, unicode.IsSpace); i >= 0 && !strings.ContainsAny(text[:i], "/{") {
		return strings.ToUpper(text[:i]), strings.TrimSpace(text[i:])
	}
	return "", text
}

// findingsIn returns every syntax error of a template if err is one, and else err.
func findingsIn(text string, f *flags, err error) (findings []error) {
	if _, ok := errors.AsType[*template.SyntaxError](err); !ok {
		return []error{explain(err)}
	}
	_, err = template.Diagnose(text, nil, f.template...)
	faults := []error{err}
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		faults = joined.Unwrap()
	}
	for _, fault := range faults {
		if _, ok := errors.AsType[*template.SyntaxError](fault); ok { // the rest miss the values that we did not give
			findings = append(findings, explain(fault))
		}
	}
	return findings
}

// asFlags names the flags in place of the library's options.
var asFlags = strings.NewReplacer(
	"the Loose option", "--loose", "the Where option", "--where", "the Draft03 option", "--dialect draft03",
	"the OpenSearch or Snell option", "--dialect opensearch or snell", "the Snell option", "--dialect snell",
	"the OpenSearch option", "--dialect opensearch")

// explain lays a syntax error or an ambiguity out over several lines. It returns any other error as it is.
func explain(err error) error {
	if s, ok := errors.AsType[*template.SyntaxError](err); ok {
		const shown = 60 // characters on each side of the fault
		before, after := []rune(s.Template[:s.Offset]), []rune(s.Template[s.Offset:])
		before, after = before[max(len(before)-shown, 0):], after[:min(len(after), shown)]
		text := fmt.Sprintf("%s\n    %s\n    %*s", s.Cause, strings.Map(printable, string(before)+string(after)), len(before)+1, "^")
		if s.Fix != "" {
			text += "\n    fix: " + asFlags.Replace(s.Fix)
		}
		return errors.New(text)
	}
	if a, ok := errors.AsType[*match.AmbiguityError](err); ok {
		return fmt.Errorf("%s is ambiguous: %s has two readings\n    %s\n    %s\n    fix: %s",
			a.Template, a.URI, reading(a.Readings[0]), reading(a.Readings[1]),
			"narrow a variable with --where name=regexp, or use --greedy to let earlier variables take as much as they can")
	}
	return err
}

func printable(r rune) rune {
	if unicode.IsPrint(r) {
		return r
	}
	return utf8.RuneError
}

func reading(values map[string]string) string {
	var words []string
	for _, name := range slices.Sorted(maps.Keys(values)) {
		words = append(words, fmt.Sprintf("%s=%q", name, values[name]))
	}
	if words == nil {
		return "(no values)"
	}
	return strings.Join(words, " ")
}
