package index

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/table/header"
	"github.com/uriway/uriway/internal/table/precedence"
	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/template/syntax"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func newEntry(t require.TestingT, method, text string) *Entry[string] {
	return newEntryWith(t, method, text, grammar.Options{})
}

func newEntryWith(t require.TestingT, method, text string, opts grammar.Options) *Entry[string] {
	tree, err := syntax.Parse(text, 0)
	require.NoError(t, err)
	opts.Greedy, opts.HTTP = true, true
	for name, expr := range map[string]string{"num": "[0-9]+", "word": "[a-z]+", "page": "[0-9]+", "ones": "1*", "tagged": "a.+"} {
		if strings.Contains(text, name) {
			opts.Where = grammar.Constrained(opts.Where, name, expr)
		}
	}
	p, err := program.Compile(tree, opts)
	require.NoError(t, err)
	return &Entry[string]{Value: method + " " + text, Program: p, Method: method}
}

// A theme is what the routes and the requests of one table are made of. Each is small, so that its routes overlap.
type theme struct {
	hosts, segments, ends, methods []string
	paths, queries                 []string
	hasHeaders, hasFamilies        bool
}

var themes = map[string]theme{
	"usual routes": {
		hosts:    []string{"", "", "", "", "a.com", "{h}.com", "{h}{.num}.com"},
		segments: []string{"/a", "/{_}", "/1", "{/_}", "/{num}", "{/num}", "/{word}", "/a{_}", "/{_}1", "/a{_}a", "/{+_}", "/{+_}", "{/_*}", "/", "/a-segment-of-many-bytes"},
		ends:     []string{"", "", "", "", "", "{.format}", "?k", "?l", "?k&l", "?k=1", "?k={page}", "{?page}", "?m={m}"},
		methods:  []string{"GET", "", "GET", "PUT", "HEAD"},
		paths:    []string{"/a", "/a", "/1", "/a.1", "/a1", "/a1a", "/b", "/", "/%61", "/a-segment-of-many-bytes", "/a-segment-of-many-bites"},
		queries:  []string{"k&", "l&", "k=1&", "page=x&", "m=1&"}, hasHeaders: true,
	},
	"locales, tenants and constraints": {
		hosts:    []string{"", "", "a.com", "A.com:81", "{h}.com", "{word}.com", "b{h}", "{h}", "b.{num}.com", "{tagged}.com", "{h}.{i}"},
		segments: []string{"{/word}", "{/num}", "/a", "/a", "/1", "/{_}", "/{_}", "/{num}", "/{word}", "/{num}-{_}", "/a{_}", "/"},
		ends:     []string{"", "", "", "", "{?page}", "?k"}, methods: []string{"GET"},
		paths: []string{"/a", "/a", "/a", "/1", "/1", "/b", "/1-a", "/a1", "/"}, queries: []string{"k&", "page=x&"},
	},
	"unusual segments": {
		hosts: []string{""},
		segments: []string{
			"/a", "/{_}", "/", "{/_}", "{/num,_}", "/{ones}", "/{tagged}", "/{_}{tagged}", "{.tagged}", "/{num:1}", "/a{num}", "/a{+_}", "/{+_}", "/{_}!", "/({_})", "/.{_}",
			"/{_}.", "{;tagged}", "{/_}a", "/{+_}a",
		},
		ends: []string{"", "", "", "", "{&k}", "?{q}", "{#f}"}, methods: []string{"GET"},
		paths:   []string{"/a", "/a", "/1", "/11", "/a1", "/aa", "/", "/a!", "/a%21", "/(a)", "/%28a%29", "/..", "/%2E%2E", ".aa", ";tagged=aa", "&k=1", "%61"},
		queries: []string{"k=1&", "a"},
	},
	"families and fences": {
		hosts: []string{"", "", "", "a.com"}, segments: []string{"/a", "/{_}", "{/_}", "/{+_}", "/"},
		ends: []string{"", "", "", "?k", "{?page}"}, methods: []string{"GET", "", "GET", "HEAD", "LOCK"},
		paths: []string{"/a", "/a", "/b", "/"}, queries: []string{"k&", "page=x&"}, hasHeaders: true, hasFamilies: true,
	},
}

