package router

// This file finds a route by its name.

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/brief"
)

// named returns the route with a name. It tries the name after each NamePrefix around r, the innermost first.
func (r *Router) named(name string) (*Route, error) {
	t := r.current()
	var prefixes []string
	for g := range r.outwards {
		if g.config.namePrefix != "" {
			prefixes = slices.Insert(prefixes, 0, g.config.namePrefix)
		}
	}
	for n := len(prefixes); n >= 0; n-- {
		if found, ok := t.names.Load(strings.Join(prefixes[:n], "") + name); ok {
			rt, _ := found.(*Route)
			return rt, nil
		}
	}
	other := nearest(name, func(yield func(string) bool) {
		for key := range t.names.Range {
			if known, _ := key.(string); !yield(known) {
				return
			}
		}
	})
	if other == "" {
		return nil, fmt.Errorf("no route is named %s; name one with the Name option", brief.Quote(name))
	}
	return nil, fmt.Errorf("no route is named %s; the nearest name is %s", brief.Quote(name), brief.Quote(other))
}

// nearest returns the one of names that is most like a wrong one, or "".
func nearest(wrong string, names iter.Seq[string]) (best string) {
	least := 0
	for name := range names {
		if d := distance(wrong, name); best == "" || d < least || d == least && name < best {
			best, least = name, d
		}
	}
	return best
}

// distance returns the number of edits between the starts of two names.
func distance(a, b string) int {
	const compared = 100
	a, b = strings.ToLower(a[:min(len(a), compared)]), strings.ToLower(b[:min(len(b), compared)])
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
