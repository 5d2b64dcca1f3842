package routedata

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/template"
)

// This file has the rules that are numbers in the router, and names in JSON.

// A Slash is a layout.SlashRule.
type Slash layout.SlashRule

var slashNames = map[Slash]string{0: "", Slash(layout.ClaimedSlash): "claimed", Slash(layout.OptionalSlash): "optional"}

// MarshalText returns the name of the rule.
func (s Slash) MarshalText() ([]byte, error) { return []byte(slashNames[s]), nil }

// UnmarshalText sets the rule that has a name.
func (s *Slash) UnmarshalText(name []byte) error { return setByName(s, slashNames, string(name)) }

// A Dialect is the template.Option of a dialect.
type Dialect template.Option

var dialectNames = map[Dialect]string{
	0: "", Dialect(template.Draft03): "draft03", Dialect(template.Snell): "snell", Dialect(template.OpenSearch): "opensearch",
}

// MarshalText returns the name of the dialect.
func (d Dialect) MarshalText() ([]byte, error) { return []byte(dialectNames[d]), nil }

// UnmarshalText sets the dialect that has a name.
func (d *Dialect) UnmarshalText(name []byte) error { return setByName(d, dialectNames, string(name)) }

func setByName[K comparable](dst *K, names map[K]string, name string) error {
	for key, known := range names {
		if known == name {
			*dst = key
			return nil
		}
	}
	return fmt.Errorf("the setting %s is unknown", brief.Quote(name))
}

// Redirects are the bits of a router.Redirect.
type Redirects uint8

var redirectNames = []string{"dotSegments", "doubledSlashes", "finalSlash"}

// MarshalJSON writes an array of names.
func (r Redirects) MarshalJSON() ([]byte, error) {
	names := []string{}
	for bit, name := range redirectNames {
		if r&(1<<bit) != 0 {
			names = append(names, name)
		}
	}
	return json.Marshal(names)
}

// UnmarshalJSON reads an array of names.
func (r *Redirects) UnmarshalJSON(text []byte) error {
	var names []string
	if err := json.Unmarshal(text, &names); err != nil {
		return err
	}
	for _, name := range names {
		bit := slices.Index(redirectNames, name)
		if bit < 0 {
			return fmt.Errorf("%s is not one of the redirects %s", brief.Quote(name), brief.List(redirectNames))
		}
		*r |= 1 << bit
	}
	return nil
}
