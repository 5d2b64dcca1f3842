package index

// This file is the fast walk. It takes literals and free variables, never goes back, and stops where it cannot go on.
// The full walk in walk.go uses it between its choices. Most requests need nothing else.

import (
	"github.com/uriway/uriway/internal/capture"
	"github.com/uriway/uriway/internal/regular"
)

// Straight is the short cut for a request whose path net/url has decoded, and which is at most capture.MaxSpanned long.
// It returns the Value of the entry that wins, and sets the zero Vars v. It declines all that needs a second look,
// and then [Index.Find] decides.
func (x *Index[T]) Straight(method, path, query string, v *capture.Vars) (value T, ok bool) {
	n, start, _ := x.paths.descend(path, 1, 0, v.Spans(), true)
	if start <= len(path) || x.HasHosts() || query != "" && n.keyed.Load() != nil {
		return value, false
	}
	bit := methodBit(method)
	for l := n.leaves.Load(); l != nil && bit != otherMethod; l = n.after(l) {
		if l.methods&bit == 0 {
			continue
		}
		if !l.complete || l.contested.Load() {
			break
		}
		v.Noted(l.schema, l.names, path, true)
		return l.value, query == "" || l.ignoresQuery || v.SetQuery(query)
	}
	return value, false
}

// descend follows the segments from path[start:] below n, and notes each free variable from the given slot on. It
// returns the node that it has reached, the start of the segment that it has not taken, and the next slot.
//
// It stops where another way than a literal is open too, unless it is bold. The full walk tries a literal first, so
// what a bold one finds is what that would find first.
//
// All that it calls is inlined, so it runs in registers.
func (n *node[T]) descend(path string, start, slot int, spans *regular.Spans, bold bool) (*node[T], int, int) {
	for start <= len(path) {
		// Find the end of the segment and its fingerprint together, a word at a time.
		var sign fingerprint
		end := start
		for {
			var w word
			switch left := len(path) - end; {
			case left >= wordSize:
				w = wordAt(path, end)
			case len(path) >= wordSize:
				w = wordAt(path, len(path)-wordSize).last(left)
			default:
				w = shortWord(path[end:])
			}
			if marks := w.slashes(); marks != 0 {
				end += marks.first()
				sign.rest = w.before(marks)
				break
			}
			sign = sign.with(w)
			end += wordSize
		}
		sign.length = end - start

		var next *node[T]
		if table := n.literals.slots.Load(); table != nil {
			for i, slots := sign.home(), *table; ; i++ {
				next = slotAt(slots, i).Load()
				if next == nil || next.print == sign && sameStart(next.key, path, start) {
					break
				}
			}
		}

		if next == nil {
			next = n.free.Load()
			// A dot may start a dot segment, which the router must get to see.
			if next == nil || end == start || path[start] == '.' || n.groups.Load() != nil || uint(slot) >= uint(len(spans)) {
				break
			}
			spans[slot] = regular.NewSpan(start, end)
			slot++
		} else if !bold && (n.free.Load() != nil || n.groups.Load() != nil) {
			break
		}
		n = next
		start = end + 1
	}
	return n, start, slot
}
