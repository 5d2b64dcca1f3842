package router_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

func TestNoRouteOutsideTheGroupGetsPastItsGuard(t *testing.T) {
	for pattern, c := range map[string]struct{ line, want string }{
		"example.com/{+p}":     {"GET /admin/secret", "401"},
		"{/lang}/admin/export": {"GET /admin/export", "401"},
		"/admin{.format}":      {"GET /admin", "401"},
		"/admin/users/{id}":    {"GET /admin/users/7", "401"},
		"/assets/{file}":       {"GET /assets/..%2Fadmin%2Fa.txt", "401"},
		"/{slug}":              {"GET /admin%2Fa.txt", "401"},
		"//admin/{x}":          {"GET //admin/a", "401"},
		"/{a}/{b}?export":      {"GET /admin/a?export", "401"},
	} {
		for _, guardsFirst := range []bool{true, false} {
			r := router.New()
			if guardsFirst {
				r.Group("/admin").Guard(guard)
			}
			r.Handle(pattern, echo)
			if !guardsFirst {
				r.Group("/admin").Guard(guard)
			}
			assert.Equal(t, c.want, serve(t, r, c.line), pattern)
		}
	}
}

func TestAGuardAfterSeveralSegmentsSeesARouteWithTheSameEnd(t *testing.T) {
	r := router.New()
	r.Get("/{+file}/-/admin", plainEcho)
	r.Group("/{+repo}/-/admin").Guard(guard)
	assert.Equal(t, "401", serve(t, r, "GET /a/b/-/admin"))
}

func TestWhatAGuardRefusesSaysNothingOfTheTable(t *testing.T) {
	r := router.New()
	admin := r.Group("/admin")
	admin.Guard(guard)
	admin.Get("/users{?n}", plainEcho)
	admin.Get("/v", plainEcho, router.Header("X-V", "2"))
	want := fmt.Sprint(respond(r, request(t, "GET /admin/none")))
	for _, line := range []string{
		"GET /admin/users", "PUT /admin/users", "OPTIONS /admin/users", "GET /admin/users/", "GET /x/../admin/users", "GET /admin/users?n=%zz",
		"GET /admin/v", "GET /admin/v|X-V: 2", "GET /admin/users?" + strings.Repeat("&", 10_000), "GET /admin/" + strings.Repeat("a", 2<<20),
	} {
		assert.Equal(t, want, fmt.Sprint(respond(r, withHeaders(t, line))), "%.40s", line)
	}
}

func TestAGuardOnTheRootSeesARequestWithNoPath(t *testing.T) {
	r := router.New()
	r.Guard(guard)
	assertServes(t, r, vals{"OPTIONS *": "401", "GET *": "401", "CONNECT example.com:443": "401"})
	assert.Equal(t, "401", record(r, &http.Request{}))
}

func TestWhatIsNotUnderAGuardsPrefix(t *testing.T) {
	r := router.New()
	r.Handle("/{+any}", says("open"))
	r.Group("{t}.example.com/orgs/{org}", router.Where("org", "[a-z]+"), router.Header("X-V", "2")).Guard(guard)
	assertServes(t, r, vals{
		"GET /orgs/blue a.example.com": "401", "GET /orgs/blue/ A.Example.com.:8080": "401", "GET /orgs/%62lue/x a.example.com": "401",
		"GET /orgs/blue other.org": "open", "GET /orgs/7 a.example.com": "open", "GET /orgs a.example.com": "open",
	})
}

func TestTheOrderOfGuardsAndMiddleware(t *testing.T) {
	r := router.New(router.With(mark("root")))
	r.Get("/{+any}", plainEcho, router.With(mark("files")))
	long := r.Group("/a/b")
	long.Guard(mark("long"))
	outer := r.Group("/a", router.With(mark("session")))
	inner := outer.Group("/c")
	inner.Guard(mark("inner"))
	inner.Get("/own", plainEcho)
	outer.Guard(mark("first"), mark("second"))
	outer.Use(mark("after"))
	r.Group("/{x}").Guard(mark("later"))
	long.Get("/own", plainEcho)
	assertTrails(t, r, vals{
		"GET /a/x":     "200 [root session first second later files]",
		"PUT /a/x":     "405 [root session first second later]",
		"GET /a/b/x":   "200 [root session first second later long files]",
		"GET /a/b/own": "200 [root session first second later long]",
		"GET /a/c/x":   "200 [root session first second later after inner files]",
		"GET /a/c/own": "200 [root session first second later after inner]",
	})
	r.Use(mark("late"))
	outer.Guard(mark("third"))
	assertTrails(t, r, vals{"GET /a/x": "200 [root late session first second after third later files]"})
}

