package logs

// This file reads tables: W3C extended logs, and CSV with commas, semicolons or tabs.
//
// A line is a header if it names a column of URLs, or if it stands above the first row with a URL. All before it is a
// title.

import (
	"encoding/csv"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/textfile"
)

type table struct {
	names       []string // normal
	target      int      // the column of the URL
	field       string   // that the user has named for it
	separator   rune
	isW3C       bool
	hasNoQuotes bool // as in Zeek's logs, where a cell may start with one

	// Unless the header names the column of the method, the first rows are held back to find one that has only methods.
	method  int // or -1
	sample  []row
	isKnown bool

	start   int // the line of the row that is being read
	pending strings.Builder
	quotes  int // in pending
}

type row struct {
	line  textfile.Line
	cells []string
	err   error
}

// isOpen reports whether a quoted cell goes on in the next line.
func (t *table) isOpen() bool { return t.quotes%2 == 1 }

// namesMethod reports whether the header, or else the user, says which column has the methods.
func (t *table) namesMethod(methodField string) bool {
	return methodField != "" || slices.ContainsFunc(methodNames, func(name string) bool { return slices.Contains(t.names, name) })
}

// separatorsOf returns what may part the cells of a line, the most frequent first, and then the space.
func separatorsOf(line string) []rune {
	list := slices.DeleteFunc([]rune{'\t', ',', ';', '|'}, func(r rune) bool { return !strings.ContainsRune(line, r) })
	slices.SortStableFunc(list, func(a, b rune) int { return strings.Count(line, string(b)) - strings.Count(line, string(a)) })
	return append(list, ' ')
}

func split(line string, separator rune) ([]string, error) {
	if separator == ' ' && !strings.Contains(line, `"`) {
		return strings.Fields(line), nil
	}
	r := csv.NewReader(strings.NewReader(strings.TrimPrefix(line, "\uFEFF")))
	r.Comma = separator
	r.LazyQuotes = true
	r.TrimLeadingSpace = separator != '\t'
	cells, err := r.Read()
	for i := range cells {
		cells[i] = strings.TrimSpace(cells[i])
	}
	return cells, err
}

// newTable returns the table that has a header, with no target if it names no column of URLs.
func newTable(header []string, separator rune, field string) *table {
	t := &table{field: field, separator: separator, target: -1, method: -1}
	for _, cell := range header {
		t.names = append(t.names, normalName(cell))
	}
	wanted := targetNames
	if field != "" {
		wanted = []string{normalName(field)}
	}
	for _, name := range wanted {
		if t.target < 0 {
			t.target = slices.Index(t.names, name)
		}
	}
	if number, _ := strconv.Atoi(field); number <= len(header) && t.target < 0 {
		t.target = number - 1
	}
	return t
}

// fieldsHeader starts the header of a W3C log, or that of Zeek.
var fieldsHeader = regexp.MustCompile(`^(?i)#fields(:|\s)`)

// readHeader starts a table if l is its header, and reports whether it is. It also starts one if l is its first row.
func (r *reader) readHeader(l textfile.Line) bool {
	var found *table
	isAtTop := !r.started && r.doubtful == nil
	mayEndTable := r.table != nil && !r.table.isOpen() && !r.table.isW3C && !strings.Contains(l.Text, "/") // as when files are joined
	switch start := fieldsHeader.FindString(l.Text); {
	case start != "":
		found = newTable(strings.Fields(l.Text[len(start):]), ' ', r.Field)
		found.isW3C, found.hasNoQuotes = true, strings.HasSuffix(start, "\t")
	case isAtTop || mayEndTable:
		found = r.namedHeader(l)
	}
	if found != nil {
		r.start(found)
	} else if !r.started && r.Field == "" {
		if found := headerAbove(r.previous, l); found != nil {
			r.start(found)
		}
	}
	return found != nil
}

func (r *reader) start(t *table) {
	r.failed = r.flushRows()
	t.isKnown = t.isW3C || t.namesMethod(r.MethodField)
	r.table = t
	r.started = true
	r.held, r.unheld = nil, 0
}

// namedHeader returns the table that l is the header of, by the names in it, or nil.
func (r *reader) namedHeader(l textfile.Line) *table {
	// A number fits any line, so with one for the field a header must come first, and have no digit.
	_, notNumber := strconv.Atoi(r.Field)
	isRow := notNumber == nil && (r.started || strings.ContainsAny(l.Text, "0123456789"))
	if isRow || strings.ContainsAny(l.Text[:1], "{[#") {
		return nil
	}
	separators := separatorsOf(l.Raw)
	separators[len(separators)-1] = ',' // a header of one column
	for _, separator := range separators {
		cells, err := split(l.Raw, separator)
		if t := newTable(cells, separator, r.Field); err == nil && t.target >= 0 && !slices.ContainsFunc(cells, isURL) && !strings.Contains(l.Text, " HTTP/") {
			if len(cells) == 1 {
				t.separator = '\t' // then a comma is part of the URL
			}
			return t
		}
	}
	return nil
}

