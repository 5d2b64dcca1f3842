package match_test

import (
	"errors"
	"net/netip"
	"net/url"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/template"
)

func pairs(items ...string) (list []template.Pair) {
	for ; len(items) > 0; items = items[2:] {
		list = append(list, template.Pair{Key: items[0], Value: items[1]})
	}
	return list
}

func TestTheAccessorChoosesTheType(t *testing.T) {
	for _, c := range []struct {
		text, uri, get, raw string
		list                []string
		pairs               []template.Pair
		json                string
	}{
		{"/{x}", "/a%2C1,b", "a,1,b", "a%2C1,b", []string{"a,1", "b"}, pairs("a,1", "b"), `{"x":"a,1,b"}`},
		{"{/x*}", "/a%2F1/b,c", "a/1/b,c", "a%2F1/b,c", []string{"a/1", "b,c"}, pairs("a/1", "", "b,c", ""), `{"x":["a/1","b,c"]}`},
		{"{/x*}", "/z=1/a%3D", "z=1/a=", "z=1/a%3D", []string{"z=1", "a="}, pairs("z", "1", "a=", ""), `{"x":["z=1","a="]}`},
		{"{.x*}", ".dot=..k=1", "dot=..k=1", "dot=..k=1", []string{"dot=", "", "k=1"}, pairs("dot", ".", "k", "1"), `{"x":{"dot":".","k":"1"}}`},
		{"{;x*}", ";x=1;x", "1", "x=1;x", []string{"1", ""}, pairs("x", "1", "x", ""), `{"x":["1",""]}`},
		{"{?x}", "?x=a+1,b&x=c", "a 1,b", "a+1,b", []string{"a 1", "b", "c"}, pairs("a 1", "b"), `{"x":"a 1,b"}`},
		{"{?x*,y}", "?x=1,2&utm=u&y=0&x=3", "1,2", "1,2", []string{"1,2", "3"}, pairs("x", "1,2", "utm", "u", "x", "3"), `{"x":["1,2","3"],"y":"0"}`},
		{"{?x*}", "?k=1&j=%26&k=2", "", "", nil, pairs("k", "1", "j", "&", "k", "2"), `{"x":{"k":["1","2"],"j":"\u0026"}}`},
		{"{?x}", "?x", "", "", []string{""}, pairs("", ""), `{"x":""}`},
		{"{?x}", "", "", "", nil, nil, `{}`},
	} {
		v := mustMatch(t, c.text, c.uri)
		assert.Equal(t, c.json != "{}", v.Has("x"), c.uri)
		assert.Equal(t, c.get, v.Get("x"), c.uri)
		assert.Equal(t, c.raw, v.Raw("x"), c.uri)
		assert.Equal(t, c.list, v.List("x"), c.uri)
		assert.Equal(t, c.pairs, v.Pairs("x"), c.uri)
		assert.Equal(t, c.json, marshal(t, v), "%+v", c)
	}
}

func TestZeroVarsHasNothing(t *testing.T) {
	var v match.Vars
	assert.False(t, v.Has("x"))
	assert.Empty(t, v.Get("x")+v.Raw("x"))
	assert.Equal(t, "{}", marshal(t, v))
	assert.NoError(t, v.Decode(new(struct{ X int })))
}

func TestVarsExpandAnotherTemplate(t *testing.T) {
	v := mustMatch(t, "/{who}/{+path}{?tags*}", "/kit@example.org/a%20b/c?tags=x+y&tags=z")
	uri, err := template.MustParse("{/path,tags*}/{who:3}/{+path}").Expand(v)
	require.NoError(t, err)
	assert.Equal(t, "/a%20b%2Fc/x%20y/z/kit/a%20b/c", uri)
}

type Paging struct {
	Page *int `uri:"page"`
	Size int  `uri:"size"`
}

