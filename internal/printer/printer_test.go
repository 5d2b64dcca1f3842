package printer_test

import (
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/printer"
	"github.com/uriway/uriway/internal/regular"
)

func TestRegexpTakesEverySpellingAndSourceTheNormalOne(t *testing.T) {
	for _, class := range []string{"[a-c]", "[^a]", `\pL`, "[ é日]", "."} {
		constraint, err := regular.ParseConstraint(class)
		require.NoError(t, err)
		expr := constraint.Expr(regular.Data, false, false)
		exact, err := printer.Regexp(expr)
		require.NoError(t, err)
		short, _, err := printer.Source(expr, printer.Style{End: "$"})
		require.NoError(t, err)
		for _, char := range []string{"a", "d", "7", " ", "%", "é", "ß", "日", "🙂"} {
			want, normal, escaped := constraint.Allows(char), pct.Unreserved.Encode(char), ""
			for _, c := range []byte(char) {
				escaped += string(pct.AppendTriplet(nil, c))
			}
			assert.Equal(t, want, regexp.MustCompile(exact).MatchString(normal), "%s %s", class, char)
			assert.Equal(t, want, regexp.MustCompile(exact).MatchString(escaped), "%s %s", class, char)
			assert.Equal(t, want, regexp.MustCompile(short).MatchString(normal), "%s %s", class, char)
		}
	}
}

func TestSourceNamesItsGroups(t *testing.T) {
	expr := regular.Concat(regular.Literal("/a.", 0), regular.Capture(0, "x", regular.Literal("é", 0)))
	text, groups, err := printer.Source(expr, printer.Style{Group: "(?<", End: "$"})
	require.NoError(t, err)
	assert.Equal(t, `^/a\.(?<x>%C3%A9)$`, text)
	assert.Equal(t, []string{"x"}, groups)
}
