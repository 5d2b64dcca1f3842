package router

// This file keeps the prefix of an Exclusive group from the routes outside it. A fence is a route of last resort, which
// serves nothing.

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/engine/program"
)

// addFence gives g its fence in t, if it is Exclusive and has none yet. It returns the way to undo that, which is right
// only if each later fence has been undone.
func (t *table) addFence(g *Router) (undo func()) {
	if !g.own.exclusive || g == t.root || g.fencedIn == t {
		return func() {}
	}
	p, err := g.compilePrefix(true)
	if err != nil { // adding a route reports it, and so does Check
		return func() {}
	}
	text := p.bare.Tree.Text
	if !p.isBareOwn {
		text = strings.TrimSuffix(text, "/") + "/"
	}
	rules, _ := json.Marshal(p.PrefixRules) // they are texts, numbers and flags
	key := p.key() + string(rules)
	twins, list, wasIn := t.twins[key], t.fenceList(), g.fencedIn

	var fence *binding
	var indexed []*binding
	for _, prog := range p.programs() {
		fence = &binding{table: t, fenceOf: g, pattern: text, options: p.options}
		fence.setEntry(prog, "", g)
		fence.entry.IsFence = true
		if p.Foreign != nil || !keepOutAll(twins) {
			_ = t.index.Add(&fence.entry) // a fence conflicts with nothing
			indexed = append(indexed, fence)
		}
	}
	if indexed != nil && p.Foreign == nil {
		t.twins[key] = append(twins, g)
	}
	t.hasClaims.Store(true)
	t.fences.Store(new(append(list, fence)))
	g.fencedIn = t
	return func() {
		for _, fence := range indexed {
			t.index.Remove(&fence.entry)
		}
		t.fences.Store(new(slices.Clip(list)))
		t.twins[key], g.fencedIn = twins, wasIn
	}
}

// keepOutAll reports whether the equal fences of some groups leave nothing for one more to do. A fence spares only the
// routes of its own group, and no route is in two groups that stand side by side. So a request under the prefix of 2,000
// such groups meets two fences.
func keepOutAll(groups []*Router) bool {
	n := len(groups)
	return n > 1 && !groups[n-1].isUnder(groups[n-2]) && !groups[n-2].isUnder(groups[n-1])
}

func (t *table) fenceList() []*binding {
	if list := t.fences.Load(); list != nil {
		return *list
	}
	return nil
}

// dodged returns the fence that would have kept a request from its route b, had its path been spelt as a handler may read
// it, and that path. A file server reads //admin/x and /admin%2Fx as /admin/x. In one segment, as for /{slug}, %2F is data.
func (d *detour) dodged(s *search, b *binding) (fence *binding, path string) {
	if b == nil || d.table.fences.Load() == nil {
		return nil, ""
	}
	decoded := s.Target
	for name := range s.Vars.Segments() {
		decoded = opened(decoded, s.Vars.Raw(name))
	}
	for _, reading := range [...]program.Target{mended(s.Target), decoded} {
		if reading.Path == s.Path {
			continue
		}
		again := s.Again(reading)
		if fence := d.table.index.FenceAgainst(&again, &b.entry); fence != nil {
			d.vary = fence.Headers.AppendNames(slices.Clip(d.vary))
			return fence.Value, reading.SentPath()
		}
	}
	return nil, ""
}
