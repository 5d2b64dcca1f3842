// Package urls declares every route of the app. It imports no handler, so every other package can link to any page.
package urls

import "github.com/uriway/uriway/router"

// A Filter is both what the search form submits and what a paging link is built from.
type Filter struct {
	Query string   `uri:"q,omitempty"`
	Tags  []string `uri:"tag"`
	Page  uint16   `uri:"page,omitempty"` // from 1
}

// A Note names a revision of a note.
type Note struct {
	Title    string `uri:"title" json:"title"`
	Revision uint   `uri:"revision,omitempty" json:"revision"` // from 1; 0 is the latest
}

// A Search is a query of the API.
type Search struct {
	Words []string `uri:"word" json:"word"`
	Limit uint     `uri:"limit,omitempty" json:"limit"`
}

// A Table has the routes of one router.
type Table struct {
	List       router.Endpoint[Filter]
	Note       router.Endpoint[Note]
	Form, Save router.Endpoint[struct{}]

	API       *router.Router
	APIIndex  router.Endpoint[struct{}]
	APINote   router.Endpoint[Note]
	APISearch router.Endpoint[Search]
}

// New declares the routes on r. The server then gives them handlers. A job or a client only builds links.
func New(r *router.Router) *Table {
	// English has no prefix. With WrapReplies the 404 page is told the language too.
	site := r.Group("{/lang}", router.Where("lang", "de"), router.Inherit("lang"), router.WrapReplies())
	api := r.Group("/api", router.NamePrefix("api."))
	return &Table{
		List: router.Declare[Filter](site, "GET /{?q,tag*,page}", router.Name("list"), router.OptionalSlash()),
		Note: router.Declare[Note](site, "GET /notes/{title}{/revision}", router.Name("note")),
		Form: router.Declare[struct{}](site, "GET /notes/new", router.Name("new")),
		Save: router.Declare[struct{}](site, "POST /notes", router.Name("save")),

		API:       api,
		APIIndex:  router.Declare[struct{}](api, "GET /", router.Name("index")),
		APINote:   router.Declare[Note](api, "GET /notes/{title}{/revision}", router.Name("note")),
		APISearch: router.Declare[Search](api, "GET /notes{?word*,limit}", router.Name("search")),
	}
}
