package value_test

import (
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"net/netip"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/template/syntax"
)

// This file has tables of Go values on both sides of each rule for reading and writing them.

// A point is a database type that is an array.
type point [2]int

func (p point) Value() (driver.Value, error) { return fmt.Sprint(p[0], "x", p[1]), nil }

func (p *point) Scan(src any) error {
	_, err := fmt.Sscanf(fmt.Sprint(src), "%dx%d", &p[0], &p[1])
	return err
}

// A money is a database type with a text that is for people.
type money struct{ Cents int64 }

func (m money) String() string { return fmt.Sprint("¢", m.Cents) }

func (m money) Value() (driver.Value, error) {
	if m.Cents < 0 {
		return nil, errors.New("it is a debt")
	}
	return m.Cents, nil
}

func (m *money) Scan(src any) error {
	var ok bool
	if m.Cents, ok = src.(int64); !ok {
		return errors.New("no number")
	}
	return nil
}

// A toggle takes only a bool, and has no Value method.
type toggle struct{ On, Known bool }

func (g toggle) String() string { return fmt.Sprint(g.On) }

func (g *toggle) Scan(src any) error {
	if g.On, g.Known = src.(bool); !g.Known {
		return errors.New("no bool")
	}
	return nil
}

// tags is a list, although it is a database type too.
type tags []string

func (tags) Value() (driver.Value, error) { return "{}", nil }
func (*tags) Scan(any) error              { return nil }

// A level is zero, by its own word, if it is negative.
type level int

func (l level) IsZero() bool { return l < 0 }

func parsed[T any](text string) string {
	var v T
	if err := value.TextOf(reflect.TypeFor[T](), "").Read(text, reflect.ValueOf(&v).Elem()); err != nil {
		return "error"
	}
	return fmt.Sprint(v)
}

func TestReadingOneText(t *testing.T) {
	for _, c := range [][2]string{
		{parsed[time.Month]("December"), "December"}, {parsed[time.Weekday]("Saturday"), "Saturday"},
		{parsed[int]("December"), "error"}, {parsed[int]("Saturday"), "error"},
		{parsed[int64]("-9223372036854775808"), "-9223372036854775808"}, {parsed[int32]("2147483648"), "error"}, {parsed[uintptr]("7"), "7"},
		{parsed[float64]("1e3"), "1000"}, {parsed[float64]("Inf"), "error"}, {parsed[float64]("NaN"), "error"}, {parsed[float64]("0x1p2"), "error"},
		{parsed[sql.NullFloat64]("1.5"), "{1.5 true}"}, {parsed[sql.NullFloat64]("Inf"), "error"},
		{parsed[point]("1x2"), "[1 2]"}, {parsed[toggle]("on"), "true"}, {parsed[toggle](""), "error"},
	} {
		assert.Equal(t, c[1], c[0], "%+v", c)
	}
	assert.Equal(t, value.NoForm, value.FormOf(reflect.TypeFor[tags]()))
	assert.Equal(t, value.NoForm, value.FormOf(reflect.TypeFor[error]()))
	assert.Equal(t, value.UnmarshalForm, value.FormOf(reflect.TypeFor[struct{ netip.Addr }]()))
	assert.Nil(t, value.Holds(reflect.TypeFor[toggle]()))

	type circle *circle
	assert.Equal(t, reflect.TypeFor[circle](), value.Pointee(reflect.TypeFor[circle]()))
}

// written returns what the field V of a struct gives an exploded variable, or else the error.
func written(vars any) string {
	var (
		source value.Source
		v      value.Value
	)
	if err := errors.Join(source.Init(vars), source.Lookup(&syntax.VarSpec{Name: "v", Explode: true}, &v)); err != nil {
		return "error: " + err.Error()
	}
	return strings.ReplaceAll(v.Describe(), `"`, "")
}

type (
	one[T any]       struct{ V T }
	bracketed[T any] struct {
		V T `uri:"v,brackets"`
	}
	omitted[T any] struct {
		V T `uri:"v,omitzero"`
	}
	paged struct {
		Page int `uri:"page,default=1"`
		Sort any `uri:"sort"`
	}
)

