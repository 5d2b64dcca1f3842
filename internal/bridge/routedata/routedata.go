// Package routedata is the JSON of a route, which package router writes and the tool reads. The format is released, and
// docs/cli.md describes it: a field may be added, but none may change its meaning.
package routedata

import (
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/template"
)

// Format is the version that is written, and the latest that can be read.
const Format = 1

// A Route has all that decides which requests a route takes.
type Route struct {
	Format   int    `json:"format"`
	Name     string `json:"name"`
	Method   string `json:"method"`
	Template string `json:"template"` // for a client to expand
	Place    string `json:"place"`
	BasePath string `json:"basePath,omitempty"`
	Rules

	Greedy           bool                   `json:"greedy,omitempty"`
	StrictQuery      bool                   `json:"strictQuery,omitempty"`
	Slash            string                 `json:"slash,omitempty"`
	NoRedirect       []string               `json:"noRedirect,omitempty"`
	RouterNoRedirect []string               `json:"routerNoRedirect,omitempty"`
	Styles           map[string]value.Style `json:"styles,omitempty"`
	Mandatory        []string               `json:"marked,omitempty"`
	Subtree          bool                   `json:"subtree,omitempty"`
	OnSubrouter      bool                   `json:"onSubrouter,omitempty"`

	Group     uint64  `json:"group,omitempty"`     // the innermost Exclusive group that it is in
	Exclusive []Group `json:"exclusive,omitempty"` // those around it, and those that may keep a path from it
}

// A Group is an Exclusive group. Its Pattern is its prefix.
type Group struct {
	ID    uint64 `json:"id"`
	Group uint64 `json:"group,omitempty"` // the one that it is in, which is listed before it
	Rules
}

// Rules are what routes and groups have in common.
type Rules struct {
	Pattern      string            `json:"pattern"` // the template that requests are matched with
	Where        map[string]string `json:"where,omitempty"`
	Headers      []Header          `json:"headers,omitempty"`
	Priority     int               `json:"priority,omitempty"`
	AllowEmpty   bool              `json:"allowEmpty,omitempty"`
	Loose        bool              `json:"loose,omitempty"`
	Dialect      string            `json:"dialect,omitempty"`
	DecodedNames bool              `json:"decodedNames,omitempty"`
	Foreign      *Foreign          `json:"foreign,omitempty"`
}

// A Header is a condition on a header.
type Header struct {
	Name   string `json:"name"`
	Regexp string `json:"regexp"`
}

// Foreign is the meaning of a pattern from chi or gorilla.
type Foreign struct {
	Family     string            `json:"family"`
	Order      []byte            `json:"order"`
	MayBeEmpty map[string]bool   `json:"mayBeEmpty,omitempty"`
	Stops      map[string]string `json:"stops,omitempty"`
}

// The names of settings.
var (
	Slashes   = map[layout.SlashRule]string{layout.ExactSlash: "", layout.ClaimedSlash: "claimed", layout.OptionalSlash: "optional"}
	Dialects  = map[template.Option]string{0: "", template.Draft03: "draft03", template.Snell: "snell", template.OpenSearch: "opensearch"}
	Redirects = []string{"dotSegments", "doubledSlashes", "finalSlash"} // by the bits of router.Redirect
)
