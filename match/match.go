// Package match reads URIs back into the variables of a URI Template.
//
//	m := match.MustCompile(template.MustParse("/repos/{owner}/issues{/number}{?state}"))
//
//	/repos/kit/issues/7?state=open   matches: owner "kit", number "7", state "open"
//	/repos/a%2Fb/issues?utm=x        matches: owner "a/b"
//	/repos/a/b/issues                does not match
//
// RFC 6570 section 1.4 allows this for a template whose expressions are delimited. [Compile] decides exactly
// whether they are: it refuses a template if, and only if, some URI has two readings. A [Set] finds the
// winner among many templates.
//
// Matching takes time and memory linear in the length of the URI, for every template. A URI over 1 MiB does
// not match. The file docs/matching.md has the rules.
package match

import (
	"errors"
	"regexp"
	"sync"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/template"
)

// A Matcher matches URIs against one template. It is safe for concurrent use.
type Matcher struct {
	prog   *program.Program
	regexp func() *regexp.Regexp
}

// An Option changes what a template matches.
type Option struct{ apply func(*grammar.Options) }

// Where requires the decoded value of a variable to match expr, whole. The syntax is that of package regexp,
// without \b, and with ^ and $ only at the ends. The constraint takes part in the ambiguity check.
func Where(name, expr string) Option {
	return Option{func(o *grammar.Options) { o.Where = grammar.Constrained(o.Where, name, expr) }}
}

// Greedy accepts an ambiguous template. Optional expressions are defined where they can be, and then earlier
// variables take as much as they can.
func Greedy() Option { return Option{func(o *grammar.Options) { o.Greedy = true }} }

// AllowEmpty lets {x}, {/x} and {.x} match an empty value.
func AllowEmpty() Option { return Option{func(o *grammar.Options) { o.AllowEmpty = true }} }

// StrictQuery refuses query keys that the template does not name. An exploded variable such as {?filter*}
// names them all.
func StrictQuery() Option { return Option{func(o *grammar.Options) { o.StrictQuery = true }} }

// Compile prepares a template for matching. If some URI has two readings, the error is an [*AmbiguityError].
// If the template is too intricate to decide, it is a syntax.ErrLimit.
func Compile(t *template.Template, opts ...Option) (*Matcher, error) {
	prog, err := compile(t, opts)
	if err != nil {
		return nil, err
	}
	compileRegexp, err := prog.Grammar().Regexp() // Regexp cannot fail, so this is the time to find out
	if err != nil {
		return nil, program.Explain(prog.Tree, err)
	}
	return &Matcher{prog, sync.OnceValue(compileRegexp)}, nil
}

// MustCompile is like [Compile] but panics on an error.
func MustCompile(t *template.Template, opts ...Option) *Matcher {
	m, err := Compile(t, opts...)
	if err != nil {
		panic(err)
	}
	return m
}

func compile(t *template.Template, opts []Option) (*program.Program, error) {
	if t == nil {
		return nil, errors.New("the template is nil")
	}
	var options grammar.Options
	for _, opt := range opts {
		if opt.apply != nil {
			opt.apply(&options)
		}
	}
	prog, err := program.Compile(t.Tree(), options)
	if a, ok := errors.AsType[*program.Ambiguity](err); ok {
		return nil, (*AmbiguityError)(a)
	}
	return prog, err
}

// Match reports whether uri matches, and if so returns its variables.
func (m *Matcher) Match(uri string) (vars Vars, ok bool) {
	if len(uri) > program.MaxURI {
		return Vars{}, false
	}
	var target program.Target
	target.SetURI(uri)
	if verdict, _ := m.prog.Match(&target, (*capture.Vars)(&vars)); verdict != program.Match {
		return Vars{}, false
	}
	return vars, true
}

// Regexp returns an anchored expression for the URIs that m matches. Each variable has a group that holds its
// text, still encoded. The group has the variable's name, with '_' for each character that is not an ASCII
// letter, a digit or '_', and with more '_' at the end if that name is taken. Where a variable can stand in
// several places the name is on several groups, and [regexp.Regexp.Expand] finds the one that took part.
//
// A regexp cannot check that a repeated variable has one value, and takes required query keys only in the
// template's order. The file docs/matching.md has the details.
func (m *Matcher) Regexp() *regexp.Regexp { return m.regexp() }
