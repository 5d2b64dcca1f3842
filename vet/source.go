package vet

// This file reads what the checks need to know of a package: its calls, and where each variable is set and used.

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/types/typeutil"
)

const routerPath = "github.com/uriway/uriway/router"

type pkg struct {
	*analysis.Pass
	calls   []*ast.CallExpr
	parents map[ast.Node]ast.Node
	uses    map[types.Object][]ast.Expr // each is an identifier, or the selector that ends in one
	values  map[types.Object][]ast.Expr // all that a variable or a field is set to; nil for what cannot be seen
	routes  map[*ast.CallExpr]*route

	results      map[*types.Func]ast.Expr // of the functions that do nothing but return one
	texts        map[string][]ast.Expr    // the string literals
	startsAsZero map[types.Object]bool    // declared with no value
}

func readPackage(pass *analysis.Pass) *pkg {
	p := &pkg{
		Pass: pass, parents: map[ast.Node]ast.Node{}, uses: map[types.Object][]ast.Expr{}, values: map[types.Object][]ast.Expr{},
		routes: map[*ast.CallExpr]*route{}, results: map[*types.Func]ast.Expr{}, startsAsZero: map[types.Object]bool{},
		texts: map[string][]ast.Expr{},
	}
	for _, file := range pass.Files {
		ast.PreorderStack(file, nil, func(n ast.Node, stack []ast.Node) bool {
			if len(stack) > 0 {
				p.parents[n] = stack[len(stack)-1]
			}
			p.read(n)
			return true
		})
	}
	return p
}

func (p *pkg) read(node ast.Node) {
	switch n := node.(type) {
	case *ast.CallExpr:
		p.calls = append(p.calls, n)
	case *ast.Ident:
		p.readName(n)
	case *ast.AssignStmt:
		p.assign(n.Lhs, n.Rhs)
	case *ast.ValueSpec:
		for i, name := range n.Names {
			switch {
			case len(n.Values) == len(n.Names):
				p.set(p.objectOf(name), n.Values[i])
			case n.Values != nil:
				p.set(p.objectOf(name), nil)
			default:
				p.startsAsZero[p.objectOf(name)] = true
			}
		}
	case *ast.FuncDecl:
		if f, _ := p.objectOf(n.Name).(*types.Func); f != nil && n.Body != nil && len(n.Body.List) == 1 {
			if only, ok := n.Body.List[0].(*ast.ReturnStmt); ok && len(only.Results) == 1 {
				p.results[f] = only.Results[0]
			}
		}
	case *ast.BasicLit:
		if text, ok := p.text(n); ok {
			p.texts[text] = append(p.texts[text], n)
		}
	case *ast.RangeStmt:
		p.assign([]ast.Expr{n.Key, n.Value}, nil)
	case *ast.UnaryExpr:
		if n.Op == token.AND {
			p.set(p.objectOf(n.X), nil)
		}
	case *ast.CompositeLit:
		for field, value := range p.fieldsOf(n) {
			p.set(field.Origin(), value)
		}
	}
}

func (p *pkg) readName(name *ast.Ident) {
	if v, ok := p.TypesInfo.Defs[name].(*types.Var); ok && (v.Kind() == types.ParamVar || v.Kind() == types.RecvVar) {
		p.set(v, nil)
	}
	if p.TypesInfo.Uses[name] == nil {
		return
	}
	var use ast.Expr = name
	if selector, ok := p.parents[name].(*ast.SelectorExpr); ok && selector.Sel == name {
		use = selector
	}
	p.uses[p.objectOf(name)] = append(p.uses[p.objectOf(name)], use)
}

func (p *pkg) assign(targets, values []ast.Expr) {
	for i, target := range targets {
		if len(values) == len(targets) {
			p.set(p.objectOf(target), values[i])
		} else {
			p.set(p.objectOf(target), nil)
		}
	}
}

func (p *pkg) set(target types.Object, value ast.Expr) {
	if target != nil {
		p.values[target] = append(p.values[target], value)
	}
}

