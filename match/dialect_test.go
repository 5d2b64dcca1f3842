package match_test

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/template"
)

// An example expands to uri, and is matched back as the JSON in back, or is "ambiguous". If back is empty
// the URI has an empty value for {x}, and matches only with AllowEmpty.
type example struct{ text, uri, back string }

func bothWays(t *testing.T, dialect template.Option, values template.Values, examples ...example) {
	t.Helper()
	for _, c := range examples {
		tmpl, err := template.Parse(c.text, dialect)
		require.NoError(t, err)
		uri, err := tmpl.Expand(values)
		require.NoError(t, err)
		assert.Equal(t, c.uri, uri, c.text)
		switch c.back {
		case "ambiguous":
			_, err := match.Compile(tmpl)
			_, ambiguous := errors.AsType[*match.AmbiguityError](err)
			assert.True(t, ambiguous, c.text)
		case "":
			roundTrip(t, tmpl, uri, match.AllowEmpty())
		default:
			assert.JSONEq(t, c.back, marshal(t, roundTrip(t, tmpl, uri)), c.text)
		}
	}
}

func TestExamplesOfDraft03(t *testing.T) {
	const d = template.Draft03
	bothWays(t, d, template.Values{"userid": "fred", "query": "mycelium", "number": 100},
		example{"http://www.example.com/users/{userid}", "http://www.example.com/users/fred", `{"userid":"fred"}`},
		example{"http://www.example.com/?{-join|&|query,number}", "http://www.example.com/?query=mycelium&number=100", `{"query":"mycelium","number":"100"}`})
	bothWays(t, d, template.Values{"foo": "fred"},
		example{"{foo}", "fred", `{"foo":"fred"}`},
		example{"{bar=wilma}", "wilma", `{"bar":"wilma"}`},
		example{"{baz}", "", ""},
		example{"{-opt|fred@example.org|foo}", "fred@example.org", `{"foo":""}`},
		example{"{-opt|fred@example.org|bar}", "", `{}`},
		example{"{-neg|fred@example.org|foo}", "", `{"foo":""}`},
		example{"{-neg|fred@example.org|bar}", "fred@example.org", `{}`})
	bothWays(t, d, template.Values{"foo": "fred", "bar": []string{"fee", "fi", "fo", "fum"}, "baz": []string{}},
		example{"{-prefix|/|foo}", "/fred", `{"foo":["fred"]}`},
		example{"{-prefix|/|bar}", "/fee/fi/fo/fum", `{"bar":["fee","fi","fo","fum"]}`},
		example{"{-prefix|/|baz}", "", `{}`},
		example{"{-prefix|/|qux}", "", `{}`},
		example{"{-suffix|/|foo}", "fred/", `{"foo":["fred"]}`},
		example{"{-suffix|/|bar}", "fee/fi/fo/fum/", `{"bar":["fee","fi","fo","fum"]}`},
		example{"{-suffix|/|baz}", "", `{}`},
		example{"{-suffix|/|qux}", "", `{}`})
	bothWays(t, d, template.Values{"foo": "fred", "bar": "barney", "baz": ""},
		example{"{-join|&|foo,bar,baz,qux}", "foo=fred&bar=barney&baz=", `{"foo":"fred","bar":"barney","baz":""}`},
		example{"{-join|&|bar}", "bar=barney", `{"bar":"barney"}`},
		example{"{-join|&|qux}", "", `{}`})
	bothWays(t, d, template.Values{"foo": []string{"fred", "barney", "wilma"}, "bar": []string{"a", "", "c"}, "baz": []string{"betty"}, "qux": []string{}},
		example{"{-list|/|foo}", "fred/barney/wilma", `{"foo":["fred","barney","wilma"]}`},
		example{"{-list|/|bar}", "a//c", `{"bar":["a","","c"]}`},
		example{"{-list|/|baz}", "betty", `{"baz":["betty"]}`},
		example{"{-list|/|qux}", "", `{}`},
		example{"{-list|/|corge}", "", `{}`})
	bothWays(t, d, template.Values{
		"foo": "\u03d3", "bar": "fred", "baz": "10,20,30", "qux": []int{10, 20, 30}, "corge": []string{}, "grault": "", "garply": "a/b/c",
		"waldo": "ben & jerrys", "fred": []string{"fred", "", "wilma"}, "plugh": []string{"\u017F\u0307", "s\u0307"}, "1-a_b.c": 200,
	},
		example{"http://example.org/?q={bar}", "http://example.org/?q=fred", `{"bar":"fred"}`},
		example{"/{xyzzy}", "/", ""},
		example{"http://example.org/?{-join|&|foo,bar,xyzzy,baz}", "http://example.org/?foo=%CE%8E&bar=fred&baz=10%2C20%2C30", `{"foo":"\u038e","bar":"fred","baz":"10,20,30"}`},
		example{"http://example.org/?d={-list|,|qux}", "http://example.org/?d=10,20,30", `{"qux":["10","20","30"]}`},
		example{"http://example.org/?d={-list|&d=|qux}", "http://example.org/?d=10&d=20&d=30", `{"qux":["10","20","30"]}`},
		example{"http://example.org/{bar}{bar}/{garply}", "http://example.org/fredfred/a%2Fb%2Fc", "ambiguous"},
		example{"http://example.org/{bar}{-prefix|/|fred}", "http://example.org/fred/fred//wilma", `{"bar":"fred","fred":["fred","","wilma"]}`},
		example{"{-neg|:|corge}{-suffix|:|plugh}", ":%E1%B9%A1:%E1%B9%A1:", `{"plugh":["\u1e61","\u1e61"]}`},
		example{"../{waldo}/", "../ben%20%26%20jerrys/", `{"waldo":"ben & jerrys"}`},
		example{"telnet:192.0.2.16{-opt|:80|grault}", "telnet:192.0.2.16:80", `{"grault":""}`},
		example{":{1-a_b.c}:", ":200:", `{"1-a_b.c":"200"}`})
}

