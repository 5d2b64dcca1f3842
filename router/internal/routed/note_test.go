package routed_test

import (
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/router/internal/routed"
)

// This file has requests on both sides of each rule by which a route and its variables are found again.

// found returns the pattern of the route that a request is found to have, and its variable x.
func found(req *http.Request) string {
	var vars capture.Vars
	switch r, err := routed.Vars(req, &vars); {
	case err != nil:
		return "lost"
	case r != nil:
		return r.Pattern + " " + vars.Get("x")
	}
	return "none"
}

func TestARequestURIIsTheNoteOnlyIfItSaysWhatTheURLSays(t *testing.T) {
	r := newRoute(t, routed.Receiver{Pattern: "/{+x}{?q}", Mode: routed.ByRequestURI})
	for _, c := range []struct {
		requestURI string
		url        url.URL
		want       string
		needsNote  bool
	}{
		{"/a", url.URL{Path: "/a"}, "a ", false}, {"/a%2Fb", url.URL{Path: "/a/b", RawPath: "/a%2Fb"}, "a%2Fb ", false},
		{"/a%20b?q=1", url.URL{Path: "/a b", RawQuery: "q=1"}, "a%20b 1", false}, {"http://h/a", url.URL{Path: "/a"}, "a ", false},
		{"/a/b", url.URL{Path: "/a/b", RawPath: "/a%2Fb"}, "a%2Fb ", true}, {"/a%252Fb", url.URL{Path: "/a/b", RawPath: "/a%2Fb"}, "a%2Fb ", true},
		{"/a", url.URL{Path: "/a", RawQuery: "q=1"}, "a 1", true}, {"/a&q=1", url.URL{Path: "/a", RawQuery: "q=1"}, "a 1", true}, {"", url.URL{}, " ", true},
	} {
		req := route(t, r, &http.Request{RequestURI: c.requestURI, URL: &c.url})
		var vars capture.Vars
		require.NoError(t, r.Vars(req, &vars), "%+v", c)
		assert.Equal(t, c.want, vars.Raw("x")+" "+vars.Get("q"), c.requestURI)
		req.RequestURI = "*"
		assert.Equal(t, c.needsNote, found(req) != "lost", c.requestURI)
	}
}

func TestTheNoteOfAnEarlierRouteDoesNotOutlastTheNext(t *testing.T) {
	first := newRoute(t, routed.Receiver{Pattern: "/{x}/b", Mode: routed.ByPathValue, Table: 1})
	for _, mode := range []routed.Mode{routed.ByArgument, routed.ByRequestURI, routed.ByPathValue} {
		second := newRoute(t, routed.Receiver{Pattern: "/a/{x}", Mode: mode, Table: 2})
		outer := route(t, first, get("/a/b"))
		if mode != routed.ByArgument {
			outer.Pattern = ""
		}
		assert.Equal(t, "/a/{x} b", found(route(t, second, outer)), mode)
		assert.Equal(t, "/{x}/b a", found(outer), mode)
	}
	bare, req := newRoute(t, routed.Receiver{Pattern: "/a/b", Table: 1}), get("/a/b")
	assert.Same(t, req, route(t, newRoute(t, routed.Receiver{Pattern: "/a/{x}", Table: 2}), route(t, bare, req)), "no variables need a copy")
}

func TestForgetTakesOutOnlyWhatItsTableLeft(t *testing.T) {
	req := route(t, newRoute(t, routed.Receiver{Pattern: "/{x}", Mode: routed.ByPathValue, Table: 1}), get("/a"))
	req.Pattern = ""
	routed.Forget(req, 2)
	assert.Equal(t, "/{x} a", found(req))
	routed.Forget(req, 1)
	assert.Equal(t, "none", found(req))

	req.Pattern = "/theirs"
	routed.Forget(req, 1)
	assert.Equal(t, "/theirs", req.Pattern)
}

func TestWhoseAPatternIs(t *testing.T) {
	r := newRoute(t, routed.Receiver{Pattern: "/{x}/b", Mode: routed.ByPathValue})
	for pattern, want := range map[string]string{"label": "/{x}/b a", "/a/{x}": "/{x}/b a", "/a/{y}": "/a/{y} ", "/{x}/{-}/{" + strings.Repeat("y", 1<<16): "/{x}/b a"} {
		req := route(t, r, get("/a/b"))
		req.Pattern = pattern
		assert.Equal(t, want, found(req), pattern)
	}

	req := get("/a/b")
	for pattern, want := range map[string]string{"/a/b": "none", r.Pattern[:1]: "none", "/a/{x}": "/a/{x} b"} {
		req.Pattern = pattern
		assert.Equal(t, want, found(req), pattern)
	}
}

func TestVariablesAreLostRatherThanWrong(t *testing.T) {
	r := newRoute(t, routed.Receiver{Pattern: "/{x}", Mode: routed.ByRequestURI})
	req := route(t, r, get("/a"))
	require.NoError(t, r.Check(req))
	req.Pattern = "label"
	assert.ErrorIs(t, r.Check(req), routed.ErrLost)

	onHost := newRoute(t, routed.Receiver{Pattern: "{x}.com/", Mode: routed.ByRequestURI})
	assert.Equal(t, "{x}.com/ example", found(route(t, onHost, get("/"))))
	req = get("/")
	req.Pattern = onHost.Pattern
	assert.Equal(t, "lost", found(req))
}

func TestSetVarOfAnotherNameIsAPathValue(t *testing.T) {
	for _, req := range []*http.Request{get("/a"), route(t, newRoute(t, routed.Receiver{Pattern: "/{x}", Mode: routed.ByPathValue}), get("/a"))} {
		routed.SetVar(req, "other", []string{"1", "2"})
		assert.Equal(t, "1,2", req.PathValue("other"), "%+v", req)
	}
}

// An outer route has had a request for /app/x, and an inner table redirects /x.
func TestThePrefixOfARedirect(t *testing.T) {
	for _, c := range []struct {
		outer          routed.Receiver
		basePath, want string
	}{
		{routed.Receiver{Pattern: "/app/{+x}", Table: 1}, "/app", "/app"},
		{routed.Receiver{Pattern: "/{a}/{+x}", Table: 1}, "/app", "/app/app"},
		{routed.Receiver{Pattern: "/{a}/{+x}", Table: 1}, "/v/app", "/v/app"},
		{routed.Receiver{Pattern: "/{a}/{+x}", Table: 2}, "/app", "/app"},
		{routed.Receiver{Pattern: "/app/{+x}", Table: 1, BasePath: "/proxy"}, "/other", "/proxy/app"},
	} {
		c.outer.Mode = routed.ByPathValue
		req := route(t, newRoute(t, c.outer), get("/app/x"))
		assert.Equal(t, c.want, routed.Prefix(req, &program.Target{Path: "/x"}, 2, c.basePath), c)
	}
	assert.Empty(t, routed.Prefix(&http.Request{RequestURI: "http://h?/x"}, &program.Target{Path: "/x"}, 1, ""))
}