// objectOf returns the variable, field or function that an expression names, or nil.
func (p *pkg) objectOf(e ast.Expr) types.Object {
	switch e := ast.Unparen(e).(type) {
	case *ast.SelectorExpr:
		return p.objectOf(e.Sel)
	case *ast.Ident:
		switch object := p.TypesInfo.ObjectOf(e).(type) {
		case *types.Var:
			return object.Origin()
		case *types.Func:
			return object.Origin()
		}
	}
	return nil
}

// fieldsOf returns the fields that a struct literal sets, with their values.
func (p *pkg) fieldsOf(literal *ast.CompositeLit) map[*types.Var]ast.Expr {
	t := p.TypesInfo.TypeOf(literal)
	if t == nil {
		return nil
	}
	s, ok := pointee(t).Underlying().(*types.Struct)
	if !ok {
		return nil
	}
	fields := map[*types.Var]ast.Expr{}
	for i, element := range literal.Elts {
		if pair, isKeyed := element.(*ast.KeyValueExpr); !isKeyed {
			fields[s.Field(i)] = element
		} else if field, ok := p.objectOf(pair.Key).(*types.Var); ok {
			fields[field] = pair.Value
		}
	}
	return fields
}

func pointee(t types.Type) types.Type {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

// origin follows variables that are set just once in this package, to the expression that gives e its value.
func (p *pkg) origin(e ast.Expr) ast.Expr {
	const mostSteps = 16 // variables may be set to each other
	for range mostSteps {
		e = ast.Unparen(e)
		object := p.objectOf(e)
		values := p.values[object]
		if len(values) != 1 || values[0] == nil || object.Pkg() != p.Pkg {
			break
		}
		e = values[0]
	}
	return e
}

// callee returns the package and the name of what a call calls, as "Func" or "Type.Method".
func (p *pkg) callee(call *ast.CallExpr) (path, name string) {
	f, ok := typeutil.Callee(p.TypesInfo, call).(*types.Func)
	if !ok || f.Pkg() == nil {
		return "", ""
	}
	if receiver := f.Signature().Recv(); receiver != nil {
		if named, ok := types.Unalias(pointee(receiver.Type())).(*types.Named); ok {
			return f.Pkg().Path(), named.Obj().Name() + "." + f.Name()
		}
	}
	return f.Pkg().Path(), f.Name()
}

// routerCall returns the name of what e calls in package router, or "". For a method it also returns the receiver.
func (p *pkg) routerCall(e ast.Node) (name string, receiver ast.Expr) {
	call, ok := e.(*ast.CallExpr)
	if !ok {
		return "", nil
	}
	path, name := p.callee(call)
	if path != routerPath {
		return "", nil
	}
	selector, _ := ast.Unparen(call.Fun).(*ast.SelectorExpr)
	if selection := p.TypesInfo.Selections[selector]; selection != nil {
		if selection.Kind() != types.MethodVal { // then the receiver is among the arguments
			return "", nil
		}
		receiver = selector.X
	}
	if _, isSpread := p.TypesInfo.TypeOf(firstOf(call.Args)).(*types.Tuple); isSpread {
		return "", nil
	}
	return name, receiver
}

func firstOf(args []ast.Expr) ast.Expr {
	if len(args) == 0 {
		return nil
	}
	return args[0]
}

// text returns the value of a constant string.
func (p *pkg) text(e ast.Expr) (string, bool) {
	if value := p.TypesInfo.Types[e].Value; value != nil && value.Kind() == constant.String {
		return constant.StringVal(value), true
	}
	return "", false
}

// isNamed reports whether t is a named type of a package, or a pointer to one.
func isNamed(t types.Type, path, name string) bool {
	if t == nil {
		return false
	}
	named, ok := types.Unalias(pointee(t)).(*types.Named)
	return ok && named.Obj().Name() == name && named.Obj().Pkg() != nil && named.Obj().Pkg().Path() == path
}

// around returns the nearest node of type N that holds a node, or nil.
func around[N ast.Node](p *pkg, node ast.Node) (none N) {
	for ; node != nil; node = p.parents[node] {
		if n, ok := node.(N); ok {
			return n
		}
	}
	return none
}
