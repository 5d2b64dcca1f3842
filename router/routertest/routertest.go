// Package routertest checks the links of HTML templates and of pages, in tests. It is apart from package router, so that a
// program without pages links no html/template and no HTML parser.
package routertest

import (
	"cmp"
	"errors"
	"fmt"
	"html/template"
	"slices"
	"strings"
	"text/template/parse"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/slip"
	"github.com/uriway/uriway/router"
)

// CheckTemplates checks each call of the function fn, which is r.Link, in t and its associated templates. It walks every
// branch, and reports each unknown route, unknown variable, and required variable that is not given, with the template's
// name and line. What is known only at run time passes.
func CheckTemplates(r *router.Router, t *template.Template, fn string) error {
	return (&checker{router: r, fn: fn}).check(t)
}

// CheckTemplatesFrom is [CheckTemplates] for a function fn that is r.LinkFrom. A variable that the route inherits need not
// be given.
func CheckTemplatesFrom(r *router.Router, t *template.Template, fn string) error {
	return (&checker{router: r, fn: fn, takesRequest: true}).check(t)
}

func (c *checker) check(t *template.Template) error {
	if c.router == nil || t == nil {
		return errors.New("CheckTemplates needs a router and a template")
	}
	c.seen = map[string]bool{}
	templates := t.Templates()
	slices.SortFunc(templates, func(a, b *template.Template) int { return cmp.Compare(a.Name(), b.Name()) })
	for _, one := range templates {
		// Running a template derives a copy of another for each context in which that is called.
		if one.Tree != nil && !strings.Contains(one.Name(), "$htmltemplate_") {
			c.tree = one.Tree
			c.walk(one.Tree.Root)
		}
	}
	return errors.Join(c.findings...)
}

type checker struct {
	router       *router.Router
	fn           string
	takesRequest bool // as its first argument
	tree         *parse.Tree
	seen         map[string]bool
	findings     []error
}

func (c *checker) walk(node parse.Node) {
	switch n := node.(type) {
	case *parse.ListNode:
		for i := 0; n != nil && i < len(n.Nodes); i++ {
			c.walk(n.Nodes[i])
		}
	case *parse.IfNode:
		c.branch(&n.BranchNode)
	case *parse.RangeNode:
		c.branch(&n.BranchNode)
	case *parse.WithNode:
		c.branch(&n.BranchNode)
	case *parse.ActionNode:
		c.walk(n.Pipe)
	case *parse.TemplateNode:
		c.walk(n.Pipe)
	case *parse.ChainNode:
		c.walk(n.Node)
	case *parse.PipeNode:
		for i := 0; n != nil && i < len(n.Cmds); i++ {
			c.command(n, i)
		}
	}
}

func (c *checker) branch(n *parse.BranchNode) {
	c.walk(n.Pipe)
	c.walk(n.List)
	c.walk(n.ElseList)
}

// command checks one command of a pipeline. The result of the one before it is its last argument.
func (c *checker) command(pipe *parse.PipeNode, i int) {
	words := pipe.Cmds[i].Args
	for _, word := range words {
		c.walk(word)
	}
	if name, ok := words[0].(*parse.IdentifierNode); !ok || name.Ident != c.fn {
		return
	}
	args := words[1:]
	if i > 0 {
		args = append(slices.Clip(args), pipe.Cmds[i-1])
	}
	for _, fault := range c.faults(args) {
		place, _ := c.tree.ErrorContext(words[0])
		finding := fmt.Errorf("%s: template %q: %w", place, c.tree.Name, fault)
		if !c.seen[finding.Error()] {
			c.seen[finding.Error()] = true
			c.findings = append(c.findings, finding)
		}
	}
}

// constant returns the text of an argument, if that is known before the template runs.
func constant(node parse.Node) (text string, ok bool) {
	switch n := node.(type) {
	case *parse.StringNode:
		return n.Text, true
	case *parse.CommandNode:
		if len(n.Args) == 1 {
			return constant(n.Args[0])
		}
	case *parse.PipeNode:
		if len(n.Cmds) == 1 {
			return constant(n.Cmds[0])
		}
	}
	return "", false
}

// faults returns what is surely wrong with the arguments of a call.
func (c *checker) faults(args []parse.Node) (faults []error) {
	if c.takesRequest && len(args) > 0 {
		if text, ok := constant(args[0]); ok {
			return []error{fmt.Errorf("%s needs the request before the name of a route; write %[1]s $.Req %q", c.fn, text)}
		}
		args = args[1:]
	}
	if len(args) == 0 {
		return []error{fmt.Errorf("%s needs the name of a route", c.fn)}
	}
	route, ok := constant(args[0])
	if !ok {
		return nil
	}
	p, inherited, err := adapt.ProgramOf(c.router, route)
	if err != nil {
		return []error{err}
	}
	args = args[1:]
	knowsAll := len(args)%2 == 0
	if !knowsAll { // the first supplies the other variables
		if name, ok := constant(args[0]); ok {
			return []error{fmt.Errorf("link to %q: the names and values from %q on do not pair up; give each name one value", route, name)}
		}
		args = args[1:]
	}
	names, missing := p.Tree.Names(), p.Required()
	if c.takesRequest {
		missing = slices.DeleteFunc(missing, func(name string) bool { return slices.Contains(inherited, name) })
	}
	for pair := range slices.Chunk(args, 2) {
		name, ok := constant(pair[0])
		knowsAll = knowsAll && ok
		if ok && !slices.Contains(names, name) {
			fix := "remove it"
			if len(names) > 0 {
				fix = fmt.Sprintf("write %q, or remove it", slip.Nearest(name, slices.Values(names)))
			}
			faults = append(faults, fmt.Errorf("link to %q: %q is not one of the variables %s; %s", route, name, brief.List(names), fix))
		}
		missing = slices.DeleteFunc(missing, func(required string) bool { return required == name })
	}
	for i := 0; knowsAll && i < len(missing); i++ {
		faults = append(faults, fmt.Errorf("link to %q: the required variable %q is not given; add %[2]q and its value", route, missing[i]))
	}
	return faults
}
