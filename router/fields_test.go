package router_test

// These are about what the fields of a typed route get, and what its links make of them.

import (
	"database/sql"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"reflect"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

// listsID is middleware that adds the List and the PathValue of id to the header Trail.
func listsID(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
		w.Header().Add("Trail", fmt.Sprint(router.Vars(req).List("id"), " ", req.PathValue("id")))
		next.ServeHTTP(w, req)
	})
}

type (
	plainIDs     struct{ ID []string }
	bracketedIDs struct {
		ID []string `uri:"id,brackets"`
	}
	pipedIDs struct {
		ID []string `uri:"id,pipe"`
	}
)

func TestAGuardsListHasAllThatTheHandlersSliceHas(t *testing.T) {
	r := router.New(router.With(listsID))
	router.Bind(r, "/plain{?id}", prints[plainIDs])
	router.Bind(r, "/brackets{?id*}", prints[bracketedIDs])
	router.Bind(r, "/pipe{?id}", prints[pipedIDs])
	r.Handle("/wrapped{?id}", clones(router.Typed(prints[plainIDs])))
	for _, target := range []string{
		"/plain?id=mine&id=yours", "/wrapped?id=mine&id=yours", "/brackets?id[]=mine&id[]=yours", "/brackets?id[7]=yours&id=mine", "/pipe?id=mine&id=yours",
	} {
		assert.Equal(t, "200 [[mine yours] mine]", trail(t, r, "DELETE "+target), target)
		assert.Equal(t, "{[mine yours]}", serve(t, r, "DELETE "+target), target)
	}
}

func TestABracketedMemberMustFitItsConstraint(t *testing.T) {
	r := router.New(router.Where("id", "[0-9]+"))
	router.Bind(r, "/a{?id*}", prints[bracketedIDs])
	r.Handle("/wrapped{?id*}", clones(router.Typed(prints[bracketedIDs])))
	assertServes(t, r, vals{
		"GET /a?id=x": "400", "GET /a?id[]=x": "400", "GET /a?id[0]=1&id[1]=x": "400", "GET /wrapped?id[]=x": "400", "GET /a?id[]=1&id[]=": "{[1]}",
	})
	_, err := router.Declare[bracketedIDs](r, "/b{?id*}").URL(bracketedIDs{[]string{"x"}})
	require.ErrorContains(t, err, "constraint")
}

func TestSetVarGivesExactlyItsMembers(t *testing.T) {
	for _, members := range [][]string{{"a|7"}, {"a|7", "b,c"}, {"a", "7"}} {
		r := router.New(router.With(edits(func(req *http.Request) { router.SetVar(req, "id", members...) })))
		router.Bind(r, "/pipe{?id}", prints[pipedIDs])
		router.Bind(r, "/brackets{?id*}", prints[bracketedIDs])
		r.Handle("/wrapped{?id}", clones(router.Typed(prints[pipedIDs])))
		want := fmt.Sprint(pipedIDs{members})
		assertServes(t, r, vals{"GET /pipe?id=1|2": want, "GET /wrapped?id=1|2": want, "GET /brackets?id[]=1": want})
	}
}

func TestCheckFindsWhatAStructCannotMean(t *testing.T) {
	type at struct {
		At time.Time `layout:"unix"`
	}
	type days struct {
		At []sql.NullTime `layout:"YYYY-MM-DD"`
	}
	type required struct {
		Q string `uri:"q,required"`
	}
	type mistyped struct {
		Q []string `uri:"q,coma"`
	}
	for want, build := range map[string]func(*router.Router){
		`"userId" and "userID" both fill the field UserID`: binds[struct{ UserID string }]("/users/{userId}/a{?userID}"),
		`the layout "unix" of the field At`:                binds[at]("/a{?at}"),
		`the layout "YYYY-MM-DD"`:                          binds[days]("/a{?at}"),
		`option "required"; remove it`:                     binds[required]("/a{?q}"),
		`write "comma", or remove it`:                      binds[mistyped]("/a{?q}"),
	} {
		r := router.New()
		build(r)
		assert.ErrorContains(t, r.Check(), want, want)
	}
}

