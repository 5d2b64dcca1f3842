package main

// This file lists the routing work. Requests are parsed as a server parses them, and each is served from a
// fresh copy, since one that is reused hides what SetPathValue allocates.

import (
	"bufio"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/uriway/uriway/template"
)

// A scenario is a table, and how to make a request for each of its routes.
type scenario struct {
	table
	value       string // with %d for the variable's place
	optional    bool   // give values to the optional query variables too
	middlewares int
	status      int // of every reply, if they are not to reach a handler
	every       int // if not 0, only one route in that many is requested
	perSegment  bool
	parallel    bool
}

type call struct {
	req    *http.Request
	route  int
	values []string
}

func (s scenario) calls() (calls []call, segments int, err error) {
	for index, rt := range s.routes {
		if index%max(s.every, 1) != 0 {
			continue
		}
		values, want := template.Values{}, make([]string, len(rt.names))
		required := template.MustParse(queryExpression.ReplaceAllString(rt.text, "")).Names()
		for i, name := range rt.names {
			if s.optional || slices.Contains(required, name) {
				want[i] = fmt.Sprintf(s.value, i)
				values[name] = want[i]
			}
		}
		uri, err := template.MustParse(rt.text).Expand(values)
		if err != nil {
			return nil, 0, err
		}
		switch s.status {
		case http.StatusNotFound:
			uri = strings.TrimSuffix(uri, "/") + "/no/such/page/here"
		case http.StatusMethodNotAllowed:
			rt.method = http.MethodTrace
		}
		req, err := http.ReadRequest(bufio.NewReader(strings.NewReader(rt.method + " " + uri + " HTTP/1.1\r\nHost: example.com\r\n\r\n")))
		if err != nil {
			return nil, 0, err
		}
		calls, segments = append(calls, call{req, index, want}), segments+strings.Count(req.URL.Path, "/")
	}
	return calls, segments, nil
}

// sink is a ResponseWriter that keeps nothing.
type sink struct{ header http.Header }

func (s *sink) Header() http.Header             { clear(s.header); return s.header }
func (*sink) Write(data []byte) (int, error)    { return len(data), nil }
func (*sink) WriteString(s string) (int, error) { return len(s), nil } //nolint:unparam // it is an io.StringWriter
func (*sink) WriteHeader(int)                   {}

func (s scenario) contender(name string, build builder) (contender, error) {
	calls, segments, err := s.calls()
	if err != nil {
		return contender{}, err
	}
	w := &witness{on: true}
	h := build(s.routes, w, s.middlewares)
	for _, c := range calls {
		w.reach(-1)
		reply, req := httptest.NewRecorder(), *c.req
		h.ServeHTTP(reply, &req)
		if s.status != 0 && reply.Code != s.status || s.status == 0 && (w.route != c.route || !slices.Equal(w.values, c.values)) {
			return contender{}, fmt.Errorf("%s: %s got status %d, route %d and the values %q",
				name, c.req.RequestURI, reply.Code, w.route, w.values)
		}
	}
	w.on = false
	client := func() func() {
		out, fresh := &sink{http.Header{}}, new(http.Request)
		return func() {
			for _, c := range calls {
				*fresh = *c.req
				h.ServeHTTP(out, fresh)
			}
		}
	}
	switch {
	case s.perSegment:
		return contender{name, client(), segments}, nil
	case !s.parallel:
		return contender{name, client(), len(calls)}, nil
	}
	const passes = 200
	return contender{name, func() {
		var wg sync.WaitGroup
		for range runtime.GOMAXPROCS(0) {
			wg.Go(func() { timed(client(), passes) })
		}
		wg.Wait()
	}, len(calls) * passes * runtime.GOMAXPROCS(0)}, nil
}

// plan returns the scenario for the named routers.
func (s scenario) plan(name string, routers []string, targets ...target) plan {
	return plan{name: name, targets: targets, build: func() (contenders []contender, err error) {
		for _, router := range routers {
			c, err := s.contender(router, builders[router])
			if err != nil {
				return nil, err
			}
			contenders = append(contenders, c)
		}
		return contenders, nil
	}}
}

// and adds a contender from another scenario to a plan.
func (p plan) and(s scenario, name string, build builder) plan {
	first := p.build
	p.build = func() ([]contender, error) {
		contenders, err := first()
		c, failed := s.contender(name, build)
		return append(contenders, c), errors.Join(err, failed)
	}
	return p
}

func routingPlans() []plan {
	const plain, ourself, muxQuery = "value%d", "our own on the first table", "ServeMux and URL.Query"
	var (
		fast    = []string{"gin", "echo", "httprouter"}
		peers   = append(slices.Clone(fast), "ServeMux", "chi", "gorilla")
		all     = append([]string{varsFunc, pathValue}, peers...)
		few     = append([]string{varsFunc}, peers[:5]...)
		notEcho = slices.Delete(slices.Clone(few), 2, 3) // its last parameter takes the extra segments of a 404
		fastest = target{varsFunc, peers, 0}

		github, files, large = classic(), static(), msgraph()

		mixed = generate("mixed", 200, "GET /accounts/{account}/%s/{id}.json", "POST /accounts/{account}/%s/{id}.json")
		query = scenario{table: generate("query", 100, "GET /repos/{owner}/%s{?state,sort,page}"), value: plain, optional: true}
	)
	return []plan{
		scenario{table: github, value: plain}.plan(github.name, all,
			target{varsFunc, fast, 0.7}, against(pathValue, "chi", 0.55), against(pathValue, "ServeMux", 0)),
		scenario{table: files, value: plain}.plan(files.name, all, target{varsFunc, peers, 1}, target{pathValue, peers, 1}),
		scenario{table: large, value: plain, perSegment: true}.plan(large.name+", for each segment", all[:1], against(varsFunc, ourself, 1.5)).
			and(scenario{table: github, value: plain, perSegment: true}, ourself, buildVarsFunc),
		scenario{table: large, value: plain, perSegment: true, every: len(large.routes) / len(github.routes)}.
			plan(large.name+", 1 route in 16 requested", all[:1], against(varsFunc, ourself, 0)).
			and(scenario{table: github, value: plain, perSegment: true}, ourself, buildVarsFunc),
		scenario{table: github, value: "a é %d"}.plan("escaped values", few, fastest),
		query.plan("query variables", all[:1], against(varsFunc, muxQuery, 0)).and(query, muxQuery, buildServeMuxQuery),
		scenario{table: mixed, value: plain}.plan("mixed segments", []string{varsFunc, "chi", "gorilla"}, fastest),
		scenario{table: github, value: plain, middlewares: 3}.plan("three middlewares", all[:7], fastest, against(pathValue, "chi", 0)),
		scenario{table: github, value: plain, status: http.StatusNotFound}.plan("404", notEcho, fastest),
		scenario{table: github, value: plain, status: http.StatusMethodNotAllowed}.plan("405", few, fastest),
		scenario{table: github, value: plain, parallel: true}.plan("parallel", few, fastest),
	}
}
