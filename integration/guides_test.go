package integration

// This file takes the steps of docs/migration.md, and compares the result with the real router.

import (
	"net/http"
	"net/http/httptest"
	"regexp"
	"testing"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"
	"github.com/gorilla/mux"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/compat"
	"github.com/uriway/uriway/template"
)

var writesGorillaValue = writes(func(req *http.Request) string { return mux.Vars(req)["x"] })

func assertAlike(t *testing.T, theirs, ours http.Handler, lines ...string) {
	t.Helper()
	for _, line := range lines {
		assert.Equal(t, result(theirs, line), result(ours, line), line)
	}
}

// assertRedirectsAlike does not compare the status, which is 301 in both peers.
func assertRedirectsAlike(t *testing.T, theirs, ours http.Handler, target string) {
	t.Helper()
	a, b := httptest.NewRecorder(), httptest.NewRecorder()
	theirs.ServeHTTP(a, httptest.NewRequest(http.MethodGet, target, nil))
	ours.ServeHTTP(b, httptest.NewRequest(http.MethodGet, target, nil))
	assert.Equal(t, []int{http.StatusMovedPermanently, http.StatusTemporaryRedirect}, []int{a.Code, b.Code})
	assert.Equal(t, a.Header().Get("Location"), b.Header().Get("Location"))
}

func TestGorillasUseIsThatOfAGroup(t *testing.T) {
	refuses := func(http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusForbidden) })
	}
	theirs, ours := mux.NewRouter(), router.New()
	theirs.Use(refuses)
	theirs.Handle("/a", writesGorillaValue).Methods(http.MethodGet)
	group := ours.Group("")
	group.Use(refuses)
	compat.NewGorilla(group).Handle("GET /a", writesPathValue)
	assertAlike(t, theirs, ours, "GET /a", "PUT /a", "GET /b")
}

func TestGorillasMatchersAreJoinedIntoOnePattern(t *testing.T) {
	theirs, ours := mux.NewRouter(), compat.NewGorilla(router.New())
	theirs.Methods(http.MethodPut, http.MethodPost).Host("{x}.example.org").Path("/a").Queries("acl", "").Handler(writesGorillaValue)
	theirs.PathPrefix("/f/").Handler(writesGorillaValue)
	ours.Handle("PUT {x}.example.org/a?acl=", writesPathValue)
	ours.Handle("POST {x}.example.org/a?acl=", writesPathValue)
	ours.Handle("/f/{rest:.*}", writesPathValue)
	assertAlike(t, theirs, ours, "PUT http://b.example.org/a?acl", "POST http://b.example.org/a?acl=1", "PUT http://b.example.org/a",
		"GET /f/", "GET /f/a/b", "GET /g")
}

func TestGorillasHeadersBecomeRegexps(t *testing.T) {
	theirs, ours := mux.NewRouter(), compat.NewGorilla(router.New())
	theirs.Handle("/text", writesGorillaValue).Headers("Accept", "application/ld+json")
	theirs.Handle("/any", writesGorillaValue).Headers("Accept", "")
	theirs.Handle("/regexp", writesGorillaValue).HeadersRegexp("Accept", "json|xml")
	for path, expr := range map[string]string{"/text": regexp.QuoteMeta("application/ld+json"), "/any": ".*", "/regexp": ".*(?:json|xml).*"} {
		_, err := ours.Add(path, writesPathValue, router.Header("Accept", expr))
		require.NoError(t, err, path)
	}
	for _, accept := range [][]string{nil, {""}, {"application/ld+json"}, {"application/lddjson"}, {"text/xml, text/csv"}, {"text/csv"}} {
		sending := func(h http.Handler) http.Handler {
			return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
				req.Header["Accept"] = accept
				h.ServeHTTP(w, req)
			})
		}
		assertAlike(t, sending(theirs), sending(ours), "GET /text", "GET /any", "GET /regexp")
	}
}

