package routertest_test

import (
	"fmt"
	"html/template"
	"io"
	"net/http"
	"net/http/httptest"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/routertest"
)

func ExampleCheckTemplates() {
	r := router.New()
	r.Get("/issues/{id}", http.NotFound, router.Name("issue"))
	page := template.Must(template.New("page.html").Funcs(template.FuncMap{"url": r.Link}).Parse(
		`{{if .Rare}}<a href="{{url "isue" "id" .ID}}">{{end}}`))
	fmt.Println(routertest.CheckTemplates(r, page, "url"))
	// Output: page.html:1:23: template "page.html": no route is named "isue"; the nearest name is "issue"
}

func ExampleCheckPage() {
	r := router.New()
	r.Get("/", func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, `<a href="/">Home</a> <a href="/absent/page">More</a>`)
	})
	w, req := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/", nil)
	r.ServeHTTP(w, req)
	fmt.Println(routertest.CheckPage(r, req, w.Body))
	// Output: line 1: GET "/absent/page": GET /absent/page: 404 Not Found
}

func ExampleCheckTemplatesFrom() {
	r := router.New()
	r.Group("/{org}", router.Inherit("org")).Get("/issues/{id}", http.NotFound, router.Name("issue"))
	page := template.Must(template.New("page.html").Funcs(template.FuncMap{"url": r.LinkFrom}).Parse(
		`<a href="{{url $.Req "issue" "id" 7}}"> <a href="{{url $.Req "issue"}}">`))
	fmt.Println(routertest.CheckTemplatesFrom(r, page, "url"))
	// Output: page.html:1:51: template "page.html": link to "issue": the required variable "id" is not given; add "id" and its value
}
