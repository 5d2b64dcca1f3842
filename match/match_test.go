package match_test

import (
	"errors"
	"fmt"
	"maps"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/template"
	"github.com/uriway/uriway/template/syntax"
)

func TestMain(m *testing.M) { testkit.Main(m) }

type (
	vals    = map[string]string
	options = []match.Option
)

func compile(t require.TestingT, text string, opts ...match.Option) *match.Matcher {
	m, err := match.Compile(template.MustParse(text, template.Loose), opts...)
	require.NoError(t, err)
	return m
}

func mustMatch(t require.TestingT, text, uri string) match.Vars {
	v, ok := compile(t, text).Match(uri)
	require.True(t, ok, "%s on %s", text, uri)
	return v
}

// read returns the texts of the variables, or nil for no match.
func read(m *match.Matcher, uri string) vals {
	v, ok := m.Match(uri)
	if !ok {
		return nil
	}
	return maps.Collect(v.All())
}

// groups returns the text of the first group of each name that took part, or nil for no match.
func groups(re *regexp.Regexp, uri string) vals {
	at := re.FindStringSubmatchIndex(uri)
	if at == nil {
		return nil
	}
	found := vals{}
	for i, name := range re.SubexpNames() {
		if _, taken := found[name]; name != "" && !taken && at[2*i] >= 0 {
			found[name] = uri[at[2*i]:at[2*i+1]]
		}
	}
	return found
}

