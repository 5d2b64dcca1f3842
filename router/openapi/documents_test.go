package openapi_test

// These are about documents that once lost a route, a base path or a machine's memory.

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/openapi"
	"github.com/uriway/uriway/template"
)

func TestOnlyAPatternWhoseEveryValueHasASlashTakesSeveralSegments(t *testing.T) {
	for pattern, isSeveral := range map[string]bool{
		"^[A-Za-z0-9+/]+=*$": false, "^arn:[a-z0-9:/-]+$": false, "a(/b)?": false, "a/b|cd": false, "(a/)*b": false, "(a/){0,2}b": false,
		"ab/[^/]+": true, "(ab/)+cd": true, "ab[/]cd|x/y": true, "^ab/": true, "(ab/){1,2}cd": true,
	} {
		r := router.New()
		op := parse(t, withPath("/keys/{k}", fmt.Sprintf("{name: k, in: path, schema: {pattern: %q}}", pattern))).Operations[0]
		rt, err := op.Add(r, http.NotFoundHandler())
		require.NoError(t, err, pattern)
		link, err := rt.URL(template.Values{"k": "ab/cd"})
		require.NoError(t, err, pattern)
		_, _, takesBoth := r.Lookup(httptest.NewRequest(op.Method, "/keys/ab/cd", nil))
		assert.Equal(t, []bool{isSeveral, isSeveral}, []bool{takesBoth, link == "/keys/ab/cd"}, pattern)
	}
}

func TestServersThatAreReferredToOrRelative(t *testing.T) {
	for servers, want := range map[string]string{
		"{$ref: '#/x-all'}": "/v2", "[{$ref: '#/x-all/0'}]": "/v2", "[url: api.php]": "/api.php", "[url: index.php/api]": "/index.php/api", "[url: a.example/v1]": "/v1",
	} {
		assert.Equal(t, want, parse(t, "{openapi: 3.0.0, x-all: [url: /v2], paths: {}, servers: "+servers+"}").BasePath, servers)
	}
}

func TestAnExplodedEnumTakesNoOtherKeys(t *testing.T) {
	for _, schema := range []string{"{enum: [a, b]}", "{const: a}", "{oneOf: [{enum: [1]}]}", "{enum: [[a], [b]]}"} {
		r := router.New()
		op := parse(t, withPath("/a", "{name: s, in: query, explode: true, schema: "+schema+"}")).Operations[0]
		_, err := op.Add(r, http.NotFoundHandler())
		require.NoError(t, err, schema)
		_, vars, _ := r.Lookup(httptest.NewRequest(op.Method, "/a?other=1", nil))
		assert.False(t, vars.Has("s"), schema)
	}
}

func TestALineSeparatorInADescriptionIsText(t *testing.T) {
	for _, description := range []string{"one\u2028two", "|\n        one\u2029two", "'one\u2028---'"} {
		spec := parse(t, "openapi: 3.1.0\npaths:\n  /a:\n    get:\n      description: "+description+"\n    put: {}\n")
		require.Len(t, spec.Operations, 2, description)
		assert.Equal(t, 6+strings.Count(description, "\n"), spec.Operations[1].Line, description)
	}
}

func TestASlashThatStartsNoCommentIsNotCalledOne(t *testing.T) {
	spec := parse(t, `{"openapi": "3.1.0", "paths": {/a: {"get": {}}}}`) // it is YAML
	require.Len(t, spec.Operations, 1)
	assert.Equal(t, "/a", spec.Operations[0].Path)

	_, err := openapi.Parse([]byte(`{"openapi": "3.1.0"/, "paths": {}}`))
	assert.ErrorContains(t, err, "line 1: invalid character '/'")
}

// allocatedBy returns how many times the size of a document Parse allocates, and its error.
func allocatedBy(text string) (times int, err error) {
	document := []byte(text)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err = openapi.Parse(document)
	runtime.ReadMemStats(&after)
	return int(after.TotalAlloc-before.TotalAlloc) / len(document), err
}

