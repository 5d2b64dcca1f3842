package router_test

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"runtime"
	"slices"
	"strings"
	"testing"
	"weak"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
)

// A declared route is a pattern with its options. Its handler writes its label.
type declared struct {
	label, pattern string
	opts           options
}

func says(text string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, text) }
}

func constrained(opts ...router.Option) *router.Router {
	return router.New(append(opts, router.Greedy(), router.Where("num", "[0-9]+"), router.Where("word", "[a-z]+"))...)
}

// inEveryOrder calls check with a router for each order of the routes.
func inEveryOrder(t *testing.T, routes []declared, check func(r *router.Router)) {
	t.Helper()
	var permute func(done int)
	permute = func(done int) {
		if done == len(routes) {
			r := constrained()
			for _, rt := range routes {
				_, err := r.Add(rt.pattern, says(rt.label), rt.opts...)
				require.NoError(t, err)
			}
			check(r)
		}
		for i := done; i < len(routes); i++ {
			routes[done], routes[i] = routes[i], routes[done]
			permute(done + 1)
			routes[done], routes[i] = routes[i], routes[done]
		}
	}
	permute(0)
}

// withHeaders parses "METHOD TARGET", followed by "|Name: value" for each header.
func withHeaders(t require.TestingT, line string) *http.Request {
	parts := strings.Split(line, "|")
	req := request(t, parts[0])
	for _, header := range parts[1:] {
		name, value, _ := strings.Cut(header, ": ")
		req.Header.Add(name, value)
	}
	return req
}

