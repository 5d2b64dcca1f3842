// Package precedence says which of the routes that match a request wins. [Decide] is a plain function over all
// of them, and is the only statement of the rule: an index may skip it only where it has proved the result.
//
// For GET /docs/7 and the routes /docs/{id}, /docs{/num} with num constrained, and /{+any}:
//
//  1. All have the highest priority, so all stay.
//  2. /{+any} drops out, since each of the others takes a strict subset of its requests.
//  3. The rest agree on the host and on "docs". A constrained variable took "7" for /docs{/num}, and a free one
//     for /docs/{id}, so /docs{/num} wins.
package precedence

import (
	"cmp"
	"slices"
	"strings"
)

// A Contender is what precedence knows of a route, whatever the request.
type Contender struct {
	Priority int
	// Routes of one Family other than "" come from another router and keep its precedence: the least Order wins.
	Family, Order string
	// Owners name the groups around the route that own their prefixes, the innermost first. A fence stands for the
	// prefix of the first of them, and keeps it from routes outside that group.
	Owners  []uint64
	IsFence bool

	ID         uint64 // greater for a route that was added later; it only names the route
	Text       string // of the template
	Conditions int    // how many query keys and headers it requires
	Methods    int    // how many methods it serves
	Full       Ranks  // with every optional variable defined

	// subsets holds, for some routes with a lesser ID, true if they are a strict subset of this one, and false if it
	// is one of them. It may leave out those where rank gives the same winner.
	subsets map[uint64]bool
}

// Relate records, before r is in use, that one of r and an earlier route is a strict subset of the other.
func (r *Contender) Relate(earlier *Contender, earlierIsSubset bool) {
	if r.subsets == nil {
		r.subsets = map[uint64]bool{}
	}
	r.subsets[earlier.ID] = earlierIsSubset
}

// Within reports whether r is known to take a strict subset of the requests of other.
func (r *Contender) Within(other *Contender) bool {
	if r.ID < other.ID {
		return other.subsets[r.ID]
	}
	otherIsSubset, known := r.subsets[other.ID]
	return known && !otherIsSubset
}

// Kin reports whether two routes are of one family.
func (r *Contender) Kin(other *Contender) bool { return r.Family != "" && r.Family == other.Family }

// IsInside reports whether r belongs to the group that a fence stands for.
func (r *Contender) IsInside(fence *Contender) bool {
	return slices.Contains(r.Owners, fence.Owners[0])
}

// A Match is a route that matches one request.
type Match struct {
	*Contender
	Ranks    Ranks // of what took each segment of this request
	Blocks   bool  // the route cannot serve the request, and only keeps it from paths that rank lower
	Borrowed bool  // the request is a HEAD, and the route is for GET
}

// Decide returns the index of the match that wins or blocks, or -1 if there are none. It appends to tied the
// indexes of all that are as good, the winner's included, if there are several.
func Decide(matches []Match, tied []int) (winner int, _ []int) {
	if len(matches) == 1 {
		return 0, tied
	}
	left := make([]int, 0, 8)
	for i := range matches {
		if !matches[i].Blocks && !isFencedOff(matches, i) {
			left = append(left, i)
		}
	}
	for _, beats := range [...]func(a, b *Match) bool{hasPriority, comesFirst, isSubset, ranksBefore, breaksTie} {
		left = unbeaten(matches, left, beats)
	}
	winner = -1
	for _, i := range left {
		if winner < 0 || matches[i].Text < matches[winner].Text {
			winner = i
		}
	}
	if blocker := bestBlocker(matches, false); blocker >= 0 && (winner < 0 || comparePaths(&matches[blocker], &matches[winner]) < 0) {
		return blocker, tied
	}
	if winner < 0 {
		return bestBlocker(matches, true), tied
	}
	if len(left) > 1 {
		tied = append(tied, left...)
	}
	return winner, tied
}

// unbeaten returns those of the given matches that none of the others beats.
func unbeaten(matches []Match, given []int, beats func(a, b *Match) bool) []int {
	if len(given) < 2 {
		return given
	}
	kept := 0
	for n, i := range given {
		if !slices.ContainsFunc(given, func(j int) bool { return beats(&matches[j], &matches[i]) }) {
			given[kept], given[n] = i, given[kept] // a beaten one can still beat those that follow
			kept++
		}
	}
	return given[:kept]
}

func hasPriority(a, b *Match) bool { return a.Priority > b.Priority }

// comesFirst is the rule within a family. Other routers serve no HEAD by GET, so that comes last.
func comesFirst(a, b *Match) bool {
	if a.Borrowed != b.Borrowed {
		return a.Kin(b.Contender) && b.Borrowed
	}
	return a.Kin(b.Contender) && a.Order < b.Order
}

func isSubset(a, b *Match) bool { return a.Within(b.Contender) }

func ranksBefore(a, b *Match) bool { return compare(a, b) < 0 }

// compare is the total order of matches.
func compare(a, b *Match) int {
	if c := a.Ranks.compare(b.Ranks); c != 0 {
		return c
	}
	return cmp.Or(
		compareLiterals(a.Full, b.Full, len(a.Ranks)),
		cmp.Compare(b.Conditions, a.Conditions),
		cmp.Compare(a.Methods, b.Methods))
}

// breaksTie is the last rule: the optional segments that the request leaves out count after all.
func breaksTie(a, b *Match) bool { return a.Full.compareStarts(b.Full) < 0 }

// Compare is negative if a ranks before b, positive if b does, and 0 if they cannot be ranked.
func Compare(a, b *Match) int { return cmp.Or(compare(a, b), a.Full.compareStarts(b.Full)) }

// MayTie reports whether only their segments could rank two routes of one priority.
func (r *Contender) MayTie(other *Contender) bool {
	return r.Conditions == other.Conditions && r.Methods == other.Methods && r.Full.compareStarts(other.Full) == 0
}

func comparePaths(a, b *Match) int {
	return cmp.Or(cmp.Compare(b.Priority, a.Priority), a.Ranks.compare(b.Ranks))
}

// KeepsFrom reports whether m is a fence that keeps its request from another match.
func (m *Match) KeepsFrom(other *Match) bool {
	switch {
	case !m.IsFence || other.IsInside(m.Contender):
		return false
	case m.Kin(other.Contender) && m.Priority == other.Priority:
		return m.Order < other.Order
	}
	return comparePaths(m, other) < 0
}

func isFencedOff(matches []Match, i int) bool {
	for j := range matches {
		if matches[j].KeepsFrom(&matches[i]) {
			return true
		}
	}
	return false
}

// bestBlocker returns the index of the best fence, or of the best other match that blocks, or -1.
func bestBlocker(matches []Match, fence bool) int {
	best := -1
	for i := range matches {
		m := &matches[i]
		if !m.Blocks || m.IsFence != fence || !fence && isFencedOff(matches, i) {
			continue
		}
		if best < 0 || compareBlockers(m, &matches[best]) < 0 {
			best = i
		}
	}
	return best
}

func compareBlockers(a, b *Match) int {
	if a.IsFence && a.Kin(b.Contender) {
		return strings.Compare(a.Order, b.Order)
	}
	return cmp.Or(comparePaths(a, b), compare(a, b), strings.Compare(a.Text, b.Text), cmp.Compare(len(b.Owners), len(a.Owners)))
}
