package codec

import (
	"database/sql"
	"database/sql/driver"
	"errors"
	"net/url"
	"reflect"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

// A note is written by its text, which leaves out the draft.
type note struct {
	Text  string
	Draft bool
}

func (n note) MarshalText() ([]byte, error) {
	if n.Text == "" {
		return nil, errors.New("it has no text")
	}
	return []byte(n.Text), nil
}

func (n *note) UnmarshalText(text []byte) error {
	n.Text = string(text)
	return nil
}

// A token, a sealed and a seal are database types whose fields do not show all of their value.
type (
	token  [2]byte
	sealed struct {
		ID     int
		secret string
	}
	seal struct {
		ID, Version int
		sealed      sealed
	}
)

func (*token) Scan(any) error                 { return nil }
func (*sealed) Scan(any) error                { return nil }
func (*seal) Scan(any) error                  { return nil }
func (k token) Value() (driver.Value, error)  { return k[:], nil }
func (s sealed) Value() (driver.Value, error) { return s.secret, nil }
func (s seal) Value() (driver.Value, error)   { return s.sealed.secret, nil }

func TestWhatCountsAsComingBack(t *testing.T) {
	type paged struct {
		Page *int `uri:",default=1"`
		Next *int
	}
	noon := time.Date(2026, 1, 1, 12, 0, 0, 0, time.UTC)
	elsewhere := noon.In(time.FixedZone("", 3600))
	same := [][2]any{
		{nil, []int{}}, {map[string]int{}, nil}, {[]any{"a"}, []string{"a"}}, {map[string]string{"a": "1"}, map[string]any{"a": "1"}},
		{[1]time.Time{noon}, [1]time.Time{elsewhere}}, {sql.NullTime{Time: noon, Valid: true}, sql.NullTime{Time: elsewhere, Valid: true}},
		{sql.NullInt64{Int64: 7}, sql.NullInt64{}}, {note{"a", true}, note{"a", false}}, {paged{}, paged{Page: new(1)}},
		{url.URL{Path: "/a", RawPath: "/a"}, url.URL{Path: "/a"}},
	}
	different := [][2]any{
		{nil, []int{1}}, {nil, 0}, {0, nil}, {[]any{"a"}, []string{"b"}}, {[]any{"a"}, "a"}, {[]byte("a"), "a"}, {note{}, note{Text: "a"}}, {note{Text: "a"}, note{}}, {"a", map[string]any{}},
		{map[string]string{"a": "1"}, map[string]any{"a": "2"}}, {map[int]string{1: "1"}, map[string]any{"1": "1"}},
		{map[string]int{"a": 1}, map[string]int{"a": 1, "b": 2}}, {note{}, note{}},
		{token{1}, token{2}}, {sealed{1, "a"}, sealed{1, "b"}}, {seal{sealed: sealed{1, "a"}}, seal{}},
		{paged{Page: new(2)}, paged{Page: new(1)}}, {paged{}, paged{Next: new(1)}},
	}
	for want, pairs := range map[bool][][2]any{true: same, false: different} {
		for _, pair := range pairs {
			assert.Equal(t, want, equal(reflect.ValueOf(pair[0]), reflect.ValueOf(pair[1]), ""), "%#v", pair)
		}
	}
}

func TestAValueInAnErrorIsQuotedIfItIsText(t *testing.T) {
	for want, v := range map[string]any{`"a b"`: "a b", `["a" ""]`: []string{"a", ""}, "[1 2]": []int{1, 2}, "nil": (*int)(nil)} {
		assert.Equal(t, want, describe(reflect.ValueOf(v)), want)
	}
}
