package integration

// This file makes the same calls on the real chi and on compat.Chi, in generated programs.

import (
	"context"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"
	"github.com/stretchr/testify/assert"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/compat"
)

// twins are the two routers at one point of a program.
type twins struct {
	theirs chi.Router
	ours   *compat.Chi
	indent string
	names  []string // the variables that chi has read by the time that the middleware of Use runs
}

// A program counts its calls, to name their handlers.
type program struct {
	*rapid.T
	calls int
	later []func() // that fill the subrouters which have been mounted empty
}

// marks returns middleware for each router, which adds a name and some variables to the header Trail.
func (p *program) marks(names []string) (theirs, ours wrapper) {
	p.calls++
	prefix := fmt.Sprint(p.calls)
	for _, name := range names {
		prefix += " {" + name + "}"
	}
	return leavesTrail(prefix, chi.URLParam), leavesTrail(prefix, (*http.Request).PathValue)
}

func (p *program) use(r twins) {
	for range rapid.IntRange(0, 2).Draw(p.T, "middleware") {
		theirs, ours := p.marks(r.names)
		p.Log(r.indent, "Use", p.calls)
		r.theirs.Use(theirs)
		r.ours.Use(ours)
	}
}

// fill makes some calls on both. The first gives them a route, since chi runs no middleware of a router that has none.
func (p *program) fill(r twins) {
	p.route(r, "/z")
	for range rapid.IntRange(0, 5-len(r.indent)).Draw(p.T, "calls") {
		inner := r
		inner.indent += " "
		switch testkit.Pick(p.T, "route", "route", "route", "With", "Group", "Route", "Mount", "Mount", "handler", "reply") {
		case "route":
			p.route(r, testkit.Pick(p.T, "/", "/", "/*", "/a", "/a/", "/a/*", "/a/b", "/b", "/{id}", "/{x}/b", "/a/{id}", "/{id:[0-9]+}", "/a*", "/b/*"))
		case "With":
			theirs, ours := p.marks(nil)
			p.Log(r.indent, "With", p.calls)
			inner.theirs, inner.ours = r.theirs.With(theirs), r.ours.With(ours)
			p.fill(inner)
		case "Group":
			p.Log(r.indent, "Group")
			r.theirs.Group(func(theirs chi.Router) {
				r.ours.Group(func(ours *compat.Chi) {
					inner.theirs, inner.ours, inner.names = theirs, ours, nil
					p.use(inner)
					p.fill(inner)
				})
			})
		case "reply":
			p.reply(r)
		case "handler":
			prefix := p.prefix()
			if p.calls++; succeeds(func() { r.theirs.Mount(prefix, p.handler(chi.URLParam)) }) {
				p.Log(r.indent, "Mount a handler", prefix, p.calls)
				p.orSkip(func() { r.ours.Mount(prefix, p.handler((*http.Request).PathValue)) })
			}
		default:
			p.subrouter(r, inner)
		}
	}
}

func (p *program) prefix() string {
	return testkit.Pick(p.T, "/a", "/a", "/b", "/b/", "/a/b", "/{id}", "/a/{id}", "/{x:[0-9]+}", "/")
}

func (p *program) handler(value func(*http.Request, string) string) http.HandlerFunc {
	n := p.calls
	return func(w http.ResponseWriter, req *http.Request) {
		_, _ = fmt.Fprintf(w, "%d at %s: %q %q %q", n, req.URL.Path, value(req, "id"), value(req, "x"), value(req, "*"))
	}
}

func (p *program) route(r twins, pattern string) {
	p.calls++
	theirs, ours := p.handler(chi.URLParam), p.handler((*http.Request).PathValue)
	method := testkit.Pick(p.T, "Get", "Get", "Post", "Method", "Handle")
	switch p.Log(r.indent, method, pattern, p.calls); method {
	case "Get":
		r.theirs.Get(pattern, theirs)
		r.ours.Get(pattern, ours)
	case "Post":
		r.theirs.Post(pattern, theirs)
		r.ours.Post(pattern, ours)
	case "Method":
		r.theirs.MethodFunc("put", pattern, theirs)
		r.ours.MethodFunc("put", pattern, ours)
	default:
		r.theirs.Handle(pattern, theirs)
		r.ours.Handle(pattern, ours)
	}
}

func (p *program) reply(r twins) {
	p.calls++
	n, status := p.calls, testkit.Pick(p.T, http.StatusNotFound, http.StatusMethodNotAllowed)
	h := func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Add("Trail", fmt.Sprint("reply ", n))
		w.WriteHeader(status)
	}
	if p.Log(r.indent, "reply", status, n); status == http.StatusNotFound {
		r.theirs.NotFound(h)
		r.ours.NotFound(h)
	} else {
		r.theirs.MethodNotAllowed(h)
		r.ours.MethodNotAllowed(h)
	}
}