func TestDecodeFillsEachKindOfField(t *testing.T) {
	type params struct {
		*Paging
		ID     uint16
		Path   []string       `uri:"path"`
		Dry    bool           `uri:"dry"`
		Ratio  float32        `uri:"ratio"`
		Addr   netip.Addr     `uri:"addr"`
		Wait   time.Duration  `uri:"wait"`
		IDs    []int8         `uri:"ids"`
		Point  [2]int         `uri:"point"`
		Sizes  map[string]int `uri:"sizes"`
		Absent *string        `uri:"absent"`
		Hidden string         `uri:"-"`
		Geo    struct {
			Lat float64 `uri:"lat"`
		} `uri:"geo"`
		Rest url.Values `uri:"rest"`
	}
	tmpl := template.MustParse("/{id}{/path*}{?page,size,dry,ratio,addr,wait,ids,point,sizes,absent,Hidden,geo.lat,rest*}")
	v := mustMatch(t, tmpl.String(), "/7/a%2Fb/c?page=2&dry&ratio=0.5&addr=::1&wait=1m&ids=1,-2&point=3,4&sizes=s,1&Hidden=h&geo.lat=1.5&k=1&k=2")
	want := params{
		Paging: &Paging{Page: new(2)}, ID: 7, Path: []string{"a/b", "c"}, Dry: true, Ratio: 0.5, Addr: netip.IPv6Loopback(),
		Wait: time.Minute, IDs: []int8{1, -2}, Point: [2]int{3, 4}, Sizes: map[string]int{"s": 1}, Rest: url.Values{"k": {"1", "2"}},
	}
	want.Geo.Lat = 1.5
	var got, again params
	require.NoError(t, v.Decode(&got))
	assert.Equal(t, want, got)

	uri, err := tmpl.Expand(got)
	require.NoError(t, err)
	require.NoError(t, mustMatch(t, tmpl.String(), uri).Decode(&again))
	assert.Equal(t, want, again)
}

func TestDecodePairsAndStrayKeys(t *testing.T) {
	var got struct {
		Filter Paging          `uri:"filter"`
		N      int             `uri:"n"`
		M      []template.Pair `uri:"m"`
	}
	got.N = 5
	require.NoError(t, mustMatch(t, "{;m*}{?filter*,n*}", ";b=1;a?size=3&utm=x").Decode(&got))
	assert.Equal(t, Paging{Size: 3}, got.Filter)
	assert.Equal(t, 5, got.N)
	assert.Equal(t, pairs("b", "1", "a", ""), got.M)
}

func TestADecodeErrorNamesItsCause(t *testing.T) {
	for _, c := range []struct {
		uri     string
		dst     any
		message string
	}{
		{"/300", new(struct{ X int8 }), `variable "x": cannot read "300" as int8: value out of range`},
		{"/-1", new(struct{ X *uint }), `variable "x": cannot read "-1" as uint: invalid syntax`},
		{"/1e39", new(struct{ X float32 }), "out of range"},
		{"/NaN", new(struct{ X float64 }), "invalid syntax"},
		{"/maybe", new(struct{ X bool }), "as bool"},
		{"/1,b", new(struct{ X []int }), `cannot read "b" as int`},
		{"/1,2,3", new(struct{ X [2]int }), "3 members"},
		{"/1,2", new(struct{ X [3]int }), "2 members"},
		{"/k,1,j", new(struct{ X map[string]int }), "a key has no value"},
		{"/k,v", new(struct{ X map[string]int }), `key "k"`},
		{"/a", new(struct{ X netip.Addr }), "as netip.Addr"},
		{"/a", new(struct{ X chan int }), "not supported"},
	} {
		err := mustMatch(t, "/{x}", c.uri).Decode(c.dst)
		_, typed := errors.AsType[*match.DecodeError](err)
		assert.True(t, typed, "%+v", c)
		assert.ErrorContains(t, err, c.message, "%+v", c)
	}
	for _, dst := range []any{nil, struct{}{}, new(int), (*Paging)(nil)} {
		assert.ErrorContains(t, mustMatch(t, "/{x}", "/1").Decode(dst), "pointer to a struct", "%+v", dst)
	}
}

func TestNumberReadsOneNumber(t *testing.T) {
	v := mustMatch(t, "/{x}{?y}", "/200")
	n, err := match.Number[uint8](v, "x")
	require.NoError(t, err)
	assert.Equal(t, uint8(200), n)
	_, err = match.Number[int8](v, "x")
	assert.ErrorIs(t, err, strconv.ErrRange)
	_, err = match.Number[float64](v, "y")
	assert.ErrorIs(t, err, template.ErrUndefined)
}
