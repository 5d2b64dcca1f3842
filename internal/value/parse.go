package value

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
)

// This file reads a Go value from one text.

// Read sets dst, which is addressable, from a text. It changes dst only if it succeeds.
func (t *Text) Read(text string, dst reflect.Value) error {
	switch t.Form {
	case StringForm:
		dst.SetString(text)
	case BoolForm:
		b, err := parseBool(text)
		return store(dst.SetBool, b, err)
	case IntForm:
		n, err := parseInt(text, dst.Type())
		return store(dst.SetInt, n, err)
	case UintForm:
		n, err := strconv.ParseUint(text, 10, dst.Type().Bits())
		return store(dst.SetUint, n, err)
	case FloatForm:
		x, err := parseFloat(text, dst.Type().Bits())
		return store(dst.SetFloat, x, err)
	case BytesForm:
		dst.SetBytes([]byte(text))
	case DurationForm:
		d, err := time.ParseDuration(text)
		return store(dst.SetInt, int64(d), err)
	case TimeForm:
		x, err := parseTime(text, t.layout)
		return store(func(x time.Time) { *timeAt(dst) = x }, x, err)
	case URLForm:
		u, err := url.Parse(text)
		return store(dst.Set, reflect.ValueOf(u).Elem(), errors.Unwrap(err)) // the rest repeats the text
	case UnmarshalForm:
		u, _ := reflect.TypeAssert[encoding.TextUnmarshaler](dst.Addr())
		return u.UnmarshalText([]byte(text))
	case ScanForm:
		return scan(text, t.layout, dst)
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
func scan(text, layout string, dst reflect.Value) error {
	offers := []any{text, []byte(text)}
	t, errTime := parseTime(text, layout)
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
	switch held := Holds(dst.Type()); {
	case held == reflect.TypeFor[time.Time]() && errTime != nil:
		return errTime
	case held != nil && FormOf(held) == FloatForm && errFloat != nil:
		return errFloat
	}
	var first error
	for _, offer := range offers {
		fresh := reflect.New(dst.Type())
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
	scanner, _ := reflect.TypeAssert[Scanner](dst)
	return scanner.Scan(src)
}

// Holds returns the type in a struct like sql.NullTime, which has its value first, or nil.
func Holds(t reflect.Type) reflect.Type {
	if t.Kind() != reflect.Struct || t.NumField() != 2 || t.Field(1).Name != "Valid" {
		return nil
	}
	return t.Field(0).Type
}
