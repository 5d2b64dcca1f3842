package router_test

// This file has the corners of decoding and writing: where two features of a struct meet.

import (
	"database/sql/driver"
	"errors"
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

func TestBracketsIntoMapsAndInterfaces(t *testing.T) {
	type sizes struct {
		F map[int]int `uri:"f,brackets"`
	}
	reads[sizes](t, "/{?f*}", vals{"/?f[1]=2&f[3]=": "{F:{1:2}}", "/?f[x]=2": "400", "/?f[1]=x": "400", "/?f[1][2]=3": "400", "/?f=1": "400"})
	type anything struct {
		F any `uri:"f,brackets"`
	}
	reads[anything](t, "/{?f*}", vals{"/?f[]=a&f[]=b": "{F:[a,b]}", "/?f[a][b]=1&f[c]=2": "{F:{a:{b:1},c:2}}", "/?f[0][k]=1": "{F:{0:{k:1}}}"})
	writes(t, "/{?f*}", anything{[]any{"a", "b"}}, "/?f%5B%5D=a&f%5B%5D=b")
	writes(t, "/{?f*}", anything{map[string]string{"a": "1"}}, "/?f%5Ba%5D=1")
	writes(t, "/{?f*}", anything{map[int]string{7: "1"}}, "") // its key would come back as a string

	type inner struct {
		Size map[string]int `uri:"size,brackets"`
		Page int            `uri:"page"`
	}
	type outer struct{ Q inner }
	reads[outer](t, "/{?q*}", vals{"/?size[a]=1&page=2": "{Q:{Size:{a:1},Page:2}}", "/?size[a]=x": "400"})
}

func TestARequiredDelimitedListMayStartWithABlank(t *testing.T) {
	type ids struct {
		ID []int `uri:"id,pipe"`
	}
	reads[ids](t, "/?id={id}", vals{"/?id=&id=1|2": "{ID:[1,2]}", "/?id=": "400", "/?id=1": "{ID:[1]}"})
}

type Window struct {
	Size paging
	From int `uri:"from"`
}

type hiddenWindow struct {
	From int    `uri:"from"`
	Tags []int  `uri:"tag"`
	Rest paging `uri:"rest"`
}

func TestFieldsBehindAnEmbeddedPointer(t *testing.T) {
	type open struct{ *Window }
	reads[open](t, "/{?from}", vals{"/": "{}"})
	writes(t, "/{?from}", open{}, "/")

	type closed struct{ *hiddenWindow }
	for _, uri := range []string{"/?from=1", "/?tag=1", "/?rest=page,1"} {
		vars, ok := match.MustCompile(template.MustParse("/{?from,tag,rest}")).Match(uri)
		require.True(t, ok)
		assert.ErrorContains(t, vars.Decode(new(closed)), "behind a nil pointer that is not exported", uri)
		assert.NoError(t, vars.Decode(&closed{new(hiddenWindow)}), uri)
	}
}

func TestOmitZeroAsksThroughAPointer(t *testing.T) {
	type since struct {
		At *time.Time `uri:"at,omitzero" layout:"2006"`
		N  *int       `uri:"n,omitzero"`
	}
	expands(t, "{?at,n}", since{}, "")
	expands(t, "{?at,n}", since{new(time.Time), new(0)}, "?n=0")
	expands(t, "{?at,n}", since{At: new(time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC))}, "?at=2026")
}

func TestEveryKindOfValuesMayComeFirstInALinkByName(t *testing.T) {
	r := router.New()
	r.Get("/{a}{?b}", plainEcho, router.Name("n"))
	_, vars, _ := r.Lookup(request(t, "GET /1?b=9"))
	for _, first := range []any{template.Values{"a": 1, "b": 9}, map[string]string{"a": "1", "b": "9"}, url.Values{"a": {"1"}, "b": {"9"}}, struct{ A, B int }{1, 9}, vars} {
		link, err := r.Link("n", first)
		require.NoError(t, err)
		assert.Equal(t, "/1?b=9", link)
		link, err = r.Link("n", first, "b", 2)
		require.NoError(t, err)
		assert.Equal(t, "/1?b=2", link)
	}
}

