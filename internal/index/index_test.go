package index

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/capture"
	"github.com/uriway/uriway/internal/grammar"
	"github.com/uriway/uriway/internal/header"
	"github.com/uriway/uriway/internal/layout"
	"github.com/uriway/uriway/internal/precedence"
	"github.com/uriway/uriway/internal/program"
	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/template/syntax"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func newEntry(t require.TestingT, method, text string, slash layout.SlashRule) *Entry[string] {
	tree, err := syntax.Parse(text, 0)
	require.NoError(t, err)
	opts := grammar.Options{Greedy: true, Mode: layout.Mode{HTTP: true, Slash: slash}}
	for name, expr := range map[string]string{"num": "[0-9]+", "word": "[a-z]+", "page": "[0-9]+"} {
		if strings.Contains(text, name) {
			opts.Constrain(name, expr)
		}
	}
	p, err := program.Compile(tree, opts)
	require.NoError(t, err)
	return &Entry[string]{Value: method + " " + text, Program: p, Method: method}
}

func drawEntry(t *rapid.T) *Entry[string] {
	text := testkit.Pick(t, "", "", "", "", "", "", "a.com", "{h}.com")
	for i := range rapid.IntRange(1, 4).Draw(t, "segments") {
		segment := testkit.Pick(t, "/a", "/{_}", "/1", "{/_}", "/{num}", "{/num}", "/{word}", "/a{_}", "/{_}1", "/a{_}a", "/{+_}", "/{+_}", "{/_*}", "/", "/a-segment-of-many-bytes")
		text += strings.ReplaceAll(segment, "_", testkit.Names[i])
	}
	text += testkit.Pick(t, "", "", "", "", "", "", "{.format}")
	text += testkit.Pick(t, "", "", "", "", "?k", "?l", "?k&l", "?k=1", "?k={page}", "{?page}", "?m={m}")
	slash := testkit.Pick(t, layout.ExactSlash, layout.ExactSlash, layout.ExactSlash, layout.ExactSlash, layout.OptionalSlash, layout.ClaimedSlash)
	e := newEntry(t, testkit.Pick(t, "GET", "", "GET", "PUT", "HEAD"), text, slash)
	e.Priority = testkit.Pick(t, 0, 0, 0, 0, 0, 0, 0, 1, -1)
	if name := testkit.Pick(t, "", "", "", "", "", "A", "B"); name != "" {
		condition, err := header.New(name, testkit.Pick(t, ".*", "1", "2"))
		require.NoError(t, err)
		e.Headers = e.Headers.With(condition)
	}
	return e
}

func drawSearch(t *rapid.T) Search[string] {
	s := Search[string]{Method: testkit.Pick(t, "GET", "GET", "PUT", "HEAD"), Headers: map[string][]string{}}
	s.Path = testkit.Join(t, 1, 5, "/a", "/a", "/1", "/a.1", "/a1", "/a1a", "/b", "/", "/%61", "/a-segment-of-many-bytes", "/a-segment-of-many-bites")
	s.Decoded = !strings.Contains(s.Path, "%")
	s.Query = testkit.Join(t, 0, 2, "k&", "l&", "k=1&", "page=x&", "m=1&")
	s.HasQuery = s.Query != ""
	s.Host = testkit.Pick(t, "a.com", "b.com", "c.org")
	for _, name := range []string{"A", "B"} {
		s.Headers[name] = strings.Fields(testkit.Pick(t, "", "1", "2", "2 1"))
	}
	return s
}

// reference matches every entry on its own, compares each pair of matches by their automata, and lets precedence decide.
func reference(t *rapid.T, entries []*Entry[string], s *Search[string]) (winner *Entry[string], vars capture.Vars, tied bool) {
	var (
		matches []precedence.Match
		matched []*Entry[string]
		all     []capture.Vars
	)
	for _, e := range entries {
		var v capture.Vars
		verdict, path := e.Program.Match(&s.Target, &v)
		if verdict == program.NoMatch || !serves(e.Method, s.Method) || !e.Headers.Fit(s.Headers) {
			continue
		}
		route := &precedence.Route{Priority: e.Priority, ID: e.ID, Text: e.Text, Conditions: e.Conditions, Methods: e.Methods, Full: e.Full}
		for i, earlier := range matched {
			if e.Program.HasHost() != earlier.Program.HasHost() {
				continue
			}
			relation, err := program.Relate(e.Program, earlier.Program)
			require.NoError(t, err)
			within := relation.Within && e.Headers.Imply(earlier.Headers)
			contains := relation.Contains && earlier.Headers.Imply(e.Headers)
			if within != contains {
				route.Relate(matches[i].Route, contains)
			}
		}
		ranks := precedence.AppendRanks(nil, e.Program.Grammar(), path, &v)
		matches = append(matches, precedence.Match{Route: route, Ranks: ranks, Blocks: verdict > program.BadEscape})
		matched = append(matched, e)
		all = append(all, v)
	}
	best, equals := precedence.Decide(matches, nil)
	if best < 0 {
		return nil, vars, false
	}
	return matched[best], all[best], equals != nil || matches[best].Blocks
}