func TestWritingNestedValues(t *testing.T) {
	type styled struct {
		A []int          `uri:"a,pipe"`
		B []int          `uri:"b,brackets"`
		C string         `uri:"c,pipe"`
		D map[string]int `uri:"d"`
	}
	noon := time.Date(2026, 1, 1, 12, 0, 0, 0, time.UTC)
	for _, c := range []struct {
		vars any
		want string
	}{
		{one[styled]{styled{[]int{1, 2}, []int{3}, "x|y", map[string]int{"k": 4}}}, "[a 1|2 b[] 3 c x|y d.k 4]"},
		{one[struct{}]{}, "undefined"},
		{one[paged]{paged{Page: 1}}, "undefined"},
		{one[*paged]{&paged{Page: 1}}, "[page 1]"},
		{one[*paged]{&paged{Page: 1, Sort: "a"}}, "[sort a]"},
		{one[*one[any]]{&one[any]{}}, "undefined"},
		{one[map[string]any]{map[string]any{"t": noon, "p": point{1, 2}, "b": []byte("x")}}, "[b x p 1x2 t 2026-01-01T12:00:00Z]"},
		{one[map[string]any]{map[string]any{"a": func() {}, "b": 1}}, "error: key \"a\": a value of type func() cannot be a member of a list or map"},
		{one[[]any]{[]any{func() {}, 1}}, "error: a value of type func() cannot be a member of a list or map"},
		{one[[]money]{[]money{{-1}}}, "[¢-1]"},
		{one[tags]{tags{"a", "b"}}, "[a b]"},
		{one[map[string][][]int]{map[string][][]int{"a": {{1}}}}, "error: key \"a\": a value of type []int cannot be a member of a list or map"},
		{bracketed[[][]int]{[][]int{{1}, {2}}}, "[v[0][] 1 v[1][] 2]"},
		{bracketed[[]map[string]int]{[]map[string]int{{"a": 1}}}, "[v[0][a] 1]"},
		{bracketed[[]any]{[]any{nil, noon}}, "[v[] 2026-01-01T12:00:00Z]"},
		{bracketed[[]any]{[]any{[]any{func() {}}, 1}}, "error: key \"v[0][]\": a value of type func() cannot be a member of a list or map"},
		{bracketed[map[string]int]{map[string]int{"v[a]": 1, "[b]": 2}}, "[v[[b]] 2 v[a] 1]"},
		{omitted[any]{level(-1)}, "undefined"},
		{omitted[any]{0}, "0"},
		{omitted[level]{}, "0"},
		{omitted[int]{}, "undefined"},
		{map[int]string{1: "a"}, "error: vars is a map[int]string, not a map with string keys, a struct or a template.Source"},
	} {
		assert.Equal(t, c.want, written(c.vars), "%#v", c.vars)
	}
}

func TestALinkWritesWhatCanBeReadAgain(t *testing.T) {
	for _, c := range []struct {
		x     any
		field value.Field
		want  string
	}{
		{money{5}, value.Field{}, `"5"`},
		{toggle{On: true}, value.Field{}, `"true"`},
		{one[any]{time.March}, value.Field{}, `["V" "3"]`},
		{netip.IPv6Loopback(), value.Field{Layout: "2006"}, `"::1"`},
		{[]int{1, 2}, value.Field{Tag: value.Tag{Style: value.Brackets}}, `["1" "2"]`},
	} {
		v, err := value.Readable(reflect.ValueOf(c.x), &c.field, new(syntax.VarSpec))
		require.NoError(t, err, "%+v", c)
		assert.Equal(t, c.want, v.Describe(), "%+v", c)
	}
	v, err := value.Readable(reflect.ValueOf(one[any]{time.March}).Field(0), nil, new(syntax.VarSpec))
	require.NoError(t, err)
	assert.Equal(t, `"3"`, v.Describe())
}

func TestGetKeepsTheTagsThatChangeAValue(t *testing.T) {
	var source value.Source
	require.NoError(t, source.Init(struct {
		Plain   int
		Usual   *int      `uri:",default=1"`
		Month   time.Time `layout:"2006-01"`
		Joined  []int     `uri:",pipe"`
		Omitted []int     `uri:",pipe,omitempty"`
	}{}))
	for name, isTagged := range map[string]bool{"plain": false, "usual": true, "month": true, "joined": true, "omitted": false, "none": false} {
		given, _ := source.Get(name)
		_, got := given.(value.FieldValue)
		assert.Equal(t, isTagged, got, name)
	}
}

func TestOnlyAnUnnamedRecordLendsItsFields(t *testing.T) {
	type (
		Number int
		Inner  struct{ A int }
		Named  struct{ B int }
		Far    struct{ C int }
	)
	type outer struct {
		Number
		Inner
		Named `uri:"named"`
		sql.NullInt64
		*Far
		P *int
	}
	var got []string
	for _, f := range value.FieldsOf(reflect.TypeFor[outer]()) {
		got = append(got, fmt.Sprint(f.Name, " ", f.IsBehindPointer(reflect.TypeFor[outer]())))
	}
	assert.Equal(t, []string{"Number false", "A false", "named false", "NullInt64 false", "C true", "P false"}, got)
}

func TestADefaultIsLeftOutOnlyWhereAReaderAssumesIt(t *testing.T) {
	usual := value.Value{Shape: syntax.String, IsDefault: true}
	assert.True(t, usual.IsLeftOut(&syntax.Operator{}, &syntax.VarSpec{}))
	assert.False(t, usual.IsLeftOut(&syntax.Operator{Expected: true}, &syntax.VarSpec{}))
	assert.False(t, usual.IsLeftOut(&syntax.Operator{}, &syntax.VarSpec{Default: new("other")}))
}

// A word is null if it is empty, and has no text of its own.
type word string

func (w word) Value() (driver.Value, error) { return nil, nil }

// A set has a text, which a nil one must not write.
type set map[string]bool

func (set) String() string { return "{}" }

func TestWhatIsUndefinedAndWhatRefersToItself(t *testing.T) {
	type circle *circle
	var pointer circle
	pointer = &pointer
	var boxed any
	boxed = &boxed
	for want, values := range map[string][]any{
		"undefined": {one[[]byte]{}, one[set]{}, struct{ money }{}, struct {
			toggle `uri:"v"`
		}{}},
		"a": {one[word]{"a"}},
		"error: the value refers to itself, or is nested too deeply": {one[circle]{pointer}, one[*any]{&boxed}, one[any]{boxed}},
	} {
		for _, vars := range values {
			assert.Equal(t, want, written(vars), "%T", vars)
		}
	}
	for depth, fits := range map[int]bool{34: true, 35: false} {
		var nested any = 1
		for range depth - 1 {
			nested = one[any]{nested}
		}
		assert.Equal(t, fits, !strings.HasPrefix(written(one[any]{nested}), "error"), depth)
	}
}
