package layout_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/template/syntax"
)

// This file has templates on both sides of each rule by which they are cut into parts.

type templates = map[syntax.Flags]map[string]string

// assertLayouts checks what describe says of each template, or "error" if it has no layout.
func assertLayouts(t *testing.T, mode layout.Mode, all templates, describe func(*layout.Layout) []string) {
	t.Helper()
	for flags, texts := range all {
		for text, want := range texts {
			tree, err := syntax.Parse(text, flags)
			require.NoError(t, err)
			got := "error"
			if l, err := layout.New(tree, mode); err == nil {
				got = strings.Join(describe(l), " ")
			}
			assert.Equal(t, want, got, text)
		}
	}
}

// words returns the names that are true.
func words(facts map[string]bool) []string {
	maps.DeleteFunc(facts, func(_ string, holds bool) bool { return !holds })
	return slices.Sorted(maps.Keys(facts))
}

// An item is its key and its value, and "!" if it is required. A query that is matched by position has none.
func TestWhichQueriesAreMadeOfItems(t *testing.T) {
	assertLayouts(t, layout.Mode{}, templates{
		0: {
			"": "", "{&a}": "a=<a> amp@0", "/a&b{?c}": "c=<c>", "/a&b/{x}{&c}": "c=<c> amp@2", "/a/{x}&b{&c}": "", "/a&b{x}{&c}": "",
			"/a/{+x}/b{&c}": "c=<c> amp@2", "/a{/x}/b{&c}": "c=<c> amp@1", "/p{&a}&b=1": "a=<a> b=1! amp@1", "/p{?a}{&b}": "a=<a> b=<b> amp@1",
			"/p?a=1{&b}": "a=1! b=<b>", "/p?{&b}": "b=<b>", "/p?{?a}{&b}": "a=<a> b=<b> splits", "/p{?a}?b=1": "a=<a> b=1! splits",
			"/p?a={x}?b": "a=<x>?b!", "/p?a={x}{.y}": "a=<x><y>!", "/p?a={.y}": "a=<y>", "/p?a=x{.y}": "a=x<y>!", "/p?a={.y}x": "a=<y>x!",
			"{?a*,b}": "a=<a> b=<b> others", "/p?{;a}": "", "/p?a={;b}": "a=<b>", "/p?{a}": "", "/p?a={x}{&b}": "a=<x>! b=<b>",
		},
		syntax.Draft03: {
			"?{-join|&|a,b}": "a=<a> b=<b>", "?x{-join|&|a}": "", "?{-join|;|a}": "", "?k={-join|&|a,b}": "", "?{-list|&|a}": "",
			"?{-prefix|&k=|a}": "k=<a>", "?d={-list|&d=|a}": "d=<a>", "?d=1{-list|&d=|a}": "", "?d={-list|&e=|a}": "", "?d={-suffix|&d=|a}": "",
			"?d={-prefix|&e=|a}": "d=! e=<a>", "?x{-prefix|k=|a}": "",
			"{-opt|?|a}{-join|&|a}": "a=<a>", "{-opt|?|a}": "", "{-opt|?|a}{-prefix|&k=|a}": "", "{-opt|?x|a}{-join|&|a}": "",
			"{-opt|?|a}{-join|&|a=1}": "", "?k=1{-opt||a}{-join|&|a}": "", "{-opt|?|a}{-neg|&|a}{-join|&|a}": "a=<a>",
			"{-opt|&|a}{-join|&|a}": "a=<a> amp@0", "?k=1{-opt|&|a}{-join|&|a}": "k=1! a=<a>",
			"{-prefix|&k=|b}{-opt|&|a}{-join|&|a}": "k=<b> a=<a> amp@0",
		},
		syntax.Snell: {
			"{?k= a}{&l= b ?}": "k=<a>! l=<b>", "{?k= a ?}{&l= b ?}": "k=<a> l=<b> amp@0", "?{k= a * &}": "k=<a>", "?{k= a + &}": "k=<a>!",
			"?{k= a 2* &}": "", "?{k= a * ,}": "", "?{k=l= a}": "", "?x{k= a}": "", "?k={x a + &k=}": "", "?{k a}": "", "?x{a + &=}": "",
		},
	}, func(l *layout.Layout) (all []string) {
		for _, it := range l.Items {
			all = append(all, it.Key+"="+show(it.Value)+strings.Join(words(map[string]bool{"!": it.Required}), ""))
		}
		return append(all, words(map[string]bool{fmt.Sprint("amp@", l.AmpAfter): l.AmpOpens, "splits": l.Query.SplitsAtQuestion, "others": l.TakesOthers})...)
	})
}

func TestTheZoneOfEachVariable(t *testing.T) {
	zones := [...]string{layout.InPath: "path", layout.InQuery: "query", layout.InValue: "value", layout.InFragment: "fragment", layout.AtEnd: "end"}
	assertLayouts(t, layout.Mode{}, templates{
		0: {
			"/{+a}": "end", "/{+a}#x": "path", "/{#a}": "fragment", "/{?a}x{b}{&c}": "query path query", "/{?a}x{b}/{c}{&d}": "query path path query",
			"/?{a}{b}": "query query", "/a&x{&a}": "path", "/#{a}{?b}": "fragment fragment",
		},
		syntax.Snell:   {"/{?# a}{b}": "fragment fragment"},
		syntax.Draft03: {"/{-suffix|#|a}{b}": "fragment path"},
	}, func(l *layout.Layout) (all []string) {
		for _, o := range l.Variables().Occurrences {
			all = append(all, zones[o.Zone])
		}
		return all
	})
}

