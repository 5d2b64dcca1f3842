package index

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/table/header"
)

// This file holds each short cut of the index to the cases that it is for. Without one the index would be right, and slow.

// entryOf returns the entry for "METHOD TEMPLATE [HEADER=REGEXP]". The method "ANY" is for any.
func entryOf(t *testing.T, line string) *Entry[string] {
	t.Helper()
	words := strings.Fields(line)
	e := newEntry(t, strings.TrimPrefix(words[0], "ANY"), words[1])
	for _, word := range words[2:] {
		name, expr, _ := strings.Cut(word, "=")
		condition, err := header.New(name, expr)
		require.NoError(t, err)
		e.Headers = e.Headers.With(condition)
	}
	return e
}

// inBothOrders calls check with an index of two entries, and with those in their given order.
func inBothOrders(t *testing.T, pair [2]string, check func(x *Index[string], a, b *Entry[string])) {
	t.Helper()
	for first := range 2 {
		x, entries := new(Index[string]), [2]*Entry[string]{entryOf(t, pair[0]), entryOf(t, pair[1])}
		require.NoError(t, x.Add(entries[first]))
		require.NoError(t, x.Add(entries[1-first]))
		check(x, entries[0], entries[1])
	}
}

func TestWhichRequestsGoStraight(t *testing.T) {
	for c, want := range map[[2]string]bool{
		{"GET /a/", "/a/"}: true, {"GET /1234567", "/1234567"}: true, {"GET /a", "/a?%"}: true, {"GET /a{?q}", "/a?q=1"}: true, {"GET /a{?q}", "/a"}: true,
		{"GET /a{?q}", "/a?q=%"}: false, {"GET /{a}/{b}/{c}/{d}/{e}/{f}/{g}/{h}", "/1/2/3/4/5/6/7/8"}: true,
		{"GET {/word}/a/{num}", "/de/a/7"}: true, {"GET {/word}/a/{num}", "/a/7"}: true, {"GET /{num}-{b}", "/7-b"}: true, {"GET /a{b}.x", "/ab.x"}: true,
		{"GET {h}.com/{a}", "/1"}: true, {"GET a.com/a", "/a"}: true, {"GET a.com:80/a", "/a"}: false, {"GET /{a}/..{?q}", "/1/.."}: false,
	} {
		var x Index[string]
		require.NoError(t, x.Add(entryOf(t, c[0])), "%+v", c)
		path, query, _ := strings.Cut(c[1], "?")
		assert.Equal(t, want, x.Straight("GET", "a.com:80", path, query, new(capture.Vars)) != "", c)
	}
}

func TestWhichLeavesAreExact(t *testing.T) {
	for text, want := range map[string]bool{
		"/a/{b}": true, "/{num}": true, "/a{b}.x": true, "/a/{+b}": true, "/{b}{?q}": true, "/a{/b}": true,
		"/a{num}": false, "/a!{b}": false, "/a{+b}": false, "/{+b}/a": false, "/{b:2}": false, "/.": false, "/..": false, "/{b}{&q}": false, "/{b}?{c}": false,
		"{b}.com{/c}a": false, "/{a}/{b}/{c}/{d}/{e}/{f}/{g}/{h}/{i}": false, "{h}.com/{a}/{b}/{c}/{d}/{e}/{f}/{g}/{i}": false,
	} {
		e := newEntry(t, "GET", text)
		require.NoError(t, new(Index[string]).Add(e), text)
		assert.Equal(t, want, e.first.exact, text)
	}
}

func TestTheVariantsOfATemplate(t *testing.T) {
	for text, want := range map[string]int{
		"/a{/b,c}": 3, "/a{/num,c}": 4, "{/b}": 2, "{/b}/a": 2, "{/b}a": 1, "/a{/b}{/c}": 3, "/a" + strings.Repeat("/x{/b}", 5): 32, "/a" + strings.Repeat("/x{/b}", 6): 32,
	} {
		e := newEntry(t, "GET", text)
		assert.Len(t, variantsOf(e.Program, e.Program.Grammar()), want, text)
	}
}

func TestWhichRoutesTheTrieTellsApart(t *testing.T) {
	for _, pair := range [][2]string{
		{"GET /a{b}", "GET /b{b}"}, {"GET /{b}a", "GET /{b}bc"}, {"GET /ab{b}", "GET /c{b}"}, {"GET /{num}", "GET /a"}, {"GET /{b}", "GET /"},
		{"GET /{+b}/a", "GET /x/b"}, {"GET /{+b}/a", "GET /{+b}/c"}, {"GET /{+b}.x", "GET /{+b}.yz"}, {"GET /ab{b}", "GET /a"}, {"GET /a", "LOCK /a"}, {"MOVE /a", "LOCK /a"},
		{"GET /a?k", "GET /a?l"},
	} {
		for first := range 2 {
			var x Index[string]
			require.NoError(t, x.Add(entryOf(t, pair[first])), "%+v", pair)
			e := entryOf(t, pair[1-first])
			for _, v := range variantsOf(e.Program, e.Program.Grammar()) {
				x.meet(e, v.edges, func(l *leaf[string]) { t.Errorf("%s meets %s", e.Value, l.value) })
			}
		}
	}
}

func TestSiblingsAreFiledUnderTheKeyThatTellsThemApart(t *testing.T) {
	for _, form := range []string{"GET /a?common&k%d", "GET /a?k%d&common"} {
		var x Index[string]
		for i := range 20 {
			require.NoError(t, x.Add(entryOf(t, fmt.Sprintf(form, i))), form)
		}
		common := 0
		if bucket := x.paths.literals.find([]byte("a")).keyed.Load().bucket(selector{key: "common"}); bucket != nil {
			bucket.eachListed(func(*leaf[string]) { common++ })
		}
		assert.LessOrEqual(t, common, 1, form)
	}
}