const snellsLongExample = `{scheme : http https}://{host : www1 www2}.example.org/blog/
    {format : html atom rss}{/ user ?}?{(tag= tag *)(search= search)?}
    {&startdate= startdate ?}{&enddate= enddate ?}{&count= count ?}
    {&offset= offset ?}{#ABC fragment ?}`

func TestExamplesOfSnell(t *testing.T) {
	const s, site = template.Snell, "http://example.org"
	type v = template.Values
	bothWays(t, s, v{"foo": "a", "bar": "b", "xcard:family": "Ng", "scheme": "https", "host": "h", "fragment": "f", "user": "u", "id": 1, "format": "atom"},
		example{site + "/{foo}?q={bar}", site + "/a?q=b", `{"foo":"a","bar":"b"}`},
		example{site + "/filterByLastName?lastName={xcard:family}", site + "/filterByLastName?lastName=Ng", `{"xcard:family":"Ng"}`},
		example{"{scheme : http https}://{host}.example.org/{foo}{?q= bar}{# fragment}", "https://h.example.org/a?q=b#f",
			`{"scheme":"https","host":"h","foo":"a","bar":"b","fragment":"f"}`},
		example{"mailto:{user}-{id}@{host}.example.org", "mailto:u-1@h.example.org", "ambiguous"},
		example{site + "/~{user}/index.{format}", site + "/~u/index.atom", `{"user":"u","format":"atom"}`},
		example{site + "/{format}/{user}", site + "/atom/u", `{"user":"u","format":"atom"}`},
		example{site + "{/ path *}", site, `{}`})
	bothWays(t, s, v{"view": "html", "user": "jasnell"}, example{site + "/{view : html atom rss}/{user}", site + "/html/jasnell", `{"view":"html","user":"jasnell"}`})
	bothWays(t, s, v{"view": "atom", "user": "dewitt"}, example{site + "/{view : html atom rss}/{user}", site + "/atom/dewitt", `{"view":"atom","user":"dewitt"}`})
	bothWays(t, s, v{"path": "foo"},
		example{site + "{/ path *}", site + "/foo", `{"path":["foo"]}`},
		example{"tag:example.org,2006:/2006/06{/ path }", "tag:example.org,2006:/2006/06/foo", `{"path":"foo"}`})
	bothWays(t, s, v{"path": []string{"foo", "bar"}}, example{site + "{/ path *}", site + "/foo/bar", `{"path":["foo","bar"]}`})
	bothWays(t, s, v{"path": []string{"foo", "bar", "woo"}, "query": []string{"a", "b", "c"}},
		example{site + "{/ path *}", site + "/foo/bar/woo", `{"path":["foo","bar","woo"]}`},
		example{site + "{/ path 2*3}", site + "/foo/bar/woo", `{"path":["foo","bar","woo"]}`},
		example{site + "{/ path +3}", site + "/foo/bar/woo", `{"path":["foo","bar","woo"]}`},
		example{site + "/{path *}", site + "/foobarwoo", "ambiguous"},
		example{site + "/foo?{q= query * &}", site + "/foo?q=a&q=b&q=c", `{"query":["a","b","c"]}`},
		example{site + "/foo?{q= query *}", site + "/foo?q=aq=bq=c", `{"query":["a","b","c"]}`})
	const choice = site + "/foo?{(q= query : foo)(p = param : bar)"
	bothWays(t, s, v{"query": "foo"}, example{choice + "}", site + "/foo?q=foo", `{"query":"foo"}`})
	bothWays(t, s, v{"param": "bar"}, example{choice + "}", site + "/foo?p=bar", `{"param":"bar"}`})
	bothWays(t, s, v{"query": []string{"foo", "foo"}, "param": "bar"},
		example{choice + "* & }", site + "/foo?q=foo&q=foo&p=bar", `{"query":["foo","foo"],"param":["bar"]}`},
		example{site + "/foo?{q= query * & : foo}{&p= param * : bar}", site + "/foo?q=foo&q=foo&p=bar", `{"query":["foo","foo"],"param":["bar"]}`})
	bothWays(t, s, v{"scheme": "https", "host": "www2", "format": "rss", "user": "kit", "search": "a b", "count": 5, "fragment": 123},
		example{snellsLongExample, "https://www2.example.org/blog/rss/kit?search=a%20b&count=5#ABC123",
			`{"scheme":"https","host":"www2","format":"rss","user":"kit","search":"a b","count":"5","fragment":"123"}`})
	bothWays(t, s, v{"scheme": "http", "host": "www1", "format": "html", "tag": []string{"x", "y"}, "startdate": 1, "enddate": 2, "offset": 3},
		example{snellsLongExample, "http://www1.example.org/blog/html?tag=xtag=y&startdate=1&enddate=2&offset=3",
			`{"scheme":"http","host":"www1","format":"html","tag":["x","y"],"startdate":"1","enddate":"2","offset":"3"}`})
}

