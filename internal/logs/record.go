package logs

// This file reads a request from named fields: those of a JSON line, of a line of key=value, or of a row. Names are
// compared by their letters and digits alone, so request_uri, RequestURI and {"request":{"uri":…}} are one.

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/uriway/uriway/internal/brief"
)

// The names of each part of a request, the most telling first.
var (
	targetNames = strings.Fields(`requesturi requestpath clientrequesturi httprequestrequesturl requesturl urloriginal urlfull httpurl
		httptarget requrl requri reqpath request requestline fullurl url csuri csuristem uri clientrequestpath httppath urlpath path
		pagepath pageurl page pages toppages landingpage address link`)
	queryNames  = strings.Fields("csuriquery querystring urlquery uriquery requestquery args query")
	methodNames = strings.Fields("requestmethod clientrequestmethod httprequestrequestmethod httprequestmethod httpmethod reqmethod csmethod method verb")
	// "host" comes last, since log shippers also use it for the machine.
	hostNames = strings.Fields(`requesthost clientrequesthost xhostheader cshost httphost reqhost reqheadershost urldomain authority vhost
		servername domain host`)
	// lineNames hold a whole line of another format, as Docker's "log" does.
	lineNames = strings.Fields("log message msg textpayload")
)

func normalName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// A record holds values by their normal names.
type record map[string]string

// first returns the first of names that has a value, and that value.
func (rec record) first(names []string) (name, value string) {
	for _, name := range names {
		if value := strings.TrimSpace(rec[name]); value != "" && value != "-" {
			return name, value
		}
	}
	return "", ""
}

// request returns the request whose URL or request line is target, with the other parts that rec has.
func (rec record) request(target string) (*http.Request, error) {
	// A column "Query" may be what somebody searched for.
	if name, query := rec.first(queryNames); query != "" && isURL(target) && !strings.Contains(target, "?") && (name != "query" || strings.Contains(query, "=")) {
		target += "?" + strings.TrimPrefix(query, "?")
	}
	var req *http.Request
	var err error
	switch _, method := rec.first(methodNames); {
	case !isURL(target) && (method == "" || strings.Contains(target, " ")):
		req, err = readWords(target)
	case method == "":
		req, err = newRequest(http.MethodGet, target)
	default:
		req, err = newRequest(method, target)
	}
	_, host := rec.first(hostNames)
	setHost(req, host)
	return req, err
}

// find returns the request in rec, by the chosen field or else by the usual names, and whether there is one.
func (rec record) find(field string) (*http.Request, bool, error) {
	names := targetNames
	if field != "" {
		names = []string{normalName(field)}
	}
	for _, name := range names {
		target := strings.TrimSpace(rec[name])
		if isURL(target) || requestLine.MatchString(target) || target == "*" || field != "" && target != "" && target != "-" {
			req, err := rec.request(target)
			return req, true, err
		}
	}
	return nil, false, nil
}

// readJSON reads a JSON object, which may follow a prefix such as that of syslog.
func readJSON(r *reader, line string) (*http.Request, error) {
	start := strings.IndexByte(line, '{')
	if start < 0 || !strings.HasSuffix(line, "}") || strings.Contains(line[:start], `"`) || start > 0 && !unicode.IsSpace(rune(line[start-1])) {
		return nil, errOtherFormat
	}
	rec := record{}
	if err := rec.add("", json.RawMessage(line[start:]), 0); err != nil {
		if start > 0 {
			return nil, errOtherFormat
		}
		return nil, fmt.Errorf("the line is not JSON: %w", err)
	}
	_, inner := rec.first(lineNames)
	if chosen := rec[normalName(r.field)]; r.field != "" && !isURL(chosen) && strings.Contains(chosen, `"`) {
		return (&reader{}).parse(strings.TrimSpace(chosen))
	}
	if req, found, err := rec.find(r.field); found {
		return req, err
	}
	// A message is prose, such as "open /etc/hosts", unless it has the marks of a log.
	if strings.ContainsAny(inner, `"=`) || requestLine.MatchString(inner) {
		if req, err := r.parse(inner); err == nil {
			return req, nil
		}
	}
	if r.strange == "" {
		r.strange = brief.List(slices.Sorted(maps.Keys(rec)))
	}
	return nil, nil
}

// add adds the strings in a JSON object, with the names of those around them joined to their own.
func (rec record) add(prefix string, object json.RawMessage, depth int) error {
	const maxDepth = 4
	var members map[string]json.RawMessage
	if err := json.Unmarshal(object, &members); err != nil {
		return err
	}
	for _, key := range slices.Sorted(maps.Keys(members)) {
		var text string
		switch value := members[key]; {
		case value[0] == '{' && depth < maxDepth:
			_ = rec.add(prefix+normalName(key), value, depth+1) // it has been parsed once
		case value[0] == '"' && json.Unmarshal(value, &text) == nil:
			rec[prefix+normalName(key)] = text
		}
	}
	return nil
}

var keyValue = regexp.MustCompile(`(?:^|\s)([\w.-]+)=("(?:[^"\\]|\\.)*"|\S*)`)

// readKeyValues reads a line like that of Heroku's router: method=GET path="/x" host=a.example.
func readKeyValues(r *reader, line string) (*http.Request, error) {
	if r.field == "" && !strings.Contains(line, "method=") || strings.Contains(line, " HTTP/") {
		return nil, errOtherFormat
	}
	rec := record{}
	for _, groups := range keyValue.FindAllStringSubmatch(line, -1) {
		value := groups[2]
		if strings.HasPrefix(value, `"`) {
			value, _, _ = unquote(value[1:])
		}
		rec[normalName(groups[1])] = value
	}
	if req, found, err := rec.find(r.field); found {
		return req, err
	}
	return nil, errOtherFormat
}

// readColumn reads the column whose number is the chosen field, in a file without a header.
func readColumn(r *reader, line string) (*http.Request, error) {
	number, err := strconv.Atoi(r.field)
	if err != nil || number < 0 {
		return nil, errOtherFormat
	}
	if number == 0 {
		return readWords(line)
	}
	for _, separator := range separatorsOf(line) {
		if cells, err := split(line, separator); err == nil && number <= len(cells) && (isURL(cells[number-1]) || requestLine.MatchString(cells[number-1])) {
			return record{}.request(cells[number-1])
		}
	}
	return nil, errors.New("the line has no URL in column " + r.field)
}