// headerAbove returns the table whose header has unknown names, if row has just one URL and as many cells.
func headerAbove(header, row textfile.Line) *table {
	separator := separatorsOf(header.Raw)[0]
	names, _ := split(header.Raw, separator)
	cells, _ := split(row.Raw, separator)
	target := slices.IndexFunc(cells, isURL)
	hasOneURL := target >= 0 && !slices.ContainsFunc(cells[target+1:], isURL)
	if separator == ' ' || len(cells) != len(names) || !hasOneURL || slices.ContainsFunc(names, isURL) {
		return nil
	}
	t := newTable(names, separator, "")
	t.target = target
	return t
}

// row reads a line of a table.
func (r *reader) row(l textfile.Line) error {
	t := r.table
	if !t.isOpen() {
		t.start = l.Number
		t.pending.Reset()
		t.quotes = 0
	}
	t.pending.WriteString(l.Raw)
	if !t.isW3C && (t.isOpen() || strings.HasPrefix(l.Text, `"`) || strings.Contains(l.Text, string(t.separator)+`"`)) {
		t.quotes += strings.Count(l.Raw, `"`)
	}
	l.Number = t.start
	switch {
	case t.isOpen() && t.pending.Len() > textfile.MaxLine:
		t.quotes = 0
		return r.addRow(row{line: l, err: errors.New("a quoted cell is not closed")})
	case t.isOpen():
		t.pending.WriteByte('\n')
		return nil
	case strings.Trim(l.Text, string(t.separator)+`" `) == "" && t.pending.Len() == len(l.Raw): // an empty row of a spreadsheet
		return nil
	}
	cells, err := t.cells(t.pending.String())
	return r.addRow(row{l, cells, err})
}

func (t *table) splitRow(text string) ([]string, error) {
	separator := t.separator
	if t.isW3C && strings.Contains(text, "\t") {
		separator = '\t'
	}
	if t.hasNoQuotes {
		return strings.Split(text, string(separator)), nil
	}
	return split(text, separator)
}

func (t *table) cells(text string) ([]string, error) {
	cells, err := t.splitRow(text)
	switch {
	case err != nil:
		return nil, err
	case t.target < 0 && t.field != "":
		return nil, fmt.Errorf("the #Fields above have no %s, which --field gives", brief.Quote(t.field))
	case t.target < 0:
		return nil, errors.New("the #Fields above name no URL; name its column with --field")
	case t.target >= len(cells), t.isW3C && len(cells) != len(t.names),
		len(cells) > len(t.names) && strings.Join(cells[len(t.names):], "") != "":
		return nil, fmt.Errorf("the row has %d cells, and its header has %d", len(cells), len(t.names))
	}
	return append(cells, make([]string, max(len(t.names)-len(cells), 0))...), nil
}

func (r *reader) addRow(one row) error {
	const enough = 64
	t := r.table
	if t.sample = append(t.sample, one); t.isKnown || len(t.sample) == enough {
		return r.flushRows()
	}
	return nil
}

// flushRows reads the rows that have been held back.
func (r *reader) flushRows() error {
	t := r.table
	if t == nil {
		return nil
	}
	for column := 0; column < len(t.names) && !t.isKnown && t.method < 0; column++ {
		if t.holdsOnlyMethods(column) {
			t.method = column
		}
	}
	rows := t.sample
	t.sample, t.isKnown = t.sample[:0], t.isKnown || len(rows) > 0
	for _, one := range rows {
		var req *request
		if one.err == nil {
			req, one.err = t.request(one.cells, r.MethodField)
		}
		if err := r.report(one.line, req, one.err); err != nil {
			return err
		}
	}
	return nil
}

// holdsOnlyMethods reports whether a column has a method in some row with a URL, and nothing else in any.
func (t *table) holdsOnlyMethods(column int) (found bool) {
	for _, one := range t.sample {
		if one.err != nil || !isURL(one.cells[t.target]) || isBlank(one.cells[column]) {
			continue
		}
		if found = isKnownMethod(one.cells[column]); !found {
			return false
		}
	}
	return found
}

func (t *table) request(cells []string, methodField string) (*request, error) {
	target, rec := cells[t.target], new(record)
	for i, name := range t.names {
		if i == t.target || !isKnownMethod(cells[i]) || slices.Contains(methodNames, name) || name == normalName(methodField) {
			rec.addFlat(name, cells[i]) // any other column has been seen to hold more than methods
		}
	}
	f := field{"\x00target", []int{0}} // two columns may have one name
	if len(slices.DeleteFunc(slices.Clone(t.names), func(name string) bool { return name != t.names[t.target] })) == 1 {
		f.name = t.names[t.target]
	}
	rec.addFlat(f.name, target)
	if number, _ := strconv.Atoi(methodField); number >= 1 && number <= len(cells) {
		rec.addFlat(methodField, cells[number-1])
	}
	if t.method >= 0 {
		rec.addFlat(methodNames[0], cells[t.method])
	}
	method, _ := rec.method(f, methodField)
	hasMethods := t.method >= 0 || t.namesMethod(methodField)
	isTotal := hasMethods && method == "" && !strings.Contains(target, "/") // as in the last row of a load test
	switch {
	case isBlank(target), isTotal:
		return nil, nil
	case t.method >= 0 && method != "" && !isMethod(method):
		return nil, fmt.Errorf("%s stands in the column of the methods, and is none", brief.Quote(method))
	}
	req, err := rec.request(f, methodField)
	if req != nil && len(t.names) == 1 { // it is a bare list
		req.isGuessed = false
	}
	return req, err
}
