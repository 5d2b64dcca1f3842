package main

import (
	"context"
	"html"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/examples/notes/store"
)

// start runs the app until the test ends, and returns its URL without the final slash.
func start(t *testing.T) string {
	ctx, stop := context.WithCancel(t.Context())
	ready, done := make(chan string, 1), make(chan error, 1)
	go func() { done <- serve(ctx, 0, func(url string) { ready <- url }); close(ready) }()
	t.Cleanup(func() {
		stop()
		assert.NoError(t, <-done)
	})
	return strings.TrimSuffix(<-ready, "/")
}

// fetch gets a URL, or posts a form to it, and returns the status, the final URL and the body.
func fetch(t *testing.T, target string, form url.Values) (status int, final, body string) {
	req, err := http.NewRequestWithContext(t.Context(), http.MethodGet, target, strings.NewReader(form.Encode()))
	require.NoError(t, err)
	if form != nil {
		req.Method = http.MethodPost
		req.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	}
	resp, err := http.DefaultClient.Do(req)
	require.NoError(t, err)
	text, err := io.ReadAll(resp.Body)
	require.NoError(t, err)
	require.NoError(t, resp.Body.Close())
	return resp.StatusCode, resp.Request.URL.String(), string(text)
}

func TestEveryLinkLeadsStraightToItsPage(t *testing.T) {
	base := start(t)
	links, heading := regexp.MustCompile(`href="([^"]*)"`), regexp.MustCompile(`<h1>(.*)</h1>`)
	seen, headings := map[string]bool{"/": true}, map[string]bool{}
	for queue := []string{"/"}; len(queue) > 0; queue = queue[1:] {
		status, final, body := fetch(t, base+queue[0], nil)
		require.Equal(t, http.StatusOK, status, queue[0])
		require.Equal(t, base+queue[0], final)
		require.NotContains(t, body, "<b>")
		if h := heading.FindStringSubmatch(body); h != nil {
			headings[html.UnescapeString(h[1])] = true
		}
		for _, link := range links.FindAllStringSubmatch(body, -1) {
			if path := html.UnescapeString(link[1]); !seen[path] {
				seen[path], queue = true, append(queue, path)
			}
		}
	}
	assert.True(t, headings["Notizen"])
	for _, title := range store.Samples().Search(nil, nil) {
		assert.True(t, headings[title], title)
	}
}

func TestPagingKeepsTheFilter(t *testing.T) {
	base := start(t)
	next, title := regexp.MustCompile(`rel="next" href="([^"]*)"`), regexp.MustCompile(`<li><a [^>]*>(.*)</a>`)
	for query, want := range map[string][]string{
		"q=&page=":                   {"100% <b>sure", "C# & F#", "Smörgåsbord 日本語", "TCP/IP", "Why? Why not?"},
		"q=a+&tag=Q%26A&tag=escapes": {"100% <b>sure", "C# & F#", "Smörgåsbord 日本語", "Why? Why not?"},
		"tag=paths":                  {"C# & F#", "TCP/IP"},
	} {
		var got []string
		for link := []string{"", "/?" + query}; link != nil; {
			status, _, body := fetch(t, base+html.UnescapeString(link[1]), nil)
			require.Equal(t, http.StatusOK, status, body)
			for _, groups := range title.FindAllStringSubmatch(body, -1) {
				got = append(got, html.UnescapeString(groups[1]))
			}
			link = next.FindStringSubmatch(body)
		}
		assert.Equal(t, want, got, query)
	}
}

func TestSavingANote(t *testing.T) {
	base := start(t)
	status, final, body := fetch(t, base+"/de/notes", url.Values{"title": {"../a?b#c%"}, "text": {"hello"}})
	assert.Equal(t, http.StatusOK, status)
	assert.Equal(t, base+"/de/notes/..%2Fa%3Fb%23c%25", final)
	assert.Contains(t, body, "hello")
	for _, title := range []string{"new", "..", ""} {
		status, _, _ = fetch(t, base+"/notes", url.Values{"title": {title}})
		assert.Equal(t, http.StatusUnprocessableEntity, status, title)
	}
}

func TestMissingPagesAndTheAPI(t *testing.T) {
	base := start(t)
	for path, want := range map[string]string{
		"/nowhere": "<h1>No such page", "/notes/TCP%2FIP/3": "<h1>No such page", "/notes/TCP%2FIP/x": `variable "revision"`,
		"/de/nowhere": `<a href="/de/">`, "/api/": `"api.note":"/api/notes/{title}{/revision}"`,
		"/api/notes?word=slash&word=data": `"result":["/api/notes/TCP%2FIP"]`,
	} {
		_, _, body := fetch(t, base+path, nil)
		assert.Contains(t, body, want, path)
	}
}