func TestAGorillaSubrouterIsAGroupAndItsEmptyPathIsThePrefix(t *testing.T) {
	theirs, ours := mux.NewRouter(), router.New()
	theirSub, ourSub := theirs.PathPrefix("/orgs/{x}").Subrouter(), compat.NewGorilla(ours.Group("/orgs/{x}"))
	theirSub.Handle("", writesGorillaValue).Methods(http.MethodGet)
	theirSub.Handle("/bills", writesGorillaValue).Methods(http.MethodGet).Name("bills")
	ourSub.Handle("GET ", writesPathValue)
	_, err := ourSub.Add("GET /bills", writesPathValue, router.Name("bills"))
	require.NoError(t, err)
	assertAlike(t, theirs, ours, "GET /orgs/blue", "GET /orgs/blue/bills", "GET /orgs/blue/other", "PUT /orgs/blue/bills")

	theirLink, err := theirs.Get("bills").URL("x", "blue")
	require.NoError(t, err)
	ourLink, err := ours.URL("bills", template.Values{"x": "blue"})
	require.NoError(t, err)
	assert.Equal(t, theirLink.String(), ourLink)
}

func TestAGorillaHostThatIsOneVariableIsNoSlip(t *testing.T) {
	theirs, ours := mux.NewRouter(), router.New()
	theirs.Host("{x:.+}").Path("/a").Handler(writesGorillaValue)
	compat.NewGorilla(ours).Handle("{x:.+}/a", writesPathValue)
	assert.NoError(t, ours.Check())
	assertAlike(t, theirs, ours, "GET http://b.example.org/a")
}

func TestGorillasSettingsBecomeOptions(t *testing.T) {
	build := func(theirs *mux.Router, opts ...router.Option) (_, _ http.Handler) {
		ours := compat.NewGorilla(router.New(opts...))
		for _, path := range []string{"/a", "/f/{x:.*}"} {
			theirs.Handle(path, writesGorillaValue)
			ours.Handle(path, writesPathValue)
		}
		return theirs, ours
	}
	theirs, ours := build(mux.NewRouter().StrictSlash(true))
	assertRedirectsAlike(t, theirs, ours, "/a/")
	theirs, ours = build(mux.NewRouter(), router.NoRedirect(router.FinalSlash))
	assertAlike(t, theirs, ours, "GET /a/")
	theirs, ours = build(mux.NewRouter().SkipClean(true), router.NoRedirect(router.DoubledSlashes|router.DotSegments))
	assertAlike(t, theirs, ours, "GET /f/a//b", "GET /f/./b", "GET //a")
}

func TestGorillasCurrentRouteIsRouteOf(t *testing.T) {
	theirs, ours := mux.NewRouter(), compat.NewGorilla(router.New())
	theirs.Handle("/a", writes(func(req *http.Request) string { return mux.CurrentRoute(req).GetName() })).Name("n")
	_, err := ours.Add("/a", writes(func(req *http.Request) string { return router.RouteOf(req).Name() }), router.Name("n"))
	require.NoError(t, err)
	assertAlike(t, theirs, ours, "GET /a")
}

func TestChisMiddlewareForPathsIsDroppedOrWrapsTheRouter(t *testing.T) {
	ours := compat.NewChi(router.New())
	ours.Get("/a/{x}", writesPathValue)
	theirsWith := func(mw wrapper) http.Handler {
		theirs := chi.NewRouter()
		theirs.Use(mw)
		theirs.Get("/a/{x}", writesPathValue)
		return theirs
	}
	assertRedirectsAlike(t, theirsWith(middleware.RedirectSlashes), ours, "/a/1/")
	assertAlike(t, theirsWith(middleware.GetHead), ours, "HEAD /a/1")
	assertAlike(t, theirsWith(middleware.StripSlashes), middleware.StripSlashes(ours), "GET /a/1/", "GET /a/1")
}

func TestChisRoutePatternIsThePatternOfTheRequest(t *testing.T) {
	theirs, ours := chi.NewRouter(), compat.NewChi(router.New())
	theirs.Get("/a/{x}", writes(func(req *http.Request) string { return "GET " + chi.RouteContext(req.Context()).RoutePattern() }))
	ours.Get("/a/{x}", writes(func(req *http.Request) string { return req.Pattern }))
	assertAlike(t, theirs, ours, "GET /a/1")
}

func TestOnlyChiRefusesAnUnknownMethod(t *testing.T) {
	theirs, ours := chi.NewRouter(), compat.NewChi(router.New())
	assert.Panics(t, func() { theirs.Method("PURGE", "/a", writesPathValue) })
	theirs.Handle("/a", writesPathValue)
	ours.Method("PURGE", "/a", writesPathValue)
	assert.Equal(t, []string{"405", "405"}, []string{result(theirs, "PURGE /a"), result(theirs, "PURGE /b")})
	assert.Equal(t, []string{"x=", "404"}, []string{result(ours, "PURGE /a"), result(ours, "PURGE /b")})
}
