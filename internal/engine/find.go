package engine

// This file walks the trie for one URI. At each node it tries the literal child, then mixed and constrained
// segments, then a free variable, then several segments, and it goes back from a dead end. No node is
// visited twice.
//
// The walk notes where each free segment lies, so an exact leaf needs no other matcher. Any other leaf is
// only a candidate, which its program confirms.

import (
	"encoding/binary"
	"math/bits"
	"strings"

	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/regular"
)

// A Search is one look-up: the caller sets the Target of a zero Search, and Find sets the Vars. It holds
// both by value, which lets all of it stay on the caller's stack.
type Search[T any] struct {
	Target
	Vars Vars
	// OtherMethods is set if the search passed over a route for its method, which may match otherwise.
	OtherMethods bool

	fold    bool // keys are in lower case, as they are for templates that are not routes
	slow    bool // a segment is not its own key
	collect bool // the walk goes on after a match
	methods methodSet
	count   int8 // of few
	found   *leaf[T]
	few     [3]*leaf[T]
	many    []*leaf[T]
}

func (s *Search[T]) keep(l *leaf[T]) {
	if int(s.count) < len(s.few) {
		s.few[s.count] = l
		s.count++
	} else {
		s.many = append(s.many, l)
	}
}

func (s *Search[T]) kept() []*leaf[T] { return append(s.few[:s.count], s.many...) }

// Find returns the entry that wins for a request, or nil.
func (x *Index[T]) Find(s *Search[T]) *Entry[T] {
	s.methods = methodBit(s.Method)
	s.slow = !s.Decoded && strings.IndexByte(s.Path, '%') >= 0
	if (s.Host == "" || !s.host(&x.hosts)) && !s.walk(&x.paths, 1, 0) {
		return nil
	}
	if s.found.contested.Load() {
		return x.contest(s, 1)
	}
	return s.found.entry
}

// FindURI is Find for templates that are not routes.
func (x *Index[T]) FindURI(s *Search[T]) *Entry[T] {
	s.slow, s.fold, s.methods = true, true, allMethods
	if !s.walk(&x.paths, 0, 0) {
		return nil
	}
	if s.found.contested.Load() {
		return x.contest(s, 0)
	}
	return s.found.entry
}

// contest finds every match, and picks the winner by the rules.
func (x *Index[T]) contest(s *Search[T], start int) *Entry[T] {
	first := s.Vars
	s.keep(s.found) // in case it has been removed since
	x.collect(s, start)
	best := winner(s.kept())
	if s.Vars = first; best.entry != s.found.entry {
		best.prog.Match(&s.Target, &s.Vars)
	}
	return best.entry
}

func (x *Index[T]) collect(s *Search[T], start int) {
	if s.collect = true; s.Host != "" {
		s.host(&x.hosts)
	}
	s.walk(&x.paths, start, 0)
}

// Each calls f with each entry that matches a request, whatever its method.
func (x *Index[T]) Each(t *Target, f func(*Entry[T])) {
	s := Search[T]{Target: *t, slow: !t.Decoded, methods: allMethods}
	x.collect(&s, 1)
	for _, l := range s.kept() {
		f(l.entry)
	}
}

// host walks from the root of the hosts.
func (s *Search[T]) host(root *node[T]) bool {
	name := s.hostname()
	if child := root.literals.find(append(make([]byte, 0, keyBuffer), name...)); child != nil && s.walk(child, 1, 0) {
		return true
	}
	for _, g := range root.groupList() {
		if child := g.find(name, false, false); child != nil && s.walk(child, 1, 0) {
			return true
		}
	}
	return false
}

// walk tries the segments from path[i:] below n. The next free segment belongs in the given slot.
//
// Its loop takes the steps that leave no other way open. It calls nothing, and so runs in registers.
func (s *Search[T]) walk(n *node[T], i, slot int) bool {
	path := s.Path
	for i <= len(path) {
		// Find the end of the segment and its fingerprint together. Slashes pad the last word.
		var hash, before uint64
		end := i
		for {
			var w uint64
			if end+8 <= len(path) {
				w = word(path, end)
			} else if have := uint(len(path)-end) * 8; len(path) >= 8 {
				w = word(path, len(path)-8)>>8>>((56-have)&63) | slashes<<(have&63)
			} else {
				w = shortWord(path[end:])
			}
			x := w ^ slashes
			if zeros := (x - ones) &^ x & (ones << 7); zeros != 0 {
				end, hash = end+bits.TrailingZeros64(zeros)>>3, before+w&((zeros&-zeros)>>7-1)
				break
			}
			end, before = end+8, stir(before, w)
		}

		var literal *node[T]
		if table := n.literals.slots.Load(); table != nil {
			if s.slow {
				return s.branch(n, s.decodedChild(n, path[i:end]), i, end, slot)
			}
			for slots, at := *table, home(hash); ; at++ {
				literal = slots[at&uint(len(slots)-1)].Load()
				if literal == nil || literal.print == (fingerprint{hash, before, end - i}) && sameStart(literal.key, path, i) {
					break
				}
			}
		}

		switch free := n.free.Load(); {
		case n.groups.Load() != nil || literal != nil && free != nil:
			return s.branch(n, literal, i, end, slot)
		case literal != nil:
			n = literal
		case free != nil && end > i:
			s.note(slot, i, end, path[i])
			n, slot = free, slot+1
		default:
			return false
		}
		i = end + 1
	}
	return s.leaves(n, slot)
}

