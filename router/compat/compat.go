// Package compat registers the patterns and handlers of other routers on a uriway router, so that a program can move
// over one route at a time. It has those of net/http's ServeMux, httprouter, chi and gorilla/mux.
//
//	r := router.New()
//	compat.NewServeMux(r).HandleFunc("GET /files/{path...}", files)
//	compat.NewHTTPRouter(r).GET("/users/:name", user)
//	compat.NewChi(r).HandleFunc("GET /posts/{id:[0-9]+}/*", post)
//	compat.NewGorilla(r).HandleFunc("PUT /{key:.+}?uploadId={id}", upload)
//
// Each pattern is translated to a template, which is what the request's Pattern field and
// [router.Router.Routes] show. Values are read with PathValue, and are always decoded. The file docs/migration.md
// lists every difference.
package compat

import (
	"strings"

	"github.com/uriway/uriway/internal/bridge/adapt"
)

// literal writes the decoded text of a segment as a literal of a template.
func literal(text string) string { return strings.ReplaceAll(adapt.Literal(text), "/", "%2F") }

func must(err error) {
	if err != nil {
		panic(err)
	}
}
