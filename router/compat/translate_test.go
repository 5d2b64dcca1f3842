package compat_test

import (
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/julienschmidt/httprouter"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/compat"
)

// This file has patterns on both sides of each rule of the translators.

// translated returns the template that a translator has written, or else its error.
func translated(rt *router.Route, err error) string {
	if err != nil {
		return "error: " + err.Error()
	}
	return rt.String()
}

// assertTranslations checks templates, and after "error: " a part of the error.
func assertTranslations(t *testing.T, add func(pattern string) (*router.Route, error), patterns map[string]string) {
	t.Helper()
	for pattern, want := range patterns {
		got := translated(add(pattern))
		if cause, isError := strings.CutPrefix(want, "error: "); isError {
			assert.Regexp(t, "^error: .*"+regexp.QuoteMeta(cause), got, pattern)
		} else {
			assert.Equal(t, want, got, pattern)
		}
	}
}

func TestWhatEachTranslatorWrites(t *testing.T) {
	h := http.NotFoundHandler()
	assertTranslations(t, func(pattern string) (*router.Route, error) { return compat.NewChi(router.New()).Add(pattern, h) }, map[string]string{
		"get\t/a": "GET /a", "\t/a": "/a", "": "error: start with a slash", "/*{a}": "error: must be at the end",
		"/{a:[0-9]+}.x": "/{a}.x", "/{a:.+}.x": "/{+a}.x",
	})
	assertTranslations(t, func(pattern string) (*router.Route, error) { return compat.NewGorilla(router.New()).Add(pattern, h) }, map[string]string{
		"/{a:[0-9]+}": "/{a}", "/{a:.+}": "/{+a}", "/a?k": "/a?k", "/a?=1": "error: literal text", "/a?k{v}=1": "error: literal text",
		"a.com:{port}/": "a.com:{port}/", "{h:[a-z ]+}.com/": "{h}.com/", "https://a.com/": "error: not chosen by scheme",
	})
	assertTranslations(t, func(pattern string) (*router.Route, error) { return compat.NewServeMux(router.New()).Add(pattern, h) }, map[string]string{
		"\t/a": "/a", "/a//b": "/a//b", "/a{x}": "error: not a wildcard", "/x{}": "error: not a wildcard",
	})
	handle := func(http.ResponseWriter, *http.Request, httprouter.Params) {}
	assertTranslations(t, func(pattern string) (*router.Route, error) {
		method, path, _ := strings.Cut(pattern, "=")
		return compat.NewHTTPRouter(router.New()).Add(method, path, handle)
	}, map[string]string{
		"=/a": "error: needs a method", "GET=/:a/:a": "GET /{a}/{param2}", "GET=/:param2/:param2": "GET /{param2}/{param2_}",
		"GET=/:param1!": "GET /{param1}", "GET=/:a,b": "GET /{param1}",
	})

	for handler, isNil := range map[*http.Handler]bool{new(http.Handler): true, new(http.RedirectHandler("/", http.StatusFound)): false} {
		_, err := compat.NewServeMux(router.New()).Add("/", *handler)
		assert.Equal(t, isNil, err != nil, err)
	}
}

func TestABarInAClassPartsNoAlternatives(t *testing.T) {
	assertRoutes(t, compat.NewChi(router.New()),
		[]string{`/a/{v:[]|]}`, `/b/{v:[^]|]}`, `/c/{v:[a|b]}`, `/d/{v:[[:]|x}`, `/e/{v:[:a]|[b:]}`, `/f/{v:[a]|[b:]}`, `/g/{v:a\$}`, "/h/{v:[0-9]*}/x",
			"/i", `/j/{v:[ab|]|x}`, `/k/{v:[]|]|x}`, `/l/{v:[:digit:]|x}`},
		map[string]string{
			"GET /a/%7C": "0 v=|", "GET /a/x%5D": "404", "GET /b/x": "1 v=x", "GET /b/%7C": "404", "GET /c/%7C": "2 v=|", "GET /c/ax": "404",
			"GET /d/:y": "3 v=:y", "GET /d/yx": "3 v=yx", "GET /e/ax": "4 v=ax", "GET /f/ax": "5 v=ax", "GET /g/a$b": "6 v=a$b", "GET /h//x": "404",
			"GET /j/ay": "9 v=ay", "GET /j/.": "404", "GET /k/%5Dy": "10 v=]y", "GET /k/.": "404", "GET /l/yx": "11 v=yx",
		})
}

