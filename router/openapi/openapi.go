// Package openapi adds the operations of an OpenAPI document to a router. It reads Swagger 2.0 and OpenAPI 3, as JSON
// or YAML, and fetches nothing.
//
//	spec, err := openapi.Parse(document)
//	…
//	err = spec.WithBasePaths().Register(r, map[string]http.Handler{"getPet": getPet})
//
// The operation "GET /pets/{pet id}" with the query parameters limit and tag, an array, becomes the route
// "GET /pets/{pet%20id}{?limit,tag*}". PathValue, Vars and links use the document's own names, such as "pet id". Query
// parameters stay optional: this routes, and does not validate. The file docs/openapi.md has the rules.
package openapi

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"net/http"
	"path"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
)

// A Spec is what a document says about routing.
type Spec struct {
	BasePath   string // of the first server, with its variables' defaults; "" for none
	Operations []Operation
}

// An Operation is one method of one path.
type Operation struct {
	ID, Method, Path string // as the document has them, a standard method in upper case
	Line             int    // of the method
	BasePath         string // of the operation's own first server, else its path's, else the document's
	File             string // where Line is; "" after Parse

	parameters   []parameter
	withBasePath bool
}

// Parse reads a document that is one file. One that is over 64 MiB, has aliases that multiply or a cycle of $ref, or
// needs a $ref to another file, is an error.
func Parse(data []byte) (*Spec, error) {
	d, f := newDocument(nil), new(file)
	f.err = d.load(f, data)
	return d.parse(f)
}

// ParseFS is [Parse] for the file with a name, and follows $ref to other files of fsys. It reads each file once, and
// only if routing needs it. The limits count all of them together.
func ParseFS(fsys fs.FS, name string) (*Spec, error) {
	if fsys == nil {
		return nil, errors.New("OpenAPI document: the file system is nil")
	}
	d := newDocument(fsys)
	return d.parse(d.open(path.Clean(name)))
}

func (d *document) parse(f *file) (spec *Spec, err error) {
	if d.root, err = f.root, f.err; err == nil {
		spec, err = d.spec()
	}
	switch {
	case err == nil:
		return spec, nil
	case f.name == "" || strings.HasPrefix(err.Error(), f.name+":"):
		return nil, fmt.Errorf("OpenAPI document: %w", err)
	}
	return nil, fmt.Errorf("OpenAPI document %s: %w", f.name, err)
}

// WithBasePaths returns a copy of s whose routes start with their operation's BasePath. So the copy's own BasePath is "".
func (s *Spec) WithBasePaths() *Spec {
	operations := slices.Clone(s.Operations)
	for i := range operations {
		operations[i].withBasePath = true
	}
	return &Spec{Operations: operations}
}

// Add adds the operation to r under its own path. That is without the BasePath, unless it is from [Spec.WithBasePaths].
// The route is named by the ID, unless that is empty or taken. The errors are those of [router.Router.Add].
func (op Operation) Add(r *router.Router, h http.Handler, opts ...router.Option) (*router.Route, error) {
	rt, err := op.add(r, h, opts)
	_, isConflict := errors.AsType[*match.ConflictError](err)
	if err != nil && !isConflict && slices.ContainsFunc(op.parameters, func(p parameter) bool { return p.segments != "" }) {
		op.parameters = slices.Clone(op.parameters) // a pattern may be too intricate to route by
		for i := range op.parameters {
			op.parameters[i].segments = ""
		}
		rt, err = op.add(r, h, opts)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", op.describe(), err)
	}
	return rt, nil
}

func (op Operation) add(r *router.Router, h http.Handler, opts []router.Option) (*router.Route, error) {
	t := translate(op, nil)
	settings := adapt.Settings{
		NameIfFree: op.ID, Place: place{op.File, op.Line}.String(),
		Without: func(names []string) string { return translate(op, names).template() },
	}
	settings.DecodedNames, settings.Styles, settings.Mandatory = true, t.styles, t.mandatory
	if placed, ok := h.(adapt.Handler); ok { // the tool knows where the file is
		h, settings.Place = placed.Handler, placed.Place
	}
	return r.Add(op.Method+" "+t.template(), adapt.Handler{Handler: h, Settings: settings}, slices.Concat(t.opts, opts)...)
}

// key is what names an operation whose ID does not.
func (op Operation) key() string { return op.Method + " " + op.Path }

func (op Operation) describe() string {
	if op.ID == "" {
		return fmt.Sprintf("%s: %s", place{op.File, op.Line}, brief.Text(op.key()))
	}
	return fmt.Sprintf("%s: %s (%s)", place{op.File, op.Line}, brief.Text(op.key()), brief.Text(op.ID))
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
