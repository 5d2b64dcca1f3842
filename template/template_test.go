package template_test

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/template"
	"github.com/uriway/uriway/template/syntax"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func try(text string, vars any, opts ...template.Option) (string, error) {
	t, err := template.Parse(text, opts...)
	if err != nil {
		return "", err
	}
	return t.Expand(vars)
}

func expand(t *testing.T, text string, vars any, opts ...template.Option) string {
	t.Helper()
	uri, err := try(text, vars, opts...)
	require.NoError(t, err)
	return uri
}

func TestPublicSuite(t *testing.T) {
	cases := testkit.Suite(t)
	require.Len(t, cases, 270)
	for _, c := range cases {
		uri, err := try(c.Template, c.Values)
		if c.Want == nil {
			assert.Error(t, err, c.Template)
		} else {
			assert.NoError(t, err)
			assert.Contains(t, c.Want, uri, c.Template)
		}
	}
}

func TestTheSharedCasesExpand(t *testing.T) {
	for _, c := range testkit.ReadJSON[[]struct {
		Template, Want string
		Options        []string
		Values         map[string]testkit.Value
		Error          bool
	}](t, "cases/expand.json") {
		uri, err := try(c.Template, testkit.Values(c.Values), testkit.TemplateOptions(c.Options))
		assert.Equal(t, c.Error, err != nil, "%s: %v", c.Template, err)
		assert.Equal(t, c.Want, uri, c.Template)
	}
}

func TestSyntaxErrorsSayWhereAndHowToFix(t *testing.T) {
	for _, c := range []struct {
		text   string
		offset int
		code   syntax.ErrorCode
		fix    string
	}{
		{"/u/{user-id}", 8, syntax.ErrName, `Loose option, or write %2D for "-"`},
		{"{?filter[name]}", 8, syntax.ErrName, "%5B"},
		{"{?$top}", 2, syntax.ErrName, "Loose"},
		{"/a/{x?}", 5, syntax.ErrName, "{/x}"},
		{"/a/{x...}", 5, syntax.ErrName, "{+x}"},
		{"/{id:[0-9]+}", 5, syntax.ErrModifier, "Where"},
		{"/{id:[0-9]{4}}", 5, syntax.ErrModifier, "Where"},
		{"/{$}", 2, syntax.ErrName, "leave it out"},
		{"?{-join|&|a,b}", 2, syntax.ErrName, "Draft03"},
		{"{a=b}", 2, syntax.ErrName, "Draft03"},
		{"{/ path *}", 2, syntax.ErrName, "Snell"},
		{"{(q= a)(p= b)}", 1, syntax.ErrName, "Snell"},
		{"?n={count?}", 9, syntax.ErrName, "OpenSearch"},
		{"?b={geo:box?}", 8, syntax.ErrModifier, "OpenSearch"},
		{"/a b", 2, syntax.ErrLiteral, "%20"},
		{"/100%", 4, syntax.ErrLiteral, "%25"},
		{"/\xff", 1, syntax.ErrLiteral, "%FF"},
		{"/\u0085", 1, syntax.ErrLiteral, "%C2%85"},
		{"/a}", 2, syntax.ErrBrace, "%7D"},
		{"/{a", 1, syntax.ErrBrace, "add }"},
		{"{}", 1, syntax.ErrName, ""},
		{"{a,}", 3, syntax.ErrName, ""},
		{"{a..b}", 2, syntax.ErrName, ""},
		{"{!a}", 1, syntax.ErrOperator, ""},
		{"{a:0}", 3, syntax.ErrModifier, ""},
		{"{a:10000}", 3, syntax.ErrModifier, ""},
		{"{a:1*}", 4, syntax.ErrModifier, ""},
		{strings.Repeat("a", 64<<10+1), 64 << 10, syntax.ErrLimit, ""},
		{strings.Repeat("{a}", 1025), 3072, syntax.ErrLimit, ""},
	} {
		_, err := template.Parse(c.text)
		fault, ok := errors.AsType[*template.SyntaxError](err)
		require.True(t, ok, "%.40s", c.text)
		assert.ErrorIs(t, err, c.code, "%+v", c)
		assert.Equal(t, c.offset, fault.Offset, "%v", err)
		assert.Contains(t, fault.Fix, c.fix, "%v", err)
		assert.Less(t, len(err.Error()), 400, "%+v", c)
	}
}

func TestTemplatesAtTheLimitsParse(t *testing.T) {
	assert.Len(t, expand(t, strings.Repeat("a", 64<<10), nil), 64<<10)
	assert.Len(t, expand(t, strings.Repeat("{a}", 1024), template.Values{"a": 1}), 1024)
}

func TestTwoDialectsAreAnError(t *testing.T) {
	_, err := template.Parse("/", template.Snell, template.Draft03)
	assert.ErrorIs(t, err, syntax.ErrFlags)
	assert.Panics(t, func() { template.MustParse("{") })
}

func TestNamesAndLevel(t *testing.T) {
	assert.Equal(t, []string{"b", "a"}, template.MustParse("{b:1}/{a,b}").Names())
	for text, level := range map[string]int{
		"/": 1, "{a}{b}": 1, "{+a}": 2, "{#a}": 2, "{a,b}": 3, "{+a,b}": 3, "{/a}": 3, "{?a}{+b}": 3, "{a*}{/b}": 4, "{a:1}": 4,
	} {
		assert.Equal(t, level, template.MustParse(text).Level(), text)
	}
	assert.Zero(t, template.MustParse("{a}", template.Draft03).Level())
}