func TestWhatEachExpressionTakes(t *testing.T) {
	greedy, empty, strict := options{match.Greedy()}, options{match.AllowEmpty()}, options{match.StrictQuery()}
	where := func(name, expr string) options { return options{match.Where(name, expr)} }
	for rule, cases := range map[string][]struct {
		text, uri string
		opts      options
		want      vals
	}{
		"spelling": {
			{"/señal/{n}", "/s%65%c3%b1al/%34", nil, vals{"n": "4"}},
			{"/se%C3%B1al/{n}", "/señal/a b|é", nil, vals{"n": "a b|é"}},
			{"https://Example.com/{x}", "HTTPS://EXAMPLE.com/A", nil, vals{"x": "A"}},
			{"https://Kit@example.com/", "https://kit@example.com/", nil, nil},
			{"https://Kit@example.com/", "https://Kit@EXAMPLE.com/", nil, vals{}},
			{"https://h/Path", "https://h/path", nil, nil},
			{"urn:ISBN:{n}", "URN:ISBN:1", nil, vals{"n": "1"}},
			{"urn:ISBN:{n}", "urn:isbn:1", nil, nil},
			{"/f()/$count{/x}", "/f%28%29/%24count", nil, vals{}},
			{"/{a}:go", "/x%3Ago", nil, nil},
			{"/a%2Fb", "/a/b", nil, nil},
		},
		"simple": {
			{"/who/{h}", "/who/kit@example.org:1", nil, vals{"h": "kit@example.org:1"}},
			{"/pen/{ink}", "/pen/blue/dark", nil, nil},
			{"/pen/{ink}", "/pen/", nil, nil},
			{"/pen/{ink}", "/pen/", empty, vals{"ink": ""}},
			{"/{a}:{b}", "/x:y:z", nil, vals{"a": "x", "b": "y:z"}},
			{"/f(a='{a}',b='{b}')", "/f(a='x%27',b='y'z')", nil, vals{"a": "x'", "b": "y'z"}},
			{"/{id}:pause", "/a:b:pause", nil, vals{"id": "a:b"}},
			{"/{site}.wiki/{page}", "/a.wiki.wiki/home", nil, vals{"site": "a.wiki", "page": "home"}},
			{"/{a}1", "/%41", nil, nil},
			{"/{a:2}{b}", "/%C3%A9é", where("a", ".."), nil},
			{"/{a:1}{b}", "/%C3%A9éx", nil, vals{"a": "é", "b": "éx"}},
		},
		"reserved": {
			{"/f/{+p}", "/f/", nil, vals{"p": ""}},
			{"/f/{+p}", "/f/a/b?c#d", nil, vals{"p": "a/b?c#d"}},
			{"/f/{+p}{?q}", "/f/a/b?q=1#d", nil, vals{"p": "a/b", "q": "1"}},
			{"{+base}/users/{id}", "https://h/users/v1/users/7?next=/users/8", nil, vals{"base": "https://h/users/v1", "id": "7"}},
			{"/a{#f}", "/a?x#b/c?d", nil, vals{"f": "b/c?d"}},
			{"/a#top", "/a", nil, nil},
			{"/a{#f}/b", "/a/b", nil, vals{}},
		},
		"neighbours": {
			{"/s{/a}{/b}", "/s/x", nil, vals{"a": "x"}},
			{"/s{/a,b}", "/s/x/y/z", nil, nil},
			{"/s{/a}", "/s/", nil, nil},
			{"/{a,b}", "/1,2,3", nil, vals{"a": "1", "b": "2,3"}},
			{"/x{.a}{.b}", "/x.1.2.3", nil, vals{"a": "1", "b": "2.3"}},
			{"{/lang}{/page}", "/about", where("lang", "en|fi"), vals{"page": "about"}},
			{"{/lang}{/page}", "/fi", where("lang", "en|fi"), vals{"lang": "fi"}},
			{"/{m}{;zoom,flat}", "/map;flat", nil, vals{"m": "map", "flat": ""}},
			{"/map{;zoom,flat}", "/map;flat=1;zoom=2", nil, nil},
			{"/raw{/p*}", "/raw/a//b/", nil, vals{"p": "a//b/"}},
		},
		"query": {
			{"/b{?wing,beak}", "/b?beak=a+b%2B&&utm=%zz&w%69ng#x", nil, vals{"wing": "", "beak": "a b+"}},
			{"/b{?a}", "/b?a=1;b=2&a=3", nil, vals{"a": "1;b=2"}},
			{"/b{?a}", "/b?ab=1&=2&%", nil, vals{}},
			{"/b{?a}", "/b?utm=x", strict, nil},
			{"/b", "/b?utm=x", strict, nil},
			{"/b{?a}", "/b?a=1&", strict, vals{"a": "1"}},
			{"/b?op=a:b", "/b?x&op=a%3Ab", nil, vals{}},
			{"/b?op=eject", "/b?op=ejected", nil, nil},
			{"/b?acl", "/b?acl=", nil, vals{}},
			{"/b?acl", "/b", nil, nil},
			{"/b?q={q}{&n}", "/b?n=2&q=", nil, vals{"q": "", "n": "2"}},
			{"/b?r={+r}", "/b?r=/a+b?c&d", nil, vals{"r": "/a+b?c"}},
			{"/b?t={from}/{to}", "/b?t=1/2/3", nil, vals{"from": "1", "to": "2/3"}},
			{"/b{&a}", "/b?a=1", nil, vals{"a": "1"}},
			{"/u/{id}{?a}{&b}", "/u/7&b=2", nil, vals{"id": "7", "b": "2"}},
			{"/u/{id}{?a}{&b}", "/u/AT&T", nil, vals{"id": "AT&T"}},
			{"/b{?a}{?b}", "/b?a=1?b=2", nil, vals{"a": "1", "b": "2"}},
			{"/b?p={/x,y}&m={;z*}", "/b?p=/1/2&m=;k;z=1", nil, vals{"x": "1", "y": "2", "z": "1"}},
			{"/b{?a}{?b}", "/b?%?b=%", nil, nil},
			{"map?{x,y}", "map?1+1,2", nil, vals{"x": "1 1", "y": "2"}},
			{"/z{?max%2Dage,f[a]}", "/z?max-age=5&f%5Ba%5D=1", nil, vals{"max%2Dage": "5", "f[a]": "1"}},
			{"/b{?n}", "/b?n=1&n=x", where("n", `\d+`), nil},
			{"/b{?n:2}", "/b?n=123", nil, nil},
		},
		"decoding": {
			{"/{t}", "/x%2541", nil, vals{"t": "x%41"}},
			{"/{t}", "/a+%FF\xfe", nil, vals{"t": "a+\xff\xfe"}},
			{"/{t}", "/50%", nil, nil},
			{"/{?t}", "/?t=%2", nil, nil},
		},
		"constraints": {
			{"/{n}", "/Zo%C3%AB%20K", where("n", `[\p{L} ]+`), vals{"n": "Zoë K"}},
			{"/{n}", "/%C3%97", where("n", `[\p{L} ]+`), nil},
			{"/{n}", "/12x", where("n", `^\d+$`), nil},
			{"/{n}", "/ab", where("n", `a|b`), nil},
			{"/{n}", "/%E2%84%AA", where("n", `(?i)k`), vals{"n": "\u212a"}},
			{"/{n}", "/%C3%A9", where("n", `..+`), nil},
			{"/{+n}", "/a%2Fb", where("n", `[^/]+`), nil},
			{"/{?n}", "/?n=a+b", where("n", `a b`), vals{"n": "a b"}},
			{"/{n:3}", "/a1b", where("n", `[a-z][a-z0-9]*`), vals{"n": "a1b"}},
			{"/{n:3}", "/a1b2", where("n", `[a-z][a-z0-9]*`), nil},
			{"{/p*}", "/a/b.go", where("p", `.*\.go`), vals{"p": "a/b.go"}},
		},
		"greedy": {
			{"/{name}.{ext}", "/a.tar.gz", greedy, vals{"name": "a.tar", "ext": "gz"}},
			{"/{name}{.ext}", "/a.tar.gz", greedy, vals{"name": "a.tar", "ext": "gz"}},
			{"/{name}{.ext}", "/a.b.", greedy, vals{"name": "a", "ext": "b."}},
			{"/{name}{.ext}", "/.profile", greedy, vals{"name": ".profile"}},
			{"/{a}-{b}{.c}", "/1-2.3-4", greedy, vals{"a": "1", "b": "2", "c": "3-4"}},
			{"/{a}{b}", "/x%C3%A9", greedy, vals{"a": "x", "b": "é"}},
			{"{/list*,last}", "/a/b/c", greedy, vals{"list": "a/b", "last": "c"}},
			{"/{a}{b}", "/jsonlx", append(where("a", "json|jsonl"), greedy...), vals{"a": "jsonl", "b": "x"}},
		},
	} {
		for _, c := range cases {
			m := compile(t, c.text, c.opts...)
			assert.Equal(t, c.want, read(m, c.uri), "%s: %s on %s", rule, c.text, c.uri)
			assert.Equal(t, c.want != nil, m.Regexp().MatchString(c.uri), "%s: the regexp of %s on %s", rule, c.text, c.uri)
		}
	}
}

