package template_test

import (
	"errors"
	"math"
	"math/big"
	"net/netip"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/template"
)

type color int

func (c color) String() string { return [...]string{"red", "green"}[c] }

type broken struct{}

var errBroken = errors.New("broken")

func (broken) MarshalText() ([]byte, error) { return nil, errBroken }

type upper struct{}

func (upper) Lookup(name string) any { return strings.ToUpper(name) }

type address struct {
	City string `uri:"city"`
	Geo  struct {
		Lat float64 `uri:"lat"`
	} `uri:"geo"`
	Tags []string `uri:"tag"`
	Zip  *int     `uri:"zip"`
}

type paging struct {
	Page int `uri:"page,omitempty"`
	Size int `uri:"size"`
}

type node struct{ Next, Other *node }

func TestEveryKindOfValue(t *testing.T) {
	home := address{City: "Oslo", Tags: []string{"a", "b"}}
	home.Geo.Lat = 59.9
	for _, c := range []struct {
		value any
		want  string
	}{
		{"a b/é", "?x=a%20b%2F%C3%A9"},
		{"\xff", "?x=%FF"},
		{"", "?x="},
		{[]byte("hi"), "?x=hi"},
		{false, "?x=false"},
		{int8(-8), "?x=-8"},
		{uint64(math.MaxUint64), "?x=18446744073709551615"},
		{1e21, "?x=1000000000000000000000"},
		{float32(0.1), "?x=0.1"},
		{new(new(7)), "?x=7"},
		{color(1), "?x=green"},
		{90 * time.Second, "?x=1m30s"},
		{time.Date(2026, 1, 2, 3, 4, 5, 0, time.UTC), "?x=2026-01-02T03%3A04%3A05Z"},
		{netip.MustParseAddr("192.0.2.1"), "?x=192.0.2.1"},
		{*big.NewInt(12), "?x=12"},
		{[]int{1, 2}, "?x=1&x=2"},
		{[2]color{0, 1}, "?x=red&x=green"},
		{[]any{"a", nil, 2}, "?x=a&x=2"},
		{map[string]int{"b": 2, "a": 1}, "?a=1&b=2"},
		{map[int]any{1: "a", 2: nil}, "?1=a"},
		{url.Values{"k": {"1", "2"}}, "?k=1&k=2"},
		{[]template.Pair{{Key: "z", Value: ""}, {Key: "a&b", Value: "1"}}, "?z=&a%26b=1"},
		{home, "?city=Oslo&geo.lat=59.9&tag=a&tag=b"},
		{nil, ""},
		{(*int)(nil), ""},
		{(*time.Time)(nil), ""},
		{[]string{}, ""},
		{map[string]any{"k": nil}, ""},
	} {
		assert.Equal(t, c.want, expand(t, "{?x*}", template.Values{"x": c.value}), "%#v", c.value)
	}
}

func TestBadValuesNameTheirVariable(t *testing.T) {
	loop := &node{}
	loop.Next, loop.Other = loop, loop
	var self any
	self = &self
	for i, value := range []any{
		make(chan int), func() {}, 1i, math.NaN(), math.Inf(1), [][]string{{"a"}}, []any{map[string]int{}},
		map[string]any{"k": map[string]int{"j": 1}}, struct{ hidden int }{1}, struct{ C chan int }{}, broken{}, loop, self,
	} {
		uri, err := try("/{a}{?bad}", template.Values{"bad": value})
		fault, ok := errors.AsType[*template.ValueError](err)
		require.True(t, ok, "value %d", i)
		assert.Equal(t, "bad", fault.Name, "%+v", value)
		assert.Empty(t, uri, "%+v", value)
	}
	_, err := try("{x}", template.Values{"x": broken{}})
	assert.ErrorIs(t, err, errBroken)
	_, err = try("{x}", []string{"x"})
	assert.ErrorContains(t, err, "vars is a []string")
	_, err = try("{x:1}", template.Values{"x": []string{"a"}})
	assert.ErrorContains(t, err, "prefix modifier cannot apply to a list")
}