// sameStart compares the words of a key that its fingerprint does not settle with those at path[i:].
func sameStart(key, path string, i int) bool {
	for j := 0; j+exactPrint <= len(key); j += 8 {
		if word(key, j) != word(path, i+j) {
			return false
		}
	}
	return true
}

const (
	ones    = 0x0101010101010101
	slashes = ones * '/'
	// keyBuffer is the longest decoded segment that is looked up without allocating.
	keyBuffer = 128
)

// shortWord returns text, which is shorter than a word, padded with slashes.
func shortWord(text string) uint64 {
	w := uint64(slashes)
	for i := len(text) - 1; i >= 0; i-- {
		w = w<<8 | uint64(text[i])
	}
	return w
}

// word returns the eight bytes at text[i]. It compiles to one load, with no copy.
func word(text string, i int) uint64 { return binary.LittleEndian.Uint64([]byte(text[i : i+8])) }

// decodedChild returns the literal child for a segment that is not its own key.
func (s *Search[T]) decodedChild(n *node[T], segment string) *node[T] {
	key := pct.AppendDecoded(make([]byte, 0, keyBuffer), segment)
	if s.fold {
		foldASCII(key)
	}
	return n.literals.find(key)
}

// note records a free segment, which is not empty.
func (s *Search[T]) note(slot, start, end int, first byte) {
	if uint(slot) < uint(len(s.Vars.spans)) {
		s.Vars.spans[slot] = regular.NewSpan(start, end)
	}
	if first == '.' {
		s.Vars.unclean = true
	}
}

// branch tries each child of n on the segment path[i:end], of which literal is the one that equals it.
func (s *Search[T]) branch(n, literal *node[T], i, end, slot int) bool {
	if literal != nil && s.walk(literal, end+1, slot) {
		return true
	}
	groups := n.groupList()
	for ; len(groups) > 0 && groups[0].kind < freeKind; groups = groups[1:] {
		if s.try(groups[0], i, end, slot) {
			return true
		}
	}
	if free := n.free.Load(); free != nil && end > i {
		if s.note(slot, i, end, s.Path[i]); s.walk(free, end+1, slot+1) {
			return true
		}
	}
	for _, g := range groups {
		if s.try(g, i, end, slot) {
			return true
		}
	}
	return false
}

// try tries the child of g that fits the segment path[i:end], or all from path[i] on if it takes several.
func (s *Search[T]) try(g *group[T], i, end, slot int) bool {
	if g.kind != severalKind {
		child := g.find(s.Path[i:end], s.slow, s.fold)
		return child != nil && s.walk(child, end+1, slot)
	}
	child := g.find(s.Path[i:], s.slow, s.fold)
	if child != nil && slot < len(s.Vars.spans) {
		s.Vars.spans[slot], s.Vars.unclean = regular.NewSpan(i, len(s.Path)), true
	}
	return child != nil && s.leaves(child, slot+1)
}

// find returns the child whose prefix and suffix text has.
func (g *group[T]) find(text string, encoded, fold bool) *node[T] {
	if len(text) < g.prefix || len(text) < g.suffix {
		return nil
	}
	key := make([]byte, 0, keyBuffer)
	if !encoded || strings.IndexByte(text, '%') < 0 {
		key = append(append(key, text[:g.prefix]...), text[len(text)-g.suffix:]...)
	} else {
		// A byte takes at most three, and the suffix may be cut from the middle of a triplet.
		key = pct.AppendDecoded(key, text[:min(3*g.prefix, len(text))])
		end := pct.AppendDecoded(make([]byte, 0, keyBuffer), text[max(len(text)-3*g.suffix-2, 0):])
		if len(key) < g.prefix || len(end) < g.suffix {
			return nil
		}
		key = append(key[:g.prefix], end[len(end)-g.suffix:]...)
	}
	if fold {
		foldASCII(key)
	}
	return g.children.find(key)
}

// leaves tries the leaves of n. The walk has filled that many slots.
func (s *Search[T]) leaves(n *node[T], filled int) bool {
	for l := n.leaves.Load(); l != nil; l = l.next.Load() {
		if l.methods&s.methods == 0 || s.methods == otherMethod && !serves(l.entry.Method, s.Method) {
			s.OtherMethods = true
			continue
		}
		if l.complete && (s.Query == "" || l.ignoresQuery) && len(s.Path) <= maxExact && !s.collect {
			v := &s.Vars
			v.prog, v.text, v.decoded, v.unclean = l.prog, s.Path, s.Decoded, v.unclean || s.slow
			s.found = l
			return true
		}
		if s.confirm(l, filled) {
			return true
		}
	}
	return false
}

// maxExact is the longest path, or host, whose offsets fit a span with room to spare.
const maxExact = regular.MaxSpanned / 2

// confirm checks a candidate, and reports whether the walk is over.
func (s *Search[T]) confirm(l *leaf[T], filled int) bool {
	t := &s.Target
	var v Vars
	if l.exact && len(t.Path)+len(t.Host) <= maxExact {
		v = Vars{prog: l.prog, text: t.Path, decoded: t.Decoded, unclean: s.Vars.unclean || s.slow}
		copy(v.spans[:filled], s.Vars.spans[:])
		if !l.prog.finish(t, &v) {
			return false
		}
	} else if !l.prog.Match(t, &v) {
		return false
	}
	if s.collect {
		s.keep(l)
		return false
	}
	s.Vars, s.found = v, l
	return true
}
