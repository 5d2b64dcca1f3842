// Command quickstart routes a few requests, and prints their variables and the links back to them.
package main

import (
	"fmt"
	"net/http"
	"net/http/httptest"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

func main() {
	r := router.New()
	show := router.VarsFunc(func(_ http.ResponseWriter, req *http.Request, vars match.Vars) {
		fmt.Println("  route", req.Pattern)
		for name, value := range vars.All() {
			fmt.Printf("  %s = %q\n", name, value)
		}
	})
	r.MustAdd("GET /repos/{owner}/{repo}/issues{/number}{?state}", show, router.Name("issues"))
	r.MustAdd("GET /users/{name}", show, router.Name("user"))
	r.MustAdd("GET /users/new", show)

	for _, target := range []string{"/repos/octocat/hello-world/issues/7?state=open", "/users/Zo%C3%AB%2FK", "/users/kit/"} {
		fmt.Println("GET", target)
		w := httptest.NewRecorder()
		if r.ServeHTTP(w, httptest.NewRequest(http.MethodGet, target, nil)); w.Code != http.StatusOK {
			fmt.Println(" ", w.Code, w.Header().Get("Location"))
		}
	}

	link := func(name string, values template.Values) {
		if url, err := r.URL(name, values); err != nil {
			fmt.Println("no", err)
		} else {
			fmt.Println("link", url)
		}
	}
	link("issues", template.Values{"owner": "octocat", "repo": "a/b", "number": 8})
	link("user", template.Values{"name": "100% Zoë"})
	link("user", template.Values{"name": "new"})
}
