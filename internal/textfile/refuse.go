package textfile

// This file names the cause when a file cannot be read.

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"
)

// packings are the kinds of compression that are known and not undone.
var packings = []struct{ magic, name, command string }{
	{"\x28\xB5\x2F\xFD", "zstd", "zstd -dc"},
	{"\x50\x2A\x4D\x18", "zstd", "zstd -dc"}, // the frame that pzstd puts first
	{"\xFD7zXZ\x00", "xz", "xz -dc"},
	{"\x04\x22\x4D\x18", "lz4", "lz4 -dc"},
	{"PK\x03\x04", "zip", "unzip -p"},
}

// packingOf returns an error if a file, whose first two bytes are given, is compressed in one of those ways.
func packingOf(file *bufio.Reader, first []byte) error {
	for _, p := range packings {
		if !strings.HasPrefix(p.magic, string(first)) { // a pipe may have no more to give yet
			continue
		}
		if start, _ := file.Peek(len(p.magic)); string(start) == p.magic {
			return fmt.Errorf(`it is compressed with %s; unpack it into a pipe, as in "%s FILE | uriway … -"`, p.name, p.command)
		}
	}
	return nil
}

// ErrShiftJIS is the error for a text for which [IsShiftJIS] is true.
var ErrShiftJIS = errors.New(`it is in Shift JIS; save it as UTF-8, or convert it with "iconv -f CP932 -t UTF-8"`)

// IsShiftJIS reports whether a text is not UTF-8, is well-formed as Shift JIS, and has two characters in a row that
// Western code pages would hardly have.
func IsShiftJIS(text string) (isLikely bool) {
	if utf8.ValidString(text) {
		return false
	}
	afterTelling := false
	for i := 0; i < len(text); i++ {
		c := text[i]
		if c < 0x80 || c >= 0xA1 && c <= 0xDF { // ASCII, or katakana of half width
			afterTelling = false
			continue
		}
		i++
		isLead := c != 0x80 && c != 0xA0 && c <= 0xFC
		hasTrail := i < len(text) && text[i] >= 0x40 && text[i] != 0x7F && text[i] <= 0xFC
		if !isLead || !hasTrail {
			return false
		}
		isLikely = isLikely || afterTelling
		afterTelling = c <= 0x9F
	}
	return isLikely
}

// ErrComment is the error for JSON with a comment.
var ErrComment = errors.New("it has a comment, which JSON does not allow; remove it")

// ExplainJSON returns an error of package json, or else its cause if that is a comment. The text is nil for a stream, which
// has not kept it. There any slash is taken for the start of a comment.
func ExplainJSON(err error, text []byte) error {
	syntax, ok := errors.AsType[*json.SyntaxError](err)
	if !ok || !strings.HasPrefix(err.Error(), "invalid character '/'") {
		return err
	}
	if text == nil {
		return ErrComment
	}
	if next := int(syntax.Offset); next < len(text) && (text[next] == '/' || text[next] == '*') {
		return ErrComment
	}
	return err
}
