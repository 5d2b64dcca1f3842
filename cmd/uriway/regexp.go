package main

import (
	"errors"
	"strings"

	"github.com/uriway/uriway/match"
)

const regexpHelp = `Prints a regexp with a named group for each variable. Without --flavor it is for Go, and takes every spelling
of a URI. With --flavor it is short, and takes URIs in the normal spelling that expanders and browsers send.`

var flavors = map[string]match.Flavor{"re2": match.RE2, "pcre": match.PCRE, "javascript": match.JavaScript, "python": match.Python}

func regexpFlags(f *flags) {
	matchFlags(f)
	f.set.Func("flavor", "write a short regexp for an `engine`: re2, pcre, javascript or python", func(name string) error {
		flavor, ok := flavors[strings.ToLower(name)]
		if !ok {
			return errors.New("choose re2, pcre, javascript or python")
		}
		f.flavor = &flavor
		return nil
	})
}

func runRegexp(e *env, f *flags, args []string) (int, error) {
	m, err := compile(args[0], f)
	if err != nil {
		return 0, err
	}
	if f.flavor == nil {
		e.print("%s\n", m.Regexp())
		return exitYes, nil
	}
	text, err := m.Source(*f.flavor)
	if err != nil {
		return 0, err
	}
	e.print("%s\n", text)
	return exitYes, nil
}
