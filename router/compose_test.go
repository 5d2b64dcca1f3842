package router_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/pprof"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
)

// mark is middleware that adds its name and the request's variable t to the header Trail.
func mark(name string) func(http.Handler) http.Handler {
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
			w.Header().Add("Trail", name+req.PathValue("t"))
			next.ServeHTTP(w, req)
		})
	}
}

func trail(t *testing.T, h http.Handler, line string) string {
	w := httptest.NewRecorder()
	h.ServeHTTP(w, request(t, line))
	return fmt.Sprint(w.Code, w.Header()["Trail"])
}

func say(text string) http.HandlerFunc {
	return func(w http.ResponseWriter, req *http.Request) {
		_, _ = io.WriteString(w, text+w.Header().Get("Allow")+w.Header().Get("Location"))
		if cause := router.Cause(req); cause != nil {
			_, _ = io.WriteString(w, cause.Error())
		}
	}
}

func TestMiddlewareAppliesWheneverItIsAdded(t *testing.T) {
	r := router.New(router.With(mark("first")))
	g := r.Group("/g/{t}/")
	g.MustAdd("GET /x{?q}", echo, router.With(mark("route")))
	r.Handle("/open", echo)
	g.Use(mark("group"))
	r.Use(mark("late"))
	for line, want := range (vals{
		"GET /g/1/x": "200 [first1 late1 group1 route1]", "GET /open": "200 [first late]", "GET /g/1/none": "404 [first late]",
		"PUT /g/1/x": "405 [first late]", "OPTIONS /g/1/x": "204 [first late]", "GET /open/": "307 [first late]", "GET /g/1/x?q=%": "400 [first late]",
	}) {
		assert.Equal(t, want, trail(t, r, line), line)
	}
	req := request(t, "GET /g/1/x?q=2")
	assert.Equal(t, "GET /g/{t}/x{?q} t=1 q=2", record(r, req))
	assert.Equal(t, "GET /g/{t}/x{?q}", req.Pattern)

	g.Use(nil)
	assert.Equal(t, "500", serve(t, r, "GET /g/1/x"))
}

func TestAGroupGivesItsRoutesItsPrefixAndOptions(t *testing.T) {
	r := router.New(router.Where("id", `\d+`))
	users := r.Group("/users", router.Where("id", "[a-z]+"))
	assert.Equal(t, "GET /users", users.Get("", plainEcho).String())
	assert.Equal(t, "PUT /users{?id}", users.Put("{?id}", plainEcho).String())
	assert.Equal(t, "GET h.example/users/x", users.Get("h.example/x", plainEcho).String())
	users.Group("/{id}").Get("/", plainEcho)
	assert.Equal(t, "GET /users/{id}/ id=kit", serve(t, users, "GET /users/kit/"))
	assert.Equal(t, "404", serve(t, r, "GET /users/1/"))

	_, err := users.Add("GET x", echo)
	assert.ErrorContains(t, err, "must start with a slash")
	_, err = r.Group("a.example").Add("b.example/", echo)
	assert.ErrorContains(t, err, "already has the host")
}

func TestRepliesCanBeReplaced(t *testing.T) {
	var opts options
	for _, status := range []int{204, 307, 400, 404, 405} {
		opts = append(opts, router.Reply(status, say(fmt.Sprint("my ", status, " "))))
	}
	r := router.New(opts...)
	r.Put("/a{?q}", plainEcho)
	r.Group("/api", router.Reply(404, say("api"))).Put("/x", plainEcho)
	for line, want := range (vals{
		"OPTIONS /a": "my 204 OPTIONS, PUT", "PUT /a/": "my 307 /a", "GET /b": "my 404 ", "GET /api/x": "my 405 OPTIONS, PUT",
		"PUT /a?q=%": `my 400 the query item "q=%" has a bad percent-escape`, "GET /api/y": "api", "GET /api": "api", "GET /apix": "my 404 ",
	}) {
		assert.Equal(t, want, serve(t, r, line))
	}
}

func TestAMountedRouterJoinsTheTable(t *testing.T) {
	r, sub, inner := router.New(), router.New(router.Reply(404, say("sub"))), router.New()
	item := sub.Get("/items/{id}", plainEcho, router.Name("item"))
	sub.Use(mark("sub"))
	require.NoError(t, sub.Mount("/in", inner))
	r.Put("/{t}/items/{id}", plainEcho)
	require.NoError(t, r.Mount("/{t}", sub, router.With(mark("mount"))))
	inner.Get("/later", plainEcho)
	r.Use(mark("root"))

	assert.Equal(t, "GET /{t}/items/{id} t=a id=1", serve(t, r, "GET /a/items/1"))
	assert.Equal(t, "200 [roota mounta suba]", trail(t, r, "GET /a/in/later"))
	assert.Equal(t, "405 GET, HEAD, OPTIONS, PUT", serve(t, r, "POST /a/items/1"))
	assert.Equal(t, "sub", serve(t, r, "GET /a/none"))
	assert.Equal(t, "200 [roota mounta suba]", trail(t, r, "GET /a/none"))
	assert.Len(t, r.Routes(), 3)
	for _, build := range []func(any) (string, error){item.URL, func(v any) (string, error) { return inner.URL("item", v) }} {
		link, err := build(vals{"t": "a", "id": "1"})
		require.NoError(t, err)
		assert.Equal(t, "/a/items/1", link)
	}
	assert.ErrorContains(t, r.Mount("/again", sub), "mounted already")
	assert.Error(t, r.Mount("/self", r))
	assert.Error(t, sub.Mount("/cycle", r))
	assert.Error(t, r.Mount("/nil", nil))
}

