// Package program compiles one template, matches a URI or a request against it, and compares it with another.
//
// For the route {t}.example.com/issues{/id}{?page}, a [Program] holds a machine for the origin, one for the
// path, and the rules of the query. [Program.Match] runs each on its own piece of a [Target], and leaves the
// captures in a capture.Vars.
package program

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/query"
	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/template/syntax"
)

// A Program is a compiled template. It is safe for concurrent use, but for [Relate] and [Share].
type Program struct {
	// Rematch reads these, and the start of Schema.
	path       atomic.Pointer[regular.Machine] // if it is plain, built when it is first needed
	scansWhole bool                            // a reading of its own path is all that a request needs, if its query is well-formed

	Schema capture.Schema
	grammar.Template
	layout.Traits
	Ambiguous    bool // Greedy chooses among the readings of its path
	Quotes       bool // it also matches URIs that html/template has escaped
	HasHTTPSPort bool // its origin starts with https:// and ends with :443

	otherPaths       []otherPath
	origin, fragment *regular.Machine // nil if the template has none
	languages        *[grammar.Languages]*regular.Automaton
}

type otherPath struct {
	*regular.Machine
	claim bool
}

// An Ambiguity is the error for a template that reads some URI in two ways.
type Ambiguity struct {
	Template, URI string
	Readings      [2]map[string]string // of the variables in the part that is in doubt
}

func (a *Ambiguity) Error() string { return "template " + brief.Quote(a.Template) + " is ambiguous" }

// Compile compiles a template. The error may be an [*Ambiguity].
func Compile(tree *syntax.Tree, opts grammar.Options) (*Program, error) {
	p := new(Program)
	g, err := grammar.New(&p.Template, tree, opts)
	if err == nil {
		err = p.compile(g)
	}
	if doubt, ok := errors.AsType[*grammar.Doubt](err); ok {
		a := &Ambiguity{Template: tree.Text, URI: doubt.URI}
		for i, reading := range doubt.Readings {
			a.Readings[i] = capture.Describe(&p.Variables, doubt.Part, doubt.Text, reading)
		}
		return nil, a
	}
	if err != nil {
		return nil, Explain(tree, err)
	}
	return p, nil
}

// Explain adds the template to an error.
func Explain(tree *syntax.Tree, err error) error {
	return fmt.Errorf("template %s: %w", brief.Quote(tree.Text), err)
}

func (p *Program) compile(g grammar.Grammar) error {
	p.Traits = g.Traits
	if g.Origin != nil {
		origin, err := g.Compile(g.Origin)
		if err != nil {
			return err
		}
		p.origin = origin.Machine
		p.HasHTTPSPort = strings.HasPrefix(strings.ToLower(p.Tree.Text), "https://") && strings.HasSuffix(g.Origin[len(g.Origin)-1].Text, ":443")
	}
	if err := p.compilePaths(g); err != nil {
		return err
	}
	rules, quotes, err := g.Rules()
	if err != nil {
		return err
	}
	p.Quotes = p.Quotes || quotes
	p.Schema.Init(&p.Template, g.Layout, rules)
	pathDecides := g.Extent == layout.ThroughPath && !g.AmpOpens && !rules.Selective && !g.Repeated && g.Conditions == nil
	p.scansWhole = pathDecides && g.SpansSuffice()
	if g.Fragment != nil {
		fragment, err := g.Compile(g.Fragment)
		p.fragment = fragment.Machine
		return err
	}
	return nil
}

func (p *Program) compilePaths(g grammar.Grammar) error {
	if !g.IsPlain(g.Path()) {
		own, err := g.Compile(g.Path())
		if err != nil {
			return err
		}
		p.path.Store(own.Machine)
		p.Ambiguous, p.Quotes = own.Ambiguous, own.Quotes
	}
	for _, path := range g.Paths[1:] {
		other, err := g.CompileOther(path.Elems)
		if err != nil {
			return err
		}
		p.otherPaths = append(p.otherPaths, otherPath{other.Machine, path.Claim})
	}
	return nil
}

// ownPath returns the machine of the template's own path. An index needs none for a plain one.
func (p *Program) ownPath() *regular.Machine {
	if m := p.path.Load(); m != nil {
		return m
	}
	return p.buildPath()
}

func (p *Program) buildPath() *regular.Machine {
	g := p.Grammar()
	own, _ := g.Compile(g.Path()) // a plain path is within every budget
	p.path.Store(own.Machine)
	return own.Machine
}

// HasHost reports whether a route names a host.
func (p *Program) HasHost() bool { return p.origin != nil }

// MayBlock reports whether some request gets the verdict Claim or BadValue.
func (p *Program) MayBlock() bool {
	refusesValues := func(key query.Key) bool { return !key.Required && key.Value != nil }
	return p.Claims || p.Slash == layout.ClaimedSlash || slices.ContainsFunc(p.Schema.Query.Keys, refusesValues)
}

// Required returns the names of the variables without which no link can be built.
func (p *Program) Required() (names []string) {
	first := 0
	for _, n := range p.Tree.Nodes {
		if n.Op == nil {
			continue
		}
		o := &p.Occurrences[first] // in {a,b} only the first is required
		first += len(n.Vars)
		isOptionalKey := o.Item >= 0 && !p.Schema.Query.Keys[o.Item].Required
		mayBeLeftOut := !o.Op.Expected || n.Op.Options != nil || o.Spec.Default != nil || o.Unmarked
		if !isOptionalKey && !mayBeLeftOut && o.Zone != layout.InFragment && !slices.Contains(names, o.Name) {
			names = append(names, o.Name)
		}
	}
	return names
}
