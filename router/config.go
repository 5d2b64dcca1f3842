package router

// This file collects options, and hands a group's down to its routes.

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/table/header"
	"github.com/uriway/uriway/template"
)

// An Option configures a route. Given to [New], [Router.Group] or [Router.Mount], it is the default for the
// routes below. A faulty option is an error when a route is added. So is [Name] on a group, and an option for groups,
// such as [Reply], on one route. A default that no route uses is no error; [Router.Check] reports such a [Where].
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
	match    grammar.Options
	syntax   template.Option
	headers  header.Conditions
	priority *int

	name, namePrefix string
	base             *baseURL
	basePath         *string
	inherited        []string
	awaited          []string // those of inherited that a mount may yet supply
	onLinkError      func(error)

	middleware  []middleware
	replies     map[int]*http.Handler
	wrapReplies bool
	exclusive   bool
	off         Redirect

	strict, noPathValue bool
	hidden              []string // variables of the prefix that have been renamed, since the route has its own by their names
	adapt.Settings
	err error
}

func newConfig(opts []Option, at level) (c config) {
	for _, opt := range opts {
		switch {
		case opt.apply == nil:
		case opt.levels&at == 0 && opt.levels == forRoute:
			c.err = errors.Join(c.err, fmt.Errorf("the %s option applies to one route", opt.name))
		case opt.levels&at == 0:
			c.err = errors.Join(c.err, fmt.Errorf("the %s option has no effect on one route; it belongs in the call of New, Group or Mount", opt.name))
		default:
			c.err = errors.Join(c.err, opt.apply(&c))
		}
	}
	return c
}

func option(name string, levels level, set func(*config)) Option {
	return Option{name, levels, func(c *config) error {
		set(c)
		return nil
	}}
}

// adapt sets what a translator says, before any option.
func (c *config) adapt(settings adapt.Settings) {
	c.Settings = settings
	c.match.Where = maps.Clone(settings.Where)
	c.match.Slash, c.match.Styles, c.match.Mandatory = settings.Slash, settings.Styles, settings.Mandatory
}

func (c *config) basePathOrNone() string { return *cmp.Or(c.basePath, new("")) }

// inherit fills c, the config of a route, with the defaults of a group around it. It leaves out the constraints,
// which depend on the template, and the middleware, which can change.
func (c *config) inherit(g *Router) {
	outer := &g.config
	c.match.Greedy = c.match.Greedy || outer.match.Greedy
	c.match.AllowEmpty = c.match.AllowEmpty || outer.match.AllowEmpty
	c.match.StrictQuery = c.match.StrictQuery || outer.match.StrictQuery
	c.match.Slash = max(c.match.Slash, outer.match.Slash)
	c.syntax |= outer.syntax & template.Loose
	if c.syntax&dialects == 0 {
		c.syntax |= outer.syntax
	}
	for _, condition := range outer.headers {
		c.headers = c.headers.With(condition)
	}
	c.priority = cmp.Or(c.priority, outer.priority)
	c.base = cmp.Or(c.base, outer.base)
	c.basePath = cmp.Or(c.basePath, outer.basePath)
	c.inherited = slices.Concat(c.inherited, outer.inherited)
	if !g.isGroup {
		c.awaited = slices.Concat(c.awaited, outer.inherited)
	}
	if c.onLinkError == nil {
		c.onLinkError = outer.onLinkError
	}
	c.namePrefix = outer.namePrefix + c.namePrefix
	c.strict = c.strict || outer.strict
	c.noPathValue = c.noPathValue || outer.noPathValue
	if !g.isMounted() { // a mounted router takes its redirects from the one that it joins
		c.off |= outer.off
	}
	if c.err == nil {
		c.err = outer.err
	}
}
