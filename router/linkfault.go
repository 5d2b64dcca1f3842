package router

// This file finds the reason why a link does not reach its route with its values.

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/template"
	"github.com/uriway/uriway/template/syntax"
)

// isEmpty reports whether v is empty where a value is required.
func (r *roundTrip) isEmpty(n *syntax.Node, v *value.Value) bool {
	if v.Shape != syntax.String || v.IsInt || v.Text != "" || !n.Op.Expected {
		return false
	}
	mayBeEmpty := n.Op.Reserved || r.program().AllowEmpty || slices.Contains(r.program().Mandatory, n.Vars[0].Name)
	return !mayBeEmpty
}

// fault returns what is wrong with a value on its own, if anything.
func (r *roundTrip) fault(n *syntax.Node, spec *syntax.VarSpec, v *value.Value) error {
	constraint := r.program().Constraints[spec.Name]
	v.Format()
	isMissing := !v.Defined() && n.Op.Expected && spec == &n.Vars[0] && spec.Default == nil
	switch {
	case isMissing && slices.Contains(r.carried, spec.Name):
		return fmt.Errorf("%w; give it a value, or name it in For, or take it from a request that has one with From", template.ErrUndefined)
	case isMissing:
		return template.ErrUndefined
	case r.isEmpty(n, v):
		return errEmpty
	case v.Shape == syntax.String && !constraint.Allows(v.Text):
		return fmt.Errorf("%s breaks the constraint %#q", brief.Quote(v.Text), brief.Text(constraint.String()))
	}
	return nil
}

var errEmpty = errors.New("the value is empty")

// explain says why a link does not reach its route.
func (r *roundTrip) explain(link, host string, winner *binding, a *answer) error {
	path, _, _ := strings.Cut(link, "?")
	err := r.eachValue(func(n *syntax.Node, spec *syntax.VarSpec, v value.Value) error {
		if err := r.fault(n, spec, &v); err != nil || n.Op.Named {
			return err
		}
		for _, member := range v.Members() {
			switch {
			case member == "" && n.Op.First != "" && winner == nil:
				return errEmpty
			case hasDotSegment("/"+member, false) && (hasDotSegment(path, true) || a != nil && a.cause != nil):
				return fmt.Errorf(`%s makes a "." or ".." segment`, brief.Quote(member))
			}
		}
		return nil
	})
	switch {
	case err != nil:
		return err
	case r.program().HasHost() && host != "" && !browserReads(host):
		return fmt.Errorf("a browser would refuse %s, or read it as another host or port", brief.Quote(host))
	case winner != nil:
		return fmt.Errorf("the route %s would take %s", brief.Quote(winner.pattern), brief.Quote(link))
	case a != nil && a.fence != nil:
		return fmt.Errorf("the Exclusive group %s owns %s", brief.Quote(a.fence.pattern), brief.Quote(link))
	case a != nil && a.location != "":
		return fmt.Errorf("%s would be redirected to %s", brief.Quote(link), brief.Quote(a.location))
	case a != nil && a.cause != nil:
		return fmt.Errorf("%s would be refused: %w", brief.Quote(link), a.cause)
	}
	return fmt.Errorf("%s would not reach the route", brief.Quote(link))
}
