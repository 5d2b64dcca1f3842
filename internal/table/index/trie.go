package index

// This file is the trie of segments. One writer changes it while any number of readers walk it: every link is
// an atomic pointer, and a node is complete before it is linked.

import (
	"slices"
	"sync/atomic"

	"github.com/uriway/uriway/internal/engine/regular"
)

// A node stands for the segments that lead to it. What a search reads comes first.
type node[T any] struct {
	print    fingerprint // of key
	key      string      // a literal segment, or a prefix and a suffix
	free     atomic.Pointer[node[T]]
	groups   atomic.Pointer[[]*group[T]] // in order of kind
	leaves   atomic.Pointer[leaf[T]]     // those that no query key selects
	literals table[T]
	keyed    atomic.Pointer[keyed[T]] // the other leaves
	parent   *node[T]
	group    *group[T] // nil for a literal and for a free variable
}

func (n *node[T]) kind() kind {
	switch {
	case n.group != nil:
		return n.group.kind
	case n.print == freePrint:
		return freeKind
	}
	return literalKind
}

// A group holds the children whose prefixes and suffixes have the same lengths, so that one look-up finds
// the only one that fits a segment. A group with a filter has one child, for the segments that pass it.
type group[T any] struct {
	shape
	filter   *regular.Constraint
	children table[T]
	only     atomic.Pointer[node[T]] // the one child of a filter
	passing  map[*node[T]]bool       // the literal children of the same node that pass the filter; for the writer
}

type shape struct {
	kind           kind
	prefix, suffix int
	filter         string
}

// An edge leads from a node to a child.
type edge struct {
	kind           kind
	prefix, suffix string
	filter         *regular.Constraint // if not nil, a segment fits just when it satisfies this
}

// folded returns e for texts that are compared in lower case, on which no filter would be right.
func (e edge) folded() edge {
	return edge{kind: e.kind, prefix: string(foldASCII([]byte(e.prefix))), suffix: string(foldASCII([]byte(e.suffix)))}
}

func foldASCII(text []byte) []byte {
	for i, c := range text {
		if c >= 'A' && c <= 'Z' {
			text[i] = c - 'A' + 'a'
		}
	}
	return text
}

func (n *node[T]) edge() edge {
	if n.group == nil {
		return edge{kind: n.kind(), prefix: n.key}
	}
	return edge{n.group.kind, n.key[:n.group.prefix], n.key[n.group.prefix:], n.group.filter}
}

func (n *node[T]) groupList() []*group[T] {
	if groups := n.groups.Load(); groups != nil {
		return *groups
	}
	return nil
}

// child returns the child at the end of e, which it adds if there is none.
func (n *node[T]) child(e edge) *node[T] {
	if e.kind == freeKind {
		if n.free.Load() == nil {
			n.free.Store(&node[T]{print: freePrint, parent: n})
		}
		return n.free.Load()
	}
	var g *group[T]
	children := &n.literals
	if e.kind != literalKind {
		g = n.groupFor(e)
		children = &g.children
	}
	key := e.prefix + e.suffix
	if child := children.find([]byte(key)); child != nil {
		return child
	}
	child := &node[T]{print: printOf([]byte(key)), key: key, parent: n, group: g}
	children.add(child)
	if g != nil && g.filter != nil {
		g.only.Store(child)
	}
	if g == nil {
		for _, sibling := range n.groupList() {
			sibling.admit(child)
		}
	}
	return child
}

// admit notes whether a literal sibling passes the filter of g, if it has one.
func (g *group[T]) admit(literal *node[T]) {
	if g.filter != nil && g.filter.Allows(literal.key) {
		g.passing[literal] = true
	}
}

func (n *node[T]) findGroup(e edge) (*group[T], shape) {
	s := shape{e.kind, len(e.prefix), len(e.suffix), e.filter.String()}
	for _, g := range n.groupList() {
		if g.shape == s {
			return g, s
		}
	}
	return nil, s
}

