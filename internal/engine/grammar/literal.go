package grammar

// This file decides how each literal of a part is compared with a URI.

import (
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/internal/pct"
)

// literal returns a literal that is compared in a given spelling, and with its quotes in either if b asks for that.
func (b *builder) literal(text string, spelling regular.Spelling) *regular.Expr {
	if spelling&(regular.Decoded|regular.Value) == 0 && pct.HasQuotes(text) {
		b.sawQuote = true
		if b.quotes {
			spelling |= regular.Quotes
		}
	}
	return regular.Literal(text, spelling)
}

// splitLiterals makes each '/', '?' and '#' of a literal an elem of its own.
func splitLiterals(elems []layout.Elem) []layout.Elem {
	var out []layout.Elem
	for _, e := range elems {
		for e.Zone != layout.InValue && len(e.Text) > 1 && strings.ContainsAny(e.Text, "/?#") {
			n := max(strings.IndexAny(e.Text, "/?#"), 1)
			out = append(out, layout.Elem{Text: e.Text[:n], Zone: e.Zone})
			e.Text = e.Text[n:]
		}
		out = append(out, e)
	}
	return splitScheme(out)
}

// splitScheme ends a literal after a scheme's colon, and before the '@' of user information.
func splitScheme(elems []layout.Elem) []layout.Elem {
	if len(elems) == 0 || elems[0].Zone == layout.InValue {
		return elems
	}
	before, after := layout.Cut(elems, 0, layout.SchemeLength(elems[0].Text))
	elems = slices.Concat(before, after)
	if start, end := authority(elems); start < end {
		before, after = layout.Cut(elems, start, strings.LastIndexByte(elems[start].Text, '@'))
		elems = slices.Concat(before, after)
	}
	return elems
}

// spellings says how each literal is compared: a scheme and a host in any case, and a whole segment or a
// whole query value decoded.
func (b *builder) spellings(elems []layout.Elem) []regular.Spelling {
	list := make([]regular.Spelling, len(elems))
	if len(elems) == 0 {
		return list
	}
	switch first := elems[0]; {
	case first.Zone == layout.InValue && (len(elems) == 1 || b.Foreign != nil):
		return slices.Repeat([]regular.Spelling{b.Query.Spelling(regular.Value)}, len(elems))
	case first.Zone == layout.InValue || strings.HasPrefix(first.Lead(), "#"):
		return list
	case first.Zone == layout.InHost:
		return slices.Repeat([]regular.Spelling{regular.Fold}, len(elems))
	case layout.SchemeLength(first.Text) > 0:
		list[0] = regular.Fold
	}
	hostStart, hostEnd := authority(elems)
	for i := 0; i < len(elems) && elems[i].Text != "?" && elems[i].Text != "#"; i++ {
		isSegment := (i == 0 || elems[i-1].Text == "/") && layout.StartsWith(elems[i+1:], "/?#")
		switch {
		case i >= hostStart && i < hostEnd && !b.HTTP:
			list[i] = regular.Fold
		case list[i] == 0 && elems[i].Text != "/" && (isSegment || b.Foreign != nil):
			list[i] = regular.Decoded
		}
	}
	return list
}

// authority returns the elems that hold the host, if the template has "//" at its start or after a colon.
func authority(elems []layout.Elem) (start, end int) {
	i := layout.Find(elems, "/?#")
	if i+1 >= len(elems) || elems[i].Text != "/" || elems[i+1].Text != "/" || i > 0 && !strings.HasSuffix(elems[i-1].Text, ":") {
		return 0, 0
	}
	start = i + 2
	for end = start; end < len(elems) && !elems[end].Writes("/?#") && (elems[end].Op == nil || !elems[end].Op.Reserved); end++ {
		if strings.Contains(elems[end].Text, "@") {
			start = end
		}
	}
	return start, end
}