func TestASlipAtTheStartOfLargeJSONIsRefusedCheaply(t *testing.T) {
	members := `"openapi": "3.0.0", "paths": {}, "x": [` + strings.Repeat(`{"a": [1, 2]}, `, 50_000) + "1]}"
	for _, slip := range [][2]string{{"{{", ""}, {"{,", ""}, {"[{", ""}, {"[{", "]"}, {"{ {", "}"}} {
		times, err := allocatedBy(slip[0] + members + slip[1])
		require.Error(t, err, slip)
		assert.Less(t, times, 15, slip)
	}
}

func TestLinesBeforeJSONAreNamedAndRefusedCheaply(t *testing.T) {
	document := `{"openapi": "3.0.0", "paths": {}, "x": [` + strings.Repeat(`{"a": [1, 2]}, `, 50_000) + "1]}\n"
	for _, lead := range []string{"Warning: old\n", "HTTP/1.1 200 OK\r\nServer: a\r\n\r\n", "\n> api@1.0.0 spec\n> node spec.js\n\n", "[INFO] done\n", "-----\n"} {
		times, err := allocatedBy(lead + document)
		require.ErrorContains(t, err, fmt.Sprintf("line %d: the JSON starts here, after other text", 1+strings.Count(lead, "\n")), "after %q", lead)
		assert.Less(t, times, 10, "after %q", lead)
	}
}

func TestYAMLMayHaveALineThatStartsLikeJSON(t *testing.T) {
	const block, flow = "openapi: 3.0.0\npaths: {/a: {get: {}}}\n", `{"openapi": "3.0.0", "paths": {"/a": {"get": {}}}}`
	for name, document := range map[string]string{
		"after a comment":      "# a\n" + flow,
		"as a second document": block + "---\n" + flow,
		"inside a list":        block + "x: [\n" + flow + "\n ]",
	} {
		spec, err := openapi.Parse([]byte(document))
		require.NoError(t, err, name)
		assert.Len(t, spec.Operations, 1, name)
	}
}

func TestFlowYAMLKeepsItsLinesAndCostsWhatBlockYAMLDoes(t *testing.T) {
	items := "[" + strings.Repeat(`{a: [1, 2]}, `, 5000) + "]"
	usual, err := allocatedBy("openapi: 3.0.0\npaths: {}\nx: " + items)
	require.NoError(t, err)
	for _, lead := range []string{"", " \n\t", "# a {\n", "---\n", "--- ", "%YAML 1.2\r\n---\r\n# b\r\n\r\n  ", "--- # c\n"} {
		document := lead + "{openapi: 3.0.0, paths: {/a: {get: {}}}, x: " + items + "}"
		assert.Equal(t, 1+strings.Count(lead, "\n"), parse(t, document).Operations[0].Line, "after %q", lead)
		times, err := allocatedBy(document[:len(document)-2])
		require.Error(t, err, "after %q", lead)
		assert.Less(t, times, 2*usual, "after %q", lead)
	}
}

func TestRefusingLargeJSONTakesLittleMemory(t *testing.T) {
	start := `{"openapi": "3.0.0", "paths": {"/a": {"get": {}}}, "x": [` + strings.Repeat(`{"a": [1, 2]}, `, 50_000)
	for end, want := range map[string]string{
		"": "line 1", `"a`: "line 1", `1 2]}`: "line 1", `1}]`: "line 1", `"\q"]}`: "line 1", "1]}}": "text follows", "// a\n1]}": "comment", "]}": "", "\"a\tb\"]}": "",
	} {
		times, err := allocatedBy(start + end)
		assert.Less(t, times, 10, end)
		if want == "" {
			assert.NoError(t, err, end)
		} else {
			assert.ErrorContains(t, err, want, end)
		}
	}
}
