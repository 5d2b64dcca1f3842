package routed_test

import (
	"net/http"
	"net/http/httptest"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/capture"
	"github.com/uriway/uriway/internal/grammar"
	"github.com/uriway/uriway/internal/layout"
	"github.com/uriway/uriway/internal/program"
	"github.com/uriway/uriway/internal/routed"
	"github.com/uriway/uriway/template/syntax"
)

// deliver returns a request as a router would hand it to a route.
func deliver(t *testing.T, mode routed.Mode, text, target string, where map[string]string) *http.Request {
	t.Helper()
	tree, err := syntax.Parse(text, 0)
	require.NoError(t, err)
	p, err := program.Compile(tree, grammar.Options{Where: where, Greedy: true, Mode: layout.Mode{HTTP: true}})
	require.NoError(t, err)
	r := &routed.Route{Pattern: text, Program: p, Mode: mode}
	r.Register()

	var (
		sent program.Target
		vars capture.Vars
	)
	req := httptest.NewRequest(http.MethodGet, target, nil)
	routed.SetTarget(&sent, req)
	verdict, _ := p.Match(&sent, &vars)
	require.Equal(t, program.Match, verdict)
	return r.Deliver(req, &vars)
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
			require.NoError(t, err)
			assert.Equal(t, want, vars.Get("a"))
		}
	}
}

func TestPrefixesAreNotDoubled(t *testing.T) {
	assert.Equal(t, "/app/v1", routed.JoinPrefixes("/app", "/v1"))
	assert.Equal(t, "/app", routed.JoinPrefixes("/app", "/app"))
}
