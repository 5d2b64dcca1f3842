package engine

// This file decides how each literal of a part is compared with a URI.

import (
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/regular"
)

// splitLiterals makes each '/', '?' and '#' of a literal an elem of its own.
func splitLiterals(elems []elem) []elem {
	var out []elem
	for _, e := range elems {
		for e.zone != inValue && len(e.text) > 1 && strings.ContainsAny(e.text, "/?#") {
			n := max(strings.IndexAny(e.text, "/?#"), 1)
			out, e.text = append(out, elem{text: e.text[:n], zone: e.zone}), e.text[n:]
		}
		out = append(out, e)
	}
	return splitScheme(out)
}

// splitScheme ends a literal after a scheme's colon, and before the '@' of user information.
func splitScheme(elems []elem) []elem {
	if len(elems) == 0 || elems[0].zone == inValue {
		return elems
	}
	before, after := cut(elems, 0, schemeLength(elems[0].text))
	elems = slices.Concat(before, after)
	if start, end := authority(elems); start < end {
		before, after = cut(elems, start, strings.LastIndexByte(elems[start].text, '@'))
		elems = slices.Concat(before, after)
	}
	return elems
}

// schemeLength returns the length of the scheme and colon that text starts with, or 0.
func schemeLength(text string) int {
	const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	rest := strings.TrimLeft(text, letters+"0123456789+-.")
	if !strings.HasPrefix(rest, ":") || strings.IndexByte(letters, text[0]) < 0 {
		return 0
	}
	return len(text) - len(rest) + 1
}

// spellings says how each literal is compared: a scheme and a host in any case, and a whole segment or a
// whole query value decoded.
func (b *builder) spellings(elems []elem) []regular.Spelling {
	list := make([]regular.Spelling, len(elems))
	if len(elems) == 0 {
		return list
	}
	switch first := elems[0]; {
	case first.zone == inValue && len(elems) == 1:
		list[0] = regular.Value
		return list
	case first.zone == inValue || strings.HasPrefix(first.lead(), "#"):
		return list
	case first.zone == inHost:
		return slices.Repeat([]regular.Spelling{regular.Fold}, len(elems))
	case schemeLength(first.text) > 0:
		list[0] = regular.Fold
	}
	hostStart, hostEnd := authority(elems)
	for i := 0; i < len(elems) && elems[i].text != "?" && elems[i].text != "#"; i++ {
		switch {
		case i >= hostStart && i < hostEnd && !b.opts.HTTP:
			list[i] = regular.Fold
		case list[i] == 0 && elems[i].text != "/" && (i == 0 || elems[i-1].text == "/") && startsWith(elems[i+1:], "/?#"):
			list[i] = regular.Decoded
		}
	}
	return list
}

// authority returns the elems that hold the host, if the template has "//" at its start or after a colon.
func authority(elems []elem) (start, end int) {
	i := find(elems, "/?#")
	if i+1 >= len(elems) || elems[i].text != "/" || elems[i+1].text != "/" || i > 0 && !strings.HasSuffix(elems[i-1].text, ":") {
		return 0, 0
	}
	start = i + 2
	for end = start; end < len(elems) && !elems[end].writes("/?#") && (elems[end].op == nil || !elems[end].op.Reserved); end++ {
		if strings.Contains(elems[end].text, "@") {
			start = end
		}
	}
	return start, end
}
