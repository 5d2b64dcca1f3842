// Package adapt is how the packages that translate other routers' patterns tell package router what a template
// alone cannot say. They wrap the handler, and router.Add takes the wrapper off.
package adapt

import (
	"net/http"
	"strings"

	"github.com/uriway/uriway/internal/bridge/routedata"
	"github.com/uriway/uriway/internal/pct"
)

// A Handler is a handler with the settings of its route, or a router with those of its mount.
type Handler struct {
	http.Handler
	Settings
}

// Settings are what a translator says of a route. Options are applied after them.
type Settings struct {
	routedata.Rules
	// NameIfFree names the route, unless an option does or another route has that name.
	NameIfFree string
	// Place stands for the file and line of the call in the message about a conflict.
	Place string
	// Prefix is for a router that is mounted at "", and whose routes spell out their own prefix. It is the template of
	// the paths that the router answers for.
	Prefix string
	// Again is for a chi route or subrouter, which spells out the prefixes of the subrouters around it. It returns the
	// pattern and the settings as they are now, since a later Mount adds a prefix. Depth is the number of those subrouters.
	Again func() (pattern string, s Settings)
	Depth int
	// Around is the middleware that goes before the own of a subrouter.
	Around []func(http.Handler) http.Handler
	// Without, if not nil, returns the template again, less the query variables that have the names of some others.
	Without func(names []string) string
}

// Name returns how any name is written in a template, under the Loose option and with DecodedNames.
func Name(name string) string {
	var text []byte
	for i, c := range []byte(name) {
		isInnerDot := c == '.' && i > 0 && i < len(name)-1 && name[i+1] != '.'
		if isInnerDot || c != '.' && pct.Unreserved.Has(c) || strings.IndexByte("[]$@", c) >= 0 {
			text = append(text, c)
		} else {
			text = pct.AppendTriplet(text, c)
		}
	}
	return string(text)
}

// Literal returns how the decoded text of a path is written in a template.
func Literal(text string) string { return pct.PathText.Encode(text) }

// QueryLiteral returns how a decoded key or value of a query is written in a template.
func QueryLiteral(text string) string { return pct.Unreserved.Encode(text) }

// A Remark is about something in an OpenAPI document that is not read.
type Remark struct {
	File        string
	Line        int
	Text        string
	LosesRoutes bool
}

// A RemarkFS is a file system that wants to be told the remarks on the document that is parsed from it.
type RemarkFS interface{ Remark(Remark) }
