package integration

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"
	"github.com/gorilla/mux"
	"github.com/stretchr/testify/assert"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/compat"
)

func writes(value func(*http.Request) string) http.HandlerFunc {
	return func(w http.ResponseWriter, req *http.Request) { _, _ = fmt.Fprintf(w, "x=%s", value(req)) }
}

var writesPathValue = writes(func(req *http.Request) string { return req.PathValue("x") })

// result returns the body of a 200, or else the status.
func result(h http.Handler, line string) string {
	method, target, _ := strings.Cut(line, " ")
	w := httptest.NewRecorder()
	h.ServeHTTP(w, httptest.NewRequest(method, target, nil))
	if w.Code == http.StatusOK {
		return w.Body.String()
	}
	return fmt.Sprint(w.Code)
}

// These are the rows of the table in docs/migration.md.
func TestTheDeliberateDifferences(t *testing.T) {
	theirChi, theirGorilla := chi.NewRouter(), mux.NewRouter()
	ourChi, ourGorilla := compat.NewChi(router.New()), compat.NewGorilla(router.New())
	gorillaValue := writes(func(req *http.Request) string { return mux.Vars(req)["x"] })
	for _, path := range []string{"/u/{x}", "/e/{x:[0-9]*}/b", "/d/{x}/b"} {
		theirChi.Get(path, writes(func(req *http.Request) string { return chi.URLParam(req, "x") }))
		theirGorilla.Handle(path, gorillaValue).Methods(http.MethodGet)
		ourChi.Handle("GET "+path, writesPathValue)
		ourGorilla.Handle("GET "+path, writesPathValue)
	}
	theirGorilla.Host("{x}.example.org").Path("/").Handler(gorillaValue)
	theirGorilla.Path("/q").Queries("x", "{x}").Handler(gorillaValue)
	ourGorilla.Handle("{x}.example.org/", writesPathValue)
	ourGorilla.Handle("/q?x={x}", writesPathValue)

	for line, want := range map[string][]string{ // chi, and ours for it; gorilla, and ours for it
		"GET /u/a%2Fb":              {"x=a%2Fb", "x=a/b", "404", "x=a/b"},
		"HEAD /u/a":                 {"405", "x=a", "405", "x=a"},
		"OPTIONS /u/a":              {"405", "204", "405", "204"},
		"GET /u/a/":                 {"404", "307", "404", "307"},
		"GET /u/..":                 {"x=..", "404", "301", "404"},
		"GET /d//b":                 {"x=", "x=", "301", "404"},
		"GET /u//a":                 {"404", "404", "301", "307"},
		"GET /e//b":                 {"x=", "404", "301", "x="},
		"GET http://A.EXAMPLE.org/": {"404", "404", "404", "x=a"},
		"GET /q?x=a;b":              {"404", "404", "x=a", "x=a;b"},
	} {
		assert.Equal(t, want, []string{result(theirChi, line), result(ourChi, line), result(theirGorilla, line), result(ourGorilla, line)}, line)
	}
}

func TestAChiSubrouterIsAGroupWithAnOptionalSlash(t *testing.T) {
	theirs, ours := chi.NewRouter(), router.New()
	theirs.Route("/api/{x}", func(r chi.Router) { r.Get("/", writesPathValue) })
	compat.NewChi(ours.Group("/api/{x}", router.OptionalSlash())).Handle("GET /", writesPathValue)
	for _, line := range []string{"GET /api/1", "GET /api/1/"} {
		assert.Equal(t, "x=1", result(theirs, line), line)
		assert.Equal(t, "x=1", result(ours, line), line)
	}
}

func TestSomeOfChisMiddlewareNeedsChi(t *testing.T) {
	for _, mw := range []wrapper{middleware.CleanPath, middleware.GetHead} {
		assert.Panics(t, func() { result(mw(router.New()), "HEAD /a.json") }, "%+v", mw)
	}
}

func TestGorillaDoesNotCheckALinkAgainstOtherRoutes(t *testing.T) {
	r := mux.NewRouter()
	r.Handle("/u/new", writes(func(*http.Request) string { return "the form" }))
	link, err := r.Handle("/u/{x}", writesPathValue).URL("x", "new")
	assert.NoError(t, err)
	assert.Equal(t, "x=the form", result(r, "GET "+link.String()))
}
