package router_test

import (
	"database/sql"
	"database/sql/driver"
	"encoding/json"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

func asJSON[T any](w http.ResponseWriter, _ *http.Request, v T) {
	text, _ := json.Marshal(v)
	_, _ = w.Write([]byte(strings.ReplaceAll(string(text), `"`, "")))
}

// reads checks what a typed handler gets for some targets: its struct as JSON without the quotes, or a status.
func reads[T any](t *testing.T, pattern string, targets vals) {
	t.Helper()
	r := router.New()
	router.Bind(r, pattern, asJSON[T])
	for target, want := range targets {
		assert.Equal(t, want, serve(t, r, "GET "+target), "%s: %s", pattern, target)
	}
}

// writes checks the link of a value. With want "", there must be no link.
func writes[T any](t *testing.T, pattern string, v T, want string) {
	t.Helper()
	link, err := router.Declare[T](router.New(), pattern).URL(v)
	if want == "" {
		assert.Error(t, err, link)
		return
	}
	require.NoError(t, err)
	assert.Equal(t, want, link)
}

func expands(t *testing.T, text string, v any, want string) {
	t.Helper()
	uri, err := template.MustParse(text).Expand(v)
	require.NoError(t, err)
	assert.Equal(t, want, uri)
}

type paging struct {
	Page  int `uri:"page,omitempty"`
	Limit int `uri:"limit,default=20"`
}

func TestADefaultStandsInForAnAbsentValue(t *testing.T) {
	type params struct {
		Limit int           `uri:"limit,default=20"`
		Sort  string        `uri:"sort,default=name,omitempty"`
		Open  *bool         `uri:"open,default=true"`
		Wait  time.Duration `uri:"wait,omitempty,default=90s"`
	}
	const pattern, usual = "/{?limit,sort,open,wait}", "{Limit:20,Sort:name,Open:true,Wait:90000000000}"
	reads[params](t, pattern, vals{
		"/": usual, "/?limit=&sort=&open=&wait=": usual, "/?limit&sort&open": usual, "/?limit=x": "400",
		"/?limit=0&sort=id&open=off&wait=0s": "{Limit:0,Sort:id,Open:false,Wait:0}",
	})
	reads[params](t, "/?limit={limit}{&sort,open,wait}", vals{"/?limit=": usual})
	for want, v := range map[string]params{
		"/": {Limit: 20, Sort: "name", Open: new(true), Wait: 90 * time.Second}, "/?limit=0": {}, "/?sort=id&open=false": {Limit: 20, Sort: "id", Open: new(false)},
	} {
		writes(t, pattern, v, want)
		expands(t, pattern, v, want)
	}
	writes(t, "/{limit}/{sort}{?open,wait}", params{Limit: 20}, "/20/name")
	writes(t, "/x{/limit}{/sort}{?open,wait}", params{Limit: 20, Sort: "id"}, "/x/20/id?open=true&wait=1m30s")
	writes(t, "/{?sort}", struct {
		Sort string `uri:"sort,default=name"`
	}{}, "")

	type nested struct {
		A paging
		B *paging
	}
	reads[nested](t, "/{;b*}{?a*}", vals{"/": "{A:{Page:0,Limit:20},B:null}", "/;page=2?limit=": "{A:{Page:0,Limit:20},B:{Page:2,Limit:20}}"})
	writes(t, "/{;b*}{?a*}", nested{paging{2, 20}, &paging{0, 20}}, "/;limit=20?page=2")
	reads[struct{ paging }](t, "/{?page,limit}", vals{"/": "{Page:0,Limit:20}"})
}

func TestADefaultThatItsFieldCannotHold(t *testing.T) {
	type small struct {
		N int8 `uri:"n,default=128"`
	}
	type list struct {
		N []int `uri:"n,default=1"`
	}
	for _, h := range []http.Handler{router.Typed(prints[small]), router.Typed(prints[list]), router.Typed(prints[struct{ N *small }])} {
		_, err := router.New().Add("/{?n*}", h)
		require.ErrorContains(t, err, "cannot hold its default", "%+v", h)
	}
	_, err := template.MustParse("{?n}").Expand(small{})
	require.ErrorContains(t, err, "cannot hold its default")
	assert.ErrorContains(t, match.Vars{}.Decode(new(small)), "cannot hold its default")
}

type (
	span     struct{ Min, Max *int }
	criteria struct {
		State string            `uri:"state,omitempty"`
		Age   *span             `uri:"age"`
		Tags  []string          `uri:"tags"`
		Meta  map[string]string `uri:"meta"`
		Sort  []paging          `uri:"sort"`
		IDs   []int             `uri:"ids,pipe"`
	}
	bracketed struct {
		F  *criteria                   `uri:"f,brackets"`
		ID []int                       `uri:"id,brackets"`
		M  map[string]map[string][]int `uri:"m,brackets"`
		A  map[string]any              `uri:"a,brackets"`
	}
)

const bracketsPattern = "/{?f*,id*,m*,a*}"

func TestKeysWithBracketsAreReadAndWritten(t *testing.T) {
	const none = "{F:null,ID:null,M:null,A:null}"
	with := func(field, value string) string { return strings.Replace(none, field+":null", field+":"+value, 1) }
	reads[bracketed](t, bracketsPattern, vals{
		"/?utm=1&ff[state]=x&f[unknown]=1&f=": none,
		"/?f[state]=open&f%5Bage%5D%5bmax%5d=3&f[tags][]=a&f[tags][]=b&f[meta][k]=v&f[sort][1][page]=2&f[sort][0][limit]=5&f[ids]=1|2": with("F",
			"{State:open,Age:{Min:null,Max:3},Tags:[a,b],Meta:{k:v},Sort:[{Page:0,Limit:5},{Page:2,Limit:20}],IDs:[1,2]}"),
		"/?id[]=1&id[]=2": with("ID", "[1,2]"), "/?id=1&id=2": with("ID", "[1,2]"), "/?id[10]=3&id[9]=2&id[0]=1": with("ID", "[1,2,3]"),
		"/?id[999999999999999999999]=1": with("ID", "[1]"), "/?id[]=": none,
		"/?m[a][b][]=1&m[a][c]=2": with("M", "{a:{b:[1],c:[2]}}"), "/?a[x]=1&a[y][]=2&a[z][k]=3": with("A", "{x:1,y:[2],z:{k:3}}"),
		"/?id[x]=1": "400", "/?id[-1]=1": "400", "/?id[01]=1": "400", "/?id[0][0]=1": "400", "/?id[]=x": "400", "/?f[state][x]=1": "400", "/?f[age]=1": "400",
		"/?f[state=1": "400", "/?f[state]x=1": "400", "/?f[[state]]=1": "400", "/?m[a]=1": "400", "/?f[sort][x][page]=1": "400",
		"/?a" + strings.Repeat("[k]", 17) + "=1": "400",
		"/?a" + strings.Repeat("[k]", 16) + "=1": with("A", strings.Repeat("{k:", 16)+"1"+strings.Repeat("}", 16)),
	})
	v := bracketed{F: &criteria{State: "open", Age: &span{Max: new(3)}}, ID: []int{1, 2}}
	const want = "/?f%5Bstate%5D=open&f%5Bage%5D%5BMax%5D=3&id%5B%5D=1&id%5B%5D=2"
	writes(t, bracketsPattern, v, want)
	expands(t, bracketsPattern, v, want)
	writes(t, bracketsPattern, bracketed{A: map[string]any{"a]b": "1"}}, "")

	type mixed struct {
		Rest map[string]string
		F    []template.Pair `uri:"f,brackets"`
	}
	reads[mixed](t, "/{?rest*,f*}", vals{"/?x=1&f[b]=2&f[a][c][d]=3": "{Rest:{x:1},F:[{Key:b,Value:2},{Key:a[c][d],Value:3}]}"})
	writes(t, "/{?rest*,f*}", mixed{map[string]string{"x": "1"}, []template.Pair{{Key: "b", Value: "2"}}}, "/?x=1&f%5Bb%5D=2")
	reads[struct{ Q bracketed }](t, "/{?q*}", vals{"/?id[]=1&id[]=2": "{Q:" + with("ID", "[1,2]") + "}"})

	r := router.New()
	router.Declare[bracketed](r, bracketsPattern, router.Name("it"))
	link, err := r.Link("it", "id", []string{"7"}, "f", map[string]string{"state": "x"})
	require.NoError(t, err)
	assert.Equal(t, "/?f%5Bstate%5D=x&id%5B%5D=7", link)
	_, vars, _ := r.Lookup(request(t, "GET "+link))
	link, err = r.Link("it", vars, "m", map[string]any{"a": map[string]int{"b": 1}})
	require.NoError(t, err)
	assert.Equal(t, "/?f%5Bstate%5D=x&id%5B%5D=7&m%5Ba%5D%5Bb%5D=1", link)

	router.Bind(r, "/flat{?rest*,f}", prints[mixed])
	assert.ErrorContains(t, r.Check(), "write f* in the pattern")
}

func TestListsWithPipesAndSpacesAreReadAndWritten(t *testing.T) {
	type params struct {
		ID   []int    `uri:"id,pipe"`
		Word []string `uri:"word,space"`
	}
	for _, pattern := range []string{"/{?id,word}", "/{?id*,word*}"} {
		reads[params](t, pattern, vals{
			"/?id=1%7C2|3&id=4&word=a,b+c%20d%2Be": "{ID:[1,2,3,4],Word:[a,b,c,d+e]}", "/?id=&word=": "{ID:null,Word:null}", "/?id=1,2": "400",
		})
		writes(t, pattern, params{[]int{1, 2}, []string{"a|b", "c"}}, "/?id=1%7C2&word=a%7Cb%20c")
		expands(t, pattern, params{ID: []int{1, 2}}, "/?id=1%7C2")
		writes(t, pattern, params{Word: []string{"a b"}}, "")
	}
	reads[params](t, "/{id}?word={word}", vals{"/1%7C2?word=+a": "{ID:[1,2],Word:[,a]}"})
}

// Law 2.
func TestALinkWithTagOptionsDecodesToItsStruct(t *testing.T) {
	type params struct {
		bracketed
		Words []string `uri:"words,space"`
		Limit int      `uri:"limit,default=2"`
		Qty   []*int   `uri:"qty"`
	}
	linked := 0
	rapid.Check(t, func(t *rapid.T) {
		text, number := rapid.OneOf(rapid.StringMatching("[a-c]{1,2}"), rapid.StringMatching("[a-c]{1,2}"), rapid.Custom(testkit.Awkward)), rapid.IntRange(0, 3)
		numbers, pointer := rapid.SliceOfN(number, 1, 3), rapid.Ptr(number, true)
		var want params
		want.Limit, want.ID = number.Draw(t, "limit"), numbers.Draw(t, "id")
		want.Words, want.Qty = rapid.SliceOfN(text, 1, 2).Draw(t, "words"), append(rapid.SliceOfN(pointer, 0, 2).Draw(t, "qty"), new(1))
		if rapid.Bool().Draw(t, "has f") {
			want.F = &criteria{
				State: text.Draw(t, "state"), Age: &span{pointer.Draw(t, "min"), new(1)}, Tags: rapid.SliceOfN(text, 1, 2).Draw(t, "tags"),
				Meta: rapid.MapOfN(text, text, 1, 2).Draw(t, "meta"), Sort: []paging{{1, number.Draw(t, "sort")}}, IDs: numbers.Draw(t, "ids"),
			}
		} else {
			want.M = rapid.MapOfN(text, rapid.MapOfN(text, numbers, 1, 2), 1, 2).Draw(t, "m")
		}
		var got params
		r := router.New(router.BasePath("/base"), router.With(copies), testkit.Pick(t, router.Option{}, router.NoPathValue()))
		pattern := testkit.Pick(t, "/{limit}{?f*,id*,m*,a*,words,qty}", "{/limit}{?words*,qty*,a*,m*,id*,f*}")
		e := router.Bind(r.Group("/g"), pattern, func(_ http.ResponseWriter, _ *http.Request, p params) { got = p })
		if link, err := e.URL(want); err == nil {
			linked++
			require.Empty(t, serve(t, r, "GET "+strings.TrimPrefix(link, "/base")))
			require.Equal(t, want, got, link)
		}
	})
	assert.Greater(t, linked, 150)
}

// Whatever decodes has a link that decodes alike, or none.
func FuzzBrackets(f *testing.F) {
	for _, query := range []string{"f[age][max]=3&id[]=1", "a[x][0][y]=1&a[z][]=2", "f[sort][7][page]=1&f[ids]=1|2", "m[a][b][2]=1&id[9]=0"} {
		f.Add(query)
	}
	r := router.New()
	e := router.Declare[bracketed](r, bracketsPattern)
	m := match.MustCompile(template.MustParse(bracketsPattern))
	f.Fuzz(func(t *testing.T, query string) {
		var first, second bracketed
		if vars, ok := m.Match("/?" + query); !ok || vars.Decode(&first) != nil {
			return
		}
		link, err := e.URL(first)
		if err != nil {
			return
		}
		vars, _ := m.Match(link)
		require.NoError(t, vars.Decode(&second))
		assert.Equal(t, link, e.Href(second))
	})
}

func TestABlankRequiredKey(t *testing.T) {
	refuses := vals{"/?v=": "400", "/?v": "400", "/?v=&v=": "400"}
	reads[struct{ V int }](t, "/?v={v}", refuses)
	reads[struct{ V *float64 }](t, "/?v={v}", refuses)
	reads[struct{ V []int }](t, "/?v={v}", refuses)
	reads[struct{ V time.Time }](t, "/?v={v}", refuses)
	reads[struct{ V sql.NullInt64 }](t, "/?v={v}", refuses)
	reads[struct{ W, V int }](t, "/map?{w},{v}", vals{"/map?1,": "400"})
	reads[struct{ V []int }](t, "/?v={v}", vals{"/?v=&v=1": "{V:[1]}"})
	reads[struct{ V bool }](t, "/?v={v}", vals{"/?v": "{V:true}", "/?v=": "400"})
	reads[struct{ V string }](t, "/?v={v}", vals{"/?v=": "{V:}"})
	reads[struct{ V *string }](t, "/?v={v}", vals{"/?v=": "{V:}"})
	reads[struct{ V int }](t, "/{?v}", vals{"/?v=": "{V:0}"})
}

func TestABlankMemberKeepsItsPlaceIfItCanBeNull(t *testing.T) {
	reads[struct{ V []*int }](t, "/{?v*}", vals{"/?v=3&v=&v=9": "{V:[3,null,9]}", "/?v=": "{V:null}"})
	reads[struct{ V [3]*int }](t, "/{v}", vals{"/3,,9": "{V:[3,null,9]}", "/3,9": "400", "/1,2,3,4": "400"})
	reads[struct{ V []sql.NullBool }](t, "/{?v}", vals{"/?v=,1": "{V:[{Bool:false,Valid:false},{Bool:true,Valid:true}]}"})
	reads[struct{ V map[string][]*int }](t, "/{?v*}", vals{"/?k=&k=1": "{V:{k:[null,1]}}"})
	reads[struct{ V []int }](t, "/{?v*}", vals{"/?v=3&v=&v=9": "{V:[3,9]}"})
	writes(t, "/{?v*}", struct{ V []*int }{[]*int{new(3), nil, new(9)}}, "/?v=3&v=&v=9")
}

func TestTwoExplodedStructs(t *testing.T) {
	type params struct {
		Filter struct{ State string }
		Paging *struct{ Page int }
	}
	const pattern = "/{?filter*,paging*}"
	reads[params](t, pattern, vals{
		"/?utm=1": "{Filter:{State:},Paging:null}", "/?page=": "{Filter:{State:},Paging:null}", "/?state=open&page=2": "{Filter:{State:open},Paging:{Page:2}}",
	})
	writes(t, pattern, params{struct{ State string }{"open"}, &struct{ Page int }{2}}, "/?State=open&Page=2")
	rt := router.New().Get(pattern, plainEcho)
	_, err := rt.URL(template.Values{"filter": vals{"a": "1"}, "paging": vals{"b": "2"}})
	require.NoError(t, err)
	_, err = rt.URL(template.Values{"filter": vals{"a": "1"}, "paging": vals{"a": "2"}})
	assert.Error(t, err, "the key would have both values")
}

// A nullable has a text even when it is null.
type nullable struct{ text string }

func (n nullable) MarshalText() ([]byte, error) { return []byte("<" + n.text + ">"), nil }

func (n nullable) Value() (driver.Value, error) {
	return sql.NullString{String: n.text, Valid: n.text != ""}.Value()
}

func TestNullIsUndefinedWhateverItsText(t *testing.T) {
	expands(t, "{?a,b,c}", template.Values{"a": nullable{}, "b": &nullable{"x"}, "c": []nullable{{}, {"y"}}}, "?b=%3Cx%3E&c=%3Cy%3E")
}

func TestAnIPv6AddressIsOneHost(t *testing.T) {
	for text, uri := range (vals{"{host}:{port}": "[::1]:8080", "tcp://{host}:{port}/x": "tcp://[::1]:8080/x", "ssh://{u}@{host}:{port}": "ssh://me@[::1]:8080"}) {
		m := match.MustCompile(template.MustParse(text))
		for host := range strings.FieldsSeq("[::1] [2001:DB8::1.2.3.4] example.com") {
			vars, _ := m.Match(strings.Replace(uri, "[::1]", host, 1))
			assert.Equal(t, host+" 8080", vars.Get("host")+" "+vars.Get("port"), text)
		}
	}
	vars, _ := match.MustCompile(template.MustParse("urn:/{a}:{b}")).Match("urn:/[::1]:2")
	assert.Equal(t, "[", vars.Get("a"), "only a host is read so")

	for pattern, want := range (vals{"{host}:{port}/x": "//[::1]:8080/x", "http://{host}/x{?port}": "http://[::1]/x?port=8080"}) {
		r := router.New()
		link, err := r.MustAdd(pattern, echo).URL(vals{"host": "[::1]", "port": "8080"})
		require.NoError(t, err)
		assert.Equal(t, want, link)
		assert.Equal(t, pattern+" host=[::1] port=8080", serve(t, r, "GET /x?port=8080 [::1]:8080"))
		_, err = r.Routes()[0].URL(vals{"host": "[evil/]", "port": "1"})
		assert.Error(t, err)
	}
}

func TestARequiredDelimitedListMayStartWithABlank(t *testing.T) {
	type ids struct {
		ID []int `uri:"id,pipe"`
	}
	reads[ids](t, "/?id={id}", vals{"/?id=&id=1|2": "{ID:[1,2]}", "/?id=": "400", "/?id=1": "{ID:[1]}"})
}

func TestOmitZeroAsksThroughAPointer(t *testing.T) {
	type since struct {
		At *time.Time `uri:"at,omitzero" layout:"2006"`
		N  *int       `uri:"n,omitzero"`
	}
	expands(t, "{?at,n}", since{}, "")
	expands(t, "{?at,n}", since{new(time.Time), new(0)}, "?n=0")
	expands(t, "{?at,n}", since{At: new(time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC))}, "?at=2026")
}
