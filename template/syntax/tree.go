// Package syntax parses URI Templates into a tree. Most programs use package template instead.
//
// There is one parser for each dialect, and they all build the same tree: a list of literals and
// expressions. What an expression does is data, its [Operator], so the code that expands or matches a
// tree does not know the dialects. These three parse to operators with the same First and Sep:
//
//	{/path*}          RFC 6570
//	{-prefix|/|path}  draft-gregorio-uritemplate-03
//	{/ path *}        James Snell's IRI templates
//
// A tree and its operators are shared, and must not be changed.
package syntax

// A Tree is a parsed template.
type Tree struct {
	Text  string // the template as written
	Flags Flags  // how it was parsed
	Nodes []Node // no two literals are neighbours
}

// A Node is a literal or an expression.
type Node struct {
	// Text is a literal as it appears in a URI, or an expression as written, with its braces.
	Text string
	Op   *Operator // nil for a literal
	Vars []VarSpec
}

// A VarSpec is one use of a variable.
type VarSpec struct {
	Name    string
	Default *string // the decoded value that stands in for an undefined one, or nil
	Prefix  int32   // how many characters of the value are used; 0 is all
	Explode bool    // each member of a composite value is an item of its own
}

// Kind is what an [Operator] does with its variables.
type Kind uint8

const (
	// Substitute writes the values of the defined variables.
	Substitute Kind = iota
	// IfAny writes First if any variable is defined.
	IfAny
	// IfNone writes First if no variable is defined.
	IfNone
	// Choose applies its Options, one for each variable, between Min and Max times in all.
	Choose
)

// Shape is a set of the shapes that a value can have.
type Shape uint8

// The shapes of RFC 6570 section 2.3.
const (
	String Shape = 1 << iota
	List
	Pairs
)

// An Operator says how an expression is written into a URI: First, the items with Sep between them, and
// Last; or nothing at all when there is no item. Its texts are percent-encoded.
type Operator struct {
	Kind             Kind
	First, Sep, Last string
	Named            bool        // an item is name=value
	IfEmpty          string      // follows the name of a named item whose value is empty
	Reserved         bool        // reserved characters and triplets in a value are not encoded
	Expected         bool        // a matcher does not take the expression as optional
	Takes            Shape       // any other value is an error
	Min, Max         int         // how many items there must be; a Max of 0 is no limit
	Values           []string    // if not nil, the decoded values that an item may have
	Options          []*Operator // for Choose
}

// Names returns the names of the variables in order of first use.
func (t *Tree) Names() []string {
	var names []string
	seen := map[string]bool{}
	for _, n := range t.Nodes {
		for _, v := range n.Vars {
			if !seen[v.Name] {
				seen[v.Name] = true
				names = append(names, v.Name)
			}
		}
	}
	return names
}
