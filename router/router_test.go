package router_test

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

func TestMain(m *testing.M) { testkit.Main(m) }

type (
	vals    = map[string]string
	options = []router.Option
)

// request parses "METHOD TARGET" or "METHOD TARGET HOST" as a server does.
func request(t require.TestingT, line string) *http.Request {
	words := append(strings.Fields(line), "example.com")
	req, err := http.ReadRequest(bufio.NewReader(strings.NewReader(
		fmt.Sprintf("%s %s HTTP/1.1\r\nHost: %s\r\n\r\n", words[0], words[1], words[2]))))
	require.NoError(t, err)
	return req
}

func record(h http.Handler, req *http.Request) string {
	w := httptest.NewRecorder()
	if h.ServeHTTP(w, req); w.Code == http.StatusOK {
		return w.Body.String()
	}
	return strings.TrimSpace(fmt.Sprint(w.Code, " ", w.Header().Get("Location"), w.Header().Get("Allow")))
}

// serve returns the body of a 200, or else the status and its Location or Allow.
func serve(t require.TestingT, h http.Handler, line string) string {
	return record(h, request(t, line))
}

// echo writes the pattern and the variables, as "GET /{a} a=1".
var echo = router.VarsFunc(func(w http.ResponseWriter, req *http.Request, vars match.Vars) {
	text := req.Pattern
	for name, value := range vars.All() {
		text += " " + name + "=" + value
	}
	_, _ = io.WriteString(w, text)
})

// plainEcho is echo for a handler that has only the request.
func plainEcho(w http.ResponseWriter, req *http.Request) {
	text := req.Pattern
	for name := range router.Vars(req).All() {
		text += " " + name + "=" + req.PathValue(name)
	}
	_, _ = io.WriteString(w, text)
}

// eachWay builds a router in both orders of registration, with both kinds of handler.
func eachWay(patterns []string, opts options, check func(r *router.Router, routes map[string]*router.Route, err error)) {
	reversed := slices.Clone(patterns)
	slices.Reverse(reversed)
	for _, order := range [][]string{patterns, reversed} {
		for _, h := range []http.Handler{echo, http.HandlerFunc(plainEcho)} {
			r, routes := router.New(opts...), map[string]*router.Route{}
			var errs error
			for _, pattern := range order {
				rt, err := r.Add(pattern, h)
				routes[pattern], errs = rt, errors.Join(errs, err)
			}
			check(r, routes, errs)
		}
	}
}

