package router_test

import (
	"bytes"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

type issue struct {
	Project string
	ID      int
}

func prints[T any](w http.ResponseWriter, _ *http.Request, v T) { _, _ = fmt.Fprint(w, v) }

// routedTo returns the request that a handler gets for a target.
func routedTo(t require.TestingT, r *router.Router, target string) (got *http.Request) {
	r.Use(edits(func(req *http.Request) { got = req }))
	respond(r, request(t, "GET "+target))
	return got
}

func TestADeclaredRouteWaitsForItsHandler(t *testing.T) {
	r, sub := router.New(router.With(mark("root"))), router.New()
	e := router.Declare[issue](sub.Group("/p", router.With(mark("group"))), "GET /{project}/{id}", router.With(mark("route")))
	r.MustMount("/m", sub)
	assertTrails(t, r, vals{"GET /m/p/a/1": "501 [root group route]", "GET /m/p/a/x": "501 [root group route]"})
	assert.Equal(t, "/m/p/a/1", e.Href(issue{"a", 1}))
	require.ErrorContains(t, r.Check(), "has no handler")

	e.Handle(prints, mark("own"))
	sub.Use(mark("late"))
	assertTrails(t, r, vals{"GET /m/p/a/1": "200 [root late group route own]", "GET /m/p/a/x": "400 [root late group route own]"})
	require.NoError(t, r.Check())

	for _, handled := range []router.Endpoint[issue]{e, router.Bind(r, "/{project}/{id}", prints[issue])} {
		func() {
			defer func() {
				assert.Regexp(t, `at \S+endpoint_test.go:\d+, .* at \S+endpoint_test.go:\d+`, recover(), "%+v", handled)
			}()
			handled.Handle(prints)
		}()
	}
	assert.Panics(t, func() { router.Declare[issue](r, "/nil/{project}/{id}").Handle(nil) })
}

func TestNoRequestGetsAHandlerWithoutItsMiddleware(t *testing.T) {
	r := router.New(router.NoPathValue())
	e := router.Declare[issue](r, "/{project}/{id}")
	var clients sync.WaitGroup
	for range 2 {
		clients.Go(func() {
			for status := 0; status != http.StatusUnauthorized; {
				status = respond(r, httptest.NewRequest(http.MethodGet, "/a/1", nil)).Code
				if !assert.Contains(t, []int{http.StatusNotImplemented, http.StatusUnauthorized}, status) {
					return
				}
			}
		})
	}
	e.Handle(prints, guard)
	clients.Wait()
}

// Law 2.
func TestALinkCarriesInheritedVariablesOver(t *testing.T) {
	type params struct {
		Org  string
		Name string
		Page int `uri:"page,omitempty"`
	}
	linked := 0
	rapid.Check(t, func(t *rapid.T) {
		base := testkit.Pick(t, "", "/shop")
		r := router.New(router.BasePath(base), testkit.Pick(t, router.Option{}, router.NoPathValue()))
		site := r.Group("{/lang}", router.Where("lang", "de|fr"), router.Inherit("lang"), testkit.Pick(t, router.Option{}, router.With(copies)))
		org, mount := site.Group("/o/{org}", router.Inherit("org")), func() {}
		if rapid.Bool().Draw(t, "mounted") {
			org = router.New(router.Inherit("org"))
			mount = sync.OnceFunc(func() { site.MustMount("/o/{org}", org) })
			testkit.Pick(t, mount, func() {})()
		}
		e := router.Declare[params](org, "GET /u/{name}{?page}")
		org.Get("/u/me", says("me"))
		org.Get("/start", says("start"))
		mount()
		var got params
		var gotLang string
		e.Handle(func(_ http.ResponseWriter, req *http.Request, p params) {
			got, gotLang = p, router.Vars(req).Get("lang")
		})

		text := rapid.OneOf(rapid.SampledFrom([]string{"", "me", "de", "..", "a/b", "x"}), rapid.String())
		lang, given := testkit.Pick(t, "", "de"), params{text.Draw(t, "org"), text.Draw(t, "name"), rapid.IntRange(0, 2).Draw(t, "page")}
		from := routedTo(t, r, strings.TrimSuffix("/"+lang, "/")+"/o/a%2Fb/start")
		link, err := e.From(from).URL(given)
		isPlain := !strings.Contains(given.Org+given.Name, ".") && given.Name != "" && given.Name != "me"
		if err != nil {
			require.False(t, isPlain, err)
			return
		}
		linked++
		path, hasBase := strings.CutPrefix(link, base)
		require.True(t, hasBase)
		respond(r, request(t, "GET "+path))
		if given.Org == "" {
			given.Org = "a/b"
		}
		require.Equal(t, given, got)
		require.Equal(t, lang, gotLang)
	})
	assert.Greater(t, linked, 150)
}

func TestAnInheritedVariableNeedsNoField(t *testing.T) {
	r := router.New()
	g := r.Group("/{org}{/path*}/-", router.Inherit("org", "path"), router.Greedy())
	e := router.Declare[struct{ ID int }](g, "/{id}")
	withField := router.Declare[struct{ Org int }](g, "/x/y")
	from := routedTo(t, r, "/7/a%2Fb/c/-/1")
	assert.Equal(t, "/7/a%2Fb/c/-/2", e.From(from).Href(struct{ ID int }{2}))
	assert.Equal(t, "/7/a%2Fb/c/-/x/y", withField.From(from).Href(struct{ Org int }{}))

	_, err := withField.URL(struct{ Org int }{})
	require.ErrorIs(t, err, template.ErrUndefined)
	require.ErrorContains(t, err, "From")
	_, err = withField.From(routedTo(t, r, "/blue/-/1")).URL(struct{ Org int }{})
	require.ErrorContains(t, err, `cannot read "blue" as int`)

	unrouted := request(t, "GET /")
	unrouted.SetPathValue("org", "test")
	assert.Equal(t, "/test/-/2", e.From(unrouted).Href(struct{ ID int }{2}))
	assert.True(t, r.Remove(e.From(from).Route))
	assert.PanicsWithError(t, `route "/": variable "t" is required, and struct {} has no field for it; add one with the tag `+
		"`uri:\"t\"`"+`, or let links carry it over with the option Inherit("t")`, func() { router.Declare[struct{}](r.Group("/t/{t}"), "/") })
}

func TestARouterCanAwaitAVariableOfItsMount(t *testing.T) {
	type page struct {
		Slug string `uri:"slug"`
	}
	r, sub := router.New(), router.New(router.Inherit("slug"))
	e := router.Bind(sub, "/wiki", prints[page])
	_, err := e.URL(page{"a"})
	require.ErrorContains(t, err, "would be lost")
	require.ErrorContains(t, sub.Check(), `no prefix supplies the variable "slug"`)
	r.MustMount("/p/{slug}", sub)
	assert.Equal(t, "{a}", serve(t, r, "GET "+e.Href(page{"a"})))
	require.NoError(t, r.Check())
	assert.Panics(t, func() { r.MustMount("/again", sub) })
	assert.Panics(t, func() { router.Bind(r.Group("/g", router.Inherit("slug")), "/wiki", prints[page]) }, "only a router can be mounted")
}

func TestHrefAndRedirectReportAMissingLink(t *testing.T) {
	type user struct{ Name string }
	var told []error
	r := router.New(router.OnLinkError(func(err error) { told = append(told, err) }))
	site := r.Group("{/lang}", router.Where("lang", "de"), router.Inherit("lang"))
	e := router.Declare[user](site, "GET /users/{name}")
	site.Get("/users/me", says("me"))
	site.Get("/go/{name}", func(w http.ResponseWriter, req *http.Request) { e.Redirect(w, req, user{req.PathValue("name")}) })
	assertServes(t, r, vals{"GET /de/go/a%2Fb": "303 /de/users/a%2Fb", "GET /go/kit": "303 /users/kit", "GET /go/me": "500"})
	assert.Equal(t, "about:invalid", e.Href(user{"me"}))
	require.Len(t, told, 2)
	require.ErrorContains(t, told[1], "would take")

	var logged bytes.Buffer
	log.SetOutput(&logged)
	defer log.SetOutput(os.Stderr)
	assert.Equal(t, "about:invalid", router.Endpoint[user]{}.From(request(t, "GET /")).Href(user{}))
	assert.Contains(t, logged.String(), "Endpoint[router_test.user] that is not set; assign it the result of Declare")
	_, err := router.New(router.OnLinkError(nil)).Add("/", echo)
	assert.ErrorContains(t, err, "nil")
}

func TestNewRequestReachesItsRoute(t *testing.T) {
	for _, c := range []struct {
		pattern, want string
		opt           router.Option
	}{
		{"/{project}/{id}", "GET /a%2Fb/1", router.Option{}},
		{"PUT /{project}/{id}", "PUT https://example.com/a%2Fb/1", router.BaseURL("https://example.com")},
		{"POST https://api.example/{project}/{id}", "POST https://api.example/a%2Fb/1", router.Header("X-Version", "2")},
		{"POST api.example/{project}{?id}", "POST //api.example/a%2Fb?id=1", router.NoPathValue()},
	} {
		r := router.New(c.opt, router.With(copies))
		e := router.Bind(r, c.pattern, func(w http.ResponseWriter, req *http.Request, v issue) {
			_, _ = io.Copy(w, req.Body)
			prints(w, req, v)
		})
		req, err := e.NewRequest(t.Context(), issue{"a/b", 1}, strings.NewReader("body"))
		require.NoError(t, err, "%+v", c)
		assert.Equal(t, c.want, req.Method+" "+req.URL.String(), "%+v", c)
		assert.Equal(t, "body{a/b 1}", record(r, req), "%+v", c)
		_, err = e.NewRequest(t.Context(), issue{}, nil)
		require.ErrorContains(t, err, "empty", "%+v", c)
	}
	_, err := router.Endpoint[issue]{}.NewRequest(t.Context(), issue{}, nil)
	assert.ErrorContains(t, err, "not set")
}

// Law 2.
func TestALinkByNameIsDecodedByItsHandler(t *testing.T) {
	r := router.New()
	router.Declare[issue](r, "/{project}/{id}", router.Name("issue"))
	for _, id := range []any{"core", 1.5, []string{"1", "2"}, true} {
		_, err := r.Link("issue", "project", "p", "id", id)
		require.ErrorContains(t, err, `variable "id": cannot read`, "%+v", id)
	}
	for _, id := range []any{"7", 7, uint8(7)} {
		link, err := r.Link("issue", "project", "p", "id", id)
		require.NoError(t, err, "%+v", id)
		assert.Equal(t, "/p/7", link, "%+v", id)
	}
}
