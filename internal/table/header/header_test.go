package header_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/table/header"
)

func requires(t *testing.T, name, expr string) header.Conditions {
	t.Helper()
	c, err := header.New(name, expr)
	require.NoError(t, err)
	return header.Conditions{c}
}

func TestAnyOneValueMustMatchWhole(t *testing.T) {
	list := requires(t, "x-kind", "a|b")
	assert.True(t, list.Fit(map[string][]string{"X-Kind": {"c", "b"}}))
	assert.False(t, list.Fit(map[string][]string{"X-Kind": {"ab"}}))
	assert.False(t, requires(t, "A", ".*").Fit(nil))
}

func TestANarrowerConditionImpliesAWider(t *testing.T) {
	narrow, wide := requires(t, "A", "1"), requires(t, "a", "[0-9]+")
	assert.True(t, narrow.Imply(wide))
	assert.False(t, wide.Imply(narrow))
	assert.False(t, narrow.Beyond(wide))
	assert.True(t, narrow.Beyond(requires(t, "A", "2")))
	assert.True(t, narrow.Beyond(requires(t, "B", "1")))
}
