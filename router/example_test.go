package router_test

import (
	"context"
	"encoding/json"
	"fmt"
	html "html/template"
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"strings"
	"testing/fstest"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

func Example() {
	r := router.New()
	r.Get("/repos/{repo}/issues{/number}{?state}", func(_ http.ResponseWriter, req *http.Request) {
		fmt.Println(req.PathValue("repo"), req.PathValue("number"), req.PathValue("state"))
	})
	r.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/repos/a%2Fb/issues/7?state=open", nil))
	// Output: a/b 7 open
}

func ExampleVarsFunc() {
	r := router.New()
	r.Handle("GET /raw{/path*}", router.VarsFunc(func(_ http.ResponseWriter, _ *http.Request, vars match.Vars) {
		fmt.Printf("%q\n", vars.List("path"))
	}))
	r.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/raw/a%2Fb/c", nil))
	// Output: ["a/b" "c"]
}

func ExampleVars() {
	r := router.New()
	r.Get("/items{?tag*}", func(_ http.ResponseWriter, req *http.Request) { fmt.Println(router.Vars(req).List("tag")) })
	r.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/items?tag=a&tag=b", nil))
	// Output: [a b]
}

func ExampleTyped() {
	type issue struct{ Number int }
	show := router.Typed(func(w http.ResponseWriter, _ *http.Request, i issue) { _, _ = fmt.Fprintln(w, i.Number) })
	r := router.New()
	r.Handle("GET /issues/{number}", show)
	w := httptest.NewRecorder()
	r.ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/issues/seven", nil))
	fmt.Print(w.Code, " ", w.Body)
	// Output: 400 Bad Request: variable "number": cannot read "seven" as int: invalid syntax
}

func ExampleBind() {
	type issue struct {
		Number int `uri:"number"`
		Page   int `uri:"page,omitempty"`
	}
	r := router.New()
	show := router.Bind(r, "GET /issues/{number}{?page}", func(_ http.ResponseWriter, _ *http.Request, i issue) {
		fmt.Printf("%+v\n", i)
	})
	link, err := show.URL(issue{Number: 7, Page: 2})
	fmt.Println(link, err)
	r.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, link, nil))
	// Output:
	// /issues/7?page=2 <nil>
	// {Number:7 Page:2}
}

func ExampleEndpoint_AbsoluteURL() {
	type home struct{ Tenant string }
	r := router.New(router.BaseURL("http://localhost:8080"))
	page := router.Bind(r, "GET {tenant}.localhost/home", func(http.ResponseWriter, *http.Request, home) {})
	fmt.Println(page.AbsoluteURL(home{Tenant: "blue"}))
	// Output: http://blue.localhost:8080/home <nil>
}

func ExampleRouter_Group() {
	audit := func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
			fmt.Println(req.Pattern, "for", req.PathValue("org"))
			next.ServeHTTP(w, req)
		})
	}
	r := router.New()
	admin := r.Group("/{org}/admin", router.Where("id", "[0-9]+"))
	admin.Use(audit)
	admin.Get("/users/{id}", func(http.ResponseWriter, *http.Request) {})
	r.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/blue/admin/users/7", nil))
	// Output: GET /{org}/admin/users/{id} for blue
}

func ExampleRouter_Mount() {
	r, api := router.New(), router.New()
	api.Get("/users/{id}", http.NotFound)
	files := http.FileServerFS(fstest.MapFS{"a.txt": {}})
	fmt.Println(r.Mount("/v1", api), r.Mount("/static", files))
	fmt.Println(r.Routes())
	// Output:
	// <nil> <nil>
	// [GET /v1/users/{id} /static/{+subpath}]
}

func ExampleNamePrefix() {
	r, users := router.New(), router.New()
	users.Get("/{id}", http.NotFound, router.Name("show"))
	fmt.Println(r.Mount("/users", users, router.NamePrefix("users.")))
	fmt.Println(r.URL("users.show", template.Values{"id": 7}))
	// Output:
	// <nil>
	// /users/7 <nil>
}

func ExampleReply() {
	r := router.New(router.Reply(http.StatusNotFound, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		http.Error(w, "not here", http.StatusNotFound)
	})))
	w := httptest.NewRecorder()
	r.ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/absent", nil))
	fmt.Print(w.Code, " ", w.Body)
	// Output: 404 not here
}

func ExampleWrapReplies() {
	logs := func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
			fmt.Println("saw", req.Method)
			next.ServeHTTP(w, req)
		})
	}
	r := router.New()
	r.Group("/api", router.With(logs), router.WrapReplies()).Put("/notes", http.NotFound)
	r.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodOptions, "/api/notes", nil))
	// Output: saw OPTIONS
}

