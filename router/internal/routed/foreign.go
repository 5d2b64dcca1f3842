package routed

// This file reads the Pattern that another router has given a request.

import (
	"regexp"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/template/syntax"
)

var (
	restWildcard = regexp.MustCompile(`{([^{}]+)\.\.\.}`)
	wildcard     = regexp.MustCompile(`{([\pL\pN_-]+)`)
)

var (
	foreignRoutes sync.Map // by pattern. chi writes the pattern of a subrouter anew for each request.
	foreignCount  atomic.Int64
)

// foreignRoute returns the route for a pattern of ServeMux or another router, or nil.
func foreignRoute(pattern string) *Receiver {
	const most = 20_000 // a program has fewer, unless it makes them up from requests
	if found, ok := foreignRoutes.Load(pattern); ok {
		r, _ := found.(*Receiver)
		return r
	}
	if foreignCount.Add(1)%most == 0 {
		foreignRoutes.Clear()
	}
	r := newForeign(pattern)
	foreignRoutes.Store(pattern, r)
	return r
}

func newForeign(pattern string) *Receiver {
	text := pattern[max(strings.IndexAny(pattern, " \t"), 0):]
	text = restWildcard.ReplaceAllString(strings.TrimSuffix(strings.TrimSpace(text), "{$}"), "{+$1}")
	p := compileForeign(text)
	if p == nil { // then it only lists the names, and their values come from PathValue
		text = "/%00"
		for _, groups := range wildcard.FindAllStringSubmatch(pattern, -1) {
			text += "/{" + groups[1] + "}"
		}
		p = compileForeign(text)
	}
	if p == nil {
		return nil
	}
	return &Receiver{Pattern: pattern, Mode: byAnother, Program: p}
}

func compileForeign(text string) *program.Program {
	tree, err := syntax.Parse(text, syntax.Loose)
	if err != nil {
		return nil
	}
	p, _ := program.Compile(tree, grammar.Options{Greedy: true, Mode: layout.Mode{HTTP: true}})
	return p
}
