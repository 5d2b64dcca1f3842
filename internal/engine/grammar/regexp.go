package grammar

// This file turns a template into a regexp that takes every spelling, and names its groups.

import (
	"fmt"
	"regexp"
	"regexp/syntax"

	"github.com/uriway/uriway/internal/engine/printer"
	"github.com/uriway/uriway/internal/engine/regular"
)

// Regexp returns a function that compiles the regexp for the URIs of a template. That can be slow, so it is left
// for later.
func (g Grammar) Regexp() (func() *regexp.Regexp, error) {
	expr, err := g.regexpExpr()
	if err != nil {
		return nil, err
	}
	if !printer.SurelyPrints(expr) {
		if _, err := printRegexp(expr); err != nil {
			return nil, err
		}
	}
	t := g.Template
	return func() *regexp.Regexp {
		expr, _ := t.Grammar().regexpExpr() // built again, so that nobody keeps it in the meantime
		text, _ := printRegexp(expr)
		return regexp.MustCompile(text)
	}, nil
}

func (g Grammar) regexpExpr() (*regular.Expr, error) {
	b := builder{Grammar: g, groups: groupNames(g.Tree.Names(), func(name string) string { return name })}
	expr := b.whole(func() *regular.Expr { return b.part(b.Path()) }, b.part)
	return expr, b.err
}

// printRegexp returns a regexp that is sure to compile. Package regexp checks all its limits while it parses, which
// takes a hundredth of the time that writing out a counted class does.
func printRegexp(expr *regular.Expr) (string, error) {
	text, err := printer.Regexp(expr)
	if err != nil {
		return "", err
	}
	if _, err := syntax.Parse(text, syntax.Perl); err != nil { // its message would quote all of text
		return "", fmt.Errorf("%w: the regexp is too large or too deep", regular.ErrTooIntricate)
	}
	return text, nil
}

var notInGroupName = regexp.MustCompile(`\W`)

// groupNames gives each variable the name of its group: its own, with '_' for each character that RE2 does
// not allow, made legal for the engine, and then with as many more '_' as make it unique.
func groupNames(names []string, legal func(string) string) map[string]string {
	groups, taken := map[string]string{}, map[string]bool{}
	for _, name := range names {
		taken[name] = true
	}
	for _, name := range names {
		group := legal(notInGroupName.ReplaceAllString(name, "_"))
		for group != name && taken[group] {
			group += "_"
		}
		groups[name] = group
		taken[group] = true
	}
	return groups
}
