package printer_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/engine/printer"
	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/internal/pct"
)

func TestRegexpTakesEverySpellingAndSourceTheNormalOne(t *testing.T) {
	for _, class := range []string{"[a-c]", "[^a]", `\pL`, "[ é日]", "."} {
		constraint, err := regular.ParseConstraint(class)
		require.NoError(t, err, class)
		expr := constraint.Expr(regular.Data, false, false)
		exact, err := printer.Regexp(expr)
		require.NoError(t, err, class)
		short, _, err := printer.Source(expr, printer.Style{End: "$"})
		require.NoError(t, err, class)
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

func TestEachCountIsPrintedExactly(t *testing.T) {
	for _, bounds := range [][2]int{{0, 1}, {1, 1}, {2, 2}, {2, 3}, {0, regular.Unbounded}, {1, regular.Unbounded}, {3, regular.Unbounded}, {999, 1000}, {1000, 1001}, {1001, 1002}} {
		for _, char := range []string{"a", "é", " "} {
			least, most := bounds[0], bounds[1]
			expr := regular.Repeat(regular.One(regular.Chars(char)), least, most)
			exact, err := printer.Regexp(expr)
			require.NoError(t, err, "%+v", bounds)
			texts := []string{exact}
			if most <= 1000 { // Source is for engines that count further
				short, _, err := printer.Source(expr, printer.Style{End: "$"})
				require.NoError(t, err, "%+v", bounds)
				texts = append(texts, short)
			}
			for _, text := range texts {
				re := regexp.MustCompile(text)
				for n := max(least-1, 0); n <= least+3; n++ {
					want := n >= least && (most == regular.Unbounded || n <= most)
					assert.Equal(t, want, re.MatchString(strings.Repeat(pct.Unreserved.Encode(char), n)), "%s with %d", text, n)
				}
			}
		}
	}
}

func TestWhatMatchesNothingIsPrintedSo(t *testing.T) {
	exact, err := printer.Regexp(regular.Nothing)
	require.NoError(t, err)
	short, _, err := printer.Source(regular.Nothing, printer.Style{End: "$"})
	require.NoError(t, err)
	for _, text := range []string{"", "a", "%00"} {
		assert.NotRegexp(t, exact, text)
		assert.NotRegexp(t, short, text)
	}
}
