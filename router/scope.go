package router

// This file finds the groups whose prefixes a request is under. Each group has a seat in the scope of its prefix, and the
// scopes are in an index of their own.

import (
	"net/http"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/table/header"
	"github.com/uriway/uriway/internal/table/index"
	"github.com/uriway/uriway/router/internal/routed"
)

// scopes are the prefixes of the groups of a table.
type scopes struct {
	index index.Index[*scope]
	inUse atomic.Bool       // the groups have their seats
	byKey map[string]*scope // the table's lock guards it
}

// A scope is one prefix, and the groups that have it.
type scope struct {
	prefix
	key     string
	entries []*index.Entry[*scope]
	seats   atomic.Pointer[row]
}

// A row is the seats of a scope. A scope gets a new one whenever a seat or the replies of its group change.
type row struct {
	all, conditional []*seat      // the second are those that require headers
	first            func() *seat // firstOf all. It is kept, since a scanner's 404s must not each compare thousands of groups.
}

func (s *scope) setSeats(all, conditional []*seat) {
	s.seats.Store(&row{all, conditional, sync.OnceValue(func() *seat { return firstOf(slices.Clone(all)) })})
}

// A seat is the place of a group in its scope.
type seat struct {
	group   *Router
	table   *table
	scope   *scope
	headers header.Conditions
	since   uint64          // the id of the group, or of the latest mount around it
	note    routed.Receiver // for the variables of the prefix
}

// seat gives g its seat in t. A group whose prefix is faulty gets none, and Check reports the fault.
func (t *table) seat(g *Router) {
	if old := g.seat.Load(); old != nil && old.table == t {
		old.scope.setSeats(old.scope.seats.Load().all, old.scope.seats.Load().conditional)
		return
	}
	p, err := g.compilePrefix(false)
	if err != nil {
		g.seat.Store(nil)
		return
	}
	g.seat.Store(t.newSeat(&t.scopes, g, p, p.bare.Tree.Text))
}

// newSeat gives g a seat in the scope of its prefix. The pattern names the seat in a request.
func (t *table) newSeat(all *scopes, g *Router, p prefix, pattern string) *seat {
	s := &seat{group: g, table: t, scope: all.of(p), headers: p.Headers}
	for outer := range g.outwards {
		s.since = max(s.since, outer.id)
	}
	s.note = routed.Receiver{Pattern: pattern, Program: s.scope.bare, Mode: routed.ByPathValue, Table: t.id, BasePath: p.basePath}
	if p.noPathValue {
		s.note.Mode = routed.ByRequestURI
	}
	s.note.Register()
	seats := *s.scope.seats.Load()
	if s.headers != nil {
		seats.conditional = append(seats.conditional, s)
	}
	s.scope.setSeats(append(seats.all, s), seats.conditional) // a reader has the shorter slices
	return s
}

// of returns the scope of a prefix, which it adds if there is none.
func (all *scopes) of(p prefix) *scope {
	key := p.key()
	if all.byKey[key] != nil {
		return all.byKey[key]
	}
	s := &scope{prefix: p, key: key}
	s.setSeats(nil, nil)
	for _, prog := range p.programs() {
		e := &index.Entry[*scope]{Program: prog, Value: s, AllowsTies: true}
		if all.index.Add(e) != nil { // it is too intricate to be compared with the others, so it comes after them
			e = &index.Entry[*scope]{Program: prog, Value: s}
			e.Family, e.Order = "unranked", key
			e.Priority = -1
			_ = all.index.Add(e) // no entry of another priority or of its family is compared with it
		}
		s.entries = append(s.entries, e)
	}
	if all.byKey == nil {
		all.byKey = map[string]*scope{}
	}
	all.byKey[key] = s
	return s
}

// unseat takes away a seat, and its scope with the last one.
func (all *scopes) unseat(s *seat) {
	without := func(seats []*seat) []*seat {
		return slices.DeleteFunc(slices.Clone(seats), func(other *seat) bool { return other == s })
	}
	seats := s.scope.seats.Load()
	s.scope.setSeats(without(seats.all), without(seats.conditional))
	if len(seats.all) == 1 {
		for _, e := range s.scope.entries {
			all.index.Remove(e)
		}
		delete(all.byKey, s.scope.key)
	}
}

// share returns a request with the variables that the prefix of s has in a target.
func (s *seat) share(req *http.Request, target program.Target) *http.Request {
	var vars capture.Vars
	part, isUnder := s.scope.read(target, &vars)
	if !isUnder {
		return req
	}
	return s.note.Share(req, &part, &vars)
}