func TestAFailedMountChangesNothing(t *testing.T) {
	r, sub := router.New(), router.New()
	r.Get("/api/b", plainEcho)
	sub.Get("/a", plainEcho)
	sub.Get("/b", plainEcho)
	require.ErrorAs(t, r.Mount("/api", sub), new(*match.ConflictError))
	assert.Equal(t, "404", serve(t, r, "GET /api/a"))
	assert.Equal(t, "GET /a", serve(t, sub, "GET /a"))
	assert.NoError(t, r.Mount("/v2", sub))
}

func TestAMountedHandlerSeesTheRestOfThePath(t *testing.T) {
	r, mux := router.New(), http.NewServeMux()
	mux.HandleFunc("/debug/pprof/", pprof.Index)
	mux.HandleFunc("/k/{key}", func(w http.ResponseWriter, req *http.Request) {
		_, _ = io.WriteString(w, req.PathValue("t")+" "+req.PathValue("key")+" "+req.URL.RequestURI())
	})
	require.NoError(t, r.Mount("/mux/{t}", mux))
	require.NoError(t, r.Mount("/static/", http.FileServerFS(fstest.MapFS{"a b/c%.txt": {Data: []byte("file")}}), router.Name("static")))
	link, err := r.URL("static", vals{"subpath": "a b/c%.txt"})
	require.NoError(t, err)
	assert.Equal(t, "file", serve(t, r, "GET "+link))
	assert.Equal(t, "307 /static/", serve(t, r, "GET /static"))
	assert.Equal(t, "400", serve(t, r, "GET /static/..%2Fsecret"))
	assert.Equal(t, "1 a/b| /k/a%2Fb%7C?q", serve(t, r, "GET /mux/1/k/a%2Fb|?q"))
	assert.Contains(t, serve(t, r, "GET /mux/1/debug/pprof/goroutine?debug=1"), "goroutine profile")
}

func TestVarsSurviveCodeThatWrapsTheHandler(t *testing.T) {
	lists := router.VarsFunc(func(w http.ResponseWriter, _ *http.Request, v match.Vars) {
		_, _ = fmt.Fprintf(w, "%q %s", v.List("p"), v.Get("t"))
	})
	override := http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
		req.SetPathValue("t", "other")
		lists.ServeHTTP(w, req)
	})
	r := router.New()
	r.Handle("/s/{t}{/p*}", http.StripPrefix("/s", lists))
	r.MustAdd("/w/{p}.{t}", mark("")(lists), router.Where("p", "[a-z,]+"))
	r.Handle("/o/{t}/{p}", override)
	assert.Equal(t, `["a/b" "c"] x`, serve(t, r, "GET /s/x/a%2Fb/c"))
	assert.Equal(t, `["a,b" "c"] tar.gz`, serve(t, r, "GET /w/a%2Cb,c.tar.gz"))
	assert.Equal(t, `["a"] other`, serve(t, r, "GET /o/x/a"))
	assert.Equal(t, `[] `, serve(t, lists, "GET /"))

	r.Handle("/d/{t}/{p}", router.VarsFunc(func(w http.ResponseWriter, req *http.Request, _ match.Vars) { lists.ServeHTTP(w, req) }))
	assert.Equal(t, `["a"] x`, serve(t, r, "GET /d/x/a"))
}

func TestAnOuterRoutersValueDoesNotShowThrough(t *testing.T) {
	r, mux := router.New(), http.NewServeMux()
	r.Get("/{a}{?t}", plainEcho, router.With(mark("t=")))
	mux.Handle("/{t}", r)
	assert.Equal(t, "200 [t=]", trail(t, mux, "GET /x"))
}

func TestATypedHandlerGetsItsStruct(t *testing.T) {
	type params struct {
		ID   uint8 `uri:"id"`
		Page *int  `uri:"page"`
		Note string
	}
	show := router.Typed(func(w http.ResponseWriter, _ *http.Request, p params) { _, _ = fmt.Fprint(w, p.ID, p.Page != nil) })
	r := router.New(router.Reply(400, say("")))
	link, err := r.MustAdd("GET /i/{id}{?page}", show).URL(params{ID: 7})
	require.NoError(t, err)
	r.Handle("/wrapped/{id}", mark("")(show))
	assert.Equal(t, "7 false", serve(t, r, "GET "+link))
	assert.Equal(t, `variable "id": cannot read "256" as uint8: value out of range`, serve(t, r, "GET /i/256"))
	assert.Equal(t, "8 false", serve(t, r, "GET /wrapped/8"))
	assert.Equal(t, `variable "id": cannot read "x" as uint8: invalid syntax`, serve(t, r, "GET /wrapped/x"))

	_, err = r.Add("/j/{id}", show)
	assert.ErrorContains(t, err, `has the tag "page"`)
	_, err = r.Add("/k/{c}", router.Typed(func(http.ResponseWriter, *http.Request, struct{ C chan int }) {}))
	assert.ErrorContains(t, err, "not supported")
	_, err = r.Add("/l", router.Typed(func(http.ResponseWriter, *http.Request, int) {}))
	assert.ErrorContains(t, err, "not a struct")
}

func TestAMountsMiddlewareRunsInTheOrderGiven(t *testing.T) {
	routeAware := func(name string) router.Option {
		return router.WithRoute(func(_ *router.Route, next http.Handler) http.Handler { return mark(name)(next) })
	}
	opts := []router.Option{routeAware("a"), router.With(mark("b")), routeAware("c")}
	direct, mounted := router.New(), router.New()
	direct.MustAdd("/m/x", say("h"), opts...)
	mounted.MustMount("/m", say("h"), opts...)
	assert.Equal(t, trail(t, direct, "GET /m/x"), trail(t, mounted, "GET /m/x"))
}
