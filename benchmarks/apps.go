package main

// This file times the tables of real applications, on gorilla and through package compat. Each request must reach the
// route that gorilla gives it to, with the same values.

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"

	"github.com/gorilla/mux"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/compat"
)

// appPlan times a shared table, or else 200 lines of the given format.
func appPlan(name, format string) plan {
	data, err := os.ReadFile(testkit.SharedPath("apps/" + name + ".tsv"))
	if err != nil {
		name = "generated like " + name
		for i := range 200 {
			data = fmt.Appendf(data, format, i)
		}
	}
	return plan{name, []comparison{against(pathValue, "gorilla")}, func() ([]contender, error) {
		routes := testkit.ParseApp(string(data))
		theirWitness, ourWitness := &witness{on: true}, &witness{on: true}
		theirs := appOnGorilla(routes, theirWitness)
		ours, err := appOnCompat(routes, ourWitness)
		if err != nil {
			return nil, err
		}
		calls, err := appCalls(routes, theirs, theirWitness)
		if err != nil {
			return nil, err
		}
		own, errOwn := scenario{}.checked(pathValue, ours, ourWitness, calls)
		peer, errPeer := scenario{}.checked("gorilla", theirs, theirWitness, calls)
		return []contender{own, peer}, errors.Join(errOwn, errPeer)
	}}
}

func appNames(rt testkit.AppRoute) (names []string) {
	testkit.Fill(rt.Pattern(), func(name, _ string) string {
		names = append(names, name)
		return ""
	})
	return names
}

func appOnGorilla(routes []testkit.AppRoute, w *witness) http.Handler {
	r := mux.NewRouter()
	for i, rt := range routes {
		added := r.NewRoute()
		if rt.Method != "" {
			added.Methods(rt.Method)
		}
		if rt.Host != "" {
			added.Host(rt.Host)
		}
		added.Path(rt.Path).Handler(gorillaHandler(i, appNames(rt), w))
		for _, query := range rt.Queries {
			added.Queries(query[:]...)
		}
		for _, header := range rt.Headers {
			added.HeadersRegexp(header[:]...)
		}
	}
	return r
}

func appOnCompat(routes []testkit.AppRoute, w *witness) (http.Handler, error) {
	r := compat.NewGorilla(router.New())
	for i, rt := range routes {
		var opts []router.Option
		for _, header := range rt.Headers {
			opts = append(opts, router.Header(header[0], ".*(?:"+header[1]+").*"))
		}
		if _, err := r.Add(rt.Pattern(), plainHandler(i, route{names: appNames(rt)}, w), opts...); err != nil {
			return nil, err
		}
	}
	return r, nil
}

// appCalls returns a request for each route, with what gorilla makes of it.
func appCalls(routes []testkit.AppRoute, gorilla http.Handler, w *witness) (calls []call, err error) {
	random := rand.New(rand.NewPCG(6570, 0))
	value := func(name, expr string) string {
		switch {
		case name == "rest": // of a PathPrefix
			return ""
		case expr == "" || expr == ".+" || expr == ".*":
			return "my-" + name
		}
		return testkit.Sample(random, expr)
	}
	for _, rt := range routes {
		u, query := url.URL{Path: testkit.Fill(rt.Path, value)}, url.Values{}
		for _, q := range rt.Queries {
			query.Set(q[0], testkit.Fill(q[1], value))
		}
		u.RawQuery = query.Encode()
		req, err := parseRequest(cmp.Or(rt.Method, http.MethodGet), u.RequestURI(), testkit.Fill(cmp.Or(rt.Host, "example.org"), value))
		if err != nil {
			return nil, err
		}
		for _, header := range rt.Headers {
			req.Header.Set(header[0], testkit.Sample(random, header[1]))
		}
		w.reach(-1)
		gorilla.ServeHTTP(httptest.NewRecorder(), req)
		if w.route >= 0 {
			calls = append(calls, call{req, w.route, w.values})
		}
	}
	return calls, nil
}
