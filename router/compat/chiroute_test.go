package compat_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/compat"
)

func printsID(label string) http.HandlerFunc {
	return func(w http.ResponseWriter, req *http.Request) {
		_, _ = fmt.Fprint(w, label, "=", req.PathValue("id"), ";")
	}
}

func TestASubroutersMiddlewareSeesThePrefixAndItsHandlerTheRoute(t *testing.T) {
	guard := func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
			printsID("before")(w, req)
			next.ServeHTTP(w, req)
			printsID("after")(w, req)
		})
	}
	mux := compat.NewChi(router.New())
	mux.Handle("/orgs/{id}", printsID("replaced"))
	mux.Route("/orgs/{id}", func(org *compat.Chi) {
		org.Handle("/users/{id}", printsID("user"))
		org.Handle("/", printsID("org"))
	}, guard)
	assert.Equal(t, "before=a;user=7;after=a;", serve(mux, http.MethodGet, "/orgs/a/users/7"))
	assert.Equal(t, "before=a;org=a;after=a;", serve(mux, http.MethodGet, "/orgs/a"))
}

func TestFaultySubrouters(t *testing.T) {
	mux, empty := compat.NewChi(router.New()), func(*compat.Chi) {}
	assert.True(t, accepts(func() { mux.Route("/a", empty) }))
	for _, pattern := range []string{"/a", "/a/", "GET /b", "/b/*", "b", "/{"} {
		assert.False(t, accepts(func() { mux.Route(pattern, empty) }), pattern)
	}
	assert.False(t, accepts(func() { mux.Route("/c", nil) }))
}

func refuses(http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusUnauthorized) })
}

func statusOf(h http.Handler, target string) int {
	w := httptest.NewRecorder()
	h.ServeHTTP(w, httptest.NewRequest(http.MethodGet, target, nil))
	return w.Code
}

func succeeds(http.ResponseWriter, *http.Request) {}

func TestTheRouterOfAChiHasItsPrefixAndItsMiddleware(t *testing.T) {
	type post struct{ Blog, ID int }
	show := func(http.ResponseWriter, *http.Request, post) {}
	root, sub := compat.NewChi(router.New()), compat.NewChi(router.New())
	var open, closed router.Endpoint[post]
	sub.Route("/posts", func(posts *compat.Chi) {
		open = router.Bind(posts.Router(), "GET /{id}", show)
		posts.Group(func(staff *compat.Chi) {
			closed = router.Bind(staff.Router(), "GET /{id}/edit", show)
			staff.Use(refuses)
		})
		posts.Router().Group("/drafts").Guard(refuses)
	})
	named, err := sub.Add("GET /about", http.HandlerFunc(succeeds))
	require.NoError(t, err)
	root.Get("/*", succeeds)
	root.Mount("/blogs/{blog:[0-9]+}", sub)

	assert.Equal(t, "/blogs/1/posts/2", open.Href(post{1, 2}))
	assert.Equal(t, "GET /blogs/{blog}/about", named.String())
	for target, want := range map[string]int{
		open.Href(post{1, 2}): 200, closed.Href(post{1, 2}): 401, "/blogs/1/posts/2/none": 404, "/blogs/1/posts/drafts/a/b": 401, "/blogs/x/posts/2/edit": 200,
	} {
		assert.Equal(t, want, statusOf(root, target), target)
	}
	require.NoError(t, root.Router().Check())
}

func TestTheIndexOfASubrouterOutlastsALaterCatchAll(t *testing.T) {
	c := compat.NewChi(router.New())
	c.Route("/a", func(a *compat.Chi) { a.Get("/", succeeds) }, refuses)
	c.Get("/a/*", succeeds)
	assert.Equal(t, []int{401, 401, 200}, []int{statusOf(c, "/a"), statusOf(c, "/a/"), statusOf(c, "/a/b")})
}

func TestAReplacedRouteDoesNotComeBack(t *testing.T) {
	c := compat.NewChi(router.New())
	c.Get("/a/{old}", succeeds)
	c.Get("/b", succeeds)
	successor, err := c.Add("GET /a/{id}", refuses(nil))
	require.NoError(t, err)
	narrower, err := c.Add("GET /b", refuses(nil), router.Header("X-V", "2"))
	require.NoError(t, err)
	require.True(t, c.Router().Remove(successor) && c.Router().Remove(narrower))
	assert.Equal(t, []int{404, 200}, []int{statusOf(c, "/a/1"), statusOf(c, "/b")})
}

func TestAChiPanicsWhereItCannotDoWhatItIsAsked(t *testing.T) {
	for want, call := range map[string]func(c, mounted *compat.Chi){
		"is mounted already":    func(c, mounted *compat.Chi) { c.Mount("/b", mounted) },
		"would be mounted on":   func(c, mounted *compat.Chi) { mounted.Mount("/b", c) },
		"has that prefix":       func(c, _ *compat.Chi) { c.Mount("/a/", http.NotFoundHandler()) },
		"the handler is nil":    func(c, _ *compat.Chi) { c.Mount("/b", (*compat.Chi)(nil)) },
		"is a group":            func(c, _ *compat.Chi) { c.Mount("/b", compat.NewChi(router.New().Group("/g"))) },
		`"" is not a method`:    func(c, _ *compat.Chi) { c.MethodFunc("", "/b", succeeds) },
		"handler for 404, or a": func(c, _ *compat.Chi) { c.NotFound(nil) },
	} {
		c, mounted := compat.NewChi(router.New()), compat.NewChi(router.New())
		c.Mount("/a", mounted)
		func() {
			defer func() { assert.Contains(t, fmt.Sprint(recover()), want, want) }()
			call(c, mounted)
		}()
	}
}
