package router_test

// These tests put a router where applications have it: with mounts and guarded groups, and behind a proxy.

import (
	"html"
	htmltemplate "html/template"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/router"
)

func guard(http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusUnauthorized) })
}

var showsPath = http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) { says("at "+req.URL.Path)(w, req) })

func assertServes(t *testing.T, h http.Handler, requests vals) {
	t.Helper()
	for line, want := range requests {
		assert.Equal(t, want, serve(t, h, line), line)
	}
}

func TestTheBarePrefixOfAMountNeverFallsToALowerRoute(t *testing.T) {
	r := router.New()
	require.NoError(t, r.Mount("/", says("site")))
	r.Handle("/{page}", says("page"))
	require.NoError(t, r.Mount("/admin", showsPath, router.With(guard)))
	require.NoError(t, r.Mount("/docs", showsPath))
	require.NoError(t, r.Mount("/u/{id}", showsPath))
	require.NoError(t, r.Mount("/mcp", showsPath, router.OptionalSlash()))
	require.NoError(t, r.Mount("/exact", showsPath, router.NoRedirect(router.FinalSlash)))
	r.Get("/docs", says("index"))
	assertServes(t, r, vals{
		"POST /admin?a=1": "307 /admin/?a=1", "POST /admin/": "401", "GET /other": "page", "GET /a/b": "site", "GET /u/7": "307 /u/7/",
		"GET /docs": "index", "POST /docs": "307 /docs/", "POST /mcp": "at /", "POST /mcp/x": "at /x", "GET /exact": "404",
		"GET /%61dmin": "307 /%61dmin/", "GET //admin": "307 /admin/", "GET /x/../admin": "307 /admin/", "GET //exact": "404",
	})
}

func TestAnOptionalSlashOnAGroupWithAnOptionalPrefix(t *testing.T) {
	r := router.New()
	site := r.Group("{/lang}", router.Where("lang", "de|fr"), router.OptionalSlash())
	home := site.Get("/", plainEcho)
	site.Get("/{slug}", plainEcho)
	assertServes(t, r, vals{
		"GET /de": "GET {/lang}/ lang=de", "GET /de/": "GET {/lang}/ lang=de", "GET /": "GET {/lang}/",
		"GET /about": "GET {/lang}/{slug} slug=about", "GET /de/about/": "GET {/lang}/{slug} lang=de slug=about",
	})
	link, err := home.URL(vals{"lang": "de"})
	require.NoError(t, err)
	assert.Equal(t, "/de/", link)
}

func TestAGroupsRepliesRunInsideItsMiddleware(t *testing.T) {
	r := router.New()
	admin := r.Group("/admin", router.Reply(http.StatusNotFound, says("console")), router.Reply(http.StatusNoContent, says("preflight")))
	admin.Get("/users", says("users"))
	assertServes(t, r, vals{"GET /admin/x": "console"})
	admin.Use(guard)
	assertServes(t, r, vals{
		"GET /admin/x": "401", "GET /admin": "401", "GET /x": "404", "GET /administrator": "404",
		"OPTIONS /admin/users": "preflight", "PUT /admin/users": "405 GET, HEAD, OPTIONS",
	})
}

func TestWrapRepliesShowsAGroupsMiddlewareEveryReply(t *testing.T) {
	marks := func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
			w.Header().Add("Seen", req.PathValue("org"))
			next.ServeHTTP(w, req)
		})
	}
	r := router.New()
	r.Group("/api/{org}", router.WrapReplies(), router.With(marks)).Get("/users", says("users"))
	r.Group("/web/{org}", router.With(marks)).Get("/users", says("users"))
	for _, line := range []string{"OPTIONS /api/kit/users", "PUT /api/kit/users", "GET /api/kit/users/", "GET /api/kit/x", "GET /api/kit/users"} {
		assert.Equal(t, []string{"kit"}, respond(r, request(t, line)).Header()["Seen"], line)
	}
	assert.Empty(t, respond(r, request(t, "OPTIONS /web/kit/users")).Header()["Seen"])
}

