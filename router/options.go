package router

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/engine"
	"github.com/uriway/uriway/template"
)

// An Option configures a route. Given to [New], [Router.Group] or [Router.Mount], it is the default for the
// routes below. An option that is faulty, or is given where it does not apply, is an error when a route is
// added.
type Option struct {
	name   string
	levels level
	apply  func(*config) error
}

// A level is a set of places where an option can be given.
type level uint8

const (
	forRoute level = 1 << iota
	forGroup
	forRouter
	anywhere = forRoute | forGroup | forRouter
)

type config struct {
	match      engine.Options
	syntax     template.Option
	name       string
	middleware []func(http.Handler) http.Handler
	base       *baseURL
	replies    map[int]http.Handler
	off        Redirect
	err        error
}

func newConfig(opts []Option, at level) (c config) {
	for _, opt := range opts {
		switch {
		case opt.apply == nil:
		case opt.levels&at == 0 && opt.levels == forRoute:
			c.err = errors.Join(c.err, fmt.Errorf("the %s option applies to one route", opt.name))
		case opt.levels&at == 0:
			c.err = errors.Join(c.err, fmt.Errorf("the %s option belongs in the call of New", opt.name))
		default:
			c.err = errors.Join(c.err, opt.apply(&c))
		}
	}
	return c
}

func option(name string, levels level, set func(*config)) Option {
	return Option{name, levels, func(c *config) error { set(c); return nil }}
}

// Name names a route, for [Router.URL]. No two routes of a table have the same name.
func Name(name string) Option { return option("Name", forRoute, func(c *config) { c.name = name }) }

// Where requires the decoded value of a variable to match expr, whole, as [match.Where] does. As a default it
// applies to the routes that have such a variable.
func Where(name, expr string) Option {
	return option("Where", anywhere, func(c *config) { c.match.Constrain(name, expr) })
}

// Greedy accepts an ambiguous template, as [match.Greedy] does.
func Greedy() Option { return option("Greedy", anywhere, func(c *config) { c.match.Greedy = true }) }

// AllowEmpty lets {x} match an empty value, as [match.AllowEmpty] does.
func AllowEmpty() Option {
	return option("AllowEmpty", anywhere, func(c *config) { c.match.AllowEmpty = true })
}

// StrictQuery refuses query keys that the template does not name, as [match.StrictQuery] does.
func StrictQuery() Option {
	return option("StrictQuery", anywhere, func(c *config) { c.match.StrictQuery = true })
}

// Loose takes the variable names that real APIs use, as [template.Loose] does.
func Loose() Option { return option("Loose", anywhere, func(c *config) { c.syntax |= template.Loose }) }

const dialects = template.Draft03 | template.Snell | template.OpenSearch

// Dialect reads patterns, with their prefixes, as [template.Draft03], [template.Snell] or
// [template.OpenSearch].
func Dialect(dialect template.Option) Option {
	return Option{"Dialect", anywhere, func(c *config) error {
		if c.syntax = c.syntax&^dialects | dialect&dialects; dialect&^dialects != 0 {
			return errors.New("the Dialect option takes Draft03, Snell or OpenSearch")
		}
		return nil
	}}
}

// With adds middleware, as [Router.Use] does. That of a route runs inside that of its groups.
func With(mw ...func(http.Handler) http.Handler) Option {
	return option("With", anywhere, func(c *config) { c.middleware = append(c.middleware, mw...) })
}

type baseURL struct{ scheme, host, path string }

// BaseURL gives [Route.AbsoluteURL] its scheme and host, and a path to put first if a proxy removes one:
// "https://example.com" or "https://example.com/app".
func BaseURL(base string) Option {
	return Option{"BaseURL", anywhere, func(c *config) error {
		u, err := url.Parse(base)
		if err != nil || u.Scheme == "" || u.Host == "" || u.User != nil || strings.ContainsAny(base, "?#") {
			return fmt.Errorf("the base URL %q must be a scheme, a host and at most a path", base)
		}
		c.base = &baseURL{u.Scheme, u.Host, strings.TrimRight(u.EscapedPath(), "/")}
		return nil
	}}
}

// Reply replaces one of the router's own replies: status is 204 (to OPTIONS), 307, 400, 404, 405 or 414.
// The Allow or Location header is set before h runs, and [Cause] says what is wrong with a bad request.
// On a group, or a router that is then mounted, it applies to the paths under its prefix.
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

// NoRedirect turns kinds of redirect off for a whole router. Such paths are then routed as they are.
func NoRedirect(kinds Redirect) Option {
	return option("NoRedirect", forRouter, func(c *config) { c.off |= kinds })
}

// inherit fills c, the config of a route or of a group, with the defaults of a group above it. It leaves out
// the constraints, which depend on the template, and the middleware, which can change.
func (c *config) inherit(outer *config) {
	c.match.Greedy = c.match.Greedy || outer.match.Greedy
	c.match.AllowEmpty = c.match.AllowEmpty || outer.match.AllowEmpty
	c.match.StrictQuery = c.match.StrictQuery || outer.match.StrictQuery
	if c.syntax |= outer.syntax & template.Loose; c.syntax&dialects == 0 {
		c.syntax |= outer.syntax
	}
	if c.base == nil {
		c.base = outer.base
	}
	if c.err == nil {
		c.err = outer.err
	}
}
