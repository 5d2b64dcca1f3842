package index

// This file is the fast walk. It takes literals and free variables, never goes back, and stops where it cannot go on.
// The full walk in walk.go uses it between its choices. Most requests need nothing else.

import (
	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/regular"
)

// Straight is the short cut for a request whose path net/url has decoded, and which is at most capture.MaxSpanned long.
// It returns the Value of the entry that wins, and sets the zero Vars v. For all that needs a second look it returns
// the zero T, and then [Index.Find] decides.
func (x *Index[T]) Straight(method, path, query string, v *capture.Vars) (value T) {
	n, start, _ := x.paths.descend(path, 1, 0, v.Spans(), true)
	if start <= len(path) || x.HasHosts() || query != "" && n.keyed.Load() != nil {
		return value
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
		if query == "" || l.ignoresQuery || v.SetQuery(query) {
			return l.value
		}
		break
	}
	return value
}

// descend follows the segments from path[start:] below n, and notes each free variable from the given slot on. It
// returns the node that it has reached, the start of the segment that it has not taken, and the next slot.
//
// It stops where another way than a literal is open too, unless it is bold. The full walk tries a literal first, so
// what a bold one finds is what that would find first.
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

		free := n.free.Load()
		if free == nil || uint(slot) >= uint(len(spans)) {
			break
		}
		if n.groups.Load() != nil {
			break
		}
		if end == start || path[start] == '.' { // which may start a dot segment, and the router must get to see that
			break
		}
		spans[slot] = regular.NewSpan(start, end)
		slot++
		n, start = free, end+1
	}
	return n, start, slot
}
