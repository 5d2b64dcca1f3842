package vet

// This file finds a PathValue that no route of its handler has.

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/slip"
)

// A setsFact has the names that the code of a package sets as PathValues, as middleware may.
type setsFact struct{ Names []string }

func (*setsFact) AFact() {}

func (f *setsFact) String() string { return fmt.Sprint("sets ", f.Names) }

// sets returns the names that this package sets, and whether those are all.
func (p *pkg) sets() (names []string, areAll bool) {
	areAll = true
	for _, call := range p.calls {
		var arg ast.Expr
		switch path, name := p.callee(call); {
		case path == "net/http" && name == "Request.SetPathValue" && len(call.Args) == 2:
			arg = call.Args[0]
		case path == routerPath && name == "SetVar" && len(call.Args) > 1:
			arg = call.Args[1]
		default:
			continue
		}
		if name, ok := p.text(arg); ok {
			names = append(names, name)
		} else {
			areAll = false
		}
	}
	return names, areAll
}

func (p *pkg) exportSets() {
	if names, _ := p.sets(); names != nil {
		p.ExportPackageFact(&setsFact{names})
	}
}

func (p *pkg) checkPathValues() {
	set, areAll := p.sets()
	if !areAll {
		return
	}
	for _, fact := range p.AllPackageFacts() {
		if sets, ok := fact.Fact.(*setsFact); ok {
			set = append(set, sets.Names...)
		}
	}
	for _, call := range p.calls {
		selector, _ := call.Fun.(*ast.SelectorExpr)
		if path, name := p.callee(call); path != "net/http" || name != "Request.PathValue" || selector == nil {
			continue
		}
		name, ok := p.text(call.Args[0])
		if !ok || slices.Contains(set, name) {
			continue
		}
		names, areKnown := p.variablesOf(p.objectOf(selector.X))
		if !areKnown || slices.Contains(names, name) {
			continue
		}
		fix := "add it to the pattern"
		if len(names) > 0 {
			fix = fmt.Sprintf("write %q, or %s", slip.Nearest(name, slices.Values(names)), fix)
		}
		p.ReportRangef(call.Args[0], "no route of this handler has a variable %q, so it is always empty; its variables are %s; %s", name, brief.List(names), fix)
	}
}

// variablesOf returns the variables of all routes of the handler whose parameter is a request, if all can be seen.
func (p *pkg) variablesOf(request types.Object) (names []string, areKnown bool) {
	if v, _ := request.(*types.Var); v == nil || v.Kind() != types.ParamVar || len(p.values[v]) > 1 {
		return nil, false
	}
	uses := p.handlerUses(request)
	for i := 0; i < len(uses); i++ {
		use := uses[i]
		if holder := p.holderOf(use); holder != nil && len(uses) < 100 { // variables may be set to each other
			uses = append(uses, p.uses[holder]...)
			continue
		}
		call, _ := p.parents[use].(*ast.CallExpr)
		if call != nil && p.keepsHandler(call) && call.Args[0] == use {
			uses = append(uses, call)
			continue
		}
		rt := p.routeWith(call, use)
		if rt == nil || rt.program == nil || !p.isWhole(rt, nil) {
			return nil, false
		}
		names, areKnown = append(names, rt.program.Tree.Names()...), true
	}
	slices.Sort(names)
	return slices.Compact(names), areKnown
}

// handlerUses returns the expressions that name the function with a parameter, or nil if other packages may have more.
func (p *pkg) handlerUses(parameter types.Object) []ast.Expr {
	name := p.uses[parameter][0]
	for node := ast.Node(name); node != nil; node = p.parents[node] {
		switch f := node.(type) {
		case *ast.FuncLit:
			if parameter.Parent() == p.TypesInfo.Scopes[f.Type] {
				return []ast.Expr{f}
			}
		case *ast.FuncDecl:
			// A method may also be called through an interface.
			if !f.Name.IsExported() || p.Pkg.Name() == "main" && f.Recv == nil {
				return p.uses[p.TypesInfo.Defs[f.Name]]
			}
		}
	}
	return nil
}

// holderOf returns the local variable that is set to e and to nothing else, or nil.
func (p *pkg) holderOf(e ast.Expr) types.Object {
	if assignment, ok := p.parents[e].(*ast.AssignStmt); ok && len(assignment.Lhs) == 1 && assignment.Rhs[0] == e {
		if v, _ := p.objectOf(assignment.Lhs[0]).(*types.Var); v != nil && v.Kind() == types.LocalVar && len(p.values[v]) == 1 {
			return v
		}
	}
	return nil
}

// keepsHandler reports whether a call only gives its one argument another type.
func (p *pkg) keepsHandler(call *ast.CallExpr) bool {
	name, _ := p.routerCall(call)
	return name == "Typed" || p.TypesInfo.Types[call.Fun].IsType()
}

// routeWith returns the route that a call gives a handler to, or nil.
func (p *pkg) routeWith(call *ast.CallExpr, handler ast.Expr) *route {
	if call == nil {
		return nil
	}
	if name, receiver := p.routerCall(call); name == "Endpoint.Handle" && call.Args[0] == handler {
		if declaration, ok := p.origin(receiver).(*ast.CallExpr); ok {
			return p.routeOf(declaration)
		}
	}
	if rt := p.routeOf(call); rt != nil && rt.handler == handler {
		return rt
	}
	return nil
}
