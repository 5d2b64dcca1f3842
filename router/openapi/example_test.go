package openapi_test

import (
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"testing/fstest"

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
	if err := spec.WithBasePaths().Register(r, map[string]http.Handler{"getPet": getPet}); err != nil {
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

func ExampleParseFS() {
	files := fstest.MapFS{ // or an embed.FS, or os.DirFS
		"openapi.yaml":    {Data: []byte("{openapi: 3.1.0, paths: {/pets: {$ref: paths/pets.yaml}}}")},
		"paths/pets.yaml": {Data: []byte("get: {operationId: listPets}")},
	}
	spec, err := openapi.ParseFS(files, "openapi.yaml")
	if err != nil {
		log.Fatal(err)
	}
	op := spec.Operations[0]
	fmt.Println(op.ID, op.File, op.Line)
	// Output: listPets paths/pets.yaml 1
}

func ExampleSpec_WithBasePaths() {
	spec, err := openapi.Parse([]byte("{openapi: 3.1.0, servers: [url: /v1], paths: {/pets: {get: {}, put: {servers: [url: /v2]}}}}"))
	if err != nil {
		log.Fatal(err)
	}
	r := router.New()
	for _, op := range spec.WithBasePaths().Operations {
		fmt.Println(op.Add(r, http.NotFoundHandler()))
	}
	// Output:
	// GET /v1/pets <nil>
	// PUT /v2/pets <nil>
}
