package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

const petsDocument = `openapi: 3.0.0
servers: [{url: "https://example.com/v1"}]
paths:
  /pets/{id}:
    get: {operationId: show}
    delete: {operationId: remove}
`

func TestAnOpenAPIDocumentIsARouteFile(t *testing.T) {
	files(t, "pets.yaml", petsDocument, "twins.yaml", petsDocument+"  /pets/{name}:\n    get: {operationId: byName}\n")
	assert.Equal(t, 0, uriway("", "check", "pets.yaml").code)
	twins := uriway("", "check", "twins.yaml")
	assert.Equal(t, 1, twins.code)
	assert.Regexp(t, `(?s)twins.yaml:8.*byName.*5`, twins.stdout)

	const log = `192.0.2.1 - - [10/Oct/2026:13:55:36 +0000] "GET /v1/pets/7 HTTP/1.1" 200 5
192.0.2.1 - - [10/Oct/2026:13:55:36 +0000] "GET /pets/7 HTTP/1.1" 404 5
192.0.2.1 - - [10/Oct/2026:13:55:36 +0000] "-" 408 0
`
	assert.Equal(t, outcome{1, "1\tGET /v1/pets/{id}\tshow\n0\tDELETE /v1/pets/{id}\tremove\n1\t(no route)\n1\t(no request)\n", ""},
		uriway(log, "route", "--count", "pets.yaml"))
}

func TestRouteKeepsTheHostAndTakesAField(t *testing.T) {
	files(t, "routes", "{shop}.example.com/{id}\n")
	assert.Contains(t, uriway(`{"host":"a.example.com","uri":"/7"}`, "route", "routes").stdout, `"vars":{"shop":"a","id":"7"}`)
	assert.Contains(t, uriway("n;landing\n1;a.example.com/7\n", "route", "--field", "landing", "routes").stdout, `"vars":{"shop":"a","id":"7"}`)
}

func TestRegexpIsWrittenInEachFlavor(t *testing.T) {
	for flavor, group := range map[string]string{"re2": "(?P<id>", "pcre": "(?P<id>", "javascript": "(?<id>", "python": "(?P<id>"} {
		assert.Contains(t, uriway("", "regexp", "--flavor", flavor, "/users/{id}").stdout, "^/users/"+group, flavor)
	}
	assert.Contains(t, uriway("", "regexp", "/users/{id}").stdout, "^/(?:u|%75)")
	bad := uriway("", "regexp", "--flavor", "posix", "/a")
	assert.Equal(t, 2, bad.code)
	assert.Contains(t, bad.stderr, "javascript")
}

func TestAnAssumedMethodIsSaidOnce(t *testing.T) {
	files(t, "routes", "GET /a\nPOST /a\n")
	got := uriway("url,did\n/a,send\n/a,send\n", "route", "--count", "routes")
	assert.Equal(t, 1, strings.Count(got.stderr, "GET is assumed"))
	assert.Equal(t, outcome{0, "2\tPOST /a\n0\tGET /a\n", ""}, uriway("url,did\n/a,POST\n/a,post\n", "route", "--count", "--method-field", "did", "routes"))
	assert.Empty(t, uriway("/a\n", "route", "routes").stderr)
}

func TestARefusalNamesItsCause(t *testing.T) {
	const japanese = "\x93\xfa\x96\x7b\x8c\xea" // in Shift JIS
	files(t, "routes", "/a\n")
	for _, c := range []struct{ text, command, want string }{
		{"\x28\xB5\x2F\xFD\x00", "route routes", "zstd -dc FILE |"},
		{"\xFD7zXZ\x00\x00", "route routes", "xz -dc FILE |"},
		{"\xFD7zXZ\x00\x00", "check -", "compressed with xz"},
		{"/" + japanese, "check -", "Shift JIS"},
		{"/l\x92\xe9t\xe9", "check -", "not UTF-8"},
		{"openapi: 3.0.0\npaths: {'/" + japanese + "': {get: {}}}", "check -", "Shift JIS"},
		{japanese + " " + japanese + " x", "route routes", "Shift JIS"},
		{"{\n// ours\n\"url\": \"/a\"\n}", "route routes", "a comment"},
		{"[{\"url\": \"/a\"}, /* ours */ {}]", "route routes", "a comment"},
		{"[ // ours\n{\"format\": 1}]", "check -", "a comment"},
		{"<sitemapindex></sitemapindex>", "route routes", "an index of sitemaps"},
		{"<?xml version='1.0'?><feed/>", "route routes", "no sitemap"},
	} {
		got := uriway(c.text, strings.Fields(c.command)...)
		assert.Equal(t, exitUsage, got.code, c.text)
		assert.Contains(t, got.stderr, c.want, c.text)
	}
	assert.Zero(t, uriway("openapi: 3.0.0\ninfo: {title: '"+japanese+"'}\npaths: {/a: {get: {}}}", "check", "-").code)
}
