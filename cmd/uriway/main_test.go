package main

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/uriway/uriway/internal/textfile"
)

type outcome struct {
	code           int
	stdout, stderr string
}

func uriway(stdin string, args ...string) outcome {
	var stdout, stderr strings.Builder
	code := run(&env{stdin: strings.NewReader(stdin), stdout: bufio.NewWriter(&stdout), stderr: &stderr}, args)
	return outcome{code, stdout.String(), stderr.String()}
}

// files writes names and contents in turn to a new working directory.
func files(t *testing.T, list ...string) {
	t.Chdir(t.TempDir())
	for ; len(list) > 0; list = list[2:] {
		require.NoError(t, os.WriteFile(list[0], []byte(list[1]), 0o600))
	}
}

func TestEachCommandPrintsItsResult(t *testing.T) {
	for _, c := range []struct {
		stdin  string
		args   []string
		code   int
		stdout string
	}{
		{"", []string{"expand", "/{a}{?l*}", "a=x/y=z", "l=1", "l=2"}, 0, "/x%2Fy%3Dz?l=1&l=2"},
		{"", []string{"expand", "{n,a}{?m*}", `{"m": {"z": 1, "u": null, "a": true}, "n": 12345678901234567890}`, "a=1"}, 0, "12345678901234567890,1?z=1&a=true"},
		{"\uFEFF{\"a\": [\"é\", 2]}", []string{"expand", "--iri", "{/a*}", "-"}, 0, "/é/2"},
		{"", []string{"expand", "{-list|/|a}", "a=1", "--dialect", "draft-03"}, 0, "1"},
		{"", []string{"expand", "--loose", "--", "-{a-b}", "a-b=-1"}, 0, "--1"},
		{"", []string{"match", "/{a}{?l*}", "/a%2Fb?l=1&l=2", "/"}, 1, `{"uri":"/a%2Fb?l=1&l=2","vars":{"a":"a/b","l":["1","2"]}}` + "\n" + `{"uri":"/","vars":null}`},
		{" /a.b.c\r\n\r\n", []string{"match", "--where", "y=[a-z]", "/{x}.{y}"}, 0, `{"uri":"/a.b.c","vars":{"x":"a.b","y":"c"}}`},
		{"", []string{"regexp", "--strict-query", "/"}, 0, `^/(?:\?(?:&)*)?(?:#(?s:.)*)?$`},
		{"", []string{"check", "--greedy", "GET /{a}{b}"}, 0, "ok: the template /{a}{b}"},
		{"", []string{"check", "/é/{a-b}/{c?}"}, 1, `"-" is not allowed in a variable name
    /é/{a-b}/{c?}
         ^
    fix: use --loose, or write %2D for "-"
"?" is not allowed in a variable name
    /é/{a-b}/{c?}
               ^
    fix: write {/c} for an optional segment, or use --dialect opensearch`},
	} {
		assert.Equal(t, outcome{c.code, c.stdout + "\n", ""}, uriway(c.stdin, c.args...), c.args)
	}
}

func TestBadUsageNamesItsCause(t *testing.T) {
	files(t, "empty", "# nothing\n", "latin1", "GET /caf\xe9\n", "bad", "/{", "routes", "/", "cut.gz", zipped("/abcdefgh\n")[:16])
	for message, args := range map[string][]string{
		"Usage:": nil, "unknown command": {"frob"}, "not defined": {"match", "--frob"}, "usage: uriway regexp": {"regexp", "a", "b"},
		"choose rfc6570": {"check", "--dialect", "x", "{a}"}, "not closed": {"expand", "{"}, "name=value": {"expand", "{a}", "a"},
		`variables are ["a"]`: {"expand", "{a}", "b=1"}, "not a JSON object": {"expand", "{a}", "{a}"}, "after the JSON": {"expand", "{a}", "{} x"},
		`key "k"`: {"expand", "{a}", `{"a":{"k":[]}}`}, "is required": {"expand", "--require-all", "{a}"}, "--greedy": {"match", "{a}{b}", "x"},
		"no such file": {"check", "/routes.txt"}, "has no routes": {"check", "empty"}, "latin1:1: the line is not UTF-8": {"check", "latin1"},
		"bad:1: the expression": {"route", "bad"}, "cannot be both": {"route", "-"}, "cut.gz: unexpected EOF": {"route", "routes", "cut.gz"},
	} {
		got := uriway("", args...)
		assert.Equal(t, exitUsage, got.code, args)
		assert.Contains(t, got.stderr, message, message)
		assert.Empty(t, got.stdout, message)
	}
}

func TestBytesThatJSONCannotShowAreReported(t *testing.T) {
	files(t, "routes", "/{x}")
	assert.Contains(t, uriway("/caf\xe9", "route", "routes").stderr, `stdin:1: "/caf\xe9" is not UTF-8`)
	assert.Contains(t, uriway("", "match", "/{x}", "/%FF").stderr, "is not UTF-8")
}

func TestHelpIsPrinted(t *testing.T) {
	assert.Equal(t, outcome{0, usage, ""}, uriway("", "--help"))
	for _, c := range commands {
		got := uriway("", c.name, "--help")
		assert.Equal(t, got, uriway("", "help", c.name))
		assert.Contains(t, got.stdout, "--dialect")
		assert.Zero(t, got.code)
	}
}

