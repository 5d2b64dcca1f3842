package compat_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/compat"
)

// An application hides its router, as many do, so Mount sees only a handler.
type application struct{ http.Handler }

// songs returns a Chi whose middleware and handlers print what they see.
func songs(opts ...router.Option) *compat.Chi {
	c := compat.NewChi(router.New(opts...))
	c.Use(func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
			w.Header().Set("Seen", req.URL.EscapedPath())
			next.ServeHTTP(w, req)
		})
	})
	c.Get("/", func(w http.ResponseWriter, req *http.Request) { _, _ = fmt.Fprint(w, "index ", req.URL.Path) })
	c.Get("/songs/{id}", func(w http.ResponseWriter, req *http.Request) {
		self, err := router.SelfLink(req)
		_, _ = fmt.Fprintln(w, req.PathValue("org"), router.Vars(req).Get("id"), req.URL.RequestURI(), self, err)
	})
	return c
}

func TestAWrappedChiRoutesByTheRestAndShowsTheWholePath(t *testing.T) {
	for name, opts := range map[string][]router.Option{"plain": nil, "NoPathValue": {router.NoPathValue()}} {
		t.Run(name, func(t *testing.T) {
			root, inner := compat.NewChi(router.New()), songs(opts...)
			root.Route("/orgs/{org}", func(org *compat.Chi) { org.Mount("/api", application{inner}) })

			assert.Equal(t, "index /orgs/a/api", serve(root, http.MethodGet, "/orgs/a/api"))
			assert.Equal(t, "a x/y /orgs/a/api/songs/x%2Fy?q=1 /orgs/a/api/songs/x%2Fy <nil>\n", serve(root, http.MethodGet, "/orgs/a/api/songs/x%2Fy?q=1"))
			assert.Equal(t, "index /", serve(inner, http.MethodGet, "/"), "it still serves on its own")

			w := httptest.NewRecorder()
			root.ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/orgs/a/api/songs/7/", nil))
			assert.Equal(t, "/orgs/a/api/songs/7", w.Header().Get("Location"))
			assert.Equal(t, "/orgs/a/api/songs/7/", w.Header().Get("Seen"))
		})
	}
}

func TestAWrappedChiRoutesByAPathThatItsWrapperHasChanged(t *testing.T) {
	root := compat.NewChi(router.New())
	root.Mount("/api", http.StripPrefix("/api/v1", songs()))
	assert.Equal(t, "index /", serve(root, http.MethodGet, "/api/v1/"))
}

func TestAGuardInsideAWrappedChiCoversItsPrefix(t *testing.T) {
	root, inner := compat.NewChi(router.New()), songs()
	inner.Router().Group("/songs").Guard(func(http.Handler) http.Handler { return printsID("refused") })
	root.Mount("/api", application{inner})
	for _, path := range []string{"/api/songs/7", "/api/songs%2F7", "/api//songs/7", "/api/%73ongs"} {
		assert.Equal(t, "refused=;", serve(root, http.MethodGet, path), path)
	}
}

func TestAWrappedChisMiddlewareSeesThePrefixAndItsHandlerTheRoute(t *testing.T) {
	root, users := compat.NewChi(router.New()), compat.NewChi(router.New())
	users.Use(func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
			printsID("org")(w, req)
			next.ServeHTTP(w, req)
		})
	})
	users.Get("/users/{id}", printsID("user"))
	root.Mount("/orgs/{id}", application{users})
	assert.Equal(t, "org=a;user=7;", serve(root, http.MethodGet, "/orgs/a/users/7"))
}
