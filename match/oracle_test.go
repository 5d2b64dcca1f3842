package match_test

// This file states the rules for paths a second time, by brute force and with no code of the engine, and
// holds the verdict and the readings to them.

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/uriway/uriway/internal/testkit"
	"github.com/uriway/uriway/match"
	"github.com/uriway/uriway/template"
)

// A token is a literal, or an expression of one variable.
type token struct {
	literal, op, name string
	explode           bool
	prefix            int
	where             *regexp.Regexp
}

func (k token) optional() bool { return k.op == "/" || k.op == "." }

// stops returns the characters that the variable tokens[0] cannot hold.
func stops(tokens []token) string {
	k := tokens[0]
	if k.op == "+" {
		return ""
	}
	chars, between := "/", ""
	if k.explode {
		chars = ""
	}
	if k.op == "." && len(tokens) > 1 && tokens[1].op == "." {
		chars += "."
	}
	for _, next := range tokens[1:] {
		if between += next.literal; strings.Contains(between, "/") {
			break
		}
		if next.name != "" && next.op != "/" && strings.Contains(between, ":") {
			chars += ":"
		}
		if next.name != "" && !next.optional() {
			break
		}
	}
	return chars
}

func fits(tokens []token, text string) bool {
	k := tokens[0]
	return (text != "" || k.op == "+") && !strings.ContainsAny(text, stops(tokens)) && (k.prefix == 0 || len(text) <= k.prefix) &&
		(!k.explode || text[0] != '/') && (k.where == nil || k.where.MatchString(text))
}

// readings returns every reading of uri. With skipped set, the neighbour before tokens[0] is undefined.
func readings(tokens []token, uri string, skipped string) (all []vals) {
	if len(tokens) == 0 {
		if uri == "" {
			return []vals{{}}
		}
		return nil
	}
	k, lead := tokens[0], tokens[0].literal
	if k.optional() {
		lead = k.op
	}
	if rest, ok := strings.CutPrefix(uri, lead); ok && k.name == "" {
		return readings(tokens[1:], rest, "")
	} else if ok && (!k.optional() || skipped != k.op) {
		for n := len(rest); n >= 0; n-- {
			if fits(tokens, rest[:n]) {
				for _, r := range readings(tokens[1:], rest[n:], "") {
					r[k.name] = rest[:n]
					all = append(all, r)
				}
			}
		}
	}
	if k.optional() {
		all = append(all, readings(tokens[1:], uri, k.op)...)
	}
	return all
}

// greediest returns the reading that defines optional expressions, and then gives earlier variables the most.
func greediest(tokens []token, all []vals) vals {
	score := func(r vals) (s []int) {
		for _, k := range tokens {
			if _, defined := r[k.name]; k.optional() && defined {
				s = append(s, 1)
			} else {
				s = append(s, 0)
			}
		}
		for _, k := range tokens {
			s = append(s, len(r[k.name]))
		}
		return s
	}
	if len(all) == 0 {
		return nil
	}
	return slices.MaxFunc(all, func(a, b vals) int { return slices.Compare(score(a), score(b)) })
}

func drawTokens(t *rapid.T) (tokens []token, text string, opts options) {
	for _, name := range testkit.Names[:rapid.IntRange(1, 3).Draw(t, "variables")] {
		if literal := testkit.Pick(t, "", "", "/", ".", ":", "a", "/a"); literal != "" && text+literal != "a:" {
			tokens, text = append(tokens, token{literal: literal}), text+literal
		}
		k, modifier := token{name: name, op: testkit.Pick(t, "", "", "/", ".", "+")}, ""
		switch choice := rapid.IntRange(0, 6).Draw(t, "modifier"); {
		case choice == 1 && k.op == "/":
			k.explode, modifier = true, "*"
		case choice == 2 && !k.optional():
			k.prefix = rapid.IntRange(1, 2).Draw(t, "prefix")
			modifier = fmt.Sprint(":", k.prefix)
		case choice > 4 && !k.optional():
			expr := testkit.Pick(t, "a+", "1+", "[a1]", "a[.1]*", "[^.]+", "1?a")
			k.where, opts = regexp.MustCompile("^(?:"+expr+")$"), append(opts, match.Where(name, expr))
		}
		tokens, text = append(tokens, k), text+"{"+k.op+name+modifier+"}"
	}
	return tokens, text, opts
}

var shortURIs = func() []string {
	uris := []string{""}
	for i := 0; len(uris[i]) < 5; i++ {
		for _, c := range "a1./:" {
			uris = append(uris, uris[i]+string(c))
		}
	}
	return uris
}()

func TestVerdictAndReadingsAgreeWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		tokens, text, opts := drawTokens(t)
		_, err := match.Compile(template.MustParse(text), opts...)
		fault, ambiguous := errors.AsType[*match.AmbiguityError](err)
		if ambiguous {
			all := readings(tokens, fault.URI, "")
			require.NotEqual(t, fault.Readings[0], fault.Readings[1])
			require.Subset(t, all, fault.Readings[:], "%v", err)
		} else {
			require.NoError(t, err)
		}
		m := compile(t, text, append(opts, match.Greedy())...)
		for _, uri := range shortURIs {
			all := readings(tokens, uri, "")
			if len(all) > 1 && !ambiguous {
				t.Fatalf("%s was accepted, but %q reads as %v", text, uri, all)
			}
			if want, got := greediest(tokens, all), read(m, uri); want != nil || got != nil {
				require.Equal(t, want, got, "%s on %q", text, uri)
			}
		}
	})
}