func TestCheckReportsAllFindingsOfAFile(t *testing.T) {
	files(t, "routes", "GET /a/{x}\n\nGET /b/{x...}\nGET /{x}{y}\nGET /a/{y}\nGET b\n")
	assert.Equal(t, outcome{exitNo, `routes:3: a dot in a variable name must stand between two other characters
    /b/{x...}
         ^
    fix: write {+x} for a variable of several segments
routes:4: /{x}{y} is ambiguous: /aaa has two readings
    x="aa" y="a"
    x="a" y="aa"
    fix: narrow a variable with --where name=regexp, or use --greedy to let earlier variables take as much as they can
routes:5: GET /a/{y} conflicts with GET /a/{x} (routes:1): both match /a/a and neither is more specific
routes:6: route "GET b": template "b": a route starts with "/" or "{/", or with a host and then a path
`, ""}, uriway("", "check", "routes"))
}

const (
	routes = "# the routes\nGET /é/{id}{?q}\n\nPOST /orders # for the shop\n{t}.example.org/{#f}\n"
	log    = `/%C3%A9/a%2Fb?q=1+2#top
post https://example.com/orders
192.0.2.1 - - [21/Dec/2026:10:00:00 +0000] "GET /\xC3\xA9/\"x\" HTTP/1.1" 200 5 "-" "an \"agent\" [1]"
192.0.2.1 - kit [21/Dec/2026:10:00:01 +0000] "PUT /orders HTTP/2.0" 405 0
`
	answers = `{"file":"stdin","line":1,"method":"GET","url":"/%C3%A9/a%2Fb?q=1+2#top","route":"GET /é/{id}{?q}","vars":{"id":"a/b","q":"1 2"}}
{"file":"stdin","line":2,"method":"POST","url":"https://example.com/orders","route":"POST /orders","vars":{}}
{"file":"stdin","line":3,"method":"GET","url":"/é/\"x\"","route":"GET /é/{id}{?q}","vars":{"id":"\"x\""}}
{"file":"stdin","line":4,"method":"PUT","url":"/orders","route":null,"vars":null}
`
)

func zipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return out.String()
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) func(string) string {
		return func(text string) string {
			text, _ = unicode.UTF16(order, mark).NewEncoder().String(text)
			return text
		}
	}
	for name, save := range map[string]func(string) string{
		"clean":    strings.Clone,
		"mark":     func(text string) string { return "\uFEFF" + text },
		"CRLF":     strings.NewReplacer("\n", "\r\n").Replace,
		"CR":       strings.NewReplacer("\n", "\r").Replace,
		"spaces":   strings.NewReplacer("\n", " \t\n  ", "GET ", "get\t ", "POST ", "Post\u00a0").Replace,
		"no end":   strings.TrimSpace,
		"UTF-16LE": utf16(unicode.LittleEndian, unicode.UseBOM), "UTF-16BE": utf16(unicode.BigEndian, unicode.UseBOM),
		"unmarked": utf16(unicode.LittleEndian, unicode.IgnoreBOM), "gzip": zipped,
	} {
		files(t, "routes", save(routes))
		assert.Equal(t, outcome{exitNo, answers, ""}, uriway(save(log), "route", "routes"), name)
		assert.Equal(t, outcome{exitYes, "ok: 3 routes\n", ""}, uriway("", "check", "routes"), name)
	}
}

func TestUnreadableLinesDoNotStopTheCount(t *testing.T) {
	bad := "not a request\n/%zz\n" + strings.Repeat("x", 3*textfile.MaxLine) + "\n\x00\n" + `h - - [t] "-" 400 0` + "\n/\n"
	files(t, "routes", routes, "a.log", bad+log, "b.gz", zipped(log))
	got := uriway("", "route", "--count", "--host", "x.example.org", "routes", "a.log", "missing", "b.gz")
	assert.Equal(t, "4\tGET /é/{id}{?q}\n2\tPOST /orders\n1\t{t}.example.org/{#f}\n2\t(no route)\n1\t(no request)\n", got.stdout)
	assert.Regexp(t, `^uriway: a.log:1: .*\n.*:2: .*escape.*\n.*:3: .*2 MiB\n.*:4: .*not text\nuriway: open missing: .*\n$`, got.stderr)
	assert.Equal(t, exitUsage, got.code)
}

// endless repeats a line, and notes the live heap when it is half read.
type endless struct {
	line       string
	left, half int
	heap       uint64
}

func (r *endless) Read(p []byte) (int, error) {
	if r.left--; r.left == r.half {
		r.heap = liveHeap()
	}
	if r.left < 0 {
		return 0, io.EOF
	}
	return copy(p, r.line), nil
}

func liveHeap() uint64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return stats.HeapAlloc
}

func TestALargeLogStreamsAndShowsProgress(t *testing.T) {
	files(t, "routes", routes)
	var stderr strings.Builder
	stdin, before := &endless{line: "/%C3%A9/" + strings.Repeat("x", 2000) + "\n", left: 10_000, half: 100}, liveHeap()
	assert.Zero(t, run(&env{stdin, bufio.NewWriter(io.Discard), &stderr, true}, []string{"route", "routes"}))
	assert.Less(t, stdin.heap, before+2<<20)
	assert.Equal(t, "\r\x1b[Kstdin: 8 MiB\r\r\x1b[Kstdin: 16 MiB\r\r\x1b[K\r", stderr.String())
}

func TestCheckReportsTheSlipsThatTheRouterWould(t *testing.T) {
	const routes = "GET /rooms/:id\nGTE /a\nGET|POST /x\n/{id}\n"
	got := uriway(routes, "check", "--where", "idd=.+", "-")
	assert.Equal(t, exitNo, got.code)
	assert.Regexp(t, `^no route has a variable "idd", so --where does nothing.*\nstdin:1: .*write {id}.*\nstdin:2: .*write GET\nstdin:3: .*one method.*\n$`, got.stdout)
	files(t, "routes", routes)
	assert.Equal(t, exitYes, uriway("/7", "route", "routes").code)
}
