package printer_test

import (
	"regexp"
	resyntax "regexp/syntax"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/engine/printer"
	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/testkit"
)

// This file holds both printers to the automaton, and the bound on a regexp's size to package regexp.

func TestMain(m *testing.M) { testkit.Main(m) }

var (
	segment = regular.WellFormed.Minus(regular.Chars("/?#"))
	style   = printer.Style{Group: "(?P<", End: "$"}
)

func source(t require.TestingT, e *regular.Expr) string {
	text, _, err := printer.Source(e, style)
	require.NoError(t, err)
	return text
}

// A plain run reads an escape as three characters, so what follows it here can start with a hex digit.
func TestBothRegexpsAgreeWithTheAutomaton(t *testing.T) {
	texts := []string{""}
	for i := 0; len(texts) < 250; i++ {
		for _, piece := range []string{"2", "0", "/", "%20", "%C3%A9", "x"} {
			texts = append(texts, texts[i]+piece)
		}
	}
	char, two := regular.Char(segment), regular.Literal("2", 0)
	pieces := []*regular.Expr{
		char, regular.Star(char), regular.Repeat(char, 1, regular.Unbounded), regular.Repeat(char, 2, regular.Unbounded), regular.Repeat(char, 1, 2),
		two, regular.Literal("0", 0), regular.Literal("/", 0), regular.Optional(regular.Literal("/", 0)), regular.Star(regular.Concat(two, regular.Star(char))),
		regular.Repeat(regular.Repeat(char, 1, regular.Unbounded), 2, 2), regular.Alt(regular.Concat(two, two), regular.Concat(char, regular.Star(char))),
		regular.Star(regular.Char(regular.Chars("%20é"))), regular.Optional(regular.Alt(regular.Literal("20", 0), regular.Literal("x", 0))),
	}
	rapid.Check(t, func(t *rapid.T) {
		var parts []*regular.Expr
		for range rapid.IntRange(1, 3).Draw(t, "pieces") {
			parts = append(parts, pieces[rapid.IntRange(0, len(pieces)-1).Draw(t, "piece")])
		}
		e := regular.Concat(parts...)
		a, err := regular.Compile(e)
		require.NoError(t, err)
		exact, err := printer.Regexp(e)
		require.NoError(t, err)
		m := regular.NewMachine(e, a, false)
		for _, re := range []*regexp.Regexp{regexp.MustCompile(exact), regexp.MustCompile(source(t, e))} {
			for _, text := range texts {
				if m.Accepts(text) != re.MatchString(text) {
					t.Fatalf("%s on %q", re, text)
				}
			}
		}
	})
}

func TestEachLengthOfUTF8IsSpelledAtBothItsEnds(t *testing.T) {
	ends := []rune{0x7F, 0x80, 0x7FF, 0x800, 0xFFF, 0x1000, 0xFFFF, 0x10000, 0x3FFFF, 0x40000, 0x10FFFF}
	for _, held := range ends {
		text, err := printer.Regexp(regular.Char(regular.Between(regular.Symbol(held), regular.Symbol(held))))
		require.NoError(t, err)
		re := regexp.MustCompile(text)
		for _, r := range ends {
			assert.Equal(t, r == held, re.MatchString(pct.Unreserved.Encode(string(r))), "%s on %U", text, r)
		}
	}
}

func TestARegexpIsAsShortAsAPersonWouldWriteIt(t *testing.T) {
	run, digit := regular.Star(regular.One(segment)), regular.One(regular.Between('0', '9'))
	either := regular.Alt(regular.Literal("a", 0), regular.Literal("b", 0))
	for want, e := range map[string]*regular.Expr{
		`a?`:                  regular.Optional(regular.Literal("a", 0)),
		`(?P<x>a|b)`:          regular.Capture(0, "x", regular.Owner(1, either)),
		`(?P<x>(?P<y>a))`:     regular.Capture(0, "x", regular.Capture(1, "y", regular.Literal("a", 0))),
		`az[Zz]`:              regular.Literal("azZ", regular.Fold),
		`\[`:                  regular.Literal("[", 0),
		`(?:[a\\]|%5C)`:       regular.One(regular.Between('\\', '\\').Plus(regular.Chars("a"))),
		`[0-9]{1000}`:         regular.Repeat(digit, 1000, 1000),
		`(?:%20a)*`:           regular.Star(regular.Literal("%20a", 0)),
		`%0[01]`:              regular.One(regular.Between(0, 1)),
		`%0[0-2]`:             regular.One(regular.Between(0, 2)),
		`%0[89A-F]`:           regular.One(regular.Between(8, 15)),
		`(?:%0[0-9A-F]|%1F)`:  regular.One(regular.Between(0, 15).Plus(regular.Between(31, 31))),
		`%[01][0-9A-F]`:       regular.One(regular.Between(0, 31)),
		`[^/?#]*(?![A-F0-9])`: regular.Concat(run, regular.NotAhead(regular.One(regular.Chars("0123456789ABCDEF")))),
		`[^/?#][^/?#]*`:       regular.Concat(regular.One(segment), run),
	} {
		assert.Equal(t, "^"+want+"$", source(t, e), want)
	}
	for _, look := range []*regular.Expr{regular.Ahead(regular.One(segment)), regular.NotAhead(digit)} {
		assert.Contains(t, source(t, regular.Concat(run, look, digit)), "%[0-9A-F]{2}", "the run must not stop inside an escape")
	}
	for want, e := range map[string]*regular.Expr{
		`/`: regular.Literal("/", 0), `(?:%[Ff][Ff])`: regular.Literal("%FF", 0), `(?:[\x{0}\x{1}]|%0[01])`: regular.One(regular.Between(0, 1)),
	} {
		text, err := printer.Regexp(e)
		require.NoError(t, err, want)
		assert.Equal(t, "^"+want+"$", text, want)
	}
}

