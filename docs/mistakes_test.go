package docs

import (
	"cmp"
	"fmt"
	"html/template"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/routertest"
)

// A mistake is a row of the table in mistakes.md.
type mistake struct {
	make     func(*router.Router)
	link     func(*router.Router) (string, error)
	template string
	page     string
	source   string // what is reported in the programs that package vet is tested on
	in       string // where those are, if they need a peer
}

func declares[T any](pattern string) func(*router.Router) {
	return func(r *router.Router) { router.Bind(r, pattern, func(http.ResponseWriter, *http.Request, T) {}) }
}

func adds(prefix, pattern string, opts ...router.Option) func(*router.Router) {
	return func(r *router.Router) { r.Group(prefix, opts...).Handle(pattern, http.NotFoundHandler()) }
}

func links(values map[string]any) func(*router.Router) (string, error) {
	return func(r *router.Router) (string, error) { return r.URL("issue", values) }
}

var mistakes = map[string]mistake{
	"A wrong field in a link":         {source: `var _ = router.Declare[struct{ ID int }](nil, "/{id}").Href(struct{ ID int }{Nummer: 7})`},
	"A forgotten field in a link":     {source: "leaves out the field"},
	"A pattern that cannot be parsed": {source: "GET /open/", make: adds("", "/issues/{id")},
	"A tag that names no variable": {source: "names none of the variables", make: declares[struct {
		ID int `uri:"idd"`
	}]("/x{/id}")},
	"A required variable with no field":            {make: declares[struct{}]("/x/{id}")},
	"Two routes that conflict":                     {make: adds("", "GET /issues/{b}")},
	"A PathValue that is one slip from a variable": {source: "no route of this handler"},
	"Another router's variables":                   {source: "URLParam", in: "../integration/testdata/*/*.go"},
	"Several methods as one":                       {make: adds("", "GET|POST /users")},
	"Two variables for one field":                  {make: declares[struct{ UserID string }]("/u/{userId}{?userID}")},
	"A layout with no part of a time": {make: declares[struct {
		Day time.Time `layout:"YYYY-MM-DD"`
	}]("/x/{day}")},
	"A dead link in a page":                     {page: `<a href="/isues/7">`},
	"A dropped error of Mount":                  {source: "the error of Mount is dropped"},
	"A router that is wrapped and then mounted": {source: "wrapped before it is mounted"},
	"A declared route with no handler":          {make: func(r *router.Router) { router.Declare[struct{}](r, "/") }},
	"Another router's syntax":                   {make: adds("", "/users/:id")},
	"A prefix that is read as a host":           {make: adds("api", "/")},
	"One name in a prefix and its route":        {make: adds("/{id}", "/posts/{id}")},
	"A mistyped method":                         {make: adds("", "GTE /users")},
	"A query variable with no field": {make: declares[struct {
		Words string `url:"q"`
	}]("/x{?q}")},
	"An unknown tag option": {make: declares[struct {
		Page int `uri:"page,omitemtpy"`
	}]("/x{?page}")},
	"A tag on an unexported field": {make: declares[struct {
		page int `uri:"page"`
	}]("/x{/page}")},
	"An inherited variable that no prefix supplies": {make: adds("/{lang}", "/", router.Inherit("lnag"))},
	"A default constraint that no route uses":       {make: adds("", "/x/{id}", router.Where("ID", ".+"))},
	"A prefix with a query":                         {make: adds("/api?v=2", "/x")},
	"A prefix that cannot be parsed":                {make: func(r *router.Router) { r.Group("/{org") }},
	"A path that no request can have":               {make: adds("", "/a/..{?q}")},
	"A key in a link's map that names no variable":  {link: links(map[string]any{"id": 7, "pgae": 2})},
	"An unknown route in a template":                {template: `{{url "isue"}}`},
	"An unknown variable in a template":             {template: `{{url "issue" . "idd" 7}}`},
	"A missing variable in a template":              {template: `{{url "issue"}}`},
	"A value that another route would take":         {link: links(map[string]any{"id": "me"}), make: adds("", "GET /issues/me")},
}

// finder returns the first thing that finds a mistake at run time, or "".
func (m mistake) finder(opts ...router.Option) (name string) {
	defer func() {
		if recover() != nil {
			name = "adding the route"
		}
	}()
	r := router.New(opts...)
	r.Get("/issues/{id}", http.NotFound, router.Name("issue"))
	if m.make != nil {
		m.make(r)
	}
	page := template.Must(template.New("").Funcs(template.FuncMap{"url": r.Link}).Parse(m.template))
	switch {
	case r.Check() != nil:
		return "Check"
	case routertest.CheckTemplates(r, page, "url") != nil:
		return "CheckTemplates"
	case routertest.CheckPage(r, httptest.NewRequest(http.MethodGet, "/issues/7", nil), strings.NewReader(m.page)) != nil:
		return "CheckPage"
	case m.link == nil:
		return ""
	}
	if _, err := m.link(r); err != nil {
		return "building the link"
	}
	return ""
}

func TestEachMistakeIsFoundAsTheTableSays(t *testing.T) {
	rows := 0
	for line := range strings.Lines(read(t, "mistakes.md")["mistakes.md"]) {
		cells := strings.Split(strings.ReplaceAll(line, `\|`, ""), "|")
		if len(cells) != 5 || strings.HasPrefix(line, "|-") || strings.HasPrefix(line, "| Mistake") {
			continue
		}
		rows++
		name, finders := strings.TrimSpace(cells[1]), strings.Split(strings.TrimSpace(cells[3]), ", ")
		m, ok := mistakes[name]
		require.True(t, ok, name)
		var opts []router.Option
		for _, finder := range finders {
			switch finder {
			case "the compiler":
				file := filepath.Join(t.TempDir(), "wrong.go")
				require.NoError(t, os.WriteFile(file, []byte("package wrong\nimport \"github.com/uriway/uriway/router\"\n"+m.source), 0o600))
				output, _ := exec.CommandContext(t.Context(), "go", "build", file).CombinedOutput()
				assert.Contains(t, string(output), "unknown field Nummer")
			case "uriwayvet":
				assert.Regexp(t, "// want `.*"+m.source, fmt.Sprint(read(t, cmp.Or(m.in, "../vet/testdata/*/*.go"))), name)
			case "Strict":
				opts = []router.Option{router.Strict()}
				assert.NotEqual(t, m.finder(), m.finder(opts...), name)
			default:
				assert.Equal(t, finder, m.finder(opts...), name)
			}
		}
	}
	assert.Equal(t, len(mistakes), rows)
}
