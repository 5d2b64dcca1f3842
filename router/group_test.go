package router_test

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"runtime"
	"strings"
	"sync"
	"testing"
	"weak"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/compat"
)

func assertTrails(t *testing.T, h http.Handler, requests vals) {
	t.Helper()
	for line, want := range requests {
		assert.Equal(t, want, trail(t, h, line), line)
	}
}

func TestMiddlewareAroundAReplySeesThePrefixAndNoMore(t *testing.T) {
	for _, opts := range []options{nil, {router.NoPathValue()}} {
		r, sub := router.New(opts...), router.New()
		sub.Use(shows("sub"))
		sub.Get("/bills/{id}", plainEcho)
		r.MustMount("/orgs/{org}", sub)
		const seen = ` [sub(org="r/d" "r%2Fd" ["r/d"] [{"r/d" ""}]; )]`
		assertTrails(t, r, vals{
			"GET /orgs/r%2Fd/bills/1/": "307" + seen, "PUT /orgs/r%2Fd/bills/1": "405" + seen, "GET /orgs/r%2Fd": "404" + seen,
			"GET //orgs/r%2Fd/bills/1": "307" + seen, "GET //orgs/r%2Fd/absent": "404" + seen, "GET /orgs/x/../r%2Fd/absent": "404" + seen,
			"GET /orgs/red/../../x": "404 []",
		})
	}
}

func TestWrapRepliesOnAMountReachesEarlierGroups(t *testing.T) {
	r, sub := router.New(), router.New()
	sub.Group("/{t}", router.With(mark("in"))).Get("/x", plainEcho)
	sub.Group("/empty").Use(mark("empty"))
	r.MustMount("/m", sub, router.WrapReplies())
	assertTrails(t, r, vals{"OPTIONS /m/1/x": "204 [in1]", "GET /m/empty/x/y": "404 [empty]"})
}

func TestOfGroupsWithOnePrefixTheOneWithTheRoutesAnswers(t *testing.T) {
	r, first, second := router.New(router.With(mark("root"))), router.New(router.With(mark("first"))), router.New(router.With(mark("second")))
	first.Get("/a", plainEcho)
	first.Get("/both", plainEcho)
	second.Get("/b", plainEcho)
	second.Put("/both", plainEcho)
	r.MustMount("/api", first)
	r.MustMount("/api", second)
	assertTrails(t, r, vals{
		"OPTIONS /api/a": "204 [root first]", "OPTIONS /api/b": "204 [root second]", "GET /api/b/": "307 [root second]",
		"POST /api/both": "405 [root]", "GET /api/none": "404 [root first]",
	})
}

func TestAGroupRepliesOnlyIfItsHeadersAreMet(t *testing.T) {
	r := router.New()
	r.Group("/api", router.Reply(http.StatusNotFound, says("any")))
	r.Group("/api", router.Header("X-V", "2"), router.Reply(http.StatusNotFound, says("two")))
	for version, want := range (vals{"1": "any", "2": "two"}) {
		req := request(t, "GET /api/x")
		req.Header.Set("X-V", version)
		w := respond(r, req)
		assert.Equal(t, want+" X-V", w.Body.String()+" "+w.Header().Get("Vary"))
	}
	assert.Empty(t, respond(r, request(t, "GET /other")).Header().Get("Vary"))
}

func TestAnExclusiveGroupOwnsItsPrefix(t *testing.T) {
	r := router.New()
	r.Get("/{+file}", says("file"), router.NoRedirect(router.DoubledSlashes))
	api := r.Group("/api", router.Exclusive())
	api.Get("/users", says("users"))
	api.Get("/old/{+rest}", says("old"), router.Priority(-1))
	r.Get("/api/health", says("health"))
	assertServes(t, r, vals{
		"GET /api/users": "users", "GET /api/health": "health", "GET /api/old/x": "old", "GET /apix": "file", "GET /x//y": "file",
		"GET /api": "404", "GET /api/": "404", "GET /api/x": "404", "PUT /api/x": "404", "OPTIONS /api/x": "404",
		"GET //api/x": "404", "GET //api/users": "404", "GET /x/../api/x": "404", "GET /%61pi/x": "404",
		"GET /api/users/": "307 /api/users", "PUT /api/users": "405 GET, HEAD, OPTIONS", "PUT /api/health": "405 GET, HEAD, OPTIONS",
	})
	assert.Len(t, r.Routes(), 4)
	_, err := r.Routes()[0].URL(vals{"file": "api/x"})
	assert.ErrorContains(t, err, `the Exclusive group "/api" owns "/api/x"`)
}

