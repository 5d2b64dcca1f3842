package vet

// This file follows a struct back to its literal, to see whether a field is left out.

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"
)

// A literalFact belongs to a function that only returns a struct. It has the way to each field that is left out there.
type literalFact struct{ LeftOut [][]string }

func (*literalFact) AFact() {}

func (f *literalFact) String() string { return fmt.Sprint("leaves out ", f.LeftOut) }

// exportLiterals tells other packages about the functions of this one that only return a struct.
func (p *pkg) exportLiterals() {
	for f, result := range p.results {
		t := p.TypesInfo.TypeOf(result)
		if _, isStruct := t.Underlying().(*types.Struct); isStruct && f.Exported() {
			if ways := p.leftOut(result, t, nil); ways != nil {
				p.ExportObjectFact(f, &literalFact{ways})
			}
		}
	}
}

// leftOut returns the ways to the fields that an expression leaves out, below a way that leads to a field of type t.
func (p *pkg) leftOut(e ast.Expr, t types.Type, way []string) (ways [][]string) {
	const deepest = 3 // a field may hold a large graph of structs
	s, isStruct := pointee(t).Underlying().(*types.Struct)
	if !isStruct || len(way) == deepest {
		return nil
	}
	for f := range s.Fields() {
		switch field := append(slices.Clip(way), f.Name()); {
		case !f.Exported() && !f.Embedded(): // no variable has it
		case p.leavesOut(e, field, 0):
			ways = append(ways, field)
		default:
			ways = append(ways, p.leftOut(e, f.Type(), field)...)
		}
	}
	return ways
}

// leavesOut reports whether an expression is surely a struct in which nothing has set a field, or one on the way to it.
func (p *pkg) leavesOut(e ast.Expr, field []string, depth int) bool {
	const deepest = 8 // a function may return its own result
	if len(field) == 0 || depth > deepest {
		return false
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.UnaryExpr:
		_, isLiteral := ast.Unparen(e.X).(*ast.CompositeLit)
		return e.Op == token.AND && isLiteral && p.leavesOut(e.X, field, depth)
	case *ast.CompositeLit:
		for set, value := range p.fieldsOf(e) {
			if set.Name() == field[0] {
				return p.leavesOut(value, field[1:], depth)
			}
		}
		return true
	case *ast.CallExpr:
		f := typeutil.StaticCallee(p.TypesInfo, e)
		if fact := new(literalFact); f != nil && f.Pkg() != p.Pkg && p.ImportObjectFact(f, fact) {
			return slices.ContainsFunc(fact.LeftOut, func(way []string) bool { return slices.Equal(way, field[:min(len(way), len(field))]) })
		}
		return p.leavesOut(p.results[f], field, depth+1)
	case *ast.Ident:
		v, _ := p.objectOf(e).(*types.Var)
		if v == nil || v.Kind() != types.LocalVar || p.mayChange(v, field[0]) {
			return false
		}
		values := p.values[v]
		return len(values) == 0 && p.startsAsZero[v] || len(values) == 1 && p.leavesOut(values[0], field, depth+1)
	}
	return false
}

// mayChange reports whether some use of a local variable may change its field with a name. Only a use that names the field,
// or calls a method, can: any other copies the struct, or takes its address, which counts as a value that cannot be seen.
func (p *pkg) mayChange(v *types.Var, field string) bool {
	s, isStruct := v.Type().Underlying().(*types.Struct)
	return !isStruct || slices.ContainsFunc(p.uses[v], func(use ast.Expr) bool {
		parent := p.parents[use]
		if _, ok := parent.(*ast.ParenExpr); ok {
			return true
		}
		selector, _ := parent.(*ast.SelectorExpr)
		selection := p.TypesInfo.Selections[selector]
		return selection != nil && (selection.Kind() != types.FieldVal || s.Field(selection.Index()[0]).Name() == field)
	})
}
