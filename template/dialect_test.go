package template_test

// The examples of the two texts are in package match, which runs them in both directions.

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/template"
)

func TestDialectErrorsGiveNoURI(t *testing.T) {
	values := template.Values{"s": "a", "t": "b", "none": []string{}, "l": []string{"a", "b", "c", "d"}, "m": map[string]int{"k": 1}}
	for dialect, cases := range map[template.Option]map[string]string{
		template.Draft03: {
			"{-frob|x|s}": `unknown operator "frob"`, "{-opt|x|}": "name is missing", "{}": "name is missing", "{-opt|s}": "two bars",
			"{-prefix|/|s,t}": "only one variable", "{-suffix|/|s,t}": "only one variable", "{-list|/|l,l}": "only one variable",
			"{s,t}": "only one variable", "{-join|&|l}": "must be a string", "{-join|&|none}": "must be a string",
			"{-list|/|s}": "must be a list", "{l}": "must be a string", "{-prefix|/|m}": "is a map",
			"{s=a/b}": "default value", "{-opt|a b|s}": "argument", "{_s}": "variable name", "{+s}": "variable name",
		},
		template.Snell: {
			"{u}": "required", "{u +}": "required", "{l}": "exactly 1", "{l ?}": "from 0 to 1", "{l +3}": "from 1 to 3",
			"{s 2*}": "at least 2", "{s : b c}": "not one of b, c", "{(s)(t)}": `excludes "s"`, "{(u)(v)}": "one of the choices",
			"{(l)(t)*3}": "from 0 to 3", "{(l 3*3)(u)*}": "exactly 3", "{s 3*2}": "allows no value", "{s *1001}": "limit",
			"{(s}": "not closed", "{(s) x}": "not a repeat", "{s * & &}": "follow the delimiter", "{s :}": "no value follows",
			"{ }": "name is missing", "{s*}": "variable name", "{< s}": "literal", "a b": "literal",
		},
		template.OpenSearch: {
			"?q={searchTerms}": `"searchTerms"`, "{a:b:c}": "variable name", "{a:}": "name is missing", "{?s}": "variable name", "{m}": "is a map",
		},
	} {
		for text, message := range cases {
			uri, err := try("/x"+text, values, dialect)
			assert.ErrorContains(t, err, message, text)
			assert.Empty(t, uri, "%+v", dialect)
		}
	}
}

func TestHowUnclearPlacesAreRead(t *testing.T) {
	values := template.Values{"s": "a", "e": "", "none": []string{}, "l": []string{"1", "2", "3", "4", "5"}, "geo:box": []int{1, 2}}
	for dialect, cases := range map[template.Option]map[string]string{
		template.Draft03: {
			"{none=x}{e=x}{u=%41}": "A", "{-join|;|u=1,s}": "u=1;s=a", "{-opt|y|u=1}": "y", "{-list|,|u=1}": "1", "{-opt|y|none,u}": "",
		},
		template.Snell: {
			"{l * :}": "1:2:3:4:5", "{: s}": ":a", "{s * : : a}": "a", "{u?}": "", "{(k l 2*3 ,)(s)* ;}": "k1,k2,k3;k4,k5;a",
			"{(u *)(v)}": "", "/é\n  {é s}": "/%C3%A9%C3%A9a",
		},
		template.OpenSearch: {"{geo:box?}&{u?}&{e}": "1,2&&", "{é:größe?}": ""},
	} {
		for text, want := range cases {
			assert.Equal(t, want, expand(t, text, values, dialect), text)
		}
	}
}

func TestConversionToRFC6570(t *testing.T) {
	for dialect, cases := range map[template.Option]map[string]string{
		0:              {"/{a:1}{;b*,c}{#d}{+e}": "/{a:1}{;b*,c}{#d}{+e}"},
		template.Loose: {"{user-id}{?$top}": "{user%2Did}{?%24top}"},
		template.Draft03: {
			"/{a}{-prefix|/|x}{-prefix|.|y}": "/{a}{/x*}{.y*}", "{-list|,|x}": "{x*}", "{-opt|?|a,b}{-join|&|a,b}": "{?a,b}",
			"{-prefix|&t=|t}": "{&t*}", "{a=1}": "", "{-suffix|/|x}": "", "{-neg|x|a}": "", "{-join|&|a,b}": "", "{-list|/|x}": "",
			"{-neg|?|a}{-join|&|a}": "", "{-opt|?|a}{-join|&|b}": "", "{-opt|?|a}{-list|&|a}": "", "{-opt|?|a}x": "",
		},
		template.Snell: {
			"{/ path *}{/ u ?}": "{/path*}{/u}", "{?q= q ?}": "{?q}", "{# f}": "#{f}", "{xcard:family}": "{xcard%3Afamily}",
			"{v : a b}": "", "{(a)(b)}": "", "{/ p 2*3}": "", "{q= q * &}": "", "{# f ?}": "",
		},
		template.OpenSearch: {"?q={searchTerms}&n={count?}": "?q={searchTerms}&n={count}"},
	} {
		for text, want := range cases {
			got, err := template.MustParse(text, dialect).RFC6570()
			if assert.Equal(t, want, got, text); want == "" {
				assert.ErrorContains(t, err, strings.SplitAfter(text, "}")[0]+" has no equivalent", "%+v", dialect)
			}
		}
	}
}

func TestConversionExpandsAlike(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		dialect := testkit.Pick(t, testkit.Dialects...)
		tmpl := template.MustParse(testkit.Template(t, dialect, true), dialect)
		values := testkit.ValuesFor(t, tmpl.Names())
		converted, err := tmpl.RFC6570()
		want, failed := tmpl.Expand(values)
		if err == nil && failed == nil {
			got, err := try(converted, values)
			require.NoError(t, err)
			require.Equal(t, want, got)
		}
	})
}
