package value

// This file chooses, once for each type, how its values are written as one text and read from it.

import (
	"bytes"
	"database/sql/driver"
	"encoding"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"sync"
	"time"
)

// A way is how a value is written.
type way uint8

const (
	noWay way = iota // it is a list or pairs, or cannot be written
	byKind
	byLayout
	byMarshalText
	byString
	byValue // of database/sql/driver
)

// A Text writes and reads the values of one type, which is not a pointer.
type Text struct {
	textKey
	Form       Form // how it is read
	way        way
	isNullable bool // it has a text method, and is a database type too
	holdsBytes bool // it is an array of them
	timeLayout
}

type textKey struct {
	Type   reflect.Type
	layout string // of a time, if not ""
	// readable leaves out each text method that the Form has no inverse for, such as the String of time.Month.
	readable bool
}

var texts sync.Map // textKey to *Text

// TextOf returns the Text for a link that must be decoded again.
func TextOf(t reflect.Type, layout string) *Text { return textFor(textKey{t, layout, true}) }

// Expanded returns the Text by which Expand writes the same type.
func (t *Text) Expanded() *Text { return textFor(textKey{t.Type, t.layout, false}) }

func textFor(key textKey) *Text {
	if known, ok := texts.Load(key); ok {
		text, _ := known.(*Text)
		return text
	}
	t := key.Type
	text := &Text{textKey: key, Form: FormOf(t), timeLayout: describeLayout(key.layout)}
	text.holdsBytes = t.Kind() == reflect.Array && t.Elem().Kind() == reflect.Uint8
	readsItsText := text.Form >= DurationForm && (text.Form != ScanForm || !isValuer(t))
	usesMethods := !key.readable || readsItsText
	switch {
	case key.layout != "" && wrapsTime(t):
		text.Form, text.way = TimeForm, byLayout
	case usesMethods && has(t, marshalerType):
		text.way, text.isNullable = byMarshalText, has(t, valuerType)
	case usesMethods && has(t, stringerType):
		text.way, text.isNullable = byString, has(t, valuerType)
	case isValuer(t):
		text.way = byValue
	case t.Kind() == reflect.String || t.Kind() >= reflect.Bool && t.Kind() <= reflect.Float64 || isBytes(t):
		text.way = byKind
	}
	texts.Store(key, text)
	return text
}

// Writes reports whether the values are written as one text.
func (t *Text) Writes() bool { return t.way != noWay }

// Append appends the text of x. A nil slice or map, and a null database value, are not defined.
func (t *Text) Append(dst []byte, x reflect.Value) (_ []byte, defined bool, err error) {
	return t.appendBy(nil, dst, x)
}

// appendBy is Append. The marshaler is x, or nil if that is not at hand.
func (t *Text) appendBy(m encoding.TextMarshaler, dst []byte, x reflect.Value) (_ []byte, defined bool, err error) {
	if kind := x.Kind(); (kind == reflect.Slice || kind == reflect.Map) && x.IsNil() {
		return dst, false, nil
	}
	// The text of a null would be a word such as "null". An array, such as a UUID, has no other way to be null than to be zero.
	if t.isNullable && (x.Kind() != reflect.Array || x.IsZero()) {
		if stored, err := storedBy(x); stored == nil && err == nil {
			return dst, false, nil
		}
	}
	switch t.way {
	case byLayout:
		return t.settle(timeIn(x)).AppendFormat(dst, t.layout), true, nil
	case byMarshalText:
		if m == nil {
			m, _ = reflect.TypeAssert[encoding.TextMarshaler](addressOf(x))
		}
		text, err := m.MarshalText()
		return append(dst, text...), true, err
	case byString:
		s, _ := reflect.TypeAssert[fmt.Stringer](addressOf(x))
		return append(dst, s.String()...), true, nil
	case byValue:
		return t.appendStored(dst, x)
	default:
		dst, err = appendByKind(dst, x)
		return dst, true, err
	}
}

func appendByKind(dst []byte, x reflect.Value) ([]byte, error) {
	switch kind := x.Kind(); {
	case kind == reflect.String:
		return append(dst, x.String()...), nil
	case kind == reflect.Bool:
		return strconv.AppendBool(dst, x.Bool()), nil
	case x.CanInt():
		return strconv.AppendInt(dst, x.Int(), 10), nil
	case x.CanUint():
		return strconv.AppendUint(dst, x.Uint(), 10), nil
	case !x.CanFloat():
		return append(dst, x.Bytes()...), nil
	case math.IsNaN(x.Float()) || math.IsInf(x.Float(), 0):
		return dst, fmt.Errorf("%v is not a finite number", x.Float())
	}
	return strconv.AppendFloat(dst, x.Float(), 'f', -1, x.Type().Bits()), nil
}

func storedBy(x reflect.Value) (driver.Value, error) {
	valuer, _ := reflect.TypeAssert[driver.Valuer](addressOf(x))
	return valuer.Value()
}

