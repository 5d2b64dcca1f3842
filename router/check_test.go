package router_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/compat"
)

func binds[T any](pattern string) func(*router.Router) {
	return func(r *router.Router) { router.Bind(r, pattern, prints[T]) }
}

func TestCheckFindsEachSlip(t *testing.T) {
	type inner struct {
		N int `uri:"n, omitempty"`
	}
	slips := map[string]func(*router.Router){
		"write {id} for a variable":                           func(r *router.Router) { r.Get("/a/:id", plainEcho) },
		`"api" is read as a host`:                             func(r *router.Router) { r.Group("api").Get("/b", plainEcho) },
		`variable "id" is in both`:                            func(r *router.Router) { r.Group("/c/{id}").Get("/{id}", plainEcho) },
		"has no handler; call Handle":                         func(r *router.Router) { router.Declare[struct{}](r, "/d") },
		`variable "lnag" of the Inherit option; write "lang"`: func(r *router.Router) { r.Group("/e/{lang}", router.Inherit("lnag")) },
		`variable "org" of the Inherit option; put {org}`:     func(r *router.Router) { r.Get("/f", plainEcho, router.Inherit("org")) },
		`Where option does nothing; write "id"`:               func(r *router.Router) { r.Group("/g", router.Where("ID", ".")).Get("/{id}", plainEcho) },
		"GTE is no standard method; write GET":                func(r *router.Router) { r.Handle("GTE /h", echo) },
		"DELET is no standard method; write DELETE":           func(r *router.Router) { r.Handle("DELET /h", echo) },
		"its prefix has a query":                              func(r *router.Router) { r.Group("/i?v=2").Group("/j").Get("", plainEcho) },
		"Name option applies to one route":                    func(r *router.Router) { r.Group("/k", router.Name("k")) },
		"field Words has the tag `url:\"q,omitempty\"`, so write `uri:\"q\"`": binds[struct {
			Words string `url:"q,omitempty"`
		}]("/l{?q}"),
		"its field q is not exported":                       binds[struct{ q string }]("/m{?q}"),
		"give its field PerPage the tag `uri:\"per_page\"`": binds[struct{ PerPage int }]("/n{?per_page}"),
		"add a field with the tag `uri:\"sort\"`":           binds[struct{}]("/o{?sort}"),
		`unknown tag option "omitemtpy"; write "omitempty"`: binds[struct {
			Page int `uri:"page,omitemtpy"`
		}]("/p{?page}"),
		`unknown tag option " omitempty"`: binds[struct{ F *inner }]("/q{?f*}"),
		"has a uri tag, but is not exported": binds[struct {
			id int `uri:"id"`
		}]("/r{/id}"),
	}
	all := router.New()
	for want, add := range slips {
		r, sub := router.New(), router.New()
		add(sub)
		r.MustMount("", sub)
		err := r.Check()
		require.ErrorContains(t, err, want)
		assert.Regexp(t, `^\S+check_test.go:\d+: [^\n]+$`, err.Error())
		add(all)
	}
	assert.Len(t, strings.Split(all.Check().Error(), "\n"), len(slips))
}

func TestCheckRaisesNoFalseAlarm(t *testing.T) {
	r, sub := router.New(router.Where("id", "[0-9]+"), router.Inherit("lang")), router.New(router.Inherit("slug"), router.Where("slug", "[a-z]+"))
	for method := range strings.FieldsSeq("PROPFIND QUERY PURGE LOCK LINK COPY MOVE TRACK WATCH SEARCH REPORT") {
		r.Handle(method+" /dav/{id}", echo)
	}
	r.Group("/n/{n}", router.Where("n", "[0-9]+"), router.Reply(http.StatusNotFound, echo))
	r.Group("/search?q={q}").Get("{&page}", plainEcho)
	router.Bind(r.Group("/l{?lang}"), "", prints[struct{}])
	router.Bind(sub, "/x{?a.b}", prints[struct{ A struct{ B int } }])
	r.MustMount("/p/{slug}", sub)
	compat.NewChi(r.Group("/c/{id}")).Route("/{id}", func(c *compat.Chi) { c.Handle("/{id}/*", echo) })
	assert.NoError(t, r.Check())
}

func TestCheckFindsAPrefixOrAPathThatNoRequestCanHave(t *testing.T) {
	for name, c := range map[string]struct {
		build func(*router.Router)
		want  string
	}{
		"a faulty prefix with no routes":  {func(r *router.Router) { r.Group("/{").Group("/a") }, "not closed"},
		"a faulty constraint on a prefix": {func(r *router.Router) { r.Group("/{a}", router.Where("a", "(")) }, "missing closing"},
		"a dot segment in a prefix":       {func(r *router.Router) { r.Group("/a/..") }, `".." segment`},
		"a query in a Loose prefix": {func(r *router.Router) {
			r.Group("/{org-id}?v=2", router.Loose()).Get("/a", plainEcho)
		}, "its prefix has a query"},
		"dots before a query":           {func(r *router.Router) { r.Get("/a/..{?q}", plainEcho) }, `".." segment`},
		"dots before a fragment":        {func(r *router.Router) { r.Get("/a/%2e{#f}", plainEcho) }, `".." segment`},
		"dots before optional segments": {func(r *router.Router) { r.Get("/a/..{/x}", plainEcho) }, `".." segment`},
		"dots that are not redirected":  {func(r *router.Router) { r.Get("/a/..{?q}", plainEcho, router.NoRedirect(router.DotSegments)) }, ""},
		"dots that a value goes on":     {func(r *router.Router) { r.Get("/a/..{x}", plainEcho) }, ""},
		"two methods as one":            {func(r *router.Router) { r.Handle("GET|POST /x", echo) }, "each of GET and POST"},
		"a method with a dash":          {func(r *router.Router) { r.Handle("VERSION-CONTROL /x", echo) }, ""},
		"a host inside a path":          {func(r *router.Router) { r.Group("/a").Group("example.com") }, ""},
	} {
		r := router.New()
		c.build(r)
		if err := r.Check(); c.want == "" {
			assert.NoError(t, err, name)
		} else if assert.Error(t, err, name) {
			assert.Equal(t, 1, strings.Count(err.Error(), c.want), "%s: %v", name, err)
		}
	}
}

func TestWhatCheckFindsAndWhatItLeaves(t *testing.T) {
	type bracketed struct {
		F map[string]string `uri:"f,brackets"`
	}
	for want, build := range map[string]func(*router.Router){
		"":                               func(r *router.Router) { r.MustAdd("BATCH /a", echo); binds[bracketed]("/b{?f*}")(r) },
		"the tag option brackets":        binds[bracketed]("/{f}{?f}"),
		"no field for the query":         binds[struct{}]("/p{?q}#{q}"),
		"its prefix has a query":         func(r *router.Router) { r.Group("/p{?q}").MustAdd("{/x}", echo, router.Greedy()) },
		"option does nothing; remove it": func(r *router.Router) { r.Group("/{lang}", router.Where("other", "x")).Get("/a", plainEcho) },
	} {
		r := router.New()
		build(r)
		if err := r.Check(); want == "" {
			assert.NoError(t, err, want)
		} else if assert.Error(t, err, want) {
			assert.Equal(t, 1, strings.Count(err.Error(), want), err)
		}
	}
}
