package capture_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/template"
)

// This file has URIs on both sides of each rule by which captures are read, compared and written again.

// matched returns the variables of a URI, and whether it matches. A variable called "word" is constrained to letters.
func matched(t *testing.T, dialect template.Option, text, uri string) (*capture.Vars, bool) {
	t.Helper()
	opts := []match.Option{match.Greedy()}
	if strings.Contains(text, "word") {
		opts = append(opts, match.Where("word", "[a-z]+"))
	}
	m, err := match.Compile(template.MustParse(text, dialect), opts...)
	require.NoError(t, err)
	vars, ok := m.Match(uri)
	return (*capture.Vars)(&vars), ok
}

// assertReadings checks the JSON of the variables, without its quotes, for templates and URIs. It is "" for no match.
func assertReadings(t *testing.T, dialect template.Option, cases map[[2]string]string) {
	t.Helper()
	for c, want := range cases {
		got := ""
		if vars, ok := matched(t, dialect, c[0], c[1]); ok {
			text, err := json.Marshal(match.Vars(*vars))
			require.NoError(t, err)
			got = strings.ReplaceAll(string(text), `"`, "")
		}
		assert.Equal(t, want, got, "%s on %.100s", c[0], c[1])
	}
}

func TestARepeatedVariableHasOneValue(t *testing.T) {
	assertReadings(t, 0, map[[2]string]string{
		{"/{word:1}{/word}", "/a"}: "{word:a}", {"/{word:1}{/word}", "/1"}: "", {"/{word:1}{/word}", "/a/ab"}: "{word:ab}",
		{"/{x}{?x*}", "/a?k=1"}: "{x:a}", {"/{;x*}{?x*}", "/;x=a?k=1"}: "{x:[a]}", {"/{;x*}{?x*}", "/;j=2?k=1"}: "{x:{j:2}}",
		{"{/x*}{?x*}", "/a?x=a&x=b"}: "", {"{/x*}{?x*}", "/a/b?x=a&x=b"}: "{x:[a,b]}", {"{/x*}{?x}", "/k=v?x=k,v"}: "{x:[k=v]}",
		{"/{x}{?x*}", "/a"}: "{x:a}", {"/p{/x}{?x}", "/p/a?k=1"}: "{x:a}", {"/p{/x}{/x}", "/p/a"}: "{x:a}", {"/p{.x}/{x}", "/p/a"}: "{x:a}",
		{"/p{?x}{#x}", "/p?k=1#a"}: "{x:a}", {"/p{/x}{#x}", "/p#a"}: "{x:a}",
	})
	assertReadings(t, template.Snell, map[[2]string]string{{"{/ x}/{(k= x) + ;}", "/a/k=a;k=b"}: "", {"{/ x}/{(k= x) + ;}", "/a/k=a"}: "{x:[a]}"})
}

func TestConditionsAgreeWithTheValues(t *testing.T) {
	assertReadings(t, template.Draft03, map[[2]string]string{
		{"{-opt|/|a}{-opt|.|b}", "/"}: "{a:}", {"{-opt|/|a}{-opt|.|a}", "/"}: "", {"{-opt|/|a}{-opt|.|a,b}", "."}: "{b:}",
		{"{-opt|/|a=1}", "/"}: "{}", {"{-opt|/|a=1}", ""}: "",
		{"{-opt|/|a,b}{-prefix|.|b}", "/.x"}: "{b:[x]}", {"{-opt|/|a}{-prefix|.|a}", "/.x"}: "{a:[x]}", {"{-opt|/|a}{-prefix|.|a}", "/"}: "",
		{"{-opt|/|a}-{a=1}", "-1"}: "{a:1}", {"{-opt|/|a}-{a=1}", "/-1"}: "{a:1}", {"{-opt|/|a}-{a=1}", "/-2"}: "{a:2}", {"{-opt|/|a}-{a=1}", "-2"}: "",
		{"/p{-opt|/|a}{a}", "/p"}: "{}", {"/p{-opt|/|a}{a}", "/p/"}: "{a:}", {"/p{-opt|/|a}{a}", "/p/x"}: "{a:x}",
	})
	vars, _ := matched(t, template.Draft03, "{-opt|/|a}", "/")
	assert.Equal(t, []string{""}, vars.List("a"))
}

