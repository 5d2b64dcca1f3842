package template

// This file binds some of a template's variables. A bound variable becomes literal text, and splits its
// expression. Whether that text starts with the operator's First or its Sep may depend on variables that
// are still open, and a conditional then decides: {?a,b,c} with b = 2 becomes
//
//	{?a} {-opt|&|a} {-neg|?|a} b=2 {&c}

import (
	"errors"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/template/syntax"
)

// Partial returns the template that is left when the variables defined in vars are bound. Expanding it with
// the other variables gives what t gives for them all.
//
// Its String is RFC 6570 text where there is one: {?a,b} with a bound is "?a=1{&b}". With only b bound there
// is none. String then shows the open decision in draft-03's notation, and [Template.MarshalText] puts b first.
func (t *Template) Partial(vars any) (*Template, error) {
	p := partial{expander: expander{opts: t.opts &^ RequireAll}, flags: t.Tree().Flags}
	if err := p.init(vars); err != nil {
		return nil, err
	}
	rest := &Template{opts: t.opts}
	for i := range t.Tree().Nodes {
		p.inQuery = i >= t.queryFrom
		if err := p.node(&t.tree.Nodes[i]); err != nil {
			return nil, err
		}
		if !p.inQuery {
			rest.queryFrom = len(p.nodes)
		}
	}
	var text strings.Builder
	for _, n := range p.nodes {
		text.WriteString(n.Text)
	}
	rest.tree = &syntax.Tree{Text: text.String(), Flags: p.flags, Nodes: p.nodes}
	return rest, nil
}

type partial struct {
	expander
	flags syntax.Flags
	nodes []syntax.Node
}

func (p *partial) node(n *syntax.Node) error {
	if n.Op == nil {
		p.literal(n.Text)
		return nil
	}
	var open []syntax.VarSpec
	bound, anyDefined := make([]bool, len(n.Vars)), false
	for i, spec := range n.Vars {
		var v value.Value
		if err := p.source.Lookup(&n.Vars[i], &v); err != nil {
			return &ValueError{spec.Name, n.Text, err}
		}
		// Only draft-03 tells an empty list from no value.
		bound[i] = v.Defined() || v.Shape != 0 && p.opts&Draft03 != 0
		if !bound[i] {
			open = append(open, spec)
		}
		anyDefined = anyDefined || v.Defined()
	}
	switch kind := n.Op.Kind; {
	case len(open) == len(n.Vars):
		p.nodes = append(p.nodes, *n)
	case kind == syntax.Substitute && len(open) > 0:
		return p.split(n, bound)
	case kind == syntax.Choose && n.Op.Max != 1 && len(open) > 0:
		return &ValueError{open[0].Name, n.Text, errors.New("the variables of a repeated choice are bound together")}
	case len(open) > 0 && !anyDefined:
		p.add(n.Op, open)
	default:
		text, err := p.expression(nil, n)
		if err != nil {
			return err
		}
		p.literal(string(text))
	}
	return nil
}

// split binds some of the variables of a substitution.
func (p *partial) split(n *syntax.Node, bound []bool) error {
	var open []syntax.VarSpec // since the last bound item
	started := false          // a bound item has been written
	for i, spec := range n.Vars {
		if !bound[i] {
			open = append(open, spec)
			continue
		}
		var v value.Value
		if err := p.resolve(n, i, &v); err != nil {
			return err
		}
		if !v.Defined() {
			continue
		}
		p.run(n.Op, open, started)
		switch {
		case started || n.Op.First == n.Op.Sep:
			p.literal(n.Op.Sep)
		case len(open) == 0:
			p.literal(n.Op.First)
		default:
			p.conditional(syntax.IfAny, n.Op.Sep, open)
			p.conditional(syntax.IfNone, n.Op.First, open)
		}
		p.literal(string(p.variable(nil, n.Op, &spec, &v)))
		open, started = nil, true
	}
	p.run(n.Op, open, started)
	return nil
}

// run adds open variables of an expression. After a bound item, the first of them is led by Sep.
func (p *partial) run(op *syntax.Operator, open []syntax.VarSpec, started bool) {
	if started && op.First != op.Sep {
		next := *op
		if op.First == "?" {
			next.First = op.Sep
		} else {
			p.conditional(syntax.IfAny, op.Sep, open)
			next.First = ""
		}
		op = &next
	}
	p.add(op, open)
}

func (p *partial) conditional(kind syntax.Kind, text string, vars []syntax.VarSpec) {
	vars = slices.Clone(vars)
	for i := range vars {
		vars[i].Prefix, vars[i].Explode = 0, false
	}
	if text != "" {
		p.add(&syntax.Operator{Kind: kind, First: text, Takes: syntax.String | syntax.List | syntax.Pairs}, vars)
	}
}

func (p *partial) add(op *syntax.Operator, vars []syntax.VarSpec) {
	if len(vars) > 0 {
		p.nodes = append(p.nodes, syntax.Node{Text: printExpression(op, vars), Op: op, Vars: vars})
	}
}

func (p *partial) literal(text string) {
	if last := len(p.nodes) - 1; last >= 0 && p.nodes[last].Op == nil {
		p.nodes[last].Text += text
	} else if text != "" {
		p.nodes = append(p.nodes, syntax.Node{Text: text})
	}
}

// boundKeysFirst rewrites each "{?a} {-opt|&|a} {-neg|?|a} b=2" as "?b=2{&a}", where nothing is written onto the
// end of that item.
func boundKeysFirst(nodes []syntax.Node) []syntax.Node {
	var out []syntax.Node
	for len(nodes) > 0 {
		// Only a split of {?…} writes that conditional, and always in this company.
		if len(nodes) < 4 || nodes[2].Op == nil || nodes[2].Op.Kind != syntax.IfNone || nodes[2].Op.First != "?" {
			out, nodes = append(out, nodes[0]), nodes[1:]
			continue
		}
		open, bound, rest := nodes[0], nodes[3].Text, nodes[4:]
		end := strings.IndexByte(bound, '#')
		if end < 0 && !endsItem(rest) {
			end = strings.LastIndexByte(bound, '&')
		} else if end < 0 {
			end = len(bound)
		}
		if end < 0 {
			return append(out, nodes...)
		}
		op := *open.Op
		op.First = op.Sep
		out = append(out, syntax.Node{Text: "?" + bound[:end] + printExpression(&op, open.Vars) + bound[end:]})
		nodes = rest
	}
	return out
}

// endsItem reports whether nodes write nothing, or first end an item of the query, whatever their values.
func endsItem(nodes []syntax.Node) bool {
	for _, n := range nodes {
		if n.Op == nil {
			return strings.IndexAny(n.Text, "&#") == 0
		}
		if n.Op.First != "&" && n.Op.First != "#" {
			return false
		}
	}
	return true
}