func (t *Text) appendStored(dst []byte, x reflect.Value) (_ []byte, defined bool, err error) {
	stored, err := storedBy(x)
	inner := Indirect(reflect.ValueOf(stored))
	if err != nil || !inner.IsValid() {
		return dst, false, err
	}
	if text := textFor(textKey{inner.Type(), t.layout, t.readable}); text.Writes() && !isValuer(inner.Type()) {
		return text.Append(dst, inner)
	}
	return dst, false, fmt.Errorf("the Value method of %s returned a %T, which is not a database value", x.Type(), stored)
}

// IsSure reports whether every text that is not empty is read as the value that it was written from.
func (t *Text) IsSure() bool {
	return t.way == byKind && t.Form >= StringForm && t.Form <= BytesForm || t.Form == DurationForm
}

// IsPlain reports whether the values are strings or signed whole numbers, which are written and read as they are.
func (t *Text) IsPlain() bool { return t.way == byKind && (t.Form == StringForm || t.Form == IntForm) }

// A Trial writes values and reads them back, in memory of its own that has their methods at hand.
type Trial struct {
	text        *Text
	sent, back  reflect.Value
	marshaler   encoding.TextMarshaler
	unmarshaler encoding.TextUnmarshaler
	buffer      []byte
}

// NewTrial returns a Trial for the values of t.
func (t *Text) NewTrial() *Trial {
	trial := &Trial{text: t, sent: reflect.New(t.Type).Elem(), back: reflect.New(t.Type).Elem()}
	trial.marshaler, _ = reflect.TypeAssert[encoding.TextMarshaler](trial.sent.Addr())
	trial.unmarshaler, _ = reflect.TypeAssert[encoding.TextUnmarshaler](trial.back.Addr())
	return trial
}

// Append is that of the Text. It also reports whether there is no error, and a text that is not empty comes back as x.
func (t *Trial) Append(dst []byte, x reflect.Value) (_ []byte, defined, ok bool) {
	start := len(dst)
	t.sent.Set(x)
	dst, defined, err := t.text.appendBy(t.marshaler, dst, t.sent)
	return dst, defined, err == nil && (len(dst) == start || t.Reads(dst[start:]) && t.text.Same(t.sent, t.back))
}

// Reads reports whether a text can be read.
func (t *Trial) Reads(text []byte) bool {
	t.back.SetZero()
	if t.text.Form != UnmarshalForm {
		return t.text.Form != NoForm && t.text.Read(string(text), t.back) == nil
	}
	t.buffer = append(t.buffer[:0], text...) // some methods write to their argument
	return t.unmarshaler.UnmarshalText(t.buffer) == nil
}

// Same reports whether a value has come back as it was sent.
func (t *Text) Same(sent, back reflect.Value) bool {
	switch {
	case t.Form == TimeForm:
		return t.settle(timeIn(sent)).Equal(timeIn(back))
	case t.isIdentical(sent, back):
		return true
	case t.way == byValue:
		a, errA := storedBy(sent)
		b, errB := storedBy(back)
		timeA, isTime := a.(time.Time)
		if timeB, ok := b.(time.Time); isTime { // its text may have only the date
			return ok && errA == nil && errB == nil && t.settle(timeA).Equal(timeB)
		}
	}
	a, definedA, errA := t.Append(nil, sent)
	b, definedB, errB := t.Append(nil, back)
	if errA != nil || errB != nil || definedA != definedB {
		return false
	}
	// MarshalText promises to come back. String does not: that of a token may be "REDACTED", whatever it holds.
	if t.way == byString && t.Form != URLForm && definedA {
		return isEqual(sent, back)
	}
	return bytes.Equal(a, b)
}

// isIdentical is the short cut of Same for numbers, strings and UUIDs.
func (t *Text) isIdentical(a, b reflect.Value) bool {
	if a.Kind() == reflect.Array {
		return t.holdsBytes && a.CanAddr() && b.CanAddr() && bytes.Equal(a.Bytes(), b.Bytes())
	}
	return (a.Kind() == reflect.String || a.Kind() <= reflect.Float64) && a.Equal(b)
}

// isEqual compares two values of one type by its Equal or Cmp method, or else by all that they hold.
func isEqual(a, b reflect.Value) bool {
	for name, equal := range map[string]reflect.Value{"Equal": reflect.ValueOf(true), "Cmp": reflect.ValueOf(0)} {
		method := addressOf(a).MethodByName(name)
		for _, other := range []reflect.Value{b, addressOf(b)} {
			if method.IsValid() && method.Type() == reflect.FuncOf([]reflect.Type{other.Type()}, []reflect.Type{equal.Type()}, false) &&
				method.Call([]reflect.Value{other})[0].Equal(equal) {
				return true
			}
		}
	}
	return reflect.DeepEqual(a.Interface(), b.Interface())
}
