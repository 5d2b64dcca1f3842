package logs

// This file reads the formats that have the request in quotes, whatever stands around it, and finds the host in those
// that have one.

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
)

// A quotation is a field in quotes, and what stands around it.
type quotation struct {
	text          string
	before, after string
	closed        bool
}

// quotations yields each field of a line that is in quotes.
func quotations(line string) func(func(quotation) bool) {
	return func(yield func(quotation) bool) {
		for rest := line; ; {
			start := strings.IndexByte(rest, '"')
			if start < 0 {
				return
			}
			q := quotation{before: line[:len(line)-len(rest)+start]}
			q.text, q.after, q.closed = unquote(rest[start+1:])
			if !yield(q) {
				return
			}
			rest = q.after
		}
	}
}

// unquote returns a field up to its closing quote, with the escapes of Apache and nginx undone: \", \\ and \xHH.
func unquote(text string) (field, after string, closed bool) {
	var out []byte
	for text != "" && text[0] != '"' {
		if r, _, rest, err := strconv.UnquoteChar(text, '"'); text[0] == '\\' && err == nil && r < 256 {
			out, text = append(out, byte(r)), rest
		} else {
			out, text = append(out, text[0]), text[1:]
		}
	}
	if text == "" {
		return string(out), "", false
	}
	return string(out), text[1:], true
}

var (
	requestLine = regexp.MustCompile(`^\s*(?:[A-Z][A-Z_-]+\s+(?:/|\*|[\w+.-]+:|[\w.-]+/)|(?i:[a-z][\w-]*\s+\S.*\sHTTP/[\d.]+\s*$))`)
	status      = regexp.MustCompile(`^\s+\d{1,3}(?:\s|$)`)
	// noRequest is what HAProxy and the load balancers of AWS write where there was none.
	noRequest = regexp.MustCompile(`^(?:<BADREQ>|- \S+ -\s*)$`)
	// s3Internal is an operation of S3 with a dash for its request: the reading half of a copy, or an expiry.
	s3Internal = regexp.MustCompile(`\] \S+ \S+ \S+ (?:REST|S3|BATCH)\.[\w.]+ \S+ (?:-|"-") `)
	// HAProxy writes a quote, a '#' and all that is not printable as '#' and two hex digits.
	haproxyTimes, haproxyEscape = regexp.MustCompile(`\s-?\d+(?:/[-+]?\d+){4}\s`), regexp.MustCompile(`#([0-9A-F]{2})`)
)

// isInPlace reports whether q stands where Common Log Format has the request: straight after the time.
func (q quotation) isInPlace() bool {
	return strings.HasSuffix(strings.TrimRight(q.before, " \t"), "]") && strings.ContainsAny(q.before, " \t")
}

func readQuoted(r *reader, line string) (*request, error) {
	mayBeS3 := strings.Contains(line, " REST.") || strings.Contains(line, " S3.") || strings.Contains(line, " BATCH.") // which spares most lines the regexp
	if mayBeS3 && s3Internal.MatchString(line) {
		return nil, nil
	}
	for q := range quotations(line) {
		if strings.Contains(q.text, "#") && haproxyTimes.MatchString(q.before) {
			q.text = haproxyEscape.ReplaceAllString(q.text, "%$1")
		}
		isRequest := requestLine.MatchString(q.text)
		switch {
		case !q.closed && (isRequest || q.isInPlace()):
			return nil, errors.New("the quoted request is not closed")
		case isRequest, q.isInPlace() && isShortRequest(q.text):
			req, err := readWords(strings.TrimSpace(q.text))
			req.setHost(hostAround(q))
			return req, err
		case q.isInPlace() && status.MatchString(q.after), noRequest.MatchString(q.text): // such as "-" 408, or the bytes of TLS
			return nil, nil
		case strings.Contains(q.text, `"`): // a whole line, quoted in another
			if req, err := readQuoted(r, q.text); !errors.Is(err, errOtherFormat) {
				return req, err
			}
		}
	}
	return nil, errOtherFormat
}

// isShortRequest reports whether text is "URL" or "method URL", with no protocol.
func isShortRequest(text string) bool {
	words := strings.Fields(text)
	return len(words) > 0 && len(words) < 3 && strings.HasPrefix(words[len(words)-1], "/")
}

// hostRules find the host before or after a request line, by the first group of their regexp.
var hostRules = []struct{ before, after *regexp.Regexp }{
	// Apache's vhost_combined, and nginx with $host first: the host, the client, two names and the time.
	{before: regexp.MustCompile(`(?:^|\s)(\S*[A-Za-z]\S*|\S+:\d+)\s+[\w.:-]+\s+\S+\s+\S+\s+\[[^\]]*\]\s*$`)},
	// Envoy: the last quoted fields are the authority and the upstream.
	{before: regexp.MustCompile(`\[\d{4}-\d\d-\d\dT[^\]]*\]\s*$`), after: regexp.MustCompile(`"\s"([^"\s]*)"\s"[^"]*"[^"]*$`)},
	// Amazon S3: the host header is the field before the version of TLS.
	{before: regexp.MustCompile(`\s(?:REST|WEBSITE)\.[\w.]+\s+\S+\s+$`), after: regexp.MustCompile(`\s(?:AuthHeader|QueryString|-)\s(\S+\.\S+)\s(?:TLS|-)[^"]*$`)},
}

func hostAround(q quotation) string {
	for i, rule := range hostRules {
		groups := rule.before.FindStringSubmatch(q.before[max(len(q.before)-1024, 0):])
		if groups != nil && rule.after != nil {
			groups = rule.after.FindStringSubmatch(q.after)
		}
		// Only the first rule could take another word for a host.
		if groups != nil && (i > 0 || hostName.MatchString(groups[1])) {
			return groups[1]
		}
	}
	return ""
}
