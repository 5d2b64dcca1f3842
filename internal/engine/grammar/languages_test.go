package grammar_test

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/printer"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/template/syntax"
)

// This file has templates and URIs on both sides of each rule of the grammar.

// optionsFor constrains the variables n to digits, e to digits or nothing, and w to all but a slash.
func optionsFor(tree *syntax.Tree, opts grammar.Options) grammar.Options {
	for name, expr := range map[string]string{"n": "[0-9]+", "e": "[0-9]*", "w": "[^/]+"} {
		if slices.Contains(tree.Names(), name) {
			opts.Where = grammar.Constrained(opts.Where, name, expr)
		}
	}
	return opts
}

func inDialect(t *testing.T, flags syntax.Flags, text string, opts grammar.Options) grammar.Grammar {
	t.Helper()
	tree, err := syntax.Parse(text, flags)
	require.NoError(t, err)
	g, err := grammar.New(new(grammar.Template), tree, optionsFor(tree, opts))
	require.NoError(t, err)
	return g
}

// A reading is a template, a URI, and its variables as they were sent: "-" for no match, or "ambiguous".
type reading [3]string

func assertReadings(t *testing.T, flags syntax.Flags, opts grammar.Options, readings []reading) {
	t.Helper()
	for _, c := range readings {
		tree, err := syntax.Parse(c[0], flags)
		require.NoError(t, err)
		p, err := program.Compile(tree, optionsFor(tree, opts))
		if c[2] == "ambiguous" {
			assert.ErrorContains(t, err, c[2], c[0])
			continue
		}
		if !assert.NoError(t, err, c[0]) {
			continue
		}
		var (
			target program.Target
			vars   capture.Vars
		)
		target.SetURI(c[1])
		got := []string{"-"}
		if verdict, _ := p.Match(&target, &vars); verdict == program.Match {
			got = nil
			for _, name := range tree.Names() {
				if vars.Has(name) {
					got = append(got, name+"="+vars.Raw(name))
				}
			}
		}
		assert.Equal(t, c[2], strings.Join(got, " "), "%s on %s", c[0], c[1])
	}
}

