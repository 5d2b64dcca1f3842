package syntax

// This file splits a template at its braces and checks the literals, which all dialects share. The text
// of each expression goes to the dialect's own parser.

import (
	"strings"
	"unicode/utf8"

	"github.com/uriway/uriway/internal/pct"
)

// Flags choose the syntax that [Parse] reads. With none, it is strict RFC 6570.
type Flags uint8

const (
	// Loose is RFC 6570 with the names that real APIs use: {user-id}, {?filter[name]}, {?$top}.
	// The other dialects ignore it.
	Loose Flags = 1 << iota
	// Draft03 is draft-gregorio-uritemplate-03.
	Draft03
	// Snell is James Snell's IRI templates of 2006.
	Snell
	// OpenSearch is the URL template syntax of OpenSearch 1.1.
	OpenSearch

	dialects = Draft03 | Snell | OpenSearch
)

// The limits keep the analysis of a template from an untrusted source cheap. Real ones are far smaller.
const (
	maxText = 64 << 10
	maxVars = 1024
)

// Parse parses a template. Its error is an [*Error].
func Parse(text string, flags Flags) (*Tree, error) {
	tree, err := parse(text, flags)
	if err != nil {
		err.Template = text
		if err.End == 0 {
			err.End = len(text)
		}
		return nil, err
	}
	return tree, nil
}

func parse(text string, flags Flags) (*Tree, *Error) {
	if d := flags & dialects; d&(d-1) != 0 {
		return nil, fault(0, ErrFlags, "more than one dialect").fix("choose one of Draft03, Snell and OpenSearch")
	}
	if len(text) > maxText {
		return nil, fault(maxText, ErrLimit, "longer than the limit of 64 KiB")
	}
	maxNodes, maxSpecs := measure(text)
	nodes, specs := make([]Node, 0, maxNodes), make([]VarSpec, 0, maxSpecs)
	for i := 0; i < len(text); {
		if text[i] != '{' {
			lit, end, err := literal(text, i, flags)
			if err != nil {
				err.Start = err.Offset
				return nil, err
			}
			if lit != "" {
				nodes = append(nodes, Node{Text: lit})
			}
			i = end
			continue
		}
		length := strings.IndexByte(text[i:], '}') + 1
		if length == 0 {
			return nil, &Error{
				Offset: i, Start: i, Code: ErrBrace,
				Cause: "the expression is not closed", Fix: "add }, or write %7B for a literal brace",
			}
		}
		expr := text[i : i+length]
		op, all, err := expression(expr, specs, flags)
		if err == nil && len(all) > maxVars {
			return nil, fault(i, ErrLimit, "more than the limit of 1,024 variables")
		}
		if err != nil {
			if flags&dialects == 0 {
				suggest(err, expr)
			}
			err.Offset, err.Start, err.End = i+err.Offset, i, i+length
			return nil, err
		}
		nodes = append(nodes, Node{Text: expr, Op: op, Vars: all[len(specs):len(all):len(all)]})
		specs, i = all, i+length
	}
	return &Tree{Text: text, Flags: flags, Nodes: nodes}, nil
}

// measure counts the nodes and varspecs that text is likely to have, so that each kind is allocated once.
func measure(text string) (nodes, specs int) {
	previous := byte('}')
	for i := range len(text) {
		c := text[i]
		if c == '{' || previous == '}' {
			nodes++
		}
		if previous = c; c == '{' || c == ',' {
			specs++
		}
	}
	return min(nodes, 2*maxVars+1), min(specs, maxVars)
}

// expression parses expr, which includes its braces, and appends its varspecs to specs.
func expression(expr string, specs []VarSpec, flags Flags) (*Operator, []VarSpec, *Error) {
	switch flags & dialects {
	case Draft03:
		return parseDraft03(expr, specs)
	case Snell:
		return parseSnell(expr, specs)
	case OpenSearch:
		return parseOpenSearch(expr, specs)
	}
	return parseRFC6570(expr, specs, flags&Loose != 0)
}

// literal reads from text[start] up to the next expression, and returns what it read as URI text.
func literal(text string, start int, flags Flags) (lit string, end int, err *Error) {
	plain := true
	for end = start; end < len(text) && text[end] != '{'; {
		if pct.Reserved.Has(text[end]) || pct.IsTriplet(text, end) {
			end++
			continue
		}
		r, size := utf8.DecodeRuneInString(text[end:])
		switch {
		case pct.IsIRIChar(r, true), flags&Snell != 0 && (r == '\r' || r == '\n'):
			plain, end = false, end+size
		case (r == ' ' || r == '\t') && end > 0 && text[end-1] == '\n': // the indent after such a line break
			end = len(text) - len(strings.TrimLeft(text[end:], " \t"))
		default:
			return "", 0, badLiteral(text, end, size)
		}
	}
	if lit = text[start:end]; plain {
		return lit, end, nil
	}
	// The only white space that got this far wraps one of Snell's templates over several lines.
	return pct.Reserved.Encode(strings.Join(strings.FieldsFunc(lit, isSpace), "")), end, nil
}

func isSpace(r rune) bool { return r == ' ' || r == '\t' || r == '\r' || r == '\n' }

func badLiteral(text string, i, size int) *Error {
	char := text[i : i+size]
	escape := "write " + pct.Unreserved.Encode(char)
	switch char {
	case "}":
		return fault(i, ErrBrace, "} closes no expression").fix(escape + " for a literal brace")
	case "%":
		return fault(i, ErrLiteral, "%% is not followed by two hex digits").fix(escape)
	}
	return fault(i, ErrLiteral, "%q is not allowed in a literal", char).fix(escape)
}

// span returns the end of the run, from expr[i], of triplets and of bytes in the set.
func span(expr string, i int, set pct.Set) int {
	for i < len(expr) && (set.Has(expr[i]) || pct.IsTriplet(expr, i)) {
		i++
	}
	return i
}

// charAt returns the character at expr[i].
func charAt(expr string, i int) string {
	_, size := utf8.DecodeRuneInString(expr[i:])
	return expr[i : i+size]
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func isAlnum(c byte) bool { return isDigit(c) || c|0x20 >= 'a' && c|0x20 <= 'z' }

// badName reports that the name in an expression is missing at expr[i], or cannot go on there.
func badName(expr string, i int) *Error {
	if expr[i] == '}' || expr[i] == ',' {
		return fault(i, ErrName, "a variable name is missing")
	}
	return fault(i, ErrName, "%q is not allowed in a variable name", charAt(expr, i))
}
