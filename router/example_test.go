package router_test

import (
	"fmt"
	html "html/template"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing/fstest"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

// get serves a GET request, and prints the reply unless it is an empty 200.
func get(h http.Handler, target string) {
	w := httptest.NewRecorder()
	if h.ServeHTTP(w, httptest.NewRequest(http.MethodGet, target, nil)); w.Code != http.StatusOK || w.Body.Len() > 0 {
		fmt.Println(w.Code, strings.TrimSpace(w.Header().Get("Location")+w.Body.String()))
	}
}

func Example() {
	const issues = "/repos/{repo}/issues{/number}{?state}"
	t, values := template.MustParse(issues), template.Values{"repo": "a/b", "number": 7}

	uri, _ := t.Expand(values)                 // expand
	vars, _ := match.MustCompile(t).Match(uri) // match
	fmt.Println(uri, vars.Get("repo"))

	r := router.New()
	route := r.Get(issues, func(_ http.ResponseWriter, req *http.Request) { // route
		fmt.Println(req.PathValue("number"), req.PathValue("state"))
	})
	r.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, uri+"?state=open", nil))
	fmt.Println(route.URL(values)) // link

	// Output:
	// /repos/a%2Fb/issues/7 a/b
	// 7 open
	// /repos/a%2Fb/issues/7 <nil>
}

func ExampleVarsFunc() {
	r := router.New()
	r.Handle("GET /raw{/path*}", router.VarsFunc(func(_ http.ResponseWriter, _ *http.Request, vars match.Vars) {
		fmt.Printf("%q\n", vars.List("path"))
	}))
	get(r, "/raw/a%2Fb/c")
	// Output: ["a/b" "c"]
}

func ExampleVars() {
	r := router.New()
	r.Get("/items{?tag*}", func(_ http.ResponseWriter, req *http.Request) { fmt.Println(router.Vars(req).List("tag")) })
	get(r, "/items?tag=a&tag=b")
	// Output: [a b]
}

func ExampleTyped() {
	type issue struct {
		Number int `uri:"number"`
		Page   int `uri:"page,omitempty"`
	}
	r := router.New()
	route := r.MustAdd("GET /issues/{number}{?page}", router.Typed(func(_ http.ResponseWriter, _ *http.Request, i issue) {
		fmt.Println(i.Number, i.Page)
	}))
	link, _ := route.URL(issue{Number: 7, Page: 2})
	get(r, link)
	get(r, "/issues/seven")
	// Output:
	// 7 2
	// 400 Bad Request: variable "number": cannot read "seven" as int: invalid syntax
}

func ExampleRouter_Group() {
	audit := func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
			fmt.Println(req.Pattern, "for", req.PathValue("tenant"))
			next.ServeHTTP(w, req)
		})
	}
	r := router.New()
	admin := r.Group("{tenant}.example.com/admin", router.Where("id", "[0-9]+"))
	admin.Get("/users/{id}", func(http.ResponseWriter, *http.Request) {})
	admin.Use(audit)
	get(r, "http://blue.example.com/admin/users/7")
	// Output: GET {tenant}.example.com/admin/users/{id} for blue
}

func ExampleRouter_Mount() {
	r, api := router.New(), router.New()
	api.Get("/users/{id}", http.NotFound, router.Name("user"))
	files := http.FileServerFS(fstest.MapFS{"a b.txt": {Data: []byte("hello")}})
	fmt.Println(r.Mount("/v1", api), r.Mount("/static", files))
	fmt.Println(r.URL("user", template.Values{"id": 7}))
	get(r, "/static/a%20b.txt")
	// Output:
	// <nil> <nil>
	// /v1/users/7 <nil>
	// 200 hello
}

func ExampleReply() {
	r := router.New(router.NoRedirect(router.FinalSlash), router.Reply(http.StatusNotFound,
		http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { http.Error(w, "not here", http.StatusNotFound) })))
	r.Get("/docs/", func(http.ResponseWriter, *http.Request) {})
	get(r, "/docs")
	get(r, "/a/../docs/")
	// Output:
	// 404 not here
	// 307 /docs/
}

func ExampleDialect() {
	r := router.New(router.Dialect(template.OpenSearch))
	r.Get("/s?q={searchTerms}&n={count?}", func(_ http.ResponseWriter, req *http.Request) { fmt.Println(req.PathValue("searchTerms")) })
	get(r, "/s?q=tree+fern")
	// Output: tree fern
}

func ExampleRouter_Lookup() {
	r := router.New()
	r.Get("/users/{id}", http.NotFound)
	r.Put("/users/{id}", http.NotFound)
	route, vars, _ := r.Lookup(httptest.NewRequest(http.MethodPut, "/users/7", nil))
	fmt.Println(route.Method(), route.Template(), vars.Get("id"))
	r.Remove(route)
	fmt.Println(r.Routes())
	// Output:
	// PUT /users/{id} 7
	// [GET /users/{id}]
}

func ExampleRoute_URL() {
	r := router.New(router.BaseURL("https://example.com"))
	user := r.Get("/users/{name}{?tab}", http.NotFound, router.Name("user"))
	r.Get("/users/new", http.NotFound)

	fmt.Println(user.URL(template.Values{"name": "a/b", "tab": "stars"}))
	fmt.Println(r.AbsoluteURL("user", template.Values{"name": "kit"}))
	_, err := user.URL(template.Values{"name": "new"})
	fmt.Println(err)
	// Output:
	// /users/a%2Fb?tab=stars <nil>
	// https://example.com/users/kit <nil>
	// link to "GET /users/{name}{?tab}": the route "GET /users/new" would take "/users/new"
}

func ExampleRouter_Link() {
	r := router.New()
	r.Get("/tags/{tag}{?page}", http.NotFound, router.Name("tag"))
	page := html.Must(html.New("").Funcs(html.FuncMap{"url": r.Link}).Parse(`<a href="{{url "tag" "tag" . "page" 2}}">`))
	_ = page.Execute(os.Stdout, "C#")
	// Output: <a href="/tags/C%23?page=2">
}