func TestWhereAValueStops(t *testing.T) {
	assertReadings(t, 0, grammar.Options{}, []reading{
		{"/{a}{/b}", "/x:y/z", "a=x:y b=z"}, {"/{n}-{a}:{b}", "/1-x:y:z", "n=1 a=x b=y:z"}, {"/{a}{n}x:{b}", "", "ambiguous"},
		{"/{a,b}", "/x,y,z", "a=x b=y,z"}, {"/{a*,n}", "/x,1", "a=x n=1"}, {"/{n,a}", "/x", "a=x"}, {"/{a,b}", "/x", "a=x"},
		{"/p{.a,b}", "/p.x.y.z", "a=x b=y.z"}, {"/p{.a}{;b}", "/p.x.y;b=1", "a=x.y b=1"}, {"/p{.a*}{.n}", "", "ambiguous"}, {"/p{.a*}", "/p..x", "a=.x"},
		{"/{a*}", "/,x", "a=,x"}, {"{/a*}", "//x", "-"}, {"{/a*}{/b}", "", "ambiguous"},
		{"/p{;a}", "/p;a=", "a="}, {"/p{;a*}{?b}", "/p;b=1", "a=b=1"}, {"/p{;a*}/{b}", "/p;b=1/x", "a=b=1 b=x"},
		{"/p?{a}", "/p?x&y", "a=x&y"}, {"/p?k={a}/{n}", "/p?k=x/1", "a=x n=1"}, {"/{+a}x{&b}", "/x&kx", "a=x&k"},
	})
	assertReadings(t, 0, grammar.Options{Greedy: true}, []reading{{"/{a}-{b}:{c}", "/x:y-z:w", "a=x:y b=z c=w"}, {"/{a}{b}:{c}", "/x:y:z", "a=x: b=y c=z"}})
	assertReadings(t, 0, grammar.Options{AllowEmpty: true}, []reading{{"{/a*}", "//x", "a=/x"}, {"/{a*}", "/", "a="}})
	assertReadings(t, syntax.Draft03, grammar.Options{}, []reading{
		{"/{-join|-|a,n}", "/a=x-n=1", "a=x n=1"}, {"/{-join|-|a,n}", "/a=x=y", "-"}, {"/{-join|-|a}", "/a=x=y", "a=x=y"},
		{"/{-suffix|:|a}{b}", "", "ambiguous"}, {"/{-suffix|:|a}", "/x:y:", "a=x:y"}, {"/{-prefix|:|a}/", "/:x:y/", "a=x:y"},
		{"/{-list|--|n}", "/1--2", "n=1--2"}, {"/{-list|;;|a}", "/x;;;;y", "a=x;;;;y"}, {"/{-list|;;|a}", "/;;y", "-"},
		{"/{-list|;;|a}", "/x.y", "a=x.y"},
	})
	assertReadings(t, syntax.Snell, grammar.Options{}, []reading{
		{"/{; a +2}", "/;x;", "-"}, {"/{a +2 .}", "/x.y", "a=x.y"}, {"/{a +2 .}", "/x.y.z", "-"}, {"/{(; a) + /}", "/;x;y/;z", "a=x;y"},
		{"/p{?k= a}x", "/p?k=1&2x", "-"}, {"/p?x{k= a}", "/p?xk=1&2", "-"}, {"/p?x{k a}", "/p?xk1&2", "a=1&2"}, {"/p{k= a}", "/pk=1&2", "a=1&2"},
		{"/{a + ;}:{b}", "/x;y:z", "a=x;y b=z"}, {"/p{/ a ? ,}{/ b ?}", "/p/x", "a=x"}, {"/{n}{(- a)}", "/1-%80", "n=1 a=%80"}, {"/{(a)}", "/%80", "a=%80"},
	})
	assertReadings(t, syntax.Draft03, grammar.Options{}, []reading{
		{"/{-prefix|!|a}:{b}", "/!x!y:z", "a=x!y b=z"}, {"/{-suffix|!|a}", "/x!y!", "a=x!y"}, {"/{-list||a}", "", "ambiguous"},
		{"/{-prefix|:|a}{-prefix|:|n}", "", "ambiguous"},
	})
	assertReadings(t, syntax.Snell, grammar.Options{}, []reading{{"/{: a * ,}{: b ?}", "/:x,y:z", "ambiguous"}})
	assertReadings(t, 0, grammar.Options{}, []reading{
		{"/{a}{/n}:{b}", "/x:y:z", "a=x b=y:z"}, {"/{a:1}{n}x:{b}", "/:1x:z", "a=: n=1 b=z"}, {"/p{.a*,n}", "", "ambiguous"}, {"/p{/a*,n}", "", "ambiguous"},
	})
	assertReadings(t, 0, grammar.Options{Mode: layout.Mode{HTTP: true, Slash: layout.OptionalSlash}}, []reading{{"/p/{+e}", "/p", "e="}, {"/p/{+n}", "/p", "-"}})
	assertReadings(t, syntax.Snell, grammar.Options{AllowEmpty: true}, []reading{{"/{; a +2}", "/;x;", "a=x;"}})
}

