package layout

// This file lists the paths that a route stands for besides its own. Matching, the index and precedence all
// read that list, so none of them has a rule of its own for an empty path or a final slash.
//
//	{/page}         also "/", since an empty path is sent as that
//	/docs/          with an optional slash, also "/docs"
//	/docs/{+rest}   with an optional slash, also "/docs", where rest is empty
//	/users/{id}     with an optional slash, also "/users/{id}/"

import (
	"slices"
	"strings"
)

// AsSent returns a path as a client sends it: an empty one is "/" (RFC 9110 section 4.2.3).
func AsSent(path string) string {
	if path == "" {
		return "/"
	}
	return path
}

// A SlashRule says what a route does with its path when a final slash is added or dropped.
type SlashRule uint8

// The rules.
const (
	ExactSlash    SlashRule = iota // nothing: that is another path
	ClaimedSlash                   // it claims the path without the slash
	OptionalSlash                  // it serves both
)

// A Path is one path of a template.
type Path struct {
	Elems []Elem
	// Claim is set if the route does not serve this path, and only keeps it from routes that rank lower.
	Claim bool
}

func otherPaths(own []Elem, rule SlashRule) (paths []Path) {
	path, after, ok := cutAt(own, "?#")
	if !ok {
		return nil
	}
	add := func(elems []Elem, claim bool) { paths = append(paths, Path{slices.Concat(elems, after), claim}) }
	if !slices.ContainsFunc(path, func(e Elem) bool { return !e.Optional() }) {
		add([]Elem{{Text: AsSent("")}}, false)
	}
	if trimmed := withoutSlash(path); rule != ExactSlash && trimmed != nil {
		add(trimmed, rule == ClaimedSlash)
	}
	if rule == OptionalSlash && len(path) > 0 && !strings.HasSuffix(path[len(path)-1].Text, "/") {
		add(withSlash(path), false)
	}
	return paths
}

func withSlash(path []Elem) []Elem {
	path = slices.Clone(path)
	if last := &path[len(path)-1]; last.Op == nil {
		last.Text += "/"
		return path
	}
	return append(path, Elem{Text: "/"})
}

// withoutSlash returns a path without the slash that it can end in. It returns nil if there is no such slash,
// or nothing else.
func withoutSlash(path []Elem) []Elem {
	var rest []Elem
	if n := len(path) - 1; n >= 0 && path[n].isRest() && path[n].IsSingle() {
		rest = []Elem{path[n]}
		rest[0].Blank = true
		path = path[:n]
	}
	n := len(path) - 1
	if n < 0 || !strings.HasSuffix(path[n].Text, "/") {
		return nil
	}
	trimmed, _ := Cut(path, n, len(path[n].Text)-1)
	if len(trimmed) == 0 {
		return nil
	}
	return slices.Concat(trimmed, rest)
}
