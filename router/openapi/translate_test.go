package openapi_test

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/bridge/routedata"
	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/openapi"
)

// This file has documents on both sides of each rule by which an operation becomes a template.

// described returns the template of the first operation of a document, with its constraints, styles and headers.
func described(t *testing.T, document string) string {
	t.Helper()
	rt, err := parse(t, document).Operations[0].Add(router.New(), nothing)
	if err != nil {
		return "error: " + err.Error()
	}
	text, err := json.Marshal(rt)
	require.NoError(t, err)
	var data routedata.Record
	require.NoError(t, json.Unmarshal(text, &data))
	words := []string{data.Pattern}
	for name, expr := range data.Where {
		words = append(words, name+"~"+expr)
	}
	for name, style := range data.Styles {
		words = append(words, name+":"+string(style))
	}
	for _, h := range data.Headers {
		words = append(words, h.Name+"="+h.Expr)
	}
	slices.Sort(words[1:])
	return strings.Join(words, " ")
}

func TestHowAQueryParameterIsWritten(t *testing.T) {
	for fields, want := range map[string]string{
		"explode: true": "/{?p*}", "explode: true, schema: {type: string}": "/{?p}", "explode: true, schema: {type: object}": "/{?p*}",
		"schema: {type: array}": "/{?p*} p:ownKey", "style: pipeDelimited, schema: {type: array}": "/{?p} p:pipe",
		"style: pipeDelimited": "/{?p} p:pipe", "style: pipeDelimited, schema: {type: string}": "/{?p}",
		"style: deepObject, schema: {type: array}": "/{?p*} p:brackets",
		"schema: {$ref: '#/none'}":                 "/{?p*} p:ownKey", "explode: true, schema: {$ref: '#/none'}": "/{?p*}",
		"schema: {type: [object, 'null']}": "/{?p*}", "schema: {type: [array, string]}": "/{?p*} p:ownKey", "schema: {type: [string, array]}": "/{?p*} p:ownKey",
		"schema: {oneOf: [{type: string}, {type: array}]}": "/{?p*} p:ownKey", "schema: {oneOf: [{type: string}, {type: object}]}": "/{?p}",
		"schema: {oneOf: [{type: 'null'}, {type: object}]}":      "/{?p*}",
		"schema: {allOf: [{allOf: [{type: array}]}]}":            "/{?p*} p:ownKey",
		"schema: {allOf: [{allOf: [{allOf: [{type: array}]}]}]}": "/{?p}",
	} {
		assert.Equal(t, want, described(t, withPath("/", "{name: p, in: query, "+fields+"}")), fields)
	}
	swagger := strings.Replace(withPath("/", "{name: p, in: query, schema: {type: array}}"), "openapi: 3.0.0", "swagger: '2.0'", 1)
	assert.Equal(t, "/{?p*} p:ownKey", described(t, swagger))
}

func TestHowAPathVariableIsWritten(t *testing.T) {
	long := strings.Repeat("x", 4<<10-1) + "/"
	for _, c := range []struct{ path, fields, want string }{
		{"/{+p}", "", "/{+p}"}, {"/{+p}", "explode: true", "/{+p}"}, {"/{*p}", "", "/{+p}"}, {"/{p*}", "", "/{+p}"}, {"/x{.p*}", "", "/x{.p*}"}, {"/x{;p}", "", "/x{;p}"}, {"/{}", "", "/{param}"},
		{"/{p:int}", "", "/{p}"}, {"/{p:(}", "", "/{p}"}, {"/{p=}", "", "/{p}"}, {"/{p=a}", "", "/{p} p~a"}, {"/{p=a/*}", "", "/{+p} p~a/[^/]+"},
		{"/{geo:box}", "", "/{geo%3Abox}"}, {"/{n:[0-9]+}", "", "/{n} n~[0-9]+"},
		{"/x/{p}", "x-multi-segment: true", "/x/{+p}"},
		{"/x{.p}", "style: label", "/x{.p}"}, {"/x{;p}", "style: label", "/x{;p}"},
		{"/{p*}", "style: label", "/{.p*}"}, {"/{p*}", "explode: true", "/{p*}"},
		{"/{p}", "pattern: 'a/b'", "/{+p} p~a/b"}, {"/{p}", "pattern: '^a/b$'", "/{+p} p~^a/b$"},
		{"/{p}", "pattern: '^a/b'", "/{+p} p~(?:a/b)(?s:.*)"}, {"/{p}", "pattern: 'a/b$'", "/{+p} p~(?s:.*)(?:a/b)"},
		{"/{p}", "pattern: 'a/{0}'", "/{p}"}, {"/{p}", "pattern: '[^/]+'", "/{p}"}, {"/{p}", "pattern: '(a/'", "/{p}"},
		{"/{p}", "pattern: " + long, "/{+p} p~" + long}, {"/{p}", "pattern: x" + long, "/{p}"},
		{"/x{.p}", "pattern: 'a/b'", "/x{.p}"}, {"/{p:[a-z]+}", "pattern: 'a/b'", "/{p} p~[a-z]+"},
	} {
		assert.Equal(t, c.want, described(t, withPath(c.path, "{name: p, in: path, "+c.fields+"}")), "%s %.50s", c.path, c.fields)
	}
	for name, want := range map[string]string{"p+": "/{+p%2B} p+~(?s).+", "p*": "/{p%2A}", "+p": "/{%2Bp}"} {
		assert.Equal(t, want, described(t, withPath("/{"+name+"}", "{name: '"+name+"', in: path}")), "a parameter that is declared as %s", name)
	}
}