func TestALinkFromVarsKeepsWhatTheRouteReadsAndNoMore(t *testing.T) {
	type list struct {
		Tag    []string
		Dry    bool
		Page   int
		Filter sieve
	}
	r := router.New()
	router.Bind(r, "/typed{?tag,dry,page}", prints[list], router.Name("typed"))
	router.Bind(r, "/exploded{?filter*,tag*,page}", prints[list], router.Name("exploded"))
	r.Get("/plain{?tag,dry,page}", plainEcho, router.Name("plain"))
	r.Get("/any{?filter*,tag*,page}", plainEcho, router.Name("any"))
	r.Get("/files/{+path}{?page}", plainEcho, router.Name("files"))
	for _, c := range []struct {
		target, name string
		value        any
		want         string
	}{
		{"/typed?tag=a&tag=b&dry", "page", 2, "/typed?tag=a&tag=b&dry&page=2"},
		{"/plain?tag=a,b&tag=c+d&dry", "page", 2, "/plain?tag=a,b&tag=c%20d&dry&page=2"},
		{"/exploded?tag=a&token=secret&open", "page", 2, "/exploded?open&tag=a&page=2"},
		{"/exploded?tag=a&min=1", "tag", "b", "/exploded?min=1&tag=b"},
		{"/exploded?min=1&tag=a", "filter", nil, "/exploded?tag=a"},
		{"/any?tag=a&min=1", "tag", "b", "/any?min=1&tag=b"},
		{"/any?min=1&tag=a", "filter", nil, "/any?tag=a"},
		{"/any?tag=a&token=kept", "page", 2, "/any?tag=a&token=kept&page=2"},
		{"/files/a%2Fb/c", "page", 2, "/files/a%2Fb/c?page=2"},
	} {
		rt, vars, ok := r.Lookup(request(t, "GET "+c.target))
		require.True(t, ok, c.target)
		link, err := r.Link(rt.Name(), vars, c.name, c.value)
		require.NoError(t, err, c.target)
		assert.Equal(t, c.want, link, "%+v", c)
	}
}

func TestWhatAZeroMeansInALink(t *testing.T) {
	type page struct {
		Page  string
		N     int
		State state
	}
	writes(t, "/docs{/page}{?state}", page{}, "/docs")
	writes(t, "/docs{?page,n}", page{}, "/docs?page=&n=0")
	writes(t, "/docs{/page}{/n}", page{}, "/docs")
	r := router.New(router.Inherit("safe", "lang"), router.Where("n", "[1-9]"))
	assert.Equal(t, "/n?page=", router.Declare[page](r, "/n{?page,n}").Href(page{}))

	type view struct {
		Safe bool `uri:"safe,default=true"`
		Lang *string
	}
	e := router.Bind(r, "{/lang}/view{?safe}", func(w http.ResponseWriter, _ *http.Request, v view) { _, _ = fmt.Fprint(w, v.Safe) })
	from := e.From(routedTo(t, r, "/de/view?safe=true"))
	assert.Equal(t, []string{"/view?safe=false", "/view", "/de/view?safe=true", "/view"},
		[]string{e.Href(view{}), e.Href(view{Safe: true}), from.Href(view{}), from.Href(view{true, new("")})})
}

// A secret hides its text, and a price has two forms of one value.
type (
	secret struct{ text string }
	price  struct{ cents, shown int }
)

func (secret) String() string { return "REDACTED" }

func (s *secret) UnmarshalText(text []byte) error {
	s.text = string(text)
	return nil
}

func (p price) String() string         { return fmt.Sprint(p.cents) }
func (p price) Equal(other price) bool { return p.cents == other.cents }

func (p *price) UnmarshalText(text []byte) error {
	_, err := fmt.Sscan(string(text), &p.cents)
	return err
}

// Sorting and sorting have a String method, as a struct that is logged has.
type (
	Sorting struct{ By, Order string }
	sorting struct{ By string }
)

