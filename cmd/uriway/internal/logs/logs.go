// Package logs reads the requests in the logs that servers write, in constant memory.
//
// A file is one document, such as HAR or a sitemap, or else lines. Each line is offered to the formats in turn, and the
// first that knows it reads it:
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
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/textfile"
)

// An Entry is what one line, or one entry of a HAR file, holds. With neither a Request nor an Err, it is a valid
// line without a request.
type Entry struct {
	Line int
	// Request has the target as the log has it in RequestURI, and a Host if the log has one.
	Request *http.Request
	Err     error
	// LacksMethod is set if the Request is a GET only because its row or its object has no method.
	LacksMethod bool

	isObject  bool // of JSON
	isInDoubt bool // it has no method, and may be a message that mentions a path
}

// Options say where the parts of a request are. Each names a JSON field or a column, or gives the number of a column.
type Options struct {
	Field       string // of the URL; 0 is the whole line
	MethodField string
}

// A format reads a line. It returns errOtherFormat for one that it does not know, and neither a request nor an error
// for a valid line without a request.
type format func(r *reader, text string) (*request, error)

var errOtherFormat = errors.New("the line is in another format")

// ErrNoRequest is the error for a file of which no line could be read as a request.
var ErrNoRequest = errors.New("no line is in a known format")

// Read calls f with each entry of a decoded file, up to the first error.
//
// A file in an unknown format gives only its first few entries, and then an error that wraps [ErrNoRequest].
func Read(file *bufio.Reader, opts Options, f func(Entry) error) error {
	switch {
	case startsAs(file, harStart):
		return readHAR(file, f)
	case startsAs(file, xmlStart):
		return readSitemap(file, f)
	}
	ahead := lookahead{emit: f}
	r := reader{Options: opts, emit: ahead.add}
	err := r.read(file)
	if errHeld := ahead.flush(); errHeld != nil {
		return errHeld
	}
	return err
}

func (r *reader) read(file *bufio.Reader) (err error) {
	if startsAs(file, arrayStart) {
		err = r.readArray(file)
	} else {
		err = textfile.EachLine(file, r.line)
	}
	if err != nil {
		return errors.Join(r.flushRows(), r.release(min(shown, len(r.held))), err)
	}
	return r.finish()
}

// shown is how many faults are shown of a file that cannot be read.
const shown = 3

type reader struct {
	Options
	emit func(Entry) error

	table    *table          // if a header has been read
	failed   error           // of emitting the rows of a table that another has ended
	started  bool            // a request or a header has been read
	held     []Entry         // the first faults before that, which a header would show to be a title
	unheld   int             // how many more there were
	previous textfile.Line   // the last of them
	doubtful []textfile.Line // the first lines, while they could be URLs or rows of a table without a header
	indented indented
	isRails  bool   // then most lines are about a request, and are none
	strange  string // the fields of the first JSON line without a request
}

func (r *reader) line(l textfile.Line) error {
	switch {
	case l.Err != nil:
		return errors.Join(r.flushRows(), r.report(l, nil, l.Err))
	case r.indented.start > 0, r.table == nil && opens(l.Text):
		return r.gather(l)
	case !r.isRails && r.readHeader(l):
		return r.failed
	case l.Text[0] == '#' && (r.table == nil || !r.table.isOpen()):
		return nil
	case r.table != nil:
		return r.row(l)
	case !r.started && r.Field == "" && (r.doubtful != nil || mayBeRow(l.Text)):
		return r.doubt(l)
	}
	return r.entries(l)
}

// entries reads a line that is not a row. It has several entries if it is a batch.
func (r *reader) entries(l textfile.Line) error {
	if l.Err != nil {
		return r.report(l, nil, l.Err)
	}
	if o, err := objectIn(l.Text); err == nil {
		return o.entries(0, func(entry object) error {
			req, err := r.readObject(entry)
			return r.report(l, req, err)
		})
	}
	req, err := r.parse(l.Text)
	return r.report(l, req, err)
}

// parse reads a line that is one entry, and not a row.
func (r *reader) parse(text string) (*request, error) {
	formats := []format{readJSON, readColumn, readRails, readGin, readKeyValues, readQuoted, readMorgan}
	if r.isRails && !strings.Contains(text, " HTTP/") { // a parameter or a query of SQL can look like anything
		formats = []format{readRails, func(*reader, string) (*request, error) { return nil, nil }}
	}
	for _, read := range formats {
		if req, err := read(r, text); !errors.Is(err, errOtherFormat) {
			return req, err
		}
	}
	return readWords(text)
}

// report emits an entry. Faults are held back until the file has shown that it can be read.
func (r *reader) report(l textfile.Line, req *request, err error) error {
	const mostHeld = 10
	switch {
	case err == nil:
	case r.isRails && !strings.Contains(l.Text, "Started "):
		err = nil
	case textfile.IsShiftJIS(l.Text):
		err = textfile.ErrShiftJIS
	}
	entry := req.entry(l.Number, err)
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
	if r.isRails { // the log starts in the middle of a request
		r.held = append(r.held, slices.Repeat([]Entry{{Line: r.previous.Number}}, r.unheld)...)
		n, r.unheld = len(r.held), 0
	}
	for _, entry := range r.held[:n] {
		if r.isRails {
			entry.Err = nil
		}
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
	advice := "name the field or the column of the URL with --field"
	if r.Field != "" {
		advice = fmt.Sprintf("no header or field is named %s, which --field gives", brief.Quote(r.Field))
	}
	if r.indented.start > 0 {
		if err := r.dropIndented(); err != nil {
			return err
		}
	}
	if err := errors.Join(r.settleDoubt(), r.flushRows()); err != nil {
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
