package index

// This file is the slow way, which is always right: it walks the whole trie, collects every match, and lets
// package precedence decide.

import (
	"net/http"
	"slices"
	"sync"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/table/precedence"
)

// A contest holds the matches of one request. Its memory is used again for later ones.
type contest[T any] struct {
	matches    []precedence.Match
	candidates []candidate[T] // one for each match
	ranks      precedence.Ranks
	unmet      []*Entry[T] // those whose headers the request does not have; their URL has not been looked at
	buckets    []*node[T]
	byHeaders  []*keyed[T] // whose leaves under other values of a header are unmet too
}

var contests sync.Pool // of any T; one of another T is dropped

type candidate[T any] struct {
	entry   *Entry[T]
	verdict program.Verdict
	vars    capture.Vars
}

// collect returns a contest with every match of s. The path starts at an offset.
func (x *Index[T]) collect(s *Search[T], start int) *contest[T] {
	c, ok := contests.Get().(*contest[T])
	if !ok {
		c = new(contest[T])
	}
	s.contest = c
	if s.Host != "" {
		s.host(&x.hosts)
	}
	s.walk(&x.paths, start, 0)
	s.contest = nil
	return c
}

// release empties c, so that it keeps no route and no request alive.
func (c *contest[T]) release() {
	*c = contest[T]{emptied(c.matches), emptied(c.candidates), c.ranks[:0], emptied(c.unmet), emptied(c.buckets), emptied(c.byHeaders)}
	contests.Put(c)
}

func emptied[E any](list []E) []E {
	clear(list)
	return list[:0]
}

func (c *contest[T]) enterBucket(s *Search[T], bucket *node[T]) {
	if slices.Contains(c.buckets, bucket) { // a key can be sent thousands of times
		return
	}
	c.buckets = append(c.buckets, bucket)
	for l := bucket.leaves.Load(); l != nil; l = bucket.after(l) {
		if s.allows(l) {
			c.enter(s, l)
		} else {
			s.MoreOthers = true
		}
	}
}

// enterByHeaders enters the leaves that are filed under the values of the request's headers.
func (c *contest[T]) enterByHeaders(s *Search[T], k *keyed[T]) {
	c.byHeaders = append(c.byHeaders, k)
	for _, name := range *k.headers.Load() {
		key, values := k.headerKey(name), s.Headers[name]
		if s.Sent != nil {
			values = s.Sent.FixedValues(name)
		}
		for i := 0; key != nil && i < len(values); i++ {
			if bucket := key.literals.find(append(make([]byte, 0, keyBuffer), values[i]...)); bucket != nil {
				c.enterBucket(s, bucket)
			}
		}
	}
}

// withUnmet returns names, with the headers of each entry for which the request has the wrong ones, if it matters.
func (c *contest[T]) withUnmet(s *Search[T], names []string, matters func(*Entry[T]) bool) []string {
	try := func(e *Entry[T]) {
		if more := e.Headers.AppendNames(names); len(more) > len(names) && matters(e) {
			names = more
		}
	}
	for _, e := range c.unmet {
		try(e)
	}
	isMissing := func(name string) bool { return !slices.Contains(names, name) }
	for _, k := range c.byHeaders {
		for l := range k.byHeaders {
			if !slices.ContainsFunc(*k.headers.Load(), isMissing) { // as after the first of a thousand siblings
				break
			}
			if s.allows(l) && !s.meets(l.entry.Headers) {
				try(l.entry)
			}
		}
	}
	slices.Sort(names)
	return names
}

func (c *contest[T]) enter(s *Search[T], l *leaf[T]) {
	for i := range c.candidates {
		if earlier := &c.candidates[i]; earlier.entry == l.entry || s.methods != allMethods && earlier.shadows(l.entry) {
			return
		}
	}
	if !s.meets(l.entry.Headers) {
		c.unmet = append(c.unmet, l.entry)
		return
	}
	c.add(s, l)
}

