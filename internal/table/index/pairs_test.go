package index

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/table/precedence"
	"github.com/uriway/uriway/internal/testkit"
)

// This file tries every pair of some routes on the requests that both match. Adding a route proves things about
// pairs, so a wrong proof shows in one.

// smallRoutes are templates with words for their options.
var smallRoutes = strings.Split(`/ | /a | /a/ | /a/a | /.. | /{b} | /{num} | /{ones} | /{tagged} | /{num:1} | /a{b} | /{b}a | /.{b} | /{b}{tagged} | /{num}{b}
| /{b}/a | /a/{b} | /{b}/{c} | /{b}/ | {/b} | {/num} | {/b,c} | {/num,c} | /a{/b} | {/b}/a | {/b}a | /a{/b}a | /a{/b}{c} | {/b*} | {/tagged*} | /{tagged*}
| /{+b} | /a/{+b} | /{+b}/a | /{+b}a | /a{+b} | /{+b}/{c} | /{+b}/{num} | /{+b}/a{c} | /{+b}{/c} | /{+b}/a/{+c} | /a/{+b}/a | {/b}{+c} | {/b*}/a
| /a{.tagged} | /a{;tagged} | /{b}{.c} | /({b}) | /%28{b}%29 | /a{&k} | /{b}{&k} | /a{/b}{&k} | /a{b}{/c}{&k} | /{b}&k=1
| /a?k | /a{?page} | /{b}{?page} | /{b}?k=1 | /a?{q} | /{b}?{q} | /{b}{?k}1 | /{b}#f
| a.com/{b} | a.com/{+b}/a | {h}.com/a | {h}{.num}.com/a | {h}.1.com/{+b} | {num}.com/a
| /a slash | /a/ slash | /{b} slash | /{b}/ slash | /{+b} slash | /a/{+b} slash | {/b} slash | {/b}/ slash | /{+b}/ slash
| /a/ claim | /{b}/ claim | /a/{+b} claim | /{b} empty | /{b}/ empty slash | /a/{b} empty slash | /{num}/{ones} empty slash
| /{b}1 foreign | /a/{b} foreign slash | /a fence | /a/{+b} fence | /{b}/{+c} fence`, "|")

func smallEntry(t *testing.T, line string) *Entry[string] {
	t.Helper()
	words := strings.Fields(line)
	opts := grammar.Options{AllowEmpty: slices.Contains(words, "empty")}
	opts.Claims = slices.Contains(words, "fence")
	switch {
	case slices.Contains(words, "slash"):
		opts.Slash = layout.OptionalSlash
	case slices.Contains(words, "claim"):
		opts.Slash = layout.ClaimedSlash
	}
	if slices.Contains(words, "foreign") {
		opts.Foreign = &grammar.Foreign{MayBeEmpty: map[string]bool{"b": true}}
		if words[0] == "/{b}1" {
			opts.Foreign = &grammar.Foreign{Stops: map[string]string{"b": "1"}}
		}
	}
	e := newEntryWith(t, "", words[0], opts)
	e.Value = strings.Join(words, " ")
	if e.IsFence = opts.Claims; e.IsFence {
		e.Owners = []uint64{1}
	}
	return e
}

// copyOf returns an entry like e that has never been in an index.
func copyOf(e *Entry[string]) *Entry[string] {
	return &Entry[string]{Value: e.Value, Program: e.Program, Contender: precedence.Contender{Owners: e.Owners, IsFence: e.IsFence}}
}

func smallRequests() (all []Search[string]) {
	usual := []string{"/", "/a", "/1"}
	unusual := strings.Fields("/aa /a1 /11 /a11 /(a) /%28a%29 /a.aa /a;tagged=aa /a&k=1 /%61 /%61a /a%61 /.. /%2E%2E /.a")
	paths := slices.Concat(usual, unusual)
	for _, first := range usual {
		for _, second := range usual {
			paths = append(paths, first+second, first+second+"/", first+second+"/a")
		}
	}
	for _, segment := range unusual {
		paths = append(paths, "/a"+segment, segment+"/a")
	}
	add := func(host, path, query string) {
		s := Search[string]{Method: "GET"}
		s.Target = program.Target{Host: host, Path: path, Query: query, HasQuery: query != "", Decoded: pct.URLPath.Covers(path)}
		all = append(all, s)
	}
	for _, path := range paths {
		add("a.com", path, "")
	}
	for _, path := range []string{"/a", "/1", "/a/a"} {
		add("a.1.com", path, "")
		add("1.com", path, "")
		add("a.com", path, "k=1")
		add("a.com", path, "page=x")
	}
	return all
}

func TestEveryPairOfSmallRoutes(t *testing.T) {
	if testkit.Race {
		t.Skip("it has one goroutine, and the race detector makes it slow")
	}
	requests, relations := smallRequests(), map[[2]*program.Program]regular.Relation{}
	models, matched := []*Entry[string]{}, map[*Entry[string]][]bool{}
	for _, line := range smallRoutes {
		e, x := smallEntry(t, line), new(Index[string])
		models = append(models, e)
		require.NoError(t, x.Add(e))
		for _, s := range requests {
			verdict, _ := e.Program.Match(&s.Target, new(capture.Vars))
			matched[e] = append(matched[e], verdict != program.NoMatch)
			checkSearch(t, x, reference{[]*Entry[string]{e}, relations}, s)
		}
	}
	for name, rank := range map[string]func(a, b *Entry[string]){
		"by their paths":      func(_, _ *Entry[string]) {},
		"by a priority":       func(_, b *Entry[string]) { b.Priority = 1 },
		"by a family's order": func(a, b *Entry[string]) { a.Family, a.Order, b.Family, b.Order = "f", "1", "f", "2" },
	} {
		checked := 0
		for _, first := range models {
			for _, second := range models {
				a, b, x := copyOf(first), copyOf(second), new(Index[string])
				rank(a, b)
				if errors.Join(x.Add(a), x.Add(b)) != nil {
					continue
				}
				for i, s := range requests {
					if matched[first][i] && matched[second][i] {
						checkSearch(t, x, reference{[]*Entry[string]{a, b}, relations}, s)
						checked++
					}
				}
			}
		}
		assert.Greater(t, checked, 10000, name)
	}
}