// allocationsToAdd returns what it costs to add two entries to an empty index.
func allocationsToAdd(t *testing.T, first, second string) float64 {
	// An entry keeps its automata, and AllocsPerRun has a first run that does not count.
	fresh := []*Entry[string]{entryOf(t, first), entryOf(t, second), entryOf(t, first), entryOf(t, second)}
	return testing.AllocsPerRun(1, func() {
		var x Index[string]
		require.NoError(t, errors.Join(x.Add(fresh[0]), x.Add(fresh[1])))
		fresh = fresh[2:]
	})
}

func TestWhichPairsAreRankedWithoutAutomata(t *testing.T) {
	withAutomata := allocationsToAdd(t, "GET /a{num}", "GET /a{b}")
	for _, pair := range [][2]string{
		{"GET /u/new", "GET /u/{id}"}, {"GET /u/new", "GET /u/{+id}"}, {"GET /a{/b}", "GET /{c}/x{/d}"}, {"GET /1{/b}", "GET /{num}/x{/d}"},
		{"GET /a{/b}", "ANY /a/{c}{/d}"}, {"GET /a{.b}?k", "GET /a{.c}x?l"}, {"GET a.com/{a}x", "GET /{a}y"},
	} {
		assert.Less(t, max(allocationsToAdd(t, pair[0], pair[1]), allocationsToAdd(t, pair[1], pair[0])), withAutomata/2, pair)
	}
}

// The first of each pair is contested only if the walk may reach it before a route that can beat it.
func TestWhichLeavesAreContested(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"GET /a/{b}", "GET /{c}/{d}"}: false, {"GET /{num}", "GET /{b}"}: false, {"GET /{b}", "GET /{num}"}: false, {"GET /a{b}", "GET /{+c}"}: false,
		{"GET /{num}", "GET /{word}"}: false, {"GET /a", "ANY /a"}: false, {"ANY /a", "GET /a"}: true, {"GET /a", "GET /a A=.*"}: true, {"GET /a", "GET /a?k"}: false,
		{"GET /a{b}", "GET /{num}1"}: false, {"GET /a{b}", "GET /{b}11"}: true, {"ANY /a", "LOCK /a"}: true,
	} {
		inBothOrders(t, pair, func(_ *Index[string], a, _ *Entry[string]) { assert.Equal(t, want, a.first.contested.Load(), pair) })
	}
}

func TestAUsualSearchNeedsNoSecondLook(t *testing.T) {
	var x Index[string]
	for _, line := range []string{"GET /a/{b}", "GET /a/{b}/c{d}.x", "GET /q{?k}", "GET a.com/h/{b}", "GET /k?k=1", "GET /k", "PUT /k?l"} {
		require.NoError(t, x.Add(entryOf(t, line)), line)
	}
	for _, target := range []string{"/a/1", "/a/1?q", "/a/1/c2.x", "/q?k=1", "/h/1", "/k?k=2"} {
		s := Search[string]{Method: "GET"}
		s.Split(target)
		s.Host = "a.com"
		require.NotNil(t, x.Find(&s), target)
		assert.False(t, s.Unclean || s.MoreOthers, target)
	}
	for target, want := range map[string]Methods{"/a/1": getMethod | headMethod, "/a/1?q": getMethod | headMethod, "/q": getMethod | headMethod, "/q?k=%": 0} {
		s := Search[string]{Method: "POST"}
		s.Split(target)
		assert.Nil(t, x.Find(&s), target)
		assert.Equal(t, want, s.Others, target)
		assert.Equal(t, want == 0, s.MoreOthers, target)
	}
}

func TestTheFixForAConflict(t *testing.T) {
	const priority, remove, narrow, needed = "Priority", "remove", "narrow", "required"
	for pair, want := range map[[2]string][]string{
		{"GET /a", "GET /a"}: {remove}, {"LOCK /a", "LOCK /a"}: {remove}, {"GET /a?k={.b}", "GET /a?k={.b}"}: {remove, needed}, {"GET /{b}", "GET /{b}"}: {remove, narrow}, {"GET {h}.com/", "GET {h}.com/"}: {remove, narrow},
		{"GET /a{/b}", "GET /a{/b}"}: {remove}, {"GET /a?k={b}", "GET /a?k={b}"}: {remove, narrow}, {"GET /a", "GET /a{?b}"}: {remove, needed},
		{"GET /a{num}?k={b}", "GET /{word}1?k={b}"}: {priority}, {"GET /a#{b}", "GET /a#{b}"}: {remove},
	} {
		for first := range 2 {
			var x Index[string]
			assert.NoError(t, x.Add(entryOf(t, pair[first])), "%+v", pair)
			conflict, ok := errors.AsType[*Conflict[string]](x.Add(entryOf(t, pair[1-first])))
			if assert.True(t, ok, pair) {
				assert.Equal(t, want, regexp.MustCompile("Priority|remove|narrow|required").FindAllString(conflict.Fix(), -1), pair)
			}
		}
	}
}

func TestUpperCaseIsFoldedAtBothEnds(t *testing.T) {
	assert.Equal(t, "@az[", string(foldASCII([]byte("@AZ["))))
}

func TestAPathThatMayBeUncleanIsFoundAtAnyOffset(t *testing.T) {
	for pair, want := range map[string]bool{"//": true, "/.": true, "./": false, "..": false, "/0": false, "/-": false} {
		for i := range 20 {
			for j := range 10 {
				path := strings.Repeat("a", i) + pair + strings.Repeat("a", j)
				assert.Equal(t, want, MayBeUnclean(path), path)
			}
		}
	}
}
