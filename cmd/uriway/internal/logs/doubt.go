package logs

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/textfile"
)

// This file tells the rows of a table without a header from URLs that hold a comma. It refuses to guess.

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
		if err := r.entries(l); err != nil {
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
