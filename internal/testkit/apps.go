package testkit

// This file reads the route tables of real applications, and makes up values for their patterns.

import (
	"math/rand/v2"
	"regexp/syntax"
	"strings"
)

// An AppRoute is a line of a table in ../shared/apps, in the syntax of gorilla or chi.
type AppRoute struct {
	Method           string // "" for any
	Path, Host       string
	Queries, Headers [][2]string
}

// ParseApp reads such a table.
func ParseApp(table string) (routes []AppRoute) {
	for line := range strings.Lines(table) {
		fields := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		rt := AppRoute{Method: strings.TrimPrefix(fields[0], "*"), Path: fields[1]}
		for _, field := range fields[2:] {
			kind, text, _ := strings.Cut(field, " ")
			key, value, _ := strings.Cut(text, "=")
			switch kind {
			case "host":
				rt.Host = text
			case "query":
				rt.Queries = append(rt.Queries, [2]string{key, value})
			default:
				rt.Headers = append(rt.Headers, [2]string{key, value})
			}
		}
		routes = append(routes, rt)
	}
	return routes
}

// Pattern returns the route as package compat takes it, without its headers.
func (rt AppRoute) Pattern() string {
	text, separator := strings.TrimSpace(rt.Method+" "+rt.Host+rt.Path), "?"
	for _, query := range rt.Queries {
		text += separator + query[0] + "=" + query[1]
		separator = "&"
	}
	return text
}

// Fill replaces each {name} or {name:regexp} of a pattern with what value returns for it.
func Fill(pattern string, value func(name, expr string) string) string {
	var text strings.Builder
	depth, start := 0, 0
	for i, c := range []byte(pattern) {
		switch {
		case c == '{':
			if depth == 0 {
				start = i + 1
			}
			depth++
		case c == '}':
			depth--
			if depth == 0 {
				name, expr, _ := strings.Cut(pattern[start:i], ":")
				text.WriteString(value(name, expr))
			}
		case depth == 0:
			text.WriteByte(c)
		}
	}
	return text.String()
}

// Sample returns a text that matches a regexp. Where any character will do it takes a letter, a dot or a slash.
func Sample(random *rand.Rand, expr string) string {
	re, err := syntax.Parse(expr, syntax.Perl)
	if err != nil {
		panic(err)
	}
	return sample(random, re)
}

func sample(random *rand.Rand, re *syntax.Regexp) (text string) {
	count := 1
	switch re.Op {
	case syntax.OpLiteral:
		return string(re.Rune)
	case syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		return []string{"a", "b", "c", "d", "1", "x.y", "p/q"}[random.IntN(7)]
	case syntax.OpCharClass:
		var printable []rune
		for i := 0; i < len(re.Rune); i += 2 {
			for r := max(re.Rune[i], '-'); r <= min(re.Rune[i+1], 'z'); r++ {
				printable = append(printable, r)
			}
		}
		return string(printable[random.IntN(len(printable))])
	case syntax.OpAlternate:
		return sample(random, re.Sub[random.IntN(len(re.Sub))])
	case syntax.OpStar, syntax.OpQuest:
		count = random.IntN(2)
	case syntax.OpPlus:
		count = 1 + random.IntN(6)
	case syntax.OpRepeat:
		count = re.Min
	default:
	}
	for range count {
		for _, sub := range re.Sub {
			text += sample(random, sub)
		}
	}
	return text
}
