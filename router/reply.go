package router

// This file writes the router's own replies.

import (
	"context"
	"net/http"
	"slices"

	"github.com/uriway/uriway/internal/engine"
)

var statuses = [...]int{
	http.StatusNoContent, http.StatusTemporaryRedirect, http.StatusBadRequest,
	http.StatusNotFound, http.StatusMethodNotAllowed, http.StatusRequestURITooLong,
}

// replies holds a handler for each of the statuses, inside its middleware.
type replies [len(statuses)]http.Handler

type causeKey struct{}

// Cause returns what is wrong with a request that the router answers with 400 or 414, for a handler given to
// [Reply] and for middleware. For a [Typed] handler it is a [*match.DecodeError]. For other requests it is nil.
func Cause(req *http.Request) error {
	cause, _ := req.Context().Value(causeKey{}).(error)
	return cause
}

func withCause(req *http.Request, cause error) *http.Request {
	return req.WithContext(context.WithValue(req.Context(), causeKey{}, cause))
}

func (t *table) reply(w http.ResponseWriter, req *http.Request, target *engine.Target, a *answer) {
	replier := t.root
	if a != tooLong && len(target.Path) > 0 && target.Path[0] == '/' {
		var scope engine.Search[*Router]
		scope.Path, scope.Decoded = target.Path, target.Decoded
		if t.scopes.HasHosts() {
			setHost(&scope.Target, req)
		}
		if e := t.scopes.Find(&scope); e != nil {
			replier = e.Value
		}
	}
	switch {
	case a.allow != "":
		w.Header()["Allow"] = []string{a.allow}
	case a.location != "":
		w.Header()["Location"] = []string{a.location}
	case a.cause != nil:
		req = withCause(req, a.cause)
	}
	replier.replies.Load()[slices.Index(statuses[:], a.status)].ServeHTTP(w, req)
}

// addReplier lets g answer for the paths under its prefix. Of two groups with one prefix, the first does.
func (t *table) addReplier(g *Router) {
	g.replies.Store(g.newReplies())
	t.repliers = append(t.repliers, g)
	for _, scope := range []string{"/{+" + subpath + "}", ""} {
		c := config{match: engine.Options{Greedy: true}}
		if _, prog, err := g.compile(scope, &c); err == nil { // or else adding a route reports it
			_ = t.scopes.Add(&engine.Entry[*Router]{Program: prog, Value: g})
		}
	}
}

func (r *Router) newReplies() *replies {
	var all replies
	for i, status := range statuses {
		all[i] = r.replyHandler(status)
		for g := r; g != nil; g = g.parent {
			if g.home == nil {
				all[i] = wrap(all[i], g.config.middleware)
			}
		}
	}
	return &all
}

// replyHandler returns the nearest handler for a status, without middleware.
func (r *Router) replyHandler(status int) http.Handler {
	for g := r; g != nil; g = g.parent {
		if h := g.config.replies[status]; h != nil {
			return h
		}
	}
	return defaultReply(status)
}

type defaultReply int

func (status defaultReply) ServeHTTP(w http.ResponseWriter, req *http.Request) {
	switch code := int(status); {
	case code < http.StatusBadRequest:
		w.WriteHeader(code)
	case code == http.StatusNotFound:
		http.NotFound(w, req)
	case Cause(req) != nil:
		http.Error(w, http.StatusText(code)+": "+Cause(req).Error(), code)
	default:
		http.Error(w, http.StatusText(code), code)
	}
}
