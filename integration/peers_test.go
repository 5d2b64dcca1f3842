package integration

// This file holds package compat to the real chi and gorilla: a request that they give to a route must reach the same
// route here, with the same values.

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/go-chi/chi/v5"
	"github.com/gorilla/mux"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/compat"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// A pair is one table on a peer and on uriway.
type pair struct {
	theirs, ours http.Handler
	add          func(rt testkit.AppRoute, id int) error
}

func namesOf(rt testkit.AppRoute) []string {
	names := []string{"*"}
	testkit.Fill(rt.Pattern(), func(name, _ string) string {
		names = append(names, name)
		return ""
	})
	return names
}

func report(id int, names []string, value func(*http.Request, string) string) http.HandlerFunc {
	return func(w http.ResponseWriter, req *http.Request) {
		_, _ = fmt.Fprint(w, "route ", id)
		for _, name := range names {
			_, _ = fmt.Fprintf(w, " %s=%q", name, value(req, name))
		}
	}
}

func newGorillaPair() pair {
	theirs, ours := mux.NewRouter(), compat.NewGorilla(router.New())
	return pair{theirs, ours, func(rt testkit.AppRoute, id int) error {
		route := theirs.NewRoute()
		if rt.Method != "" {
			route.Methods(rt.Method)
		}
		if rt.Host != "" {
			route.Host(rt.Host)
		}
		route.Path(rt.Path).Handler(report(id, namesOf(rt), func(req *http.Request, name string) string { return mux.Vars(req)[name] }))
		for _, query := range rt.Queries {
			route.Queries(query[:]...)
		}
		var opts []router.Option
		for _, header := range rt.Headers {
			route.HeadersRegexp(header[:]...)
			opts = append(opts, router.Header(header[0], ".*(?:"+header[1]+").*"))
		}
		if route.GetError() != nil { // then gorilla never matches it
			return nil
		}
		_, err := ours.Add(rt.Pattern(), report(id, namesOf(rt), (*http.Request).PathValue), opts...)
		return err
	}}
}

func newChiPair() pair {
	theirs, ours := chi.NewRouter(), compat.NewChi(router.New())
	return pair{theirs, ours, func(rt testkit.AppRoute, id int) error {
		theirs.Handle(rt.Pattern(), report(id, namesOf(rt), chi.URLParam))
		_, err := ours.Add(rt.Pattern(), report(id, namesOf(rt), (*http.Request).PathValue))
		return err
	}}
}

// check compares the two on a request, and reports whether the peer gave it to a route.
func (p pair) check(t require.TestingT, req *http.Request) bool {
	isDots := func(segment string) bool { return segment == "." || segment == ".." }
	if slices.ContainsFunc(strings.Split(req.URL.Path, "/"), isDots) { // a deliberate difference
		return false
	}
	want, got := httptest.NewRecorder(), httptest.NewRecorder()
	p.theirs.ServeHTTP(want, req.Clone(req.Context()))
	p.ours.ServeHTTP(got, req.Clone(req.Context()))
	routed := strings.HasPrefix(want.Body.String(), "route ")
	if routed {
		require.Equal(t, want.Body.String(), got.Body.String(), "%s %s%s", req.Method, req.Host, req.RequestURI)
	} else if req.Method != http.MethodHead && want.Code != http.StatusMovedPermanently {
		require.NotEqual(t, http.StatusOK, got.Code, "%s %s%s: %s", req.Method, req.Host, req.RequestURI, got.Body)
	}
	return routed
}

// requestFor returns a request that is meant for a route. Each of its values is one of words, or fits its regexp.
func requestFor(rt testkit.AppRoute, random *rand.Rand, words []string) *http.Request {
	value := func(_, expr string) string {
		if expr == "" && len(words) == 0 {
			return "v" + fmt.Sprint(random.IntN(100))
		}
		if len(words) > 0 && (expr == "" || random.IntN(3) == 0) {
			return words[random.IntN(len(words))]
		}
		return testkit.Sample(random, expr)
	}
	u := url.URL{Path: testkit.Fill(rt.Path, value)}
	if rest, ok := strings.CutSuffix(u.Path, "*"); ok && strings.HasSuffix(rt.Path, "*") {
		u.Path = rest + value("", ".*")
	}
	query := url.Values{}
	for _, q := range rt.Queries {
		query.Set(q[0], testkit.Fill(q[1], value))
	}
	u.RawQuery = query.Encode()
	req := httptest.NewRequest(cmp.Or(rt.Method, http.MethodPost), u.RequestURI(), nil)
	req.Host = testkit.Fill(cmp.Or(rt.Host, "example.org"), func(_, _ string) string { return []string{"b", "my.bucket"}[random.IntN(2)] })
	for _, header := range rt.Headers {
		req.Header.Set(header[0], testkit.Sample(random, header[1]))
	}
	return req
}

