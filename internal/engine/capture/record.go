package capture

// This file is how a matcher fills Vars.

import (
	"strings"

	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/internal/pct"
)

// An overflow holds what does not fit the spans: captures that are too many or too far in, the members of
// lists, and replaced values. It is not changed once the Vars have been handed on.
type overflow struct {
	bounds   [][2]int32 // by slot; the end is one more than the offset, so that zero is no capture
	members  []regular.Mark
	replaced []replacement
	items    []string // of a long query, by their keys
}

func newOverflow(slots int) *overflow { return &overflow{bounds: make([][2]int32, slots)} }

// MaxSpanned is the longest path whose offsets fit a span, with room for a host.
const MaxSpanned = regular.MaxSpanned / 2

// Start readies v for a match of a text, as it was sent.
func (v *Vars) Start(s *Schema, text, host string) {
	*v = Vars{schema: s, names: s.Names, text: text, host: host}
	if int(s.Slots) > len(v.spans) || len(text)+len(host) > MaxSpanned || s.Members {
		v.more = newOverflow(int(s.Slots))
	} else if strings.IndexByte(text, '%') < 0 {
		v.state = plainPath
	}
}

// ReadText matches the text from start to end, and reports whether it fits. If so, v has its captures.
func (v *Vars) ReadText(m *regular.Machine, start, end int) bool {
	return v.readPart(m, v.text[:end], start)
}

// ReadHost is ReadText for the host.
func (v *Vars) ReadHost(m *regular.Machine, host string) bool {
	v.host = host
	return v.readPart(m, host, 0)
}

func (v *Vars) readPart(m *regular.Machine, text string, start int) bool {
	if v.more == nil && m.Scan(text, start, &v.spans) {
		return true
	}
	run := regular.NewMatcher()
	defer run.Release()
	if !run.Run(m.Automaton, text[start:]) {
		return false
	}
	v.record(run.Marks, start)
	return true
}

// longQuery is more than people type, or forms send.
const longQuery = 2 << 10

// SetQuery sets the query in which keys are looked up, and reports whether each '%' in it starts a triplet.
func (v *Vars) SetQuery(query string) (wellFormed bool) {
	v.query = query
	if len(query) > longQuery && v.schema.Query.HasManyKeys() {
		v.groupItems()
	}
	if strings.IndexByte(query, '%') >= 0 {
		return pct.WellFormed(query)
	}
	if strings.IndexByte(query, '+') < 0 {
		v.state |= plainQuery
	}
	return true
}

// Spans returns the place in which a caller may note captures by itself.
func (v *Vars) Spans() *regular.Spans { return &v.spans }

// Note records a capture that a caller has found by itself, before it knows the template. A slot that is beyond
// the spans is ignored.
func (v *Vars) Note(slot, start, end int) {
	if uint(slot) < uint(len(v.spans)) {
		v.spans[slot] = regular.NewSpan(start, end)
	}
}

// NoteHost is Note for a variable of the host.
func (v *Vars) NoteHost(host string, slot, start, end int) {
	v.host = host
	v.Note(slot, start, end)
}

// Noted makes v the match of a path whose captures have been noted. The path is at most MaxSpanned long, and
// either net/url has decoded it or it is as it was sent.
func (v *Vars) Noted(s *Schema, names *Names, path string, decoded bool) {
	v.schema = s
	v.names = names
	v.text = path
	if decoded {
		v.state = plainPath | wasDecoded
	}
}

// NotedPlain is Noted for a path, as it was sent, whose captures have no escapes.
func (v *Vars) NotedPlain(s *Schema, path string) {
	v.Noted(s, s.Names, path, false)
	v.state = plainPath
}

// CopyNotes resets v to the first n notes of other.
func (v *Vars) CopyNotes(other *Vars, n int) {
	*v = Vars{}
	copy(v.spans[:n], other.spans[:])
}

// Took reports whether a slot took part in the match.
func (v *Vars) Took(slot int16) bool {
	_, end := v.Bounds(slot)
	return end >= 0
}

// record stores the marks of a part that starts at an offset.
func (v *Vars) record(marks []regular.Mark, offset int) {
	start := 0
	for _, m := range marks {
		m.Offset += int32(offset)
		switch {
		case m.Member:
			v.more.members = append(v.more.members, m)
		case m.End:
			v.set(int(m.Slot), start, int(m.Offset))
		default:
			start = int(m.Offset)
		}
	}
}

// set stores a capture. An end of -1 removes it.
func (v *Vars) set(slot, start, end int) {
	if v.more != nil {
		v.more.bounds[slot] = [2]int32{int32(start), int32(end + 1)}
	} else {
		v.spans[slot] = regular.NewSpan(start, end)
	}
}

// Bounds returns a capture. Its end is -1 if there is none.
func (v *Vars) Bounds(slot int16) (start, end int) {
	if v.more != nil {
		return int(v.more.bounds[slot][0]), int(v.more.bounds[slot][1]) - 1
	}
	return v.spans[slot].Bounds()
}
