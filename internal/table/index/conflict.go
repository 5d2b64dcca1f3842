package index

import (
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/query"
)

// A Conflict is the error for two templates that share a URI and cannot be ranked.
type Conflict[T any] struct {
	Refused, With *Entry[T]
	URI           string
	equal         bool // they match the same requests
}

func (c *Conflict[T]) Error() string { return "conflict with " + c.With.Text + " on " + c.URI }

// Fix lists the changes that would let both of the pair be reached.
func (c *Conflict[T]) Fix() string {
	either := func(has func(*Entry[T]) bool) bool { return has(c.Refused) || has(c.With) }
	var fixes []string
	switch {
	case c.equal: // a priority would leave one with no request
		fixes = append(fixes, "remove one of them")
	case c.Refused.Program.HTTP:
		fixes = append(fixes, "give one a higher Priority")
	}
	if either(func(e *Entry[T]) bool { return e.canNarrow(c.equal) }) {
		fixes = append(fixes, "narrow a variable with the Where option")
	}
	if either((*Entry[T]).hasOptionalKey) {
		fixes = append(fixes, "make a query key required, as in ?q={q}")
	}
	if fixes == nil {
		return "change a constraint so that no URI fits both"
	}
	return strings.Join(fixes, ", or ")
}

// canNarrow reports whether e has a variable without a constraint that would change its rank. Against an equal
// template, one on a required key also does: it makes e a subset.
func (e *Entry[T]) canNarrow(equal bool) bool {
	p := e.Program
	return slices.ContainsFunc(p.Occurrences, func(o layout.Occurrence) bool {
		selects := o.Zone == layout.InPath || o.Zone == layout.AtEnd || o.Zone == layout.InHost ||
			equal && o.Item >= 0 && p.Schema.Query.Keys[o.Item].Required
		return selects && o.Op.Expected && !p.IsConstrained(&o)
	})
}

func (e *Entry[T]) hasOptionalKey() bool {
	return slices.ContainsFunc(e.Program.Schema.Query.Keys, func(k query.Key) bool { return !k.Required })
}
