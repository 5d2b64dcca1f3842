package testkit

import "testing"

// Allocs fails the test unless f allocates exactly want times.
func Allocs(t *testing.T, want int, f func()) {
	t.Helper()
	if Race {
		t.Skip("the race detector allocates")
	}
	if got := int(testing.AllocsPerRun(100, f)); got != want {
		t.Errorf("%d allocations, want %d", got, want)
	}
}
