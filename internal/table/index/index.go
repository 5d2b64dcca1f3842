// Package index finds the winner among many templates, without trying each of them.
//
// It is a trie of segments. For GET /users/7/posts and these routes:
//
//	/users/{id}/posts       users ─┬─ {free} ── posts
//	/users/new                     └─ new
//	/{+any}                 {several}
//
// the walk takes "users", finds no literal "7", takes the free variable and notes where it lies, and takes
// "posts". The leaf there is exact, so the walk itself was the match. It is also not contested: when the routes
// were added, the index proved that no route which the walk would reach later can beat it. For a contested
// leaf it collects every match, and asks package precedence.
package index

import (
	"slices"
	"strings"
	"sync/atomic"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/table/header"
	"github.com/uriway/uriway/internal/table/precedence"
)

// An Index holds templates that are all routes, or of which none is. Calls that change it must not overlap, but
// finding is safe at any time. The zero Index is empty.
type Index[T any] struct {
	paths node[T]
	hosts node[T] // the first segment is the host
	added uint64
	// prioritised is set once some entry can beat a host by its priority or its family.
	prioritised bool
}

// An Entry is a template in an Index. The caller sets the exported fields, and those of Contender before its ID.
type Entry[T any] struct {
	first   leaf[T]
	Value   T
	Program *program.Program
	Method  string // "" for any
	Headers header.Conditions
	precedence.Contender
	AllowsTies bool // it is no conflict if another entry cannot be ranked against it

	others  []*leaf[T]
	inner   *[]string        // the decoded literals between its variables, if the trie may not have checked them
	grammar *grammar.Grammar // nil if every match has the Full ranks
}

// A leaf is one variant of an entry, at the node where it ends. It starts with copies of all that a straight walk
// needs, which then touches no other memory of the entry.
type leaf[T any] struct {
	value  T
	schema *capture.Schema
	names  *capture.Names
	next   atomic.Pointer[leaf[T]]
	// contested is set if a leaf that the walk reaches later may change the result.
	contested atomic.Bool
	methods   Methods
	certainty
	host  *simpleHost // if that is all that it lacks to be complete
	entry *Entry[T]
	node  *node[T]
	ranks precedence.Ranks // nil if the matches that reach it may have others
}

// A certainty says how much of a match is known once the walk reaches a leaf.
type certainty struct {
	exact        bool // the path matches, and the walk has noted its variables
	complete     bool // and there is nothing more to check or set, unless there is a query
	ignoresQuery bool
	isPlain      bool  // the name of the host, a clean path and the query are all that a match needs
	claim        bool  // it is for a path that the route only claims
	filled       uint8 // how many slots the walk has noted, if it is exact
}

// leaves yields the leaves of e, the one with most segments first.
func (e *Entry[T]) leaves(yield func(*leaf[T]) bool) {
	if !yield(&e.first) {
		return
	}
	for _, l := range e.others {
		if !yield(l) {
			return
		}
	}
}

// Add adds e, which has never been in an Index. The error may be a *Conflict[T].
func (x *Index[T]) Add(e *Entry[T]) error {
	g := e.Program.TakeGrammar()
	x.describe(e, g)
	var rivals rivals[T]
	for i, v := range variantsOf(e.Program, g) {
		l := &e.first
		if i > 0 {
			l = new(leaf[T])
			e.others = append(e.others, l)
		}
		x.place(l, e, g, v)
		x.meet(e, v.edges, func(other *leaf[T]) { rivals.add(l, other) })
	}
	if !e.first.exact && g.HTTP && !g.AmpOpens {
		e.inner = new(innerLiterals(g.Path()))
	}
	if err := rivals.settle(); err != nil {
		x.prune(e)
		return err
	}
	for l := range e.leaves {
		l.node.attach(l)
	}
	return nil
}

// innerLiterals returns the decoded texts that stand between two expressions of a path.
func innerLiterals(path []layout.Elem) (texts []string) {
	path = path[:layout.Find(path, "?#")]
	for i := 1; i < len(path)-1; i++ {
		if text := strings.TrimSuffix(path[i].Text, "/"); path[i].Op == nil && text != "" { // the final slash may be optional
			texts = append(texts, pct.Decode(text))
		}
	}
	return texts
}

// describe tells precedence about a new entry.
func (x *Index[T]) describe(e *Entry[T], g grammar.Grammar) {
	x.added++
	x.prioritised = x.prioritised || e.Priority != 0 || e.Family != ""
	e.ID = x.added
	e.Text = g.Tree.Text
	e.Conditions = len(e.Program.Schema.Query.Required()) + len(e.Headers)
	e.Methods = servedBy(e.Method).count()
	e.Full = slices.Clone(precedence.AppendRanks(make(precedence.Ranks, 0, 32), g, 0, nil))
	if len(g.Paths) > 1 || !precedence.HasFixedRanks(g, g.Path()) || !precedence.HasFixedRanks(g, g.Hostname()) {
		e.grammar = new(g)
	}
}

// place makes l the leaf of a variant, and the nodes that lead to it. No search finds it yet.
func (x *Index[T]) place(l *leaf[T], e *Entry[T], g grammar.Grammar, v variant) {
	schema := &e.Program.Schema
	*l = leaf[T]{value: e.Value, schema: schema, names: schema.Names, methods: servedBy(e.Method), certainty: v.certainty, entry: e, node: &x.paths}
	l.complete, l.isPlain = l.complete && e.Headers == nil, l.isPlain && e.Headers == nil
	if l.complete && e.Program.HasHost() {
		l.complete, l.host = false, simpleHostOf(g)
	}
	switch {
	case e.grammar == nil:
		l.ranks = e.Full
	case v.exact && precedence.HasFixedRanks(g, g.Hostname()):
		l.ranks = precedence.AppendRanks(nil, g, v.path, precedence.FirstSlots(v.filled))
	}
	if e.Program.HasHost() {
		l.node = &x.hosts
	}
	for _, edge := range v.edges {
		l.node = l.node.child(edge)
	}
}

// Remove removes e. A search that has already reached it may still return it.
func (x *Index[T]) Remove(e *Entry[T]) {
	for l := range e.leaves {
		l.node.detach(l)
	}
	x.prune(e)
}

func (x *Index[T]) prune(e *Entry[T]) {
	for l := range e.leaves {
		l.node.prune()
	}
}

// HasHosts reports whether any route names a host. No host is a free segment.
func (x *Index[T]) HasHosts() bool {
	return x.hosts.literals.slots.Load() != nil || x.hosts.groups.Load() != nil
}

// All calls f with each entry, perhaps more than once.
func (x *Index[T]) All(f func(*Entry[T])) {
	for _, root := range []*node[T]{&x.hosts, &x.paths} {
		root.eachBelow(func(n *node[T]) { n.eachLeaf(func(l *leaf[T]) { f(l.entry) }) })
	}
}
