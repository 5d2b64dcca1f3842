package syntax_test

import (
	"fmt"

	"github.com/uriway/uriway/template/syntax"
)

func ExampleParse() {
	tree, _ := syntax.Parse("/files{/ path 1*3}", syntax.Snell)
	op := tree.Nodes[1].Op
	fmt.Println(tree.Nodes[0].Text, tree.Names(), op.First, op.Min, op.Max)
	// Output: /files [path] / 1 3
}
