// Package routedata is the JSON of a route, which package router writes and the tool reads. The format is released, and
// docs/cli.md describes it: a field may be added, but none may change its meaning.
package routedata

// Format is the version that is written, and the latest that can be read.
const Format = 1

// A Record has all that decides which requests a route takes.
type Record struct {
	Format   int    `json:"format"`
	Name     string `json:"name"`
	Method   string `json:"method"`
	Template string `json:"template"` // for a client to expand
	Place    string `json:"place"`
	BasePath string `json:"basePath,omitempty"`
	Pattern  string `json:"pattern"` // the template that requests are matched with
	Rules
	RouterNoRedirect Redirects `json:"routerNoRedirect,omitempty"`

	Group     uint64  `json:"group,omitempty"`     // the innermost Exclusive group that it is in
	Exclusive []Group `json:"exclusive,omitempty"` // those around it, and those that may keep a path from it
}

// A Group is an Exclusive group.
type Group struct {
	ID      uint64 `json:"id"`
	Group   uint64 `json:"group,omitempty"` // the one that it is in, which is listed before it
	Pattern string `json:"pattern"`         // its prefix
	PrefixRules
}
