// Package digest lists the notes for a mail. It is a job with no request, no server and no handler.
package digest

import (
	"fmt"
	"io"

	"github.com/uriway/uriway/examples/notes/store"
	"github.com/uriway/uriway/examples/notes/urls"
	"github.com/uriway/uriway/router"
)

// Write writes the title and the absolute link of each note. The site is at the URL base.
func Write(w io.Writer, base string, notes *store.Store) error {
	r := router.New(router.BaseURL(base))
	if err := r.Check(); err != nil { // the base may not be a URL
		return err
	}
	u := urls.New(r)
	for _, title := range notes.Search(nil, nil) {
		link, err := u.Note.AbsoluteURL(urls.Note{Title: title})
		if err != nil {
			return err
		}
		if _, err := fmt.Fprintf(w, "%s\n  %s\n", title, link); err != nil {
			return err
		}
	}
	return nil
}
