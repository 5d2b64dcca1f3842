package router_test

// These are laws 2, 5 and 7, over generated struct types.

import (
	"database/sql"
	"database/sql/driver"
	"encoding/hex"
	"errors"
	"fmt"
	"math/big"
	"net/http"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/router"
)

// A guid has the methods of a UUID.
type guid [16]byte

func (g guid) String() string               { return hex.EncodeToString(g[:]) }
func (g guid) MarshalText() ([]byte, error) { return []byte(g.String()), nil }
func (g guid) Value() (driver.Value, error) { return g.String(), nil }

func (g *guid) UnmarshalText(text []byte) error {
	if len(text) != 2*len(g) {
		return errors.New("it is no guid")
	}
	_, err := hex.Decode(g[:], text)
	return err
}

// A state is an enum whose zero has no text.
type state int

func (s state) MarshalText() ([]byte, error) {
	if s < 1 || s > 2 {
		return nil, errors.New("it is no state")
	}
	return []byte([]string{"open", "on hold"}[s-1]), nil
}

func (s *state) UnmarshalText(text []byte) error {
	*s = state(slices.Index([]string{"open", "on hold"}, string(text)) + 1)
	_, err := s.MarshalText()
	return err
}

// A day only wraps a time.
type day struct{ time.Time }

type sieve struct {
	Min  int    `uri:"min,omitempty"`
	Open bool   `uri:"open,omitempty"`
	Word string `uri:"word,omitempty"`
	IDs  []int  `uri:"ids"`
}

var (
	east = time.FixedZone("east", 3600)
	west = time.FixedZone("west", -5*3600)
	// Each is whole in its own zone, or in UTC, or in neither.
	moments = []any{
		time.Time{}, time.Date(2026, 3, 1, 0, 0, 0, 0, time.UTC), time.Date(2026, 3, 1, 0, 0, 0, 0, east), time.Date(2026, 3, 1, 19, 0, 0, 0, west),
		time.Date(2026, 3, 1, 10, 30, 0, 0, east), time.Date(2026, 3, 1, 10, 30, 0, 5, west),
	}
)

// A kind is a type of field, with values of it, tags for it, and texts that a client may send for it.
type kind struct {
	values []any
	tags   []string
	texts  []string
}

const (
	dateTag = `" layout:"2006-01-02`
	guidOne = "01000000000000000000000000000000"
)

var kinds = []kind{
	{[]any{"", "a", "a b", "a,b", "a/b", "a|b", "é&=", "."}, []string{",default=a", ",brackets"}, []string{"a", "a,b", "a%2Cb", "a+b", "%2F"}},
	{[]any{0, 1, -7, 20}, []string{",default=20"}, []string{"1", "20", "007"}},
	{[]any{false, true}, []string{",default=true"}, []string{"true", "on", "0"}},
	{[]any{0.0, 1.5, -1e21}, nil, []string{"1.50", "1e3"}},
	{[]any{guid{}, guid{1}}, nil, []string{guidOne}},
	{[]any{new(big.Rat), big.NewRat(3, 2), (*big.Rat)(nil)}, nil, []string{"1.5", "3%2F2"}},
	{[]any{state(0), state(1), state(2), state(3)}, []string{",default=open"}, []string{"open", "on+hold"}},
	{[]any{time.Month(0), time.March}, nil, []string{"3", "March"}},
	{[]any{time.Duration(0), 90 * time.Second}, nil, []string{"90s"}},
	{moments, []string{dateTag, dateTag, `" layout:"2006-01-02T15:04`, `" layout:"2006-01-02Z07:00`}, []string{"2026-03-01", "2026-03-01T10:30"}},
	{[]any{day{}, day{time.Date(2026, 3, 1, 0, 0, 0, 0, east)}}, []string{dateTag}, []string{"2026-03-01"}},
	{[]any{(*int)(nil), new(0), new(7)}, []string{",default=7"}, []string{"0", "7"}},
	{[]any{(*string)(nil), new("a"), new("")}, nil, []string{"a"}},
	{[]any{sql.NullInt64{}, sql.NullInt64{Int64: 7, Valid: true}}, nil, []string{"7"}},
	{[]any{sql.NullTime{}, sql.NullTime{Time: time.Date(2026, 3, 1, 0, 0, 0, 0, east), Valid: true}}, []string{dateTag}, []string{"2026-03-01"}},
	{[]any{[]string(nil), []string{"a"}, []string{"a", "b c"}, []string{"a,b", "a|b"}, []string{"a", ""}}, listTags, []string{"a", "b", "a,b", "a%2Cb", "a|b", "a+b"}},
	{[]any{[]int(nil), []int{1}, []int{2, -1}}, listTags, []string{"1", "2", "1,2", "3%2C4"}},
	{[]any{[]guid(nil), []guid{{1}, {2}}}, listTags, []string{guidOne}},
	{[]any{[2]int{}, [2]int{1, 2}}, nil, []string{"1,2", "1%2C2"}},
	{[]any{sieve{}, sieve{Min: 1, Open: true}, sieve{Word: "a b", IDs: []int{1, 2}}}, []string{",brackets"}, nil},
	{[]any{(*sieve)(nil), &sieve{}, &sieve{Min: 1}}, []string{",brackets"}, nil},
	{[]any{map[string]string(nil), map[string]string{"k": "v", "a b": "é"}, map[string]string{"a": "1"}}, []string{",brackets"}, nil},
}

