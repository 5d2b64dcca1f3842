package routed

// This file writes to a request, which it does once, before any middleware of the route has seen it.

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"weak"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/program"
)

// Deliver readies a request for the route, and returns the one to hand on.
func (r *Receiver) Deliver(req *http.Request, vars *capture.Vars) *http.Request {
	if r.Mode != ByArgument || req.Pattern != "" {
		req = r.deliver(req, vars)
	}
	req.Pattern = r.Pattern
	return req
}

func (r *Receiver) deliver(req *http.Request, vars *capture.Vars) *http.Request {
	w := writer{req: req}
	hadNote := req.PathValue(routeKey) != ""
	if hadNote || req.Pattern != "" {
		if w = r.takeOver(req); w.req == req { // the caller may want it for its metrics, even if the values go to a copy
			req.Pattern = r.Pattern
		}
	}
	if r.Mode == ByArgument && !hadNote {
		return w.req
	}
	var t program.Target
	SetTarget(&t, req)
	SetSentPath(&t, req)
	if r.Mode == ByPathValue {
		w.setVars(vars)
	}
	if r.Mode == ByPathValue || hadNote || r.hostHasVars || !isSentAs(&t, req.RequestURI) {
		r.writeNote(&w, &t)
	}
	return w.req
}

// takeOver returns the writer for a request that has been routed before, and takes out what must not show through.
// Other goroutines may be reading its PathValues. And if another table routed it, that one's middleware must still
// find its own variables afterwards.
//
// A request can get PathValues of its own only by being overwritten whole, which races with a goroutine that reads its
// context. So they go to a copy, unless the caller has handed the request back to the same table.
func (r *Receiver) takeOver(req *http.Request) writer {
	w, note := writer{req: req, shared: true, copies: true}, req.PathValue(routeKey)
	switch earlier := ownRouteOf(req, note); {
	case earlier == nil:
		w.owned = note == "" && !strings.ContainsAny(req.Pattern, "{*") // a pattern such as "/api/" has set no values
	case earlier.Table == r.Table:
		w.copies = false
		w.clearVars(earlier)
	default:
		if earlier.hasVars() {
			w.req, w.copies = new(*req), false
		}
		w.keepOrigin(earlier)
	}
	w.set(setKey, "")
	if r.Route != (weak.Pointer[fmt.Stringer]{}) { // a reply has handed it to a route
		w.set(replyKey, "")
		w.set(CauseKey, "")
	}
	if r.Mode != ByPathValue { // then a PathValue from before would pass for a change by middleware
		w.clearVars(r)
	}
	return w
}

// Forget takes out of a request what a route of the table left there when it was served before.
func Forget(req *http.Request, table uint64) {
	note := req.PathValue(routeKey)
	if note == "" && req.Pattern == "" {
		return
	}
	if earlier := ownRouteOf(req, note); earlier != nil && earlier.Table == table {
		w := writer{req: req, shared: true}
		w.clearVars(earlier)
		w.set(routeKey, "")
		w.set(setKey, "")
		req.Pattern = ""
	}
}

// Refuse returns a request for one of a router's own replies. If a route of another table has taken it, that is a copy
// which says that no route of this one has.
func Refuse(req *http.Request, table uint64) *http.Request {
	if Forget(req, table); req.Pattern == "" {
		return req
	}
	w := writer{req: req, shared: true, copies: true}
	w.set(replyKey, "true")
	return w.req
}

// Share returns a copy of a request that reaches no route, with the variables that r, the prefix of a group, has in t.
func (r *Receiver) Share(req *http.Request, t *program.Target, vars *capture.Vars) *http.Request {
	w := r.takeOver(new(*req))
	w.owned = false // the copy has the same map, if there is one
	if r.Mode == ByPathValue {
		w.setVars(vars)
	}
	r.writeNote(&w, t)
	return w.req
}

// HandOver returns a copy of a request for a mounted handler. That may be another router, which knows only PathValues,
// writes its own among them, and replaces the Pattern. So the copy has its own, with the variables and the note.
func (r *Receiver) HandOver(req *http.Request, vars *capture.Vars) *http.Request {
	w := writer{req: new(*req), shared: true, owned: true}
	unshare(w.req)
	w.setVars(vars)
	if req.PathValue(routeKey) != r.Pattern {
		w.set(routeKey, r.Pattern)
		w.set(targetKey, originForm(req.RequestURI))
	}
	return w.req
}

// Hide sets PathValues, given as keys and texts in turn, on a copy of a request. Unlike the values of a context, they
// outlast middleware that replaces the context.
func Hide(copied *http.Request, pairs ...string) {
	w := writer{req: copied, shared: true}
	for pair := range slices.Chunk(pairs, 2) {
		w.set(pair[0], pair[1])
	}
}

// writeNote writes that r has taken the request, by t.
func (r *Receiver) writeNote(w *writer, t *program.Target) {
	w.set(routeKey, r.Pattern)
	switch {
	case isSentAs(t, w.req.RequestURI):
		w.set(targetKey, originForm(w.req.RequestURI))
	case t.HasQuery:
		w.set(targetKey, t.SentPath()+"?"+t.Query)
	default:
		w.set(targetKey, t.SentPath())
	}
	if r.hostHasVars {
		SetHost(t, w.req)
		w.set(hostKey, t.Host)
		if t.TLS {
			w.set(secureKey, "true")
		} else {
			w.set(secureKey, "")
		}
	}
}

// A writer sets the PathValues of a request.
type writer struct {
	req    *http.Request
	shared bool // the request may have values already, and share them with its copies
	owned  bool // it no longer does
	copies bool // req is replaced by a copy before it gets values of its own
}

func (w *writer) set(name, text string) {
	switch {
	case !w.shared && text == "", w.shared && w.req.PathValue(name) == text:
		return
	case w.shared && !w.owned:
		if w.copies {
			w.req = new(*w.req)
		}
		unshare(w.req)
		w.owned = true
	}
	w.req.SetPathValue(name, text)
}

func (w *writer) setVars(vars *capture.Vars) {
	for i := range vars.Len() {
		if name, text, _ := vars.At(i); vars.IsFirst(i) {
			w.set(name, text)
		}
	}
}

func (w *writer) clearVars(of *Receiver) {
	for i := range of.Program.Occurrences {
		w.set(of.Program.Occurrences[i].Name, "")
	}
}

// unshare gives a request its own PathValues. Only Clone copies those, so all else that it would copy is set aside.
func unshare(req *http.Request) {
	bare := *req
	bare.URL, bare.Header, bare.Trailer, bare.TransferEncoding = nil, nil, nil, nil
	bare.Form, bare.PostForm, bare.MultipartForm = nil, nil, nil
	own := bare.Clone(req.Context())
	own.URL, own.Header, own.Trailer, own.TransferEncoding = req.URL, req.Header, req.Trailer, req.TransferEncoding
	own.Form, own.PostForm, own.MultipartForm = req.Form, req.PostForm, req.MultipartForm
	*req = *own
}
