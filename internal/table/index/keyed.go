package index

// This file indexes the leaves of one node by their query and headers. Each is filed under one key that it requires, and
// under its value too if that is fixed:
//
//	?acl  ?action=a  ?action=b       acl
//	                                 action ─┬─ a
//	                                         └─ b
//
// A search looks up each item of the request's query, so hundreds of siblings cost no more than two. A header with a
// fixed value counts as a key.

import (
	"cmp"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/uriway/uriway/internal/engine/query"
	"github.com/uriway/uriway/internal/pct"
)

type keyed[T any] struct {
	root node[T] // its children are keys, and theirs are values; each is a bucket of leaves
	// headers are the names of all headers of the leaves that have been filed under one. It is nil if none has.
	headers atomic.Pointer[[]string]
	// requiring has each leaf under every key that it requires, and under that key with its value. It is for the writer.
	requiring map[selector]map[*leaf[T]]bool
}

// A selector is a required key.
type selector struct {
	key, value string
	match      valueMatch
}

type valueMatch uint8

const (
	whateverValue valueMatch = iota // stands for all selectors of the key
	openValue                       // the value is not fixed
	fixedValue
)

// headerMark starts the key of a header.
const headerMark = "\x00"

// selectors returns the required keys of an entry, or nil if its query is not read as a form's is.
func (e *Entry[T]) selectors() (list []selector) {
	rules := &e.Program.Schema.Query
	if !rules.Selective && e.Headers == nil || e.Program.AmpOpens || rules.Syntax != (query.Syntax{}) {
		return nil
	}
	for _, c := range e.Headers {
		if text, isFixed := c.Fixed(); isFixed {
			list = append(list, selector{headerMark + c.Name, text, fixedValue})
		}
	}
	for _, key := range rules.Keys {
		switch {
		case !key.Required:
		case key.Value != nil && key.Value.Fixed:
			list = append(list, selector{key.Name, key.Value.Text, fixedValue})
		default:
			list = append(list, selector{key: key.Name, match: openValue})
		}
	}
	return list
}

// listedUnder returns the two places of s in keyed.requiring.
func (s selector) listedUnder() [2]selector { return [2]selector{s, {key: s.key}} }

// compatible returns the selectors that some value fits together with s.
func (s selector) compatible() []selector {
	if s.match == fixedValue {
		return []selector{s, {key: s.key, match: openValue}}
	}
	return []selector{{key: s.key}}
}

// rarest returns the selector with which the fewest leaves are compatible.
func (k *keyed[T]) rarest(keys []selector) selector {
	best, fewest := keys[0], -1
	for _, s := range keys {
		count := 0
		for _, c := range s.compatible() {
			count += len(k.requiring[c])
		}
		if fewest < 0 || count < fewest {
			best, fewest = s, count
		}
	}
	return best
}

// bucket returns the node of a selector, or nil.
func (k *keyed[T]) bucket(s selector) *node[T] {
	n := k.root.literals.find([]byte(s.key))
	if n != nil && s.match == fixedValue {
		return n.literals.find([]byte(s.value))
	}
	return n
}

func (n *node[T]) attachKeyed(l *leaf[T], keys []selector) {
	k := n.keyed.Load()
	if k == nil {
		k = &keyed[T]{requiring: map[selector]map[*leaf[T]]bool{}}
		n.keyed.Store(k)
	}
	chosen := k.rarest(keys)
	if strings.HasPrefix(chosen.key, headerMark) {
		names := cmp.Or(k.headers.Load(), new([]string))
		k.headers.Store(new(l.entry.Headers.AppendNames(slices.Clip(*names))))
	}
	bucket := k.root.child(edge{prefix: chosen.key})
	if chosen.match == fixedValue {
		bucket = bucket.child(edge{prefix: chosen.value})
	}
	bucket.push(l)
	for _, key := range keys {
		for _, s := range key.listedUnder() {
			if k.requiring[s] == nil {
				k.requiring[s] = map[*leaf[T]]bool{}
			}
			k.requiring[s][l] = true
		}
	}
}

func (n *node[T]) detachKeyed(l *leaf[T], keys []selector) {
	k := n.keyed.Load()
	for _, key := range keys {
		if bucket := k.bucket(key); bucket != nil && bucket.drop(l) {
			bucket.prune()
		}
		for _, s := range key.listedUnder() {
			delete(k.requiring[s], l)
			if len(k.requiring[s]) == 0 {
				delete(k.requiring, s)
			}
		}
	}
	if len(k.requiring) == 0 {
		n.keyed.Store(nil)
	}
}

// eachRelated calls f, perhaps more than once, with each leaf that requires all of keys, or only some of them. Any
// other is a sibling: neither can be a subset of the other, and they cannot conflict.
func (k *keyed[T]) eachRelated(keys []selector, f func(*leaf[T])) {
	for _, s := range k.rarest(keys).compatible() {
		for l := range k.requiring[s] {
			f(l)
		}
	}
	for _, key := range keys {
		for _, s := range key.compatible() {
			switch bucket := k.bucket(s); {
			case bucket == nil:
			case s.match == whateverValue:
				bucket.eachBelow(func(below *node[T]) { below.eachListed(f) })
			default:
				bucket.eachListed(f)
			}
		}
	}
}

// buckets returns the buckets for an item of a query: that of its key, and that of its value. Either may be nil.
func (k *keyed[T]) buckets(item string) [2]*node[T] {
	key, value, _ := strings.Cut(item, "=")
	buffer := make([]byte, 0, keyBuffer)
	ofKey := k.root.literals.find(pct.AppendDecodedForm(buffer, key))
	if ofKey == nil || ofKey.literals.slots.Load() == nil {
		return [2]*node[T]{ofKey}
	}
	return [2]*node[T]{ofKey, ofKey.literals.find(pct.AppendDecodedForm(buffer, value))}
}

// headerKey returns the node of a header, whose children are its values, or nil.
func (k *keyed[T]) headerKey(name string) *node[T] {
	return k.root.literals.find(append(append(make([]byte, 0, keyBuffer), headerMark...), name...))
}

// byHeaders yields the leaves that are filed under a header.
func (k *keyed[T]) byHeaders(yield func(*leaf[T]) bool) {
	for _, name := range *k.headers.Load() {
		key := k.headerKey(name)
		if key == nil {
			continue
		}
		for bucket := range key.literals.all {
			for l := bucket.leaves.Load(); l != nil; l = bucket.after(l) {
				if !yield(l) {
					return
				}
			}
		}
	}
}