func TestHowALiteralIsCompared(t *testing.T) {
	assertReadings(t, 0, grammar.Options{}, []reading{
		{"/a:b/{x}", "/a%3Ab/1", "x=1"}, {"/a:b{x}", "/a%3Ab1", "-"}, {"/f(a)", "/f%28a%29", ""}, {"/f({x})", "/f%281%29", "x=1"},
		{"/p?k=a:b", "/p?k=a%3Ab", ""}, {"/p?k=a/b", "/p?k=a%2Fb", ""}, {"/p?k=a:/{x}", "/p?k=a%3A/1", "-"}, {"/p?k=a://{x}", "/p?k=A://1", "-"},
		{"/p#/a:b", "/p#/a%3Ab", "-"}, {"/p?/a:b/{x}", "/p?/a%3Ab/1", "-"}, {"/p{#x}?#/a:b", "/p?#/a%3Ab", "-"}, {"/{x}{#y}/#/a:b", "/1/#/a%3Ab", "-"},
		{"#/a/b", "#/A/b", "-"}, {"a:/b/c", "a:/B/c", "-"}, {"a:/?b", "a:/?B", "-"},
		{"s://h/P", "S://H/P", ""}, {"s://h/P", "s://h/p", "-"}, {"a/b", "A/b", "-"}, {"/a/b", "/A/b", "-"}, {"?/a{x}", "?/A1", "-"}, {"/?a{x}", "/?A1", "-"},
		{"s://{x}h/", "s://1H/", "x=1"}, {"s://{+x}h", "s://1H", "-"},
	})
	foreign := grammar.Options{Foreign: &grammar.Foreign{}, Mode: layout.Mode{HTTP: true}}
	assertReadings(t, 0, foreign, []reading{{"/a:b{x}", "/a%3Ab1", "x=1"}, {"/p?k=a:{x}", "/p?k=a%3A1", "x=1"}, {"//a", "//A", "-"}})
}

func TestOnlyAHostCanBeAnAddressInBrackets(t *testing.T) {
	const address = "[::1]"
	assertReadings(t, 0, grammar.Options{}, []reading{
		{"s://{h}:{n}", "s://" + address + ":80", "h=" + address + " n=80"}, {"s://u@{h}:{n}", "s://u@" + address + ":80", "h=" + address + " n=80"},
		{"{h}:{n}", address + ":80", "h=" + address + " n=80"}, {"s://{h}", "s://[x]", "h=[x]"},
		{"s://x{h}:{n}", "s://x" + address + ":80", "-"}, {"s://x/@{h}:{n}", "s://x/@" + address + ":80", "-"},
		{"s://{w}:{n}", "s://[x:80", "w=[x n=80"}, {"s://{h*}:{n}", "s://[x:80", "h=[x n=80"}, {"s://{+h}:{n}", "s://[x:80", "h=[x n=80"},
		{"s://{h,a}:{n}", "s://[x:80", "h=[x n=80"}, {"?k={h}:{n}", "?k=[x:80", "h=[x n=80"},
	})
	assertReadings(t, 0, grammar.Options{Mode: layout.Mode{HTTP: true}}, []reading{{"//{h}:{n}", "//[x:80", "h=[x n=80"}})
}

func TestAConstraintHoldsForEveryWholeOccurrence(t *testing.T) {
	assertReadings(t, 0, grammar.Options{}, []reading{
		{"/{n}/{n}-{b}", "/1/1-x-y", "n=1 b=x-y"}, {"/{n}-{b}/{n}", "/1-x-y/1", "n=1 b=x-y"}, {"/{a}/{a}-{b}", "/1/1-x-y", "ambiguous"},
	})
}

