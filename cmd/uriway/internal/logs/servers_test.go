package logs_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/cmd/uriway/internal/logs"
	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/internal/textfile"
)

const (
	span    = `{"kind":2,"attributes":[{"key":"http.request.method","value":{"stringValue":"PUT"}},{"key":"n","value":{"intValue":"1"}},{"key":"url.path","value":{"stringValue":"/s"}}]}`
	started = `Started DELETE "/a?b=1" for ::1 at 2026-01-02 10:00:00 +0000`
	s3      = `79a5 b1 [06/Feb/2026:00:00:38 +0000] - AmazonS3 3E57 `
)

var linesOfServers = map[string]string{
	// The method is beside the URL, at any depth.
	`{"a":{"b":{"c":{"d":{"e":{"verb":"post","path":"/x","args":"q=1","host":"h.example"}}}}},"method":"rpc"}`:   "POST h.example /x?q=1",
	`{"http":{"request":{"method":"PUT"}},"url":{"path":"/x","query":"a=1"},"log":{"file":{"path":"/var/log"}}}`: "PUT /x?a=1",
	`{"method":"PUT","file":{"path":"/tmp/x"}}` + "\n" + `{"req":{"method":"PUT","url":"/y"}}`:                   "-; PUT /y",
	`{"link":"/docs","event":{"method":"POST","path":"/x"}}`:                                                     "POST /x",
	`{"path":"/x","call":{"http_verb":"delete"}}`:                                                                "DELETE /x",
	`{"path":"/x","m":"DELETE","state":"post"}`:                                                                  "DELETE /x",
	`{"path":"/x","m":"DELETE","n":"PUT"}` + "\n/y":                                                              "?; GET /y",
	`{"path":"/x","args":"bare"}` + "\n" + `{"path":"/y","query":"ferns"}`:                                       "GET /x?bare; GET /y",
	`{"kind":"client","path":"/x"}`:                                                                              "GET /x",
	// Clouds and collectors.
	`{"records":[{"properties":"{\"CsMethod\":\"POST\",\"CsUriStem\":\"/1\"}"},{"properties":{"httpMethod":"PUT","requestUri":"/2"}}]}`: "POST /1; PUT /2",
	`{"httpRequest":{"requestMethod":"POST","requestUrl":"https://a.example/g"},"resource":{"type":"x"}}`:                               "POST a.example /g",
	`{"protoPayload":{"method":"POST","resource":"/e?x=1","host":"a.example"}}`:                                                         "POST a.example /e?x=1",
	`{"resourceSpans":[{"scopeSpans":[{"spans":[` + span + `,` + strings.Replace(span, "2", "3", 1) + `]}]}]}`:                          "PUT /s; -",
	`{"Attributes":[{"Key":"http.method","Value":{"Type":"STRING","Value":"PUT"}},{"Key":"http.target","Value":{"Value":"/t"}}]}`:       "PUT /t",
	`{"method":"PUT","path":"/own","entries":[{"a":1}]}`:                                                                                "PUT /own",
	// Indented objects.
	"{\n \"method\": \"PUT\",\n \"a\": {\"b\": \"}\\\"\"},\n \"path\": \"/1\"\n},{\n \"path\": \"/2\"\n}\n/3": "PUT /1; GET /2; GET /3",
	"{\"path\": \"/cut\",\n{\"path\": \"/1\"}\n{\n \"path\": \"/cut\"":                                        "?; GET /1; ?",
	// Tables.
	"Art,Ziel,n\npost,/1,3\nGET,/2,4\n,Total,7":            "POST /1; GET /2; -",
	"action,url\nDELETE,/1\nview,/2":                       "GET /1; GET /2",
	"kind,url\n" + strings.Repeat("PUT,/1\n", 64) + "x,/2": strings.Repeat("PUT /1; ", 64) + "?",
	"kind,url\nPUT,/1\nurl,what\n/2,POST":                  "PUT /1; POST /2",
	// Frameworks, and prose.
	strings.Repeat("  Rendering /a.erb\n", 11) + "I, [2026 #1]  INFO -- : [id] " + started + "\n  Parameters: {\"a\"=>\"GET /b\"}\nRedirected to http://a.example/c\n" +
		common + `"PUT /d HTTP/1.1" 200 5`: strings.Repeat("-; ", 11) + "DELETE /a?b=1; -; -; PUT /d",
	"\x1b[0mPUT /1 \x1b[32m200\x1b[0m 1.2 ms - 5\x1b[0m\nPUT /2 200 5 - 1.2 ms\n::1 - PUT /3 HTTP/1.1 200 5 - 1 ms\nGET /4 - - ms - -":               "PUT /1; PUT /2; PUT /3; GET /4",
	"purge /1\nRendering /a.erb\nERROR /var/x\nCopy /a\nopen /etc/hosts\nBAN /2\nban /3 HTTP/1.1":                                                    "PURGE /1; ?; ?; ?; ?; BAN /2; BAN /3",
	"<urlset><url><loc> https://a.example/1?a=1&amp;b=2&c </loc><image><loc>/i.png</loc></image></url><url><loc><![CDATA[/2]]></loc></url></urlset>": "GET a.example /1?a=1&b=2&c; GET /2",
	"<134>host nginx: " + common + `"PUT /d HTTP/1.1" 200 5`:                                                                                         "PUT /d",
	// Each server's own escapes.
	`192.0.2.1:1 [21/Dec/2026:17:39:24.930] f b/s 0/0/1/2/+3 200 4 - - ---- 1/1/0/0/0 0/0 "GET /#C3#A9?q=#22#2341 HTTP/1.1"`: "GET /%C3%A9?q=%22%2341",
	common + `"GET /a#22 HTTP/1.1" 200 5`:                                                                             "GET /a",
	`{"request":"GET /\xFF?q=\x22\\x41 HTTP/1.1"}`:                                                                    `GET /%FF?q=%22\x41`,
	`{"method":"GET","uri":"/a b%41?\xC3\xA9","args":"q=%22"}`:                                                        "GET /a%20b%2541%3F%C3%A9?q=%22",
	`{"method":"GET","uri":"/a%20b?q=1","args":"q=1"}` + "\n" + `{"method":"GET","uri":"/a%20b?q=1"}`:                 "GET /a%20b?q=1; GET /a%20b?q=1",
	`{"cs-method":"GET","cs-uri-stem":"/a%2520b","x-edge-location":"X"}`:                                              "GET /a%20b",
	"#Fields: cs-method cs-uri-stem\nGET /a%2520b":                                                                    "GET /a%2520b",
	s3 + `BATCH.DELETE.OBJECT a - 204 - - - "-" "GET /agent"` + "\n" + s3 + `S3.TRANSITION.OBJECT a "-" - -` + "\n/a": "-; -; GET /a",
}