func TestTheWinnerInEveryOrder(t *testing.T) {
	type routes = []declared
	copies := options{router.Header("x-copy", ".+/.+")}
	slash := options{router.OptionalSlash()}
	for name, c := range map[string]struct {
		routes   routes
		requests vals
	}{
		"three that once beat each other in a circle": {
			routes{{"num", "/p{/num}?b&c", nil}, {"id", "/p{/id}?d&e&f", nil}, {"get", "GET /p?a&c", nil}},
			vals{"GET /p?a&b&c&d&e&f": "id", "GET /p?a&b&c": "get", "GET /p/1?b&c&d&e&f": "num"},
		},
		"an absent variable does not rank": {
			routes{{"slug", "{/num}{/org}/{slug}", nil}, {"posts", "/{who}/posts{/post}", nil}},
			vals{"GET /kit/posts": "posts", "GET /7/posts": "slug", "GET /kit/x": "slug"},
		},
		"a constraint that took the segment ranks": {
			routes{{"word", "/docs/{word}{/rest}", nil}, {"slug", "/docs{/num}{/slug}", nil}},
			vals{"GET /docs/intro": "word", "GET /docs/7": "slug", "GET /docs/A": "slug"},
		},
		"the order of keys is nothing": {
			routes{{"num", "/pay?id={num}&sum={sum}", nil}, {"id", "/pay?sum={sum}&id={id}", nil}},
			vals{"GET /pay?sum=1&id=2": "num", "GET /pay?id=x&sum=1": "id"},
		},
		"a bad escape matters only to a route whose path fits": {
			routes{{"num", "/map/{num}?{lat,lon}", nil}, {"city", "/map/{city}", nil}},
			vals{"GET /map/oslo?zoom=9%": "city", "GET /map/7?9%": "400"},
		},
		"a bad optional value does not hide its route": {
			routes{{"items", "GET /items{?num}", nil}, {"slug", "GET /{slug}", nil}, {"post", "POST /items", nil}},
			vals{"GET /items?num=": "items", "GET /items?num=x": "400", "GET /items?num=2": "items", "POST /items?num=x": "post"},
		},
		"a path that ranks the same takes a bad optional value": {
			routes{{"items", "GET /items{?num}", nil}, {"any", "/items", nil}},
			vals{"GET /items?num=x": "any"},
		},
		"sibling keys": {
			routes{{"acl", "PUT /{b}?acl", nil}, {"tagging", "PUT /{b}?tagging", nil}, {"plain", "PUT /{b}", nil}, {"both", "PUT /{b}?acl&v={v}", nil}},
			vals{
				"PUT /b?acl": "acl", "PUT /b?sig=1&tagging=": "tagging", "PUT /b?sig=1": "plain", "PUT /b?acl&tagging": "400",
				"PUT /b?tagging&acl&v=1": "both", "PUT /b?%61cl&acl": "acl", "GET /b?acl": "405 OPTIONS, PUT",
			},
		},
		"sibling values": {
			routes{{"id", "/pets?id={id}", nil}, {"name", "/pets?name={name}", nil}, {"a", "/pets?do=a", nil}, {"b", "/pets?do=b", nil}},
			vals{"GET /pets?id=1": "id", "GET /pets?name=x": "name", "GET /pets?name=x&id=1": "400", "GET /pets": "404", "GET /pets?do=b": "b", "GET /pets?do=c": "404"},
		},
		"headers": {
			routes{{"copy", "PUT /{b}", copies}, {"plain", "PUT /{b}", nil}, {"acl", "PUT /{b}?acl", nil}, {"only", "POST /{b}", copies}},
			vals{
				"PUT /b|X-COPY: a/b": "copy", "PUT /b|X-Copy: a": "plain", "PUT /b|X-Copy: a|X-Copy: a/b": "copy", "PUT /b?acl|X-Copy: a/b": "400",
				"POST /b": "405 OPTIONS, PUT", "GET /b|X-Copy: a/b": "405 OPTIONS, POST, PUT",
			},
		},
		"priority comes before every other rule": {
			routes{
				{"hex", "/c/{h}", options{router.Where("h", "[0-9a-f]+"), router.Priority(1)}}, {"num", "/c/{num}", nil}, {"word", "/c/{word}", nil},
				{"literal", "/c/abc", nil}, {"low", "example.com/c/xyz", options{router.Priority(-1)}},
			},
			vals{"GET /c/12": "hex", "GET /c/abc": "hex", "GET /c/xyz": "word"},
		},
		"an optional slash": {
			routes{{"a", "GET /a", slash}, {"b", "GET /b/{?q}", slash}, {"id", "GET /a/{id}", slash}, {"slug", "GET /{slug}", nil}},
			vals{"GET /a": "a", "GET /a/": "a", "GET /b?q=1": "b", "GET /b/": "b", "GET /a/1/": "id", "GET /x/": "307 /x", "PUT /a/": "405 GET, HEAD, OPTIONS"},
		},
		"redirects are off for one route": {
			routes{{"proxy", "/proxy/{+url}", options{router.NoRedirect(router.DoubledSlashes)}}, {"file", "/f/{+p}", nil}, {"exact", "/e/", options{router.NoRedirect(router.FinalSlash)}}},
			vals{"GET /proxy/https://a.example/": "proxy", "GET /f/a//b": "307 /f/a/b", "GET /e": "404", "GET /proxy/a/../https://b": "307 /proxy/https://b"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			inEveryOrder(t, c.routes, func(r *router.Router) {
				for line, want := range c.requests {
					require.Equal(t, want, record(r, withHeaders(t, line)), line)
				}
			})
		})
	}
}

func respond(h http.Handler, req *http.Request) *httptest.ResponseRecorder {
	w := httptest.NewRecorder()
	h.ServeHTTP(w, req)
	return w
}

func TestA400NamesItsCause(t *testing.T) {
	r := constrained()
	for _, pattern := range []string{"PUT /{b}?acl", "PUT /{b}?tagging", "GET /items{?num}"} {
		r.Handle(pattern, echo)
	}
	assert.Regexp(t, `"acl".*"tagging"`, respond(r, request(t, "PUT /b?tagging&acl")).Body.String())
	assert.Contains(t, respond(r, request(t, "GET /items?num=x")).Body.String(), `variable "num"`)
	assert.Equal(t, "GET /items{?num}", serve(t, r, "GET /items?num="))
}

