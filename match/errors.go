package match

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/brief"
)

// An AmbiguityError says that a template can read one URI in two ways.
type AmbiguityError struct {
	Template, URI string
	// Readings hold the decoded values of the variables in the part of the URI that is in doubt: the host,
	// the path, one value of the query, or the fragment. A second use of the variable x appears as "x#2".
	Readings [2]map[string]string
}

func (e *AmbiguityError) Error() string {
	return fmt.Sprintf("template %s is ambiguous: %s can be read as %s or as %s; "+
		"narrow what a variable can hold with the Where option, "+
		"or use the Greedy option to let earlier variables take as much as they can",
		brief.Quote(e.Template), brief.Quote(e.URI), describe(e.Readings[0], e.Template), describe(e.Readings[1], e.Template))
}

// describe lists the values of a reading in about the order of the template.
func describe(reading map[string]string, template string) string {
	if len(reading) == 0 {
		return "(no values)"
	}
	place := func(name string) int {
		name, _, _ = strings.Cut(name, "#")
		return strings.Index(template[max(strings.IndexByte(template, '{'), 0):], name)
	}
	names := slices.Sorted(maps.Keys(reading))
	slices.SortStableFunc(names, func(a, b string) int { return place(a) - place(b) })
	for i, name := range names {
		names[i] = name + "=" + brief.Quote(reading[name])
	}
	return "(" + brief.Text(strings.Join(names, ", ")) + ")"
}

// A ConflictError says that two templates of a [Set], or two routes, match one URI and neither wins.
type ConflictError struct {
	Patterns [2]string // the one that is refused, and the one that was there
	Places   [2]string // the file and line where each was registered
	URI      string    // one that both match
	Fix      string    // the changes that would work for this pair
}

func (e *ConflictError) Error() string {
	text := fmt.Sprintf("%s (registered at %s) conflicts with %s (registered at %s): both match %s and neither is more specific",
		brief.Quote(e.Patterns[0]), e.Places[0], brief.Quote(e.Patterns[1]), e.Places[1], brief.Quote(e.URI))
	if e.Fix != "" {
		text += "; " + e.Fix
	}
	return text
}

// A DecodeError says that the value of a variable does not fit a Go type.
type DecodeError struct {
	Name, Value string
	Type        reflect.Type
	Err         error // such as strconv.ErrRange
}

func (e *DecodeError) Error() string {
	return fmt.Sprintf("variable %q: cannot read %.100q as %s: %s", e.Name, e.Value, e.Type, brief.Message(e.Err))
}

// Unwrap returns e.Err.
func (e *DecodeError) Unwrap() error { return e.Err }
