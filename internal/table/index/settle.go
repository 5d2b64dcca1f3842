package index

// This file compares a new entry with its rivals. It finds conflicts, tells precedence which is a subset of which,
// and marks each leaf as contested unless it has proved that no later leaf can change the result.
//
// The walk stops at the first leaf that matches, unless that is contested. So for two leaves a and b that may share a request,
// a stays uncontested only if one of these holds:
//
//   - no request reaches both (relate);
//   - the walk reaches b first, so it gets to a only if b has not matched (triedBefore);
//   - a wins whenever both match (surelyBeats).
//
// Each proof may fail to see what is true, which costs only time. None may claim what is false.

import (
	"cmp"
	"maps"
	"net/http"
	"slices"

	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/internal/table/precedence"
)

// A meeting is a leaf of the new entry and a leaf of a rival that may match the same request.
type meeting[T any] [2]*leaf[T]

// rivals holds the meetings with each rival.
type rivals[T any] map[*Entry[T]][]meeting[T]

func (r *rivals[T]) add(own, other *leaf[T]) {
	if *r == nil {
		*r = rivals[T]{}
	}
	(*r)[other.entry] = append((*r)[other.entry], meeting[T]{own, other})
}

// settle compares the new entry with each rival, the oldest first. After an error no leaf has been marked.
func (r rivals[T]) settle() error {
	var contested []*leaf[T]
	for _, rival := range slices.SortedFunc(maps.Keys(r), func(a, b *Entry[T]) int { return cmp.Compare(a.ID, b.ID) }) {
		meetings := r[rival]
		// Where each meeting is evident, the winner comes first and neither needs a mark. So most pairs need no automaton.
		if !slices.ContainsFunc(meetings, func(m meeting[T]) bool { return !evident(m[0], m[1]) && !evident(m[1], m[0]) }) {
			continue
		}
		apart, err := relate(meetings)
		if err != nil {
			return err
		}
		for _, m := range meetings {
			for side, l := range m {
				if other := m[1-side]; !apart && !triedBefore(other, l) && !surelyBeats(l, other) {
					contested = append(contested, l)
				}
			}
		}
	}
	for _, l := range contested {
		l.contested.Store(true)
	}
	return nil
}

// relate records whether one entry is a subset of the other, and reports whether it has found that no request
// reaches both. The automata are needed only if one may be a subset, or if they may conflict.
func relate[T any](meetings []meeting[T]) (apart bool, err error) {
	e, rival := meetings[0][0].entry, meetings[0][1].entry
	if e.IsFence || rival.IsFence { // a fence is a subset of nothing, and conflicts with nothing
		return false, nil
	}
	// Precedence asks for subsets only among routes of one priority, and not within a family, which has its own order. A route
	// with a host ranks before one without. Siblings, such as ?acl and ?tagging, each have requests that the other lacks, and a
	// request for both is a 400. So none of these pairs can conflict, and no subset would decide between them.
	if e.Priority != rival.Priority || e.Kin(&rival.Contender) || e.Program.HasHost() != rival.Program.HasHost() || e.isSibling(rival) {
		return false, nil
	}
	mayTie := !e.AllowsTies && e.MayTie(&rival.Contender) && slices.ContainsFunc(meetings, meeting[T].mayTie)
	// /a{/x} has /a, and /a/{y}{/z} has /a/1/2. If each has a URI of its own, neither is a subset.
	if !mayTie && e.hasOwnVariant(meetings, 0) && rival.hasOwnVariant(meetings, 1) {
		return false, nil
	}
	rel, err := program.Relate(e.Program, rival.Program)
	rel = rel.And(regular.Relation{Overlap: true, Within: e.Headers.Imply(rival.Headers), Contains: rival.Headers.Imply(e.Headers)})
	switch {
	case err != nil || !rel.Overlap:
		return e.matchesOnlyItsOwn() && rival.matchesOnlyItsOwn(), err
	case rel.Within != rel.Contains:
		e.Relate(&rival.Contender, rel.Contains)
	case mayTie:
		return false, e.findTie(rival, rel.Within)
	}
	return false, nil
}

// matchesOnlyItsOwn reports whether e has a verdict only on the URIs by which it is compared with others. Only then does "no
// overlap" mean that no request reaches both. /a?n={num} does not overlap /a?n=x, but it has the verdict BadEscape on
// ?n=%zz. And /f() also takes /f%28%29, which its automaton lacks.
func (e *Entry[T]) matchesOnlyItsOwn() bool {
	p := e.Program
	return !p.Quotes && !p.AmpOpens && !p.Schema.Query.Selective && e.grammar == nil
}

// findTie returns a conflict if e and rival cannot be ranked on some URI of both.
func (e *Entry[T]) findTie(rival *Entry[T], equal bool) error {
	shared, err := program.Share(e.Program, rival.Program)
	for _, s := range shared {
		own := precedence.Match{Contender: &e.Contender, Ranks: e.appendRanks(nil, s.Readings[0].Path, &s.Readings[0])}
		other := precedence.Match{Contender: &rival.Contender, Ranks: rival.appendRanks(nil, s.Readings[1].Path, &s.Readings[1])}
		if precedence.Compare(&own, &other) == 0 {
			return &Conflict[T]{Refused: e, With: rival, URI: s.URI, equal: equal}
		}
	}
	return err
}

// appendRanks appends the ranks of a reading of e.
func (e *Entry[T]) appendRanks(dst precedence.Ranks, path int, reading precedence.Reading) precedence.Ranks {
	if e.grammar == nil {
		return append(dst, e.Full...)
	}
	return precedence.AppendRanks(dst, *e.grammar, path, reading)
}