func TestVaryNamesTheHeadersThatCouldHaveMattered(t *testing.T) {
	r := router.New()
	r.Get("/doc", says("json"), router.Header("accept", "application/json"))
	r.Get("/doc", says("html"))
	r.Get("/doc/raw", says("raw"))
	r.Get("/doc/{v}", says("beta"), router.Header("X-Beta", "1"))
	for line, want := range (vals{
		"GET /doc": "Accept", "GET /doc|Accept: application/json": "Accept", "GET /doc/raw": "", "GET /doc/2": "X-Beta",
		"GET /doc/2/|X-Beta: 1": "X-Beta", "PUT /doc/2|X-Beta: 1": "X-Beta", "GET /absent": "",
	}) {
		assert.Equal(t, want, respond(r, withHeaders(t, line)).Header().Get("Vary"), line)
	}
}

func TestLinksLookupAndRemoveKnowTheConditions(t *testing.T) {
	r := router.New()
	plain := r.Put("/{b}{?acl}", says("plain"))
	copies := r.Put("/{b}", says("copy"), router.Header("X-Copy", ".+"))
	acl := r.Put("/{b}?acl{&cors}", says("acl"))
	r.Put("/{b}?cors", says("cors"))
	dir := r.Get("/d/", says("dir"), router.OptionalSlash())
	for rt, want := range map[*router.Route]string{plain: "/x", copies: "/x", acl: "/x?acl", dir: "/d/"} {
		link, err := rt.URL(vals{"b": "x"})
		require.NoError(t, err, "%+v", rt)
		assert.Equal(t, want, link, "%+v", rt)
	}
	_, err := plain.URL(vals{"b": "x", "acl": ""})
	assert.ErrorContains(t, err, "would take")
	_, err = acl.URL(vals{"b": "x", "cors": ""})
	assert.ErrorContains(t, err, "several routes equally")

	found, _, _ := r.Lookup(withHeaders(t, "PUT /x|X-Copy: 1"))
	assert.Same(t, copies, found)
	_, _, ok := r.Lookup(request(t, "PUT /x?acl&cors"))
	assert.False(t, ok)
	r.Remove(copies)
	r.Remove(acl)
	assert.Equal(t, "plain", record(r, withHeaders(t, "PUT /x|X-Copy: 1")))
	assert.Equal(t, "cors", serve(t, r, "PUT /x?acl&cors"))
}

func TestTwoRoutesWithOneTailConflict(t *testing.T) {
	r := router.New()
	r.Handle("/{+repo}/-/issues", echo)
	_, err := r.Add("/{+project}/-/issues", echo)
	assert.ErrorContains(t, err, "/{+repo}/-/issues")
}

func TestAConflictOffersOnlyFixesThatWork(t *testing.T) {
	for pair, want := range map[[2]string]string{
		{"/a/{num}", "/a/{hex}"}:         "give one a higher Priority",
		{"/a/{x}", "/a/{y}"}:             "remove one of them, or narrow a variable with the Where option",
		{"/a", "/a"}:                     "remove one of them",
		{"/a{?x}", "/a{?y}"}:             "remove one of them, or make a query key required, as in ?q={q}",
		{"/a?k={num}", "/a?k={hex}"}:     "give one a higher Priority",
		{"/a/{num}/{x}", "/a/{hex}/{y}"}: "give one a higher Priority, or narrow a variable with the Where option",
	} {
		r := constrained(router.Where("hex", "[1-9a-f]+"))
		r.Handle(pair[0], echo)
		_, err := r.Add(pair[1], echo)
		conflict, ok := errors.AsType[*match.ConflictError](err)
		require.True(t, ok, "%s: %v", pair, err)
		assert.Equal(t, want, conflict.Fix, pair)
	}
}

func TestBadHeaderOptions(t *testing.T) {
	for message, opt := range map[string]router.Option{
		"missing closing": router.Header("A", "("), "a b": router.Header("a b", "x"), "Host": router.Header("host", "x"),
	} {
		_, err := router.New().Add("/", echo, opt)
		assert.ErrorContains(t, err, message, message)
	}
}

func TestHeadBesideGetWithAHundredKeys(t *testing.T) {
	keys := make([]string, 100)
	for i := range keys {
		keys[i] = fmt.Sprint("k", i)
	}
	r := router.New()
	r.Get("/s{?"+strings.Join(keys, ",")+"}", says("get"))
	r.Head("/s{?"+strings.Join(keys, ",")+"}", says("head"))
	assert.Equal(t, "head", serve(t, r, "HEAD /s?k99=1"))
	assert.Equal(t, "get", serve(t, r, "GET /s?k99=1"))
}

