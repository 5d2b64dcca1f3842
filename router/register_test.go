package router_test

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

func TestWhatCannotBeAdded(t *testing.T) {
	for cause, opts := range map[string]options{
		"must be a scheme, a host": {
			router.BaseURL("http://a b"), router.BaseURL("//a.com"), router.BaseURL("https:///p"), router.BaseURL("https://u@a.com"), router.BaseURL("https://a.com?q"),
		},
		"takes a handler": {router.Reply(http.StatusNotFound, nil), router.Reply(http.StatusTeapot, echo)},
	} {
		for _, opt := range opts {
			_, err := router.New(opt).Add("/", echo)
			assert.ErrorContains(t, err, cause, cause)
		}
	}
	r := router.New()
	_, err := r.Add("/", (*http.ServeMux)(nil))
	assert.ErrorContains(t, err, "the handler is nil")
	assert.ErrorContains(t, r.Mount("/m", router.New().Group("/g")), "is a group")
	require.NoError(t, r.Mount("a.com/m", showsPath, router.Exclusive()))
	assertServes(t, r, vals{"GET /m/x a.com": "at /x"})

	_, err = r.Add("{x y}", echo)
	assert.ErrorContains(t, err, "not allowed in a variable name")
	_, err = r.Group("/{a}").Add("/{b}", router.Typed(prints[struct{ B string }]))
	assert.NoError(t, err)
}

func TestPathLeavesOutOnlyTheQueryAndTheFragment(t *testing.T) {
	assert.Equal(t, "/p/{a?}", router.New().Get("/p/{a?}?k=1", plainEcho, router.Dialect(template.OpenSearch)).Path())
	assert.Equal(t, "/p/{a}", router.New().Get("/p/{a}?k=1", plainEcho).Path())
}

func TestAnEscapeInTheNameOfAVariableStays(t *testing.T) {
	assertServes(t, routerOf([]string{"/{a%20b}"}), vals{"GET /1": "/{a%20b} a%20b=1"})
}

func TestWhatIsNotSetIsRefused(t *testing.T) {
	var unset router.Endpoint[issue]
	assert.Panics(t, func() { unset.Handle(prints[issue]) })
	_, err := new(router.Route).MarshalJSON()
	require.ErrorContains(t, err, "the route is not set")
	r := router.New()
	assert.False(t, r.Remove(nil))
	assert.False(t, r.Remove(new(router.Route)))
	assert.False(t, r.Remove(router.New().Get("/", plainEcho)))
	_, err = r.Add("/", router.Typed[struct{}](nil))
	require.ErrorContains(t, err, "the handler is nil")
	_, err = r.Add("/", echo, router.Header("Transfer-Encoding", "chunked"))
	require.ErrorContains(t, err, "Transfer-Encoding")
	assert.ErrorContains(t, r.Mount("?a", http.NotFoundHandler()), "the prefix must start with a slash")
}
