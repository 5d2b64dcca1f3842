package main

import (
	"encoding/json"
	"net/http"
	"strings"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

// A reply repeats the variables of its request, so that a client can see what arrived.
type reply[V, T any] struct {
	Request V `json:"request"`
	Result  T `json:"result"`
}

type search struct {
	Words []string `uri:"word" json:"word"`
	Limit uint     `uri:"limit,omitempty" json:"limit"`
}

// newAPI returns a JSON API that can be mounted under any prefix. Its index publishes its templates.
func newAPI(notes *store) *router.Router {
	api := router.New(router.Reply(http.StatusNotFound, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		writeJSON(w, http.StatusNotFound, map[string]string{"error": "no such resource"})
	})))

	api.Get("/", func(w http.ResponseWriter, _ *http.Request) {
		templates := map[string]*template.Template{}
		for _, rt := range api.Routes() {
			templates[rt.Name()] = rt.Template()
		}
		writeJSON(w, http.StatusOK, templates)
	}, router.Name("index"))

	note := router.Bind(api, "GET /notes/{title}{/revision}", func(w http.ResponseWriter, _ *http.Request, id noteID) {
		text, ok := id.pick(notes.revisions(id.Title))
		status := http.StatusOK
		if !ok {
			status = http.StatusNotFound
		}
		writeJSON(w, status, reply[noteID, string]{id, text})
	}, router.Name("note"))

	router.Bind(api, "GET /notes{?word*,limit}", func(w http.ResponseWriter, _ *http.Request, s search) {
		links := []string{}
		for _, title := range notes.search(filter{Query: strings.Join(s.Words, " ")}) {
			link, err := note.AbsoluteURL(noteID{Title: title})
			if err != nil {
				http.Error(w, err.Error(), http.StatusInternalServerError)
				return
			}
			if s.Limit == 0 || uint(len(links)) < s.Limit {
				links = append(links, link)
			}
		}
		writeJSON(w, http.StatusOK, reply[search, []string]{s, links})
	}, router.Name("search"))
	return api
}

func writeJSON[T any](w http.ResponseWriter, status int, body T) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // the client may have gone
}
