// Package shared keeps one copy of a value that many routes have, for as long as any of them does.
package shared

import (
	"runtime"
	"sync"
	"weak"
)

// Values holds values that never change, by key. The zero Values is empty, and it is safe for concurrent use.
type Values[K comparable, V any] struct{ pointers sync.Map }

// Find returns the value of a key, or nil.
func (s *Values[K, V]) Find(key K) *V {
	found, _ := s.pointers.Load(key)
	pointer, _ := found.(weak.Pointer[V])
	return pointer.Value()
}

// Keep makes v the value of a key, and returns it.
func (s *Values[K, V]) Keep(key K, v *V) *V {
	pointer := weak.Make(v)
	s.pointers.Store(key, pointer)
	runtime.AddCleanup(v, func(key K) { s.pointers.CompareAndDelete(key, pointer) }, key)
	return v
}
