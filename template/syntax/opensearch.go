package syntax

// This file parses the template parameters of OpenSearch 1.1:
//
//	"{" [ prefix ":" ] name [ "?" ] "}"

import (
	"unicode/utf8"

	"github.com/uriway/uriway/internal/pct"
)

// A list is written with commas, as the Geo extension's boxes are.
var (
	requiredParameter = &Operator{Sep: ",", Expected: true, Takes: String | List, Min: 1}
	optionalParameter = &Operator{Sep: ",", Takes: String | List}
)

func parseOpenSearch(expr string, specs []VarSpec) (*Operator, []VarSpec, *Error) {
	end, ok := qualifiedName(expr, 1)
	if !ok {
		return nil, nil, badName(expr, end)
	}
	specs = append(specs, VarSpec{Name: expr[1:end]})
	switch expr[end:] {
	case "}":
		return requiredParameter, specs, nil
	case "?}":
		return optionalParameter, specs, nil
	}
	return nil, nil, badName(expr, end)
}

// qualifiedName returns the end of the name or prefix:name at expr[i], and false if a part is empty.
func qualifiedName(expr string, i int) (end int, ok bool) {
	if end = namePart(expr, i); end > i && end < len(expr) && expr[end] == ':' {
		i = end + 1
		end = namePart(expr, i)
	}
	return end, end > i
}

func namePart(expr string, i int) int {
	for {
		if i = span(expr, i, pct.Unreserved); i == len(expr) || expr[i] < utf8.RuneSelf {
			return i
		}
		width := varchar(expr, i, true)
		if width == 0 {
			return i
		}
		i += width
	}
}
