package router

// This file says whose reply it is. Each group has a seat in the scope of its prefix, and the scopes are in an index
// of their own. A reply belongs to a group of the most specific scope that the mended path is under.

import (
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/layout"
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
	seats   atomic.Pointer[[]*seat]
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

// seat gives g its seat in t, and its fences if it is Exclusive. A group whose prefix is faulty gets neither, and adding
// a route reports the fault.
func (t *table) seat(g *Router) {
	if old := g.seat.Load(); old != nil && old.table == t {
		return
	}
	p, c, err := g.compilePrefix(false)
	if err != nil {
		g.seat.Store(nil)
		return
	}
	s := &seat{group: g, table: t, scope: t.scopes.of(p), headers: c.headers}
	for outer := range g.outwards {
		s.since = max(s.since, outer.id)
	}
	s.note = routed.Receiver{Pattern: p.bare.Tree.Text, Program: s.scope.bare, Mode: routed.ByPathValue, Table: t.id, BasePath: c.basePathOrNone()}
	if c.noPathValue {
		s.note.Mode = routed.ByRequestURI
	}
	s.note.Register()
	g.seat.Store(s)
	s.scope.seats.Store(new(append(*s.scope.seats.Load(), s))) // a reader has the shorter slice
	if g.config.exclusive && g != t.root {
		t.addFences(g)
	}
}

// of returns the scope of a prefix, which it adds if there is none.
func (all *scopes) of(p prefix) *scope {
	key := fmt.Sprintf("%q %v %v %q", p.bare.Tree.Text, p.below.Tree.Flags, p.below.AllowEmpty, p.below.Where)
	if p.below.Foreign != nil {
		key += fmt.Sprint(p.isBareOwn, *p.below.Foreign)
	}
	if all.byKey[key] != nil {
		return all.byKey[key]
	}
	s := &scope{prefix: p, key: key}
	s.seats.Store(new([]*seat))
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

// unseat takes away the seat of g, and its scope with the last one.
func (all *scopes) unseat(g *Router) {
	s := g.seat.Swap(nil)
	if s == nil {
		return
	}
	left := slices.DeleteFunc(slices.Clone(*s.scope.seats.Load()), func(other *seat) bool { return other == s })
	s.scope.seats.Store(&left)
	if len(left) == 0 {
		for _, e := range s.scope.entries {
			all.index.Remove(e)
		}
		delete(all.byKey, s.scope.key)
	}
}

// addFences adds the routes of last resort of an Exclusive group.
func (t *table) addFences(g *Router) {
	p, c, _ := g.compilePrefix(true) // seat has compiled it
	t.hasClaims.Store(true)
	text := p.bare.Tree.Text
	if !p.isBareOwn {
		text = strings.TrimSuffix(text, "/") + "/"
	}
	var fence *binding
	for _, prog := range p.programs() {
		fence = &binding{table: t, fenceOf: g, pattern: text, syntax: c.syntax, decodedNames: c.DecodedNames}
		fence.setEntry(prog, "", c, g)
		fence.entry.IsFence = true
		_ = t.index.Add(&fence.entry) // a fence conflicts with nothing
	}
	t.fences.Store(new(append(t.fenceList(), fence)))
}

func (t *table) fenceList() []*binding {
	if list := t.fences.Load(); list != nil {
		return *list
	}
	return nil
}

// ownerOf returns the seat of the group that gives an answer for a request with a mended path, or nil for the root. It
// also returns the headers that could change that.
func (t *table) ownerOf(mended *search, a *answer) (owner *seat, vary []string) {
	var conditional []*seat
	var fenced *seat // that of the answer's fence, unless mending has led out of it
	best := t.scopes.index.Best(&mended.Target, func(e *index.Entry[*scope]) (anyFits bool) {
		for _, s := range *e.Value.seats.Load() {
			anyFits = anyFits || s.headers.Fit(mended.Headers)
			if s.headers != nil {
				conditional = append(conditional, s)
			}
			if a.fence != nil && s.group == a.fence.fenceOf {
				fenced = s
			}
		}
		return anyFits
	})
	var seats []*seat
	for _, e := range best {
		seats = append(seats, *e.Value.seats.Load()...)
	}
	owner = t.choose(seats, mended, a)
	switch {
	case fenced == nil:
	case a.fence.entry.Family != "": // another router has its own way to choose among its subrouters
		owner = fenced
	case owner == nil || !owner.group.keepsRepliesIn(fenced.group):
		isOutside := func(s *seat) bool { return !s.group.isUnder(fenced.group) }
		owner = t.choose(slices.DeleteFunc(slices.Clone(*fenced.scope.seats.Load()), isOutside), mended, a)
	}

	usual := t.root.replies.Load()
	for _, s := range conditional {
		if s.group.currentReplies() != usual || owner != nil && owner.group.currentReplies() != usual {
			vary = s.headers.AppendNames(vary)
		}
	}
	return owner, vary
}

// keepsRepliesIn reports whether r may answer for a path that an Exclusive group owns. A group outside that one has
// only the replies that it has asked for.
func (r *Router) keepsRepliesIn(exclusive *Router) bool {
	speaker := r.nearest(func(g *Router) bool { return g.replies.Load() != nil })
	return r.isUnder(exclusive) || !exclusive.isUnder(speaker)
}

// choose returns the one of some seats with the same prefix that gives an answer, or nil. It reorders them.
func (t *table) choose(seats []*seat, mended *search, a *answer) *seat {
	seats = slices.DeleteFunc(seats, func(s *seat) bool { return !s.headers.Fit(mended.Headers) })
	if len(seats) == 0 {
		return nil
	}
	if len(seats) > 1 && a.status != http.StatusNotFound {
		if holder := t.holderOf(mended, seats); holder != nil {
			return holder
		}
	}
	return firstOf(seats)
}

// holderOf returns the seat of the group that has the routes of a URL. If several have some, it returns that of the
// group around them. If none has, it returns nil.
func (t *table) holderOf(url *search, seats []*seat) *seat {
	isCandidate := map[*Router]bool{}
	for _, s := range seats {
		isCandidate[s.group] = true
	}
	holders := map[*Router]bool{}
	t.index.Each(url, func(e *index.Entry[*binding]) {
		if g := e.Value.route.group.nearest(func(g *Router) bool { return isCandidate[g] }); g != nil {
			holders[g] = true
		}
	})
	all := slices.Collect(maps.Keys(holders))
	if len(all) == 0 {
		return nil
	}
	around := all[0].nearest(func(outer *Router) bool {
		return outer.seat.Load() != nil && !slices.ContainsFunc(all, func(g *Router) bool { return !g.isUnder(outer) })
	})
	if around == nil {
		return nil
	}
	return around.seat.Load()
}

// firstOf chooses among groups with one prefix that no route tells apart. One that has replies of its own comes before
// one that has not, then one that requires more headers, then one inside another, and then the one that was there first.
func firstOf(seats []*seat) *seat {
	silence := func(s *seat) int {
		if s.group.replies.Load() == nil {
			return 1
		}
		return 0
	}
	fitness := func(a, b *seat) int {
		return cmp.Or(cmp.Compare(silence(a), silence(b)), cmp.Compare(len(b.headers), len(a.headers)))
	}
	for {
		first := slices.MinFunc(seats, func(a, b *seat) int {
			return cmp.Or(fitness(a, b), cmp.Compare(a.since, b.since), cmp.Compare(a.group.id, b.group.id))
		})
		seats = slices.DeleteFunc(seats, func(s *seat) bool { return s == first || fitness(s, first) > 0 || !s.group.isUnder(first.group) })
		if len(seats) == 0 {
			return first
		}
	}
}

// share returns a request with the variables that the prefix of s has in a target.
func (s *seat) share(req *http.Request, target program.Target) *http.Request {
	var vars capture.Vars
	target.Query, target.HasQuery = "", false
	if verdict, _ := s.scope.bare.Match(&target, &vars); verdict != program.Match {
		if verdict, _ := s.scope.below.Match(&target, &vars); verdict != program.Match {
			return req
		}
		path := target.SentPath()
		target.Path, target.Decoded = layout.AsSent(path[:len(path)-len("/")-len(vars.Raw(belowName))]), false
		if verdict, _ := s.scope.bare.Match(&target, &vars); verdict != program.Match {
			return req
		}
	}
	return s.note.Share(req, &target, &vars)
}