func TestListsAndPairs(t *testing.T) {
	assertReadings(t, 0, map[[2]string]string{
		{"{x*}", "a=1,b=2"}: "{x:{a:1,b:2}}", {"{x*}", "a,b"}: "{x:[a,b]}", {"{x*}", "a=1=2"}: "{x:[a=1=2]}", {"{x*}", "a=,b=1"}: "{x:[a=,b=1]}",
		{"{+x*}", "a=,b=1"}: "{x:[a=,b=1]}", {"{+x*}", "a=,b"}: "{x:{a:,b}}", {"{.x*}", ".a="}: "{x:[a=]}",
		{"{?x*}", "?&k=1&"}: "{x:{k:1}}", {"{?x*}", "?k=1"}: "{x:{k:1}}",
	})
	assertReadings(t, template.Draft03, map[[2]string]string{
		{"{-list|,|x}", "a=1,b=2"}:  "{x:[a=1,b=2]}",
		{"?d={-list|&d=|x}", "?d="}: "{}", {"?d={-list|&d=|x}", "?d=1"}: "{x:[1]}", {"?d={-list|&d=|x}", "?d=&d="}: "{x:[,]}",
		{"?d={-list|&d=|x}", "?k=1"}: "{}", {"/{-list|,|x}", "/"}: "{}",
	})
	vars, _ := matched(t, 0, "{.x*}", ".a=b=.c=1")
	pairs, _ := vars.Pairs("x")
	assert.Equal(t, []string{"a", "b=", "c", "1"}, pairs)
}

func TestAValueOfTheQueryMayHoldMoreThanTheSpansCan(t *testing.T) {
	for _, n := range []int{8, 9} {
		text := "?k={" + strings.Join(testkit.Names[:n], "}/{") + "}"
		vars, _ := matched(t, 0, text, "?k="+strings.Join(testkit.Names[:n], "/"))
		assert.Equal(t, testkit.Names[n-1], vars.Get(testkit.Names[n-1]), "%+v", n)
	}
	for _, n := range []int{1<<16 - 4, 1<<16 - 3, 1 << 16} {
		vars, _ := matched(t, 0, "?k={a}/{b}", "?k="+strings.Repeat("x", n)+"/y")
		assert.Equal(t, "y", vars.Get("b"), "%+v", n)
	}
}

// A match is expanded by its own template, and by another.
func TestWhatAMatchExpandsTo(t *testing.T) {
	for _, c := range []struct{ text, uri, again, other, otherURI string }{
		{"/{x}", "/a=b", "/a%3Db", "{/x*}", "/a%3Db"},
		{"/{x}", "/a,b", "/a,b", "{/x*}", "/a/b"},
		{"/{+x}", "/a,b", "/a,b", "{/x*}", "/a%2Cb"},
		{"/{x}{?y}", "/a=b", "/a%3Db", "{x}", "a%3Db"},
		{"/{x}{&y}", "/a=b", "/a=b", "{x}", "a%3Db"},
		{"/{x}/{y}", "/a=b/%61!", "/a=b/a%21", "{y}", "a%21"},
		{"/a/{x}/{y}", "/a/%62a/c", "/a/ba/c", "{x}", "ba"},
		{"/p{&k,x}", "/p&k=a=b", "/p&k=a%3Db", "{k}", "a%3Db"},
		{"{?x*}", "?k=1&x=2", "?k=1&x=2", "{x}", "k,1,x,2"},
		{"{?x*,y*}", "?x=1&a=2&y=3&b=4", "?x=1&a=2&y=3&b=4", "{x}", "x,1,a,2"},
		{"/{;z*}{?x*,y}", "/?y=1&a=2", "/?a=2&y=1", "{x}", "a,2"},
		{"/{;x}", "/;x=", "/;x=", "{;x}", ";x="},
		{"/{;x}", "/;x", "/;x", "{;x}", ";x"},
		{"/{;x}", "/;x=%61", "/;x=a", "{;x}", ";x=a"},
		{"/a={+x}", "/a=", "/a=", "{;x}", ";x"},
	} {
		own := template.MustParse(c.text)
		vars, ok := match.MustCompile(own, match.Greedy()).Match(c.uri)
		require.True(t, ok, c.text)
		for to, want := range map[*template.Template]string{own: c.again, template.MustParse(c.other): c.otherURI} {
			uri, err := to.Expand(vars)
			require.NoError(t, err, "%+v", c)
			assert.Equal(t, want, uri, "%s on %s, in %s", c.text, c.uri, to)
		}
	}
	vars, _ := matched(t, template.Snell, "/{x}", "/a,b")
	uri, err := template.MustParse("{x}").Expand(match.Vars(*vars))
	require.NoError(t, err)
	assert.Equal(t, "a%2Cb", uri)
}

