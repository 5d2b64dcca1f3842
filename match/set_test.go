package match_test

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/template"
)

// add adds "template" or "template name=constraint", with that text as its value.
func add(set *match.Set[string], entry string) error {
	text, where, _ := strings.Cut(entry, " ")
	opts := options{match.Greedy()}
	if name, expr, ok := strings.Cut(where, "="); ok {
		opts = append(opts, match.Where(name, expr))
	}
	return set.Add(template.MustParse(text), entry, opts...)
}

func TestTheFirstOfEachPairWinsInEitherOrder(t *testing.T) {
	for _, c := range [][3]string{ // the winner, the loser and a URI of both
		{"/a/b", "/a/{x}", "/a/b"},
		{"/a/{x}", "/{y}/b", "/a/b"},
		{"/{x}.json", `/{y} y=[a-z.]+`, "/a.json"},
		{"/{x}.tar.gz", "/a{y}.gz", "/ab.tar.gz"},
		{`/{x}/{z} x=\d+`, "/{y}/b", "/1/b"},
		{"/{x}/{y}", "/{+z}.c", "/a/b.c"},
		{"/a", "/a{/x}", "/a"},
		{"/a/{x}", "/a{/x}", "/a/b"},
		{"/{+x}/end", "/{+x}", "/a/end"},
		{"{/locale}/pricing", "/{page}", "/pricing"},
		{"/pricing{/plan}", "{/locale}/pricing", "/pricing"},
		{"/{x} x=a[0-9]", "/a{y}", "/a1"}, // a subset, although it ranks later
		{"/{x} x=[a-c]", "/{y} y=[a-z]", "/a"},
		{"/{x}/{x}", "/{x}/{y}", "/a/a"},
		{"/a?op=x", "/a", "/a?op=x"},
		{"/a?op=x", "/a?op={op}", "/a?op=x"},
		{"/a?x&y", "/a?z", "/a?z&y&x"},
		{`/a{?n} n=\d+`, "/a{?m}", "/a"},
		{"/a/b", "/a/{x}?op=x", "/a/b?op=x"},
		{"repo://{o}/{r}/refs/heads/{b}/contents{/p*}", "repo://{o}/{r}/{+rest}", "REPO://a/b/refs/heads/m/contents/x"},
		{"mailto:{user}@example.org", "mailto:{address}", "MAILTO:kit@example.org"},
		{"urn:isbn:{n}", "urn:{kind}:{id}", "urn:isbn:1"},
		{"/a{?b}{&c}", "/{x}", "/a&c=1"},
	} {
		for _, order := range [][]string{{c[0], c[1]}, {c[1], c[0]}} {
			var set match.Set[string]
			require.NoError(t, add(&set, order[0]), "%+v", c)
			require.NoError(t, add(&set, order[1]), "%+v", c)
			got, _, _ := set.Match(c[2])
			assert.Equal(t, c[0], got, "%+v", c)
		}
		var alone match.Set[string]
		require.NoError(t, add(&alone, c[1]), "%+v", c)
		_, _, ok := alone.Match(c[2])
		assert.True(t, ok, "%s on %s", c[1], c[2])
	}
}

func TestWhichTemplatesConflict(t *testing.T) {
	for _, pair := range [][2]string{
		{"/bins/{a}", "/bins/{b}"}, {"/a{?x}", "/a{?y}"}, {"/{a}.x", "/x.{b}"}, {"/a%3Ab", "/a:b"},
		{`/{a} a=[a-c]+`, `/{b} b=[c-e]+`}, {"s://H/", "S://h/"}, {"/a?x&y", "/a?y&x"},
	} {
		var set match.Set[string]
		require.NoError(t, add(&set, pair[0]), "%+v", pair)
		err := add(&set, pair[1])
		conflict, ok := errors.AsType[*match.ConflictError](err)
		require.True(t, ok, pair)
		assert.Contains(t, conflict.Places[0], "set_test.go:", "%+v", pair)
		assert.Contains(t, conflict.Places[1], "set_test.go:", "%+v", pair)
		got, _, _ := set.Match(conflict.URI)
		assert.Equal(t, pair[0], got, "the set is as it was")
	}
	var set match.Set[string]
	for _, entry := range []string{`/{a} a=\d+`, `/{a} a=[a-z]+`, "/x/?op=1", "/x/?op=2", "/y/{a}.x", "/y/{a}.y"} {
		assert.NoError(t, add(&set, entry), entry)
	}
}

