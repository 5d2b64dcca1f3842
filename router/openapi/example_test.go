package openapi_test

import (
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/openapi"
	"github.com/uriway/uriway/template"
)

func Example() {
	spec, err := openapi.Parse([]byte(`
openapi: 3.1.0
servers: [{url: "https://example.com/v1"}]
paths:
  /pets/{pet-id}:
    get:
      operationId: getPet
      parameters: [{name: fields, in: query, schema: {type: array}}]
`))
	if err != nil {
		log.Fatal(err)
	}
	getPet := http.HandlerFunc(func(_ http.ResponseWriter, req *http.Request) {
		fmt.Println(req.PathValue("pet-id"), router.Vars(req).List("fields"))
	})
	r := router.New()
	if err := spec.Register(r.Group(spec.BasePath), map[string]http.Handler{"getPet": getPet}); err != nil {
		log.Fatal(err)
	}
	r.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/v1/pets/7?fields=name&fields=age", nil))
	fmt.Println(r.URL("getPet", template.Values{"pet-id": 8}))
	// Output:
	// 7 [name age]
	// /v1/pets/8 <nil>
}

func ExampleOperation_Add() {
	spec, _ := openapi.Parse([]byte(`{"swagger": "2.0", "paths": {"/files/{path+}": {"get": {}, "put": {}}}}`))
	r := router.New()
	for _, op := range spec.Operations {
		fmt.Println(op.Add(r, http.NotFoundHandler(), router.OptionalSlash()))
	}
	// Output:
	// GET /files/{+path} <nil>
	// PUT /files/{+path} <nil>
}
