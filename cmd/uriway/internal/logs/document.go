package logs

// This file reads the logs that are one JSON document, an entry at a time: HAR, and an array of what would be JSON
// lines. The bodies in HAR can be of any size, so a filter cuts long strings short before the decoder sees them.

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"regexp"
	"strings"

	"github.com/uriway/uriway/internal/textfile"
)

var harStart = regexp.MustCompile(`^\s*{\s*"log"\s*:\s*{\s*"(?:version|creator|browser|pages|entries|comment|_)`)

var arrayStart = regexp.MustCompile(`^\s*\[\s*{\s*"`)

// startsAs looks at the start of a file. It waits for more only while that is all of one unclosed JSON value or tag.
func startsAs(file *bufio.Reader, form *regexp.Regexp) bool {
	const enough = 256
	for n := 1; n <= enough; n++ {
		start, err := file.Peek(n)
		if form.Match(start) {
			return true
		}
		if text := bytes.TrimSpace(start); err != nil || len(text) > 0 && (!bytes.ContainsAny(text[:1], "{[<") || bytes.ContainsAny(text, "]}>")) {
			break
		}
	}
	return false
}

type harEntry struct {
	Request struct {
		Method, URL string
		Headers     []struct{ Name, Value string }
	}
}

// A stream is a JSON document that is being read.
type stream struct {
	*json.Decoder
	source *shortener
	failed error // of the caller, which is no fault of the file
}

func newStream(file *bufio.Reader) *stream {
	source := &shortener{file: file, line: 1}
	return &stream{Decoder: json.NewDecoder(source), source: source}
}

// eachOf decodes each element of an array, and calls f with it and its line.
func eachOf[T any](s *stream, f func(element *T, line int) error) error {
	return within(s.Decoder, '[', func() error {
		line, element := s.source.line, new(T)
		if err := s.Decode(element); err != nil {
			return err
		}
		s.failed = f(element, line)
		return s.failed
	})
}

// end returns the error of reading the whole document.
func (s *stream) end(err error) error {
	if err == nil && s.More() {
		err = errors.New("text follows its end")
	}
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	if err != nil && s.failed == nil {
		return fmt.Errorf("line %d: the JSON is damaged: %w", s.source.line, textfile.ExplainJSON(err, nil))
	}
	return err
}

func readHAR(file *bufio.Reader, f func(Entry) error) error {
	s := newStream(file)
	return s.end(eachMember(s.Decoder, "log", func() error {
		return eachMember(s.Decoder, "entries", func() error {
			return eachOf(s, func(e *harEntry, line int) error {
				req, err := e.request()
				return f(req.entry(line, err))
			})
		})
	}))
}

// readArray reads each element as if it were a JSON line.
func (r *reader) readArray(file *bufio.Reader) error {
	s := newStream(file)
	return s.end(eachOf(s, func(element *json.RawMessage, line int) error {
		return r.entries(textfile.Line{Number: line, Text: string(*element)})
	}))
}

func (e *harEntry) request() (*request, error) {
	if scheme, _, _ := strings.Cut(e.Request.URL, ":"); !strings.HasPrefix(scheme, "http") && !strings.HasPrefix(scheme, "ws") && !strings.HasPrefix(scheme, "/") {
		return nil, nil // such as data: or blob:, which no server sees
	}
	req, err := newRequest(e.Request.Method, e.Request.URL)
	if err != nil {
		return nil, err
	}
	req.Header = http.Header{}
	for _, h := range e.Request.Headers {
		req.Header.Add(h.Name, h.Value)
	}
	return req, nil
}

// eachMember reads an object, with read for the value of one key. It skips the others.
func eachMember(decoder *json.Decoder, key string, read func() error) error {
	return within(decoder, '{', func() error {
		name, err := decoder.Token()
		switch {
		case err != nil:
			return err
		case name == key:
			return read()
		}
		return skip(decoder)
	})
}

func within(decoder *json.Decoder, open json.Delim, read func() error) error {
	token, err := decoder.Token()
	if err != nil {
		return err
	}
	if token != open {
		return fmt.Errorf("%v stands where %v should", token, open)
	}
	for decoder.More() {
		if err := read(); err != nil {
			return err
		}
	}
	_, err = decoder.Token()
	return err
}

// skip reads a value a token at a time, so that a long list of pages takes no memory.
func skip(decoder *json.Decoder) error {
	for depth := 0; ; {
		token, err := decoder.Token()
		switch token {
		case json.Delim('{'), json.Delim('['):
			depth++
		case json.Delim('}'), json.Delim(']'):
			depth--
		}
		if err != nil || depth == 0 {
			return err
		}
	}
}

// A shortener passes JSON on, with each string cut after the length of the longest line. A Read stops after each
// brace, so the line is that of the last brace that the decoder has asked for.
type shortener struct {
	file     *bufio.Reader
	line     int
	inString bool
	length   int // of the string so far
	escape   int // how many bytes of an escape are still to come; -1 straight after its backslash
	dropping bool
}

func (s *shortener) Read(p []byte) (n int, err error) {
	for n < len(p) {
		c, err := s.file.ReadByte()
		if err != nil {
			return n, err
		}
		if s.keeps(c) {
			p[n] = c
			n++
		}
		if c == '\n' {
			s.line++
		}
		if !s.inString && (c == '{' || c == '}') {
			break
		}
	}
	return n, nil
}

func (s *shortener) keeps(c byte) bool {
	switch {
	case !s.inString:
		s.inString = c == '"'
		s.length = 0
		return true
	case s.escape < 0 && c == 'u':
		s.escape = 4
	case s.escape < 0:
		s.escape = 0
	case s.escape > 0:
		s.escape--
	case c == '"':
		s.inString, s.dropping = false, false
		return true
	default:
		s.dropping = s.length > textfile.MaxLine
		if c == '\\' {
			s.escape = -1
		}
	}
	s.length++
	return !s.dropping
}
