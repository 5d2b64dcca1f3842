package integration

// This file holds Chi.Route, and groups under gorilla's patterns, to the subrouters of the real chi and gorilla.

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/go-chi/chi/v5"
	"github.com/gorilla/mux"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/compat"
)

// leavesTrail is middleware that adds its name, and the variables of its prefix, to the header Trail.
func leavesTrail(prefix string, value func(*http.Request, string) string) func(http.Handler) http.Handler {
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
			w.Header().Add("Trail", testkit.Fill(prefix, func(name, _ string) string { return name + "=" + value(req, name) }))
			next.ServeHTTP(w, req)
		})
	}
}

// addSubrouters adds the same routes and subrouters to both.
func addSubrouters(t *rapid.T, theirs chi.Router, ours *compat.Chi, around string, depth int, count *int) {
	for range rapid.IntRange(1, 4).Draw(t, "entries") {
		*count++
		if depth == 3 || rapid.Bool().Draw(t, "is a route") {
			pattern := testkit.Pick(t, "GET ", "GET ", "POST ", "") +
				testkit.Pick(t, "/", "/*", "/a", "/a/", "/a/b", "/b", "/{id}", "/{x}/b", "/a/{id}", "/{id:[0-9]+}", "/a*", "/b/{x}/a")
			names := []string{"id", "x"}
			if strings.HasSuffix(pattern, "*") {
				names = append(names, "*")
			}
			t.Log(around, "route", *count, pattern)
			theirs.Handle(pattern, report(*count, names, chi.URLParam))
			ours.Handle(pattern, report(*count, names, (*http.Request).PathValue))
			continue
		}
		prefix := testkit.Pick(t, "/a", "/b", "/b/", "/a/b", "/{id}", "/a/{id}", "/{x:[0-9]+}", "/")
		if sub := chi.NewRouter(); mounts(theirs, prefix, sub) {
			t.Log(around, "subrouter", prefix)
			sub.Use(leavesTrail(prefix, chi.URLParam))
			ours.Route(prefix, func(c *compat.Chi) { addSubrouters(t, sub, c, around+prefix+" ", depth+1, count) }, leavesTrail(prefix, (*http.Request).PathValue))
		}
	}
}

// mounts is the part of chi's Route that panics if the prefix is taken.
func mounts(r chi.Router, prefix string, sub chi.Router) (ok bool) {
	defer func() { ok = recover() == nil }()
	r.Mount(prefix, sub)
	return
}

// requireSameAnswer draws a request, and requires that both routers answer it alike. It returns their answer.
func requireSameAnswer(t *rapid.T, theirs, ours http.Handler, segments []string, methods ...string) *httptest.ResponseRecorder {
	path := "/" + strings.Join(rapid.SliceOfN(rapid.SampledFrom(segments), 0, 4).Draw(t, "path"), "/")
	if path != "/" {
		path += testkit.Pick(t, "", "", "/")
	}
	method := testkit.Pick(t, methods...)
	want, got := httptest.NewRecorder(), httptest.NewRecorder()
	theirs.ServeHTTP(want, httptest.NewRequest(method, path, nil))
	ours.ServeHTTP(got, httptest.NewRequest(method, path, nil))
	require.Equal(t, fmt.Sprint(want.Code, want.Header()["Trail"]), fmt.Sprint(got.Code, got.Header()["Trail"]), "%s %s", method, path)
	if want.Code == http.StatusOK {
		require.Equal(t, want.Body.String(), got.Body.String(), "%s %s", method, path)
	}
	return want
}

func TestSubroutersAnswerAsChisDo(t *testing.T) {
	statuses := map[int]int{}
	rapid.Check(t, func(t *rapid.T) {
		theirs, ours := chi.NewRouter(), compat.NewChi(router.New(router.NoRedirect(router.FinalSlash)))
		addSubrouters(t, theirs, ours, "", 0, new(0))
		for range 40 {
			want := requireSameAnswer(t, theirs, ours, []string{"a", "a", "b", "7", "8", "ab"}, http.MethodGet, http.MethodGet, http.MethodPost)
			if len(want.Header()["Trail"]) > 0 {
				statuses[want.Code]++
			}
		}
	})
	for _, status := range []int{http.StatusOK, http.StatusNotFound, http.StatusMethodNotAllowed} {
		assert.Greater(t, statuses[status], 50, status)
	}
}

func TestTheInnerOfTwoVariablesCountsAsInGorilla(t *testing.T) {
	theirs, r := mux.NewRouter(), router.New()
	theirs.Handle("/orgs/{id:[a-z]+}/users/{id}", report(1, []string{"id"}, func(req *http.Request, name string) string { return mux.Vars(req)[name] }))
	compat.NewGorilla(r.Group("/orgs/{id}", router.Where("id", "[a-z]+"))).Handle("/users/{id}", report(1, []string{"id"}, (*http.Request).PathValue))
	p := pair{theirs: theirs, ours: r}
	assert.True(t, p.check(t, httptest.NewRequest(http.MethodGet, "/orgs/blue/users/7", nil)))
	assert.False(t, p.check(t, httptest.NewRequest(http.MethodGet, "/orgs/8/users/7", nil)))
}
