package router_test

import (
	"context"
	"crypto/tls"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
)

type middleware = func(http.Handler) http.Handler

// before is middleware that hands on the request that change returns.
func before(change func(*http.Request) *http.Request) middleware {
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) { next.ServeHTTP(w, change(req)) })
	}
}

func edits(edit func(*http.Request)) middleware {
	return before(func(req *http.Request) *http.Request {
		edit(req)
		return req
	})
}

func sets(name, value string) middleware {
	return edits(func(req *http.Request) { req.SetPathValue(name, value) })
}

var (
	copies       = before(func(req *http.Request) *http.Request { return req.WithContext(context.Background()) })
	clones       = before(func(req *http.Request) *http.Request { return req.Clone(req.Context()) })
	changesURL   = edits(func(req *http.Request) { req.URL = &url.URL{Path: "/other/1", RawQuery: "a=other"} })
	changesHost  = edits(func(req *http.Request) { req.Host = "other.example.org" })
	clearsTarget = edits(func(req *http.Request) { req.URL.RawQuery, req.RequestURI = "", "" })
	changesURI   = edits(func(req *http.Request) { req.RequestURI = "/other/2?b=other" })
)

func timesOut(next http.Handler) http.Handler { return http.TimeoutHandler(next, time.Hour, "") }

func TestADryRunStaysADryRun(t *testing.T) {
	type params struct {
		ID  []int
		Dry bool
		As  string
	}
	for want, mw := range map[string]middleware{"{[1 2] true 7}": sets("as", "7"), "{[1 2] true me}": clearsTarget, "{[1 2] true }": sets("as", "")} {
		r := router.New(router.With(mw))
		router.Bind(r, "DELETE /items{?id*,dry,as}", func(w http.ResponseWriter, _ *http.Request, p params) { _, _ = fmt.Fprint(w, p) })
		assert.Equal(t, want, serve(t, r, "DELETE /items?id=1&id=2&dry&as=me"), want)
	}
}

func TestAClearedValueIsUndefined(t *testing.T) {
	r := router.New(router.With(sets("as", "")))
	r.Handle("/one{?as}", echo)
	assert.Equal(t, "/one{?as}", serve(t, r, "GET /one?as=admin"))
}

// describe writes all that can be read of the variables, but for one.
func describe(vars match.Vars, but string) (text string) {
	for name, value := range vars.All() {
		if name != but {
			text += fmt.Sprintf("%s=%q %q %q %q; ", name, value, vars.Raw(name), vars.List(name), vars.Pairs(name))
		}
	}
	return text
}

// Law 5.
func TestEveryHandlerSeesTheVariablesThatRouted(t *testing.T) {
	served := 0
	rapid.Check(t, func(t *rapid.T) {
		opts := options{router.Greedy()}
		harmless := []middleware{copies, clones, changesURL, changesHost, timesOut}
		noPathValue := rapid.Bool().Draw(t, "NoPathValue")
		if noPathValue {
			opts = append(opts, router.NoPathValue())
		} else {
			harmless = append(harmless, clearsTarget, changesURI)
		}
		chain := rapid.SliceOfN(rapid.SampledFrom(harmless), 0, 3).Draw(t, "middleware")
		changed, value := testkit.Pick(t, "", "", "a", "b"), testkit.Pick(t, "new", "")
		if changed != "" && (value != "" || !noPathValue) {
			chain = append(chain, sets(changed, value))
		} else {
			changed = ""
		}

		var got match.Vars
		keep := router.VarsFunc(func(_ http.ResponseWriter, _ *http.Request, vars match.Vars) { got = vars })
		h := testkit.Pick[http.Handler](t, keep, copies(keep),
			http.HandlerFunc(func(_ http.ResponseWriter, req *http.Request) {
				got = router.Vars(req)
				for name, text := range got.All() {
					if !noPathValue {
						assert.Equal(t, text, req.PathValue(name))
					}
				}
			}),
			router.Typed(func(_ http.ResponseWriter, req *http.Request, _ struct{}) { got = router.Vars(req) }))
		r := router.New(append(opts, router.With(chain...))...)
		rt, err := r.Add(testkit.Pick(t, "", "", "{l}.example.com")+"/"+testkit.Template(t, 0, false), h)
		if err != nil {
			return
		}
		values := testkit.ValuesFor(t, rt.Template().Names())
		values["l"] = "blue"
		link, err := rt.URL(values)
		if err != nil {
			return
		}
		target, _, _ := strings.Cut(strings.TrimPrefix(link, "//blue.example.com"), "#")
		line := "GET " + strings.ReplaceAll(target, "=&", testkit.Pick(t, "=&", "&")) + " blue.example.com"
		_, want, ok := r.Lookup(request(t, line))
		if !ok { // a query that is matched by position needs its '='
			return
		}
		require.Equal(t, http.StatusOK, respond(r, request(t, line)).Code)
		served++
		require.Equal(t, describe(want, changed), describe(got, changed), line)
		if strings.Contains(" "+strings.Join(rt.Template().Names(), " ")+" ", " "+changed+" ") {
			require.Equal(t, value, got.Get(changed))
		}
	})
	assert.Greater(t, served, 80)
}

