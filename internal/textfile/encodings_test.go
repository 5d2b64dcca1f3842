package textfile_test

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"

	"github.com/uriway/uriway/internal/textfile"
)

// Two characters in a row that tell come first, so each text is judged by its end.
func TestEachByteOfShiftJISIsInItsRange(t *testing.T) {
	const start = "\x93\xfa\x96\x7b"
	within := func(c int, ranges ...[2]int) bool {
		return slices.ContainsFunc(ranges, func(r [2]int) bool { return c >= r[0] && c <= r[1] })
	}
	for c := range 256 {
		b := string([]byte{byte(c)})
		isAlone, isLead := within(c, [2]int{0, 0x7F}, [2]int{0xA1, 0xDF}), within(c, [2]int{0x81, 0x9F}, [2]int{0xE0, 0xFC})
		assert.Equal(t, isAlone, textfile.IsShiftJIS(start+b), "%#x alone", c)
		assert.Equal(t, isAlone || isLead, textfile.IsShiftJIS(start+b+"A"), "%#x as a lead", c)
		assert.Equal(t, within(c, [2]int{0x40, 0x7E}, [2]int{0x80, 0xFC}), textfile.IsShiftJIS(start+"\x93"+b), "%#x as a trail", c)
		assert.Equal(t, within(c, [2]int{0x81, 0x9F}), textfile.IsShiftJIS(b+"A\x93\xfa"), "%#x as a sign", c)
	}
	assert.True(t, textfile.IsShiftJIS(start+"a\x93\xfa"))
}

// linesOf returns the lines of a file with '|' after each, '?' for one that has no text, and the error of reading.
func linesOf(file io.Reader) (lines string) {
	err := textfile.EachLine(textfile.Decode(file), func(l textfile.Line) error {
		if l.Err != nil {
			l.Text = "?"
		}
		lines += l.Text[:min(len(l.Text), 12)] + "|"
		return nil
	})
	if err != nil {
		return lines + err.Error()
	}
	return lines
}

func TestTheStartsAndEndsOfAFile(t *testing.T) {
	long := strings.Repeat("a", textfile.MaxLine)
	for file, want := range map[string]string{
		"\u200Ba\n\x1A": "a|", "a\x00b\x00": "ab|", "\x00a\x00b": "ab|", "\x00\x00a\x00\nb": "?|b|",
		"BZh": "BZh|", "BZx91AY&SY": "BZx91AY&SY|", "XYh91AY&SY": "XYh91AY&SY|", "BZh9 is a name": "BZh9 is a na|", "BZh9\x17rE8P\x90\x00\x00\x00\x00": "",
		long + "\nb": long[:12] + "|b|", long + "a": "?|", long + "a\nb": "?|b|", "x\r\n" + long + "\r\nb": "x|" + long[:12] + "|b|",
		long + "aaa\nb": "?|b|",
	} {
		assert.Equal(t, want, linesOf(strings.NewReader(file)), "%.20q", file)
	}
}

func TestADamagedFileLosesOnlyItsLastLine(t *testing.T) {
	file := iotest.DataErrReader(io.MultiReader(strings.NewReader("/a\n/b\n/c"), iotest.ErrReader(errors.New("damaged"))))
	var lines []string
	err := textfile.EachLine(file, func(l textfile.Line) error {
		lines = append(lines, l.Text)
		return nil
	})
	assert.EqualError(t, err, "damaged")
	assert.Equal(t, []string{"/a", "/b"}, lines)
}
