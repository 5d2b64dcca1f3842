package compat

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"unicode"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/router"
)

// A ServeMux adds routes to a router by the patterns of [http.ServeMux], with their meaning: {x...} takes the
// rest of the path, {$} ends it, and a final slash is a subtree.
type ServeMux struct{ router *router.Router }

// NewServeMux returns a ServeMux that adds its routes to r, which may be a group.
func NewServeMux(r *router.Router) *ServeMux { return &ServeMux{r} }

// Add is [router.Router.Add] for a ServeMux pattern. What is below a final slash is the variable "subpath".
func (m *ServeMux) Add(pattern string, h http.Handler, opts ...router.Option) (*router.Route, error) {
	text, err := fromServeMux(pattern)
	if f, isFunc := h.(http.HandlerFunc); h == nil || isFunc && f == nil {
		err = errors.New("the handler is nil")
	}
	if err != nil {
		return nil, fmt.Errorf("ServeMux pattern %s: %w", brief.Quote(pattern), err)
	}
	adapted := adapt.Handler{Handler: h}
	adapted.Subtree = strings.Contains(text, "{+")
	return m.router.Add(text, adapted, append(slices.Clip(opts), router.Loose())...)
}

// Handle is like [ServeMux.Add] but panics on an error.
func (m *ServeMux) Handle(pattern string, h http.Handler) {
	_, err := m.Add(pattern, h)
	must(err)
}

// HandleFunc is like [ServeMux.Add] but panics on an error.
func (m *ServeMux) HandleFunc(pattern string, h func(http.ResponseWriter, *http.Request)) {
	m.Handle(pattern, http.HandlerFunc(h))
}

// ServeHTTP serves the router.
func (m *ServeMux) ServeHTTP(w http.ResponseWriter, req *http.Request) { m.router.ServeHTTP(w, req) }

func fromServeMux(pattern string) (string, error) {
	method, rest := "", pattern
	if i := strings.IndexAny(pattern, " \t"); i >= 0 {
		method, rest = pattern[:i]+" ", strings.TrimLeft(pattern[i:], " \t")
	}
	host, path, ok := strings.Cut(rest, "/")
	if !ok || strings.Contains(host, "{") {
		return "", errors.New("it must be [METHOD ][HOST]/[PATH]")
	}
	var names []string
	segments := strings.Split(path, "/")
	for i, segment := range segments {
		last := i == len(segments)-1
		name, isRest := strings.CutSuffix(strings.TrimSuffix(strings.TrimPrefix(segment, "{"), "}"), "...")
		switch {
		case segment == "" && last:
			for name = "subpath"; slices.Contains(names, name); {
				name += "_"
			}
			segments[i] = "{+" + name + "}"
		case !strings.Contains(segment, "{"):
			segments[i] = literal(pct.Decode(segment))
		case (isRest || segment == "{$}") && !last:
			return "", fmt.Errorf("%s is not at the end", segment)
		case segment == "{$}":
			segments[i] = ""
		case segment[0] != '{' || segment[len(segment)-1] != '}' || !isIdentifier(name):
			return "", fmt.Errorf("the segment %s is not a wildcard with a Go identifier for a name", segment)
		case slices.Contains(names, name):
			return "", fmt.Errorf("the name %q is used twice", name)
		case isRest:
			segments[i] = "{+" + name + "}"
		default:
			names = append(names, name)
		}
	}
	return strings.TrimLeft(method, " ") + host + "/" + strings.Join(segments, "/"), nil
}

func isIdentifier(name string) bool {
	for i, r := range name {
		if !unicode.IsLetter(r) && r != '_' && (i == 0 || !unicode.IsDigit(r)) {
			return false
		}
	}
	return name != ""
}
