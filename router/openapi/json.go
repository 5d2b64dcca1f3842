package openapi

// This file reads JSON as a tape with one small entry for each value, and leaves the text where it is. Most of a large
// document is schemas that routing never looks at, and a tree of those would take thirty times their size.

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/uriway/uriway/internal/textfile"
)

// A token is a value, or the key of a member. The members of an object or an array follow it on the tape.
type token struct {
	start, line int32
	after       int32 // the index of the first token that is not inside it
}

// readJSON checks a text with package json, and then notes where its values start.
func readJSON(text []byte) ([]token, error) {
	if !json.Valid(text) {
		return nil, explainJSON(text)
	}
	count := 0
	scanJSON(text, func(int, int) { count++ }, func() {})
	tape := make([]token, 0, count)
	var open []int
	scanJSON(text, func(start, line int) {
		if text[start] == '{' || text[start] == '[' {
			open = append(open, len(tape))
		}
		tape = append(tape, token{int32(start), int32(line), int32(len(tape) + 1)})
	}, func() {
		tape[open[len(open)-1]].after = int32(len(tape))
		open = open[:len(open)-1]
	})
	return tape, nil
}

// scanJSON reports the start of each token of valid JSON, and the end of each object and array.
func scanJSON(text []byte, start func(offset, line int), end func()) {
	for i, line := 0, 1; i < len(text); i++ {
		switch text[i] {
		case '\n':
			line++
		case ' ', '\t', '\r', ',', ':':
		case '{', '[':
			start(i, line)
		case '}', ']':
			end()
		default:
			start(i, line)
			i += len(scalarAt(text, i)) - 1
		}
	}
}

// scalarAt returns the string, number or word that starts at an offset of valid JSON, as it is written.
func scalarAt(text []byte, start int) []byte {
	if text[start] != '"' {
		return text[start : start+bytes.IndexAny(text[start:], ",]} \t\r\n")]
	}
	end := start + 1
	for ; text[end] != '"'; end++ {
		if text[end] == '\\' {
			end++
		}
	}
	return text[start : end+1]
}

// unquoted returns the text of a scalar. It is a part of the scalar unless that has escapes.
func unquoted(scalar []byte) []byte {
	switch {
	case scalar[0] != '"':
		return scalar
	case bytes.IndexByte(scalar, '\\') < 0:
		return scalar[1 : len(scalar)-1]
	}
	var text string
	_ = json.Unmarshal(scalar, &text) // it is valid
	return []byte(text)
}

// explainJSON returns the fault in a text that is not valid JSON.
func explainJSON(text []byte) error {
	err := json.Unmarshal(text, new(struct{}))
	syntax, ok := errors.AsType[*json.SyntaxError](err)
	if !ok {
		return err
	}
	at := max(int(syntax.Offset)-1, 0)
	line := 1 + bytes.Count(text[:at], []byte("\n"))
	switch {
	case strings.Contains(err.Error(), "max depth"):
		return fmt.Errorf("line %d: it is nested more deeply than the limit of 10,000", line)
	case strings.Contains(err.Error(), "after top-level value"):
		return fmt.Errorf("line %d: text follows the end of the JSON", line)
	}
	return fmt.Errorf("line %d: %w", line, textfile.ExplainJSON(err, text))
}

var (
	jsonStart      = regexp.MustCompile(`\A\s*(?:[{[]|//|/\*)`)
	quotedKeyFirst = regexp.MustCompile(`\A[\s[{]*{\s*"`)
	documentMarker = regexp.MustCompile(`(?m)^(?:---|\.\.\.)\s`)
)

// strayLines returns an error if a text is JSON after some other lines, such as the headers that curl -i prints. The YAML
// parser would refuse it too, but only once it holds every token of the JSON.
func strayLines(text []byte) error {
	start := bytes.Index(text, []byte("\n{")) + 1
	if start == 0 {
		return nil
	}
	lead := text[:start]
	isYAML := len(flowFirst.Find(text[:start+1])) > start || documentMarker.Match(lead) // it has only comments, or is another document
	if isYAML || !json.Valid(text[start:]) {
		return nil
	}
	return fmt.Errorf("line %d: the JSON starts here, after other text; remove that", 1+bytes.Count(lead, []byte("\n")))
}

// isLargeJSON reports whether a text is meant as JSON, and is too large to be tried as YAML as well.
func isLargeJSON(text []byte) bool { return len(text) > 256<<10 && quotedKeyFirst.Match(text) }

// withoutSlips returns a copy of JSON with a space for each comma before a closing bracket, and for each control character
// in a string.
func withoutSlips(text []byte) []byte {
	text = bytes.Clone(text)
	inString, comma := false, -1
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case inString && c == '\\':
			i++
		case inString && c < ' ':
			text[i] = ' '
		case c == '"':
			inString, comma = !inString, -1
		case inString || c <= ' ':
		case c == ',':
			comma = i
		case (c == '}' || c == ']') && comma >= 0:
			text[comma], comma = ' ', -1
		default:
			comma = -1
		}
	}
	return text
}
