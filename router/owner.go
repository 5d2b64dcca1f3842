package router

// This file says whose reply it is. [table.ownerOf] is the only statement of the rule, also for the 400 of a typed handler.
//
//  1. A group may answer if the request is under its prefix and meets its headers. If the URL has routes, the group must
//     also have one of them, or replies of its own.
//  2. Those with the most specific prefix stay.
//  3. If some of them have routes for the URL, the innermost group around those answers. Otherwise firstOf chooses.
//  4. What a fence has refused stays with its group, unless the one chosen has asked for replies of its own.

import (
	"cmp"
	"net/http"
	"slices"

	"github.com/uriway/uriway/internal/table/index"
)

// An election is the choice of the group that gives one reply.
type election struct {
	headers http.Header
	holders []*Router // the groups that have the routes of the URL
}

// ownerOf returns the seat of the group that gives an answer for a request with a mended path, or nil for the root. It
// also returns the headers that could change that.
func (t *table) ownerOf(mended *search, a *answer) (owner *seat, vary []string) {
	e := election{headers: mended.Headers}
	if a.status != http.StatusNotFound {
		t.index.Each(mended, func(route *index.Entry[*binding]) { e.holders = append(e.holders, route.Value.route.group) })
	}
	var conditional []*seat
	var fenced *seat // that of the answer's fence, unless mending has led out of it
	var best []*scope
	for _, entry := range t.scopes.index.Best(&mended.Target, func(entry *index.Entry[*scope]) bool {
		seats := entry.Value.seats.Load()
		conditional = append(conditional, seats.conditional...)
		if s := a.fenceSeat(); s != nil && s.scope == entry.Value {
			fenced = s
		}
		return slices.ContainsFunc(seats.all, e.mayAnswer)
	}) {
		best = append(best, entry.Value)
	}

	owner = e.choose(best, nil)
	switch {
	case fenced == nil:
	case a.fence.entry.Family != "": // another router has its own way to choose among its subrouters
		owner = fenced
	case owner == nil || !owner.group.keepsRepliesIn(fenced.group):
		owner = cmp.Or(e.choose([]*scope{fenced.scope}, fenced.group), fenced)
	}

	usual := t.replies.Load()
	for _, s := range conditional {
		if s.group.currentReplies() != usual || owner != nil && owner.group.currentReplies() != usual {
			vary = s.headers.AppendNames(vary)
		}
	}
	return owner, vary
}

// fenceSeat returns the seat of the Exclusive group that has caused a, or nil.
func (a *answer) fenceSeat() *seat {
	if a.fence == nil {
		return nil
	}
	return a.fence.fenceOf.seat.Load()
}

// mayAnswer is the first rule. Without its second half, a Group("{tenant}.example.com") that has nothing to do with a URL
// would take its preflight from the group that has the routes and the CORS middleware.
func (e *election) mayAnswer(s *seat) bool {
	if !s.headers.Fit(e.headers) {
		return false
	}
	if replies := s.group.replies.Load(); len(e.holders) == 0 || replies != nil && replies.areOwn {
		return true
	}
	return slices.ContainsFunc(e.holders, func(g *Router) bool { return g.isUnder(s.group) })
}

// keepsRepliesIn reports whether r may answer for a path that an Exclusive group owns. A group outside that one has
// only the replies that it has asked for.
func (r *Router) keepsRepliesIn(exclusive *Router) bool {
	speaker := r.nearest(func(g *Router) bool { return g.replies.Load() != nil })
	return r.isUnder(exclusive) || !exclusive.isUnder(speaker)
}

// choose returns the seat that answers among those of some equally specific scopes, or nil. If within is not nil, only
// that group and those inside it count.
func (e *election) choose(scopes []*scope, within *Router) *seat {
	counts := func(s *seat) bool {
		return s != nil && slices.Contains(scopes, s.scope) && e.mayAnswer(s) && (within == nil || s.group.isUnder(within))
	}
	if holder := e.holderAmong(counts); holder != nil {
		return holder
	}
	var seats []*seat
	for _, scope := range scopes {
		row := scope.seats.Load()
		if allCount := len(e.holders)+len(row.conditional) == 0 && within == nil; allCount && len(scopes) == 1 {
			return row.first()
		}
		seats = append(seats, row.all...)
	}
	return firstOf(slices.DeleteFunc(seats, func(s *seat) bool { return !counts(s) }))
}

// holderAmong returns the one of the seats that count whose group has the routes of the URL. If several have some, it
// returns that of the group around them. If none has, it returns nil.
func (e *election) holderAmong(counts func(*seat) bool) *seat {
	var around *Router
	for _, holder := range e.holders {
		g := holder.nearest(func(g *Router) bool { return counts(g.seat.Load()) })
		if g != nil {
			around = cmp.Or(around, g).nearest(func(outer *Router) bool { return outer.seat.Load() != nil && g.isUnder(outer) })
		}
	}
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
	var first *seat
	for len(seats) > 0 {
		first = slices.MinFunc(seats, func(a, b *seat) int {
			return cmp.Or(fitness(a, b), cmp.Compare(a.since, b.since), cmp.Compare(a.group.id, b.group.id))
		})
		seats = slices.DeleteFunc(seats, func(s *seat) bool { return s == first || fitness(s, first) > 0 || !s.group.isUnder(first.group) })
	}
	return first
}
