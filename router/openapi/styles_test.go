package openapi_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

type rgb struct{ R, G, B int }

// readsAndLinks checks one cell of the table, with a typed handler and with a plain one.
func readsAndLinks[T any](t *testing.T, document, target string, want T) {
	t.Helper()
	type params struct{ Color T }
	var got params
	for _, h := range []http.Handler{
		router.Typed(func(_ http.ResponseWriter, _ *http.Request, p params) { got = p }),
		http.HandlerFunc(func(_ http.ResponseWriter, req *http.Request) { assert.NoError(t, router.Vars(req).Decode(&got)) }),
	} {
		r, w := router.New(), httptest.NewRecorder()
		rt, err := parse(t, document).Operations[0].Add(r, h)
		require.NoError(t, err)
		got = params{}
		r.ServeHTTP(w, httptest.NewRequest(http.MethodGet, target, nil))
		assert.Equal(t, http.StatusOK, w.Code, target)
		assert.Equal(t, want, got.Color, target)
		_, vars, _ := r.Lookup(httptest.NewRequest(http.MethodGet, target, nil))
		for _, values := range []any{params{want}, template.Values{"color": want}, vars} {
			link, err := rt.URL(values)
			require.NoError(t, err, target)
			assert.Equal(t, target, link)
		}
	}
}

func TestTheStyleExamplesOfTheSpecification(t *testing.T) {
	cells := 0
	for line := range strings.Lines(`matrix false ;color ;color=blue ;color=blue,black,brown ;color=R,100,G,200,B,150
		matrix true ;color ;color=blue ;color=blue;color=black;color=brown ;R=100;G=200;B=150
		label false . .blue .blue,black,brown .R,100,G,200,B,150
		label true . .blue .blue.black.brown .R=100.G=200.B=150
		simple false - blue blue,black,brown R,100,G,200,B,150
		simple true - blue blue,black,brown R=100,G=200,B=150
		form false ?color= ?color=blue ?color=blue,black,brown ?color=R,100,G,200,B,150
		form true ?color= ?color=blue ?color=blue&color=black&color=brown ?R=100&G=200&B=150
		spaceDelimited false - - ?color=blue%20black%20brown ?color=R%20100%20G%20200%20B%20150
		pipeDelimited false - - ?color=blue%7Cblack%7Cbrown ?color=R%7C100%7CG%7C200%7CB%7C150
		deepObject true - - - ?color%5BR%5D=100&color%5BG%5D=200&color%5BB%5D=150`) {
		words := strings.Fields(line)
		for i, kind := range []string{"string", "string", "array", "object"} {
			cell, path, in := words[2+i], "/c/x{color}", "path"
			if cell == "-" {
				continue
			}
			if cells++; cell[0] == '?' {
				path, in = "/c/x", "query"
			}
			document := withPath(path, fmt.Sprintf("{name: color, in: %s, style: %s, explode: %s, schema: {type: %s}}", in, words[0], words[1], kind))
			switch target := "/c/x" + cell; i {
			case 0, 1:
				readsAndLinks(t, document, target, []string{"", "blue"}[i])
			case 2:
				readsAndLinks(t, document, target, []string{"blue", "black", "brown"})
			default:
				readsAndLinks(t, document, target, rgb{100, 200, 150})
			}
		}
	}
	assert.Equal(t, 35, cells)
}

func TestOnlyTheFormStyleIsExplodedByDefault(t *testing.T) {
	for target, where := range map[string]string{
		"/c/xR,100,G,200,B,150":        "in: path",
		"/c/x.R,100,G,200,B,150":       "in: path, style: label",
		"/c/x;color=R,100,G,200,B,150": "in: path, style: matrix",
		"/c/x?R=100&G=200&B=150":       "in: query",
	} {
		path := "/c/x{color}"
		if where == "in: query" {
			path = "/c/x"
		}
		readsAndLinks(t, withPath(path, "{name: color, "+where+", schema: {type: object}}"), target, rgb{100, 200, 150})
	}
}

func TestTheCollectionFormatsOfSwagger(t *testing.T) {
	for format, query := range map[string]string{"csv": "a,b", "ssv": "a%20b", "tsv": "a%09b", "pipes": "a%7Cb", "multi": "a&color=b"} {
		document := strings.Replace(withPath("/c", "{name: color, in: query, type: array, collectionFormat: "+format+"}"), "openapi: 3.0.0", "swagger: '2.0'", 1)
		readsAndLinks(t, document, "/c?color="+query, []string{"a", "b"})
	}
}

