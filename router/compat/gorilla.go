package compat

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/router"
)

// A Gorilla adds routes to a router by the patterns of gorilla/mux, with their meaning. Among the routes that were
// added through a Gorilla, the first that matches wins, and one that is shadowed is no error.
//
// A pattern is "[METHOD ][HOST]PATH[?KEY=VALUE&…]", with the arguments of Methods, Host, Path and Queries:
//
//	PUT {bucket:.+}.example.com/{key:.+}?uploadId={id:.*}&acl=
//
// Under a group, the path may be empty. An empty VALUE takes any. For PathPrefix, end the path with {rest:.*}. For Headers, give Add the option
// [router.Header].
type Gorilla struct{ router *router.Router }

// NewGorilla returns a Gorilla that adds its routes to r, which may be a group.
func NewGorilla(r *router.Router) *Gorilla { return &Gorilla{r} }

// gorillaRoutes counts the routes of every Gorilla, so that those of several groups are in one order.
var gorillaRoutes atomic.Uint64

// Add is [router.Router.Add] for a gorilla pattern.
func (g *Gorilla) Add(pattern string, h http.Handler, opts ...router.Option) (*router.Route, error) {
	t, err := fromGorilla(pattern)
	var rt *router.Route
	if err == nil {
		settings := t.settings("gorilla", fmt.Sprintf("%016x", gorillaRoutes.Add(1)))
		rt, err = g.router.Add(t.text.String(), adapt.Handler{Handler: h, Settings: settings}, opts...)
	}
	if err != nil {
		return nil, fmt.Errorf("gorilla pattern %s: %w", brief.Quote(pattern), err)
	}
	return rt, nil
}

// Handle is like [Gorilla.Add] but panics on an error.
func (g *Gorilla) Handle(pattern string, h http.Handler) {
	_, err := g.Add(pattern, h)
	must(err)
}

// HandleFunc is like [Gorilla.Add] but panics on an error.
func (g *Gorilla) HandleFunc(pattern string, h func(http.ResponseWriter, *http.Request)) {
	g.Handle(pattern, http.HandlerFunc(h))
}

// ServeHTTP serves the router.
func (g *Gorilla) ServeHTTP(w http.ResponseWriter, req *http.Request) { g.router.ServeHTTP(w, req) }

func fromGorilla(pattern string) (*translation, error) {
	method, tokens, err := tokenize(pattern)
	if err != nil {
		return nil, err
	}
	for i, v := range tokens {
		if v.isVariable && (v.name == "" || v.hasExpr && v.expr == "") {
			return nil, fmt.Errorf("%s lacks its name or its regexp", brief.Text(v.text))
		}
		if v.isVariable && unusedName(v.name, tokens[i+1:]) != v.name { // in gorilla the later one has the name
			tokens[i].name = unusedName(v.name, tokens)
		}
	}
	body, query := cutTokens(tokens, "?")
	host, path := cutTokens(body, "/")
	if path == nil && host != nil { // with neither, it is for the prefix of its group
		return nil, errors.New("it has no path; for any path, write /{rest:.*}")
	}
	t := newTranslation(method)
	err = t.gorillaHost(host)
	if err == nil {
		err = t.gorillaPart(path, adapt.Literal, true)
	}
	if err == nil {
		err = t.gorillaQuery(query)
	}
	return t, err
}

func (t *translation) gorillaHost(host []token) error {
	for i, v := range host {
		switch {
		case v.isVariable && !v.hasExpr:
			host[i].expr, host[i].hasExpr = "[^.]+", true
		case i == len(host)-1 && strings.HasSuffix(v.text, ":"):
			return errors.New("routes are not chosen by scheme; leave it out, and check it in a middleware")
		case !v.isVariable && strings.ContainsAny(v.text, " \t"):
			return errors.New("a host cannot hold a space")
		}
	}
	return t.gorillaPart(host, adapt.Literal, false)
}

// gorillaPart writes a host, a path or the value of a query key.
func (t *translation) gorillaPart(tokens []token, literal func(string) string, isPath bool) error {
	for _, v := range tokens {
		if !v.isVariable {
			t.text.WriteString(literal(v.text))
			continue
		}
		t.foreign.MayBeEmpty[v.name] = v.hasExpr // then the regexp decides
		if err := t.variable(v, isPath); err != nil {
			return err
		}
	}
	return nil
}

// gorillaQuery writes a query, whose tokens start with its '?'.
func (t *translation) gorillaQuery(rest []token) error {
	var keys []string
	for len(rest) > 0 {
		t.text.WriteByte(rest[0].text[0])
		var item []token
		item, rest = cutTokens(append(appendLiteral(nil, rest[0].text[1:]), rest[1:]...), "&")
		key, value := cutTokens(item, "=")
		if len(key) != 1 || key[0].isVariable {
			return errors.New("each query key must be literal text")
		}
		if slices.Contains(keys, key[0].text) {
			return fmt.Errorf("the query has the key %s twice; join the two regexps", brief.Quote(key[0].text))
		}
		keys = append(keys, key[0].text)
		t.text.WriteString(adapt.QueryLiteral(key[0].text))
		if value == nil || len(value) == 1 && value[0].text == "=" {
			continue
		}
		t.text.WriteByte('=')
		value[0].text = value[0].text[1:]
		if err := t.gorillaPart(value, adapt.QueryLiteral, false); err != nil {
			return err
		}
	}
	return nil
}
