package router_test

import (
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

// This file has values on both sides of each rule by which a link is built or refused.

func TestWhyThereIsALinkOrNone(t *testing.T) {
	type v = template.Values
	draft, digits := router.Dialect(template.Draft03), router.Where("n", "[0-9]+")
	for _, c := range []struct {
		pattern string
		opt     router.Option
		values  v
		want    string // a link, or else a part of the error
	}{
		// Hosts.
		{"{h}.com/", digits, v{"h": ".a"}, "a browser would refuse"}, {"{h}.com/", digits, v{"h": "a..b"}, "a browser would refuse"},
		{"{h}.com/", digits, v{"h": []string{"a", "b"}}, "a browser would refuse"}, {"{h}/", digits, v{"h": "a b"}, "would not reach"},
		{"{h}/", digits, v{"h": "[::1]"}, "//[::1]/"}, {"{h}/", digits, v{"h": "[1.2.3.4]"}, "would not reach"}, {"{h}/", digits, v{"h": "[x]"}, "would not reach"},
		{"{h}/", digits, v{"h": "[::1"}, "would not reach"}, {"{h}/", digits, v{"h": "::1]"}, "would not reach"},
		// An empty path.
		{"{/a}{#f}", digits, v{"f": "x"}, "/#x"}, {"https://a.com{/a}", digits, nil, "https://a.com"},
		{"https://a.com{/a}", router.BasePath("/b"), nil, "https://a.com/b/"}, {"{/a}x", digits, nil, `"x" would not reach`},
		// Values that are missing or empty.
		{"/{a}/x", digits, nil, "a value is required"}, {"/{a,n}/x", digits, v{"a": "1", "n": "x"}, "breaks the constraint"},
		{"/{a}/x", router.AllowEmpty(), v{"a": ""}, "would not reach"}, {"/p/{a}/x", router.AllowEmpty(), v{"a": "", "z": 1.5}, "/p//x"},
		{"/p/{a,b}/{n}", digits, v{"a": 1, "n": "x"}, "breaks the constraint"}, {"/p{/a}/x", digits, v{"a": ""}, "the value is empty"},
		{"/p/{+a}/{n}", digits, v{"a": "", "n": "x"}, "breaks the constraint"}, {"/p{?n}", digits, v{"n": ""}, "breaks the constraint"},
		// Values that would come back changed.
		{"/{a}{.b}{#c}", router.Greedy(), v{"a": "x.y", "c": "z"}, `would be read as "x"`}, {"/{a}{.b}/(x)", router.Greedy(), v{"a": "x.y"}, `": variable "a"`},
		{"/p/{a}", digits, v{"a": ".."}, `makes a "." or ".." segment`}, {"/p/{a}x/{n}", digits, v{"a": "..", "n": "x"}, "breaks the constraint"},
		{"/p/x{+a}", digits, v{"a": "../y"}, `makes a "." or ".." segment`},
		{"/p{;a*,b*}", router.Greedy(), v{"a": map[string]int{"k": 1}, "b": map[string]int{"l": 2}}, "would be read as"},
		// Conditions and defaults.
		{"/p{-opt|/|a}", draft, v{"a": "x"}, "/p/"}, {"/p{-neg|/|a}", draft, v{"a": "x"}, "/p"}, {"/p/{a=1}", draft, nil, "/p/1"},
		{"/p/{a=1}/{b}", draft, nil, `variable "b"`},
	} {
		link, err := router.New(c.opt).MustAdd(c.pattern, echo).URL(c.values)
		if strings.HasPrefix(c.want, "/") || strings.HasPrefix(c.want, "https:") {
			assert.NoError(t, err, c.pattern)
			assert.Equal(t, c.want, link, "%+v", c)
		} else {
			assert.ErrorContains(t, err, c.want, "%s gives %s", c.pattern, link)
			assert.NotContains(t, fmt.Sprint(err), "From", "nothing is inherited")
		}
	}
}

func TestALinkThatCannotBeBuiltSaysWhy(t *testing.T) {
	r := router.New(router.Strict())
	_, err := r.Get("a.com/p", plainEcho).AbsoluteURL(nil)
	assert.ErrorContains(t, err, "needs the BaseURL option")

	removed := r.Get("/gone", plainEcho)
	r.Remove(removed)
	_, err = removed.URL(nil)
	assert.ErrorContains(t, err, "has been removed")

	bare := r.Get("/bare", plainEcho)
	_, err = bare.URL(template.Values{"x": 1})
	assert.ErrorContains(t, err, "[]; remove it")
	assert.NotContains(t, err.Error(), "write")
	_, err = bare.URL(map[int]int{1: 1})
	assert.ErrorContains(t, err, "not a map with string keys")
	link, err := bare.URL(lookedUp{"x": 1})
	require.NoError(t, err)
	assert.Equal(t, "/bare", link)

	r.Get("/p/", plainEcho)
	_, err = r.Get("/p/{+a}", plainEcho, router.Priority(-1)).URL(template.Values{"a": ""})
	assert.ErrorContains(t, err, `the route "GET /p/" would take`)
	r.Get("/q/", plainEcho)
	_, err = r.Get("/q{/a}", plainEcho).URL(template.Values{"a": ""})
	assert.ErrorContains(t, err, `the route "GET /q/" would take`)
}

// lookedUp is a map that is also a template.Source.
type lookedUp map[string]any

func (m lookedUp) Lookup(name string) any { return m[name] }

// doubled supplies twice its field.
type doubled struct{ N int }

func (d doubled) Lookup(string) any { return 2 * d.N }

func TestWhatAnEndpointTakesItsValuesFrom(t *testing.T) {
	type params struct {
		Lang string
		N    int
	}
	r := router.New()
	e := router.Declare[params](r.Group("{/lang}", router.Inherit("lang")), "/p/{n}", router.Name("p"))
	assert.Equal(t, "/p/1", e.From(nil).Href(params{N: 1}))
	assert.Equal(t, "/p/2", router.Endpoint[struct{ N int }](e).Href(struct{ N int }{2}))

	for want, vars := range map[string]any{"a value is required": (*params)(nil), "the value is empty": template.Values{"lang": "", "n": 1}} {
		_, err := e.Route.URL(vars)
		assert.ErrorContains(t, err, want, want)
		_, err = e.From(routedTo(t, r, "/de/p/1")).Route.URL(vars)
		assert.ErrorContains(t, err, want, want)
	}
	_, err := r.Link("p", template.Values{"lang": ""}, "n", 1)
	assert.ErrorContains(t, err, "the value is empty")
	link, err := e.From(routedTo(t, r, "/de/p/1")).Route.URL(lookedUp{"n": 3})
	require.NoError(t, err)
	assert.Equal(t, "/de/p/3", link)

	assert.Equal(t, "/e/4", router.Declare[doubled](r, "/e/{n}").Href(doubled{2}))

	_, err = router.Endpoint[params]{Route: new(router.Route)}.URL(params{})
	assert.ErrorContains(t, err, "not set")
}

func TestALinkErrorIsLoggedByDefault(t *testing.T) {
	var logged strings.Builder
	defer slog.SetDefault(slog.Default())
	slog.SetDefault(slog.New(slog.NewTextHandler(&logged, nil)))
	assert.Equal(t, "about:invalid", router.Declare[struct{ A string }](router.New(), "/{a}").Href(struct{ A string }{}))
	assert.Contains(t, logged.String(), "the value is empty")
}

// A plan that gave up on these would be right, and slow.
func TestThePlanTakesTheUsualLinks(t *testing.T) {
	type params struct {
		A, Lang string
		B       int64
		C       uint
		D       *int
		E       odd
		F       int `uri:",omitzero"`
		G       int `uri:",default=1"`
	}
	usual := params{A: "a", B: 1, C: 2, D: new(3), E: 4, F: 5, G: 1}
	for _, c := range []struct {
		pattern string
		vars    any
		pairs   []any
		want    string
	}{
		{"/p/{+a}/x{?b,c,d,e,f,g}", usual, nil, "/p/a/x?b=1&c=2&d=3&e=4&f=5"},
		{"/p/{g}", usual, nil, "/p/1"},
		{"/p{?a}", params{}, nil, "/p?a="},
		{"{/lang}/p", params{}, nil, "/p"},
		{"/p{?d}", nil, []any{"d", new(3)}, "/p?d=3"},
		{"/p/{+b}", usual, nil, "/p/1"},
		{"/p/{a}", params{A: "a b"}, nil, "/p/a%20b"},
		{"/{a}/{b}/{c}/{d}/{e}/{f}/{g}/{lang}", usual, []any{"lang", "de"}, "/a/1/2/3/4/5/1/de"},
		{"/{a}/{b}/{c}/{d}/{e}/{f}/{g}/{lang}/{z}", usual, []any{"lang", "de", "z", 1}, "/a/1/2/3/4/5/1/de/1"},
	} {
		rt := router.New(router.Inherit("lang")).MustAdd(c.pattern, router.Typed(prints[params]))
		short, _, err := rt.BothWays(c.vars, c.pairs...)
		require.NoError(t, err, "%+v", c)
		assert.Equal(t, c.want, short, c.pattern)
	}
}

func TestAValueOfAnotherTypeIsWrittenAsItsFieldIsRead(t *testing.T) {
	type params struct {
		Months []time.Month
		Day    time.Time `uri:"day,omitzero" layout:"2006-01"`
		Text   string
		Note   string
	}
	r := router.New(router.BaseURL("https://a.com"))
	rt := router.Declare[params](r, "a.com/p{?months,day,text}{#note}", router.Name("p")).Route
	for want, values := range map[string]any{
		"//a.com/p":            nil,
		"//a.com/p?months=3":   template.Values{"months": time.March},
		"//a.com/p?text=March": template.Values{"text": time.March},
		"//a.com/p?text=#top":  params{Note: "top"},
	} {
		link, err := rt.URL(values)
		require.NoError(t, err, want)
		assert.Equal(t, want, link, want)
	}
	_, err := rt.URL(template.Values{"day": time.Date(2026, 3, 15, 0, 0, 0, 0, time.UTC)})
	assert.ErrorContains(t, err, "would come back as")
}

func TestALinkByAnyArgumentsMeetsTheLimitsOfARequest(t *testing.T) {
	rt := router.New().Get("/p{?a*}", plainEcho)
	for n, fits := range map[int]bool{10000: true, 10001: false} {
		_, err := rt.URL(template.Values{"a": slices.Repeat([]string{"1"}, n)})
		assert.Equal(t, fits, err == nil, n)
	}
}

func TestALinkThatWouldBeChangedOrRefusedOnItsWayIsAnError(t *testing.T) {
	r := router.New(router.Greedy(), router.NoRedirect(router.DotSegments))
	for pattern, c := range map[string]struct {
		values template.Values
		fault  string
	}{
		"/q/{a}({b})": {template.Values{"a": "x", "b": "k(t"}, "once html/template has escaped it"},
		"/d/{a}":      {template.Values{"a": "."}, `"." or ".." segment`},
		"/m{?a*}":     {template.Values{"a": slices.Repeat([]string{"1"}, 10_001)}, "10,000 items"},
	} {
		_, err := r.MustAdd(pattern, echo).URL(c.values)
		assert.ErrorContains(t, err, c.fault, pattern)
	}
}
