// A program that puts what a function returns on a ServeMux may give it a prefix.
package main

import (
	"net/http"

	"github.com/uriway/uriway/router"
)

func routes() http.Handler {
	r := router.New()
	r.Get("/", func(_ http.ResponseWriter, req *http.Request) { req.PathValue("org") })
	return r
}

func main() { http.NewServeMux().Handle("/{org}/", routes()) }
