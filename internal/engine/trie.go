package engine

// This file is the trie of segments under an Index. One writer changes it while any number of readers walk
// it: every link is an atomic pointer, and a node is complete before it is linked.

import (
	"math/bits"
	"slices"
	"sync/atomic"
)

// A node stands for the segments that lead to it.
type node[T any] struct {
	literals table[T]
	free     atomic.Pointer[node[T]]
	groups   atomic.Pointer[[]*group[T]] // in order of kind
	leaves   atomic.Pointer[leaf[T]]
	hash     uint64
	key      string // a literal segment, or a prefix and a suffix
	parent   *node[T]
	group    *group[T] // nil for a literal and for a free variable
	kind     kind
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
		return edge{kind: n.kind, prefix: n.key}
	}
	return edge{n.kind, n.key[:n.group.prefix], n.key[n.group.prefix:]}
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
	fresh := func(g *group[T]) *node[T] {
		return &node[T]{hash: hashOf([]byte(key)), key: key, parent: n, group: g, kind: e.kind}
	}
	if e.kind == freeKind {
		if n.free.Load() == nil {
			n.free.Store(fresh(nil))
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
		child = fresh(g)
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
		case n.kind == freeKind:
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

// A table is a hash table of nodes with open addressing, at most half full. A removed node leaves a
// tombstone, which the next growth drops.
type table[T any] struct {
	slots      atomic.Pointer[[]atomic.Pointer[node[T]]]
	live, used int32
}

// tombstoneKey is the key of a tombstone. Its hash, zero, is not the hash of that key.
const tombstoneKey = "removed"

const hashFactor = 0x9E3779B97F4A7C15

// hashOf folds a key in words of eight bytes. A shorter key is its own hash.
func hashOf(key []byte) (hash uint64) {
	for {
		var word uint64
		for i, c := range key[:min(len(key), 8)] {
			word |= uint64(c) << (8 * i)
		}
		if hash = mix(hash, word); len(key) < 8 {
			return hash
		}
		key = key[8:]
	}
}

func mix(hash, word uint64) uint64 { return bits.RotateLeft64(hash*hashFactor, 29) + word }

// home returns the first slot to try, before it is masked.
func home(hash uint64) int {
	high, low := bits.Mul64(hash, hashFactor)
	return int((high ^ low>>32) & 0x7FFFFFFF)
}

func (t *table[T]) slotList() []atomic.Pointer[node[T]] {
	if slots := t.slots.Load(); slots != nil {
		return *slots
	}
	return nil
}

func (t *table[T]) find(key []byte) *node[T] {
	slots := t.slotList()
	if slots == nil {
		return nil
	}
	hash := hashOf(key)
	for i := home(hash); ; i++ {
		if n := slots[i&(len(slots)-1)].Load(); n == nil || n.hash == hash && n.key == string(key) {
			return n
		}
	}
}

func (t *table[T]) add(n *node[T]) {
	if slots := t.slotList(); 2*(int(t.used)+1) > len(slots) {
		grown := make([]atomic.Pointer[node[T]], 1<<bits.Len32(uint32(3*t.live+1)))
		for old := range t.all {
			occupy(grown, old)
		}
		t.used = t.live
		t.slots.Store(&grown)
	}
	occupy(t.slotList(), n)
	t.live, t.used = t.live+1, t.used+1
}

func occupy[T any](slots []atomic.Pointer[node[T]], n *node[T]) {
	for i := home(n.hash); !slots[i&(len(slots)-1)].CompareAndSwap(nil, n); {
		i++
	}
}

func (t *table[T]) remove(n *node[T]) {
	slots := t.slotList()
	for i := home(n.hash); slots != nil; i++ {
		slot := &slots[i&(len(slots)-1)]
		if slot.Load() == nil {
			return
		}
		if slot.CompareAndSwap(n, &node[T]{key: tombstoneKey}) {
			if t.live--; t.live == 0 {
				t.used = 0
				t.slots.Store(nil)
			}
			return
		}
	}
}

func (t *table[T]) all(yield func(*node[T]) bool) {
	slots := t.slotList()
	for i := range slots {
		if n := slots[i].Load(); n != nil && n.parent != nil && !yield(n) {
			return
		}
	}
}
