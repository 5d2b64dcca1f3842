package router

// This file adds guards, and finds those whose prefixes a request is under. On the routes of its group a guard is one more
// layer of the chain. For any other request, passage.go builds a chain that has it.

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/caller"
	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/table/index"
)

// Guard adds middleware that runs for every request under the prefix of r, whichever route or reply answers it. So no
// catch-all, and no route that another package adds, gets past it. Only [Unguarded] lifts it.
//
// A path counts as it was sent, as it is mended, and as it is once decoded and cleaned: /admin%2Fa.txt is under /admin.
// [Header] conditions do not count. Another host, or a value that breaks the prefix's [Where], is not under the prefix.
//
// On the routes of r, mw takes its turn as that of [Router.Use] does. Elsewhere it sees only the variables of the prefix,
// and the middleware that comes before it on the routes of r runs first. It also sees a preflight, so add CORS before it.
//
// Guard panics if the prefix or the options of r are faulty. The file docs/guards.md has all the rules.
func (r *Router) Guard(mw ...func(http.Handler) http.Handler) {
	layers, here := layersOf(mw), caller.Here()
	for _, l := range layers {
		l.guardOf, l.site = r, here
	}
	t := r.lock()
	defer t.mu.Unlock()
	if len(layers) == 0 {
		return
	}
	if _, err := t.addWard(r); err != nil {
		panic(err)
	}
	t.use(r, layers)
}

// Unguarded lifts guards for one route, or one mounted handler: each guard of its groups, and each whose prefix holds all
// of its requests. So it frees /login from a guard on /{org}, and does not free a catch-all from one on /admin.
func Unguarded() Option { return option("Unguarded", forRoute, func(c *config) { c.unguarded = true }) }

func (t *table) hasGuards() bool { return t.wards.inUse.Load() }

// addWard makes t watch the prefix of g, and returns the way to undo that.
func (t *table) addWard(g *Router) (undo func(), err error) {
	before := g.ward
	if before != nil && before.table == t {
		return func() {}, nil
	}
	p, err := g.reachablePrefix()
	if g.options().strict {
		err = errors.Join(err, g.prefixSlip())
	}
	if err != nil {
		return nil, fmt.Errorf("a guard on %s: %w", g.describe(), err)
	}
	// No route has this pattern, so the variables of the prefix are never taken for those of a route.
	ward := t.newSeat(&t.wards, g, p, fmt.Sprintf("guard %d of %s", g.id, p.bare.Tree.Text))
	for _, e := range ward.scope.entries {
		index.EachNear(&t.index, e, func(b *binding) {
			if b.route != nil && !b.route.group.isUnder(g) {
				b.mayStray.Store(true)
			}
		})
	}
	g.ward = ward
	t.wards.inUse.Store(true)
	return func() {
		g.ward = before
		t.wards.unseat(ward)
		t.wards.inUse.Store(len(t.wards.byKey) > 0)
	}, nil
}

// mayStray reports whether a request that b, which is in the index, takes straight may be under the prefix of a guard
// outside its groups.
func (t *table) mayStray(b *binding) bool {
	may := faultsOf(&program.Target{Path: pathOf(b.template)}, nil) != 0 // //admin/{x} is under /admin once it is mended
	index.EachNear(&t.wards.index, &b.entry, func(s *scope) {
		may = may || slices.ContainsFunc(s.seats.Load().all, func(ward *seat) bool { return !b.route.group.isUnder(ward.group) })
	})
	return may
}

// A crossing says that a request is under the prefix of a ward.
type crossing struct {
	ward      *seat
	part      program.Target // that holds the variables of the prefix
	isInDoubt bool           // another reading of the path gives them other values
}

// crossings returns the wards that a request is under, in the order of their groups, but for those that have the route b.
// That may be nil.
func (t *table) crossings(target *program.Target, b *binding) (all []crossing) {
	if !t.hasGuards() || b != nil && !b.mayStray.Load() && isPlain(target) {
		return nil
	}
	sent := *target
	sent.Query, sent.HasQuery, sent.MayBeHTTPS = "", false, true
	if !strings.HasPrefix(sent.Path, "/") { // as for OPTIONS *, which is for the whole site
		sent.Path = "/"
	}
	first := map[*scope]crossing{}
	// The mended path comes first, since it is the one that a reply is about.
	readings := []program.Target{mended(sent), sent, opened(sent, sent.Path)}
	for i, reading := range readings {
		if slices.Index(readings, reading) < i {
			continue
		}
		t.wards.index.Each(&index.Search[*scope]{Target: reading}, func(e *index.Entry[*scope]) {
			c, isKnown := first[e.Value]
			if !isKnown {
				c.part, _ = e.Value.read(reading, new(capture.Vars)) // the index has said that it is under it
			} else if !maps.Equal(e.Value.valuesIn(c.part), e.Value.valuesIn(reading)) {
				c.isInDoubt = true
			}
			first[e.Value] = c
		})
	}
	for scope, c := range first {
		for _, c.ward = range scope.seats.Load().all {
			if b == nil || !b.route.group.isUnder(c.ward.group) {
				all = append(all, c)
			}
		}
	}
	slices.SortFunc(all, func(a, b crossing) int { return cmp.Compare(a.ward.group.id, b.ward.group.id) })
	return all
}

// isPlain reports whether a path reads the same however it is decoded and cleaned.
func isPlain(t *program.Target) bool {
	return (t.Decoded || !strings.Contains(t.Path, "%")) && faultsOf(t, nil) == 0
}

var climbs = badRequest(errors.New(`the path holds a ".." segment`))

// refuseDoubt returns the 400 for a request that has reached b by a path on which a guard and a handler may disagree, or nil.
// A file server at /assets/{file} reads ..%2Fadmin%2Fa.txt from wherever its own root is, which no prefix can foresee.
func (t *table) refuseDoubt(s *search, b *binding) *answer {
	if isPlain(&s.Target) {
		return nil
	}
	if hasParentSegment(pct.Decode(s.SentPath())) {
		return climbs
	}
	for _, c := range t.crossings(&s.Target, b) {
		if c.isInDoubt {
			return badRequest(errors.New("the start of the path has other values once it is decoded and cleaned"))
		}
	}
	return nil
}
