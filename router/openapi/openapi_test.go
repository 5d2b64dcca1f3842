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

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/openapi"
	"github.com/uriway/uriway/template"
)

var nothing = http.HandlerFunc(func(http.ResponseWriter, *http.Request) {})

func parse(t *testing.T, document string) *openapi.Spec {
	t.Helper()
	spec, err := openapi.Parse([]byte(document))
	require.NoError(t, err)
	return spec
}

// withPath returns a document with one GET operation.
func withPath(path, parameters string) string {
	quoted, _ := json.Marshal(path) // a string always marshals
	return fmt.Sprintf("openapi: 3.0.0\npaths:\n  %s:\n    get:\n      parameters: [%s]\n", quoted, parameters)
}

func TestPathsAsRealDocumentsWriteThem(t *testing.T) {
	const skips = "in: path, x-ms-skip-url-encoding: true"
	for _, c := range []struct{ path, parameters, target, vars string }{
		{"/pets/{pet id}", "{name: limit, in: query}", "/pets/a%2Fb?limit=2", `{"pet id":"a/b","limit":"2"}`},
		{"/{name}.{ext}", "", "/a.tar.gz", `{"name":"a.tar","ext":"gz"}`},
		{"/p/{proxy+}", "", "/p/a/b", `{"proxy":"a/b"}`},
		{"/my pets/é|{id}", "", "/my%20pets/%C3%A9%7C7", `{"id":"7"}`},
		{"/s?type=user&q={q}", "{name: page, in: query}", "/s?page=2&q=x&type=user", `{"q":"x","page":"2"}`},
		{"/{Bucket}#uploadId", "{name: uploadId, in: query, required: true}", "/b?uploadId=1", `{"Bucket":"b","uploadId":"1"}`},
		{"/s", "{name: tag, in: query, schema: {type: array}}", "/s?tag=a&tag=b", `{"tag":["a","b"]}`},
		{"/s", "{name: tag, in: query, explode: false, schema: {type: array}}", "/s?tag=a,b", `{"tag":"a,b"}`},
		{"/s", "{name: 'f[x]', in: query, required: true}, {name: $top, in: query}", "/s?%24top=1", `{"$top":"1"}`},
		{"/s?{page}", "", "/s?page=2", `{"page":"2"}`},
		{"/s", "{name: f, in: query, style: deepObject}", "/s?f[a]=1", `{"f":{"f[a]":"1"}}`},
		{"/s", "{name: tag, in: query, schema: {type: [array, 'null']}}", "/s?tag=a&tag=b", `{"tag":["a","b"]}`},
		{"/s", "{name: tag, in: query, schema: {anyOf: [{type: 'null'}, {items: {}}]}}", "/s?tag=a&tag=b", `{"tag":["a","b"]}`},
		{"/s", "{name: f, in: query, schema: {properties: {a: {}}}}", "/s?a=1", `{"f":{"a":"1"}}`},
		{"/m/{id}", "{name: id, in: path, style: matrix}", "/m/;id=5", `{"id":"5"}`},
		{"/m/{id}", "{name: id, in: path, style: label}", "/m/.5", `{"id":"5"}`},
		{"/{scope}/tags/{tag}", "{name: scope, " + skips + "}, {name: tag, " + skips + "}", "/a/b/tags/c", `{"scope":"a/b","tag":"c"}`},
	} {
		r := router.New()
		rt, err := parse(t, withPath(c.path, c.parameters)).Operations[0].Add(r, nothing)
		require.NoError(t, err, c.path)
		_, vars, ok := r.Lookup(httptest.NewRequest(http.MethodGet, c.target, nil))
		require.True(t, ok, rt)
		got, err := json.Marshal(vars)
		require.NoError(t, err, "%+v", c)
		assert.JSONEq(t, c.vars, string(got), rt)
		_, err = rt.URL(vars)
		assert.NoError(t, err, "%+v", c)
	}
}

