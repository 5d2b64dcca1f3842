package template_test

import (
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
		writable   bool
	}{
		{"/{b}/{a}", "/x%20y/{a}", true},
		{"{?b,a,c*}", "?b=x%20y{&a,c*}", true},
		{"{/a,b,c:2}", "{/a}/x%20y{/c:2}", true},
		{"{&a,b}{;b,c}", "{&a}&b=x%20y;b=x%20y{;c}", true},
		{"{#b,b:1}", "#x%20y,x", true},
		{"{?a,b,c}", "{?a}{-opt|&|a}{-neg|?|a}b=x%20y{&c}", false},
		{"{b,a}", "x%20y{-opt|,|a}{a}", false},
	} {
		rest, err := template.MustParse(c.text).Partial(template.Values{"b": "x y"})
		require.NoError(t, err)
		assert.Equal(t, c.want, rest.String())
		assert.NotContains(t, rest.Names(), "b")
		_, err = rest.MarshalText()
		assert.Equal(t, c.writable, err == nil, c.text)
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
		tmpl := template.MustParse(testkit.Template(t, dialect, true), dialect)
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
		if text, err := tmpl.MarshalText(); err == nil {
			got, err = try(string(text), values, dialect)
			require.NoError(t, err)
			require.Equal(t, want, got)
		}
	})
}
