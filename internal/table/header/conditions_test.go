package header_test

import (
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/uriway/uriway/internal/table/header"
)

func TestATokenHasTheCharactersOfRFC9110(t *testing.T) {
	tchar := regexp.MustCompile("^[!#$%&'*+.^_`|~0-9A-Za-z-]$")
	for c := range 256 {
		text := string([]byte{byte(c)})
		assert.Equal(t, tchar.MatchString(text), header.IsToken(text), "%q", text)
	}
}

func TestOnlyALiteralIsAFixedValue(t *testing.T) {
	var list header.Conditions
	for _, pair := range [][2]string{{"A", "x"}, {"A", "x"}, {"A", "y"}, {"A", "z.*"}, {"A", "q+"}, {"B", "w"}} {
		list = list.With(requires(t, pair[0], pair[1])[0])
	}
	assert.Len(t, list, 5)
	assert.Equal(t, []string{"x", "y"}, list.FixedValues("A"))
}

func TestWhatCannotBeAnalysedImpliesOnlyItself(t *testing.T) {
	word, anything := requires(t, "A", `.*\bx\b.*`), requires(t, "A", ".*")
	assert.True(t, word.Imply(word))
	assert.False(t, word.Imply(anything))
	assert.False(t, anything.Imply(word))
}
