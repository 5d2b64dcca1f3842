package router

// This file resolves options. Those of the root are applied first, then those of each group on the way in, and last those
// of a route, all to one config. So every option is inherited, and an inner one wins just as a later one does in one call.

import (
	"errors"
	"fmt"
	"net/http"
	"slices"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/pct"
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

// options are what holds for a route or a group. Once they are resolved they do not change, and many routes share them.
type options struct {
	adapt.Settings                   // with the rules, which decide which requests a route takes
	defaults       map[string]string // the constraints of the groups, each for the routes that have its variable

	namePrefix  string
	base        *baseURL
	basePath    string
	inherited   []string
	awaited     []string // those of inherited that a mount may yet supply
	onLinkError func(error)

	strict, noPathValue, wrapsReplies, unguarded bool
	err                                          error
}

// A config is what an Option sets. All but the options counts only for the route or the group that it was given to.
type config struct {
	options
	name       string
	middleware []*layer
	replies    map[int]http.Handler
	exclusive  bool
}

// newConfig returns what some options say on their own.
func newConfig(opts []Option, at level) (c config) {
	c.apply(opts, at)
	return c
}

func (c *config) apply(opts []Option, at level) {
	for _, opt := range opts {
		switch {
		case opt.apply == nil:
		case opt.levels&at == 0 && opt.levels == forRoute:
			c.err = errors.Join(c.err, fmt.Errorf("the %s option applies to one route", opt.name))
		case opt.levels&at == 0:
			c.err = errors.Join(c.err, fmt.Errorf("the %s option has no effect on one route; it belongs in the call of New, Group or Mount", opt.name))
		default:
			c.err = errors.Join(c.err, opt.apply(c))
		}
	}
}

func option(name string, levels level, set func(*config)) Option {
	return Option{name, levels, func(c *config) error {
		set(c)
		return nil
	}}
}

// resolve returns the options of a route of r that has some settings and options of its own.
func (r *Router) resolve(settings adapt.Settings, own []Option) *options {
	c := config{options: options{Settings: settings}}
	c.Where = nil
	for _, g := range slices.Backward(slices.Collect(r.outwards)) {
		off := c.NoRedirect
		c.apply(g.opts, forGroup|forRouter)
		if g.isMounted() { // a mounted router takes its redirects from the one that it joins
			c.NoRedirect = off
		}
		if !g.isGroup {
			c.awaited = append(c.awaited, g.own.inherited...)
		}
	}
	c.defaults, c.Where = c.Where, settings.Where
	c.apply(own, forRoute)
	return new(c.options)
}

// options returns the options of r, which are also those of each route that has none of its own. They are resolved again
// only after a mount around r. The table is locked.
func (r *Router) options() *options {
	var around *options
	if outer := r.parent.Load(); outer != nil {
		around = outer.options()
	}
	if r.resolved == nil || r.resolvedIn != around {
		r.resolved, r.resolvedIn = r.resolve(adapt.Settings{}, nil), around
	}
	return r.resolved
}

// parse parses a template in the syntax of the options.
func (o *options) parse(text string, more ...template.Option) (*template.Template, error) {
	t, err := template.Parse(text, append(more, o.Syntax())...)
	if err != nil || !o.DecodedNames {
		return t, err
	}
	for _, n := range t.Tree().Nodes { // nobody else has the tree yet
		for i := range n.Vars {
			n.Vars[i].Name = pct.Decode(n.Vars[i].Name)
		}
	}
	return t, nil
}

// off returns the kinds of redirect that are turned off.
func (o *options) off() Redirect { return Redirect(o.NoRedirect) }
