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

func TestBareLines(t *testing.T) {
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

func TestQuotedLines(t *testing.T) {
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
		}))
		assert.ErrorContains(t, last, want, "%.50s", line)
	}
}

func TestJSONLines(t *testing.T) {
	nested := func(depth int) string {
		return strings.Repeat(`{"a":`, depth) + `{"method":"PUT","path":"/a"}` + strings.Repeat("}", depth)
	}
	batched := func(depth int) string {
		return strings.Repeat(`{"records":[`, depth) + `{"path":"/a"}` + strings.Repeat("]}", depth)
	}
	const attributes = `[{"key":"url.full","value":{"stringValue":"/a"}}]`
	assertLines(t, logs.Options{}, "/0", []reading{
		{nested(15), "PUT /a"}, {nested(16), "-"}, {batched(16), "GET /a"}, {batched(17), "-"},
		{`{"` + strings.Repeat("k", 1017) + `":{"fullurl":"/a"}}`, "GET /a"}, {`{"` + strings.Repeat("k", 1018) + `":{"fullurl":"/a"}}`, "-"},
		{`{"records":null}`, "-"}, {`{"records":[1]}`, "-"}, {`{"entries":{"method":"PUT","path":"/a"}}`, "PUT /a"},
		{`{"attributes":` + attributes + `}`, "GET /a"}, {`{"others":` + attributes + `}`, "-"},
		{`{"attributes":[{"key":"a","value":{"value":{"fullurl":"/a"}}}]}`, "-"},
		{`{"kind":"SPAN_KIND_CLIENT","attributes":` + attributes + `}`, "-"}, {`{"SpanKind":3,"Attributes":` + attributes + `}`, "-"},
		{`{"kind":3,"attributes":[],"msg":"GET /a HTTP/1.1"}`, "GET /a"}, {`{"a":" {\"fullurl\":\"/a\"}"}`, "-"},
		{`{"uri":"/\x00\xFF\/","args":""}`, "GET /%00%FF/"}, {`{"uri":"/a","args":"q=\xFF"}`, "GET /a?q=%FF"}, {"{\"path\":\"/\uF800\"}", "GET /%EF%A0%80"},
		{`{"uri":"/100%","args":""}`, "GET /100%25"}, {`{"uri":"/a?","args":""}`, "GET /a%3F"}, {`{"path":"/a%20b","args":""}`, "GET /a%20b"},
		{`{"uri":"http://a.example/a%20b","args":""}`, "GET a.example /a%20b"}, {`{"request":"GET /a HTTP/1.1","args":"q=1"}`, "GET /a"},
		{`{"path":"/a b","method":"PUT"}`, "PUT /a%20b"}, {`{"path":"*","method":"OPTIONS"}`, "OPTIONS *"},
		{`{"cs-uri-stem":"/a%2520b","x-host-header":"a.example"}`, "GET a.example /a%20b"},
		{`{"refererurl":"/a","method":"PUT"}`, "-"}, {`{"path":"/a","other":{"m":"PUT"}}`, "GET /a"}, {`{"path":"/a","a_method":"put","m":"PUT"}`, "PUT /a"},
		{`{"requesturi":"/b","request":"PUT /a HTTP/1.1"}`, "PUT /a"}, {`{"resource":"/a"}`, "-"}, {`{"url":"/a","path":"/b"}`, "GET /a"},
		{`{"a":{"fullurl":"/a"}}`, "GET /a"}, {`{"path":"/a","msg":"\"GET /b HTTP/1.1\""}`, "GET /a"}, {`{"request":"GET /a?q=\"x\" HTTP/1.1"}`, `GET /a?q="x"`},
		{"{\n\"a\":\"{\",\"b\":\"\\\\\",\n\"path\":\"/a\"\n}", "GET /a"}, {"{\n\\}\n/a", "?; GET /a"},
	})
	assertLines(t, logs.Options{Field: "link"}, `{"link":"/0"}`, []reading{
		{`{"a":{"link":"/a"}}`, "GET /a"}, {`{"link":"-"}`, "-"}, {`{"link":"/a?q=\"x\""}`, `GET /a?q="x"`}, {`{"link":"*","method":"OPTIONS"}`, "OPTIONS *"},
		{`{"link":"nowhere"}`, "?"}, {`{"link":"/a b","method":"PUT"}`, "PUT /a%20b"},
	})
}

func TestColumnsByNumber(t *testing.T) {
	assertReadings(t, logs.Options{Field: "0"}, []reading{{"/a,1\n/b,2", "GET /a,1; GET /b,2"}, {`"GET /a HTTP/1.1" 200`, "error: no line"}})
	assertReadings(t, logs.Options{Field: "-1"}, []reading{{"/a", "GET /a"}})
	assertReadings(t, logs.Options{Field: "2"}, []reading{
		{"1,/a\n2\n3,PUT /b HTTP/1.1", "GET /a; ?; PUT /b"}, {"x,/a\nname,place", "GET /a; ?"}, {"1,none\n2,/a", "?; GET /a"},
		{"name,place\nx,/a", "GET /a"}, {"name,place\nx,/a\ny,z", "GET /a; ?"}, {"name\nx,/a", "?; GET /a"}, {`1 "/a b" 2`, "GET /a%20b"},
		{"#Fields: 2 x\n/a 1", "GET /a"}, {"#Fields: x\n/a", "?"},
	})
	for method, want := range map[string]string{"1": "PUT /a", "3": "POST /a", "4": "?", "0": "?"} {
		assertReadings(t, logs.Options{MethodField: method}, []reading{{"x,url,y\nPUT,/a,POST", want}})
	}
	assertReadings(t, logs.Options{MethodField: "x"}, []reading{{"x,url\nban,/a\n,Total", "BAN /a; -"}})
	assertReadings(t, logs.Options{Field: "other"}, []reading{{"x,y\n/a,200", "?; GET /a,200"}})
}