func TestAMountedHandlerSeesTheVariablesThatRouted(t *testing.T) {
	for _, mw := range []middleware{copies, changesURL, changesHost, clearsTarget, changesURI, timesOut} {
		r := router.New(router.With(mw))
		require.NoError(t, r.Mount("{t}.example.com/{v}", http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
			_, _ = fmt.Fprint(w, req.URL.EscapedPath(), " ", req.PathValue("t"), " ", router.Vars(req).Get("v"))
		})), "%+v", mw)
		assert.Equal(t, "/a%2Fb/c blue v1", serve(t, r, "GET /v1/a%2Fb/c blue.example.com"), "%+v", mw)
	}
}

// The race detector is the judge: middleware goes on reading while the handler runs on a copy of the request.
func TestNothingIsWrittenOnceMiddlewareHasTheRequest(t *testing.T) {
	reads := func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
			var handler sync.WaitGroup
			copied := req.WithContext(req.Context())
			handler.Go(func() { next.ServeHTTP(w, copied) })
			for range 100 {
				assert.Equal(t, "1", req.PathValue("id"))
				assert.Equal(t, "1", router.Vars(req).Get("id"))
			}
			handler.Wait()
		})
	}
	inner := router.New()
	inner.Get("/{id}", plainEcho)
	mux := http.NewServeMux()
	mux.HandleFunc("/{id}/{n}", plainEcho)
	r := router.New(router.With(reads))
	r.Handle("/typed/{id}", router.Typed(func(w http.ResponseWriter, _ *http.Request, p struct{ ID int }) { _, _ = fmt.Fprint(w, p.ID) }))
	require.NoError(t, r.Mount("/inner/{id}", copies(inner)))
	require.NoError(t, r.Mount("/mux/{id}", mux))
	assert.Equal(t, "1", serve(t, r, "GET /typed/1"))
	assert.Equal(t, "GET /{id} id=2", serve(t, r, "GET /inner/1/2"))
	assert.Equal(t, "/{id}/{n} id=2 n=3", serve(t, r, "GET /mux/1/2/3"))
}

func TestARouterInsideAnothersHandlerSeesItsOwnVariables(t *testing.T) {
	for _, outerOpts := range []options{nil, {router.NoPathValue()}} {
		for _, innerOpts := range []options{nil, {router.With(copies)}, {router.NoPathValue(), router.With(copies)}} {
			inner := router.New(innerOpts...)
			inner.Handle("/a/{y}{?x}", echo)
			outer := router.New(outerOpts...)
			outer.Get("/{x}/{+y}", func(w http.ResponseWriter, req *http.Request) {
				inner.ServeHTTP(w, req)
				_, _ = io.WriteString(w, ", then x="+router.Vars(req).Get("x"))
			})
			assert.Equal(t, "/a/{y}{?x} y=b, then x=a", serve(t, outer, "GET /a/b"), "%+v", outerOpts)
		}
	}
}

func TestUnderNoPathValueLostVariablesAreA500(t *testing.T) {
	for _, h := range []http.Handler{echo, says("called"), router.Typed(func(http.ResponseWriter, *http.Request, struct{ ID int }) {})} {
		r := router.New(router.NoPathValue(), router.With(clearsTarget))
		r.Handle("/u/{id}", h)
		w := respond(r, request(t, "GET /u/1"))
		assert.Equal(t, http.StatusInternalServerError, w.Code, "%+v", h)
		assert.Contains(t, w.Body.String(), "RequestURI", "%+v", h)
	}
}

func TestNoPathValueWorksOnRequestsThatNoServerRead(t *testing.T) {
	r := router.New(router.NoPathValue(), router.With(copies))
	r.Get("/u/{id}", func(w http.ResponseWriter, req *http.Request) {
		_, _ = fmt.Fprintf(w, "%s %q", router.Vars(req).Get("id"), req.PathValue("id"))
	})
	assert.Equal(t, `1 ""`, record(r, &http.Request{URL: &url.URL{Path: "/u/1"}}))
	assert.Equal(t, `a/b ""`, serve(t, http.StripPrefix("/api", r), "GET /api/u/a%2Fb"))
}

func TestTypedWorksOnServeMux(t *testing.T) {
	mux := http.NewServeMux()
	mux.Handle("GET /f/{id}/{path...}", router.Typed(func(w http.ResponseWriter, _ *http.Request, p struct {
		ID   int
		Path string
	},
	) {
		_, _ = fmt.Fprint(w, p)
	}))
	assert.Equal(t, "{7 a/b c}", serve(t, mux, "GET /f/7/a/b%20c"))
	assert.Equal(t, "{7 }", serve(t, http.StripPrefix("/v1", mux), "GET /v1/f/7/"))
	assert.Equal(t, "400", serve(t, mux, "GET /f/x/a"))
}

