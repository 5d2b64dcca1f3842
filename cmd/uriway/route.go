package main

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
)

const routeHelp = `Prints, for each line of a log, a JSON object with its route and decoded variables; both are null if the
request reaches no route. A line is a URL, a method and a URL, or Common or Combined Log Format. A log may be
compressed with gzip. With no LOG, or for "-", it reads standard input. An unreadable line is reported and skipped.
The exit code is 1 if any request has no route, and 2 if any line is unreadable.

` + routesHelp

func routeFlags(f *flags) {
	matchFlags(f)
	f.set.BoolVar(&f.count, "count", false, "print the number of requests for each route instead")
	f.set.StringVar(&f.host, "host", "", "the `host` of the requests whose line names none")
}

type routed struct {
	File   string      `json:"file"`
	Line   int         `json:"line"`
	Method string      `json:"method"`
	URL    string      `json:"url"`
	Route  *string     `json:"route"`
	Vars   *match.Vars `json:"vars"`
}

func runRoute(e *env, f *flags, args []string) (int, error) {
	logs := args[1:]
	if len(logs) == 0 {
		logs = []string{"-"}
	}
	if args[0] == "-" && slices.Contains(logs, "-") {
		return 0, errors.New("standard input cannot be both the routes and a log")
	}
	r, findings, err := e.loadRoutes(args[0], f)
	if findings != nil {
		err = fmt.Errorf("the routes have faults:\n%s", strings.Join(findings, "\n"))
	}
	if err != nil {
		return 0, err
	}
	code, counts, encoder := exitYes, map[*router.Route]int{}, e.encoder()
	each := func(l line) error {
		if l.text[0] == '#' {
			return nil
		}
		req, err := parseRequest(l.text)
		if err != nil {
			return err
		}
		req.Host = cmp.Or(req.URL.Host, f.host)
		rt, vars, ok := r.Lookup(req)
		result := routed{File: l.file, Line: l.number, Method: req.Method, URL: req.RequestURI}
		if counts[rt]++; ok {
			result.Route, result.Vars = new(rt.String()), &vars
		} else {
			code = max(code, exitNo)
		}
		if f.count {
			return nil
		}
		e.checkUTF8(l.String(), req.RequestURI)
		return encoder.Encode(result)
	}
	for _, log := range logs {
		anyUnreadable, err := e.eachLine(log, each)
		if err != nil {
			e.warn("%v", err)
		}
		if anyUnreadable || err != nil {
			code = exitUsage
		}
	}
	if f.count {
		e.printCounts(r.Routes(), counts)
	}
	return code, nil
}

// printCounts lists every route, the busiest first, and then the requests that had none.
func (e *env) printCounts(routes []*router.Route, counts map[*router.Route]int) {
	slices.SortStableFunc(routes, func(a, b *router.Route) int { return counts[b] - counts[a] })
	for _, rt := range routes {
		e.print("%d\t%s\n", counts[rt], rt)
	}
	if counts[nil] > 0 {
		e.print("%d\t(no route)\n", counts[nil])
	}
}

// parseRequest reads "URL", "METHOD URL [PROTOCOL]", or a log line with that in quotes after its [time].
func parseRequest(text string) (*http.Request, error) {
	words := strings.Fields(text)
	if _, rest, ok := strings.Cut(text, "]"); ok && len(words) > 3 && strings.HasPrefix(strings.TrimSpace(rest), `"`) {
		field, closed := unquote(strings.TrimSpace(rest)[1:])
		if words = strings.FieldsFunc(field, func(r rune) bool { return r == ' ' || r == '\t' }); !closed {
			return nil, unreadable("the quoted request is not closed")
		}
	}
	if len(words) == 3 && strings.HasPrefix(strings.ToUpper(words[2]), "HTTP/") {
		words = words[:2]
	}
	if len(words) == 1 {
		words = []string{http.MethodGet, words[0]}
	}
	if len(words) != 2 || strings.ContainsAny(words[0], `/:"`) {
		return nil, unreadable(fmt.Sprintf("%.60q is not a URL, a method and a URL, or Common Log Format", text))
	}
	req := &http.Request{Method: strings.ToUpper(words[0]), RequestURI: words[1]}
	target, _, _ := strings.Cut(words[1], "#") // a client does not send the fragment
	if req.Method == http.MethodConnect && !strings.Contains(target, "/") {
		target = "http://" + target
	}
	var err error
	if req.URL, err = url.ParseRequestURI(target); err != nil {
		return nil, unreadable(fmt.Sprintf("%.200v", err))
	}
	return req, nil
}

// unquote returns a field up to its closing quote, with the escapes of Apache and nginx undone: \", \\ and \xHH.
func unquote(text string) (field string, closed bool) {
	var out []byte
	for text != "" && text[0] != '"' {
		if r, _, rest, err := strconv.UnquoteChar(text, '"'); text[0] == '\\' && err == nil && r < 256 {
			out, text = append(out, byte(r)), rest
		} else {
			out, text = append(out, text[0]), text[1:]
		}
	}
	return string(out), text != ""
}
