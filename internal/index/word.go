package index

// This file reads a path eight bytes at a time, and makes the fingerprint of a segment from those words.

import (
	"encoding/binary"
	"math/bits"
)

// A word is eight bytes of text, the first in the lowest bits. Slashes pad one that the text does not fill.
type word uint64

const (
	wordSize = 8
	lowBits  = 0x0101010101010101
	highBits = lowBits << 7
	padding  = lowBits * '/'
)

// wordAt returns the word at text[i]. It compiles to one load, with no copy.
func wordAt(text string, i int) word {
	return word(binary.LittleEndian.Uint64([]byte(text[i : i+wordSize])))
}

// shortWord returns a text that is shorter than a word.
func shortWord(text string) word {
	w := word(padding)
	for i := len(text) - 1; i >= 0; i-- {
		w = w<<8 | word(text[i])
	}
	return w
}

// last returns the last n bytes of w, fewer than eight.
func (w word) last(n int) word {
	kept := uint(n) * 8 % 64
	dropped := (56 - kept) % 64 // and 8 more: one shift by 64 would need a test
	return w>>8>>dropped | padding<<kept
}

// marks has the high bit set in some bytes of a word. Only the first of them is sure.
type marks uint64

// slashes marks the slashes of w: taking 1 from a byte sets its high bit anew only if it is zero.
func (w word) slashes() marks {
	zeroed := w ^ padding
	return marks((zeroed - lowBits) &^ zeroed & highBits)
}

// first returns the index of the first marked byte.
func (m marks) first() int { return bits.TrailingZeros64(uint64(m)) / 8 }

// before returns the bytes of w before the first mark, with zeros after them.
func (w word) before(m marks) word {
	lowest := m & -m
	return w & word(lowest>>7-1)
}

// A fingerprint is what the walk learns of a segment while it looks for its end. Keys that are shorter than two
// words are equal if their fingerprints are.
type fingerprint struct {
	whole  uint64 // a hash of the whole words
	rest   word   // what is left after them
	length int
}

const exactPrint = 2 * wordSize

// No key has these fingerprints.
var (
	freePrint      = fingerprint{length: -1}
	tombstonePrint = fingerprint{length: -2}
)

const hashFactor = 0x9E3779B97F4A7C15

// with mixes a whole word into the hash. For a given hash it maps no two words to one result.
func (p fingerprint) with(w word) fingerprint {
	p.whole = bits.RotateLeft64((p.whole+uint64(w))*hashFactor, 29)
	return p
}

// home returns the first slot to try, before it is masked.
func (p fingerprint) home() uint {
	high, low := bits.Mul64(p.whole+uint64(p.rest), hashFactor)
	return uint(high ^ low>>32)
}

func printOf(key []byte) (p fingerprint) {
	p.length = len(key)
	for ; len(key) >= wordSize; key = key[wordSize:] {
		p = p.with(word(binary.LittleEndian.Uint64(key)))
	}
	for i, c := range key {
		p.rest |= word(c) << (8 * i)
	}
	return p
}

// sameStart compares the words of a key that its fingerprint does not settle with those at path[start:].
func sameStart(key, path string, start int) bool {
	for i := 0; i+exactPrint <= len(key); i += wordSize {
		if wordAt(key, i) != wordAt(path, start+i) {
			return false
		}
	}
	return true
}
