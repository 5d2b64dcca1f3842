package logs_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/cmd/uriway/internal/logs"
	"github.com/uriway/uriway/internal/textfile"
)

func TestAColumnIsChosenByItsNumber(t *testing.T) {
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

func TestATableIsReadByItsHeader(t *testing.T) {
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

func TestAChosenFieldIsReadInEachFormat(t *testing.T) {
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

func TestTheHTTPLogOfZeek(t *testing.T) {
	const log = "#separator \\x09\n#path\thttp\n#fields\tts\tid.orig_h\tmethod\thost\turi\treferrer\tuser_agent\tstatus_code\n" +
		"#types\ttime\taddr\tstring\tstring\tstring\tstring\tstring\tcount\n" +
		"1.5\t192.0.2.1\tPOST\ta.example\t/x?y=1\thttp://b.example/\t\"odd agent\t200\n2.5\t192.0.2.1\t-\t-\t-\t-\t-\t400\n#close\t2026\n"
	for _, opts := range []logs.Options{{}, {Field: "uri"}} {
		assert.Equal(t, []string{"5 POST a.example/x?y=1"}, requestsIn(t, log, opts), "%+v", opts)
	}
	_, err := read("nothing here\n", logs.Options{Field: "uri"})
	require.ErrorContains(t, err, `no header or field is named "uri"`)
}

func TestRowsAreToldFromURLsWithCommas(t *testing.T) {
	for text, isRefused := range map[string]bool{
		"/a,5\n/b,7": true, "/a;GET\n/b;PUT": true, "/a,/b": true, "/map/1,2,3": true, strings.Repeat("/a,5\n", 9): true,
		"/a,5\n/b,7,8": false, "/a,b\n/c,d": false, "/map/1,2\n/map/3,4": false, "/a?ids=x,2": false, "/a,5\n/b": false,
	} {
		got, err := read(text+"\n", logs.Options{})
		if isRefused {
			assert.ErrorContains(t, err, "CSV without a header", text)
		} else {
			assert.Equal(t, "GET "+strings.ReplaceAll(text, "\n", "; GET "), got, text)
		}
	}
}

func TestFieldsWithNoURLSayHowToNameIt(t *testing.T) {
	var last error
	require.NoError(t, logs.Read(textfile.Decode(strings.NewReader("#Fields: cs-uri\n/a\n#Fields: date time\n1 2\n")), logs.Options{}, func(e logs.Entry) error {
		last = e.Err
		return nil
	}))
	assert.ErrorContains(t, last, "name its column with --field")
}

func TestARowWithABlankMethodIsAGet(t *testing.T) {
	assertReadings(t, logs.Options{}, []reading{{"method,url\nPUT,/a\n,/b\n", "PUT /a; GET /b"}})
}
