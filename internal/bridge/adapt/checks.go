package adapt

// This file is what the tool and the packages that check links learn from a *router.Router. Package router sets the functions.

import (
	"net/http"

	"github.com/uriway/uriway/internal/engine/program"
)

// ProgramOf returns the program of the route that a router knows by a name, and the variables that its links carry over.
var ProgramOf func(router http.Handler, name string) (p *program.Program, inherited []string, err error)

// BasePathFor returns the BasePath that the browser which sent a request has in its URL.
var BasePathFor func(router http.Handler, req *http.Request) string

// WhyDead returns why a router would refuse a link, or "".
var WhyDead func(router http.Handler, link Link) string

// A Link is what a browser sends for a link of a page.
type Link struct {
	From           *http.Request // it has the host and the headers
	Method, Target string        // the target has the BasePath
	// Supplies reports whether a form can add a key to the query: with a fixed value, or else with any. It may be nil.
	Supplies func(key, value string, isFixed bool) bool
}

// A GroupFinding is what Router.Check finds in the prefix or the options of a router or a group.
type GroupFinding struct {
	Place, Group string
	IsGroup      bool // or else it is a router
	Err          error
}

func (f *GroupFinding) Error() string { return f.Place + ": " + f.Group + ": " + f.Err.Error() }

func (f *GroupFinding) Unwrap() error { return f.Err }
