package routed

// This file is how middleware changes a variable. SetPathValue is noticed by a text that differs. SetVar also leaves
// the members in the note, so it needs no difference.

import (
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/layout"
)

// SetVar replaces a variable of a request by some members. With none it is undefined.
func SetVar(req *http.Request, name string, members []string) {
	var vars capture.Vars
	text := strings.Join(members, ",")
	w := writer{req: req, shared: true}
	if r, _ := Vars(req, &vars); r != nil && r.Program.Find(name) != nil {
		vars.Start(&r.Program.Schema, "", "")
		vars.ReplaceMembers(name, members)
		text = vars.Get(name)
		set := replaced(req)
		set[name] = append([]string{text}, members...)
		w.set(setKey, set.Encode())
	}
	w.set(name, text)
}

// replaced returns, for each variable that SetVar has replaced, the PathValue that it was given and then its members.
func replaced(req *http.Request) url.Values {
	set := url.Values{}
	for item := range strings.SplitSeq(req.PathValue(setKey), "&") { // url.ParseQuery has a limit on their number
		if one, _ := url.ParseQuery(item); len(one) == 1 {
			for name, texts := range one {
				set[name] = append(set[name], texts...)
			}
		}
	}
	return set
}

func takeReplaced(req *http.Request, vars *capture.Vars) {
	for name, texts := range replaced(req) {
		if req.PathValue(name) == texts[0] { // or else SetPathValue came later
			vars.ReplaceMembers(name, texts[1:])
		}
	}
}

// takeChanges replaces each variable that middleware has changed.
func (r *Receiver) takeChanges(req *http.Request, vars *capture.Vars, isWritten bool) {
	if req.PathValue(setKey) != "" {
		takeReplaced(req, vars)
	}
	all := r.Program.Occurrences
	// An empty PathValue clears its variable only if the router had set them.
	wereSet := isWritten && r.Mode == ByPathValue ||
		r.IsForeign() && slices.ContainsFunc(all, func(o layout.Occurrence) bool { return req.PathValue(o.Name) != "" })
	for i := range all {
		o := &all[i]
		if text := req.PathValue(o.Name); (wereSet || text != "") && o.First {
			if _, routed, _ := vars.At(i); text != routed {
				vars.Replace(o.Name, text)
			}
		}
	}
}
