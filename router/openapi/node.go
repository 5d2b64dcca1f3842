package openapi

// This file gives YAML and JSON one face, and looks through YAML's aliases and merge keys. Each mapping that is shared or
// large is worked out once, so the time is linear however a document is written.

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"
)

const nullTag = "!!null"

// A node is a value in a file. The zero node is one that is not there.
type node struct {
	file *file
	yaml *yaml.Node // nil in JSON
	at   int32      // on the tape of JSON
}

func (n node) exists() bool { return n.file != nil }

func (n node) child(y *yaml.Node) node {
	if y.Kind == yaml.AliasNode {
		y = y.Alias
	}
	return node{file: n.file, yaml: y}
}

func (n node) kind() yaml.Kind {
	switch {
	case !n.exists():
		return 0
	case n.yaml != nil:
		return n.yaml.Kind
	}
	switch n.file.text[n.file.tape[n.at].start] {
	case '{':
		return yaml.MappingNode
	case '[':
		return yaml.SequenceNode
	}
	return yaml.ScalarNode
}

func (n node) place() place {
	if n.yaml != nil {
		return place{n.file.name, n.yaml.Line}
	}
	return place{n.file.name, int(n.file.tape[n.at].line)}
}

func (n node) written() []byte { return scalarAt(n.file.text, int(n.file.tape[n.at].start)) }

// text returns the text of a scalar, and "" for null and for any other node.
func (n node) text() string {
	switch {
	case n.kind() != yaml.ScalarNode:
		return ""
	case n.yaml == nil && string(n.written()) != "null":
		return string(unquoted(n.written()))
	case n.yaml != nil && n.yaml.Tag != nullTag:
		return n.yaml.Value
	}
	return ""
}

func (n node) isTrue() bool { return strings.EqualFold(n.text(), "true") }

// content yields the members of a sequence, or the keys and values of a mapping in turn.
func (n node) content(yield func(node) bool) {
	switch {
	case n.yaml != nil:
		for _, y := range n.yaml.Content {
			if !yield(n.child(y)) {
				return
			}
		}
	case n.exists():
		tape := n.file.tape
		for at := n.at + 1; at < tape[n.at].after && yield(node{file: n.file, at: at}); {
			at = tape[at].after
		}
	}
}

// items returns up to some members of a sequence, and none for any other node.
func (n node) items(most int) (list []node) {
	if n.kind() != yaml.SequenceNode {
		return nil
	}
	for item := range n.content {
		if len(list) == most {
			break
		}
		list = append(list, item)
	}
	return list
}

type mapping struct {
	members []member // in order, with those that it merges last
	byKey   map[string]node
}

type member struct {
	key   string
	at    place
	value node
}

// members returns the members of a mapping, and none for any other node.
func (d *document) members(n node) []member {
	if n.yaml != nil {
		return d.mapping(n).members
	}
	return ownMembers(n)
}

func ownMembers(n node) (members []member) {
	if n.kind() != yaml.MappingNode {
		return nil
	}
	count := 0
	for range n.content {
		count++
	}
	members = make([]member, 0, count/2)
	var key node
	for inner := range n.content {
		if key.exists() {
			members, key = append(members, member{key.text(), key.place(), inner}), node{}
		} else {
			key = inner
		}
	}
	return members
}

func (d *document) mapping(n node) *mapping {
	if m := d.mappings[n]; m != nil {
		return m
	}
	m := &mapping{byKey: map[string]node{}}
	var merged []node
	for _, own := range ownMembers(n) {
		if own.key == "<<" && n.yaml != nil {
			merged = slices.Concat(merged, []node{own.value}, own.value.items(maxDocument))
			continue
		}
		m.members = append(m.members, own)
		m.byKey[own.key] = own.value
	}
	for _, other := range merged {
		for _, inherited := range d.members(other) {
			if !m.byKey[inherited.key].exists() {
				m.members = append(m.members, inherited)
				m.byKey[inherited.key] = inherited.value
			}
		}
	}
	d.mappings[n] = m
	return m
}

// get returns the value of a key. Of two, it returns the later.
func (d *document) get(n node, key string) (found node) {
	if n.kind() != yaml.MappingNode {
		return found
	}
	if n.yaml != nil {
		return d.mapping(n).byKey[key]
	}
	const few, short = 16, 200 // a map for each parameter would take ten times the size of its text
	tape := n.file.tape
	for at, count := n.at+1, 0; at < tape[n.at].after; at, count = tape[at+1].after, count+1 {
		if count == few || tape[at+1].start-tape[at].start > short {
			return d.mapping(n).byKey[key]
		}
		if string(unquoted(node{file: n.file, at: at}.written())) == key {
			found = node{file: n.file, at: at + 1}
		}
	}
	return found
}

// text returns the text of a key's value.
func (d *document) text(n node, key string) string {
	value := d.get(n, key)
	text, isKnown := d.texts[value]
	if !isKnown {
		const long = 200 // then one copy does for all that refer to it
		if text = value.text(); len(text) > long {
			d.texts[value] = text
		}
	}
	return text
}
