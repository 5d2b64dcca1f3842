package syntax

// This file parses the tokens of James Snell's "IRI and URI Templates" (2006):
//
//	token  = [ prefix ] name [ repeat [ delimiter ] ] [ ":" value… ]
//	choice = "(" token ")"… [ repeat [ delimiter ] ]
//
// The parts are words with spaces between them. The name is found from the right, as the word before the
// repeat, and all words before it are the prefix, so that "p = param" has the prefix "p=".

import (
	"slices"
	"strconv"
	"strings"

	"github.com/uriway/uriway/internal/pct"
)

// maxCount is the largest repeat count. It is the largest that package regexp takes.
const maxCount = 1000

// A word is text with no space in it, and its offset in the expression.
type word struct {
	text   string
	offset int
}

func words(expr string, start, end int) []word {
	var list []word
	for _, text := range strings.FieldsFunc(expr[start:end], isSpace) {
		start += strings.Index(expr[start:], text)
		list = append(list, word{text, start})
		start += len(text)
	}
	return list
}

func parseSnell(expr string, specs []VarSpec) (*Operator, []VarSpec, *Error) {
	skipSpace := func(i int) int { return len(expr) - len(strings.TrimLeftFunc(expr[i:], isSpace)) }
	i := skipSpace(1)
	if expr[i] != '(' {
		op, spec, err := snellToken(expr, 1, len(expr)-1)
		return op, append(specs, spec), err
	}
	choice := &Operator{Kind: Choose, Min: 1, Max: 1}
	for ; expr[i] == '('; i = skipSpace(i + 1) {
		length := strings.IndexByte(expr[i:], ')')
		if length < 0 {
			return nil, nil, fault(i, ErrBrace, "the choice is not closed").fix("add )")
		}
		op, spec, err := snellToken(expr, i+1, i+length)
		if err != nil {
			return nil, nil, err
		}
		choice.Options, specs, i = append(choice.Options, op), append(specs, spec), i+length
	}
	if rest := words(expr, i, len(expr)-1); len(rest) > 0 {
		if err := snellRepeat(choice, rest); err != nil {
			return nil, nil, err
		}
	}
	return choice, specs, nil
}

func snellToken(expr string, start, end int) (*Operator, VarSpec, *Error) {
	op := &Operator{Takes: String | List, Min: 1, Max: 1}
	head, values := cutValues(words(expr, start, end))
	if len(head) == 0 {
		return nil, VarSpec{}, fault(end, ErrName, "a variable name is missing")
	}
	if values != nil && len(values) == 0 {
		return nil, VarSpec{}, fault(end, ErrModifier, "no value follows the colon")
	}
	for _, w := range values {
		op.Values = append(op.Values, pct.Decode(w.text))
	}
	if i := slices.IndexFunc(head[1:], isRepeat) + 1; i > 0 {
		if err := snellRepeat(op, head[i:]); err != nil {
			return nil, VarSpec{}, err
		}
		head = head[:i]
	} else if last := &head[len(head)-1]; strings.HasSuffix(last.text, "?") { // as OpenSearch writes it
		last.text, op.Min = last.text[:len(last.text)-1], 0
	}
	name := head[len(head)-1]
	if stop, ok := qualifiedName(name.text, 0); !ok || stop < len(name.text) {
		return nil, VarSpec{}, badName(expr, name.offset+stop)
	}
	for _, w := range head[:len(head)-1] {
		text, err := snellText(w)
		if err != nil {
			return nil, VarSpec{}, err
		}
		op.First += text
	}
	op.Sep += op.First
	op.Expected = op.Min > 0
	return op, VarSpec{Name: name.text, Explode: true}, nil
}

// cutValues splits a token at the colon before its fixed values; values is nil if there is none. A colon
// can also be the prefix, or the delimiter.
func cutValues(token []word) (head, values []word) {
	for i := 1; i < len(token); i++ {
		isDelimiter := i > 1 && isRepeat(token[i-1]) && (i+1 == len(token) || token[i+1].text == ":")
		if token[i].text == ":" && !isDelimiter {
			return token[:i], token[i+1:]
		}
	}
	return token, nil
}

// isRepeat reports whether w is one of "?", "+", "+3", "*", "2*", "*3" and "2*3".
func isRepeat(w word) bool {
	sign := strings.Trim(w.text, "0123456789")
	return w.text == "?" || sign == "*" || sign == "+" && w.text[0] == '+'
}

// snellRepeat reads a repeat and its delimiter into op.
func snellRepeat(op *Operator, list []word) (err *Error) {
	repeat := list[0]
	if !isRepeat(repeat) {
		return fault(repeat.offset, ErrModifier, "%q is not a repeat", repeat.text).fix("write ?, *, +, +3 or 2*3")
	}
	if len(list) > 2 {
		return fault(list[2].offset, ErrModifier, "%q cannot follow the delimiter", list[2].text)
	}
	low, high, _ := strings.Cut(strings.NewReplacer("?", "0*1", "+", "1*").Replace(repeat.text), "*")
	// Atoi gives 0 for "", and the largest int for too many digits.
	op.Min, _ = strconv.Atoi(low)
	op.Max, _ = strconv.Atoi(high)
	switch {
	case max(op.Min, op.Max) > maxCount:
		return fault(repeat.offset, ErrLimit, "a repeat count is over the limit of 1,000")
	case high != "" && op.Max < max(op.Min, 1):
		return fault(repeat.offset, ErrModifier, "the repeat %s allows no value", repeat.text)
	case len(list) == 2:
		op.Sep, err = snellText(list[1])
	}
	return err
}

// snellText returns a prefix or a delimiter as URI text.
func snellText(w word) (string, *Error) {
	text, end, err := literal(w.text, 0, 0)
	if err == nil && end < len(w.text) {
		err = badLiteral(w.text, end, 1)
	}
	if err != nil {
		err.Offset += w.offset
	}
	return text, err
}
