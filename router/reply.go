package router

// This file writes the router's own replies.

import (
	"context"
	"errors"
	"io"
	"net/http"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/router/internal/routed"
)

var statuses = [...]int{
	http.StatusNotFound, http.StatusMethodNotAllowed, http.StatusNoContent,
	http.StatusTemporaryRedirect, http.StatusBadRequest, http.StatusRequestURITooLong,
}

type causeKey struct{}

// Cause returns what is wrong with a request that the router answers with 400 or 414, for a handler given to
// [Reply] and for middleware. For a [Typed] handler it is a [*match.DecodeError]. For other requests it is nil.
//
// If middleware has given the request an unrelated context, the error has only its text.
func Cause(req *http.Request) error {
	cause, _ := req.Context().Value(causeKey{}).(error)
	if text := req.PathValue(routed.CauseKey); cause == nil && text != "" {
		return errors.New(text)
	}
	return cause
}

// withCause returns a copy of a request that has a cause.
func withCause(req *http.Request, cause error) *http.Request {
	req = req.WithContext(context.WithValue(req.Context(), causeKey{}, cause))
	routed.Hide(req, routed.CauseKey, cause.Error())
	return req
}

func (t *table) reply(w http.ResponseWriter, req *http.Request, s *search, a *answer) {
	req = routed.Refuse(req, t.id)
	var location string
	switch {
	case a.location != "":
		location = t.locationOf(req, s, a)
	case a.cause != nil:
		req = withCause(req, a.cause)
	}
	reply, owner, target, vary := t.replyTo(req, s, a)
	if owner != nil && reply.seesVars {
		req = owner.share(req, target)
	}
	req = routed.KeepPath(req)
	headers := [...]string{a.allow, location, strings.Join(vary, ", ")}
	if crossings := t.crossings(&s.Target, nil); crossings != nil {
		t.guardedReply(reply, crossings).ServeHTTP(w, hold(req, crossings, headers))
		return
	}
	setHeaders(w, headers)
	reply.handler.ServeHTTP(w, req)
}

// tableHeaders are what the table tells a client about a URL.
var tableHeaders = [...]string{"Allow", "Location", "Vary"}

// headerTexts has a text, or "", for each of tableHeaders.
type headerTexts = [len(tableHeaders)]string

func setHeaders(w http.ResponseWriter, texts headerTexts) {
	for i, name := range tableHeaders {
		switch {
		case texts[i] == "":
		case name == "Vary": // code around the router may have named others
			w.Header().Add(name, texts[i])
		default:
			w.Header()[name] = []string{texts[i]}
		}
	}
}

// replyTo returns the reply that gives an answer, and the headers that it depends on. If it is a group's, it also returns
// the seat of that, and the target that is under its prefix.
func (t *table) replyTo(req *http.Request, s *search, a *answer) (_ *reply, owner *seat, target program.Target, vary []string) {
	if !t.scopes.inUse.Load() || a == tooLong || !strings.HasPrefix(s.Path, "/") {
		return t.replies.Load().of(a.status), nil, target, a.vary
	}
	meant := s.Again(a.meant(s.Target))
	if req.URL != nil {
		routed.SetHost(&meant.Target, req)
	}
	replies := t.replies.Load()
	if owner, vary = t.ownerOf(&meant, a); owner != nil {
		replies = owner.group.currentReplies()
	}
	return replies.of(a.status), owner, meant.Target, a.varying(vary).vary
}

// meant returns the target that a is about: where a redirect leads, what a fence has refused, or else the mended one.
func (a *answer) meant(sent program.Target) program.Target {
	switch {
	case a.location != "":
		sent = a.destination(sent)
	case a.fenced != "":
		sent.Path, sent.Decoded = a.fenced, false
	}
	return mended(sent)
}

// misfit is the 400 of a typed route, for a value that does not fit its field. It is the reply that the router would give
// to a bad escape in that value, less the middleware that the request has passed on its way to the route.
type misfit struct {
	*binding
	passed *chain
}

func (m misfit) ServeHTTP(w http.ResponseWriter, req *http.Request) {
	s := search{Method: req.Method, Headers: req.Header, Target: m.passed.Target(req)}
	reply, owner, target, vary := m.table.replyTo(req, &s, badRequest(nil))
	if owner != nil && reply.seesVars && !m.route.group.isUnder(owner.group) {
		routed.Forget(req, m.table.id) // this is the copy that has the cause
		req = owner.share(req, target)
	}
	named := strings.Split(strings.Join(w.Header()["Vary"], ", "), ", ") // on the way to the route
	addVary(w, slices.DeleteFunc(vary, func(name string) bool { return slices.Contains(named, name) }))
	rest := slices.DeleteFunc(slices.Clone(reply.layers), func(l *layer) bool { return slices.Contains(m.passed.layers, l) })
	if len(rest) == 0 {
		reply.core.ServeHTTP(w, req)
		return
	}
	cached(m.table, &m.passed.derived, reply, func() http.Handler { return wrap(nil, reply.core, rest) }).ServeHTTP(w, req)
}

// addVary adds the names of headers to Vary.
func addVary(w http.ResponseWriter, names []string) {
	if len(names) > 0 {
		w.Header().Add("Vary", strings.Join(names, ", "))
	}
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
		text := http.StatusText(code)
		if cause := Cause(req); cause != nil { // or else middleware has made a new request
			text += ": " + cause.Error()
		}
		writeText(w, code, text+"\n")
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