func ExampleWithRoute() {
	r := router.New(router.WithRoute(func(route *router.Route, next http.Handler) http.Handler {
		label := route.Name() + " " + route.Path()
		return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
			next.ServeHTTP(w, req)
			fmt.Println("served", label)
		})
	}))
	r.Get("/issues{/number}{?state}", http.NotFound, router.Name("issues"))
	r.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/issues/7", nil))
	// Output: served issues /issues{/number}
}

func ExampleRoute_Path() {
	fmt.Println(router.New().Get("{tenant}.example.com/issues{/number}{?state}", http.NotFound).Path())
	// Output: /issues{/number}
}

func ExampleHeader() {
	r := router.New()
	r.Put("/{key}", func(http.ResponseWriter, *http.Request) { fmt.Println("upload") })
	r.Put("/{key}", func(http.ResponseWriter, *http.Request) { fmt.Println("copy") }, router.Header("X-Copy-Source", ".+"))
	w, req := httptest.NewRecorder(), httptest.NewRequest(http.MethodPut, "/b.png", nil)
	req.Header.Set("X-Copy-Source", "/a.png")
	r.ServeHTTP(w, req)
	fmt.Println("Vary:", w.Header().Get("Vary"))
	// Output:
	// copy
	// Vary: X-Copy-Source
}

func ExamplePriority() {
	r := router.New()
	r.Get("/c/{number}", http.NotFound, router.Where("number", "[0-9]+"), router.Priority(1))
	r.Get("/c/{hash}", http.NotFound, router.Where("hash", "[0-9a-f]{7}"))
	route, _, _ := r.Lookup(httptest.NewRequest(http.MethodGet, "/c/1234567", nil))
	fmt.Println(route)
	// Output: GET /c/{number}
}

func ExampleOptionalSlash() {
	r := router.New()
	mcp := http.HandlerFunc(func(_ http.ResponseWriter, req *http.Request) { fmt.Println("reached", req.URL.Path) })
	fmt.Println(r.Mount("/mcp", mcp, router.OptionalSlash()))
	r.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodPost, "/mcp", nil))
	// Output:
	// <nil>
	// reached /
}

func ExampleNoRedirect() {
	r := router.New()
	r.Get("/proxy/{+url}", func(_ http.ResponseWriter, req *http.Request) { fmt.Println(req.PathValue("url")) },
		router.NoRedirect(router.DoubledSlashes))
	r.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/proxy/https://example.org/", nil))
	// Output: https://example.org/
}

func ExampleBasePath() {
	r := router.New(router.BasePath("/app"))
	user := r.Get("/users/{id}", http.NotFound)
	fmt.Println(user.URL(template.Values{"id": 7}))
	fmt.Println(user.Template())
	// Output:
	// /app/users/7 <nil>
	// /app/users/{id}
}

func ExampleStrict() {
	_, err := router.New(router.Strict()).Add("GET /users/:id", http.NotFoundHandler())
	fmt.Println(err)
	// Output: route "GET /users/:id": the Strict option: the segment ":id" is literal text here; write {id} for a variable, or %3A for a literal ":"
}

func ExampleNoPathValue() {
	r := router.New(router.NoPathValue())
	r.Get("/users/{id}", func(_ http.ResponseWriter, req *http.Request) {
		fmt.Printf("%q %q\n", router.Vars(req).Get("id"), req.PathValue("id"))
	})
	r.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/users/7", nil))
	// Output: "7" ""
}

func ExampleDialect() {
	r := router.New(router.Dialect(template.OpenSearch))
	r.Get("/s?q={searchTerms}&n={count?}", func(_ http.ResponseWriter, req *http.Request) { fmt.Println(req.PathValue("searchTerms")) })
	r.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/s?q=tree+fern", nil))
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

func ExampleExclusive() {
	r := router.New()
	r.Get("/{+page}", func(http.ResponseWriter, *http.Request) {})
	r.Group("/api", router.Exclusive()).Get("/notes", func(http.ResponseWriter, *http.Request) {})
	for _, path := range []string{"/about", "/api/notes", "/api/ntoes"} {
		w := httptest.NewRecorder()
		r.ServeHTTP(w, httptest.NewRequest(http.MethodGet, path, nil))
		fmt.Println(path, w.Code)
	}
	// Output:
	// /about 200
	// /api/notes 200
	// /api/ntoes 404
}

func ExampleSetVar() {
	onlyMine := func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
			router.SetVar(req, "owner", "me")
			router.SetVar(req, "all")
			next.ServeHTTP(w, req)
		})
	}
	type query struct {
		Owner []string
		All   bool
	}
	r := router.New(router.With(onlyMine))
	router.Bind(r, "GET /files{?owner*,all}", func(_ http.ResponseWriter, _ *http.Request, q query) { fmt.Printf("%+v\n", q) })
	r.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/files?owner=me&owner=you&all", nil))
	// Output: {Owner:[me] All:false}
}

