package layout

// This file finds the scheme, the host and the port in a route's template.

import (
	"errors"
	"slices"
	"strings"
)

// cutOrigin takes the scheme, host and port from the front of a route. A literal scheme is dropped, since a
// server behind a proxy cannot tell which one the client used.
func (l *Layout) cutOrigin(elems []Elem) (rest []Elem, err error) {
	if len(elems) > 0 && strings.HasPrefix(elems[0].Lead(), "/") {
		return elems, nil
	}
	var scheme []Elem
	if i := Find(elems, "/"); i < len(elems) && elems[i].Op == nil {
		if at := strings.IndexByte(elems[i].Text, '/') - 1; at >= 0 && strings.HasPrefix(elems[i].Text[at:], "://") {
			scheme, elems = Cut(elems, i, at+len("://"))
		}
	}
	host, rest, ok := cutAt(elems, "/?#")
	hasPath := len(rest) > 0 && strings.HasPrefix(rest[0].Lead(), "/")
	if !ok || len(host) == 0 || !hasPath && scheme == nil {
		return nil, errors.New(`a route starts with "/" or "{/", or with a host and then a path`)
	}
	host = slices.Clone(host)
	for i := range host {
		e := &host[i]
		if e.Op != nil && e.Op.Reserved || strings.ContainsAny(e.Text, "@%") {
			return nil, errors.New("a host cannot hold {+x}, user information or escapes; write a name that is not ASCII in Punycode")
		}
		e.Text = strings.Replace(e.Text, ".:", ":", 1)
		if i == len(host)-1 {
			e.Text = strings.TrimSuffix(e.Text, ".")
		}
		l.NeedsPort = l.NeedsPort && !strings.Contains(e.Text, "]") || PortColon(e.Text) >= 0
	}
	l.NeedsScheme = len(scheme) > 1
	if l.NeedsScheme {
		host = append(scheme, host...)
	}
	for i := range host {
		host[i].Zone = InHost
	}
	l.Origin = host
	return rest, nil
}

// PortColon returns the offset of the colon before the port in an authority, or -1.
func PortColon(authority string) int {
	if strings.IndexByte(authority, ':') < 0 {
		return -1
	}
	for i := len(authority) - 1; i >= 0 && authority[i] != ']'; i-- {
		if authority[i] == ':' {
			return i
		}
	}
	return -1
}

// Hostname returns the elems of the origin between its scheme and its port.
func (l *Layout) Hostname() []Elem {
	host := l.Origin
	if l.NeedsScheme {
		host = host[Find(host, "/")+1:]
	}
	for i, e := range slices.Backward(host) {
		if at := PortColon(e.Text); l.NeedsPort && at >= 0 {
			host, _ = Cut(host, i, at)
			break
		}
	}
	return host
}
