package logs_test

import (
	"bytes"
	"compress/gzip"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/uriway/uriway/cmd/uriway/internal/logs"
	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/internal/textfile"
)

// read returns "METHOD [HOST ]TARGET" for each request, "-" for a line without one, and "?" for a fault.
func read(text string, opts logs.Options) (string, error) {
	var entries []string
	err := logs.Read(textfile.Decode(strings.NewReader(text)), opts, func(e logs.Entry) error {
		switch req := e.Request; {
		case e.Err != nil:
			entries = append(entries, "?")
		case req == nil:
			entries = append(entries, "-")
		default:
			host := strings.TrimSuffix(strings.TrimSuffix(req.Host, ":443"), ":80")
			entries = append(entries, strings.Join(strings.Fields(req.Method+" "+host+" "+req.URL.RequestURI()), " "))
		}
		return nil
	})
	return strings.Join(entries, "; "), err
}

// assertReadHoweverSaved asserts what read returns for each saved form of a file.
func assertReadHoweverSaved(t *testing.T, name, text, want string) {
	t.Helper()
	for _, saved := range savedForms(t, text) {
		got, err := read(saved, logs.Options{})
		require.NoError(t, err, name)
		assert.Equal(t, want, got, name)
	}
}

// savedForms returns a file as several programs would save it.
func savedForms(t *testing.T, text string) []string {
	t.Helper()
	crlf := strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\n", "\r\n")
	little, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(crlf)
	require.NoError(t, err)
	big, err := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(text)
	require.NoError(t, err)
	var zipped bytes.Buffer
	w := gzip.NewWriter(&zipped)
	_, err = io.WriteString(w, text)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return []string{text, "\uFEFF" + text, crlf, little, big, zipped.String(), strings.TrimSpace(text)}
}

const common = `192.0.2.1 - - [10/Oct/2026:13:55:36 +0000] `

var formats = map[string]string{
	common + `"GET /a?b=1 HTTP/1.1" 200 5 "https://ref.example/x" "curl"`:                                              "GET /a?b=1",
	common + `"-" 408 0 "-" "-"` + "\n" + common + `"POST /b HTTP/2.0" 200 5`:                                          "-; POST /b",
	`a.example:443 ` + common + `"GET /a HTTP/1.1" 200 5`:                                                              "GET a.example /a",
	`{"request":{"method":"PUT","host":"a.example","uri":"/x"}}`:                                                       "PUT a.example /x",
	`{"ClientRequestMethod":"GET","ClientRequestHost":"a.example","ClientRequestURI":"/y"}`:                            "GET a.example /y",
	`{"log":"` + common + `\"GET /d HTTP/1.1\" 200 5\n","stream":"stdout"}`:                                            "GET /d",
	`[{"method":"GET","url":"https://a.example/1"},{"method":"PUT","url":"/2"}]`:                                       "GET a.example /1; PUT /2",
	`[GIN] 2026/10/10 - 13:55:36 | 200 | 1ms | 192.0.2.1 | DELETE  "/g"`:                                               "DELETE /g",
	"#Fields: date cs-method cs-uri-stem cs-uri-query cs-host\n2026-10-10 GET /w q=1 a.example\n2026-10-10 GET /v - -": "GET a.example /w?q=1; GET /v",
	"time,method,url,status\n1,GET,\"/c?x=1,2\",200":                                                                   "GET /c?x=1,2",
	"Top pages\n\ntime;Method;URL;status\n1;PUT;/c;200":                                                                "PUT /c",
	"a.example/x\nPOST https://b.example/y\n/z":                                                                        "GET a.example /x; POST b.example /y; GET /z",
	`{"log":{"version":"1.2","entries":[{"request":{"method":"GET","url":"https://a.example/h"}}]}}`:                   "GET a.example /h",
	"/a\nnot a request at all\n/b":                                                                                     "GET /a; ?; GET /b",
}

func TestFormatsInEverySavedForm(t *testing.T) { assertReadInEverySavedForm(t, formats) }

func assertReadInEverySavedForm(t *testing.T, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		assertReadHoweverSaved(t, text, text+"\n", want)
	}
}

func TestAFieldCanBeNamed(t *testing.T) {
	for _, c := range [][2]string{{`{"a":{"page":"/x"}}`, "a.page"}, {"n,Landing\n1,/x", "landing"}, {"12 /x 200", "2"}} {
		got, err := read(c[0], logs.Options{Field: c[1]})
		require.NoError(t, err, "%+v", c)
		assert.Equal(t, "GET /x", got, "%+v", c)
	}
}

func TestAnUnknownFormatGetsAFewLines(t *testing.T) {
	got, err := read(strings.Repeat("the quick brown fox\n", 1000), logs.Options{})
	require.ErrorIs(t, err, logs.ErrNoRequest)
	assert.Equal(t, "?; ?; ?", got)
}

func TestTheSharedLogsAreRead(t *testing.T) {
	words := strings.NewReplacer("two lines with no request", "-; -", "a line with no request", "-",
		"its one entry", "GET example.com /posts/hello", "GET /posts/hello, twice", "GET /posts/hello; GET /posts/hello")
	for _, line := range testkit.Lines(t, "logs/expected.tsv")[1:] {
		name, want, _ := strings.Cut(line, "\t")
		for _, saved := range savedForms(t, string(testkit.Read(t, "logs/"+name))) {
			got, err := read(saved, logs.Options{})
			if strings.Contains(want, "message") { // the format cannot be known
				assert.NotContains(t, got, "GET", name)
				assert.True(t, err != nil || strings.Contains(got, "?"), name)
				continue
			}
			require.NoError(t, err, name)
			assert.ElementsMatch(t, strings.Split(words.Replace(want), "; "), strings.Split(got, "; "), name)
		}
	}
}

func TestAHARFileStreams(t *testing.T) {
	const entries = 40
	entry := `{"response":{"content":{"text":"` + strings.Repeat("x", 1<<20) + `"}},"request":{"method":"GET","url":"https://a.example/"}}`
	parts := []io.Reader{strings.NewReader(`{"log":{"entries":[` + entry)}
	for range entries - 1 {
		parts = append(parts, strings.NewReader(","), strings.NewReader(entry))
	}
	parts = append(parts, strings.NewReader("]}}"))
	seen := 0
	err := logs.Read(textfile.Decode(io.MultiReader(parts...)), logs.Options{}, func(e logs.Entry) error {
		seen++
		if seen == entries {
			var memory runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&memory)
			assert.Less(t, memory.HeapAlloc, uint64(entries<<20)/3)
		}
		return e.Err
	})
	require.NoError(t, err)
	assert.Equal(t, entries, seen)
}

// Whatever the file, each entry has a line, and a request is one that can be routed.
func FuzzRead(f *testing.F) {
	for text := range formats {
		f.Add(text, "")
	}
	for text := range linesOfServers {
		f.Add(text, "")
	}
	f.Add("a,b\n1,/x", "2")
	f.Fuzz(func(t *testing.T, text, field string) {
		_ = logs.Read(textfile.Decode(strings.NewReader(text)), logs.Options{Field: field}, func(e logs.Entry) error { // most files are bad
			assert.Positive(t, e.Line)
			if e.Request != nil {
				assert.NoError(t, e.Err)
				assert.NotEmpty(t, e.Request.Method)
				assert.NotNil(t, e.Request.URL)
			}
			return nil
		})
	})
}
