package router_test

// These are about the links that know a request.

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"os/exec"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

type room struct {
	Lang string
	ID   int
	Page int `uri:"page,omitempty"`
}

// orError returns a link, or the text of the error.
func orError(link string, err error) string {
	if err != nil {
		return err.Error()
	}
	return link
}

// eachHotelSite calls check with the routers that a site with tenants and a locale can be built as.
func eachHotelSite(t *testing.T, check func(t *testing.T, r *router.Router, e router.Endpoint[room], get func(line string) *http.Request)) {
	for name, opts := range map[string]options{
		"plain": nil, "NoPathValue": {router.NoPathValue()}, "copied": {router.With(copies, clones, changesURL)}, "mounted": nil,
	} {
		t.Run(name, func(t *testing.T) {
			const prefix = "{hotel}.localhost{/lang}"
			r, own := router.New(append(opts, router.BasePath("/app"))...), options{router.Where("lang", "de|fr"), router.Inherit("hotel", "lang", "unused")}
			site := r.Group(prefix, own...)
			if name == "mounted" {
				site = router.New()
			}
			var got *http.Request
			e := router.Bind(site, "GET /rooms/{id}{?page}", func(_ http.ResponseWriter, req *http.Request, _ room) { got = req }, router.Name("room"))
			if name == "mounted" {
				r.MustMount(prefix, site, own...)
			}
			check(t, r, e, func(line string) *http.Request {
				require.Empty(t, serve(t, r, line))
				return got
			})
		})
	}
}

func TestSelfLinkIsTheRequestWithSomeVariablesReplaced(t *testing.T) {
	eachHotelSite(t, func(t *testing.T, _ *router.Router, e router.Endpoint[room], get func(string) *http.Request) {
		req := get("GET /de/rooms/7?utm=x&page=2 blue.localhost:8080")
		assert.Same(t, e.Route, router.RouteOf(req))
		for want, pairs := range map[string][]any{
			"/app/de/rooms/7?page=2": nil, "/app/fr/rooms/7?page=3": {"lang", "fr", "page", 3}, "/app/rooms/7?page=2": {"lang", ""},
			"/app/rooms/7": {"lang", nil, "page", nil}, "//red.localhost/app/de/rooms/7?page=2": {"hotel", "red"},
		} {
			assert.Equal(t, want, orError(router.SelfLink(req, pairs...)), want)
		}
		for want, pairs := range map[string][]any{
			`"pgae" is not one of`: {"pgae", 1}, "has no value after it": {"page"}, "a value is required": {"id", nil}, "breaks the constraint": {"lang", "xx"},
			"cannot read": {"page", "x"},
		} {
			assert.Contains(t, orError(router.SelfLink(req, pairs...)), want, want)
		}
		router.SetVar(req, "page", "9")
		assert.Equal(t, "/app/de/rooms/7?page=9", orError(router.SelfLink(req)))
	})
}

func TestAnEmptyTextClearsAKeyUnlessItsFieldCanHoldThat(t *testing.T) {
	type search struct {
		Q    string
		Page int
		ID   []int
	}
	r := router.New()
	var req *http.Request
	router.Bind(r, "GET /{?q,page,id*}", func(_ http.ResponseWriter, got *http.Request, _ search) { req = got })
	require.Empty(t, serve(t, r, "GET /?q=a&page=2&id=3"))
	for name, want := range map[string]string{"q": "/?q=&page=2&id=3", "page": "/?q=a&id=3", "id": "/?q=a&page=2"} {
		assert.Equal(t, want, orError(router.SelfLink(req, name, "")), name)
	}
}

func TestWhereAnInheritedVariableComesFrom(t *testing.T) {
	eachHotelSite(t, func(t *testing.T, r *router.Router, e router.Endpoint[room], get func(string) *http.Request) {
		req, one := get("GET /de/rooms/7?page=2 blue.localhost"), room{ID: 1}
		for name, c := range map[string][2]string{
			"For alone":               {e.For("hotel", "red", "unused", 1).Href(one), "//red.localhost/app/rooms/1"},
			"For after From":          {e.From(req).For("lang", nil).Href(one), "//blue.localhost/app/rooms/1"},
			"From after For":          {e.For("lang", "").From(req).Href(one), "//blue.localhost/app/rooms/1"},
			"the later For":           {e.For("hotel", "a", "lang", "de").For("hotel", "b").Href(one), "//b.localhost/app/de/rooms/1"},
			"a field over both":       {e.From(req).For("lang", nil).Href(room{Lang: "fr", ID: 1}), "//blue.localhost/app/fr/rooms/1"},
			"LinkFrom":                {orError(r.LinkFrom(req, "room", "id", 1)), "//blue.localhost/app/de/rooms/1"},
			"LinkFrom with a model":   {orError(r.LinkFrom(req, "room", one)), "//blue.localhost/app/de/rooms/1"},
			"LinkFrom with a map":     {orError(r.LinkFrom(req, "room", template.Values{"id": 1})), "//blue.localhost/app/de/rooms/1"},
			"the arguments of a link": {orError(r.LinkFrom(req, "room", one, "lang", "", "hotel", "red")), "//red.localhost/app/rooms/1"},
		} {
			assert.Equal(t, c[1], c[0], name)
		}
		assert.Contains(t, orError(r.LinkFrom(req, "room")), `"id"`, "only what Inherit names is taken")
		assert.Contains(t, orError(e.For("id", 1).URL(one)), `"id" is not one of the variables that Inherit names`)
		assert.Contains(t, orError(e.For("hotel").For("lang", "de").URL(one)), "has no value after it")
		assert.Contains(t, orError(e.From(req).For("hotel", "").URL(one)), "the value is empty")
	})
}