func TestARemovedRouteKeepsNoOtherAlive(t *testing.T) {
	type state struct {
		http.Handler
		_ [64]byte
	}
	r := constrained()
	var (
		routes   []*router.Route
		handlers []weak.Pointer[state]
	)
	for _, pattern := range []string{"PUT /a/{x}", "/a/{x}", "GET /a/{num}", "GET /a/{x}", "/a{/x*}", "GET /a/{x}?k", "GET /a/{x}?k&l", "POST /a/{x}"} {
		h := &state{Handler: echo}
		routes = append(routes, r.MustAdd(pattern, h))
		handlers = append(handlers, weak.Make(h))
	}
	serve(t, r, "GET /a/1?k&l")
	held := routes[3]
	for _, rt := range slices.Backward(routes) {
		r.Remove(rt)
	}
	clear(routes)
	runtime.GC()
	runtime.GC()
	for i, h := range handlers {
		assert.Equal(t, i == 3, h.Value() != nil, i)
	}
	runtime.KeepAlive(held)
	runtime.KeepAlive(r)
}

func drawRoute(t *rapid.T) declared {
	rt := declared{pattern: testkit.Pick(t, "GET ", "", "GET ", "PUT ") + testkit.Pick(t, "", "", "", "", "example.com", "{h}.com")}
	names := []string{"x", "y", "z"}
	for i := range rapid.IntRange(1, 3).Draw(t, "segments") {
		rt.pattern += strings.ReplaceAll(testkit.Pick(t, "/a", "/1", "/{_}", "{/_}", "/{num}", "{/num}", "/{word}", "/a{_}", "/{+_}", "/"), "_", names[i])
	}
	rt.pattern += testkit.Pick(t, "", "", "", "?k", "?l", "?k&l", "?k=1", "?k={num}", "{?num}", "?m={m}")
	rt.label = rt.pattern
	extras := map[string]router.Option{
		"": {}, "A": router.Header("A", ".*"), "A1": router.Header("A", "1"), "B": router.Header("B", ".*"),
		"high": router.Priority(1), "slash": router.OptionalSlash(),
	}
	for range 2 {
		extra := testkit.Pick(t, "", "", "", "", "", "A", "A1", "B", "high", "slash")
		rt.label += " " + extra
		rt.opts = append(rt.opts, extras[extra])
	}
	return rt
}

// Law 4, with every kind of condition.
func TestOrderDoesNotMatter(t *testing.T) {
	served := 0
	rapid.Check(t, func(t *rapid.T) {
		first := constrained()
		var accepted []declared
		for _, rt := range rapid.SliceOfN(rapid.Custom(drawRoute), 4, 12).Draw(t, "routes") {
			if _, err := first.Add(rt.pattern, says(rt.label), rt.opts...); err == nil {
				accepted = append(accepted, rt)
			}
		}
		second := constrained()
		gone := drawRoute(t)
		removed, _ := second.Add(gone.pattern, echo, append(gone.opts, router.Priority(7))...)
		for _, rt := range rapid.Permutation(accepted).Draw(t, "order") {
			_, err := second.Add(rt.pattern, says(rt.label), rt.opts...)
			require.NoError(t, err)
		}
		second.Remove(removed)
		for range 30 {
			line := testkit.Pick(t, "GET ", "GET ", "PUT ", "HEAD ") + testkit.Join(t, 1, 3, "/a", "/1", "/a1", "/b", "/") +
				"?" + testkit.Join(t, 0, 2, "k&", "l&", "k=1&", "num=x&", "m=1&") + testkit.Pick(t, "", " other.org") + testkit.Join(t, 0, 2, "|A: 1", "|A: 2", "|B: 1")
			want, got := respond(first, withHeaders(t, line)), respond(second, withHeaders(t, line))
			require.Equal(t, fmt.Sprint(want.Code, want.Header(), want.Body), fmt.Sprint(got.Code, got.Header(), got.Body), line)
			if want.Code == http.StatusOK {
				served++
			}
		}
	})
	assert.Greater(t, served, 1000)
}

