package routertest_test

import (
	"html/template"
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/routertest"
)

func parse(t *testing.T, text string) (*router.Router, *template.Template) {
	r, sub := router.New(router.BasePath("/app")), router.New()
	sub.Get("/issues/{id}{/tab}{?page}", http.NotFound, router.Name("issue"))
	r.MustMount("/{org}", sub, router.NamePrefix("org."))
	r.Get("/", http.NotFound, router.Name("home"))
	page, err := template.New("page").Funcs(template.FuncMap{"url": sub.Link}).Parse(text)
	require.NoError(t, err)
	return sub, page
}

func TestEachMistakeIsFoundInEveryBranch(t *testing.T) {
	for call, want := range map[string]string{
		`url "hmoe"`:               `no route is named "hmoe"; the nearest name is "home"`,
		`"hmoe" | url`:             `no route is named "hmoe"`,
		`url ("home") "x" 1`:       `"x" is not one of the variables []; remove it`,
		`url "issue" . "pgae" 1`:   `write "page"`,
		`url "org.issue" "id" 1`:   `the required variable "org" is not given`,
		`1 | url "issue" "org"`:    `the required variable "id" is not given`,
		`url "issue" "org" . "id"`: "do not pair up",
		`url`:                      "needs the name of a route",
	} {
		for _, around := range []string{
			"{{_}}", "{{if .}}{{else if .}}{{else}}{{_}}{{end}}", "{{range .}}{{_}}{{end}}", "{{with _}}{{end}}", "{{with .}}{{else}}{{$x := _}}{{end}}",
			`{{define "d"}}{{print (_)}}{{end}}`, `{{block "b" _}}{{end}}`, "{{(_).X}}",
		} {
			r, page := parse(t, "\n"+strings.Replace(around, "_", call, 1))
			err := routertest.CheckTemplates(r, page, "url")
			require.ErrorContains(t, err, want, around)
			assert.Regexp(t, `^page:2:\d+: [^\n]+$`, err.Error(), call)
		}
	}
}

func TestWhatIsKnownOnlyAtRunTimePasses(t *testing.T) {
	r, page := parse(t, `{{url "home"}} {{url .Name "x" 1}} {{url "issue" .}} {{url "issue" . "page" 2}} {{url "issue" .Key 1}}
		{{url "issue" "org" . "id" .}} {{. | url "issue"}} {{.url "x"}} {{print "url" "x"}} {{template "none"}}`)
	assert.NoError(t, routertest.CheckTemplates(r, page, "url"))
	assert.Error(t, routertest.CheckTemplates(r, nil, "url"))
}

func TestATemplateThatHasRunIsCheckedOnce(t *testing.T) {
	r, page := parse(t, `{{define "link"}}{{if .}}{{url "hmoe"}}{{end}}{{end}}<a href="{{template "link" .}}">{{template "link" .}}`)
	require.NoError(t, page.Execute(io.Discard, false))
	err := routertest.CheckTemplates(r, page, "url")
	require.Error(t, err)
	assert.NotContains(t, err.Error(), "\n")
}

func TestTemplatesAreNotCheckedWithoutARouter(t *testing.T) {
	_, page := parse(t, `{{url "home"}}`)
	assert.Error(t, routertest.CheckTemplates(nil, page, "url"))
}
