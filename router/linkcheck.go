package router

// This file compares the values that went into a link with those that come out, and finds the reason when a
// link does not reach its route.

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/uriway/uriway/internal/engine"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/template"
	"github.com/uriway/uriway/template/syntax"
)

// eachValue calls check with each use of a variable and its value, up to the first error.
func (b *binding) eachValue(vars any, check func(n *syntax.Node, spec *syntax.VarSpec, v value.Value) error) error {
	var source value.Source
	if values, ok := vars.(template.Values); ok {
		vars = map[string]any(values)
	}
	if err := source.Init(vars); err != nil {
		return err
	}
	nodes := b.template.Tree().Nodes
	for i := range nodes {
		for j := range nodes[i].Vars {
			var v value.Value
			spec := &nodes[i].Vars[j]
			err := source.Lookup(spec, &v)
			if err == nil {
				err = check(&nodes[i], spec, v)
			}
			if err != nil {
				return &template.ValueError{Name: spec.Name, Expression: nodes[i].Text, Err: err}
			}
		}
	}
	return nil
}

// compare checks that the link, which reaches b, has the values that it was built from.
func (b *binding) compare(link string, vars any, got *engine.Vars) error {
	prog := b.entry.Program
	if prog.IsSegmentsOnly() { // then no value can be missing, or spill into another
		return nil
	}
	return b.eachValue(vars, func(n *syntax.Node, spec *syntax.VarSpec, want value.Value) error {
		if n.Op.Kind == syntax.IfAny || n.Op.Kind == syntax.IfNone {
			return nil
		}
		if comesBack(spec, &want, got) && !b.isEmpty(n, &want) || prog.InFragment(spec) {
			return nil
		}
		if err := b.fault(n, spec, &want); err != nil {
			return err
		}
		back := strconv.Quote(got.Get(spec.Name))
		if want.Shape == syntax.List {
			back = fmt.Sprintf("%q", got.List(spec.Name))
		} else if pairs, _ := got.Pairs(spec.Name); want.Shape == syntax.Pairs {
			back = fmt.Sprintf("%q", pairs)
		}
		return fmt.Errorf("the value is %s, and %.200q would be read as %s", want.Describe(), link, back)
	})
}

func comesBack(spec *syntax.VarSpec, want *value.Value, got *engine.Vars) bool {
	switch {
	case !want.Defined():
		return !got.HasText(spec.Name) || spec.Default != nil && got.Get(spec.Name) == *spec.Default
	case spec.Prefix > 0:
		want.Format()
		return value.Prefix(got.Get(spec.Name), spec.Prefix) == value.Prefix(want.Text, spec.Prefix)
	case want.IsInt:
		return got.Get(spec.Name) == string(strconv.AppendInt(make([]byte, 0, 24), want.Int, 10))
	case want.Shape == syntax.String:
		return got.Get(spec.Name) == want.Text
	case want.Shape == syntax.List:
		return slices.Equal(got.List(spec.Name), want.Items)
	}
	pairs, _ := got.Pairs(spec.Name)
	return slices.Equal(pairs, want.Items)
}

// isEmpty reports whether v is empty where a value is required.
func (b *binding) isEmpty(n *syntax.Node, v *value.Value) bool {
	return v.Shape == syntax.String && !v.IsInt && v.Text == "" &&
		n.Op.Expected && !n.Op.Reserved && !b.entry.Program.Options().AllowEmpty
}

// fault returns what is wrong with a value on its own, if anything.
func (b *binding) fault(n *syntax.Node, spec *syntax.VarSpec, v *value.Value) error {
	prog := b.entry.Program
	switch v.Format(); {
	case !v.Defined() && n.Op.Expected && spec == &n.Vars[0] && spec.Default == nil:
		return template.ErrUndefined
	case b.isEmpty(n, v):
		return errEmpty
	case v.Shape == syntax.String && !prog.Allows(spec.Name, v.Text):
		return fmt.Errorf("%.100q breaks the constraint %#q", v.Text, prog.Options().Where[spec.Name])
	}
	return nil
}

var errEmpty = errors.New("the value is empty")

// explain says why a link does not reach b.
func (b *binding) explain(link string, vars any, winner *binding, a *answer) error {
	path, _, _ := strings.Cut(link, "?")
	err := b.eachValue(vars, func(n *syntax.Node, spec *syntax.VarSpec, v value.Value) error {
		if err := b.fault(n, spec, &v); err != nil || n.Op.Named {
			return err
		}
		for _, member := range v.Members() {
			switch {
			case member == "" && n.Op.First != "" && winner == nil:
				return errEmpty
			case hasDotSegment("/"+member, false) && (hasDotSegment(path, true) || a != nil):
				return fmt.Errorf(`%.100q makes a "." or ".." segment`, member)
			}
		}
		return nil
	})
	switch {
	case err != nil:
		return err
	case winner != nil:
		return fmt.Errorf("the route %q would take %.200q", winner.pattern, link)
	case a != nil && a.location != "":
		return fmt.Errorf("%.200q would be redirected to %.200q", link, a.location)
	case a != nil && a.cause != nil:
		return fmt.Errorf("%.200q would be refused: %w", link, a.cause)
	}
	return fmt.Errorf("%.200q would not reach the route", link)
}
