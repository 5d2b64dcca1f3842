package syntax

// This file guesses what the author of an expression that RFC 6570 rejects had in mind: another router's
// syntax, or another dialect.

import (
	"fmt"
	"strings"

	"github.com/uriway/uriway/internal/pct"
)

// suggest sets err.Fix. The offset of err is still relative to expr.
func suggest(err *Error, expr string) {
	parses := func(flags Flags) bool {
		_, _, err := expression(expr, nil, flags)
		return err == nil
	}
	end := varname(expr, 1, true)
	name, rest := expr[1:end], expr[end:len(expr)-1]
	switch {
	case expr == "{$}":
		err.Fix = "leave it out: a template matches the whole path"
	case name != "" && rest == "...":
		err.Fix = fmt.Sprintf("write {+%s} for a variable of several segments", name)
	case parses(Loose):
		char := charAt(expr, err.Offset)
		if char == "." { // the fault is the character after it
			char = charAt(expr, err.Offset+1)
		}
		escape := pct.Set(0).Encode(char)
		err.Fix = fmt.Sprintf("use the Loose option, or write %s for %q", escape, char)
	case parses(Draft03), strings.HasPrefix(expr, "{-") && strings.Count(expr, "|") == 2:
		err.Fix = "this is draft-03 syntax: use the Draft03 option"
	case name != "" && rest == "?":
		err.Fix = fmt.Sprintf("write {/%s} for an optional segment, or use the OpenSearch option", name)
	case name != "" && len(rest) > 1 && rest[0] == ':' && !isDigit(rest[1]):
		err.Fix = fmt.Sprintf("write {%s} and constrain it with the Where option", name)
		if parses(OpenSearch) {
			err.Fix += ", or use the OpenSearch or Snell option for a qualified name"
		}
	case strings.ContainsAny(expr, " (") && parses(Snell):
		err.Fix = "remove the spaces, or use the Snell option if this is an IRI template in Snell's syntax"
	}
}