func TestRealApplicationsRouteAsOnTheirOwnRouter(t *testing.T) {
	lines := 0
	for app := range strings.FieldsSeq("minio-s3 minio-admin oci moby mattermost miniflux cortex gitea-web gitea-api") {
		p := newGorillaPair()
		if strings.HasPrefix(app, "gitea") {
			p = newChiPair()
		}
		routes := testkit.ParseApp(string(testkit.Read(t, "apps/"+app+".tsv")))
		words := []string{"a.b", "v1.2.tar.gz", "a/b", "a/b.c/d", "a b", "é", "a:b"}
		for id, rt := range routes {
			require.NoError(t, p.add(rt, id))
			words = append(words, strings.FieldsFunc(testkit.Fill(rt.Path, func(_, _ string) string { return "" }), func(r rune) bool { return r == '/' || r == '*' })...)
		}
		random, routed := rand.New(rand.NewPCG(6570, 0)), 0
		for _, rt := range routes {
			reached := p.check(t, requestFor(rt, random, nil))
			if !reached { // a random value can make a path that the peer redirects
				reached = p.check(t, requestFor(rt, random, nil))
			}
			assert.True(t, reached || rt.Path == "//" || strings.Contains(rt.Path, ":.*}/"), "%s: no request reached a route for %s", app, rt.Pattern())
			for range 8 {
				req := requestFor(rt, random, words)
				if other := routes[random.IntN(len(routes))]; random.IntN(4) == 0 && other.Queries != nil {
					req.URL.RawQuery += "&" + requestFor(other, random, nil).URL.RawQuery
				}
				if p.check(t, req) {
					routed++
				}
			}
		}
		t.Logf("%s: %d routes, %d of %d awkward requests routed alike", app, len(routes), routed, 8*len(routes))
		assert.Greater(t, routed, 4*len(routes), app)
		lines += len(routes)
	}
	assert.Equal(t, 2465, lines)
}

// drawPath draws a pattern in which each name is used once.
func drawPath(t *rapid.T, pieces ...string) string {
	path, n := testkit.Join(t, 1, 3, pieces...), 0
	for strings.Contains(path, "{N") {
		path = strings.Replace(path, "{N", fmt.Sprintf("{v-%d", n), 1)
		n++
	}
	return path
}

func compareOnTables(t *testing.T, newPair func() pair, draw func(*rapid.T) testkit.AppRoute, skip func(*http.Request) bool) {
	routed := 0
	rapid.Check(t, func(t *rapid.T) {
		p, routes := newPair(), rapid.SliceOfN(rapid.Custom(draw), 1, 8).Draw(t, "routes")
		for id, rt := range routes {
			require.NoError(t, p.add(rt, id))
		}
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		for range 30 {
			req := requestFor(routes[random.IntN(len(routes))], random, []string{"a", "b", "ab", "1", "12", "a.b", "a.x", "1-2", "a/b", "a:b:c", "é", "ax"})
			req.Method = []string{req.Method, req.Method, "GET", "HEAD"}[random.IntN(4)]
			if !skip(req) && p.check(t, req) {
				routed++
			}
		}
	})
	assert.Greater(t, routed, 1000)
}

func TestGeneratedTablesRouteAsOnGorilla(t *testing.T) {
	compareOnTables(t, newGorillaPair, func(t *rapid.T) testkit.AppRoute {
		return testkit.AppRoute{
			Method: testkit.Pick(t, "GET", "GET", "", "PUT", "HEAD"),
			Host:   testkit.Pick(t, "", "", "", "{h}.example.org", "{h:.+}.example.org", "b.example.org"),
			Path: drawPath(t, "/a", "/b", "/{N}", "/{N:[0-9]+}", "/{N:.+}", "/{N:.*}", "/{N}.{N}", "/{N:a|ab}{N:.*}", "/{N:.+?}.{N}", "/{N}:{N}",
				"/a{N:[a-z]*}", "/{N:[0-9]{1,2}}-{N}", "/{N:(?:a|b)+}") + testkit.Pick(t, "", "", "/"),
			Queries: testkit.Pick(t, nil, nil, [][2]string{{"k", ""}}, [][2]string{{"k", "1"}}, [][2]string{{"j", "{q}"}, {"k", "{r:[0-9]+}-{s}"}}),
			Headers: testkit.Pick(t, nil, nil, nil, [][2]string{{"X-Kind", "^a+"}}),
		}
	}, func(*http.Request) bool { return false })
}

func TestGeneratedTablesRouteAsOnChi(t *testing.T) {
	compareOnTables(t, newChiPair, func(t *rapid.T) testkit.AppRoute {
		return testkit.AppRoute{
			Method: testkit.Pick(t, "GET", "GET", "", "PUT", "HEAD"),
			Path: drawPath(t, "/a", "/b", "/{N}", "/{N:[0-9]+}", "/{N:[a-z]+}", "/{N:a|b}", "/{N}.{N}", "/{N}.x", "/a{N}", "/{N:^([0-9]{1,2})$}-{N}",
				"/{N:.+}.x", "/{N}:{N}") + testkit.Pick(t, "", "", "/", "/*", "/a*"),
		}
	}, func(req *http.Request) bool { // there chi can give a regexp an empty value that it does not match
		return strings.Contains(req.URL.Path, "//") || strings.Contains(req.URL.Path, "/.") || strings.Contains(req.URL.Path, "/-")
	})
}
