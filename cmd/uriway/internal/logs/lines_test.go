package logs_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/cmd/uriway/internal/logs"
	"github.com/uriway/uriway/internal/textfile"
)

func TestALineMayBeJustAURL(t *testing.T) {
	assertLines(t, logs.Options{}, "/0", []reading{
		{"# a comment\n/a", "GET /a"}, {"/a,1\n/b,2", "GET /a,1; GET /b,2"}, {"url,status\n/a,200", "?; GET /a,200"}, {"x,y\n/a,200", "?; GET /a,200"},
		{"proppatch /a", "PROPPATCH /a"}, {"Proppatch /a", "?"}, {"GET /a b HTTP/1.1", "GET /a%20b"}, {"GET a b HTTP/1.1", "?"}, {"GET /a b", "?"},
		{"/a /b /c HTTP/1.1", "?"}, {"/ HTTP/2", "GET /"}, {"GET a.example/x y HTTP/1.1", "GET a.example /x%20y"}, {"GET http:/x y HTTP/1.1", "?"},
		{"GET ab//x y HTTP/1.1", "?"}, {"a.example:80", "GET a.example /"}, {"a.example", "?"}, {"a.example?q=1", "GET a.example /?q=1"},
		{"CONNECT a_b:x", "?"}, {"CONNECT intranet", "CONNECT intranet /"}, {"CONNECT /chat", "CONNECT /chat"},
		{"/a/{b}", "GET /a/%7Bb%7D"}, {"{ not JSON", "?"}, {"/a{", "GET /a%7B"}, {"/a?x={,", "GET /a?x={,"}, {"a}", "?"},
		{`{"path":"/a"},`, "?"}, {"GET /a 200 5 - 1 ms", "GET /a"}, {"GET * 200 5 - 1 ms", "?"},
		{`method=PUT path=/a "GET /b HTTP/1.1" 200`, "GET /b"},
		{`method=PUT path=/a host=- fwd=x`, "PUT /a"}, {`{"path":"/a","host":"_"}`, "GET /a"},
	})
}

func TestARequestIsFoundBetweenQuotes(t *testing.T) {
	const envoy = `[2026-01-02T10:00:00Z] "GET /a HTTP/1.1" 200 - 0 5 1 1 "-" "curl" "id" `
	assertLines(t, logs.Options{}, "/0", []reading{
		{common + `"/a" 200 5`, "GET /a"}, {common + `"get /a" 200 5`, "GET /a"}, {common + `"see the /a" 200 5`, "-"}, {common + `"" 400 0`, "-"},
		{common + `"hello" world`, "?"}, {`it said "/a" twice`, "?"}, {`it said "hello" 200 times`, "?"}, {`[time]"/a" 200`, "?"},
		{common + `"GET /a\u0141\xff\q HTTP/1.1" 200 5`, "GET /a%5Cu0141%FF%5Cq"}, {common + `"GET /\u0100 HTTP/1.1" 200 5`, "GET /%5Cu0100"},
		{common + `"GET /é HTTP/1.1" 200 5`, "GET /%C3%A9"}, {common + `"GET /a#22 HTTP/1.1" 200 5`, "GET /a"},
		{s3 + `REST.COPY.OBJECT_GET k - 200`, "-"}, {s3 + `REST.GET.OBJECT k "GET /b1/k HTTP/1.1" 200`, "GET /b1/k"},
		{envoy + `"backend" "10.0.0.1:80"`, "GET backend /a"}, {envoy + `"-" "-"`, "GET /a"}, {`word ` + common + `"GET /a HTTP/1.1" 200 5`, "GET /a"},
		{`x "GET /a HTTP/1.1" 200 "-" "a.example" "10.0.0.1:80"`, "GET /a"}, {`"GET /a HTTP/1.1" 200 {"path":"/b"}`, "GET /a"},
	})
}

func TestWhyALineIsUnreadable(t *testing.T) {
	for line, want := range map[string]string{
		`x "GET /a`: "is not closed", common + `"\x16\x03`: "is not closed", `it said "hello`: "is not a URL, a method",
		"/a 200": "follows the URL", "/a 200 5": "is not a URL, a method", `{"a":}`: "is not JSON", `{"a":`: "is not a URL",
		`{"path":"/a b c"`: "is not a URL, a method", "{\n\"a\":\"" + strings.Repeat(strings.Repeat("x", 1<<20)+"\",\n\"a\":\"", 34) + "\"\n}": "larger than 32 MiB",
	} {
		var last error
		require.NoError(t, logs.Read(textfile.Decode(strings.NewReader("/0\n"+line)), logs.Options{}, func(e logs.Entry) error {
			last = e.Err
			return nil
		}), line)
		assert.ErrorContains(t, last, want, "%.50s", line)
	}
}

// A pipe may have no more to give for a long time, as under "tail -f".
func TestAnEntryIsEmittedBeforeMoreIsRead(t *testing.T) {
	errStop := errors.New("stop")
	for _, start := range []string{"/a\n", `{"path":"/a"}` + "\n", "method,url\nGET,/a\n", "#Fields: cs-uri\n/a\n", "/a,x\n/b\n", `[{"path":"/a"}`, "{\n\"path\":\"/a\"\n} /b\n"} {
		more := &countingReader{}
		err := logs.Read(textfile.Decode(io.MultiReader(strings.NewReader(start), more)), logs.Options{}, func(logs.Entry) error { return errStop })
		assert.EqualError(t, err, "stop", start)
		assert.Zero(t, more.reads, start)
	}
}

// This file has lines on both sides of each rule by which a format is told from another.

// A reading is a file, and what read returns for it, or "error: " and a part of its error.
type reading struct{ file, want string }

func assertReadings(t *testing.T, opts logs.Options, readings []reading) {
	t.Helper()
	for _, c := range readings {
		got, err := read(c.file, opts)
		if cause, isError := strings.CutPrefix(c.want, "error: "); isError {
			assert.ErrorContains(t, err, cause, "%.300s", c.file)
		} else if assert.NoError(t, err, "%.300s", c.file) {
			assert.Equal(t, c.want, got, "%.300s", c.file)
		}
	}
}

// assertLines reads each line after one that is surely a request.
func assertLines(t *testing.T, opts logs.Options, first string, readings []reading) {
	t.Helper()
	for _, c := range readings {
		assertReadings(t, opts, []reading{{first + "\n" + c.file, "GET /0; " + c.want}})
	}
}

type countingReader struct{ reads int }

func (r *countingReader) Read([]byte) (int, error) {
	r.reads++
	return 0, io.EOF
}

func TestALineIsReadBehindAPrefixOrBesideDamagedOnes(t *testing.T) {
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
		assertReadHoweverSaved(t, c[0], c[0]+"\n", c[1])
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
