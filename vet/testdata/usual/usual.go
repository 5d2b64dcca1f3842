// Package usual has the mistakes as programs usually make them.
package usual

import (
	"net/http"

	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/vet/testdata/auth"
	"github.com/uriway/uriway/vet/testdata/model"
	"github.com/uriway/uriway/vet/testdata/urls"
)

type Server struct{}

func (*Server) Show(_ http.ResponseWriter, req *http.Request) {
	req.PathValue("userId") // want `no route of this handler has a variable "userId".*write "userID"`
}

func edit() http.HandlerFunc {
	return func(_ http.ResponseWriter, req *http.Request) { req.PathValue("slgu") } // want `write "slug"`
}

func (s *Server) Routes(r *router.Router, u *urls.Table) {
	r.Get("/users/{userID}", s.Show)
	r.Handle("POST /pages/{slug}", auth.Guard(edit()))
	u.Issue.Handle(func(_ http.ResponseWriter, req *http.Request, _ urls.Issue) { req.PathValue("projcet") }) // want `write "project"`
}

type issue struct{ Org, ID, Page string }

func issueOf(org string) issue { return issue{Org: org} }

func Links() {
	show := router.Declare[issue](router.New(), "GET /{org}/{id}{?page}")
	local := issue{Org: "blue"}
	local.Page = "2"
	var zero issue
	zero.Org = "blue"
	show.Href(local)           // want `leaves out the field ID`
	show.Href(zero)            // want `leaves out the field ID`
	show.Href(issueOf("blue")) // want `leaves out the field ID`
}

func LinksOfAnotherPackage(u *urls.Table, ticket model.Ticket) {
	u.Issue.Href(ticket.Whole())
	u.Issue.Href(ticket.InSteps())
	u.Issue.Href(ticket.WithoutProject())   // want `leaves out the field Project.Project`
	u.Issue.Href(ticket.WithEmptyProject()) // want `leaves out the field Project.Project`
}
