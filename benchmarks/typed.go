package main

// This file lists the work of the way that the README recommends: typed handlers and typed links. Their routes are added
// beside github-classic.

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"reflect"
	"strconv"
	"strings"

	"github.com/gin-gonic/gin"

	"github.com/uriway/uriway/router"
)

const (
	ticketPath  = "/repos/{owner}/{repo}/tickets/{number}"
	ticketLink  = "/repos/octocat/hello-world/tickets/1347"
	ticketQuery = "?label=bug&label=ui&page=2&state=open"
)

type ticketID struct {
	Owner  string `uri:"owner"`
	Repo   string `uri:"repo"`
	Number int    `uri:"number"`
}

type ticket struct {
	Owner  string   `uri:"owner" form:"-"`
	Repo   string   `uri:"repo" form:"-"`
	Number int      `uri:"number" form:"-"`
	Labels []string `uri:"label" form:"label"`
	Page   int      `uri:"page" form:"page"`
	State  string   `uri:"state" form:"state"`
}

var sampleTicket = ticket{"octocat", "hello-world", 1347, []string{"bug", "ui"}, 2, "open"}

var typedPlans = []plan{
	{"Endpoint.URL, path only", []comparison{
		against("uriway", "Sprintf"), against("uriway, escaped", "Sprintf, escaped"),
		against("uriway, Href", "uriway"), against("uriway, Link by name", "uriway"),
	}, pathLinkWork},
	{"Endpoint.URL, with the query", []comparison{against("uriway", "Sprintf and url.Values")}, queryLinkWork},
	{"Endpoint.URL, with a locale", []comparison{against("uriway", "Sprintf"), against("uriway, From", "uriway")}, localeLinkWork},
	{"Bind behind three middlewares", []comparison{against("uriway", "gin"), against("uriway", "ServeMux by hand"), against("uriway, NoPathValue", "ServeMux by hand")}, bindWork},
	{"Adding github-classic", []comparison{against("uriway", "ServeMux")}, addingWork},
}

func besideClassic(opts ...router.Option) *router.Router {
	r := router.New(opts...)
	for _, rt := range classic().routes {
		r.Handle(rt.method+" "+rt.text, http.NotFoundHandler())
	}
	return r
}

func byHand(id ticketID) string {
	return fmt.Sprintf("/repos/%s/%s/tickets/%d", url.PathEscape(id.Owner), url.PathEscape(id.Repo), id.Number)
}

func pathLinkWork() ([]contender, error) {
	r := besideClassic()
	e, id := router.Declare[ticketID](r, "GET "+ticketPath, router.Name("ticket")), ticketID{"octocat", "hello-world", 1347}
	t := task[string]{want: ticketLink}
	t.add("uriway", func() string { return ok(e.URL(id)) })
	t.add("uriway, Href", func() string { return e.Href(id) })
	args := []any{"owner", id.Owner, "repo", id.Repo, "number", id.Number} // as html/template has them
	t.add("uriway, Link by name", func() string { return ok(r.Link("ticket", args...)) })
	t.add("Sprintf", func() string { return byHand(id) })

	awkward := ticketID{"Zoë", "hello world", 1347}
	t.want = byHand(awkward)
	t.add("uriway, escaped", func() string { return ok(e.URL(awkward)) })
	t.add("Sprintf, escaped", func() string { return byHand(awkward) })
	return t.contenders, t.err
}

func queryLinkWork() ([]contender, error) {
	e, v := router.Declare[ticket](besideClassic(), "GET "+ticketPath+"{?label*,page,state}"), sampleTicket
	t := task[string]{want: ticketLink + ticketQuery}
	t.add("uriway", func() string { return ok(e.URL(v)) })
	t.add("Sprintf and url.Values", func() string {
		query := url.Values{"label": v.Labels, "page": {strconv.Itoa(v.Page)}, "state": {v.State}}
		return fmt.Sprintf("/repos/%s/%s/tickets/%d?%s", url.PathEscape(v.Owner), url.PathEscape(v.Repo), v.Number, query.Encode())
	})
	return t.contenders, t.err
}