func TestOffItsOwnRoutesAGuardSeesOnlyItsPrefixAndChangesNoVariable(t *testing.T) {
	type userKey struct{}
	signsIn := before(func(req *http.Request) *http.Request {
		router.SetVar(req, "org", "set")
		router.SetVar(req, "file", "set")
		return req.WithContext(context.WithValue(context.Background(), userKey{}, "kit"))
	})
	handler := func(w http.ResponseWriter, req *http.Request) {
		_, _ = fmt.Fprint(w, describe(router.Vars(req), ""), " for ", req.Context().Value(userKey{}))
	}
	for _, opts := range []options{nil, {router.NoPathValue()}, {router.With(clones, changesURL, changesHost)}, {router.With(timesOut)}} {
		r := router.New(opts...)
		r.Get("/orgs/{+file}", handler)
		org := r.Group("{t}.com/orgs/{org}")
		org.Guard(shows("guard"), signsIn)
		org.Get("/own/{file}", handler)

		w := respond(r, request(t, "GET /orgs/blue/a.txt"))
		assert.Equal(t, "guard("+describe(varsOf(t, "{t}/{org}", "example/blue"), "")+")", w.Header().Get("Trail"), "%+v", opts)
		assert.Equal(t, describe(varsOf(t, "{+file}", "blue/a.txt"), "")+" for kit", w.Body.String(), "%+v", opts)
		assert.Equal(t, describe(varsOf(t, "{t}/{org}/{file}", "example/set/set"), "")+" for kit", serve(t, r, "GET /orgs/blue/own/a"), "%+v", opts)
	}
}

func varsOf(t *testing.T, text, uri string) match.Vars {
	return match.Vars(*testkit.Match(t, text, uri))
}

func TestAGuardFailsClosedIfItsVariablesAreLost(t *testing.T) {
	r := router.New(router.With(before(func(*http.Request) *http.Request { return request(t, "GET /") })))
	r.Get("/{+file}", plainEcho)
	r.Group("/orgs/{org}").Guard(mark("guard"))
	r.Group("/nil").Guard(nil)
	assertTrails(t, r, vals{"GET /orgs/blue/a": "500 []", "GET /nil/a": "500 []"})
}

func TestAPathInDoubtIsRefusedAndHasNoLink(t *testing.T) {
	r := router.New()
	asset := r.MustAdd("GET /assets/{file}", echo, router.Unguarded())
	page := r.MustAdd("GET /orgs/{name}/{file}", echo)
	require.Equal(t, "GET /assets/{file} file=../a", serve(t, r, "GET /assets/..%2Fa"))
	org := r.Group("/orgs/{org}")
	org.Guard(mark("guard"))
	org.Handle("GET /own", echo)
	assertTrails(t, r, vals{
		"GET /assets/..%2Fa": "400 []", "GET /assets/a%2F%2e%2E": "400 []", "GET /assets/a..%2F...": "200 []",
		"GET /orgs/.%2Fred/a.txt": "400 [guard]", "GET /orgs/red/a%2Fb": "200 [guard]", "GET /orgs/a%2Fb/own": "200 [guard]",
	})
	_, err := asset.URL(template.Values{"file": "../a"})
	require.ErrorContains(t, err, `".." segment`)
	_, err = page.URL(template.Values{"name": "./red", "file": "a"})
	require.Error(t, err)
	_, err = page.URL(template.Values{"name": "a/b", "file": "a"})
	require.ErrorContains(t, err, "other values")
}

