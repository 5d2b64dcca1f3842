package main

// This file reads the route tables, or generates ones of about their size and shape where ../shared is absent.

import (
	"fmt"
	"os"
	"regexp"
	"strings"

	"github.com/gin-gonic/gin"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/template"
)

type route struct {
	method, text string
	names        []string
}

type table struct {
	name   string
	routes []route
}

func newTable(name string, lines []string) table {
	t, constants := table{name: name}, map[string]string{}
	for _, line := range lines {
		method, text, _ := strings.Cut(line, " ")
		names := template.MustParse(text).Names()
		for i, name := range names { // a program has one constant for each name, apart from its patterns
			if constants[name] == "" {
				constants[name] = strings.Clone(name)
			}
			names[i] = constants[name]
		}
		t.routes = append(t.routes, route{method, text, names})
	}
	return t
}

// readTable reads a shared table, or else generates n routes with the formats.
func readTable(name string, n int, formats ...string) table {
	if data, err := os.ReadFile(testkit.SharedPath("routes/" + name + ".txt")); err == nil {
		return newTable(name, strings.Split(strings.TrimSpace(string(data)), "\n"))
	}
	return generate("generated like "+name, n, formats...)
}

// generate fills the formats in turn with a made-up word, until it has n routes.
func generate(name string, n int, formats ...string) table {
	words := strings.Fields("issues events keys members labels hooks comments releases teams subscriptions")
	lines := make([]string, n)
	for i := range lines {
		k := i / len(formats)
		lines[i] = fmt.Sprintf(formats[i%len(formats)], words[k%len(words)]+strings.Repeat(fmt.Sprint(k), min(k/len(words), 1)))
	}
	return newTable(name, lines)
}

func classic() table {
	return readTable("github-classic", 203, "GET /user/%s", "GET /users/{user}/%s", "GET /repos/{owner}/{repo}/%s",
		"POST /repos/{owner}/{repo}/%s", "GET /repos/{owner}/{repo}/%s/{id}", "DELETE /repos/{owner}/{repo}/%s/{id}")
}

func static() table {
	return readTable("static-classic", 157, "GET /%s.html", "GET /articles/wiki/%s.go", "GET /gopher/%s.png")
}

func msgraph() table {
	return readTable("msgraph", 3413, "GET /users/{user}/%s{?top,skip,filter,select}", "GET /users/{user}/%s/{id}{?select,expand}",
		"GET /users/{user}/%s/$count{?filter}", "PATCH /sites/{site}/%s/{id}/items/{item}/fields{?select,expand}")
}

// acceptedByGin returns the routes that gin takes beside each other. Their handlers read the variables of the path.
func (t table) acceptedByGin() table {
	gin.SetMode(gin.ReleaseMode)
	r, kept := gin.New(), table{name: t.name}
	accepts := func(rt route) (ok bool) {
		defer func() { ok = recover() == nil }()
		r.Handle(rt.method, withColons(rt.text), func(*gin.Context) {})
		return false
	}
	for _, rt := range t.routes {
		path := queryExpression.ReplaceAllString(rt.text, "")
		inPath := len(variable.FindAllString(path, -1))
		if len(wholeSegment.FindAllString(strings.ReplaceAll(path, "/", "//")+"/", -1)) == strings.Count(path, "{") && accepts(rt) {
			kept.routes = append(kept.routes, route{rt.method, rt.text, rt.names[:inPath]})
		}
	}
	return kept
}

var wholeSegment = regexp.MustCompile(`/{[\w%]+}/`)