func TestARequestReachesItsRouteOrAReply(t *testing.T) {
	for name, c := range map[string]struct {
		routes   []string
		opts     options
		requests vals
	}{
		"the path is routed as sent": {[]string{"GET /b/{x}", "GET /b/{x}/{y}", "GET /menü/f()", "GET /m/{x}.json"}, nil, vals{
			"GET /b/a%2Fb": "GET /b/{x} x=a/b", "GET /b/a%2Fb|c": "GET /b/{x} x=a/b|c", "GET /b/x%2541": "GET /b/{x} x=x%41",
			"GET /b/c++": "GET /b/{x} x=c++", "GET /b/%2F": "GET /b/{x} x=/", "GET /b/a#b": "GET /b/{x} x=a#b", "GET /%62/%FF": "GET /b/{x} x=\xff",
			"GET /men%c3%bc/f()": "GET /menü/f()", "GET /men%C3%BC/f%28%29": "GET /menü/f()", "GET /m/a%20%3F%25.json": "GET /m/{x}.json x=a ?%",
			"GET http://example.com/m/a%20b.json": "GET /m/{x}.json x=a b",
		}},
		"precedence backtracks": {[]string{"/eu/{city}/map", "/eu/news/top", "/{zone}/news/feed", "/{+rest}", "/eu/{id}:go"}, nil, vals{
			"GET /eu/news/feed": "/{zone}/news/feed zone=eu", "GET /eu/news/map": "/eu/{city}/map city=news",
			"GET /eu/news/x?q=1": "/{+rest} rest=eu/news/x", "GET /eu/1:go": "/eu/{id}:go id=1", "GET /": "/{+rest} rest=",
		}},
		"optional segments": {[]string{"GET {/locale}/pricing", "GET /docs{/a,b}", "GET {/page}"}, nil, vals{
			"GET /pricing": "GET {/locale}/pricing", "GET /fi/pricing": "GET {/locale}/pricing locale=fi", "GET /": "GET {/page}",
			"GET /docs/1": "GET /docs{/a,b} a=1", "GET /docs/1/2": "GET /docs{/a,b} a=1 b=2", "GET /docs/": "307 /docs", "GET /x": "GET {/page} page=x",
		}},
		"constraints": {[]string{"GET /p/{id}", "GET /p/{slug}", "GET /q{?id}"}, options{router.Where("id", `\d+`)}, vals{
			"GET /p/%312": "GET /p/{id} id=12", "GET /p/1a": "GET /p/{slug} slug=1a", "GET /q?id=x": "400",
		}},
		"the query": {[]string{"POST /d", "POST /d?op=eject", "GET /s?q={q}{&n}", "GET /map?{x,y}"}, nil, vals{
			"POST /d?x&op=eject": "POST /d?op=eject", "POST /d?op=x&u=%zz": "POST /d", "GET /s?n=1;2&q=a+b": "GET /s?q={q}{&n} q=a b n=1;2",
			"GET /s": "404", "GET /s?q=%zz": "400", "GET /map?1,2": "GET /map?{x,y} x=1 y=2", "GET /map?%zz": "400",
		}},
		"methods": {[]string{"GET /l/{id}", "PUT /l/{id}", "PURGE /l/new", "/any", "POST /any", "HEAD /h", "GET /h", "OPTIONS /o", "OPTIONS /cors/{+x}"}, nil, vals{
			"HEAD /l/1": "GET /l/{id} id=1", "PUT /l/new": "PUT /l/{id} id=new", "POST /l/1": "405 GET, HEAD, OPTIONS, PUT",
			"OPTIONS /l/new": "204 GET, HEAD, OPTIONS, PURGE, PUT", "POST /any": "POST /any", "OPTIONS /any": "/any", "HEAD /h": "HEAD /h",
			"GET /o": "405 OPTIONS", "GET /cors/x": "404", "OPTIONS /none": "404", "OPTIONS *": "204 GET, HEAD, OPTIONS, POST, PURGE, PUT", "GET *": "400",
		}},
		"CONNECT": {[]string{"/{+any}", "CONNECT /rpc/"}, nil, vals{
			"CONNECT example.com:443": "404", "CONNECT /rpc/": "CONNECT /rpc/", "CONNECT /a/./b": "404",
		}},
		"hosts": {[]string{"/c", "Shop.example.com/c", "{t}.example.com/{x}", "shop.example.com:8080/{x}", "https://[::1]/c", "{s}://h:{port}/"}, nil, vals{
			"GET /c SHOP.example.com.:443": "Shop.example.com/c", "GET /c Blue.Example.com": "{t}.example.com/{x} t=blue x=c",
			"GET /c shop.example.com:8080": "shop.example.com:8080/{x} x=c", "GET /c other.org": "/c", "GET /c [::1]:80": "https://[::1]/c",
			"GET /d shop.example.com": "{t}.example.com/{x} t=shop x=d", "GET / h": "{s}://h:{port}/ s=http port=80", "GET /d example.com": "404",
		}},
		"redirects": {[]string{"GET /a/{x}", "POST /o/", "GET /o", "GET /f/{+p}", "GET /{page}", "GET /d//d"}, nil, vals{
			"GET /a//b%20c%2F?q=%2F": "307 /a/b%20c%2F?q=%2F", "POST /o": "307 /o/", "GET /a/b/?": "307 /a/b?", "GET /f/%2e%2E/a/./b": "307 /a/b",
			"GET /f/a//b": "307 /f/a/b", "GET /x/../a//b/": "307 /a/b", "GET /\\evil.example/": "307 /%5Cevil.example", "GET //evil.example": "307 /evil.example",
			"GET /d//d": "GET /d//d", "GET /a/..": "404", "GET /a/%2E": "307 /a", "GET /x//y": "404", "GET /a/...": "GET /a/{x} x=...",
			"GET /f/a/..%2F..%2Fb": "400", "GET /f/../../x/y": "400", "GET /f/a..b/.c": "GET /f/{+p} p=a..b/.c",
		}},
		"no redirects": {[]string{"/f/{+p}", "/o/"}, options{router.NoRedirect(router.DotSegments | router.DoubledSlashes | router.FinalSlash)}, vals{
			"GET /f/a//./b": "/f/{+p} p=a//./b", "GET /o": "404", "GET /f/../x": "400",
		}},
		"a Location never names a host": {[]string{"/{+p}/"}, options{router.NoRedirect(router.DoubledSlashes)}, vals{
			"GET //evil.example": "404", "GET /.//evil.example/": "404", "GET /a//b": "307 /a//b/",
		}},
		"Snell": {[]string{"GET /{v : html atom}{/ user ?}", "/x{/ p 2*3}"}, options{router.Dialect(template.Snell)}, vals{
			"GET /atom/kit": "GET /{v : html atom}{/ user ?} v=atom user=kit", "GET /pdf": "404", "GET /x/a/b": "/x{/ p 2*3} p=a/b",
		}},
		"Draft03": {[]string{"GET /f{-prefix|/|p}?{-join|&|a,b}"}, options{router.Dialect(template.Draft03)}, vals{
			"GET /f/x/y?b=1": "GET /f{-prefix|/|p}?{-join|&|a,b} p=x/y b=1",
		}},
		"OpenSearch": {[]string{"GET /s?q={searchTerms}&b={geo:box?}"}, options{router.Dialect(template.OpenSearch)}, vals{
			"GET /s?q=1": "GET /s?q={searchTerms}&b={geo:box?} searchTerms=1",
		}},
		"options": {[]string{"/e/{user-id}/x", "/s{?a}"}, options{router.Loose(), router.AllowEmpty(), router.StrictQuery()}, vals{
			"GET /e//x": "/e/{user-id}/x user-id=", "GET /s?b": "404",
		}},
	} {
		eachWay(c.routes, c.opts, func(r *router.Router, _ map[string]*router.Route, err error) {
			require.NoError(t, err, name)
			for line, want := range c.requests {
				assert.Equal(t, want, serve(t, r, line), "%s: %s", name, line)
			}
		})
	}
}

