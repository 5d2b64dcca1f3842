package regular_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/testkit"
)

// This file holds constraints, spellings and the scanner to package regexp and to the automaton.

func constraint(t require.TestingT, text string) *regular.Constraint {
	c, err := regular.ParseConstraint(text)
	require.NoError(t, err, text)
	return c
}

func machine(t require.TestingT, e *regular.Expr, delimited bool) *regular.Machine {
	a, err := regular.Compile(e)
	require.NoError(t, err)
	return regular.NewMachine(e, a, delimited)
}

// texts returns every text of up to some pieces.
func texts(most int, pieces ...string) []string {
	all, level := []string{""}, []string{""}
	for range most {
		var next []string
		for _, text := range level {
			for _, piece := range pieces {
				next = append(next, text+piece)
			}
		}
		all, level = append(all, next...), next
	}
	return all
}

func TestAConstraintAllowsWhatRegexpMatches(t *testing.T) {
	for _, text := range []string{
		"[ab]{2,3}", "[ab]{2,}", "[ab]*", "[aé]+", `[a\x{80}]+`, `[^\x00-\x{10FFFF}]*`, "(?i)ab", "ab+", "^", "(?m)^a$", "^a|^b$|a$", "^(?:)^a$$", `\x{FFFD}a`, "(a?)+b", "(?s).a.", "[abA]{1,200}b", "[abA]*a[abA]{7}|b",
	} {
		c, reference := constraint(t, text), regexp.MustCompile("^(?:"+text+")$")
		m := machine(t, c.Expr(regular.Data, false, false), false)
		for _, value := range texts(4, "a", "b", "A", "é", "\u0080", "\xff") {
			want := reference.MatchString(value)
			require.Equal(t, []bool{want, want}, []bool{c.Allows(value), m.Accepts(pct.Unreserved.Encode(value))}, "%s on %q", text, value)
			require.True(t, !want || strings.HasPrefix(value, c.Prefix()), "%s on %q", text, value)
		}
	}
	assert.Equal(t, "ab", constraint(t, "ab").Prefix())
	for _, text := range []string{"a^b", "a$b", "(^a)+", "(a$)+", "a(^b)", "(a$)b", "[ab]^", "(a)^"} {
		_, err := regular.ParseConstraint(text)
		assert.ErrorContains(t, err, "only stand at its ends", text)
	}
}

// taken returns how much of a text the first of two captures takes.
func taken(t *testing.T, first *regular.Expr, text string) int {
	t.Helper()
	run := regular.NewMatcher()
	defer run.Release()
	require.True(t, run.Run(machine(t, regular.Concat(regular.Capture(0, "", first), regular.Star(regular.One(regular.Data))), false).Automaton, text))
	return int(run.Marks[1].Offset)
}

func TestTheLongestValueComesFirstUnlessTheRegexpIsToDecide(t *testing.T) {
	for text, want := range map[string][2]int{"a+": {3, 3}, "a+?": {3, 1}, "[ab]|a{2}": {2, 1}, "[ab]{2}|a+": {3, 2}, "[ab]{1,2}|aaa": {3, 2}} {
		c := constraint(t, text)
		assert.Equal(t, want, [2]int{taken(t, c.Expr(regular.Data, false, false), "aaa"), taken(t, c.Expr(regular.Data, false, true), "aaa")}, text)
	}
	greedy := regular.Star(regular.One(regular.Chars("a")))
	assert.Equal(t, 3, taken(t, regular.Fewest(greedy, 1, 1), "aaa"))
	assert.False(t, regular.Fewest(greedy, 0, 0).Flag)
	assert.Same(t, regular.Nothing, regular.Repeat(regular.Nothing, 1, 2))
	assert.True(t, regular.Repeat(greedy, 1, 2).Nullable)
}

func TestWhatEachSpellingOfALiteralTakes(t *testing.T) {
	for _, c := range []struct {
		literal        string
		spelling       regular.Spelling
		takes, refuses string
	}{
		{"z", regular.Fold, "z Z", ":"}, {"%7B", regular.Fold, "%7B", "%5B"}, {"(", 0, "(", "%28"}, {"(", regular.Quotes, "( %28", ")"},
		{"%3A", regular.Decoded, ": %3a", ";"}, {"%2F", regular.Decoded, "%2F", "/"}, {"+", regular.Decoded, "+ %2B", "%20"},
		{"%20", regular.Value, "+ %20", "%2B"}, {"+", regular.Value, "+ %20", "%2B"}, {"+", regular.Value | regular.LiteralPlus, "+ %2B", "%20"},
		{"%80", regular.Decoded, "%80", "%C2%80"}, {"%C4%A1", regular.Decoded, "ġ", "!"},
	} {
		m := machine(t, regular.Literal(c.literal, c.spelling), false)
		for text := range strings.FieldsSeq(c.takes) {
			assert.True(t, m.Accepts(text), "%v: %s", c, text)
		}
		assert.False(t, m.Accepts(c.refuses), c)
	}
	assert.True(t, machine(t, regular.Literal("%80", 0), false).Accepts("\x80"))
	assert.Equal(t, regular.Chars("%20+%21!"), regular.Chars("%20%21").Spellings(true))
	assert.Equal(t, regular.Chars("%20"), regular.Chars("%20").Spellings(false))
}

