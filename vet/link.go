package vet

// This file finds a struct for a link that leaves out the field of a required variable.

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"
)

// An endpointFact is what the links of an Endpoint need. It belongs to a variable or a field.
type endpointFact struct {
	Pattern string
	Names   []string // of its variables
	Needs   []need
}

// A need is a required variable, and the names of the fields that lead to its own.
type need struct {
	Variable string
	Field    []string
	// MayBeInherited says that an option which cannot be seen may let From and For supply it.
	MayBeInherited bool
}

func (*endpointFact) AFact() {}

func (f *endpointFact) String() string { return fmt.Sprint("needs ", f.Needs) }

// inheriting returns what is still needed after From or For. It may be called on nil.
func (f *endpointFact) inheriting() *endpointFact {
	if f == nil {
		return nil
	}
	return &endpointFact{f.Pattern, f.Names, slices.DeleteFunc(slices.Clone(f.Needs), func(n need) bool { return n.MayBeInherited })}
}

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
	if name, receiver := p.routerCall(call); name == "Endpoint.From" || name == "Endpoint.For" {
		return p.endpointOf(receiver, depth+1).inheriting()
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
	if _, isGeneric := typeArgument(object.Type()).(*types.TypeParam); isGeneric { // each instantiation has its own routes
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
	for _, f := range facts {
		common.Names = append(common.Names, f.Names...)
	}
	for _, n := range facts[0].Needs {
		lacksIt := func(f *endpointFact) bool {
			return !slices.ContainsFunc(f.Needs, func(other need) bool { return slices.Equal(other.Field, n.Field) })
		}
		for _, f := range facts {
			n.MayBeInherited = n.MayBeInherited || slices.ContainsFunc(f.Needs, func(other need) bool {
				return other.MayBeInherited && slices.Equal(other.Field, n.Field)
			})
		}
		if !slices.ContainsFunc(facts, lacksIt) {
			common.Needs = append(common.Needs, n)
		}
	}
	return common
}

func (p *pkg) needsOf(rt *route) *endpointFact {
	s, fact := standIn(rt.params), &endpointFact{Pattern: rt.text, Names: rt.program.Tree.Names()}
	if s == nil {
		return nil
	}
	for _, name := range rt.program.Required() {
		field, hasDefault := s.fieldFor(name)
		// An option that cannot be seen may inherit a variable of a prefix, even of one that the pattern spells out.
		isInPrefix := slices.ContainsFunc(rt.prefixes, func(prefix string) bool { return strings.Contains(prefix, name) }) && !strings.Contains(rt.text, "{"+name+"}")
		isInherited := slices.Contains(rt.inherited, name) || isInPrefix && (rt.root == nil || rt.isPartial)
		if mayBeEmpty := rt.program.Find(name).Op.Reserved; field != nil && !hasDefault && !mayBeEmpty && !isInherited {
			fact.Needs = append(fact.Needs, need{name, field, !p.isWhole(rt, nil) && (isInPrefix || p.leadsOn(name, rt.text))})
		}
	}
	return fact
}

// leadsOn reports whether a variable could be that of a prefix: its pattern goes on with a path after it, or starts
// with it. So does another pattern of this package that starts alike, as /orgs/{org}/bills does for /orgs/{org}.
func (p *pkg) leadsOn(name, pattern string) bool {
	_, start, _ := strings.Cut(pattern, "/")
	start, rest, isInPath := strings.Cut(start, "{"+name+"}")
	if !isInPath {
		return !strings.Contains(pattern, "={"+name+"}") // it is in the host, unless it is in the query
	}
	goesOn := start == "" || strings.Contains(rest, "/")
	for text := range p.texts {
		goesOn = goesOn || !strings.Contains(start, "{") && strings.Contains(text, "/"+start+"{"+name+"}/")
	}
	return goesOn && !strings.Contains(start, "?")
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
	if name == "Endpoint.Redirect" { // which calls From
		fact = fact.inheriting()
	}
	if fact == nil {
		return
	}
	for _, n := range fact.Needs {
		if p.leavesOut(call.Args[i], n.Field, 0) {
			p.ReportRangef(call.Args[i], "the link to %q leaves out the field %s of the required variable %q; set it, even if to zero",
				fact.Pattern, strings.Join(n.Field, "."), n.Variable)
		}
	}
}
