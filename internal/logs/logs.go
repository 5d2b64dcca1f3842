// Package logs reads the requests in the logs that servers write, in constant memory.
//
// A file is one JSON document, such as HAR, or else lines. Each line is offered to the formats in turn, and the first that knows it reads it:
//
//	{"request":{"method":"GET","host":"a.example","uri":"/x"}}        JSON, by the names of its fields
//	a.example:443 192.0.2.1 - - [10/Oct/2026] "GET /x HTTP/1.1" 200   a quoted request line, and a virtual host
//	GET a.example/x                                                   a bare URL
//
// A header, of W3C or of CSV, makes the lines after it rows of a table, whose columns are read by the same names.
package logs

import (
	"bufio"
	"errors"
	"fmt"
	"net/http"

	"github.com/uriway/uriway/internal/textfile"
)

// An Entry is what one line, or one entry of a HAR file, holds. With neither a Request nor an Err, it is a valid
// line without a request.
type Entry struct {
	Line int
	// Request has the target as the log has it in RequestURI, and a Host if the log has one.
	Request *http.Request
	Err     error
}

// A format reads a line. It returns errOtherFormat for one that it does not know, and neither a request nor an error
// for a valid line without a request.
type format func(r *reader, text string) (*http.Request, error)

var errOtherFormat = errors.New("the line is in another format")

// ErrNoRequest is the error for a file of which no line could be read as a request.
var ErrNoRequest = errors.New("no line is in a known format")

// Read calls f with each entry of a decoded file, up to the first error. A field other than "" says where the URL is:
// it names a JSON field or a column, or gives the number of a column, with 0 for the whole line.
//
// A file in an unknown format gives only its first few entries, and then an error that wraps [ErrNoRequest].
func Read(file *bufio.Reader, field string, f func(Entry) error) error {
	r := reader{field: field, emit: f}
	var err error
	switch {
	case startsAs(file, harStart):
		return readHAR(file, f)
	case startsAs(file, arrayStart):
		err = r.readArray(file)
	default:
		err = textfile.EachLine(file, r.line)
	}
	if err != nil {
		return errors.Join(r.release(min(shown, len(r.held))), err)
	}
	return r.finish()
}

// shown is how many faults are shown of a file that cannot be read.
const shown = 3

type reader struct {
	field string
	emit  func(Entry) error

	table    *table          // if a header has been read
	started  bool            // a request or a header has been read
	held     []Entry         // the first faults before that, which a header would show to be a title
	unheld   int             // how many more there were
	previous textfile.Line   // the last of them
	doubtful []textfile.Line // the first lines, while they could be URLs or rows of a table without a header
	strange  string          // the fields of the first JSON line without a request
}

func (r *reader) line(l textfile.Line) error {
	switch {
	case l.Err != nil:
		return r.report(l, nil, l.Err)
	case r.readHeader(l):
		return nil
	case l.Text[0] == '#' && (r.table == nil || !r.table.isOpen()):
		return nil
	case r.table != nil:
		return r.row(l)
	case !r.started && r.field == "" && (r.doubtful != nil || mayBeRow(l.Text)):
		return r.doubt(l)
	}
	req, err := r.parse(l.Text)
	return r.report(l, req, err)
}

// parse reads a line that is not a row.
func (r *reader) parse(text string) (*http.Request, error) {
	for _, read := range [...]format{readJSON, readColumn, readGin, readKeyValues, readQuoted} {
		if req, err := read(r, text); !errors.Is(err, errOtherFormat) {
			return req, err
		}
	}
	return readWords(text)
}

// report emits an entry. Faults are held back until the file has shown that it can be read.
func (r *reader) report(l textfile.Line, req *http.Request, err error) error {
	const mostHeld = 10
	entry := Entry{l.Number, req, err}
	switch {
	case err != nil && !r.started && len(r.held) < mostHeld:
		r.held = append(r.held, entry)
		r.previous = l
		return nil
	case err != nil && !r.started:
		r.unheld++
		r.previous = l
		return nil
	case req != nil && !r.started:
		r.started = true
		if err := r.release(len(r.held)); err != nil {
			return err
		}
	}
	return r.emit(entry)
}

// release emits the first n held faults, and one for the rest.
func (r *reader) release(n int) error {
	for _, entry := range r.held[:n] {
		if err := r.emit(entry); err != nil {
			return err
		}
	}
	more := len(r.held) - n + r.unheld
	r.held, r.unheld = nil, 0
	if more > 0 && r.started {
		return r.emit(Entry{Line: r.previous.Number, Err: fmt.Errorf("%d more lines up to this one are unreadable", more)})
	}
	return nil
}

func (r *reader) finish() error {
	const advice = "name the field or the column of the URL with --field"
	if err := r.settleDoubt(); err != nil {
		return err
	}
	faults := len(r.held) + r.unheld
	switch {
	case r.table != nil && r.table.isOpen():
		return r.emit(Entry{Line: r.table.start, Err: errors.New("a quoted cell is not closed")})
	case r.started:
		return nil
	case faults > 0:
		if err := r.release(min(shown, len(r.held))); err != nil {
			return err
		}
		return fmt.Errorf("%w (unreadable lines: %d); %s", ErrNoRequest, faults, advice)
	case r.strange != "":
		return fmt.Errorf("%w: the first JSON line has the fields %s; %s", ErrNoRequest, r.strange, advice)
	}
	return nil
}
