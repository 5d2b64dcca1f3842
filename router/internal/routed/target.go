package routed

// This file describes a request as a target for matching, and compares it with what the client sent.

import (
	"net/http"
	"net/url"
	"strings"

	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/pct"
)

// SetTarget describes a request whose URL has a path and no RawPath.
func SetTarget(t *program.Target, req *http.Request) {
	u := req.URL
	t.Path = u.Path
	t.Decoded = true
	t.Whole = req.RequestURI
	t.Query = u.RawQuery
	t.HasQuery = u.RawQuery != "" || u.ForceQuery
}

var escapeEnds = strings.NewReplacer("?", "%3F", "#", "%23")

// SetSentPath makes the path of a target the RawPath of the request, if that is how it was sent. It is read
// directly, because URL.EscapedPath drops it for a raw '|'. Code that changes only Path leaves it out of date.
func SetSentPath(t *program.Target, req *http.Request) {
	if raw := req.URL.RawPath; raw != "" && pct.Equal(raw, req.URL.Path, false) {
		if strings.ContainsAny(raw, "?#") { // net/http lets a '#' through
			raw = escapeEnds.Replace(raw)
		}
		t.Path = raw
		t.Decoded = false
	}
	t.Path = layout.AsSent(t.Path)
}

// SetHost sets the host of a target.
func SetHost(t *program.Target, req *http.Request) {
	host := req.Host
	if host == "" {
		host = req.URL.Host
	}
	t.Host = NormalHost(host)
	t.TLS = req.TLS != nil
}

// NormalHost returns a host and port in lower case, without a final dot or an empty port.
func NormalHost(host string) string {
	if strings.ContainsAny(host, "/?#%") { // no pattern can name it
		return ""
	}
	host = strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(host), ":"), ".")
	return strings.Replace(host, ".:", ":", 1)
}

// originForm returns a request target without the scheme and host that it has when it is sent to a proxy.
func originForm(target string) string {
	if target == "" || target[0] == '/' {
		return target
	}
	return withoutOrigin(target)
}

func withoutOrigin(target string) string {
	_, rest, _ := strings.Cut(target, "://")
	if i := strings.IndexAny(rest, "/?"); i >= 0 {
		return rest[i:]
	}
	return ""
}

// isSentAs reports whether t is what a RequestURI says. Code before the router may have changed one of them.
func isSentAs(t *program.Target, requestURI string) bool {
	path := originForm(requestURI)
	if t.HasQuery {
		end := len(path) - len(t.Query) - 1
		if end < 0 || path[end] != '?' || path[end+1:] != t.Query {
			return false
		}
		path = path[:end]
	}
	return path == t.Path || t.Decoded && pct.URLPath.Encodes(path, t.Path)
}

// KeepPath returns a request whose URL.EscapedPath is the path that it is routed by. net/url drops a RawPath that holds
// a raw '|' or 'é', so a proxy would send /pub/|%2F..%2Fadmin on as three segments.
func KeepPath(req *http.Request) *http.Request {
	if req.URL == nil || req.URL.RawPath == "" {
		return req
	}
	return keepPath(req)
}

func keepPath(req *http.Request) *http.Request {
	u := req.URL
	if u.EscapedPath() == u.RawPath || !pct.Equal(u.RawPath, u.Path, false) {
		return req
	}
	req = new(*req)
	req.URL = WithPath(u, u.Path, u.RawPath)
	return req
}

// WithPath returns a copy of a URL with another path, which is given decoded and as it was sent.
func WithPath(old *url.URL, path, sent string) *url.URL {
	u := *old
	u.Path, u.RawPath = path, escapeEnds.Replace(pct.Reserved.Encode(sent))
	if pct.URLPath.Encodes(u.RawPath, u.Path) {
		u.RawPath = ""
	}
	return &u
}
