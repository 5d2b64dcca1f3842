package main

// This file lists the work on one template: parsing, expanding, matching and linking.

import (
	"fmt"
	"net/http"
	"regexp"

	"github.com/gorilla/mux"
	stduritemplate "github.com/std-uritemplate/std-uritemplate/go/v2"
	"github.com/yosida95/uritemplate/v3"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

const (
	text = "/repos/{owner}/{repo}/issues{/number}{?state,labels,page}"
	uri  = "/repos/octocat/hello-world/issues/1347?state=open&labels=bug,ui&page=2"
)

type issue struct {
	Owner  string   `uri:"owner"`
	Repo   string   `uri:"repo"`
	Number int      `uri:"number"`
	State  string   `uri:"state"`
	Labels []string `uri:"labels"`
	Page   int      `uri:"page"`
}

// A task builds contenders whose results are compared with the wanted one.
type task[T comparable] struct {
	contenders []contender
	want       T
	err        error
	last       T // keeps each result alive
}

func (t *task[T]) add(name string, op func() T) {
	if got := op(); got != t.want && t.err == nil {
		t.err = fmt.Errorf("%s: got %v, want %v", name, got, t.want)
	}
	t.contenders = append(t.contenders, contender{name, func() { t.last = op() }, 1})
}

var templatePlans = []plan{
	{"Parse", []comparison{against("uriway", "yosida95")}, parseWork},
	{"Expand", []comparison{
		against("uriway", "yosida95"), against("uriway, Append", "yosida95"), against("uriway, a struct", "yosida95"),
	}, expandWork},
	{"Match", []comparison{
		against("uriway", "regexp"), against("uriway", "yosida95"), against("uriway, Decode", "regexp"),
	}, matchWork},
	{"Route.URL", []comparison{against("uriway", "gorilla")}, linkWork},
}

// ok drops the error of a call whose wrong result the task would report.
func ok[T any](result T, _ error) T { return result }

func parseWork() ([]contender, error) {
	t := task[string]{want: text}
	t.add("uriway", func() string { return template.MustParse(text).String() })
	t.add("yosida95", func() string { return uritemplate.MustNew(text).Raw() })
	return t.contenders, t.err
}

func expandWork() ([]contender, error) {
	t := task[string]{want: uri}
	ours, theirs := template.MustParse(text), uritemplate.MustNew(text)
	values := template.Values{"owner": "octocat", "repo": "hello-world", "number": "1347", "state": "open", "labels": []string{"bug", "ui"}, "page": "2"}
	theirValues := uritemplate.Values{"labels": uritemplate.List("bug", "ui")}
	for name, value := range values {
		if value, isString := value.(string); isString {
			theirValues.Set(name, uritemplate.String(value))
		}
	}
	params, buf := &issue{"octocat", "hello-world", 1347, "open", []string{"bug", "ui"}, 2}, make([]byte, 0, 128)
	t.add("uriway", func() string { return ok(ours.Expand(values)) })
	t.add("uriway, Append", func() string {
		if string(ok(ours.Append(buf, values))) != uri {
			return ""
		}
		return uri
	})
	t.add("uriway, a struct", func() string { return ok(ours.Expand(params)) })
	t.add("yosida95", func() string { return ok(theirs.Expand(theirValues)) })
	t.add("std-uritemplate", func() string { return ok(stduritemplate.Expand(text, stduritemplate.Substitutions(values))) })
	return t.contenders, t.err
}

func matchWork() ([]contender, error) {
	t := task[[6]string]{want: [6]string{"octocat", "hello-world", "1347", "open", "bug,ui", "2"}}
	ours, theirs := match.MustCompile(template.MustParse(text)), uritemplate.MustNew(text)
	re := regexp.MustCompile(`^/repos/([^/?#]+)/([^/?#]+)/issues(?:/([^/?#]+))?(?:\?(?:state=([^&#]*))?(?:&?labels=([^&#]*))?(?:&?page=([^&#]*))?)?$`)
	t.add("uriway", func() [6]string {
		v, _ := ours.Match(uri)
		return [6]string{v.Get("owner"), v.Get("repo"), v.Get("number"), v.Get("state"), v.Get("labels"), v.Get("page")}
	})
	t.add("uriway, Decode", func() [6]string {
		var got issue
		if v, _ := ours.Match(uri); v.Decode(&got) != nil || got.Number != 1347 || got.Page != 2 || len(got.Labels) != 2 {
			return [6]string{}
		}
		return [6]string{got.Owner, got.Repo, "1347", got.State, "bug,ui", "2"}
	})
	t.add("regexp", func() [6]string { return [6]string(re.FindStringSubmatch(uri)[1:]) })
	t.add("yosida95", func() [6]string {
		v := theirs.Match(uri)
		labels := v.Get("labels").List()
		return [6]string{
			v.Get("owner").String(), v.Get("repo").String(), v.Get("number").String(), v.Get("state").String(),
			labels[0] + "," + labels[1], v.Get("page").String(),
		}
	})
	return t.contenders, t.err
}

// linkWork builds a link among the routes of a whole table, since ours is routed through them.
func linkWork() ([]contender, error) {
	const pattern = "/repos/{owner}/{repo}/tickets/{number}"
	t := task[string]{want: "/repos/octocat/hello-world/tickets/1347"}
	r := router.New()
	for _, rt := range classic().routes {
		r.Handle(rt.method+" "+rt.text, http.NotFoundHandler())
	}
	ours, theirs := r.Get(pattern, http.NotFound), mux.NewRouter().HandleFunc(pattern, http.NotFound)
	values := template.Values{"owner": "octocat", "repo": "hello-world", "number": "1347"}
	t.add("uriway", func() string { return ok(ours.URL(values)) })
	t.add("gorilla", func() string {
		return ok(theirs.URL("owner", "octocat", "repo", "hello-world", "number", "1347")).String()
	})
	return t.contenders, t.err
}
