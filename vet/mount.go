package vet

// This file finds a Mount whose error is dropped, and a router that is wrapped before it is mounted.

import (
	"go/ast"
	"go/types"
	"strings"

	"golang.org/x/tools/go/analysis"
)

func (p *pkg) checkMount(call *ast.CallExpr) {
	name, _ := p.routerCall(call)
	if name != "Router.Mount" && name != "Router.MustMount" {
		return
	}
	if _, isDropped := p.parents[call].(*ast.ExprStmt); isDropped && name == "Router.Mount" {
		method := ast.Unparen(call.Fun).(*ast.SelectorExpr).Sel
		p.Report(analysis.Diagnostic{
			Pos: call.Pos(), End: call.End(),
			Message: "the error of Mount is dropped, and with it may go all that is mounted; check it, or call MustMount",
			SuggestedFixes: []analysis.SuggestedFix{{
				Message:   "Call MustMount",
				TextEdits: []analysis.TextEdit{{Pos: method.Pos(), End: method.End(), NewText: []byte("MustMount")}},
			}},
		})
	}
	prefix, _ := p.text(call.Args[0])
	if hasPath := strings.Contains(strings.TrimSuffix(prefix, "/"), "/"); hasPath && p.wrapsRouter(call.Args[1], 0) {
		p.ReportRangef(call.Args[1], "the router is wrapped before it is mounted, so its links cannot know the prefix; write Mount(prefix, sub, router.With(mw))")
	}
}

// wrapsRouter reports whether e calls a function that is given a router as a mere handler.
func (p *pkg) wrapsRouter(e ast.Expr, depth int) bool {
	const deepest = 8 // a variable may be set to a call that is given it
	call, ok := p.origin(e).(*ast.CallExpr)
	if !ok || depth > deepest || isNamed(p.TypesInfo.TypeOf(call), routerPath, "Router") {
		return false
	}
	signature, ok := p.TypesInfo.TypeOf(call.Fun).Underlying().(*types.Signature)
	if !ok {
		return false
	}
	for i, arg := range call.Args {
		if i >= signature.Params().Len() || !isNamed(signature.Params().At(i).Type(), "net/http", "Handler") {
			continue
		}
		if isNamed(p.TypesInfo.TypeOf(arg), routerPath, "Router") && !p.hasBasePath(arg) || p.wrapsRouter(arg, depth+1) {
			return true
		}
	}
	return false
}

// hasBasePath reports whether a router is seen to be told its prefix.
func (p *pkg) hasBasePath(e ast.Expr) bool {
	root := p.placeOf(e, 0).root
	for i := 0; root != nil && i < len(root.Args); i++ {
		if name, _ := p.routerCall(p.origin(root.Args[i])); name == "BasePath" {
			return true
		}
	}
	return false
}