func TestLongAndHandMadeRequests(t *testing.T) {
	var r router.Router
	r.Handle("/{a}/{b}", echo)
	r.Handle("GET /", echo)
	r.Handle("/{a}/{b}/{c}/{d}/{e}/{f}/{g}/{h}/{i}", echo)
	long := strings.Repeat("x", 100_000)
	assert.Equal(t, "/{a}/{b} a="+long+" b=y", serve(t, &r, "GET /"+long+"/y"))
	assert.Contains(t, serve(t, &r, "GET /1/2/3/4/5/6/7/8/9"), "h=8 i=9")
	assert.Equal(t, "414", serve(t, &r, "GET /a/b?"+strings.Repeat("x", 1<<20)))
	assert.Equal(t, "414", serve(t, &r, "GET /a/"+strings.Repeat("%20", 1<<20/3+1)))
	for want, u := range map[string]*url.URL{
		"GET /": {}, "400": {Path: "/a/50%", RawPath: "/a/50%"}, "/{a}/{b} a=new b=path": {Path: "/new/path", RawPath: "/old%2Fpath"},
	} {
		assert.Equal(t, want, record(&r, &http.Request{URL: u}), want)
	}
	assert.Equal(t, "400", record(&r, &http.Request{}))
}

func TestRegistrationErrors(t *testing.T) {
	r := router.New()
	r.Get("/bins/{a}", plainEcho, router.Name("bin"))
	for message, c := range map[string]struct {
		pattern string
		opts    options
	}{
		`starts with "/"`: {"GET bins", nil}, "write GET": {"get /x", nil}, "not a method": {"G(T /x", nil}, "{+x}": {"/{x...}", nil},
		"is ambiguous": {"/{a}{b}", nil}, `".." segment`: {"/a/../b", nil}, "Punycode": {"é.example/", nil},
		"no such variable": {"/{x}", options{router.Where("y", "a")}}, `belongs to "GET /bins/{a}"`: {"/x", options{router.Name("bin")}},
		"call of New": {"/x", options{router.WrapReplies()}}, "base URL": {"/x", options{router.BaseURL("example.com")}},
		"Dialect option": {"/x", options{router.Dialect(template.NFC)}}, "a route starts": {"", nil},
	} {
		_, err := r.Add(c.pattern, echo, c.opts...)
		assert.ErrorContains(t, err, message, message)
	}
	_, err := r.Add("/{a}.{b}", echo)
	assert.ErrorAs(t, err, new(*match.AmbiguityError))
	_, err = r.Add("GET /bins/{b}", echo)
	assert.Regexp(t, `"GET /bins/{b}" \(registered at .*router_test.go:\d+\) conflicts with "GET /bins/{a}" \(registered at .*router_test.go:\d+\): both match "/bins/a"`, err)
	_, err = router.New(router.Name("x")).Add("/", echo)
	assert.ErrorContains(t, err, "one route")
	_, err = router.New(router.Reply(200, echo)).Add("/", echo)
	assert.ErrorContains(t, err, "statuses")
	assert.Panics(t, func() { r.HandleFunc("/x", nil) })
	assert.Len(t, r.Routes(), 1)
}

