package adapt

// This file is what only the translator for chi asks of a *router.Router. Package router sets the functions.

import (
	"fmt"
	"net/http"
	"sync/atomic"
)

// Memo returns a place in a router, in which all of its translators keep what they know of it.
var Memo func(router http.Handler) *atomic.Value

// SetReply is the Reply option, for a router that exists already.
var SetReply func(router http.Handler, status int, h http.Handler)

// UseFirst adds middleware that runs before all other middleware of the table that a router is in.
var UseFirst func(router http.Handler, mw ...func(http.Handler) http.Handler)

// Covers reports whether one *router.Route has all the URLs and headers of another, and no lower priority.
var Covers func(route, other fmt.Stringer) bool