func TestAnyModelOfLinkFromInheritsAndClearsAsTheRoutesStructDoes(t *testing.T) {
	type record struct {
		ID          int
		Hotel, Lang string
	}
	type pointed struct {
		ID   int
		Lang *string
	}
	const inherited, cleared = "//blue.localhost/app/de/rooms/1", "//blue.localhost/app/rooms/1"
	eachHotelSite(t, func(t *testing.T, r *router.Router, _ router.Endpoint[room], get func(string) *http.Request) {
		req := get("GET /de/rooms/7 blue.localhost")
		for name, c := range map[string]struct {
			model any
			want  string
		}{
			"zero fields":         {record{ID: 1}, inherited},
			"fields that are set": {&record{1, "red", "fr"}, "//red.localhost/app/fr/rooms/1"},
			"a nil pointer":       {pointed{ID: 1}, inherited},
			"a pointer to empty":  {pointed{1, new("")}, cleared},
			"nil in a map":        {template.Values{"id": 1, "lang": nil}, cleared},
			"empty in a map":      {map[string]string{"id": "1", "lang": ""}, cleared},
			"a form without it":   {url.Values{"id": {"1"}}, inherited},
			"a form with it":      {url.Values{"id": {"1"}, "lang": {"fr"}}, "//blue.localhost/app/fr/rooms/1"},
			"a form's blank":      {url.Values{"id": {"1"}, "lang": {""}}, cleared},
		} {
			assert.Equal(t, c.want, orError(r.LinkFrom(req, "room", c.model)), name)
		}
	})
}

func TestWhichPortALinkWithAHostHas(t *testing.T) {
	type tenant struct{ T string }
	req := request(t, "GET / Blue.localhost:8080")
	for _, c := range []struct{ base, pattern, tenant, want string }{
		{"", "{t}.localhost/a", "blue", "/a"},
		{"", "{t}.localhost/a", "red", "//red.localhost/a"},
		{"http://localhost:9000", "{t}.localhost/a", "blue", "//blue.localhost:9000/a"},
		{"http://localhost", "{t}.localhost/a", "blue", "/a"},
		{"http://localhost:9000", "{t}.localhost:81/a", "blue", "//blue.localhost:81/a"},
		{"http://localhost:9000", "https://{t}.localhost/a", "blue", "https://blue.localhost/a"},
		{"", "{t}.localhost{/x}", "blue", "/"},
		{"", "{t}.localhost//evil.example", "blue", "//blue.localhost:8080//evil.example"},
	} {
		r := router.New()
		if c.base != "" {
			r = router.New(router.BaseURL(c.base))
		}
		assert.Equal(t, c.want, router.Declare[tenant](r, c.pattern).From(req).Href(tenant{c.tenant}), c)
	}
}

func TestThePort443OfHTTPSTakesAHostWithoutItIfNoOtherRouteDoes(t *testing.T) {
	r := router.New()
	r.Get("https://{t}.example.com:443/a", plainEcho)
	r.Get("https://{t}.example.com:443/b", plainEcho)
	r.Get("{t}.example.com:443/c", plainEcho)
	r.Get("/b", says("other"))
	r.Group("https://{t}.example.com:443/guarded").Guard(guard)
	assertServes(t, r, vals{
		"GET /a x.example.com": "GET https://{t}.example.com:443/a t=x", "GET /a x.example.com:80": "404", "GET /b x.example.com": "other",
		"GET /c x.example.com": "404", "PUT /a x.example.com": "405 GET, HEAD, OPTIONS", "GET /guarded x.example.com": "401",
	})
}

func TestNoRouteHasTakenTheRequestOfAReply(t *testing.T) {
	tells := http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
		_, err := router.SelfLink(req)
		_, _ = fmt.Fprint(w, router.RouteOf(req) == nil, err != nil)
	})
	r, inner := router.New(router.Reply(404, tells), router.Reply(400, tells)), router.New(router.Reply(404, tells))
	router.Bind(r, "/n/{id}{?page}", prints[room])
	r.MustMount("/{t}/wrapped", copies(inner))
	assertServes(t, r, vals{"GET /none": "true true", "GET /n/x": "true true", "GET /blue/wrapped/none": "true true"})
	assertServes(t, tells, vals{"GET /": "true true"})
	assert.Nil(t, router.RouteOf(nil))
}

