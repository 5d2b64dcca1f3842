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
	var list router.Endpoint[posts]
	list = router.Bind(r, "GET /users/{user}/posts{?page}", func(w http.ResponseWriter, _ *http.Request, p posts) {
		next, err := list.URL(posts{User: p.User, Page: p.Page + 1})
		if err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
			return
		}
		_, _ = fmt.Fprintf(w, "Page %d of %q. Next: %s\n", p.Page, p.User, next)
	})
	return r
}

func main() { log.Fatal(http.ListenAndServe("localhost:8080", routes())) }