func varsAt(t *testing.T, r *router.Router, target string) string {
	_, vars, ok := r.Lookup(httptest.NewRequest(http.MethodGet, target, nil))
	if !ok {
		return "none"
	}
	text, err := json.Marshal(vars)
	require.NoError(t, err)
	return strings.ReplaceAll(string(text), `"`, "")
}

func TestWhatAParameterTakes(t *testing.T) {
	const list, deep = "{name: tag, in: query, schema: {type: array}}", "{name: f, in: query, style: deepObject}"
	pattern := func(expr string) string { return "{name: id, in: path, schema: {pattern: '" + expr + "'}}" }
	for _, c := range []struct{ path, parameters, target, vars string }{
		{"/u/{id}", "{name: id, in: path, style: matrix}", "/u/", "none"},
		{"/u/{id}", "{name: id, in: path, style: label}", "/u/", "none"},
		{"/u{.id}", "{name: id, in: path, style: label}", "/u", "none"},
		{"/u{.id}", "", "/u", "{}"},
		{"/u/{id}", "{name: id, in: path, style: matrix, explode: true, schema: {type: array}}", "/u/;x=1", "none"},
		{"/u", list, "/u?utm=1", "{}"},
		{"/u", list + "," + deep, "/u?utm=1&f[a]=2&ff[b]=3", "{f:{f[a]:2}}"},
		{"/u", deep + ",{name: o, in: query, schema: {type: object}}", "/u?utm=1&f[a]=2", "{f:{f[a]:2},o:{utm:1}}"},
		{"/u", "{name: tag, in: query, schema: {$ref: 'gone.yaml'}}", "/u?tag=a&tag=b&utm=1", "{tag:[a,b]}"},
		{"/u", "{name: tag, in: query, explode: True, style: pipeDelimited, schema: {type: array}}", "/u?tag=a|b&tag=c", "{tag:[a|b,c]}"},
		{"/u", "{name: tag, in: query, explode: False, schema: {type: array}}", "/u?tag=a&tag=b", "{tag:a}"},
		{"/u", "{name: o, in: query, schema: {additionalProperties: true}}", "/u?a=1", "{o:{a:1}}"},
		{"/v1/{id}:go", pattern("teams/[^/]+"), "/v1/teams/7:go", "{id:teams/7}"},
		{"/v1/{id}", pattern("teams/[^/]+"), "/v1/teams/7/x", "none"},
		{"/v1/{id}", pattern("^arn:a/"), "/v1/arn:a%2Fb", "{id:arn:a/b}"},
		{"/v1/{id}", pattern("/b$"), "/v1/a/b", "{id:a/b}"},
		{"/v1/{id}", pattern("[^/]+"), "/v1/a/b", "none"},
		{"/v1/{id}", pattern("[0-9]+"), "/v1/a", "{id:a}"},
		{"/v1/{id}", pattern(".+"), "/v1/a/b", "none"},
		{"/v1/{id}", pattern("(?!x)a/b"), "/v1/c", "{id:c}"},
	} {
		r := router.New()
		_, err := parse(t, withPath(c.path, c.parameters)).Operations[0].Add(r, nothing)
		require.NoError(t, err)
		assert.Equal(t, c.vars, varsAt(t, r, c.target), "%s: %s", c.parameters, c.target)
	}
}

func TestPatternsTellPathsApart(t *testing.T) {
	r := router.New()
	require.NoError(t, parse(t, `swagger: '2.0'
paths:
  /v1/{name}: {get: {operationId: team, parameters: [{name: name, in: path, type: string, pattern: "teams/[^/]+"}]}}
  /v1/{name_1}: {get: {operationId: user, parameters: [{name: name_1, in: path, type: string, pattern: "users/[^/]+"}]}}
`).Register(r, map[string]http.Handler{"team": nothing, "user": nothing}))
	link, err := r.URL("user", template.Values{"name_1": "users/7"})
	require.NoError(t, err)
	assert.Equal(t, "/v1/users/7 {name_1:users/7}", link+" "+varsAt(t, r, link))
}