func TestGreedyDefinesAnExtensionWhereverItStands(t *testing.T) {
	assertReadings(t, 0, grammar.Options{Greedy: true}, []reading{
		{"/{a}{.b}", "/x.y.z", "a=x.y b=z"}, {"/{a}-{.b}{c}", "/x-.yz", "a=x b=y c=z"}, {"/{a,c}{.b}", "/x,y.z", "a=x c=y b=z"}, {"/{a}{.b,c}", "/x.y.z", "a=x b=y c=z"},
		{"/{a:3}{.b}", "/xxxx.y", "-"}, {"/{+a}{.b}", "/x.y/z.w", "a=x.y/z b=w"}, {"/p/{/a}{.b}", "/p//x.y", "a=x b=y"}, {"/{c}-{a}{.b}", "/x-y.z-w", "c=x a=y b=z-w"},
		{"/{+c}/{a}{.b}", "/x/y.z", "c=x a=y b=z"}, {"/{c}{d}/{a}{.b}", "/xyz/y.z", "c=xy d=z a=y b=z"}, {"/{a}{.b*}", "/x.y.z", "a=x.y b=z"},
		{"/{c}{.d}/{a}{.b}", "/p.q/y.z", "c=p d=q a=y b=z"}, {"/{+a}/x{/b}", "/p/x/x", "a=p b=x"}, {"/{a}x{.b}", "/px.qx", "a=p b=qx"},
		{"/{c}{d}/x{.b}", "/pq/x.y", "c=p d=q b=y"}, {"/{+c}/{a}{.b}", "/x/y/z.w", "c=x/y a=z b=w"}, {"/{c}{.d}/{a}{.b}", "/p.q.r/y", "c=p.q d=r a=y"},
		{"/{a}{.b*}", "/x.y..", "a=x.y b=."}, {"/p/{a}{.b}{&k}", "/p/x.y&k=1", "a=x b=y k=1"},
		{"/{+c}{/d}/{a}{.b}", "/x/y/z.w", "c=x d=y a=z b=w"}, {"/{c}{;d}/{a}{.b}", "/x;d=y/z.w", "c=x d=y a=z b=w"},
	})
	assertReadings(t, 0, grammar.Options{Greedy: true, AllowEmpty: true}, []reading{{"/{a}{.b}", "/.x", "a= b=x"}, {"/{a}{.b}", "/x.", "a=x b="}, {"/{+a}{.b}", "/.x", "a= b=x"}})

	// Only the optional expressions that an earlier value could take are written out as alternatives.
	for text, isCheap := range map[string]bool{
		"/{a}{b}" + strings.Repeat("/x{.n}", 9):  true,
		"/{a}{b}" + strings.Repeat("{.n}", 8):    true,
		"/{a}{b}" + strings.Repeat("{.n}", 9):    false,
		"/{a}{b}" + strings.Repeat("{/n:1}", 12): true,
	} {
		g := inDialect(t, 0, text, grammar.Options{Greedy: true})
		_, err := g.Compile(g.Path())
		assert.Equal(t, isCheap, err == nil, text)
	}
}

func TestWhichPathsArePlain(t *testing.T) {
	for flags, templates := range map[syntax.Flags]map[string]bool{
		0: {
			"/a/{b}/{c}": true, "{a}/b": true, "/a/{+b}#x": true, "/{+a}/b": false, "/a{b}": false, "/{a}b": false, "/{a,b}": false, "/{n}": false, "/{a:1}": false,
			"/?/{a}": false, "/{;a}": false, "/{a*}": true,
		},
		syntax.Snell:   {"/{a}": true, "/{x a}": false, "/{a : x}": false, "/{a + ;}": false, "/{a 2*3 ,}": false},
		syntax.Draft03: {"/{a}{-opt||a}": false, "/{a}/{-opt|x|a}": false},
	} {
		for text, want := range templates {
			g := inDialect(t, flags, text, grammar.Options{})
			assert.Equal(t, want, g.IsPlain(g.Path()), text)
		}
	}
	for text, want := range map[string]bool{"/{n}": true, "/{e}": false, "/{a}": false, "/{+a}": true, "/{;n}": false} {
		g := inDialect(t, 0, text, grammar.Options{AllowEmpty: true})
		assert.Equal(t, want, g.IsSimple(&g.Occurrences[0]), text)
	}
	for text, want := range map[string]bool{"{/a,b,c,d,f,g,h,i}": true, "{/a,b,c,d,f,g,h,i,j}": false} {
		assert.Equal(t, want, inDialect(t, 0, text, grammar.Options{}).SpansSuffice(), text)
	}
	assert.False(t, inDialect(t, syntax.Snell, "{/ a +2}", grammar.Options{}).SpansSuffice())
	fixed := inDialect(t, syntax.Snell, "{a : x}", grammar.Options{})
	assert.True(t, fixed.IsConstrained(&fixed.Occurrences[0]))
}

