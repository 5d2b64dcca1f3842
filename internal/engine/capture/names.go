package capture

// This file lists the variables that Get can find without a look at the template. Thousands of routes have the same
// few lists, and one copy of each stays in the processor's cache.

import (
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/internal/shared"
)

// Names are the names of the first slots, as far as each is the only occurrence of its variable and a span of the path.
type Names struct {
	restInQuery bool // every other variable is in the query by key
	count       uint8
	list        [len(regular.Spans{})]string
}

var sharedNames shared.Values[Names, Names]

func namesOf(vars *layout.Variables) *Names {
	names := Names{restInQuery: true}
	for i := range vars.Occurrences {
		o := &vars.Occurrences[i]
		if isSpan(o) && o.Slot == int16(names.count) && int(o.Slot) < len(names.list) {
			names.list[o.Slot] = o.Name
			names.count++
		} else if o.Item < 0 {
			names.restInQuery = false
		}
	}
	if known := sharedNames.Find(names); known != nil {
		return known
	}
	return sharedNames.Keep(names, new(names))
}
