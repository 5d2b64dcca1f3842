package main

import (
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

func TestRegexpFlavors(t *testing.T) {
	for flavor, group := range map[string]string{"re2": "(?P<id>", "pcre": "(?P<id>", "javascript": "(?<id>", "python": "(?P<id>"} {
		assert.Contains(t, uriway("", "regexp", "--flavor", flavor, "/users/{id}").stdout, "^/users/"+group)
	}
	assert.Contains(t, uriway("", "regexp", "/users/{id}").stdout, "^/(?:u|%75)")
	bad := uriway("", "regexp", "--flavor", "posix", "/a")
	assert.Equal(t, 2, bad.code)
	assert.Contains(t, bad.stderr, "javascript")
}
