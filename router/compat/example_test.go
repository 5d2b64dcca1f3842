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
