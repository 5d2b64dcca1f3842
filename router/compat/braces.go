package compat

// This file holds what the patterns of chi and gorilla share: literal text, and {name} or {name:regexp} in braces
// that may nest.

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/bridge/routedata"
	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/engine/regular"
)

// A token is literal text or a variable.
type token struct {
	text       string // of a literal; of a variable, all of it
	isVariable bool
	name, expr string
	hasExpr    bool
	mayBeEmpty bool // in chi
	depth      int  // in chi, of the subrouter whose prefix it is in; the outermost has 1
}

// tokenize splits a pattern into its method, or "", and its tokens.
func tokenize(pattern string) (method string, tokens []token, err error) {
	if i := strings.IndexAny(pattern, " \t/{"); i >= 0 && (pattern[i] == ' ' || pattern[i] == '\t') {
		method, pattern = strings.ToUpper(pattern[:i]), strings.TrimLeft(pattern[i:], " \t")
	}
	depth, start := 0, 0
	for i := range len(pattern) {
		switch {
		case pattern[i] == '{' && depth == 0:
			tokens = appendLiteral(tokens, pattern[start:i])
			start = i
			depth++
		case pattern[i] == '{':
			depth++
		case pattern[i] == '}' && depth == 0:
			return "", nil, errors.New("a } closes no variable")
		case pattern[i] == '}' && depth == 1:
			v := token{text: pattern[start : i+1], isVariable: true}
			v.name, v.expr, v.hasExpr = strings.Cut(pattern[start+1:i], ":")
			tokens = append(tokens, v)
			start = i + 1
			depth--
		case pattern[i] == '}':
			depth--
		}
	}
	if depth > 0 {
		return "", nil, fmt.Errorf("%s is not closed; add }", brief.Quote(pattern[start:]))
	}
	return method, appendLiteral(tokens, pattern[start:]), nil
}

func appendLiteral(tokens []token, text string) []token {
	if text == "" {
		return tokens
	}
	return append(tokens, token{text: text})
}

// cutTokens splits tokens before the first sep that is in a literal. The second result starts with it.
func cutTokens(tokens []token, sep string) (before, after []token) {
	for i, t := range tokens {
		if at := strings.Index(t.text, sep); at >= 0 && !t.isVariable {
			return appendLiteral(slices.Clone(tokens[:i]), t.text[:at]), slices.Concat([]token{{text: t.text[at:]}}, tokens[i+1:])
		}
	}
	return tokens, nil
}

// A translation is a template and its options, as they are written.
type translation struct {
	text    strings.Builder
	where   map[string]string
	foreign grammar.Foreign
}

func newTranslation(method string) *translation {
	t := &translation{
		where:   map[string]string{},
		foreign: grammar.Foreign{MayBeEmpty: map[string]bool{}, Stops: map[string]string{}},
	}
	if method != "" {
		t.text.WriteString(method + " ")
	}
	return t
}

// variable writes a variable, with its regexp if it has one. With maySpan set it takes several segments, if the regexp
// can.
func (t *translation) variable(v token, maySpan bool) error {
	operator := ""
	if v.hasExpr {
		c, err := regular.ParseConstraint(v.expr)
		if err != nil {
			return fmt.Errorf("the regexp of %s: %w", brief.Text(v.text), err)
		}
		if maySpan && c.MayHoldSlash() {
			operator = "+"
		}
		t.where[v.name] = v.expr
	}
	t.text.WriteString("{" + operator + adapt.Name(v.name) + "}")
	return nil
}

// settings are those of a route of a family that has an order of its own.
func (t *translation) settings(family, order string) (s adapt.Settings) {
	s.Loose, s.Greedy, s.DecodedNames, s.Where = true, true, true, t.where
	s.Foreign = &routedata.Foreign{Family: family, Order: []byte(order), Foreign: t.foreign}
	return s
}

// unusedName returns name, with as many '_' after it as make it that of no variable.
func unusedName(name string, tokens []token) string {
	for slices.ContainsFunc(tokens, func(t token) bool { return t.isVariable && t.name == name }) {
		name += "_"
	}
	return name
}
