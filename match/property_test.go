package match_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/template"
	"github.com/uriway/uriway/template/syntax"
)

// anyMatcher compiles with Greedy where it must, and returns nil for a template over the limits.
func anyMatcher(t require.TestingT, tmpl *template.Template, opts ...match.Option) *match.Matcher {
	m, err := match.Compile(tmpl, opts...)
	if _, ambiguous := errors.AsType[*match.AmbiguityError](err); ambiguous {
		m, err = match.Compile(tmpl, append(opts, match.Greedy())...)
	}
	if !errors.Is(err, syntax.ErrLimit) && (err == nil || !strings.Contains(err.Error(), "constraint")) {
		require.NoError(t, err)
	}
	return m
}

func TestMatchUndoesExpand(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		dialect := testkit.Pick(t, testkit.Dialects...)
		tmpl := template.MustParse(testkit.Template(t, dialect, true), dialect)
		m := anyMatcher(t, tmpl, testkit.Pick(t, match.Option{}, match.AllowEmpty()))
		for range 5 {
			values := testkit.ValuesFor(t, tmpl.Names())
			uri, err := tmpl.Expand(values)
			if m == nil || err != nil || isException(tmpl, values) {
				continue
			}
			if v, ok := m.Match(uri); ok {
				again, err := tmpl.Expand(v)
				require.NoError(t, err, "%s on %s", tmpl, uri)
				require.Equal(t, uri, again, "%s with %q", tmpl, values)
			}
		}
	})
}

// isException reports the exceptions to the first law that docs/matching.md lists.
func isException(tmpl *template.Template, values template.Values) bool {
	exploded := 0
	for _, n := range tmpl.Tree().Nodes {
		if n.Op != nil && n.Op.Named && n.Op.Sep == "&" && strings.Contains(n.Text, "*") {
			exploded++
		}
		if n.Op != nil && n.Op.Kind == syntax.Choose && n.Op.Max != 1 {
			if _, err := match.Compile(tmpl, match.AllowEmpty()); err != nil {
				return true
			}
		}
		for _, spec := range n.Vars {
			if n.Op.Reserved && strings.ContainsAny(fmt.Sprint(values[spec.Name]), "?#&") {
				return true
			}
		}
	}
	return exploded > 1
}

// respell writes some bytes of a URI another way, and now and then damages it.
func respell(t *rapid.T, uri string) string {
	for range rapid.IntRange(0, 3).Draw(t, "edits") {
		i := rapid.IntRange(0, len(uri)).Draw(t, "at")
		switch edit := testkit.Pick(t, "escape", "insert", "insert", "delete", "lower"); {
		case edit == "insert":
			uri = uri[:i] + testkit.Pick(t, "a", "/", ".", "?", "&", "&z=1", "&k=", "=", "#", "%", "%2", ",", ";", ":", "+", "é", " ", "%C3%A9") + uri[i:]
		case i == len(uri):
		case edit == "escape":
			uri = fmt.Sprintf("%s%%%02x%s", uri[:i], uri[i], uri[i+1:])
		case edit == "delete":
			uri = uri[:i] + uri[i+1:]
		default:
			uri = strings.ToLower(uri)
		}
	}
	return uri
}

// checkRegexp holds Match and the regexp to one meaning, but for what docs/matching.md says a regexp cannot do.
func checkRegexp(t require.TestingT, tmpl *template.Template, m *match.Matcher, uri string, counts bool) {
	uses, simple := 0, map[string]bool{}
	for _, n := range tmpl.Tree().Nodes {
		for _, spec := range n.Vars {
			if n.Op.Kind == syntax.IfAny || n.Op.Kind == syntax.IfNone {
				return
			}
			uses++
			simple[spec.Name] = n.Op.Kind == syntax.Substitute && (!spec.Explode || !n.Op.Named && !strings.Contains(n.Op.Sep, "="))
			counts = counts || spec.Prefix > 0 || n.Op.Values != nil || n.Op.Kind == syntax.Choose || spec.Explode && n.Op.Sep == ""
		}
	}
	valid := utf8.ValidString(uri) && utf8.ValidString(pct.Decode(uri))
	if !valid && (counts || !utf8.ValidString(uri) || !utf8.ValidString(pct.Decode(tmpl.String()))) {
		return
	}
	v, ok := m.Match(uri)
	found := groups(m.Regexp(), uri)
	if uses > len(simple) && !ok || ok && found == nil && m.RequiredKeys() > 1 {
		return
	}
	require.Equal(t, ok, found != nil, "%s on %q", tmpl, uri)
	for name, check := range simple {
		if ok && check && uses == len(simple) && !repeatsKey(uri) && !strings.ContainsFunc(name, func(r rune) bool { return r < 'a' || r > 'z' }) {
			require.Equal(t, v.Raw(name), found[name], "%s on %q: %s", tmpl, uri, name)
		}
	}
}

