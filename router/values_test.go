package router_test

// This file has the rarer Go values of typed routes.

import (
	"database/sql"
	"database/sql/driver"
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

// decoded returns what a field V of type T holds after a request, or else the answer.
func decoded[T any](t *testing.T, pattern, target string) string {
	t.Helper()
	r := router.New()
	router.Bind(r, pattern, func(w http.ResponseWriter, _ *http.Request, p struct{ V T }) { _, _ = fmt.Fprint(w, p.V) })
	return strings.TrimSpace(respond(r, request(t, "GET "+target)).Body.String())
}

// A sku is a database type whose Scan takes only what its own driver gives.
type sku struct{ code string }

func (s *sku) Scan(src any) error {
	s.code = string(src.([]byte)) //nolint:forcetypeassert // as many such types do
	return nil
}

func (s sku) Value() (driver.Value, error) { return []byte(s.code), nil }

func TestRarerValuesDecode(t *testing.T) {
	type flags struct {
		Dry  bool
		Page int
	}
	for _, c := range [][2]string{
		{decoded[time.Month](t, "/{v}", "/March"), "March"},
		{decoded[time.Weekday](t, "/{v}", "/Monday"), "Monday"},
		{decoded[[]byte](t, "/{v}", "/ab"), "[97 98]"},
		{decoded[any](t, "/{v}", "/ab"), "ab"},
		{decoded[sku](t, "/{v}", "/ab"), "{ab}"},
		{decoded[netip.Prefix](t, "/{?v}", "/?v="), "invalid Prefix"},
		{decoded[[]int](t, "/{?v}", "/?v=1&v=&v=2,3"), "[1 2 3]"},
		{decoded[flags](t, "/{?v*}", "/?dry&page="), "{true 0}"},
		{decoded[map[string]int](t, "/{?v*}", "/?a=1&b="), "map[a:1]"},
		{decoded[map[string]int](t, "/{?v}", "/?v="), "map[]"},
	} {
		assert.Equal(t, c[1], c[0], "%+v", c)
	}
}

func TestRarerValuesAreRefusedWithTheirCause(t *testing.T) {
	for cause, answer := range map[string]string{
		"as int8: value out of range": decoded[int8](t, "/{v}", "/128"),
		"day out of range":            decoded[time.Time](t, "/{v}", "/2026-02-30"),
		"the forms that are read":     decoded[sql.NullTime](t, "/{v}", "/soon"),
		"invalid syntax":              decoded[sql.NullFloat64](t, "/{v}", "/NaN"),
		`key "a"`:                     decoded[map[int]string](t, "/{?v*}", "/?a=1"),
	} {
		assert.Regexp(t, `^Bad Request: variable "v"`, answer, cause)
		assert.Contains(t, answer, cause, cause)
	}
}

func TestTheLinkOfATypedRouteKeepsMapsAndStructs(t *testing.T) {
	type place struct {
		City  string
		Month time.Month
	}
	type params struct {
		At    place            `uri:"at"`
		Sizes map[string][]int `uri:"sizes"`
	}
	var got params
	r := router.New()
	endpoint := router.Bind(r, "/p{;at*}{?sizes*}", func(_ http.ResponseWriter, _ *http.Request, p params) { got = p })
	want := params{place{"São Paulo", time.May}, map[string][]int{"a&b": {1, 2}, "c": {3}}}
	link, err := endpoint.URL(want)
	require.NoError(t, err)
	require.Empty(t, serve(t, r, "GET "+link))
	assert.Equal(t, want, got)
}

func TestATypedRouteLinksFromAnyKindOfValues(t *testing.T) {
	type params struct{ Month []time.Month }
	route := router.Bind(router.New(), "/m{?month*}", func(http.ResponseWriter, *http.Request, params) {}).Route
	for _, vars := range []any{
		template.Values{"month": time.March}, template.Values{"month": []time.Month{3}}, map[string]string{"month": "3"}, url.Values{"month": {"3"}},
	} {
		link, err := route.URL(vars)
		require.NoError(t, err, "%+v", vars)
		assert.Equal(t, "/m?month=3", link, "%T", vars)
	}
}

func TestAScannerIsOfferedOnlyWhatTheTextIs(t *testing.T) {
	reads[struct{ X only[bool] }](t, "/{x}", vals{"/true": "{X:{V:true}}", "/x": "400"})
	reads[struct{ X only[int64] }](t, "/{x}", vals{"/7": "{X:{V:7}}", "/x": "400", "/1.5": "400"})
	reads[struct{ X only[float64] }](t, "/{x}", vals{"/1.5": "{X:{V:1.5}}", "/x": "400"})
}
