package routertest

// This file follows the links of a page as a browser would. html.go finds them.

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/pct"
	"github.com/uriway/uriway/router"
)

// CheckPage reports the dead links of the HTML that req got, whatever has rendered it. Each finding has the line, the link,
// and the reason as [router.Router.Explain] gives it. It runs no handler and no middleware.
//
// It reads href, src, action and formaction, and htmx's hx-get and its kin, each with its method, and resolves them as a
// browser would. A link is dead if the router would answer 400, 404 or 405, if it lacks the [router.BasePath] or the page's
// port, or if [router.Endpoint.Href] has failed. Links to other hosts and schemes pass.
//
// The request is as the router got it, so it has no BasePath.
func CheckPage(r *router.Router, req *http.Request, page io.Reader) error {
	if r == nil || req == nil || req.URL == nil || page == nil {
		return errors.New("CheckPage needs a router, a request with a URL, and a page")
	}
	elements, err := readElements(page)
	if err != nil {
		return fmt.Errorf("reading the page: %w", err)
	}
	b := browser{router: r, req: req}
	b.page, err = url.Parse("http://" + cmp.Or(req.Host, req.URL.Host) + adapt.BasePathFor(r, req) + req.URL.RequestURI())
	if err != nil {
		return fmt.Errorf("the URL of the request: %w", err)
	}
	if req.TLS != nil {
		b.page.Scheme = "https"
	}
	b.base = b.page
	if i := slices.IndexFunc(elements, func(e *element) bool { return e.name == "base" && e.has("href") }); i >= 0 {
		if base, err := resolve(b.page, elements[i].attributes["href"]); err == nil { // a browser ignores a faulty one
			b.base = base
		}
	}
	var findings []error
	for _, l := range linksOf(elements) {
		if why := b.whyDead(l); why != "" {
			findings = append(findings, fmt.Errorf("line %d: %s %s: %s", l.line, l.method, brief.Quote(l.text), why))
		}
	}
	return errors.Join(findings...)
}

// A browser has a page open.
type browser struct {
	router     *router.Router
	req        *http.Request
	page, base *url.URL
}

// whyDead returns why a link is dead, or "".
func (b *browser) whyDead(l link) string {
	text := strings.TrimFunc(l.text, func(r rune) bool { return r <= ' ' })
	if strings.HasPrefix(text, "about:invalid") || text == "#ZgotmplZ" {
		return "it stands for a link that could not be built, or that the template took for unsafe"
	}
	if l.method == http.MethodGet && (text == "" || text[0] == '#' && b.base == b.page) { // it stays on the page, even if that is a 404
		return ""
	}
	to, err := resolve(b.base, text)
	if text == "" { // a form or htmx then sends to the page, whatever its base
		to = b.page
	}
	switch {
	case err != nil:
		return brief.Message(err)
	case to.Scheme != "http" && to.Scheme != "https" || normalName(to.Hostname()) != normalName(b.page.Hostname()):
		return ""
	case portOf(to) == "" && portOf(b.page) != "":
		return "it lacks the port of the page, " + b.page.Port()
	case portOf(to) != portOf(b.page):
		return ""
	}
	sent := adapt.Link{From: b.req.Clone(b.req.Context()), Method: l.method, Target: to.RequestURI(), Supplies: l.supplies}
	if l.replacesQuery {
		sent.Target, _, _ = strings.Cut(sent.Target, "?")
	}
	sent.From.Host, sent.From.Header = b.page.Host, http.Header{}
	for name, values := range b.req.Header {
		if !strings.HasPrefix(name, "Hx-") && name != "Content-Type" { // those were for that one request
			sent.From.Header[name] = values
		}
	}
	maps.Copy(sent.From.Header, l.header)
	return adapt.WhyDead(b.router, sent)
}

// portOf returns the port of a URL, or "" if it is a usual one. A page does not know whether a proxy has ended its TLS.
func portOf(u *url.URL) string {
	if port := u.Port(); port != "80" && port != "443" {
		return port
	}
	return ""
}

func normalName(host string) string { return strings.TrimSuffix(strings.ToLower(host), ".") }

var (
	scheme       = regexp.MustCompile(`^[a-zA-Z][a-zA-Z0-9+.-]*:`)
	extraSlashes = regexp.MustCompile(`^(?i)(https?:)?//+`)
	breaks       = strings.NewReplacer("\t", "", "\n", "", "\r", "")
)

// resolve returns where a link leads, less its fragment, by the WHATWG URL Standard as far as a router can tell.
func resolve(base *url.URL, text string) (*url.URL, error) {
	text, _, _ = strings.Cut(breaks.Replace(strings.TrimSpace(text)), "#")
	name := strings.ToLower(scheme.FindString(text))
	if name != "" && name != "http:" && name != "https:" {
		return &url.URL{Scheme: strings.TrimSuffix(name, ":")}, nil
	}
	path, query, hasQuery := strings.Cut(text, "?")
	path = extraSlashes.ReplaceAllString(strings.ReplaceAll(path, `\`, "/"), "$1//")
	if name == "" && !strings.HasPrefix(path, "/") && path != "" {
		path = "./" + path // or else net/url takes a colon in it for that of a scheme
	}
	to, err := base.Parse(pct.Reserved.Encode(path))
	switch {
	case err != nil:
		return nil, errors.Unwrap(err) // the rest repeats the text
	case !pct.WellFormed(path) && to.Host == base.Host:
		return nil, errors.New("its path has a bad percent-escape")
	case hasQuery:
		to.RawQuery, to.ForceQuery = strings.ReplaceAll(query, " ", "%20"), true
	}
	return to, nil
}