func TestWhatSurelyPrintsCompiles(t *testing.T) {
	letters, err := regular.ParseConstraint(`\pL`)
	require.NoError(t, err)
	letter, a := letters.Expr(regular.Data, false, false), regular.Literal("a", 0)
	deep := a
	for range 1100 {
		deep = regular.Capture(0, "x", deep)
	}
	for name, c := range map[string]struct {
		expr           *regular.Expr
		isSure, prints bool
	}{
		"a name of letters":      {regular.Repeat(letter, 1, 64), true, true},
		"a thousand of one":      {regular.Repeat(regular.One(regular.Chars("a")), 1000, 1000), true, true},
		"a long chain":           {regular.Chain(slices.Repeat([]*regular.Expr{regular.Capture(0, "x", a)}, 600)...), false, true},
		"too many instructions":  {regular.Concat(slices.Repeat([]*regular.Expr{regular.Repeat(letter, 1000, 1000)}, 20)...), false, false},
		"long, but not too long": {regular.Concat(slices.Repeat([]*regular.Expr{letter}, 100)...), false, true},
		"too deep":               {deep, false, false},
		"too many nested counts": {regular.Repeat(regular.Repeat(a, 40, 40), 40, 40), false, false},
	} {
		assert.Equal(t, c.isSure, printer.SurelyPrints(c.expr), name)
		text, err := printer.Regexp(c.expr)
		if err == nil {
			_, err = resyntax.Parse(text, resyntax.Perl)
		}
		assert.Equal(t, c.prints, err == nil, name)
	}
}

func TestOnlyACountedCharacterIsSpelledOutWhole(t *testing.T) {
	char, one, slash := regular.Char(segment), regular.One(segment), regular.Literal("/", 0)
	some := func(e *regular.Expr) *regular.Expr { return regular.Repeat(e, 1, regular.Unbounded) }
	for want, e := range map[string]*regular.Expr{
		`[^/?#]+`:                 some(char),
		`[^/?#]+/[^/?#]+`:         regular.Concat(some(char), slash, some(char)),
		`[^/?#]+/[^/?#][^/?#]*`:   regular.Concat(some(char), slash, char, regular.Star(char)),
		`(?:/[^/?#]+)+`:           some(regular.Concat(slash, some(char))),
		`/?[^/?#]+`:               regular.Concat(regular.Optional(slash), some(char)),
		`(?:[^/?#]+/)*`:           regular.Star(regular.Concat(some(one), slash)),
		`x(?:[^/?#]+|/[^/?#]+)/x`: regular.Concat(regular.Literal("x", 0), regular.Alt(some(char), regular.Concat(slash, some(char))), regular.Literal("/x", 0)),
	} {
		assert.Equal(t, "^"+want+"$", source(t, e), want)
	}
	assert.Regexp(t, `\[\^/\?#\]\+\$$`, source(t, regular.Concat(char, some(one))))
	assert.Regexp(t, `\[\^/\?#\]\[\^/\?#\]\*\$$`, source(t, regular.Concat(char, one, regular.Star(one))))
	for _, e := range []*regular.Expr{regular.Concat(char, char, regular.Star(char)), regular.Concat(char, regular.Optional(slash), some(char))} {
		assert.NotRegexp(t, source(t, e), "%C3%A9")
	}
}

func TestNothingIsPrintedAsOneClass(t *testing.T) {
	text, err := printer.Regexp(regular.Nothing)
	require.NoError(t, err)
	assert.Equal(t, `^[^\x00-\x{10FFFF}]$`, text)
	assert.Equal(t, `^[^\s\S]$`, source(t, regular.Nothing))
}

func TestAWholeCharacterStartsWithItsFirstByte(t *testing.T) {
	text, err := printer.Regexp(regular.Char(regular.NonASCII))
	require.NoError(t, err)
	for uri, want := range map[string]bool{"%C0": true, "%C3%A9": true, "%A9": false, "%7F": false} {
		assert.Equal(t, want, regexp.MustCompile(text).MatchString(uri), uri)
	}
	text, err = printer.Regexp(regular.One(regular.NonASCII))
	require.NoError(t, err)
	assert.NotRegexp(t, text, "%A9")
	text, err = printer.Regexp(regular.Literal("%80", 0))
	require.NoError(t, err)
	assert.Regexp(t, text, "%80")
}
