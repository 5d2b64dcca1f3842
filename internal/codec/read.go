// Package codec fills Go values from the variables of a match, and writes them so that they can be filled again.
//
// The type of a field chooses the accessor: a slice takes the list, a map or a struct takes the pairs, and anything
// else takes the text. For /issues{?label,page,dry} and "?label=bug&label=ui&page=&dry", a []string gets both labels,
// an int is left as it is because its field was blank, and a bool is true because its key is bare.
package codec

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/value"
)

// An Error says why a variable does not fit a field.
type Error struct {
	Name, Value string
	Type        reflect.Type
	Err         error
}

// Decode fills the struct that dst points to. The second result is for a dst that is no such pointer.
func Decode(v *capture.Vars, dst any) (*Error, error) {
	s := reflect.ValueOf(dst)
	if s.Kind() != reflect.Pointer || s.Elem().Kind() != reflect.Struct {
		return nil, fmt.Errorf("cannot decode into %T: it is not a pointer to a struct", dst)
	}
	s = s.Elem()
	p := PlanOf(s.Type(), cmp.Or(v.Schema(), noVariables))
	if err := p.defaults.fault; err != nil {
		return nil, err
	}
	return p.fill(v, s), nil
}

var noVariables = &capture.Schema{Variables: new(layout.Variables)}

func (p *Plan) fill(vars *capture.Vars, s reflect.Value) *Error {
	p.defaults.set(s)
	for i := range p.variables {
		v := &p.variables[i]
		if v.last == nil || !v.First {
			continue
		}
		var fault *Error
		switch _, text, defined := vars.At(i); {
		case !defined:
		case !v.isSimple || text == "":
			fault = v.fill(vars, text, &place{s, v.path})
		case v.last.text.Form == value.StringForm:
			s.Field(v.last.Index[0]).SetString(text)
		default:
			fault = v.last.read(text, capture.EmptyText, s.Field(v.last.Index[0]))
		}
		if fault != nil {
			fault.Name = v.Name
			return fault
		}
	}
	return nil
}

// Missing fills the fields for which v has no variable, from another router's values. Those cannot be listed, so a
// field without a tag is tried under its own name, and in lower case.
func Missing(v *capture.Vars, dst any, pathValue func(name string) string) *Error {
	s := reflect.ValueOf(dst).Elem()
	fields := structOf(s.Type())
	for i := range fields.fields {
		f := &fields.fields[i]
		name := f.Name
		if !f.Tagged && pathValue(name) == "" {
			name = strings.ToLower(name)
		}
		text := pathValue(name)
		if text == "" || v.Has(name) {
			continue
		}
		if fault := (&place{s, path{last: f}}).setTexts([]string{text}, capture.EmptyText); fault != nil {
			fault.Name = name
			return fault
		}
	}
	return nil
}

// A place is a field of a struct. The pointers on the way to it are made only once there is a value for it.
type place struct {
	root reflect.Value
	path
}

// reach returns the field.
func (p *place) reach() (reflect.Value, *Error) {
	x := p.root
	if p.outer == nil && len(p.last.Index) == 1 { // a struct's own field
		return x.Field(p.last.Index[0]), nil
	}
	for step := 0; step <= len(p.outer); step++ {
		f := p.last
		if step < len(p.outer) {
			f = p.outer[step]
		}
		for _, i := range f.Index {
			if x.Kind() == reflect.Pointer && x.IsNil() && !x.CanSet() {
				return x, &Error{Type: f.Type, Err: errors.New("the field is behind a nil pointer that is not exported")}
			}
			x = allocate(x).Field(i)
		}
	}
	return x, nil
}

// allocate follows pointers, and makes those that are nil.
func allocate(x reflect.Value) reflect.Value {
	for x.Kind() == reflect.Pointer {
		if x.IsNil() {
			x.Set(reflect.New(x.Type().Elem()))
			withDefaults(x.Elem())
		}
		x = x.Elem()
	}
	return x
}

var errType = errors.New("the type is not supported")

var errEmpty = errors.New("the value is required, and is empty")

