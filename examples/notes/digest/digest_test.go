package digest_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/examples/notes/digest"
	"github.com/uriway/uriway/examples/notes/store"
)

func TestLinksAreAbsolute(t *testing.T) {
	var text strings.Builder
	require.NoError(t, digest.Write(&text, "https://example.com/app", store.Samples()))
	assert.Contains(t, text.String(), "C# & F#\n  https://example.com/app/notes/C%23%20%26%20F%23\n")
	assert.ErrorContains(t, digest.Write(&text, "example.com", store.Samples()), "base URL")
}