func TestAQueryThatNetURLWillNotReadIsA400(t *testing.T) {
	r := router.New()
	r.Handle("/one{?as}", echo)
	r.Handle("/two", echo)
	for items, isRead := range map[int]bool{10_000: true, 10_001: false} {
		query := strings.Repeat("&", items-1) + "as=admin"
		require.Equal(t, isRead, request(t, "GET /?"+query).URL.Query().Has("as"), "what net/url does")
		assert.Equal(t, isRead, serve(t, r, "GET /one?"+query) != "400", "%+v", items)
		assert.Equal(t, isRead, serve(t, r, "GET /two?"+query) != "400", "%+v", items)
	}
}

func TestAllocationsBehindMiddleware(t *testing.T) {
	passes := before(func(req *http.Request) *http.Request { return req })
	check := func(vars match.Vars) {
		if vars.Get("a") != "1" {
			t.Error("no value")
		}
	}
	r := router.New(router.NoPathValue(), router.With(passes, passes, passes))
	r.Handle("/vars/{a}{?b}", router.VarsFunc(func(_ http.ResponseWriter, _ *http.Request, vars match.Vars) { check(vars) }))
	r.Get("/plain/{a}{?b}", func(_ http.ResponseWriter, req *http.Request) { check(router.Vars(req)) })
	for _, target := range []string{"/vars/1", "/vars/1?b=2", "/plain/1", "/plain/1?b=2"} {
		req, fresh := request(t, "GET "+target), new(http.Request)
		t.Run(target, func(t *testing.T) {
			testkit.Allocs(t, 0, func() {
				*fresh = *req
				r.ServeHTTP(discard{}, fresh)
			})
		})
	}
}

func TestVariablesOutlastEveryWayToRewriteARequest(t *testing.T) {
	for _, opts := range []options{nil, {router.NoPathValue()}} {
		r := router.New(append(opts, router.With(edits(func(req *http.Request) { req.URL, req.Host, req.TLS = nil, "", nil })))...)
		r.Handle("{scheme}://{t}.example.org/h", echo)
		r.Handle("/a{/x}{?q}", echo)

		secure := request(t, "GET /h blue.example.org")
		secure.TLS = new(tls.ConnectionState)
		assert.Equal(t, "{scheme}://{t}.example.org/h scheme=https t=blue", record(r, secure), "%+v", opts)
		assert.Equal(t, "/a{/x}{?q} x=1 q=2", serve(t, r, "GET http://example.com/a/1?q=2"), "as it is sent to a proxy")
		rewritten := request(t, "GET /a/1?q=old")
		rewritten.URL.RawQuery = "q=new"
		assert.Equal(t, "/a{/x}{?q} x=1 q=new", record(r, rewritten), "changed before the router")
	}
}

func TestAValueThatMiddlewareSetsReplacesAWholeList(t *testing.T) {
	r := router.New(router.With(sets("id", "7,8")))
	r.Get("/items{?id*}", func(w http.ResponseWriter, req *http.Request) {
		_, _ = fmt.Fprintf(w, "%q", router.Vars(req).List("id"))
	})
	assert.Equal(t, `["7,8"]`, serve(t, r, "GET /items?id=1&id=2"))
}

func TestVarsReadsThePathValuesOfAnUnknownRouter(t *testing.T) {
	req := request(t, "GET /p/7")
	req.Pattern = "/p/{id:[0-9]{1,3}}"
	req.SetPathValue("id", "7")
	assert.Equal(t, "7", router.Vars(req).Get("id"))
}

// A match has room for a few spans, and keeps the others elsewhere.
func TestAnyNumberOfVariablesIsReadInEveryMode(t *testing.T) {
	for n := 1; n <= 20; n++ {
		var pattern, target string
		for i := range n {
			pattern += fmt.Sprintf("/{v%d}", i)
			target += fmt.Sprint("/", i)
		}
		last := func(w http.ResponseWriter, req *http.Request) {
			_, _ = fmt.Fprint(w, router.Vars(req).Get("v0"), " ", router.Vars(req).Get(fmt.Sprint("v", n-1)))
		}
		for _, opt := range []router.Option{{}, router.NoPathValue()} {
			r := router.New(opt)
			r.Get(pattern, last)
			assert.Equal(t, fmt.Sprint("0 ", n-1), serve(t, r, "GET "+target), "%+v", opt)
		}
	}
}

func TestARequestThatIsServedAgainAndMissesHasNoVariables(t *testing.T) {
	for _, opt := range []router.Option{{}, router.NoPathValue()} {
		r, req := router.New(opt), request(t, "GET /a/1")
		r.Get("/a/{x}", plainEcho)
		respond(r, req)
		req.URL = &url.URL{Path: "/absent"}
		respond(r, req)
		assert.Empty(t, req.Pattern, "%+v", opt)
		assert.False(t, router.Vars(req).Has("x"), "%+v", opt)
	}
}
