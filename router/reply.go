package router

// This file writes the router's own replies.

import (
	"context"
	"errors"
	"io"
	"net/http"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/grammar"
	"github.com/uriway/uriway/internal/index"
	"github.com/uriway/uriway/internal/program"
	"github.com/uriway/uriway/internal/routed"
)

var statuses = [...]int{
	http.StatusNotFound, http.StatusMethodNotAllowed, http.StatusNoContent,
	http.StatusTemporaryRedirect, http.StatusBadRequest, http.StatusRequestURITooLong,
}

// replies holds a reply for each of the statuses.
type replies [len(statuses)]struct {
	handler http.Handler // inside its middleware
	inGroup bool         // some of that is a group's, which may want the variables of the prefix
}

// A scope is the paths for which a group answers.
type scope struct {
	group *Router
	*routed.Route
}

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

func (t *table) reply(w http.ResponseWriter, req *http.Request, target *program.Target, a *answer) {
	addVary(w, a.vary)
	switch {
	case a.allow != "":
		w.Header()["Allow"] = []string{a.allow}
	case a.location != "":
		w.Header()["Location"] = []string{withPrefix(req, target, a.basePath, a.location)}
	case a.cause != nil:
		req = withCause(req, a.cause)
	}
	kind := slices.Index(statuses[:], a.status)
	if t.scopes.IsEmpty() || a == tooLong || !strings.HasPrefix(target.Path, "/") || !t.replyInScope(w, req, target, kind) {
		t.root.replies.Load()[kind].handler.ServeHTTP(w, req)
	}
}

// replyInScope lets the group answer whose prefix the path is under, and reports whether there is one.
func (t *table) replyInScope(w http.ResponseWriter, req *http.Request, target *program.Target, kind int) bool {
	var s index.Search[*scope]
	s.Path, s.Decoded = target.Path, target.Decoded
	if t.scopes.HasHosts() {
		routed.SetHost(&s.Target, req)
	}
	found := t.scopes.Find(&s)
	if found == nil {
		return false
	}
	reply := found.Value.group.replies.Load()[kind]
	if reply.inGroup {
		req = found.Value.Share(req, &s.Target, &s.Vars)
	}
	reply.handler.ServeHTTP(w, req)
	return true
}

// addVary adds the names of headers to Vary.
func addVary(w http.ResponseWriter, names []string) {
	if len(names) > 0 {
		w.Header().Add("Vary", strings.Join(names, ", "))
	}
}

// addIfReplier lets a group answer for the paths under its prefix, if it has a reason to.
func (t *table) addIfReplier(g *Router) {
	if g.config.replies != nil || g.wrapsReplies() {
		t.addReplier(g)
	}
}

// addReplier lets g answer for the paths under its prefix. Of two groups with one prefix, the first does, unless the
// second is inside it.
func (t *table) addReplier(g *Router) {
	g.replies.Store(g.newReplies())
	t.repliers = append(t.repliers, g)
	for _, text := range []string{"/{+" + subpath + "}", ""} {
		c := config{match: grammar.Options{Greedy: true}, isScope: true}
		tmpl, prog, err := g.compile(text, &c)
		if err != nil { // adding a route reports it
			continue
		}
		s := &scope{group: g, Route: &routed.Route{Table: t.id, NoPathValue: c.noPathValue}}
		routed.Register(s, s.Route, tmpl.String(), prog)
		t.addScope(&index.Entry[*scope]{Program: prog, Value: s})
	}
}

func (t *table) addScope(e *index.Entry[*scope]) {
	c, conflicts := errors.AsType[*index.Conflict[*scope]](t.scopes.Add(e))
	if !conflicts {
		return
	}
	again := &index.Entry[*scope]{Program: e.Program, Value: e.Value}
	if e.Value.group.isUnder(c.With.Value.group) {
		t.scopes.Remove(c.With)
	} else {
		again.Priority = -len(t.repliers) // it still answers where no other group does
	}
	_ = t.scopes.Add(again) // it has the place of the outer one, or a priority that no other has
}

func (r *Router) wrapsReplies() bool {
	for g := range r.outwards {
		if g.config.wrapReplies {
			return true
		}
	}
	return false
}

// newReplies returns the replies for the paths under r. The middleware of a router made by New is around all of them.
// A group's is around its own handlers, or around all under WrapReplies, and then so is that of the groups outside it.
func (r *Router) newReplies() *replies {
	var all replies
	for i, status := range statuses {
		h, owner := r.replyHandler(status)
		inGroup := false
		for g := range r.outwards {
			inGroup = inGroup || g == owner && status != http.StatusNoContent || g.wrapsReplies()
			if inGroup || !g.isGroup() {
				h = wrap(nil, h, g.config.middleware)
			}
			all[i].inGroup = all[i].inGroup || inGroup && g.isGroup()
		}
		all[i].handler = h
	}
	return &all
}

// replyHandler returns the nearest handler for a status, without middleware, and the router that has it or nil.
func (r *Router) replyHandler(status int) (http.Handler, *Router) {
	for g := range r.outwards {
		if h := g.config.replies[status]; h != nil {
			return h, g
		}
	}
	return defaultReply(status), nil
}

type defaultReply int

func (status defaultReply) ServeHTTP(w http.ResponseWriter, req *http.Request) {
	switch code := int(status); code {
	case http.StatusNoContent, http.StatusTemporaryRedirect:
		w.WriteHeader(code)
	case http.StatusNotFound:
		writeText(w, code, "404 page not found\n")
	case http.StatusMethodNotAllowed:
		writeText(w, code, "Method Not Allowed\n")
	default:
		writeText(w, code, http.StatusText(code)+": "+Cause(req).Error()+"\n")
	}
}

// writeText does what http.Error does, in less than half the time. Scanners make misses common.
func writeText(w http.ResponseWriter, status int, text string) {
	values := []string{"text/plain; charset=utf-8", "nosniff"}
	h := w.Header()
	delete(h, "Content-Length")
	h["Content-Type"] = values[0:1:1]
	h["X-Content-Type-Options"] = values[1:2:2]
	w.WriteHeader(status)
	_, _ = io.WriteString(w, text) // the client may have gone
}
