package urls

import (
	"net/http"

	"github.com/uriway/uriway/router"
)

type Project struct{ Project string }

type Issue struct {
	Project
	Number int `uri:"id"`
	Org    string
	Page   int
	hidden int
}

type File struct{ Path string }

type Table struct {
	Issue   router.Endpoint[Issue] // want Issue:"needs"
	Either  router.Endpoint[Issue] // want Either:"needs"
	Dynamic router.Endpoint[Issue]
	File    router.Endpoint[File]
}

func New(r *router.Router, pattern string) *Table {
	org := r.Group("/{org}") // whether r inherits org cannot be seen
	t := &Table{
		Issue:   router.Declare[Issue](org, "GET /p/{project}/{id}{?page}"),
		Either:  router.Declare[Issue](r, "GET /a/{project}/{id}"),
		Dynamic: router.Declare[Issue](r, pattern),
		File:    router.Declare[File](r, "/f/{+path}"),
	}
	if pattern == "" {
		t.Either = router.Declare[Issue](r, "GET /b/{project}{/id}")
	}
	r.Get("/loose/{user-id}", nil)
	r.Get("", nil)
	r.Get("/open/{id", nil) // want `route "GET /open/{id": .*`
	router.Declare[struct {
		X int `uri:"maybe_in_the_prefix"`
	}](r, "/x")
	return t
}

var (
	Site      = router.New()
	Plain     = router.Declare[Issue](Site.Group("/{org}"), "/{id}")                          // want Plain:"needs"
	Inherited = router.Declare[Issue](Site.Group("/i/{org}", router.Inherit("org")), "/{id}") // want Inherited:"needs"
	Typo      = router.Declare[Issue](Site, "/t/{idd}")                                       // want `the tag "id" of the field Number names none of the variables \["idd"\]; write "idd"`
)

// Routes gives its router away, and nothing here mounts one.
func Routes() http.Handler {
	r := router.New()
	r.Get("/", func(_ http.ResponseWriter, req *http.Request) { req.PathValue("org") })
	return r
}
