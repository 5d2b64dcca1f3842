package routertest_test

import (
	"errors"
	"html/template"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/router/routertest"
)

// hotels returns a router behind a proxy at /app, whose handlers must not run.
func hotels(t *testing.T) *router.Router {
	fails := func(http.ResponseWriter, *http.Request) { t.Error("a handler has run") }
	r := router.New(router.BasePath("/app"))
	site := r.Group("{hotel}.localhost{/lang}", router.Where("lang", "de"), router.Inherit("hotel", "lang"))
	router.Declare[struct{ ID int }](site, "GET /rooms/{id}", router.Name("room"))
	router.Declare[struct{ Guests int }](site, "GET /search?guests={guests}")
	site.Get("/rooms/{id}/photos", fails)
	site.Get("/export?format=csv", fails)
	site.Get("/partial", fails, router.Header("HX-Request", "true"))
	site.Post("/bookings", fails)
	site.Post("/uploads", fails, router.Header("Content-Type", "multipart/.*"))
	site.Delete("/bookings/{id}", fails)
	r.MustMount("/static", http.HandlerFunc(fails))
	return r
}

func checkPage(t *testing.T, page string) error {
	return routertest.CheckPage(hotels(t), httptest.NewRequest(http.MethodGet, "http://blue.localhost:8080/de/rooms/7", nil), strings.NewReader(page))
}

func TestAPageWithNoFaultHasNoFinding(t *testing.T) {
	for name, page := range map[string]string{
		"paths":            `<a href="/app/rooms/1?utm=a b#x"><img src=/app/static/é|.png><a href=" /app/ro&#10;oms/2 ">`,
		"relative links":   `<a href="8"><a href="7/photos"><a href="../rooms/9"><a href="?a=1"><a href="#top"><a href=""><a href="..\rooms\9">`,
		"a base":           `<a href="rooms/1"><base href="/app/"><base href="/other/">`,
		"a foreign base":   `<base href="https://cdn.example/"><img src="a.png">`,
		"a redirect":       `<a href="/app/rooms/1/">`,
		"other sites":      `<a href="//example.org/x%zz"><a href="mailto:a@b"><a href="javascript:go('%')"><img src="data:,"><a href="//blue.localhost:9/">`,
		"its own host":     `<a href="https://BLUE.localhost:8080/app/rooms/1"><link rel=preconnect href="//blue.localhost:8080"><link rel=dns-prefetch href="//blue.localhost">`,
		"no links":         `<!-- <a href=/x> --><script>"<a href=/x>"</script><template><a href="/x/${id}"></a></template><textarea><a href=/x></textarea>`,
		"a POST form":      `<form method=post action=/app/bookings><button></form><form method=POST enctype=multipart/form-data action=/app/uploads>`,
		"buttons":          `<form action=/app/bookings><button formmethod=post></button><button formaction=/app/rooms/1></button><button type=button></form>`,
		"a dialog":         `<form method=dialog action=/x></form><form></form>`,
		"a GET form":       `<form action=/app/search><input name=guests></form><form action=/app/export><input type=hidden name=format value=csv></form>`,
		"a field outside":  `<form id=f action=/app/search></form><select name=guests form=f></select>`,
		"htmx":             `<a hx-get=/app/partial><b data-hx-delete=/app/bookings/1><form hx-post=/app/bookings method=post><button></form>`,
		"values from htmx": `<input name=guests hx-get=/app/search><p hx-vals='{"guests":2}'><a hx-get=/app/search></a></p>`,
		"hx-boost":         `<nav hx-boost=true><a href=/app/partial></a></nav>`,
	} {
		assert.NoError(t, checkPage(t, page), name)
	}
}

func TestADeadLinkHasItsLineAndItsReason(t *testing.T) {
	for page, want := range map[string]string{
		"<p>\n<!--\n-->\n<a\nhref=/app/room/1>":                              `line 4: GET "/app/room/1": GET blue.localhost:8080/room/1: 404 Not Found`,
		`<a href=/app/rooms/abc>`:                                            `cannot read "abc" as int`,
		`<a href=/rooms/1>`:                                                  `it lacks the BasePath "/app"`,
		`<a href=/application/rooms/1>`:                                      `it lacks the BasePath`,
		`<a href=//blue.localhost/app/rooms/1>`:                              "it lacks the port of the page, 8080",
		`<a href=about:invalid>`:                                             "could not be built",
		`<form method=post action=#ZgotmplZ>`:                                "could not be built",
		`<a href=/app/rooms/%zz>`:                                            "bad percent-escape",
		`<a href=photos>`:                                                    `cannot read "photos"`,
		`<base href=/app/x/><a href=#top>`:                                   "404",
		`<noscript><img src=/app/pixel.gif></noscript>`:                      "404",
		`<a href=/app/bookings>`:                                             "405",
		`<form method=post></form>`:                                          "405",
		"<form method=post action=/app/bookings>\n<button formmethod=get>":   "line 2: GET",
		`<form action="/app/search?guests=2"><input name=rooms></form>`:      "guests",
		`<form action=/app/export><input type=hidden name=format value=pdf>`: "format",
		`<form method=post action=/app/uploads>`:                             "Content-Type",
		`<nav hx-boost=true></nav><a href=/app/partial>`:                     "Hx-Request",
		`<a hx-put=/app/bookings/1>`:                                         "the URL allows DELETE",
		`<a hx-get=/app/search>`:                                             "guests",
	} {
		err := checkPage(t, page)
		if assert.ErrorContains(t, err, want, page) {
			assert.Equal(t, 1, strings.Count(err.Error(), "line "), err)
		}
	}
}

func TestEachEncodingOfAFormIsChecked(t *testing.T) {
	page := "<form method=post enctype=multipart/form-data action=/app/uploads><button></button>\n<button formenctype=text/plain>"
	assert.ErrorContains(t, checkPage(t, page), "line 2: POST")
}

func TestAPageThatCannotBeReadIsAnError(t *testing.T) {
	broken, req := errors.New("broken"), httptest.NewRequest(http.MethodGet, "/", nil)
	require.ErrorIs(t, routertest.CheckPage(router.New(), req, iotest.ErrReader(broken)), broken)
	require.ErrorContains(t, routertest.CheckPage(nil, req, strings.NewReader("")), "needs a router")
	require.ErrorContains(t, routertest.CheckPage(router.New(), req, strings.NewReader("<a href=/a>")), "404")
}

func TestATemplateNeedNotGiveWhatLinkFromInherits(t *testing.T) {
	r := hotels(t)
	for text, want := range map[string]string{
		`{{url $.Req "room" "id" 7}}{{url .Req "room" .Room}}{{7 | url .Req "room" "id"}}`: "",
		`{{url $.Req "room"}}`:         `the required variable "id" is not given`,
		`{{url $.Req "rooom" "id" 7}}`: `the nearest name is "room"`,
		`{{url "room" "id" 7}}`:        "needs the request",
		`{{url $.Req}}`:                "needs the name of a route",
	} {
		err := routertest.CheckTemplatesFrom(r, template.Must(template.New("").Funcs(template.FuncMap{"url": r.LinkFrom}).Parse(text)), "url")
		if want == "" {
			assert.NoError(t, err, text)
		} else if assert.ErrorContains(t, err, want, text) {
			assert.NotContains(t, err.Error(), "hotel", text)
		}
	}
}
