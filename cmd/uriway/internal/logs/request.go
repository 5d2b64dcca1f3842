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
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/brief"
)

var (
	methodName = regexp.MustCompile(`^[A-Za-z][\w-]*$`)
	protocol   = regexp.MustCompile(`(?i)\s+HTTP/[\d.]+$`)
	// hostName is what cannot be taken for anything else: it has a top-level domain, is an address, or has a port.
	hostName = regexp.MustCompile(`(?i)^(?:(?:localhost|(?:[\pL\pN_-]+\.)+\pL[\pL\pN-]+\.?|\d+\.\d+\.\d+\.\d+|\[[\da-f:.]+\])(?::\d+)?|[a-z][\w-]*:\d+)$`)
)

// A request is one that a log has.
type request struct {
	*http.Request
	isGuessed           bool // it is a GET only because its fields have no method
	isObject, isInDoubt bool // as in Entry
}

// entry returns the entry for a line. The request may be nil.
func (req *request) entry(line int, err error) Entry {
	if req == nil {
		return Entry{Line: line, Err: err}
	}
	return Entry{Line: line, Request: req.Request, LacksMethod: req.isGuessed, isObject: req.isObject, isInDoubt: req.isInDoubt}
}

var (
	standardMethods = strings.Fields("GET HEAD POST PUT PATCH DELETE OPTIONS CONNECT TRACE")
	otherMethods    = strings.Fields("QUERY PURGE PROPFIND PROPPATCH MKCOL COPY MOVE LOCK UNLOCK REPORT SEARCH LINK UNLINK")
	levels          = strings.Fields("DEBUG INFO NOTICE WARN WARNING ERROR FATAL CRITICAL PANIC")
)

// isKnownMethod reports whether a word is a method that is in wide use. "Copy" and "Search" are more likely to be prose.
func isKnownMethod(word string) bool {
	if len(word) > len("PROPPATCH") {
		return false
	}
	upper := strings.ToUpper(word)
	return slices.Contains(standardMethods, upper) || slices.Contains(otherMethods, upper) && (word == upper || word == strings.ToLower(word))
}

// isMethod reports whether a word before a URL, with nothing else to go by, is a method and not the start of a sentence.
func isMethod(word string) bool {
	return isKnownMethod(word) || word == strings.ToUpper(word) && !slices.Contains(levels, word)
}

// readWords reads "URL" or "METHOD URL [PROTOCOL]". Only with the protocol may the URL hold spaces.
func readWords(text string) (*request, error) {
	rest := text
	if len(text) >= len("/ HTTP/2") && strings.ContainsRune(text[len(text)-5:], '/') { // which spares most lines the regexp
		rest = protocol.ReplaceAllString(text, "")
	}
	words := strings.Fields(rest)
	switch {
	case len(words) == 1:
		return newRequest(http.MethodGet, words[0])
	case len(words) == 2 && isURL(words[0]):
		return nil, fmt.Errorf("%s follows the URL; name the column of the URL with --field", brief.Quote(words[1]))
	case len(words) == 2 && (rest != text || isMethod(words[0])):
		return newRequest(words[0], words[1])
	case len(words) > 2 && rest != text && isURL(words[1]):
		return newRequest(words[0], strings.TrimSpace(strings.TrimPrefix(strings.TrimSpace(rest), words[0])))
	}
	return nil, fmt.Errorf("%s is not a URL, a method and a URL, or a line of a known log", brief.Quote(text[:min(len(text), 60)]))
}

// isURL reports whether text starts as a URL does, with or without a scheme.
func isURL(text string) bool {
	first, rest, hasPath := strings.Cut(text, "/")
	hasScheme := strings.HasSuffix(first, ":") && strings.HasPrefix(rest, "/") && methodName.MatchString(first[:len(first)-1])
	return hasPath && (first == "" || hasScheme) || lacksScheme(text)
}

func lacksScheme(target string) bool {
	end := strings.IndexAny(target, "/?")
	if end < 0 {
		return strings.Contains(target, ":") && hostName.MatchString(target)
	}
	return hostName.MatchString(target[:end])
}

func newRequest(method, target string) (*request, error) {
	if !methodName.MatchString(method) {
		return nil, fmt.Errorf("%s is not a method", brief.Quote(method))
	}
	req := &request{Request: &http.Request{Method: strings.ToUpper(method), RequestURI: target}}
	sent, _, _ := strings.Cut(target, "#") // a client does not send the fragment
	if lacksScheme(sent) || req.Method == http.MethodConnect && !strings.Contains(sent, "/") {
		sent = "http://" + sent
	}
	var err error
	if req.URL, err = url.ParseRequestURI(sent); err != nil {
		return nil, fmt.Errorf("%s is not a URL: %s", brief.Quote(target), brief.Text(errors.Unwrap(err).Error()))
	}
	req.setHost(req.URL.Host)
	if req.URL.Scheme == "https" {
		req.TLS = new(tls.ConnectionState)
	}
	return req, nil
}

// setHost gives a request a host, unless it has one.
func (req *request) setHost(host string) {
	if req == nil || host == "-" || host == "_" { // the second is nginx's default server
		return
	}
	req.Host = cmp.Or(req.Host, host)
	if strings.HasSuffix(req.Host, ":443") {
		req.TLS = new(tls.ConnectionState)
	}
}