func TestARedirectKeepsARemovedPrefix(t *testing.T) {
	r := router.New()
	r.Get("/users", plainEcho)
	assertServes(t, http.StripPrefix("/api", r), vals{
		"GET /api/users/?a=%2F": "307 /api/users?a=%2F", "GET /api//users": "307 /api/users", "GET http://example.com/api/users/": "307 /api/users",
	})
	outer := router.New(router.NoRedirect(router.DoubledSlashes))
	require.NoError(t, outer.Mount("/t/{t}", copies(r)))
	assertServes(t, outer, vals{"GET /t/a%2Fb/users/": "307 /t/a%2Fb/users"})

	stripsAny := edits(func(req *http.Request) { req.URL.Path, req.URL.RawPath = "/users/", "" })(r)
	assertServes(t, stripsAny, vals{
		"GET //evil.example/users/": "307 /evil.example/users", `GET /\evil.example/users/`: "307 /%5Cevil.example/users", "GET /rewritten": "307 /users",
	})
}

func TestBasePathStartsLinksTemplatesAndRedirects(t *testing.T) {
	r := router.New(router.BasePath("/my app/"), router.BaseURL("http://localhost:8080"))
	user := r.Get("/users/{id}{?tab}", plainEcho)
	tenant := r.Get("{id}.localhost/home", plainEcho)
	assertServes(t, r, vals{"GET /users/7/": "307 /my%20app/users/7", "GET /my%20app/users/7": "404"})
	assert.Equal(t, "/my%20app/users/{id}{?tab}", user.Template().String())
	assert.Equal(t, "//{id}.localhost/my%20app/home", tenant.Template().String())
	for want, link := range map[string]func(any) (string, error){
		"/my%20app/users/a": user.URL, "http://localhost:8080/my%20app/users/a": user.AbsoluteURL,
		"//a.localhost:8080/my%20app/home": tenant.URL, "http://a.localhost:8080/my%20app/home": tenant.AbsoluteURL,
	} {
		got, err := link(vals{"id": "a"})
		require.NoError(t, err, want)
		assert.Equal(t, want, got, want)
	}
	for _, path := range []string{"app", "//evil.example", "/a?b", "/a/../b", "/{x}"} {
		_, err := router.New(router.BasePath(path)).Add("/", echo)
		assert.ErrorContains(t, err, "base path", path)
	}
}

func TestNamePrefixLetsTwoRoutersShareAName(t *testing.T) {
	r, users, posts := router.New(), router.New(), router.New()
	show := users.Get("/{id}", plainEcho, router.Name("show"))
	posts.Get("/{id}", plainEcho, router.Name("show"))
	require.NoError(t, r.Mount("/users", users, router.NamePrefix("users.")))
	require.NoError(t, r.Mount("/posts", posts, router.NamePrefix("posts.")))
	assert.Equal(t, "users.show", show.Name())
	for _, c := range []struct {
		from       *router.Router
		name, want string
	}{{r, "users.show", "/users/1"}, {posts, "show", "/posts/1"}, {posts, "users.show", "/users/1"}} {
		link, err := c.from.URL(c.name, vals{"id": "1"})
		require.NoError(t, err, "%+v", c)
		assert.Equal(t, c.want, link, "%+v", c)
	}
	_, err := r.URL("show", nil)
	assert.ErrorContains(t, err, "no route is named")
}

func TestALinkRoutesBackThroughHTMLTemplate(t *testing.T) {
	page := htmltemplate.Must(htmltemplate.New("").Parse(`<a href="{{.}}">`))
	for _, c := range "!$&'()*+,;=:@[]-._~é" {
		for _, form := range []string{"/People_{id}/x", "/p_/{id}", "/p/{+id}", "/q?k_=_{&id}"} {
			r := router.New(router.Greedy())
			rt := r.MustAdd(strings.ReplaceAll(form, "_", string(c)), echo)
			value := "k" + string(c) + "t"
			link, err := rt.URL(vals{"id": value})
			require.NoError(t, err, form)
			var text strings.Builder
			require.NoError(t, page.Execute(&text, link), form)
			href := html.UnescapeString(strings.Split(text.String(), `"`)[1])
			assert.Equal(t, rt.String()+" id="+value, serve(t, r, "GET "+href), href)
		}
	}
	r := router.New(router.Greedy())
	r.Handle("/People('{id}')", echo)
	assertServes(t, r, vals{"GET /People%28%27kit%27%29": "/People('{id}') id=kit"})
}

