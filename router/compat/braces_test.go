package compat_test

// The module in integration/ compares these translators with the real chi and gorilla.

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/compat"
	"github.com/uriway/uriway/template"
)

type adder interface {
	Add(pattern string, h http.Handler, opts ...router.Option) (*router.Route, error)
	http.Handler
}

// assertRoutes adds patterns, whose handlers write their number and their values.
func assertRoutes(t *testing.T, a adder, patterns []string, requests map[string]string) {
	t.Helper()
	for i, pattern := range patterns {
		_, err := a.Add(pattern, http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
			_, _ = fmt.Fprint(w, i)
			for name := range router.Vars(req).All() {
				_, _ = fmt.Fprintf(w, " %s=%s", name, req.PathValue(name))
			}
		}))
		require.NoError(t, err)
	}
	for line, want := range requests {
		method, target, _ := strings.Cut(line, " ")
		assert.Equal(t, want, serve(a, method, target), line)
	}
}

func TestWhatAChiPatternTakes(t *testing.T) {
	assertRoutes(t, compat.NewChi(router.New()),
		[]string{"/p/{slug}", "GET /p/{post-id:^[0-9]{2}$}", "/p/new", "/f/*", "/d/{name}.{ext}", "/p/{slug}"},
		map[string]string{
			"GET /p/12": "1 post-id=12", "PUT /p/12": "5 slug=12", "GET /p/new": "2", "GET /f/a//b": "3 *=a//b", "GET /d/a.tar.gz": "4 name=a ext=tar.gz",
			// The deliberate differences.
			"GET /p/a%2Fb": "5 slug=a/b", "HEAD /p/12": "5 slug=12", "GET /p/x/": "307 /p/x", "GET /f/../p/x": "307 /p/x",
		})
}

func TestAChiParameterIsEmptyOnlyBeforeMoreText(t *testing.T) {
	assertRoutes(t, compat.NewChi(router.New()), []string{"/u/{id}", "/v/{id}/x", "/w/a{id}", "/x/{id}.json"},
		map[string]string{
			"GET /u/": "404", "GET /u/7": "0 id=7", "GET /v//x": "1 id=", "GET /w/a": "404", "GET /x/.json": "3 id=",
		})
}

// chi writes ^ and $ around a regexp without a group, so each holds for one alternative.
func TestChiAnchorsOnlyTheOuterAlternatives(t *testing.T) {
	assertRoutes(t, compat.NewChi(router.New()),
		[]string{"/a/{v:cat|dog}", "/b/{v:(cat|dog)}", `/c/{v:[|[:digit:]]\|}`},
		map[string]string{
			"GET /a/cats": "0 v=cats", "GET /a/hotdog": "0 v=hotdog", "GET /a/dogs": "404",
			"GET /b/cat": "1 v=cat", "GET /b/cats": "404", "GET /c/1%7C": "2 v=1|", "GET /c/1": "404",
		})
}

func TestGorillaPatterns(t *testing.T) {
	assertRoutes(t, compat.NewGorilla(router.New()),
		[]string{"PUT {bucket:.+}.example.com/{key:.+}?uploadId={id:.*}&acl=", "/u/{name}", "/u/new", "GET /v2/{repo:(?:[a-z]+/)*[a-z]+}/tags"},
		map[string]string{
			"PUT http://a.b.example.com/x/y?acl=1&uploadId=": "0 bucket=a.b key=x/y id=", "GET /u/new": "1 name=new", "GET /v2/a/b/tags": "3 repo=a/b",
			// The deliberate differences.
			"GET /u/a%2Fb": "1 name=a/b", "HEAD /v2/a/tags": "3 repo=a", "GET /u/x/": "307 /u/x", "PUT http://A.Example.com/x?acl&uploadId=a;b": "0 bucket=a key=x id=a;b",
		})
}

func TestWhatCannotBeTranslatedSaysWhy(t *testing.T) {
	for pattern, message := range map[string]string{"/a/*/b": "at the end", "/{a}{b}": "nothing ends", "/{a}/{a}": "twice", "a": "slash", "/{a": "{", "/{a:(}": "missing closing"} {
		_, err := compat.NewChi(router.New()).Add(pattern, http.NotFoundHandler())
		assert.ErrorContains(t, err, message, pattern)
	}
	for pattern, message := range map[string]string{"/{:a}": "lacks its name", "example.com": "no path", "https://a/": "scheme", "/?{k}=1": "literal text", "/?k=1&k=2": "twice", "/a}": "closes no"} {
		_, err := compat.NewGorilla(router.New()).Add(pattern, http.NotFoundHandler())
		assert.ErrorContains(t, err, message, pattern)
	}
}

// A pattern is an error, or a route whose links come back to it.
func FuzzChiAndGorilla(f *testing.F) {
	for _, pattern := range []string{"GET /a/{b:[0-9]{2}}/*", "{h:.+}.com/{a}.{b:x|y}?k={v:.*}&l=", "/{a-b}:go/{:.}"} {
		f.Add(pattern, "12", false)
		f.Add(pattern, "x", true)
	}
	f.Fuzz(func(t *testing.T, pattern, value string, isChi bool) {
		r := router.New()
		var a adder = compat.NewGorilla(r)
		if isChi {
			a = compat.NewChi(r)
		}
		rt, err := a.Add(pattern, http.NotFoundHandler())
		if err != nil {
			return
		}
		values := template.Values{}
		for _, name := range rt.Template().Names() {
			values[name] = value
		}
		if link, err := rt.URL(values); err == nil && !strings.HasPrefix(link, "//") && rt.Method() != http.MethodConnect {
			reached, _, _ := r.Lookup(httptest.NewRequest(rt.Method(), link, nil))
			assert.Same(t, rt, reached, link)
		}
	})
}

func TestGorillaQueryValuesAndRepeatedNames(t *testing.T) {
	assertRoutes(t, compat.NewGorilla(router.New()), []string{"/a?k=v", "/b?k=", "/c/{id}/{id}"},
		map[string]string{"GET /a?k=v": "0", "GET /a?k=w": "404", "GET /b?k=w": "1", "GET /b": "404", "GET /c/1/2": "2 id_=1 id=2"})
}
