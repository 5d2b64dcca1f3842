package router_test

import (
	"fmt"
	html "html/template"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

func TestALinkRoutesBackOrIsAnError(t *testing.T) {
	type v = template.Values
	for _, c := range []struct {
		pattern     string
		values      v
		link, fault string
	}{
		{"/m/{x}{?y,z*}", v{"x": 5, "z": []int{1, 2}}, "/m/5?z=1&z=2", ""},
		{"/f/{+x}", v{"x": "a/b?c#d%20&"}, "/f/a/b%3Fc%23d%2520&", ""},
		{"/f/{+x}", v{"x": ""}, "/f/", ""},
		{"/go?to={+x}", v{"x": "/a?b&c+"}, "/go?to=/a%3Fb%26c+", ""},
		{"{/x}{?y}", v{"y": 1}, "/?y=1", ""},
		{"/d/{x}{#y}", v{"x": "...", "y": "a b"}, "/d/...#a%20b", ""},
		{"{x}.example.org/", v{"x": "blue"}, "//blue.example.org/", ""},
		{"https://example.org{/x*}", v{"x": []string{"a/", "b"}}, "https://example.org/a%2F/b", ""},
		{"/t/{x}", nil, "", `variable "x" in {x}: a value is required`},
		{"/f/{+x}", nil, "", "a value is required"},
		{"/s?q={x}", nil, "", "a value is required"},
		{"/s?q={x}", v{"x": ""}, "", "is empty"},
		{"/t/{x}", v{"x": ""}, "", "is empty"},
		{"/t{/x}", v{"x": ""}, "", "is empty"},
		{"/t/{x}", v{"x": 1i}, "", "complex128"},
		{"/t/{x}", v{"x": "."}, "", `"." makes a "." or ".." segment`},
		{"/f/{+x}", v{"x": "a/../b"}, "", `".." segment`},
		{"/f{/x*}", v{"x": []string{"a/../b"}}, "", `".." segment`},
		{"/f/{+x}", v{"x": "a//b"}, "", `redirected to "/f/a/b"`},
		{"/{+x}", v{"x": "/evil.example"}, "", "would not reach"},
		{"/t/{id}", v{"id": "x"}, "", "breaks the constraint `[0-9]+`"},
		{"/users/{x}", v{"x": "new"}, "", `the route "GET /users/new" would take "/users/new"`},
		{"/t{/x,y}", v{"y": 1}, "", `the value is undefined, and "/t/1" would be read as "1"`},
		{"/{x}.{y}", v{"x": "a", "y": "tar.gz"}, "", `would be read as "a.tar"`},
		{"/t{?x,y*}", v{"y": vals{"x": "1"}}, "", "would be read as"},
		{"{x}.example.org/", v{"x": "Blue"}, "", `would be read as "blue"`},
		{"{x}.example.org/", v{"x": "evil.example/"}, "", "would not reach"},
	} {
		r := router.New(router.Greedy(), router.Where("id", "[0-9]+"))
		r.Get("/users/new", plainEcho)
		link, err := r.MustAdd(c.pattern, echo).URL(c.values)
		if assert.Equal(t, c.link, link, c.pattern); c.fault == "" {
			assert.NoError(t, err, "%+v", c)
		} else {
			assert.ErrorContains(t, err, c.fault, "%+v", c)
		}
	}
}

func TestARouteIsLinkedByItsName(t *testing.T) {
	r := router.New(router.BaseURL("https://example.com/app/"))
	_, err := r.URL("issue", nil)
	assert.ErrorContains(t, err, "Name option")
	r.Get("/i/{id}{?tag*,page}", plainEcho, router.Name("issue"))
	r.Get("{id}.example.org/", plainEcho, router.Name("tenant"))
	_, err = r.AbsoluteURL("isue", nil)
	assert.ErrorContains(t, err, `the nearest name is "issue"`)

	_, vars, _ := r.Lookup(request(t, "GET /i/a%2Fb?tag=x+y&page=1 evil.example"))
	link, err := r.AbsoluteURL("issue", vars)
	require.NoError(t, err)
	assert.Equal(t, "https://example.com/app/i/a%2Fb?tag=x%20y&page=1", link)
	link, err = r.AbsoluteURL("tenant", struct{ ID string }{"blue"})
	require.NoError(t, err)
	assert.Equal(t, "https://blue.example.org/", link)
	_, err = router.New().Get("/", plainEcho).AbsoluteURL(nil)
	assert.ErrorContains(t, err, "BaseURL")

	render := func(text string) (string, error) {
		var page strings.Builder
		err := html.Must(html.New("").Funcs(html.FuncMap{"url": r.Link}).Parse(text)).Execute(&page, vars)
		return page.String(), err
	}
	page, err := render(`<a href="{{url "issue" "id" "\"<%"}}"><a href="{{url "issue" . "page" 2}}">`)
	require.NoError(t, err)
	assert.Equal(t, `<a href="/i/%22%3C%25"><a href="/i/a%2Fb?tag=x%20y&amp;page=2">`, page)
	_, err = render(`{{url "issue" "di" 1}}`)
	assert.ErrorContains(t, err, `"di" is not one of the variables`)
}

func TestALinkRoutesBack(t *testing.T) {
	built := 0
	rapid.Check(t, func(t *rapid.T) {
		r := router.New(router.Greedy())
		for range rapid.IntRange(1, 8).Draw(t, "routes") {
			dialect := testkit.Pick(t, 0, 0, 0, template.Draft03, template.Snell, template.OpenSearch)
			text := testkit.Join(t, 1, 3, "/a", "/new", "/{a}", "/{b}.x", "/{c}:{d}", "{/e}", "{/f*}", "/{+g}", "/") + testkit.Pick(t, "", "?k={h}", "{?i,j*}")
			if dialect != 0 || rapid.Bool().Draw(t, "any") {
				text = "/" + testkit.Template(t, dialect, true)
			}
			opts := options{router.Dialect(dialect), testkit.Pick(t, router.Option{}, router.Option{}, router.Where("a", "[a-z.]+"))}
			_, _ = r.Add(testkit.Pick(t, "GET ", "", "PUT ")+testkit.Pick(t, "", "", "", "{l}.example.org")+text, echo, opts...) // some are refused
		}
		for _, rt := range r.Routes() {
			values := testkit.ValuesFor(t, rt.Template().Names())
			link, err := rt.URL(values)
			if err != nil {
				continue
			}
			built++
			// Resolve the link as a client does.
			u, err := (&url.URL{Scheme: "http", Host: "example.com", Path: "/x/y"}).Parse(link)
			require.NoError(t, err)
			got, vars, _ := r.Lookup(request(t, fmt.Sprint(strings.Fields(rt.Method() + " GET")[0], " ", u.RequestURI(), " ", u.Host)))
			require.Same(t, rt, got, link)
			if strings.ContainsAny(rt.String(), "#|") || strings.Contains(rt.String(), ":1") || strings.Contains(rt.String(), ":2") {
				continue // a fragment, a conditional or a prefix does not carry the whole value
			}
			for name, value := range values {
				switch value := value.(type) {
				case string:
					require.Equal(t, value, vars.Get(name), "%s: %s", rt, link)
				case []string:
					require.Equal(t, value, vars.List(name), "%s: %s", rt, link)
				case []template.Pair:
					require.Equal(t, value, vars.Pairs(name), "%s: %s", rt, link)
				}
			}
		}
	})
	assert.Greater(t, built, 100)
}

func TestEveryKindOfValuesMayComeFirstInALinkByName(t *testing.T) {
	r := router.New()
	r.Get("/{a}{?b}", plainEcho, router.Name("n"))
	_, vars, _ := r.Lookup(request(t, "GET /1?b=9"))
	for _, first := range []any{template.Values{"a": 1, "b": 9}, map[string]string{"a": "1", "b": "9"}, url.Values{"a": {"1"}, "b": {"9"}}, struct{ A, B int }{1, 9}, vars} {
		link, err := r.Link("n", first)
		require.NoError(t, err, "%+v", first)
		assert.Equal(t, "/1?b=9", link, "%+v", first)
		link, err = r.Link("n", first, "b", 2)
		require.NoError(t, err, "%+v", first)
		assert.Equal(t, "/1?b=2", link, "%+v", first)
	}
}
