package brief_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/uriway/uriway/internal/brief"
)

func TestALongTextIsCutBetweenCharacters(t *testing.T) {
	start := strings.Repeat("a", 196)
	for end, want := range map[string]string{
		"bbbb": "bbbb", "bbbbb": "bbbb…", "bbbé": "bbb…", "b🙂": "b…",
		"\x80\x80\x80\x80\x80": "…", // no character starts there, so it is cut anyway
	} {
		assert.Equal(t, start+want, brief.Text(start+end), end)
	}
	assert.Equal(t, strings.Repeat("\x80", 196)+"…", brief.Text(strings.Repeat("\x80", 300)))
}

func TestAListShowsTwentyTexts(t *testing.T) {
	assert.Equal(t, `["a" "b\n"]`, brief.List([]string{"a", "b\n"}))
	assert.Equal(t, "["+strings.Repeat(`"a" `, 20)+"…]", brief.List(slices.Repeat([]string{"a"}, 21)))
}
