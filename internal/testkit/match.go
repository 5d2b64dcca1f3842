package testkit

import (
	"testing"

	"github.com/uriway/uriway/internal/engine/capture"
	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/template/syntax"
)

// Match returns the variables of a URI that must match a template.
func Match(tb testing.TB, text, uri string) *capture.Vars {
	tb.Helper()
	tree, err := syntax.Parse(text, 0)
	if err != nil {
		tb.Fatal(err)
	}
	p, err := program.Compile(tree, grammar.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	var (
		target program.Target
		vars   capture.Vars
	)
	target.SetURI(uri)
	if verdict, _ := p.Match(&target, &vars); verdict != program.Match {
		tb.Fatalf("%s does not match %s", uri, text)
	}
	return &vars
}
