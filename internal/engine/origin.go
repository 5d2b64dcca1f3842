package engine

// This file finds the scheme, the host and the port in a route's template.

import (
	"errors"
	"slices"
	"strings"
)

// cutOrigin takes the scheme, host and port from the front of a route. A literal scheme is dropped, since a
// server behind a proxy cannot tell which one the client used.
func (l *layout) cutOrigin(elems []elem) (rest []elem, err error) {
	if len(elems) > 0 && strings.HasPrefix(elems[0].lead(), "/") {
		return elems, nil
	}
	var scheme []elem
	if i := find(elems, "/"); i < len(elems) && elems[i].op == nil {
		if at := strings.IndexByte(elems[i].text, '/') - 1; at >= 0 && strings.HasPrefix(elems[i].text[at:], "://") {
			scheme, elems = cut(elems, i, at+len("://"))
		}
	}
	host, rest, ok := cutAt(elems, "/?#")
	hasPath := len(rest) > 0 && strings.HasPrefix(rest[0].lead(), "/")
	if !ok || len(host) == 0 || !hasPath && scheme == nil {
		return nil, errors.New(`a route starts with "/" or "{/", or with a host and then a path`)
	}
	host = slices.Clone(host)
	for i := range host {
		e := &host[i]
		if e.op != nil && e.op.Reserved || strings.ContainsAny(e.text, "@%") {
			return nil, errors.New("a host cannot hold {+x}, user information or escapes; write a name that is not ASCII in Punycode")
		}
		if e.text = strings.Replace(e.text, ".:", ":", 1); i == len(host)-1 {
			e.text = strings.TrimSuffix(e.text, ".")
		}
		l.needsPort = l.needsPort && !strings.Contains(e.text, "]") || portColon(e.text) >= 0
	}
	if l.needsScheme = len(scheme) > 1; l.needsScheme {
		host = append(scheme, host...)
	}
	for i := range host {
		host[i].zone = inHost
	}
	l.origin = host
	return rest, nil
}

// portColon returns the offset of the colon before the port in an authority, or -1.
func portColon(authority string) int {
	if i := strings.LastIndexAny(authority, ":]"); i >= 0 && authority[i] == ':' {
		return i
	}
	return -1
}

// hostname returns the elems of the origin between its scheme and its port.
func (l *layout) hostname() []elem {
	host := l.origin
	if l.needsScheme {
		host = host[find(host, "/")+1:]
	}
	for i, e := range slices.Backward(host) {
		if at := portColon(e.text); l.needsPort && at >= 0 {
			host, _ = cut(host, i, at)
			break
		}
	}
	return host
}
