package router

// This file hands a request's variables to its handler.
//
// A VarsFunc gets them as an argument. Any other handler gets their texts through PathValue, and nothing more
// is stored, since a context value would cost every request two allocations. When the Vars are wanted after
// all, the request is matched again against the template in its Pattern.

import (
	"encoding/json"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/uriway/uriway/internal/engine"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/template"
)

// A VarsFunc is a handler that takes its variables as an argument, which it may keep. A route with no
// middleware calls it without allocating, and to that end does not set the request's PathValue.
type VarsFunc func(http.ResponseWriter, *http.Request, match.Vars)

// ServeHTTP calls f with [Vars] of the request.
func (f VarsFunc) ServeHTTP(w http.ResponseWriter, req *http.Request) { f(w, req, Vars(req)) }

// Vars returns the variables of a request that a router has dispatched, for middleware and plain handlers
// that need more than PathValue. It matches the request again. If the URL or a PathValue has been changed
// since, the result follows PathValue. For a request without a Pattern it has no variables.
func Vars(req *http.Request) match.Vars {
	recipe := req.PathValue(recipeKey)
	if rest, ok := strings.CutPrefix(recipe, req.Pattern); !ok || !strings.HasPrefix(rest, recipeKey) {
		recipe = req.Pattern
	}
	if c := cook(recipe); c.prog != nil {
		return recoverVars(req, c.template, c.prog)
	}
	return match.Vars{}
}

// setPathValues sets the PathValues of a request. One that has a Pattern may have others to override.
func (b *binding) setPathValues(req *http.Request, vars *engine.Vars) {
	routedBefore := req.Pattern != ""
	vars.Each(func(name, text string, _ bool) bool {
		if text != "" || routedBefore && req.PathValue(name) != "" {
			req.SetPathValue(name, text)
		}
		return true
	})
	if b.recipe != "" {
		req.SetPathValue(recipeKey, b.recipe)
	}
}

// recoverVars returns Vars that agree with the PathValues of a request: from its URL, or else from the URL
// as it was sent, or else from a URL that is built from them.
func recoverVars(req *http.Request, t *template.Template, prog *engine.Program) match.Vars {
	var vars engine.Vars
	matches := func(req *http.Request) bool {
		var target engine.Target
		setTarget(&target, req)
		if setSentPath(&target, req); prog.HasHost() {
			setHost(&target, req)
		}
		return prog.Match(&target, &vars)
	}
	agrees := func() bool {
		same, set := true, false // a VarsFunc's request has none set
		vars.Each(func(name, text string, _ bool) bool {
			value := req.PathValue(name)
			same, set = same && text == value, set || value != ""
			return true
		})
		return same || !set
	}
	if req.URL != nil && matches(req) && agrees() {
		return match.Vars(vars)
	}
	sent := http.Request{Host: req.Host, TLS: req.TLS}
	if u, err := url.ParseRequestURI(req.RequestURI); err == nil {
		if sent.URL = u; matches(&sent) && agrees() {
			return match.Vars(vars)
		}
	}
	var target engine.Target
	if link, err := t.Expand(pathValues{req}); err == nil && setLink(&target, lead(t, prog)+link, prog.HasHost()) && prog.Match(&target, &vars) {
		return match.Vars(vars)
	}
	return match.Vars{}
}

// pathValues is a request as a template.Source.
type pathValues struct{ req *http.Request }

func (p pathValues) Lookup(name string) any {
	if text := p.req.PathValue(name); text != "" {
		return text
	}
	return nil
}

// recipeKey is the name of the PathValue that holds a recipe. No variable can have it.
const recipeKey = "\x00"

// A recipe is a pattern, and then recipeKey and its ingredients if it does not tell by itself how it is read.
type ingredients struct {
	Dialect    template.Option
	Where      map[string]string
	AllowEmpty bool
}

// newRecipe returns the recipe of a route, or "" if that is just its pattern.
func newRecipe(pattern string, syntax template.Option, opts engine.Options) string {
	if syntax&dialects == 0 && opts.Where == nil && !opts.AllowEmpty || !strings.Contains(pattern, "{") {
		return ""
	}
	text, _ := json.Marshal(ingredients{syntax & dialects, opts.Where, opts.AllowEmpty}) // these types always marshal
	return pattern + recipeKey + string(text)
}

type cooked struct {
	template *template.Template
	prog     *engine.Program // nil if the pattern is no template
}

// maxCooked bounds the cache, for programs that add and remove routes for ever.
const maxCooked = 1 << 14

var (
	cookbook     sync.Map // recipe to cooked
	cookbookSize atomic.Int64
)

// cook compiles a recipe. Loose and Greedy change nothing for a template that does not need them.
func cook(recipe string) (c cooked) {
	if known, ok := cookbook.Load(recipe); ok {
		c, _ = known.(cooked)
		return c
	}
	var in ingredients
	pattern, extra, _ := strings.Cut(recipe, recipeKey)
	_, text, err := splitPattern(pattern)
	if err == nil && (extra == "" || json.Unmarshal([]byte(extra), &in) == nil) {
		opts := engine.Options{Where: in.Where, AllowEmpty: in.AllowEmpty, Greedy: true}
		c.template, c.prog, _ = new(Router).compile(text, &config{match: opts, syntax: in.Dialect | template.Loose})
	}
	if cookbookSize.Add(1)%maxCooked == 0 {
		cookbook.Clear()
	}
	cookbook.Store(recipe, c)
	return c
}
