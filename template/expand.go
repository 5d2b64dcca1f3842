package template

// This file is the one expander. It reads an expression's syntax.Operator and nothing else, so it serves
// every dialect: {?a,b} writes First "?", the item "a=1", Sep "&" and the item "b=2".

import (
	"strconv"
	"unicode/utf8"

	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/template/syntax"
)

// Expand returns the URI for the given variables. The package comment lists what vars and its values may be.
func (t *Template) Expand(vars any) (string, error) {
	uri, err := t.Append(make([]byte, 0, 256), vars)
	return string(uri), err
}

// Append is like [Template.Expand] but appends the URI to dst. On an error it returns dst as it was.
func (t *Template) Append(dst []byte, vars any) ([]byte, error) {
	x := expander{opts: t.opts}
	err := x.init(vars)
	if err != nil {
		return dst, err
	}
	out, nodes := dst, t.Tree().Nodes
	for i := range nodes {
		n := &nodes[i]
		if n.Op == nil {
			out = append(out, n.Text...)
			continue
		}
		x.inQuery = i >= t.queryFrom
		out, err = x.expression(out, n)
		if err != nil {
			return dst, err
		}
	}
	return out, nil
}

type expander struct {
	source  value.Source
	opts    Option
	inQuery bool // the expression may stand in the query
}

func (x *expander) init(vars any) error {
	if values, ok := vars.(Values); ok {
		vars = map[string]any(values)
	}
	return x.source.Init(vars)
}

func (x *expander) expression(dst []byte, n *syntax.Node) ([]byte, error) {
	op := n.Op
	if op.Kind == syntax.Choose {
		return x.choose(dst, n)
	}
	defined := false
	lead := op.First
	for i := range n.Vars {
		spec := &n.Vars[i]
		given, inMap := x.source.InMap(spec.Name)
		if text, ok := given.(string); ok && x.opts&changesValues == 0 && spec.Prefix == 0 && !op.Reserved && op.Kind == syntax.Substitute {
			dst = pct.Unreserved.Append(x.name(put(dst, lead), op, spec, text == ""), text) // by far the most common case
			lead, defined = op.Sep, true
			continue
		}
		var v value.Value
		var err error
		if inMap {
			err = x.accept(n, i, &v, v.Set(given, spec))
		} else {
			err = x.resolve(n, i, &v)
		}
		if err != nil {
			return nil, err
		}
		if !v.Defined() {
			continue
		}
		if op.Kind == syntax.Substitute {
			dst = x.variable(put(dst, lead), op, spec, &v)
		}
		lead, defined = op.Sep, true
	}
	switch {
	case op.Kind == syntax.Substitute && defined:
		dst = put(dst, op.Last)
	case op.Kind == syntax.IfAny && defined, op.Kind == syntax.IfNone && !defined:
		dst = put(dst, op.First)
	}
	return dst, nil
}

// put is append for an operator's texts, most of which are too short to be worth a call to copy.
func put(dst []byte, text string) []byte {
	for i := range len(text) {
		dst = append(dst, text[i])
	}
	return dst
}

// variable writes one defined variable, as RFC 6570 section 3.2.1 describes.
func (x *expander) variable(dst []byte, op *syntax.Operator, spec *syntax.VarSpec, v *value.Value) []byte {
	if v.Written != "" {
		return append(dst, v.Written...)
	}
	set := pct.Unreserved
	if op.Reserved {
		set = x.reservedSet(v.Shape)
	}
	if v.Spelling != nil && (op.Reserved || v.Verbatim) && x.opts&PlainText == 0 {
		if op.Named && spec.Explode { // then the spelling has the keys too
			return pct.Reserved.Append(dst, v.Spelling[0])
		}
		v.Shape, v.Items, set = syntax.List, v.Spelling, pct.Reserved
		if !v.Verbatim { // another template may take a prefix
			v.Shape, v.Text = syntax.String, v.Spelling[0]
		}
	}
	switch {
	case v.IsInt:
		return strconv.AppendInt(x.name(dst, op, spec, false), v.Int, 10)
	case v.Shape == syntax.String:
		text := v.Text
		if spec.Prefix > 0 {
			text = prefix(text, spec.Prefix, set)
		}
		if op.Named {
			dst = x.name(dst, op, spec, text == "")
		}
		return set.Append(dst, text)
	case !spec.Explode:
		dst = x.name(dst, op, spec, false)
		for _, item := range v.Items {
			dst = append(set.Append(dst, item), ',')
		}
		return dst[:len(dst)-1]
	case v.Shape == syntax.List:
		for _, item := range v.Items {
			dst = put(set.Append(x.name(dst, op, spec, item == ""), item), op.Sep)
		}
	default:
		for i := 0; i < len(v.Items); i += 2 {
			dst = appendEquals(set.Append(dst, v.Items[i]), op, v.Items[i+1] == "")
			dst = put(set.Append(dst, v.Items[i+1]), op.Sep)
		}
	}
	return dst[:len(dst)-len(op.Sep)]
}

// reservedSet returns the characters that a value of {+x} keeps unencoded.
func (x *expander) reservedSet(shape syntax.Shape) pct.Set {
	switch {
	case x.opts&PlainText == 0:
		return pct.Reserved
	case shape != syntax.String:
		return pct.MemberText
	case x.inQuery:
		return pct.QueryText
	}
	return pct.PathText
}

// name writes the name of a named item. A strict one needs no encoding.
func (x *expander) name(dst []byte, op *syntax.Operator, spec *syntax.VarSpec, empty bool) []byte {
	if !op.Named {
		return dst
	}
	return x.appendName(dst, op, spec, empty)
}

func (x *expander) appendName(dst []byte, op *syntax.Operator, spec *syntax.VarSpec, empty bool) []byte {
	if x.opts&parseOptions == 0 {
		return appendEquals(append(dst, spec.Name...), op, empty)
	}
	return appendEquals(pct.Name.Append(dst, spec.Name), op, empty)
}

func appendEquals(dst []byte, op *syntax.Operator, empty bool) []byte {
	if empty {
		return put(dst, op.IfEmpty)
	}
	return append(dst, '=')
}

// prefix returns the first n characters of text. Where triplets pass through, they count as what they encode.
func prefix(text string, n int32, set pct.Set) string {
	if set != pct.Reserved {
		return value.Prefix(text, n)
	}
	end := 0
	for ; n > 0 && end < len(text); n-- {
		_, width := utf8.DecodeRuneInString(text[end:])
		if text[end] == '%' {
			_, width, _ = pct.Rune(text, end)
		}
		end += width
	}
	return text[:end]
}
