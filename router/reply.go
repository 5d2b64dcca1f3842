package router

// This file writes the router's own replies.

import (
	"context"
	"io"
	"net/http"
	"slices"
	"strings"

	"github.com/uriway/uriway/router/internal/routed"
)

var statuses = [...]int{
	http.StatusNotFound, http.StatusMethodNotAllowed, http.StatusNoContent,
	http.StatusTemporaryRedirect, http.StatusBadRequest, http.StatusRequestURITooLong,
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

func (t *table) reply(w http.ResponseWriter, req *http.Request, s *search, a *answer) {
	routed.Forget(req, t.id)
	switch {
	case a.allow != "":
		w.Header()["Allow"] = []string{a.allow}
	case a.location != "":
		w.Header()["Location"] = []string{t.locationOf(req, s, a)}
	case a.cause != nil:
		req = withCause(req, a.cause)
	}
	kind := slices.Index(statuses[:], a.status)
	reply := &t.root.replies.Load()[kind]
	if t.scopes.inUse.Load() && a != tooLong && strings.HasPrefix(s.Path, "/") {
		mended := mend(req, s, a)
		owner, vary := t.ownerOf(&mended, a)
		a = a.varying(vary)
		if owner != nil {
			if reply = &owner.group.currentReplies()[kind]; reply.seesVars {
				req = owner.share(req, mended.Target)
			}
		}
	}
	addVary(w, a.vary)
	reply.handler.ServeHTTP(w, req)
}

// mend returns a search for the request of s with the path that it stands for: where a redirect leads, or else the path
// without its dot segments and doubled slashes.
func mend(req *http.Request, s *search, a *answer) search {
	mended := s.Again(s.Target)
	if a.location != "" {
		mended.Path, _, _ = strings.Cut(a.location, "?")
		mended.Decoded = false
	}
	if faultsOf(&mended.Target, nil) != 0 {
		mended.Path, mended.Decoded = clean(mended.SentPath(), 0), false
	}
	if req.URL != nil {
		routed.SetHost(&mended.Target, req)
	}
	return mended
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
