package router_test

import (
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/compat"
)

func explained(t *testing.T, r *router.Router, line string) string {
	req := request(t, line)
	text := r.Explain(req)
	assert.Empty(t, req.Pattern)
	return regexp.MustCompile(` \(\S+/explain_test.go:\d+\)`).ReplaceAllString(text, "")
}

func TestExplainNamesTheRuleByWhichARivalLost(t *testing.T) {
	digits := router.Where("n", "[0-9]+")
	for _, c := range []struct {
		winner, loser, request, rule string
		opt                          router.Option
	}{
		{"/{x}", "/a", "/a", "its Priority is lower: 0 against 1", router.Priority(1)},
		{"/a?sale", "/a", "/a?sale", "strict subset", router.Option{}},
		{"example.com/{x}", "/a", "/a", "host is more specific", router.Option{}},
		{"example.com:80/{x}/b", "example.com/a/{y}", "/a/b", "names the port", router.Option{}},
		{"/a/{y}", "/{x}/b", "/a/b", "in segment 1 the winner has a literal, which is more specific than a variable", router.Option{}},
		{"/a/v{x}/{y}", "/a/{+x}/b", "/a/v1/b", "in segment 2 the winner has text mixed with a variable, which is more specific than a variable of several", router.Option{}},
		{"/{n}/{y}", "/{x}/b", "/1/b", "has a constrained variable, which is more specific than a variable$", digits},
		{"/p{/plan}", "{/lang}/p", "/p", "a literal sooner", router.Option{}},
		{"/a?b&c", "/a?d", "/a?b&c&d", "more query keys", router.Option{}},
		{"GET /a", "/a", "/a", "fewer methods", router.Option{}},
	} {
		r := router.New()
		r.MustAdd(c.winner, echo, c.opt)
		r.MustAdd(c.loser, echo)
		text := explained(t, r, "GET "+c.request)
		assert.Contains(t, text, "reaches "+c.winner, "%+v", c)
		assert.Regexp(t, `\n  lost: `+regexp.QuoteMeta(c.loser)+`: .*`+c.rule, text, "%+v", c)
	}
	r := router.New()
	mux := compat.NewGorilla(r)
	mux.Handle("/{x}", echo)
	mux.Handle("/a", echo)
	assert.Contains(t, explained(t, r, "GET /a"), "lost: /a: it comes later")
}

func TestExplainSaysWhatAMissLacks(t *testing.T) {
	r, sub := router.New(router.BasePath("/app")), router.New()
	sub.Get("/issues/{id}{?page}", plainEcho, router.Where("id", "[0-9]+"), router.Where("page", "[0-9]+"))
	r.MustMount("/api", sub, router.Exclusive())
	r.Get("/{+page}", plainEcho, router.Header("X-Site", "1"))
	r.Get("/search?q={q}&v=2", plainEcho, router.StrictQuery())
	r.Get("{t}.example.org/tenant", plainEcho)
	r.Get("/pair?at={x},{y}", plainEcho, router.Greedy())
	r.Get("/twice/{a}/{a}", plainEcho)
	router.Declare[issue](r, "/declared/{project}/{id}")
	router.Bind(r, "/typed/{project}/{id}{?tag*}", prints[issue])
	for line, want := range map[string][]string{
		"GET /api/issues/x":          {`404 Not Found; the Exclusive group "/api" owns the path`, "near: GET /api/issues/{id}{?page}: the value \"x\" of id breaks the constraint `[0-9]+`"},
		"PUT /api/issues/1":          {"405 Method Not Allowed; the URL allows GET, HEAD, OPTIONS", "{?page}: the method must be GET\n"},
		"GET /api/isuses/1":          {`the segment "isuses" is one slip from "issues"`},
		"GET /api/issues/1/":         {"307 Temporary Redirect, to /app/api/issues/1"},
		"GET /api/issues/1?page=x":   {"400 Bad Request", `the value "x" of page breaks`},
		"GET /search?v=3&z":          {`the query lacks the key "q"; the query key "v" must be "2"; the StrictQuery option refuses the query key "z"`},
		"GET /tenant":                {`the host "example.com" does not fit`, "near: GET /{+page}: the request has no header X-Site that fits `1`"},
		"GET /pair?at=1":             {`the value "1" of the query key "at" does not fit`},
		"GET /twice/1/2":             {"used twice"},
		"GET /declared/p/1":          {`variables: project="p" id="1"`, "501"},
		"GET /typed/p/x?tag=a&tag=b": {`tag=["a" "b"]`, `400: variable "id": cannot read "x" as int`},
	} {
		text := explained(t, r, line)
		for _, part := range want {
			assert.Contains(t, text, part, line)
		}
	}
	assert.NotContains(t, explained(t, r, "GET /elsewhere/at/all"), "/api")
}

func TestAnExplanationIsAFewLinesOfText(t *testing.T) {
	r := router.New()
	for c := 'a'; c <= 'z'; c++ {
		r.Put("/{x}?"+string(c), plainEcho)
	}
	for _, target := range []string{"/%0Aforged%1B", "/" + strings.Repeat("a", 2<<20), "*"} {
		text := explained(t, r, "GET "+target)
		assert.Less(t, len(text), 1500, target)
		assert.NotContains(t, text, "\nforged", target)
	}
	assert.Contains(t, explained(t, r, "GET /x"), "and 21 more")
	assert.Contains(t, r.Explain(new(http.Request)), "no URL")
	assert.NotEmpty(t, r.Explain(nil))
}

func TestExplainListsFiveNearRoutesOnceEach(t *testing.T) {
	r := router.New()
	for i, method := range []string{"PUT", "POST", "PATCH", "DELETE", "LOCK", "MOVE"} {
		r.MustAdd(method+" /p{/x}", echo)
		text := r.Explain(request(t, "GET /p"))
		assert.Equal(t, min(i+1, 5), strings.Count(text, "near:"), method)
		assert.Equal(t, i == 5, strings.Contains(text, "more"), text)
	}
	for target, isListed := range map[string]bool{
		"/p/" + strings.Repeat("a", 8<<10-3): true, "/p/" + strings.Repeat("a", 8<<10-2): false, "*": false,
	} {
		assert.Equal(t, isListed, strings.Contains(r.Explain(request(t, "OPTIONS "+target)), "near:"), target)
	}
}
