package router_test

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

// FuzzRouter holds a router of two routes to the meaning of package match, and its redirects to their rules.
func FuzzRouter(f *testing.F) {
	f.Add("/a/{b}{/c*}{?d}", "{e}.example.com/{+f}", "/a/x%2F/./y/?d=1", uint8(0))
	f.Add("{/a}/b{&c}", "/{a}.{b}", "/b&c=1", uint8(0))
	f.Add("/{a}{-prefix|/|b}?{-join|&|c}", "/x/", "/x", uint8(1))
	f.Add("/{v : x y}{/ p +3}?{(q= a)(p= b)}", "/x//y", "/x/1?q=%C3%A9", uint8(2))
	f.Fuzz(func(t *testing.T, first, second, target string, mode uint8) {
		u, err := url.ParseRequestURI(target)
		if err != nil || target[0] != '/' || len(first)+len(second) > 100 {
			return
		}
		dialect := testkit.Dialects[mode%4]
		r := router.New(router.Greedy(), router.Dialect(dialect))
		_, _ = r.Add(first, echo) // most are refused
		_, _ = r.Add(second, http.HandlerFunc(plainEcho))
		req, w := &http.Request{Method: http.MethodGet, URL: u, RequestURI: target, Host: "a.example.com"}, httptest.NewRecorder()
		rt, vars, ok := r.Lookup(req)
		r.ServeHTTP(w, req)
		require.Equal(t, ok, w.Code == http.StatusOK)
		if location := w.Header().Get("Location"); location != "" {
			require.Regexp(t, `^/($|[^/\\])`, location)
			require.NotRegexp(t, "^(307|404|405)", serve(t, r, "GET "+location+" a.example.com"))
		}
		if !ok {
			return
		}
		_, _ = rt.URL(vars) // it must not panic
		if text := rt.String(); text[0] == '/' && !strings.ContainsAny(text+target, "#") && !strings.Contains(text, "{+") {
			m, err := match.Compile(template.MustParse(text, dialect), match.Greedy())
			require.NoError(t, err)
			want, ok := m.Match(target)
			require.True(t, ok)
			for _, name := range rt.Template().Names() {
				require.Equal(t, want.Get(name), vars.Get(name))
				require.Equal(t, want.Pairs(name), vars.Pairs(name))
			}
		}
	})
}