func ExampleRouter_MustMount() {
	r, api := router.New(), router.New()
	api.Get("/users/{id}", http.NotFound)
	r.MustMount("/v1", api)
	r.MustMount("/static", http.FileServerFS(fstest.MapFS{"a.txt": {}}))
	fmt.Println(r.Routes())
	// Output: [GET /v1/users/{id} /static/{+subpath}]
}

func ExampleDeclare() {
	type issue struct {
		Project string
		ID      int
	}
	r := router.New()
	show := router.Declare[issue](r, "GET /p/{project}/issues/{id}")
	show.Handle(func(_ http.ResponseWriter, _ *http.Request, i issue) {
		fmt.Println("next:", show.Href(issue{Project: i.Project, ID: i.ID + 1}))
	})
	r.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/p/a%2Fb/issues/7", nil))
	// Output: next: /p/a%2Fb/issues/8
}

func ExampleEndpoint_Handle() {
	r := router.New()
	home := router.Declare[struct{}](r, "GET /")
	status := func() int {
		w := httptest.NewRecorder()
		r.ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/", nil))
		return w.Code
	}
	fmt.Println(status())
	home.Handle(func(http.ResponseWriter, *http.Request, struct{}) {})
	fmt.Println(status())
	// Output:
	// 501
	// 200
}

func ExampleInherit() {
	type project struct{ Name string }
	r := router.New()
	org := r.Group("{/lang}/{org}", router.Where("lang", "de|fr"), router.Inherit("lang", "org"), router.Greedy())
	show := router.Declare[project](org, "GET /p/{name}")
	show.Handle(func(_ http.ResponseWriter, req *http.Request, _ project) {
		fmt.Println(show.From(req).Href(project{Name: "b"}))
	})
	r.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/de/blue/p/a", nil))
	// Output: /de/blue/p/b
}

func ExampleEndpoint_From() {
	r := router.New()
	org := r.Group("/{org}", router.Inherit("org"))
	members := router.Declare[struct{}](org, "GET /members")
	org.Get("/home", func(_ http.ResponseWriter, req *http.Request) { fmt.Println(members.From(req).URL(struct{}{})) })
	r.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/blue/home", nil))
	// Output: /blue/members <nil>
}

func ExampleEndpoint_Href() {
	type user struct{ Name string }
	show := router.Declare[user](router.New(), "GET /users/{name}")
	fmt.Printf(`<a href="%s">`, show.Href(user{"C#"}))
	// Output: <a href="/users/C%23">
}

func ExampleOnLinkError() {
	type user struct{ Name string }
	r := router.New(router.OnLinkError(func(err error) { fmt.Println(err) }))
	show := router.Declare[user](r, "GET /users/{name}")
	r.Get("/users/me", http.NotFound)
	fmt.Println(show.Href(user{"me"}))
	// Output:
	// link to "GET /users/{name}": the route "GET /users/me" would take "/users/me"
	// about:invalid
}

func ExampleEndpoint_Redirect() {
	show := router.Declare[struct{ ID int }](router.New(), "GET /issues/{id}")
	w := httptest.NewRecorder()
	show.Redirect(w, httptest.NewRequest(http.MethodPost, "/issues", nil), struct{ ID int }{7})
	fmt.Println(w.Code, w.Header().Get("Location"))
	// Output: 303 /issues/7
}

func ExampleEndpoint_NewRequest() {
	remove := router.Declare[struct{ ID int }](router.New(router.BaseURL("https://api.example")), "DELETE /issues/{id}")
	req, err := remove.NewRequest(context.Background(), struct{ ID int }{7}, nil)
	fmt.Println(req.Method, req.URL, err)
	// Output: DELETE https://api.example/issues/7 <nil>
}

func ExampleRouter_Check() {
	r := router.New()
	router.Declare[struct{}](r, "GTE /users")
	for finding := range strings.Lines(r.Check().Error()) {
		_, text, _ := strings.Cut(finding, ": ") // after its file and line
		fmt.Print(text)
	}
	// Output:
	// route "GTE /users": it is declared, and has no handler; call Handle on its Endpoint
	// route "GTE /users": GTE is no standard method; write GET
}