func TestARepeatedVariableHasOneValue(t *testing.T) {
	for _, c := range []struct {
		text, uri string
		want      vals
	}{
		{"/{term:1}/{term}", "/c/cat", vals{"term": "cat"}},
		{"/{term:1}/{term}", "/d/cat", nil},
		{"/{term:2}/{term}", "/c/cat", nil},
		{"/{l}/help/{l}", "/fi/help/%66i", vals{"l": "fi"}},
		{"/{l}/help{?l}", "/fi/help?l=sv", nil},
		{"/{l}/help{?l}", "/fi/help", vals{"l": "fi"}},
		{"{/p*}{?p}", "/a/b?p=a,b", vals{"p": "a/b"}},
		{"/{p}{?p*}", "/a?p=a&p=b", nil},
	} {
		assert.Equal(t, c.want, read(compile(t, c.text), c.uri), "%s on %s", c.text, c.uri)
	}
	assert.Nil(t, read(compile(t, "/{t:1}{/t}", match.Where("t", `\d+`)), "/x"))
}

func TestWhichTemplatesAreAmbiguous(t *testing.T) {
	for _, text := range []string{
		"/{sid}.json", "/v1/{+name}:cancel", "{+base}/users/{id}", "/starred{/owner}{/repo}", "/raw{/path*}{?q}", "/{a}:{b}",
		"{/top}{/rest*}", "/{a:1}{b}", "/{a}{;b}", "{?a*,b*}", "{/locale}/pricing", "{;m*,a}", "/{+a}/x/{b}",
	} {
		compile(t, text)
	}
	compile(t, "/{name}.{ext}", match.Where("ext", "[a-z]+"))
	compile(t, "/{a}{b}", match.Where("a", `\pL+`), match.Where("b", `\pN+`))
	for _, text := range []string{
		"/{name}.{ext}", "/{name}{.ext}", "/{a}{b}", "/{base}...{head}", "/{+a}/{+b}", "{/a*}{/b}", "{/a}/x{/b}", "/{a}-{a}",
		"/{id}?k=1&r={a}..{b}", "/x#{a}{b}", "/{a:2}{b:2}",
	} {
		_, err := match.Compile(template.MustParse(text))
		fault, ok := errors.AsType[*match.AmbiguityError](err)
		require.True(t, ok, text)
		assert.NotEqual(t, fault.Readings[0], fault.Readings[1], text)
		assert.True(t, compile(t, text, match.Greedy()).Regexp().MatchString(fault.URI), "%v", err)
	}
	_, err := match.Compile(template.MustParse("/{name}.{ext}"), match.Where("ext", "[a-z.]+"))
	assert.EqualError(t, err, `template "/{name}.{ext}" is ambiguous: "/a..a" can be read as (name="a.", ext="a") or as `+
		`(name="a", ext=".a"); narrow what a variable can hold with the Where option, `+
		`or use the Greedy option to let earlier variables take as much as they can`)
}

