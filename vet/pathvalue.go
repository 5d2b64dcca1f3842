package vet

// This file finds a variable that a handler reads by a mistyped name, or in the way of another router.
//
// A name that its route lacks may still be right: middleware in any package, or a router further out, may set it. So only a
// name that is one slip from a variable is reported, and only if nothing else in sight has that name.

import (
	"fmt"
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/slip"
)

// A setsFact has the names that the code of a package sets as PathValues, as middleware may.
type setsFact struct{ Names []string }

func (*setsFact) AFact() {}

func (f *setsFact) String() string { return fmt.Sprint("sets ", f.Names) }

func (p *pkg) exportSets() {
	var names []string
	for _, call := range p.calls {
		path, name := p.callee(call)
		if i := slices.Index([]string{"net/http Request.SetPathValue", routerPath + " SetVar"}, path+" "+name); i >= 0 && len(call.Args) > i {
			if text, ok := p.text(call.Args[i]); ok {
				names = append(names, text)
			}
		}
	}
	if names != nil {
		p.ExportPackageFact(&setsFact{names})
	}
}

// pathValueOf returns the request and the constant name of a call of PathValue. The request is nil for any other call.
func (p *pkg) pathValueOf(node ast.Node) (request types.Object, name string) {
	call, _ := node.(*ast.CallExpr)
	if call == nil {
		return nil, ""
	}
	selector, _ := call.Fun.(*ast.SelectorExpr)
	if path, callee := p.callee(call); path != "net/http" || callee != "Request.PathValue" || selector == nil {
		return nil, ""
	}
	if name, ok := p.text(call.Args[0]); ok {
		return p.objectOf(selector.X), name
	}
	return nil, ""
}

func (p *pkg) checkPathValue(call *ast.CallExpr) {
	request, name := p.pathValueOf(call)
	if request == nil {
		return
	}
	names, areAll := p.variablesOf(request)
	meant := slip.Nearest(name, slices.Values(names))
	if meant == "" || slices.Contains(names, name) || slip.Count(name, meant) > 1 || len(name)+len(meant) <= 2 {
		return
	}
	// A handler that reads both "id" and "uid" has made no slip, if a prefix out of sight may have the second.
	readsBoth := !areAll && slices.ContainsFunc(p.uses[request], func(use ast.Expr) bool {
		_, other := p.pathValueOf(p.parents[p.parents[use]])
		return other == meant
	})
	if !readsBoth && !p.isNamedElsewhere(name) {
		p.ReportRangef(call.Args[0], "no route of this handler has a variable %q; its variables are %s; write %q", name, brief.List(names), meant)
	}
}

// isNamedElsewhere reports whether a name is in a pattern of this package, or is a text that is used for more than to read a
// PathValue, or is set by a package that this one imports.
func (p *pkg) isNamedElsewhere(name string) bool {
	inPattern := regexp.MustCompile(`{([^{}]*[+#./;?&,])?` + regexp.QuoteMeta(name) + `[}*:,.]`)
	for text, literals := range p.texts {
		isUsedOtherwise := func(literal ast.Expr) bool {
			_, isConstant := p.parents[literal].(*ast.ValueSpec)
			_, read := p.pathValueOf(p.parents[literal])
			return read == "" && !isConstant
		}
		if inPattern.MatchString(text) || text == name && slices.ContainsFunc(literals, isUsedOtherwise) {
			return true
		}
	}
	isGiven := func(call *ast.CallExpr) bool { // as a constant, to middleware that sets it
		_, read := p.pathValueOf(call)
		return read == "" && slices.ContainsFunc(call.Args, func(arg ast.Expr) bool { text, _ := p.text(arg); return text == name })
	}
	return slices.ContainsFunc(p.calls, isGiven) || slices.ContainsFunc(p.AllPackageFacts(), func(fact analysis.PackageFact) bool {
		sets, ok := fact.Fact.(*setsFact)
		return ok && slices.Contains(sets.Names, name)
	})
}

// peerOf returns "chi" or "mux" for the path of that package, and else "".
func peerOf(path string) string {
	switch {
	case path == "github.com/go-chi/chi", strings.HasPrefix(path, "github.com/go-chi/chi/v") && path[len(path)-2] == 'v':
		return "chi"
	case path == "github.com/gorilla/mux":
		return "mux"
	}
	return ""
}

// checkPeerCall reports chi.URLParam and mux.Vars in a handler of our router.
func (p *pkg) checkPeerCall(call *ast.CallExpr) {
	path, name := p.callee(call)
	read := peerOf(path) + "." + name
	if read != "chi.URLParam" && read != "mux.Vars" || len(call.Args) == 0 {
		return
	}
	// With the real router around ours, the call gives the variables of that one.
	hasRealRouter := slices.ContainsFunc(p.calls, func(other *ast.CallExpr) bool {
		otherPath, name := p.callee(other)
		return otherPath == path && strings.HasPrefix(name, "New")
	})
	for _, use := range p.handlerUses(p.objectOf(call.Args[0])) {
		adding, _ := p.parents[use].(*ast.CallExpr)
		if adding == nil || !p.addsHandler(adding) {
			continue
		}
		variable, _ := p.text(call.Args[len(call.Args)-1])
		isOwn := slices.ContainsFunc(adding.Args, func(arg ast.Expr) bool {
			pattern, _ := p.text(arg)
			return variable != "" && (strings.Contains(pattern, "{"+variable+"}") || strings.Contains(pattern, "{"+variable+":"))
		})
		if isOwn || !hasRealRouter {
			p.ReportRangef(call, "%s returns nothing in a handler of uriway's router; use the PathValue method of the request", read)
			return
		}
	}
}

// addsHandler reports whether a call gives a handler to our router, or to a translator for it.
func (p *pkg) addsHandler(call *ast.CallExpr) bool {
	path, name := p.callee(call)
	return p.routeOf(call) != nil || path == routerPath && name == "Endpoint.Handle" || path == routerPath+"/compat"
}