func TestABracketIsShortAndHoldsJustItsCharacters(t *testing.T) {
	for want, c := range map[string]regular.Class{
		"[ab]": regular.Between('a', 'b'), "[a-c]": regular.Between('a', 'c'), "[ac]": regular.Chars("ac"), "~": regular.Between('~', '~'),
		`\x{20}`: regular.Between(' ', ' '), `\x{7F}`: regular.Between(0x7F, 0x7F), `[\x{0}-\x{7F}]`: regular.ASCII,
	} {
		assert.Equal(t, want, c.Bracket(), want)
	}
}

func TestNarrowingAValueKeepsJustTheTextsThatFit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		l, n := drawLanguage(t), rapid.IntRange(1, 3).Draw(t, "n")
		short, err := regular.AtMost(l.expr, n)
		require.NoError(t, err)
		atMost, starting := machine(t, short, false), machine(t, regular.Starting(l.expr, regular.Chars("a")), false)
		var first regular.Class
		for _, text := range shortTexts()[:127] {
			want := l.reference.MatchString(text)
			require.Equal(t, want && len(text) <= n, atMost.Accepts(text), text)
			require.Equal(t, want && strings.HasPrefix(text, "a"), starting.Accepts(text), text)
			if want && text != "" {
				first = first.Plus(regular.Chars(text[:1]))
			}
		}
		require.Equal(t, first, l.expr.First(), l.reference)
	})
	_, err := regular.AtMost(constraint(t, "(a|bb)+").Expr(regular.Data, false, false), 100)
	assert.ErrorIs(t, err, regular.ErrTooIntricate)
}

func TestSharedTextsAreOneForEachPairOfReadings(t *testing.T) {
	a := regular.One(regular.Chars("a"))
	x := machine(t, regular.Concat(a, regular.Optional(regular.Capture(0, "", regular.Concat(a, regular.Star(a))))), false)
	y := machine(t, regular.Repeat(a, 2, 4), false)
	for _, pair := range [][2]*regular.Machine{{x, y}, {y, x}} {
		shared, err := pair[0].Automaton.Share(pair[1].Automaton)
		require.NoError(t, err, "%+v", pair)
		require.Len(t, shared, 1, "%+v", pair)
		assert.Equal(t, "aa", shared[0].Text, "%+v", pair)
	}
	apart := regular.Relation{Within: true}
	assert.Equal(t, [2]regular.Relation{}, [2]regular.Relation{apart.And(regular.Equal), regular.Equal.And(apart)})
}

func TestMembersThatStartAtDifferentPlacesAreTwoReadings(t *testing.T) {
	a := regular.One(regular.Chars("a"))
	for e, want := range map[*regular.Expr]bool{
		regular.Star(regular.Member(0, regular.Repeat(a, 1, 2))):                      true,
		regular.Star(regular.Member(0, regular.Optional(regular.Concat(a, a)))):       false,
		regular.Star(regular.Capture(0, "", regular.Repeat(a, 1, 2))):                 false,
		regular.Concat(regular.Alt(regular.Member(0, a), a), regular.Literal("b", 0)): true,
	} {
		doubt, err := machine(t, e, false).Automaton.Ambiguity()
		require.NoError(t, err, "%+v", e)
		assert.Equal(t, want, doubt != nil, "%+v", e)
	}
}

func TestAKeyIsOtherUnlessItIsOneOfThem(t *testing.T) {
	keys := []string{"ab", "a", "abb", "b"}
	m := machine(t, regular.OtherKey(keys, regular.Data, regular.Decoded), false)
	for _, text := range shortTexts()[:31] {
		assert.Equal(t, !slices.Contains(keys, text), m.Accepts(text), text)
	}
}

var segment = regular.One(regular.WellFormed.Minus(regular.Chars("/?#")))

// drawSteps returns an expression like that of a path, whose captures start at a slot.
func drawSteps(t *rapid.T, slot int) *regular.Expr {
	var parts []*regular.Expr
	for i := range rapid.IntRange(1, 3).Draw(t, "steps") {
		value := testkit.Pick(t, regular.Repeat(segment, 1, regular.Unbounded), regular.Repeat(segment, 2, regular.Unbounded), regular.Repeat(segment, 1, 2),
			regular.Fewest(segment, 1, regular.Unbounded), regular.Empty, regular.Star(regular.Literal("a2", 0)),
			constraint(t, "[a2]+").Expr(regular.Data, false, false), constraint(t, "a|a2|/").Expr(regular.Data, false, false))
		capture := testkit.Pick(t, regular.Capture(slot+i, "", value), regular.Capture(slot+i, "", value), regular.Member(slot+i, value))
		step := regular.Concat(regular.Literal(testkit.Pick(t, "/", "/", "", "2", "0", "%20", "a/"), 0), regular.Owner(i+1, capture))
		parts = append(parts, testkit.Pick(t, step, step, regular.Chain(step), regular.Chain(regular.Concat(step, regular.Literal("/", 0)))))
	}
	return regular.Concat(append(parts, regular.Literal(testkit.Pick(t, "", "", "0", "20", "%20", "/"), 0))...)
}