func TestARedirectFromAWrappedRouterKeepsTheBasePath(t *testing.T) {
	inner, middle, outer := router.New(), router.New(), router.New(router.BasePath("/shop"))
	inner.Get("/users", plainEcho)
	middle.MustMount("/v1", copies(inner))
	outer.MustMount("/{tenant}", copies(inner))
	outer.MustMount("/two/{tenant}", copies(middle))
	requests := vals{
		"GET /shop/users/": "307 /shop/shop/users", "GET /blue/users/": "307 /shop/blue/users", "GET /two/shop/v1/users/": "307 /shop/two/shop/v1/users",
	}
	assertServes(t, outer, requests)
	assertServes(t, clearsURI(outer), requests)
	assertServes(t, http.StripPrefix("/shop", outer), vals{"GET /shop/two/a/v1/users/": "307 /shop/two/a/v1/users"})
}

var clearsURI = edits(func(req *http.Request) { req.RequestURI = "" })

func TestTheRouterDecidesTheRedirectToASubtree(t *testing.T) {
	for want, opt := range map[string]router.Option{"307 /docs/": {}, "docs": router.OptionalSlash(), "root": router.NoRedirect(router.FinalSlash)} {
		r := router.New()
		mux := compat.NewServeMux(r)
		root, err := mux.Add("/", says("root"))
		require.NoError(t, err, want)
		_, err = mux.Add("/docs/", says("docs"), opt)
		require.NoError(t, err, want)
		assert.Equal(t, want, serve(t, r, "GET /docs"), want)
		_, err = root.URL(vals{"subpath": "docs"})
		assert.Equal(t, want == "root", err == nil, err)
		if want == "307 /docs/" {
			assert.Equal(t, want, serve(t, r, "GET //docs"), "in one step")
		}
	}
}

func TestUseBuildsOnlyItsOwnRoutesAgain(t *testing.T) {
	built := 0
	r := router.New(router.WithRoute(func(_ *router.Route, next http.Handler) http.Handler {
		built++
		return next
	}))
	for i := range 100 {
		g := r.Group(fmt.Sprint("/", i))
		g.Get("/x", plainEcho)
		g.Use(copies)
	}
	assert.Equal(t, 200, built)
}

func TestAGroupGoesWithItsLastRoute(t *testing.T) {
	r := router.New()
	r.Group("/api", router.Exclusive())
	g := r.Group("/tenant", router.With(copies))
	require.True(t, r.Remove(g.Get("/x", plainEcho)))
	gone := weak.Make(g)
	runtime.GC()
	assert.Nil(t, gone.Value())
	runtime.KeepAlive(r)
}

func TestSetVarAlwaysWorks(t *testing.T) {
	type params struct {
		All   bool
		Owner []string
		Path  []string
	}
	show := func(w http.ResponseWriter, req *http.Request, p params) {
		_, _ = fmt.Fprintf(w, "%v %q", p, router.Vars(req).Get("owner"))
	}
	setVar := func(name string, values ...string) middleware {
		return edits(func(req *http.Request) { router.SetVar(req, name, values...) })
	}
	for want, chain := range map[string][]middleware{
		`{false [me you] [a b]} "me"`:   {setVar("all")},
		`{false [me you] [x/y z]} "me"`: {setVar("all", ""), setVar("path", "x/y", "z")},
		`{true [me] [a b]} "me"`:        {setVar("owner", "me"), clones},
		`{true [x y&=] [a b]} "x"`:      {setVar("owner"), setVar("owner", "x", "y&="), timesOut},
		`{true [later] [a b]} "later"`:  {setVar("owner", "x", "y"), sets("owner", "later")},
		`{true [] []} ""`:               {setVar("owner"), setVar("path"), setVar("unknown", "x")},
	} {
		for _, opts := range []options{nil, {router.NoPathValue()}} {
			r := router.New(append(opts, router.With(chain...))...)
			router.Bind(r, "/own{/path*}{?all,owner*}", show)
			r.Handle("/wrapped{/path*}{?all,owner*}", copies(router.Typed(show)))
			assertServes(t, r, vals{"GET /own/a/b?all&owner=me&owner=you": want, "GET /wrapped/a/b?all&owner=me&owner=you": want})
		}
	}
}