func (of theme) drawEntry(t *rapid.T) *Entry[string] {
	text := testkit.Pick(t, of.hosts...)
	for i := range testkit.Pick(t, 1, 2, 2, 3, 4) {
		segment := testkit.Pick(t, of.segments...)
		if i == 0 && !strings.Contains(segment[:min(2, len(segment))], "/") {
			text += "/a"
		}
		text += strings.ReplaceAll(segment, "_", testkit.Names[i])
	}
	opts := grammar.Options{AllowEmpty: testkit.Pick(t, false, false, false, false, true)}
	opts.Slash = testkit.Pick(t, layout.ExactSlash, layout.ExactSlash, layout.ExactSlash, layout.OptionalSlash, layout.ClaimedSlash)
	if testkit.Pick(t, false, false, false, false, true) {
		opts.Foreign = &grammar.Foreign{}
		if strings.Contains(text, "{a}1") {
			opts.Foreign.Stops = map[string]string{"a": "1"}
		}
	}
	opts.Claims = of.hasFamilies && testkit.Pick(t, false, false, false, false, true)
	e := newEntryWith(t, testkit.Pick(t, of.methods...), text+testkit.Pick(t, of.ends...), opts)
	e.Priority = testkit.Pick(t, 0, 0, 0, 0, 0, 0, 0, 1, -1)
	if name := testkit.Pick(t, "", "", "", "A", "B"); name != "" && of.hasHeaders {
		condition, err := header.New(name, testkit.Pick(t, ".*", "1", "2"))
		require.NoError(t, err)
		e.Headers = e.Headers.With(condition)
	}
	if of.hasFamilies {
		e.Family, e.Order = testkit.Pick(t, "", "f", "f"), fmt.Sprint(rapid.IntRange(10, 99).Draw(t, "order"))
		if e.IsFence = opts.Claims; e.IsFence || rapid.Bool().Draw(t, "inside") {
			e.Owners = []uint64{1}
		}
	}
	return e
}

// drawTable returns an index, and the entries that it has taken.
func (of theme) drawTable(t *rapid.T) (*Index[string], []*Entry[string]) {
	x, entries := new(Index[string]), rapid.SliceOfN(rapid.Custom(of.drawEntry), 2, 12).Draw(t, "routes")
	for i, e := range entries {
		e.Order += fmt.Sprint(i) // no two are equal
	}
	return x, slices.DeleteFunc(entries, func(e *Entry[string]) bool { return x.Add(e) != nil })
}

func (of theme) drawSearch(t *rapid.T) Search[string] {
	s := Search[string]{Method: cmp.Or(testkit.Pick(t, of.methods...), "MOVE"), Headers: map[string][]string{}}
	s.Path = "/" + strings.TrimPrefix(testkit.Join(t, 1, testkit.Pick(t, 2, 3, 5), of.paths...), "/")
	s.Decoded = pct.URLPath.Covers(s.Path)
	s.Query = testkit.Join(t, 0, 2, of.queries...)
	s.HasQuery = s.Query != ""
	s.Host = testkit.Pick(t, "a.com", "a.com:81", "ab.com", "b.com", "b.1.com", "c.org")
	for _, name := range []string{"A", "B"} {
		s.Headers[name] = strings.Fields(testkit.Pick(t, "", "1", "2", "2 1"))
	}
	return s
}

// A reference matches every entry on its own, compares each pair of matches by their automata, and lets precedence decide.
type reference struct {
	entries   []*Entry[string]
	relations map[[2]*program.Program]regular.Relation
}

func (r reference) relate(t require.TestingT, a, b *Entry[string]) regular.Relation {
	pair := [2]*program.Program{a.Program, b.Program}
	if _, known := r.relations[pair]; !known {
		relation, err := program.Relate(a.Program, b.Program)
		require.NoError(t, err)
		r.relations[pair] = relation.And(regular.Relation{Overlap: true, Within: a.Headers.Imply(b.Headers), Contains: b.Headers.Imply(a.Headers)})
	}
	return r.relations[pair]
}

func (r reference) find(t require.TestingT, s *Search[string]) (winner *Entry[string], vars capture.Vars, tied bool) {
	var (
		matches []precedence.Match
		matched []*Entry[string]
		all     []capture.Vars
	)
	for _, e := range r.entries {
		var v capture.Vars
		verdict, path := e.Program.Match(&s.Target, &v)
		isForMethod := e.Method == "" || e.Method == s.Method || e.Method == http.MethodGet && s.Method == http.MethodHead
		if verdict == program.NoMatch || !isForMethod || !e.Headers.Fit(s.Headers) {
			continue
		}
		route := &precedence.Contender{
			Priority: e.Priority, Family: e.Family, Order: e.Order, Owners: e.Owners, IsFence: e.IsFence,
			ID: e.ID, Text: e.Text, Conditions: e.Conditions, Methods: e.Methods, Full: e.Full,
		}
		for i, earlier := range matched {
			if e.Program.HasHost() != earlier.Program.HasHost() || e.Kin(&earlier.Contender) {
				continue
			}
			if relation := r.relate(t, e, earlier); relation.Within != relation.Contains {
				route.Relate(matches[i].Contender, relation.Contains)
			}
		}
		ranks := precedence.AppendRanks(nil, e.Program.Grammar(), path, &v)
		matches = append(matches, precedence.Match{Contender: route, Ranks: ranks, Blocks: verdict > program.BadEscape, Borrowed: e.Method == http.MethodGet && s.Method == http.MethodHead})
		matched = append(matched, e)
		all = append(all, v)
	}
	best, equals := precedence.Decide(matches, nil)
	if best < 0 {
		return nil, vars, false
	}
	if slices.ContainsFunc(equals, func(i int) bool { return matched[i].Program.Quotes }) { // templates conflict only in their own spelling
		equals = nil
	}
	return matched[best], all[best], equals != nil || matches[best].Blocks
}

