package compat

// This file gives each chi route a text that sorts as chi would try it.
//
// chi walks a tree from the left, a character at a time, and goes back from a dead end. At each place it tries the end
// of a pattern, then literal text, then variables with a regexp, then those without, then *. Variables of one kind are
// tried in the order of adding, except that one which a slash does not end goes before the last which a slash does.

import (
	"fmt"
	"math"
	"runtime"
	"sync"
	"sync/atomic"
	"weak"

	"github.com/uriway/uriway/router"
)

// The steps of an order, as chi tries them.
const (
	endStep byte = '0' + iota
	literalStep
	regexpStep
	plainStep
	catchAllStep
	lastStep // after all the routes of a subrouter
)

// A chiTree remembers the variables that the routes of one router have at each place.
type chiTree struct {
	family string

	mu       sync.Mutex
	added    uint32
	siblings map[string]*siblings                    // by the order up to and including their step
	routes   map[string][]weak.Pointer[router.Route] // by place
	mounted  map[string]bool                         // the places of subrouters
}

type siblings struct {
	places    map[[2]string]string // by regexp and end
	endInPath int                  // how many a slash ends
}

var (
	chiTrees    sync.Map // weak.Pointer[router.Router] to *chiTree, so that all Chis of one router have one order
	chiFamilies atomic.Uint64
)

func chiTreeOf(r *router.Router) *chiTree {
	key := weak.Make(r)
	found, known := chiTrees.LoadOrStore(key, newChiTree(fmt.Sprint("chi ", chiFamilies.Add(1))))
	if !known && r != nil {
		runtime.AddCleanup(r, func(key weak.Pointer[router.Router]) { chiTrees.Delete(key) }, key)
	}
	tree, _ := found.(*chiTree)
	return tree
}

func newChiTree(family string) *chiTree {
	return &chiTree{family: family, siblings: map[string]*siblings{}, routes: map[string][]weak.Pointer[router.Route]{}, mounted: map[string]bool{}}
}

// remember notes that a route has a place.
func (t *chiTree) remember(place string, rt *router.Route) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.routes[place] = append(t.routes[place], weak.Make(rt))
}

// giveToSubrouter removes the routes of a place from r, as chi replaces them.
func (t *chiTree) giveToSubrouter(place string, r *router.Router) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, rt := range t.routes[place] {
		r.Remove(rt.Value())
	}
	delete(t.routes, place)
	t.mounted[place] = true
}

func (t *chiTree) hasSubrouter(place string) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.mounted[place]
}

// order returns the order of a route that is added at a place. Of two equal patterns, the later wins.
func (t *chiTree) order(place string) string {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.added++
	return fmt.Sprintf("%s%c%08x", place, endStep, math.MaxUint32-t.added)
}

// place returns the steps that lead to a pattern.
func (t *chiTree) place(tokens []token) string {
	t.mu.Lock()
	defer t.mu.Unlock()
	var order []byte
	for i, v := range tokens {
		switch {
		case !v.isVariable:
			for _, c := range []byte(v.text) {
				order = append(order, literalStep, c)
			}
		case v.text == catchAll:
			order = append(order, catchAllStep)
		case v.hasExpr:
			order = t.appendPlace(append(order, regexpStep), v.expr, endOf(tokens, i))
		default:
			order = t.appendPlace(append(order, plainStep), "", endOf(tokens, i))
		}
	}
	return string(order)
}

// appendPlace appends the place of a variable among its siblings.
func (t *chiTree) appendPlace(order []byte, expr, end string) []byte {
	s := t.siblings[string(order)]
	if s == nil {
		s = &siblings{places: map[[2]string]string{}}
		t.siblings[string(order)] = s
	}
	key := [2]string{expr, end}
	if s.places[key] == "" && end == "/" {
		s.endInPath++
		s.places[key] = fmt.Sprintf("%08x%08x", s.endInPath, uint32(math.MaxUint32))
	} else if s.places[key] == "" {
		s.places[key] = fmt.Sprintf("%08x%08x", s.endInPath, len(s.places))
	}
	return append(order, s.places[key]...)
}
