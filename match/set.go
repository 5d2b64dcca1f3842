package match

import (
	"errors"
	"sync"

	"github.com/uriway/uriway/internal/caller"
	"github.com/uriway/uriway/internal/engine/program"
	"github.com/uriway/uriway/internal/table/index"
	"github.com/uriway/uriway/template"
)

// A Set holds templates, each with a value, and finds the one that wins for a URI of any scheme.
//
// The order of adding never matters. A template whose URIs are a strict subset of another's wins. Otherwise
// they are compared from the left, and the first segment that differs decides: a literal, then literal text
// mixed with variables, then a constrained variable, then a variable, then several segments. After the path,
// more required query keys win. Two templates that each require a key that the other does not can both be
// added, and a URI that fits both equally does not match.
//
// The zero Set is empty. It is safe for concurrent use, and Match takes no lock.
type Set[T any] struct {
	mu    sync.Mutex
	index index.Index[member[T]]
}

type member[T any] struct {
	value T
	site  caller.Site
}

// Add adds a template. Its errors are those of [Compile], and a [*ConflictError] if the template shares a URI
// with one in the set and neither wins. After an error the set is as it was.
func (s *Set[T]) Add(t *template.Template, value T, opts ...Option) error {
	prog, err := compile(t, opts)
	if err != nil {
		return err
	}
	site := caller.Here()
	s.mu.Lock()
	defer s.mu.Unlock()
	err = s.index.Add(&index.Entry[member[T]]{Program: prog, Value: member[T]{value, site}})
	if c, ok := errors.AsType[*index.Conflict[member[T]]](err); ok {
		return &ConflictError{
			Patterns: [2]string{t.String(), c.With.Text},
			Places:   [2]string{site.String(), c.With.Value.site.String()},
			URI:      c.URI,
			Fix:      c.Fix(),
		}
	}
	return err
}

// Match returns the value and the variables of the template that wins for uri, if any matches.
func (s *Set[T]) Match(uri string) (value T, vars Vars, ok bool) {
	if len(uri) > program.MaxURI {
		return value, Vars{}, false
	}
	var search index.Search[member[T]]
	search.SetURI(uri)
	entry := s.index.FindURI(&search)
	if entry == nil || search.Outcome != nil { // or it fits two equally
		return value, Vars{}, false
	}
	return entry.Value.value, Vars(search.Vars), true
}
