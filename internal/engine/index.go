package engine

// This file adds templates to an Index and removes them. A new template is compared only with those that
// the trie cannot tell it from, which keeps registration linear.

import (
	"slices"
	"strings"
	"sync/atomic"
)

// An Index finds the winning template for a URI. Its programs are all routes, or none is. Calls that change
// it must not overlap, but finding is safe at any time. The zero Index is empty.
type Index[T any] struct {
	paths node[T]
	hosts node[T] // the first segment is the host
	added uint64
}

// An Entry is a template in an Index.
type Entry[T any] struct {
	Value   T
	first   leaf[T] // kept here, where a search that finds it has fetched Value too
	Program *Program
	Method  string // "" for any

	id     uint64
	others []*leaf[T]
	// subsets holds, for some entries that were added earlier, true if they are a strict subset of this one
	// and false if it is one of them. It may leave out those where rank gives the same winner.
	subsets map[uint64]bool
}

// A leaf is one variant of an entry, at the node where it ends.
type leaf[T any] struct {
	entry *Entry[T]
	prog  *Program
	next  atomic.Pointer[leaf[T]]
	// contested is set if a leaf that the index tries later may win over this one.
	contested atomic.Bool
	methods   methodSet
	certainty
	node  *node[T]
	ranks []uint32 // of the host, the port and each segment
}

// A certainty says how much of a match is known once the walk reaches a leaf.
type certainty struct {
	exact        bool // the path matches, and the walk has noted its variables
	complete     bool // and there is nothing more to check or set, unless there is a query
	ignoresQuery bool
}

// A Conflict is the error for two templates that share a URI and cannot be ranked.
type Conflict[T any] struct {
	With *Entry[T]
	URI  string
}

func (c *Conflict[T]) Error() string {
	return "conflict with " + c.With.Program.tree.Text + " on " + c.URI
}

// leaves yields the leaves of e, the one with most segments first.
func (e *Entry[T]) leaves(yield func(*leaf[T]) bool) {
	for i := 0; yield(e.leafAt(i)) && i < len(e.others); {
		i++
	}
}

func (e *Entry[T]) leafAt(i int) *leaf[T] {
	if i == 0 {
		return &e.first
	}
	return e.others[i-1]
}

// Add adds e, which has never been in an Index. The error may be a *Conflict[T].
func (x *Index[T]) Add(e *Entry[T]) error {
	x.added++
	e.id = x.added
	var rivals []*Entry[T]
	pairs := map[*Entry[T]][][2]*leaf[T]{}
	for i, route := range e.Program.routes() {
		root := &x.paths
		if e.Program.origin != nil {
			root = &x.hosts
		}
		if i > 0 {
			e.others = append(e.others, new(leaf[T]))
		}
		l := e.leafAt(i)
		*l = leaf[T]{entry: e, prog: e.Program, methods: servedBy(e.Method), certainty: route.certainty, node: root, ranks: route.ranks}
		root.meet(route.edges, func(other *leaf[T]) {
			if shareMethod(e.Method, other.entry.Method) && !e.Program.differsInQuery(other.prog) {
				if pairs[other.entry] == nil {
					rivals = append(rivals, other.entry)
				}
				pairs[other.entry] = append(pairs[other.entry], [2]*leaf[T]{l, other})
			}
		})
		for _, edge := range route.edges {
			l.node = l.node.child(edge)
		}
	}
	slices.SortFunc(rivals, func(a, b *Entry[T]) int { return int(a.id) - int(b.id) })
	for _, rival := range rivals {
		if err := settle(e, rival, pairs[rival]); err != nil {
			x.Remove(e)
			return err
		}
	}
	for l := range e.leaves {
		l.next.Store(l.node.leaves.Load())
		l.node.leaves.Store(l)
	}
	return nil
}

// Remove removes e. A search that has already reached it may still return it.
func (x *Index[T]) Remove(e *Entry[T]) {
	for l := range e.leaves {
		for link := &l.node.leaves; link.Load() != nil; link = &link.Load().next {
			if link.CompareAndSwap(l, l.next.Load()) {
				break
			}
		}
	}
	for l := range e.leaves {
		l.node.prune()
	}
}

// HasHosts reports whether any route names a host. No host is a free segment.
func (x *Index[T]) HasHosts() bool {
	return x.hosts.literals.slots.Load() != nil || x.hosts.groups.Load() != nil
}

// meet calls f with each leaf below n that may share a URI with edges.
func (n *node[T]) meet(edges []edge, f func(*leaf[T])) {
	if len(edges) == 0 {
		n.eachLeaf(f)
		return
	}
	e := edges[0]
	descend := func(child *node[T]) {
		switch {
		case child == nil || !e.meets(child.edge()):
		case e.kind == severalKind || child.kind() == severalKind:
			child.eachBelow(f)
		default:
			child.meet(edges[1:], f)
		}
	}
	if e.kind == literalKind {
		descend(n.literals.find([]byte(e.prefix)))
	} else {
		for child := range n.literals.all {
			descend(child)
		}
	}
	descend(n.free.Load())
	for _, g := range n.groupList() {
		prefix, suffix := e.prefix, e.end()
		if (e.kind == severalKind) != (g.kind == severalKind) {
			suffix = ""
		}
		if len(prefix) >= g.prefix && len(suffix) >= g.suffix {
			descend(g.children.find([]byte(prefix[:g.prefix] + suffix[len(suffix)-g.suffix:])))
			continue
		}
		for child := range g.children.all {
			descend(child)
		}
	}
}

// end returns the text that the segments of e end with.
func (e edge) end() string {
	if e.kind == literalKind {
		return e.prefix
	}
	return e.suffix
}

// meets reports whether some text may fit both edges.
func (e edge) meets(other edge) bool {
	if e.kind == freeKind && other == (edge{}) || other.kind == freeKind && e == (edge{}) {
		return false
	}
	starts := strings.HasPrefix(e.prefix, other.prefix) || strings.HasPrefix(other.prefix, e.prefix)
	if (e.kind == severalKind) != (other.kind == severalKind) {
		return starts
	}
	return starts && (strings.HasSuffix(e.end(), other.end()) || strings.HasSuffix(other.end(), e.end()))
}

func (n *node[T]) eachLeaf(f func(*leaf[T])) {
	for l := n.leaves.Load(); l != nil; l = l.next.Load() {
		f(l)
	}
}

func (n *node[T]) eachBelow(f func(*leaf[T])) {
	n.eachLeaf(f)
	for child := range n.literals.all {
		child.eachBelow(f)
	}
	if child := n.free.Load(); child != nil {
		child.eachBelow(f)
	}
	for _, g := range n.groupList() {
		for child := range g.children.all {
			child.eachBelow(f)
		}
	}
}

// All calls f with each entry, perhaps more than once.
func (x *Index[T]) All(f func(*Entry[T])) {
	for _, root := range []*node[T]{&x.hosts, &x.paths} {
		root.eachBelow(func(l *leaf[T]) { f(l.entry) })
	}
}
