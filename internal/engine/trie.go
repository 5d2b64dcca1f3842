package engine

// This file is the trie of segments under an Index. One writer changes it while any number of readers walk
// it: every link is an atomic pointer, and a node is complete before it is linked.

import (
	"slices"
	"sync/atomic"
)

// A node stands for the segments that lead to it. What a search reads comes first.
type node[T any] struct {
	print    fingerprint // of key
	free     atomic.Pointer[node[T]]
	groups   atomic.Pointer[[]*group[T]] // in order of kind
	leaves   atomic.Pointer[leaf[T]]
	literals table[T]
	key      string // a literal segment, or a prefix and a suffix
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
// the only one that fits a segment.
type group[T any] struct {
	shape
	children table[T]
}

type shape struct {
	kind           kind
	prefix, suffix int
}

// An edge leads from a node to a child.
type edge struct {
	kind           kind
	prefix, suffix string
}

func (e edge) shape() shape { return shape{e.kind, len(e.prefix), len(e.suffix)} }

func (n *node[T]) edge() edge {
	if n.group == nil {
		return edge{kind: n.kind(), prefix: n.key}
	}
	return edge{n.group.kind, n.key[:n.group.prefix], n.key[n.group.prefix:]}
}

func (n *node[T]) groupList() []*group[T] {
	if groups := n.groups.Load(); groups != nil {
		return *groups
	}
	return nil
}

// child returns the child at the end of e, which it adds if there is none.
func (n *node[T]) child(e edge) *node[T] {
	key := e.prefix + e.suffix
	if e.kind == freeKind {
		if n.free.Load() == nil {
			n.free.Store(&node[T]{print: freePrint, parent: n})
		}
		return n.free.Load()
	}
	var g *group[T]
	children := &n.literals
	if e.kind != literalKind {
		g = n.groupFor(e.shape())
		children = &g.children
	}
	child := children.find([]byte(key))
	if child == nil {
		child = &node[T]{print: printOf([]byte(key)), key: key, parent: n, group: g}
		children.add(child)
	}
	return child
}

func (n *node[T]) groupFor(s shape) *group[T] {
	groups := n.groupList()
	if i := slices.IndexFunc(groups, func(g *group[T]) bool { return g.shape == s }); i >= 0 {
		return groups[i]
	}
	g := &group[T]{shape: s}
	groups = append(slices.Clone(groups), g)
	slices.SortStableFunc(groups, func(a, b *group[T]) int { return int(a.kind) - int(b.kind) })
	n.groups.Store(&groups)
	return g
}

// prune unlinks n, and then its parents, while they lead to no leaf.
func (n *node[T]) prune() {
	for ; n.parent != nil && n.isEmpty(); n = n.parent {
		switch parent := n.parent; {
		case n.kind() == freeKind:
			parent.free.CompareAndSwap(n, nil)
		case n.group == nil:
			parent.literals.remove(n)
		default:
			n.group.children.remove(n)
			groups := slices.DeleteFunc(slices.Clone(parent.groupList()), func(g *group[T]) bool { return g.children.live == 0 })
			if parent.groups.Store(&groups); len(groups) == 0 {
				parent.groups.Store(nil)
			}
		}
	}
}

func (n *node[T]) isEmpty() bool {
	return n.literals.live == 0 && n.free.Load() == nil && n.groups.Load() == nil && n.leaves.Load() == nil
}
