package docs

// These are the recipes of recipes.md that need no third-party package.

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"html"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"slices"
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
	site := r.Group("{tenant}."+domain, router.Inherit("tenant"))
	about := router.Declare[struct{}](site, "GET /about")
	site.Get("/", func(w http.ResponseWriter, req *http.Request) {
		_, _ = fmt.Fprint(w, "here: ", about.From(req).Href(struct{}{}), " next door: ", about.For("tenant", "red").Href(struct{}{}))
	})

	get(r, "http://blue.localhost:8080/")
	// Output: 200 here: //blue.localhost:8080/about next door: //red.localhost:8080/about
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
	const basePath = "/app" // or "", if no proxy removes a prefix
	r := router.New(router.BasePath(basePath))
	site := r.Group("{tenant}.example.com", router.Inherit("tenant"))
	home, signIn := router.Declare[struct{}](site, "GET /"), router.Declare[login](site, "GET /login{?next}")
	bills := site.Group("/bills")
	bills.Get("/{id}", http.NotFound)
	bills.Guard(func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
			if _, err := req.Cookie("session"); err != nil { // look the session up here
				signIn.Redirect(w, req, login{Next: basePath + req.URL.RequestURI()})
				return
			}
			next.ServeHTTP(w, req)
		})
	})
	signIn.Handle(func(w http.ResponseWriter, req *http.Request, l login) { // once the password is right
		if link, ok := r.ReturnURL(req, l.Next); ok {
			http.Redirect(w, req, link, http.StatusSeeOther)
			return
		}
		home.Redirect(w, req, struct{}{})
	})

	get(r, "http://blue.example.com/bills/7?utm=x")
	get(r, "http://blue.example.com/login?next=%2Fapp%2Fbills%2F7%3Futm%3Dx")
	get(r, "http://blue.example.com/login?next=//red.example.com/app/bills/7")
	// Output:
	// 303 //blue.example.com/app/login?next=%2Fapp%2Fbills%2F7%3Futm%3Dx
	// 303 /app/bills/7?utm=x
	// 303 //blue.example.com/app/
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
	var r *router.Router
	isInPath := func(req *http.Request, name string) bool {
		route, _, ok := r.Lookup(req)
		if !ok {
			return false
		}
		path, err := template.Parse(route.Path(), template.Loose)
		return err == nil && slices.Contains(path.Names(), name)
	}
	notFound := http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { http.Error(w, "our own page", http.StatusNotFound) })
	badRequest := http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
		cause := router.Cause(req)
		if bad, ok := errors.AsType[*match.DecodeError](cause); ok && isInPath(req, bad.Name) {
			notFound(w, req)
			return
		}
		http.Error(w, fmt.Sprint(cause), http.StatusBadRequest)
	})
	r = router.New(router.Reply(http.StatusNotFound, notFound), router.Reply(http.StatusBadRequest, badRequest))
	router.Bind(r, "GET /issues/{id}{?page}", func(http.ResponseWriter, *http.Request, struct{ ID, Page int }) {})

	get(r, "/issues/abc")
	get(r, "/issues/7?page=two")
	// Output:
	// 404 our own page
	// 400 variable "page": cannot read "two" as int: invalid syntax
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

func Example_jsonErrors() {
	problem := func(status int) router.Option {
		return router.Reply(status, http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
			body := map[string]string{"title": http.StatusText(status)}
			if cause := router.Cause(req); cause != nil {
				body["detail"] = cause.Error()
			}
			w.Header().Set("Content-Type", "application/problem+json")
			w.WriteHeader(status)
			_ = json.NewEncoder(w).Encode(body) // the client may have gone
		}))
	}
	r := router.New()
	r.Get("/{+page}", func(http.ResponseWriter, *http.Request) {})
	api := r.Group("/api", router.Exclusive(), // so that the catch-all does not take a wrong call
		problem(http.StatusBadRequest), problem(http.StatusNotFound), problem(http.StatusMethodNotAllowed))
	router.Bind(api, "GET /notes/{id}", func(http.ResponseWriter, *http.Request, struct{ ID int }) {})

	get(r, "/api/notes/x")
	get(r, "/api/ntoes")
	// Output:
	// 400 {"detail":"variable \"id\": cannot read \"x\" as int: invalid syntax","title":"Bad Request"}
	// 404 {"title":"Not Found"}
}

func Example_menu() {
	r := router.New()
	site := r.Group("{/lang}", router.Where("lang", "de|fr"), router.Inherit("lang"))
	var menu []*router.Route
	page := func(w http.ResponseWriter, req *http.Request) {
		for _, item := range menu {
			link, err := r.LinkFrom(req, item.Name())
			_, _ = fmt.Fprintln(w, link, err, "current:", item == router.RouteOf(req))
		}
		for _, lang := range []string{"", "fr"} {
			link, err := router.SelfLink(req, "lang", lang)
			_, _ = fmt.Fprintln(w, link, err)
		}
	}
	menu = append(menu, site.Get("/rooms{?beds}", page, router.Name("rooms")), site.Get("/about", page, router.Name("about")))

	get(r, "/de/rooms?beds=2")
	// Output:
	// 200 /de/rooms <nil> current: true
	// /de/about <nil> current: false
	// /rooms?beds=2 <nil>
	// /fr/rooms?beds=2 <nil>
}

func Example_sitemap() {
	type room struct{ Number int }
	r := router.New(router.BaseURL("https://example.com"))
	site := r.Group("{hotel}.example.com{/lang}", router.Where("lang", "de"), router.Inherit("hotel", "lang"))
	show := router.Declare[room](site, "GET /rooms/{number}")

	for _, lang := range []string{"", "de"} {
		link, err := show.For("hotel", "blue", "lang", lang).AbsoluteURL(room{Number: 7})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("<url><loc>%s</loc></url>\n", html.EscapeString(link))
	}
	// Output:
	// <url><loc>https://blue.example.com/rooms/7</loc></url>
	// <url><loc>https://blue.example.com/de/rooms/7</loc></url>
}

func Example_reverseProxy() {
	backend := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
		_, _ = io.WriteString(w, req.RequestURI)
	}))
	defer backend.Close()
	target, _ := url.Parse(backend.URL + "/v2")
	r := router.New()
	r.MustMount("/billing", &httputil.ReverseProxy{Rewrite: func(p *httputil.ProxyRequest) { p.SetURL(target) }})

	get(r, "/billing/bills/a%2Fb?year=2026")
	// Output: 200 /v2/bills/a%2Fb?year=2026
}