func TestTheBasePathIsThatOfTheFirstServer(t *testing.T) {
	long := strings.Repeat("v", 500)
	for top, want := range map[string]string{
		"swagger: '2.0'\nbasePath: /v1/": "/v1", "swagger: 2.0": "", "openapi: 3.1.0\nservers: [{url: 'https://example.com'}]": "",
		"openapi: 3.0.0\nservers: [{url: 'https://{undeclared}/v1?x=1'}]":                                                                "/v1",
		"openapi: 3.0.0\nservers: [{url: '/{v}', variables: {v: {default: " + long + "}}}]":                                              "/" + long,
		"openapi: 3.0.0\nservers: [{url: '{s}://example.com/{v}/x', variables: {s: {default: https}, v: {default: v2}}}, {url: /other}]": "/v2/x",
	} {
		assert.Equal(t, want, parse(t, top+"\npaths: {}").BasePath, top)
	}
}

const pets = `openapi: 3.1.0
paths:
  /pets:
    $ref: '#/components/pathItems/pets'
  /pets/{id}:
    parameters: [$ref: '#/components/parameters/tab']
    get: {operationId: show}
    delete: {}
components:
  parameters:
    tab: {name: tab, in: query, schema: {$ref: 'other.yaml#/Unneeded'}}
  pathItems:
    pets:
      get: {operationId: list}
      post: {operationId: list}
`

func TestAliasesMergesAndOverrides(t *testing.T) {
	spec, r := parse(t, `openapi: 3.2.0
x-common: &common
  parameters: [&tag {name: tag, in: query}]
  get: {}
paths:
  x-note: no path
  /a:
    <<: *common
    put: {parameters: [{name: tag, in: query, schema: {type: array}}]}
    additionalOperations: {PURGE: {}}
  /b:
    get: {parameters: [*tag]}
    put: {parameters: [$ref: '#/x-common/parameters/0']}
`), router.New()
	var patterns []string
	for _, op := range spec.Operations {
		rt, err := op.Add(r, nothing)
		require.NoError(t, err)
		patterns = append(patterns, rt.String())
	}
	assert.ElementsMatch(t, []string{"GET /a{?tag}", "PUT /a{?tag*}", "PURGE /a{?tag}", "GET /b{?tag}", "PUT /b{?tag}"}, patterns)
}

func TestRegisterAddsAllOrNothing(t *testing.T) {
	spec, r := parse(t, pets), router.New()
	err := spec.Register(r, map[string]http.Handler{"list": nothing, "shwo": nothing})
	for _, message := range []string{"line 7: GET /pets/{id} (show) has no handler", `"DELETE /pets/{id}"`, `"shwo" has no operation`} {
		assert.ErrorContains(t, err, message, message)
	}
	assert.Empty(t, r.Routes())

	handlers := map[string]http.Handler{"list": nothing, "show": nothing, "DELETE /pets/{id}": nothing}
	taken := r.Delete("/pets/{name}", nothing)
	assert.ErrorContains(t, spec.Register(r, handlers), "conflicts")
	assert.Len(t, r.Routes(), 1)

	r.Remove(taken)
	require.NoError(t, spec.Register(r, handlers))
	assert.Equal(t, "[GET /pets POST /pets GET /pets/{id}{?tab*} DELETE /pets/{id}{?tab*}]", fmt.Sprint(r.Routes()))
	link, err := r.URL("show", template.Values{"id": 7, "tab": "x"})
	require.NoError(t, err)
	assert.Equal(t, "/pets/7?tab=x", link)
}

func TestTwoPathsThatCannotBeToldApartNameBothLines(t *testing.T) {
	spec := parse(t, "{\"swagger\": \"2.0\", \"paths\": {\n\"/a/{x}\": {\"get\": {\"operationId\": \"x\"}},\n\"/a/{y}\": {\"get\": {\"operationId\": \"y\"}}}}")
	assert.Regexp(t, "line 3.*line 2", spec.Register(router.New(), map[string]http.Handler{"x": nothing, "y": nothing}))
}