func repeatsKey(uri string) bool {
	seen := map[string]bool{}
	for _, item := range strings.FieldsFunc("x"+uri, func(r rune) bool { return r == '?' || r == '&' || r == '#' })[1:] {
		key, _, _ := strings.Cut(item, "=")
		if key = pct.DecodeForm(key); seen[key] {
			return true
		}
		seen[key] = true
	}
	return false
}

func TestMatchAgreesWithTheRegexp(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		dialect := testkit.Pick(t, testkit.Dialects...)
		tmpl := template.MustParse(testkit.Template(t, dialect, false), dialect)
		opts := options{testkit.Pick(t, match.Option{}, match.Option{}, match.AllowEmpty(), match.StrictQuery())}
		expr := testkit.Pick(t, "", "", "", "[a-z]+", `\d*`, "a|b|1", "[^/]+", ".{1,2}", "[é ,+a]+")
		if expr != "" {
			opts = append(opts, match.Where("a", expr))
		}
		m := anyMatcher(t, tmpl, opts...)
		for range 8 {
			if uri, err := tmpl.Expand(testkit.ValuesFor(t, tmpl.Names())); m != nil && err == nil {
				checkRegexp(t, tmpl, m, respell(t, uri), expr != "")
			}
		}
	})
}

func FuzzMatch(f *testing.F) {
	for i, c := range [][2]string{
		{"/a/{b}{/c*}{?d,e:3}{#f}", "/a/x%2F/y/z?e=1&d=%C3%A9#f"},
		{"/{a}{-prefix|/|b}?{-join|&|c,d=1}", "/x/y//z?d=2"},
		{"/{v : x y}{/ p +3}?{(q= a)(p= b)* &}", "/x/1/2?p=1&q=2"},
		{"/s?q={q}&t={a?}/{b?}", "/s?t=1/&q=x+y"},
		{"s://H/{a}{.b}{;c*}{&d*}", "S://h/x.y;k=v&z=1"},
	} {
		f.Add(c[0], c[1], uint8(i), "")
		f.Add(c[0], c[1], uint8(i+8), "[a-z]+")
	}
	f.Fuzz(func(t *testing.T, text, uri string, mode uint8, where string) {
		tmpl, err := template.Parse(text, testkit.Dialects[mode%4])
		if err != nil || len(text) > 100 || len(where) > 20 {
			return
		}
		opts := options{[...]match.Option{{}, {}, match.AllowEmpty(), match.StrictQuery()}[mode>>2&3]}
		if names := tmpl.Names(); where != "" && len(names) > 0 {
			opts = append(opts, match.Where(names[0], where))
		}
		m := anyMatcher(t, tmpl, opts...)
		if m == nil {
			return
		}
		checkRegexp(t, tmpl, m, uri, where != "")
		v, ok := m.Match(uri)
		for _, name := range tmpl.Names() {
			require.True(t, v.Has(name) || v.Raw(name) == "" && v.List(name) == nil && v.Pairs(name) == nil)
		}
		_, _ = tmpl.Expand(v) // it may refuse values that no expansion wrote, but must not panic
		var set match.Set[int]
		require.NoError(t, set.Add(tmpl, 1, append(opts, match.Greedy())...))
		_, inSet, found := set.Match(uri)
		require.Equal(t, ok, found)
		require.Equal(t, marshal(t, v), marshal(t, inSet))
	})
}

func marshal(t require.TestingT, v match.Vars) string {
	text, err := v.MarshalJSON()
	require.NoError(t, err)
	return string(text)
}
