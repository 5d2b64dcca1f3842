package main

// This file shows how the work grows. A row's ratio is the time for each route, or each request, in a table of 2,000
// over that in a table of 200, so 1 is linear registration and a search that does not grow.

import (
	"fmt"
	"net/http"
	"regexp"
	"strconv"
	"strings"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

// A shape is the pattern of route number N, and a request for it.
type shape struct{ name, pattern, method, target, header string }

func growthPlans() []plan {
	const large, small = "uriway, 2,000", "our own 200"
	var plans []plan
	for _, s := range []shape{
		{"a locale prefix", "GET {/lang}/pageN{/id}", "GET", "/de/pageN/7", ""},
		{"a locale and 12 keys", "GET {/lang}/pageN{/id}{?a,b,c,d,e,f,g,h,i,j,k,l}", "GET", "/pageN?c=1", ""},
		{"fixed query values", "POST /api?action=aN", "POST", "/api?x=1&action=aN", ""},
		{"sibling keys", "PUT /{bucket}?keyN", "PUT", "/b?keyN&signature=s", ""},
		{"a literal after several segments", "GET /{+repo}/-/issuesN/{id}", "GET", "/group/project/-/issuesN/7", ""},
		{"a final format", "GET /{+repo}/issuesN{.format}", "GET", "/group/project/issuesN.json", ""},
		{"fixed header values", "POST /", "POST", "/", "Service.ActionN"},
		{"a large constraint", "GET /pageN/{slug}", "GET", "/pageN/ferns-2", ""},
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
		comparisons := []comparison{against(large, small)}
		plans = append(plans, plan{"growth: add, " + s.name, comparisons, both(s.adding)}, plan{"growth: search, " + s.name, comparisons, both(s.searching)})
	}
	return append(plans,
		plan{"growth: HEAD beside GET", []comparison{against("uriway, 100 keys", "our own 10")}, headBesideGet},
		plan{"growth: a 404 of 1 MB", []comparison{against("uriway, 200 routes", "our own 20")}, longMiss},
		compilePlan(`[\p{L} ]{1,100}`), compilePlan(`[\p{L}\p{N} ]{1,120}`), compilePlan(`[\p{L}\p{N} ]{1,400}`))
}

const targetHeader = "X-Amz-Target"

func numbered(text string, n int) string { return strings.Replace(text, "N", strconv.Itoa(n), 1) }

func (s shape) table(n int, w *witness) (*router.Router, error) {
	r := router.New(router.Where("lang", "[a-z]{2}"), router.Where("format", "json|xml"), router.Where("slug", `[\p{L}\p{N}-]{1,64}`))
	for i := range n {
		h := router.VarsFunc(func(http.ResponseWriter, *http.Request, match.Vars) { w.reach(i) })
		var header router.Option
		if s.header != "" {
			header = router.Header(targetHeader, regexp.QuoteMeta(numbered(s.header, i)))
		}
		if _, err := r.Add(numbered(s.pattern, i), h, header); err != nil {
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
		req, err := parseRequest(s.method, numbered(s.target, i), "example.com")
		if err != nil {
			return contender{}, err
		}
		req.Header.Set(targetHeader, numbered(s.header, i))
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

func longMiss() (contenders []contender, err error) {
	req, err := parseRequest(http.MethodGet, strings.Repeat("/-/issues7", 100_000)+"/a/b", "example.com")
	if err != nil {
		return nil, err
	}
	for name, n := range map[string]int{"uriway, 200 routes": 200, "our own 20": 20} {
		r, err := shape{pattern: "GET /{+repo}/-/issuesN/{id}"}.table(n, nil)
		if err != nil {
			return nil, err
		}
		c, err := scenario{status: http.StatusNotFound}.checked(name, r, new(witness), []call{{req: req}})
		if err != nil {
			return nil, err
		}
		contenders = append(contenders, c)
	}
	return contenders, nil
}

// compilePlan gives each call a constraint of its own, so that none has been compiled before.
func compilePlan(constraint string) plan {
	const text = "/s?text={text}{&page}"
	return plan{"growth: match.Compile under " + constraint, []comparison{against("uriway", "adding the route")}, func() ([]contender, error) {
		t, calls := task[error]{}, 0
		fresh := func() string {
			calls++
			return fmt.Sprintf("(?P<n%d>%s)", calls, constraint)
		}
		t.add("uriway", func() error {
			_, err := match.Compile(template.MustParse(text), match.Where("text", fresh()))
			return err
		})
		t.add("adding the route", func() error {
			_, err := router.New().Add(text, http.NotFoundHandler(), router.Where("text", fresh()))
			return err
		})
		return t.contenders, t.err
	}}
}
