package router

// This file compiles a route for its place in a table.

import (
	"cmp"
	"errors"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/table/index"
	"github.com/uriway/uriway/internal/value"
	"github.com/uriway/uriway/template"
)

// A binding is a route as compiled for one place in one table, or the fence of an Exclusive group.
type binding struct {
	// A request reads these, and the start of entry.
	chain      atomic.Pointer[chain]
	mayStray   atomic.Bool // a guard outside its groups may be over it, so no request goes straight to it
	firstChain chain       // most routes never get another, and then it is in memory that the request reads anyway
	entry      index.Entry[*binding]

	route   *Route  // nil for a fence
	fenceOf *Router // nil for a route
	table   *table

	*options
	pattern, name string
	nameIfFree    string // which it goes without if that is taken
	template      *template.Template
	carried       []string // the variables of the template that links carry over

	links        atomic.Pointer[linker]
	params       reflect.Type // that the handler decodes into, or nil
	unusedFields value.Fields // those of params that have no variable

	removed atomic.Bool
}

func (b *binding) program() *program.Program { return b.entry.Program }

var noSettings = new(adapt.Settings)

// newBinding compiles a route for the place that its group has in t.
func (t *table) newBinding(rt *Route) (*binding, error) {
	if isNil(rt.handler) {
		return nil, errors.New("the handler is nil")
	}
	own, settings := rt.pattern, cmp.Or(rt.settings, noSettings)
	if settings.Again != nil {
		settings = new(*settings)
		own, *settings = settings.Again()
	}
	method, text, err := splitPattern(own)
	if err != nil {
		return nil, err
	}
	o := rt.group.options()
	if rt.settings != nil || len(rt.opts) > 0 {
		o = rt.group.resolve(*settings, rt.opts)
	}
	tmpl, prog, err := rt.group.compile(text, o)
	if err != nil {
		return nil, err
	}
	pattern := own
	if tmpl.String() != text { // or else the route need not keep a second copy
		pattern = strings.TrimSuffix(own, text) + tmpl.String()
	}
	b := &binding{route: rt, table: t, options: o, pattern: pattern, template: tmpl}
	if own := rt.own().name; own != "" {
		b.name = o.namePrefix + own
	} else if o.NameIfFree != "" {
		b.name = o.namePrefix + o.NameIfFree
		b.nameIfFree = b.name
	}
	for _, name := range o.inherited {
		if prog.Find(name) != nil && !slices.Contains(b.carried, name) {
			b.carried = append(b.carried, name)
		}
	}
	b.setEntry(prog, method, rt.group)
	if prog.Slash == layout.ClaimedSlash {
		t.hasClaims.Store(true)
	}
	if h, ok := rt.handler.(routeHandler); ok {
		err = h.check(b)
	}
	return b, err
}

// setEntry says what the index and precedence know of b, which is in the group g.
func (b *binding) setEntry(prog *program.Program, method string, g *Router) {
	b.entry = index.Entry[*binding]{Value: b, Program: prog, Method: method, Headers: b.Headers}
	b.entry.Priority = b.Priority
	if b.Foreign != nil {
		b.entry.Family, b.entry.Order = b.Foreign.Family, string(b.Foreign.Order)
	}
	for outer := range g.outwards {
		if outer.own.exclusive && outer != b.table.root { // nothing is outside the root
			b.entry.Owners = append(b.entry.Owners, outer.id)
		}
	}
}
