package compat_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/julienschmidt/httprouter"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/compat"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// serve returns the body of a 200, or else the status and its Location.
func serve(h http.Handler, method, target string) string {
	w := httptest.NewRecorder()
	if h.ServeHTTP(w, httptest.NewRequest(method, target, nil)); w.Code == http.StatusOK {
		return w.Body.String()
	}
	return strings.TrimSpace(fmt.Sprint(w.Code, " ", w.Header().Get("Location")))
}

func accepts(register func()) (ok bool) {
	defer func() { ok = recover() == nil }()
	register()
	return
}

func muxEcho(pattern string) http.HandlerFunc {
	return func(w http.ResponseWriter, req *http.Request) {
		_, _ = fmt.Fprintf(w, "%s %q", pattern, []string{req.PathValue("x"), req.PathValue("y"), req.PathValue("é")})
	}
}

func TestSameRouteAndValuesAsServeMux(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		theirs, ours := http.NewServeMux(), compat.NewServeMux(router.New())
		for range rapid.IntRange(1, 10).Draw(t, "routes") {
			pattern := testkit.Pick(t, "", "GET ", "POST ", "HEAD ") + testkit.Pick(t, "", "", "", "example.com") +
				testkit.Join(t, 0, 3, "/a", "/b", "/{x}", "/{y}", "/a:b", "/a%2Fb") + testkit.Pick(t, "", "", "/", "/{$}", "/{é...}")
			if accepts(func() { theirs.Handle(pattern, muxEcho(pattern)) }) {
				ours.Handle(pattern, muxEcho(pattern))
			}
		}
		for range 20 {
			method := testkit.Pick(t, "GET", "POST", "HEAD", "PUT")
			target := "http://" + testkit.Pick(t, "example.com", "example.com:80", "example.org") +
				testkit.Join(t, 1, 4, "/a", "/b", "/c", "/a:b", "/a%3Ab", "/a%2Fb", "/%61", "/x%20%2541") + testkit.Pick(t, "", "", "/")
			want, got := serve(theirs, method, target), serve(ours, method, target)
			switch {
			case strings.HasPrefix(want, "307"): // ServeMux writes the Location from the decoded path
				require.Regexp(t, "^307 /.*/$", got, "%s %s", method, target)
			case want == "404" || want == "405": // we also drop a final slash, and look for methods at the URL alone
				require.Regexp(t, "^(404|405|307 .*[^/])$", got, "%s %s", method, target)
			default:
				require.Equal(t, want, got, "%s %s", method, target)
			}
		}
	})
}

func routerEcho(pattern string) httprouter.Handle {
	return func(w http.ResponseWriter, _ *http.Request, params httprouter.Params) {
		_, _ = fmt.Fprintf(w, "%s %q", pattern, params)
	}
}

func TestSameRouteAndValuesAsHTTPRouter(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		ours := compat.NewHTTPRouter(router.New())
		var table [][2]string
		build := func(table [][2]string) *httprouter.Router { // a refused route leaves the tree damaged
			r := httprouter.New()
			for _, route := range table {
				r.Handle(route[0], route[1], routerEcho(route[1]))
			}
			return r
		}
		for range rapid.IntRange(1, 10).Draw(t, "routes") {
			route := [2]string{
				testkit.Pick(t, "GET", "POST"),
				testkit.Join(t, 1, 3, "/a", "/b", "/:x", "/:y.z", "/v_:x", "/é", "/:a+") + testkit.Pick(t, "", "", "/", "/*rest"),
			}
			if accepts(func() { build(append(table, route)) }) {
				table = append(table, route)
				ours.Handle(route[0], route[1], routerEcho(route[1]))
			}
		}
		theirs := build(table)
		for range 20 {
			method := testkit.Pick(t, "GET", "POST")
			target := testkit.Join(t, 1, 4, "/a", "/b", "/v_1", "/%C3%A9", "/x%20%2541", "/a:b") + testkit.Pick(t, "", "", "/")
			if want, got := serve(theirs, method, target), serve(ours, method, target); want[0] == '/' || got[0] == '/' {
				require.Equal(t, want, got, "%s %s", method, target)
			}
		}
	})
}