// told returns all that a decoder is told about the variable x.
func told(v *capture.Vars) string {
	members, inQuery := v.Members("x", "")
	byPipes, _ := v.Members("x", "|")
	return fmt.Sprint(v.Emptiness("x"), " ", v.KeysEmptiness("x"), " ", members, " ", inQuery, " ", byPipes, " ", v.IsRequired("x"))
}

func TestWhatADecoderIsTold(t *testing.T) {
	for c, want := range map[[2]string]string{
		{"/{+x}/", "//"}:                  "0 map[] [] false [] false",
		{"/p{/x}", "/p"}:                  "0 map[] [] false [] false",
		{"/p{;x*}", "/p;x=&k="}:           "0 map[] [&k=] false [&k=] false",
		{"/p{;x*}", "/p;x"}:               "0 map[] [] false [] false",
		{"{?x}", "?x=a,b&x=c"}:            "0 map[] [a b c] true [a,b c] false",
		{"{?x}", "?x=&k="}:                "1 map[] [] true [] false",
		{"{?x*}", "?x=1&x=2&a&a=&b=&c=1"}: "0 map[a:2 b:1] [1 2] true [1 2] false",
		{"?k={x}", "?k=1"}:                "0 map[] [1] true [1] true",
		{"?k={y}{.x}", "?k=1.2"}:          "0 map[] [2] true [2] false",
		{"?{x}", "?1"}:                    "0 map[] [1] true [1] true",
		{"?{y}{.x}", "?1.2"}:              "0 map[] [2] true [2] false",
		{"/p{?x}{#x}", "/p#a,b"}:          "0 map[] [a b] false [a,b] false",
		{"/p{?x*}{#x}", "/p?x=a&x=b#a,b"}: "0 map[] [a b] true [a b] false",
		{"/p{?x}{#x}", "/p?x=a&x=b,c#a"}:  "0 map[] [a b c] true [a b,c] false",
		{"/p{?x*}{#x}", "/p?x=a%2Cb#a,b"}: "",
		{"/p{?x*}{#x}", "/p?x=a,b#a%2Cb"}: "0 map[] [a,b] true [a,b] false",
	} {
		if vars, ok := matched(t, 0, c[0], c[1]); assert.Equal(t, want != "", ok, c) && ok {
			assert.Equal(t, want, told(vars), c)
		}
	}
	for want, members := range map[string][]string{
		"0 map[] [a b] true [a b] false": {"a", "b"}, "0 map[] [a] true [a] false": {"a"}, "1 map[] [] true [] false": {""}, "0 map[] [] false [] false": nil,
	} {
		vars, _ := matched(t, 0, "{?x}", "?x=old&x=older")
		vars.ReplaceMembers("x", members)
		assert.Equal(t, want, told(vars), members)
	}
	vars, _ := matched(t, 0, "{?word,x}", "")
	assert.Equal(t, []bool{true, false, false}, []bool{vars.RefusesBlank("word"), vars.RefusesBlank("x"), vars.RefusesBlank("none")})
}

func TestReadingAUsualValueDoesNotAllocate(t *testing.T) {
	for c, want := range map[[2]string]string{
		{"/{a}/{b}/{c}/{d}/{e}/{f}/{g}/{x}", "/1/2/3/4/5/6/7/8"}: "8", {"/p{/x*}", "/p/a/b"}: "a/b", {"{?x*}", "?x=1&x=2"}: "1", {"{?x}", "?k=1"}: "",
	} {
		m, got := match.MustCompile(template.MustParse(c[0])), ""
		testkit.Allocs(t, 0, func() {
			vars, _ := m.Match(c[1])
			got = vars.Get("x")
		})
		assert.Equal(t, want, got, "%+v", c)
	}
}

func TestTheFirstByteOfATextIsDecodedToo(t *testing.T) {
	assertReadings(t, 0, map[[2]string]string{{"{x}", "%61"}: "{x:a}", {"?%20k={x}", "?+k=1"}: "{x:1}", {"{+x}/a", "/a"}: "{x:}"})
}
