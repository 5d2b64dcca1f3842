package router

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/bridge/routedata"
	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/table/header"
	"github.com/uriway/uriway/router/internal/routed"
	"github.com/uriway/uriway/template"
)

// Name names a route, for [Router.URL]. No two routes of a table have the same name.
func Name(name string) Option { return option("Name", forRoute, func(c *config) { c.name = name }) }

// NamePrefix is put before the names of the routes of a group or a mount, so that two routers with a route "show"
// can both be mounted. The group, or the mounted router, still finds its own routes by their short names.
func NamePrefix(prefix string) Option {
	return option("NamePrefix", forGroup|forRouter, func(c *config) { c.namePrefix += prefix })
}

// Where requires the decoded value of a variable to match expr, whole, as [match.Where] does. As a default it
// applies to the routes that have such a variable.
//
// An optional query key does not select a route, so a value of it that does not match is a 400. An empty one
// counts as undefined.
func Where(name, expr string) Option {
	return option("Where", anywhere, func(c *config) { c.Where = grammar.Constrained(c.Where, name, expr) })
}

// Header requires a request to have the header, with a value that matches the regexp expr, whole. The name ignores
// case. A header that is sent twice fits if either value does. Each response that the condition could have
// changed names the header in Vary.
func Header(name, expr string) Option {
	condition, err := header.New(name, expr)
	return Option{"Header", anywhere, func(c *config) error {
		if err != nil {
			return fmt.Errorf("the Header option: %w", err)
		}
		c.Headers = c.Headers.With(condition)
		return nil
	}}
}

// Priority ranks routes that share requests: the higher wins, before any other rule. The default is 0. Routes of
// different priority never conflict.
func Priority(n int) Option { return option("Priority", anywhere, func(c *config) { c.Priority = n }) }

// OptionalSlash serves a path with and without a final slash, with no redirect. Links keep the template's own
// spelling.
func OptionalSlash() Option {
	return option("OptionalSlash", anywhere, func(c *config) { c.Slash = routedata.Slash(layout.OptionalSlash) })
}

// Greedy accepts an ambiguous template, as [match.Greedy] does.
func Greedy() Option { return option("Greedy", anywhere, func(c *config) { c.Greedy = true }) }

// AllowEmpty lets {x} match an empty value, as [match.AllowEmpty] does.
func AllowEmpty() Option {
	return option("AllowEmpty", anywhere, func(c *config) { c.AllowEmpty = true })
}

// StrictQuery refuses query keys that the template does not name, as [match.StrictQuery] does.
func StrictQuery() Option {
	return option("StrictQuery", anywhere, func(c *config) { c.StrictQuery = true })
}

// Strict refuses what is legal but nearly always a mistake, and names the fix: a segment such as :id or *path from
// another router; a prefix such as "api", which lacks its slash and would be read as a host; one variable name in both
// a group and its route; and a key in a link's map that names no variable.
func Strict() Option { return option("Strict", anywhere, func(c *config) { c.strict = true }) }

// NoPathValue does not copy the variables into the request, which saves the allocations of SetPathValue. PathValue
// is then empty, while [Vars], a [VarsFunc], [Typed] and [Bind] work as before.
//
// Middleware must leave the request's RequestURI and Pattern alone. If the variables cannot be had, the handler
// is not called, and the answer is a 500 that says why.
func NoPathValue() Option {
	return option("NoPathValue", anywhere, func(c *config) { c.noPathValue = true })
}

// Loose takes the variable names that real APIs use, as [template.Loose] does.
func Loose() Option { return option("Loose", anywhere, func(c *config) { c.Loose = true }) }

const dialects = template.Draft03 | template.Snell | template.OpenSearch

// Dialect reads patterns, with their prefixes, as [template.Draft03], [template.Snell] or
// [template.OpenSearch].
func Dialect(dialect template.Option) Option {
	return Option{"Dialect", anywhere, func(c *config) error {
		if dialect&^dialects != 0 {
			return errors.New("the Dialect option takes Draft03, Snell or OpenSearch")
		}
		c.Dialect = cmp.Or(routedata.Dialect(dialect), c.Dialect)
		return nil
	}}
}

// With adds middleware, as [Router.Use] does. That of a route runs inside that of its groups.
func With(mw ...func(http.Handler) http.Handler) Option {
	return option("With", anywhere, func(c *config) { c.middleware = append(c.middleware, layersOf(mw)...) })
}

// WithRoute adds middleware that is told its route when it is built, and not for each request. A later [Router.Use]
// or [Router.Mount] builds it again. It takes its turn among the middleware of [With]. It does not wrap the router's own
// replies, which have no route.
func WithRoute(mw func(*Route, http.Handler) http.Handler) Option {
	return Option{"WithRoute", anywhere, func(c *config) error {
		if mw == nil {
			return errors.New("the middleware of the WithRoute option is nil")
		}
		c.middleware = append(c.middleware, &layer{wrap: func(rt *Route, next http.Handler) http.Handler {
			if rt == nil {
				return next
			}
			return mw(rt, next)
		}})
		return nil
	}}
}

