package router_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

// An odd is zero, by its own word, if it is one.
type odd int

func (o odd) IsZero() bool { return o == 1 }

type (
	labels   []string
	embedded struct{ B int8 }
	planned  struct {
		A string
		embedded
		C    *string
		D    uint `uri:",omitempty"`
		E    bool
		F    []string
		G    []colour
		H    int       `uri:",default=1"`
		I    string    `uri:",default=a b,omitempty"`
		J    time.Time `uri:",omitzero"`
		K    odd       `uri:",omitzero"`
		L    []int     `uri:",pipe"`
		M    *int
		N    float64 `uri:",omitempty"`
		O    []byte
		P    labels
		Q    time.Month
		Lang string
	}
)

func drawPlannedPattern(t *rapid.T) (pattern string, names []string) {
	names = rapid.SliceOfNDistinct(rapid.SampledFrom([]string{"a", "a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l", "m", "n", "o", "p", "q", "z"}), 1, 5, rapid.ID).Draw(t, "names")
	inPath := rapid.IntRange(0, min(2, len(names))).Draw(t, "in the path")
	for _, name := range names[:inPath] {
		form := testkit.Pick(t, "/{_}", "/{_}", "/{_}", "{/_}", "{/_}", "/x{._}", "/{+_}", "/é{_}.y", "/x{;_}", "{/_*}", "/{_}/{_}")
		pattern += strings.ReplaceAll(form, "_", name)
	}
	for i, name := range names[inPath:] {
		switch explode := testkit.Pick(t, "", "", "*"); {
		case i > 0 && pattern[len(pattern)-len(names[inPath+i-1])-2] != '{':
			pattern = pattern[:len(pattern)-1] + "," + name + explode + "}"
		case i > 0:
			pattern += "{&" + name + explode + "}"
		default:
			pattern += testkit.Pick(t, "{?"+name+explode+"}", "{?"+name+explode+"}", "?k={"+name+"}", "{&"+name+"}", "?k=x{"+name+"}", "?{"+name+"}")
		}
	}
	return pattern, names
}

func TestThePlanOfALinkAgreesWithTheRoundTrip(t *testing.T) {
	byPlan := map[string]int{}
	rapid.Check(t, func(t *rapid.T) {
		pattern, names := drawPlannedPattern(t)
		r := router.New(router.Greedy(), router.BasePath(testkit.Pick(t, "", "/base")), router.Where(testkit.Pick(t, "a", "b", "none"), "[a-z0-9]+"))
		g := r.Group(testkit.Pick(t, "/g", "{/lang}/g", "{/lang}/g", "{/b}/g", "{/f}/g"), router.Where("lang", "de"), router.Inherit("lang", "b", "f"))
		g.Get("/start", plainEcho)
		_, _ = g.Add(testkit.Pick(t, "/a", "/1/{x}", "?a=a"), echo) // a rival
		typed, err := g.Add(pattern, testkit.Pick(t, router.Typed(prints[planned]), router.Typed(prints[planned]), http.Handler(echo)))
		if err != nil {
			return
		}
		from := routedTo(t, r, testkit.Pick(t, "/de/g/start", "/g/start"))
		text := rapid.OneOf(rapid.SampledFrom([]string{"a", "a", "1", "a b", "", ".", "a/b", "a.b", "(", "%41"}), rapid.Custom(testkit.Awkward))
		small := rapid.IntRange(0, 2)
		for range 10 {
			v := planned{
				A: text.Draw(t, "a"), embedded: embedded{int8(small.Draw(t, "b") - 1)}, C: rapid.Ptr(text, true).Draw(t, "c"), D: uint(small.Draw(t, "d")),
				E: rapid.Bool().Draw(t, "e"), F: rapid.SliceOfN(text, 0, 2).Draw(t, "f"), G: rapid.SliceOfN(rapid.SampledFrom([]colour{0, 1}), 0, 2).Draw(t, "g"),
				H: small.Draw(t, "h"), I: text.Draw(t, "i"), J: testkit.Pick(t, time.Time{}, time.Unix(1, 0)), K: odd(small.Draw(t, "k")),
				L: rapid.SliceOfN(small, 0, 2).Draw(t, "l"), M: rapid.Ptr(small, true).Draw(t, "m"), N: float64(small.Draw(t, "n")), Lang: testkit.Pick(t, "", "", "de", "fr"),
				O: []byte(text.Draw(t, "o")), P: rapid.SliceOfN(text, 0, 2).Draw(t, "p"), Q: time.Month(small.Draw(t, "q")),
			}
			loose := rapid.SampledFrom([]any{"a", "a", "", "1", 1, 1, 300, -1, nil, []string{"a", "b"}, []string{}, colour(1), v.C, v.M, true, int8(1), v.N, v.L})
			values, pairs := template.Values{}, []any{}
			for _, name := range names {
				values[name] = loose.Draw(t, name)
				pairs = append(pairs, testkit.Pick(t, name, name, name, names[0], "unknown"), values[name])
			}
			carrying := router.Endpoint[planned]{Route: typed}.From(from).Route
			for way, link := range map[string]func() (string, string, error){
				"struct": func() (string, string, error) { return typed.BothWays(v) },
				"From":   func() (string, string, error) { return carrying.BothWays(&v) },
				"map":    func() (string, string, error) { return carrying.BothWays(values) },
				"pairs":  func() (string, string, error) { return typed.BothWays(nil, pairs...) },
				"both":   func() (string, string, error) { return typed.BothWays(v, pairs[:2]...) },
			} {
				if short, full, err := link(); short != "" {
					byPlan[way]++
					require.NoError(t, err, "%s: %s gives %s", way, typed, short)
					require.Equal(t, full, short, "%s: %s", way, typed)
				}
			}
		}
	})
	assert.Len(t, byPlan, 5)
	for way, count := range byPlan {
		assert.Greater(t, count, 40, way)
	}
}

func TestALinkAllocatesOnlyItself(t *testing.T) {
	type params struct {
		Repo   string
		Number int
		Page   int `uri:"page,default=1"`
		Labels []string
		Since  time.Time `uri:"since,omitzero"`
	}
	r := router.New(router.BasePath("/app"))
	site := r.Group("{/lang}", router.Where("lang", "de|fr"), router.Inherit("lang"))
	e := router.Declare[params](site, "GET /r/{repo}/{number}{?page,labels*,since}", router.Name("issue"))
	untyped := r.Get("/u/{name}", plainEcho)
	from, labels, values := e.From(routedTo(t, r, "/de/r/a/1")), []string{"a", "b"}, template.Values{"name": "kit"}
	for want, link := range map[string]func() (string, error){
		"/app/r/a/7?labels=a&labels=b": func() (string, error) { return e.URL(params{Repo: "a", Number: 7, Page: 1, Labels: labels}) },
		"/app/de/r/a/7?page=2":         func() (string, error) { return from.URL(params{Repo: "a", Number: 7, Page: 2}) },
		"/app/r/a/7":                   func() (string, error) { return r.Link("issue", "repo", "a", "number", 7) },
		"/app/u/kit":                   func() (string, error) { return untyped.URL(values) },
	} {
		t.Run(want, func(t *testing.T) {
			testkit.Allocs(t, 1, func() {
				if got, err := link(); got != want {
					t.Error(got, err)
				}
			})
		})
	}
}