func localeLinkWork() ([]contender, error) {
	type localID struct {
		ticketID
		Lang string
	}
	r, id := besideClassic(), ticketID{"octocat", "hello-world", 1347}
	site := r.Group("{/lang}", router.Where("lang", "de|fr"), router.Inherit("lang"))
	e := router.Declare[localID](site, "GET "+ticketPath)
	req, err := parseRequest(http.MethodGet, "/de"+ticketLink, "example.com")
	if err != nil {
		return nil, err
	}
	r.ServeHTTP(httptest.NewRecorder(), req)
	t := task[string]{want: "/de" + ticketLink}
	t.add("uriway", func() string { return ok(e.URL(localID{id, "de"})) })
	t.add("uriway, From", func() string { return ok(e.From(req).URL(localID{ticketID: id})) })
	t.add("Sprintf", func() string {
		return fmt.Sprintf("/%s/repos/%s/%s/tickets/%d", req.PathValue("lang"), url.PathEscape(id.Owner), url.PathEscape(id.Repo), id.Number)
	})
	return t.contenders, t.err
}

func bindWork() (contenders []contender, err error) {
	var got ticket
	routes, w := classic().routes, new(witness)
	bound := func(opts ...router.Option) http.Handler {
		r := besideClassic(append(opts, router.With(passes(3)...))...)
		router.Bind(r, "GET "+ticketPath+"{?label*,page,state}", func(_ http.ResponseWriter, _ *http.Request, v ticket) { got = v })
		return r
	}
	engine, _ := buildGin(routes, w, 3).(*gin.Engine)
	engine.GET(withColons(ticketPath), func(c *gin.Context) {
		var v ticket
		if c.ShouldBindUri(&v) == nil && c.ShouldBindQuery(&v) == nil {
			got = v
		}
	})
	mux, _ := buildServeMux(routes, w, 0).(*http.ServeMux)
	mux.HandleFunc("GET "+ticketPath, func(_ http.ResponseWriter, req *http.Request) {
		query := req.URL.Query()
		number, errNumber := strconv.Atoi(req.PathValue("number"))
		page, errPage := strconv.Atoi(query.Get("page"))
		if errNumber == nil && errPage == nil {
			got = ticket{req.PathValue("owner"), req.PathValue("repo"), number, query["label"], page, query.Get("state")}
		}
	})
	req, err := parseRequest(http.MethodGet, ticketLink+ticketQuery, "example.com")
	if err != nil {
		return nil, err
	}
	for name, h := range map[string]http.Handler{
		"uriway": bound(), "uriway, NoPathValue": bound(router.NoPathValue()), "gin": engine, "ServeMux by hand": around(mux, 3),
	} {
		out, fresh := &sink{http.Header{}}, new(http.Request)
		op := func() {
			*fresh = *req
			h.ServeHTTP(out, fresh)
		}
		got = ticket{}
		if op(); !reflect.DeepEqual(got, sampleTicket) {
			err = errors.Join(err, fmt.Errorf("%s: got %v", name, got))
		}
		contenders = append(contenders, contender{name, op, 1})
	}
	return contenders, err
}

func addingWork() ([]contender, error) {
	var patterns []string
	for _, rt := range classic().routes {
		patterns = append(patterns, rt.method+" "+strings.TrimSuffix(rt.text, "/"))
	}
	h := http.NotFoundHandler()
	return []contender{
		{"uriway", func() {
			r := router.New()
			for _, pattern := range patterns {
				r.Handle(pattern, h)
			}
		}, len(patterns)},
		{"ServeMux", func() {
			r := http.NewServeMux()
			for _, pattern := range patterns {
				r.Handle(pattern, h)
			}
		}, len(patterns)},
	}, nil
}