func TestAQueryParameterGivesWayToThePrefix(t *testing.T) {
	op := parse(t, withPath("/pets/{id}", "{name: org, in: query}, {name: tab, in: query}")).Operations[0]
	grouped, mounted, sub := router.New(router.Strict()), router.New(), router.New()
	for _, r := range []*router.Router{grouped.Group("/orgs/{org}"), sub} {
		_, err := op.Add(r, nothing)
		require.NoError(t, err)
	}
	assert.Equal(t, "{id:1,org:red}", varsAt(t, sub, "/pets/1?org=red"))
	mounted.MustMount("/orgs/{org}", sub)
	for _, r := range []*router.Router{grouped, mounted} {
		assert.Equal(t, "{org:blue,id:1,tab:x}", varsAt(t, r, "/orgs/blue/pets/1?org=red&tab=x"))
		assert.NoError(t, r.Check())
	}
}

func TestEachDocumentKeepsItsOwnNames(t *testing.T) {
	spec, r, v1, v2 := parse(t, "openapi: 3.0.0\npaths: {/pets: {get: {operationId: list}}}"), router.New(), router.New(), router.New()
	v3 := r.Group("/v3")
	for _, g := range []*router.Router{v1, v2} {
		require.NoError(t, spec.Register(g, map[string]http.Handler{"list": nothing}))
	}
	r.MustMount("/v1", v1)
	r.MustMount("/v2", v2)
	require.NoError(t, spec.Register(v3, map[string]http.Handler{"list": nothing}))
	links := func() string {
		var all []string
		for _, g := range []*router.Router{r, v1, v2, v2.Group("/x"), v3} {
			link, _ := g.URL("list", nil)
			all = append(all, link)
		}
		return strings.Join(all, " ")
	}
	assert.Equal(t, "/v1/pets /v1/pets /v2/pets /v2/pets /v3/pets", links())
	r.Remove(v3.Routes()[0])
	assert.Equal(t, "/v1/pets /v1/pets /v2/pets /v2/pets /v1/pets", links())
}

func TestServersOfPathsAndOperations(t *testing.T) {
	spec := parse(t, `%YAML 1.2
---
openapi: 3.2.0
servers: [{url: ../v1}]
paths:
  /a: {get: {}, servers: [], additionalOperations: {Purge: {}, connect: {}}}
  /b:
    get: {}
    put: {servers: [{url: "https://example.com/my files/{tenant}"}]}
    post: {servers: [{url: "https://example.com"}]}
    servers: [{url: .well-known}]
`)
	r, based := router.New(), spec.WithBasePaths().WithBasePaths()
	for _, op := range based.Operations {
		_, err := op.Add(r, nothing)
		require.NoError(t, err)
	}
	assert.Equal(t, "[GET /v1/a Purge /v1/a CONNECT /v1/a GET /.well-known/b PUT /my%20files/{tenant}/b POST /b]", fmt.Sprint(r.Routes()))
	rt, err := spec.Operations[0].Add(r, nothing)
	require.NoError(t, err)
	assert.Equal(t, "GET /a /v1 ", rt.String()+" "+spec.BasePath+" "+based.BasePath)
}

func TestRareTextInADocument(t *testing.T) {
	for document, want := range map[string]string{
		"openapi: 3.0.0\ninfo: {title: \"a\x7f\u0085\uFFFE\"}\npaths: {/a: {get: {}}}":                                                       "GET /a",
		`{"openapi": "3.0.0", "paths": {"/a": {"get": {"parameters": [{"name": "q", "in": "query", "required": true, "explode": false}]}}}}`: "GET /a{?q}",
		withPath("/a/{é}", `{name: é, in: path}`):                                                                                            "GET /a/{%C3%A9}",
	} {
		rt, err := parse(t, document).Operations[0].Add(router.New(), nothing)
		require.NoError(t, err)
		assert.Equal(t, want, rt.String())
	}
}

func TestAPatternThatIsTooIntricateIsIgnored(t *testing.T) {
	r := router.New()
	_, err := parse(t, withPath("/v1/{id}", "{name: id, in: path, schema: {pattern: '^a/(([a-z]{1,900}-){1,1}[a-z]{1,900}){1,1}\\bx$'}}")).Operations[0].Add(r, nothing)
	require.NoError(t, err)
	assert.Equal(t, "{id:c}", varsAt(t, r, "/v1/c"))
}