func TestWhatUnguardedLifts(t *testing.T) {
	r := router.New()
	r.Group("/{org}").Guard(mark("org"))
	admin := r.Group("/admin", router.With(mark("session")))
	admin.Guard(mark("staff"))
	admin.Group("/keys").Guard(mark("keys"))
	r.Group("example.com/hosted").Guard(mark("host"))
	free := router.Unguarded()
	admin.Get("/login{?next}", plainEcho, free)
	admin.MustMount("/keys/pub", says(""), free)
	r.Get("/login", plainEcho, free)
	r.Get("/admin{/page}", plainEcho, free)
	r.Get("example.com/admin/a/b", plainEcho, free)
	r.Get("example.com/hosted/a", plainEcho, free)
	r.Get("/hosted/b", plainEcho, free)
	r.Get("/{+any}", plainEcho, free)
	assertTrails(t, r, vals{
		"GET /admin/login": "200 [session]", "PUT /admin/login": "405 [org session staff]", "GET /login": "200 []",
		"GET /admin": "200 []", "GET /admin/x": "200 []", "GET /admin/a/b": "200 []", "GET /admin/keys/pub/a": "200 [session]",
		"GET /hosted/a": "200 []", "GET /hosted/b": "200 [host]", "GET /admin/x/y": "200 [org session staff]",
		"GET /admin/keys": "200 [session staff keys]",
	})
	require.ErrorContains(t, r.Mount("/sub", router.New(), free), "applies to one route")
}

func TestAGuardFailsClosedOnAFaultyPrefix(t *testing.T) {
	for name, g := range map[string]*router.Router{
		"an open brace":       router.New().Group("/{org"),
		"a faulty constraint": router.New().Group("/{org}", router.Where("org", "(")),
		"a faulty option":     router.New(router.BasePath("app")).Group("/a"),
		"a dot segment":       router.New().Group("/a/.."),
		"a slip under Strict": router.New(router.Strict()).Group("admin"),
	} {
		assert.Panics(t, func() { g.Guard(guard) }, name)
	}

	r, sub := router.New(), router.New()
	r.Group("/orgs/:org").Guard(guard)
	require.ErrorContains(t, r.Check(), "its guard misses")

	r = router.New()
	r.Handle("/{+any}", says("open"))
	sub.Guard(guard)
	sub.Group("example.com/a").Guard(guard)
	require.ErrorContains(t, r.Mount("other.org/v1", sub), "already has the host")
	assertServes(t, r, vals{"GET /v1/a other.org": "open", "GET /a%2F%2e%2e.": "open"})
	assertServes(t, sub, vals{"GET /a": "401"})
	require.NoError(t, r.Mount("/v2", sub))
	assertServes(t, r, vals{"GET /v2/a": "401", "GET /a": "open"})
}

func TestAGuardOutlivesTheRoutesOfItsGroup(t *testing.T) {
	r, sub := router.New(), router.New()
	admin := sub.Group("/admin")
	admin.Guard(guard)
	sub.Remove(admin.Get("/a", plainEcho))
	r.MustMount("/v1", sub)
	assertServes(t, r, vals{"GET /v1/admin/a": "401"})
}

func TestExplainNamesTheGuardsThatARequestMeets(t *testing.T) {
	r := router.New()
	r.Get("/{+any}", plainEcho)
	admin := r.Group("/admin")
	admin.Guard(guard)
	admin.Get("/own", plainEcho)
	admin.Get("/login", plainEcho, router.Unguarded())
	for line, meets := range map[string]bool{"GET /admin/own": true, "GET /admin/x": true, "PUT /admin/login": true, "GET /admin/login": false, "GET /x": false} {
		text := r.Explain(request(t, line))
		assert.Equal(t, meets, regexp.MustCompile(`guard: of /admin \(.*guard_test.go:\d+\)`).MatchString(text), text)
	}
}

func TestAGuardOnItsOwnRouteAllocatesNoMoreThanUse(t *testing.T) {
	r := router.New(router.NoPathValue())
	r.Group("/admin").Guard(guard)
	api := r.Group("/api")
	api.Guard(func(next http.Handler) http.Handler { return next })
	api.Handle("GET /{id}", router.VarsFunc(func(http.ResponseWriter, *http.Request, match.Vars) {}))
	req := request(t, "GET /api/7")
	testkit.Allocs(t, 0, func() {
		req.Pattern = ""
		r.ServeHTTP(discard{}, req)
	})
}