func TestWhatTheScannerFindsIsTheReadingOfTheAutomaton(t *testing.T) {
	all, found := texts(4, "/", "a", "2", "0", "%20", "é"), 0
	rapid.Check(t, func(t *rapid.T) {
		m := machine(t, drawSteps(t, testkit.Pick(t, 0, 0, 7, 8)), true)
		if doubt, err := m.Automaton.Ambiguity(); doubt != nil || err != nil {
			return
		}
		run := regular.NewMatcher()
		defer run.Release()
		for _, text := range all {
			var got, want regular.Spans
			if !m.Scan(text, 0, &got) {
				continue
			}
			found++
			require.True(t, run.Run(m.Automaton, text), text)
			for marks := range slices.Chunk(run.Marks, 2) {
				require.False(t, marks[0].Member, text)
				require.Less(t, int(marks[0].Slot), len(want), text)
				want[marks[0].Slot] = regular.NewSpan(int(marks[0].Offset), int(marks[1].Offset))
			}
			require.Equal(t, want, got, text)
		}
	})
	assert.Greater(t, found, 1000)
}

// A scanner that gave up on these would be right, and slow.
func TestTheScannerFindsTheUsualReadings(t *testing.T) {
	run := regular.Repeat(segment, 1, regular.Unbounded)
	of := func(text string) *regular.Expr { return constraint(t, text).Expr(regular.Data, false, false) }
	for _, c := range []struct {
		value      *regular.Expr
		text, next string
	}{
		{run, "a", "/x"}, {run, "a.b", ".json"}, {run, "a%20b", ""}, {run, "aéb", "/"}, {run, "a\x80", "/"}, {run, "a", "%20"}, {run, "a", "é"}, {run, "a%20", "/"}, {run, "%20", ""},
		{of("[0-9]+"), "1", ".x"}, {of("[0-9]+"), "1", "%20"}, {of("[0-9]{2}"), "12", ""}, {of("[0-9]*"), "", "0"}, {of("de|fr"), "de", "/x"}, {of("[a-d][a-h]"), "dh", ""},
	} {
		m := machine(t, regular.Concat(regular.Literal("/", 0), regular.Capture(7, "", c.value), regular.Literal(c.next, 0)), true)
		var spans regular.Spans
		text := "/" + c.text + c.next
		if assert.True(t, m.Scan(text, 0, &spans), text) {
			assert.Equal(t, c.text, spans[7].In(text), "%+v", c)
		}
	}
	optional := regular.Chain(regular.Concat(regular.Literal(".", 0), regular.Capture(1, "", of("[0-9]+"))))
	assert.True(t, machine(t, regular.Concat(regular.Capture(0, "", of("[a.]+")), optional), true).Scan("a", 0, new(regular.Spans)))
}

func TestOnlyAnExpressionWithManyWaysIsRewritten(t *testing.T) {
	for text, want := range map[string]string{
		"a{0,8}a{0,8}": "kept", "a{0,8}a{0,9}": "rewritten", "a+b+": "kept", "(a?|b?)c+": "rewritten",
		"[ab]*[ab]*a[ab]{2}": "rewritten", "[ab]*[ab]*a[ab]{6}": "too intricate", "[ab]*[ab]*a[ab]{9}": "too intricate",
	} {
		e, got := constraint(t, text).Expr(regular.Data, false, false), "rewritten"
		if linear, err := regular.Unambiguous(e); err != nil {
			got = "too intricate"
		} else if linear == e {
			got = "kept"
		}
		assert.Equal(t, want, got, text)
	}
}

func TestTheBudgetOfJoins(t *testing.T) {
	a := regular.One(regular.Chars("a"))
	for n, fits := range map[int]bool{1 << 13: true, 1<<13 + 1: false} {
		_, err := regular.Compile(regular.Repeat(regular.Alt(a, a, a), n, n))
		assert.Equal(t, fits, err == nil, n)
	}
}

func TestEachSymbolIsWrittenAsItIsRead(t *testing.T) {
	for _, text := range []string{"%00", "a", "%80", "%FF", "%F4%8F%BF%BF", "!", "%21", "%"} {
		s, width := regular.Read(text, 0)
		assert.Equal(t, text, s.String(), text)
		assert.Len(t, text, width, text)
	}
}

func TestATextTooLongForTheScannerGoesToTheAutomaton(t *testing.T) {
	m := machine(t, regular.Capture(0, "", regular.Star(segment)), true)
	assert.True(t, m.Accepts(strings.Repeat("a", regular.MaxSpanned+10)))
	many := constraint(t, "[a-z][a-z][a-z][a-z][a-z][a-z][a-z][a-z]").Expr(regular.Data, false, false)
	assert.True(t, machine(t, regular.Capture(0, "", many), true).Accepts("abcdefgh"))
}
