package router

// This file compiles the prefix of a group on its own, and says whether a request is under it.

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/template"
	"github.com/uriway/uriway/template/syntax"
)

// A prefix is the paths that are under a group.
type prefix struct {
	*options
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

// prefixOptions returns the options that the prefix of r is compiled with. If that is just the prefix of another router's
// subrouter, they have the meaning that it has there. The table is locked.
func (r *Router) prefixOptions() *options {
	if g := r.nearest(func(g *Router) bool { return g.spelled != nil || g.prefix != "" }); g != nil && g.spelled != nil {
		return r.resolve(g.spelledNow(), nil)
	}
	return r.options()
}

// spelledNow returns the settings of a router whose routes spell out its prefix.
func (r *Router) spelledNow() adapt.Settings {
	settings := *r.spelled
	if settings.Again != nil {
		_, settings = settings.Again()
	}
	return settings
}

// compilePrefix returns the prefix of r. With claims set, its programs serve no path. The table is locked.
func (r *Router) compilePrefix(claims bool) (p prefix, err error) {
	p.options = r.prefixOptions()
	t, rules, err := r.whole(cmp.Or(p.Prefix, "/"), p.options) // with the slash, a host alone can be joined to the paths around it
	if err != nil {
		return p, err
	}
	nodes := withoutFinalSlash(pathNodes(t))
	_, path := splitOrigin(textOf(nodes))
	p.isBareOwn = path != "" && !strings.HasSuffix(p.Prefix, "/")

	slashed := withFinalSlash(nodes)
	if path == "" {
		nodes = slashed
	}
	names := (&syntax.Tree{Nodes: nodes}).Names()
	rules.Where = maps.Clone(rules.Where)
	maps.DeleteFunc(rules.Where, func(name, _ string) bool { return !slices.Contains(names, name) }) // it was in the query
	rules.Greedy, rules.StrictQuery = true, false
	rules.Mode = layout.Mode{HTTP: true, Claims: claims}
	compile := func(nodes []syntax.Node) (*program.Program, error) {
		return program.Compile(&syntax.Tree{Text: textOf(nodes), Flags: t.Tree().Flags, Nodes: nodes}, rules)
	}
	if p.bare, err = compile(nodes); err == nil {
		p.below, err = compile(append(slices.Clip(slashed), belowNode))
	}
	return p, err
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

// key returns a text that two prefixes have in common if they read all paths alike.
func (p prefix) key() string {
	rules, _ := json.Marshal(p.below.Options) // they are texts, numbers and flags
	return fmt.Sprintf("%q %v %v %s", p.bare.Tree.Text, p.below.Tree.Flags, p.isBareOwn, rules)
}

// read reports whether a path is under p. If it is, read sets vars to the variables of p, and returns the part of the
// target that they are from. The indexes of scopes and fences hold the same two programs, so they say the same.
func (p prefix) read(target program.Target, vars *capture.Vars) (part program.Target, isUnder bool) {
	matches := func(prog *program.Program) bool {
		*vars = capture.Vars{}
		verdict, _ := prog.Match(&target, vars)
		return verdict == program.Match
	}
	target.Query, target.HasQuery = "", false
	if matches(p.bare) {
		return target, true
	}
	if !matches(p.below) {
		return target, false
	}
	path := target.SentPath()
	target.Path, target.Decoded = layout.AsSent(path[:len(path)-len("/")-len(vars.Raw(belowName))]), false
	return target, matches(p.bare)
}

// valuesIn returns the variables that p has in a target.
func (p prefix) valuesIn(target program.Target) map[string]string {
	var vars capture.Vars
	p.read(target, &vars)
	return maps.Collect(match.Vars(vars).All())
}

// holds reports whether every request that a program takes is sure to be under p.
func (p prefix) holds(prog *program.Program) bool {
	if p.below.HasHost() && !prog.HasHost() || p.below.Repeated { // no automaton sees that /{a}/{a} is narrower than /{a}/{b}
		return false
	}
	rules := p.below.Options
	if p.isBareOwn {
		rules.Slash = layout.OptionalSlash
	}
	whole, err := program.Compile(p.below.Tree, rules)
	if err != nil { // what cannot be proved is not sure
		return false
	}
	relation, err := program.Relate(prog, whole)
	return err == nil && relation.Within
}

// length orders prefixes by the segments of their paths, and then one without a host first.
func (p prefix) length() int {
	origin, path := splitOrigin(p.bare.Tree.Text)
	return 2*strings.Count(strings.TrimSuffix(path, "/"), "/") + min(len(origin), 1)
}

// mended returns a target with the path that it stands for, which has no dot segments and no doubled slashes.
func mended(target program.Target) program.Target {
	if faultsOf(&target, nil) != 0 {
		target.Path, target.Decoded = clean(target.SentPath(), 0), false
	}
	return target
}

var slashOpener = strings.NewReplacer("%2F", "/", "%2f", "/")

// opened returns a target as a handler reads it that decodes some of its path and then cleans the whole, as a file server
// does. To that, /admin%2Fa.txt is /admin/a.txt. Other escapes can stay, since matching decodes them.
func opened(target program.Target, part string) program.Target {
	if !target.Decoded { // or else it has no %2F
		target.Path = strings.ReplaceAll(target.Path, part, slashOpener.Replace(part))
	}
	return mended(target)
}
