package router

// This file is about what stands before the path of a link: the scheme, the host, the port and the base path.

import (
	"errors"
	"net/netip"
	"regexp"
	"strconv"
	"strings"

	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/router/internal/routed"
)

// split splits an expansion before its path. Only straight after a host may the path be empty. A host that has no scheme and
// no port gets the port of the BaseURL, or else that of the request if that came to the same host.
func (d *draft) split(link string) (origin, rest string) {
	rest = link
	if d.program().HasHost() {
		beforeQuery, _, _ := splitTarget(link)
		start, end := strings.IndexByte(link, '/')+len("//"), len(beforeQuery)
		if i := strings.IndexByte(link[start:end], '/'); i >= 0 {
			end = start + i
		}
		origin, rest = link[:end], link[end:]
		if strings.HasPrefix(origin[start:], "%5B") {
			origin = origin[:start] + withIPLiteral(origin[start:])
		}
	}
	if (rest == "" || rest[0] == '?' || rest[0] == '#') && (origin == "" || d.basePath != "") {
		rest = layout.AsSent("") + rest
	}
	if d.linker.lead == "" || d.program().NeedsPort {
		return origin, rest
	}
	switch colon := layout.PortColon(d.from); {
	case d.base != nil && d.base.port != "":
		origin += ":" + d.base.port
	case colon >= 0 && !d.absolute && strings.EqualFold(d.from[:colon], origin[len("//"):]):
		origin, d.isLocal = origin+d.from[colon:], true
	}
	return origin, rest
}

// whole puts the base path, and the base URL if the link is absolute, between its parts or before them.
func (d *draft) whole(origin, rest string) (string, error) {
	if d.isLocal && !strings.HasPrefix(rest, "//") { // a path keeps the port, whatever a proxy has made of it
		if origin = ""; !strings.HasPrefix(rest, "/") {
			rest = "/" + rest
		}
	}
	switch {
	case !d.absolute && origin == "" && d.basePath == "":
		return rest, nil
	case !d.absolute || origin != "" && d.linker.lead == "":
		return origin + d.basePath + rest, nil
	case d.base == nil:
		return "", errors.New("an absolute link needs the BaseURL option")
	case origin != "":
		return d.base.scheme + ":" + origin + d.basePath + rest, nil
	}
	return d.base.scheme + "://" + d.base.host + routed.JoinPrefixes(d.base.path, d.basePath) + rest, nil
}

// withIPLiteral returns an authority whose IPv6 address, if it starts with one, has the brackets and colons that
// expansion has escaped.
func withIPLiteral(authority string) string {
	inner, isOpened := strings.CutPrefix(authority, "%5B")
	address, port, isClosed := strings.Cut(inner, "%5D")
	if !isOpened || !isClosed {
		return authority
	}
	if ip, err := netip.ParseAddr(pct.Decode(address)); err != nil || !ip.Is6() {
		return authority
	}
	return "[" + pct.Decode(address) + "]" + port
}

// browserReads reports whether a browser reads a host and a port, in lower case, as they are written. By the WHATWG URL
// Standard, a host whose last label is a number is an IPv4 address, so 010.0.0.1 is 8.0.0.1 and a.7 is no host at all.
func browserReads(authority string) bool {
	host := authority
	if colon := layout.PortColon(authority); colon >= 0 {
		port, err := strconv.ParseUint(authority[colon+1:], 10, 16)
		if err != nil || strconv.FormatUint(port, 10) != authority[colon+1:] {
			return false
		}
		host = authority[:colon]
	}
	if address, isBracketed := strings.CutPrefix(host, "["); isBracketed {
		ip, err := netip.ParseAddr(strings.TrimSuffix(address, "]"))
		return err == nil && !ip.Is4In6() && ip.String()+"]" == address
	}
	if host == "" || host[0] == '.' || strings.Contains(host, "..") || !pct.Unreserved.Covers(host) {
		return false
	}
	last := host[strings.LastIndexByte(host, '.')+1:]
	if last == "" || last[0] > '9' || !numericLabel.MatchString(last) {
		return true
	}
	_, err := netip.ParseAddr(host) // it takes only the usual spelling
	return err == nil
}

var numericLabel = regexp.MustCompile(`^([0-9]+|0x[0-9a-f]*)$`)
