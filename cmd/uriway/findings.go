package main

// This file words the findings in a template for a terminal.

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/template"
)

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
			brief.Text(a.Template), brief.Text(a.URI), reading(a.Readings[0]), reading(a.Readings[1]),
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
		words = append(words, name+"="+brief.Quote(values[name]))
	}
	if words == nil {
		return "(no values)"
	}
	return strings.Join(words, " ")
}
