// Package vet is an analyzer that finds wrong links and routes before the program runs. The command uriwayvet runs it.
//
// It reports only what is certain. It follows a value to its one assignment, and adds each constant pattern to a real
// router, under the prefixes and options that it can see. Where it cannot see them, it says nothing that depends on them.
package vet

import (
	"golang.org/x/tools/go/analysis"
)

// Analyzer reports:
//
//   - a struct for a link that leaves out the field of a required variable;
//   - a constant pattern that cannot be parsed, and a tag that names none of its variables;
//   - a PathValue whose name is one slip from a variable of its handler's route;
//   - chi.URLParam and mux.Vars in a handler of this router;
//   - a Mount whose error is dropped, and a router that is wrapped before it is mounted.
var Analyzer = &analysis.Analyzer{
	Name:      "uriway",
	Doc:       "find wrong links, patterns, tags and mounts of the uriway router",
	Run:       run,
	FactTypes: []analysis.Fact{new(endpointFact), new(literalFact), new(setsFact)},
}

func run(pass *analysis.Pass) (any, error) {
	p := readPackage(pass)
	p.exportEndpoints()
	p.exportLiterals()
	p.exportSets()
	for _, call := range p.calls {
		if rt := p.routeOf(call); rt != nil {
			p.checkPattern(rt)
		}
		p.checkLink(call)
		p.checkMount(call)
		p.checkPathValue(call)
		p.checkPeerCall(call)
	}
	return nil, nil
}
