package router

// This file reads "[METHOD ]TEMPLATE", and joins a template to the prefixes of its groups.

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/engine"
	"github.com/uriway/uriway/internal/pct"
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
	for _, c := range []byte(method) {
		if !pct.Unreserved.Has(c) && strings.IndexByte("!#$%&'*+^`|", c) < 0 {
			return "", "", fmt.Errorf("%q is not a method", method)
		}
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
		return "", fmt.Errorf("%q must start with a slash", text)
	case inner != "" && outer != "":
		return "", fmt.Errorf("its group already has the host %q", outer)
	case strings.HasPrefix(path, "/"), strings.HasPrefix(path, "{/"):
		prefix = strings.TrimSuffix(prefix, "/")
	}
	return outer + inner + prefix + path, nil
}

// compile compiles a template under the prefixes and the defaults of r, which it adds to c.
func (r *Router) compile(text string, c *config) (*template.Template, *engine.Program, error) {
	for g := r; g != nil; g = g.parent {
		var err error
		if text, err = join(g.prefix, text); err != nil {
			return nil, nil, err
		}
		c.inherit(&g.config)
	}
	if c.err != nil {
		return nil, nil, c.err
	}
	t, err := template.Parse(text, c.syntax, template.PlainText)
	if err != nil {
		return nil, nil, err
	}
	if path, _, _ := strings.Cut(text, "?"); hasDotSegment(path, true) {
		return nil, nil, errors.New(`no request can reach a path with a "." or ".." segment`)
	}
	for g := r; g != nil; g = g.parent {
		for name, expr := range g.config.match.Where {
			if _, set := c.match.Where[name]; !set && slices.Contains(t.Names(), name) {
				c.match.Constrain(name, expr)
			}
		}
	}
	c.match.HTTP = true
	prog, err := engine.Compile(t.Tree(), c.match)
	return t, prog, err
}
