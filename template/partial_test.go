package template_test

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/template"
)

func TestPartialHasTextWhereRFC6570HasOne(t *testing.T) {
	for _, c := range []struct {
		text, want string
		marshalled string // if it differs; "-" for an error
	}{
		{"/{b}/{a}", "/x%20y/{a}", ""},
		{"{?b,a,c*}", "?b=x%20y{&a,c*}", ""},
		{"{/a,b,c:2}", "{/a}/x%20y{/c:2}", ""},
		{"{&a,b}{;b,c}", "{&a}&b=x%20y;b=x%20y{;c}", ""},
		{"{#b,b:1}", "#x%20y,x", ""},
		{"{?a,b,c}", "{?a}{-opt|&|a}{-neg|?|a}b=x%20y{&c}", "?b=x%20y{&a}{&c}"},
		{"{?a,b}#top", "{?a}{-opt|&|a}{-neg|?|a}b=x%20y#top", "?b=x%20y{&a}#top"},
		{"{?a,b}&k={c}", "{?a}{-opt|&|a}{-neg|?|a}b=x%20y&k={c}", "?b=x%20y{&a}&k={c}"},
		{"{?a,b}{c}", "{?a}{-opt|&|a}{-neg|?|a}b=x%20y{c}", "-"},
		{"{b,a}", "x%20y{-opt|,|a}{a}", "-"},
	} {
		rest, err := template.MustParse(c.text).Partial(template.Values{"b": "x y"})
		require.NoError(t, err, "%+v", c)
		assert.Equal(t, c.want, rest.String(), "%+v", c)
		assert.NotContains(t, rest.Names(), "b", "%+v", c)
		text, err := rest.MarshalText()
		if c.marshalled == "-" {
			assert.ErrorContains(t, err, "cannot write", "%+v", c)
		} else {
			assert.Equal(t, cmp.Or(c.marshalled, c.want), string(text), "%+v", c)
		}
	}
}

func TestPartialKeepsItsOptions(t *testing.T) {
	rest, err := template.MustParse("/{a}/{b}", template.RequireAll).Partial(template.Values{"a": 1})
	require.NoError(t, err)
	_, err = rest.Expand(nil)
	assert.ErrorIs(t, err, template.ErrUndefined)
	_, err = rest.Partial(template.Values{"b": 1i})
	assert.ErrorContains(t, err, `"b"`)
}

func TestPartialThenExpandIsExpand(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		dialect := testkit.Pick(t, testkit.Dialects...)
		last := ""
		if dialect == 0 {
			last = testkit.Pick(t, "", "&n={+l}", "{+l}")
		}
		var opts template.Option
		for _, opt := range []template.Option{template.PlainText, template.NFC, template.RequireAll, template.Loose} {
			opts |= testkit.Pick(t, 0, opt)
		}
		tmpl := template.MustParse(testkit.Template(t, dialect, true)+last, dialect, opts)
		values := testkit.ValuesFor(t, tmpl.Names())
		want, err := tmpl.Expand(values)
		if err != nil {
			return
		}
		for range 2 {
			bound := template.Values{}
			for _, name := range tmpl.Names() {
				if rapid.Bool().Draw(t, "bind") {
					bound[name] = values[name]
					delete(values, name)
				}
			}
			if tmpl, err = tmpl.Partial(bound); err != nil {
				require.ErrorContains(t, err, "repeated choice")
				return
			}
		}
		got, err := tmpl.Expand(values)
		require.NoError(t, err)
		require.Equal(t, want, got)
		if text, err := tmpl.MarshalText(); err == nil && opts&template.PlainText == 0 {
			got, err = try(string(text), values, dialect|opts)
			require.NoError(t, err)
			if string(text) == tmpl.String() {
				require.Equal(t, want, got)
			}
			require.Equal(t, sortedItems(want), sortedItems(got))
		}
	})
}

func sortedItems(uri string) []string {
	return slices.Sorted(strings.FieldsFuncSeq(uri, func(r rune) bool { return r == '?' || r == '&' || r == '#' }))
}

func TestPartialKeepsPlainTextInTheQuery(t *testing.T) {
	tmpl := template.MustParse("/login{?ui}&next={+url}", template.PlainText)
	rest, err := tmpl.Partial(template.Values{"url": "/x&admin=1"})
	require.NoError(t, err)
	assert.Equal(t, "/login{?ui}&next=/x%26admin=1", rest.String())
}

func TestPartialEscapesPlainTextAsExpandDoes(t *testing.T) {
	values := template.Values{"a": "&=?", "b": "&=?"}
	for _, text := range []string{"/{+a}?{+b}", "?{+a}{+b}", "/{+a}{?x}{+b}", "/{+a}?k={+b}"} {
		whole := template.MustParse(text, template.PlainText)
		want, err := whole.Expand(values)
		require.NoError(t, err, text)
		for name, value := range values {
			rest, err := whole.Partial(template.Values{name: value})
			require.NoError(t, err, text)
			got, err := rest.Expand(values)
			require.NoError(t, err, text)
			assert.Equal(t, want, got, "%s with %s bound", text, name)
		}
	}
}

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
		assert.Equal(t, c.left, left.String(), "%+v", c)
		stored, err := left.MarshalText()
		assert.Equal(t, c.stored, string(stored), c.text)
		assert.Equal(t, c.stored == "", err != nil, c.text)
	}
	left, err := template.MustParse("/{a}x").Partial(template.Values{"a": 1})
	require.NoError(t, err)
	assert.Len(t, left.Tree().Nodes, 1)
}
