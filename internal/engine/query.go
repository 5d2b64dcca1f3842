package engine

// This file matches a query by key. Matching only checks the query. Its values are looked up when they are
// asked for, so a template with twenty optional keys costs nothing for those that nobody reads.

import (
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/pct"
)

// An item is one key of the template's query.
type item struct {
	key      string // decoded
	value    *part  // nil if any well-formed value will do
	use      int16  // the use that is the whole value, or -1
	required bool
	bare     bool // its value is not read
}

func (it *item) isFixed() bool { return it.value != nil && it.value.fixed != nil }

func (p *Program) declareItems(l *layout) {
	p.checked = p.opts.StrictQuery
	p.items = make([]item, len(l.items))
	for i, it := range l.items {
		p.items[i] = item{key: pct.DecodeForm(it.key), use: -1, required: it.required, bare: it.bare}
		if len(it.value) == 1 && len(it.value[0].vars) == 1 {
			u := &p.uses[it.value[0].use]
			if it.named || it.repeats || u.form == singleForm && !u.op.Named && u.op.First+u.op.Last == "" {
				p.items[i].use = int16(it.value[0].use)
			}
		}
		p.checked = p.checked || it.required
	}
}

// nextItem splits the first item from a query.
func (p *Program) nextItem(query string) (item, rest string) {
	i := strings.IndexByte(query, '&')
	if p.splitsAtQuestion {
		i = strings.IndexAny(query, "&?")
	}
	if i < 0 {
		return query, ""
	}
	return query[:i], query[i+1:]
}

// valueIn returns the value of a query's item, if the item has the given key.
func valueIn(item, key string, form bool) (value string, ok bool) {
	// A key is nearly always sent as it is decoded, or differs from the wanted one at an ordinary byte.
	i := 0
	for i < len(key) && i < len(item) && item[i] == key[i] && pct.Unreserved.Has(key[i]) {
		i++
	}
	switch {
	case i == len(item):
		return "", i == len(key) && i > 0
	case item[i] == '=':
		return item[i+1:], i == len(key)
	case pct.Unreserved.Has(item[i]):
		return "", false
	}
	name, value, _ := strings.Cut(item[i:], "=")
	return value, pct.Equal(name, key[i:], form) && pct.WellFormed(name)
}

// itemIndex returns the index of the template's item that has the key of an item of a query, or -1.
func (p *Program) itemIndex(text string) int {
	for i := range p.items {
		if _, ok := valueIn(text, p.items[i].key, true); ok {
			return i
		}
	}
	return -1
}

// lookup returns the first value of a key.
func (v *Vars) lookup(key string) (value string, ok bool) {
	for rest := v.query; rest != ""; {
		var text string
		text, rest = v.prog.nextItem(rest)
		if v.unescaped && len(text) > len(key) && text[len(key)] != '=' { // then a key is sent as it is
			continue
		}
		if value, ok = valueIn(text, key, true); ok {
			return value, true
		}
	}
	return "", false
}

// matchQuery checks v.query. A bad escape in a value sets v.malformed.
func (p *Program) matchQuery(v *Vars) bool {
	if !p.checked && (len(p.items) == 0 || v.unescaped || pct.WellFormed(v.query)) {
		return true
	}
	for i := range p.items {
		if p.items[i].required {
			if _, ok := v.lookup(p.items[i].key); !ok {
				return false
			}
		}
	}
	for rest := v.query; rest != ""; {
		var text string
		text, rest = p.nextItem(rest)
		_, value, _ := strings.Cut(text, "=")
		switch i := p.itemIndex(text); {
		case i < 0 && p.takesOtherKeys:
			v.malformed = v.malformed || !pct.WellFormed(text)
		case i < 0 && p.opts.StrictQuery && text != "":
			return false
		case i < 0 || p.items[i].bare:
		case !pct.WellFormed(value) && slices.ContainsFunc(p.uses, func(u use) bool { return int(u.item) == i }):
			v.malformed = true
		case p.items[i].value != nil && !p.items[i].value.accepts(value):
			return false
		}
	}
	return true
}

// BadItem returns the item of the query that makes v malformed.
func (v *Vars) BadItem() string {
	p := v.prog
	for rest := v.query; rest != ""; {
		var text string
		text, rest = p.nextItem(rest)
		if !pct.WellFormed(text) && (p.takesOtherKeys || p.extent != throughPath || p.itemIndex(text) >= 0) {
			return text
		}
	}
	return ""
}
