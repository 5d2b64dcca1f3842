package index

import (
	"net/http"

	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/table/precedence"
)

// This file answers other questions than which entry wins, from all the matches of a request.

// Each calls f with each entry that has the URL of a request and whose headers it meets, whatever its method. It
// returns the headers that could change which those are.
func (x *Index[T]) Each(request *Search[T], f func(*Entry[T])) (vary []string) {
	s := Search[T]{Target: request.Target, Headers: request.Headers, Sent: request.Sent, encoded: !request.Decoded, methods: allMethods}
	c := x.collect(&s, 1)
	defer c.release()
	for i := range c.candidates {
		if found := &c.candidates[i]; found.verdict != program.Claim {
			f(found.entry)
			vary = found.entry.Headers.AppendNames(vary)
		}
	}
	return c.withUnmet(&s, vary, func(e *Entry[T]) bool { return c.addUnmet(&s, e) })
}

// Best returns the entries that no other beats, among those that have the URL of a request and that keep accepts.
func (x *Index[T]) Best(target *program.Target, keep func(*Entry[T]) bool) (best []*Entry[T]) {
	s := Search[T]{Target: *target, encoded: !target.Decoded, methods: allMethods}
	c := x.collect(&s, 1)
	defer c.release()
	var kept []*Entry[T]
	matches := make([]precedence.Match, 0, 4)
	for i := range c.candidates {
		if e := c.candidates[i].entry; keep(e) {
			kept, matches = append(kept, e), append(matches, c.matches[i])
		}
	}
	winner, tied := precedence.Decide(matches, nil)
	if len(tied) == 0 && winner >= 0 {
		return kept[winner : winner+1]
	}
	for _, i := range tied {
		best = append(best, kept[i])
	}
	return best
}

// FenceAgainst returns a fence that has the URL of a request and would keep it from e, whether or not e has it too.
func (x *Index[T]) FenceAgainst(request *Search[T], e *Entry[T]) *Entry[T] {
	s := request.Again(request.Target)
	s.encoded, s.methods = !s.Decoded, allMethods
	c := x.collect(&s, 1)
	defer c.release()
	own := precedence.Match{Contender: &e.Contender, Ranks: e.Full}
	for i := range c.candidates {
		if c.candidates[i].entry == e {
			own = c.matches[i]
		}
	}
	for i := range c.candidates {
		if c.matches[i].KeepsFrom(&own) {
			return c.candidates[i].entry
		}
	}
	return nil
}

// A Loss is an entry that has the method, the URL and the headers of a request, and the rule by which it does not win.
type Loss[T any] struct {
	*Entry[T]
	Rule string
}

// Losses returns the entries that match a request and do not win.
func (x *Index[T]) Losses(request *Search[T]) (losses []Loss[T]) {
	s := request.Again(request.Target)
	s.encoded, s.methods = !s.Decoded, allMethods // so that no entry is passed over
	c := x.collect(&s, 1)
	defer c.release()
	var entries []*Entry[T]
	var matches []precedence.Match
	for i, m := range c.matches {
		if e := c.candidates[i].entry; e.Serves(s.Method) {
			m.Borrowed = s.Method == http.MethodHead && e.Method == http.MethodGet
			entries, matches = append(entries, e), append(matches, m)
		}
	}
	winner, _ := precedence.Decide(matches, nil)
	for i, e := range entries {
		if i != winner {
			losses = append(losses, Loss[T]{e, precedence.Why(matches, winner, i)})
		}
	}
	return losses
}