func TestWhichTemplatesHaveParts(t *testing.T) {
	for text, want := range map[string]bool{"/{a}{?b}": true, "/{+a}": true, "/{+a,b}": false, "/{+a:2}": false, "/?{+a}": false, "/{?a}x{+b}": false, "/{?a}x{b}": false} {
		assert.Equal(t, want, inDialect(t, 0, text, grammar.Options{}).HasParts(), text)
	}
}

func TestWhichPathsAreAlike(t *testing.T) {
	type side struct {
		text  string
		flags syntax.Flags
		opts  grammar.Options
	}
	for _, c := range []struct {
		a, b side
		want bool
	}{
		{side{text: "/{;a}"}, side{text: "/{;a}"}, true}, {side{text: "/{;a}"}, side{text: "/{;b}"}, false},
		{side{text: "/{a}"}, side{text: "/{a:1}"}, false}, {side{text: "/{a}"}, side{text: "/{a*}"}, false}, {side{text: "/{a}"}, side{text: "/{.a}"}, false},
		{side{text: "{a}"}, side{text: "a"}, false}, {side{text: "/{+a}"}, side{text: "/{+a}#x"}, false}, {side{text: "/{a}/{a}"}, side{text: "/{a}/{b}"}, false},
		{side{text: "/{a}"}, side{text: "/{a}", opts: grammar.Options{AllowEmpty: true}}, false},
		{side{text: "/{a}"}, side{text: "/{a}", opts: grammar.Options{Where: map[string]string{"a": ""}}}, false},
		{side{text: "/{a}"}, side{text: "/{a}", opts: grammar.Options{Foreign: &grammar.Foreign{}}}, false},
		{side{text: "/{a}"}, side{text: "/{a}", opts: grammar.Options{Mode: layout.Mode{Slash: layout.OptionalSlash}}}, false},
		{side{text: "{/ a}", flags: syntax.Snell}, side{text: "{/ b}", flags: syntax.Snell}, true},
	} {
		a, b := inDialect(t, c.a.flags, c.a.text, c.a.opts), inDialect(t, c.b.flags, c.b.text, c.b.opts)
		assert.Equal(t, []bool{c.want, c.want}, []bool{a.Alike(b, grammar.PathLanguage), b.Alike(a, grammar.PathLanguage)}, c)
	}
	for _, isRoute := range []bool{false, true} {
		opts := grammar.Options{Mode: layout.Mode{HTTP: isRoute}}
		g := inDialect(t, 0, "/#a", opts)
		assert.True(t, g.Alike(g, grammar.FragmentLanguage), "%+v", isRoute)
		assert.Equal(t, isRoute, g.Alike(inDialect(t, 0, "/#b", opts), grammar.FragmentLanguage), "no request has a fragment")
	}
}

func TestTheLanguagesOfARouteHaveOnlyWhatARequestCanHold(t *testing.T) {
	for _, c := range []struct {
		text, uri string
		of        grammar.Language
		route     bool
		other     bool // whether a template that is no route has it
	}{
		{"{/a}x", "x", grammar.PathLanguage, false, true}, {"{/a}x", "x", grammar.WholeLanguage, false, true},
		{"/a", "/a#x", grammar.WholeLanguage, false, true}, {"/#a", "#b", grammar.FragmentLanguage, true, false}, {"/", "#b", grammar.FragmentLanguage, true, true},
	} {
		for isRoute, want := range map[bool]bool{true: c.route, false: c.other} {
			a, err := inDialect(t, 0, c.text, grammar.Options{Mode: layout.Mode{HTTP: isRoute}}).Automaton(c.of)
			require.NoError(t, err, "%+v", c)
			assert.Equal(t, want, regular.NewMachine(nil, a, false).Accepts(c.uri), c)
		}
	}
	g := inDialect(t, 0, "/a/", grammar.Options{Mode: layout.Mode{HTTP: true, Slash: layout.OptionalSlash}})
	a, err := g.Automaton(grammar.PathLanguage)
	require.NoError(t, err)
	shared, err := a.Share(a)
	require.NoError(t, err)
	paths := map[string]int{}
	for _, s := range shared {
		paths[s.Text] = g.PathOf(s.Slots[0])
	}
	assert.Equal(t, map[string]int{"/a/": 0, "/a": 1}, paths)
}