func TestABadDocumentNamesItsCause(t *testing.T) {
	bomb := "openapi: 3.0.0\na0: &a0 [x, x]\n"
	for i := range 60 {
		bomb += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]\n", i+1, i)
	}
	for message, document := range map[string]string{
		"it is empty": "", `no "openapi"`: "paths: {}", "its version": "swagger: '1.2'", "line 2": "{\"openapi\":\n[}", "not a mapping": "openapi: 3.0.0\npaths: [a]",
		"64 MiB": strings.Repeat(" ", 64<<20+1), "aliases multiply": bomb,
		"part of a cycle":         "openapi: 3.0.0\npaths: {/a: {$ref: '#/paths/~1b'}, /b: {$ref: '#/paths/~1a'}}",
		`"https://example.com/p"`: withPath("/a", "{$ref: 'https://example.com/p'}"),
		"text follows the end":    `{"openapi": "3.0.0", "paths": null} {}`,
		"nested more deeply":      `{"openapi": ` + strings.Repeat("[", 20000),
		"server's URL is over":    "openapi: 3.0.0\nservers: [{url: '" + strings.Repeat("{v}", 1000) + "', variables: {v: {default: " + strings.Repeat("v", 1000) + "}}}]",
		"leads nowhere":           withPath("/a", "{$ref: '#/parameters/gone'}"),
	} {
		_, err := openapi.Parse([]byte(document))
		assert.ErrorContains(t, err, message, message)
	}
}

func TestEveryOperationOfTheSharedDocumentsIsReachedAndLinked(t *testing.T) {
	for name, count := range map[string]int{"aws-dynamodb.yaml": 13, "aws-s3.yaml": 88, "aws-sqs.yaml": 40, "docker.yaml": 108, "twilio.json": 197} {
		spec, r := parse(t, string(testkit.Read(t, "openapi/"+name))), router.New()
		require.Len(t, spec.Operations, count, name)
		for _, op := range spec.Operations {
			_, err := op.Add(r, nothing)
			require.NoError(t, err, name)
		}
		for i, rt := range r.Routes() {
			required, _, _ := strings.Cut(strings.ReplaceAll(rt.String(), "{&", "{?"), "{?")
			values := template.Values{}
			for _, name := range rt.Template().Names() {
				if strings.Contains(required, name+"}") {
					values[name] = "v"
				}
			}
			link, err := rt.URL(values)
			require.NoError(t, err, name)
			req := httptest.NewRequest(rt.Method(), link, nil)
			_, fragment, _ := strings.Cut(spec.Operations[i].Path, "#")
			for item := range strings.SplitSeq(fragment, "&") {
				if key, value, _ := strings.Cut(item, "="); strings.HasPrefix(strings.ToLower(key), "x-amz-") {
					req.Header.Set(key, value)
				}
			}
			reached, _, _ := r.Lookup(req)
			assert.Same(t, rt, reached, link)
		}
	}
}

// A path is an error, or a route whose links come back to it.
func FuzzPath(f *testing.F) {
	for _, path := range []string{"/a/{b}.{c}", "/{p+}?x={y}&z#k&x-amz-a=1", "/{a:[0-9]{2}}/{*b}{?c*}", "/a b/%/{", "/{n=x/*}:go"} {
		f.Add(path, "v")
	}
	f.Fuzz(func(t *testing.T, path, value string) {
		spec, err := openapi.Parse([]byte(withPath(path, "{name: q, in: query}")))
		if err != nil || len(spec.Operations) == 0 {
			return
		}
		r := router.New()
		rt, err := spec.Operations[0].Add(r, nothing)
		if err != nil {
			return
		}
		values := template.Values{}
		for _, name := range rt.Template().Names() {
			values[name] = value
		}
		if link, err := rt.URL(values); err == nil && !strings.Contains(path, "#") {
			reached, _, _ := r.Lookup(httptest.NewRequest(http.MethodGet, link, nil))
			assert.Same(t, rt, reached, link)
		}
	})
}
