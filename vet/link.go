package vet

// This file finds a struct literal for a link that leaves out the field of a required variable.

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// An endpointFact is what the links of an Endpoint need. It belongs to a variable or a field.
type endpointFact struct {
	Pattern string
	Needs   []need
}

// A need is a required variable, and the names of the fields that lead to its own.
type need struct {
	Variable string
	Field    []string
}

func (*endpointFact) AFact() {}

func (f *endpointFact) String() string { return fmt.Sprint("needs ", f.Needs) }

// exportEndpoints tells other packages about the variables and fields of this one that hold an Endpoint.
func (p *pkg) exportEndpoints() {
	for object := range p.values {
		v, _ := object.(*types.Var)
		isVisible := v != nil && v.Pkg() == p.Pkg && v.Exported() && (v.IsField() || v.Kind() == types.PackageVar)
		if isVisible && isNamed(v.Type(), routerPath, "Endpoint") {
			if fact := p.heldBy(object, 0); fact != nil && fact.Needs != nil {
				p.ExportObjectFact(object, fact)
			}
		}
	}
}

// endpointOf returns what the Endpoint of an expression surely needs, or nil.
func (p *pkg) endpointOf(e ast.Expr, depth int) *endpointFact {
	const deepest = 8 // variables may be set to each other
	if e == nil || depth > deepest {
		return nil
	}
	call, isCall := ast.Unparen(e).(*ast.CallExpr)
	if !isCall {
		return p.heldBy(p.objectOf(e), depth)
	}
	if name, receiver := p.routerCall(call); name == "Endpoint.From" {
		return p.endpointOf(receiver, depth+1)
	}
	if rt := p.routeOf(call); rt != nil && rt.program != nil {
		return p.needsOf(rt)
	}
	return nil
}

// heldBy returns what every Endpoint needs that a variable or a field is set to, or nil.
func (p *pkg) heldBy(object types.Object, depth int) *endpointFact {
	if object == nil {
		return nil
	}
	var facts []*endpointFact
	if object.Pkg() != p.Pkg {
		facts = append(facts, new(endpointFact))
		if !p.ImportObjectFact(object, facts[0]) {
			return nil
		}
	}
	for _, value := range p.values[object] {
		facts = append(facts, p.endpointOf(value, depth+1))
	}
	if len(facts) == 0 || slices.Contains(facts, nil) {
		return nil
	}
	common := &endpointFact{Pattern: facts[0].Pattern}
	for _, n := range facts[0].Needs {
		lacksIt := func(f *endpointFact) bool {
			return !slices.ContainsFunc(f.Needs, func(other need) bool { return slices.Equal(other.Field, n.Field) })
		}
		if !slices.ContainsFunc(facts, lacksIt) {
			common.Needs = append(common.Needs, n)
		}
	}
	return common
}

func (p *pkg) needsOf(rt *route) *endpointFact {
	s, fact := standIn(rt.params), &endpointFact{Pattern: rt.text}
	if s == nil {
		return nil
	}
	for _, name := range rt.program.Required() {
		// An option that cannot be seen may inherit a variable of a prefix.
		isInPrefix := slices.ContainsFunc(rt.prefixes, func(prefix string) bool { return strings.Contains(prefix, name) }) && !strings.Contains(rt.text, "{"+name+"}")
		mayBeInherited := slices.Contains(rt.inherited, name) || isInPrefix && (rt.root == nil || rt.isPartial)
		mayBeEmpty := rt.program.Find(name).Op.Reserved
		if field := s.fieldFor(name); field != nil && !mayBeInherited && !mayBeEmpty {
			fact.Needs = append(fact.Needs, need{name, field})
		}
	}
	return fact
}

// linkArguments says which argument of each method is the struct.
var linkArguments = map[string]int{
	"Endpoint.URL": 0, "Endpoint.AbsoluteURL": 0, "Endpoint.Href": 0, "Endpoint.Redirect": 2, "Endpoint.NewRequest": 1,
}

func (p *pkg) checkLink(call *ast.CallExpr) {
	name, receiver := p.routerCall(call)
	i, isLink := linkArguments[name]
	if !isLink {
		return
	}
	fact := p.endpointOf(receiver, 0)
	if fact == nil {
		return
	}
	for _, n := range fact.Needs {
		if p.leavesOut(call.Args[i], n.Field) {
			p.ReportRangef(call.Args[i], "the link to %q leaves out the field %s of the required variable %q; set it, even if to zero",
				fact.Pattern, strings.Join(n.Field, "."), n.Variable)
		}
	}
}

// leavesOut reports whether an expression is a struct literal that does not set a field, or one on the way to it.
func (p *pkg) leavesOut(e ast.Expr, field []string) bool {
	if address, ok := ast.Unparen(e).(*ast.UnaryExpr); ok && address.Op == token.AND {
		e = address.X
	}
	literal, ok := ast.Unparen(e).(*ast.CompositeLit)
	if !ok || len(field) == 0 {
		return false
	}
	for set, value := range p.fieldsOf(literal) {
		if set.Name() == field[0] {
			return p.leavesOut(value, field[1:])
		}
	}
	return true
}
