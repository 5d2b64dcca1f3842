package router_test

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
)

func TestARealServerAndClient(t *testing.T) {
	r := router.New()
	r.Handle("GET /b/{name}{?q}", echo)
	r.Post("/orders/", func(w http.ResponseWriter, req *http.Request) { _, _ = io.Copy(w, req.Body) })
	for _, major := range []int{1, 2} {
		server := httptest.NewUnstartedServer(r)
		server.EnableHTTP2 = major == 2
		server.StartTLS()
		t.Cleanup(server.Close)
		for line, want := range (vals{
			"GET /x/..//b/a%2F%C3%A9/?q=1+2": "200 GET /b/{name}{?q} name=a/é q=1 2", "POST /orders": "200 body",
			"HEAD /b/1": "200 ", "OPTIONS /b/1": "204 ", "PUT /b/1": "405 Method Not Allowed\n", "GET /": "404 404 page not found\n",
		}) {
			method, target, _ := strings.Cut(line, " ")
			req, err := http.NewRequestWithContext(t.Context(), method, server.URL+target, strings.NewReader("body"))
			require.NoError(t, err, "%+v", major)
			resp, err := server.Client().Do(req)
			require.NoError(t, err, "%+v", major)
			body, err := io.ReadAll(resp.Body)
			require.NoError(t, err, "%+v", major)
			require.NoError(t, resp.Body.Close(), "%+v", major)
			assert.Equal(t, major, resp.ProtoMajor, "%+v", major)
			assert.Equal(t, want, fmt.Sprintf("%d %s", resp.StatusCode, body), "%+v", major)
		}
	}
}

func TestServingWhileRoutesChange(t *testing.T) {
	r := router.New()
	stable := r.MustAdd("GET /s/{id}", echo, router.Name("stable"))
	done := make(chan struct{})
	var readers, writers sync.WaitGroup
	for range 2 {
		readers.Go(func() {
			for {
				assert.Equal(t, "GET /s/{id} id=1", serve(t, r, "GET /s/1"))
				assert.Contains(t, []string{"404", "/w0/7/{x}.json x=1"}, serve(t, r, "GET /w0/7/1.json"))
				_, err := stable.URL(vals{"id": "1"})
				assert.NoError(t, err)
				select {
				case <-done:
					return
				default:
				}
			}
		})
	}
	for w := range 2 {
		writers.Go(func() {
			for round := range 10 {
				var routes []*router.Route
				for i := range 40 {
					routes = append(routes, r.MustAdd(fmt.Sprintf("/w%d/%d/{x}.json", w, i), echo), r.MustAdd(fmt.Sprintf("/s/n%d-%d", w, i), echo))
				}
				r.Use(mark(""))
				sub := router.New()
				sub.Handle("/x", echo)
				assert.NoError(t, r.Mount(fmt.Sprintf("/m%d-%d", w, round), sub))
				for _, rt := range routes {
					assert.True(t, r.Remove(rt))
				}
			}
		})
	}
	writers.Wait()
	close(done)
	readers.Wait()
	assert.Len(t, r.Routes(), 21)
}

func TestVariablesOutliveTimeoutHandler(t *testing.T) {
	for _, around := range []string{"the router", "the handler", "by Use"} {
		entered, release, got := make(chan struct{}), make(chan struct{}), make(chan string)
		var slow http.Handler = router.VarsFunc(func(_ http.ResponseWriter, _ *http.Request, v match.Vars) {
			close(entered)
			<-release
			got <- v.Get("id") + v.Get("q")
		})
		timeout := func(h http.Handler) http.Handler { return http.TimeoutHandler(h, time.Hour, "") }
		r := router.New()
		var root http.Handler = r
		switch around {
		case "the router":
			root = timeout(r)
		case "the handler":
			slow = timeout(slow)
		default:
			r.Use(timeout)
		}
		r.Handle("/slow/{id}.x{?q}", slow)
		r.Handle("/fast/{id}.x{?q}", echo)

		ctx, cancel := context.WithCancel(t.Context())
		go func() { <-entered; cancel() }()
		assert.Equal(t, "503", record(root, request(t, "GET /slow/1.x?q=2").WithContext(ctx)), around)
		serve(t, root, "GET /fast/8.x?q=9")
		close(release)
		assert.Equal(t, "12", <-got, around)
	}
}