func values(v *capture.Vars) (text string) {
	for i := range v.Len() {
		if name, value, defined := v.At(i); defined {
			text += name + "=" + value + " "
		}
	}
	return text
}

func TestTheIndexFindsWhatPrecedenceDecides(t *testing.T) {
	for name, of := range themes {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			found := 0
			rapid.Check(t, func(t *rapid.T) {
				x, entries := of.drawTable(t)
				if rapid.Bool().Draw(t, "remove") {
					x.Remove(entries[0])
					entries = entries[1:]
				}
				r := reference{entries, map[[2]*program.Program]regular.Relation{}}
				for range 30 {
					if checkSearch(t, x, r, of.drawSearch(t)) {
						found++
					}
				}
			})
			assert.Greater(t, found, 1000)
		})
	}
}

// A trial is a search among some entries, for a message.
type trial struct {
	*Search[string]
	entries []*Entry[string]
}

func (c trial) String() string {
	text := fmt.Sprint(c.Method, " ", c.Host, c.Path, "?", c.Query, c.Headers)
	for _, e := range c.entries {
		text += fmt.Sprintf("\n%s %+v %+v %v", e.Value, e.Program.Options, e.Contender, e.Headers.AppendNames(nil))
	}
	return text
}

// checkSearch holds one search to the reference, and reports whether it has found an entry.
func checkSearch(t require.TestingT, x *Index[string], r reference, s Search[string]) bool {
	request := trial{&s, r.entries}
	want, vars, refused := r.find(t, &s)
	var short capture.Vars
	if value := x.Straight(s.Method, s.Host, s.Path, s.Query, &short); value != "" && s.Decoded {
		require.True(t, want != nil && !refused && want.Value == value, "%s goes straight: %s", value, request)
		require.Equal(t, values(&vars), values(&short), request)
	}
	got := x.Find(&s)
	outcome := cmp.Or(s.Outcome, new(Outcome))
	require.Equal(t, refused, outcome.Tied != nil || outcome.Verdict > program.BadEscape, request)
	if refused { // then which of the equals is named does not matter
		return false
	}
	for name := range s.Headers {
		for _, values := range [][]string{nil, {"1", "2"}} {
			if other := s.Again(s.Target); !slices.Contains(outcome.Vary, name) {
				other.Headers = maps.Clone(s.Headers)
				other.Headers[name] = values
				require.True(t, got == x.Find(&other), "%s: Vary lacks %s", request, name)
			}
		}
	}
	require.Equal(t, want == nil, got == nil, request)
	if want == nil {
		return false
	}
	require.True(t, want == got, "%s is found: %s", got.Value, request)
	require.Equal(t, values(&vars), values(&s.Vars), request)
	require.True(t, s.Unclean || !slices.Contains(strings.Split(pct.Decode(s.Path), "/"), ".."), request)
	return true
}

func TestRemovingEveryEntryLeavesNoNode(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x, entries := themes["usual routes"].drawTable(t)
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
			e := newEntry(t, "GET", fields[0])
			if len(fields) > 1 {
				condition, err := header.New(fields[1], fields[2])
				require.NoError(t, err, form)
				e.Headers = e.Headers.With(condition)
			}
			return e
		}
		var x Index[string]
		for i := range 300 {
			require.NoError(t, x.Add(nth(i)), form)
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
		require.NoError(t, x.Add(newEntry(t, "", "/"+longest[:n+1])))
	}
	for n := range len(longest) {
		path := "/" + longest[:n+1]
		assert.Equal(t, " "+path, x.Straight("GET", "", path, "", new(capture.Vars)))
		assert.Empty(t, x.Straight("GET", "", path+"\x00", "", new(capture.Vars)))
		for i := range n + 1 {
			assert.Empty(t, x.Straight("GET", "", path[:i+1]+"-"+path[i+2:], "", new(capture.Vars)))
		}
	}
}

