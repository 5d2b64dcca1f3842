package router

// This file reads "[METHOD ]TEMPLATE", and joins a template to the prefixes of its groups.

import (
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/table/header"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/template"
	"github.com/uriway/uriway/template/syntax"
)

var standardMethods = []string{
	http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPut, http.MethodPatch,
	http.MethodDelete, http.MethodConnect, http.MethodOptions, http.MethodTrace,
}

// splitPattern returns the method of a pattern, or "", and its template.
func splitPattern(pattern string) (method, text string, err error) {
	i := strings.IndexAny(pattern, " \t{/")
	if i < 0 || pattern[i] == '{' || pattern[i] == '/' {
		return "", pattern, nil
	}
	method, text = pattern[:i], strings.TrimLeft(pattern[i:], " \t")
	if j := slices.IndexFunc(standardMethods, func(m string) bool { return strings.EqualFold(m, method) }); j >= 0 {
		if method != standardMethods[j] {
			return "", "", fmt.Errorf("methods are case-sensitive: write %s", standardMethods[j])
		}
		return standardMethods[j], text, nil
	}
	if method != "" && !header.IsToken(method) {
		return "", "", fmt.Errorf("%s is not a method", brief.Quote(method))
	}
	return method, text, nil
}

// splitOrigin splits a template before its path. The origin is "" if it has no host.
func splitOrigin(text string) (origin, path string) {
	inside, isExpression := strings.CutPrefix(text, "{")
	hasLead := isExpression && strings.IndexAny(inside, "/?&.;#") == 0 // which no host starts with
	if hasLead || strings.HasPrefix(text, "?") {
		return "", text
	}
	for i := 0; i < len(text); i++ {
		switch rest := text[i:]; {
		case strings.HasPrefix(rest, "://"):
			i += 2
		case rest[0] == '/', strings.HasPrefix(rest, "{/"), strings.HasPrefix(rest, "{-prefix|/"):
			return text[:i], rest
		}
	}
	return text, ""
}

// join puts a template under a prefix. Either of them may have a host.
func join(prefix, text string) (string, error) {
	if prefix == "" {
		return text, nil
	}
	outer, prefix := splitOrigin(prefix)
	inner, path := splitOrigin(text)
	switch {
	case inner != "" && path == "":
		return "", fmt.Errorf("%s must start with a slash", brief.Quote(text))
	case inner != "" && outer != "":
		return "", fmt.Errorf("its group already has the host %s", brief.Quote(outer))
	case strings.HasPrefix(path, "/"), strings.HasPrefix(path, "{/"):
		prefix = strings.TrimSuffix(prefix, "/")
	}
	return outer + inner + prefix + path, nil
}

// whole returns a template under the prefixes of r, and what it is to be compiled with.
func (r *Router) whole(own string, o *options) (*template.Template, grammar.Options, error) {
	rules, text := o.Grammar(), own
	defaults, spelledOut := o.defaults, o.Depth
	for g := range r.outwards {
		if g.isMounted() && isIndex(text) {
			rules.Slash = max(rules.Slash, layout.ClaimedSlash)
		}
		prefix := g.prefix
		if isSubrouter := g.spelled != nil && g.spelled.Again != nil; isSubrouter && spelledOut > 0 {
			spelledOut--
		} else if isSubrouter { // a template in a subrouter of chi does not spell its prefix out
			settings := g.spelledNow()
			prefix, spelledOut = settings.Prefix, settings.Depth-1
			for name, expr := range settings.Where {
				defaults = grammar.Constrained(defaults, name, expr)
			}
		}
		if o.Foreign != nil {
			prefix, defaults = renameHidden(prefix, text, o, defaults)
		}
		var err error
		if text, err = join(prefix, text); err != nil {
			return nil, rules, err
		}
	}
	if o.err != nil {
		return nil, rules, o.err
	}
	t, err := o.parse(text, template.PlainText)
	if err != nil {
		return nil, rules, err
	}
	for name, expr := range defaults {
		if _, isSet := rules.Where[name]; !isSet && slices.Contains(t.Names(), name) {
			rules.Where = grammar.Constrained(rules.Where, name, expr)
		}
	}
	return t, rules, nil
}

