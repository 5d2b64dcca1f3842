// Package template parses URI Templates (RFC 6570, Level 4) and expands them.
//
//	t := template.MustParse("/repos/{owner}/{repo}/issues{/number}{?state,labels}")
//	t.Expand(template.Values{"owner": "kit", "repo": "a b", "labels": []string{"bug", "ui"}})
//	// "/repos/kit/a%20b/issues?labels=bug,ui"
//
// Package match reads a URI back into values with the same Template, and package router routes by it.
//
// # Variables
//
// The vars argument of [Template.Expand] and its kin is nil, [Values], any map with string keys,
// url.Values, a struct or a pointer to one, a match.Vars, or a [Source]. A struct field has the name in its
// `uri:"name"` tag, or else its own name in any case. The tag options omitempty and omitzero make a zero value
// undefined, and the tag "-" hides the field. A `layout:"2006-01"` tag sets the form of a time.
//
// # Values
//
// A string, a []byte, a bool, an integer, a finite float, an [encoding.TextMarshaler] and a [fmt.Stringer]
// are strings. A slice or an array is a list. A map (sorted by key), a [][Pair] and a struct (with nested
// names joined by a dot) are associative arrays. Pointers are followed. A database type such as sql.NullInt64
// is its [database/sql/driver.Valuer] value. Nil, null, and an empty list or map, are
// undefined. Anything else is a [*ValueError].
package template

import (
	"fmt"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/template/syntax"
)

// A Template is a parsed URI Template. It is safe for concurrent use. The zero Template is the empty one.
type Template struct {
	tree *syntax.Tree
	opts Option
	// queryFrom is the index of the first node that may stand in the query. PlainText escapes '&' from there on. It does
	// not depend on the values, so binding some of them cannot change it.
	queryFrom int
}

// findQuery returns the index of the first node that comes after a '?' or a '&' of an expression, in some expansion.
func findQuery(nodes []syntax.Node) int {
	opens := func(op *syntax.Operator) bool {
		return strings.Contains(op.First+op.Sep+op.Last, "?") || strings.HasPrefix(op.First, "&")
	}
	for i, n := range nodes {
		if n.Op == nil && strings.Contains(n.Text, "?") || n.Op != nil && (opens(n.Op) || slices.ContainsFunc(n.Op.Options, opens)) {
			return i + 1
		}
	}
	return len(nodes)
}

// Values maps the names of variables to their values.
type Values map[string]any

// A Pair is a member of an associative array. A []Pair keeps its order, which a map does not.
type Pair struct{ Key, Value string }

// A Source supplies values on demand. Lookup returns nil for an undefined variable.
type Source interface {
	Lookup(name string) any
}

// An Option changes how a template is parsed or expanded.
type Option uint16

const (
	// Loose also takes the names that real APIs use: {user-id}, {?filter[name]}, {?$top}.
	Loose Option = Option(syntax.Loose)
	// Draft03 reads the syntax of draft-gregorio-uritemplate-03, and normalises values to NFKC.
	Draft03 Option = Option(syntax.Draft03)
	// Snell reads the IRI templates of James Snell's 2006 post.
	Snell Option = Option(syntax.Snell)
	// OpenSearch reads the URL templates of OpenSearch 1.1.
	OpenSearch Option = Option(syntax.OpenSearch)
)

const (
	// NFC normalises values, as RFC 6570 section 1.6 advises for text that people type.
	NFC Option = 1 << (8 + iota)
	// RequireAll makes an undefined variable an error, [ErrUndefined].
	RequireAll
	// PlainText takes the values of {+x} and {#x} as decoded text, and so escapes '%', '?' and '#' in
	// them, and '&' in the query. RFC 6570 lets those through, where they change what the URI means.
	PlainText

	parseOptions = Loose | Draft03 | Snell | OpenSearch
)

// A SyntaxError says where and why a template does not parse, and how to fix it.
type SyntaxError = syntax.Error

// Parse parses a template. With no options it is strict RFC 6570. The error is a [*SyntaxError].
func Parse(text string, opts ...Option) (*Template, error) {
	var all Option
	for _, opt := range opts {
		all |= opt
	}
	tree, err := syntax.Parse(text, syntax.Flags(all&parseOptions))
	if err != nil {
		return nil, err
	}
	t := &Template{tree: tree, opts: all}
	if all&PlainText != 0 {
		t.queryFrom = findQuery(tree.Nodes)
	}
	return t, nil
}

// MustParse is like [Parse] but panics on an error.
func MustParse(text string, opts ...Option) *Template {
	t, err := Parse(text, opts...)
	if err != nil {
		panic(err)
	}
	return t
}

var emptyTree syntax.Tree

// Tree returns the parsed form of t, which must not be changed.
func (t *Template) Tree() *syntax.Tree {
	if t.tree == nil {
		return &emptyTree
	}
	return t.tree
}

// String returns the text of the template. For one made by [Template.Partial], see there.
func (t *Template) String() string { return t.Tree().Text }

// Names returns the names of the variables, each once, in order of first use.
func (t *Template) Names() []string { return t.Tree().Names() }

// Level returns the lowest level of RFC 6570, from 1 to 4, that has all of the template's syntax.
// It is 0 for a template of another dialect.
func (t *Template) Level() int {
	if t.isOlderDialect() {
		return 0
	}
	level := 1
	for _, n := range t.Tree().Nodes {
		for _, spec := range n.Vars {
			switch {
			case spec.Explode || spec.Prefix > 0:
				level = 4
			case len(n.Vars) > 1 || n.Op.First != "" && !n.Op.Reserved:
				level = max(level, 3)
			case n.Op.Reserved:
				level = max(level, 2)
			}
		}
	}
	return level
}

func (t *Template) isOlderDialect() bool { return t.opts&(Draft03|Snell|OpenSearch) != 0 }

// MarshalText returns the text of the template, without its options.
//
// A result of [Template.Partial] may have no RFC 6570 text. Where only the order of query keys is in the way, the
// bound ones come first: {?a,b} with b bound is "?b=2{&a}". Otherwise it is an error.
func (t Template) MarshalText() ([]byte, error) {
	isConditional := func(n syntax.Node) bool { return n.Op != nil && n.Op.Kind != syntax.Substitute }
	if t.isOlderDialect() || !slices.ContainsFunc(t.Tree().Nodes, isConditional) {
		return []byte(t.String()), nil
	}
	var text []byte
	for _, n := range boundKeysFirst(t.Tree().Nodes) {
		if isConditional(n) {
			return nil, fmt.Errorf("template %s: RFC 6570 cannot write this partly expanded template; bind the rest of the expression, or none of it",
				brief.Quote(t.String()))
		}
		text = append(text, n.Text...)
	}
	return text, nil
}

// UnmarshalText parses text with the options that t already has, which for the zero Template are none. To
// read another dialect, start from a template of that dialect, such as MustParse("", Loose).
func (t *Template) UnmarshalText(text []byte) error {
	parsed, err := Parse(string(text), t.opts)
	if err == nil {
		*t = *parsed
	}
	return err
}
