package main

// This file is the one place that reads files. It undoes gzip and UTF-16, drops a byte-order mark, and splits
// at LF, CRLF or CR, holding no more than one line at a time.

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode"

	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxLine leaves room around a URL of 1 MiB, the longest that can match.
const maxLine = 2 << 20

// A line is a line that is not blank, without the space around it.
type line struct {
	file   string
	number int
	text   string
}

func (l line) String() string { return fmt.Sprintf("%s:%d", l.file, l.number) }

// An unreadable is the error for a line that cannot be understood. The lines after it are still read.
type unreadable string

func (u unreadable) Error() string { return string(u) }

// eachLine calls f with each line of a file, or of standard input for "-". It reports each unreadable line,
// and returns whether there was one.
func (e *env) eachLine(name string, f func(line) error) (anyUnreadable bool, err error) {
	source := &source{env: e, reader: e.stdin, name: "stdin"}
	if name != "-" {
		file, err := os.Open(name)
		if err != nil {
			return false, err
		}
		defer func() { _ = file.Close() }() // it was only read
		source.reader, source.name = file, name
	}
	source.measure()
	defer source.erase()

	var splitter splitter
	scanner := bufio.NewScanner(decoded(source))
	scanner.Buffer(nil, maxLine+2)
	scanner.Split(splitter.split)
	for number := 1; scanner.Scan(); number++ {
		l := line{source.name, number, strings.TrimFunc(scanner.Text(), isBlank)}
		switch {
		case splitter.open && scanner.Err() != nil: // a damaged file has cut the line short
		case splitter.cut:
			err = unreadable("the line is longer than 2 MiB")
		case strings.IndexByte(l.text, 0) >= 0:
			err = unreadable("the line is not text")
		case l.text != "":
			err = f(l)
		}
		if _, ok := errors.AsType[unreadable](err); ok {
			source.erase()
			e.warn("%s: %v", l, err)
			anyUnreadable, err = true, nil
		} else if err != nil {
			return anyUnreadable, err
		}
	}
	if err := scanner.Err(); err != nil {
		return anyUnreadable, fmt.Errorf("%s: %w", source.name, err)
	}
	return anyUnreadable, nil
}

// isBlank includes the byte-order mark, which joining files leaves at the start of a line.
func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' || r == '\x1A' }

// decoded returns the text of r as UTF-8. Bytes that are not UTF-8 are kept, unless a mark says UTF-16.
func decoded(r io.Reader) io.Reader {
	buffered := bufio.NewReaderSize(r, 64<<10)
	start, _ := buffered.Peek(2) // a failure comes again with the first read
	switch {
	case len(start) < 2:
	case string(start) == "\x1F\x8B":
		unzipped, err := gzip.NewReader(buffered)
		if err != nil {
			return failing{err}
		}
		return decoded(unzipped)
	case string(start) == "\xFF\xFE", start[0] != 0 && start[1] == 0:
		return transform.NewReader(buffered, utf.UTF16(utf.LittleEndian, utf.UseBOM).NewDecoder())
	case string(start) == "\xFE\xFF", start[0] == 0 && start[1] != 0:
		return transform.NewReader(buffered, utf.UTF16(utf.BigEndian, utf.UseBOM).NewDecoder())
	case string(start) == "\xEF\xBB":
		if mark, _ := buffered.Peek(3); string(mark) == "\uFEFF" {
			_, _ = buffered.Discard(3)
		}
	}
	return buffered
}

type failing struct{ err error }

func (f failing) Read([]byte) (int, error) { return 0, f.err }

// A splitter splits lines, and drops all of one that is too long.
type splitter struct {
	cut      bool // the last line was too long
	open     bool // it had no line end
	skipping bool
	afterCR  bool
}

func (s *splitter) split(data []byte, atEOF bool) (advance int, token []byte, err error) {
	if s.afterCR && len(data) > 0 {
		if s.afterCR = false; data[0] == '\n' {
			advance, token, err = s.split(data[1:], atEOF)
			return advance + 1, token, err
		}
	}
	end := bytes.IndexAny(data, "\r\n")
	switch {
	case end >= 0:
		advance, s.afterCR = end+1, data[end] == '\r'
	case len(data) >= maxLine:
		s.skipping = true
		return len(data), nil, nil
	case !atEOF || len(data) == 0 && !s.skipping:
		return 0, nil, nil
	default:
		advance, end, s.open = len(data), len(data), true
	}
	s.cut, s.skipping = s.skipping, false
	return advance, data[:end], nil
}