func TestEachServersLinesAreReadInEverySavedForm(t *testing.T) {
	assertReadInEverySavedForm(t, linesOfServers)
}

func TestTheMethodOfAChosenField(t *testing.T) {
	for _, c := range []struct{ text, field, methodField, want string }{
		{`{"a":{"page":"/x","method":"PUT","query":"q=1"}}`, "a.page", "", "PUT /x?q=1"},
		{`{"a":{"to":"/x","to_method":"put"}}`, "to", "", "PUT /x"},
		{"7,delete,/x", "3", "", "DELETE /x"},
		{"PUT,BAN,/x", "3", "2", "BAN /x"},
		{"Method,Did,url\nPUT,POST,/x\nPUT,,/y", "", "did", "POST /x; ?"},
		{"Method,Did,url\nPUT,POST,/x", "", "2", "POST /x"},
		{`{"method":"rpc","url":"/x","a":{"did":"BAN"}}`, "", "did", "BAN /x"},
		{`{"url":"/x","a":{"did":"BAN"}}`, "", "a.did", "BAN /x"},
	} {
		got, err := read(c.text, logs.Options{Field: c.field, MethodField: c.methodField})
		require.NoError(t, err, c.text)
		assert.Equal(t, c.want, got, c.text)
	}
}

func TestAGuessedMethodIsMarked(t *testing.T) {
	for text, want := range map[string]bool{
		`{"url":"/x"}`: true, "url,n\n/x,1": true, "url,method\n/x,": true,
		"/x": false, "url\n/x": false, `{"request":"GET /x HTTP/1.1"}`: false, "url,kind\n/x,GET": false, "<urlset><url><loc>/x</loc></url></urlset>": false,
	} {
		var got []bool
		require.NoError(t, logs.Read(textfile.Decode(strings.NewReader(text)), logs.Options{}, func(e logs.Entry) error {
			got = append(got, e.LacksMethod)
			return e.Err
		}), text)
		assert.Equal(t, []bool{want}, got, text)
	}
}

func TestTheSharedLogsOfServersAreRead(t *testing.T) {
	words := strings.NewReplacer("three lines with no request", "-; -; -", "two lines with no request", "-; -", "a line with no request", "-",
		", since nginx's $uri is decoded and the query is in args", "", "GET /files", "GET b1.s3.amazonaws.com /files")
	for _, line := range testkit.Lines(t, "logs/more/expected.tsv")[1:] {
		name, want, _ := strings.Cut(line, "\t")
		assertReadHoweverSaved(t, name, string(testkit.Read(t, "logs/more/"+name)), words.Replace(want))
	}
}

// A line that only looks like a format must not give a request.
func TestNearMissesOfEachFormat(t *testing.T) {
	for _, line := range []string{
		"[GIN] nothing of note", "method=GET status=200", "took 5 ms", "Started the worker", "ERROR /a 200 5 ms", "GET all 200 5 ms",
		"#Fields: date time\n2026-01-02 10:00",
	} {
		got, _ := read("/first\n"+line+"\n", logs.Options{})
		assert.Equal(t, 1, strings.Count(got, "/"), "%s gives %s", line, got)
	}
}
