package codec

// This file fills a value that is written as one text.

import (
	"errors"
	"reflect"
	"strconv"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/value"
)

// Text sets what dst points to from text.
func Text(text string, dst reflect.Value) *Error {
	f := newField(value.Field{Type: dst.Type()})
	return f.read(text, capture.EmptyText, dst.Elem())
}

// takesBlank reports whether an empty field of a form is a value of the field's leaf.
func (f *field) takesBlank() bool {
	return f.text.Form == value.StringForm || f.text.Form == value.AnyForm
}

// skips reports whether a text is a blank that leaves the field as it is.
func (f *field) skips(text string, empty capture.Emptiness) bool {
	switch {
	case text != "" || f.shape != textShape:
		return false
	case f.Default != nil: // which it has been given
		return empty != capture.BareKey || !f.isFlag()
	case empty == capture.EmptyText, empty == capture.BareKey && (f.isFlag() || f.text.Form == value.StringForm):
		return false
	case f.Type.Kind() == reflect.Pointer:
		return true
	case f.text.Form == value.UnmarshalForm: // it may have a meaning for an empty text
		return !f.holdsEmpty()
	}
	return !f.takesBlank()
}

// holdsEmpty reports whether the empty text is a value of the field's leaf.
func (f *field) holdsEmpty() bool {
	return !f.isFlag() && f.text.Read("", reflect.New(f.text.Type).Elem()) == nil
}

// hasNullMembers reports whether a member of a list can be null, and so keep the place of a blank one.
func (f *field) hasNullMembers() bool {
	return value.Pointee(f.Type).Elem().Kind() == reflect.Pointer || value.Holds(f.text.Type) != nil
}

// isFlag reports whether the field holds a bool, perhaps one that can be null.
func (f *field) isFlag() bool {
	return f.text.Form == value.BoolForm || f.text.Form == value.ScanForm && value.Holds(f.text.Type) == reflect.TypeFor[bool]()
}

// read sets dst, which is addressable and of the field's leaf type, from text.
func (f *field) read(text string, empty capture.Emptiness, dst reflect.Value) *Error {
	if empty == capture.BareKey && f.isFlag() {
		text = "true"
	}
	err := f.text.Read(text, dst)
	if err == nil {
		return nil
	}
	if number, ok := errors.AsType[*strconv.NumError](err); ok {
		err = number.Err // the rest repeats the text
	}
	return &Error{Value: text, Type: dst.Type(), Err: err}
}
