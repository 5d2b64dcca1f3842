package site

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/examples/notes/store"
	"github.com/uriway/uriway/examples/notes/urls"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/routertest"
)

func TestTheLinksOfTheTemplates(t *testing.T) {
	r, s := router.New(), new(Site)
	require.NoError(t, s.Attach(r, urls.New(r), store.Samples()))
	assert.NoError(t, routertest.CheckTemplatesFrom(r, s.pages, "url"))
}

func TestNoPageHasADeadLink(t *testing.T) {
	s := new(Site)
	r := router.New(router.Reply(http.StatusNotFound, http.HandlerFunc(s.NotFound)))
	require.NoError(t, s.Attach(r, urls.New(r), store.Samples()))
	title := url.PathEscape(store.Samples().Search(nil, nil)[0])
	for target, want := range map[string]string{
		"/?page=2&utm=x":     `rel="canonical" href="/?page=2"`,
		"/de/?q=a&tag=b":     `lang="en" href="/?q=a&amp;tag=b"`,
		"/notes/new":         `href="/notes/new" aria-current="page"`,
		"/de/notes/" + title: `action="/de/notes"`,
		"/de/none":           `href="/de/"`,
	} {
		w, req := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, target, nil)
		r.ServeHTTP(w, req)
		assert.Contains(t, w.Body.String(), want, target)
		assert.NoError(t, routertest.CheckPage(r, req, w.Body), target)
	}
}
