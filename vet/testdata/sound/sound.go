// Package sound has programs that are right, and that look wrong.
package sound

import (
	"net/http"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/vet/testdata/auth"
)

type (
	w   = http.ResponseWriter
	req = *http.Request

	issue struct {
		Org string
		ID  int
	}
	paged struct {
		Page int `uri:"page,omitempty,default=1"`
	}
)

func setting(name string) func(http.Handler) http.Handler {
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w w, q req) {
			q.SetPathValue(name, "me")
			next.ServeHTTP(w, q)
		})
	}
}

func ValuesFromElsewhere(mux *http.ServeMux, given *router.Router) {
	r := router.New(router.With(setting("uid"), auth.Guard))
	r.Get("/a/{id}", func(_ w, q req) { q.PathValue("uid") })
	r.Get("/b/{users}", func(_ w, q req) { q.PathValue("user") })
	r.Get("/c/{id}", func(_ w, q req) { q.PathValue("set by a helper in a third package") })
	r.Get("/d/{tenants}/e", func(_ w, q req) { q.PathValue("tenant") })
	mux.Handle("/d/{tenant}/", r)
	given.Get("/posts/{pid}", func(_ w, q req) { _ = q.PathValue("oid") + q.PathValue("pid") })
}

func Inherited(r *router.Router, q req) {
	show := router.Declare[issue](r, "GET /orgs/{org}/issues/{id}")
	show.From(q).Href(issue{ID: 7})
	show.For("org", "blue").Href(issue{ID: 7})
	show.Redirect(nil, q, issue{ID: 7})
	show.For("org", "blue").Href(issue{}) // want `the field ID`
	router.Declare[issue](r, "GET /orgs/{org}{?id}").From(q).Href(issue{})
	router.Declare[paged](r, "GET /page/{page}").Href(paged{})
}

type resource[T any] struct{ show router.Endpoint[T] }

func declare[T any](r *router.Router, pattern string) (res resource[T]) {
	return res
}

func Generic(r *router.Router) {
	_ = resource[issue]{router.Declare[issue](r, "/issues/{id}")}
	declare[paged](r, "/pages{?page}").show.Href(paged{})
}

func Mounted(r *router.Router, prefix string) {
	r.MustMount("/", auth.Guard(router.New()))
	r.MustMount("", auth.Guard(router.New()))
	r.MustMount("example.com/", auth.Guard(router.New()))
	r.MustMount(prefix, auth.Guard(router.New()))
}

func (i *issue) load() { i.ID = 7 }

func Changed(fill func(*issue), given any) {
	show := router.Declare[issue](router.New(), "GET /issues/{id}")
	assigned, byPointer, byMethod, inLoop := issue{}, issue{}, issue{}, issue{}
	assigned.ID = 7
	fill(&byPointer)
	byMethod.load()
	for inLoop.ID = range 3 {
		show.Href(inLoop)
	}
	show.Href(assigned)
	show.Href(byPointer)
	show.Href(byMethod)
	pointer := &issue{}
	fill(pointer)
	show.Href(*pointer)
	switch v := given.(type) {
	case issue:
		show.Href(v)
	}
}
