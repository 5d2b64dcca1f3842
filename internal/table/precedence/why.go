package precedence

// This file puts the rules of Decide into words.

import "fmt"

// Why returns the rule by which a match has lost to the winner, among all the matches of a request.
func Why(matches []Match, winner, loser int) string {
	w, l := &matches[winner], &matches[loser]
	switch {
	case isFencedOff(matches, loser):
		return "an Exclusive group keeps the path from it"
	case hasPriority(w, l):
		return fmt.Sprintf("its Priority is lower: %d against %d", l.Priority, w.Priority)
	case l.Blocks:
		return "it cannot serve the request as it is"
	case comesFirst(w, l):
		return "it comes later in the order of the router that its pattern is from"
	case isSubset(w, l):
		return "the winner is more specific: it takes a strict subset of this route's requests"
	case w.Ranks.compare(l.Ranks) < 0:
		return w.Ranks.why(l.Ranks)
	case ranksBefore(w, l) && compareLiterals(w.Full, l.Full, len(w.Ranks)) < 0:
		return "the winner has a literal sooner in its template"
	case ranksBefore(w, l) && w.Conditions > l.Conditions:
		return "the winner requires more query keys and headers"
	case ranksBefore(w, l):
		return "the winner takes fewer methods"
	case breaksTie(w, l):
		return "the winner's optional segments are more specific"
	case Compare(w, l) == 0:
		return "it fits equally well"
	}
	return "a third route takes a strict subset of its requests"
}

// why says where r, which comes first, differs from other.
func (r Ranks) why(other Ranks) string {
	const host, port = 0, 1
	for i := range min(len(r), len(other)) {
		switch {
		case r[i] == other[i]:
		case i == host:
			return "the winner's host is more specific"
		case i == port:
			return "the winner names the port"
		default:
			return fmt.Sprintf("in segment %d the winner has %s, which is more specific than %s", i-port, r[i], other[i])
		}
	}
	return "the winner has more segments, so it is more specific"
}

func (r Rank) String() string {
	switch {
	case r >= several:
		return "a variable of several segments"
	case r >= free:
		return "a variable"
	case r >= constrained:
		return "a constrained variable"
	case r >= mixed:
		return "text mixed with a variable"
	}
	return "a literal"
}
