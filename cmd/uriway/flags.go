package main

import (
	"errors"
	"flag"
	"io"
	"strings"

	"github.com/uriway/uriway/cmd/uriway/internal/logs"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/router"
	"github.com/uriway/uriway/template"
)

var errHelp = flag.ErrHelp

// flags holds the flags of every command, as options for the three packages.
type flags struct {
	set      *flag.FlagSet
	dialect  template.Option
	template []template.Option
	match    []match.Option
	router   []router.Option

	iri, count, explain bool
	host                string
	logs                logs.Options
	flavor              *match.Flavor
}

var dialects = map[string]template.Option{
	"rfc6570": 0, "draft03": template.Draft03, "snell": template.Snell, "opensearch": template.OpenSearch,
}

func newFlags(declare func(*flags)) *flags {
	f := &flags{set: flag.NewFlagSet("", flag.ContinueOnError)}
	f.set.SetOutput(io.Discard)
	f.set.Func("dialect", "the template `language`: rfc6570 (the default), draft03, snell or opensearch", func(name string) error {
		dialect, ok := dialects[strings.ReplaceAll(strings.ToLower(name), "-", "")]
		if !ok {
			return errors.New("choose rfc6570, draft03, snell or opensearch")
		}
		f.dialect = dialect
		return nil
	})
	f.toggle("loose", "take names such as {user-id} and {?filter[name]}", template.Loose, match.Option{}, router.Loose())
	declare(f)
	return f
}

// toggle declares a flag that adds an option to each package that has it.
func (f *flags) toggle(name, help string, t template.Option, m match.Option, r router.Option) {
	f.set.BoolFunc(name, help, func(value string) error {
		if value != "true" {
			return errors.New("it takes no value")
		}
		f.template, f.match, f.router = append(f.template, t), append(f.match, m), append(f.router, r)
		return nil
	})
}

func matchFlags(f *flags) {
	f.toggle("greedy", "accept an ambiguous template: earlier variables take as much as they can", 0, match.Greedy(), router.Greedy())
	f.toggle("allow-empty", "let {x} match an empty value", 0, match.AllowEmpty(), router.AllowEmpty())
	f.toggle("strict-query", "refuse query keys that the template does not name", 0, match.StrictQuery(), router.StrictQuery())
	f.set.Func("where", "constrain a variable, as `name=regexp`; may be repeated", func(text string) error {
		name, expr, ok := strings.Cut(text, "=")
		if !ok {
			return errors.New("write name=regexp")
		}
		f.match, f.router = append(f.match, match.Where(name, expr)), append(f.router, router.Where(name, expr))
		return nil
	})
}

// parse takes flags from anywhere before "--", and returns the other arguments.
func (f *flags) parse(args []string) (rest []string, err error) {
	for len(args) > 0 {
		if err := f.set.Parse(args); err != nil {
			return nil, err
		}
		left := f.set.Args()
		if taken := len(args) - len(left); len(left) == 0 || taken > 0 && args[taken-1] == "--" {
			rest = append(rest, left...)
			break
		}
		rest, args = append(rest, left[0]), left[1:]
	}
	f.template, f.router = append(f.template, f.dialect), append(f.router, router.Dialect(f.dialect))
	return rest, nil
}

func (f *flags) defaults() string {
	var text strings.Builder
	f.set.SetOutput(&text)
	f.set.PrintDefaults()
	return strings.ReplaceAll("\n"+text.String(), "\n  -", "\n  --")[1:]
}
