package decode

// This file fills a value that is written as one text.

import (
	"encoding"
	"errors"
	"fmt"
	"math"
	"net/url"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/uriway/uriway/internal/capture"
	"github.com/uriway/uriway/internal/value"
)

// Text sets what dst points to from text.
func Text(text string, dst reflect.Value) *Error {
	f := newField(value.Field{Type: dst.Type()})
	return f.read(text, capture.EmptyText, dst.Elem())
}

// takesBlank reports whether an empty field of a form is a value of the field's leaf.
func (f *field) takesBlank() bool { return f.form == value.StringForm || f.form == value.AnyForm }

// staysUnset reports whether an empty text leaves a field of textShape as it is.
func (f *field) staysUnset(empty capture.Emptiness) bool {
	switch {
	case empty == capture.EmptyText, empty == capture.BareKey && (f.isFlag() || f.form == value.StringForm):
		return false
	case f.Type.Kind() == reflect.Pointer:
		return true
	case f.form == value.UnmarshalForm: // it may have a meaning for an empty text
		return parse(f, "", reflect.New(f.leaf).Elem()) != nil
	}
	return !f.takesBlank()
}

// isFlag reports whether the field holds a bool, perhaps one that can be null.
func (f *field) isFlag() bool {
	return f.form == value.BoolForm || f.form == value.ScanForm && f.holds() == reflect.TypeFor[bool]()
}

// holds returns the type in a struct like sql.NullTime, which has its value first, or nil.
func (f *field) holds() reflect.Type {
	if f.leaf.Kind() != reflect.Struct || f.leaf.NumField() != 2 || f.leaf.Field(1).Name != "Valid" {
		return nil
	}
	return f.leaf.Field(0).Type
}

// read sets dst, which is addressable and of the field's leaf type, from text.
func (f *field) read(text string, empty capture.Emptiness, dst reflect.Value) *Error {
	if empty == capture.BareKey && f.isFlag() {
		text = "true"
	}
	err := parse(f, text, dst)
	if err == nil {
		return nil
	}
	if number, ok := errors.AsType[*strconv.NumError](err); ok {
		err = number.Err // the rest repeats the text
	}
	return &Error{Value: text, Type: dst.Type(), Err: err}
}

// parse changes dst only if it succeeds.
func parse(f *field, text string, dst reflect.Value) error {
	switch f.form {
	case value.StringForm:
		dst.SetString(text)
	case value.BoolForm:
		b, err := parseBool(text)
		return store(dst.SetBool, b, err)
	case value.IntForm:
		n, err := parseInt(text, f.leaf)
		return store(dst.SetInt, n, err)
	case value.UintForm:
		n, err := strconv.ParseUint(text, 10, f.leaf.Bits())
		return store(dst.SetUint, n, err)
	case value.FloatForm:
		x, err := parseFloat(text, f.leaf.Bits())
		return store(dst.SetFloat, x, err)
	case value.BytesForm:
		dst.SetBytes([]byte(text))
	case value.DurationForm:
		d, err := time.ParseDuration(text)
		return store(dst.SetInt, int64(d), err)
	case value.TimeForm:
		t, err := parseTime(text, f.Layout)
		return store(dst.Set, reflect.ValueOf(t), err)
	case value.URLForm:
		u, err := url.Parse(text)
		return store(dst.Set, reflect.ValueOf(u).Elem(), errors.Unwrap(err)) // the rest repeats the text
	case value.UnmarshalForm:
		u, _ := reflect.TypeAssert[encoding.TextUnmarshaler](dst.Addr())
		return u.UnmarshalText([]byte(text))
	case value.ScanForm:
		return scan(f, text, dst)
	default:
		dst.Set(reflect.ValueOf(text))
	}
	return nil
}

func store[T any](set func(T), x T, err error) error {
	if err == nil {
		set(x)
	}
	return err
}

// parseBool also reads what a checkbox sends, and the empty value of a parameter such as ";flat".
func parseBool(text string) (bool, error) {
	switch {
	case text == "", strings.EqualFold(text, "on"):
		return true, nil
	case strings.EqualFold(text, "off"):
		return false, nil
	}
	return strconv.ParseBool(text)
}

// parseInt also reads the names that Expand writes for a month and a weekday.
func parseInt(text string, t reflect.Type) (int64, error) {
	if n, err := strconv.Atoi(text); err == nil && t.Size() >= strconv.IntSize/8 { // twice as quick as ParseInt
		return int64(n), nil
	}
	n, err := strconv.ParseInt(text, 10, t.Bits())
	if err == nil {
		return n, nil
	}
	for month := time.January; month <= time.December; month++ {
		if t == reflect.TypeFor[time.Month]() && text == month.String() {
			return int64(month), nil
		}
	}
	for day := time.Sunday; day <= time.Saturday; day++ {
		if t == reflect.TypeFor[time.Weekday]() && text == day.String() {
			return int64(day), nil
		}
	}
	return 0, err
}

func parseFloat(text string, bits int) (float64, error) {
	x, err := strconv.ParseFloat(text, bits)
	if err == nil && (math.IsNaN(x) || math.IsInf(x, 0) || strings.ContainsAny(text, "xX_")) {
		err = strconv.ErrSyntax
	}
	return x, err
}

// timeLayouts are RFC 3339, and what the date and datetime-local inputs of HTML send.
var timeLayouts = []string{time.RFC3339, time.DateOnly, "2006-01-02T15:04", "2006-01-02T15:04:05"}

// parseTime reads a time without a zone as UTC.
func parseTime(text, layout string) (time.Time, error) {
	layouts := timeLayouts
	if layout != "" {
		layouts = []string{layout}
	}
	for _, layout := range layouts {
		t, err := time.Parse(layout, text)
		if err == nil {
			return t, nil
		}
		if fault, ok := errors.AsType[*time.ParseError](err); ok && strings.HasSuffix(fault.Message, "out of range") {
			return time.Time{}, errors.New(strings.TrimPrefix(fault.Message, ": "))
		}
	}
	if layout != "" {
		return time.Time{}, fmt.Errorf("the form that is read is %s", layout)
	}
	return time.Time{}, errors.New("the forms that are read are 2006-01-02, 2006-01-02T15:04 and RFC 3339, as in 2006-01-02T15:04:05Z")
}

// scan fills a database type. Its Scan method takes some of the types that a driver gives, so each is offered that
// the text can be read as.
func scan(f *field, text string, dst reflect.Value) error {
	offers := []any{text, []byte(text)}
	t, errTime := parseTime(text, f.Layout)
	if errTime == nil {
		offers = append(offers, t)
	}
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		offers = append(offers, n)
	}
	x, errFloat := parseFloat(text, 64)
	if errFloat == nil {
		offers = append(offers, x)
	}
	if b, err := parseBool(text); err == nil && text != "" {
		offers = append(offers, b)
	}
	switch held := f.holds(); {
	case held == reflect.TypeFor[time.Time]() && errTime != nil:
		return errTime
	case held != nil && value.FormOf(held) == value.FloatForm && errFloat != nil:
		return errFloat
	}
	var first error
	for _, offer := range offers {
		fresh := reflect.New(f.leaf)
		err := tryScan(fresh, offer)
		if err == nil {
			dst.Set(fresh.Elem())
			return nil
		}
		if first == nil {
			first = err
		}
	}
	return first
}

// tryScan calls Scan. Many such methods assert the type that their own driver gives, and so panic on another.
func tryScan(dst reflect.Value, src any) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("its Scan method takes no %T: %v", src, cause)
		}
	}()
	scanner, _ := reflect.TypeAssert[value.Scanner](dst)
	return scanner.Scan(src)
}
