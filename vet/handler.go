package vet

// This file follows a handler from its function to the routes that it is added to.

import (
	"go/ast"
	"go/types"
	"slices"
)

// variablesOf returns the variables of the routes of the handler whose parameter is a request, and whether those routes
// can have no others. There are none if this package uses the handler for something else too.
func (p *pkg) variablesOf(request types.Object) (names []string, areAll bool) {
	areAll = true
	for _, use := range p.handlerUses(request) {
		call, _ := p.parents[use].(*ast.CallExpr)
		if call == nil {
			return nil, false
		}
		name, receiver := p.routerCall(call)
		if fact := p.endpointOf(receiver, 0); name == "Endpoint.Handle" && fact != nil {
			names, areAll = append(names, fact.Names...), false
		} else if rt := p.routeOf(call); rt != nil && rt.handler == use && rt.program != nil {
			names, areAll = append(names, rt.program.Tree.Names()...), areAll && p.isWhole(rt, nil)
		} else {
			return nil, false
		}
	}
	slices.Sort(names)
	return slices.Compact(names), areAll
}

// handlerUses returns where the function with a parameter ends up: past local variables, conversions, middleware, and
// functions that return it.
func (p *pkg) handlerUses(parameter types.Object) (ends []ast.Expr) {
	if v, _ := parameter.(*types.Var); v == nil || v.Kind() != types.ParamVar || len(p.values[v]) > 1 {
		return nil
	}
	const most = 1000 // variables may be set to each other
	uses := slices.Clone(p.functionOf(parameter))
	for i := 0; i < len(uses); i++ {
		if further, goesOn := p.after(uses[i]); goesOn && len(uses) < most {
			uses = append(uses, further...)
		} else {
			ends = append(ends, uses[i])
		}
	}
	return ends
}

// functionOf returns the expressions that stand for the function with a parameter.
func (p *pkg) functionOf(parameter types.Object) []ast.Expr {
	for node := ast.Node(p.uses[parameter][0]); node != nil; node = p.parents[node] {
		switch f := node.(type) {
		case *ast.FuncLit:
			if parameter.Parent() == p.TypesInfo.Scopes[f.Type] {
				return []ast.Expr{f}
			}
		case *ast.FuncDecl:
			return p.uses[p.TypesInfo.Defs[f.Name]]
		}
	}
	return nil
}

// after returns the expressions that stand for the same handler as one does, and whether it only hands the handler on.
func (p *pkg) after(use ast.Expr) (further []ast.Expr, goesOn bool) {
	switch parent := p.parents[use].(type) {
	case *ast.AssignStmt:
		v, _ := p.objectOf(parent.Lhs[0]).(*types.Var)
		return p.uses[v], len(parent.Lhs) == 1 && v != nil && v.Kind() == types.LocalVar && len(p.values[v]) == 1
	case *ast.CallExpr:
		result := p.TypesInfo.TypeOf(parent)
		isHandler := isNamed(result, "net/http", "Handler") || isNamed(result, "net/http", "HandlerFunc") || isNamed(result, routerPath, "VarsFunc")
		return []ast.Expr{parent}, isHandler && parent.Fun != use
	case *ast.ReturnStmt:
		if around[*ast.FuncLit](p, parent) != nil {
			return nil, false
		}
		for _, name := range p.uses[p.TypesInfo.Defs[around[*ast.FuncDecl](p, parent).Name]] {
			call, _ := p.parents[name].(*ast.CallExpr)
			if call == nil || call.Fun != name {
				return nil, false
			}
			further = append(further, call)
		}
		return further, true
	}
	return nil, false
}
