package openapi_test

import (
	"fmt"
	"io/fs"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/openapi"
)

// countingFS counts how often each file is opened.
type countingFS struct {
	fstest.MapFS
	opened map[string]int
}

func (c countingFS) Open(name string) (fs.File, error) {
	c.opened[name]++
	return c.MapFS.Open(name)
}

func folder(namesAndTexts ...string) countingFS {
	c := countingFS{fstest.MapFS{}, map[string]int{}}
	for ; len(namesAndTexts) > 0; namesAndTexts = namesAndTexts[2:] {
		c.MapFS[namesAndTexts[0]] = &fstest.MapFile{Data: []byte(namesAndTexts[1])}
	}
	return c
}

func TestADocumentInSeveralFiles(t *testing.T) {
	files := folder(
		"api/main.yaml", "openapi: 3.1.0\npaths:\n  /a: {$ref: 'paths/my%20a.yaml', put: {}}\n  /b: {$ref: './paths/../all.json#/~1b'}\nx-p: {name: own, in: query}",
		"api/paths/my a.yaml", "$ref: inner.yaml\n\nget: {$ref: '../ops/list.yaml'}\nput: {operationId: hidden}",
		"api/paths/inner.yaml", "delete: {}",
		"api/ops/list.yaml", "operationId: list\nparameters: [$ref: '../../common.yaml#/0', $ref: '../main.yaml#/x-p']\nresponses: {$ref: unread.yaml}",
		"api/all.json", "\uFEFF{\"/b\": {\n\"g\\u0065t\": {\"operationId\": null, \"parameters\": [{\"$ref\": \"../common.yaml#/0\"}, 7]}}}",
		"common.yaml", "- {name: tag, in: query, schema: {$ref: 'api/list.json#'}}",
		"api/list.json", `{"type": "array"}`,
		"api/ops/unread.yaml", "[",
	)
	spec, err := openapi.ParseFS(files, "./api/main.yaml")
	require.NoError(t, err)
	var got []string
	for _, op := range spec.Operations {
		rt, err := op.Add(router.New(), nothing)
		require.NoError(t, err)
		got = append(got, fmt.Sprintf("%s:%d %s %s", op.File, op.Line, rt, op.ID))
	}
	assert.Equal(t, []string{
		"api/paths/inner.yaml:1 DELETE /a ", "api/paths/my a.yaml:3 GET /a{?tag*,own} list", "api/main.yaml:3 PUT /a ", "api/all.json:2 GET /b{?tag*} ",
	}, got)
	assert.Len(t, files.opened, 7)
	for name, count := range files.opened {
		assert.Equal(t, 1, count, name)
	}
	assert.ErrorContains(t, spec.Register(router.New(), nil), "api/all.json: line 2: GET /b has no handler")
}

func TestAFaultyReferenceNamesItsFileAndLine(t *testing.T) {
	half := strings.Repeat(" ", 33<<20)
	for ref, want := range map[string]string{
		"gone.yaml": "cannot be read: d/gone.yaml", "../../up.yaml": "leads out of the folder", "https://example.com/x": "nothing is fetched",
		"//example.com/x": "nothing is fetched", "/d/item.yaml": "nothing is fetched", "item.yaml#/none": "leads nowhere", "item.yaml#name": "anchor",
		"item.yaml": "part of a cycle", "bad.yaml": "d/bad.yaml: ", ".": "not a regular file", "large.json": "64 MiB",
	} {
		main := "{\"openapi\": \"3.0.0\", \"paths\": {\"/a\": {\"$ref\": \"d/item.yaml\"}}}"
		files := folder("main.json", main, "d/item.yaml", "\n\n$ref: '"+ref+"'", "d/bad.yaml", "a: [")
		if ref == "large.json" {
			files = folder("main.json", main+half, "d/item.yaml", "\n\n$ref: large.json", "d/large.json", "{}"+half)
		}
		_, err := openapi.ParseFS(files, "main.json")
		require.ErrorContains(t, err, want, ref)
		assert.ErrorContains(t, err, "d/item.yaml: line 3", ref)
	}
	_, err := openapi.ParseFS(folder(), "main.yaml")
	require.ErrorIs(t, err, fs.ErrNotExist)
	_, err = openapi.ParseFS(nil, "main.yaml")
	require.Error(t, err)
	_, err = openapi.Parse([]byte(withPath("/a", "{$ref: p.yaml}")))
	assert.ErrorContains(t, err, "ParseFS")
}

func TestTheLimitOnAliasesCountsAllFiles(t *testing.T) {
	grown := "a0: &a0 [x, x]\n" // to about 800,000 nodes
	for i := range 16 {
		grown += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]\n", i+1, i)
	}
	files := folder("1", "openapi: 3.0.0\npaths: {/a: {$ref: a}}", "3", "openapi: 3.0.0\npaths: {/a: {$ref: a}, /b: {$ref: b}, /c: {$ref: c}}", "a", grown, "b", grown, "c", grown)
	_, err := openapi.ParseFS(files, "1")
	require.NoError(t, err)
	_, err = openapi.ParseFS(files, "3")
	assert.ErrorContains(t, err, "aliases multiply")
}

func TestJSONTakesLessThanTenTimesItsSize(t *testing.T) {
	if testkit.Race {
		t.Skip("the race detector allocates")
	}
	for name, member := range map[string]string{
		"paths":   `"/p%d/{id}":{"get":{"operationId":"op","parameters":[{"name":"id","in":"path","required":true,"schema":{"type":"string"}}],"responses":{"200":{"description":"ok"}}}},`,
		"x-other": `"s%d":{"type":"object","properties":{"a":{"enum":[1,2,3]},"b":{}}},`,
	} {
		text := []byte(`{"openapi":"3.0.0","` + name + `":{`)
		for i := range 20_000 {
			text = fmt.Appendf(text, member, i)
		}
		text = append(text, `"x-end":{}}}`...)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := openapi.Parse(text)
		runtime.ReadMemStats(&after)
		require.NoError(t, err, name)
		assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(10*len(text)), "%s: %d bytes", name, len(text))
	}
}

// Two files give an error or routes, and each is read at most once.
func FuzzReferences(f *testing.F) {
	f.Add("openapi: 3.0.0\npaths: {/a: {$ref: 'd/b#/x/0'}}\np: {name: q, in: query, schema: {$ref: '#/p'}}", "x: [{get: {parameters: [$ref: '../a#/p']}}]")
	f.Add(`{"swagger":"2.0","paths":{"$ref":"d/b"}}`, `{"/{a}":{"servers":[{"url":"/v"}],"get":{"$ref":"#/~1{a}"},"parameters":[{"name":"a","in":"path","pattern":"a/.+"}]}}`)
	f.Fuzz(func(t *testing.T, first, second string) {
		files := folder("a", first, "d/b", second)
		spec, err := openapi.ParseFS(files, "a")
		for name, count := range files.opened {
			require.Equal(t, 1, count, name)
		}
		if err != nil {
			return
		}
		for _, op := range spec.WithBasePaths().Operations {
			assert.Contains(t, []string{"a", "d/b"}, op.File)
			_, _ = op.Add(router.New(), nothing)
		}
	})
}
