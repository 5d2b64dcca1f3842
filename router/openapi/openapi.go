// Package openapi adds the operations of an OpenAPI document to a router. It reads Swagger 2.0 and OpenAPI 3, as JSON
// or YAML, and fetches nothing.
//
//	spec, err := openapi.Parse(document)
//	…
//	err = spec.Register(r.Group(spec.BasePath), map[string]http.Handler{"getPet": getPet})
//
// The operation "GET /pets/{pet id}" with the query parameters limit and tag, an array, becomes the route
// "GET /pets/{pet%20id}{?limit,tag*}". PathValue, Vars and links use the document's own names, such as "pet id". Query
// parameters stay optional: this routes, and does not validate. The file docs/openapi.md has the rules.
package openapi

import (
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"

	"github.com/uriway/uriway/internal/adapt"
	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/router"
)

// A Spec is what a document says about routing.
type Spec struct {
	BasePath   string // of the first server, with its variables' defaults; "" for none
	Operations []Operation
}

// An Operation is one method of one path.
type Operation struct {
	ID, Method, Path string // as the document has them, the method in upper case
	Line             int    // of the method

	parameters []parameter
}

// Parse reads a document. One that is over 64 MiB, has aliases that multiply or a cycle of $ref, or needs a $ref to
// another document, is an error.
func Parse(data []byte) (*Spec, error) {
	d, err := load(data)
	if err != nil {
		return nil, fmt.Errorf("OpenAPI document: %w", err)
	}
	spec, err := d.spec()
	if err != nil {
		return nil, fmt.Errorf("OpenAPI document: %w", err)
	}
	return spec, nil
}

// Add adds the operation to r under its own path, without the BasePath. The route is named by the ID, unless that is
// empty or taken. The errors are those of [router.Router.Add].
func (op Operation) Add(r *router.Router, h http.Handler, opts ...router.Option) (*router.Route, error) {
	t := translate(op)
	settings := adapt.Settings{DecodedNames: true, NameIfFree: op.ID, Place: fmt.Sprint("line ", op.Line)}
	if placed, ok := h.(adapt.Handler); ok { // the tool knows the name of the file
		h, settings.Place = placed.Handler, placed.Place
	}
	rt, err := r.Add(t.pattern(op.Method), adapt.Handler{Handler: h, Settings: settings}, slices.Concat(t.opts, opts)...)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", op.describe(), err)
	}
	return rt, nil
}

// key is what names an operation whose ID does not.
func (op Operation) key() string { return op.Method + " " + op.Path }

func (op Operation) describe() string {
	if op.ID == "" {
		return fmt.Sprintf("line %d: %s", op.Line, brief.Text(op.key()))
	}
	return fmt.Sprintf("line %d: %s (%s)", op.Line, brief.Text(op.key()), brief.Text(op.ID))
}

// Register adds every operation to r, with the handler that has its ID. A handler can also have a method and a path for
// its key, such as "GET /pets/{id}", which is for operations that lack an ID or share one.
//
// The error lists every operation without a handler, every handler without an operation, and all that could not be
// added. After an error, r is as it was.
func (s *Spec) Register(r *router.Router, handlers map[string]http.Handler) error {
	chosen, faults := s.choose(handlers)
	target := r
	if faults != nil { // then only look for more of them, where no request can arrive
		target = router.New()
	}
	var added []*router.Route
	for i, op := range s.Operations {
		rt, err := op.Add(target, chosen[i])
		if err != nil {
			faults = append(faults, err)
			continue
		}
		added = append(added, rt)
	}
	if faults != nil {
		for _, rt := range added {
			target.Remove(rt)
		}
	}
	return errors.Join(faults...)
}

// choose returns a handler for each operation.
func (s *Spec) choose(handlers map[string]http.Handler) (chosen []http.Handler, faults []error) {
	unused := maps.Clone(handlers)
	for _, op := range s.Operations {
		key := op.key()
		if _, byPath := handlers[key]; !byPath && op.ID != "" {
			key = op.ID
		}
		delete(unused, key)
		h := handlers[key]
		if h == nil {
			h = http.NotFoundHandler()
			faults = append(faults, fmt.Errorf("%s has no handler; add one under the key %s", op.describe(), brief.Quote(key)))
		}
		chosen = append(chosen, h)
	}
	for _, key := range slices.Sorted(maps.Keys(unused)) {
		faults = append(faults, fmt.Errorf("the handler %s has no operation; mend its key, or remove it", brief.Quote(key)))
	}
	return chosen, faults
}
