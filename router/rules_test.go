package router_test

import (
	"encoding/json"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

// This file has requests on both sides of each rule by which the router answers.

func routerOf(patterns []string, opts ...router.Option) *router.Router {
	r := router.New(opts...)
	for _, pattern := range patterns {
		r.MustAdd(pattern, echo)
	}
	return r
}

func TestUnusualRequests(t *testing.T) {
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
		assert.Regexp(t, "^"+c.want, record(r, &http.Request{Method: http.MethodGet, URL: &c.url}))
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

func TestASlashIsToggledOnlyWhereThatIsAllowed(t *testing.T) {
	r := routerOf([]string{"/a/", "{/x}/b"}, router.NoRedirect(router.FinalSlash))
	assertServes(t, r, vals{"GET /a": "404", "GET /x/../a": "404", "GET /x/../a/": "307 /a/"})

	// The path has a route as it is, and its mended form has one only with a slash.
	assertServes(t, routerOf([]string{"/p/{+x}/end", "/p/end/"}), vals{"GET /p//end": "/p/{+x}/end x="})
}

func TestAnOptionOfARouteHoldsUnderAGroupWithoutIt(t *testing.T) {
	r := router.New()
	g := r.Group("/g")
	g.MustAdd("/e/{x}/y", echo, router.AllowEmpty())
	g.Get("/n/{x}", func(w http.ResponseWriter, req *http.Request) { says("x="+req.PathValue("x"))(w, req) }, router.NoPathValue())
	router.Bind(g, "/t/{x}", func(w http.ResponseWriter, req *http.Request, _ struct{ X string }) {
		says("x="+req.PathValue("x"))(w, req)
	})
	assertServes(t, r, vals{"GET /g/e//y": "/g/e/{x}/y x=", "GET /g/n/1": "x=", "GET /g/t/1": "x=1"})
	_, err := g.Add("/:id", echo, router.Strict())
	assert.ErrorContains(t, err, "write {id}")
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

func TestTheJSONOfARouteHasTheExclusiveGroupsThatMayShareAPathWithIt(t *testing.T) {
	r := router.New()
	r.Group("/admin", router.Exclusive())
	for pattern, isNear := range map[string]bool{"/admin/x": true, "/ad{x}": true, "/other": false} {
		text, err := json.Marshal(r.Get(pattern, plainEcho))
		require.NoError(t, err)
		assert.Equal(t, isNear, strings.Contains(string(text), `"exclusive"`), pattern)
	}
}

func TestWhatCannotBeAdded(t *testing.T) {
	for cause, opts := range map[string]options{
		"must be a scheme, a host": {
			router.BaseURL("http://a b"), router.BaseURL("//a.com"), router.BaseURL("https:///p"), router.BaseURL("https://u@a.com"), router.BaseURL("https://a.com?q"),
		},
		"takes a handler": {router.Reply(http.StatusNotFound, nil), router.Reply(http.StatusTeapot, echo)},
	} {
		for _, opt := range opts {
			_, err := router.New(opt).Add("/", echo)
			assert.ErrorContains(t, err, cause)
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

func TestStrictTellsAHostFromAWord(t *testing.T) {
	for origin, isHost := range map[string]bool{
		"10.0.0.1": true, "LocalHost": true, "a:80": true, "a.com": true, "a.": true, "{host}": true, "api": false, "v1.0": false, "{x}": false,
	} {
		_, err := router.New(router.Strict()).Add(origin+"/p", echo)
		assert.Equal(t, isHost, err == nil, "%s: %v", origin, err)
	}
}

func TestWhatCheckFindsAndWhatItLeaves(t *testing.T) {
	type bracketed struct {
		F map[string]string `uri:"f,brackets"`
	}
	for want, build := range map[string]func(*router.Router){
		"":                               func(r *router.Router) { r.MustAdd("BATCH /a", echo); binds[bracketed]("/b{?f*}")(r) },
		"the tag option brackets":        binds[bracketed]("/{f}{?f}"),
		"no field for the query":         binds[struct{}]("/p{?q}#{q}"),
		"its prefix has a query":         func(r *router.Router) { r.Group("/p{?q}").MustAdd("{/x}", echo, router.Greedy()) },
		"option does nothing; remove it": func(r *router.Router) { r.Group("/{lang}", router.Where("other", "x")).Get("/a", plainEcho) },
	} {
		r := router.New()
		build(r)
		if err := r.Check(); want == "" {
			assert.NoError(t, err)
		} else if assert.Error(t, err, want) {
			assert.Equal(t, 1, strings.Count(err.Error(), want), err)
		}
	}
	r := router.New()
	r.Group("/{")
	assert.NoError(t, r.Check(), "a faulty prefix is reported when a route is added")
}

func TestExplainListsFiveNearRoutesOnceEach(t *testing.T) {
	r := router.New()
	for i, method := range []string{"PUT", "POST", "PATCH", "DELETE", "LOCK", "MOVE"} {
		r.MustAdd(method+" /p{/x}", echo)
		text := r.Explain(request(t, "GET /p"))
		assert.Equal(t, min(i+1, 5), strings.Count(text, "near:"))
		assert.Equal(t, i == 5, strings.Contains(text, "more"), text)
	}
	for target, isListed := range map[string]bool{
		"/p/" + strings.Repeat("a", 8<<10-3): true, "/p/" + strings.Repeat("a", 8<<10-2): false, "*": false,
	} {
		assert.Equal(t, isListed, strings.Contains(r.Explain(request(t, "OPTIONS "+target)), "near:"))
	}
}

func TestPathLeavesOutOnlyTheQueryAndTheFragment(t *testing.T) {
	assert.Equal(t, "/p/{a?}", router.New().Get("/p/{a?}?k=1", plainEcho, router.Dialect(template.OpenSearch)).Path())
	assert.Equal(t, "/p/{a}", router.New().Get("/p/{a}?k=1", plainEcho).Path())
}

func TestAnEscapeInTheNameOfAVariableStays(t *testing.T) {
	assertServes(t, routerOf([]string{"/{a%20b}"}), vals{"GET /1": "/{a%20b} a%20b=1"})
}

func TestAGroupAtTheRootOfItsHostHasItsReplies(t *testing.T) {
	r := router.New()
	r.Group("a.com", router.Reply(http.StatusNotFound, says("own")))
	assertServes(t, r, vals{"GET / a.com": "own", "GET /x a.com": "own", "GET / b.com": "404"})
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

func TestAnExclusiveGroupKeepsItsRepliesFromAGroupThatAskedForNone(t *testing.T) {
	r := router.New()
	r.Group("/admin", router.Exclusive(), router.Reply(http.StatusNotFound, says("admin"))).Group("/in", router.Reply(http.StatusNotFound, says("inner")))
	r.Group("/admin/silent")
	r.Group("/admin/speaks", router.Reply(http.StatusNotFound, says("outer")))
	assertServes(t, r, vals{"GET /admin/x": "admin", "GET /admin/in/x": "inner", "GET /admin/silent/x": "admin", "GET /admin/speaks/x": "outer"})
}

func TestOfTwoGroupsWithOnePrefixTheOneWithRepliesAnswers(t *testing.T) {
	r := router.New()
	outer := r.Group("/g", router.Header("A", ".*"), router.Reply(http.StatusNotFound, says("outer")))
	outer.Group("")
	r.Group("/g", router.Reply(http.StatusNotFound, says("sibling")))
	assert.Equal(t, "outer", record(r, withHeaders(t, "GET /g/x|A: 1")))
	assert.Equal(t, "sibling", serve(t, r, "GET /g/x"))
}

func TestATypedHandlerInsideAnotherAnswersForItsOwnRouteAlone(t *testing.T) {
	type params struct{ N, Other int }
	r := router.New(router.With(sets("other", "7")))
	r.Handle("/{n}", timesOut(router.Typed(prints[params])))
	assertServes(t, r, vals{"GET /1": "{1 0}", "GET /x": "400"})

	mux := http.NewServeMux()
	mux.Handle("/{n}", sets("other", "x")(router.Typed(prints[params])))
	assert.Contains(t, respond(mux, request(t, "GET /x")).Body.String(), `variable "n"`)
}

func TestADecodedPathIsNotDecodedAgain(t *testing.T) {
	assertServes(t, routerOf([]string{"/{+x}"}), vals{"GET /%252E/.a": "/{+x} x=%2E/.a", "GET /a/%2E/b": "307 /a/b"})
}

func TestOnlyAMountedRouterClaimsItsBarePrefix(t *testing.T) {
	r := routerOf([]string{"/{x}"})
	r.Group("/g").Group("").Get("/", says("index"))
	assertServes(t, r, vals{"GET /g": "/{x} x=g"})
}

func TestARedirectLeadsAroundNoFence(t *testing.T) {
	r := routerOf([]string{"/{+x}/"}, router.NoRedirect(router.DoubledSlashes))
	r.Group("/admin", router.Exclusive())
	assertServes(t, r, vals{"GET //admin/x": "404", "GET /a//x": "307 /a//x/", "GET /a/..//admin/x": "404"})
}
