package docs

// These are the recipes of recipes.md that need no third-party package.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"net/url"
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
	fmt.Println(w.Code, cmp.Or(w.Header().Get("Location"), strings.TrimSpace(w.Body.String())))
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
	results := router.Declare[search](r, "GET /search{?q,open,since,tag*,page}")
	results.Handle(func(w http.ResponseWriter, _ *http.Request, s search) {
		s.Page = max(s.Page, 1) + 1
		_, _ = fmt.Fprint(w, "next: ", results.Href(s))
	})

	get(r, "/search?q=&since=")
	get(r, "/search?q=tree+fern&open=on&since=2026-03-01&tag=a&tag=b")
	// Output:
	// 200 next: /search?page=2
	// 200 next: /search?q=tree%20fern&open=true&since=2026-03-01&tag=a&tag=b&page=2
}

func Example_locale() {
	type page struct{ Slug string }
	r := router.New()
	site := r.Group("{/lang}", router.Where("lang", "de|fr"), router.Inherit("lang"), router.OptionalSlash())
	show := router.Declare[page](site, "GET /{slug}")
	site.Get("/", func(w http.ResponseWriter, req *http.Request) {
		_, _ = fmt.Fprintf(w, "lang %q, see %s", req.PathValue("lang"), show.From(req).Href(page{"about"}))
	})

	get(r, "/de")
	get(r, "/")
	// Output:
	// 200 lang "de", see /de/about
	// 200 lang "", see /about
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
	asMCP := []match.Option{match.StrictQuery(), match.Greedy()}
	err := errors.Join(
		resources.Add(template.MustParse("repo://{owner}/{repo}/contents{/path*}"), func(v match.Vars) string {
			return fmt.Sprint("the file ", v.List("path"), " of ", v.Get("repo"))
		}, asMCP...),
		resources.Add(template.MustParse("repo://{owner}/{repo}"), func(v match.Vars) string { return v.Get("repo") }, asMCP...))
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

	// Through the router, the endpoint makes the request.
	r := router.New()
	req, _ := router.Bind(r, "GET /users/{id}", show).NewRequest(context.Background(), user{ID: 8}, nil)
	w = httptest.NewRecorder()
	r.ServeHTTP(w, req)
	fmt.Println(w.Code, w.Body)
	// Output:
	// user 7
	// 200 user 8
}

func Example_login() {
	type login struct {
		Next string `uri:"next,omitempty"`
	}
	r := router.New(router.BasePath("/app"))
	home, signIn := router.Declare[struct{}](r, "GET /"), router.Declare[login](r, "GET /login{?next}")
	r.Get("/bills/{id}", func(w http.ResponseWriter, req *http.Request) { // a guard does this for a stranger
		signIn.Redirect(w, req, login{Next: req.URL.RequestURI()})
	})
	signIn.Handle(func(w http.ResponseWriter, req *http.Request, l login) { // once the password is right
		link := home.Href(struct{}{})
		if next, err := url.ParseRequestURI(l.Next); err == nil {
			if route, vars, ok := r.Lookup(&http.Request{Method: http.MethodGet, URL: next}); ok {
				if own, err := route.URL(vars); err == nil {
					link = own
				}
			}
		}
		http.Redirect(w, req, link, http.StatusSeeOther)
	})

	get(r, "/bills/7")
	get(r, "/login?next=%2Fbills%2F7")
	get(r, "/login?next=//evil.example")
	// Output:
	// 303 /app/login?next=%2Fbills%2F7
	// 303 /app/bills/7
	// 303 /app/
}

func Example_linkHeader() {
	type issues struct {
		State string `uri:"state,omitempty"`
		Page  int    `uri:"page,omitempty"`
	}
	r := router.New(router.BaseURL("https://api.example"))
	list := router.Declare[issues](r, "GET /issues{?state,page}")
	list.Handle(func(w http.ResponseWriter, _ *http.Request, q issues) {
		q.Page = max(q.Page, 1) + 1
		if next, err := list.AbsoluteURL(q); err == nil {
			w.Header().Add("Link", "<"+next+`>; rel="next"`)
		}
	})

	w := httptest.NewRecorder()
	r.ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/issues?state=%3Eopen", nil))
	fmt.Println(w.Header().Get("Link"))
	// Output: <https://api.example/issues?state=%3Eopen&page=2>; rel="next"
}

func Example_renamedRoute() {
	type issue struct{ ID int }
	r := router.New()
	show := router.Declare[issue](r, "GET /issues/{id}")
	router.Bind(r, "GET /tickets/{id}", func(w http.ResponseWriter, req *http.Request, i issue) {
		link, err := show.From(req).URL(i)
		if err != nil { // a browser would remember a wrong redirect
			http.NotFound(w, req)
			return
		}
		http.Redirect(w, req, link, http.StatusPermanentRedirect)
	})
	get(r, "/tickets/7")
	// Output: 308 /issues/7
}

func Example_notFoundPage() {
	r := router.New(router.Reply(http.StatusNotFound, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		http.Error(w, "our own page", http.StatusNotFound)
	})))
	router.Declare[struct{ ID int }](r, "GET /issues/{id}", router.Where("id", "[0-9]{1,9}"))
	get(r, "/issues/abc")
	get(r, "/issues/99999999999999999999")
	// Output:
	// 404 our own page
	// 404 our own page
}

func Example_explain() {
	inDevelopment := true // from your configuration, and never from the request
	var r *router.Router
	r = router.New(router.Reply(http.StatusNotFound, http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
		text := "404 page not found"
		if inDevelopment {
			text = r.Explain(req)
		}
		http.Error(w, text, http.StatusNotFound) // as plain text, since it repeats the URL
	})))
	get(r, "/absent")
	// Output: 404 GET /absent: 404 Not Found
}
