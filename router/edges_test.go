package router_test

import (
	"net/http"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

func TestRarerRulesOfPrecedence(t *testing.T) {
	type routes = []declared
	for name, c := range map[string]struct {
		routes   routes
		requests vals
	}{
		"a bad optional value yields to a higher priority": {
			routes{{"items", "/items{?num}", nil}, {"slug", "/{slug}", options{router.Priority(1)}}}, vals{"GET /items?num=x": "slug"},
		},
		"unusual methods are told apart": {
			routes{{"purge", "PURGE /a", nil}, {"link", "LINK /a", nil}}, vals{"PURGE /a": "purge", "LINK /a": "link", "LOCK /a": "405 LINK, OPTIONS, PURGE"},
		},
		"a subset with more keys wins though its path ranks lower": {
			routes{{"subset", "/{v}?k&l", options{router.Where("v", "a1")}}, {"mixed", "/a{x}?k", nil}}, vals{"GET /a1?k&l": "subset", "GET /a1?k": "mixed"},
		},
		"no redirect leads to a refusal": {
			routes{{"file", "/f/{+p}", nil}}, vals{"GET /f//a/..%2Fb": "400"},
		},
	} {
		inEveryOrder(t, c.routes, func(r *router.Router) {
			for line, want := range c.requests {
				assert.Equal(t, want, serve(t, r, line), "%s: %s", name, line)
			}
		})
	}
}

func TestRarerFaultsOfLinks(t *testing.T) {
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
		assert.ErrorContains(t, err, c.fault)
	}
}

func TestAPatternsOwnPortComesBeforeThatOfBaseURL(t *testing.T) {
	link, err := router.New(router.BaseURL("http://localhost:8080")).Get("admin.localhost:9000/", plainEcho).AbsoluteURL(nil)
	require.NoError(t, err)
	assert.Equal(t, "http://admin.localhost:9000/", link)
}

func TestNoPathValueWorksUnderStripPrefix(t *testing.T) {
	r := router.New(router.NoPathValue(), router.With(copies))
	r.Handle("/{a}/{b}", echo)
	assert.Equal(t, "/{a}/{b} a=u b=7", serve(t, http.StripPrefix("/api", r), "GET /api/u/7"))
}
