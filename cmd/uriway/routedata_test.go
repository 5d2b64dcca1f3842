package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/compat"
	"github.com/uriway/uriway/template"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func loadText(text []byte) (*routeTable, error) {
	e := &env{stdin: bytes.NewReader(text), stdout: bufio.NewWriter(io.Discard), stderr: io.Discard}
	return e.loadRoutes("-", new(flags))
}

func drawOptions(t *rapid.T, more ...router.Option) []router.Option {
	return rapid.SliceOfN(rapid.SampledFrom(append(more,
		router.Priority(1), router.Header("X-V", "2"), router.OptionalSlash(), router.NoRedirect(router.DoubledSlashes), router.NoRedirect(router.FinalSlash),
		router.AllowEmpty(), router.StrictQuery(), router.Greedy(), router.Loose(), router.BasePath("/base"), router.Dialect(template.Draft03),
	)), 0, 2).Draw(t, "options")
}

// drawRoutes adds routes of every kind. Those that are refused are simply not there.
func drawRoutes(t *rapid.T, r *router.Router, depth int) {
	h := http.NotFoundHandler()
	for range rapid.IntRange(1, 5).Draw(t, "entries") {
		method, prefix := testkit.Pick(t, "GET ", "PUT ", ""), testkit.Pick(t, "/a", "/b/", "/{id}", "", "example.org")
		switch kind := rapid.IntRange(0, 9-3*depth).Draw(t, "kind"); kind {
		case 0, 1:
			_, _ = r.Add(method+testkit.Pick(t, "/", "/a", "/a/", "/{x}", "/{+x}", "/{x}.{y}", "/a?q", "/{x-y}/b", "/b{-prefix|/|x}"), h, drawOptions(t)...)
		case 2:
			_, _ = compat.NewServeMux(r).Add(testkit.Pick(t, "/", "/a/", "/{x}/"), h)
		case 3:
			_, _ = compat.NewGorilla(r).Add(testkit.Pick(t, "/{id}", "/a", "/{x:.*}", "/{id:[0-9]+}/b"), h)
		case 4:
			_ = r.Mount(prefix, h)
		case 5:
			mux := compat.NewChi(r.Group(""))
			_, _ = mux.Add("/*", h)
			mux.Route(testkit.Pick(t, "/a", "/{id}", "/b/"), func(c *compat.Chi) { _, _ = c.Add(method+testkit.Pick(t, "/", "/{id}", "/{x}.b"), h) })
			_, _ = mux.Add("GET /a", h)
		default:
			opts := drawOptions(t, router.Exclusive(), router.Exclusive(), router.Exclusive(), router.Exclusive(), router.Where("id", "[0-9]+"))
			if kind == 6 {
				r.Group(prefix, opts...)
			} else if sub := router.New(); kind == 7 && r.Mount(prefix, sub, opts...) == nil {
				drawRoutes(t, sub, depth+1)
			} else {
				drawRoutes(t, r.Group(prefix, opts...), depth+1)
			}
		}
	}
}

func TestTheJSONOfRoutesRoutesAsTheProgramDoes(t *testing.T) {
	statuses := map[int]int{}
	rapid.Check(t, func(t *rapid.T) {
		program := router.New(testkit.Pick(t, router.Option{}, router.NoRedirect(router.FinalSlash)))
		drawRoutes(t, program, 0)
		if len(program.Routes()) == 0 {
			return
		}
		text, err := json.Marshal(program.Routes())
		require.NoError(t, err)
		t.Log(string(text))
		loaded, err := loadText(text)
		require.NoError(t, err)
		require.Empty(t, loaded.findings)
		for range 20 {
			path := "/" + strings.Join(rapid.SliceOfN(rapid.SampledFrom([]string{"a", "a", "b", "7", "7.b", ""}), 0, 4).Draw(t, "path"), "/")
			req := httptest.NewRequest(testkit.Pick(t, "GET", "PUT"), "http://"+testkit.Pick(t, "example.com", "example.org")+path+testkit.Pick(t, "", "?q"), nil)
			req.Header.Set("X-V", testkit.Pick(t, "", "2"))
			want, wantVars, ok := program.Lookup(req)
			got, gotVars, isFound := loaded.Lookup(req)
			require.Equal(t, ok, isFound, req.URL)
			if ok {
				wantJSON, _ := json.Marshal([]any{want.String(), want.Template(), wantVars})
				gotJSON, _ := json.Marshal([]any{got.String(), got.Template(), gotVars})
				require.Equal(t, string(wantJSON), string(gotJSON), req.URL)
				statuses[http.StatusOK]++
				continue
			}
			w, other := httptest.NewRecorder(), httptest.NewRecorder()
			program.ServeHTTP(w, req)
			loaded.ServeHTTP(other, req)
			require.Equal(t, w.Code, other.Code, req.URL)
			statuses[w.Code]++
		}
	})
	for _, status := range []int{200, 307, 404, 405} {
		assert.Greater(t, statuses[status], 30, status)
	}
}

