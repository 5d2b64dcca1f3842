package engine

// This file is the hash table of a node's children. It has open addressing and is at most half full. A
// removed node leaves a tombstone, which the next growth drops.

import (
	"encoding/binary"
	"math/bits"
	"sync/atomic"
)

type table[T any] struct {
	slots      atomic.Pointer[[]atomic.Pointer[node[T]]]
	live, used int32
}

// A fingerprint is what the search learns of a segment while it looks for its end, a word of eight bytes at
// a time. Keys that are shorter than two words are equal if their fingerprints are.
type fingerprint struct {
	hash   uint64
	before uint64 // the hash before the last, partial word
	length int
}

const exactPrint = 16

// No key has these fingerprints.
var (
	freePrint      = fingerprint{length: -1}
	tombstonePrint = fingerprint{length: -2}
)

const hashFactor = 0x9E3779B97F4A7C15

// stir mixes a whole word into a hash. For a given hash it maps no two words to one result.
func stir(hash, word uint64) uint64 { return bits.RotateLeft64((hash+word)*hashFactor, 29) }

func printOf(key []byte) (p fingerprint) {
	for p.length = len(key); len(key) >= 8; key = key[8:] {
		p.before = stir(p.before, binary.LittleEndian.Uint64(key))
	}
	var word uint64
	for i, c := range key {
		word |= uint64(c) << (8 * i)
	}
	p.hash = p.before + word
	return p
}

// home returns the first slot to try, before it is masked.
func home(hash uint64) uint {
	high, low := bits.Mul64(hash, hashFactor)
	return uint(high ^ low>>32)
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

func (t *table[T]) find(key []byte) *node[T] {
	slots := t.slotList()
	if slots == nil {
		return nil
	}
	want := printOf(key)
	for i := home(want.hash); ; i++ {
		if n := slotAt(slots, i).Load(); n == nil || n.print == want && (len(key) < exactPrint || n.key == string(key)) {
			return n
		}
	}
}

func (t *table[T]) add(n *node[T]) {
	if 2*(int(t.used)+1) > len(t.slotList()) {
		grown := newSlots[T](1 << bits.Len32(uint32(3*t.live+1)))
		for old := range t.all {
			occupy(*grown, old)
		}
		t.used = t.live
		t.slots.Store(grown)
	}
	occupy(t.slotList(), n)
	t.live, t.used = t.live+1, t.used+1
}

// newSlots returns at least n slots. Most tables are small, and then share a cache line with their header.
func newSlots[T any](n int) *[]atomic.Pointer[node[T]] {
	const few = 4
	if n > few {
		return new(make([]atomic.Pointer[node[T]], n))
	}
	small := new(struct {
		slots []atomic.Pointer[node[T]]
		array [few]atomic.Pointer[node[T]]
	})
	small.slots = small.array[:]
	return &small.slots
}

func occupy[T any](slots []atomic.Pointer[node[T]], n *node[T]) {
	for i := home(n.print.hash); !slotAt(slots, i).CompareAndSwap(nil, n); {
		i++
	}
}

func (t *table[T]) remove(n *node[T]) {
	slots := t.slotList()
	for i := home(n.print.hash); slots != nil && slotAt(slots, i).Load() != nil; i++ {
		if slotAt(slots, i).Load() != n {
			continue
		}
		slotAt(slots, i).Store(&node[T]{print: tombstonePrint})
		if t.live--; t.live == 0 {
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
