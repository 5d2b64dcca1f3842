package router_test

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/router"
)

func TestAnEscapedSlashDoesNotPassAnExclusiveGroup(t *testing.T) {
	files := http.FileServerFS(fstest.MapFS{"admin/a.txt": {Data: []byte("secret")}, "pub/a.txt": {Data: []byte("public")}})
	for name, add := range map[string]func(*router.Router){
		"a reserved variable": func(r *router.Router) { r.Handle("GET /{+file}", files) },
		"a list of segments":  func(r *router.Router) { r.Handle("GET {/file*}", files) },
		"a mounted handler":   func(r *router.Router) { r.MustMount("/", files) },
	} {
		t.Run(name, func(t *testing.T) {
			r := router.New()
			add(r)
			r.Group("/admin", router.Exclusive(), router.WrapReplies(), router.With(mark("guard")))
			for _, path := range []string{"/admin%2Fa.txt", "/admin%2fa.txt", "/%61dmin%2Fa.txt", "/.%2Fadmin/a.txt", "/%2Fadmin/a.txt"} {
				assert.Equal(t, "404 [guard]", trail(t, r, "GET "+path), path)
			}
			assertServes(t, r, vals{"GET /pub%2Fa.txt": "public", "PUT /admin%2Fa.txt": "404", "GET //admin%2Fa.txt": "404"})
		})
	}
}

func TestAnEscapedSlashInOneSegmentStaysDataBesideAnExclusiveGroup(t *testing.T) {
	r := router.New()
	r.Group("/admin", router.Exclusive())
	r.Handle("GET /{slug}", echo)
	r.Handle("GET /{slug}/{+rest}", echo)
	assertServes(t, r, vals{"GET /admin%2Fa": "GET /{slug} slug=admin/a", "GET /admin%2Fa/b%2Fc": "GET /{slug}/{+rest} slug=admin/a rest=b/c"})
}

func TestAnExclusiveHostInsideAPathHasItsFenceAndItsReplies(t *testing.T) {
	r := router.New()
	r.Handle("GET /{+any}", echo)
	r.Group("/api").Group("{t}.example.com", router.Exclusive(), replier(404, "own:")).Get("/a", plainEcho)
	assertTrails(t, r, vals{"GET /api/b blue.example.com": "404 [own:blue]", "GET /api/b": "200 []", "GET /b blue.example.com": "200 []"})
}

func TestAnExclusiveMountFencesOnlyWhatItsOptionsTake(t *testing.T) {
	r := router.New()
	r.Handle("/{+any}", says("other"))
	r.MustMount("/n/{id}", says("numbered"), router.Exclusive(), router.Where("id", "[0-9]+"))
	r.MustMount("/v", says("second"), router.Exclusive(), router.Header("X-V", "2"))
	for line, want := range (vals{"GET /n/7/a": "numbered", "GET /n/x/a": "other", "GET /v/a|X-V: 2": "second", "GET /v/a": "other"}) {
		assert.Equal(t, want, record(r, withHeaders(t, line)), line)
	}
	require.ErrorContains(t, r.Mount("/w", says(""), router.Where("id", "[0-9]+")), `"id"`)
}

func TestAFailedMountLeavesNoFence(t *testing.T) {
	r, sub := router.New(), router.New(router.Exclusive())
	r.Handle("/{+any}", says("other"))
	r.Handle("/v1/a", says("first"))
	sub.Handle("/a", says("second"))
	require.Error(t, r.Mount("/v1", sub))
	assertServes(t, r, vals{"GET /v1/b": "other"})
	require.NoError(t, r.Mount("/v2", sub))
	assertServes(t, r, vals{"GET /v1/b": "other", "GET /v2/b": "404"})
}

func TestTheJSONOfARouteHasTheExclusiveGroupsThatMayShareAPathWithIt(t *testing.T) {
	r := router.New()
	r.Group("/admin", router.Exclusive())
	for pattern, isNear := range map[string]bool{"/admin/x": true, "/ad{x}": true, "/other": false} {
		text, err := json.Marshal(r.Get(pattern, plainEcho))
		require.NoError(t, err, pattern)
		assert.Equal(t, isNear, strings.Contains(string(text), `"exclusive"`), pattern)
	}
}
