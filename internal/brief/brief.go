// Package brief quotes templates, URIs and values for error messages, and cuts a long one short.
package brief

import (
	"strconv"
	"unicode/utf8"
)

// shown is enough for nearly every real template, and keeps a message on a few lines.
const shown = 200

// Text returns text, or its start and "…" if it is long.
func Text(text string) string {
	if len(text) <= shown {
		return text
	}
	end := shown
	for end > shown-utf8.UTFMax && !utf8.RuneStart(text[end]) {
		end--
	}
	return text[:end] + "…"
}

// Quote returns [Text] in quotes.
func Quote(text string) string { return strconv.Quote(Text(text)) }

// List quotes the first few of some texts.
func List(texts []string) string {
	const listed = 20
	list := "["
	for i, text := range texts {
		if i > 0 {
			list += " "
		}
		if i == listed {
			return list + "…]"
		}
		list += Quote(text)
	}
	return list + "]"
}
