package main

// This file shows how the work grows. A row's ratio is the time for each route, or each request, in a table of 2,000
// over that in a table of 200, so 1 is linear registration and a search that does not grow.

import (
	"fmt"
	"net/http"
	"strings"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

// A shape is the pattern of route number N, and a request for it.
type shape struct{ name, pattern, method, target string }

func growthPlans() []plan {
	const large, small = "uriway, 2,000", "our own 200"
	var plans []plan
	for _, s := range []shape{
		{"a locale prefix", "GET {/lang}/pageN{/id}", "GET", "/de/pageN/7"},
		{"a locale and 12 keys", "GET {/lang}/pageN{/id}{?a,b,c,d,e,f,g,h,i,j,k,l}", "GET", "/pageN?c=1"},
		{"fixed query values", "POST /api?action=aN", "POST", "/api?x=1&action=aN"},
		{"sibling keys", "PUT /{bucket}?keyN", "PUT", "/b?keyN&signature=s"},
	} {
		both := func(build func(name string, n int) (contender, error)) func() ([]contender, error) {
			return func() ([]contender, error) {
				many, err := build(large, 2000)
				if err != nil {
					return nil, err
				}
				few, err := build(small, 200)
				return []contender{many, few}, err
			}
		}
		targets := []target{against(large, small, 0)}
		plans = append(plans, plan{"growth: add, " + s.name, targets, both(s.adding)}, plan{"growth: search, " + s.name, targets, both(s.searching)})
	}
	return append(plans,
		plan{"growth: HEAD beside GET", []target{against("uriway, 100 keys", "our own 10", 0)}, headBesideGet},
		plan{"growth: match.Compile", []target{against("uriway", "adding the route", 0)}, compileWork})
}

func (s shape) table(n int, w *witness) (*router.Router, error) {
	r := router.New(router.Where("lang", "[a-z]{2}"))
	for i := range n {
		h := router.VarsFunc(func(http.ResponseWriter, *http.Request, match.Vars) { w.reach(i) })
		if _, err := r.Add(strings.Replace(s.pattern, "N", fmt.Sprint(i), 1), h); err != nil {
			return nil, err
		}
	}
	return r, nil
}

func (s shape) adding(name string, n int) (contender, error) {
	_, err := s.table(n, nil)
	return contender{name, func() { _, _ = s.table(n, nil) }, n}, err
}

// searching requests 200 routes, spread over the table.
func (s shape) searching(name string, n int) (contender, error) {
	w := &witness{on: true}
	r, err := s.table(n, w)
	if err != nil {
		return contender{}, err
	}
	var calls []call
	for i := 0; i < n; i += n / 200 {
		req, err := parseRequest(s.method, strings.Replace(s.target, "N", fmt.Sprint(i), 1), "example.com")
		if err != nil {
			return contender{}, err
		}
		calls = append(calls, call{req: req, route: i})
	}
	return scenario{}.checked(name, r, w, calls)
}

// headBesideGet is timed for each key.
func headBesideGet() (contenders []contender, err error) {
	for name, keys := range map[string]int{"uriway, 100 keys": 100, "our own 10": 10} {
		names := make([]string, keys)
		for i := range names {
			names[i] = fmt.Sprint("k", i)
		}
		text := "/s{?" + strings.Join(names, ",")
		add := func() error {
			r := router.New()
			r.Get(text+"}", http.NotFound)
			_, err := r.Add("HEAD "+text+"}", http.NotFoundHandler())
			return err
		}
		if err := add(); err != nil {
			return nil, err
		}
		contenders = append(contenders, contender{name, func() { _ = add() }, keys})
	}
	return contenders, nil
}

func compileWork() ([]contender, error) {
	const text, letters = "/s?text={text}{&page}", `[\p{L} ]{1,100}`
	t := task[error]{}
	t.add("uriway", func() error {
		_, err := match.Compile(template.MustParse(text), match.Where("text", letters))
		return err
	})
	t.add("adding the route", func() error {
		_, err := router.New().Add(text, http.NotFoundHandler(), router.Where("text", letters))
		return err
	})
	return t.contenders, t.err
}
