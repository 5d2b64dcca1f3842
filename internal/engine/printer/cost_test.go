package printer

import (
	"regexp/syntax"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/engine/regular"
)

// A bound that is too low would let Compile promise a regexp that it cannot give. One that is too high is slow.
func TestTheBoundOnAClassIsCloseAboveItsInstructions(t *testing.T) {
	for text, slack := range map[string]int{"a": 6, "é": 6, "[a-z]": 20, `\pL`: 3, `\p{Greek}`: 7, `\pN`: 4, `[^\pL]`: 3, `\p{Han}`: 7, "[ax]": 20} {
		c, err := regular.ParseConstraint(text)
		require.NoError(t, err, text)
		class := c.Expr(regular.WellFormed, false, false).Class
		re, err := syntax.Parse(printClass(class, true), syntax.Perl)
		require.NoError(t, err, text)
		prog, err := syntax.Compile(re.Simplify())
		require.NoError(t, err, text)
		assert.GreaterOrEqual(t, int(instructions(class)), len(prog.Inst), text)
		assert.LessOrEqual(t, int(instructions(class)), slack*len(prog.Inst), text)
	}
}
