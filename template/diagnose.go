package template

import (
	"errors"
	"slices"

	"github.com/uriway/uriway/template/syntax"
)

// Diagnose is the diagnostic expansion of RFC 6570 section 3. It expands what it can of a faulty template,
// and copies the rest through: a bad expression, or everything from a bad literal on.
//
// The error joins a [*SyntaxError] or a [*ValueError] for each fault. Unless it is nil, the text is for
// people to read and is not a URI. For Draft03, which forbids any result after an error, it is then empty.
func Diagnose(text string, vars any, opts ...Option) (string, error) {
	var x expander
	if err := x.init(vars); err != nil {
		return "", err
	}
	var out []byte
	var faults []error
	for done := 0; done < len(text); {
		good, next := len(text), len(text) // text[done:good] parses, and text[good:next] does not
		t, err := Parse(text[done:], opts...)
		fault, isFault := errors.AsType[*syntax.Error](err)
		if isFault {
			fault.Template, fault.Offset, fault.Start, fault.End = text, done+fault.Offset, done+fault.Start, done+fault.End
			good, next = fault.Start, fault.End
			t, err = Parse(text[done:good], opts...)
			if err != nil { // the options are at fault
				return "", fault
			}
		}
		x.opts = t.opts
		out, faults = x.tolerant(out, faults, t)
		if isFault {
			faults = append(faults, fault)
		}
		out, done = append(out, text[good:next]...), next
	}
	if len(faults) > 0 && x.opts&Draft03 != 0 {
		out = nil
	}
	return string(out), errors.Join(faults...)
}

// tolerant expands t, and copies through each expression that fails.
func (x *expander) tolerant(dst []byte, faults []error, t *Template) ([]byte, []error) {
	nodes, afterQuestion := t.tree.Nodes, slices.Contains(dst, '?')
	for i, n := range nodes {
		if n.Op != nil {
			x.inQuery = afterQuestion || i >= t.queryFrom
			expanded, err := x.expression(dst, &nodes[i])
			if err == nil {
				dst = expanded
				continue
			}
			faults = append(faults, err)
		}
		dst = append(dst, n.Text...)
	}
	return dst, faults
}