// WrapReplies makes a group's middleware also wrap the router's own replies under its prefix: the answer to OPTIONS,
// which CORS middleware must see, and 307, 400, 404 and 405.
func WrapReplies() Option {
	return option("WrapReplies", forGroup|forRouter, func(c *config) { c.wrapsReplies = true })
}

// Exclusive makes a group own its prefix. A request under it that no route takes gets the group's own reply, and never
// falls to a route outside the group that ranks lower, such as a catch-all. One that ranks higher still wins, so
// auth belongs in [Router.Guard].
func Exclusive() Option {
	return option("Exclusive", forGroup|forRouter, func(c *config) { c.exclusive = true })
}

type baseURL struct{ scheme, host, normalHost, port, path string }

// BaseURL gives [Route.AbsoluteURL] its scheme, host and port, and a path to put first: "https://example.com" or
// "https://example.com/app".
func BaseURL(base string) Option {
	return Option{"BaseURL", anywhere, func(c *config) error {
		u, err := url.Parse(base)
		if err != nil || u.Scheme == "" || u.Host == "" || u.User != nil || strings.ContainsAny(base, "?#") {
			return fmt.Errorf("the base URL %s must be a scheme, a host and at most a path", brief.Quote(base))
		}
		c.base = &baseURL{u.Scheme, u.Host, routed.NormalHost(u.Host), u.Port(), strings.TrimRight(u.EscapedPath(), "/")}
		return nil
	}}
}

// BasePath is the prefix that a proxy removes before a request arrives, such as "/app". Links, [Route.Template] and
// redirects start with it. Patterns do not.
func BasePath(path string) Option {
	return Option{"BasePath", anywhere, func(c *config) error {
		prefix := pct.Reserved.Encode(strings.TrimSuffix(path, "/"))
		isClean := !strings.Contains(path, "//") && !hasDotSegment(prefix, true)
		if prefix != "" && prefix[0] != '/' || strings.ContainsAny(path, "?#{}") || !isClean {
			return fmt.Errorf(`the base path %s must be a plain path that starts with a slash, such as "/app"`, brief.Quote(path))
		}
		c.basePath = prefix
		return nil
	}}
}

// Inherit names variables of a prefix, such as a locale, that links carry over. A typed route needs no field for them.
// After [Endpoint.From], a link takes them from the request, unless it has a field for them that is not zero.
//
// On a router made by [New], it also says that a later mount will supply them, so a tag may name them before then.
func Inherit(names ...string) Option {
	names = slices.Clone(names)
	return option("Inherit", anywhere, func(c *config) { c.inherited = slices.Concat(c.inherited, names) })
}

// OnLinkError sets the function that is told why [Endpoint.Href] or [Endpoint.Redirect] had no link. The default logs
// the error with package slog.
func OnLinkError(f func(error)) Option {
	return Option{"OnLinkError", anywhere, func(c *config) error {
		if f == nil {
			return errors.New("the function of the OnLinkError option is nil")
		}
		c.onLinkError = f
		return nil
	}}
}

// Reply replaces one of the router's own replies: status is 204 (to OPTIONS), 307, 400, 404, 405 or 414.
// The Allow or Location header is set before h runs, and [Cause] says what is wrong with a bad request.
//
// On a group, or a router that is then mounted, it applies to the paths under its prefix, and h runs inside the
// group's middleware. The handler for 204 does so only under [WrapReplies], since a preflight has no credentials.
func Reply(status int, h http.Handler) Option {
	return Option{"Reply", forGroup | forRouter, func(c *config) error {
		if !slices.Contains(statuses[:], status) || isNil(h) {
			return fmt.Errorf("the Reply option takes a handler and one of the statuses %v", statuses)
		}
		if c.replies == nil {
			c.replies = map[int]http.Handler{}
		}
		c.replies[status] = h
		return nil
	}}
}

// A Redirect is a set of reasons to redirect a request.
type Redirect uint8

// The reasons to redirect.
const (
	DotSegments    Redirect = 1 << iota // /a/../b to /b
	DoubledSlashes                      // /a//b to /a/b
	FinalSlash                          // /a to /a/, and /a/ to /a
)

// NoRedirect turns kinds of redirect off, for a route, a group or a whole router. Such paths are then routed as they
// are: with NoRedirect(DoubledSlashes), /proxy/{+url} can hold "https://example.com".
func NoRedirect(kinds Redirect) Option {
	return option("NoRedirect", anywhere, func(c *config) { c.NoRedirect |= routedata.Redirects(kinds) })
}