// From two words on, a fingerprint is only a hash.
func TestSegmentsWithOneFingerprintAreToldApart(t *testing.T) {
	for _, literal := range []string{"eight-ch", "sixteen-of-these", "sixteen-of-these-too"} {
		sign, start := printOf([]byte(literal)), "another-"
		second := (sign.whole - stir(wordOf(start))) ^ slashes
		twin := start + string(binary.LittleEndian.AppendUint64(nil, uint64(second))) + literal[len(literal)/wordSize*wordSize:]
		require.Equal(t, sign, printOf([]byte(twin)), literal)
		require.NotContains(t, twin, "/", literal)

		var x Index[string]
		require.NoError(t, x.Add(newEntry(t, "", "/"+literal)), literal)
		assert.Empty(t, x.Straight("GET", "", "/"+twin, "", new(capture.Vars)), literal)
		s := Search[string]{Method: "GET"}
		s.Path, s.Decoded = "/"+twin, true
		assert.Nil(t, x.Find(&s), literal)
	}
}

// The longer variant of the first route does not fit, and knows nothing of the second.
func TestATailTakesOnlyTheSegmentsThatFitIt(t *testing.T) {
	for path, pair := range map[string][2]string{"/a/": {"GET /a/{+b}{/c}", "GET /{a}/"}, "/a/x": {"GET /a/{+b}{/num}", "GET /{a}/x"}} {
		var x Index[string]
		loser, winner := entryOf(t, pair[0]), entryOf(t, pair[1])
		winner.Priority = 1
		require.NoError(t, errors.Join(x.Add(loser), x.Add(winner)), path)
		s := Search[string]{Method: "GET"}
		s.Path = path
		assert.Equal(t, winner.Value, x.Find(&s).Value, path)
	}
}

// The first route of a family is reached first, and must not hide the second, which wins or blocks.
func TestAnEarlierRouteOfAFamilyHidesOnlyWhatItBeats(t *testing.T) {
	for name, change := range map[string]func(first, second *Entry[string]) (others []*Entry[string]){
		"a priority": func(_, second *Entry[string]) []*Entry[string] {
			second.Priority = 1
			return nil
		},
		"a fence": func(_, second *Entry[string]) []*Entry[string] {
			fence := smallEntry(t, "/a/a fence")
			second.Owners = fence.Owners
			return []*Entry[string]{fence}
		},
		"a bad value": func(first, _ *Entry[string]) []*Entry[string] {
			first.Program = newEntry(t, "", "/{b}/{c}{?page}").Program
			return nil
		},
		"another family": func(_, second *Entry[string]) []*Entry[string] {
			second.Family, second.Program = "g", newEntry(t, "", "/{b}/{word:1}").Program
			return nil
		},
	} {
		first, second := newEntry(t, "", "/{b}/{c}"), newEntry(t, "", "/{b}/{c}")
		first.Family, first.Order, second.Family, second.Order = "f", "1", "f", "2"
		x := new(Index[string])
		for _, e := range append(change(first, second), second, first) {
			require.NoError(t, x.Add(e), name)
		}
		s := Search[string]{Method: "LOCK"}
		s.Split("/a/a?page=x")
		assert.True(t, x.Find(&s) == second, name)
	}
}

// Vary is exact for one header: it names it just if the request would go elsewhere with another value.
func TestVaryNamesNoHeaderThatCannotMatter(t *testing.T) {
	for routes, want := range map[string][]string{
		"GET /a | GET /a A=1": {"A"}, "GET /a | GET /{b} A=1": nil, "GET /a | GET /{b} A=.*": nil, "GET /a | PUT /a A=1": nil, "GET /a | GET /{b} B=1": nil,
		"GET /a B=1 | GET /{b} A=.*": {"A", "B"}, "GET /a B=1 | GET /a A=.*": {"A", "B"},
	} {
		var x Index[string]
		for line := range strings.SplitSeq(routes, "|") {
			require.NoError(t, x.Add(entryOf(t, line)), routes)
		}
		s := Search[string]{Method: "GET", Headers: map[string][]string{"B": {"1"}}}
		s.Path = "/a"
		x.Find(&s)
		assert.Equal(t, want, cmp.Or(s.Outcome, new(Outcome)).Vary, routes)
	}
}

func TestEachRouteThatLosesIsListedOnce(t *testing.T) {
	var x Index[string]
	for _, line := range []string{"GET /{+b}{/c}", "HEAD /a/a", "GET /a/a"} {
		e := entryOf(t, line)
		e.Family, e.Order = "f", line[:1]+strconv.Itoa(len(line))
		require.NoError(t, x.Add(e), line)
	}
	for method, want := range map[string][]string{"GET": {"GET /a/a"}, "HEAD": {"GET /a/a", "GET /{+b}{/c}"}} {
		s := Search[string]{Method: method}
		s.Path = "/a/a"
		var got []string
		for _, loss := range x.Losses(&s) {
			got = append(got, loss.Value)
		}
		assert.ElementsMatch(t, want, got, method)
	}
	assert.Empty(t, x.Best(&program.Target{Path: "/a/a"}, func(*Entry[string]) bool { return false }))
}
