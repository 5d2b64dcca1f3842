package router

// This file says in words what the router does with a request.

import (
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/table/header"
	"github.com/uriway/uriway/internal/table/index"
	"github.com/uriway/uriway/match"
)

// mostListed keeps an explanation to a few lines.
const mostListed = 5

// Explain says in a few lines what the router does with a request, and why. It gives the route that wins, with its place
// and variables, the guards that it meets, and the rule by which each rival lost. For a miss it gives the status, and the nearest routes with
// what the request lacks for each. It leaves the request as it is, and runs no middleware.
//
// The text is for logs and development, and its wording may change. It shows your routes and file names, so do not
// send it to strangers. For a miss it looks at every route.
func (r *Router) Explain(req *http.Request) string {
	if req == nil {
		return "there is no request"
	}
	var s search
	t := r.current()
	b, a := t.route(req, &s)
	target := s.SentPath()
	if s.HasQuery {
		target += "?" + s.Query
	}
	lines := []string{plain(s.Method+" "+s.Host+target) + ": "}
	if b != nil {
		lines[0] += "reaches " + b.describe()
		lines = append(lines, b.explainVars(match.Vars(s.Vars))...)
	} else {
		lines[0] += t.explainAnswer(req, &s, a)
	}
	lines = append(lines, t.explainGuards(&s, b)...)
	const longest = 8 << 10 // each route is matched several times
	if strings.HasPrefix(s.Path, "/") && len(target) <= longest && t.describe(req, new(search)) == nil {
		lines = append(lines, t.explainLosses(&s)...)
		if b == nil {
			lines = append(lines, t.explainMisses(&s)...)
		}
	}
	return strings.Join(lines, "\n  ")
}

// plain returns a short form of a text that is safe on one line of a log.
func plain(text string) string {
	quoted := brief.Quote(text)
	return quoted[1 : len(quoted)-1]
}

func (b *binding) describe() string {
	return fmt.Sprintf("%s (%s)", brief.Text(b.pattern), b.route.place())
}

func (b *binding) explainVars(vars match.Vars) (lines []string) {
	var values []string
	for name, text := range vars.All() {
		if list := vars.List(name); len(list) > 1 {
			values = append(values, name+"="+brief.List(list))
		} else {
			values = append(values, name+"="+brief.Quote(text))
		}
	}
	if values != nil {
		lines = append(lines, "variables: "+strings.Join(values, " "))
	}
	if b.chain.Load().isPending {
		lines = append(lines, "501: the route is declared, and has no handler")
	}
	if err := b.decodeError(vars); err != nil {
		lines = append(lines, "400: "+err.Error())
	}
	return lines
}

// decodeError returns why the typed handler of b would refuse some variables, or nil.
func (b *binding) decodeError(vars match.Vars) error {
	if b.params == nil {
		return nil
	}
	return vars.Decode(reflect.New(b.params).Interface())
}

func (t *table) explainAnswer(req *http.Request, s *search, a *answer) string {
	text := strconv.Itoa(a.status) + " " + http.StatusText(a.status)
	switch {
	case a.location != "":
		text += ", to " + brief.Text(t.locationOf(req, s, a))
	case a.allow != "":
		text += "; the URL allows " + a.allow
	case a.cause != nil:
		text += "; " + a.cause.Error()
	}
	if a.fence != nil {
		text += "; the Exclusive group " + brief.Quote(a.fence.pattern) + " owns the path"
	}
	return text
}

// explainGuards names the guards that a request meets, in their order. Its route is b, or nil.
func (t *table) explainGuards(s *search, b *binding) (lines []string) {
	if !t.hasGuards() {
		return nil
	}
	var own []*layer
	if b != nil {
		own = b.chain.Load().layers
	}
	defer t.root.lock().mu.Unlock()
	for _, l := range passage(own, t.crossings(&s.Target, b), b) {
		if !l.isPlain() {
			lines = append(lines, fmt.Sprintf("guard: of %s (%s)", brief.Text(l.guardOf.ward.scope.bare.Tree.Text), l.site))
		}
	}
	return shorten(slices.Compact(lines), 2*mostListed)
}

func (t *table) explainLosses(s *search) (lines []string) {
	losses := t.index.Losses(s)
	slices.SortFunc(losses, func(a, b index.Loss[*binding]) int { return cmp.Compare(a.ID, b.ID) })
	for _, loss := range losses {
		if !loss.IsFence {
			lines = append(lines, "lost: "+loss.Value.describe()+": "+loss.Rule)
		}
	}
	return shorten(lines, 2*mostListed)
}

// explainMisses lists the routes for which the request lacks least.
func (t *table) explainMisses(s *search) (lines []string) {
	seen, misses := map[*binding]bool{}, map[*binding][]string{}
	t.index.All(func(e *index.Entry[*binding]) {
		if b := e.Value; !e.IsFence && !seen[b] {
			seen[b] = true
			if list := b.misses(s); list != nil {
				misses[b] = list
			}
		}
	})
	nearest := slices.SortedFunc(maps.Keys(misses), func(a, b *binding) int {
		return cmp.Or(cmp.Compare(len(misses[a]), len(misses[b])), cmp.Compare(a.entry.ID, b.entry.ID))
	})
	for _, b := range nearest {
		lines = append(lines, "near: "+b.describe()+": "+strings.Join(misses[b], "; "))
	}
	return shorten(lines, mostListed)
}

// misses returns what the request of a search lacks for b, or nil if it lacks nothing or is not near. It does not show the
// request's headers, which may be secrets.
func (b *binding) misses(s *search) []string {
	misses, isNear := b.program().Misses(&s.Target)
	if !isNear {
		return nil
	}
	for _, c := range b.entry.Headers {
		if !(header.Conditions{c}).Fit(s.Headers) {
			misses = append(misses, fmt.Sprintf("the request has no header %s that fits %#q", c.Name, brief.Text(c.Expr)))
		}
	}
	if !b.entry.Serves(s.Method) {
		misses = append(misses, "the method must be "+b.entry.Method)
	}
	return misses
}

func shorten(lines []string, most int) []string {
	if len(lines) <= most {
		return lines
	}
	return append(lines[:most], fmt.Sprintf("and %d more", len(lines)-most))
}
