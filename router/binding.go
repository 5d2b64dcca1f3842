package router

// This file compiles a route for its place in a table.

import (
	"cmp"
	"errors"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/table/index"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/router/internal/linkplan"
	"github.com/uriway/uriway/template"
)

// A binding is a route as compiled for one place in one table, or the fence of an Exclusive group.
type binding struct {
	// A request reads these, and the start of entry.
	chain      atomic.Pointer[chain]
	firstChain chain // most routes never get another, and then it is in memory that the request reads anyway
	entry      index.Entry[*binding]

	route   *Route  // nil for a fence
	fenceOf *Router // nil for a route
	table   *table

	pattern, name string
	template      *template.Template
	base          *baseURL
	basePath      string
	nameIfFree    string // which it goes without if that is taken

	inherited   []string // the variables of the template that links carry over
	onLinkError func(error)

	plan         atomic.Pointer[linkplan.Plan]
	params       reflect.Type // that the handler decodes into, or nil
	unusedFields value.Fields // those of params that have no variable

	removed                           atomic.Bool
	syntax                            template.Option
	off                               Redirect
	strict, decodedNames, noPathValue bool
	prefersSlash, onSubrouter         bool // see adapt.Settings
}

func (b *binding) program() *program.Program { return b.entry.Program }

// bind compiles a route for the place that its group has in t.
func (t *table) bind(rt *Route) (*binding, error) {
	if isNil(rt.handler) {
		return nil, errors.New("the handler is nil")
	}
	method, text, err := splitPattern(rt.pattern)
	if err != nil {
		return nil, err
	}
	c := newConfig(rt.opts, forRoute)
	tmpl, prog, err := rt.group.compile(text, &c)
	if err != nil {
		return nil, err
	}
	pattern := rt.pattern
	if tmpl.String() != text { // or else the route need not keep a second copy
		pattern = strings.TrimSuffix(rt.pattern, text) + tmpl.String()
	}
	b := &binding{
		route: rt, table: t, pattern: pattern, template: tmpl,
		base: c.base, basePath: c.basePathOrNone(), syntax: c.syntax, off: c.off,
		strict: c.strict, decodedNames: c.DecodedNames, noPathValue: c.noPathValue, prefersSlash: c.PreferSlash, onSubrouter: c.OnSubrouter,
	}
	if name := cmp.Or(c.name, c.NameIfFree); name != "" {
		b.name = c.namePrefix + name
		if c.name == "" {
			b.nameIfFree = b.name
		}
	}
	b.onLinkError = c.onLinkError
	for _, name := range c.inherited {
		if prog.Find(name) != nil && !slices.Contains(b.inherited, name) {
			b.inherited = append(b.inherited, name)
		}
	}
	b.setEntry(prog, method, &c, rt.group)
	if c.match.Slash == layout.ClaimedSlash {
		t.hasClaims.Store(true)
	}
	if h, ok := rt.handler.(binder); ok {
		err = h.bind(b, &c)
	}
	return b, err
}

// setEntry says what the index and precedence know of b, which is in the group g.
func (b *binding) setEntry(prog *program.Program, method string, c *config, g *Router) {
	b.entry = index.Entry[*binding]{Value: b, Program: prog, Method: method, Headers: c.headers}
	b.entry.Family, b.entry.Order = c.Family, c.Order
	if c.priority != nil {
		b.entry.Priority = *c.priority
	}
	for outer := range g.outwards {
		if outer.config.exclusive && outer != b.table.root { // nothing is outside the root
			b.entry.Owners = append(b.entry.Owners, outer.id)
		}
	}
}
