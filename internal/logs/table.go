package logs

// This file reads tables: W3C extended logs, and CSV with commas, semicolons or tabs.
//
// A line is a header if it names a column of URLs, or if it stands above the first row with a URL. All before it is a
// title. Without a header, "/a,12" could be a row or a URL, and that is not guessed.

import (
	"encoding/csv"
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/uriway/uriway/internal/textfile"
)

type table struct {
	names     []string // normal
	target    int      // the column of the URL
	separator rune
	isW3C     bool

	start   int // the line of the row that is being read
	pending strings.Builder
	quotes  int // in pending
}

// isOpen reports whether a quoted cell goes on in the next line.
func (t *table) isOpen() bool { return t.quotes%2 == 1 }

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
	t := &table{separator: separator, target: -1}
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
	if number, err := strconv.Atoi(field); err == nil && number <= len(header) && t.target < 0 {
		t.target = number - 1
	}
	return t
}

// readHeader starts a table if l is its header, and reports whether it is. It also starts one if l is its first row.
func (r *reader) readHeader(l textfile.Line) bool {
	var found *table
	switch fields, isW3C := strings.CutPrefix(l.Text, "#Fields:"); {
	case isW3C:
		found = newTable(strings.Fields(fields), ' ', r.field)
		found.isW3C = true
	case r.table != nil && !r.table.isOpen() && !r.table.isW3C && !strings.Contains(l.Text, "/"), !r.started && r.doubtful == nil:
		found = r.namedHeader(l)
	}
	if found != nil {
		r.start(found)
	} else if !r.started && r.field == "" {
		if found := headerAbove(r.previous, l); found != nil {
			r.start(found)
		}
	}
	return found != nil
}

func (r *reader) start(t *table) {
	r.table = t
	r.started = true
	r.held, r.unheld = nil, 0
}

// namedHeader returns the table that l is the header of, by the names in it, or nil.
func (r *reader) namedHeader(l textfile.Line) *table {
	if _, err := strconv.Atoi(r.field); err == nil && (r.started || strings.ContainsAny(l.Text, "0123456789")) || strings.ContainsAny(l.Text[:1], "{[#") {
		return nil
	}
	separators := separatorsOf(l.Raw)
	separators[len(separators)-1] = ',' // a header of one column
	for _, separator := range separators {
		cells, err := split(l.Raw, separator)
		if t := newTable(cells, separator, r.field); err == nil && t.target >= 0 && !slices.ContainsFunc(cells, isURL) && !strings.Contains(l.Text, " HTTP/") {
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
	if separator == ' ' || len(cells) != len(names) || target < 0 || slices.ContainsFunc(cells[target+1:], isURL) || slices.ContainsFunc(names, isURL) {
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
		return r.report(l, nil, errors.New("a quoted cell is not closed"))
	case t.isOpen():
		t.pending.WriteByte('\n')
		return nil
	case strings.Trim(l.Text, string(t.separator)+`" `) == "" && t.pending.Len() == len(l.Raw): // an empty row of a spreadsheet
		return nil
	}
	req, err := t.request(t.pending.String())
	return r.report(l, req, err)
}

func (t *table) request(row string) (*http.Request, error) {
	separator := t.separator
	if t.isW3C && strings.Contains(row, "\t") {
		separator = '\t'
	}
	cells, err := split(row, separator)
	switch {
	case err != nil:
		return nil, err
	case t.target < 0:
		return nil, errors.New("the #Fields above name no URL; name its column with --field")
	case t.target >= len(cells), t.isW3C && len(cells) != len(t.names),
		len(cells) > len(t.names) && strings.Join(cells[len(t.names):], "") != "":
		return nil, fmt.Errorf("the row has %d cells, and its header has %d", len(cells), len(t.names))
	}
	rec := record{}
	for i, name := range t.names[:min(len(t.names), len(cells))] {
		if slices.Contains(t.names, "xedgelocation") { // CloudFront escapes each '%' once more
			cells[i] = strings.ReplaceAll(cells[i], "%25", "%")
		}
		rec[name] = cells[i]
	}
	if target := cells[t.target]; target != "" && target != "-" {
		return rec.request(target)
	}
	return nil, nil
}

var (
	// figure is a number or a date, as a spreadsheet has beside a URL, or a method.
	figure       = regexp.MustCompile(`^(?:[-+$€£]?\d[\d.:/T%Z-]*|GET|POST|PUT|DELETE|HEAD)$`)
	endsInFigure = regexp.MustCompile(`(?:^|[/=@:])[-+]?\d[\d.]*$`)
)

// mayBeRow reports whether a line is a URL that could also be a row of a table.
func mayBeRow(line string) bool {
	return isURL(line) && strings.ContainsAny(line, ",;") && !strings.ContainsAny(line, " \t")
}

// doubt holds the first lines of a file, until there are enough to tell rows from URLs.
func (r *reader) doubt(l textfile.Line) error {
	const enough = 8
	r.doubtful = append(r.doubtful, l)
	if len(r.doubtful) < enough && mayBeRow(l.Text) {
		return nil
	}
	return r.settleDoubt()
}

func (r *reader) settleDoubt() error {
	lines := r.doubtful
	r.doubtful = nil
	if len(lines) > 0 && (areRows(lines, ",") || areRows(lines, ";")) {
		return fmt.Errorf("line %d: it looks like CSV without a header; give --field 1 if the URL is the first column, or --field 0 if it is the whole line",
			lines[0].Number)
	}
	for _, l := range lines {
		req, err := r.parse(l.Text)
		if err := r.report(l, req, err); err != nil {
			return err
		}
	}
	return nil
}

// areRows reports whether the lines have as many cells each, and one has a figure or a URL after a path that does not
// end in a figure, as a list such as /map/1,2 would.
func areRows(lines []textfile.Line, separator string) bool {
	count, evidence := strings.Count(lines[0].Text, separator), false
	for _, l := range lines {
		cells := strings.Split(l.Text, separator)
		if len(cells) != count+1 {
			return false
		}
		isCell := func(cell string) bool { return figure.MatchString(cell) || isURL(cell) }
		isList := endsInFigure.MatchString(cells[0]) && count == 1 || strings.Contains(cells[0], "?") && count == 1
		evidence = evidence || !isList && slices.ContainsFunc(cells[1:], isCell)
	}
	return evidence
}
