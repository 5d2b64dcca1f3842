package routertest

// This file finds the links of a page, and what a browser sends for each. It reads tokens, since a tree has no lines.

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"golang.org/x/net/html"
)

// An element is a start tag.
type element struct {
	name       string
	attributes map[string]string // those of htmx are without "data-"
	line       int
	parent     *element
}

func (e *element) has(attribute string) bool {
	_, ok := e.attributes[attribute]
	return ok
}

// closest returns the nearest of e and the elements around it for which is returns true, or nil.
func (e *element) closest(is func(*element) bool) *element {
	for e != nil && !is(e) {
		e = e.parent
	}
	return e
}

// inherited returns an attribute of htmx, which holds for all that is inside its element.
func (e *element) inherited(attribute string) string {
	if holder := e.closest(func(e *element) bool { return e.has(attribute) }); holder != nil {
		return holder.attributes[attribute]
	}
	return ""
}

// childless are the elements that have no end tag, or whose end tag pages leave out.
var childless = strings.Fields("area base br col embed hr img input link meta source track wbr option")

// readElements returns the elements of a page, but for those in a <template>, which a browser does not follow.
func readElements(page io.Reader) (all []*element, err error) {
	const deepest = 512 // as in browsers
	tokens, line := html.NewTokenizer(page), 1
	var open []*element
	for {
		kind := tokens.Next()
		e := &element{line: line, attributes: map[string]string{}}
		line += bytes.Count(tokens.Raw(), []byte("\n"))
		token := tokens.Token()
		switch e.name = token.Data; kind {
		case html.ErrorToken:
			if errors.Is(tokens.Err(), io.EOF) {
				return all, nil
			}
			return nil, tokens.Err()
		case html.EndTagToken:
			for i, outer := range slices.Backward(open) {
				if outer.name == e.name {
					open = open[:i]
					break
				}
			}
		case html.StartTagToken, html.SelfClosingTagToken:
			for _, a := range slices.Backward(token.Attr) { // the first of two counts
				e.attributes[strings.Replace(a.Key, "data-hx-", "hx-", 1)] = a.Val
			}
			if e.name == "noscript" { // a browser without scripts reads what is inside it as HTML
				tokens.NextIsNotRawText()
			}
			if len(open) > 0 {
				e.parent = open[len(open)-1]
			}
			if e.closest(func(e *element) bool { return e.name == "template" }) == nil {
				all = append(all, e)
			}
			if kind == html.StartTagToken && !slices.Contains(childless, e.name) && len(open) < deepest {
				open = append(open, e)
			}
		default:
		}
	}
}

// A link is a request that a page can cause.
type link struct {
	line          int
	method, text  string
	header        http.Header
	replacesQuery bool
	supplies      func(key, value string, isFixed bool) bool // as in adapt.Link
}

var htmxMethods = []string{http.MethodGet, http.MethodPost, http.MethodPut, http.MethodPatch, http.MethodDelete}

func (e *element) usesHTMX() bool {
	return slices.ContainsFunc(htmxMethods, func(method string) bool { return e.has("hx-" + strings.ToLower(method)) })
}

func linksOf(elements []*element) (links []link) {
	controls := controlsOf(elements)
	for _, e := range elements {
		isHint := e.name == "link" && (e.attributes["rel"] == "preconnect" || e.attributes["rel"] == "dns-prefetch")
		for _, name := range []string{"href", "src"} {
			if e.has(name) && e.name != "base" && !isHint {
				links = append(links, link{line: e.line, method: http.MethodGet, text: e.attributes[name], header: e.boostedHeader()})
			}
		}
		for _, method := range htmxMethods {
			if text, ok := e.attributes["hx-"+strings.ToLower(method)]; ok {
				links = append(links, e.htmxLink(method, text, controls[e]))
			}
		}
		if e.name == "form" && !e.usesHTMX() {
			links = append(links, e.submissions(controls[e])...)
		}
	}
	slices.SortStableFunc(links, func(a, b link) int { return cmp.Compare(a.line, b.line) })
	return links
}

