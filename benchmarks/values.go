package main

// This file lists links with the values that applications have. Each is compared with the same link by hand, which nothing
// checks.

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strconv"
	"time"

	"github.com/google/uuid"

	"github.com/uriway/uriway/router"
)

// A size is an enum.
type size int

var sizes = []string{"single", "double", "suite"}

func (s size) String() string { return sizes[s] }

func (s size) MarshalText() ([]byte, error) { return []byte(s.String()), nil } //nolint:unparam // it is an encoding.TextMarshaler

func (s *size) UnmarshalText(text []byte) error {
	if *s = size(slices.Index(sizes, string(text))); *s < 0 {
		return errors.New("it is no size")
	}
	return nil
}

// linkPlan compares the link of a route beside github-classic with one by hand.
func linkPlan[T any](name, pattern string, v T, byHand func(T) string, opts ...router.Option) plan {
	return plan{"Endpoint.URL, " + name, []comparison{against("uriway", "by hand")}, func() ([]contender, error) {
		e := router.Declare[T](besideClassic(), "GET "+pattern, opts...)
		t := task[string]{want: byHand(v)}
		t.add("uriway", func() string { return ok(e.URL(v)) })
		t.add("by hand", func() string { return byHand(v) })
		return t.contenders, t.err
	}}
}

type (
	booking struct {
		Hotel string
		ID    uuid.UUID
	}
	offer struct {
		Hotel string
		From  time.Time `layout:"2006-01-02"`
		Price float64
		Size  size
	}
	article struct {
		ID   int
		Slug string
	}
	priceFilter struct {
		City string `uri:"city"`
		Max  int    `uri:"max"`
	}
	filtered struct {
		Filter priceFilter `uri:"filter,brackets"`
		ID     []int       `uri:"id,brackets"`
	}
)

var valuePlans = []plan{
	linkPlan("a string and a UUID", "/hotels/{hotel}/bookings/{id}", booking{"seaside", uuid.NewSHA1(uuid.NameSpaceURL, nil)}, func(v booking) string {
		return fmt.Sprintf("/hotels/%s/bookings/%s", url.PathEscape(v.Hotel), v.ID)
	}),
	linkPlan("an enum, a date and a float", "/hotels/{hotel}/offers{?from,price,size}", offer{"seaside", time.Date(2026, 3, 1, 0, 0, 0, 0, time.UTC), 99.5, 2}, func(v offer) string {
		query := url.Values{"from": {v.From.Format(time.DateOnly)}, "price": {strconv.FormatFloat(v.Price, 'f', -1, 64)}, "size": {v.Size.String()}}
		return fmt.Sprintf("/hotels/%s/offers?%s", url.PathEscape(v.Hotel), query.Encode())
	}),
	linkPlan("a fragment", "/articles/{id}{#slug}", article{1347, "getting-there"}, func(v article) string {
		return fmt.Sprintf("/articles/%d#%s", v.ID, url.PathEscape(v.Slug))
	}),
	linkPlan("{id}-{slug}", "/articles/{id}-{slug}", article{1347, "getting-there"}, func(v article) string {
		return fmt.Sprintf("/articles/%d-%s", v.ID, url.PathEscape(v.Slug))
	}, router.Where("id", "[0-9]+")),
	linkPlan("brackets", "/hotels{?filter*,id*}", filtered{priceFilter{"Turku", 120}, []int{3, 14}}, func(v filtered) string {
		query := url.Values{"filter[city]": {v.Filter.City}, "filter[max]": {strconv.Itoa(v.Filter.Max)}}
		for _, id := range v.ID {
			query.Add("id[]", strconv.Itoa(id))
		}
		return "/hotels?" + query.Encode()
	}),
	linkPlan("a host", "{slug}.example.com/articles/{id}", article{1347, "seaside"}, func(v article) string {
		return fmt.Sprintf("//%s.example.com/articles/%d", url.PathEscape(v.Slug), v.ID)
	}),
	{"Links that know the request", []comparison{
		against("uriway, SelfLink", "Endpoint.URL"), against("uriway, LinkFrom", "Endpoint.URL"), against("uriway, For", "Endpoint.URL"),
		against("uriway, ReturnURL", "Endpoint.URL"),
	}, requestLinkWork},
}

func requestLinkWork() ([]contender, error) {
	type localTicket struct {
		ticket
		Lang string
	}
	const link = "/de" + ticketLink + ticketQuery
	r, v := besideClassic(), sampleTicket
	site := r.Group("{/lang}", router.Where("lang", "de|fr"), router.Inherit("lang"))
	e := router.Declare[localTicket](site, "GET "+ticketPath+"{?label*,page,state}", router.Name("ticket"))
	req, err := parseRequest(http.MethodGet, link, "example.com")
	if err != nil {
		return nil, err
	}
	r.ServeHTTP(httptest.NewRecorder(), req)
	args := []any{"owner", v.Owner, "repo", v.Repo, "number", v.Number, "label", v.Labels, "page", v.Page, "state", v.State}
	t := task[string]{want: link}
	t.add("Endpoint.URL", func() string { return ok(e.URL(localTicket{v, "de"})) })
	t.add("uriway, SelfLink", func() string { return ok(router.SelfLink(req, "page", 2)) })
	t.add("uriway, LinkFrom", func() string { return ok(r.LinkFrom(req, "ticket", args...)) })
	t.add("uriway, For", func() string { return ok(e.For("lang", "de").URL(localTicket{ticket: v})) })
	t.add("uriway, ReturnURL", func() string {
		next, _ := r.ReturnURL(req, link) // a refusal gives "", which the task reports
		return next
	})
	return t.contenders, t.err
}
