package shared

import (
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAValueIsSharedOnlyWhileItIsUsed(t *testing.T) {
	var values Values[string, [64]byte]
	assert.Nil(t, values.Find("a"))
	used := values.Keep("a", new([64]byte))
	values.Keep("b", new([64]byte))
	runtime.GC()
	assert.Same(t, used, values.Find("a"))
	assert.Nil(t, values.Find("b"))
}
