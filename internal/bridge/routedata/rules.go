package routedata

import (
	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/table/header"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/template"
)

// This file lists the options that decide which requests a route takes. The router keeps them in this very struct, writes
// it as JSON, and gets it back from the tool. So a new one needs a field here, and no copy anywhere else.

// Rules decide which requests a route takes.
type Rules struct {
	PrefixRules
	Greedy      bool      `json:"greedy,omitempty"`
	StrictQuery bool      `json:"strictQuery,omitempty"`
	Slash       Slash     `json:"slash,omitempty"`
	NoRedirect  Redirects `json:"noRedirect,omitempty"`
	// Styles and Mandatory are those of grammar.Options.
	Styles    map[string]value.Style `json:"styles,omitempty"`
	Mandatory []string               `json:"marked,omitempty"`
	// Subtree redirects to the path with a final slash if a route has just that, as ServeMux does.
	Subtree bool `json:"subtree,omitempty"`
	// OnSubrouter marks a chi route that has taken one method of a pattern from a subrouter. Other methods go to the
	// subrouter, which does not know the route, and so has no 405 for it.
	OnSubrouter bool `json:"onSubrouter,omitempty"`
}

// PrefixRules are the rules that also bear on the prefix of a group.
type PrefixRules struct {
	Where      map[string]string `json:"where,omitempty"`
	Headers    header.Conditions `json:"headers,omitempty"`
	Priority   int               `json:"priority,omitempty"`
	AllowEmpty bool              `json:"allowEmpty,omitempty"`
	Loose      bool              `json:"loose,omitempty"`
	Dialect    Dialect           `json:"dialect,omitempty"`
	// DecodedNames names each variable by the decoded form of its name in the template, so that {%2A} is "*".
	DecodedNames bool     `json:"decodedNames,omitempty"`
	Foreign      *Foreign `json:"foreign,omitempty"`
}

// Foreign is the meaning of a pattern from chi or gorilla.
type Foreign struct {
	// Family and Order are those of precedence.Contender.
	Family string `json:"family"`
	Order  []byte `json:"order"`
	grammar.Foreign
}

// Syntax returns the options with which a template is parsed.
func (r *PrefixRules) Syntax() template.Option {
	if r.Loose {
		return template.Option(r.Dialect) | template.Loose
	}
	return template.Option(r.Dialect)
}

// Grammar returns the options with which a template is compiled.
func (r *Rules) Grammar() grammar.Options {
	opts := grammar.Options{
		Where: r.Where, Greedy: r.Greedy, AllowEmpty: r.AllowEmpty, StrictQuery: r.StrictQuery, Mandatory: r.Mandatory, Styles: r.Styles,
		Mode: layout.Mode{HTTP: true, Slash: layout.SlashRule(r.Slash)},
	}
	if r.Foreign != nil {
		opts.Foreign = &r.Foreign.Foreign
	}
	return opts
}
