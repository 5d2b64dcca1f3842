package main

import (
	"bytes"
	"cmp"
	"embed"
	"errors"
	"html/template"
	"io/fs"
	"net/http"
	"strings"

	"github.com/uriway/uriway/router"
)

//go:embed pages static
var files embed.FS

type site struct {
	store *store
	pages *template.Template
	notes router.Endpoint[filter]
	note  router.Endpoint[noteID]
}

func newSite(base string, notes *store) (http.Handler, error) {
	s := &site{store: notes}
	r := router.New(router.Strict(), router.BaseURL(base), router.Reply(http.StatusNotFound, http.HandlerFunc(s.notFound)))
	r.Use(http.NewCrossOriginProtection().Handler)

	s.notes = router.Bind(r, "GET /{?q,size,revised,since,tag*,page}", s.list, router.Name("list"))
	r.Get("/notes/new", s.form, router.Name("form"))
	r.Post("/notes", s.save, router.Name("save"))
	s.note = router.Bind(r, "GET /notes/{title}{/revision}", s.show, router.Name("note"))

	static, err := fs.Sub(files, "static")
	if err != nil {
		return nil, err
	}
	s.pages, err = template.New("").Funcs(template.FuncMap{"url": r.Link}).ParseFS(files, "pages/*.html")
	return r, errors.Join(err,
		r.Mount("/static", http.FileServerFS(static), router.Name("static")),
		r.Mount("/api", newAPI(notes), router.NamePrefix("api.")))
}

// A page is what the HTML templates are given.
type page struct {
	Title, Text, Problem string
	Notes                []noteID
	Filter               filter
	Tags                 []string
	Previous, Next       string // links
}

func (s *site) list(w http.ResponseWriter, _ *http.Request, f filter) {
	p := page{Title: "Notes", Filter: f, Tags: s.store.tags()}
	titles := s.store.search(f)
	size, number := int(cmp.Or(f.PerPage, 3)), max(f.Page, 1)
	start := min(int(number-1)*size, len(titles))
	end := min(start+size, len(titles))
	for _, title := range titles[start:end] {
		p.Notes = append(p.Notes, noteID{Title: title})
	}

	var errPrevious, errNext error
	if number > 1 {
		f.Page = number - 1
		p.Previous, errPrevious = s.notes.URL(f)
	}
	if end < len(titles) {
		f.Page = number + 1
		p.Next, errNext = s.notes.URL(f)
	}
	if err := errors.Join(errPrevious, errNext); err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	s.render(w, http.StatusOK, "list.html", p)
}

func (s *site) show(w http.ResponseWriter, req *http.Request, id noteID) {
	revisions := s.store.revisions(id.Title)
	text, ok := id.pick(revisions)
	if !ok {
		s.notFound(w, req)
		return
	}
	p := page{Title: id.Title, Text: text}
	for n := range uint(len(revisions)) {
		p.Notes = append(p.Notes, noteID{id.Title, n + 1})
	}
	s.render(w, http.StatusOK, "note.html", p)
}

func (s *site) form(w http.ResponseWriter, _ *http.Request) {
	s.render(w, http.StatusOK, "form.html", page{})
}

func (s *site) save(w http.ResponseWriter, req *http.Request) {
	req.Body = http.MaxBytesReader(w, req.Body, 64<<10)
	p := page{Title: strings.TrimSpace(req.PostFormValue("title")), Text: req.PostFormValue("text")}
	// A title such as "new" or ".." has no link that leads to it, so no note can have it.
	link, err := s.note.URL(noteID{Title: p.Title})
	if err != nil {
		p.Problem = "A note cannot have that title."
		s.render(w, http.StatusUnprocessableEntity, "form.html", p)
		return
	}
	s.store.add(p.Title, p.Text)
	http.Redirect(w, req, link, http.StatusSeeOther)
}

func (s *site) notFound(w http.ResponseWriter, _ *http.Request) {
	s.render(w, http.StatusNotFound, "missing.html", page{Title: "No such page"})
}

func (s *site) render(w http.ResponseWriter, status int, name string, p page) {
	var body bytes.Buffer
	if err := s.pages.ExecuteTemplate(&body, name, p); err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(status)
	_, _ = body.WriteTo(w) // the client may have gone
}
