package vet_test

import (
	"fmt"

	"golang.org/x/tools/go/analysis"

	"github.com/uriway/uriway/vet"
)

// A linter of your own gives its analyzers to multichecker.Main.
func ExampleAnalyzer() {
	analyzers := []*analysis.Analyzer{vet.Analyzer}
	fmt.Println(analyzers[0].Name, analysis.Validate(analyzers))
	// Output: uriway <nil>
}
