// Package engine reads URIs by templates, for packages match and router.
//
// A template compiles to a [Program] in three steps. The layout cuts it into parts that are found in a URI
// without a search: origin, head, query items and tail. The builder writes each part as an expression of
// package regular, which is the one statement of what the part means. The matchers, the ambiguity check, the
// regexp and the comparison of two templates all come from that expression.
//
// An [Index] finds the winner among many programs, and [Vars] is what a match yields.
package engine

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"sync/atomic"

	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/regular"
	"github.com/uriway/uriway/template/syntax"
)

// Options are the options of packages match and router.
type Options struct {
	Where                           map[string]string
	Greedy, AllowEmpty, StrictQuery bool
	// HTTP makes the template a route: it may start with a host, an empty path is "/", a final {+x} does
	// not take the query, and a bad escape in the query is a match that is [Vars.Malformed].
	HTTP bool
}

// Constrain sets the constraint on a variable.
func (o *Options) Constrain(name, expr string) {
	where := map[string]string{} // copies of o share the old one
	maps.Copy(where, o.Where)
	where[name], o.Where = expr, where
}

// A Program is a compiled template. It is safe for concurrent use.
type Program struct {
	// Get reads these.
	shortKeys   [4]uint64 // of the direct uses in the first slots, which it then finds without a look at uses
	uses        []use
	beforeQuery int16 // the uses from here on are undefined in a URI without a query

	slots        int16
	repeated     bool // a variable has several uses
	members      bool // a use has memberForm
	ambiguous    bool
	several      bool // a use can take several segments
	segmentsOnly bool // each use is one whole, required segment
	traits
	items        []item
	tree         *syntax.Tree
	opts         Options
	constraints  map[string]*constraint
	conditions   []condition
	origin, tail *part                             // nil if the template has none
	head         atomic.Pointer[part]              // built on demand if the index can do without it
	language     atomic.Pointer[regular.Automaton] // built on demand
}

type constraint struct {
	*regular.Constraint
	re *regexp.Regexp
}

// A part matches one piece of a URI.
type part struct {
	automaton *regular.Automaton
	scanner   regular.Scanner
	fixed     *string // decoded, for the value of an item that is all literal
}

// Compile compiles a template.
func Compile(tree *syntax.Tree, opts Options) (*Program, error) {
	p := &Program{tree: tree, opts: opts}
	if err := p.compile(); err != nil {
		return nil, p.explain(err)
	}
	return p, nil
}

// explain adds the template to an error.
func (p *Program) explain(err error) error {
	if _, ok := err.(*Ambiguity); ok { //nolint:errorlint // it is never wrapped, and names the template itself
		return err
	}
	return fmt.Errorf("template %.200q: %w", p.tree.Text, err)
}

func (p *Program) compile() error {
	if err := p.parseConstraints(); err != nil {
		return err
	}
	l, err := newLayout(p.tree, p.opts.HTTP)
	if err != nil {
		return err
	}
	p.traits = l.traits
	p.declare(l)
	p.declareItems(l)

	b := builder{Program: p, layout: l}
	if l.origin != nil {
		p.origin = b.part(l.origin)
	}
	if p.isPlain(l.head) {
		p.segmentsOnly = !p.several && !p.repeated && int(p.slots) == len(p.uses) && l.origin == nil && l.tail == nil
	} else {
		p.head.Store(b.part(l.head))
	}
	for i, it := range l.items {
		if p.items[i].use < 0 && !it.bare || p.items[i].use >= 0 && p.isPicky(&p.uses[p.items[i].use]) {
			p.items[i].value = b.part(it.value)
			if p.checked = true; len(it.value) == 1 && it.value[0].op == nil {
				p.items[i].value.fixed = new(pct.DecodeForm(it.value[0].text))
			}
		}
	}
	if l.tail != nil {
		p.tail = b.part(l.tail)
	}
	return b.err
}

func (p *Program) parseConstraints() error {
	if len(p.opts.Where) == 0 {
		return nil
	}
	names := p.tree.Names()
	p.constraints = map[string]*constraint{}
	for _, name := range slices.Sorted(maps.Keys(p.opts.Where)) {
		if !slices.Contains(names, name) {
			return fmt.Errorf("constraint on %q: no such variable; the variables are %q", name, names)
		}
		expr := p.opts.Where[name]
		c, err := regular.ParseConstraint(expr)
		var re *regexp.Regexp
		if err == nil {
			re, err = regexp.Compile(`^(?:` + expr + `)$`)
		}
		if err != nil {
			return fmt.Errorf("constraint %#q on %q: %w", expr, name, err)
		}
		p.constraints[name] = &constraint{c, re}
	}
	return nil
}

// headPart returns the head, which a plain template builds when it is first needed.
func (p *Program) headPart() *part {
	if head := p.head.Load(); head != nil {
		return head
	}
	b := p.builder()
	b.trusted = true
	p.head.Store(b.part(b.layout.head)) // a plain template is within every budget
	return p.head.Load()
}

// builder returns a builder for p, which has compiled before.
func (p *Program) builder() *builder {
	l, _ := newLayout(p.tree, p.opts.HTTP)
	return &builder{Program: p, layout: l}
}

// Tree returns the template.
func (p *Program) Tree() *syntax.Tree { return p.tree }

// HasHost reports whether a route names a host.
func (p *Program) HasHost() bool { return p.origin != nil }

// HasSeveral reports whether a variable can take several segments of the path.
func (p *Program) HasSeveral() bool { return p.several }

// Allows reports whether text satisfies the constraint on a variable, if it has one.
func (p *Program) Allows(name, text string) bool {
	c := p.constraints[name]
	return c == nil || c.re.MatchString(text)
}

// Options returns the options that p was compiled with.
func (p *Program) Options() *Options { return &p.opts }

// InFragment reports whether a use of a variable is in the fragment, which no request has.
func (p *Program) InFragment(spec *syntax.VarSpec) bool {
	return slices.ContainsFunc(p.uses, func(u use) bool { return u.spec == spec && u.zone == inFragment })
}

// IsSegmentsOnly reports whether each variable is one whole, required segment of the path.
func (p *Program) IsSegmentsOnly() bool { return p.segmentsOnly }
