package pct_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/testkit"
)

// The ranges are those of RFC 3987 section 2.2.
func TestIRICharsAtEachEndOfEachRange(t *testing.T) {
	public := [][2]rune{{0xA0, 0xD7FF}, {0xF900, 0xFDCF}, {0xFDF0, 0xFFEF}, {0xE1000, 0xEFFFD}}
	for plane := rune(1); plane <= 0xD; plane++ {
		public = append(public, [2]rune{plane << 16, plane<<16 + 0xFFFD})
	}
	all := append([][2]rune{{0xE000, 0xF8FF}, {0xF0000, 0xFFFFD}, {0x100000, 0x10FFFD}}, public...)
	for _, ends := range all {
		for _, r := range []rune{ends[0] - 1, ends[0], ends[1], ends[1] + 1} {
			holds := func(ends [2]rune) bool { return r >= ends[0] && r <= ends[1] }
			assert.Equal(t, slices.ContainsFunc(public, holds), pct.IsIRIChar(r, false), "%U", r)
			assert.Equal(t, slices.ContainsFunc(all, holds), pct.IsIRIChar(r, true), "%U", r)
		}
	}
}

func TestEveryByteIsAQuoteOrNot(t *testing.T) {
	for c := range 256 {
		text := string([]byte{byte(c)})
		assert.Equal(t, strings.ContainsAny(text, pct.Quotes), pct.HasQuotes(text), "%q", text)
	}
}

func TestACharacterThatIsNotUTF8IsItsFirstByte(t *testing.T) {
	for text, want := range map[string]string{
		"%7F": "7f 3 true", "%80": "80 3 false", "%C3": "c3 3 false", "%C3a": "c3 3 false", "%E6%97": "e6 3 false", "%C3\xa9": "e9 4 true",
	} {
		r, width, ok := pct.Rune(text, 0)
		assert.Equal(t, want, fmt.Sprintf("%x %d %t", r, width, ok), text)
	}
}

func TestComparingWithoutDecoding(t *testing.T) {
	assert.True(t, pct.Unreserved.Encodes("a%2f", "a/"))
	assert.False(t, pct.Unreserved.Encodes("b%2f", "a/"))
	assert.True(t, pct.Equal("a+b", "a+b", false))
	assert.False(t, pct.Equal("a+b", "a+b", true))
}

func TestEncodingWhatIsEncodedDoesNotAllocate(t *testing.T) {
	var encoded string
	testkit.Allocs(t, 0, func() { encoded = pct.Reserved.Encode("/a%20b") })
	assert.Equal(t, "/a%20b", encoded)
}