func TestBadConstraints(t *testing.T) {
	for message, opt := range map[string]match.Option{
		`"id": no such variable`: match.Where("id", "a"),
		"missing closing ]":      match.Where("x", "[a"),
		"unexpected )":           match.Where("x", "a)(b"),
		"not supported":          match.Where("x", `a\b`),
		"at its ends":            match.Where("x", `a$b`),
		"satisfy its constraint": match.Where("x", ``),
	} {
		_, err := match.Compile(template.MustParse("/{x}"), opt)
		assert.ErrorContains(t, err, message, message)
	}
	_, err := match.Compile(nil)
	assert.Error(t, err)
}

func numbered(format string, n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

func TestWhatIsOverALimitIsRefused(t *testing.T) {
	if testkit.Race {
		t.Skip("it has one goroutine, and the race detector makes it take minutes")
	}
	m := compile(t, "/{+p}")
	assert.Len(t, read(m, "/"+strings.Repeat("a", 1<<20-1))["p"], 1<<20-1)
	assert.Nil(t, read(m, "/"+strings.Repeat("a", 1<<20)))
	assert.Nil(t, read(compile(t, "/{+a}/{+b}/{+c}/end", match.Greedy()), strings.Repeat("/a", 1<<18)))

	for _, format := range []string{"/{v%d}", "{/v%d}", "/{v%d}.x", "{&v%d}"} {
		tmpl := template.MustParse(numbered(format, 1024))
		values := template.Values{}
		for _, name := range tmpl.Names() {
			values[name] = name
		}
		uri, _ := tmpl.Expand(values)
		assert.Equal(t, "v1023", mustMatch(t, tmpl.String(), uri).Get("v1023"), format)
	}
	assert.Equal(t, "x", mustMatch(t, strings.Repeat("/a", 32000)+"/{v}", strings.Repeat("/a", 32000)+"/x").Get("v"))
	assert.True(t, compile(t, "{&"+strings.Repeat("k", 250)+"}").Regexp().MatchString("?k"))
	assert.True(t, compile(t, "/{v:9999}").Regexp().MatchString("/"+strings.Repeat("é", 9999)))

	_, err := match.Compile(template.MustParse(numbered("/{v%d:9999}", 1000)))
	assert.ErrorIs(t, err, syntax.ErrLimit)
	_, err = match.Compile(template.MustParse(numbered("{v%d}", 1000)), match.Greedy())
	assert.ErrorIs(t, err, syntax.ErrLimit)
	_, err = match.Compile(template.MustParse("/{v}"), match.Where("v", strings.Repeat(`\pL{1000}`, 20)))
	assert.ErrorIs(t, err, syntax.ErrLimit)
}

func TestTheGroupsOfARegexpHoldTheVariables(t *testing.T) {
	for _, c := range []struct {
		text, uri string
		want      vals
	}{
		{"/{a}{/b}{?c,d}", "/x%2Fy/z?d=1&u&c=a+b", vals{"a": "x%2Fy", "b": "z", "c": "a+b", "d": "1"}},
		{"/s?q={q}{&n}", "/s?q=1&n=2", vals{"q": "1", "n": "2"}},
		{"/{id}{.format}", "/7", vals{"id": "7"}},
		{"/{t:1}/{t}", "/c/cat", vals{"t": "cat"}},
		{"/a{#f}", "/a#b", vals{"f": "b"}},
		{"/{a.b}/{a_b}/{c%2Dd}", "/1/2/3", vals{"a_b_": "1", "a_b": "2", "c_2Dd": "3"}},
	} {
		re := regexp.MustCompile(compile(t, c.text, match.Greedy()).Regexp().String())
		assert.Equal(t, c.want, groups(re, c.uri), "%+v", c)
		for name, text := range c.want {
			assert.Equal(t, text, re.FindStringSubmatch(c.uri)[re.SubexpIndex(name)], "%s: %s", c.text, name)
		}
	}
}

func TestMatchingDoesNotAllocate(t *testing.T) {
	for text, uri := range map[string]string{
		"/repos/{owner}/{repo}/issues{/number}{?state,labels,page}": "/repos/octocat/hello-world/issues/1347?state=open&labels=bug,ui&page=2",
		"{+base}/users/{id}{;v}":                                    "https://h/v1/users/7;v=2",
	} {
		m, names := compile(t, text), template.MustParse(text).Names()
		testkit.Allocs(t, 0, func() {
			v, _ := m.Match(uri)
			for _, name := range names {
				if v.Get(name) == "" {
					t.Fatal(name)
				}
			}
		})
	}
}

func TestDecodeAllocatesOnlyForTheValues(t *testing.T) {
	m := compile(t, "/repos/{owner}/issues{/number}{?open,labels}")
	issue := new(struct {
		Owner  string
		Number int
		Open   bool
		Labels []string
	})
	for uri, want := range map[string]int{
		"/repos/kit/issues/7?open=on":      0,
		"/repos/kit/issues/7?labels=a,b,c": 1, // the slice
		"/repos/a%2Fb/issues":              1, // the decoded text
	} {
		testkit.Allocs(t, want, func() {
			v, ok := m.Match(uri)
			if err := v.Decode(issue); !ok || err != nil {
				t.Fatal(uri, ok, err)
			}
		})
	}
}

func roundTrip(t *testing.T, tmpl *template.Template, uri string, opts ...match.Option) match.Vars {
	t.Helper()
	m, err := match.Compile(tmpl, opts...)
	require.NoError(t, err)
	v, ok := m.Match(uri)
	assert.True(t, ok, "%s on %s", tmpl, uri)
	assert.True(t, m.Regexp().MatchString(uri), "the regexp of %s on %s", tmpl, uri)
	again, err := tmpl.Expand(v)
	assert.NoError(t, err)
	assert.Equal(t, uri, again, "%s", tmpl)
	return v
}

func TestAValueWritesTheDelimitersThatItTookFromAnother(t *testing.T) {
	for text, uri := range map[string]string{"{/a}{/b*}": "/k=v/j=w", "{a}{+b}": "x:y/z", "{;a*}{+b}": ";a=1,2/z", "/{a}{&b}": "/&b="} {
		roundTrip(t, template.MustParse(text), uri, match.Greedy())
	}
}

func TestPublicSuiteRoundTrips(t *testing.T) {
	count := 0
	for _, c := range testkit.Suite(t) {
		for _, uri := range c.Want {
			roundTrip(t, template.MustParse(c.Template), uri, match.Greedy(), match.AllowEmpty())
		}
		count += min(len(c.Want), 1)
	}
	assert.Equal(t, 234, count)
}

func TestPublishedTemplatesRoundTrip(t *testing.T) {
	for file, dialect := range map[string]template.Option{"hypermedia": 0, "opensearch": template.OpenSearch} {
		for _, text := range testkit.Lines(t, "templates/"+file+".txt") {
			tmpl := template.MustParse(text, dialect)
			var opts options
			if strings.Contains(text, "...") {
				opts = options{match.Greedy()}
			}
			for _, defined := range []int{len(tmpl.Names()), 3} {
				values := vals{}
				for _, name := range tmpl.Names()[:min(defined, len(tmpl.Names()))] {
					values[name] = name + " é/&=+,5%"
				}
				if uri, _ := tmpl.Expand(values); defined > 3 || dialect != 0 || len(values) == len(tmpl.Names()) {
					assert.Equal(t, values, maps.Collect(roundTrip(t, tmpl, uri, opts...).All()), file)
				}
			}
		}
	}
}

func TestTheSharedCasesMatch(t *testing.T) {
	for _, c := range testkit.ReadJSON[[]struct {
		Template, URI string
		Options       []string
		Where         vals
		Vars          map[string]testkit.Value
		Ambiguous     bool
	}](t, "cases/match.json") {
		var opts options
		for _, name := range c.Options {
			opts = append(opts, map[string]match.Option{
				"Greedy": match.Greedy(), "AllowEmpty": match.AllowEmpty(), "StrictQuery": match.StrictQuery(),
			}[name])
		}
		for name, expr := range c.Where {
			opts = append(opts, match.Where(name, expr))
		}
		tmpl := template.MustParse(c.Template, testkit.TemplateOptions(c.Options))
		m, err := match.Compile(tmpl, opts...)
		if _, ambiguous := errors.AsType[*match.AmbiguityError](err); c.Ambiguous {
			assert.True(t, ambiguous, c.Template)
			continue
		}
		require.NoError(t, err)
		v, ok := m.Match(c.URI)
		assert.Equal(t, c.Vars != nil, ok, "%s on %s", c.Template, c.URI)
		for _, name := range tmpl.Names() {
			want, defined := c.Vars[name]
			switch assert.Equal(t, defined, v.Has(name), "%s on %s: %s", c.Template, c.URI, name); {
			case want.Text != nil:
				assert.Equal(t, *want.Text, v.Get(name))
			case want.List != nil:
				assert.Equal(t, want.List, v.List(name))
			default:
				assert.Equal(t, want.Pairs, v.Pairs(name))
			}
		}
	}
}

func TestQueryIsReadAsNetURLReadsIt(t *testing.T) {
	const query = "b=%C3%A9+x&a=1&a=2&c&%64=%2B"
	want, err := url.ParseQuery(query)
	require.NoError(t, err)
	v := mustMatch(t, "/{?a*,b*,c*,d*}", "/?"+query)
	for name, list := range want {
		assert.Equal(t, list, v.List(name))
	}
}

// BenchmarkNearMiss shows that time and memory are linear: the URI fails only at its last byte.
func BenchmarkNearMiss(b *testing.B) {
	m := compile(b, "/{+a}/{+b}/{+c}/end", match.Greedy())
	for _, scale := range []int{1, 10, 100} {
		uri := strings.Repeat("/ab", 3000*scale) + "/enx"
		b.Run(fmt.Sprintf("%dx", scale), func(b *testing.B) {
			b.SetBytes(int64(len(uri)))
			b.ReportAllocs()
			for b.Loop() {
				if _, ok := m.Match(uri); ok {
					b.Fatal("it matched")
				}
			}
		})
	}
}

func TestTheLimitsOfArguments(t *testing.T) {
	var set match.Set[int]
	require.NoError(t, set.Add(template.MustParse("/a{?q}"), 1))
	for length, want := range map[int]bool{1 << 20: true, 1<<20 + 1: false} {
		uri := "/a?" + strings.Repeat("x", length-3)
		_, alone := compile(t, "/a{?q}").Match(uri)
		_, _, inSet := set.Match(uri)
		assert.Equal(t, []bool{want, want}, []bool{alone, inSet}, length)
	}
	_, err := compile(t, "/").Source(-1)
	assert.ErrorContains(t, err, "not a flavour")
	_, err = match.Number[int](mustMatch(t, "{?n}", "?n="), "n")
	assert.ErrorIs(t, err, strconv.ErrSyntax)
}
