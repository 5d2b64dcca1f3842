package router

// This file follows a link as a browser has it: with the BasePath, and on the host of a request.

import (
	"cmp"
	"iter"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"unicode"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/engine/query"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/internal/table/index"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router/internal/routed"
)

// ReturnURL checks where a client asks to be sent, as in the ?next= of a login page or in a Referer header. The target is a
// link as a browser has it, with the [BasePath]. It is ok if it has no host or that of req, and a GET for it on that host
// reaches a route. The link is then a path with its query and fragment, which no browser reads as another host.
func (r *Router) ReturnURL(req *http.Request, target string) (link string, ok bool) {
	if req == nil || strings.ContainsFunc(target, unicode.IsControl) { // a browser drops those, even between two slashes
		return "", false
	}
	target, fragment, hasFragment := strings.Cut(target, "#")
	var sent program.Target
	sent.Split(withoutOwnOrigin(target, req))
	// A browser reads a backslash as a slash, and resolves dot segments before it sends the request.
	if !strings.HasPrefix(sent.Path, "/") || strings.Contains(sent.Path, `\`) || !pct.WellFormed(sent.Path) {
		return "", false
	}
	if hasDotSegment(sent.Path, true) {
		sent.Path = clean(sent.Path, DoubledSlashes)
	}
	link = location(&sent)
	t := r.current()
	for base, next := range t.arrivals(req, http.MethodGet, link) {
		if b, _ := t.route(next, new(search)); b != nil && b.basePath == base {
			ok = true
			break
		}
	}
	if !ok || strings.HasPrefix(link, "//") {
		return "", false
	}
	if hasFragment {
		link += "#" + strings.ReplaceAll(pct.Reserved.Encode(fragment), "#", "%23")
	}
	return link, true
}

var defaultPorts = map[string]string{"": "", "http:": ":80", "https:": ":443"}

// withoutOwnOrigin returns a target less its origin, if that is the one of req. For another host it returns "".
func withoutOwnOrigin(target string, req *http.Request) string {
	scheme, rest, hasOrigin := strings.Cut(target, "//")
	if !hasOrigin {
		return target
	}
	defaultPort, isWeb := defaultPorts[strings.ToLower(scheme)]
	if !isWeb {
		return target
	}
	end := strings.IndexAny(rest+"/", "/?")
	host, own := routed.NormalHost(rest[:end]), routed.NormalHost(req.Host)
	if own == "" || strings.TrimSuffix(host, defaultPort) != strings.TrimSuffix(own, defaultPort) {
		return ""
	}
	return "/" + strings.TrimPrefix(rest[end:], "/")
}

// arrivals yields each BasePath that a link starts with, and the request that the router gets once a proxy has removed it.
// That has the host and the headers of req.
func (t *table) arrivals(req *http.Request, method, link string) iter.Seq2[string, *http.Request] {
	return func(yield func(string, *http.Request) bool) {
		for _, base := range t.basePathList() {
			rest, hasBase := strings.CutPrefix(link, base)
			if rest == "" || rest[0] == '?' {
				rest = "/" + rest
			}
			if !hasBase || rest[0] != '/' {
				continue
			}
			u, err := url.ParseRequestURI(rest) // no server takes a link for which it fails
			if err == nil && !yield(base, &http.Request{Method: method, URL: u, Host: req.Host, Header: req.Header, TLS: req.TLS}) {
				return
			}
		}
	}
}

// whyDead returns why a link of a page is dead, or "".
func (r *Router) whyDead(link adapt.Link) (why string) {
	t := r.current()
	for base, req := range t.arrivals(link.From, link.Method, link.Target) {
		var s search
		b, a := t.route(req, &s)
		if link.Supplies != nil && b == nil && a.location == "" {
			b = t.formRoute(&s, link.Supplies)
		} else if b != nil && b.decodeError(match.Vars(s.Vars)) != nil {
			b = nil
		}
		switch {
		case b != nil && b.basePath == base, b == nil && a != nil && a.location != "" && a.basePath == base:
			return ""
		case b != nil:
			why = "its route has the BasePath " + brief.Quote(b.basePath)
		case why == "":
			why = r.Explain(req)
		}
	}
	return cmp.Or(why, "it lacks the BasePath "+brief.Quote(t.basePathFor(link.From)))
}

// formRoute returns a route that has the method and the path of a search, and whose required keys a form can supply, or nil.
func (t *table) formRoute(s *search, supplies func(key, value string, isFixed bool) bool) (found *binding) {
	lacks := func(key query.Key) bool {
		if key.Value != nil && key.Value.Fixed {
			return key.Required && !supplies(key.Name, key.Value.Text, true)
		}
		return key.Required && !supplies(key.Name, "", false)
	}
	t.index.All(func(e *index.Entry[*binding]) {
		needsKeys := e.Program.Schema.Query.Required() != nil
		if needsKeys && e.Serves(s.Method) && e.Headers.Fit(s.Headers) && e.Program.HasPath(&s.Target) && !slices.ContainsFunc(e.Program.Schema.Query.Keys, lacks) {
			found = e.Value
		}
	})
	return found
}

// basePathFor returns the BasePath that the browser which sent a request has in its URL.
func (t *table) basePathFor(req *http.Request) string {
	if b, _ := t.route(req, new(search)); b != nil {
		return b.basePath
	}
	defer t.root.lock().mu.Unlock()
	return t.root.options().basePath
}

// basePathList returns each BasePath that a route has had, the longest first.
func (t *table) basePathList() []string {
	if list := t.basePaths.Load(); list != nil {
		return *list
	}
	return []string{""}
}

func (t *table) noteBasePath(path string) {
	if list := cmp.Or(t.basePaths.Load(), new([]string)); !slices.Contains(*list, path) {
		longer := append(slices.Clone(*list), path)
		slices.SortFunc(longer, func(a, b string) int { return cmp.Compare(len(b), len(a)) })
		t.basePaths.Store(&longer)
	}
}