func TestHowAPathSelectsByItsQueryOrItsFragment(t *testing.T) {
	const flag = "{name: k, in: query, allowEmptyValue: true, schema: {type: boolean}}"
	for _, c := range []struct{ path, parameters, want string }{
		{"/?k", "", "/?k"}, {"?k", "", "/?k"}, {"/?k&k", "", "/?k"}, {"/?k", "{name: k, in: query}", "/?k={k}"}, {"/{k}?k", "{name: k, in: query}", "/{k}?k"},
		{"/?k", flag, "/?k"}, {"/?k", strings.Replace(flag, "boolean", "string", 1), "/?k={k}"}, {"/?k", strings.Replace(flag, "true", "false", 1), "/?k={k}"},
		{"/?k=1", "{name: k, in: query}, {name: h, in: header}", "/?k=1"}, {"/{?a,}", "", "/{?a}"},
		{"/?{k}&{k}&{}", "", "/{?k}"}, {"/{k}?{k}", "", "/{k}"}, {"/?{k}=1", "", "/?%7Bk%7D=1"},
		{"#k=1", "", "/?k=1"}, {"/#k=1", "", "/?k=1"}, {"/#k=1", "{name: K, in: header}", "/ K=1"}, {"/?k=1", "{name: k, in: header}", "/?k=1"},
		{"/#x-amz-k", "", "/ X-Amz-K=(?s).*"}, {"/#x-amz-k=1", "{name: x-amz-k, in: query}", "/?x-amz-k=1"},
	} {
		assert.Equal(t, c.want, described(t, withPath(c.path, c.parameters)), "%s %s", c.path, c.parameters)
	}
}

// remarking is a file system that is told the remarks.
type remarking struct {
	fs.FS
	remarks []string
}

func (r *remarking) Remark(remark adapt.Remark) { r.remarks = append(r.remarks, remark.Text) }

func TestWhatIsRemarkedOn(t *testing.T) {
	const top, content = "openapi: 3.0.0\n", "{name: p, in: query, content: {}}"
	for document, want := range map[string]string{
		top + "x-ms-paths: {}": "", top + "x-ms-paths: {/a: {}}": "x-ms-paths",
		top + "---\n": "", top + "---\na: 1": "a second YAML document", top + "---\n[": "a second YAML document",
		top + "servers: [{url: /a}, {url: 'https://b.example/a/'}]": "", top + "servers: [{url: /a}, {url: /b}]": "another path",
		top + "paths: {/a: {get: {parameters: [" + content + "]}, put: {parameters: [" + content + "]}}}": `the "content"`,
	} {
		files := &remarking{FS: folder("api.yaml", document)}
		_, err := openapi.ParseFS(files, "api.yaml")
		require.NoError(t, err, document)
		if want == "" {
			assert.Empty(t, files.remarks, document)
		} else if assert.Len(t, files.remarks, 1, document) {
			assert.Contains(t, files.remarks[0], want, document)
		}
	}
}

