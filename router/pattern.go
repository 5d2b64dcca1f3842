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
	"github.com/uriway/uriway/internal/header"
	"github.com/uriway/uriway/internal/layout"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/program"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/template"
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
	if text == "" || text[0] == '/' || text[0] == '?' || len(text) > 1 && text[0] == '{' && strings.IndexByte("/?&.;#", text[1]) >= 0 {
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

// compile compiles a template under the prefixes and the defaults of r, which it adds to c.
func (r *Router) compile(own string, c *config) (*template.Template, *program.Program, error) {
	text := own
	for g := range r.outwards {
		if !g.isGroup() && g.parent.Load() != nil && isIndex(text) {
			c.match.Slash = max(c.match.Slash, layout.ClaimedSlash)
		}
		var err error
		if text, err = join(g.prefix, text); err != nil {
			return nil, nil, err
		}
		c.inherit(g)
	}
	if c.err != nil {
		return nil, nil, c.err
	}
	t, err := parse(text, c.syntax|template.PlainText, c.DecodedNames)
	if err != nil {
		return nil, nil, err
	}
	if path, _, _ := strings.Cut(text, "?"); hasDotSegment(path, true) {
		return nil, nil, errors.New(`no request can reach a path with a "." or ".." segment`)
	}
	if c.isScope {
		c.match.Slash = layout.ExactSlash
	} else if c.strict {
		if err := r.findSlip(own, t, c); err != nil {
			return nil, nil, fmt.Errorf("the Strict option: %w", err)
		}
	}
	r.inheritConstraints(t, c)
	c.match.HTTP = true
	c.match.Foreign = c.Foreign
	prog, err := program.Compile(t.Tree(), c.match)
	if a, ok := errors.AsType[*program.Ambiguity](err); ok {
		err = (*match.AmbiguityError)(a)
	}
	return t, prog, err
}

var indexPath = regexp.MustCompile(`^/({\+[^{},]+})?($|\?|{\?)`)

// isIndex reports whether a template of a mounted router takes the path "/", which is then the mount's prefix.
func isIndex(text string) bool { return indexPath.MatchString(text) }

func parse(text string, opts template.Option, decodedNames bool) (*template.Template, error) {
	t, err := template.Parse(text, opts)
	if err != nil || !decodedNames {
		return t, err
	}
	for _, n := range t.Tree().Nodes { // nobody else has the tree yet
		for i := range n.Vars {
			n.Vars[i].Name = pct.Decode(n.Vars[i].Name)
		}
	}
	return t, nil
}

// inheritConstraints adds the constraints of r and of the groups around it, for the variables that t has.
func (r *Router) inheritConstraints(t *template.Template, c *config) {
	for g := range r.outwards {
		for name, expr := range g.config.match.Where {
			if _, set := c.match.Where[name]; !set && slices.Contains(t.Names(), name) {
				c.match.Constrain(name, expr)
			}
		}
	}
}

// pathOf returns the text of a template without its origin, its query and its fragment.
func pathOf(t *template.Template) string {
	var text strings.Builder
	for _, n := range t.Tree().Nodes {
		if n.Op != nil && strings.IndexAny(n.Op.First, "?&#") == 0 {
			break
		}
		if end := strings.IndexAny(n.Text, "?#"); n.Op == nil && end >= 0 {
			text.WriteString(n.Text[:end])
			break
		}
		text.WriteString(n.Text)
	}
	_, path := splitOrigin(text.String())
	return layout.AsSent(path)
}
