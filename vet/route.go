package vet

// This file works out what can be seen of a route, and adds it to a real router to learn its variables.

import (
	"go/ast"
	"go/constant"
	"go/types"
	"net/http"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

// A route is a call that adds one with a constant pattern.
type route struct {
	call             *ast.CallExpr
	pattern, handler ast.Expr   // the handler is nil for Declare
	params           types.Type // that the handler decodes into, or nil
	text             string     // of the pattern, with its method
	place
	program *program.Program // nil if it cannot be added
	err     error
}

// A place is what can be seen of the groups around a route, and of its own options.
type place struct {
	prefixes  []string // the outermost first
	inherited []string
	syntax    []router.Option
	root      *ast.CallExpr // the call of New; nil if the router comes from elsewhere, or a prefix is not constant
	isPartial bool          // an option cannot be seen
}

// routeOf returns the route that a call adds, or nil.
func (p *pkg) routeOf(call *ast.CallExpr) *route {
	if rt, known := p.routes[call]; known {
		return rt
	}
	rt, method := &route{call: call}, ""
	name, owner := p.routerCall(call)
	args := call.Args
	switch verb := strings.TrimPrefix(name, "Router."); verb {
	case "Declare", "Bind":
		owner, args = args[0], args[1:]
		rt.params = typeArgument(p.TypesInfo.TypeOf(call))
	case "Get", "Head", "Post", "Put", "Patch", "Delete", "Options":
		method = strings.ToUpper(verb) + " "
	case "Add", "MustAdd", "Handle", "HandleFunc":
	default:
		return nil
	}
	text, ok := p.text(args[0])
	if !ok {
		return nil
	}
	rt.pattern, rt.text, args = args[0], method+text, args[1:]
	if name != "Declare" {
		rt.handler, args = args[0], args[1:]
	}
	if typed, ok := p.origin(rt.handler).(*ast.CallExpr); ok && rt.params == nil {
		rt.params = p.typedParams(typed)
	}
	rt.place = p.placeOf(owner, 0)
	p.readOptions(&rt.place, call, args)
	rt.program, rt.err = rt.compile(p.isWhole(rt, call))
	p.routes[call] = rt
	return rt
}

func typeArgument(t types.Type) types.Type {
	if named, ok := types.Unalias(t).(*types.Named); ok && named.TypeArgs().Len() == 1 {
		return named.TypeArgs().At(0)
	}
	return nil
}

// typedParams returns the struct of a call of router.Typed, or nil for another call.
func (p *pkg) typedParams(call *ast.CallExpr) types.Type {
	if name, _ := p.routerCall(call); name == "Typed" {
		if h, ok := p.TypesInfo.TypeOf(call.Args[0]).Underlying().(*types.Signature); ok {
			return h.Params().At(2).Type()
		}
	}
	return nil
}

// placeOf returns the place of the routes of a router or a group.
func (p *pkg) placeOf(e ast.Expr, depth int) (at place) {
	const deepest = 32 // a group may be set to a group of itself
	call, _ := p.origin(e).(*ast.CallExpr)
	if call == nil || depth > deepest {
		return at
	}
	switch name, receiver := p.routerCall(call); name {
	case "New":
		at.root = call
		p.readOptions(&at, call, call.Args)
	case "Router.Group":
		at = p.placeOf(receiver, depth+1)
		if prefix, ok := p.text(call.Args[0]); ok {
			at.prefixes = append(at.prefixes, prefix)
		} else {
			at.prefixes, at.root = nil, nil
		}
		p.readOptions(&at, call, call.Args[1:])
	}
	return at
}

// readOptions adds the options of a call that matter here.
func (p *pkg) readOptions(at *place, of *ast.CallExpr, options []ast.Expr) {
	at.isPartial = at.isPartial || of.Ellipsis.IsValid()
	for _, e := range options {
		call, _ := p.origin(e).(*ast.CallExpr)
		if call == nil {
			at.isPartial = true
			continue
		}
		switch name, _ := p.routerCall(call); name {
		case "":
			at.isPartial = true
		case "Loose":
			at.syntax = append(at.syntax, router.Loose())
		case "Dialect":
			value := p.TypesInfo.Types[call.Args[0]].Value
			if at.isPartial = at.isPartial || value == nil; value != nil {
				dialect, _ := constant.Uint64Val(value)
				at.syntax = append(at.syntax, router.Dialect(template.Option(dialect)))
			}
		case "Inherit":
			for _, arg := range call.Args {
				name, ok := p.text(arg)
				at.inherited, at.isPartial = append(at.inherited, name), at.isPartial || !ok
			}
		}
	}
}

// compile adds the route to a new router. Unless its whole place is known, it is an error only if it would be one under
// any syntax, and both with and without a further prefix.
func (rt *route) compile(isWhole bool) (*program.Program, error) {
	syntaxes := []router.Option{{}, router.Loose(), router.Dialect(template.Draft03), router.Dialect(template.Snell), router.Dialect(template.OpenSearch)}
	outers := []string{"", "/p"}
	if isWhole {
		syntaxes, outers = syntaxes[:1], outers[:1]
	}
	var first error
	for _, syntax := range syntaxes {
		for _, outer := range outers {
			r := router.New(router.Greedy(), syntax) // a constraint may make a template unambiguous
			g := r.Group(outer, rt.syntax...)
			for _, prefix := range rt.prefixes {
				g = g.Group(prefix)
			}
			_, err := g.Add(rt.text, http.NotFoundHandler(), router.Name("it"))
			if err == nil {
				p, _, err := adapt.ProgramOf(r, "it")
				return p, err
			}
			if first == nil {
				first = err
			}
		}
	}
	return nil, first
}

// isWhole reports whether all prefixes and options of a route can be seen: at a call, or if that is nil at any time. A
// router that is mounted gets more of both.
func (p *pkg) isWhole(rt *route, at ast.Node) bool {
	return rt.root != nil && !rt.isPartial && !p.mayBeMounted(rt.root, at)
}

// mayBeMounted reports whether the router that a call makes may have been mounted before a node, or at any time.
func (p *pkg) mayBeMounted(root *ast.CallExpr, before ast.Node) bool {
	uses := []ast.Expr{root}
	for object, values := range p.values {
		if !slices.ContainsFunc(values, func(e ast.Expr) bool { return e != nil && ast.Unparen(e) == root }) {
			continue
		}
		isStartUp := before != nil && around[*ast.FuncDecl](p, before) == nil
		if v, _ := object.(*types.Var); v != nil && v.Exported() && v.Kind() != types.LocalVar && p.Pkg.Name() != "main" && !isStartUp {
			return true
		}
		uses = p.uses[object]
	}
	return slices.ContainsFunc(uses, func(use ast.Expr) bool { return p.handsOn(use) && !p.isAfter(use, before) })
}

// isAfter reports whether a node surely runs after another has run for the last time.
func (p *pkg) isAfter(node, other ast.Node) bool {
	if other == nil {
		return false
	}
	function := around[*ast.FuncDecl](p, other)
	if function == nil { // it sets a variable of the package
		return around[*ast.FuncDecl](p, node) != nil
	}
	return around[*ast.FuncDecl](p, node) == function && node.Pos() > other.End() &&
		around[*ast.FuncLit](p, other) == nil && around[*ast.ForStmt](p, other) == nil && around[*ast.RangeStmt](p, other) == nil
}

// handsOn reports whether a use of a router gives it to code that may mount it.
func (p *pkg) handsOn(use ast.Expr) bool {
	switch parent := p.parents[use].(type) {
	case *ast.SelectorExpr:
		return false
	case *ast.AssignStmt:
		return !slices.Contains(parent.Lhs, use)
	case *ast.KeyValueExpr:
		return parent.Value == use && !isNamed(p.TypesInfo.TypeOf(around[*ast.CompositeLit](p, parent)), "net/http", "Server")
	case *ast.ReturnStmt: // only this package can get it from there
		return p.Pkg.Name() != "main" || slices.ContainsFunc(p.calls, p.mountsUnknown)
	case *ast.CallExpr:
		path, name := p.callee(parent)
		isServed := path == "net/http" && strings.Contains(name, "Serve") && !strings.HasPrefix(name, "ServeMux") || path == "net/http/httptest"
		return !isServed && (path != routerPath || name != "Declare" && name != "Bind")
	}
	return true
}

// mountsUnknown reports whether a call may put a router that a function has returned under another.
func (p *pkg) mountsUnknown(call *ast.CallExpr) bool {
	_, name := p.callee(call)
	return strings.HasSuffix(name, "Mount") || name == "ServeMux.Handle"
}

// checkPattern reports a pattern that cannot be added, and the tags that name none of its variables.
func (p *pkg) checkPattern(rt *route) {
	if rt.err != nil {
		p.ReportRangef(rt.pattern, "%v", rt.err)
		return
	}
	if s := standIn(rt.params); s != nil && p.isWhole(rt, rt.call) {
		if err := s.checkTags(slices.Concat(rt.program.Tree.Names(), rt.inherited)); err != nil {
			p.ReportRangef(rt.pattern, "%v", err)
		}
	}
}