// shadows reports whether a match makes it needless to try another entry of its family.
func (c *candidate[T]) shadows(other *Entry[T]) bool {
	e := c.entry
	differsOnlyInOrder := e.Kin(&other.Contender) && e.Priority == other.Priority && e.Method == other.Method
	surelyServes := c.verdict == program.Match && e.Headers == nil
	passesSameFences := slices.Equal(e.Owners, other.Owners)
	return differsOnlyInOrder && surelyServes && passesSameFences && e.Order < other.Order && !other.Program.MayBlock()
}

// add adds the entry of l if its URL matches, and reports whether it does.
func (c *contest[T]) add(s *Search[T], l *leaf[T]) bool {
	e := l.entry
	c.candidates = append(c.candidates, candidate[T]{entry: e})
	added := &c.candidates[len(c.candidates)-1]
	verdict, path := s.match(l, &added.vars)
	if verdict == program.NoMatch {
		c.truncate(len(c.matches))
		return false
	}
	added.verdict = verdict
	ranks := l.ranks
	if !s.isExact(l) && e.grammar != nil {
		start := len(c.ranks)
		c.ranks = e.appendRanks(c.ranks, path, &added.vars)
		ranks = c.ranks[start:]
	}
	c.matches = append(c.matches, precedence.Match{
		Contender: &e.Contender,
		Ranks:     ranks,
		Blocks:    verdict == program.BadValue || verdict == program.Claim,
		Borrowed:  s.methods == headMethod && e.Method == http.MethodGet,
	})
	return true
}

// addUnmet is add for an entry that the walk has left behind.
func (c *contest[T]) addUnmet(s *Search[T], e *Entry[T]) bool {
	return c.add(s, &leaf[T]{entry: e, ranks: e.Full})
}

func (c *contest[T]) truncate(n int) {
	clear(c.matches[n:])
	clear(c.candidates[n:])
	c.matches, c.candidates = c.matches[:n], c.candidates[:n]
}

func (x *Index[T]) decide(s *Search[T], start int) (winner *Entry[T]) {
	c := x.collect(s, start)
	defer c.release()
	outcome := Outcome{Vary: c.vary(s)}
	best, tied := precedence.Decide(c.matches, make([]int, 0, 4))
	if best >= 0 {
		winner = c.candidates[best].entry
		s.Vars = c.candidates[best].vars
		outcome.Verdict = c.candidates[best].verdict
		outcome.Tied = c.tiedBy(tied)
	}
	if outcome.Verdict > program.Match || outcome.Tied != nil || outcome.Vary != nil {
		s.Outcome = new(outcome)
	}
	s.Unclean, s.NearMiss, s.MoreOthers = true, true, true
	return winner
}

// tiedBy returns the query keys and headers of the tied matches that are siblings of another.
func (c *contest[T]) tiedBy(tied []int) (names []string) {
	for _, i := range tied {
		e := c.candidates[i].entry
		if !slices.ContainsFunc(tied, func(j int) bool { return e.isSibling(c.candidates[j].entry) }) {
			continue
		}
		names = append(names, e.Program.Schema.Query.Required()...)
		names = e.Headers.AppendNames(names)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// vary returns the headers that could change the result: those of each route that matches the URL, unless a route
// without headers would beat it anyway.
func (c *contest[T]) vary(s *Search[T]) (names []string) {
	met := len(c.matches)
	for i := range met {
		if e := c.candidates[i].entry; e.Headers != nil && c.couldWin(i) {
			names = e.Headers.AppendNames(names)
		}
	}
	return c.withUnmet(s, names, func(e *Entry[T]) bool {
		defer c.truncate(met)
		return c.addUnmet(s, e) && c.couldWin(met)
	})
}

// couldWin reports whether a match changes the result, against all the others or against just those without headers.
func (c *contest[T]) couldWin(i int) bool {
	if c.matches[i].IsFence { // it may clear the way for another route whose headers are unmet
		return true
	}
	changes := func(withHeaders bool) bool {
		field := make([]precedence.Match, 0, 8)
		for j, m := range c.matches {
			if j != i && (withHeaders || c.candidates[j].entry.Headers == nil) {
				field = append(field, m)
			}
		}
		before, tiedBefore := precedence.Decide(field, nil)
		after, tiedAfter := precedence.Decide(append(field, c.matches[i]), nil)
		return before != after || len(tiedBefore) != len(tiedAfter)
	}
	return changes(false) || changes(true)
}
