package logs_test

// This file has the rarer lines of each format, and damaged files.

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/cmd/uriway/internal/logs"
)

func TestRarerLines(t *testing.T) {
	const (
		gin   = `[GIN] 2026/10/10 - 13:55:36 | 200 | 1ms | 192.0.2.1 | `
		entry = `{"_x":{"a":[1,{}]},"request":{"method":"GET","url":"https://a.example/h","headers":[{"name":"A","value":"\u00e9\"\\"}]}}`
	)
	for _, c := range [][2]string{
		{`at=info method=PUT path="/a?b=1" host=a.example status=200`, "PUT a.example /a?b=1"},
		{`Oct 10 13:55:36 web caddy[7]: {"request":{"method":"GET","uri":"/x"}}`, "GET /x"},
		{`level=info msg="` + common + `\"GET /in HTTP/1.1\" 200 5"`, "GET /in"},
		{`"web-1" ` + common + `"GET /second HTTP/1.1" 200 5`, "GET /second"},
		{common + `"GET /caf\xC3\xA9 HTTP/1.1" 200 5`, "GET /caf%C3%A9"},
		{common + `"GET /a b HTTP/1.1" 400 5`, "GET /a%20b"},
		{common + `"\x16\x03\x01" 400 0` + "\n/a", "-; GET /a"},
		{"/a\n" + common + `"GET /cut`, "GET /a; ?"},
		{"_:80 " + common + `"GET /a HTTP/1.1" 200 5`, "GET /a"},
		{"[GIN-debug] GET /ping --> main.ping (3 handlers)\n" + gin + `GET "/a b?c=%20"`, "-; GET /a%20b?c=%20"},
		{`{"msg":"open /etc/hosts"}` + "\n" + `{"uri":"/a"}` + "\n" + `{"uri":}`, "-; GET /a; ?"},
		{`{"log":{"pages":[{"id":"1"}],"entries":[{"request":{"method":"GET","url":"data:,x"}},` + entry + `]}}`, "-; GET a.example /h"},
		{"#Fields: cs-method cs(Host) cs-uri-stem x-edge-location\nGET\ta.example\t/a%2520b\tOSL1", "GET a.example /a%20b"},
		{"#Fields: cs-method cs-uri-stem\nGET /a\nGET /b 200\n#Fields: cs-uri-stem cs-method\n/c PUT", "GET /a; ?; PUT /c"},
		{"url,note\n/a,\"two\nlines\"\n,\n-,none\n/b,x,y", "GET /a; -; ?"},
		{"url,note\n/a,x\n/b,\"open", "GET /a; ?"},
		{"Seite;Aufrufe\n/a,b;12\n/c;3", "GET /a,b; GET /c"},
		{"/map/1,2\n/map/3,4", "GET /map/1,2; GET /map/3,4"},
		{"/a\n/b 200", "GET /a; ?"},
		{strings.Repeat("no request here\n", 12) + "/a", strings.Repeat("?; ", 11) + "GET /a"},
	} {
		for _, saved := range savedForms(t, c[0]+"\n") {
			got, err := read(saved, logs.Options{})
			require.NoError(t, err, c[0])
			assert.Equal(t, c[1], got, c[0])
		}
	}
}

func TestRarerFields(t *testing.T) {
	for _, c := range [][3]string{
		{`t=1 where="/x"`, "where", "GET /x"},
		{`{"raw":"` + common + `\"PUT /x HTTP/1.1\" 200 5"}`, "raw", "PUT /x"},
		{"/a,12\n/b,3", "0", "GET /a,12; GET /b,3"},
		{"/a,12\nb,3", "1", "GET /a; ?"},
	} {
		got, err := read(c[0], logs.Options{Field: c[1]})
		require.NoError(t, err, c[0])
		assert.Equal(t, c[2], got, c[0])
	}
}

func TestAFileThatCannotBeReadNamesTheCause(t *testing.T) {
	for text, cause := range map[string]string{
		"/a,12\n/b,3":              "CSV without a header",
		`{"when":"1","page_":"x"}`: "has the fields",
		`{"log":{"entries":[{"request":{"method":"GET","url":"https://a.example/"}}`: "the JSON is damaged",
		`{"log":{"entries":[]}} {}`: "text follows its end",
		"\x1f\x8b\x08":              "EOF",
	} {
		_, err := read(text, logs.Options{})
		assert.ErrorContains(t, err, cause, text)
	}
}