// These are the differences that docs/migration.md lists.
func TestDeliberateDifferences(t *testing.T) {
	mux, ourMux := http.NewServeMux(), compat.NewServeMux(router.New())
	for _, pattern := range []string{"GET /t/{x}", "GET /f/{é...}", "GET /d/{$}", "GET example.com/h"} {
		mux.Handle(pattern, muxEcho("ok"))
		ourMux.HandleFunc(pattern, muxEcho("ok"))
	}
	hr, ourHR := httprouter.New(), compat.NewHTTPRouter(router.New())
	for _, pattern := range []string{"/t/:x", "/e/:x/e"} {
		hr.GET(pattern, routerEcho("ok"))
		ourHR.GET(pattern, routerEcho("ok"))
	}
	for _, c := range []struct {
		theirs, ours                  http.Handler
		method, target, before, after string
	}{
		{mux, ourMux, "GET", "/t/%2F", "404", "ok"},
		{mux, ourMux, "GET", "/t/a/", "404", "307 /t/a"},
		{mux, ourMux, "OPTIONS", "/t/a", "405", "204"},
		{mux, ourMux, "GET", "/x//y", "307 /x/y", "404"},
		{mux, ourMux, "GET", "/f/%2e%2e/t/a", "ok", "307 /t/a"},
		{mux, ourMux, "GET", "/f/..%2Fa", "ok", "400"},
		{mux, ourMux, "POST", "/d", "405", "404"},
		{mux, ourMux, "GET", "http://EXAMPLE.com./h", "404", "ok"},
		{hr, ourHR, "GET", "/t/a%2Fb", "404", "ok"},
		{hr, ourHR, "HEAD", "/t/a", "405", "ok"},
		{hr, ourHR, "GET", "/t/a/", "301 /t/a", "307 /t/a"},
		{hr, ourHR, "GET", "/T/a", "301 /t/a", "404"},
		{hr, ourHR, "GET", "/e//e", "ok", "404"},
		{hr, ourHR, "GET", "/t/..", "ok", "404"},
	} {
		assert.Regexp(t, "^"+c.before, serve(c.theirs, c.method, c.target), c.target)
		assert.Regexp(t, "^"+c.after, serve(c.ours, c.method, c.target), c.target)
	}
}

func TestHTTPRoutersOtherMethods(t *testing.T) {
	r := router.New()
	hr := compat.NewHTTPRouter(r.Group("/v1"))
	for method, add := range map[string]func(string, httprouter.Handle){
		"HEAD": hr.HEAD, "OPTIONS": hr.OPTIONS, "POST": hr.POST, "PUT": hr.PUT, "PATCH": hr.PATCH, "DELETE": hr.DELETE,
	} {
		add("/m", routerEcho(method))
		assert.Equal(t, method+" []", serve(r, method, "/v1/m"), method)
	}
	hr.HandlerFunc("GET", "/c/:x", func(w http.ResponseWriter, req *http.Request) {
		routerEcho("context")(w, req, httprouter.ParamsFromContext(req.Context()))
	})
	hr.ServeFiles("/src/*filepath", http.FS(fstest.MapFS{"a b": {Data: []byte("file")}}))
	assert.Equal(t, `context [{"x" "1"}]`, serve(r, "GET", "/v1/c/1"))
	assert.Equal(t, "file", serve(r, "GET", "/v1/src/a%20b"))
}

func TestABadPatternNamesItsCause(t *testing.T) {
	r := router.New()
	for _, pattern := range []string{"", "a", "{h}/", "/{x}y", "/{1}", "/{x}/{x}", "/{x...}/a", "/{$}/a", "/{}", "/{x"} {
		_, err := compat.NewServeMux(r).Add(pattern, muxEcho(""))
		assert.ErrorContains(t, err, "ServeMux pattern", pattern)
	}
	for _, pattern := range []string{"a", "/:", "/:a:b", "/*a/b", "/a*b"} {
		_, err := compat.NewHTTPRouter(r).Add("GET", pattern, routerEcho(""))
		assert.ErrorContains(t, err, "httprouter pattern", pattern)
	}
	assert.Panics(t, func() { compat.NewHTTPRouter(r).GET("/", nil) })
	assert.Panics(t, func() { compat.NewServeMux(r).HandleFunc("/", nil) })
	assert.Empty(t, r.Routes())
}

func TestAWildcardsNameIsTakenAsServeMuxTakesIt(t *testing.T) {
	for _, name := range []string{"a", "_", "a_1", "_1", "é", "1", "1a", "a-b", "a.b", ""} {
		pattern := "/{" + name + "}"
		want := accepts(func() { http.NewServeMux().Handle(pattern, http.NotFoundHandler()) })
		assert.Equal(t, want, accepts(func() { compat.NewServeMux(router.New()).Handle(pattern, http.NotFoundHandler()) }), pattern)
	}
}