// isSibling reports whether each of two entries requires a query key or a header that the other does not.
func (e *Entry[T]) isSibling(other *Entry[T]) bool {
	return e.requiresBeyond(other) && other.requiresBeyond(e)
}

func (e *Entry[T]) requiresBeyond(other *Entry[T]) bool {
	theirs := other.Program.Schema.Query.Required()
	lacks := func(key string) bool { return !slices.Contains(theirs, key) }
	return slices.ContainsFunc(e.Program.Schema.Query.Required(), lacks) || e.Headers.Beyond(other.Headers)
}

// mayTie reports whether two leaves may have the same ranks for a request that both serve. A claim serves none. Fixed ranks
// are simply compared. Otherwise the first segment in which their ways differ decides: a literal ranks before a variable,
// whatever follows, so /a/{+x} and /{y}{/z} cannot tie.
func (m meeting[T]) mayTie() bool {
	a, b := m[0], m[1]
	if a.claim || b.claim {
		return false
	}
	if a.ranks != nil && b.ranks != nil {
		return slices.Equal(a.ranks, b.ranks)
	}
	x, y := diverge(a.node, b.node)
	isVariable := func(n *node[T]) bool { return n.kind() == freeKind || n.group != nil && n.group.filter != nil }
	areRanked := x != nil && (x.kind() == literalKind && isVariable(y) || y.kind() == literalKind && isVariable(x))
	return !areRanked
}

// hasOwnVariant reports whether a leaf of e is in none of the meetings, so that e has URIs that its rival lacks. Two
// leaves that share a URI always meet, so the URIs of such a leaf fit no leaf of the rival.
func (e *Entry[T]) hasOwnVariant(meetings []meeting[T], side int) bool {
	for l := range e.leaves {
		if !l.claim && !slices.ContainsFunc(meetings, func(m meeting[T]) bool { return m[side] == l }) {
			return true
		}
	}
	return false
}

// evident reports that a wins over b and is tried first, as /users/new is before /users/{id}. Then b is no
// subset of a, and nothing needs to be recorded.
//
// Where their ways part, a has a literal and b takes any segment. So b has a URI with another text there, which a lacks if it has
// just this one variant: /users{/id} has a second. And the walk tries a literal first. A constraint on b would spoil the
// argument, since /users/{id} under "new" is a subset of /users/new, so b must be free, or several and exact.
func evident[T any](a, b *leaf[T]) bool {
	if a.entry.others != nil || a.entry.Priority != b.entry.Priority || a.entry.Family != "" || b.entry.Family != "" {
		return false
	}
	x, y := diverge(a.node, b.node)
	return x != nil && x.kind() == literalKind && (y.kind() == freeKind || y.kind() == severalKind && b.exact) && ranksBefore(a, b)
}

func ranksBefore[T any](a, b *leaf[T]) bool {
	return a.ranks != nil && b.ranks != nil &&
		precedence.Compare(&precedence.Match{Contender: &a.entry.Contender, Ranks: a.ranks}, &precedence.Match{Contender: &b.entry.Contender, Ranks: b.ranks}) < 0
}

// surelyBeats reports whether a beats b on every request that both match. Its cases are the rules of precedence.Decide, in
// their order, so the first that tells the two apart is the one that would decide.
func surelyBeats[T any](a, b *leaf[T]) bool {
	own, other := a.entry, b.entry
	switch {
	case own.IsFence: // it wins only if nothing else is left, which takes a contest to find out
		return false
	case other.IsFence && own.IsInside(&other.Contender): // the fence of /api spares /api/notes
		return true
	case own.Priority != other.Priority:
		return own.Priority > other.Priority
	case own.Kin(&other.Contender):
		// A HEAD goes to a later route for HEAD before an earlier one for GET. And a route that blocks, as {?page} does for a
		// bad value, is compared by its path and not by its order.
		losesHead := own.Method == http.MethodGet && other.Method != http.MethodGet
		return own.Order < other.Order && !losesHead && !other.Program.MayBlock()
	case own.Within(&other.Contender): // /items?sale, within /items. The subset was proved without claims and escaped quotes.
		return !b.claim && !other.Program.Quotes
	}
	// Ranks come after subsets, so /a/{x} beats /{y}/b only if that is no subset of it.
	return !other.Within(&own.Contender) && ranksBefore(a, b)
}

// triedBefore reports whether the walk is sure to reach a before b. It tries hosts before paths, the keyed leaves of a node
// before its others, and the children of a node in the order of their kinds. So /a/{x} comes before /{y}/b. Among children of
// one kind, such as /{num} and /{word}, the order is that of adding, which nothing here relies on.
func triedBefore[T any](a, b *leaf[T]) bool {
	if a.entry.Program.HasHost() != b.entry.Program.HasHost() {
		return a.entry.Program.HasHost()
	}
	if a.node == b.node {
		return a.entry.Headers == nil && a.entry.selectors() != nil // a straight walk looks only for keys of the query
	}
	x, y := diverge(a.node, b.node)
	return x != nil && x.kind() < y.kind()
}

// diverge returns the first nodes in which the ways to a and b differ, or nil if one leads to the other.
func diverge[T any](a, b *node[T]) (x, y *node[T]) {
	depthA, depthB := a.depth(), b.depth()
	for ; depthA > depthB; depthA-- {
		a = a.parent
	}
	for ; depthB > depthA; depthB-- {
		b = b.parent
	}
	for ; a != b; a, b = a.parent, b.parent {
		x, y = a, b
	}
	if x != nil && (x.parent == nil || x.isInTail()) { // only one has a host; or the place says nothing of their ranks
		return nil, nil
	}
	return x, y
}

func (n *node[T]) depth() (d int) {
	for ; n != nil; n = n.parent {
		d++
	}
	return d
}
