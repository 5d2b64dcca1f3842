package index

// This file finds the leaves that the trie cannot tell from a new one. Only those are compared with it, which
// keeps registration linear.

import (
	"slices"
	"strings"
)

// meet calls f with each leaf that may share a request with the variant of e that has the given edges.
func (x *Index[T]) meet(e *Entry[T], edges []edge, f func(*leaf[T])) {
	keys := e.selectors()
	visit := func(l *leaf[T]) {
		if shareMethod(e.Method, l.entry.Method) && (!e.Program.Several || l.node.mayEndIn(edges)) {
			f(l)
		}
	}
	reach := func(n *node[T]) {
		if k := n.keyed.Load(); k != nil && keys != nil {
			n.eachListed(visit)
			k.eachRelated(keys, visit)
		} else {
			n.eachLeaf(visit)
		}
	}
	// A route with a host wins over one without, and is tried first, unless priorities come into it.
	x.meetNodes(edges, e.Program.HasHost(), x.prioritised, reach)
}

// meetNodes calls reach with each node that may share a URI with edges, of which the first may be a host. Unless mixed is
// set, it leaves out those that have a host where edges have none, and the other way round.
func (x *Index[T]) meetNodes(edges []edge, hasHost, mixed bool, reach func(*node[T])) {
	switch {
	case !hasHost:
		x.paths.meet(edges, reach)
		if mixed {
			x.hosts.eachChild(func(host *node[T]) { host.meet(edges, reach) })
		}
	case mixed:
		x.paths.meet(edges[1:], reach)
		fallthrough
	default:
		x.hosts.meet(edges, reach)
	}
}

// EachNear calls f, perhaps more than once, with the value of each entry of x that may share a host and a path with e,
// which is in another Index. Neither may be changed meanwhile.
func EachNear[T, U any](x *Index[T], e *Entry[U], f func(T)) {
	for l := range e.leaves {
		var edges []edge
		for n := l.node; n.parent != nil; n = n.parent {
			edges = append(edges, n.edge())
		}
		slices.Reverse(edges)
		x.meetNodes(edges, e.Program.HasHost(), true, func(n *node[T]) { n.eachLeaf(func(near *leaf[T]) { f(near.value) }) })
	}
}

// meet calls reach with each node below n that may share a URI with edges.
func (n *node[T]) meet(edges []edge, reach func(*node[T])) {
	if len(edges) == 0 {
		reach(n)
		return
	}
	e := edges[0]
	n.eachChildFor(e, func(child *node[T]) {
		switch {
		case child.kind() == severalKind:
			child.meetTail(tailOf(edges), reach)
		case e.kind == severalKind:
			child.eachBelow(reach)
		default:
			child.meet(edges[1:], reach)
		}
	})
}

// meetTail calls reach with n, and with each node below it that may share the last segments of a URI with a tail.
func (n *node[T]) meetTail(tail []edge, reach func(*node[T])) {
	if len(tail) == 0 {
		n.eachBelow(reach)
		return
	}
	reach(n)
	n.eachChildFor(tail[0], func(child *node[T]) { child.meetTail(tail[1:], reach) })
}

// tailOf returns the edges of the single segments that a variant ends in, from the right.
func tailOf(edges []edge) []edge {
	if i := slices.IndexFunc(edges, func(e edge) bool { return e.kind == severalKind }); i >= 0 {
		return edges[i+1:]
	}
	tail := slices.Clone(edges)
	slices.Reverse(tail)
	return tail
}

// mayEndIn reports whether a path that reaches n may have the tail of some edges. The trie has only compared the starts.
func (n *node[T]) mayEndIn(edges []edge) bool {
	i := slices.IndexFunc(edges, func(e edge) bool { return e.kind == severalKind })
	if i < 0 || n.isInTail() {
		return true
	}
	for _, e := range edges[i+1:] {
		if n.parent.parent == nil || n.kind() == severalKind { // the first may be a host
			break
		}
		if !e.meets(n.edge()) {
			return false
		}
		n = n.parent
	}
	return true
}

// eachChildFor calls f with each child of n that some text may fit together with e.
func (n *node[T]) eachChildFor(e edge, f func(*node[T])) {
	descend := func(child *node[T]) {
		if child != nil && e.meets(child.edge()) {
			f(child)
		}
	}
	n.eachLiteralFor(e, descend)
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

// eachLiteralFor calls f with the literal children of n that e may fit, or with nil.
func (n *node[T]) eachLiteralFor(e edge, f func(*node[T])) {
	if e.kind == literalKind {
		f(n.literals.find([]byte(e.prefix)))
		return
	}
	if g, _ := n.findGroup(e); g != nil && g.filter != nil {
		for child := range g.passing {
			f(child)
		}
		return
	}
	for child := range n.literals.all {
		f(child)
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
	if e.refuses(other) || other.refuses(e) {
		return false
	}
	starts := strings.HasPrefix(e.prefix, other.prefix) || strings.HasPrefix(other.prefix, e.prefix)
	if (e.kind == severalKind) != (other.kind == severalKind) {
		return starts
	}
	return starts && (strings.HasSuffix(e.end(), other.end()) || strings.HasSuffix(other.end(), e.end()))
}

// refuses reports whether the other edge is a literal that e is known not to fit.
func (e edge) refuses(other edge) bool {
	if other.kind != literalKind {
		return false
	}
	if e.kind == freeKind {
		return other.prefix == ""
	}
	return !e.filter.Allows(other.prefix) || e.kind != severalKind && len(other.prefix) < max(len(e.prefix), len(e.suffix))
}
