package adapt

// This file is what the packages that check links ask a *router.Router. Package router sets the functions.

import (
	"net/http"

	"github.com/uriway/uriway/internal/engine/program"
)

// ProgramOf returns the program of the route that a router knows by a name, and the variables that its links carry over.
var ProgramOf func(router http.Handler, name string) (p *program.Program, inherited []string, err error)
