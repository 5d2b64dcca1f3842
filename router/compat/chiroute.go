package compat

// This file is chi's subrouters. Each is an Exclusive router whose routes spell out the prefixes around them, so that
// one translation reads the whole pattern.

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/router"
)

// A chiStand is where a subrouter stands in the router around it.
type chiStand struct {
	outer      *chiTree
	prefix     []token // without a final slash
	order      string
	servesBare bool // its pattern does not end in a slash
}

// A chiMount is where a subrouter stands among all the routers around it.
type chiMount struct {
	root       *chiTree
	prefix     []token // with those around it, and without a final slash
	depth      int
	order      string // what the order of each of its routes starts with
	servesBare bool   // its route "/" also takes the prefix without a slash
}

// mount returns where t stands now.
func (t *chiTree) mount() chiMount {
	chiLock.Lock()
	stand := t.stand
	chiLock.Unlock()
	if stand == nil {
		return chiMount{root: t}
	}
	m := stand.outer.mount()
	m.depth, m.order, m.servesBare = m.depth+1, m.order+stand.order, stand.servesBare || stand.prefix == nil && m.servesBare
	for _, v := range stand.prefix {
		v.depth = m.depth
		m.prefix = append(m.prefix, v)
	}
	return m
}

// Route is chi's Route: fn adds the routes of a subrouter under pattern. As in chi, the subrouter owns its prefix. A request
// under it never falls to a catch-all outside it, and its middleware wraps its 404 and 405 too. Giving mw is the same as
// calling Use in fn.
//
// If a route has a variable of the same name as the prefix, its handler gets its own and the middleware gets that of the
// prefix. In the template, the prefix's has the depth of the subrouter after its name: /orgs/{id_1}/users/{id}.
func (c *Chi) Route(pattern string, fn func(*Chi), mw ...func(http.Handler) http.Handler) {
	sub, err := NewChi(router.New()), errors.New("the function is nil")
	if sub.Use(mw...); fn != nil {
		err = c.mount(pattern, sub)
	}
	if err != nil {
		must(fmt.Errorf("chi subrouter %s: %w", brief.Quote(pattern), err))
	}
	fn(sub)
	c.passOnReplies(sub.tree) // only now, as chi mounts a subrouter once fn has filled it
}

// Mount serves h for all methods under a pattern. Another *Chi becomes a subrouter, as in [Chi.Route], whether its routes
// are added before or after. It can be mounted once. Any other handler sees the whole path. A Chi inside such a handler routes
// by what follows the prefix, but its links cannot know that prefix.
//
// A real chi router finds its path in chi's context, so mount it with Router().Mount, which strips the prefix.
func (c *Chi) Mount(pattern string, h http.Handler) {
	if err := c.mount(pattern, h); err != nil {
		must(fmt.Errorf("chi subrouter %s: %w", brief.Quote(pattern), err))
	}
	if sub, ok := h.(*Chi); ok {
		c.passOnReplies(sub.tree)
	}
}

func (c *Chi) mount(pattern string, h http.Handler) error {
	method, own, err := tokenizeChi(pattern)
	if err == nil {
		_, err = fromChi("", own)
	}
	if err != nil {
		return err
	}
	if method != "" || own[len(own)-1].text == catchAll {
		return errors.New("it must be a path, with no method and no *")
	}
	// chi puts what is mounted at /a in three places: /a, /a/ and /a/*. For /a/ it has only the last.
	bare, slashed := own, append(slices.Clip(own), token{text: "/"})
	places := [][]token{bare, slashed}
	if last := own[len(own)-1]; strings.HasSuffix(last.text, "/") {
		bare, slashed, places = appendLiteral(slices.Concat(own[:len(own)-1]), strings.TrimSuffix(last.text, "/")), own, nil
	}
	// As chi.URLParam has no "*" for a mounted handler, the rest has another name.
	rest := append(slices.Clip(slashed), token{text: catchAll, isVariable: true, name: unusedName("subpath", own)})
	restPlace := c.tree.place(rest)
	if c.tree.takenBy(restPlace) != free {
		return errors.New("another subrouter has that prefix; add these routes to that one")
	}

	sub, isChi := h.(*Chi)
	if isChi && sub != nil {
		err = c.adopt(sub.tree, &chiStand{outer: c.tree, prefix: bare, order: c.tree.order(restPlace), servesBare: places != nil})
	} else if isChi {
		err = errors.New("the handler is nil")
	}
	for i, tokens := range append(places, rest) {
		place, kind := c.tree.place(tokens), index
		if err == nil && !isChi {
			_, err = c.add("", tokens, h, []router.Option{router.With(tellingRest(tokens)...)})
		} else if err == nil {
			c.tree.replace(place, nil)
		}
		if err != nil {
			return err
		}
		if i == len(places) && (!isChi || places == nil) {
			kind = below
		} else if i == len(places) {
			kind = belowIndex
		}
		chiLock.Lock()
		c.tree.taken[place] = kind
		chiLock.Unlock()
	}
	return nil
}

// adopt makes a tree a subrouter of c.
func (c *Chi) adopt(sub *chiTree, stand *chiStand) error {
	chiLock.Lock()
	root := c.tree
	for root.stand != nil {
		root = root.stand.outer
	}
	isFree := sub.stand == nil && sub != root
	if isFree {
		sub.stand = stand
	}
	chiLock.Unlock()
	if !isFree {
		return errors.New("it is mounted already, or is the router that it would be mounted on; build another for each place")
	}

	translate := func() (string, adapt.Settings) {
		m := sub.mount()
		t, _ := fromChi("", m.before(nil)) // each prefix has been translated
		settings := t.settings(m.root.family, m.order+string(lastStep))
		if settings.Prefix, settings.Depth = t.text.String(), m.depth; !m.servesBare {
			settings.Prefix += "/"
		}
		return "", settings
	}
	_, settings := translate()
	settings.Again, settings.Around = translate, sub.showingPrefix(c.middleware())
	err := c.tree.router.Mount("", adapt.Handler{Handler: sub.router, Settings: settings})

	chiLock.Lock()
	defer chiLock.Unlock()
	if err != nil {
		sub.stand = nil
		return err
	}
	c.tree.inner = append(c.tree.inner, sub)
	return nil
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
