package syntax

// This file parses the expressions of RFC 6570 section 2.2:
//
//	"{" [ operator ] varname [ ":" max-length / "*" ] *( "," varname [ … ] ) "}"

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/uriway/uriway/internal/pct"
)

const anyShape = String | List | Pairs

// The table of RFC 6570 Appendix A.
var (
	simple    = &Operator{Sep: ",", Expected: true, Takes: anyShape}
	operators = [256]*Operator{
		'+': {Sep: ",", Reserved: true, Expected: true, Takes: anyShape},
		'#': {First: "#", Sep: ",", Reserved: true, Takes: anyShape},
		'.': {First: ".", Sep: ".", Takes: anyShape},
		'/': {First: "/", Sep: "/", Takes: anyShape},
		';': {First: ";", Sep: ";", Named: true, Takes: anyShape},
		'?': {First: "?", Sep: "&", Named: true, IfEmpty: "=", Takes: anyShape},
		'&': {First: "&", Sep: "&", Named: true, IfEmpty: "=", Takes: anyShape},
	}
)

func parseRFC6570(expr string, specs []VarSpec, loose bool) (*Operator, []VarSpec, *Error) {
	op, i := operators[expr[1]], 2
	if op == nil {
		if strings.IndexByte("=,!@|", expr[1]) >= 0 {
			return nil, nil, fault(1, ErrOperator, "the operator %q is reserved for future extensions", expr[1:2])
		}
		op, i = simple, 1
	}
	for {
		end := varname(expr, i, loose)
		if end == i {
			return nil, nil, badName(expr, i)
		}
		spec := VarSpec{Name: expr[i:end]}
		switch i = end; expr[i] {
		case '*':
			spec.Explode = true
			i++
		case ':':
			for i++; isDigit(expr[i]); {
				i++
			}
			digits := expr[end+1 : i]
			if digits == "" || digits[0] == '0' || len(digits) > 4 {
				return nil, nil, fault(end+1, ErrModifier, "a prefix length must be a number from 1 to 9999")
			}
			length, _ := strconv.ParseInt(digits, 10, 32) // one to four digits
			spec.Prefix = int32(length)
		}
		specs = append(specs, spec)
		switch {
		case expr[i] == '}':
			return op, specs, nil
		case expr[i] == ',':
			i++
		case i > end:
			return nil, nil, fault(i, ErrModifier, "%q cannot follow a modifier", charAt(expr, i))
		case expr[i] == '.':
			return nil, nil, fault(i, ErrName, "a dot in a variable name must stand between two other characters")
		default:
			return nil, nil, badName(expr, i)
		}
	}
}

// varname returns the end of the name that starts at expr[start].
func varname(expr string, start int, loose bool) int {
	for i := start; ; {
		for isAlnum(expr[i]) {
			i++
		}
		if expr[i] == '}' || expr[i] == ',' {
			return i
		} else if width := varchar(expr, i, loose); width > 0 {
			i += width
		} else if expr[i] == '.' && i > start && varchar(expr, i+1, loose) > 0 {
			i++
		} else {
			return i
		}
	}
}

// varchar returns the width of the character at expr[i], or 0 if a name cannot hold it.
func varchar(expr string, i int, loose bool) int {
	switch c := expr[i]; {
	case isAlnum(c) || c == '_':
		return 1
	case pct.IsTriplet(expr, i):
		return 3
	case !loose:
		return 0
	case strings.IndexByte("-[]$@~", c) >= 0:
		return 1
	}
	if r, size := utf8.DecodeRuneInString(expr[i:]); unicode.IsLetter(r) || unicode.IsDigit(r) {
		return size
	}
	return 0
}
