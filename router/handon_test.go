package router_test

// These are about the request that the router hands on, and about code around the router.

import (
	"context"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/router"
)

// proxyTo returns a reverse proxy to a handler on loopback.
func proxyTo(t *testing.T, h http.Handler) http.Handler {
	backend := httptest.NewServer(h)
	t.Cleanup(backend.Close)
	target, err := url.Parse(backend.URL)
	require.NoError(t, err)
	return httputil.NewSingleHostReverseProxy(target)
}

var showsTarget = http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) { says(req.RequestURI)(w, req) })

func TestAProxySendsOnThePathThatWasRouted(t *testing.T) {
	proxy := proxyTo(t, showsTarget)
	for _, opts := range []options{nil, {router.NoPathValue(), router.With(copies)}} {
		r := router.New(append(opts, router.Reply(http.StatusNotFound, proxy))...)
		r.Handle("GET /pub/{name}", proxy)
		assertServes(t, r, vals{
			"GET /pub/|%2F..%2Fadmin": "/pub/%7C%2F..%2Fadmin", "GET /pub/é%2Fb?q=1": "/pub/%C3%A9%2Fb?q=1", "GET /pub/a%2Fb": "/pub/a%2Fb",
			"GET /pub/[#%2F": "/pub/[%23%2F", "GET /miss/|%2F..%2Fadmin": "/miss/%7C%2F..%2Fadmin",
		})
	}
}

func TestARedirectToThePathThatWasSentIsServed(t *testing.T) {
	stripsSlash := edits(func(req *http.Request) { req.URL.Path = strings.TrimSuffix(req.URL.Path, "/") })
	r := router.New()
	r.Get("/{lang}/docs/", plainEcho)
	r.MustMount("/ui", showsPath)
	assertServes(t, stripsSlash(r), vals{
		"GET /ui/": "at /", "GET /ui/?a=1": "at /", "GET /ui": "307 /ui/", "GET //ui/": "307 /ui/", "GET /de/docs/": "GET /{lang}/docs/ lang=de",
	})
	assertServes(t, stripsSlash(http.StripPrefix("/app", r)), vals{"GET /app/ui/": "at /"})
}

func TestRedirectsComeToAnEnd(t *testing.T) {
	redirects := 0
	rapid.Check(t, func(t *rapid.T) {
		off := rapid.Custom(func(t *rapid.T) router.Option {
			return router.NoRedirect(router.Redirect(testkit.Pick(t, 0, 0, 1, 1, 2, 3, 4)))
		})
		r := router.New(off.Draw(t, "router"))
		for range 4 {
			pattern := testkit.Join(t, 1, 3, "/a", "/{x}", "/{y}", "/{+p}") + testkit.Pick(t, "", "/")
			_, _ = r.Add(pattern, echo, off.Draw(t, pattern)) // one that conflicts is left out
		}
		for range 40 {
			path := testkit.Join(t, 1, 4, "/a", "/a", "/.", "/..", "/")
			for hops := 0; path != ""; hops++ {
				require.Less(t, hops, 6, path)
				path = respond(r, request(t, "GET "+path)).Header().Get("Location")
				redirects += min(hops, 1)
			}
		}
	})
	assert.Greater(t, redirects, 500)
}

func TestBehindAServeMuxTheContextMayBeReadMeanwhile(t *testing.T) {
	for _, outer := range []string{"/", "/{first}/", "/{rest...}"} {
		r, mux := router.New(), http.NewServeMux()
		r.Get("/a/{id}", plainEcho)
		mux.Handle(outer, r)
		req := request(t, "GET /a/7").WithContext(t.Context())
		read := make(chan context.Context)
		go func() { read <- req.Context() }() // the race detector sees a write to it
		assert.Equal(t, "GET /a/{id} id=7", record(mux, req), outer)
		assert.Equal(t, t.Context(), <-read, outer)
		assert.Equal(t, "GET /a/{id}", req.Pattern, "for metrics around the ServeMux")
	}
}
