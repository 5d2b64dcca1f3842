package logs

import (
	"errors"
	"regexp"
	"strconv"
	"strings"

	"github.com/uriway/uriway/internal/pct"
)

// This file has the small readers for the lines that frameworks write.

var (
	colour  = regexp.MustCompile("\x1b\\[[0-9;]*m")
	ginLine = regexp.MustCompile(`\|\s*([A-Za-z-]+)\s+(".*"|/\S*)\s*$`)
)

// readGin reads the log of gin, which has the path decoded.
func readGin(_ *reader, line string) (*request, error) {
	if !strings.Contains(line, "[GIN") {
		return nil, errOtherFormat
	}
	if strings.Contains(line, "[GIN-debug]") {
		return nil, nil
	}
	groups := ginLine.FindStringSubmatch(colour.ReplaceAllString(line, ""))
	if groups == nil {
		return nil, errOtherFormat
	}
	target := groups[2]
	if unquoted, err := strconv.Unquote(target); err == nil {
		target = unquoted
	}
	path, query, hasQuery := strings.Cut(target, "?")
	target = pct.PathText.Encode(path)
	if hasQuery {
		target += "?" + query
	}
	return newRequest(groups[1], target)
}

var keyValue = regexp.MustCompile(`(?:^|\s)([\w.-]+)=("(?:[^"\\]|\\.)*"|\S*)`)

// readKeyValues reads a line like that of Heroku's router: method=GET path="/x" host=a.example.
func readKeyValues(r *reader, line string) (*request, error) {
	if r.Field == "" && !strings.Contains(line, "method=") || strings.Contains(line, " HTTP/") {
		return nil, errOtherFormat
	}
	rec := new(record)
	for _, groups := range keyValue.FindAllStringSubmatch(line, -1) {
		value := groups[2]
		if strings.HasPrefix(value, `"`) {
			value, _, _ = unquote(value[1:])
		}
		rec.addFlat(normalName(groups[1]), value)
	}
	if f, found := rec.find(r.Field); found {
		return rec.request(f, r.MethodField)
	}
	return nil, errOtherFormat
}

// morganLine is a method, a URL and a status, and later a time in milliseconds.
var morganLine = regexp.MustCompile(`(?:^|\s)([A-Z][A-Z-]+) (\S+)(?: HTTP/[\d.]+)? (?:\d{3}|-) .*[\d-] ?ms\b`)

// readMorgan reads the formats dev, tiny and short of Express's morgan.
func readMorgan(_ *reader, line string) (*request, error) {
	if !strings.Contains(line, "ms") {
		return nil, errOtherFormat
	}
	groups := morganLine.FindStringSubmatch(colour.ReplaceAllString(line, ""))
	if groups == nil || !isMethod(groups[1]) || !isURL(groups[2]) {
		return nil, errOtherFormat
	}
	return newRequest(groups[1], groups[2])
}

var railsLine = regexp.MustCompile(`(?:^|[\s\]])Started ([A-Z][A-Z-]*) "(.*)" for \S+ at `)

// readRails reads the line that starts a request in the log of Rails.
func readRails(r *reader, line string) (*request, error) {
	if !strings.Contains(line, "Started ") {
		return nil, errOtherFormat
	}
	groups := railsLine.FindStringSubmatch(colour.ReplaceAllString(line, ""))
	if groups == nil {
		return nil, errOtherFormat
	}
	r.isRails = true
	return newRequest(groups[1], groups[2])
}

// readColumn reads the column whose number is the chosen field, in a file without a header.
func readColumn(r *reader, line string) (*request, error) {
	number, err := strconv.Atoi(r.Field)
	if err != nil || number < 0 {
		return nil, errOtherFormat
	}
	if number == 0 {
		return readWords(line)
	}
	for _, separator := range separatorsOf(line) {
		cells, err := split(line, separator)
		if err != nil || number > len(cells) || !isURL(cells[number-1]) && !requestLine.MatchString(cells[number-1]) {
			continue
		}
		rec := new(record)
		for i, cell := range cells {
			if isKnownMethod(cell) {
				cell = strings.ToUpper(cell)
			}
			rec.addFlat(strconv.Itoa(i+1), cell)
		}
		return rec.request(rec.fields[number-1], r.MethodField)
	}
	return nil, errors.New("the line has no URL in column " + r.Field)
}
