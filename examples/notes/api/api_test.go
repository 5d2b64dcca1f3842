package api_test

import (
	"encoding/json"
	"net/http/httptest"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/examples/notes/api"
	"github.com/uriway/uriway/examples/notes/store"
	"github.com/uriway/uriway/examples/notes/urls"
	"github.com/uriway/uriway/router"
)

// The server has only this package's handlers, and the client has none.
func TestANoteLinksToItsPage(t *testing.T) {
	r := router.New()
	api.Attach(urls.New(r), store.Samples())
	server := httptest.NewServer(r)
	defer server.Close()

	client := urls.New(router.New(router.BaseURL(server.URL)))
	req, err := client.APINote.NewRequest(t.Context(), urls.Note{Title: "TCP/IP", Revision: 1}, nil)
	require.NoError(t, err)
	resp, err := server.Client().Do(req)
	require.NoError(t, err)
	var reply api.Reply[urls.Note, api.Note]
	require.NoError(t, json.NewDecoder(resp.Body).Decode(&reply))
	require.NoError(t, resp.Body.Close())
	assert.Equal(t, api.Note{Text: "A slash in a title is data.", Page: "/notes/TCP%2FIP/1"}, reply.Result)
}
