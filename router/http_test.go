package router_test

import (
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/uriway/uriway/router"
)

func TestRequestsWithAnUnusualTargetAreAnswered(t *testing.T) {
	r := routerOf([]string{"CONNECT /c/{x}", "GET /g/{x}", "GET /f/{+x}", "OPTIONS /o/{+x}", " /any/{x}", "/p//{+x}", "/p/{+x}", "GET /q/a/"})
	long := strings.Repeat("z", 10000)
	assertServes(t, r, vals{
		"CONNECT /c/a%2Fb": "CONNECT /c/{x} x=a/b", "OPTIONS /g/a%2Fb": "204 GET, HEAD, OPTIONS", "GET /g/%25" + long: "GET /g/{x} x=%" + long,
		"OPTIONS /f/a": "204 GET, HEAD, OPTIONS", "GET /o/a": "404", "PUT /any/a": " /any/{x} x=a", "GET /p//a": "/p//{+x} x=a",
		"GET /g/%252E%252E": "GET /g/{x} x=%2E%2E", "GET /g/%252E/.x": "404", "GET /q/a/b/..": "307 /q/a/", "GET /g/a/?q=#x": "307 /g/a?q=%23x",
	})
	for _, c := range []struct {
		url  url.URL
		want string
	}{
		{url.URL{Opaque: "x"}, "400"},
		{url.URL{Path: "/any/" + strings.Repeat("a", 1<<20-7), RawQuery: "q"}, " /any"},
		{url.URL{Path: "/any/" + strings.Repeat("a", 1<<20-6), RawQuery: "q"}, "414"},
	} {
		assert.Regexp(t, "^"+c.want, record(r, &http.Request{Method: http.MethodGet, URL: &c.url}), "%+v", c)
	}
}

func TestAllowNamesNoMethodThatWouldBeKeptFromThePath(t *testing.T) {
	r := routerOf([]string{"PUT /{+x}"}, router.NoRedirect(router.FinalSlash|router.DoubledSlashes))
	r.MustMount("/m", showsPath)
	r.Group("/admin", router.Exclusive()).Get("/a", says("a"))
	assertServes(t, r, vals{"GET /x": "405 OPTIONS, PUT", "GET /m": "404", "POST /admin/a": "405 GET, HEAD, OPTIONS", "POST //admin/b": "404", "POST /admin/b": "404"})
	assert.NotContains(t, r.Explain(request(t, "GET /m")), "Exclusive")
	assert.NotContains(t, r.Explain(request(t, "GET /admix")), "near: /admin")
}

func TestVaryNamesAHeaderOnlyIfItCanChangeTheReply(t *testing.T) {
	own := router.Reply(http.StatusNotFound, says("own"))
	r := router.New()
	r.Group("/a", router.Header("A", "1"), own)
	r.Group("/b", router.Header("B", "1"))
	r.Group("/e/f", router.Header("E", "1"))
	r.Group("/e")
	r.Group("/g/h", router.Header("G", "1"))
	r.Group("/g", own)
	for target, want := range (vals{"/a/x": "A", "/b/x": "", "/e/f/x": "", "/g/h/x": "G"}) {
		assert.Equal(t, want, respond(r, request(t, "GET "+target)).Header().Get("Vary"), target)
	}
}

func TestADecodedPathIsNotDecodedAgain(t *testing.T) {
	assertServes(t, routerOf([]string{"/{+x}"}), vals{"GET /%252E/.a": "/{+x} x=%2E/.a", "GET /a/%2E/b": "307 /a/b"})
}

// This file has requests on both sides of each rule by which the router answers.

func routerOf(patterns []string, opts ...router.Option) *router.Router {
	r := router.New(opts...)
	for _, pattern := range patterns {
		r.MustAdd(pattern, echo)
	}
	return r
}
