package router

import (
	"net/http"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router/internal/routed"
)

// A VarsFunc is a handler that takes its variables as an argument, which it may keep. It is called without
// allocating if its route has no middleware, or has the [NoPathValue] option. In both cases its request has no
// PathValue.
type VarsFunc func(http.ResponseWriter, *http.Request, match.Vars)

// ServeHTTP calls f with [Vars] of the request. If middleware has made off with them, it answers 500.
func (f VarsFunc) ServeHTTP(w http.ResponseWriter, req *http.Request) {
	var vars capture.Vars
	if _, err := routed.Vars(req, &vars); err != nil {
		serverError(w, err)
		return
	}
	f(w, req, match.Vars(vars))
}

// Vars returns the variables that routed a request, for middleware and plain handlers that need lists, pairs or
// Decode. It makes no difference if middleware has copied the request, or has changed its URL, Host or RequestURI. A
// PathValue that middleware has set or cleared replaces that one variable.
//
// For a request that [http.ServeMux] has routed, it returns the wildcards of the Pattern. For one that nothing has
// routed, it has no variables.
func Vars(req *http.Request) (vars match.Vars) {
	_, _ = routed.Vars(req, (*capture.Vars)(&vars)) // a route answers 500 before it calls a handler that would get this error
	return vars
}

// SetVar replaces a variable of a routed request whole, for all that comes after: PathValue, [Vars] and typed handlers.
// Several values are the members of a list, and none make the variable undefined.
//
// A guard should use it in place of SetPathValue, which is noticed only if the text differs from the old one. SetVar
// also works under [NoPathValue], and leaves alone the copies that have been made of the request.
func SetVar(req *http.Request, name string, values ...string) { routed.SetVar(req, name, values) }
