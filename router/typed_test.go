package router_test

import (
	"database/sql"
	"fmt"
	"math/big"
	"net/http"
	"net/netip"
	"net/url"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/router"
)

type filter struct {
	Q     string    `uri:"q,omitempty"`
	Page  int       `uri:"page,omitempty"`
	Max   *float64  `uri:"max"`
	Open  bool      `uri:"open,omitempty"`
	Since time.Time `uri:"since,omitzero"`
	Month time.Time `uri:"month,omitzero" layout:"2006/01"`
	Tags  []string  `uri:"tag"`
	IDs   []int     `uri:"id"`
}

func TestWhatBrowsersSendDecodes(t *testing.T) {
	var got filter
	r := router.New()
	search := router.Bind(r, "GET /s{?q,page,max,open,since,month,tag,id*}", func(_ http.ResponseWriter, _ *http.Request, f filter) { got = f })
	march := time.Date(2026, time.March, 1, 0, 0, 0, 0, time.UTC)
	for query, want := range map[string]filter{
		"q=&page=&max=&open=&since=&month=&tag=&id=": {},
		"open": {Open: true}, "open=on": {Open: true}, "open=off": {}, "q=a+b&max=1.5": {Q: "a b", Max: new(1.5)},
		"since=2026-03-01": {Since: march}, "since=2026-03-01T10%3A00": {Since: march.Add(10 * time.Hour)},
		"since=2026-03-01T00:00:05": {Since: march.Add(5 * time.Second)}, "month=2026%2F03": {Month: march},
		"tag=a&tag=b%2Cc&id=1&id=2": {Tags: []string{"a", "b,c"}, IDs: []int{1, 2}},
	} {
		require.Empty(t, serve(t, r, "GET /s?"+query), query)
		assert.Equal(t, want, got, query)

		link, err := search.URL(want)
		require.NoError(t, err, query)
		require.Empty(t, serve(t, r, "GET "+link), link)
		assert.Equal(t, want, got, link)
	}
	assert.Regexp(t, `"since".*2006-01-02.*RFC 3339`, respond(r, request(t, "GET /s?since=03/01/2026")).Body.String())
	_, err := search.URL(filter{Month: march.Add(time.Hour)})
	assert.ErrorContains(t, err, "month", "the layout would lose the hour")
}

// A colour has a String method and no way back from its text.
type colour int

func (c colour) String() string { return [...]string{"red", "green"}[c] }

// comesBack checks law 2 for a field of one type: its link decodes to the same value, or is an error.
func comesBack[T any](t *testing.T, values *rapid.Generator[T]) {
	type params struct{ V T }
	t.Run(fmt.Sprintf("%T", *new(T)), func(t *testing.T) {
		built := 0
		for _, pattern := range []string{"/p/{v}", "/q{?v}", "/x{?v*}"} {
			var got params
			r := router.New()
			endpoint := router.Bind(r, pattern, func(_ http.ResponseWriter, _ *http.Request, p params) { got = p })
			for seed := range 60 {
				want := params{values.Example(seed)}
				link, err := endpoint.URL(want)
				if err != nil {
					continue
				}
				built++
				require.Empty(t, serve(t, r, "GET "+link), link)
				require.Equal(t, fmt.Sprint(want.V), fmt.Sprint(got.V), link)
			}
		}
		assert.Greater(t, built, 80)
	})
}

func TestTheLinkOfATypedRouteDecodesToItsStruct(t *testing.T) {
	text := rapid.Custom(testkit.Awkward)
	month := rapid.Map(rapid.IntRange(1, 12), func(n int) time.Month { return time.Month(n) })
	moment := rapid.Map(rapid.Int64Range(1, 1<<61), func(n int64) time.Time { return time.Unix(0, n).UTC() })
	address := rapid.Map(text, func(s string) *url.URL {
		return &url.URL{Scheme: "https", Host: "example.com", Path: "/" + s, RawQuery: "a=b&c"}
	})
	comesBack(t, text)
	comesBack(t, month)
	comesBack(t, moment)
	comesBack(t, address)
	comesBack(t, rapid.Bool())
	comesBack(t, rapid.Int8())
	comesBack(t, rapid.Uint64())
	comesBack(t, rapid.Float32())
	comesBack(t, rapid.Float64())
	comesBack(t, rapid.Make[time.Duration]())
	comesBack(t, rapid.SampledFrom([]colour{0, 1}))
	comesBack(t, rapid.SliceOf(month))
	comesBack(t, rapid.SliceOf(moment))
	comesBack(t, rapid.SliceOf(address))
	comesBack(t, rapid.SliceOfN(text, 0, 2))
	comesBack(t, rapid.SliceOf(rapid.Make[time.Duration]()))
	comesBack(t, rapid.Map(rapid.Int64(), big.NewInt))
	comesBack(t, rapid.Map(rapid.Make[[4]byte](), netip.AddrFrom4))
	comesBack(t, rapid.Map(rapid.Int64Range(-2, 9), func(n int64) sql.NullInt64 { return sql.NullInt64{Int64: n, Valid: n != 0} }))
	comesBack(t, rapid.Map(text, func(s string) sql.NullString { return sql.NullString{String: s, Valid: s != ""} }))
	comesBack(t, rapid.Map(moment, func(at time.Time) sql.NullTime { return sql.NullTime{Time: at, Valid: true} }))
	comesBack(t, rapid.Map(rapid.Bool(), func(b bool) sql.Null[bool] { return sql.Null[bool]{V: b, Valid: true} }))
}

func TestBindFindsMistakesWhenTheRouteIsAdded(t *testing.T) {
	type user struct{ ID int }
	ignore := func(http.ResponseWriter, *http.Request, user) {}
	for _, pattern := range []string{"/{org}/{id}", "/{id}?k={org}", "{org}.example.com/{id}"} {
		assert.PanicsWithError(t,
			fmt.Sprintf("route %q: variable \"org\" is required, and router_test.user has no field for it; add one with the tag `uri:\"org\"`", pattern),
			func() { router.Bind(router.New(), pattern, ignore) })
	}
	endpoint := router.Bind(router.New(router.BaseURL("https://example.com")), "/u/{id}{/tab}{?q}", ignore)
	link, err := endpoint.AbsoluteURL(user{7})
	require.NoError(t, err)
	assert.Equal(t, "https://example.com/u/7", link)

	_, err = router.New().Add("/{c}", router.Typed(func(http.ResponseWriter, *http.Request, struct{ C chan int }) {}))
	assert.ErrorContains(t, err, "chan int")
}

func TestAnEndpointLosesNoField(t *testing.T) {
	type user struct {
		ID   int
		Name string
		Note string `uri:"-"`
	}
	var endpoint router.Endpoint[user]
	_, err := endpoint.URL(user{})
	assert.ErrorContains(t, err, "Bind")

	endpoint = router.Bind(router.New(), "/u/{id}", func(http.ResponseWriter, *http.Request, user) {})
	_, err = endpoint.URL(user{ID: 7, Name: "kit"})
	assert.ErrorContains(t, err, "the field Name would be lost")
	link, err := endpoint.URL(user{ID: 7, Note: "x"})
	require.NoError(t, err)
	assert.Equal(t, "/u/7", link)
}

func TestTypedReadsPathValuesThatATestHasSet(t *testing.T) {
	req := request(t, "GET /")
	req.SetPathValue("id", "7")
	assert.Equal(t, "{7}", record(router.Typed(func(w http.ResponseWriter, _ *http.Request, p struct{ ID int }) { _, _ = fmt.Fprint(w, p) }), req))
}
