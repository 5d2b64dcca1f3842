package router

// This file compiles the prefix of a group on its own, for its replies and for Exclusive.

import (
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/template"
	"github.com/uriway/uriway/template/syntax"
)

// A prefix is the paths that are under a group.
type prefix struct {
	bare      *program.Program // without a final slash; "/" if the prefix has no path
	below     *program.Program // the prefix, a slash, and the variable belowName
	isBareOwn bool             // the bare prefix is a path that below does not have, and that is under the group
}

// belowName is a name that no template can give a variable.
const belowName = "\x00below"

var belowNode = syntax.Node{Text: "{+…}", Op: template.MustParse("{+x}").Tree().Nodes[0].Op, Vars: []syntax.VarSpec{{Name: belowName}}}

func (p prefix) programs() []*program.Program {
	if p.isBareOwn {
		return []*program.Program{p.bare, p.below}
	}
	return []*program.Program{p.below}
}

// compilePrefix returns the prefix of r, and the options that hold there. With claims set, its programs serve no path.
func (r *Router) compilePrefix(claims bool) (p prefix, c *config, err error) {
	c = new(config)
	if adapted := r.nearest(func(g *Router) bool { return g.config.Prefix != "" }); adapted != nil {
		c.adapt(adapted.config.Settings)
	}
	t, err := r.parse(c.Prefix, c)
	if err != nil {
		return p, nil, err
	}
	nodes := withoutFinalSlash(pathNodes(t))
	_, path := splitOrigin(textOf(nodes))
	p.isBareOwn = path != "" && !strings.HasSuffix(c.Prefix, "/")

	slashed := withFinalSlash(nodes)
	if path == "" {
		nodes = slashed
	}
	r.inheritConstraints((&syntax.Tree{Nodes: nodes}).Names(), c)
	c.match.Greedy, c.match.StrictQuery = true, false
	c.match.Mode = layout.Mode{HTTP: true, Claims: claims}
	compile := func(nodes []syntax.Node) (*program.Program, error) {
		return program.Compile(&syntax.Tree{Text: textOf(nodes), Flags: t.Tree().Flags, Nodes: nodes}, c.match)
	}
	if p.bare, err = compile(nodes); err == nil {
		p.below, err = compile(append(slices.Clip(slashed), belowNode))
	}
	return p, c, err
}

func withoutFinalSlash(nodes []syntax.Node) []syntax.Node {
	last := len(nodes) - 1
	switch {
	case last < 0 || nodes[last].Op != nil:
		return nodes
	case nodes[last].Text == "/":
		return nodes[:last]
	}
	return append(slices.Clip(nodes[:last]), syntax.Node{Text: strings.TrimSuffix(nodes[last].Text, "/")})
}

func withFinalSlash(nodes []syntax.Node) []syntax.Node {
	last := len(nodes) - 1
	if last < 0 || nodes[last].Op != nil {
		return append(slices.Clip(nodes), syntax.Node{Text: "/"})
	}
	return append(slices.Clip(nodes[:last]), syntax.Node{Text: nodes[last].Text + "/"})
}
