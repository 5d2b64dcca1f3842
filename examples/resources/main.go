// Command resources resolves URIs of several schemes with a match.Set, as a resource server would.
// It resolves its arguments, or else a few of its own.
package main

import (
	"fmt"
	"io"
	"log"
	"os"

	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/template"
)

// A reader describes the resource that a URI names.
type reader func(match.Vars) (string, error)

func readFile(vars match.Vars) (string, error) {
	file := struct {
		Owner, Repo, Branch string
		Path                []string
		Line                *int
	}{Branch: "main"}
	if err := vars.Decode(&file); err != nil {
		return "", err
	}
	text := fmt.Sprintf("file %q of %s/%s on %s", file.Path, file.Owner, file.Repo, file.Branch)
	if file.Line != nil {
		text += fmt.Sprint(", line ", *file.Line)
	}
	return text, nil
}

func describe(format, name string) reader {
	return func(vars match.Vars) (string, error) { return fmt.Sprintf(format, vars.Get(name)), nil }
}

func resolve(w io.Writer, uris []string) error {
	var set match.Set[reader]
	for _, resource := range []struct {
		template string
		read     reader
		opts     []match.Option
	}{
		{"repo://{owner}/{repo}/contents{/path*}{?line}", readFile, nil},
		{"repo://{owner}/{repo}/refs/heads/{branch}/contents{/path*}{?line}", readFile, nil},
		{"mailto:{user}@example.org{?subject}", describe("our mailbox %q", "user"), nil},
		{"mailto:{address}{?subject}", describe("the outside address %q", "address"), nil},
		{"urn:isbn:{isbn}", describe("the book %s", "isbn"), []match.Option{match.Where("isbn", "[0-9]{13}")}},
	} {
		if err := set.Add(template.MustParse(resource.template), resource.read, resource.opts...); err != nil {
			return err
		}
	}
	for _, uri := range uris {
		text := "no such resource"
		if read, vars, ok := set.Match(uri); ok {
			var err error
			if text, err = read(vars); err != nil {
				text = err.Error()
			}
		}
		if _, err := fmt.Fprintf(w, "%s\n  %s\n", uri, text); err != nil {
			return err
		}
	}
	return nil
}

var samples = []string{
	"repo://octocat/hello/contents/docs/a%2Fb.md?line=3",
	"repo://octocat/hello/refs/heads/fix%2Flogin/contents/go.mod",
	"repo://octocat/hello/contents/go.mod?line=last",
	"MAILTO:help@example.org?subject=Hi",
	"mailto:help@example.com",
	"urn:isbn:9780000000002",
	"urn:isbn:97",
}

func main() {
	uris := os.Args[1:]
	if len(uris) == 0 {
		uris = samples
	}
	if err := resolve(os.Stdout, uris); err != nil {
		log.Fatal(err)
	}
}