// fill sets the field of a variable that is defined, and whose first value is text.
func (v *variable) fill(vars *capture.Vars, text string, at *place) *Error {
	f, name, empty := v.last, v.Name, capture.EmptyText
	if text == "" {
		empty = vars.Emptiness(name)
	}
	switch {
	case v.hasBrackets():
		items, _ := vars.Pairs(name)
		return at.setBracketed(name, items, vars.KeysEmptiness(name), vars.Schema().Constraint(name))
	case f.shape == noShape:
		return &Error{Value: text, Type: f.Type, Err: errType}
	case f.shape.takesValues() && empty == capture.OtherKeys:
		return nil
	case empty != capture.EmptyText && vars.IsRequired(name) && f.shape.takesValues():
		members, _ := vars.Members(name, v.separator)
		return at.setRequiredBlank(members, empty)
	case f.shape == textShape:
		return at.setText(text, empty)
	case f.shape == arrayShape && v.style.Separator() == "":
		return at.setList(capture.Split(vars.FirstList(name), v.separator), empty != capture.EmptyText)
	case f.isList():
		return at.setList(vars.Members(name, v.separator))
	}
	items, even := vars.Pairs(name)
	if v.separator != "" {
		items, _ = vars.Members(name, v.separator)
		even = len(items)%2 == 0
	}
	switch {
	case even:
		return at.setPairs(at.withoutBracketed(items), vars.KeysEmptiness(name))
	case empty != capture.EmptyText:
		return nil
	}
	return &Error{Value: text, Type: f.Type, Err: errors.New("a key has no value")}
}

// setRequiredBlank fills a field from a required variable whose first value is empty. A form's empty field means "not
// given", which such a variable cannot be.
func (p *place) setRequiredBlank(members []string, empty capture.Emptiness) *Error {
	f := p.last
	if f.shape == textShape && (f.Default != nil || empty == capture.BareKey && f.isFlag()) {
		return p.setText("", empty)
	}
	hasValue := f.shape != textShape && slices.ContainsFunc(members, func(member string) bool { return member != "" })
	switch {
	case !hasValue && !f.holdsEmpty():
		return &Error{Type: f.Type, Err: errEmpty}
	case f.shape == textShape:
		return p.setText("", capture.EmptyText)
	}
	return p.setList(members, true)
}

func (p *place) setText(text string, empty capture.Emptiness) *Error {
	if p.last.skips(text, empty) {
		return nil
	}
	x, fault := p.reach()
	if fault != nil {
		return fault
	}
	return p.last.read(text, empty, allocate(x))
}

// setList fills a slice or an array. In a query, blank members are empty fields of a form: they count only as strings or
// as nulls, and only beside one that is not blank.
func (p *place) setList(members []string, inQuery bool) *Error {
	f := p.last
	if inQuery && slices.Contains(members, "") {
		filled := slices.DeleteFunc(slices.Clone(members), func(member string) bool { return member == "" })
		if len(filled) == 0 {
			return nil
		}
		if !f.takesBlank() && !f.hasNullMembers() {
			members = filled
		}
	}
	x, fault := p.reach()
	if fault != nil {
		return fault
	}
	x = allocate(x)
	if strs, ok := reflect.TypeAssert[*[]string](x.Addr()); ok {
		*strs = members
		return nil
	}
	if f.shape == sliceShape {
		x.Set(reflect.MakeSlice(x.Type(), len(members), len(members)))
	} else if x.Len() != len(members) {
		return &Error{Value: strings.Join(members, ","), Type: x.Type(), Err: fmt.Errorf("it has %d members", len(members))}
	}
	for i, member := range members {
		if member == "" && !f.takesBlank() && f.hasNullMembers() {
			x.Index(i).SetZero()
			continue
		}
		if fault := f.read(member, capture.EmptyText, allocate(x.Index(i))); fault != nil {
			return fault
		}
	}
	return nil
}

// setTexts fills a field from the values of one key. Unless it takes a list, it takes the first.
func (p *place) setTexts(values []string, empty capture.Emptiness) *Error {
	switch p.last.shape {
	case textShape:
		if values[0] != "" {
			empty = capture.EmptyText
		}
		return p.setText(values[0], empty)
	case sliceShape, arrayShape:
		return p.setList(capture.Split(values, p.last.separator), empty != capture.EmptyText || p.last.separator != "")
	default:
		return &Error{Value: values[0], Type: p.last.Type, Err: errType}
	}
}