var listTags = []string{",pipe", ",space", ",comma", ",brackets", ",brackets"}

// A generated is a typed route with a generated struct. Its variables are a, b and so on, for its fields in turn.
type generated struct {
	*router.Route
	router *router.Router
	kinds  []kind
	fields []reflect.StructField
	path   string   // of a request that reaches it
	inPath int      // how many variables the path has
	lists  []string // what middleware has seen as the List of each variable
	got    reflect.Value
	req    *http.Request
}

func letter(i int) string { return string(rune('a' + i)) }

// drawGenerated returns a route, or nil if it cannot be added.
func drawGenerated(t *rapid.T) *generated {
	g := &generated{kinds: rapid.SliceOfN(rapid.SampledFrom(kinds), 1, 4).Draw(t, "kinds"), path: "/p"}
	pattern, query := "/p", []string{}
	for i, k := range g.kinds {
		tag := testkit.Pick(t, "", "", ",omitempty", ",omitzero") + testkit.Pick(t, append([]string{""}, k.tags...)...)
		g.fields = append(g.fields, reflect.StructField{Name: strings.ToUpper(letter(i)), Type: reflect.TypeOf(k.values[0]), Tag: reflect.StructTag(`uri:"` + letter(i) + tag + `"`)})
		switch {
		case k.texts == nil || strings.Contains(tag, "brackets"):
			query = append(query, letter(i)+"*")
		case i == g.inPath && i < 2 && rapid.Bool().Draw(t, "in the path"):
			pattern += testkit.Pick(t, "/{"+letter(i)+"}", "{/"+letter(i)+"}", "/x-{"+letter(i)+"}")
			g.path += "/" + strings.Repeat("x-", strings.Count(pattern, "x-{"+letter(i))) + testkit.Pick(t, k.texts...)
			g.inPath++
		default:
			query = append(query, letter(i)+testkit.Pick(t, "", "*"))
		}
	}
	if len(query) > 0 {
		pattern += "{?" + strings.Join(query, ",") + "}"
	}
	watches := edits(func(req *http.Request) {
		g.lists = nil
		for i := range g.kinds {
			g.lists = append(g.lists, strings.Join(router.Vars(req).List(letter(i)), "\n"))
		}
	})
	g.router = router.New(router.Greedy(), router.With(watches, copies), testkit.Pick(t, router.Option{}, router.NoPathValue()))
	handler := router.TypedOf{Type: reflect.StructOf(g.fields), Handle: func(req *http.Request, got reflect.Value) { g.req, g.got = req, got }}
	g.Route, _ = g.router.Add(pattern, handler, router.Name("it")) // such as for a default that its field cannot hold
	if t.Log(pattern, handler.Type); g.Route == nil {
		return nil
	}
	return g
}

// get returns the struct that the handler gets, which is invalid if it gets none.
func (g *generated) get(t *rapid.T, target string) reflect.Value {
	g.got = reflect.Value{}
	respond(g.router, request(t, "GET "+target))
	return g.got
}

// sharers returns how many fields are maps or structs without brackets, of which two may get one key.
func (g *generated) sharers() (n int) {
	for i, k := range g.kinds {
		if k.texts == nil && !strings.Contains(string(g.fields[i].Tag), "brackets") {
			n++
		}
	}
	return n
}

// shown returns a value such that two are equal if their texts are. It shares no code with the router.
func shown(x reflect.Value) string {
	switch v := x.Interface().(type) {
	case time.Time:
		return v.UTC().String()
	case day:
		return v.UTC().String()
	case sql.NullTime:
		return fmt.Sprint(v.Time.UTC(), v.Valid)
	case *big.Rat:
		return fmt.Sprint(v)
	}
	if x.Kind() == reflect.Pointer && !x.IsNil() {
		return "&" + shown(x.Elem())
	}
	return fmt.Sprintf("%q", fmt.Sprintf("%#v", x.Interface()))
}

// mayComeBackAs lists the exceptions that the manual makes to law 2.
func mayComeBackAs(f reflect.StructField, sent, got reflect.Value) bool {
	text := fmt.Sprint(reflect.Indirect(sent))
	isDateInItsZone := strings.Contains(string(f.Tag), `2006-01-02"`) && strings.Contains(text, "2026-03-01 00:00:00") && strings.Contains(shown(got), "2026-03-01 00:00:00")
	isLeftToDefault := strings.Contains(string(f.Tag), "default=") && sent.IsZero() && (strings.Contains(string(f.Tag), "omit") || sent.Kind() == reflect.Pointer)
	isCleared := sent.Kind() == reflect.Pointer && text == "" && got.IsNil()
	return isDateInItsZone || isLeftToDefault || isCleared
}

