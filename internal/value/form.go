package value

// This file says how a type is read from one text. Decoding goes by it, and so does a link that must be decoded.

import (
	"database/sql/driver"
	"encoding"
	"fmt"
	"net/url"
	"reflect"
	"time"
)

// A Form is a way to read a text.
type Form uint8

// The forms.
const (
	NoForm Form = iota // the type is not read from one text
	StringForm
	BoolForm
	IntForm
	UintForm
	FloatForm
	BytesForm
	AnyForm
	DurationForm
	TimeForm
	URLForm
	UnmarshalForm // by UnmarshalText
	ScanForm      // by the Scan of database/sql
)

// A Scanner is a sql.Scanner.
type Scanner interface{ Scan(src any) error }

var (
	marshalerType   = reflect.TypeFor[encoding.TextMarshaler]()
	unmarshalerType = reflect.TypeFor[encoding.TextUnmarshaler]()
	stringerType    = reflect.TypeFor[fmt.Stringer]()
	valuerType      = reflect.TypeFor[driver.Valuer]()
	scannerType     = reflect.TypeFor[Scanner]()
	timeType        = reflect.TypeFor[time.Time]()
)

// FormOf returns the form of a type that is not a pointer.
func FormOf(t reflect.Type) Form {
	switch kind := t.Kind(); {
	case t == timeType:
		return TimeForm
	case t == reflect.TypeFor[time.Duration]():
		return DurationForm
	case t == reflect.TypeFor[url.URL]():
		return URLForm
	case has(t, unmarshalerType):
		return UnmarshalForm
	case kind == reflect.String:
		return StringForm
	case kind == reflect.Bool:
		return BoolForm
	case kind >= reflect.Int && kind <= reflect.Int64:
		return IntForm
	case kind >= reflect.Uint && kind <= reflect.Uintptr:
		return UintForm
	case kind == reflect.Float32 || kind == reflect.Float64:
		return FloatForm
	case isBytes(t):
		return BytesForm
	case kind == reflect.Interface && t.NumMethod() == 0:
		return AnyForm
	case isRecord(t) && has(t, scannerType):
		return ScanForm
	}
	return NoForm
}

// isBytes reports whether t is a slice of bytes, which is text and not a list.
func isBytes(t reflect.Type) bool {
	return t.Kind() == reflect.Slice && t.Elem() == reflect.TypeFor[byte]()
}

// mayHaveMethods is false for the built-in types, and is much quicker than a look at the methods.
func mayHaveMethods(t reflect.Type) bool { return t.Kind() == reflect.Struct || t.PkgPath() != "" }

// has reports whether t, or a pointer to it, has the methods of an interface.
func has(t, methods reflect.Type) bool {
	return mayHaveMethods(t) && reflect.PointerTo(t).Implements(methods)
}

// isRecord reports whether t is of a kind whose parts are its own business if it is a database type. A slice or a map
// is a list or pairs even then.
func isRecord(t reflect.Type) bool { return t.Kind() == reflect.Struct || t.Kind() == reflect.Array }

func isValuer(t reflect.Type) bool { return isRecord(t) && has(t, valuerType) }

// addressOf returns a pointer to x, or to a copy of it, since a method may need one.
func addressOf(x reflect.Value) reflect.Value {
	if x.CanAddr() {
		return x.Addr()
	}
	fresh := reflect.New(x.Type())
	fresh.Elem().Set(x)
	return fresh
}