func TestWhatIsNotSetIsRefused(t *testing.T) {
	var unset router.Endpoint[issue]
	assert.Panics(t, func() { unset.Handle(prints[issue]) })
	_, err := new(router.Route).MarshalJSON()
	require.ErrorContains(t, err, "not")
	r := router.New()
	assert.False(t, r.Remove(nil))
	assert.False(t, r.Remove(new(router.Route)))
	assert.False(t, r.Remove(router.New().Get("/", plainEcho)))
	_, err = r.Add("/", router.Typed[struct{}](nil))
	require.ErrorContains(t, err, "the handler is nil")
	_, err = r.Add("/", echo, router.Header("Transfer-Encoding", "chunked"))
	require.ErrorContains(t, err, "Transfer-Encoding")
	assert.ErrorContains(t, r.Mount("?a", http.NotFoundHandler()), "the prefix must start with a slash")
}

// An only is a database type that scans one kind of value.
type only[T any] struct{ V T }

func (o *only[T]) Scan(src any) error {
	v, ok := src.(T)
	if !ok {
		return errors.New("not that kind")
	}
	o.V = v
	return nil
}

func (o only[T]) Value() (driver.Value, error) { return o.V, nil }

func TestAScannerIsOfferedOnlyWhatTheTextIs(t *testing.T) {
	reads[struct{ X only[bool] }](t, "/{x}", vals{"/true": "{X:{V:true}}", "/x": "400"})
	reads[struct{ X only[int64] }](t, "/{x}", vals{"/7": "{X:{V:7}}", "/x": "400", "/1.5": "400"})
	reads[struct{ X only[float64] }](t, "/{x}", vals{"/1.5": "{X:{V:1.5}}", "/x": "400"})
}

func TestAnEmbeddedTypeWithItsOwnTextIsOneValue(t *testing.T) {
	type host struct {
		netip.Addr
		time.Time `layout:"2006"` // so that neither's methods are promoted
	}
	expands(t, "{addr}/{time}", host{netip.MustParseAddr("192.0.2.1"), time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)}, "192.0.2.1/2026")
}

func TestAZeroInAMapIsKeptAndABlankIsNot(t *testing.T) {
	reads[struct{ M map[string]int }](t, "/{?m*}", vals{"/?a=0&b=": "{M:{a:0}}"})
	reads[struct{ M map[string][]int }](t, "/{?m*}", vals{"/?a=0&b=": "{M:{a:[0]}}"})
}

func TestADottedKeyReachesThirtyTwoStructsDeep(t *testing.T) {
	type link struct {
		Next *link
		N    int
	}
	for depth, want := range map[int]int{32: 32, 33: 0} {
		vars, ok := match.MustCompile(template.MustParse("{?l*}")).Match("?" + strings.Repeat("next.", depth) + "n=1")
		require.True(t, ok)
		var got struct{ L link }
		require.NoError(t, vars.Decode(&got))
		reached := 0
		for l := got.L.Next; l != nil; l = l.Next {
			reached++
		}
		assert.Equal(t, want, reached)
	}
}

// A match has room for a few spans, and keeps the others elsewhere.
func TestAnyNumberOfVariablesIsReadInEveryMode(t *testing.T) {
	for n := 1; n <= 20; n++ {
		var pattern, target string
		for i := range n {
			pattern += fmt.Sprintf("/{v%d}", i)
			target += fmt.Sprint("/", i)
		}
		last := func(w http.ResponseWriter, req *http.Request) {
			_, _ = fmt.Fprint(w, router.Vars(req).Get("v0"), " ", router.Vars(req).Get(fmt.Sprint("v", n-1)))
		}
		for _, opt := range []router.Option{{}, router.NoPathValue()} {
			r := router.New(opt)
			r.Get(pattern, last)
			assert.Equal(t, fmt.Sprint("0 ", n-1), serve(t, r, "GET "+target))
		}
	}
}

func TestAMountsMiddlewareRunsInTheOrderGiven(t *testing.T) {
	routeAware := func(name string) router.Option {
		return router.WithRoute(func(_ *router.Route, next http.Handler) http.Handler { return mark(name)(next) })
	}
	opts := []router.Option{routeAware("a"), router.With(mark("b")), routeAware("c")}
	direct, mounted := router.New(), router.New()
	direct.MustAdd("/m/x", say("h"), opts...)
	mounted.MustMount("/m", say("h"), opts...)
	assert.Equal(t, trail(t, direct, "GET /m/x"), trail(t, mounted, "GET /m/x"))
}

func TestARequestThatIsServedAgainAndMissesHasNoVariables(t *testing.T) {
	for _, opt := range []router.Option{{}, router.NoPathValue()} {
		r, req := router.New(opt), request(t, "GET /a/1")
		r.Get("/a/{x}", plainEcho)
		respond(r, req)
		req.URL = &url.URL{Path: "/absent"}
		respond(r, req)
		assert.Empty(t, req.Pattern)
		assert.False(t, router.Vars(req).Has("x"))
	}
}
