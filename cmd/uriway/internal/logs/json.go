package logs

// This file turns a JSON object into records: one, or one for each entry of a batch as Azure and OpenTelemetry export it.

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/textfile"
)

// An object is a JSON object with its members still to be read.
type object map[string]json.RawMessage

const maxDepth = 16

// batchNames are the members that hold an array of entries, or of further batches.
var batchNames = strings.Fields("records entries resourceSpans scopeSpans spans resourceLogs scopeLogs logRecords")

// objectIn returns the JSON object that a line ends in, after a prefix such as that of syslog.
func objectIn(line string) (object, error) {
	start := strings.IndexByte(line, '{')
	if start < 0 || !strings.HasSuffix(line, "}") {
		return nil, errOtherFormat
	}
	isInField := strings.Contains(line[:start], `"`) || start > 0 && !unicode.IsSpace(rune(line[start-1])) // as in /a/{b}
	if isInField {
		return nil, errOtherFormat
	}
	var members object
	text := []byte(line[start:])
	err := json.Unmarshal(text, &members)
	if err != nil && strings.Contains(line, `\x`) {
		text = []byte(backslashed.ReplaceAllStringFunc(line[start:], hideByte))
		err = json.Unmarshal(text, &members)
	}
	switch {
	case err == nil:
		return members, nil
	case start > 0:
		return nil, errOtherFormat
	}
	return nil, fmt.Errorf("the line is not JSON: %w", textfile.ExplainJSON(err, text))
}

// Without escape=json, nginx writes a byte as \xHH, which JSON does not have. Such a byte crosses the decoder as a
// character for private use.
const firstHidden = 0xF700

var backslashed = regexp.MustCompile(`\\(?:x[0-9A-Fa-f]{2}|.)`)

func hideByte(escape string) string {
	if n, err := strconv.ParseUint(escape[2:], 16, 8); err == nil {
		return string(rune(firstHidden + n))
	}
	return escape
}

func isHidden(r rune) bool { return r >= firstHidden && r <= firstHidden+0xFF }

// withBytes returns a text with the bytes that were hidden in it, each as write appends it.
func withBytes(text string, write func([]byte, byte) []byte) string {
	var out []byte
	for _, r := range text {
		if isHidden(r) {
			out = write(out, byte(r-firstHidden))
		} else {
			out = append(out, string(r)...)
		}
	}
	return string(out)
}

// entries calls f with the object, or with each entry of the batch that it is.
func (o object) entries(depth int, f func(object) error) error {
	for _, name := range batchNames {
		var batch []object
		if depth == maxDepth || !bytes.HasPrefix(o[name], []byte("[")) || json.Unmarshal(o[name], &batch) != nil || o.record().hasRequestAtTop() {
			continue
		}
		for _, entry := range batch {
			if err := entry.entries(depth+1, f); err != nil {
				return err
			}
		}
		return nil
	}
	return f(o)
}

func (rec *record) hasRequestAtTop() bool {
	_, ok := rec.find("")
	return ok
}

func (o object) record() *record {
	rec := new(record)
	rec.addObject("", []int{0}, o)
	return rec
}

// addObject adds the strings in an object, with the names of those around them joined to their own.
func (rec *record) addObject(prefix string, scopes []int, o object) {
	for _, key := range slices.Sorted(maps.Keys(o)) {
		if value := o[key]; value[0] != '[' || !slices.Contains(batchNames, key) {
			rec.addValue(prefix+normalName(key), scopes, value)
		}
	}
}

func (rec *record) addValue(name string, scopes []int, value json.RawMessage) {
	if len(scopes) > maxDepth || len(name) > 1<<10 {
		return
	}
	inner := append(slices.Clip(scopes), len(name))
	var (
		text       string
		members    object
		attributes []struct {
			Key   string
			Value struct{ StringValue, Value json.RawMessage }
		}
	)
	switch value[0] {
	case '"':
		_ = json.Unmarshal(value, &text) // it has been parsed once
		rec.add(name, scopes, text)
		if strings.HasPrefix(text, `{"`) && json.Unmarshal([]byte(text), &members) == nil { // Azure has its properties so
			rec.addObject(name, inner, members)
		}
	case '{':
		_ = json.Unmarshal(value, &members)
		rec.addObject(name, inner, members)
	case '[': // OpenTelemetry has its attributes as keys and values
		if strings.HasSuffix(name, "attributes") && json.Unmarshal(value, &attributes) == nil {
			for _, a := range attributes {
				if text := slices.Concat(a.Value.StringValue, a.Value.Value); len(text) > 0 && text[0] == '"' {
					rec.addValue(name+normalName(a.Key), inner, text)
				}
			}
		}
	}
}

