package logs_test

import (
	"bufio"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/cmd/uriway/internal/logs"
	"github.com/uriway/uriway/internal/textfile"
)

func TestARequestIsFoundInALineOfJSON(t *testing.T) {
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

func TestARequestIsFoundInEachEntryOfADocument(t *testing.T) {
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

func TestAJSONLineWithoutAMethodIsNoRequestWhereOthersHaveOne(t *testing.T) {
	const (
		start   = `{"msg":"admin endpoint started","address":"localhost:2019"}` + "\n"
		file    = `{"msg":"loaded","path":"/etc/app.conf"}` + "\n"
		request = `{"request":{"method":"PUT","uri":"/a"}}` + "\n"
	)
	assert.Equal(t, []string{"3 PUT /a", "5 PUT /a"}, requestsIn(t, start+file+request+file+request, logs.Options{}))
	assert.Equal(t, []string{"1 GET /etc/app.conf"}, requestsIn(t, file, logs.Options{}))
	assert.Len(t, requestsIn(t, strings.Repeat(file, 2500), logs.Options{}), 2500)
}

// requestsIn returns the line, the method and the URL of each request in a log.
func requestsIn(t *testing.T, text string, opts logs.Options) (requests []string) {
	require.NoError(t, logs.Read(bufio.NewReader(strings.NewReader(text)), opts, func(e logs.Entry) error {
		if e.Request != nil {
			requests = append(requests, fmt.Sprint(e.Line, " ", e.Request.Method, " ", e.Request.Host, e.Request.RequestURI))
		}
		return e.Err
	}))
	return requests
}
