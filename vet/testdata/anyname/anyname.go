// Package anyname may set any PathValue, so none is surely empty.
package anyname

import (
	"net/http"

	"github.com/uriway/uriway/router"
)

func pair() (string, string)                 { return "", "" }
func three() (*http.Request, string, string) { return nil, "", "" }

func Routes(name string) {
	router.New().Get("/", func(_ http.ResponseWriter, req *http.Request) {
		req.SetPathValue(name, "")
		req.SetPathValue(pair())
		router.SetVar(three())
		(*http.Request).SetPathValue(req, "b", "")
		req.PathValue("a")
	})
}
