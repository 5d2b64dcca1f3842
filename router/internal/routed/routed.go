// Package routed keeps a request's variables between the router and the handler.
//
// The router leaves a note in the request: which route took it, and the URL that it was routed by. Whoever wants
// the variables matches that route against that URL, which gives the same match every time, and then takes over
// what middleware has changed. The [Mode] of a route says where its note is.
//
// So for DELETE /items{?id*,as} and /items?id=1&id=2&as=me, middleware may clear the query and set "as" to "7", and
// the handler still gets id [1 2], with as "7".
package routed

import (
	"errors"
	"fmt"
	"net/http"
	"weak"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/program"
)

// The names of the note's PathValues. No variable can have them.
const (
	routeKey  = "\x00route"  // the Pattern
	targetKey = "\x00target" // the path as it was sent, and the query
	hostKey   = "\x00host"   // only if it holds variables
	secureKey = "\x00secure" // only then, and if the connection has TLS
	setKey    = "\x00set"    // what SetVar has replaced
	baseKey   = "\x00base"   // the path that a proxy has removed, by the word of a router further out
	sentKey   = "\x00sent"   // the target that the first router saw, if there is no RequestURI
	replyKey  = "\x00reply"  // set if a router answers by itself, inside the route of another
)

// CauseKey names the PathValue that has the text of what is wrong with a bad request.
const CauseKey = "\x00cause"

// A Mode says how the handler of a route gets its variables.
type Mode uint8

// The modes.
const (
	// ByArgument writes nothing but the Pattern: the router hands the variables to the handler, or there are none.
	ByArgument Mode = iota
	// ByRequestURI takes the request's own Pattern and RequestURI as the note. It writes one only if they would not do.
	ByRequestURI
	// ByPathValue writes each variable as a PathValue, and the note beside them.
	ByPathValue
	// byAnother is for the route of another router, which has set the PathValues and left no note.
	byAnother
)

// A Receiver is what this package knows of a route. It does not change once it is registered.
type Receiver struct {
	Pattern     string // a copy that only this route has, so that its address names the route
	Mode        Mode
	hostHasVars bool
	Program     *program.Program
	Table       uint64 // names the table that it is in
	BasePath    string
	// BadRequest answers a value that does not fit its field. It is weak, since the registry must keep no router alive.
	BadRequest weak.Pointer[http.Handler]
	Route      weak.Pointer[fmt.Stringer] // nil for a prefix
}

func (r *Receiver) hasVars() bool { return len(r.Program.Occurrences) > 0 }

// IsForeign reports whether another router has the route.
func (r *Receiver) IsForeign() bool { return r.Mode == byAnother }

// ErrLost is the error for a request from which middleware has taken the note.
var ErrLost = errors.New("router: the request's variables are lost, because middleware has changed its RequestURI or its Pattern; " +
	"leave those alone, or take the NoPathValue option off the route")

// Vars sets the zero vars to the variables of a request that some router has dispatched, and returns their route. If
// none has, the route is nil.
func Vars(req *http.Request, vars *capture.Vars) (*Receiver, error) {
	note := req.PathValue(routeKey)
	r := routeOf(req, note)
	if r == nil {
		return nil, nil
	}
	return r, r.read(req, note == r.Pattern, vars)
}

// Vars sets the zero vars to the variables of a request that was dispatched to r. After an error they are zero.
func (r *Receiver) Vars(req *http.Request, vars *capture.Vars) error {
	return r.read(req, req.PathValue(routeKey) == r.Pattern, vars)
}

func (r *Receiver) read(req *http.Request, isWritten bool, vars *capture.Vars) error {
	if !r.hasVars() {
		return nil
	}
	var found bool
	if isWritten || r.Mode == ByRequestURI {
		found = r.matchNote(req, isWritten, vars)
	} else {
		found = r.matchAsItIs(req, vars)
	}
	if !found && !r.IsForeign() {
		*vars = capture.Vars{}
		return ErrLost
	}
	if !found {
		vars.Start(&r.Program.Schema, "", "")
	}
	r.takeChanges(req, vars, isWritten)
	return nil
}

// Check returns an error unless [Vars] will give the variables of r.
func (r *Receiver) Check(req *http.Request) error {
	if req.PathValue(routeKey) == r.Pattern {
		return nil
	}
	var vars capture.Vars
	if req.Pattern != r.Pattern || !r.matchNote(req, false, &vars) {
		return ErrLost
	}
	return nil
}

// matchNote matches a request by its note. One that is not written is the RequestURI, which names no host.
func (r *Receiver) matchNote(req *http.Request, isWritten bool, vars *capture.Vars) bool {
	var target string
	if isWritten {
		target = req.PathValue(targetKey)
	} else {
		target = originForm(req.RequestURI)
	}
	if r.hostHasVars {
		return isWritten && r.matchText(target, req.PathValue(hostKey), req.PathValue(secureKey) != "", vars)
	}
	return r.Program.Rematch(target, vars) || r.matchText(target, "", false, vars)
}

func (r *Receiver) matchText(target, host string, secure bool, vars *capture.Vars) bool {
	t := program.Target{Host: host, TLS: secure}
	t.Split(target)
	return r.match(&t, vars)
}

func (r *Receiver) match(t *program.Target, vars *capture.Vars) bool {
	t.AnyHost, t.MayBeHTTPS = !r.hostHasVars, true
	verdict, _ := r.Program.Match(t, vars)
	return verdict == program.Match
}

// matchAsItIs matches a request that has no note: by its URL, or else as it was sent.
func (r *Receiver) matchAsItIs(req *http.Request, vars *capture.Vars) bool {
	if req.URL == nil {
		return false
	}
	var t program.Target
	SetTarget(&t, req)
	SetSentPath(&t, req)
	SetHost(&t, req)
	if r.match(&t, vars) {
		return true
	}
	*vars = capture.Vars{}
	return r.matchText(originForm(req.RequestURI), t.Host, t.TLS, vars)
}

// Target returns the path and the query by which a request was dispatched to r.
func (r *Receiver) Target(req *http.Request) (t program.Target) {
	switch {
	case req.PathValue(routeKey) == r.Pattern:
		t.Split(req.PathValue(targetKey))
	case r.Mode == ByRequestURI || req.URL == nil:
		t.Split(originForm(req.RequestURI))
	default:
		SetTarget(&t, req)
		SetSentPath(&t, req)
	}
	return t
}

// Text is the short cut of [Vars] for one variable of one segment or of the host, if the router has set its PathValue. The
// text is "" if the variable is undefined.
func Text(req *http.Request, name string) (text string, ok bool) {
	note := req.PathValue(routeKey)
	if note != req.Pattern || req.PathValue(setKey) != "" {
		return "", false
	}
	r := registered(&req.Pattern)
	if r == nil || r.Mode != ByPathValue || r.Program.AllowEmpty {
		return "", false
	}
	o := r.Program.Find(name)
	return req.PathValue(name), o != nil && o.Form == layout.SingleForm && !o.InQuery() && !o.Op.Named && !o.Op.Reserved
}
