package compat

// This file is chi's subrouters. Each is an Exclusive router whose routes spell out the prefixes around them, so that
// one translation reads the whole pattern.

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/router"
)

// A chiMount is where a subrouter stands.
type chiMount struct {
	prefix     []token // with those around it, and without a final slash
	depth      int
	order      string // what the order of each of its routes starts with
	servesBare bool   // its route "/" also takes the prefix without a slash
}

// Route is chi's Route, with the middleware of the subrouter's Use: fn adds the routes under pattern. As in chi, the
// subrouter owns its prefix. A request under it never falls to a catch-all outside it, and mw wraps its 404 and 405
// too. It panics on an error.
//
// If a route has a variable of the same name as the prefix, its handler gets its own and mw gets that of the prefix.
// In the template, the prefix's has the depth of the subrouter after its name: /orgs/{id_1}/users/{id}.
func (c *Chi) Route(pattern string, fn func(*Chi), mw ...func(http.Handler) http.Handler) {
	sub, err := c.subrouter(pattern, mw)
	if err == nil && fn == nil {
		err = errors.New("the function is nil")
	}
	if err != nil {
		must(fmt.Errorf("chi subrouter %s: %w", brief.Quote(pattern), err))
	}
	fn(sub)
}

func (c *Chi) subrouter(pattern string, mw []func(http.Handler) http.Handler) (*Chi, error) {
	method, own, err := tokenizeChi(pattern)
	if err != nil {
		return nil, err
	}
	if method != "" || own[len(own)-1].text == catchAll {
		return nil, errors.New("it must be a path, with no method and no *")
	}
	bare, slashed := own, append(slices.Clip(own), token{text: "/"})
	servesBare := true
	if last := own[len(own)-1]; strings.HasSuffix(last.text, "/") {
		bare, slashed = appendLiteral(slices.Clone(own[:len(own)-1]), strings.TrimSuffix(last.text, "/")), own
		servesBare = pattern == "/" && c.mount.servesBare
	} else {
		c.tree.giveToSubrouter(c.tree.place(bare), c.router)
		c.tree.giveToSubrouter(c.tree.place(slashed), c.router)
	}
	below := c.tree.place(append(slices.Clip(slashed), catchAllToken))
	if c.tree.hasSubrouter(below) {
		return nil, errors.New("another subrouter has that prefix; add these routes in its function")
	}
	c.tree.giveToSubrouter(below, c.router)
	m := chiMount{
		prefix: slices.Concat(c.mount.prefix, bare), depth: c.mount.depth + 1, servesBare: servesBare,
		order: c.mount.order + c.tree.order(below),
	}
	for i := len(c.mount.prefix); i < len(m.prefix); i++ {
		m.prefix[i].depth = m.depth
	}

	t, err := fromChi("", m.before(nil))
	if err != nil {
		return nil, err
	}
	settings := t.settings(c.tree.family, m.order+string(lastStep))
	if settings.Prefix = t.text.String(); !servesBare {
		settings.Prefix += "/"
	}
	sub := router.New(router.Loose(), router.Exclusive(), router.WrapReplies(), router.With(m.showingPrefix(mw)...))
	err = c.router.Mount("", adapt.Handler{Handler: sub, Settings: settings})
	return &Chi{router: sub, tree: newChiTree(c.tree.family), mount: &m}, err
}

// before returns the prefix and then some tokens. A variable whose name comes again gets its alias.
func (m chiMount) before(own []token) []token {
	all := slices.Concat(m.prefix, own)
	for i, v := range m.prefix {
		if v.isVariable && unusedName(v.name, all[i+1:]) != v.name {
			all[i].name = v.alias()
		}
	}
	return all
}

func (t token) alias() string { return fmt.Sprint(t.name, "_", t.depth) }

// isRoot reports whether a pattern takes the path "/".
func isRoot(tokens []token) bool {
	return tokens[0].text == "/" && (len(tokens) == 1 || tokens[1].text == catchAll)
}

// showingPrefix returns middleware around which each variable of the prefix has its own name, even if a route has
// taken that. chi runs a subrouter's middleware before it looks at the subrouter's routes, so a guard reads the prefix.
func (m chiMount) showingPrefix(mw []func(http.Handler) http.Handler) []func(http.Handler) http.Handler {
	aliases := map[string]string{}
	for _, v := range m.prefix {
		if v.isVariable {
			aliases[v.name] = v.alias()
		}
	}
	if len(aliases) == 0 || len(mw) == 0 {
		return mw
	}
	type hiddenKey struct{ order string }
	key := &hiddenKey{m.order}
	enter := before(func(req *http.Request) *http.Request {
		vars, hidden := router.Vars(req), map[string]string{}
		for name, alias := range aliases {
			if vars.Has(alias) {
				hidden[name] = vars.Get(name)
			}
		}
		if len(hidden) > 0 {
			req = req.WithContext(context.WithValue(req.Context(), key, hidden))
		}
		for name := range hidden {
			router.SetVar(req, name, vars.Get(aliases[name]))
		}
		return req
	})
	leave := before(func(req *http.Request) *http.Request {
		hidden, _ := req.Context().Value(key).(map[string]string)
		for name, text := range hidden {
			req = new(*req)
			router.SetVar(req, name, text)
		}
		return req
	})
	return slices.Concat(enter, mw, leave)
}

// before returns middleware that hands on the request that change returns.
func before(change func(*http.Request) *http.Request) []func(http.Handler) http.Handler {
	return []func(http.Handler) http.Handler{func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) { next.ServeHTTP(w, change(req)) })
	}}
}
