package logs

// This file reads a request from its words: a URL, a method and a URL, or a request line.

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"

	"github.com/uriway/uriway/internal/brief"
)

var (
	methodName = regexp.MustCompile(`^[A-Za-z][\w-]*$`)
	protocol   = regexp.MustCompile(`(?i)\s+HTTP/[\d.]+$`)
	// hostName is what cannot be taken for anything else: it has a top-level domain, is an address, or has a port.
	hostName = regexp.MustCompile(`(?i)^(?:(?:localhost|(?:[\pL\pN_-]+\.)+\pL[\pL\pN-]+\.?|\d+\.\d+\.\d+\.\d+|\[[\da-f:.]+\])(?::\d+)?|[a-z][\w-]*:\d+)$`)
)

// readWords reads "URL" or "METHOD URL [PROTOCOL]". Only with the protocol may the URL hold spaces.
func readWords(text string) (*http.Request, error) {
	rest := text
	if len(text) > 8 && strings.ContainsRune(text[len(text)-5:], '/') { // which spares most lines the regexp
		rest = protocol.ReplaceAllString(text, "")
	}
	words := strings.Fields(rest)
	switch {
	case len(words) == 1:
		return newRequest(http.MethodGet, words[0])
	case len(words) == 2 && isURL(words[0]):
		return nil, fmt.Errorf("%s follows the URL; name the column of the URL with --field", brief.Quote(words[1]))
	case len(words) == 2:
		return newRequest(words[0], words[1])
	case len(words) > 2 && rest != text && isURL(words[1]):
		return newRequest(words[0], strings.TrimSpace(strings.TrimPrefix(strings.TrimSpace(rest), words[0])))
	}
	return nil, fmt.Errorf("%s is not a URL, a method and a URL, or a line of a known log", brief.Quote(text[:min(len(text), 60)]))
}

// isURL reports whether text starts as a URL does, with or without a scheme.
func isURL(text string) bool {
	first, rest, hasPath := strings.Cut(text, "/")
	return hasPath && (first == "" || strings.HasSuffix(first, ":") && strings.HasPrefix(rest, "/") && methodName.MatchString(first[:len(first)-1])) ||
		lacksScheme(text)
}

func lacksScheme(target string) bool {
	end := strings.IndexAny(target, "/?")
	if end < 0 {
		return strings.Contains(target, ":") && hostName.MatchString(target)
	}
	return end > 0 && hostName.MatchString(target[:end])
}

func newRequest(method, target string) (*http.Request, error) {
	if !methodName.MatchString(method) {
		return nil, fmt.Errorf("%s is not a method", brief.Quote(method))
	}
	req := &http.Request{Method: strings.ToUpper(method), RequestURI: target}
	sent, _, _ := strings.Cut(target, "#") // a client does not send the fragment
	if lacksScheme(sent) || req.Method == http.MethodConnect && !strings.Contains(sent, "/") {
		sent = "http://" + sent
	}
	var err error
	if req.URL, err = url.ParseRequestURI(sent); err != nil {
		return nil, fmt.Errorf("%s is not a URL: %s", brief.Quote(target), brief.Text(errors.Unwrap(err).Error()))
	}
	setHost(req, req.URL.Host)
	if req.URL.Scheme == "https" {
		req.TLS = new(tls.ConnectionState)
	}
	return req, nil
}

// setHost gives a request a host, unless it has one.
func setHost(req *http.Request, host string) {
	if req == nil || host == "-" || host == "_" { // the second is nginx's default server
		return
	}
	req.Host = cmp.Or(req.Host, host)
	if strings.HasSuffix(req.Host, ":443") {
		req.TLS = new(tls.ConnectionState)
	}
}
