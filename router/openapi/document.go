package openapi

// This file looks things up in a document: through aliases, merge keys and $ref. Each mapping and each reference is
// worked out once, so the time is linear however they are shared.

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/pct"
)

const nullTag = "!!null"

type document struct {
	root     *yaml.Node
	mappings map[*yaml.Node]*mapping
	targets  map[*yaml.Node]target // by the node that has the $ref
	budget   int                   // how many more parameters the operations may have in all
}

func newDocument(root *yaml.Node, budget int) *document {
	return &document{root: root, mappings: map[*yaml.Node]*mapping{}, targets: map[*yaml.Node]target{}, budget: budget}
}

type mapping struct {
	members []member // in order, with those that it merges last
	byKey   map[string]*yaml.Node
}

type member struct {
	key   string
	line  int
	value *yaml.Node
}

func unalias(n *yaml.Node) *yaml.Node {
	if n != nil && n.Kind == yaml.AliasNode {
		return n.Alias
	}
	return n
}

func isMapping(n *yaml.Node) bool { return n != nil && n.Kind == yaml.MappingNode }

// items returns the members of a sequence, and none for any other node.
func items(n *yaml.Node) (list []*yaml.Node) {
	if n != nil && n.Kind == yaml.SequenceNode {
		for _, item := range n.Content {
			list = append(list, unalias(item))
		}
	}
	return list
}

var noMapping mapping

// mapping returns the members of a mapping, and none for any other node.
func (d *document) mapping(n *yaml.Node) *mapping {
	if !isMapping(n) {
		return &noMapping
	}
	if m := d.mappings[n]; m != nil {
		return m
	}
	m := &mapping{byKey: map[string]*yaml.Node{}}
	var merged []*yaml.Node
	for pair := range slices.Chunk(n.Content, 2) {
		key, value := unalias(pair[0]), unalias(pair[1])
		if key.Value == "<<" {
			merged = append(append(merged, value), items(value)...)
			continue
		}
		m.members = append(m.members, member{key.Value, pair[0].Line, value})
		m.byKey[key.Value] = value
	}
	for _, other := range merged {
		for _, inherited := range d.mapping(other).members {
			if m.byKey[inherited.key] == nil {
				m.members = append(m.members, inherited)
				m.byKey[inherited.key] = inherited.value
			}
		}
	}
	d.mappings[n] = m
	return m
}

// get returns the value of a key, or nil.
func (d *document) get(n *yaml.Node, key string) *yaml.Node { return d.mapping(n).byKey[key] }

// text returns the value of a key if it is a scalar, and else "".
func (d *document) text(n *yaml.Node, key string) string {
	if value := d.get(n, key); value != nil && value.Kind == yaml.ScalarNode && value.Tag != nullTag {
		return value.Value
	}
	return ""
}

type target struct {
	node *yaml.Node
	err  error
}

// resolve follows $ref from n, to a node that has none.
func (d *document) resolve(n *yaml.Node) (*yaml.Node, error) {
	var way []*yaml.Node
	found := target{node: n}
	for found.err == nil && d.text(found.node, "$ref") != "" {
		from := found.node
		if known, ok := d.targets[from]; ok {
			found = known
			break
		}
		ref := d.text(from, "$ref")
		d.targets[from] = target{err: fmt.Errorf("line %d: the $ref %s is part of a cycle", from.Line, brief.Quote(ref))}
		way = append(way, from)
		found.node, found.err = d.point(ref)
		if found.err != nil {
			found.err = fmt.Errorf("line %d: the $ref %s %w", from.Line, brief.Quote(ref), found.err)
		}
	}
	for _, from := range way {
		d.targets[from] = found
	}
	return found.node, found.err
}

var unescapePointer = strings.NewReplacer("~1", "/", "~0", "~")

// point returns the node that a reference names by a JSON pointer (RFC 6901).
func (d *document) point(ref string) (*yaml.Node, error) {
	pointer, ok := strings.CutPrefix(ref, "#/")
	if !ok {
		return nil, fmt.Errorf("does not start with %q, and nothing is fetched; bundle the document into one file", "#/")
	}
	n := d.root
	for step := range strings.SplitSeq(pointer, "/") {
		next := d.get(n, unescapePointer.Replace(pct.Decode(step)))
		if next == nil { // some documents do not encode a '%'
			next = d.get(n, unescapePointer.Replace(step))
		}
		if i, err := strconv.Atoi(step); err == nil && n.Kind == yaml.SequenceNode && i >= 0 && i < len(n.Content) {
			next = unalias(n.Content[i])
		}
		if next == nil {
			return nil, fmt.Errorf("leads nowhere: there is no %s", brief.Quote(step))
		}
		n = next
	}
	return n, nil
}
