package query_test

import (
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/engine/query"
	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/internal/testkit"
)

// This file holds the rules to package url, and their relations to brute force.

func TestMain(m *testing.M) { testkit.Main(m) }

func TestLookupFindsWhatNetURLFinds(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := testkit.Join(t, 0, 7, "a", "a", "b", "=", "=", "&", "&", "+", "%61", "%3D", "%2B", "%25", "%")
		for _, name := range []string{"a", "ab", "a=b", "a b", "a+b", "a%", ""} {
			var want []string
			for item := range strings.SplitSeq(text, "&") {
				key, value, _ := strings.Cut(item, "=")
				if decoded, err := url.QueryUnescape(key); err == nil && decoded == name && item != "" {
					want = append(want, value)
				}
			}
			for _, plain := range []bool{false, !strings.ContainsAny(text, "%+")} {
				var got []string
				key := &query.Key{Name: name, HasEquals: strings.Contains(name, "=")}
				for item, value, rest := new(query.Rules).Lookup(text, key, plain); item != ""; item, value, rest = new(query.Rules).Lookup(rest, key, plain) {
					got = append(got, value)
				}
				require.Equal(t, want, got, "%q in %q", name, text)
			}
		}
	})
}

func TestAKeyIsComparedWhole(t *testing.T) {
	for c, want := range map[[2]string]bool{
		{"a", "ab"}: false, {"a+b=1", "a+b"}: false, {"a+b=1", "a b"}: true, {"a=b=1", "a=b"}: false, {"a%=1", "a%"}: false, {"", ""}: false,
	} {
		_, got := query.Syntax{}.Value(c[0], c[1])
		assert.Equal(t, want, got, c)
	}
	item, _, _ := new(query.Rules).Lookup("a=b=1", &query.Key{Name: "a=b", HasEquals: true}, true)
	assert.Empty(t, item)
}

func TestRelationsAgreeWithBruteForce(t *testing.T) {
	var templates []*query.Rules
	for _, a := range []string{"", "{&a}", "&a", "&a=1", "&a=x", "&a={n}"} {
		for _, b := range []string{"", "{&b}", "&b=1"} {
			loose, strict := rulesOf(t, "?z"+a+b), rulesOf(t, "?z"+a+b)
			strict.Strict = true
			templates = append(templates, loose, strict)
		}
	}
	var queries []string
	for _, a := range []string{"", "&a=1", "&a=2", "&a=x", "&a=y"} {
		for _, b := range []string{"", "&b=1", "&b=2"} {
			queries = append(queries, "z"+a+b, "z"+a+b+"&other")
		}
	}
	for _, x := range templates {
		for _, y := range templates {
			want := regular.Relation{Within: true, Contains: true}
			for _, text := range queries {
				ofX, _ := x.Check(text)
				ofY, _ := y.Check(text)
				inX, inY := ofX == query.Fits, ofY == query.Fits
				want = regular.Relation{Overlap: want.Overlap || inX && inY, Within: want.Within && (!inX || inY), Contains: want.Contains && (inX || !inY)}
			}
			got, err := x.Relate(y)
			require.NoError(t, err)
			require.Equal(t, want.And(regular.Equal), got, "%+v and %+v", x, y)
		}
	}
}

func TestTheWorstItemDecidesAndTheFirstOfThoseIsBlamed(t *testing.T) {
	for _, c := range []struct {
		template, query   string
		strict, firstOnly bool
		want              query.Verdict
		blamed            string
	}{
		{"{?n}", "n=x&n=y", false, false, query.BadValue, "n=x"},
		{"{?n}", "n=1&&", true, false, query.Fits, ""},
		{"{?n}", "n=%", false, false, query.BadEscape, "n=%"},
		{"?k={n}", "k=", false, false, query.Unfit, "k="},
		{"?k=1", "k=%", false, false, query.Unfit, "k=%"},
		{"?k={n}", "k=1&k=x", false, false, query.Unfit, "k=x"},
		{"?k={n}", "k=x", false, false, query.Unfit, "k=x"},
		{"?k={n}", "k=1&k=x", false, true, query.Fits, ""},
		{"?k={n}", "k=x&k=1", false, true, query.Unfit, ""},
		{"?k={n}", "k=%", false, true, query.BadEscape, "k=%"},
		{"{?n}", "n=x", false, true, query.BadValue, "n=x"},
	} {
		rules := rulesOf(t, c.template)
		rules.Strict, rules.FirstOnly = c.strict, c.firstOnly
		got, blamed := rules.Check(c.query)
		assert.Equal(t, c.want, got, c)
		assert.Equal(t, c.blamed, blamed, c)
	}
}