func TestTheRulesOfAQuery(t *testing.T) {
	rules, quotes, err := inDialect(t, 0, "?a=({n})&b={w}{&c*}", grammar.Options{StrictQuery: true}).Rules()
	require.NoError(t, err)
	assert.True(t, quotes)
	assert.False(t, rules.Strict, "an exploded variable names every key")
	assert.False(t, rules.Keys[0].SkipsBlank, "a required key is never as if it were not there")

	_, _, err = inDialect(t, 0, "/p?l={.a*}{.b}", grammar.Options{}).Rules()
	doubt, ok := errors.AsType[*grammar.Doubt](err)
	require.True(t, ok)
	assert.Regexp(t, `^/p\?l=\.`, doubt.URI)
}

func TestTheBestPlaceOfAVariableHasItsGroupIfThatIsSureToTakePart(t *testing.T) {
	for text, want := range map[string]int{"/{a:1}/{a}": 1, "/{a:1}{/a}": 2, "/{a:1}?k={a}": 2} {
		re, err := inDialect(t, 0, text, grammar.Options{}).Regexp()
		require.NoError(t, err, text)
		assert.Equal(t, want, strings.Count(re().String(), "<a>"), text)
	}
}

func TestAGroupHasANameThatItsEngineTakes(t *testing.T) {
	long := strings.Repeat("a", 32)
	g := inDialect(t, 0, "/{0}/{9}/{_a}/{"+long+"}/{b"+long+"}", grammar.Options{})
	for engine, want := range map[grammar.Engine]string{
		{}:                              "<0><9><_a><" + long + "><b" + long + ">",
		{Backtracks: true, MaxName: 32}: "<_0><_9><_a><" + long + "><b" + long[:27] + ">",
	} {
		engine.Group = "(?<"
		text, err := g.Source(engine)
		require.NoError(t, err, "%+v", engine)
		assert.Equal(t, want, strings.Join(regexp.MustCompile(`<\w+>`).FindAllString(text, -1), ""), "%+v", engine)
	}
}

func TestAShortRegexpKeepsTheRulesOfTheQuery(t *testing.T) {
	for _, c := range []struct {
		text           string
		strict         bool
		takes, refuses string
	}{
		{"/p", true, "/p /p?", "/p?a"}, {"/p{?a}", true, "/p?a=1", "/p?b=1"}, {"/p{&a}", false, "/p&a=1 /p?b", "/p&b=1"},
		{"/{a}/p{&b}", false, "/x&b=1/p /x/p&b=1", "/x&b=1"},
	} {
		text, err := inDialect(t, 0, c.text, grammar.Options{StrictQuery: c.strict}).Source(grammar.Engine{Style: printer.Style{Group: "(?P<", End: "$"}})
		require.NoError(t, err, "%+v", c)
		for uri := range strings.FieldsSeq(c.takes) {
			assert.Regexp(t, text, uri, "%+v", c)
		}
		for uri := range strings.FieldsSeq(c.refuses) {
			assert.NotRegexp(t, text, uri)
		}
	}
	text, err := inDialect(t, 0, "/{a}/p{&b}", grammar.Options{}).Source(grammar.Engine{Backtracks: true})
	assert.NoError(t, err, text)
	_, err = inDialect(t, 0, "{a}{&b}", grammar.Options{}).Source(grammar.Engine{Backtracks: true})
	assert.ErrorContains(t, err, "could hold the &")
}
