package openapi

// This file reads a base path from the servers of a document, a path or an operation.

import (
	"fmt"
	"path"
	"regexp"
	"strings"

	"github.com/uriway/uriway/internal/brief"
)

var (
	serverVariable = regexp.MustCompile(`{[^{}]*}`)
	// serverOrigin is a scheme and a host, or what looks like a host without one.
	serverOrigin = regexp.MustCompile(`^(?:[^/]*//[^/]*|localhost\b[^/]*|[^/.][^/]*(?:\.[^/\d][^/]*|:[^/]*|(?:\.\d+){3})|{[^/]*)`)
	// script is a relative path that looks like a host. None of its endings is a top-level domain.
	script = regexp.MustCompile(`^[^/:]*\.(?i:php|cgi|fcgi|aspx?|ashx|asmx|svc|jsp|cfm|dll|json|html?)$`)
)

// basePath returns the path of the first of some servers, or if there are none the base path of what is around them.
func (d *document) basePath(servers node, outer string) (string, error) {
	const looked = 8
	list := d.resolveServers(servers).items(looked)
	if len(list) == 0 {
		return outer, nil
	}
	first, err := d.serverPath(list[0])
	for _, server := range list[1:] {
		if other, errOther := d.serverPath(server); errOther == nil && other != first {
			d.remark(server.place(), false, "this server has another path than the first, and only that of the first is used")
		}
	}
	return first, err
}

// resolveServers follows the $ref of a server, or of a list of them. Routing can do without either.
func (d *document) resolveServers(n node) node {
	resolved, err := d.resolve(n)
	if err != nil {
		d.remark(n.place(), false, fmt.Sprintf("the base path is not read: %v", err))
	}
	return resolved
}

// serverPath returns the path of a server's URL, with the defaults of its variables.
func (d *document) serverPath(server node) (string, error) {
	server = d.resolveServers(server)
	if known, ok := d.basePaths[server]; ok {
		return known, nil
	}
	variables, room := d.get(server, "variables"), 64<<10 // a default may be used many times
	url := serverVariable.ReplaceAllStringFunc(strings.TrimSpace(d.text(server, "url")), func(variable string) string {
		declared := d.get(variables, variable[1:len(variable)-1])
		if !d.get(declared, "default").exists() || room < 0 {
			return variable
		}
		value := d.text(declared, "default")
		room -= len(value)
		return value
	})
	if room < 0 {
		return "", fmt.Errorf("%s: the server's URL is over 64 KiB with the defaults of its variables; shorten them", server.place())
	}
	const bytesForOne = 64
	origin := serverOrigin.FindString(url)
	if script.MatchString(origin) {
		origin = ""
	}
	if origin != "" && !strings.ContainsAny(origin, "/{") {
		d.remark(server.place(), false, fmt.Sprintf(`%s is read as a host, and not as a path; start it with "https://" or with "/"`, brief.Quote(origin)))
	}
	d.basePaths[server] = asBasePath(url[len(origin):])
	return d.basePaths[server], d.spend(len(url) / bytesForOne)
}

// asBasePath returns a path with a slash before it and none after. A relative one is taken from the root, since where
// the document is served is not known.
func asBasePath(text string) string {
	if end := strings.IndexAny(text, "?#"); end >= 0 {
		text = text[:end]
	}
	return strings.TrimSuffix(path.Clean("/"+text), "/")
}
