package router_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/router"
)

func TestStrictRefusesSlipsAndNamesTheFix(t *testing.T) {
	for route, fix := range map[[2]string]string{
		{"", "/users/:id"}: "write {id}", {"", "/f/*path"}: "write {+path}", {"", "/f/*"}: "write {+path}", {"/:org", "/x"}: "write {org}",
		{"api", "/users"}: `write "/api"`, {"", "v1.0/users"}: `write "/v1.0"`, {"/{id}", "/posts/{id}"}: "rename one",
	} {
		_, err := router.New().Group(route[0]).Add(route[1], echo)
		require.NoError(t, err, "%+v", route)
		_, err = router.New(router.Strict()).Group(route[0]).Add(route[1], echo)
		assert.ErrorContains(t, err, fix, route)
	}
}

func TestStrictAcceptsWhatIsMeant(t *testing.T) {
	for _, pattern := range []string{"/v1/{+name}:cancel", "localhost/a", "localhost:8080/a", "{t}.localhost/a", "/{term:1}/{term}", "/a/%3Aid", "/t/12:30", "/s?q=*"} {
		_, err := router.New(router.Strict(), router.Greedy()).Add(pattern, echo)
		assert.NoError(t, err, pattern)
	}
}

func TestStrictRefusesAStrayKeyInALink(t *testing.T) {
	r := router.New(router.Strict())
	rt := r.Get("/s{?page}", plainEcho)
	_, err := rt.URL(vals{"pgae": "2"})
	assert.ErrorContains(t, err, `write "page"`)
	link, err := rt.URL(vals{"page": "2"})
	require.NoError(t, err)
	assert.Equal(t, "/s?page=2", link)
}

func TestStrictTellsAHostFromAWord(t *testing.T) {
	for origin, isHost := range map[string]bool{
		"10.0.0.1": true, "LocalHost": true, "a:80": true, "a.com": true, "a.": true, "{host}": true, "api": false, "v1.0": false, "{x}": false,
	} {
		_, err := router.New(router.Strict()).Add(origin+"/p", echo)
		assert.Equal(t, isHost, err == nil, "%s: %v", origin, err)
	}
}