func TestSelfLinkKeepsEscapesAndPrefixes(t *testing.T) {
	self := http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) { says(orError(router.SelfLink(req)))(w, req) })
	r, inner, mux := router.New(), router.New(), http.NewServeMux()
	inner.Handle("/a/{id}", self)
	mux.Handle("/{x}", self)
	r.MustMount("/files", self)
	r.MustMount("/mux", mux)
	r.MustMount("/{t}/wrapped", copies(inner))
	r.Handle("/orgs/{+file}", echo)
	r.Group("/orgs/{org}").Guard(func(http.Handler) http.Handler { return self })
	for _, target := range []string{"/files/a%2Fb/c%3Bd%20e", "/mux/a", "/blue/wrapped/a/7", "/orgs/blue/a.txt"} {
		assert.Equal(t, target, serve(t, r, "GET "+target), target)
	}
	assert.Equal(t, "/app/a/7", serve(t, http.StripPrefix("/app", inner), "GET /app/a/7"))
}

func loginSite() *router.Router {
	r := router.New()
	app := r.Group("{t}.example.com", router.BasePath("/app"))
	app.Get("/", plainEcho)
	app.Get("/bills/{id}", plainEcho)
	app.Post("/pay", plainEcho)
	return r
}

func TestWhereReturnURLSendsAClient(t *testing.T) {
	r, req := loginSite(), request(t, "GET /login blue.example.com")
	for target, want := range (vals{
		"/app/bills/7?x=1&y#top": "/app/bills/7?x=1&y#top", "https://Blue.example.com:443/app/bills/a%2Fb": "/app/bills/a%2Fb", "/app": "/app",
		"//blue.example.com/app/?a=//b": "/app/?a=//b", "/x/../app/bills/é?q=<\\>#a b#": "/app/bills/%C3%A9?q=%3C%5C%3E#a%20b%23",
		"/bills/7": "", "/app/pay": "", "/app/none": "", "https://red.example.com/app/": "", "//blue.example.com:81/app/": "", "": "", "app/": "",
		"https://blue.example.com@evil.example/app/": "", "ftp://blue.example.com/app/": "", "/app/bills/%zz": "", "/app/bills/a\\..": "", "/app/bills/\n": "",
	}) {
		link, ok := r.ReturnURL(req, target)
		assert.Equal(t, want, link, target)
		assert.Equal(t, want != "", ok, target)
	}
}

// inNode returns the host and the path that Node's URL class reads for each link on a page, or "" if it refuses the link.
func inNode(t *testing.T, page string, links []string) (read []string) {
	if _, err := exec.LookPath("node"); err != nil {
		t.Skip("node is not installed")
	}
	input, err := json.Marshal(links)
	require.NoError(t, err)
	node := exec.CommandContext(t.Context(), "node", "-e", `
		const read = (link) => { try { const u = new URL(link, process.argv[1]); return u.host + u.pathname } catch { return "" } };
		console.log(JSON.stringify(JSON.parse(require("fs").readFileSync(0)).map(read)))`, page)
	node.Stdin = bytes.NewReader(input)
	output, err := node.Output()
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(output, &read))
	return read
}

func TestNoTargetThatReturnURLAcceptsLeavesTheSite(t *testing.T) {
	r, req := router.New(router.NoRedirect(7)), request(t, "GET /login site.example")
	r.Handle("/{+any}", echo)
	var accepted []string
	rapid.Check(t, func(t *rapid.T) {
		for range 50 {
			target := testkit.Pick(t, "/", "/", "//site.example", "https://site.example", "http:", "") + testkit.Join(t, 0, 5,
				"/", "/", "\\", "evil.example", "site.example", ".", "..", "%2e", "%2F", "%5C", "\t", " ", "@", ":", "?", "#", "。", "https:", "a")
			if link, ok := r.ReturnURL(req, target); ok {
				accepted = append(accepted, target, link)
			}
		}
	})
	require.Greater(t, len(accepted), 5000)
	for i, read := range inNode(t, "https://site.example/login", accepted) {
		require.Regexp(t, `^site\.example\.?/`, read, accepted[i])
	}
}

func TestABrowserReadsTheHostOfALinkAsItIsWritten(t *testing.T) {
	r := router.New()
	routes := []*router.Route{r.MustAdd("{h}/a", echo), r.MustAdd("{h}:{port}/b", echo), r.MustAdd("x.{h}/c", echo)}
	var links []string
	rapid.Check(t, func(t *rapid.T) {
		for range 30 {
			host := testkit.Join(t, 1, 4, "a", "a.", "1.", "1.2.3.", "010", "4", "256", "0x", "0x1f", ".", "-", "_", "A", "é", "[::1]", "[0::1]", "[::ffff:1.2.3.4]", "@", ":")
			values := template.Values{"h": host, "port": testkit.Pick(t, "81", "81", "0", "081", "65535", "65536", "99999", "", "x", "+1")}
			if link, err := testkit.Pick(t, routes...).URL(values); err == nil {
				links = append(links, link)
			}
		}
	})
	require.Greater(t, len(links), 500)
	for i, read := range inNode(t, "https://site.example/", links) {
		require.Equal(t, links[i], "//"+read)
	}
}