func TestAQueryThatOpensInsideAChoice(t *testing.T) {
	var set match.Set[int]
	require.NoError(t, set.Add(template.MustParse("/{(?q= a)(x b)}/y/z{&p= c ?}", template.Snell), 1))
	_, v, _ := set.Match("/?q=1/y/z&p=2")
	assert.Equal(t, `{"a":"1","c":"2"}`, marshal(t, v))
}

func TestThousandsOfTemplatesWhileMatching(t *testing.T) {
	var set match.Set[int]
	var wg sync.WaitGroup
	for first, format := range []string{"urn:kind%d:{id}", "repo://{owner}/r%d{/path*}", "mailto:{user}@host%d.example"} {
		wg.Go(func() {
			for i := first; i < 6000; i += 3 {
				tmpl := template.MustParse(fmt.Sprintf(format, i))
				assert.NoError(t, set.Add(tmpl, i), format)
				uri, _ := tmpl.Expand(vals{"id": "1", "owner": "o", "path": "p", "user": "u"})
				got, _, _ := set.Match(uri)
				assert.Equal(t, i, got, format)
			}
		})
	}
	wg.Wait()
}

// The index must give what trying each template in turn gives. The winner among several is the one that wins
// in a set of just those, added in another order; and if one of them beats each other in a set of two, it is that.
func TestSetAgreesWithTryingEachTemplate(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var set match.Set[int]
		var templates []*template.Template
		var uris []string
		build := func(members ...int) *match.Set[int] {
			var small match.Set[int]
			for _, i := range members {
				require.NoError(t, small.Add(templates[i], i, match.Greedy()))
			}
			return &small
		}
		for range rapid.IntRange(1, 8).Draw(t, "templates") {
			dialect := testkit.Pick(t, 0, 0, 0, template.Draft03, template.Snell)
			text := testkit.Join(t, 1, 3, "/a", "/b", "/{a}", "/{b}.x", "/x{c}", "{/d}", "{/e*}", "/{+f}", "/", "/A") + testkit.Pick(t, "", "", "?k=1", "{?g}")
			if dialect != 0 || rapid.Bool().Draw(t, "any") {
				text = testkit.Template(t, dialect, false)
			}
			tmpl := template.MustParse(text, dialect)
			if set.Add(tmpl, len(templates), match.Greedy()) == nil {
				templates = append(templates, tmpl)
			}
			if uri, err := tmpl.Expand(testkit.ValuesFor(t, tmpl.Names())); err == nil {
				uris = append(uris, uri, respell(t, uri))
			}
		}
		var matchers []*match.Matcher
		for _, tmpl := range templates {
			matchers = append(matchers, match.MustCompile(tmpl, match.Greedy()))
		}
		for _, uri := range uris {
			var matching []int
			for i, m := range slices.Backward(matchers) {
				if read(m, uri) != nil {
					matching = append(matching, i)
				}
			}
			got, v, ok := set.Match(uri)
			require.True(t, matching != nil || !ok, "%v on %q", templates, uri)
			if !ok { // then none matches, or two that require different keys fit equally
				hasKeys := slices.DeleteFunc(slices.Clone(matching), func(i int) bool { return matchers[i].RequiredKeys() == 0 })
				require.True(t, matching == nil || len(hasKeys) > 1, "%v on %q", templates, uri)
				continue
			}
			require.Equal(t, read(matchers[got], uri), maps.Collect(v.All()))
			want, _, _ := build(matching...).Match(uri)
			require.Equal(t, want, got, "%v on %q", templates, uri)
			for _, i := range matching {
				loses := func(j int) bool {
					if i == j {
						return false
					}
					winner, _, found := build(i, j).Match(uri)
					return !found || winner == j
				}
				if !slices.ContainsFunc(matching, loses) {
					require.Equal(t, i, got, "%v on %q", templates, uri)
				}
			}
		}
	})
}
