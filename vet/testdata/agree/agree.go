// Package agree has structs that both the analyzer and the router judge. Each case is on one line.
package agree

import (
	"database/sql"
	"net/url"
	"time"

	"github.com/uriway/uriway/router"
)

type (
	Inner struct {
		A string `uri:"a"`
		B string `uri:"b"`
	}
	Logged struct {
		A string `uri:"a"`
		B string `uri:"b"`
	}
	logged struct {
		A string `uri:"a"`
	}
	Tree struct {
		ID   string
		Next *Tree
	}

	embeds        struct{ Inner }
	embedsPointer struct{ *Inner }
	embedsLogged  struct{ Logged }
	embedsHidden  struct{ logged }
	embedsTime    struct {
		time.Time
		A string `uri:"a"`
	}
	nested struct {
		In Logged `uri:"in"`
	}
	texts struct {
		U url.URL       `uri:"u"`
		N sql.NullInt64 `uri:"n"`
	}
	deep struct {
		T Tree `uri:"t"`
	}
	hides struct {
		A string `uri:"-"`
		b string `uri:"b"`
	}
)

func (Logged) String() string { return "" }
func (logged) String() string { return "" }

// Cases each declare one route.
var Cases = []func(){
	func() { router.Declare[embeds](router.New(), "/{a}{?b}") },
	func() { router.Declare[embeds](router.New(), "/{a}") }, // want `the tag "b"`
	func() { router.Declare[embedsPointer](router.New(), "/{a}{?b}") },
	func() { router.Declare[embedsPointer](router.New(), "/{b}") }, // want `the tag "a"`
	func() { router.Declare[embedsLogged](router.New(), "/{a}") },
	func() { router.Declare[embedsLogged](router.New(), "/x{?logged*}") },
	func() { router.Declare[embedsHidden](router.New(), "/{a}") },
	func() { router.Declare[embedsHidden](router.New(), "/x") },
	func() { router.Declare[embedsTime](router.New(), "/{time}/{a}") },
	func() { router.Declare[embedsTime](router.New(), "/{time}") }, // want `the tag "a"`
	func() { router.Declare[nested](router.New(), "/{in.a}") },
	func() { router.Declare[nested](router.New(), "/x{?in*}") },
	func() { router.Declare[nested](router.New(), "/x{?a}") }, // want `the tag "in"`
	func() { router.Declare[texts](router.New(), "/{u.host}{?n}") },
	func() { router.Declare[texts](router.New(), "/{u}") }, // want `the tag "n"`
	func() { router.Declare[deep](router.New(), "/{t.next.next.id}") },
	func() { router.Declare[hides](router.New(), "/x") },
}
