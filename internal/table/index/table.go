package index

// This file is the hash table of a node's children. It has open addressing and is at most half full. A
// removed node leaves a tombstone, which the next growth drops.

import (
	"math/bits"
	"sync/atomic"
)

type table[T any] struct {
	slots      atomic.Pointer[[]atomic.Pointer[node[T]]]
	live, used int32
}

func (t *table[T]) slotList() []atomic.Pointer[node[T]] {
	if slots := t.slots.Load(); slots != nil {
		return *slots
	}
	return nil
}

func slotAt[T any](slots []atomic.Pointer[node[T]], i uint) *atomic.Pointer[node[T]] {
	return &slots[i&uint(len(slots)-1)]
}

func (t *table[T]) find(key []byte) *node[T] { return findIn(t, key) }

func (t *table[T]) findText(key string) *node[T] { return findIn(t, key) }

func findIn[T any, S string | []byte](t *table[T], key S) *node[T] {
	slots := t.slotList()
	if slots == nil {
		return nil
	}
	want := printOf(key)
	for i := want.home(); ; i++ {
		if n := slotAt(slots, i).Load(); n == nil || n.print == want && n.key == string(key) {
			return n
		}
	}
}

func (t *table[T]) add(n *node[T]) {
	if 2*(int(t.used)+1) > len(t.slotList()) {
		grown := make([]atomic.Pointer[node[T]], max(4, 1<<bits.Len32(uint32(3*t.live+1))))
		for old := range t.all {
			occupy(grown, old)
		}
		t.used = t.live
		t.slots.Store(&grown)
	}
	occupy(t.slotList(), n)
	t.live++
	t.used++
}

func occupy[T any](slots []atomic.Pointer[node[T]], n *node[T]) {
	i := n.print.home()
	for slotAt(slots, i).Load() != nil {
		i++
	}
	slotAt(slots, i).Store(n)
}

func (t *table[T]) remove(n *node[T]) {
	slots := t.slotList()
	for i := n.print.home(); slots != nil && slotAt(slots, i).Load() != nil; i++ {
		if slotAt(slots, i).Load() != n {
			continue
		}
		slotAt(slots, i).Store(&node[T]{print: tombstonePrint})
		t.live--
		if t.live == 0 {
			t.used = 0
			t.slots.Store(nil)
		}
		return
	}
}

func (t *table[T]) all(yield func(*node[T]) bool) {
	slots := t.slotList()
	for i := range slots {
		if n := slots[i].Load(); n != nil && n.print != tombstonePrint && !yield(n) {
			return
		}
	}
}
