package compat

// This file gives each chi route a text that sorts as chi would try it.
//
// chi walks a tree from the left, a character at a time, and goes back from a dead end. At each place it tries the end
// of a pattern, then literal text, then variables with a regexp, then those without, then *. Variables of one kind are
// tried in the order of adding, except that one which a slash does not end goes before the last which a slash does.

import (
	"fmt"
	"math"
	"net/http"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/uriway/uriway/internal/bridge/adapt"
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

// A chiTree is one router or subrouter. It remembers the variables that its routes have at each place.
type chiTree struct {
	router *router.Router
	family string

	added    uint32
	siblings map[string]*siblings       // by the order up to and including their step
	routes   map[string][]*router.Route // by place
	taken    map[string]taker           // the places of what is mounted
	replies  map[int]http.Handler
	inner    []*chiTree
	stand    *chiStand // nil until it is mounted

	isWrapped   atomic.Bool // it has served a request from inside a mounted handler
	noteWrapped sync.Once
}

// chiLock guards all trees. A router asks a tree while it holds its own lock, so this one is never held in a call to a router.
var chiLock sync.Mutex

// A taker says what Mount has put at a place.
type taker uint8

const (
	free       taker = iota
	index            // a subrouter has the prefix, with or without its slash
	below            // it has all below the prefix
	belowIndex       // and its index too, as it has unless its pattern ends in a slash
)

type siblings struct {
	places    map[[2]string]string // by regexp and end
	endInPath int                  // how many a slash ends
}

var chiFamilies atomic.Uint64

// chiTreeOf returns the tree of a router, so that all of its Chis have one order.
func chiTreeOf(r *router.Router) *chiTree {
	fresh := &chiTree{
		router: r, family: fmt.Sprint("chi ", chiFamilies.Add(1)),
		siblings: map[string]*siblings{}, routes: map[string][]*router.Route{}, taken: map[string]taker{}, replies: map[int]http.Handler{},
	}
	if r == nil {
		return fresh
	}
	adapt.Memo(r).CompareAndSwap(nil, fresh)
	tree, _ := adapt.Memo(r).Load().(*chiTree)
	return tree
}

// replace gives a route its place, and removes those that it leaves no request. With nil it removes all, as a Mount does.
func (t *chiTree) replace(place string, rt *router.Route) {
	chiLock.Lock()
	earlier := t.routes[place]
	delete(t.routes, place)
	chiLock.Unlock()
	kept := slices.DeleteFunc(earlier, func(old *router.Route) bool {
		isReplaced := rt == nil || (rt.Method() == "" || rt.Method() == old.Method()) && adapt.Covers(rt, old)
		if isReplaced {
			t.router.Remove(old)
		}
		return isReplaced
	})
	chiLock.Lock()
	defer chiLock.Unlock()
	if rt != nil {
		t.routes[place] = slices.Concat(t.routes[place], kept, []*router.Route{rt})
	}
}

func (t *chiTree) takenBy(place string) taker {
	chiLock.Lock()
	defer chiLock.Unlock()
	return t.taken[place]
}

// order returns the order of a route that is added at a place. Of two equal patterns, the later wins.
func (t *chiTree) order(place string) string {
	chiLock.Lock()
	defer chiLock.Unlock()
	t.added++
	return fmt.Sprintf("%s%c%08x", place, endStep, math.MaxUint32-t.added)
}

// place returns the steps that lead to a pattern.
func (t *chiTree) place(tokens []token) string {
	chiLock.Lock()
	defer chiLock.Unlock()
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
