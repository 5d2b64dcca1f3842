package site

import (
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
	assert.NoError(t, routertest.CheckTemplates(r, s.pages, "url"))
}
