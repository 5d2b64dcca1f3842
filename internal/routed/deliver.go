package routed

// This file writes to a request, which it does once, before any middleware of the route has seen it.

import (
	"net/http"

	"github.com/uriway/uriway/internal/capture"
	"github.com/uriway/uriway/internal/program"
)

// IsReady reports whether a request, whose URL has no RawPath, needs nothing for the route but its Pattern.
func (r *Route) IsReady(req *http.Request) bool {
	return r.NoPathValue && !r.hostHasVars && req.RequestURI == req.URL.Path && req.URL.RawQuery == "" && req.PathValue(routeKey) == ""
}

// Deliver readies a request for the route, and returns the one to hand on. With bare set, the handler gets the
// variables as an argument, and they are not written.
func (r *Route) Deliver(req *http.Request, t *program.Target, vars *capture.Vars, bare bool) *http.Request {
	if req.Pattern != "" || req.PathValue(routeKey) != "" {
		req = r.deliverAgain(req, t, vars, bare)
	} else if r.HasVars && !bare {
		r.write(&writer{req: req}, t, vars, false)
	}
	req.Pattern = r.Pattern
	return req
}

// Share gives a request that reaches no route the variables of a group's prefix, which is r.
func (r *Route) Share(req *http.Request, t *program.Target, vars *capture.Vars) *http.Request {
	own := *req
	r.write(&writer{req: &own, shared: true}, t, vars, true)
	return &own
}

// deliverAgain is for a request that has been routed before. Other goroutines may be reading its PathValues, and
// if another table routed it, that one's middleware must still find its own variables afterwards.
func (r *Route) deliverAgain(req *http.Request, t *program.Target, vars *capture.Vars, bare bool) *http.Request {
	if outer := ownRouteOf(req); outer != nil && outer.Table != r.Table && outer.HasVars {
		req = new(*req)
	}
	w := writer{req: req, shared: true}
	hadNote := req.PathValue(routeKey) != ""
	if bare || r.NoPathValue { // then a PathValue from before would pass for a change by middleware
		for i := range r.Program.Occurrences {
			w.set(r.Program.Occurrences[i].Name, "")
		}
	}
	if hadNote || r.HasVars && !bare {
		r.write(&w, t, vars, hadNote)
	}
	return req
}

// write sets the PathValues and the note. Unless needsNote is set, it leaves out a note that is not needed.
func (r *Route) write(w *writer, t *program.Target, vars *capture.Vars, needsNote bool) {
	isSent := isSentAs(t, w.req.RequestURI)
	if r.NoPathValue && isSent && !r.hostHasVars && !needsNote {
		return
	}
	if !r.NoPathValue {
		for i := range vars.Len() {
			if name, text, _ := vars.At(i); r.Program.Occurrences[i].First {
				w.set(name, text)
			}
		}
	}
	w.set(routeKey, r.Pattern)
	switch {
	case isSent:
		w.set(targetKey, originForm(w.req.RequestURI))
	case t.HasQuery:
		w.set(targetKey, t.SentPath()+"?"+t.Query)
	default:
		w.set(targetKey, t.SentPath())
	}
	if r.hostHasVars {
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
}

func (w *writer) set(name, text string) {
	switch {
	case !w.shared && text == "", w.shared && w.req.PathValue(name) == text:
		return
	case w.shared && !w.owned:
		unshare(w.req)
		w.owned = true
	}
	w.req.SetPathValue(name, text)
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
