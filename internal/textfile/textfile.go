// Package textfile reads text files as people save them. It undoes gzip, bzip2 and UTF-16, drops a byte-order mark,
// and splits at LF, CRLF or CR, holding no more than one line at a time.
package textfile

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"io"
	"strings"
	"unicode"

	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	// MaxLine leaves room around a URL of 1 MiB, the longest that can match.
	MaxLine    = 2 << 20
	bufferSize = 64 << 10
)

// A Line is a line that is not blank.
type Line struct {
	Number int
	Text   string // without the space around it
	Raw    string // with it
	Err    error  // why it has no text
}

// EachLine calls f with each line of a decoded file, up to the first error.
func EachLine(r io.Reader, f func(Line) error) error {
	var splitter splitter
	scanner := bufio.NewScanner(r)
	scanner.Buffer(nil, MaxLine+1)
	scanner.Split(splitter.split)
	for number := 1; scanner.Scan(); number++ {
		l := Line{Number: number, Raw: scanner.Text()}
		l.Text = strings.TrimFunc(l.Raw, isBlank)
		switch {
		case splitter.open && scanner.Err() != nil: // a damaged file has cut the line short
			continue
		case splitter.cut:
			l = Line{Number: number, Err: errors.New("the line is longer than 2 MiB")}
		case strings.IndexByte(l.Text, 0) >= 0:
			l = Line{Number: number, Err: errors.New("the line is not text")}
		case l.Text == "":
			continue
		}
		if err := f(l); err != nil {
			return err
		}
	}
	return scanner.Err()
}

// isBlank includes the byte-order mark, which joining files leaves at the start of a line.
func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' || r == '\x1A' }

// Decode returns the text of r as UTF-8. Bytes that are not UTF-8 are kept, unless a mark says UTF-16.
func Decode(r io.Reader) *bufio.Reader {
	buffered := bufio.NewReaderSize(r, bufferSize)
	start, _ := buffered.Peek(2) // a failure comes again with the first read
	start = bytes.Clone(start)   // a further Peek may move it
	switch {
	case len(start) < 2:
	case packingOf(buffered, start) != nil:
		return bufio.NewReader(failing{packingOf(buffered, start)})
	case string(start) == "\x1F\x8B":
		unzipped, err := gzip.NewReader(buffered)
		if err != nil {
			return bufio.NewReader(failing{err})
		}
		return Decode(unzipped)
	case string(start) == "BZ" && isBzip2(buffered):
		return Decode(bzip2.NewReader(buffered))
	case string(start) == "\xFF\xFE", start[0] != 0 && start[1] == 0:
		return bufio.NewReaderSize(transform.NewReader(buffered, utf.UTF16(utf.LittleEndian, utf.UseBOM).NewDecoder()), bufferSize)
	case string(start) == "\xFE\xFF", start[0] == 0 && start[1] != 0:
		return bufio.NewReaderSize(transform.NewReader(buffered, utf.UTF16(utf.BigEndian, utf.UseBOM).NewDecoder()), bufferSize)
	case string(start) == "\xEF\xBB":
		if mark, _ := buffered.Peek(3); string(mark) == "\uFEFF" {
			_, _ = buffered.Discard(3)
		}
	}
	return buffered
}

// isBzip2 looks for the header, the block size and then the start of a block or the end of the stream.
func isBzip2(r *bufio.Reader) bool {
	start, _ := r.Peek(10)
	return len(start) == 10 && start[2] == 'h' && (string(start[4:]) == "1AY&SY" || string(start[4:]) == "\x17rE8P\x90")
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
		s.afterCR = false
		if data[0] == '\n' {
			advance, token, err = s.split(data[1:], atEOF)
			return advance + 1, token, err
		}
	}
	end := bytes.IndexAny(data, "\r\n")
	switch {
	case end >= 0:
		advance = end + 1
		s.afterCR = data[end] == '\r'
	case len(data) > MaxLine:
		s.skipping = true
		return len(data), nil, nil
	case !atEOF || len(data) == 0 && !s.skipping:
		return 0, nil, nil
	default:
		advance, end = len(data), len(data)
		s.open = true
	}
	s.cut = s.skipping
	s.skipping = false
	return advance, data[:end], nil
}
