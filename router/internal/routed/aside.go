package routed

// This file lets a guard see the variables of its prefix, in a request that is on its way to a route outside its group.
// Enter sets the route's variables aside, and Leave brings them back. Whatever else the guard has done to the request, such
// as a user in its context, stays.

import (
	"net/http"
	"slices"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/program"
)

// asideKey starts the name of a PathValue that is set aside, and prefixKey those of what Expect has noted.
const (
	asideKey  = "\x00aside"
	prefixKey = "\x00prefix"
)

var noteKeys = []string{routeKey, targetKey, hostKey, secureKey, setKey}

// Expect appends the pairs for [Hide] that Enter will need. The prefix r has its variables in t. They are noted before any
// middleware runs, since that may change the URL.
func (r *Receiver) Expect(pairs []string, t *program.Target) []string {
	if !r.hasVars() {
		return pairs
	}
	secure := ""
	if t.TLS {
		secure = "true"
	}
	return append(pairs, prefixKey+r.Pattern, t.SentPath(), prefixKey+hostKey, t.Host, prefixKey+secureKey, secure)
}

// Enter returns a copy of a request that has the variables of the prefix r, and no others.
func (r *Receiver) Enter(req *http.Request) (*http.Request, error) {
	w := writer{req: req, shared: true, copies: true}
	for _, name := range slices.Concat(noteKeys, r.namesWithThoseOf(req)) {
		w.set(asideKey+name, req.PathValue(name))
		w.set(name, "")
	}
	w.set(routeKey, r.Pattern)
	if !r.hasVars() {
		return w.req, nil
	}
	w.set(targetKey, req.PathValue(prefixKey+r.Pattern))
	w.set(hostKey, req.PathValue(prefixKey+hostKey))
	w.set(secureKey, req.PathValue(prefixKey+secureKey))
	var vars capture.Vars
	if w.req.PathValue(targetKey) == "" || !r.matchNote(w.req, true, &vars) {
		return nil, ErrLost
	}
	if r.Mode == ByPathValue {
		w.setVars(&vars)
	}
	return w.req, nil
}

// Leave returns a copy of a request that has the variables that it had before Enter.
func (r *Receiver) Leave(req *http.Request) *http.Request {
	w := writer{req: req, shared: true, copies: true}
	restore := func(names []string) {
		for _, name := range names {
			w.set(name, req.PathValue(asideKey+name))
		}
	}
	restore(noteKeys) // first, since the note says which route the other names are from
	restore(r.namesWithThoseOf(w.req))
	return w.req
}

// namesWithThoseOf returns the names of the variables of r, and of the route that has a request.
func (r *Receiver) namesWithThoseOf(req *http.Request) (names []string) {
	for _, of := range [...]*Receiver{r, ownRouteOf(req, req.PathValue(routeKey))} {
		for i := 0; of != nil && i < len(of.Program.Occurrences); i++ {
			names = append(names, of.Program.Occurrences[i].Name)
		}
	}
	return names
}

// OwnVars is Vars for the route that has taken a request, even while its variables are set aside.
func (r *Receiver) OwnVars(req *http.Request, vars *capture.Vars) error {
	if note := req.PathValue(routeKey); note != "" && note != r.Pattern {
		if prefix := registered(new(note)); prefix != nil && prefix.Table == r.Table {
			req = prefix.Leave(req)
		}
	}
	return r.Vars(req, vars)
}
