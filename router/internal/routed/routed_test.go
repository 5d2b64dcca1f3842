package routed_test

import (
	"net/http"
	"net/http/httptest"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/router/internal/routed"
	"github.com/uriway/uriway/template/syntax"
)

func newRoute(t *testing.T, r routed.Receiver) *routed.Receiver {
	t.Helper()
	return newRouteWith(t, r, grammar.Options{})
}

func newRouteWith(t *testing.T, r routed.Receiver, opts grammar.Options) *routed.Receiver {
	t.Helper()
	opts.HTTP = true
	tree, err := syntax.Parse(r.Pattern, 0)
	require.NoError(t, err)
	r.Program, err = program.Compile(tree, opts)
	require.NoError(t, err)
	r.Register()
	return &r
}

// route returns a request as a router would hand it to r.
func route(t *testing.T, r *routed.Receiver, req *http.Request) *http.Request {
	t.Helper()
	var (
		target program.Target
		vars   capture.Vars
	)
	routed.SetTarget(&target, req)
	routed.SetSentPath(&target, req)
	routed.SetHost(&target, req)
	verdict, _ := r.Program.Match(&target, &vars)
	require.Equal(t, program.Match, verdict)
	return r.Deliver(req, &vars)
}

func get(target string) *http.Request { return httptest.NewRequest(http.MethodGet, target, nil) }

// deliver routes a GET request to a new route.
func deliver(t *testing.T, mode routed.Mode, text, target string, where map[string]string) *http.Request {
	t.Helper()
	r := newRouteWith(t, routed.Receiver{Pattern: text, Mode: mode}, grammar.Options{Where: where, Greedy: true})
	return route(t, r, get(target))
}

func TestTheNoteOutlastsTheURLAndThePattern(t *testing.T) {
	req := deliver(t, routed.ByPathValue, "/items{?id*,as}", "/items?id=1&id=2&as=me", nil)
	req.URL, req.RequestURI, req.Pattern = nil, "", "label"
	req.SetPathValue("as", "7")
	var vars capture.Vars
	_, err := routed.Vars(req, &vars)
	require.NoError(t, err)
	assert.Equal(t, []string{"1", "2", "7"}, append(vars.List("id"), vars.Get("as")))
}

func TestTwoRoutesWithOnePatternAreToldApart(t *testing.T) {
	for _, mode := range []routed.Mode{routed.ByPathValue, routed.ByRequestURI} {
		greedy := deliver(t, mode, "/{a}.{b}", "/x.y.z", nil)
		narrow := deliver(t, mode, "/{a}.{b}", "/x.y.z", map[string]string{"a": "x"})
		runtime.GC() // only the requests have the routes now
		for req, want := range map[*http.Request]string{greedy: "x.y", narrow: "x"} {
			var vars capture.Vars
			_, err := routed.Vars(req, &vars)
			require.NoError(t, err, "%+v", mode)
			assert.Equal(t, want, vars.Get("a"), "%+v", mode)
		}
	}
}

func TestPrefixesAreNotDoubled(t *testing.T) {
	assert.Equal(t, "/app/v1", routed.JoinPrefixes("/app", "/v1"))
	assert.Equal(t, "/app", routed.JoinPrefixes("/app", "/app"))
}
