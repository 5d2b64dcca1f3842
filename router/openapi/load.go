package openapi

// This file turns the bytes of a document into a tree of YAML nodes, which know their lines. JSON is read as JSON,
// since YAML refuses some of it, such as the escapes of a surrogate pair.

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"unicode"

	"go.yaml.in/yaml/v4"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	maxDocument = 64 << 20
	maxDepth    = 10000
	// An honest document is larger with its aliases and references written out, but not by more than this.
	growthFactor, growthAllowance = 20, 1 << 20
)

func load(data []byte) (*document, error) {
	if len(data) > maxDocument {
		return nil, errors.New("it is larger than the limit of 64 MiB")
	}
	text, _, err := transform.Bytes(utf.BOMOverride(utf.UTF8.NewDecoder()), data)
	if err != nil {
		return nil, err
	}
	root, err := parseText(text)
	if err != nil {
		return nil, err
	}
	count := counter{sizes: map[*yaml.Node]int{}}
	if count.size(root) > growthFactor*count.written+growthAllowance {
		return nil, errors.New("its aliases multiply, or refer to themselves; write it without them")
	}
	return newDocument(root, count.written+growthAllowance), nil
}

func parseText(text []byte) (*yaml.Node, error) {
	var errJSON error
	if bytes.HasPrefix(bytes.TrimSpace(text), []byte("{")) {
		var root *yaml.Node
		root, errJSON = parseJSON(text)
		if errJSON == nil {
			return root, nil
		}
	}
	var file yaml.Node
	err := yaml.Unmarshal(bytes.Map(printable, text), &file)
	switch {
	case err != nil && errJSON != nil:
		return nil, errJSON
	case err != nil:
		return nil, err
	case len(file.Content) == 0:
		return nil, errors.New("it is empty")
	}
	return file.Content[0], nil
}

// printable replaces the characters that YAML refuses, which real documents have in their descriptions.
func printable(r rune) rune {
	if unicode.IsControl(r) && r != '\n' && r != '\r' && r != '\t' || r == 0xFFFE || r == 0xFFFF {
		return unicode.ReplacementChar
	}
	return r
}

func parseJSON(text []byte) (*yaml.Node, error) {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	open := []*yaml.Node{{}}
	line, counted := 1, int64(0)
	for len(open) > 1 || open[0].Content == nil {
		token, err := decoder.Token()
		line += bytes.Count(text[counted:decoder.InputOffset()], []byte("\n"))
		counted = decoder.InputOffset()
		if errors.Is(err, io.EOF) {
			err = io.ErrUnexpectedEOF
		}
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", line, err)
		}
		if token == json.Delim('}') || token == json.Delim(']') {
			open = open[:len(open)-1]
			continue
		}
		parent, n := open[len(open)-1], nodeOf(token, line)
		parent.Content = append(parent.Content, n)
		if n.Kind != yaml.ScalarNode {
			open = append(open, n)
		}
		if len(open) > maxDepth {
			return nil, fmt.Errorf("line %d: it is nested more deeply than the limit of 10,000", line)
		}
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("line %d: text follows the end of the JSON", line)
	}
	return open[0].Content[0], nil
}

func nodeOf(token json.Token, line int) *yaml.Node {
	switch token {
	case json.Delim('{'):
		return &yaml.Node{Kind: yaml.MappingNode, Line: line}
	case json.Delim('['):
		return &yaml.Node{Kind: yaml.SequenceNode, Line: line}
	case nil:
		return &yaml.Node{Kind: yaml.ScalarNode, Tag: nullTag, Line: line}
	}
	text, isString := token.(string)
	if !isString {
		text = fmt.Sprint(token)
	}
	return &yaml.Node{Kind: yaml.ScalarNode, Value: text, Line: line}
}

// A counter counts the nodes of a document, as it is written and with its aliases written out.
type counter struct {
	written int
	sizes   map[*yaml.Node]int // of the anchors
}

func (c *counter) size(n *yaml.Node) int {
	const endless = 1 << 30
	c.written++
	if n.Kind == yaml.AliasNode {
		if size, known := c.sizes[n.Alias]; known {
			return size
		}
		return endless // it is inside its own anchor
	}
	size := 1
	for _, child := range n.Content {
		size = int(min(int64(size)+int64(c.size(child)), endless))
	}
	if n.Anchor != "" {
		c.sizes[n] = size
	}
	return size
}
