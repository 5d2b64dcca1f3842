package index

// This file is the first way of the walk. It takes the first host and the first child that fit, one segment at a time, and
// never goes back. The full walk in walk.go uses it between its choices. Most requests need nothing else.

import (
	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/engine/regular"
)

// Straight is the first way of the walk, for a request whose path net/url has decoded, and which is at most
// capture.MaxSpanned long. The host is as it was sent, or "" for none. It returns the Value of the entry that wins, and sets
// the zero Vars v. For all that needs a second look it returns the zero T, and then [Index.Find] decides.
func (x *Index[T]) Straight(method, host, path, query string, v *capture.Vars) (value T) {
	n := &x.paths
	if x.HasHosts() {
		if n, host = x.firstFor(host); n == nil {
			return value
		}
	}
	n, start, _ := n.descend(path, 1, 0, v.Spans(), true)
	if start <= len(path) || query != "" && n.keyed.Load() != nil {
		return value
	}
	bit := methodBit(method)
	for l := n.leaves.Load(); l != nil && bit != otherMethod; l = n.after(l) {
		if l.methods&bit == 0 {
			continue
		}
		if l.contested.Load() {
			break
		}
		v.Noted(l.schema, l.names, path, true)
		if l.complete || l.host != nil && l.host.note(host, v) {
			if query == "" || l.ignoresQuery || v.SetQuery(query) {
				return l.value
			}
		} else if l.isPlain && l.confirms(host, path, query, v) {
			return l.value
		}
		break
	}
	return value
}

// confirms matches what the walk has left open of a plain leaf.
func (l *leaf[T]) confirms(host, path, query string, v *capture.Vars) bool {
	t := program.Target{Host: host, Path: path, Decoded: true, Query: query, HasQuery: query != ""}
	if l.exact {
		return l.entry.Program.Finish(&t, v) == program.Match
	}
	verdict, _ := l.entry.Program.Match(&t, v)
	return verdict == program.Match
}

// descend follows the segments from path[start:] below n, and notes each variable from the given slot on. It
// returns the node that it has reached, the start of the segment that it has not taken, and the next slot.
//
// It stops where more than one way is open, unless it is bold. Then it takes the way that the full walk tries first, so what
// it finds is what that would find first.
//
// Nearly all that it calls is inlined, so it runs in registers.
func (n *node[T]) descend(path string, start, slot int, spans *regular.Spans, bold bool) (*node[T], int, int) {
	var final word
	if len(path) >= wordSize {
		final = wordOf(path[len(path)-wordSize:])
	} else {
		final = endOf(path)
	}
	for start <= len(path) {
		// Find the end of the segment and its fingerprint together, a word at a time.
		var sign fingerprint
		end := start
		for {
			var w word
			if left := len(path) - end; left >= wordSize {
				w = wordOf(path[end : end+wordSize])
			} else {
				w = final.last(left)
			}
			if marks := w.ends(); marks != 0 {
				end += marks.first()
				sign.rest = w.before(marks)
				break
			}
			sign = sign.with(w)
			end += wordSize
		}

		if table := n.literals.slots.Load(); table != nil {
			slots, i := *table, sign.home()
			literal := slotAt(slots, i).Load()
			for literal != nil && literal.print != sign {
				i++
				literal = slotAt(slots, i).Load()
			}
			if literal != nil {
				// Joined by &&, each pair of conditions would be computed as a value first, which is slower.
				if !bold {
					if n.free.Load() != nil || n.groups.Load() != nil {
						break
					}
				}
				if max(len(literal.key), end-start) >= exactPrint {
					if literal.key != path[start:end] {
						break
					}
				}
				n, start = literal, end+1
				continue
			}
		}

		if end == start || path[start] == '.' { // which may start a dot segment, and the router must get to see that
			break
		}
		next, span := n.free.Load(), regular.NewSpan(start, end)
		if n.groups.Load() != nil {
			if !bold {
				break
			}
			if child, g := n.firstFit(path[start:end]); g != nil {
				if end-start <= g.prefix+g.suffix { // its variable is empty
					break
				}
				next, span = child, regular.NewSpan(start+g.prefix, end-g.suffix)
			}
		}
		if next == nil || uint(slot) >= uint(len(spans)) {
			break
		}
		spans[slot] = span
		slot++
		n, start = next, end+1
	}
	return n, start, slot
}

// firstFit returns the first child that fits a segment among the groups that are tried before a free variable, and its group.
func (n *node[T]) firstFit(segment string) (*node[T], *group[T]) {
	for _, g := range n.groupList() {
		switch {
		case g.kind > freeKind:
			return nil, nil
		case g.filter != nil:
			if g.filter.Allows(segment) {
				return g.only.Load(), g
			}
		default:
			if child := g.find(segment, false, false); child != nil {
				return child, g
			}
		}
	}
	return nil, nil
}
