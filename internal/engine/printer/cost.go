package printer

// This file bounds the size of an expression's regexp without printing it, which for a large class is slow.

import (
	"slices"
	"unicode/utf8"

	"github.com/uriway/uriway/internal/engine/regular"
)

// A cost is an upper bound on what package regexp makes of an expression.
type cost struct {
	instructions int64
	printed      int64 // the same, with each counted repeat taken once
	height       int
	count        int64 // the product of nested counts
}

// SurelyPrints reports whether package regexp is sure to take what [Regexp] prints for e.
func SurelyPrints(e *regular.Expr) bool {
	// The limits of regexp/syntax are 3.3 million instructions and a height of 1,000.
	const maxInstructions, maxHeight, bytesPerInstruction = 3_000_000, 900, 16
	if e.IsTooLarge() {
		return false
	}
	c := costs{}.of(e)
	return c.instructions < maxInstructions && c.printed*bytesPerInstruction < maxRegexp && c.height < maxHeight && c.count <= maxRepeat
}

// costs remembers the cost of each class, by its first element.
type costs map[*regular.Symbol]int64

const (
	charInstructions  = 12  // one character, in each case and spelling
	classInstructions = 200 // the ASCII of a class, and the lead bytes of the rest
	classHeight       = 16
)

func (known costs) of(e *regular.Expr) cost {
	c := cost{instructions: 2, printed: 2, height: classHeight, count: 1}
	switch e.Op {
	case regular.OpClass:
		if known[&e.Class[0]] == 0 {
			known[&e.Class[0]] = instructions(e.Class)
		}
		c.instructions = known[&e.Class[0]]
		c.printed = c.instructions
	case regular.OpLiteral, regular.OpVerbatim:
		c.instructions = charInstructions * int64(len(e.Text))
		c.printed = c.instructions
	default:
	}
	for _, sub := range e.Subs {
		inner := known.of(sub)
		c.instructions += inner.instructions + 1
		c.printed += inner.printed + 1
		c.height = max(c.height, inner.height+1)
		c.count = max(c.count, inner.count)
	}
	switch e.Op {
	case regular.OpRepeat:
		c.instructions *= int64(max(e.Min+1, e.Max))
		c.printed *= 2
		c.count *= int64(max(e.Min, e.Max, 1))
	case regular.OpChain:
		c.height += 2 * len(e.Subs)
	case regular.OpSeparated:
		c.instructions *= 2
		c.printed *= 2
		c.height += 4
	default:
	}
	const beyondEveryLimit = 1 << 32
	c.instructions = min(c.instructions, beyondEveryLimit)
	c.printed = min(c.printed, beyondEveryLimit)
	c.count = min(c.count, beyondEveryLimit)
	return c
}

// instructions bounds the trie of triplets that printClass writes. Only a block of 64 characters that the class
// takes in part needs a branch of its own, with an alternative for each different row of 16.
func instructions(c regular.Class) int64 {
	const alternative, plane = 4, 100
	if len(c) == 2 && c[0]+1 == c[1] {
		return 2 * charInstructions
	}
	total := int64(classInstructions)
	last := regular.Symbol(-1)
	for _, point := range c {
		block := point &^ 63
		if point < utf8.RuneSelf || point > utf8.MaxRune || block == last {
			continue
		}
		if block>>12 != last>>12 {
			total += plane
		}
		last = block
		var rows [4]uint16
		for i := range regular.Symbol(64) {
			if c.Has(block + i) {
				rows[i/16] |= 1 << (i % 16)
			}
		}
		total += alternative
		for i, row := range rows {
			if row != 0 && !slices.Contains(rows[:i], row) {
				total += alternative
			}
		}
	}
	return total
}
