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
	r := router.New()
	mux := compat.NewChi(r)
	mux.HandleFunc("GET /posts/{post-id:[0-9]+}/*", func(_ http.ResponseWriter, req *http.Request) {
		fmt.Println(req.PathValue("post-id"), req.PathValue("*")) // was chi.URLParam(req, …)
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
	auth := func(http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusUnauthorized) })
	}
	mux := compat.NewChi(router.New())
	mux.HandleFunc("GET /*", func(http.ResponseWriter, *http.Request) {})
	mux.Route("/admin", func(admin *compat.Chi) {
		admin.HandleFunc("GET /users", func(http.ResponseWriter, *http.Request) {})
	}, auth)
	w := httptest.NewRecorder()
	mux.ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/admin/report.pdf", nil))
	fmt.Println(w.Code)
	// Output: 401
}