// isOutgoing reports whether the object is a span of OpenTelemetry for a request that the program has sent.
func (o object) isOutgoing() bool {
	kind := strings.ToLower(string(o["kind"]) + string(o["SpanKind"]))
	return (o["attributes"] != nil || o["Attributes"] != nil) && (kind == "3" || strings.HasSuffix(kind, `client"`))
}

// readJSON reads a line that is one entry.
func readJSON(r *reader, line string) (*request, error) {
	o, err := objectIn(line)
	if err != nil {
		return nil, err
	}
	return r.readObject(o)
}

func (r *reader) readObject(o object) (*request, error) {
	rec := o.record()
	f, found := rec.find(r.Field)
	if chosen := rec.values[f.name]; r.Field != "" && !isURL(chosen) && strings.Contains(chosen, `"`) {
		return (&reader{}).parse(chosen)
	}
	if found && o.isOutgoing() {
		r.started = true
		return nil, nil
	}
	if found {
		rec.showBytes(f)
		req, err := rec.request(f, r.MethodField)
		if req != nil {
			req.isObject = true
			// An object with only a URL is no message, and --field says that each object is a request.
			req.isInDoubt = req.isGuessed && len(o) > 1 && r.Field == ""
		}
		return req, err
	}
	// A message is prose, such as "open /etc/hosts", unless it has the marks of a log.
	if _, inner := rec.beside(field{scopes: []int{0}}, lineNames); strings.ContainsAny(inner, `"=`) || requestLine.MatchString(inner) {
		if req, err := r.parse(inner); err == nil {
			return req, nil
		}
	}
	if r.strange == "" {
		r.strange = brief.List(slices.Sorted(maps.Keys(rec.values)))
	}
	return nil, nil
}

// showBytes puts the hidden bytes back: escaped, unless they are in a URL that will be escaped anyway.
func (rec *record) showBytes(target field) {
	for name, text := range rec.values {
		if !strings.ContainsFunc(text, isHidden) {
			continue
		}
		if name == target.name && rec.isDecoded(target) {
			rec.values[name] = withBytes(text, func(out []byte, c byte) []byte { return append(out, c) })
		} else {
			rec.values[name] = withBytes(text, pct.AppendTriplet)
		}
	}
}

// An indented is a JSON object that goes on over several lines.
type indented struct {
	start int // its first line; 0 if there is no such object
	text  strings.Builder
	depth int
}

// opens reports whether a line starts an object that it does not close, as "{" does.
func opens(line string) bool {
	return line[0] == '{' && strings.ContainsAny(line[len(line)-1:], "{[,") && new(indented).feed(line) < 0
}

// feed follows the braces of a line. It returns the offset after the one that closes the object, or -1.
func (in *indented) feed(line string) int {
	inString := false
	for i := 0; i < len(line); i++ {
		switch c := line[i]; {
		case inString && c == '\\':
			i++
		case c == '"':
			inString = !inString
		case !inString && c == '{':
			in.depth++
		case !inString && c == '}':
			if in.depth--; in.depth == 0 {
				return i + 1
			}
		}
	}
	return -1
}

var errNotClosed = errors.New("the JSON object that starts here is not closed")

// gather adds a line to the indented object, and reads that once it is closed.
func (r *reader) gather(l textfile.Line) error {
	const largest = 32 << 20
	in := &r.indented
	if in.start == 0 {
		in.start = l.Number
	} else if l.Raw[0] == '{' { // a line was cut short, and this is the next entry
		if err := r.dropIndented(); err != nil {
			return err
		}
		return r.line(l)
	}
	end := in.feed(l.Text)
	own, rest := l.Text, ""
	if end >= 0 {
		own, rest = l.Text[:end], strings.TrimLeft(l.Text[end:], ", \t")
	}
	if in.text.Len() <= largest {
		in.text.WriteString("\n" + own)
	}
	if end < 0 {
		return nil
	}
	whole, tooLarge := textfile.Line{Number: in.start, Text: in.text.String()[1:]}, in.text.Len() > largest
	*in = indented{}
	if tooLarge {
		whole.Err = errors.New("the JSON object is larger than 32 MiB; write one entry on each line, as jq -c does")
	}
	if err := r.entries(whole); err != nil || rest == "" {
		return err
	}
	return r.line(textfile.Line{Number: l.Number, Text: rest, Raw: rest})
}

func (r *reader) dropIndented() error {
	start := r.indented.start
	r.indented = indented{}
	return r.report(textfile.Line{Number: start}, nil, errNotClosed)
}
