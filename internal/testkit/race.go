//go:build race

package testkit

// Race reports whether the race detector is on. It allocates, and makes sync.Pool drop what it holds.
const Race = true
