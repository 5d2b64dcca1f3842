package index

// This file is the step of the walk that takes the host.

import (
	"strings"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/engine/regular"
)

// firstFor returns the node from which the walk for a host starts, and the name in that host. It returns nil for a host
// that must be put in its normal form first.
func (x *Index[T]) firstFor(host string) (*node[T], string) {
	name, end := host, len(host)
	for end > 0 && host[end-1]-'0' <= 9 {
		end--
	}
	if end > 0 && host[end-1] == ':' {
		name = host[:end-1]
	}
	var unusual byte
	for _, c := range []byte(name) {
		unusual |= isUnusual[c]
	}
	switch {
	case host == "":
		return &x.paths, ""
	case unusual != 0 || name == "" || strings.HasSuffix(name, "."):
		return nil, ""
	}
	if x.hosts.literals.slots.Load() != nil {
		if child := x.hosts.literals.findText(name); child != nil {
			return child, name
		}
	}
	for _, g := range x.hosts.groupList() {
		if child := g.find(name, false, false); child != nil {
			return child, name
		}
	}
	return &x.paths, name
}

// isUnusual is 0 for the bytes of a host name in lower case, and 1 for the others.
var isUnusual = func() (table [256]byte) {
	for c := range table {
		if !strings.ContainsRune("abcdefghijklmnopqrstuvwxyz0123456789-._", rune(c)) {
			table[c] = 1
		}
	}
	return table
}()

// A simpleHost is a literal name, or one variable between two literals. The walk has compared those, so all that is left is
// to note the variable, as it does for a segment.
type simpleHost struct {
	prefix, suffix int
	slot           int // -1 if there is no variable
	constraint     *regular.Constraint
}

// simpleHostOf returns the host of a template, or nil if it has none that is simple.
func simpleHostOf(g grammar.Grammar) *simpleHost {
	if g.Origin == nil || g.NeedsPort || g.NeedsScheme || g.Foreign != nil || !g.SpansSuffice() {
		return nil
	}
	h := &simpleHost{slot: -1}
	for _, e := range g.Origin {
		switch {
		case e.Op == nil && h.slot < 0:
			h.prefix += len(e.Text)
		case e.Op == nil:
			h.suffix += len(e.Text)
		case h.slot >= 0 || !e.IsSingle() || e.Op.First != "" || !g.IsSimple(&g.Occurrences[e.First]):
			return nil
		default:
			h.slot, h.constraint = int(g.Occurrences[e.First].Slot), g.ConstraintOf(&g.Occurrences[e.First])
		}
	}
	return h
}

// note notes the variable in a usual name, and reports whether it fits.
func (h *simpleHost) note(name string, v *capture.Vars) bool {
	if h.slot < 0 {
		return true
	}
	end := len(name) - h.suffix
	if end <= h.prefix || len(name) > capture.MaxSpanned || h.constraint != nil && !h.constraint.Allows(name[h.prefix:end]) {
		return false
	}
	v.NoteHost(name, h.slot, h.prefix, end)
	return true
}
