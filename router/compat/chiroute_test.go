package compat_test

import (
	"fmt"
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"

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