func succeeds(call func()) (ok bool) {
	defer func() { ok = recover() == nil }()
	call()
	return
}

func (p *program) subrouter(r, sub twins) {
	prefix, way := p.prefix(), testkit.Pick(p.T, "Route", "filled, then mounted", "mounted, then filled", "mounted, and filled last", "wrapped")
	sub.theirs, sub.ours, sub.names = chi.NewRouter(), compat.NewChi(router.New()), nil
	if way == "wrapped" { // it inherits no options
		sub.ours = compat.NewChi(router.New(router.NoRedirect(router.FinalSlash)))
	}
	testkit.Fill(prefix, func(name, _ string) string {
		sub.names = append(sub.names, name)
		return ""
	})
	fill := func() {
		p.use(sub)
		p.fill(sub)
	}
	for _, taken := range r.theirs.Routes() { // chi panics on such a prefix
		if anyName.Replace(taken.Pattern) == anyName.Replace(strings.TrimSuffix(prefix, "/")+"/*") {
			return
		}
	}
	if p.Log(r.indent, "subrouter", prefix, way); way == "Route" {
		p.orSkip(func() {
			r.ours.Route(prefix, func(ours *compat.Chi) {
				r.theirs.Route(prefix, func(theirs chi.Router) {
					sub.theirs, sub.ours = theirs, ours
					fill()
				})
			})
		})
		return
	}
	var theirs, ours http.Handler = sub.theirs, sub.ours
	switch way {
	case "filled, then mounted":
		fill()
	case "wrapped":
		fill()
		wrapTheirs, wrapOurs := p.marks(nil)
		theirs, ours = wrapTheirs(forgettingMethods(theirs)), wrapOurs(ours)
	}
	p.orSkip(func() { r.theirs.Mount(prefix, theirs) })
	r.ours.Mount(prefix, ours)
	switch way {
	case "mounted, then filled":
		fill()
	case "mounted, and filled last":
		p.later = append(p.later, fill)
	}
}

// forgettingMethods takes out a difference that the manual lists. chi remembers that a router further out has the path for
// another method, and so answers a 404 of this one with 405.
func forgettingMethods(h http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
		old, fresh := chi.RouteContext(req.Context()), chi.NewRouteContext()
		fresh.RoutePath, fresh.URLParams = old.RoutePath, old.URLParams
		h.ServeHTTP(w, req.WithContext(context.WithValue(req.Context(), chi.RouteCtxKey, fresh)))
	})
}

var anyName = strings.NewReplacer("{id", "{", "{x", "{")

// orSkip gives the program up if a call finds its prefix taken. chi means to panic too, but beside /{id:[0-9]+} it
// overlooks a second Mount at /{id}.
func (p *program) orSkip(call func()) {
	defer func() {
		if cause := recover(); strings.Contains(fmt.Sprint(cause), "existing path") || strings.Contains(fmt.Sprint(cause), "has that prefix") {
			p.SkipNow()
		} else if cause != nil {
			panic(cause)
		}
	}()
	call()
}

func TestAChiProgramAnswersAlikeOnBothRouters(t *testing.T) {
	statuses := map[int]int{}
	rapid.Check(t, func(t *rapid.T) {
		p, r := program{T: t}, twins{theirs: chi.NewRouter(), ours: compat.NewChi(router.New(router.NoRedirect(router.FinalSlash)))}
		p.use(r)
		p.fill(r)
		for i := 0; i < len(p.later); i++ { //nolint:intrange // the list grows meanwhile
			p.later[i]()
		}
		for range 40 {
			want := requireSameAnswer(t, r.theirs, r.ours, []string{"a", "a", "b", "7", "z", "ab"},
				http.MethodGet, http.MethodGet, http.MethodPost, http.MethodPut)
			if len(want.Header()["Trail"]) > 2 {
				statuses[want.Code]++
			}
		}
	})
	for _, status := range []int{http.StatusOK, http.StatusNotFound, http.StatusMethodNotAllowed} {
		assert.Greater(t, statuses[status], 30, status)
	}
}

func TestARealChiRouterIsMountedByRouter(t *testing.T) {
	c := compat.NewChi(router.New())
	c.Route("/ops", func(ops *compat.Chi) { ops.Router().MustMount("/debug", middleware.Profiler()) })
	assert.Contains(t, result(c, "GET /ops/debug/vars"), "memstats")
}
