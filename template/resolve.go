package template

// This file fetches the value for one use of a variable, and checks it against what the operator takes.

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/template/syntax"
)

// ErrUndefined is the cause of a [ValueError] for a variable that must have a value and has none.
var ErrUndefined = errors.New("a value is required")

// A ValueError says why a variable cannot be expanded.
type ValueError struct {
	Name       string // of the variable
	Expression string // that uses it
	Err        error
}

func (e *ValueError) Error() string {
	return fmt.Sprintf("variable %q in %s: %v", e.Name, brief.Text(e.Expression), e.Err)
}

// Unwrap returns e.Err.
func (e *ValueError) Unwrap() error { return e.Err }

// resolve sets the zero Value v to the value of n.Vars[i].
func (x *expander) resolve(n *syntax.Node, i int, v *value.Value) error {
	return x.accept(n, i, v, x.source.Lookup(&n.Vars[i], v))
}

// changesValues are the options under which a value may not be good as it is.
const changesValues = ^(Loose | PlainText)

// accept readies the value that has been looked up for n.Vars[i], or returns the error of that.
func (x *expander) accept(n *syntax.Node, i int, v *value.Value, err error) error {
	op, spec := n.Op, &n.Vars[i]
	if v.IsLeftOut(op, spec) && x.opts&RequireAll == 0 {
		*v = value.Value{}
	}
	if err == nil && (x.opts&changesValues != 0 || spec.Prefix > 0) {
		if op.Kind == syntax.Choose {
			op = op.Options[i]
		}
		x.prepare(op, spec, v)
		err = check(op, spec, v)
		if err == nil && n.Op.Kind == syntax.Substitute {
			err = x.checkCount(op, spec, v)
		}
	}
	if err != nil {
		return &ValueError{spec.Name, n.Text, err}
	}
	return nil
}

// prepare normalises v, applies a default, and gives an untyped value a shape that the use takes.
func (x *expander) prepare(op *syntax.Operator, spec *syntax.VarSpec, v *value.Value) {
	v.Format()
	switch {
	case x.opts&Draft03 != 0:
		v.Map(norm.NFKC.String)
	case x.opts&NFC != 0:
		v.Map(norm.NFC.String)
	}
	switch {
	case v.Shape == 0 && spec.Default != nil:
		*v = value.String(*spec.Default)
		v.Untyped = true
	case v.Untyped && (spec.Prefix > 0 || op.Takes&v.Shape == 0):
		v.Shape = syntax.String
	}
	if v.Untyped && v.Shape == syntax.String && op.Takes == syntax.List {
		v.Shape, v.Items = syntax.List, []string{v.Text}
	}
}

func check(op *syntax.Operator, spec *syntax.VarSpec, v *value.Value) error {
	switch {
	case v.Shape != 0 && op.Takes&v.Shape == 0 && (v.Defined() || op.Named): // -join refuses even an empty list
		return fmt.Errorf("the value is %s, and must be %s", value.ShapeName(v.Shape), value.ShapeName(op.Takes))
	case spec.Prefix > 0 && v.Defined() && v.Shape != syntax.String:
		return fmt.Errorf("a prefix modifier cannot apply to %s", value.ShapeName(v.Shape))
	case op.Values == nil:
		return nil
	}
	for _, member := range v.Members() {
		if !slices.Contains(op.Values, member) {
			return fmt.Errorf("%s is not one of %s", brief.Quote(member), brief.Text(strings.Join(op.Values, ", ")))
		}
	}
	return nil
}

func (x *expander) checkCount(op *syntax.Operator, spec *syntax.VarSpec, v *value.Value) error {
	count := 1
	switch {
	case !v.Defined() && (op.Min > 0 || x.opts&RequireAll != 0):
		return ErrUndefined
	case !v.Defined():
		return nil
	case spec.Explode && v.Shape == syntax.List:
		count = len(v.Items)
	}
	if count < op.Min || op.Max > 0 && count > op.Max {
		return countError(count, op)
	}
	return nil
}

func countError(count int, op *syntax.Operator) error {
	allowed := fmt.Sprintf("from %d to %d", op.Min, op.Max)
	switch op.Max {
	case 0:
		allowed = fmt.Sprintf("at least %d", op.Min)
	case op.Min:
		allowed = fmt.Sprintf("exactly %d", op.Min)
	}
	return fmt.Errorf("the number of values is %d, and must be %s", count, allowed)
}