func TestTemplateIsAFieldOfJSON(t *testing.T) {
	type links struct {
		Self template.Template
		Next *template.Template
	}
	const text = `{"Self":"/é/{id}","Next":"/i{?page}"}`
	var got links
	require.NoError(t, json.Unmarshal([]byte(text), &got))
	assert.Equal(t, []string{"page"}, got.Next.Names())
	again, err := json.Marshal(got)
	require.NoError(t, err)
	assert.JSONEq(t, text, string(again))

	loose := []byte(`{"Next":"/{user-id}"}`)
	assert.ErrorIs(t, json.Unmarshal(loose, &got), syntax.ErrName)
	assert.NoError(t, json.Unmarshal(loose, &links{Next: template.MustParse("", template.Loose)}))
}

func TestZeroTemplateIsEmpty(t *testing.T) {
	var zero template.Template
	uri, err := zero.Expand(nil)
	require.NoError(t, err)
	rest, err := zero.Partial(nil)
	require.NoError(t, err)
	assert.Empty(t, uri+zero.String()+rest.String())
}

func TestDiagnoseCopiesFaultsThrough(t *testing.T) {
	values := template.Values{"a": "1", "l": []string{"x"}}
	for _, c := range []struct {
		text, want string
		faults     int
	}{
		{"/{a}", "/1", 0},
		{"/{a}/{!b}/{a}/{c d}{a}", "/1/{!b}/1/{c d}1", 2},
		{"/{a} {a}", "/1 {a}", 1},
		{"/{a}/{a", "/1/{a", 1},
		{"/{l:1}/{a}", "/{l:1}/1", 1},
	} {
		text, err := template.Diagnose(c.text, values)
		assert.Equal(t, c.want, text, "%+v", c)
		if c.faults == 0 {
			assert.NoError(t, err, "%+v", c)
		} else {
			assert.Len(t, strings.Split(err.Error(), "\n"), c.faults, "%+v", c)
		}
	}
	_, err := template.Diagnose("{!a}/{b c}", nil)
	assert.ErrorContains(t, err, `"{!a}/{b c}": offset 7`)
	text, err := template.Diagnose("/{a}{-x|y|z}", values, template.Draft03)
	assert.Error(t, err)
	assert.Empty(t, text)
}

func TestToIRIDecodesWhatAnIRIMayHold(t *testing.T) {
	for uri, want := range map[string]string{
		"/caf%C3%A9/%41%7e":              "/café/A~",
		"/%2F%20%25%3F%3c":               "/%2F%20%25%3F%3c",
		"/%FC%C3/%C2%80":                 "/%FC%C3/%C2%80",
		"/%E2%80%AE":                     "/%E2%80%AE",
		"/%EE%80%80?%EE%80%80#%EE%80%80": "/%EE%80%80?\ue000#%EE%80%80",
		"/%%34%31":                       "/%%341",
	} {
		assert.Equal(t, want, template.ToIRI(uri), uri)
	}
}

func TestExpansionAllocatesOnlyItsResult(t *testing.T) {
	tmpl := template.MustParse("/repos/{owner}/{repo}/issues{/number}{?state,labels,page}")
	values := template.Values{"owner": "a b", "repo": "r", "number": 1347, "labels": []string{"bug", "ui"}, "page": int64(1000)}
	buf := make([]byte, 0, 128)
	testkit.Allocs(t, 1, func() { _, _ = tmpl.Expand(values) })
	testkit.Allocs(t, 0, func() { _, _ = tmpl.Append(buf, values) })
}

func FuzzParse(f *testing.F) {
	for i, text := range []string{
		"/a/{b}{/c*}{?d,e:3}#{+f}", "{-join|&|a,b=c}{-opt|x|a}", "{(q= a : x y)(p = b +3 ,)* & }", "?a={b}&c={geo:box?}",
	} {
		f.Add(text, uint8(i), "v/é")
		f.Add(text, uint8(i+5), "%41")
	}
	f.Fuzz(func(t *testing.T, text string, mode uint8, value string) {
		opts := testkit.Dialects[mode%4]
		if mode&4 != 0 {
			opts |= template.Loose
		}
		tmpl, err := template.Parse(text, opts)
		if err != nil {
			fault, ok := errors.AsType[*template.SyntaxError](err)
			require.True(t, ok)
			require.True(t, fault.Start <= fault.Offset && fault.Offset <= fault.End && fault.End <= len(text), "%+v", *fault)
			_, err = template.Diagnose(text, nil, opts)
			require.Error(t, err)
			return
		}
		values, first := template.Values{}, template.Values{}
		for i, name := range tmpl.Names() {
			if values[name] = value; i%2 == 1 {
				first[name] = value
			}
		}
		uri, err := tmpl.Expand(values)
		if err != nil {
			return
		}
		require.Regexp(t, `^([-\w.~:/?#\[\]@!$&'()*+,;=]|%[[:xdigit:]]{2})*$`, uri)
		if rest, err := tmpl.Partial(first); err == nil {
			again, err := rest.Expand(values)
			require.NoError(t, err)
			require.Equal(t, uri, again)
		}
		if converted, err := tmpl.RFC6570(); err == nil {
			_, err = template.Parse(converted)
			require.NoError(t, err)
		}
	})
}

func TestToIRIMakesNoNewTriplet(t *testing.T) {
	for uri, want := range map[string]string{"%%34": "%%34", "%4%31": "%4%31", "%xy%31": "%xy1", "%C2%80": "%C2%80"} {
		assert.Equal(t, want, template.ToIRI(uri), uri)
	}
}