func (s Sorting) String() string { return "by " + s.By }
func (s sorting) String() string { return "by " + s.By }

func linkError[T any](pattern string, v T) error {
	_, err := router.Declare[T](router.New(), pattern).URL(v)
	return err
}

func TestNoLinkChangesAValueInSilence(t *testing.T) {
	type ranged struct{ Range struct{ Min, Max int } }
	type sorted struct{ Sorting }
	type hidden struct{ sorting }
	type address struct{ U url.URL }
	var both, lower ranged
	both.Range.Max, lower.Range.Min = 9, 1

	require.ErrorContains(t, linkError("/reset/{token}", struct{ Token secret }{secret{"s3"}}), "another value with the same text")
	require.ErrorContains(t, linkError("/a{?range.min}", both), "Range.Max would be lost")
	require.ErrorContains(t, linkError("/a{?by}", sorted{Sorting{"age", "up"}}), "Order would be lost")
	require.ErrorContains(t, linkError("/a{?u.host}", address{url.URL{Host: "a", Path: "/b"}}), "U.Path would be lost")
	writes(t, "/p/{price}", struct{ Price price }{price{250, 3}}, "/p/250")
	writes(t, "/a{?range.min}", lower, "/a?range.min=1")
	writes(t, "/a{?by}", sorted{Sorting{By: "age"}}, "/a?by=age")
	writes(t, "/a{?by}", hidden{sorting{"age"}}, "/a?by=age")
	expands(t, "{by}/{sorting}", sorted{Sorting{By: "age"}}, "age/by%20age")
	writes(t, "/a{?u.host}", address{url.URL{Host: "a"}}, "/a?u.host=a")
}

func TestADateHasALinkInEveryZoneAndSeason(t *testing.T) {
	type stay struct {
		From  time.Time `layout:"2006-01-02"`
		Until day       `uri:"until,omitzero" layout:"2006-01-02"`
	}
	type visit struct {
		At time.Time `layout:"2006-01-02T15:04"`
	}
	e := router.Declare[stay](router.New(), "/s{?from,until}")
	for _, zone := range []string{"Europe/Berlin", "Europe/London", "America/Santiago", "Pacific/Kiritimati"} {
		place, err := time.LoadLocation(zone)
		require.NoError(t, err, zone)
		for n := range 365 {
			start := time.Date(2026, 1, 1+n, 12, 0, 0, 0, place)
			for start.Add(-time.Hour).Day() == start.Day() {
				start = start.Add(-time.Hour)
			}
			date := start.Format(time.DateOnly)
			require.Equal(t, "/s?from="+date+"&until="+date, e.Href(stay{start, day{start}}), zone)
		}
	}
	_, err := e.URL(stay{From: time.Date(2026, 3, 1, 10, 0, 0, 0, east)})
	require.ErrorContains(t, err, "would come back as")
	assert.Equal(t, "/v?at=2026-03-01T09%3A00", router.Declare[visit](router.New(), "/v{?at}").Href(visit{time.Date(2026, 3, 1, 10, 0, 0, 0, east)}))
}

func TestAnEscapedCommaPartsNumbersAndTheMembersOfACommaList(t *testing.T) {
	type lists struct {
		IDs   []int
		Words []string
		Tags  []string `uri:"tags,comma"`
	}
	r := router.New()
	e := router.Bind(r, "/a{?ids,words,tags}", func(w http.ResponseWriter, _ *http.Request, v lists) {
		_, _ = fmt.Fprintf(w, "%d %q %q", v.IDs, v.Words, v.Tags)
	})
	form := url.Values{"ids": {"1,2"}, "words": {"a,b"}, "tags": {"a,b"}}
	assert.Equal(t, `[1 2] ["a,b"] ["a" "b"]`, serve(t, r, "GET /a?"+form.Encode()))
	assert.Equal(t, "/a?ids=1,2&words=a%2Cb&tags=a,b", e.Href(lists{[]int{1, 2}, []string{"a,b"}, []string{"a", "b"}}))
	_, err := e.URL(lists{Tags: []string{"a,b"}})
	require.ErrorContains(t, err, "holds the separator")
}