func TestALinkDecodesToItsStructWhateverItsFields(t *testing.T) {
	links, planned := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		g := drawGenerated(t)
		for i := 0; g != nil && i < 10; i++ {
			sent := reflect.New(reflect.StructOf(g.fields)).Elem()
			for j, k := range g.kinds {
				sent.Field(j).Set(reflect.ValueOf(testkit.Pick(t, k.values...)))
			}
			short, link, err := g.BothWays(sent.Interface())
			if short != "" {
				planned++
				require.NoError(t, err, short)
				require.Equal(t, link, short)
			}
			if err != nil {
				continue
			}
			links++
			got := g.get(t, link)
			require.True(t, got.IsValid(), link)
			for j, f := range g.fields {
				sharesKeys := g.sharers() > 1 && g.kinds[j].texts == nil && strings.Contains(string(f.Tag), "omit")
				if !sharesKeys && !mayComeBackAs(f, sent.Field(j), got.Field(j)) {
					require.Equal(t, shown(sent.Field(j)), shown(got.Field(j)), "%s: %s", link, f.Name)
				}
			}
		}
	})
	assert.Greater(t, links, 2000)
	assert.Greater(t, planned, links*3/4)
}

// drawTarget returns a target as a client may send it: with keys that are repeated, bare, blank, bracketed or strange.
func (g *generated) drawTarget(t *rapid.T) string {
	var items []string
	for range rapid.IntRange(0, 6).Draw(t, "items") {
		i := rapid.IntRange(0, len(g.kinds)-1).Draw(t, "variable")
		if texts := g.kinds[i].texts; texts != nil {
			items = append(items, letter(i)+testkit.Pick(t, "", "", "", "[]", "%5B1%5D", "[0]")+testkit.Pick(t, "="+testkit.Pick(t, texts...), "="+texts[0], "=", ""))
		} else {
			key := testkit.Pick(t, "min=1", "open", "word=", "ids=1", "ids=2%2C3")
			items = append(items, key, letter(i)+"["+strings.Replace(key+"=", "=", "]=", 1)[:len(key)+1])
		}
		items = append(items, testkit.Pick(t, "", "", "token=secret"))
	}
	return g.path + "?" + strings.Join(items, "&")
}

func TestMiddlewareSeesEveryMemberThatASliceGets(t *testing.T) {
	members := 0
	rapid.Check(t, func(t *rapid.T) {
		g := drawGenerated(t)
		for i := 0; g != nil && i < 20; i++ {
			target := g.drawTarget(t)
			got := g.get(t, target)
			for j := 0; got.IsValid() && j < got.NumField(); j++ {
				if got.Field(j).Kind() != reflect.Slice {
					continue
				}
				var texts []string
				for _, member := range got.Field(j).Seq2() {
					texts = append(texts, fmt.Sprint(member))
				}
				words := func(text string) []string { return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' }) }
				require.Equal(t, words(strings.Join(texts, "\n")), words(g.lists[j]), "%s: %s", target, letter(j))
				members += len(texts)
			}
		}
	})
	assert.Greater(t, members, 500)
}

func TestALinkFromARequestsVariablesIsThatRequest(t *testing.T) {
	links := 0
	rapid.Check(t, func(t *rapid.T) {
		g := drawGenerated(t)
		for i := 0; g != nil && i < 10; i++ {
			target := g.drawTarget(t)
			want := g.get(t, target)
			if !want.IsValid() {
				continue
			}
			req, replaced := g.req, rapid.IntRange(-1, len(g.kinds)-1).Draw(t, "replaced")
			var pairs []any
			if replaced >= 0 {
				pairs = []any{letter(replaced), testkit.Pick(t, append([]any{nil}, g.kinds[replaced].values...)...)}
			}
			link, err := router.SelfLink(req, pairs...)
			short, full, errFull := g.BothWays(router.Vars(req), pairs...)
			require.True(t, short == "" || short == full && errFull == nil, "%s: the plan gives %s, and the round trip %s, %v", target, short, full, errFull)
			if replaced >= 0 && err != nil {
				continue
			}
			require.NoError(t, err, target)
			links++
			got := g.get(t, link)
			require.True(t, got.IsValid(), "%s gives %s", target, link)
			for j, f := range g.fields {
				// A map, or another struct, may share the keys of the one that is replaced.
				sharesKeys := replaced >= 0 && g.sharers() > 1 && g.kinds[j].texts == nil && g.kinds[replaced].texts == nil
				if j != replaced && !sharesKeys {
					require.Equal(t, shown(want.Field(j)), shown(got.Field(j)), "%s with %v gives %s: %s", target, pairs, link, f.Name)
				}
			}
			if !slices.ContainsFunc(g.fields, func(f reflect.StructField) bool { return f.Type.Kind() == reflect.Map }) {
				require.NotContains(t, link, "secret", target)
			}
		}
	})
	assert.Greater(t, links, 2000)
}