// Of two variables in one place, chi tries the one that a slash does not end first.
func TestChiTriesAVariableThatEndsInsideASegmentFirst(t *testing.T) {
	assertRoutes(t, compat.NewChi(router.New()), []string{"/{a}", "/{b}.x"}, map[string]string{"GET /1.x": "1 b=1", "GET /1": "0 a=1"})
}

func TestOnlyTheRootOfASubrouterTakesItsBarePrefix(t *testing.T) {
	c := compat.NewChi(router.New())
	routes := func(patterns ...string) func(*compat.Chi) {
		return func(sub *compat.Chi) {
			for _, pattern := range patterns {
				sub.Handle(pattern, muxEcho(pattern))
			}
		}
	}
	c.Route("/a", routes("/", "/x", "/{id}/y"))
	c.Route("/b", routes("/*"))
	c.Route("/c/", routes("/"))
	c.Route("/d", func(d *compat.Chi) {
		d.Route("/", routes("/"))
		d.Route("/e/", routes("/"))
	})
	c.Route("/f/", func(f *compat.Chi) { f.Route("/", routes("/")) })
	for target, isServed := range map[string]bool{
		"/a": true, "/a/": true, "/a/x": true, "/a/x/": false, "/a/1/y/": false, "/b": true, "/c": false, "/c/": true, "/d": true, "/d/e": false, "/d/e/": true,
		"/f": false, "/f/": true,
	} {
		assert.Equal(t, isServed, strings.HasPrefix(serve(c, "GET", target), "/"), target)
	}
	assert.PanicsWithError(t, `chi subrouter "x": it must start with a slash`, func() { c.Route("x", func(*compat.Chi) {}) })
}

func TestARouteWithoutParametersHasNone(t *testing.T) {
	r, served := compat.NewHTTPRouter(router.New()), 0
	r.GET("/a", func(_ http.ResponseWriter, _ *http.Request, params httprouter.Params) {
		served++
		assert.Nil(t, params)
	})
	r.HandlerFunc("GET", "/b", func(_ http.ResponseWriter, req *http.Request) {
		served++
		assert.Nil(t, req.Context().Value(httprouter.ParamsKey))
	})
	serve(r, "GET", "/a")
	serve(r, "GET", "/b")
	assert.Equal(t, 2, served)
}

func TestASubtreeIsRedirectedToOnlyWhereServeMuxWould(t *testing.T) {
	build := func(off router.Redirect, outer ...router.Option) http.Handler {
		m := compat.NewServeMux(router.New(router.NoRedirect(off)))
		_, err := m.Add("/", muxEcho("/"), outer...)
		require.NoError(t, err)
		for _, pattern := range []string{"/docs/", "/a//", "//b/"} {
			m.Handle(pattern, muxEcho(pattern))
		}
		return m
	}
	for _, c := range []struct {
		h                    http.Handler
		method, target, want string
	}{
		{build(0), "GET", "/docs", "307 /docs/"}, {build(0), "CONNECT", "/docs", "/ "}, {build(0, router.NoRedirect(router.FinalSlash)), "GET", "/docs", "/ "},
		{build(0), "GET", "/a/", "/ "}, {build(router.DoubledSlashes), "GET", "//b", "/ "},
	} {
		assert.Regexp(t, "^"+c.want, serve(c.h, c.method, c.target), c.target)
	}
}

func TestAVariableOfAPrefixGivesWayToTheRoutesOwn(t *testing.T) {
	r := router.New()
	for prefix, want := range map[string]string{"/a/{id}": "/a/{id__}/{id}/{id_}", "/b/{id}/{id__}": "/b/{id___}/{id__}/{id}/{id_}"} {
		rt, err := compat.NewChi(r.Group(prefix, router.Where("id", "[0-9]+"))).Add("/{id}/{id_}", muxEcho("own"))
		require.NoError(t, err, prefix)
		assert.Equal(t, want, rt.String(), prefix)
	}
	assert.Regexp(t, "^own", serve(r, "GET", "/a/1/x/y"))
	assert.Equal(t, "404", serve(r, "GET", "/a/x/x/y"))
	_, err := compat.NewChi(r.Group("/{")).Add("/{id}", muxEcho("own"))
	assert.Error(t, err)
}
