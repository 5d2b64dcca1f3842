package index

// This file is one look-up, and what it does at the leaves that the walk reaches.

import (
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/engine/query"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/table/header"
)

// A Search is one look-up. The caller sets the request in a zero Search, and Find sets the rest. It holds all of
// that by value, which lets it stay on the caller's stack.
type Search[T any] struct {
	program.Target
	Method  string
	Headers map[string][]string
	Sent    *header.Conditions // if not nil, the request has just the headers that these require

	Vars    capture.Vars
	Outcome *Outcome // nil if no header mattered, and the verdict is a plain match or no match
	// Unclean is false only if no variable took a dot segment, an empty segment or an escape.
	Unclean bool
	// After a miss, Others are the methods that have a route for the URL. If MoreOthers is set they may not be all,
	// and [Index.Each] finds them.
	Others     Methods
	MoreOthers bool
	// NearMiss is false only if the path has no route with a final slash added, either.
	NearMiss bool

	fold    bool // keys are in lower case, as they are for templates that are not routes
	encoded bool // a segment is not its own key
	unnoted bool // the walk could not note the variable of a mixed segment, so it takes no leaf as exact
	methods Methods
	found   *Entry[T]   // nil if the walk stopped for a contest
	contest *contest[T] // if not nil, the walk collects every match in it
}

// An Outcome is what a search found out besides the entry.
type Outcome struct {
	Verdict program.Verdict
	Tied    []string // the query keys and headers of the routes that fit equally, if there are several
	Vary    []string // the headers that could have changed the result
}

// Again returns a new search with the method and the headers of s, for a target.
func (s *Search[T]) Again(target program.Target) Search[T] {
	return Search[T]{Target: target, Method: s.Method, Headers: s.Headers, Sent: s.Sent}
}

// Find returns the entry that wins or blocks for a request, or nil.
func (x *Index[T]) Find(s *Search[T]) *Entry[T] {
	s.methods = methodBit(s.Method)
	s.encoded = !s.Decoded && strings.IndexByte(s.Path, '%') >= 0
	if (s.Host == "" || !s.host(&x.hosts)) && !s.walk(&x.paths, 1, 0) {
		return nil
	}
	if s.found == nil {
		return x.decide(s, 1)
	}
	return s.found
}

// FindURI is Find for templates that are not routes.
func (x *Index[T]) FindURI(s *Search[T]) *Entry[T] {
	s.methods = allMethods
	s.encoded, s.fold = true, true
	if s.walk(&x.paths, 0, 0) && s.found == nil {
		return x.decide(s, 0)
	}
	return s.found
}

// arrive tries the leaves of a node, and reports whether the walk is over. The walk has filled that many slots.
func (s *Search[T]) arrive(n *node[T], filled int) bool {
	if k := n.keyed.Load(); k != nil && s.tryKeyed(k) {
		return true
	}
	for l := n.leaves.Load(); l != nil; l = n.after(l) {
		isComplete := l.complete && !s.unnoted && (s.Query == "" || l.ignoresQuery)
		switch {
		case !s.allows(l) && isComplete && l.methods&(optionsMethod|otherMethod) == 0:
			s.Others |= l.methods
		case !s.allows(l):
			s.MoreOthers = true
		case s.contest != nil:
			s.contest.enter(s, l)
		case l.contested.Load():
			return true
		case isComplete && len(s.Path) <= capture.MaxSpanned:
			clear(s.Vars.Spans()[filled:]) // a dead end may have left notes there
			s.Vars.Noted(l.schema, l.names, s.Path, s.Decoded)
			s.Unclean = s.Unclean || s.encoded
			s.found = l.entry
			return true
		case s.confirm(l):
			return true
		}
	}
	return false
}

func (s *Search[T]) allows(l *leaf[T]) bool {
	return l.methods&s.methods != 0 && (s.methods != otherMethod || l.entry.Method == "" || l.entry.Method == s.Method)
}

// tryKeyed tries the leaves that the headers and the items of the query select. They are always contested.
func (s *Search[T]) tryKeyed(k *keyed[T]) bool {
	if k.headers.Load() != nil {
		if s.contest == nil { // even one that is not selected may have to be named in Vary
			return true
		}
		s.contest.enterByHeaders(s, k)
	}
	for rest := s.Query; rest != ""; {
		var item string
		item, rest = query.Syntax{}.Next(rest)
		for _, bucket := range k.buckets(item) {
			switch {
			case bucket == nil || bucket.leaves.Load() == nil:
			case s.contest == nil:
				return true
			default:
				s.contest.enterBucket(s, bucket)
			}
		}
	}
	return false
}

// confirm checks a leaf that is not contested, and reports whether the walk is over.
func (s *Search[T]) confirm(l *leaf[T]) bool {
	if l.entry.Headers != nil {
		return true
	}
	var v capture.Vars
	verdict, _ := s.match(l, &v)
	if verdict == program.Match {
		s.Vars = v
		s.Unclean = s.Unclean || s.encoded || !s.isExact(l)
		s.found = l.entry
	}
	return verdict != program.NoMatch
}

// match matches the entry of a leaf. The path of an exact one need not be read again.
func (s *Search[T]) match(l *leaf[T], v *capture.Vars) (verdict program.Verdict, path int) {
	if !s.isExact(l) {
		if l.entry.inner != nil && !s.hasAll(*l.entry.inner) {
			return program.NoMatch, 0
		}
		return l.entry.Program.Match(&s.Target, v)
	}
	v.CopyNotes(&s.Vars, int(l.filled))
	v.Noted(l.schema, l.names, s.Path, s.Decoded)
	return l.entry.Program.Finish(&s.Target, v), 0
}

// hasAll reports whether the decoded path has each of some texts. That takes a hundredth of the time of an automaton.
func (s *Search[T]) hasAll(texts []string) bool {
	path := s.Path
	if s.encoded && len(texts) > 0 {
		path = pct.Decode(path)
	}
	return !slices.ContainsFunc(texts, func(text string) bool { return !strings.Contains(path, text) })
}

func (s *Search[T]) isExact(l *leaf[T]) bool {
	return l.exact && !s.unnoted && l.ranks != nil && len(s.Path)+len(s.Host) <= capture.MaxSpanned
}

func (s *Search[T]) meets(conditions header.Conditions) bool {
	if s.Sent != nil {
		return s.Sent.Imply(conditions)
	}
	return conditions.Fit(s.Headers)
}
