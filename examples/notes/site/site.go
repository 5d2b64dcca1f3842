// Package site serves the notes as pages, in English and in German. It links to the API, and does not import it.
package site

import (
	"bytes"
	"cmp"
	"embed"
	"html/template"
	"io/fs"
	"net/http"
	"slices"
	"strings"

	"github.com/uriway/uriway/examples/notes/store"
	"github.com/uriway/uriway/examples/notes/urls"
	"github.com/uriway/uriway/router"
)

//go:embed pages static
var files embed.FS

// A Site has the handlers of the pages.
type Site struct {
	u     *urls.Table
	notes *store.Store
	pages *template.Template
}

// Attach gives the routes of the pages their handlers, and mounts the static files on r.
func (s *Site) Attach(r *router.Router, u *urls.Table, notes *store.Store) error {
	s.u, s.notes = u, notes
	u.List.Handle(s.list)
	u.Note.Handle(s.show)
	u.Form.Handle(s.form)
	u.Save.Handle(s.save)

	static, err := fs.Sub(files, "static")
	if err != nil {
		return err
	}
	r.MustMount("/static", http.FileServerFS(static), router.Name("static"))
	funcs := template.FuncMap{"url": r.LinkFrom, "self": router.SelfLink, "has": slices.Contains[[]string]}
	s.pages, err = template.New("").Funcs(funcs).ParseFS(files, "pages/*.html")
	return err
}

// A page is what the HTML templates are given.
type page struct {
	Title, Text    string
	IsRefused      bool
	Notes          []urls.Note
	Filter         urls.Filter
	Tags           []string
	Previous, Next uint16 // 0 if there is no such page

	// render sets these. A page that reports an error has no Route, since no link leads to it.
	Req         *http.Request
	Lang, Route string
}

func (s *Site) list(w http.ResponseWriter, req *http.Request, f urls.Filter) {
	const size = 3
	p := page{Filter: f, Tags: s.notes.Tags()}
	titles, number := s.notes.Search(strings.Fields(f.Query), f.Tags), max(f.Page, 1)
	start := min(int(number-1)*size, len(titles))
	end := min(start+size, len(titles))
	for _, title := range titles[start:end] {
		p.Notes = append(p.Notes, urls.Note{Title: title})
	}
	if p.Previous = number - 1; end < len(titles) {
		p.Next = number + 1
	}
	s.render(w, req, http.StatusOK, "list.html", p)
}

func (s *Site) show(w http.ResponseWriter, req *http.Request, id urls.Note) {
	text, count, ok := s.notes.Get(id.Title, id.Revision)
	if !ok {
		s.NotFound(w, req)
		return
	}
	p := page{Title: id.Title, Text: text}
	for n := range count {
		p.Notes = append(p.Notes, urls.Note{Title: id.Title, Revision: n + 1})
	}
	s.render(w, req, http.StatusOK, "note.html", p)
}

func (s *Site) form(w http.ResponseWriter, req *http.Request, _ struct{}) {
	s.render(w, req, http.StatusOK, "form.html", page{})
}

func (s *Site) save(w http.ResponseWriter, req *http.Request, _ struct{}) {
	req.Body = http.MaxBytesReader(w, req.Body, 64<<10)
	id, text := urls.Note{Title: strings.TrimSpace(req.PostFormValue("title"))}, req.PostFormValue("text")
	// A title such as "new" or ".." has no link that leads to it, so no note can have it.
	if _, err := s.u.Note.URL(id); err != nil {
		s.render(w, req, http.StatusUnprocessableEntity, "form.html", page{Title: id.Title, Text: text, IsRefused: true})
		return
	}
	s.notes.Add(id.Title, text)
	s.u.Note.Redirect(w, req, id)
}

// NotFound serves the page for a wrong URL.
func (s *Site) NotFound(w http.ResponseWriter, req *http.Request) {
	s.render(w, req, http.StatusNotFound, "missing.html", page{})
}

func (s *Site) render(w http.ResponseWriter, req *http.Request, status int, name string, p page) {
	if p.Req, p.Lang = req, cmp.Or(req.PathValue("lang"), "en"); status == http.StatusOK {
		p.Route = router.RouteOf(req).Name()
	}
	var body bytes.Buffer
	if err := s.pages.ExecuteTemplate(&body, name, p); err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(status)
	_, _ = body.WriteTo(w) // the client may have gone
}

// T returns the one of two texts that is in the language of the page.
func (p page) T(english, german string) string {
	if p.Lang == "de" {
		return german
	}
	return english
}
