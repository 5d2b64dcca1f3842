// Package edges has code on both sides of each rule of the analyzer.
package edges

import (
	"time"

	"github.com/uriway/uriway/router"

	"github.com/uriway/uriway/vet/testdata/urls"
)

type (
	item  struct{ ID int }
	inOrg struct{ Org, ID string }
	Inner struct{ ID int }
	deep  struct{ *Inner }
	dated struct{ Day time.Time }
	chain struct {
		Next *chain
		ID   int
	}
	level4 struct {
		A struct{ B struct{ C struct{ ID int } } }
	}
	level5 struct{ Z level4 }
	level6 struct{ Y level5 }
	coded  struct{ Code code }
	code   struct{ ID int }
)

func (code) String() string { return "" }

var (
	site     = router.New()
	private  = router.Declare[item](site, "/private/{id}")
	Optional = router.Declare[item](site, "/optional{/id}")
	Boxed    any
	Faulty   = router.Declare[item](site, "/faulty/{id") // want `not closed`
)

func Links(r *router.Router, opts []router.Option, given router.Endpoint[item]) {
	private.Href(item{}) // want `field ID`
	private.Href(item{1})
	Faulty.Href(item{})
	given.Href(item{})
	Boxed = private
	Local := private
	Local.Href(item{}) // want `field ID`
	var never router.Endpoint[item]
	never.Href(item{})
	urls.Plain = router.Declare[urls.Issue](site.Group("/again/{org}"), "/{id}")

	router.Declare[deep](site, "/deep/{id}").Href(deep{&Inner{}}) // want `field Inner.ID`
	router.Declare[deep](site, "/deep2/{id}").Href(deep{&Inner{ID: 1}})
	router.Declare[dated](site, "/dated/{day}").Href(dated{Day: time.Time{}})
	router.Declare[coded](site, "/coded/{code.id}").Href(coded{}) // want `field Code.ID`
	router.Declare[chain](site, "/chain/{next.id}").Href(chain{}) // want `field Next.ID`
	router.Declare[chain](site, "/chain2/{next.next.id}").Href(chain{})
	router.Declare[level5](site, "/5/{z.a.b.c.id}").Href(level5{}) // want `field Z.A.B.C.ID`
	router.Declare[level6](site, "/6/{y.z.a.b.c.id}").Href(level6{})

	// Options that cannot be seen may inherit a variable of a prefix, and no other.
	router.Declare[inOrg](site.Group("/a/{org}", opts...), "/{id}").Href(inOrg{}) // want `field ID`
	router.Declare[inOrg](r.Group("/b/{org}"), "{/x}/{id}").Href(inOrg{})         // want `field ID`
	router.Declare[inOrg](r.Group("/ids"), "/{id}").Href(inOrg{})                 // want `field ID`
	router.Declare[inOrg](r.Group("/c"), "/{org,x}").Href(inOrg{})                // want `field Org`
	router.Declare[inOrg](site.Group("/d/{org}", router.Inherit(name)), "/").Href(inOrg{})
	router.Declare[inOrg](site.Group("/e/{org}", router.Inherit("x")), "/").Href(inOrg{}) // want `field Org`

	var a, b router.Endpoint[item]
	a, b = b, a
	a.Href(item{})
}

var name string
