package value

// This file is about times with a layout. One without a zone is read as UTC, so a link must mind the zone that it writes in.

import (
	"reflect"
	"time"
)

// A timeLayout says what a layout of package time holds.
type timeLayout struct {
	hasDate, hasClock, hasZone bool
}

// describeLayout finds the parts of a layout by what changes its text.
func describeLayout(layout string) timeLayout {
	base := time.Date(2001, 2, 3, 4, 5, 6, 0, time.UTC)
	differs := func(other time.Time) bool { return other.Format(layout) != base.Format(layout) }
	return timeLayout{
		hasDate:  differs(base.AddDate(1, 1, 1)),
		hasClock: differs(base.Add(13*time.Hour + time.Minute + time.Second + 123456789)),
		hasZone:  differs(time.Date(2001, 2, 3, 4, 5, 6, 0, time.FixedZone("CET", 3600))),
	}
}

// HasEmptyLayout reports whether the values are times, whose layout has no part of one.
func (t *Text) HasEmptyLayout() bool {
	return t.layout != "" && (t.way == byLayout || Holds(t.Type) == timeType) && t.timeLayout == timeLayout{}
}

// settle returns the time that a link writes for x, and that must come back. Under a layout without a zone that is the
// instant in UTC. If the layout cannot hold that, but is a date that holds x whole in its own zone, it is that date. So
// midnight in Berlin on 1 March is written as 1 March, though in UTC it is 23:00 the day before.
func (t *Text) settle(x time.Time) time.Time {
	if !t.readable || t.layout == "" || t.hasZone || x.Location() == time.UTC {
		return x
	}
	holds := func(x time.Time) bool {
		back, err := time.Parse(t.layout, x.Format(t.layout))
		return err == nil && back.Equal(x)
	}
	if t.hasClock || holds(x.UTC()) {
		return x.UTC()
	}
	year, month, day := x.Date()
	date := time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
	// Where summer time starts at midnight, the day starts at 1:00.
	if startsDay := x.Add(-time.Nanosecond).Day() != day; startsDay && holds(date) {
		return date
	}
	return x.UTC()
}

// wrapsTime reports whether t is time.Time, is defined as that, or is a struct with one text that only holds one.
func wrapsTime(t reflect.Type) bool {
	if t.Kind() != reflect.Struct {
		return false
	}
	return t.ConvertibleTo(timeType) || t.NumField() == 1 && t.Field(0).Type == timeType && t.Field(0).IsExported() && FormOf(t) != NoForm
}

// timeAt returns the address of the time that x is or wraps.
func timeAt(x reflect.Value) *time.Time {
	if x.NumField() == 1 {
		x = x.Field(0)
	}
	at, ok := reflect.TypeAssert[*time.Time](addressOf(x))
	if !ok {
		at, _ = reflect.TypeAssert[*time.Time](addressOf(x).Convert(reflect.TypeFor[*time.Time]()))
	}
	return at
}

func timeIn(x reflect.Value) time.Time { return *timeAt(x) }
