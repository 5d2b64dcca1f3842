package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheToolReadsOnlyBelowTwoFolders(t *testing.T) {
	top := t.TempDir()
	for _, name := range []string{"work", "docs", "secret"} {
		require.NoError(t, os.Mkdir(filepath.Join(top, name), 0o700), name)
		require.NoError(t, os.WriteFile(filepath.Join(top, name, "item.yaml"), []byte("\nget: {servers: [url: /v2]}"), 0o600), name)
	}
	require.NoError(t, os.Symlink("../secret/item.yaml", filepath.Join(top, "docs", "link.yaml")))
	t.Chdir(filepath.Join(top, "work"))
	for ref, want := range map[string]string{
		"item.yaml": "reaches GET /v2/a (../docs/item.yaml:2)", "../work/item.yaml": "(../work/item.yaml:2)",
		"../secret/item.yaml": "below neither", "link.yaml": "escapes",
	} {
		require.NoError(t, os.WriteFile("../docs/api.yaml", []byte("openapi: 3.0.0\npaths: {/a: {$ref: '"+ref+"'}}"), 0o600), ref)
		got := uriway("/v2/a", "route", "--explain", "../docs/api.yaml")
		assert.Contains(t, got.stdout+got.stderr, want, ref)
	}
	assert.Equal(t, "ok: 1 routes\n", uriway("openapi: 3.0.0\npaths: {/a: {$ref: item.yaml}}", "check", "-").stdout)
}

func TestTheToolSaysWhatItDoesNotRead(t *testing.T) {
	const top = "openapi: 3.2.0\npaths: {/a: {get: {}}}\n"
	with := func(parameter string) string {
		return "openapi: 3.2.0\npaths:\n  '/{a}': {get: {parameters: " + parameter + "}}"
	}
	for document, want := range map[string]struct {
		code int
		text string
	}{
		top + "---\n":                                                                        {exitYes, "ok: 1 routes"},
		top + "paths: {/b: {get: {}}}":                                                       {exitNo, `stdin:2: these paths are not read`},
		`{"openapi": "3.0.0", "paths": {}, "paths": {}}`:                                     {exitNo, `stdin:1: these paths are not read`},
		top + "---\n" + top:                                                                  {exitNo, "stdin:3: a second YAML document"},
		top + "x-ms-paths: {/b: {}}":                                                         {exitYes, `warning: stdin:3: the operations under "x-ms-paths"`},
		top + "$self: https://example.com/":                                                  {exitYes, `"$self" is not read`},
		top + "servers: [url: /v1, url: 'http://h/v1', url: /v2]":                            {exitYes, "another path than the first"},
		with("[{name: q, in: querystring}]"):                                                 {exitYes, `"querystring" is not read`},
		with("[{name: q, in: query, content: {}}]"):                                          {exitYes, `"content" of the parameter "q"`},
		with("[{name: q, in: query, schema: {$ref: gone}}]"):                                 {exitYes, "schema is not read"},
		with("[{name: a, in: path, schema: {pattern: '(?=a)/'}}]"):                           {exitYes, "the pattern is not read"},
		"openapi: 3.0.0\npaths:\n  $ref: '#/p'\n  /b: {get: {}}\np: {/a: {get: {}}}":         {exitYes, "stdin:4: this path is not read"},
		top + "servers: {$ref: '#/gone'}":                                                    {exitYes, "stdin:3: the base path is not read"},
		top + "servers: [url: api.v1.beta]":                                                  {exitYes, `stdin:3: "api.v1.beta" is read as a host`},
		"openapi: 3.0.0\npaths:\n  /a: {get: {}}\n  /b:\n    $ref: #/x\n":                    {exitYes, "stdin:5: this $ref is empty"},
		"openapi: 3.0.0\npaths:\n  /a#clone+json:\n    post: {}":                             {exitYes, `stdin:3: the "#" in this path makes "clone+json"`},
		"openapi: 3.0.0\npaths:\n  /a:\n    get: {}\n    x-amazon-apigateway-any-method: {}": {exitYes, `stdin:5: the operation under "x-amazon`},
		with("{name: q}"):                                                                    {exitYes, "not a list"},
		"openapi: 3.0.0\npaths:\n\t/a: {}":                                                   {exitUsage, "line 3: it is indented with a tab"},
		"{\n// the version\n\"openapi\": \"3.0.0\"}":                                         {exitUsage, "line 2: it has a comment"},
		"/* ours */ {\"openapi\": \"3.0.0\"}":                                                {exitUsage, "line 1: it has a comment"},
		"{\"openapi\": \"3.0.0\", // new\n\"paths\": {}}":                                    {exitUsage, "line 1: it has a comment"},
		"openapi:\u00A03.0.0\npaths: {/a: {get: {}}}":                                        {exitUsage, "line 1: a no-break space"},
	} {
		got := uriway(document, "check", "-")
		assert.Equal(t, want.code, got.code, document)
		assert.Contains(t, got.stdout+got.stderr, want.text, document)
	}
}
