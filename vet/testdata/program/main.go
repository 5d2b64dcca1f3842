// No other package can reach the names of a program.
package main

import (
	"net/http"

	"github.com/uriway/uriway/router"
)

type server struct{}

func Show(_ http.ResponseWriter, req *http.Request) { req.PathValue("pgae") } // want `variable "pgae"`

func (server) Show(_ http.ResponseWriter, req *http.Request) { req.PathValue("a") }

var Site = router.New()

func routes() http.Handler {
	Site.Get("/1/{page}", Show)
	Site.Get("/2", server{}.Show)
	return Site
}

func main() { _ = http.ListenAndServe("localhost:0", routes()) }
