package template_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/template"
)

// This file has templates on both sides of each rule of expansion, of Partial and of the conversion to RFC 6570.

func TestWhatRFC6570CanSay(t *testing.T) {
	for dialect, templates := range map[template.Option]map[string]string{
		template.Loose: {"{a-b,c~d,e.f,g%20h}": "{a%2Db,c%7Ed,e.f,g%20h}"},
		template.Draft03: {
			"{-opt|&|a}{-join|&|a}": "{&a}", "{-opt|?|a}{-join|;|a}": "", "{-opt|;|a}{-join|&|a}": "", "{-opt|/|a}{a}": "", "{-opt|/|a}": "",
			"{a..b}{c.}": "{a%2E.b}{c%2E}", "{-list|,|a}": "{a*}", "{-prefix|&a=|a}": "{&a*}", "{-prefix|&|a}": "",
		},
		template.OpenSearch: {"{.a}": "{%2Ea}"},
		template.Snell: {
			"{/ a ?}": "{/a}", "{/ a ? ,}": "{/a}", "{/ a * ,}": "", "{/ a *}": "{/a*}", "{/ a 2*}": "", "{/ a *2}": "",
			"{?a= a ?}": "{?a}", "{?a= a * ,}": "", "{? a ?}": "", "{x a}": "x{a}", "{x a +}": "", "{a + ,}": "{a*}",
		},
	} {
		for text, want := range templates {
			got, err := template.MustParse(text, dialect).RFC6570()
			assert.Equal(t, want, got, text)
			assert.Equal(t, want == "", err != nil, text)
		}
	}
}

func TestPlainTextEscapesAnAmpersandOnlyWhereAQueryMayHaveBegun(t *testing.T) {
	for text, want := range map[string]string{
		"/p/{+x}": "/p/a&b", "{/y}/{+x}": "/a&b", "/p?{+x}": "/p?a%26b", "{?y}{+x}": "a%26b", "{&y}{+x}": "a%26b", "{+x}?": "a&b?",
	} {
		values := template.Values{"x": "a&b"}
		assert.Equal(t, want, expand(t, text, values, template.PlainText))
		diagnosed, err := template.Diagnose(text, values, template.PlainText)
		require.NoError(t, err)
		assert.Equal(t, want, diagnosed)
	}
	diagnosed, _ := template.Diagnose("?{!}{+x}", template.Values{"x": "a&b"}, template.PlainText)
	assert.Equal(t, "?{!}a%26b", diagnosed)
	diagnosed, err := template.Diagnose("/{x}", template.Values{"x": "a"}, template.Draft03)
	require.NoError(t, err)
	assert.Equal(t, "/a", diagnosed)
}

func TestAMatchedValueKeepsItsSpellingUnlessItIsPlainText(t *testing.T) {
	vars, ok := match.MustCompile(template.MustParse("/{+x}/{y*}", template.Loose), match.Greedy()).Match("/%61%2Fb/c,d")
	require.True(t, ok)
	assert.Equal(t, "%61%2Fb", expand(t, "{+x}", vars))
	assert.Equal(t, "a/b", expand(t, "{+x}", vars, template.PlainText))
	assert.Equal(t, "c", expand(t, "{y:1}", vars))
	assert.Equal(t, "c%2Cd", expand(t, "{y}", vars, template.Draft03))
	assert.Equal(t, "a%2Fb", expand(t, "{(x)}", vars, template.Snell))
}

func TestWhatMustHaveAValue(t *testing.T) {
	assert.Empty(t, expand(t, "{(a)(b) ?}", nil, template.Snell))
	_, err := try("{(a)(b) ?}", nil, template.Snell, template.RequireAll)
	assert.ErrorIs(t, err, template.ErrUndefined)

	usual := struct {
		Page int `uri:"page,default=1"`
	}{1}
	assert.Empty(t, expand(t, "{?page}", usual))
	assert.Equal(t, "?page=1", expand(t, "{?page}", usual, template.RequireAll))

	_, err = try("{a}", template.Values{"a": func() {}}, template.NFC)
	assert.ErrorContains(t, err, "cannot be expanded")
}

func TestWhatPartialLeaves(t *testing.T) {
	for _, c := range []struct {
		text         string
		dialect      template.Option
		bound        template.Values
		left, stored string
	}{
		{"{a}", 0, template.Values{"a": []string{}}, "{a}", "{a}"},
		{"/{a}x", 0, template.Values{"a": 1}, "/1x", "/1x"},
		{"{?a,b,c}", 0, template.Values{"a": 1, "b": 2}, "?a=1&b=2{&c}", "?a=1&b=2{&c}"},
		{"{?a,b}#top", 0, template.Values{"b": 2}, "{?a}{-opt|&|a}{-neg|?|a}b=2#top", "?b=2{&a}#top"},
		{"{?a,b}#{c}", 0, template.Values{"b": 2}, "{?a}{-opt|&|a}{-neg|?|a}b=2#{c}", "?b=2{&a}#{c}"},
		{"{?a,b}{#c}", 0, template.Values{"b": 2}, "{?a}{-opt|&|a}{-neg|?|a}b=2{#c}", "?b=2{&a}{#c}"},
		{"{?a,b}&k={c}", 0, template.Values{"b": 2}, "{?a}{-opt|&|a}{-neg|?|a}b=2&k={c}", "?b=2{&a}&k={c}"},
		{"{?a,b}{c}", 0, template.Values{"b": 2}, "{?a}{-opt|&|a}{-neg|?|a}b=2{c}", ""},
		{"{?x}{&y}{?z}/{?a,b}", 0, template.Values{"b": 2}, "{?x}{&y}{?z}/{?a}{-opt|&|a}{-neg|?|a}b=2", "{?x}{&y}{?z}/?b=2{&a}"},
		{"{#a,b}", 0, template.Values{"b": 2}, "{#a}{-opt|,|a}{-neg|#|a}2", ""},
		{"{-opt|/|a,b}", template.Draft03, template.Values{"a": []string{}}, "{-opt|/|b}", "{-opt|/|b}"},
		{"{-neg|/|a}", template.Draft03, template.Values{"a": []string{}}, "/", "/"},
		{"{(/ a)(. b)}", template.Snell, template.Values{"a": 1}, "/1", "/1"},
	} {
		left, err := template.MustParse(c.text, c.dialect).Partial(c.bound)
		require.NoError(t, err, c.text)
		assert.Equal(t, c.left, left.String())
		stored, err := left.MarshalText()
		assert.Equal(t, c.stored, string(stored), c.text)
		assert.Equal(t, c.stored == "", err != nil, c.text)
	}
	left, err := template.MustParse("/{a}x").Partial(template.Values{"a": 1})
	require.NoError(t, err)
	assert.Len(t, left.Tree().Nodes, 1)
}

func TestToIRIMakesNoNewTriplet(t *testing.T) {
	for uri, want := range map[string]string{"%%34": "%%34", "%4%31": "%4%31", "%xy%31": "%xy1", "%C2%80": "%C2%80"} {
		assert.Equal(t, want, template.ToIRI(uri))
	}
}
