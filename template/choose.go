package template

// This file expands an exclusive choice. Each application of the choice writes one option, with as many
// members of its variable as the option takes at a time. Options are applied in the template's order, so
// {(q= a)(p= b)* &} with a = [1, 2] and b = 3 is "q=1&q=2&p=3".

import (
	"fmt"
	"slices"

	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/template/syntax"
)

func (x *expander) choose(dst []byte, n *syntax.Node) ([]byte, error) {
	applied, last := 0, 0
	for i, option := range n.Op.Options {
		var v value.Value
		if err := x.resolve(n, i, &v); err != nil {
			return nil, err
		}
		fail := func(err error) error { return &ValueError{n.Vars[i].Name, n.Text, err} }
		members := v.Members()
		if len(members) > 0 && applied > 0 && n.Op.Max == 1 {
			return nil, fail(fmt.Errorf("it excludes %q, which also has a value", n.Vars[last].Name))
		}
		for rest := members; len(rest) > 0; applied++ {
			take := share(len(rest), option)
			if take < max(option.Min, 1) {
				return nil, fail(countError(len(members), option))
			}
			if applied > 0 {
				dst = put(dst, n.Op.Sep)
			}
			part := value.Value{Shape: syntax.List, Items: rest[:take]}
			if v.Verbatim && len(v.Spelling) == len(members) {
				part.Spelling, part.Verbatim = v.Spelling[len(members)-len(rest):][:take], true
			}
			dst, rest, last = x.variable(put(dst, option.First), option, &n.Vars[i], &part), rest[take:], i
		}
	}
	var err error
	mayBeEmpty := slices.ContainsFunc(n.Op.Options, func(op *syntax.Operator) bool { return op.Min == 0 })
	switch {
	case applied == 0 && (n.Op.Min > 0 && !mayBeEmpty || x.opts&RequireAll != 0):
		err = fmt.Errorf("%w for one of the choices", ErrUndefined)
	case applied > 0 && applied < n.Op.Min, n.Op.Max > 0 && applied > n.Op.Max:
		err = countError(applied, n.Op)
	default:
		return dst, nil
	}
	return nil, &ValueError{n.Vars[last].Name, n.Text, err}
}

// share returns how many of n members one application of op takes: as many as leaves enough for the rest.
func share(n int, op *syntax.Operator) int {
	if op.Max == 0 {
		return n
	}
	later := (n - 1) / op.Max
	return min(op.Max, n-later*op.Min)
}
