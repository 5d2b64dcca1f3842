package docs

// These are the recipes of recipes.md that need no third-party package.

import (
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing/fstest"
	"time"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

// get serves a GET request, and prints the status with the Location or the body.
func get(h http.Handler, target string) {
	w := httptest.NewRecorder()
	h.ServeHTTP(w, httptest.NewRequest(http.MethodGet, target, nil))
	fmt.Println(w.Code, strings.TrimSpace(w.Header().Get("Location")+w.Body.String()))
}

func Example_singlePageApp() {
	files := fstest.MapFS{"index.html": {Data: []byte("the app")}, "assets/app.js": {Data: []byte("the script")}}
	r := router.New()
	r.Handle("GET /assets/{+file}", http.FileServerFS(files))
	r.Get("/{+page}", func(w http.ResponseWriter, req *http.Request) { http.ServeFileFS(w, req, files, "index.html") })
	api := r.Group("/api", router.Exclusive()) // so that a wrong API call does not get the app
	api.Get("/notes", func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "[]") })

	get(r, "/assets/app.js")
	get(r, "/settings/profile")
	get(r, "/api/notes")
	get(r, "/api/ntoes")
	// Output:
	// 200 the script
	// 200 the app
	// 200 []
	// 404 404 page not found
}

func Example_auth() {
	members := func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
			if req.PathValue("org") != "blue" { // look the user's organisations up here
				http.Error(w, "members only", http.StatusForbidden)
				return
			}
			next.ServeHTTP(w, req)
		})
	}
	r := router.New()
	org := r.Group("/orgs/{org}", router.With(members), router.WrapReplies(), router.Exclusive())
	org.Get("/bills", func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "the bills") })

	get(r, "/orgs/blue/bills")
	get(r, "/orgs/red/bills")
	get(r, "/orgs/red/secret")
	// Output:
	// 200 the bills
	// 403 members only
	// 403 members only
}

func Example_searchForm() {
	type search struct {
		Words string    `uri:"q,omitempty"`
		Open  bool      `uri:"open,omitempty"`                     // a checkbox
		Since time.Time `uri:"since,omitzero" layout:"2006-01-02"` // a date input
		Tags  []string  `uri:"tag"`                                // a multiple select
		Page  int       `uri:"page,omitempty"`
	}
	r := router.New()
	var results router.Endpoint[search]
	results = router.Bind(r, "GET /search{?q,open,since,tag*,page}", func(w http.ResponseWriter, _ *http.Request, s search) {
		s.Page = max(s.Page, 1) + 1
		next, err := results.URL(s)
		if err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
			return
		}
		_, _ = fmt.Fprint(w, "next: ", next)
	})

	get(r, "/search?q=&since=")
	get(r, "/search?q=tree+fern&open=on&since=2026-03-01&tag=a&tag=b")
	// Output:
	// 200 next: /search?page=2
	// 200 next: /search?q=tree%20fern&open=true&since=2026-03-01&tag=a&tag=b&page=2
}

func Example_locale() {
	show := func(w http.ResponseWriter, req *http.Request) {
		_, _ = fmt.Fprintf(w, "lang %q, slug %q", req.PathValue("lang"), req.PathValue("slug"))
	}
	r := router.New()
	site := r.Group("{/lang}", router.Where("lang", "de|fr"), router.OptionalSlash())
	site.Get("/", show)
	page := site.Get("/{slug}", show)

	get(r, "/de")
	get(r, "/about")
	fmt.Println(page.URL(template.Values{"lang": "fr", "slug": "about"}))
	// Output:
	// 200 lang "de", slug ""
	// 200 lang "", slug "about"
	// /fr/about <nil>
}

func Example_subdomains() {
	domain, base := "localhost", "http://localhost:8080" // in production, "example.com" and "https://example.com"
	r := router.New(router.BaseURL(base))
	home := r.Group("{tenant}."+domain).Get("/home", func(w http.ResponseWriter, req *http.Request) {
		_, _ = io.WriteString(w, req.PathValue("tenant"))
	})

	link, _ := home.AbsoluteURL(template.Values{"tenant": "blue"})
	fmt.Println(link)
	get(r, link)
	// Output:
	// http://blue.localhost:8080/home
	// 200 blue
}

func Example_proxy() {
	r := router.New(router.BaseURL("https://example.com"), router.BasePath("/shop"))
	item := r.Get("/items/{id}", func(http.ResponseWriter, *http.Request) {})

	fmt.Println(item.AbsoluteURL(template.Values{"id": 7}))
	get(r, "/items/7/")
	// Output:
	// https://example.com/shop/items/7 <nil>
	// 307 /shop/items/7
}

func Example_resources() {
	var resources match.Set[func(match.Vars) string]
	err := errors.Join(
		resources.Add(template.MustParse("repo://{owner}/{repo}/contents{/path*}"), func(v match.Vars) string {
			return fmt.Sprint("the file ", v.List("path"), " of ", v.Get("repo"))
		}),
		resources.Add(template.MustParse("repo://{owner}/{repo}"), func(v match.Vars) string { return v.Get("repo") }))
	if err != nil {
		log.Fatal(err)
	}
	if read, vars, ok := resources.Match("repo://kit/site/contents/docs/a.md"); ok {
		fmt.Println(read(vars))
	}
	// Output: the file [docs a.md] of site
}

func Example_testing() {
	type user struct{ ID int }
	show := func(w http.ResponseWriter, _ *http.Request, u user) { _, _ = fmt.Fprint(w, "user ", u.ID) }

	// Alone, a typed handler is a function of its struct.
	w := httptest.NewRecorder()
	show(w, httptest.NewRequest(http.MethodGet, "/", nil), user{ID: 7})
	fmt.Println(w.Body)

	// Through the router, the link makes the request.
	r := router.New()
	link, _ := router.Bind(r, "GET /users/{id}", show).URL(user{ID: 8})
	get(r, link)
	// Output:
	// user 7
	// 200 user 8
}
