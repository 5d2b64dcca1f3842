package routed

// This file is the hash table of the registry. A sync.Map would hash its key as an interface, on every call of
// router.Vars.

import (
	"sync"
	"sync/atomic"
)

// A table holds routes by key. Looking one up takes no lock, since no link is changed once it is in a bucket.
type table struct {
	buckets atomic.Pointer[buckets]
	mu      sync.Mutex // for changes
	count   int
}

// The number of buckets is a power of two.
type buckets []atomic.Pointer[link]

type link struct {
	key   uint64
	route *Route
	next  *link
}

func (b buckets) of(key uint64) *atomic.Pointer[link] {
	const goldenRatio = 0x9E3779B97F4A7C15 // the product mixes best into its high bits
	return &b[key*goldenRatio>>32&uint64(len(b)-1)]
}

func (b buckets) push(key uint64, r *Route) {
	bucket := b.of(key)
	bucket.Store(&link{key, r, bucket.Load()})
}

// find returns the route under a key, or nil.
func (t *table) find(key uint64) *Route {
	b := t.buckets.Load()
	if b == nil {
		return nil
	}
	for l := b.of(key).Load(); l != nil; l = l.next {
		if l.key == key {
			return l.route
		}
	}
	return nil
}

// add puts a route under a key, unless the key has one.
func (t *table) add(key uint64, r *Route) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.find(key) != nil {
		return
	}
	if b := t.buckets.Load(); b == nil || t.count >= len(*b) {
		t.grow()
	}
	t.buckets.Load().push(key, r)
	t.count++
}

func (t *table) grow() {
	var old buckets
	if b := t.buckets.Load(); b != nil {
		old = *b
	}
	grown := make(buckets, max(2*len(old), 64))
	for i := range old {
		for l := old[i].Load(); l != nil; l = l.next {
			grown.push(l.key, l.route)
		}
	}
	t.buckets.Store(&grown)
}

// remove takes a route out, if it is the one under the key.
func (t *table) remove(key uint64, r *Route) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.find(key) != r {
		return
	}
	bucket := t.buckets.Load().of(key)
	var kept *link
	for l := bucket.Load(); l != nil; l = l.next {
		if l.key != key {
			kept = &link{l.key, l.route, kept}
		}
	}
	bucket.Store(kept)
	t.count--
}