func TestAnEscapedCommaPartsEveryKindOfNumber(t *testing.T) {
	type lists struct {
		Flags []bool
		Sizes []uint
		Box   [2]float64
	}
	r := router.New()
	router.Bind(r, "/a{?flags,sizes,box}", prints[lists])
	form := url.Values{"flags": {"true,false"}, "sizes": {"1,2"}, "box": {"1.5,-2"}}
	assert.Equal(t, "{[true false] [1 2] [1.5 -2]}", serve(t, r, "GET /a?"+form.Encode()))
}

// A square is an array that holds no bytes, and has a text.
type square [2]int

func (s square) MarshalText() ([]byte, error) { return fmt.Appendf(nil, "%d-%d", s[0], s[1]), nil }

func (s *square) UnmarshalText(text []byte) error {
	_, err := fmt.Sscanf(string(text), "%d-%d", &s[0], &s[1])
	return err
}

func TestAnArrayWithATextIsOneValue(t *testing.T) {
	writes(t, "/board/{at}", struct{ At square }{square{3, 4}}, "/board/3-4")
}

func TestAnExplodedStructCannotWriteAnotherVariablesKey(t *testing.T) {
	type filter struct {
		Words string `uri:"q,omitempty"`
	}
	type search struct {
		Q      string `uri:"q,omitempty"`
		Filter filter
	}
	for _, pattern := range []string{"/a{?q,filter*}", "/a{?filter*,q}"} {
		assert.Error(t, linkError(pattern, search{Filter: filter{"x"}}), pattern)
	}
}

func TestAnEmbeddedValueThatIsReadFromItsTextPromotesNoFields(t *testing.T) {
	type page struct {
		url.URL
		N int
	}
	r := router.New()
	router.Bind(r, "/a{?n,host}", func(w http.ResponseWriter, _ *http.Request, p page) { _, _ = fmt.Fprintf(w, "%d %q", p.N, p.Host) })
	assert.Equal(t, `1 ""`, serve(t, r, "GET /a?n=1&host=b"))
}

type spanned struct {
	F sieve `uri:"f,brackets"`
}

// strayKeys returns a target with n keys that no field of spanned takes.
func strayKeys(n int) string {
	var query strings.Builder
	for i := range n {
		fmt.Fprintf(&query, "f[k%d]%s=1&", i, strings.Repeat("[a]", 15))
	}
	return "/a?" + query.String()
}

func TestBracketsThatNoFieldTakesAreNotBuilt(t *testing.T) {
	r := router.New()
	router.Bind(r, "/a{?f*}", prints[spanned])
	req := request(t, "GET "+strayKeys(1000))
	assert.Less(t, testing.AllocsPerRun(2, func() { r.ServeHTTP(httptest.NewRecorder(), new(*req)) }), 100.0)
}

// manyVariables returns a router whose route has n exploded variables, and a request with 25 values for each.
func manyVariables(tb testing.TB, n int) (*router.Router, *http.Request) {
	var names, items []string
	var fields []reflect.StructField
	for i := range n {
		names = append(names, fmt.Sprint("k", i, "*"))
		fields = append(fields, reflect.StructField{Name: fmt.Sprint("K", i), Type: reflect.TypeFor[[]int]()})
	}
	for i := range 25 * n {
		items = append(items, fmt.Sprint("k", i%n, "=", i))
	}
	r := router.New()
	r.Handle("/a{?"+strings.Join(names, ",")+"}", router.TypedOf{Type: reflect.StructOf(fields), Handle: func(req *http.Request, got reflect.Value) {
		last := router.Vars(req).List(fmt.Sprint("k", n-1))
		assert.Len(tb, last, 25)
		assert.Equal(tb, fmt.Sprint(last), fmt.Sprint(got.Field(n-1)))
	}})
	return r, request(tb, "GET /a?"+strings.Join(items, "&"))
}