func TestWhatIsRefused(t *testing.T) {
	refers := func(ref string) string {
		return "openapi: 3.0.0\nx: [{name: a, in: query}]\n'y': {'1': {name: b, in: query}}\npaths: {/a: {get: {parameters: [$ref: '" + ref + "']}}}"
	}
	server := func(length int) string {
		return "openapi: 3.0.0\nservers: [{url: '/{v}{v}', variables: {v: {default: " + strings.Repeat("a", length) + "}}}]"
	}
	for document, want := range map[string]string{
		refers("#/x/0"): "", refers("#/y/1"): "", refers("#/x/1"): "leads nowhere", refers("#/x/-1"): "leads nowhere", refers("#/x/a"): "leads nowhere",
		refers("urn:x"): "is a URL", refers("other.yaml#/x/0"): "OpenAPI document: line 4: the $ref \"other.yaml#/x/0\" names another file",
		"": "OpenAPI document: it is empty", "# nothing": "it is empty", "---\n": `no "openapi"`, "// a comment\n{}": "has a comment",
		"openapi: 3.0.0\npaths: text": "is not a mapping", "openapi: 3.0.0\npaths: null": "",
		"openapi: 3.0.0\r\ninfo: \"\uFFFF\x01\"\r\npaths: {}": "",
		"openapi: 3.0.0\ninfo: |\n  a:\u00A0b\n  \tc":         "", "openapi:\u00A03.0.0": "no-break space",
		"{openapi: 3.0.0, a: &a [*a]}": "aliases multiply",
		server(32 << 10):               "", server(32<<10 + 1): "over 64 KiB",
	} {
		_, err := openapi.Parse([]byte(document))
		if want == "" {
			assert.NoError(t, err, "%.200s", document)
		} else {
			assert.ErrorContains(t, err, want, "%.200s", document)
		}
	}
	_, err := openapi.ParseFS(folder("a.yaml", refers("#/none")), "a.yaml")
	assert.ErrorContains(t, err, "OpenAPI document: a.yaml: line 4")
}

func TestNullAndMergeKeysMeanWhatTheirLanguageSays(t *testing.T) {
	assert.Empty(t, parse(t, "openapi: 3.0.0\npaths: {/a: {get: {operationId: null}}}").Operations[0].ID)
	assert.Empty(t, parse(t, "openapi: 3.0.0\nservers: [{url: '?a'}]").BasePath)
	assert.Equal(t, "/", parse(t, `{"openapi": "3.0.0", "paths": {"\/": {"get": {}}}}`).Operations[0].Path)
	many := strings.Repeat(`"x": 0, `, 20)
	assert.Empty(t, parse(t, `{"openapi": "3.0.0", "paths": {"/": {"get": {`+many+`"<<": {"operationId": "a"}}}}}`).Operations[0].ID)
	servers := `{"url": "/a"}` + strings.Repeat(`, {"url": "/b"}`, 9)
	assert.Equal(t, "/a", parse(t, `{"openapi": "3.0.0", "servers": [`+servers+`]}`).BasePath)
}

func TestAHandlerUnderAMethodAndAPathComesBeforeOneUnderAnID(t *testing.T) {
	spec := parse(t, "openapi: 3.0.0\npaths: {/a: {get: {operationId: a}}}")
	assert.NoError(t, spec.Register(router.New(), map[string]http.Handler{"GET /a": nothing}))
}

func TestAConflictIsNotMendedByDroppingAPattern(t *testing.T) {
	r, op := router.New(), parse(t, withPath("/{p}", "{name: p, in: path, pattern: 'a/b'}")).Operations[0]
	_, err := op.Add(r, nothing)
	require.NoError(t, err)
	_, err = op.Add(r, nothing)
	assert.ErrorContains(t, err, "conflicts")
}

// Each parameter is read once, however often it is used, so a further use allocates little.
func TestAParameterThatIsReferredToIsReadOnce(t *testing.T) {
	if testkit.Race {
		t.Skip("the race detector allocates")
	}
	const parameter = `{"name": "p", "in": "path", "pattern": "^a/[a-z]+/b$"}`
	for _, form := range [][2]string{
		{`{"openapi": "3.0.0", "p": ` + parameter + `, "paths": {"/": {"get": {"parameters": [%s{}]}}}}`, `{"$ref": "#/p"}, `},
		{"openapi: 3.0.0\np: &p " + parameter + "\npaths: {/: {get: {parameters: [%s{}]}}}", "*p, "},
	} {
		allocs := func(uses int) float64 {
			document := fmt.Sprintf(form[0], strings.Repeat(form[1], uses))
			return testing.AllocsPerRun(2, func() { parse(t, document) })
		}
		assert.Less(t, (allocs(200)-allocs(100))/100, 8.0, form[1])
	}
}