func (n *node[T]) groupFor(e edge) *group[T] {
	g, s := n.findGroup(e)
	if g != nil {
		return g
	}
	g = &group[T]{shape: s, filter: e.filter}
	if g.filter != nil {
		g.passing = map[*node[T]]bool{}
		for literal := range n.literals.all {
			g.admit(literal)
		}
	}
	groups := append(slices.Clone(n.groupList()), g)
	slices.SortStableFunc(groups, func(a, b *group[T]) int { return int(a.kind) - int(b.kind) })
	n.groups.Store(&groups)
	return g
}

// prune unlinks n, and then its parents, while they lead to no leaf.
func (n *node[T]) prune() {
	for ; n.parent != nil && n.isEmpty(); n = n.parent {
		n.parent.unlink(n)
	}
}

func (n *node[T]) unlink(child *node[T]) {
	switch {
	case child.kind() == freeKind:
		n.free.CompareAndSwap(child, nil)
	case child.group == nil:
		n.literals.remove(child)
		for _, g := range n.groupList() {
			delete(g.passing, child)
		}
	default:
		child.group.children.remove(child)
		groups := slices.DeleteFunc(slices.Clone(n.groupList()), func(g *group[T]) bool { return g.children.live == 0 })
		if len(groups) == 0 {
			n.groups.Store(nil)
		} else {
			n.groups.Store(&groups)
		}
	}
}

func (n *node[T]) hasChildren() bool {
	return n.literals.slots.Load() != nil || n.free.Load() != nil || n.groups.Load() != nil
}

// isInTail reports whether n stands for a segment that is counted from the right.
func (n *node[T]) isInTail() bool {
	for n = n.parent; n != nil; n = n.parent {
		if n.kind() == severalKind {
			return true
		}
	}
	return false
}

func (n *node[T]) isEmpty() bool {
	return !n.hasChildren() && n.leaves.Load() == nil && n.keyed.Load() == nil
}

// eachChild calls f with each child of n.
func (n *node[T]) eachChild(f func(*node[T])) {
	for child := range n.literals.all {
		f(child)
	}
	if child := n.free.Load(); child != nil {
		f(child)
	}
	for _, g := range n.groupList() {
		for child := range g.children.all {
			f(child)
		}
	}
}

// eachBelow calls f with n and with each node below it.
func (n *node[T]) eachBelow(f func(*node[T])) {
	f(n)
	n.eachChild(func(child *node[T]) { child.eachBelow(f) })
}

// attach lets searches find a leaf of n.
func (n *node[T]) attach(l *leaf[T]) {
	if keys := l.entry.selectors(); keys != nil {
		n.attachKeyed(l, keys)
	} else {
		n.push(l)
	}
}

func (n *node[T]) detach(l *leaf[T]) {
	if keys := l.entry.selectors(); keys != nil {
		n.detachKeyed(l, keys)
	} else {
		n.drop(l)
	}
}

func (n *node[T]) push(l *leaf[T]) {
	l.next.Store(n.leaves.Load())
	n.leaves.Store(l)
}

// drop takes l from the list of n, if it is there. A removed leaf must keep no other alive, so it is made its own
// next. A reader that finds this starts the list again.
func (n *node[T]) drop(l *leaf[T]) bool {
	for link := &n.leaves; link.Load() != nil; link = &link.Load().next {
		if link.CompareAndSwap(l, l.next.Load()) {
			l.next.Store(l)
			return true
		}
	}
	return false
}

// after returns the leaf of n to look at after l, or nil.
func (n *node[T]) after(l *leaf[T]) *leaf[T] {
	if next := l.next.Load(); next != l {
		return next
	}
	return n.leaves.Load()
}

// eachListed calls f with each leaf in the list of n.
func (n *node[T]) eachListed(f func(*leaf[T])) {
	for l := n.leaves.Load(); l != nil; l = n.after(l) {
		f(l)
	}
}

// eachLeaf calls f with each leaf of n, keyed or not.
func (n *node[T]) eachLeaf(f func(*leaf[T])) {
	n.eachListed(f)
	if k := n.keyed.Load(); k != nil {
		k.root.eachBelow(func(bucket *node[T]) { bucket.eachListed(f) })
	}
}