func TestALongQueryIsReadAlikeOnARouteWithManyKeys(t *testing.T) {
	r, req := manyVariables(t, 40)
	assert.Equal(t, http.StatusOK, respond(r, req).Code)
}

func BenchmarkALongQuery(b *testing.B) {
	run := func(name string, r *router.Router, req *http.Request) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			b.SetBytes(int64(len(req.RequestURI)))
			for b.Loop() {
				r.ServeHTTP(httptest.NewRecorder(), new(*req))
			}
		})
	}
	for _, n := range []int{30, 300} {
		r, req := manyVariables(b, n)
		run(fmt.Sprint(n, " exploded variables"), r, req)
	}
	for _, n := range []int{900, 9000} {
		r := router.New()
		router.Bind(r, "/a{?f*}", prints[spanned])
		run(fmt.Sprint(n, " stray keys"), r, request(b, "GET "+strayKeys(n)))
	}
}

// FuzzAQueryIsReadAlikeByAll holds laws 5 and 7 for any query.
func FuzzAQueryIsReadAlikeByAll(f *testing.F) {
	type params struct {
		ID   []string `uri:"id,brackets"`
		Tag  []string
		Pipe []string `uri:"pipe,pipe"`
		N    []int
		Dry  bool
		Q    *string
		Span *sieve
		F    map[string][]string `uri:"f,brackets"`
	}
	var got *params
	var served *http.Request
	r := router.New()
	router.Bind(r, "/a{?id*,tag,pipe*,n,dry,q,span*,f*}", func(_ http.ResponseWriter, req *http.Request, p params) { got, served = &p, req })
	get := func(query string) *params {
		got = nil
		respond(r, &http.Request{Method: http.MethodGet, URL: &url.URL{Path: "/a", RawQuery: query}})
		return got
	}
	f.Add("id[]=a&id[1]=b&tag=a,b&tag=c%2Cd&pipe=a|b&n=1%2C2&dry&q&open&ids=1&f[a][]=1&x=1")
	f.Fuzz(func(t *testing.T, query string) {
		want := get(query)
		if want == nil {
			return
		}
		for name, members := range map[string][]string{"id": want.ID, "tag": want.Tag, "pipe": want.Pipe} {
			if members != nil {
				require.Equal(t, members, router.Vars(served).List(name), name)
			}
		}
		link, err := router.SelfLink(served)
		require.NoError(t, err)
		_, again, _ := strings.Cut(link, "?")
		require.Equal(t, want, get(again), link)
	})
}

func TestAnEmptyStringIsWrittenOnlyWhereItsConstraintAllowsIt(t *testing.T) {
	type search struct{ Q string }
	for expr, want := range map[string]string{"[a-z]+": "/s", "[a-z]*": "/s?q="} {
		link, err := router.Declare[search](router.New(), "GET /s{?q}", router.Where("q", expr)).URL(search{})
		require.NoError(t, err, expr)
		assert.Equal(t, want, link, expr)
	}
}

func TestABlankInAMapOfNumbersIsLeftOut(t *testing.T) {
	var got struct{ F map[string][]int }
	vars, _ := match.MustCompile(template.MustParse("{?f*}")).Match("?a=1&a=")
	require.NoError(t, vars.Decode(&got))
	assert.Equal(t, map[string][]int{"a": {1}}, got.F)
}

func TestANullTimeThatItsLayoutWouldChangeHasNoLink(t *testing.T) {
	type day struct {
		At sql.NullTime `layout:"2006-01-02"`
	}
	e := router.Declare[day](router.New(), "GET /d{?at}")
	midnight := time.Date(2026, 3, 1, 0, 0, 0, 0, time.UTC)
	link, err := e.URL(day{sql.NullTime{Time: midnight, Valid: true}})
	require.NoError(t, err)
	assert.Equal(t, "/d?at=2026-03-01", link)
	_, err = e.URL(day{sql.NullTime{Time: midnight.Add(time.Hour), Valid: true}})
	assert.ErrorContains(t, err, `"at"`)
}
