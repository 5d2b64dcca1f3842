package main

// This file lists the routing work. Requests are parsed as a server parses them, and each is served from a
// fresh copy, since one that is reused hides what SetPathValue allocates.

import (
	"bufio"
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
	perSegment  bool
	parallel    bool
}

type call struct {
	req    *http.Request
	values []string
}

func (s scenario) calls() (calls []call, segments int, err error) {
	for _, rt := range s.routes {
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
		calls, segments = append(calls, call{req, want}), segments+strings.Count(req.URL.Path, "/")
	}
	return calls, segments, nil
}

// sink is a ResponseWriter that keeps nothing.
type sink struct{ header http.Header }

func (s *sink) Header() http.Header             { clear(s.header); return s.header }
func (*sink) Write(data []byte) (int, error)    { return len(data), nil }
func (*sink) WriteString(s string) (int, error) { return len(s), nil }
func (*sink) WriteHeader(int)                   {}

func (s scenario) contender(name string, build builder) (contender, error) {
	calls, segments, err := s.calls()
	if err != nil {
		return contender{}, err
	}
	w := &witness{on: true}
	h := build(s.routes, w, s.middlewares)
	for i, c := range calls {
		w.reach(-1)
		reply, req := httptest.NewRecorder(), *c.req
		h.ServeHTTP(reply, &req)
		if s.status != 0 && reply.Code != s.status || s.status == 0 && (w.route != i || !slices.Equal(w.values, c.values)) {
			return contender{}, fmt.Errorf("%s, %s: %s got status %d, route %d and the values %q", s.name, name, c.req.RequestURI, reply.Code, w.route, w.values)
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

// work returns the scenario for the named routers.
func (s scenario) work(name string, routers []string, targets ...target) (work, error) {
	w := work{name: name, targets: targets}
	for _, router := range routers {
		c, err := s.contender(router, builders[router])
		if err != nil {
			return work{}, err
		}
		w.contenders = append(w.contenders, c)
	}
	return w, nil
}

func routingWork() (works []work, err error) {
	const plain = "value%d"
	var (
		fast   = []string{"gin", "echo", "httprouter"}
		peers  = append(slices.Clone(fast), "ServeMux", "chi", "gorilla")
		all    = append([]string{varsFunc, pathValue}, peers...)
		few    = append([]string{varsFunc}, peers[:5]...)
		github = classic()
	)
	add := func(w work, failed error) {
		if works = append(works, w); err == nil {
			err = failed
		}
	}
	add(scenario{table: github, value: plain}.work(github.name, all,
		target{varsFunc, fast, 0.7}, target{pathValue, []string{"chi"}, 0.55}, target{pathValue, []string{"ServeMux"}, 0}))
	works[0].charted = true
	add(scenario{table: static(), value: plain}.work(static().name, all, target{varsFunc, peers, 1}, target{pathValue, peers, 1}))
	add(perSegment(msgraph(), github, plain))
	add(scenario{table: github, value: "a é %d"}.work("escaped values", few, target{varsFunc, peers, 0}))
	add(queryWork(plain))
	mixed := generate("mixed", 200, "GET /accounts/{account}/%s/{id}.json", "POST /accounts/{account}/%s/{id}.json")
	add(scenario{table: mixed, value: plain}.work("mixed segments", []string{varsFunc, "chi", "gorilla"}, target{varsFunc, peers, 0}))
	add(scenario{table: github, value: plain, middlewares: 3}.work("three middlewares", all[:7], target{varsFunc, peers, 0}, target{pathValue, []string{"chi"}, 0}))
	notEcho := slices.Delete(slices.Clone(few), 2, 3) // its last parameter takes the extra segments
	add(scenario{table: github, value: plain, status: http.StatusNotFound}.work("404", notEcho, target{varsFunc, peers, 0}))
	add(scenario{table: github, value: plain, status: http.StatusMethodNotAllowed}.work("405", few, target{varsFunc, peers, 0}))
	add(scenario{table: github, value: plain, parallel: true}.work("parallel", few, target{varsFunc, peers, 0}))
	return works, err
}

func perSegment(large, small table, value string) (work, error) {
	name := "uriway on " + small.name
	w, err := scenario{table: large, value: value, perSegment: true}.work(large.name+", for each segment", []string{varsFunc}, target{varsFunc, []string{name}, 1.5})
	if err != nil {
		return w, err
	}
	c, err := scenario{table: small, value: value, perSegment: true}.contender(name, buildVarsFunc)
	w.contenders = append(w.contenders, c)
	return w, err
}

func queryWork(value string) (work, error) {
	const name = "ServeMux and URL.Query"
	s := scenario{table: generate("query", 100, "GET /repos/{owner}/%s{?state,sort,page}"), value: value, optional: true}
	w, err := s.work("query variables", []string{varsFunc}, target{varsFunc, []string{name}, 0})
	if err != nil {
		return w, err
	}
	c, err := s.contender(name, buildServeMuxQuery)
	w.contenders = append(w.contenders, c)
	return w, err
}
