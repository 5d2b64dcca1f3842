package decode

// This file fills a value that is written as one text.

import (
	"encoding"
	"errors"
	"math"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/uriway/uriway/internal/value"
)

var (
	unmarshalerType = reflect.TypeFor[encoding.TextUnmarshaler]()
	durationType    = reflect.TypeFor[time.Duration]()
)

func unmarshals(t reflect.Type) bool {
	return value.MayHaveMethods(t) && reflect.PointerTo(t).Implements(unmarshalerType)
}

func isText(t reflect.Type) bool {
	kind := t.Kind()
	return kind == reflect.String || kind >= reflect.Bool && kind <= reflect.Float64 ||
		kind == reflect.Interface && t.NumMethod() == 0 || value.IsBytes(t) || unmarshals(t)
}

// Text sets dst, which is addressable, from text.
func Text(text string, dst reflect.Value) *Error {
	dst = allocate(dst)
	err := parse(text, dst)
	if err == nil {
		return nil
	}
	if number, ok := errors.AsType[*strconv.NumError](err); ok {
		err = number.Err // the rest repeats the text
	}
	return &Error{Value: text, Type: dst.Type(), Err: err}
}

// parse changes dst only if it succeeds.
func parse(text string, dst reflect.Value) error {
	switch kind := dst.Kind(); {
	case unmarshals(dst.Type()):
		u, _ := reflect.TypeAssert[encoding.TextUnmarshaler](dst.Addr())
		return u.UnmarshalText([]byte(text))
	case kind == reflect.String:
		dst.SetString(text)
	case dst.Type() == durationType: // which expands by its String method
		d, err := time.ParseDuration(text)
		return store(dst.SetInt, int64(d), err)
	case dst.CanInt():
		n, err := strconv.ParseInt(text, 10, dst.Type().Bits())
		return store(dst.SetInt, n, err)
	case dst.CanUint():
		n, err := strconv.ParseUint(text, 10, dst.Type().Bits())
		return store(dst.SetUint, n, err)
	case dst.CanFloat():
		f, err := strconv.ParseFloat(text, dst.Type().Bits())
		if err == nil && (math.IsNaN(f) || math.IsInf(f, 0) || strings.ContainsAny(text, "xX_")) {
			err = strconv.ErrSyntax
		}
		return store(dst.SetFloat, f, err)
	case kind == reflect.Bool && text == "": // a bare key, as in "?dry"
		dst.SetBool(true)
	case kind == reflect.Bool:
		b, err := strconv.ParseBool(text)
		return store(dst.SetBool, b, err)
	case kind == reflect.Interface:
		dst.Set(reflect.ValueOf(text))
	default:
		dst.SetBytes([]byte(text))
	}
	return nil
}

func store[T any](set func(T), x T, err error) error {
	if err == nil {
		set(x)
	}
	return err
}
