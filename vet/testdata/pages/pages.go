// Package pages does not import the router.
package pages

import (
	"net/http"

	"github.com/uriway/uriway/vet/testdata/urls"
)

func Links(w http.ResponseWriter, req *http.Request, u *urls.Table, v urls.Issue) {
	p := urls.Project{Project: "a"}
	u.Issue.Href(urls.Issue{Project: p})                                  // want `leaves out the field Number of the required variable "id"`
	_, _ = u.Issue.From(req).URL(urls.Issue{Number: 1})                   // the router of urls.New may inherit it
	_, _ = u.Issue.AbsoluteURL(urls.Issue{Project: urls.Project{}})       // want `field Project.Project` `field Number`
	u.Issue.Redirect(w, req, urls.Issue{Project: p})                      // want `field Number`
	_, _ = u.Issue.NewRequest(req.Context(), urls.Issue{Project: p}, nil) // want `field Number`
	urls.Plain.Href(urls.Issue{Number: 1})                                // want `field Org`
	u.Either.Href(urls.Issue{})                                           // want `field Project.Project`
	local := u.Issue.From(req)
	local.Href(urls.Issue{Project: p}) // want `field Number`

	u.Issue.Href(urls.Issue{Project: p, Number: 0})
	u.Issue.Href(v)
	u.Dynamic.Href(urls.Issue{})
	u.File.Href(urls.File{})
	urls.Inherited.Href(urls.Issue{Number: 1})
	changed := u.Issue
	if v.Page > 0 {
		changed = u.Dynamic
	}
	changed.Href(urls.Issue{})
}
