// Package model makes the structs for the links that package usual builds.
package model

import "github.com/uriway/uriway/vet/testdata/urls"

type Ticket struct{ Number int }

func (t Ticket) Whole() urls.Issue { // want Whole:"leaves out"
	return urls.Issue{Project: urls.Project{Project: "a"}, Number: t.Number}
}

func (t Ticket) WithoutProject() urls.Issue { // want WithoutProject:"leaves out"
	return urls.Issue{Number: t.Number}
}

func (t Ticket) WithEmptyProject() urls.Issue { // want WithEmptyProject:"leaves out"
	return urls.Issue{Project: urls.Project{}, Number: t.Number}
}

func (t Ticket) InSteps() urls.Issue {
	issue := t.WithoutProject()
	issue.Project.Project = "a"
	return issue
}
