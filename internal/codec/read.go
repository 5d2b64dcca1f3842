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
	"github.com/uriway/uriway/internal/value"
)

// An Error says why a variable does not fit a field.
type Error struct {
	Name, Value string
	Type        reflect.Type
	Err         error
}

// Struct fills the struct that dst points to. The second result is for a dst that is no such pointer.
func Struct(v *capture.Vars, dst any) (*Error, error) {
	s := reflect.ValueOf(dst)
	if s.Kind() != reflect.Pointer || s.Elem().Kind() != reflect.Struct {
		return nil, fmt.Errorf("cannot decode into %T: it is not a pointer to a struct", dst)
	}
	fields := planOf(s.Elem().Type())
	if err := fields.defaults().fault; err != nil {
		return nil, err
	}
	return fields.fill(v, s.Elem()), nil
}

func (p *plan) fill(v *capture.Vars, s reflect.Value) *Error {
	p.setDefaults(s)
	for i := range v.Len() {
		name, text, defined := v.At(i)
		if !defined {
			continue
		}
		var fault *Error
		switch f := p.guess(i, name); {
		case f == nil:
			fault = variable(v, name, text, &place{s, p.find(name)})
		case !f.isSimple || text == "":
			fault = variable(v, name, text, &place{s, path{last: f}})
		case f.form == value.StringForm:
			s.Field(f.Index[0]).SetString(text)
		default:
			fault = f.read(text, capture.EmptyText, s.Field(f.Index[0]))
		}
		if fault != nil {
			fault.Name = name
			return fault
		}
	}
	return nil
}

// Missing fills the fields for which v has no variable, from another router's values. Those cannot be listed, so a
// field without a tag is tried under its own name, and in lower case.
func Missing(v *capture.Vars, dst any, pathValue func(name string) string) *Error {
	s := reflect.ValueOf(dst).Elem()
	fields := planOf(s.Type())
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

func variable(v *capture.Vars, name, text string, at *place) *Error {
	f, empty := at.last, capture.EmptyText
	if f == nil {
		return nil
	}
	if text == "" {
		empty = v.Emptiness(name)
	}
	style := cmp.Or(f.Style, v.Style(name))
	switch {
	case style == value.Brackets && v.IsExploded(name) && (f.shape != textShape || f.form == value.AnyForm):
		items, _ := v.Pairs(name)
		return at.setBracketed(name, items, v.KeysEmptiness(name))
	case f.shape == noShape:
		return &Error{Value: text, Type: f.Type, Err: errType}
	case f.shape.takesValues() && empty == capture.OtherKeys:
		return nil
	case empty != capture.EmptyText && v.IsRequired(name) && f.shape.takesValues():
		return at.setRequiredBlank(v, name, empty)
	case f.shape == textShape:
		return at.setText(text, empty)
	case f.shape.takesValues() && style.Separator() != "":
		return at.setList(splitAll(v.Texts(name), style), v.InQuery(name))
	case f.shape == arrayShape:
		return at.setList(v.List(name), empty != capture.EmptyText)
	case f.shape == sliceShape:
		return at.setList(v.Members(name))
	}
	items, even := v.Pairs(name)
	if style.Separator() != "" {
		items = splitAll(v.Texts(name), style)
		even = len(items)%2 == 0
	}
	switch {
	case even:
		return at.setPairs(at.withoutBracketed(items), v.KeysEmptiness(name))
	case empty != capture.EmptyText:
		return nil
	}
	return &Error{Value: text, Type: f.Type, Err: errors.New("a key has no value")}
}

// splitAll returns the members of some texts that a style has joined.
func splitAll(texts []string, style value.Style) (members []string) {
	for _, text := range texts {
		members = append(members, strings.Split(text, style.Separator())...)
	}
	return members
}

// setRequiredBlank fills a field from a required variable whose first value is empty. A form's empty field means "not
// given", which such a variable cannot be.
func (p *place) setRequiredBlank(v *capture.Vars, name string, empty capture.Emptiness) *Error {
	f := p.last
	if f.shape == textShape && (f.Default != nil || empty == capture.BareKey && f.isFlag()) {
		return p.setText("", empty)
	}
	members, _ := v.Members(name)
	hasValue := f.shape != textShape && slices.ContainsFunc(members, func(member string) bool { return member != "" })
	switch {
	case !hasValue && !f.holdsEmpty():
		return &Error{Type: f.Type, Err: errEmpty}
	case f.shape == textShape:
		return p.setText("", capture.EmptyText)
	case f.Style.Separator() != "":
		members = splitAll(v.Texts(name), f.Style)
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
		if p.last.Style.Separator() != "" {
			return p.setList(splitAll(values, p.last.Style), true)
		}
		return p.setList(values, empty != capture.EmptyText)
	default:
		return &Error{Value: values[0], Type: p.last.Type, Err: errType}
	}
}
