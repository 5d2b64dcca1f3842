package main

import (
	"fmt"
	"os"
)

func Example() {
	fmt.Println(resolve(os.Stdout, samples))
	// Output:
	// repo://octocat/hello/contents/docs/a%2Fb.md?line=3
	//   file ["docs" "a/b.md"] of octocat/hello on main, line 3
	// repo://octocat/hello/refs/heads/fix%2Flogin/contents/go.mod
	//   file ["go.mod"] of octocat/hello on fix/login
	// repo://octocat/hello/contents/go.mod?line=last
	//   variable "line": cannot read "last" as int: invalid syntax
	// MAILTO:help@example.org?subject=Hi
	//   our mailbox "help"
	// mailto:help@example.com
	//   the outside address "help@example.com"
	// urn:isbn:9780000000002
	//   the book 9780000000002
	// urn:isbn:97
	//   no such resource
	// <nil>
}
