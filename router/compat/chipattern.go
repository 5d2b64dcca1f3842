package compat

// This file translates one pattern of chi.

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/brief"
)

const catchAll = "*"

var catchAllToken = token{text: catchAll, isVariable: true, name: catchAll}

// tokenizeChi is tokenize for a pattern of chi. Each variable has a name of its own, and any regexp is anchored.
func tokenizeChi(pattern string) (method string, tokens []token, err error) {
	if method, tokens, err = tokenize(pattern); err != nil {
		return "", nil, err
	}
	if len(tokens) == 0 || tokens[0].text[0] != '/' {
		return "", nil, errors.New("it must start with a slash")
	}
	tokens, rest := cutTokens(tokens, catchAll)
	if len(rest) > 1 || len(rest) == 1 && rest[0].text != catchAll {
		return "", nil, errors.New("* must be at the end; write {name} for one segment")
	}
	if rest != nil {
		tokens = append(tokens, catchAllToken)
	}
	for i := range tokens {
		v, last := &tokens[i], i == len(tokens)-1
		switch {
		case !v.isVariable:
		case !last && tokens[i+1].isVariable:
			return "", nil, fmt.Errorf("nothing ends %s before %s; put literal text between them", brief.Text(v.text), brief.Text(tokens[i+1].text))
		case v.name == "":
			v.name = unusedName("param", tokens)
		case unusedName(v.name, tokens[i+1:]) != v.name:
			return "", nil, fmt.Errorf("the name %q is used twice; rename one", v.name)
		}
		v.mayBeEmpty = !last && v.expr == ""
		if v.expr != "" {
			v.expr = anchored(v.expr)
		}
	}
	return method, tokens, nil
}

func fromChi(method string, tokens []token) (*translation, error) {
	t := newTranslation(method)
	for i, v := range tokens {
		switch {
		case !v.isVariable:
			t.text.WriteString(adapt.Literal(v.text))
		case v.text == catchAll:
			t.text.WriteString("{+" + adapt.Name(v.name) + "}")
		default:
			if err := t.chiVariable(v, endOf(tokens, i)); err != nil {
				return nil, err
			}
		}
	}
	return t, nil
}

func (t *translation) chiVariable(v token, end string) error {
	if end != "/" {
		t.foreign.Stops[v.name] = end
	}
	t.foreign.MayBeEmpty[v.name] = v.mayBeEmpty
	if v.expr == "" {
		return t.variable(token{name: v.name}, false)
	}
	v.expr = matchingWhole(v.expr)
	return t.variable(v, end != "/")
}

// endOf returns the character that ends the variable tokens[i].
func endOf(tokens []token, i int) string {
	if i == len(tokens)-1 {
		return "/"
	}
	_, size := utf8.DecodeRuneInString(tokens[i+1].text)
	return tokens[i+1].text[:size]
}

// anchored adds ^ and $ as chi does: without a group, so that in a|b each holds for one alternative.
func anchored(expr string) string {
	return "^" + strings.TrimSuffix(strings.TrimPrefix(expr, "^"), "$") + "$"
}

// matchingWhole returns a regexp for the whole values in which expr finds a match.
func matchingWhole(expr string) string {
	const anything = "(?s:.*)"
	alternatives := splitAlternatives(expr)
	for i, alt := range alternatives {
		if !strings.HasPrefix(alt, "^") {
			alternatives[i] = anything + alternatives[i]
		}
		if !strings.HasSuffix(alt, "$") || strings.HasSuffix(alt, `\$`) {
			alternatives[i] += anything
		}
	}
	if len(alternatives) == 1 { // a plain [0-9]+ is checked sooner
		return strings.TrimSuffix(strings.TrimPrefix(alternatives[0], "^"), "$")
	}
	return strings.Join(alternatives, "|")
}

// namedClass is the start of a text such as "[:digit:]".
var namedClass = regexp.MustCompile(`^\[:\^?[a-z]+:\]`)

// splitAlternatives splits a regexp at each '|' that is in no group and no class.
func splitAlternatives(expr string) (list []string) {
	depth, start, classStart := 0, 0, -1
	for i := 0; i < len(expr); i++ {
		switch c := expr[i]; {
		case c == '\\':
			i++
		case classStart >= 0 && namedClass.MatchString(expr[i:]):
			i += strings.Index(expr[i:], ":]") + 1
		case classStart >= 0:
			if c == ']' && strings.TrimPrefix(expr[classStart+1:i], "^") != "" {
				classStart = -1
			}
		case c == '[':
			classStart = i
		case c == '(':
			depth++
		case c == ')':
			depth--
		case c == '|' && depth == 0:
			list = append(list, expr[start:i])
			start = i + 1
		}
	}
	return append(list, expr[start:])
}