func TestTables(t *testing.T) {
	const w3c = "#Fields: x cs-uri-stem\n"
	assertReadings(t, logs.Options{}, []reading{
		// Cells.
		{"url,n\n/a,1,,\n/b,1,2\n/c", "GET /a; ?; GET /c"}, {"n,url\n1\n2,/a", "?; GET /a"}, {"url,n\n/a,x\ty", "GET /a"},
		{"n,url\n\"x\n# y\nurl,n\n\",/a\n# z\n2,/b", "GET /a; GET /b"}, {"url,n\n/a,\"x\n# y\"\n/b,1", "GET /a; GET /b"}, {"url,n\n/a,5\" wide\n/b,1", "GET /a; GET /b"}, {"url,n\n/a,\"x\n\"", "GET /a"},
		{"url,n\n/a,\"\n{\n\"\n{\n/b,1", "GET /a; ?; GET /b"}, {"url,n\n/a,url\n/b,1", "GET /a; GET /b"}, {"url,n\nx/y,url\n/b,1", "?; GET /b"},
		{w3c + "\"x /a\n1 /b", "?; GET /b"}, {w3c + "1 /a 2\n1 /b", "?; GET /b"}, {w3c + "url\n1 /b", "?; GET /b"}, {w3c + "PUT /a", "GET /a"},
		// Headers.
		{"[url],n\n/a", "?; GET /a"}, {"request,x HTTP/1.1\n/a", "?; GET /a"}, {"two words\n/a b", "error: no line"}, {"x,y\n1,2\n/a", "?; ?; GET /a"},
		{"x,y\n/a,/b", "error: looks like CSV"}, {"x y z,/c\n1,/a", "error: no line"},
		// Methods.
		{"x,y,url\nPUT,POST,/a", "PUT /a"}, {"x,url\n,/a\nPUT,/b\nsum,Total\n1", "GET /a; PUT /b; ?; ?"}, {"method,url\n,Total\nOPTIONS,*\nban,/a", "-; OPTIONS *; BAN /a"},
		{"n,url\n1,Total\n2,/a", "?; GET /a"}, {"url\nnowhere\n/a", "?; GET /a"}, {"method,x,url\n,PUT,/a", "GET /a"}, {"x,url\nCOPY,/a", "COPY /a"}, {"x,url\nPUT,/a\n,/b", "PUT /a; GET /b"},
		{"x,url\n" + strings.Repeat("view,/a\n", 64) + "PUT,/b", strings.Repeat("GET /a; ", 64) + "GET /b"},
		// Rows without a header.
		{"/a,1\n/b,x", "error: looks like CSV"}, {"/m/1,2\n/m/3,4", "GET /m/1,2; GET /m/3,4"}, {"/m/1,2,3", "error: looks like CSV"}, {"/m?a,2,3", "error: looks like CSV"},
		{strings.Repeat("/a,1\n", 7) + "/b", strings.Repeat("GET /a,1; ", 7) + "GET /b"}, {strings.Repeat("/a,1\n", 8) + "/b", "error: looks like CSV"},
		{"/a,x\n/b\nurl,n", "GET /a,x; GET /b; ?"}, {"/a,x\nurl,n\n/b,1", "GET /a,x; ?; GET /b,1"}, {"/a b,1\n/c", "?; GET /c"},
		// Rails.
		{started + "\n" + w3c + "1 /a", "DELETE /a?b=1; -"}, {started + "\nurl\n/a", "DELETE /a?b=1; -; -"}, {started + "\nStarted \"GET /a HTTP/1.1", "DELETE /a?b=1; ?"},
	})
}

func TestDocuments(t *testing.T) {
	har := func(urls ...string) string {
		return `{"log":{"entries":[{"request":{"method":"GET","url":"` + strings.Join(urls, `"}},{"request":{"method":"GET","url":"`) + `"}}]}}`
	}
	assertReadings(t, logs.Options{}, []reading{
		{har("wss://a.example/1", "/2", "data:,x"), "GET a.example /1; GET /2; -"}, {har(`/\u0041\\`, `/\"\/u`), "GET /A%5C; GET /%22/u"},
		{`{"log":{"pages":[[`, "error: the JSON is damaged"},
		{strings.Repeat(" ", 253) + `[{"path":"/a"}]`, "GET /a"}, {strings.Repeat(" ", 254) + `[{"path":"/a"}]`, "error: no line"},
		{"<urlset><sitemapindex/><other><loc>/a</loc></other><url><loc>/b</loc></url></urlset>", "GET /b"},
	})
}

// A string is cut at every place in each kind of escape.
func TestALongStringIsCutBetweenEscapes(t *testing.T) {
	for shift := range 9 {
		body := strings.Repeat("x", textfile.MaxLine-shift) + `\u0041\"\\u\u0042x`
		assertReadings(t, logs.Options{}, []reading{{`[{"body":"` + body + `","path":"/a"}]`, "GET /a"}})
	}
}

func TestAnEntryOfADocumentHasTheLineOnWhichItStarts(t *testing.T) {
	var lines []int
	file := "[\n{\"path\":\"/a\",\n\"b\":\"}\"},\n\n{\n\"path\":\"/b\"}\n,{\"path\":\"/c\"\n}]"
	require.NoError(t, logs.Read(textfile.Decode(strings.NewReader(file)), logs.Options{}, func(e logs.Entry) error {
		lines = append(lines, e.Line)
		return nil
	}))
	assert.Equal(t, []int{2, 5, 7}, lines)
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

type countingReader struct{ reads int }

func (r *countingReader) Read([]byte) (int, error) {
	r.reads++
	return 0, io.EOF
}
