package syntax

// This file parses the expansions of draft-gregorio-uritemplate-03 section 4.2:
//
//	"{" varname [ "=" default ] "}"
//	"{-" op "|" arg "|" varname [ "=" default ] *( "," … ) "}"

import (
	"strings"

	"github.com/uriway/uriway/internal/pct"
)

var draftVariable = &Operator{Expected: true, Takes: String}

// draftOperator returns the operator called name, and whether it takes just one variable, as a list.
func draftOperator(name, arg string) (op *Operator, single bool) {
	switch name {
	case "opt":
		return &Operator{Kind: IfAny, First: arg, Takes: String | List}, false
	case "neg":
		return &Operator{Kind: IfNone, First: arg, Takes: String | List}, false
	case "prefix":
		return &Operator{First: arg, Sep: arg, Takes: String | List}, true
	case "suffix":
		return &Operator{Sep: arg, Last: arg, Takes: String | List}, true
	case "join":
		return &Operator{Sep: arg, Named: true, IfEmpty: "=", Takes: String}, false
	case "list":
		return &Operator{Sep: arg, Takes: List}, true
	}
	return nil, false
}

func parseDraft03(expr string, specs []VarSpec) (*Operator, []VarSpec, *Error) {
	op, single, i := draftVariable, true, 1
	if expr[1] == '-' {
		name, rest, _ := strings.Cut(expr[2:], "|")
		arg, _, ok := strings.Cut(rest, "|")
		if !ok {
			return nil, nil, fault(1, ErrOperator, "an operator needs two bars").fix("write {-op|arg|vars}")
		}
		if op, single = draftOperator(name, arg); op == nil {
			return nil, nil, fault(2, ErrOperator, "unknown operator %q", name).
				fix("the operators are opt, neg, prefix, suffix, join and list")
		}
		if i = span(expr, len(name)+3, pct.Reserved); expr[i] != '|' {
			return nil, nil, fault(i, ErrLiteral, "%q is not allowed in an operator's argument", charAt(expr, i))
		}
		i++
	}
	for {
		start := i
		for isAlnum(expr[i]) || i > start && strings.IndexByte("._-", expr[i]) >= 0 {
			i++
		}
		if i == start {
			return nil, nil, badName(expr, i)
		}
		spec := VarSpec{Name: expr[start:i], Explode: single && op != draftVariable}
		if expr[i] == '=' {
			end := span(expr, i+1, pct.Unreserved)
			spec.Default, i = new(pct.Decode(expr[i+1:end])), end
		}
		specs = append(specs, spec)
		switch {
		case expr[i] == '}':
			return op, specs, nil
		case expr[i] == ',' && single:
			return nil, nil, fault(i, ErrOperator, "%s takes only one variable", expr)
		case expr[i] == ',':
			i++
		case spec.Default != nil:
			return nil, nil, fault(i, ErrModifier, "%q is not allowed in a default value", charAt(expr, i)).
				fix("percent-encode it")
		default:
			return nil, nil, badName(expr, i)
		}
	}
}
