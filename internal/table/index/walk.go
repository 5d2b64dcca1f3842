package index

// This file walks the trie for one URI. At each node it tries the literal child, then mixed and constrained
// segments, then a free variable, then several segments, and it goes back from a dead end. No node is
// visited twice. On the way it notes where the variable of each segment lies.

import (
	"strings"

	"github.com/uriway/uriway/internal/pct"
)

// keyBuffer is the longest decoded segment that is looked up without allocating.
const keyBuffer = 128

// host walks from the root of the hosts.
func (s *Search[T]) host(root *node[T]) bool {
	name := s.Hostname()
	if child := root.literals.findText(name); child != nil && s.walk(child, 1, 0) {
		return true
	}
	for _, g := range root.groupList() {
		if child := g.find(name, false, false); child != nil && s.walk(child, 1, 0) {
			return true
		}
	}
	return false
}

// walk tries the segments from path[start:] below n, and reports whether the search is over. The next variable
// belongs in the given slot.
func (s *Search[T]) walk(n *node[T], start, slot int) bool {
	if !s.encoded {
		n, start, slot = n.descend(s.Path, start, slot, s.Vars.Spans(), false)
	}
	if start <= len(s.Path) {
		return s.branch(n, start, slot)
	}
	if s.arrive(n, slot) {
		return true
	}
	s.NearMiss = s.NearMiss || n.groups.Load() != nil || n.literals.find(nil) != nil
	return false
}

// literalChild returns the literal child for a segment, or nil.
func (s *Search[T]) literalChild(n *node[T], segment string) *node[T] {
	if n.literals.slots.Load() == nil {
		return nil
	}
	key := make([]byte, 0, keyBuffer)
	if s.encoded {
		key = pct.AppendDecoded(key, segment)
	} else {
		key = append(key, segment...)
	}
	if s.fold {
		foldASCII(key)
	}
	return n.literals.find(key)
}

// note records a variable of one whole segment, which is not empty.
func (s *Search[T]) note(slot, start, end int) {
	s.Vars.Note(slot, start, end)
	if s.Path[start] == '.' {
		s.Unclean = true
	}
}

// branch tries each child of n on the segment at path[start].
func (s *Search[T]) branch(n *node[T], start, slot int) bool {
	end := len(s.Path)
	if i := strings.IndexByte(s.Path[start:], '/'); i >= 0 {
		end = start + i
	}
	if literal := s.literalChild(n, s.Path[start:end]); literal != nil && s.walk(literal, end+1, slot) {
		return true
	}
	groups := n.groupList()
	for ; len(groups) > 0 && groups[0].kind < freeKind; groups = groups[1:] {
		if s.try(groups[0], start, end, slot) {
			return true
		}
	}
	if free := n.free.Load(); free != nil && end > start {
		s.note(slot, start, end)
		if s.walk(free, end+1, slot+1) {
			return true
		}
	}
	for _, g := range groups {
		if s.try(g, start, end, slot) {
			return true
		}
	}
	return false
}

// try tries the child of g that fits the segment path[start:end], or all from there on if it takes several.
func (s *Search[T]) try(g *group[T], start, end, slot int) bool {
	segment := s.Path[start:end]
	switch {
	case g.kind == severalKind:
		s.NearMiss = true
		child := g.find(s.Path[start:], s.encoded, s.fold)
		if child == nil {
			return false
		}
		s.Vars.Note(slot, start, len(s.Path))
		s.Unclean = true
		return s.walkTail(child, len(s.Path)) || s.arrive(child, slot+1)
	case g.filter != nil:
		child := g.only.Load()
		if child == nil || !s.passes(g, segment) {
			return false
		}
		s.note(slot, start, end)
		return s.walk(child, end+1, slot+1)
	}
	child := g.find(segment, s.encoded, s.fold)
	if child == nil {
		return false
	}
	if s.encoded || len(segment) <= g.prefix+g.suffix || segment[0] == '.' {
		s.unnoted = true
	} else {
		s.Vars.Note(slot, start+g.prefix, end-g.suffix)
	}
	return s.walk(child, end+1, slot+1)
}

// passes reports whether a segment passes the filter of g, if it has one.
func (s *Search[T]) passes(g *group[T], segment string) bool {
	if g.filter == nil {
		return true
	}
	if s.encoded {
		segment = pct.Decode(segment)
	}
	return segment != "" && g.filter.Allows(segment)
}

// walkTail tries the children of n on the last segment of path[:end], and theirs on the segments before it. It must
// reach no leaf whose edges do not fit, since such a leaf has not met the rivals of the request.
func (s *Search[T]) walkTail(n *node[T], end int) bool {
	if !n.hasChildren() {
		return false
	}
	slash := strings.LastIndexByte(s.Path[:end], '/')
	if slash < 0 {
		return false
	}
	segment := s.Path[slash+1 : end]
	try := func(child *node[T]) bool { return child != nil && (s.walkTail(child, slash) || s.arrive(child, 0)) }
	if try(s.literalChild(n, segment)) {
		return true
	}
	for _, g := range n.groupList() {
		if s.passes(g, segment) && try(g.find(segment, s.encoded, s.fold)) {
			return true
		}
	}
	return segment != "" && try(n.free.Load())
}

// find returns the child whose prefix and suffix text has.
func (g *group[T]) find(text string, encoded, fold bool) *node[T] {
	if len(text) < g.prefix || len(text) < g.suffix {
		return nil
	}
	if g.prefix == 0 && !encoded && !fold { // as for {tenant}.example.com and {id}.json
		return g.children.findText(text[len(text)-g.suffix:])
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
