package pct_test

import (
	"net/url"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/uriway/uriway/internal/pct"
)

func TestEveryByteAgreesWithNetURL(t *testing.T) {
	for c := range 256 {
		text := "/" + string([]byte{byte(c)})
		escaped := (&url.URL{Path: text}).EscapedPath()
		assert.Equal(t, escaped, pct.URLPath.Encode(text))
		assert.Equal(t, escaped == text, pct.URLPath.Covers(text))
		assert.True(t, pct.URLPath.Encodes(escaped, text))
		assert.Equal(t, text, pct.Decode(escaped))
		assert.Equal(t, text, pct.DecodeForm(url.QueryEscape(text)))
		assert.True(t, pct.Equal(url.QueryEscape(text), text, true))
	}
}

func TestAStrayPercentIsKeptAndIsNotWellFormed(t *testing.T) {
	for _, text := range []string{"%", "a%4", "%zz"} {
		assert.Equal(t, text, pct.Decode(text), text)
		assert.False(t, pct.WellFormed(text), text)
	}
	assert.Equal(t, "%41%25", pct.Reserved.Encode("%41%"))
}
