// Command uriway expands, matches and checks URI Templates, and routes the URLs of a log.
// Run "uriway --help" for its commands.
package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
)

// The exit codes.
const (
	exitYes   = 0
	exitNo    = 1 // no match, or a finding
	exitUsage = 2 // or unreadable input
)

const usage = `uriway works with URI Templates (RFC 6570).

Usage:
  uriway expand TEMPLATE [name=value | JSON]...   print the URI
  uriway match  TEMPLATE [URI]...                 print the variables of each URI as JSON
  uriway regexp TEMPLATE                          print the regexp that matches the template's URIs
  uriway check  TEMPLATE | ROUTES                 report syntax errors, ambiguities and conflicts
  uriway route  ROUTES [LOG]...                   print the route and variables of each line of a log

Run "uriway COMMAND --help" for a command's flags.
The exit code is 0 for yes, 1 for no match or a finding, and 2 for bad usage or unreadable input.
`

// An env is what a command reads and writes.
type env struct {
	stdin    io.Reader
	stdout   *bufio.Writer
	stderr   io.Writer
	terminal bool // stderr is one
}

type command struct {
	name, args, help string
	flags            func(*flags) // declares those that it has besides the dialect
	most             int          // arguments, or 0 for any number; each takes at least one
	run              func(e *env, f *flags, args []string) (code int, err error)
}

var commands = []command{
	{"expand", "TEMPLATE [name=value | JSON]...", expandHelp, expandFlags, 0, runExpand},
	{"match", "TEMPLATE [URI]...", matchHelp, matchFlags, 0, runMatch},
	{"regexp", "TEMPLATE", regexpHelp, regexpFlags, 1, runRegexp},
	{"check", "TEMPLATE | ROUTES", checkHelp, matchFlags, 1, runCheck},
	{"route", "ROUTES [LOG]...", routeHelp, routeFlags, 0, runRoute},
}

func main() {
	info, err := os.Stderr.Stat()
	terminal := err == nil && info.Mode()&os.ModeCharDevice != 0
	os.Exit(run(&env{os.Stdin, bufio.NewWriter(os.Stdout), os.Stderr, terminal}, os.Args[1:]))
}

func run(e *env, args []string) int {
	code, err := dispatch(e, args)
	if failed := e.stdout.Flush(); err == nil {
		err = failed
	}
	if err != nil {
		e.warn("%v", err)
		return exitUsage
	}
	return code
}

func dispatch(e *env, args []string) (int, error) {
	if len(args) == 0 {
		_, err := io.WriteString(e.stderr, usage)
		return exitUsage, err
	}
	if slices.Contains([]string{"help", "-h", "-help", "--help"}, args[0]) {
		if len(args) == 1 {
			e.print(usage)
			return exitYes, nil
		}
		args = []string{args[1], "--help"}
	}
	i := slices.IndexFunc(commands, func(c command) bool { return c.name == args[0] })
	if i < 0 {
		return 0, fmt.Errorf(`unknown command %q; run "uriway --help"`, args[0])
	}
	c := commands[i]
	f := newFlags(c.flags)
	args, err := f.parse(args[1:])
	switch {
	case errors.Is(err, errHelp):
		e.print("Usage: uriway %s [flags] %s\n\n%s\n\nFlags:\n%s", c.name, c.args, c.help, f.defaults())
		return exitYes, nil
	case err != nil:
		return 0, fmt.Errorf(`%w; run "uriway %s --help"`, err, c.name)
	case len(args) == 0 || c.most > 0 && len(args) > c.most:
		return 0, fmt.Errorf("usage: uriway %s [flags] %s", c.name, c.args)
	}
	return c.run(e, f, args)
}

// print writes a result. The writer keeps an error until it is flushed.
func (e *env) print(format string, args ...any) { _, _ = fmt.Fprintf(e.stdout, format, args...) }

// warn writes a line to stderr, after the results so far.
func (e *env) warn(format string, args ...any) {
	_ = e.stdout.Flush()
	_, _ = fmt.Fprintf(e.stderr, "uriway: "+format+"\n", args...)
}
