package router_test

import (
	"testing"

	"github.com/uriway/uriway/router"
)

func TestASlashIsToggledOnlyWhereThatIsAllowed(t *testing.T) {
	r := routerOf([]string{"/a/", "{/x}/b"}, router.NoRedirect(router.FinalSlash))
	assertServes(t, r, vals{"GET /a": "404", "GET /x/../a": "404", "GET /x/../a/": "307 /a/"})

	// The path has a route as it is, and its mended form has one only with a slash.
	assertServes(t, routerOf([]string{"/p/{+x}/end", "/p/end/"}), vals{"GET /p//end": "/p/{+x}/end x="})
}

func TestOnlyAMountedRouterClaimsItsBarePrefix(t *testing.T) {
	r := routerOf([]string{"/{x}"})
	r.Group("/g").Group("").Get("/", says("index"))
	assertServes(t, r, vals{"GET /g": "/{x} x=g"})
}

func TestARedirectLeadsAroundNoFence(t *testing.T) {
	r := routerOf([]string{"/{+x}/"}, router.NoRedirect(router.DoubledSlashes))
	r.Group("/admin", router.Exclusive())
	assertServes(t, r, vals{"GET //admin/x": "404", "GET /a//x": "307 /a//x/", "GET /a/..//admin/x": "404"})
}