// The race detector is the judge.
func TestAMountedHandlerWritesToItsOwnPathValues(t *testing.T) {
	var handler sync.WaitGroup
	r := router.New(router.With(func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
			copied := req.WithContext(context.Background())
			handler.Go(func() { next.ServeHTTP(w, copied) })
			assert.Equal(t, "1", req.PathValue("id"))
			handler.Wait()
			assert.Equal(t, "1", req.PathValue("id"))
		})
	}))
	r.MustMount("/orgs/{id}", sets("id", "inner")(says("ok"))) // as chi does
	assert.Equal(t, "ok", serve(t, r, "GET /orgs/1/x"))
}

func TestARequestThatIsServedAgainForgetsItsFirstRoute(t *testing.T) {
	r := router.New(router.With(mark("t=")))
	r.Get("/first/{t}", func(_ http.ResponseWriter, req *http.Request) { router.SetVar(req, "t", "set") })
	r.Get("/second/{b}", plainEcho)
	r.Get("/third{?t}", plainEcho)
	for path, want := range (vals{"/second/2": "GET /second/{b} b=2", "/third": "GET /third{?t}", "/none": "404 page not found\n"}) {
		req := request(t, "GET /first/1")
		respond(r, req)
		req.URL.Path = path
		w := respond(r, req)
		assert.Equal(t, want+" t=", w.Body.String()+" "+w.Header().Get("Trail"))
	}
}

func TestTypedInAMountedServeMuxHasThePrefix(t *testing.T) {
	for _, opts := range []options{nil, {router.NoPathValue()}} {
		r, mux := router.New(append(opts, router.Reply(http.StatusBadRequest, says("own")))...), http.NewServeMux()
		show := router.Typed(func(w http.ResponseWriter, _ *http.Request, p struct{ Org, ID int }) { _, _ = fmt.Fprint(w, p) })
		mux.Handle("/items/{id}", show)
		mux.Handle("/items", show)
		r.MustMount("/orgs/{org}", mux)
		assertServes(t, r, vals{"GET /orgs/1/items/2": "{1 2}", "GET /orgs/1/items": "{1 0}", "GET /orgs/x/items/2": "own"})
	}
}

func TestVariablesOutlastTheirRoute(t *testing.T) {
	for _, opts := range []options{nil, {router.NoPathValue()}} {
		var kept *http.Request
		r := router.New(append(opts, router.Greedy())...)
		rt := r.Get("/{a}.{b}{?c*}", func(_ http.ResponseWriter, req *http.Request) { kept = req }, router.Where("a", "x"))
		respond(r, request(t, "GET /x.y.z?c=1&c=2"))
		want := describe(router.Vars(kept), "")
		r.Remove(rt)
		for range 5 {
			runtime.GC()
			runtime.Gosched()
			assert.Equal(t, want, describe(router.Vars(kept), ""), "%+v", opts)
		}
	}
}

func TestAForeignPatternIsCompiledOnce(t *testing.T) {
	req := request(t, "GET /orgs/1/items/2")
	req.SetPathValue("id", "2")
	pattern := []byte("/orgs/1/items/{id}")
	assert.LessOrEqual(t, testing.AllocsPerRun(10, func() {
		req.Pattern = string(pattern) // anew, as chi writes that of a subrouter
		if router.Vars(req).Get("id") != "2" {
			t.Error("no value")
		}
	}), 6.0)
}

func TestAGroupStaysWhileItHasRoutesOrReplies(t *testing.T) {
	r := router.New(router.Exclusive())
	plain, speaking := r.Group("/p"), r.Group("/s", router.Reply(http.StatusNotFound, says("own")))
	kept := plain.Get("/a", says("a"))
	require.True(t, r.Remove(plain.Get("/b", says("b"))))
	require.True(t, r.Remove(speaking.Get("/b", says("b"))))
	assert.Equal(t, []*router.Route{kept}, r.Routes())
	assertServes(t, r, vals{"GET /s/b": "own", "GET /p/b": "404", "OPTIONS *": "204 GET, HEAD, OPTIONS", "GET /s/" + strings.Repeat("a", 1<<20): "414"})

	text, err := json.Marshal(kept)
	require.NoError(t, err)
	assert.NotContains(t, string(text), `"group"`)
	_, err = (*router.Route)(nil).MarshalJSON()
	assert.ErrorContains(t, err, "not set")
}
