package match_test

import (
	"encoding/json"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/template"
)

func TestABlankThatAConstraintRefusesIsUndefined(t *testing.T) {
	tmpl, digits := template.MustParse("/items{?page}"), match.Where("page", "[0-9]+")
	m := match.MustCompile(tmpl, digits)
	var set match.Set[bool]
	require.NoError(t, set.Add(tmpl, true, digits))
	source, err := m.Source(match.RE2)
	require.NoError(t, err)
	for uri, want := range map[string]bool{"/items?page=": true, "/items?page": true, "/items?page=x": false} {
		vars, ok := m.Match(uri)
		_, _, inSet := set.Match(uri)
		assert.Equal(t, []bool{want, want, want, want}, []bool{ok, inSet, m.Regexp().MatchString(uri), regexp.MustCompile(source).MatchString(uri)}, uri)
		assert.False(t, vars.Has("page"), uri)
	}
	vars, _ := m.Match("/items?page=&page=2")
	assert.Equal(t, "2", vars.Get("page"))
}

func TestAPlusIsNoSpaceInMailto(t *testing.T) {
	vars, _ := match.MustCompile(template.MustParse("mailto:{to}{?cc}")).Match("mailto:x+a@example.com?cc=y+news@example.com")
	assert.Equal(t, "x+a@example.com y+news@example.com", vars.Get("to")+" "+vars.Get("cc"))
}

func TestSegmentsAreAListInJSON(t *testing.T) {
	vars, _ := match.MustCompile(template.MustParse("/files{/path*}")).Match("/files/year=2026/a.csv")
	text, err := json.Marshal(vars)
	require.NoError(t, err)
	assert.JSONEq(t, `{"path": ["year=2026", "a.csv"]}`, string(text))
}

func TestAURIThatFitsTwoSiblingsDoesNotMatch(t *testing.T) {
	var set match.Set[string]
	for _, text := range []string{"/b?acl", "/b?cors", "/b"} {
		require.NoError(t, set.Add(template.MustParse(text), text), text)
	}
	for uri, want := range map[string]string{"/b?x&cors": "/b?cors", "/b?x": "/b", "/b?cors&acl": ""} {
		got, _, _ := set.Match(uri)
		assert.Equal(t, want, got, uri)
	}
}