func TestNoRequestThatStartsAfterGuardHasReturnedMissesIt(t *testing.T) {
	const groups = 30
	files := fstest.MapFS{}
	for i := range groups {
		files[fmt.Sprintf("g%d/a.txt", i)] = &fstest.MapFile{Data: []byte("secret")}
	}
	r := router.New()
	r.Handle("GET /{+file}", http.FileServerFS(files))
	r.Handle("GET /{dir}/a.txt?proxied", proxyTo(t, http.FileServerFS(files)))
	server := httptest.NewServer(r)
	defer server.Close()
	fetch := func(target string) string {
		req, err := http.NewRequestWithContext(t.Context(), http.MethodGet, server.URL+target, nil)
		if !assert.NoError(t, err) {
			return ""
		}
		resp, err := server.Client().Do(req)
		if !assert.NoError(t, err) {
			return ""
		}
		body, err := io.ReadAll(resp.Body)
		assert.NoError(t, errors.Join(err, resp.Body.Close()))
		return string(body)
	}
	spellings := []string{"/g%d/a.txt", "/g%d%%2Fa.txt", "/.%%2Fg%d/a.txt?proxied", "/g%d/a.txt?proxied", "//g%d/a.txt", "/%%67%d/./a.txt"}
	var guarded atomic.Int64
	whileServing(func() {
		if n := guarded.Load(); n > 0 {
			for _, spelling := range spellings {
				assert.NotEqual(t, "secret", fetch(fmt.Sprintf(spelling, n-1)), spelling)
			}
		}
	}, func() {
		for i := range groups {
			for _, spelling := range spellings {
				assert.Equal(t, "secret", fetch(fmt.Sprintf(spelling, i)), spelling)
			}
			r.Group(fmt.Sprint("/g", i)).Guard(guard)
			guarded.Add(1)
		}
	})
}

// FuzzNoSpellingReadsAGuardedFile has a large, untidy table, in which every route serves the same files.
func FuzzNoSpellingReadsAGuardedFile(f *testing.F) {
	files := http.FileServerFS(fstest.MapFS{
		"admin/a.txt": {Data: []byte("secret")}, "orgs/red/a.txt": {Data: []byte("secret")}, "orgs/blue/a.txt": {}, "v1/keys/a.txt": {Data: []byte("secret")},
	})
	r, sub := router.New(router.BasePath("/app")), router.New(router.NoPathValue())
	for i, pattern := range []string{
		"/{+any}", "/{slug}", "/assets/{file}", "example.com/{+p}?h", "{/lang}/admin/{+rest}", "/{a}/{b}/{c}", "POST {/path*}", "/{name}.txt",
		"/orgs/{+f}", "//admin/{x}", "/orgs/{o}/a.txt", "/{+repo}/a.txt?raw",
	} {
		r.MustAdd(pattern, files, router.Greedy(), router.Priority(i%3), router.NoRedirect(router.Redirect(i%8)))
	}
	r.MustAdd("/{+open}?free", files, router.Unguarded(), router.Priority(5), router.NoRedirect(7))
	r.Group("/admin", router.Header("X-V", "2")).Guard(guard)
	r.Group("/orgs/{org}").Guard(func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
			if req.PathValue("org") != "red" {
				next.ServeHTTP(w, req)
			}
		})
	})
	sub.Group("/keys").Guard(guard)
	r.MustMount("/v1", sub)
	for _, target := range []string{"/admin/a.txt?free", "/orgs/blue/..%2Fred/a.txt", "/orgs/.%2Fred%2Fa.txt?h", "/%2Fv1//keys/%2e/a.txt?raw", "/orgs/red%2Fa.txt"} {
		f.Add(target, false)
	}
	f.Fuzz(func(t *testing.T, target string, posts bool) {
		u, err := url.ParseRequestURI(target)
		if err != nil {
			return
		}
		req := &http.Request{Method: map[bool]string{false: "GET", true: "POST"}[posts], Host: "example.com", URL: u, RequestURI: target}
		require.NotEqual(t, "secret", respond(r, req).Body.String())
	})
}