// Law 2, with every kind of condition.
func TestALinkRoutesBackWithItsHeaders(t *testing.T) {
	built := 0
	rapid.Check(t, func(t *rapid.T) {
		r := constrained(router.BaseURL("http://example.com"))
		labels := map[*router.Route]string{}
		for _, d := range rapid.SliceOfN(rapid.Custom(drawRoute), 4, 12).Draw(t, "routes") {
			if rt, err := r.Add(d.pattern, says(d.label), d.opts...); err == nil {
				labels[rt] = d.label + " "
			}
		}
		for _, rt := range r.Routes() {
			values := vals{"num": "1", "word": "a", "h": "example"}
			for _, name := range []string{"x", "y", "z", "m"} {
				values[name] = testkit.Pick(t, "a", "1", "b", "a1")
			}
			link, err := rt.AbsoluteURL(values)
			if err != nil {
				continue
			}
			built++
			line := strings.Fields(rt.Method() + " GET")[0] + " " + link
			for extra, header := range (vals{" A ": "|A: 2", " A1 ": "|A: 1", " B ": "|B: 1"}) {
				if strings.Contains(labels[rt], extra) {
					line += header
				}
			}
			require.Equal(t, labels[rt], record(r, withHeaders(t, line))+" ", line)
		}
	})
	assert.Greater(t, built, 500)
}

// These are the rows of the table in docs/routing.md.
func TestEachRuleOfTheManual(t *testing.T) {
	for _, c := range []struct{ winner, loser, request string }{
		{"/items?sale", "/items", "GET /items?sale"},
		{"example.com/{x}", "/a", "GET /a"},
		{"example.com:80/{x}", "example.com/{y}", "GET /a example.com:80"},
		{"/a.json/{y}", "/{x}.json/b", "GET /a.json/b"},
		{"/1{n}/{y}", "/{num}/b", "GET /12/b"},
		{"/{num}/{y}", "/{x}/b", "GET /1/b"},
		{"/{x}/{y}", "/{+x}/b", "GET /a/b"},
		{"/pricing{/plan}", "{/lang}/pricing", "GET /pricing"},
		{"/a?b&c", "/a?d", "GET /a?b&c&d"},
		{"GET /a", "/a", "GET /a"},
		{"HEAD /a", "GET /a", "HEAD /a"},
		{"/{zone}/news/feed", "/eu/news/top", "GET /eu/news/feed"},
	} {
		inEveryOrder(t, []declared{{"winner", c.winner, nil}, {"loser", c.loser, nil}}, func(r *router.Router) {
			assert.Equal(t, "winner", serve(t, r, c.request), c.winner)
		})
	}
}

func TestPriorityMethodsAndKeysDecideBeforeTheRankOfAPath(t *testing.T) {
	type routes = []declared
	for name, c := range map[string]struct {
		routes   routes
		requests vals
	}{
		"a bad optional value yields to a higher priority": {
			routes{{"items", "/items{?num}", nil}, {"slug", "/{slug}", options{router.Priority(1)}}}, vals{"GET /items?num=x": "slug"},
		},
		"unusual methods are told apart": {
			routes{{"purge", "PURGE /a", nil}, {"link", "LINK /a", nil}}, vals{"PURGE /a": "purge", "LINK /a": "link", "LOCK /a": "405 LINK, OPTIONS, PURGE"},
		},
		"a subset with more keys wins though its path ranks lower": {
			routes{{"subset", "/{v}?k&l", options{router.Where("v", "a1")}}, {"mixed", "/a{x}?k", nil}}, vals{"GET /a1?k&l": "subset", "GET /a1?k": "mixed"},
		},
		"no redirect leads to a refusal": {
			routes{{"file", "/f/{+p}", nil}}, vals{"GET /f//a/..%2Fb": "400"},
		},
	} {
		inEveryOrder(t, c.routes, func(r *router.Router) {
			for line, want := range c.requests {
				assert.Equal(t, want, serve(t, r, line), "%s: %s", name, line)
			}
		})
	}
}
