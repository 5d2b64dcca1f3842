// Package compat registers the patterns and handlers of net/http's ServeMux and of httprouter on a uriway
// router, so that a program can move over one route at a time.
//
//	r := router.New()
//	compat.NewServeMux(r).HandleFunc("GET /files/{path...}", files)
//	compat.NewHTTPRouter(r).GET("/users/:name", user)
//
// Each pattern is translated to a template, which is what the request's Pattern field and
// [router.Router.Routes] show. The file docs/migration.md lists every difference.
package compat

import (
	"strings"

	"github.com/uriway/uriway/internal/pct"
)

// literal writes the decoded text of a segment as a literal of a template.
func literal(text string) string { return strings.ReplaceAll(pct.PathText.Encode(text), "/", "%2F") }

func must(err error) {
	if err != nil {
		panic(err)
	}
}
