package main

// This file lists the routing work. Requests are parsed as a server parses them, and each is served from a
// fresh copy, since one that is reused hides what SetPathValue allocates.

import (
	"bufio"
	"cmp"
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
	status      int    // of every reply, if they are not to reach a handler
	prefix      string // before the path of each request
	host        string
	parallel    bool
}

type call struct {
	req    *http.Request
	route  int
	values []string
}

func (s scenario) calls() (calls []call, err error) {
	for index, rt := range s.routes {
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
			return nil, err
		}
		switch s.status {
		case http.StatusNotFound:
			uri = strings.TrimSuffix(uri, "/") + "/no/such/page/here"
		case http.StatusMethodNotAllowed:
			rt.method = http.MethodTrace
		}
		req, err := parseRequest(rt.method, s.prefix+uri, cmp.Or(s.host, "example.com"))
		if err != nil {
			return nil, err
		}
		calls = append(calls, call{req, index, want})
	}
	return calls, nil
}

func parseRequest(method, uri, host string) (*http.Request, error) {
	return http.ReadRequest(bufio.NewReader(strings.NewReader(method + " " + uri + " HTTP/1.1\r\nHost: " + host + "\r\n\r\n")))
}

// sink is a ResponseWriter that keeps nothing.
type sink struct{ header http.Header }

func (s *sink) Header() http.Header             { clear(s.header); return s.header }
func (*sink) Write(data []byte) (int, error)    { return len(data), nil }
func (*sink) WriteString(s string) (int, error) { return len(s), nil } //nolint:unparam // it is an io.StringWriter
func (*sink) WriteHeader(int)                   {}

func (s scenario) contender(name string, build builder) (contender, error) {
	calls, err := s.calls()
	if err != nil {
		return contender{}, err
	}
	w := &witness{on: true}
	return s.checked(name, build(s.routes, w, s.middlewares), w, calls)
}

// checked returns a contender, once its handler has answered each call rightly.
func (s scenario) checked(name string, h http.Handler, w *witness, calls []call) (contender, error) {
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
	if !s.parallel {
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
func (s scenario) plan(name string, routers []string, comparisons ...comparison) plan {
	return plan{name: name, comparisons: comparisons, build: func() (contenders []contender, err error) {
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
	const plain, muxQuery = "value%d", "ServeMux and URL.Query"
	var (
		fast    = []string{"gin", "echo", "httprouter"}
		peers   = append(slices.Clone(fast), "ServeMux", "chi", "gorilla")
		all     = append([]string{varsFunc, pathValue}, peers...)
		few     = append([]string{varsFunc}, peers[:5]...)
		notEcho = slices.Delete(slices.Clone(few), 2, 3) // its last parameter takes the extra segments of a 404
		fastest = comparison{varsFunc, peers}

		github, files = classic(), static()

		mixed = generate("mixed", 200, "GET /accounts/{account}/%s/{id}.json", "POST /accounts/{account}/%s/{id}.json")
		query = scenario{table: generate("query", 100, "GET /repos/{owner}/%s{?state,sort,page}"), value: plain, optional: true}
	)
	return []plan{
		scenario{table: github, value: plain}.plan(github.name, append(slices.Clone(all), "bunrouter"),
			against(varsFunc, "gin"), against(varsFunc, "bunrouter"), against(pathValue, "chi"), against(pathValue, "ServeMux")),
		scenario{table: github, value: plain, middlewares: 3}.plan("three middlewares", append([]string{bareFunc, barePlain, "bunrouter"}, all[:7]...),
			against(bareFunc, "gin"), against(barePlain, "ServeMux"), against(pathValue, "chi"), against(varsFunc, "gin")),
		scenario{table: files, value: plain}.plan(files.name, all, comparison{varsFunc, peers}, comparison{pathValue, peers}),
		scenario{table: github, value: plain, status: http.StatusNotFound}.plan("404", notEcho, against(varsFunc, "gin")),
		scenario{table: github, value: plain, status: http.StatusNotFound, prefix: "/unknown", middlewares: 3}.plan(
			"404 behind three middlewares", []string{varsFunc, "gin"}, against(varsFunc, "gin")),
		scenario{table: github, value: plain, status: http.StatusMethodNotAllowed}.plan("405", few, against(varsFunc, "gin")),
		{"msgraph, the routes that gin accepts", []comparison{against(varsFunc, "gin")}, func() ([]contender, error) {
			return scenario{table: msgraph().acceptedByGin(), value: plain}.plan("", []string{varsFunc, "gin"}).build()
		}},
		appPlan("minio-s3", "PUT\t/{bucket}/{object:.+}\tquery key%d=\n"),
		appPlan("mattermost", "GET\t/api/v4/teams/{team_id:[A-Za-z0-9]+}/part%d\n"),
		scenario{table: github, value: "a é %d"}.plan("escaped values", few, fastest),
		query.plan("query variables", all[:1], against(varsFunc, muxQuery)).and(query, muxQuery, buildServeMuxQuery),
		scenario{table: mixed, value: plain}.plan("mixed segments", []string{varsFunc, "chi", "gorilla"}, fastest),
		scenario{table: github, value: plain, parallel: true}.plan("parallel", few, fastest),
	}
}
