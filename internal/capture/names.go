package capture

// This file lists the variables that Get can find without a look at the template. Thousands of routes have the same
// few lists, and one copy of each stays in the processor's cache.

import (
	"runtime"
	"sync"
	"weak"

	"github.com/uriway/uriway/internal/layout"
	"github.com/uriway/uriway/internal/regular"
)

// Names are the names of the first slots, as far as each is the only occurrence of its variable and a span of the path.
type Names struct {
	restInQuery bool // every other variable is in the query by key
	count       uint8
	keys        [len(regular.Spans{})]nameKey
	list        [len(regular.Spans{})]string
}

// A nameKey is made of the length and both ends of a name. Names of up to exactKey bytes are equal if their keys are.
type nameKey uint64

const exactKey = 7

func keyOf(name string) nameKey {
	switch n := len(name); {
	case n >= 4:
		first := nameKey(name[0]) | nameKey(name[1])<<8 | nameKey(name[2])<<16 | nameKey(name[3])<<24
		return first | nameKey(name[n-3])<<32 | nameKey(name[n-2])<<40 | nameKey(name[n-1])<<48 | nameKey(min(n, 255))<<56
	case n > 0:
		return nameKey(name[0]) | nameKey(name[n/2])<<8 | nameKey(name[n-1])<<16 | nameKey(n)<<56
	}
	return 1 // which no name has, and no slot that is not in use
}

var sharedNames sync.Map // Names to weak.Pointer[Names]

func namesOf(vars *layout.Variables) *Names {
	names := Names{restInQuery: true}
	for i := range vars.Occurrences {
		o := &vars.Occurrences[i]
		if isSpan(o) && o.Slot == int16(names.count) && int(o.Slot) < len(names.list) {
			names.keys[o.Slot] = keyOf(o.Name)
			names.list[o.Slot] = o.Name
			names.count++
		} else if o.Item < 0 {
			names.restInQuery = false
		}
	}
	known, _ := sharedNames.Load(names)
	pointer, _ := known.(weak.Pointer[Names])
	if shared := pointer.Value(); shared != nil {
		return shared
	}
	return share(names)
}

func share(names Names) *Names {
	shared := new(names)
	pointer := weak.Make(shared)
	sharedNames.Store(names, pointer)
	runtime.AddCleanup(shared, func(key Names) { sharedNames.CompareAndDelete(key, pointer) }, names)
	return shared
}
