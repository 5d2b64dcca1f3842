package linkplan

// This file writes a link by its plan.

import (
	"reflect"
	"strconv"
	"strings"

	"github.com/uriway/uriway/internal/codec"
	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/template/syntax"
)

// Values are where the values of a link come from. For each variable, the first that has it counts.
type Values struct {
	Pairs   []any // names and values in turn
	Map     map[string]any
	Struct  reflect.Value // of the type of the route's params
	Carried []codec.Inherited
}

const maxInPath = 8

// A Link is where the values of the path are in a link that has been written.
type Link struct {
	bounds [maxInPath][2]int32
}

// Write appends a link to dst, and reports whether it could.
func (p *Plan) Write(dst []byte, values *Values, link *Link) ([]byte, bool) {
	isOpen, inPath, named := false, 0, 0
	for i := range p.steps {
		s := &p.steps[i]
		if !s.continues {
			dst, isOpen = append(dst, s.literal...), false
		}
		x, isGiven, ok := s.find(values)
		if isGiven {
			named++
		}
		before, start := len(dst), len(dst)
		if ok && x.IsValid() {
			if dst, start, ok = s.write(dst, x, isOpen); ok && s.isDefault(dst[start:]) {
				dst, start = dst[:before], before
			}
		}
		if !ok || len(dst) == before && s.op.Expected {
			return nil, false
		}
		isOpen = isOpen || len(dst) > before
		if !s.inQuery {
			link.bounds[inPath] = [2]int32{int32(start), int32(len(dst))}
			inPath++
		}
	}
	return append(dst, p.end...), 2*named == len(values.Pairs) // or else a name is unknown, or is given twice
}

// find returns the value of a step, which is invalid if it is undefined, whether that is from the pairs, and whether it
// is sure to come back.
func (s *step) find(values *Values) (x reflect.Value, isGiven, ok bool) {
	for i := 0; i < len(values.Pairs); i += 2 {
		if name, _ := values.Pairs[i].(string); name == s.name {
			x = reflect.ValueOf(values.Pairs[i+1])
			return x, true, s.takes(x)
		}
	}
	switch {
	case values.Map != nil:
		if x = reflect.ValueOf(values.Map[s.name]); x.IsValid() {
			return x, false, s.takes(x)
		}
	case s.field != nil && values.Struct.IsValid():
		x = values.Struct.Field(s.field.Index[0])
		for _, i := range s.field.Index[1:] {
			x = x.Field(i)
		}
		isOmitted := s.field.OmitEmpty || s.isInherited || x.Kind() == reflect.Pointer || s.field.OmitZero
		if !isOmitted || !x.IsZero() {
			return x, false, s.form != value.NoForm
		}
	}
	for i := range values.Carried {
		if carried := &values.Carried[i]; carried.Name == s.name && carried.Value.Defined() {
			x = reflect.ValueOf(&carried.Value.Text).Elem()
			return x, false, carried.Value.Shape == syntax.String && (s.field == nil || s.form == value.StringForm && !s.isList)
		}
	}
	return reflect.Value{}, false, true
}

// takes reports whether a value that is not from the route's own struct is sure to be decoded.
func (s *step) takes(x reflect.Value) bool {
	if !x.IsValid() {
		return true
	}
	switch t := x.Type(); {
	case s.field != nil && t == s.field.Type:
		return s.form != value.NoForm && (t.Kind() != reflect.Pointer || !x.IsNil())
	case s.field != nil:
		return s.form == value.IntForm && !s.isList && t == reflect.TypeFor[int]() && s.leaf.PkgPath() == "" && !s.leaf.OverflowInt(x.Int())
	default:
		return t == reflect.TypeFor[string]() || t == reflect.TypeFor[int]() || t == reflect.TypeFor[[]string]() && s.inQuery
	}
}

// write appends a defined value with its lead, and returns where its text starts.
func (s *step) write(dst []byte, x reflect.Value, isOpen bool) (_ []byte, start int, ok bool) {
	lead := s.op.First
	if isOpen {
		lead = s.op.Sep
	}
	if x.Kind() != reflect.Slice {
		dst = s.appendLead(dst, lead)
		start = len(dst)
		dst = s.appendText(dst, reflect.Indirect(x))
		takesBlank := s.mayBeBlank && x.Kind() == reflect.String && (s.field == nil || s.field.Default == nil)
		return dst, start, len(dst) > start || takesBlank
	}
	for i := range x.Len() {
		switch {
		case i == 0:
			dst = s.appendLead(dst, lead)
		case s.explode && s.op.Named:
			dst = s.appendLead(dst, s.op.Sep)
		default:
			dst = append(dst, ',')
		}
		start = len(dst)
		if dst = s.appendText(dst, x.Index(i)); len(dst) == start {
			return dst, start, false
		}
	}
	return dst, len(dst), true
}

func (s *step) appendLead(dst []byte, lead string) []byte {
	if lead != "" {
		dst = append(dst, lead[0])
	}
	if s.op.Named {
		dst = append(append(dst, s.name...), '=')
	}
	return dst
}

func (s *step) appendText(dst []byte, x reflect.Value) []byte {
	switch kind := x.Kind(); {
	case kind == reflect.String && s.op.Reserved && strings.ContainsAny(x.String(), "!*[]"+pct.Quotes):
		return dst // as if it were empty, which makes the plan give up
	case kind == reflect.String && s.op.Reserved:
		return pct.PathText.Append(dst, x.String())
	case kind == reflect.String:
		return pct.Unreserved.Append(dst, x.String())
	case kind == reflect.Bool:
		return strconv.AppendBool(dst, x.Bool())
	case kind <= reflect.Int64:
		return strconv.AppendInt(dst, x.Int(), 10)
	}
	return strconv.AppendUint(dst, x.Uint(), 10)
}

// isDefault reports whether a text is the default of the step's field, and may be left out.
func (s *step) isDefault(text []byte) bool {
	return s.field != nil && s.field.Default != nil && !s.op.Expected && pct.Equal(string(text), s.field.Usual(), false)
}

// CameBack reports whether the variables of the path, as a router has read them from a link, are those that were written.
func (p *Plan) CameBack(text string, link *Link, isEscaped bool, vars *capture.Vars) bool {
	for i := 0; i < len(p.steps) && !p.steps[i].inQuery; i++ {
		written, name := text[link.bounds[i][0]:link.bounds[i][1]], p.steps[i].name
		if isEscaped && vars.Raw(name) != written || !isEscaped && vars.Get(name) != written {
			return false
		}
	}
	return true
}