func values(v *capture.Vars) (text []string) {
	for i := range v.Len() {
		text = append(text, fmt.Sprint(v.At(i)))
	}
	return text
}

func TestTheIndexFindsWhatPrecedenceDecides(t *testing.T) {
	found := 0
	rapid.Check(t, func(t *rapid.T) {
		var x Index[string]
		entries := slices.DeleteFunc(rapid.SliceOfN(rapid.Custom(drawEntry), 3, 14).Draw(t, "routes"), func(e *Entry[string]) bool { return x.Add(e) != nil })
		if rapid.Bool().Draw(t, "remove") {
			x.Remove(entries[0])
			entries = entries[1:]
		}
		for range 40 {
			s := drawSearch(t)
			request := fmt.Sprint(s.Method, " ", s.Host, s.Path, "?", s.Query, s.Headers)
			want, vars, refused := reference(t, entries, &s)
			got := x.Find(&s)
			if refused { // then which of the equals is named does not matter
				require.NotNil(t, s.Outcome, request)
				require.True(t, s.Outcome.Tied != nil || s.Outcome.Verdict > program.Match, request)
				continue
			}
			require.Equal(t, want == nil, got == nil, request)
			if want == nil {
				continue
			}
			found++
			require.Equal(t, want.Value, got.Value, request)
			require.Same(t, want, got, request)
			require.Equal(t, values(&vars), values(&s.Vars), request)

			var short capture.Vars
			if value := x.Straight(s.Method, s.Path, s.Query, &short); value != "" && s.Decoded {
				require.Equal(t, want.Value, value, request)
				require.Equal(t, values(&vars), values(&short), request)
			}
		}
	})
	assert.Greater(t, found, 2000)
}

func TestRemovingEveryEntryLeavesNoNode(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var x Index[string]
		entries := slices.DeleteFunc(rapid.SliceOfN(rapid.Custom(drawEntry), 1, 6).Draw(t, "routes"), func(e *Entry[string]) bool { return x.Add(e) != nil })
		for _, e := range entries {
			x.Remove(e)
		}
		require.True(t, x.paths.isEmpty() && x.hosts.isEmpty())
	})
}

// The work of adding a route is in its rivals, so that their number must not grow with the table.
func TestARouteMeetsFewRivalsInALargeTable(t *testing.T) {
	for _, form := range []string{
		"{/num}/page%d{/page}", "{/num}/page%d{/page}{?a,b,c}", "/api?action=a%d", "/{b}?key%d",
		"/{+repo}/-/part%d/{id}", "/{+scope}/providers/kind%d/{name}/keys", "/ X-Target a%d",
	} {
		nth := func(n int) *Entry[string] {
			fields := strings.Fields(fmt.Sprintf(form, n))
			e := newEntry(t, "GET", fields[0], layout.ExactSlash)
			if len(fields) > 1 {
				condition, err := header.New(fields[1], fields[2])
				require.NoError(t, err)
				e.Headers = e.Headers.With(condition)
			}
			return e
		}
		var x Index[string]
		for i := range 300 {
			require.NoError(t, x.Add(nth(i)))
		}
		e, rivals := nth(300), 0
		for _, v := range variantsOf(e.Program, e.Program.Grammar()) {
			x.meet(e, v.edges, func(*leaf[string]) { rivals++ })
		}
		assert.Less(t, rivals, 5, form)
	}
}

func TestSegmentsOfEveryLengthAreToldApart(t *testing.T) {
	const longest = "abcdefghijklmnopqrstuvwxyz0123456789"
	var x Index[string]
	for n := range len(longest) {
		require.NoError(t, x.Add(newEntry(t, "", "/"+longest[:n+1], layout.ExactSlash)))
	}
	for n := range len(longest) {
		path := "/" + longest[:n+1]
		assert.Equal(t, " "+path, x.Straight("GET", path, "", new(capture.Vars)))
		assert.Empty(t, x.Straight("GET", path+"\x00", "", new(capture.Vars)))
		for i := range n + 1 {
			assert.Empty(t, x.Straight("GET", path[:i+1]+"-"+path[i+2:], "", new(capture.Vars)))
		}
	}
}

// From two words on, a fingerprint is only a hash.
func TestSegmentsWithOneFingerprintAreToldApart(t *testing.T) {
	for _, literal := range []string{"eight-ch", "sixteen-of-these", "sixteen-of-these-too"} {
		sign, start := printOf([]byte(literal)), "another-"
		second := (sign.whole - stir(wordOf(start))) ^ slashes
		twin := start + string(binary.LittleEndian.AppendUint64(nil, uint64(second))) + literal[len(literal)/wordSize*wordSize:]
		require.Equal(t, sign, printOf([]byte(twin)))
		require.NotContains(t, twin, "/")

		var x Index[string]
		require.NoError(t, x.Add(newEntry(t, "", "/"+literal, layout.ExactSlash)))
		assert.Empty(t, x.Straight("GET", "/"+twin, "", new(capture.Vars)))
		s := Search[string]{Method: "GET"}
		s.Path, s.Decoded = "/"+twin, true
		assert.Nil(t, x.Find(&s))
	}
}
