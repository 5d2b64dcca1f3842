package engine

// This file turns a program into a regexp, and names its groups.

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/uriway/uriway/internal/regular"
)

// Regexp returns a regexp for the URIs that p matches.
func (p *Program) Regexp() (*regexp.Regexp, error) {
	b := p.builder()
	b.groups = groupNames(p.tree.Names())
	text, err := regular.Regexp(b.whole())
	if err != nil {
		return nil, p.explain(err)
	}
	re, err := regexp.Compile(text)
	if err != nil { // its message would quote all of text
		return nil, p.explain(fmt.Errorf("%w: the regexp is too large or too deep", regular.ErrTooIntricate))
	}
	return re, nil
}

// IsSmall reports whether Regexp is sure to succeed.
func (p *Program) IsSmall() bool {
	counted := slices.ContainsFunc(p.uses, func(u use) bool { return p.isPicky(&u) || u.form == memberForm })
	return len(p.tree.Text) < 256 && p.RequiredKeys() < 4 && !counted && !p.ambiguous
}

var notInGroupName = regexp.MustCompile(`\W`)

// groupNames gives each variable the name of its group: its own, with '_' for each character that RE2 does
// not allow, and then as many more as make it unique.
func groupNames(names []string) map[string]string {
	groups, taken := map[string]string{}, map[string]bool{}
	for _, name := range names {
		taken[name] = true
	}
	for _, name := range names {
		group := notInGroupName.ReplaceAllString(name, "_")
		for group != name && taken[group] {
			group += "_"
		}
		groups[name], taken[group] = group, true
	}
	return groups
}