func TestDialectsMatchWhatClientsSend(t *testing.T) {
	for dialect, cases := range map[template.Option][]example{
		template.Draft03: {
			{"/f?{-join|&|a,b}", "/f?x=1&b=2&a=1", `{"a":"1","b":"2"}`},
			{"/f{-opt|?|a,b}{-join|&|a,b}", "/f?b=2&a=1", `{"a":"1","b":"2"}`},
			{"/f{-opt|?|a,b}{-join|&|a,b}", "/f", `{}`},
			{"/f{-opt|/|x}{x}", "/f/1", `{"x":"1"}`},
			{"/f{-opt|/|x}{x}", "/f", `{}`},
			{"/f{-opt|/|x}{x}", "/f1", ""},
			{"/f{-opt|!|x}{-prefix|/|x}", "/f!", ""},
			{"/f{-opt|!|x}{-neg|;|x}", "/f!;", ""},
			{"/f{-prefix|/-/|x}", "/f/-/a/-/b", `{"x":["a","b"]}`},
		},
		template.Snell: {
			{"/{v : html atom}", "/%68tml", `{"v":"html"}`},
			{"/{v : html atom}", "/pdf", ""},
			{"/x{/ p 2*3}", "/x/a", ""},
			{"/x{/ p 2*3}", "/x/a/b/c/d", ""},
			{"/x{/ p +}", "/x", ""},
			{"/x?{(q= a)(p= b)}", "/x?q=1&p=2", ""},
			{"/x?{(q= a)(p= b)* &}", "/x?p=1&q=2&p=3", `{"a":["2"],"b":["1","3"]}`},
			{"/x?{q= a + &}{&n= b ?}", "/x?n=1&q=2&z&q=3", `{"a":["2","3"],"b":"1"}`},
			{"/x?{q= a + &}", "/x?", ""},
		},
		template.OpenSearch: {
			{"/s?q={searchTerms}&n={count?}", "/s?q=fern&n=", `{"searchTerms":"fern"}`},
			{"/s?q={searchTerms}&n={count?}", "/s?n=5", ""},
			{"/s?t={time:start?}/{time:end?}&s={time:start?}", "/s?t=1/", `{"time:start":"1"}`},
			{"/s?t={time:start?}/{time:end?}&s={time:start?}", "/s", `{}`},
			{"/s?t={time:start?}/{time:end?}&s={time:start?}", "/s?t=1/2&s=3", ""},
		},
	} {
		for _, c := range cases {
			v, ok := match.MustCompile(template.MustParse(c.text, dialect)).Match(c.uri)
			if assert.Equal(t, c.back != "", ok, "%s on %s", c.text, c.uri) && ok {
				assert.JSONEq(t, c.back, marshal(t, v), "%s on %s", c.text, c.uri)
			}
		}
	}
}

func TestAPartialTemplateMatches(t *testing.T) {
	rest, err := template.MustParse("/{x,y}{?a,b,c}").Partial(vals{"b": "2", "y": "1"})
	require.NoError(t, err)
	assert.Equal(t, `{"x":"0","a":"1"}`, marshal(t, roundTrip(t, rest, "/0,1?a=1&b=2")))
	assert.Equal(t, `{"c":"3"}`, marshal(t, roundTrip(t, rest, "/1?b=2&c=3")))
}