func TestEveryKindOfVars(t *testing.T) {
	type key string
	type query struct {
		*paging
		Owner  string
		Secret string  `uri:"-"`
		Home   address `uri:"home"`
	}
	for _, c := range []struct {
		vars any
		want string
	}{
		{nil, ""},
		{(*query)(nil), ""},
		{map[string]any{"owner": 1}, "?owner=1"},
		{map[string]string{"owner": ""}, "?owner="},
		{map[key]int{"page": 2}, "?page=2"},
		{&template.Values{"page": 2}, "?page=2"},
		{url.Values{"owner": {"kitten"}, "page": {"1", "2"}}, "?owner=kit&page=1,2"},
		{query{Owner: "kit", Secret: "s"}, "?owner=kit&home.city="},
		{&query{paging: &paging{}, Home: address{City: "Oslo"}}, "?owner=&size=0&home.city=Oslo"},
		{upper{}, "?owner=OWN&page=PAGE&size=SIZE&Secret=SECRET&home.city=HOME.CITY"},
	} {
		assert.Equal(t, c.want, expand(t, "{?owner:3,page,size,Secret,home.city}", c.vars), "%#v", c.vars)
	}
}

func TestRulesBeyondTheExamples(t *testing.T) {
	values := template.Values{
		"w": "żółw", "t": "%C3%B1u%41", "f": []string{"on", ""}, "e": []string{""}, "n": 12345, "v": "<5% ?#&>%41",
		"m": []template.Pair{{Key: "a", Value: ""}, {Key: "b/c", Value: "1"}}, "nfd": "e\u0301", "user-id": 7, "f[é]": 1,
	}
	for _, c := range []struct {
		text string
		opts template.Option
		want string
	}{
		{"/señal/'%7e'", 0, "/se%C3%B1al/'%7e'"},
		{"{w:2}", 0, "%C5%BC%C3%B3"},
		{"{+t:1}{#t:3}", 0, "%C3%B1#%C3%B1u%41"},
		{"{t:2}", 0, "%25C"},
		{"{n:2}", 0, "12"},
		{"{;f*}{;e}{;m*}", 0, ";f=on;f;e=;a;b%2Fc=1"},
		{"{/m*}{+m*}", 0, "/a/b%2Fc=1a,b/c=1"},
		{"{+v}", 0, "%3C5%25%20?#&%3E%41"},
		{"{+v}?k={+v}", template.PlainText, "%3C5%25%20%3F%23&%3E%2541?k=%3C5%25%20%3F%23%26%3E%2541"},
		{"{nfd}", 0, "e%CC%81"},
		{"{nfd:1}", template.NFC, "%C3%A9"},
		{"/{user-id}{?f[é]}", template.Loose, "/7?f[%C3%A9]=1"},
	} {
		assert.Equal(t, c.want, expand(t, c.text, values, c.opts), c.text)
	}
}

func TestRequireAllRefusesAnUndefinedVariable(t *testing.T) {
	_, err := try("/{a}{?b}", template.Values{"a": "", "b": []int{}}, template.RequireAll)
	assert.ErrorIs(t, err, template.ErrUndefined)
	assert.ErrorContains(t, err, `"b"`)
}

func TestAppendLeavesDstAloneOnAnError(t *testing.T) {
	tmpl := template.MustParse("/a/{x}")
	got, err := tmpl.Append([]byte("> "), template.Values{"x": 1})
	require.NoError(t, err)
	assert.Equal(t, "> /a/1", string(got))
	got, err = tmpl.Append([]byte("> "), template.Values{"x": 1i})
	assert.Error(t, err)
	assert.Equal(t, "> ", string(got))
}

func TestWhatMustHaveAValue(t *testing.T) {
	assert.Empty(t, expand(t, "{(a)(b) ?}", nil, template.Snell))
	_, err := try("{(a)(b) ?}", nil, template.Snell, template.RequireAll)
	assert.ErrorIs(t, err, template.ErrUndefined)

	usual := struct {
		Page int `uri:"page,default=1"`
	}{1}
	assert.Empty(t, expand(t, "{?page}", usual))
	assert.Equal(t, "?page=1", expand(t, "{?page}", usual, template.RequireAll))

	_, err = try("{a}", template.Values{"a": func() {}}, template.NFC)
	assert.ErrorContains(t, err, "cannot be expanded")
}