func TestTheFormOfTheFirstVariable(t *testing.T) {
	forms := [...]string{"single", "split", "named", "member", "condition", "separator"}
	assertLayouts(t, layout.Mode{}, templates{
		0: {
			"/{a}/": "best single", "/{+a}/{b}": "best several single", "{/a*}": "best several split", "{.a*}": "best split", "/#{/a*}": "best split",
			"{?a}": "best plus single whole", "?k={a*}": "best plus split", "?k={+a}&l": "best single whole", "/{+a}/{a}": "repeated several single",
			"/{.a}/{a}": "repeated single", "/{a}/{a}/{b}": "best repeated single",
		},
		syntax.Draft03: {
			"{-list|/|a}": "best several split unmarked", "{-list|x|a}": "best member members unmarked", "{-suffix|.|a}": "best split", "{-join|;|a}": "best single",
			"{-list|;k=|a}": "best keyed member members unmarked", "{-list|=|a}": "best split unmarked", "?k={-list|--|a}": "best member plus unmarked",
			"?k={-join|;|a}": "best plus single", "{-opt|/|a}": "best condition", "{-opt||a}": "best separator",
			"{a}{-opt|/|a}": "best repeated single unmarked", "{a=1}{-opt|/|a}": "best repeated single", "{-join|;|a}{-opt|/|a}": "best repeated single",
			"{-suffix|.|a}{-opt|/|a}": "best repeated split",
		},
		syntax.Snell: {
			"{/ a +}": "best several split", "{/ a 2*}": "best member members several", "{/ a *2}": "best member members several",
			"{/ a * : x}": "best member members several", "{(/ a) +}": "best keyed member members several", "{(a)(b) ?}": "best single",
		},
	}, func(l *layout.Layout) []string {
		vars := l.Variables()
		o := &vars.Occurrences[0]
		return words(map[string]bool{
			forms[o.Form]: true, "best": o.Best, "whole": o.WholeValue, "unmarked": o.Unmarked, "keyed": o.Keyed, "plus": o.PlusIsSpace,
			"several": vars.Several, "members": vars.Members, "repeated": vars.Repeated,
		})
	})
}

func TestWhatAnExpressionWrites(t *testing.T) {
	assertLayouts(t, layout.Mode{}, templates{
		0: {"{a}": "single", "{a,b}": "comma", "{a*}": "comma single", "{/a,b}": "optional segments slash", "{.a}": "optional", "a": ""},
		syntax.Draft03: {
			"{-suffix|/|a}": "optional slash", "{-opt|/|a}": "conditional optional slash", "{-neg|.|a}": "conditional optional", "{-list|/|a}": "optional slash",
		},
		syntax.Snell: {
			"{/ a ? ,}": "optional segments slash", "{/ a * ,}": "comma optional slash", "{(a)}": "", "{(a) ?}": "optional", "{(a ?)(b)}": "optional",
		},
	}, func(l *layout.Layout) []string {
		e := l.Path()[0]
		return words(map[string]bool{
			"comma": e.Writes(","), "slash": e.Writes("/"), "optional": e.Optional(), "single": e.IsSingle(), "segments": e.IsSegments(), "conditional": e.IsConditional(),
		})
	})
}

func TestTheOriginOfARoute(t *testing.T) {
	assertLayouts(t, layout.Mode{HTTP: true}, templates{
		0: {
			"a.com/": "a.com", "https://a.com": "a.com", "https://a.com?k": "a.com", "a.com": "error", "a.com?k": "error", "https:///p": "error",
			"{s}://{h}:80/": "<h> port scheme", "{h}:80/": "<h> port", "[::1]/": "[::1]", "[::{x}]/": "[::<x>]", "[::1]:{p}/": "[::1] port",
		},
		syntax.Draft03: {"a{-suffix|/|b}/": "error"},
	}, func(l *layout.Layout) []string {
		return append([]string{show(l.Hostname())}, words(map[string]bool{"port": l.NeedsPort, "scheme": l.NeedsScheme})...)
	})
	for text, want := range map[string]int{"a:": 2, "z9+-.:x": 6, "1a:": 0, "a_b:": 0, ":": 0, "a": 0} {
		assert.Equal(t, want, layout.SchemeLength(text), text)
	}
}

func TestThePathsUnderAnOptionalSlash(t *testing.T) {
	assertLayouts(t, layout.Mode{HTTP: true, Slash: layout.OptionalSlash}, templates{0: {
		"/": "/", "/a": "/a /a/", "/a/{b}": "/a/<b> /a/<b>/", "/a/{+b}": "/a/<b> /a<b> /a/<b>/", "/a/{+b,c}": "/a/<b> /a/<b>/", "/a{+b}": "/a<b> /a<b>/",
		"https://a.com": " /", "{/a}": "<a> / <a>/",
	}}, func(l *layout.Layout) (all []string) {
		for _, path := range l.Paths {
			all = append(all, show(path.Elems))
		}
		return all
	})
}
