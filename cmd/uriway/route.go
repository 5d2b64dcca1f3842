package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/uriway/uriway/cmd/uriway/internal/logs"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
)

const routeHelp = `Prints, for each request of a log, a JSON object with its route and decoded variables; both are null if the
request reaches no route. It reads any line with a quoted request line, W3C extended logs, JSON, the logs of gin,
chi, Rails and morgan, HAR, sitemaps, CSV with a header, and lines that are a URL or a method and a URL. --field reads
other forms. A log may be compressed with gzip or bzip2. With no LOG, or for "-", it reads standard input. An
unreadable line is reported and skipped. The exit code is 1 if any request has no route, and 2 if any
line is unreadable.

` + routesHelp

func routeFlags(f *flags) {
	matchFlags(f)
	f.set.BoolVar(&f.count, "count", false, "print the number of requests for each route instead")
	f.set.BoolVar(&f.explain, "explain", false, "say in words what becomes of each request, and why, instead")
	f.set.StringVar(&f.host, "host", "", "the `host` of the requests whose line names none")
	f.set.StringVar(&f.logs.Field, "field", "", "the JSON field or the column that has the URL: its `name`, or its number from 1, or 0 for the whole line")
	f.set.StringVar(&f.logs.MethodField, "method-field", "", "the JSON field or the column that has the method: its `name`, or its number from 1")
}

type routed struct {
	File      string      `json:"file"`
	Line      int         `json:"line"`
	Method    string      `json:"method"`
	Host      string      `json:"host,omitempty"` // if the log has it apart from the URL
	URL       string      `json:"url"`
	Route     *string     `json:"route"`
	Operation string      `json:"operation,omitempty"`
	Vars      *match.Vars `json:"vars"`
}

// A tally routes the requests of logs, and counts them.
type tally struct {
	*env
	*flags
	routes     *routeTable
	counts     map[*router.Route]int // nil counts those without a route
	noRequest  int
	hasAssumed bool // a method, in the file that is being read
}

func runRoute(e *env, f *flags, args []string) (int, error) {
	names := args[1:]
	if len(names) == 0 {
		names = []string{"-"}
	}
	if args[0] == "-" && slices.Contains(names, "-") {
		return 0, errors.New("standard input cannot be both the routes and a log")
	}
	if f.count && f.explain {
		return 0, errors.New("choose --count or --explain")
	}
	routes, err := e.loadRoutes(args[0], f)
	if routes.findings != nil {
		err = fmt.Errorf("the routes have faults:\n%s", strings.Join(routes.findings, "\n"))
	}
	if err != nil {
		return 0, err
	}
	code, t := exitYes, tally{env: e, flags: f, routes: routes, counts: map[*router.Route]int{}}
	for _, name := range names {
		t.hasAssumed = false
		anyUnreadable, err := e.withInput(name, func(in *input) error {
			return logs.Read(in.Reader, f.logs, func(entry logs.Entry) error { return t.add(in, entry) })
		})
		if err != nil {
			e.warn("%v", err)
		}
		if anyUnreadable || err != nil {
			code = exitUsage
		}
	}
	t.summarise()
	if t.counts[nil] > 0 {
		code = max(code, exitNo)
	}
	return code, nil
}

func (t *tally) add(in *input, entry logs.Entry) error {
	req := entry.Request
	switch {
	case entry.Err != nil:
		in.skip(entry.Line, entry.Err)
		return nil
	case req == nil:
		t.noRequest++
		return nil
	}
	if entry.LacksMethod && !t.hasAssumed {
		t.hasAssumed = true
		in.source.erase()
		t.warn("%s: it gives no method, so GET is assumed; name the field or the column of the method with --method-field", in.at(entry.Line))
	}
	result := routed{File: in.source.name, Line: entry.Line, Method: req.Method, URL: req.RequestURI}
	if req.URL.Host == "" {
		result.Host = strings.TrimSuffix(strings.TrimSuffix(req.Host, ":443"), ":80")
	}
	req.Host = cmp.Or(req.Host, t.host)
	rt, vars, ok := t.routes.Lookup(req)
	t.counts[rt]++
	if t.count {
		return nil
	}
	if t.explain {
		t.print("%s: %s\n", in.at(entry.Line), t.routes.Explain(req))
		return nil
	}
	if ok {
		label := t.routes.labelOf(rt)
		result.Route = &label.pattern
		result.Operation = label.operation
		result.Vars = &vars
	}
	t.checkUTF8(in.at(entry.Line).String(), req.RequestURI)
	return t.encoder().Encode(result)
}

// summarise lists every route under --count, the busiest first, and then what reached none.
func (t *tally) summarise() {
	if !t.count {
		if t.noRequest > 0 {
			t.warn("lines with no request: %d", t.noRequest)
		}
		return
	}
	routes := t.routes.Routes()
	slices.SortStableFunc(routes, func(a, b *router.Route) int { return t.counts[b] - t.counts[a] })
	for _, rt := range routes {
		label := t.routes.labelOf(rt)
		t.print("%d\t%s\n", t.counts[rt], strings.TrimSuffix(label.pattern+"\t"+label.operation, "\t"))
	}
	if t.counts[nil] > 0 {
		t.print("%d\t(no route)\n", t.counts[nil])
	}
	if t.noRequest > 0 {
		t.print("%d\t(no request)\n", t.noRequest)
	}
}
