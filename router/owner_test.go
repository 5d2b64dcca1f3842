package router_test

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/router"
)

// replier is a Reply that adds its name to the header Trail.
func replier(status int, name string) router.Option {
	return router.Reply(status, mark(name)(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(status) })))
}

func TestBoth400sOfARouteHaveOneOwner(t *testing.T) {
	type count struct {
		T string
		N int
	}
	const pattern = "GET /{t}/api/x{?n}"
	for name, c := range map[string]struct {
		build func(r *router.Router)
		want  string
	}{
		"a group's reply for the root's route": {func(r *router.Router) {
			r.Group("/{t}/api", replier(400, "api:"), router.With(mark("mw:")))
			router.Bind(r, pattern, prints[count])
		}, "400 [root: mw:blue api:blue]"},
		"a group that only wraps replies": {func(r *router.Router) {
			r.Group("/{t}/api", router.WrapReplies(), router.With(mark("mw:")))
			router.Bind(r, pattern, prints[count])
		}, "400 [root: mw:blue]"},
		"the route's group, whose middleware runs once": {func(r *router.Router) {
			router.Bind(r.Group("/{t}", replier(400, "own:"), router.With(mark("mw:"))), "GET /api/x{?n}", prints[count])
		}, "400 [root: mw:blue own:blue]"},
		"a group with no replies and no routes": {func(r *router.Router) {
			r.Group("{host}.com")
			r.Group("/{t}/api")
			router.Bind(r.Group("/{t}", replier(400, "own:")), "GET /api/x{?n}", prints[count])
		}, "400 [root: own:blue]"},
		"a mounted router's reply for a wrapped Typed": {func(r *router.Router) {
			r.MustMount("/{t}/api", router.New(replier(400, "sub:")))
			r.Handle(pattern, clones(router.Typed(prints[count])))
		}, "400 [root: sub:blue]"},
	} {
		r := router.New(router.With(func(next http.Handler) http.Handler {
			return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
				w.Header().Add("Trail", "root:")
				next.ServeHTTP(w, req)
			})
		}))
		c.build(r)
		for _, value := range []string{"%zz", "abc"} {
			assert.Equal(t, c.want, trail(t, r, "GET /blue/api/x?n="+value), "%s: %s", name, value)
		}
	}
}

func TestAnUnrelatedGroupTakesNoReplyFromTheGroupWithTheRoutes(t *testing.T) {
	r := router.New()
	r.Group("/api", router.WrapReplies(), router.With(mark("cors"))).Get("/notes{?n}", plainEcho)
	r.Group("{tenant}.example.com").Get("/home", plainEcho)
	r.Group("/api/notes")
	assertTrails(t, r, vals{
		"OPTIONS /api/notes blue.example.com": "204 [cors]", "PUT /api/notes blue.example.com": "405 [cors]",
		"GET /api/notes/ blue.example.com": "307 [cors]", "GET /api/notes?n=%zz blue.example.com": "400 [cors]",
		"GET /api/none blue.example.com": "404 []", "GET /api/none": "404 [cors]",
	})
}

func TestThe400OutlastsANewContext(t *testing.T) {
	r := router.New(router.With(before(func(req *http.Request) *http.Request { return req.WithContext(context.Background()) })))
	r.Get("/a{?n}", plainEcho)
	w := respond(r, request(t, "GET /a?n=%zz"))
	assert.Equal(t, http.StatusBadRequest, w.Code)
	assert.Contains(t, w.Body.String(), `"n=%zz"`)

	r.Use(before(func(*http.Request) *http.Request { return request(t, "GET /") }))
	assert.Equal(t, "Bad Request\n", respond(r, request(t, "GET /a?n=%zz")).Body.String())
}

func TestA400KeepsAClientsTextShortAndOnOneLine(t *testing.T) {
	r := router.New()
	router.Bind(r, "GET /a{?wait,ip}", prints[struct {
		Wait time.Duration
		IP   net.IP
	}])
	for _, query := range []string{"wait=" + strings.Repeat("x", 900_000), "ip=1%0A2", "ip=%FF%1B", "ip=" + strings.Repeat("%0A", 5000)} {
		req := request(t, "GET /a?"+query)
		explanation := strings.Split(r.Explain(req), "\n")
		for _, text := range []string{respond(r, req).Body.String(), explanation[len(explanation)-1]} {
			assert.Regexp(t, `^(Bad Request|  400): variable [ -~…]{1,900}\n?$`, text, query)
		}
	}
}

// whileServing calls check again and again until change has returned.
func whileServing(check, change func()) {
	var serving sync.WaitGroup
	done := make(chan struct{})
	serving.Go(func() {
		for {
			check()
			select {
			case <-done:
				return
			default:
			}
		}
	})
	change()
	close(done)
	serving.Wait()
}

func TestARouterAnswersWhileItIsMounted(t *testing.T) {
	for range 200 {
		sub, r := router.New(), router.New()
		sub.Get("/{+any}", plainEcho)
		sub.Group("/admin", router.Exclusive())
		whileServing(func() {
			assert.Equal(t, "404", serve(t, sub, "GET /admin/x"))
			assert.Equal(t, "404", serve(t, r, "GET /v1/admin/x"))
		}, func() { r.MustMount("/v1", sub) })
	}
}

func TestNo405AllowsTheMethodOfItsRequest(t *testing.T) {
	r := router.New()
	r.MustAdd("PURGE /a", echo)
	whileServing(func() { assert.Contains(t, []string{"GET /a", "405 OPTIONS, PURGE"}, serve(t, r, "GET /a")) }, func() {
		for range 3000 {
			r.Remove(r.Get("/a", plainEcho))
		}
	})
}

// groupsOnOnePrefix returns a router with many groups that have replies, all at /api.
func groupsOnOnePrefix(n int, opts ...router.Option) *router.Router {
	r := router.New()
	r.Get("/{+any}", plainEcho, router.Priority(-1))
	for i := range n {
		r.Group("/api", append(opts, replier(404, fmt.Sprint(i)), replier(405, fmt.Sprint(i)))...).Put(fmt.Sprint("/", i), plainEcho)
	}
	return r
}

func TestManyGroupsOnOnePrefixEachKeepTheirReplies(t *testing.T) {
	r := groupsOnOnePrefix(50, router.Exclusive())
	assertTrails(t, r, vals{"GET /api/none": "404 [0]", "GET /api/37": "405 [37]", "PUT /api/37": "200 []"})
	require.NoError(t, r.Check())
}

func BenchmarkA404UnderManyGroupsOnOnePrefix(b *testing.B) {
	for _, n := range []int{2, 2000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			r, req := groupsOnOnePrefix(n, router.Exclusive()), request(b, "GET /api/none")
			for b.Loop() {
				r.ServeHTTP(httptest.NewRecorder(), req)
			}
		})
	}
}

func TestAGroupAtTheRootOfItsHostHasItsReplies(t *testing.T) {
	r := router.New()
	r.Group("a.com", router.Reply(http.StatusNotFound, says("own")))
	assertServes(t, r, vals{"GET / a.com": "own", "GET /x a.com": "own", "GET / b.com": "404"})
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

func TestBeingExclusiveGivesAGroupNoRepliesOfItsOwn(t *testing.T) {
	r := router.New()
	r.Group("/api", router.WrapReplies(), router.With(mark("cors"))).Get("/notes", plainEcho)
	r.Group("{tenant}.example.com", router.Exclusive(), router.Priority(-1)).Get("/home", plainEcho)
	assertTrails(t, r, vals{"GET /api/notes blue.example.com": "200 [cors]", "OPTIONS /api/notes blue.example.com": "204 [cors]"})
}
