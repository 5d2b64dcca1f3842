// Command hello is the server of the README.
package main

import (
	"fmt"
	"log"
	"net/http"

	"github.com/uriway/uriway/router"
)

type posts struct {
	User string `uri:"user"`
	Page int    `uri:"page,omitempty"`
}

func routes() http.Handler {
	r := router.New()
	list := router.Declare[posts](r, "GET /users/{user}/posts{?page}")
	list.Handle(func(w http.ResponseWriter, _ *http.Request, p posts) {
		next := list.Href(posts{User: p.User, Page: p.Page + 1})
		_, _ = fmt.Fprintf(w, "Page %d of %q. Next: %s\n", p.Page, p.User, next)
	})
	return r
}

func main() { log.Fatal(http.ListenAndServe("localhost:8080", routes())) }
