// Package routed keeps a request's variables between the router and the handler.
//
// The router leaves a note in the request: which route took it, and the URL that it was routed by. Whoever wants
// the variables matches that route against that URL, which gives the same match every time, and then takes over
// any PathValue that middleware has changed. The note is two PathValues with names that no variable can have; under
// NoPathValue it is the request's own Pattern and RequestURI, and is written out only where those would not do.
//
// So for DELETE /items{?id*,as} and /items?id=1&id=2&as=me, middleware may clear the query and set "as" to "7", and
// the handler still gets id [1 2], with as "7".
package routed

import (
	"errors"
	"net/http"
	"strings"
	"sync/atomic"

	"github.com/uriway/uriway/internal/capture"
	"github.com/uriway/uriway/internal/layout"
	"github.com/uriway/uriway/internal/program"
)

// The names of the note's PathValues.
const (
	routeKey  = "\x00route"  // the Pattern
	targetKey = "\x00target" // the path as it was sent, and the query
	hostKey   = "\x00host"   // only if it holds variables
	secureKey = "\x00secure" // only then, and if the connection has TLS
)

// A Route is what this package knows of a route.
type Route struct {
	Pattern     string // a copy that only this route has, so that its address names the route
	HasVars     bool
	NoPathValue bool
	hostHasVars bool
	foreign     bool // another router has the route
	// Bare is set while the router gives the handler its variables as an argument, and leaves no note at all.
	Bare     atomic.Bool
	Program  *program.Program
	Table    uint64 // names the table that it is in
	BasePath string
}

// Register sets the pattern and the program of r, and makes it known by its Pattern for as long as its owner lives.
func Register[T any](owner *T, r *Route, pattern string, p *program.Program) {
	r.Pattern = strings.Clone(pattern)
	r.setProgram(p)
	register(owner, r)
}

func (r *Route) setProgram(p *program.Program) {
	r.Program = p
	r.HasVars = len(p.Occurrences) > 0
	for _, o := range p.Occurrences {
		r.hostHasVars = r.hostHasVars || o.Zone == layout.InHost
	}
}

// Vars sets the zero vars to the variables of a request that some router has dispatched. They stay zero if none has.
func Vars(req *http.Request, vars *capture.Vars) error {
	if r := routeOf(req); r != nil {
		return r.Vars(req, vars)
	}
	return nil
}

// ErrLost is the error for a request from which middleware has taken the note.
var ErrLost = errors.New("router: the request's variables are lost, because middleware has changed its RequestURI or its Pattern; " +
	"leave those alone, or take the NoPathValue option off the route")

// Vars sets the zero vars to the variables of a request that was dispatched to r. After an error they are zero.
func (r *Route) Vars(req *http.Request, vars *capture.Vars) error {
	if !r.HasVars {
		return nil
	}
	noted := req.PathValue(routeKey) == r.Pattern
	var found bool
	if noted || r.NoPathValue && !r.Bare.Load() {
		found = r.matchNote(req, noted, vars)
	} else {
		found = r.matchAsItIs(req, vars)
	}
	if !found && !r.foreign {
		*vars = capture.Vars{}
		return ErrLost
	}
	if !found {
		vars.Start(&r.Program.Schema, "", "")
	}
	if noted && !r.NoPathValue {
		r.takeChanges(req, vars, true)
	} else if r.hasPathValue(req) {
		r.takeChanges(req, vars, r.foreign)
	}
	return nil
}

// Check returns an error unless [Vars] will give the variables of r.
func (r *Route) Check(req *http.Request) error {
	if req.PathValue(routeKey) == r.Pattern {
		return nil
	}
	var vars capture.Vars
	if req.Pattern != r.Pattern || !r.matchNote(req, false, &vars) {
		return ErrLost
	}
	return nil
}

// matchNote matches a request by its note. One that is not written out is the RequestURI, which names no host.
func (r *Route) matchNote(req *http.Request, writtenOut bool, vars *capture.Vars) bool {
	var target string
	if writtenOut {
		target = req.PathValue(targetKey)
	} else {
		target = originForm(req.RequestURI)
	}
	if r.hostHasVars {
		return writtenOut && r.matchText(target, req.PathValue(hostKey), req.PathValue(secureKey) != "", vars)
	}
	return r.Program.Rematch(target, vars) || r.matchText(target, "", false, vars)
}

func (r *Route) matchText(target, host string, secure bool, vars *capture.Vars) bool {
	t := program.Target{Host: host, TLS: secure}
	t.Split(target)
	return r.match(&t, vars)
}

func (r *Route) match(t *program.Target, vars *capture.Vars) bool {
	t.AnyHost = !r.hostHasVars
	verdict, _ := r.Program.Match(t, vars)
	return verdict == program.Match
}

// matchAsItIs matches a request that has no note: by its URL, or else as it was sent.
func (r *Route) matchAsItIs(req *http.Request, vars *capture.Vars) bool {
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

func (r *Route) hasPathValue(req *http.Request) bool {
	all := r.Program.Occurrences
	for i := range all {
		if req.PathValue(all[i].Name) != "" {
			return true
		}
	}
	return false
}

// takeChanges replaces each variable whose PathValue differs. An empty one counts only if the values had been set.
func (r *Route) takeChanges(req *http.Request, vars *capture.Vars, wereSet bool) {
	for i := range r.Program.Occurrences {
		o := &r.Program.Occurrences[i]
		if text := req.PathValue(o.Name); (wereSet || text != "") && o.First && text != vars.Get(o.Name) {
			vars.Replace(o.Name, text)
		}
	}
}
