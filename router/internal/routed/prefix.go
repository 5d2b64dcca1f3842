package routed

// This file works out what has been removed from the start of a request's path, for a redirect to put it back. A proxy
// removes the BasePath before the request arrives. http.StripPrefix and mounts remove more, which RequestURI still has.

import (
	"cmp"
	"net/http"
	"strings"

	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/pct"
)

// Prefix returns what must come before the path of t in a redirect of a table, to a route with the given base path.
func Prefix(req *http.Request, t *program.Target, table uint64, basePath string) string {
	removed := removedFrom(sentTarget(req), t.SentPath())
	outer := ownRouteOf(req, req.PathValue(routeKey))
	if outer == nil || outer.Table == table {
		return JoinPrefixes(basePath, removed)
	}
	if base := proxyBase(req, outer, removed); base != "" || outer.BasePath != "" {
		return base + removed
	}
	if hasVariablePrefix := len(outer.Program.Occurrences) > 1; hasVariablePrefix && removed == basePath {
		return basePath + removed // a variable took what was removed, so it is the same text only by chance
	}
	return JoinPrefixes(basePath, removed)
}

// proxyBase returns the part of the base path of an outer route that the request never had. If that route left no
// note, all that has been removed may have been removed before it.
func proxyBase(req *http.Request, outer *Receiver, removed string) string {
	if base := req.PathValue(baseKey); base != "" {
		return base
	}
	if req.PathValue(routeKey) == outer.Pattern {
		path, _, _ := strings.Cut(req.PathValue(targetKey), "?")
		removed = removedFrom(sentTarget(req), path)
	} else if outer.Mode == ByRequestURI {
		removed = ""
	}
	return strings.TrimSuffix(JoinPrefixes(outer.BasePath, removed), removed)
}

// keepOrigin notes what routers further in could no longer learn from the outer route, whose note is about to go.
func (w *writer) keepOrigin(outer *Receiver) {
	w.set(baseKey, proxyBase(w.req, outer, ""))
	if w.req.RequestURI == "" {
		w.set(sentKey, sentTarget(w.req))
	}
}

func sentTarget(req *http.Request) string {
	return cmp.Or(originForm(req.RequestURI), req.PathValue(sentKey), req.PathValue(targetKey))
}

// removedFrom returns the start of a target's path if the rest of it is the given path, and else "".
func removedFrom(target, path string) string {
	sent, _, _ := strings.Cut(target, "?")
	prefix, ok := strings.CutSuffix(pct.Decode(sent), pct.Decode(path))
	if !ok || !strings.HasPrefix(prefix, "/") {
		return ""
	}
	end := 0
	for range len(prefix) {
		_, width := pct.Byte(sent, end)
		end += width
	}
	return escapeEnds.Replace(pct.Reserved.Encode(sent[:end]))
}

// JoinPrefixes returns an outer and an inner prefix in turn, or just one of them if it ends in the other.
func JoinPrefixes(outer, inner string) string {
	switch {
	case strings.HasSuffix(outer, inner):
		return outer
	case strings.HasSuffix(inner, outer):
		return inner
	}
	return outer + inner
}

// SentPath returns the path that the client sent, or "" if that is not known.
func SentPath(req *http.Request) string {
	path, _, _ := strings.Cut(sentTarget(req), "?")
	return path
}

// Prefix returns what must come before the path in a link to a request that r has taken.
func (r *Receiver) Prefix(req *http.Request) string {
	if req.PathValue(targetKey) == req.RequestURI { // so nothing has removed a prefix
		return req.PathValue(baseKey) + r.BasePath
	}
	t := r.Target(req)
	return req.PathValue(baseKey) + JoinPrefixes(r.BasePath, removedFrom(sentTarget(req), t.SentPath()))
}