// renameHidden returns a prefix in which each variable that the text after it has too ends in '_'. In chi and gorilla
// those are two variables, and the inner one has the name. Its default constraint moves to the new name.
func renameHidden(prefix, text string, o *options, defaults map[string]string) (string, map[string]string) {
	outer, errOuter := template.Parse(prefix, o.Syntax())
	inner, errInner := template.Parse(text, o.Syntax())
	if errOuter != nil || errInner != nil { // parsing the whole reports it
		return prefix, defaults
	}
	var renamed strings.Builder
	isHidden := func(name string) bool { return slices.Contains(inner.Names(), name) }
	if !slices.ContainsFunc(outer.Names(), isHidden) {
		return prefix, defaults
	}
	for _, n := range outer.Tree().Nodes {
		for _, v := range n.Vars {
			if !isHidden(v.Name) {
				continue
			}
			name := v.Name + "_"
			for isHidden(name) || slices.Contains(outer.Names(), name) {
				name += "_"
			}
			n.Text = regexp.MustCompile(`([{,][+#./;?&]?)`+regexp.QuoteMeta(v.Name)+`([:*,}])`).ReplaceAllString(n.Text, "${1}"+name+"${2}")
			if expr := o.defaults[v.Name]; expr != "" {
				defaults = grammar.Constrained(defaults, name, expr)
				delete(defaults, v.Name)
			}
		}
		renamed.WriteString(n.Text)
	}
	return renamed.String(), defaults
}

// compile compiles the template of a route under the prefixes of r.
func (r *Router) compile(own string, o *options) (*template.Template, *program.Program, error) {
	if o.Without != nil {
		if prefix, _, err := r.whole("/", o); err == nil && prefix.Names() != nil {
			own = o.Without(prefix.Names())
		}
	}
	t, rules, err := r.whole(own, o)
	if err != nil {
		return nil, nil, err
	}
	for i, n := range t.Tree().Nodes { // nobody else has the tree yet
		if len(n.Vars) == 1 && slices.Contains(o.Mandatory, n.Vars[0].Name) && strings.IndexAny(n.Op.First, ".;") == 0 {
			required := *n.Op
			required.Expected = true
			t.Tree().Nodes[i].Op = &required
		}
	}
	if path, _, _ := strings.Cut(t.String(), "?"); hasDotSegment(path, true) {
		return nil, nil, errDotSegment
	}
	if o.strict {
		if err := r.findSlip(own, t, o); err != nil {
			return nil, nil, fmt.Errorf("the Strict option: %w", err)
		}
	}
	prog, err := program.Compile(t.Tree(), rules)
	if a, ok := errors.AsType[*program.Ambiguity](err); ok {
		err = (*match.AmbiguityError)(a)
	}
	return t, prog, err
}

var errDotSegment = errors.New(`no request can reach a path with a "." or ".." segment`)

var indexPath = regexp.MustCompile(`^/({\+[^{},]+})?($|\?|{\?)`)

// isIndex reports whether a template of a mounted router takes the path "/", which is then the mount's prefix.
func isIndex(text string) bool { return indexPath.MatchString(text) }

// pathNodes returns the nodes of a template up to its query or its fragment.
func pathNodes(t *template.Template) []syntax.Node {
	nodes := t.Tree().Nodes
	for i, n := range nodes {
		switch end := strings.IndexAny(n.Text, "?#"); {
		case n.Op != nil && strings.IndexAny(n.Op.First, "?&#") == 0, end == 0:
			return nodes[:i]
		case n.Op == nil && end > 0:
			return append(slices.Clip(nodes[:i]), syntax.Node{Text: n.Text[:end]})
		}
	}
	return nodes
}

func textOf(nodes []syntax.Node) string {
	var text strings.Builder
	for _, n := range nodes {
		text.WriteString(n.Text)
	}
	return text.String()
}

// pathOf returns the text of a template without its origin, its query and its fragment.
func pathOf(t *template.Template) string {
	_, path := splitOrigin(textOf(pathNodes(t)))
	return layout.AsSent(path)
}
