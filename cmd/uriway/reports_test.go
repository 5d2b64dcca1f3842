package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// This file has arguments and files on both sides of each rule of the tool.

func TestWhatALineOfRoutesHolds(t *testing.T) {
	for line, want := range map[string][2]string{
		"get /a # why": {"GET", "/a"}, "/a#top": {"", "/a#top"}, "/{a # b} # why": {"", "/{a # b}"}, "/{a} #": {"", "/{a}"},
		"/a b": {"", "/a b"}, "{a b}": {"", "{a b}"}, "# all": {"", ""},
	} {
		method, text := splitRoute(line)
		assert.Equal(t, want, [2]string{method, text}, line)
	}
}

func TestExitCodesAndWarnings(t *testing.T) {
	files(t, "routes", "# caf\xe9\n/a\n", "log", "/a\n", "mixed", "/a\nnot a request at all\n", "binary", "\x00\x00\x00\n",
		"old.json", `[{"pattern": "/a"}]`, "bare.json", `[{"format": 1}]`, "dots.json", `[{"format": 1, "pattern": "/a", "noRedirect": ["dotSegments"]}]`)
	for _, c := range []struct {
		stdin, args string
		code        int
		stderr      string
	}{
		{"", "check", exitUsage, "usage: uriway check"},
		{"", "check routes", exitYes, ""},
		{"", "check missing", exitUsage, "no such file"},
		{"", "check binary", exitUsage, "has unreadable lines"},
		{"", "check old.json", exitUsage, `lacks its "format"`},
		{"", "check bare.json", exitUsage, `lacks its "format"`},
		{"", "check dots.json", exitYes, ""},
		{"/a\n", "route - log", exitYes, ""},
		{"/a\n", "route -", exitUsage, "cannot be both"},
		{"", "route routes mixed", exitUsage, "mixed:2"},
		{"", "match --loose /{a-b}.{c} --greedy /x.y", exitYes, ""},
		{"", "match /{a} /%", exitNo, ""},
	} {
		got := uriway(c.stdin, strings.Fields(c.args)...)
		assert.Equal(t, c.code, got.code, c.args)
		assert.Contains(t, got.stderr, c.stderr, c.args)
		assert.Equal(t, c.stderr == "", got.stderr == "", "%s: %s", c.args, got.stderr)
	}
}

func TestTwentyUnreadableLinesAreNamed(t *testing.T) {
	files(t, "routes", "/a\n")
	for n, rest := range map[int]int{20: 0, 21: 1} {
		got := uriway("/a\n"+strings.Repeat("not a request at all\n", n), "route", "routes")
		assert.Equal(t, 20, strings.Count(got.stderr, "is not a URL"), "%+v", n)
		assert.Equal(t, rest, strings.Count(got.stderr, "more lines are unreadable"), "%+v", n)
	}
}

func TestProgressIsShownOnlyOnATerminal(t *testing.T) {
	files(t, "routes", "/a\n")
	assert.Empty(t, uriway("/a\n"+strings.Repeat(strings.Repeat(" ", 1<<20)+"\n", 9), "route", "routes").stderr)
}