// This text is the released format. It must load for good.
const storedRoutes = `[
{"format":1,"name":"n","method":"GET","template":"/app/c/{number}","place":"main.go:7","basePath":"/app","pattern":"/c/{number}","where":{"number":"[0-9]+"}},
{"format":1,"name":"","method":"GET","template":"/c/{word}","place":"main.go:8","pattern":"/c/{word}","where":{"word":"[a-z]+"},"later":true},
{"format":1,"name":"","method":"","template":"/{+page}","place":"main.go:9","pattern":"/{+page}","exclusive":[{"id":5,"pattern":"/c"}]}
]`

func TestStoredRoutesAreExplained(t *testing.T) {
	loaded, err := loadText([]byte(storedRoutes))
	require.NoError(t, err)
	assert.Contains(t, loaded.Explain(httptest.NewRequest(http.MethodGet, "/c/7", nil)), "reaches GET /c/{number} (main.go:7)")
	assert.Contains(t, loaded.Explain(httptest.NewRequest(http.MethodGet, "/c/-", nil)), `404 Not Found; the Exclusive group "/c"`)
}

func TestFaultyRouteDataIsNamed(t *testing.T) {
	for text, want := range map[string]string{
		`[]`: "has no routes", `null`: "has no routes", "[{\"format\":1,\n\n": "line 3", `[{}]`: `lacks its "format"`, `[{"format":"1"}]`: "not what json.Marshal",
		`[{"format":2,"pattern":"/"}]`:                                        "install a later one",
		`[{"format":1,"pattern":"/","routerNoRedirect":["x"]}]`:               "not one of the redirects",
		`[{"format":1,"pattern":"/","group":3}]`:                              "the group 3",
		`[{"format":1,"pattern":"/","dialect":"x"}]`:                          `"x" is unknown`,
		`[{"format":1,"pattern":"/","exclusive":[{"id":1,"group":1}]}]`:       "the group 1",
		`[{"format":1,"pattern":"/","place":"a"},{"format":1,"pattern":"/"}]`: "conflicts with / (a)",
	} {
		loaded, err := loadText([]byte(text))
		if err == nil {
			assert.Contains(t, strings.Join(loaded.findings, "\n"), want, text)
		} else {
			assert.ErrorContains(t, err, want, text)
		}
	}
}

func TestTheJSONOfAnExclusiveHostInsideAPathIsRead(t *testing.T) {
	r := router.New()
	r.Get("/{+any}", http.NotFound)
	r.Group("/api").Group("example.com", router.Exclusive()).Get("/a", http.NotFound)
	data, err := json.Marshal(r.Routes())
	require.NoError(t, err)
	files(t, "routes.json", string(data))
	assert.Equal(t, exitYes, uriway("", "check", "routes.json").code)
	assert.Contains(t, uriway("GET http://example.com/api/b\n", "route", "--explain", "routes.json").stdout, "Exclusive")
}

func TestTheJSONOfManyExclusiveGroupsIsLinearAndRoutesAlike(t *testing.T) {
	for _, prefix := range []string{"t%d.example.com", "/{org}/g%d"} {
		build := func(n int) (*router.Router, []byte) {
			r := router.New()
			gone := r.Get("/gone", http.NotFound)
			for i := range n {
				if g := r.Group(fmt.Sprintf(prefix, i), router.Exclusive()); i%2 == 0 {
					g.Get("/a", http.NotFound)
				}
				r.Get(fmt.Sprintf("/{+any}/r%d", i), http.NotFound)
			}
			_, err := json.Marshal(gone)
			require.True(t, err == nil && r.Remove(gone), prefix)
			data, err := json.Marshal(r.Routes())
			require.NoError(t, err, prefix)
			return r, data
		}
		_, small := build(20)
		r, large := build(200)
		assert.Less(t, len(large), 11*len(small), prefix)

		loaded, err := loadText(large)
		require.NoError(t, err, prefix)
		for _, target := range []string{"http://t7.example.com/x/r1", "http://t8.example.com/a", "/o/g7/r1", "/o/g8/a", "/o/other/r1"} {
			want, _, _ := r.Lookup(httptest.NewRequest(http.MethodGet, target, nil))
			got, _, _ := loaded.Lookup(httptest.NewRequest(http.MethodGet, target, nil))
			assert.Equal(t, fmt.Sprint(want), fmt.Sprint(got), target)
		}
	}
}
