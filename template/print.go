package template

// This file writes expressions as text, for Partial and for the conversion to RFC 6570.

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/template/syntax"
)

// printExpression writes an operator of RFC 6570, or one of draft-03 that takes several variables.
func printExpression(op *syntax.Operator, vars []syntax.VarSpec) string {
	symbol := op.First
	switch {
	case op.Kind == syntax.IfAny:
		symbol = "-opt|" + op.First + "|"
	case op.Kind == syntax.IfNone:
		symbol = "-neg|" + op.First + "|"
	case op.First == "" && op.Named:
		symbol = "-join|" + op.Sep + "|"
	case op.First == "" && op.Reserved:
		symbol = "+"
	}
	specs := make([]string, len(vars))
	for i, spec := range vars {
		specs[i] = spec.Name
		switch {
		case spec.Explode:
			specs[i] += "*"
		case spec.Prefix > 0:
			specs[i] += ":" + strconv.Itoa(int(spec.Prefix))
		case spec.Default != nil:
			specs[i] += "=" + pct.Unreserved.Encode(*spec.Default)
		}
	}
	return "{" + symbol + strings.Join(specs, ",") + "}"
}

// RFC6570 returns the text of a strict RFC 6570 template that expands as t does: {-prefix|/|x} gives {/x*}.
// If an expression has no equivalent, the error names it.
//
// Three things are not carried over: options, draft-03's NFKC among them; the errors for a missing value or
// one of the wrong shape; and names that RFC 6570 does not allow, which are percent-encoded, so that the
// value of geo:box must be given as geo%3Abox.
func (t *Template) RFC6570() (string, error) {
	var text strings.Builder
	for nodes := t.Tree().Nodes; len(nodes) > 0; nodes = nodes[1:] {
		n := nodes[0]
		if len(nodes) > 1 && leadsJoin(n, nodes[1]) {
			op := *nodes[1].Op
			op.First, nodes = n.Op.First, nodes[1:]
			n = syntax.Node{Text: n.Text + nodes[0].Text, Op: &op, Vars: nodes[0].Vars}
		}
		converted, ok := convert(n)
		if !ok {
			return "", fmt.Errorf("template %s: %s has no equivalent in RFC 6570", brief.Quote(t.String()), brief.Text(n.Text))
		}
		text.WriteString(converted)
	}
	return text.String(), nil
}

// leadsJoin recognises {-opt|?|a,b}{-join|&|a,b}, which is how draft-03 says {?a,b}.
func leadsJoin(opt, join syntax.Node) bool {
	return opt.Op != nil && opt.Op.Kind == syntax.IfAny && join.Op != nil && join.Op.Named &&
		join.Op.First == "" && slices.Equal(opt.Vars, join.Vars)
}

func convert(n syntax.Node) (text string, ok bool) {
	if n.Op == nil {
		return n.Text, true
	}
	op, vars := *n.Op, slices.Clone(n.Vars)
	hasDefault := slices.ContainsFunc(vars, func(spec syntax.VarSpec) bool { return spec.Default != nil })
	limitsValues := op.Values != nil || op.Min > 1 || op.Max > 1
	if op.Kind != syntax.Substitute || op.Last != "" || limitsValues || hasDefault {
		return "", false
	}
	for i := range vars {
		vars[i].Name = strictName(vars[i].Name)
		vars[i].Explode = vars[i].Explode && op.Max != 1
	}
	single := len(vars) == 1 && !vars[0].Explode // so that Sep is never written
	key := n.Vars[0].Name + "="
	switch lead, isKey := strings.CutSuffix(op.First, key); {
	case op.Takes&syntax.Pairs != 0: // it is RFC 6570 already
	case op.Named:
		if op.Sep != "&" || op.First != "?" && op.First != "&" {
			return "", false
		}
	case op.First == "" && (single || op.Sep == ","):
	case (op.First == "/" || op.First == ".") && (single || op.Sep == op.First):
	case isKey && (lead == "?" || lead == "&") && (single || op.Sep == "&"+key):
		op.First = lead
	case op.Min == 1 && (single || op.Sep == ","): // always there, so its lead is a literal
		text, op.First = op.First, ""
	default:
		return "", false
	}
	return text + printExpression(&op, vars), true
}

// strictName percent-encodes what RFC 6570 does not allow in a name.
func strictName(name string) string {
	var out []byte
	for i := range len(name) {
		c := name[i]
		innerDot := i > 0 && i < len(name)-1 && name[i+1] != '.'
		if c == '%' || pct.Unreserved.Has(c) && c != '-' && c != '~' && (c != '.' || innerDot) {
			out = append(out, c)
		} else {
			out = pct.AppendTriplet(out, c)
		}
	}
	return string(out)
}
