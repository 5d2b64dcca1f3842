package router_test

import (
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"net/http"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

// An optionSample is an option, and a route and a request on which it makes a difference.
type optionSample struct {
	option           router.Option
	pattern, request string
}

// optionSamples has each option that routes inherit. OnLinkError appends to a log.
func optionSamples(log *[]string) map[string]optionSample {
	return map[string]optionSample{
		"AllowEmpty":    {router.AllowEmpty(), "/a/{id}", "/a/"},
		"BasePath":      {router.BasePath("/base"), "/a/{id}", "/a/1"},
		"BaseURL":       {router.BaseURL("https://example.org"), "/a/{id}", "/a/1"},
		"Dialect":       {router.Dialect(template.Draft03), "/a{-prefix|/|id}", "/a/1"},
		"Greedy":        {router.Greedy(), "/a/{id}{.ext}", "/a/1.2"},
		"Header":        {router.Header("X-V", "2"), "/a/{id}", "/a/1"},
		"Inherit":       {router.Inherit("org"), "/{org}/{id}", "/a/1"},
		"Loose":         {router.Loose(), "/a/{id}{?x-y}", "/a/1"},
		"NamePrefix":    {router.NamePrefix("p."), "/a/{id}", "/a/1"},
		"NoPathValue":   {router.NoPathValue(), "/a/{id}", "/a/1"},
		"NoRedirect":    {router.NoRedirect(router.DoubledSlashes), "/a/{+id}", "/a/1//2"},
		"OnLinkError":   {router.OnLinkError(func(error) { *log = append(*log, "told") }), "/a/{id}", "/a/1"},
		"OptionalSlash": {router.OptionalSlash(), "/a/{id}", "/a/1/"},
		"Priority":      {router.Priority(1), "/a/{id}", "/a/rival"},
		"Reply":         {router.Reply(http.StatusNoContent, says("own")), "/a/{id}", "OPTIONS /a/1"},
		"Strict":        {router.Strict(), "/:a/{id}", "/:a/1"},
		"StrictQuery":   {router.StrictQuery(), "/a/{id}{?x}", "/a/1?y"},
		"Where":         {router.Where("id", "[0-9]+"), "/a/{id}", "/a/x"},
		"With":          {router.With(mark("with")), "/a/{id}", "/a/1"},
		"WithRoute":     {router.WithRoute(func(_ *router.Route, h http.Handler) http.Handler { return mark("route")(h) }), "/a/{id}", "/a/1"},
		"WrapReplies":   {router.WrapReplies(), "/a/{id}", "PUT /a/1"},
		"Exclusive":     {router.Exclusive(), "/a/{id}", "/b"},
	}
}

// An effect is all that can be seen of a sample.
type effect struct{ taken, answer, links, json string }

// effectAt returns the effect of a sample whose option is given at a place in a tree. With no such place it is not given.
func (s optionSample) effectAt(t *testing.T, place string, log *[]string) (e effect) {
	at := func(here string) router.Option { return map[string]router.Option{place: s.option}[here] }
	root, sub := router.New(router.OnLinkError(func(error) {})), router.New()
	root.Get("/m/a/rival", says("rival"))
	root.Get("/{+any}", says("any"))
	inner := sub.Group("", at("outer group")).Group("", at("inner group"), router.With(mark("inner")))
	root.MustMount("/m", sub, at("mount"))
	var endpoint router.Endpoint[struct{ ID string }]
	func() {
		defer func() { e.taken = fmt.Sprint(recover() != nil) }()
		endpoint = router.Declare[struct{ ID string }](inner, "GET "+s.pattern, router.Name("n"))
	}()
	if endpoint.Route == nil {
		return e
	}
	endpoint.Handle(func(_ http.ResponseWriter, req *http.Request, v struct{ ID string }) {
		link, _ := endpoint.From(req).AbsoluteURL(v)
		e.links = fmt.Sprint(endpoint.Name(), req.PathValue("id"), link, endpoint.From(req).Href(v))
		*log = nil
		endpoint.Href(struct{ ID string }{})
		e.links += fmt.Sprint(*log)
	})
	method, target, hasMethod := strings.Cut(s.request, " ")
	if !hasMethod {
		method, target = http.MethodGet, s.request
	}
	taker, _, _ := root.Lookup(request(t, method+" /m"+target))
	w := respond(root, request(t, method+" /m"+target))
	text, err := json.Marshal(endpoint.Route)
	require.NoError(t, err)
	e.taken, e.answer, e.json = fmt.Sprint(taker == endpoint.Route, taker == nil), fmt.Sprint(w.Code, w.Header(), w.Body), string(text)
	return e
}

func TestEachOptionHasASample(t *testing.T) {
	files, err := filepath.Glob("*.go")
	require.NoError(t, err)
	var declared []string
	for _, name := range files {
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, 0)
		require.NoError(t, err)
		for _, declaration := range file.Decls {
			f, ok := declaration.(*ast.FuncDecl)
			if ok && f.Name.IsExported() && f.Type.Results != nil && fmt.Sprint(f.Type.Results.List[0].Type) == "Option" {
				declared = append(declared, f.Name.Name)
			}
		}
	}
	forOneRoute := []string{"Name", "Unguarded"}
	assert.ElementsMatch(t, declared, slices.AppendSeq(forOneRoute, maps.Keys(optionSamples(nil))))
}

func TestEachOptionIsInherited(t *testing.T) {
	var log []string
	for name, sample := range optionSamples(&log) {
		t.Run(name, func(t *testing.T) {
			want := sample.effectAt(t, "inner group", &log)
			assert.NotEqual(t, sample.effectAt(t, "nowhere", &log), want, "the sample must show the option")
			for _, place := range []string{"outer group", "mount"} {
				got := sample.effectAt(t, place, &log)
				if name == "Exclusive" { // it has the id of the group
					got.json = want.json
				}
				assert.Equal(t, want, got, place)
			}
		})
	}
}

func TestEachOptionThatDecidesWhatARouteTakesIsInItsJSON(t *testing.T) {
	var log, deciding []string
	for name, sample := range optionSamples(&log) {
		with, without := sample.effectAt(t, "outer group", &log), sample.effectAt(t, "nowhere", &log)
		if with.taken == without.taken || name == "Inherit" || name == "Strict" { // those only decide whether it can be added
			continue
		}
		deciding = append(deciding, name)
		isRefusedWithout := without.json == ""
		if isRefusedWithout { // then the JSON of a route that does not need the option must still show it
			sample.pattern = "/a/{id}"
			with, without = sample.effectAt(t, "outer group", &log), sample.effectAt(t, "nowhere", &log)
		}
		assert.NotEqual(t, without.json, with.json, name)
	}
	assert.Subset(t, deciding, []string{"Where", "Priority", "Greedy", "Exclusive"})
}

func TestAnOptionOfARouteHoldsUnderAGroupWithoutIt(t *testing.T) {
	r := router.New()
	g := r.Group("/g")
	g.MustAdd("/e/{x}/y", echo, router.AllowEmpty())
	g.Get("/n/{x}", func(w http.ResponseWriter, req *http.Request) { says("x="+req.PathValue("x"))(w, req) }, router.NoPathValue())
	router.Bind(g, "/t/{x}", func(w http.ResponseWriter, req *http.Request, _ struct{ X string }) {
		says("x="+req.PathValue("x"))(w, req)
	})
	assertServes(t, r, vals{"GET /g/e//y": "/g/e/{x}/y x=", "GET /g/n/1": "x=", "GET /g/t/1": "x=1"})
	_, err := g.Add("/:id", echo, router.Strict())
	assert.ErrorContains(t, err, "write {id}")
}
