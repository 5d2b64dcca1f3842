// Package api serves the notes as JSON. It links to the pages of package site, and does not import it.
package api

import (
	"encoding/json"
	"net/http"

	"github.com/uriway/uriway/examples/notes/store"
	"github.com/uriway/uriway/examples/notes/urls"
)

// A Reply repeats the variables of its request, so that a client can see what arrived.
type Reply[V, T any] struct {
	Request V `json:"request"`
	Result  T `json:"result"`
}

// A Note is the text of a note, and the link to its page.
type Note struct {
	Text string `json:"text"`
	Page string `json:"page"`
}

// Attach gives the routes of the API their handlers.
func Attach(u *urls.Table, notes *store.Store) {
	u.APIIndex.Handle(func(w http.ResponseWriter, _ *http.Request, _ struct{}) {
		templates := map[string]string{}
		for _, rt := range u.API.Routes() {
			templates[rt.Name()] = rt.Template().String()
		}
		write(w, http.StatusOK, templates)
	})

	u.APINote.Handle(func(w http.ResponseWriter, _ *http.Request, id urls.Note) {
		if text, _, ok := notes.Get(id.Title, id.Revision); ok {
			write(w, http.StatusOK, Reply[urls.Note, Note]{id, Note{text, u.Note.Href(id)}})
		} else {
			write(w, http.StatusNotFound, Reply[urls.Note, *Note]{Request: id})
		}
	})

	u.APISearch.Handle(func(w http.ResponseWriter, _ *http.Request, s urls.Search) {
		links := []string{}
		for _, title := range notes.Search(s.Words, nil) {
			if s.Limit == 0 || uint(len(links)) < s.Limit {
				links = append(links, u.APINote.Href(urls.Note{Title: title}))
			}
		}
		write(w, http.StatusOK, Reply[urls.Search, []string]{s, links})
	})
}

func write[T any](w http.ResponseWriter, status int, body T) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // the client may have gone
}