func TestLookupAndListing(t *testing.T) {
	r := router.New()
	api := r.Group("{t}.example.com/api")
	for _, add := range []func(string, http.HandlerFunc, ...router.Option) *router.Route{
		api.Get, api.Head, api.Post, api.Put, api.Patch, api.Delete, api.Options,
	} {
		add("/{id}", plainEcho)
	}
	home := r.Get("/", plainEcho, router.Name("home"))
	var methods []string
	for _, rt := range api.Routes() {
		methods = append(methods, rt.Method())
	}
	assert.Equal(t, []string{"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"}, methods)
	assert.Equal(t, "home", r.Routes()[7].Name())

	req := request(t, "PUT /api/7 a.example.com")
	rt, vars, ok := r.Lookup(req)
	require.True(t, ok)
	assert.Equal(t, "PUT {t}.example.com/api/{id}", rt.String())
	assert.Equal(t, "//{t}.example.com/api/{id}", rt.Template().String())
	assert.Equal(t, "a7", vars.Get("t")+vars.Get("id")+req.Pattern)

	assert.True(t, r.Remove(home))
	assert.False(t, r.Remove(home))
	_, _, ok = r.Lookup(request(t, "GET /"))
	assert.False(t, ok)
	_, err := home.URL(nil)
	assert.ErrorContains(t, err, "removed")
	r.Get("/", plainEcho, router.Name("home"))
}

type discard struct{ http.ResponseWriter }

func TestServingStaysWithinItsAllocations(t *testing.T) {
	r := router.New()
	read := router.VarsFunc(func(_ http.ResponseWriter, _ *http.Request, vars match.Vars) {
		if vars.Get("a") == "" {
			t.Error("no value")
		}
	})
	for _, pattern := range []string{"/v/{a}/{b}", "/v/{a}.json", "/q{?z,a}", "/q?op={a}", "/f/{+a}", "/l{/a*}", "{a}.example.org/h", "/n/{id}/{a}"} {
		r.Group("", router.Where("id", `\d+`)).Handle(pattern, read)
	}
	r.HandleFunc("/static", func(http.ResponseWriter, *http.Request) {})
	plain := r.Get("/p/{a}/{b}/{c}", func(http.ResponseWriter, *http.Request) {})
	serves := func(line string) func() {
		req, fresh := request(t, line), new(http.Request)
		return func() { *fresh = *req; r.ServeHTTP(discard{}, fresh) }
	}
	for _, target := range []string{"/v/1/2", "/v/a%20b/2", "/v/1.json", "/q?a=1", "/q?op=1", "/f/a/b", "/l/a/b", "/h x.example.org", "/n/1/2", "/static"} {
		t.Run(target, func(t *testing.T) { testkit.Allocs(t, 0, serves("GET "+target)) })
	}
	fresh := new(http.Request)
	floor := testing.AllocsPerRun(10, func() { *fresh = http.Request{}; fresh.SetPathValue("a", "1") })
	testkit.Allocs(t, int(floor), serves("GET /p/1/2/3"))
	values := template.Values{"a": "x", "b": 1000, "c": "a b"}
	testkit.Allocs(t, 1, func() { _, _ = plain.URL(values) })
}