func ExampleRouter_Explain() {
	r := router.New()
	r.Get("/issues/{id}", http.NotFound, router.Where("id", "[0-9]+"))
	text := r.Explain(httptest.NewRequest(http.MethodGet, "/issues/abc", nil))
	fmt.Println(regexp.MustCompile(`\(.*\)`).ReplaceAllString(text, "(main.go:12)"))
	// Output:
	// GET /issues/abc: 404 Not Found
	//   near: GET /issues/{id} (main.go:12): the value "abc" of id breaks the constraint `[0-9]+`
}

func ExampleRoute_MarshalJSON() {
	r := router.New()
	r.Get("/issues/{id}", http.NotFound, router.Name("issue"), router.Where("id", "[0-9]+"))
	text, _ := json.Marshal(r.Routes())
	fmt.Println(regexp.MustCompile(`"place":"[^"]*"`).ReplaceAllString(string(text), `"place":"main.go:12"`))
	// Output: [{"format":1,"name":"issue","method":"GET","template":"/issues/{id}","place":"main.go:12","pattern":"/issues/{id}","where":{"id":"[0-9]+"}}]
}

func ExampleRouter_Guard() {
	staffOnly := func(http.Handler) http.Handler { // this one knows nobody
		return http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusForbidden) })
	}
	r := router.New()
	r.Get("/{+file}", func(http.ResponseWriter, *http.Request) {})
	r.Group("/admin").Guard(staffOnly)
	for _, path := range []string{"/about.html", "/admin/report.pdf", "/admin%2Freport.pdf"} {
		w := httptest.NewRecorder()
		r.ServeHTTP(w, httptest.NewRequest(http.MethodGet, path, nil))
		fmt.Println(path, w.Code)
	}
	// Output:
	// /about.html 200
	// /admin/report.pdf 403
	// /admin%2Freport.pdf 403
}

func ExampleUnguarded() {
	r := router.New()
	admin := r.Group("/admin")
	admin.Guard(func(http.Handler) http.Handler { return http.NotFoundHandler() })
	admin.Get("/login", func(http.ResponseWriter, *http.Request) { fmt.Println("the login page") }, router.Unguarded())
	r.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/admin/login", nil))
	// Output: the login page
}

func ExampleSelfLink() {
	r := router.New()
	r.Get("/issues{?tag*,page}", func(_ http.ResponseWriter, req *http.Request) {
		fmt.Println(router.SelfLink(req, "page", 3))
		fmt.Println(router.SelfLink(req, "tag", nil, "page", nil))
	})
	r.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/issues?tag=a&tag=b&page=2", nil))
	// Output:
	// /issues?tag=a&tag=b&page=3 <nil>
	// /issues <nil>
}

func ExampleRouter_LinkFrom() {
	type room struct{ Number int }
	r := router.New()
	page := html.Must(html.New("").Funcs(html.FuncMap{"url": r.LinkFrom}).Parse(
		`<a href="{{url $.Req "room" .Room}}"> <a href="{{url $.Req "room" "number" 8 "lang" nil}}">`))
	site := r.Group("{/lang}", router.Where("lang", "de"), router.Inherit("lang"))
	router.Bind(site, "GET /rooms/{number}", func(_ http.ResponseWriter, req *http.Request, v room) {
		_ = page.Execute(os.Stdout, map[string]any{"Req": req, "Room": v})
	}, router.Name("room"))
	r.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/de/rooms/7", nil))
	// Output: <a href="/de/rooms/7"> <a href="/rooms/8">
}

func ExampleRouteOf() {
	r := router.New()
	var about *router.Route
	about = r.Get("/about", func(_ http.ResponseWriter, req *http.Request) { fmt.Println(router.RouteOf(req) == about) })
	r.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/about", nil))
	// Output: true
}

func ExampleEndpoint_For() {
	type room struct{ Number int }
	site := router.New().Group("/{hotel}", router.Inherit("hotel"))
	show := router.Declare[room](site, "GET /rooms/{number}")
	fmt.Println(show.For("hotel", "blue").URL(room{Number: 7}))
	// Output: /blue/rooms/7 <nil>
}

func ExampleRouter_ReturnURL() {
	r := router.New()
	r.Get("/bills/{id}", http.NotFound)
	req := httptest.NewRequest(http.MethodPost, "https://example.com/login", nil)
	for _, next := range []string{"https://example.com/bills/7#total", "//example.org/bills/7", "/absent"} {
		link, ok := r.ReturnURL(req, next)
		fmt.Printf("%q %v\n", link, ok)
	}
	// Output:
	// "/bills/7#total" true
	// "" false
	// "" false
}
