package index

// This file reads a path eight bytes at a time, and makes the fingerprint of a segment from those words.

import "math/bits"

// A word is eight bytes of text, the first in the lowest bits, each changed such that a slash is zero. Past the end
// of a text there are zeros too, so they end its last segment.
type word uint64

const (
	wordSize = 8
	lowBits  = 0x0101010101010101
	highBits = lowBits << 7
	slashes  = lowBits * '/'
)

// wordOf returns the first eight bytes of text. It compiles to one load.
func wordOf[S string | []byte](text S) word {
	_ = text[wordSize-1]
	return slashes ^ (word(text[0]) | word(text[1])<<8 | word(text[2])<<16 | word(text[3])<<24 |
		word(text[4])<<32 | word(text[5])<<40 | word(text[6])<<48 | word(text[7])<<56)
}

// endOf returns a word whose last bytes are those of a text that is shorter than a word.
func endOf[S string | []byte](text S) (w word) {
	for i := range len(text) {
		w = w>>8 | word(text[i]^'/')<<56
	}
	return w
}

// last returns the last n bytes of w, fewer than eight.
func (w word) last(n int) word {
	dropped := uint(wordSize-1-n) * 8 % 64 // and 8 more: one shift by 64 would need a test
	return w >> 8 >> dropped
}

// marks has the high bit set in some bytes of a word. Only the first of them is sure.
type marks uint64

// ends marks the zeros of w: taking 1 from a byte sets its high bit anew only if it is zero.
func (w word) ends() marks { return marks((w - lowBits) &^ w & highBits) }

// first returns the index of the first marked byte.
func (m marks) first() int { return bits.TrailingZeros64(uint64(m)) / 8 }

// before returns the bytes of w before its first mark, with zeros after them.
func (w word) before(m marks) word { return w & word(m^(m-1)) }

// A fingerprint is what the walk learns of a segment while it looks for its end. Two segments that are shorter than
// two words are equal if their fingerprints are.
type fingerprint struct {
	whole word // the one whole word, or a hash of several
	rest  word // what is left after them
}

const exactPrint = 2 * wordSize

// No segment has these fingerprints, since a rest has fewer than eight bytes.
var (
	freePrint      = fingerprint{rest: 1 << 63}
	tombstonePrint = fingerprint{rest: 1 << 62}
)

const hashFactor = 0x9E3779B97F4A7C15

// stir spreads the bits of a word, and leaves zero as it is. A product mixes best into its high bytes, so those go low.
func stir(w word) word { return word(bits.ReverseBytes64(uint64(w * hashFactor))) }

// with adds a whole word.
func (p fingerprint) with(w word) fingerprint { return fingerprint{whole: stir(p.whole) + w} }

// home returns the first slot to try, before it is masked.
func (p fingerprint) home() uint { return uint(stir(p.whole + p.rest)) }

func printOf[S string | []byte](key S) (p fingerprint) {
	if len(key) < wordSize {
		return fingerprint{rest: endOf(key).last(len(key))}
	}
	final := wordOf(key[len(key)-wordSize:])
	for ; len(key) >= wordSize; key = key[wordSize:] {
		p = p.with(wordOf(key))
	}
	p.rest = final.last(len(key))
	return p
}

// MayBeUnclean reports whether a slash in a path is followed by a dot or by another slash. Those two differ only in their
// lowest bit.
func MayBeUnclean(path string) bool {
	for len(path) > wordSize {
		if (wordOf(path) | wordOf(path[1:])&^lowBits).ends() != 0 {
			return true
		}
		path = path[wordSize:]
	}
	for i := 1; i < len(path); i++ {
		if path[i-1] == '/' && path[i]|1 == '/' {
			return true
		}
	}
	return false
}
