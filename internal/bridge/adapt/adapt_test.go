package adapt_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/template/syntax"
)

func TestAnyNameCanBeWrittenInATemplate(t *testing.T) {
	for name, want := range map[string]string{
		"a.b": "a.b", ".a": "%2Ea", "a.": "a%2E", "a..b": "a%2E.b", "[a]$@": "[a]$@", "a b*": "a%20b%2A", "a-b": "a-b",
	} {
		assert.Equal(t, want, adapt.Name(name), name)
		tree, err := syntax.Parse("{"+want+"}", syntax.Loose)
		require.NoError(t, err, name)
		assert.Equal(t, name, pct.Decode(tree.Names()[0]), name)
	}
}
