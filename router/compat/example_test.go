package compat_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"

	"github.com/julienschmidt/httprouter"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/compat"
)

func Example() {
	r := router.New()
	compat.NewServeMux(r).HandleFunc("GET /files/{path...}", func(_ http.ResponseWriter, req *http.Request) {
		fmt.Println(req.PathValue("path"))
	})
	compat.NewHTTPRouter(r).GET("/users/:name", func(_ http.ResponseWriter, _ *http.Request, params httprouter.Params) {
		fmt.Println(params.ByName("name"))
	})
	for _, target := range []string{"/files/a/b", "/users/kit"} {
		r.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, target, nil))
	}
	fmt.Println(r.Routes())
	// Output:
	// a/b
	// kit
	// [GET /files/{+path} GET /users/{name}]
}

func ExampleNewChi() {
	r := compat.NewChi(router.New())
	r.Route("/posts", func(r *compat.Chi) {
		r.Get("/{post-id:[0-9]+}/*", func(_ http.ResponseWriter, req *http.Request) {
			fmt.Println(req.PathValue("post-id"), req.PathValue("*"))
		})
	})
	r.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/posts/7/a/b", nil))
	// Output: 7 a/b
}

func ExampleNewGorilla() {
	r := router.New()
	mux := compat.NewGorilla(r)
	// Was Methods("PUT").Host("{bucket}.example.com").Path("/{key:.+}").Queries("uploadId", "{id}").
	mux.HandleFunc("PUT {bucket}.example.com/{key:.+}?uploadId={id}", func(_ http.ResponseWriter, req *http.Request) {
		fmt.Println(req.PathValue("bucket"), req.PathValue("key"), req.PathValue("id")) // was mux.Vars(req)[…]
	})
	r.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodPut, "http://pics.example.com/a/b.png?uploadId=7", nil))
	// Output: pics a/b.png 7
}

func ExampleChi_Route() {
	refuse := func(http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusUnauthorized) })
	}
	mux := compat.NewChi(router.New())
	mux.HandleFunc("GET /*", func(http.ResponseWriter, *http.Request) {})
	mux.Route("/admin", func(admin *compat.Chi) {
		admin.HandleFunc("GET /users", func(http.ResponseWriter, *http.Request) {})
	}, refuse)
	w := httptest.NewRecorder()
	mux.ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/admin/report.pdf", nil))
	fmt.Println(w.Code)
	// Output: 401
}

func ExampleChi_Router() {
	type post struct{ ID int }
	r := compat.NewChi(router.New())
	r.Route("/blog", func(r *compat.Chi) {
		show := router.Declare[post](r.Router(), "GET /posts/{id}")
		fmt.Println(show.URL(post{ID: 7}))
	})
	// Output: /blog/posts/7 <nil>
}

// says returns a handler that prints a text and the path.
func says(text string) http.HandlerFunc {
	return func(_ http.ResponseWriter, req *http.Request) { fmt.Println(text, req.URL.Path) }
}

func auth(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
		fmt.Print("auth, ")
		next.ServeHTTP(w, req)
	})
}

func send(h http.Handler, method, target string) {
	h.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(method, target, nil))
}

func ExampleChi_Get() {
	r := compat.NewChi(router.New())
	r.Get("/posts", says("list"))
	r.Post("/posts", says("save")) // Head, Put, Patch, Delete, Options, Connect and Trace are alike
	send(r, http.MethodPost, "/posts")
	// Output: save /posts
}

func ExampleChi_Method() {
	r := compat.NewChi(router.New())
	r.Method("PURGE", "/posts", says("purge"))
	send(r, "PURGE", "/posts")
	// Output: purge /posts
}

func ExampleChi_MethodFunc() {
	r := compat.NewChi(router.New())
	r.MethodFunc("get", "/posts", says("list"))
	send(r, http.MethodGet, "/posts")
	// Output: list /posts
}

func ExampleChi_Use() {
	r := compat.NewChi(router.New())
	r.Use(auth)
	r.Get("/posts", says("list"))
	send(r, http.MethodGet, "/posts")
	// Output: auth, list /posts
}

func ExampleChi_With() {
	r := compat.NewChi(router.New())
	r.Get("/posts", says("list"))
	r.With(auth).Post("/posts", says("save"))
	send(r, http.MethodGet, "/posts")
	send(r, http.MethodPost, "/posts")
	// Output:
	// list /posts
	// auth, save /posts
}

func ExampleChi_Group() {
	r := compat.NewChi(router.New())
	r.Group(func(r *compat.Chi) {
		r.Use(auth)
		r.Get("/drafts", says("drafts"))
	})
	r.Get("/posts", says("list"))
	send(r, http.MethodGet, "/drafts")
	send(r, http.MethodGet, "/posts")
	// Output:
	// auth, drafts /drafts
	// list /posts
}

func ExampleChi_Mount() {
	r := compat.NewChi(router.New())
	admin := compat.NewChi(router.New())
	admin.Get("/users", says("users"))
	r.Mount("/admin", admin)
	r.Mount("/files", says("file"))
	send(r, http.MethodGet, "/admin/users")
	send(r, http.MethodGet, "/files/a.txt")
	// Output:
	// users /admin/users
	// file /files/a.txt
}

func ExampleChi_NotFound() {
	r := compat.NewChi(router.New())
	r.NotFound(says("absent"))
	send(r, http.MethodGet, "/posts")
	// Output: absent /posts
}

func ExampleChi_MethodNotAllowed() {
	r := compat.NewChi(router.New())
	r.Get("/posts", says("list"))
	r.MethodNotAllowed(says("refused"))
	send(r, http.MethodPut, "/posts")
	// Output: refused /posts
}