func TestWithRouteIsToldItsRouteOnce(t *testing.T) {
	var built []string
	r := router.New(router.WithRoute(func(rt *router.Route, next http.Handler) http.Handler {
		built = append(built, rt.Name()+" "+rt.Path())
		return next
	}))
	r.Group("https://{t}.example.com/v1", router.NamePrefix("v1.")).Get("/issues{/n}{?state}{#top}", plainEcho, router.Name("issue"))
	r.Get("/s?q={q}", plainEcho)
	assertServes(t, r, vals{"GET /s?q=1": "GET /s?q={q} q=1", "GET /x": "404"})
	assert.Equal(t, []string{"v1.issue /v1/issues{/n}", " /s"}, built)
}

func TestAnOptionForGroupsIsAnErrorOnARoute(t *testing.T) {
	for _, opt := range []router.Option{router.WrapReplies(), router.NamePrefix("a."), router.Reply(http.StatusNotFound, echo)} {
		_, err := router.New().Add("/", echo, opt)
		assert.ErrorContains(t, err, "no effect on one route", "%+v", opt)
	}
	_, err := router.New(router.WithRoute(nil)).Add("/", echo)
	assert.ErrorContains(t, err, "nil")
}

func TestWhichGroupReplies(t *testing.T) {
	notFound := func(text string) router.Option { return router.Reply(http.StatusNotFound, says(text)) }
	r := router.New()
	r.Group("/a", notFound("outer")).Group("", notFound("inner"))
	r.Group("/b", notFound("first"))
	r.Group("/b", notFound("second"))
	r.Group("/c/{number}", router.Where("number", "[0-9]+"), notFound("number"))
	r.Group("/c/{hash}", router.Where("hash", "[0-9a-f]+"), notFound("hash"))
	// These two overlap, and neither is a subset of the other.
	r.Group("/d/{number}", router.Where("number", "[0-9]+"), notFound("number"))
	r.Group("/d/{code}", router.Where("code", "[0-9a-f]{2}"), notFound("code"))
	r.Group("{t}.example.org", notFound("tenant"))
	assertServes(t, r, vals{
		"GET /a/x": "inner", "GET /b/x": "first", "GET /c/12/x": "number", "GET /c/1f/x": "hash", "GET /c/z/x": "404",
		"GET /d/12/x": "number", "GET /d/1f/x": "code", "GET /d/1f": "code",
		"GET /x blue.example.org": "tenant",
	})
}

func TestARedirectMendsOnlyWhatItsRouteLetsItMend(t *testing.T) {
	r := router.New()
	r.MustAdd("/proxy/{+url}", echo, router.NoRedirect(router.DoubledSlashes))
	r.Handle("/a", echo)
	assertServes(t, r, vals{
		"GET /x/../proxy/https://example.org": "307 /proxy/https://example.org",
		`GET /a/?q="\%`:                       "307 /a?q=%22%5C%",
	})
}

func TestAGroupsHeaderHoldsBesideItsRoutesOwn(t *testing.T) {
	r := router.New()
	r.Group("/v", router.Header("X-Version", "2")).Get("/a", says("both"), router.Header("X-Beta", ".*"))
	for _, c := range []struct {
		header http.Header
		want   string
	}{
		{http.Header{"X-Version": {"2"}, "X-Beta": {""}}, "both"},
		{http.Header{"X-Version": {"2"}}, "404"},
		{http.Header{"X-Beta": {"1"}}, "404"},
	} {
		req := request(t, "GET /v/a")
		req.Header = c.header
		assert.Equal(t, c.want, record(r, req), c.header)
	}
}

func TestAPatternsOwnPortComesBeforeThatOfBaseURL(t *testing.T) {
	link, err := router.New(router.BaseURL("http://localhost:8080")).Get("admin.localhost:9000/", plainEcho).AbsoluteURL(nil)
	require.NoError(t, err)
	assert.Equal(t, "http://admin.localhost:9000/", link)
}

func TestNoPathValueWorksUnderStripPrefix(t *testing.T) {
	r := router.New(router.NoPathValue(), router.With(copies))
	r.Handle("/{a}/{b}", echo)
	assert.Equal(t, "/{a}/{b} a=u b=7", serve(t, http.StripPrefix("/api", r), "GET /api/u/7"))
}