// controlsOf returns the fields and the buttons of each form.
func controlsOf(elements []*element) map[*element][]*element {
	controls, byID := map[*element][]*element{}, map[string]*element{}
	for _, e := range slices.Backward(elements) {
		byID[e.attributes["id"]] = e
	}
	for _, e := range elements {
		form := e.closest(func(e *element) bool { return e.name == "form" })
		if id := e.attributes["form"]; id != "" {
			form = byID[id]
		}
		if form != nil && form != e && (e.has("name") || e.submits()) {
			controls[form] = append(controls[form], e)
		}
	}
	return controls
}

func (e *element) submits() bool {
	kind := strings.ToLower(e.attributes["type"])
	return e.name == "button" && kind != "button" && kind != "reset" || e.name == "input" && (kind == "submit" || kind == "image")
}

// submissions returns a link for each way in which a form can be sent. A button may overrule its action and its method.
func (e *element) submissions(controls []*element) (links []link) {
	buttons := slices.DeleteFunc(slices.Clone(controls), func(c *element) bool { return !c.submits() })
	if len(buttons) == 0 {
		buttons = []*element{{}}
	}
	for _, button := range buttons {
		l := link{line: e.line, method: http.MethodGet, header: e.boostedHeader()}
		choose := func(name string) string {
			if own, ok := button.attributes["form"+name]; ok {
				l.line = button.line
				return own
			}
			return e.attributes[name]
		}
		l.text = choose("action")
		method := strings.ToUpper(choose("method"))
		if method == http.MethodPost {
			l.method = method
			l.header.Set("Content-Type", cmp.Or(choose("enctype"), "application/x-www-form-urlencoded"))
		} else {
			l.replacesQuery, l.supplies = true, suppliedBy(controls)
		}
		isKnown := slices.ContainsFunc(links, func(other link) bool {
			return other.method == l.method && other.text == l.text && other.header.Get("Content-Type") == l.header.Get("Content-Type")
		})
		if method != "DIALOG" && !button.usesHTMX() && !isKnown {
			links = append(links, l)
		}
	}
	return links
}

// suppliedBy returns what some controls can add to a query. Only the value of a hidden field or of a button is known.
func suppliedBy(controls []*element) func(key, value string, isFixed bool) bool {
	return func(key, value string, isFixed bool) bool {
		return slices.ContainsFunc(controls, func(c *element) bool {
			isKnown := c.submits() || strings.EqualFold(c.attributes["type"], "hidden")
			return c.attributes["name"] == key && (!isFixed || !isKnown || c.attributes["value"] == value)
		})
	}
}

func (e *element) htmxLink(method, text string, controls []*element) link {
	l := link{line: e.line, method: method, text: text, header: e.htmxHeader()}
	if method != http.MethodGet && method != http.MethodDelete {
		l.header.Set("Content-Type", cmp.Or(e.inherited("hx-encoding"), "application/x-www-form-urlencoded"))
		return l
	}
	_, rawQuery, _ := strings.Cut(text, "?")
	query, _ := url.ParseQuery(rawQuery) // the router judges a faulty one
	byControls, addsAny := suppliedBy(append(slices.Clip(controls), e)), e.inherited("hx-vals")+e.inherited("hx-include") != ""
	l.supplies = func(key, value string, isFixed bool) bool {
		isAdded := addsAny || byControls(key, value, isFixed)
		return isAdded || query.Has(key) && (!isFixed || query.Get(key) == value)
	}
	if !addsAny && len(controls) == 0 && !e.has("name") { // then the link is all that is sent
		l.supplies = nil
	}
	return l
}

// boostedHeader returns the headers of an ordinary link or form, which htmx sends in its place under hx-boost.
func (e *element) boostedHeader() http.Header {
	if e.inherited("hx-boost") != "true" || e.name != "a" && e.name != "form" {
		return http.Header{}
	}
	header := e.htmxHeader()
	header.Set("HX-Boosted", "true")
	return header
}

func (e *element) htmxHeader() http.Header {
	header, own := http.Header{}, map[string]string{}
	_ = json.Unmarshal([]byte(e.inherited("hx-headers")), &own) // what a script computes cannot be known
	own["HX-Request"], own["HX-Trigger"] = "true", e.attributes["id"]
	own["HX-Target"] = strings.TrimPrefix(cmp.Or(e.inherited("hx-target"), e.attributes["id"]), "#")
	for name, value := range own {
		if value != "" {
			header.Set(name, value)
		}
	}
	return header
}
