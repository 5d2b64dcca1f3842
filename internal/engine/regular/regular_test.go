package regular_test

import (
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// A language is one regexp, as this package and package regexp have it.
type language struct {
	*regular.Machine
	expr      *regular.Expr
	reference *regexp.Regexp
}

func drawLanguage(t *rapid.T) language {
	text := testkit.Join(t, 1, 3, "a", "b", "a*", "[ab]", "(a|bb)", "b?", "(ab)+", "[ab]{2}")
	constraint, err := regular.ParseConstraint(text)
	require.NoError(t, err)
	expr := constraint.Expr(regular.Data, false, false)
	automaton, err := regular.Compile(expr)
	require.NoError(t, err)
	return language{regular.NewMachine(expr, automaton, false), expr, regexp.MustCompile("^(?:" + text + ")$")}
}

// shortTexts returns every text of a and b with up to seven letters.
func shortTexts() []string {
	texts := []string{""}
	for i := 0; len(texts[i]) < 7; i++ {
		texts = append(texts, texts[i]+"a", texts[i]+"b")
	}
	return texts
}

func TestAnExpressionAndItsUnambiguousFormAgreeWithRegexp(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		l := drawLanguage(t)
		expr, err := regular.Unambiguous(l.expr)
		require.NoError(t, err)
		automaton, err := regular.Compile(expr)
		require.NoError(t, err)
		unambiguous := regular.NewMachine(expr, automaton, false)
		for _, text := range shortTexts()[:63] {
			want := l.reference.MatchString(text)
			require.Equal(t, []bool{want, want}, []bool{l.Accepts(text), unambiguous.Accepts(text)}, text)
		}
	})
}

func TestRelationsAgreeWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := drawLanguage(t), drawLanguage(t)
		want := regular.Relation{Within: true, Contains: true}
		for _, text := range shortTexts() {
			inA, inB := a.reference.MatchString(text), b.reference.MatchString(text)
			want.Overlap = want.Overlap || inA && inB
			want.Within = want.Within && (!inA || inB)
			want.Contains = want.Contains && (inA || !inB)
		}
		got, err := a.Automaton.Relate(b.Automaton)
		require.NoError(t, err)
		if want.Overlap {
			require.Equal(t, want, got, "%s and %s", a.reference, b.reference)
		}
	})
}

func TestSpellingMattersOnlyForADelimiter(t *testing.T) {
	expr := regular.Literal("a/é", 0)
	automaton, err := regular.Compile(expr)
	require.NoError(t, err)
	m := regular.NewMachine(expr, automaton, true)
	assert.True(t, m.Accepts("%61/%c3%A9"))
	assert.False(t, m.Accepts("a%2Fé"))
}
