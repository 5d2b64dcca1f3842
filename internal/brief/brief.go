// Package brief quotes templates, URIs and values for error messages, and cuts a long one short.
package brief

import (
	"fmt"
	"strconv"
	"strings"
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

// Message returns the text of an error that may repeat what a client sent. It is short, has both ends of a long text, and is
// safe on one line of a log.
func Message(err error) string {
	text := fmt.Sprint(err)
	if len(text) > shown {
		text = strings.ToValidUTF8(text[:shown/2], "") + "…" + strings.ToValidUTF8(text[len(text)-shown/2:], "")
	}
	if !utf8.ValidString(text) || strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) }) {
		return strconv.Quote(text)
	}
	return text
}
