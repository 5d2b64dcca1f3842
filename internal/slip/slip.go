// Package slip finds the name that was meant by a mistyped one. A slip is a letter that is added, dropped or changed, or
// two neighbours that are swapped. Case does not count.
package slip

import (
	"iter"
	"strings"
)

// Nearest returns the one of names that is most like a wrong one, or "".
func Nearest(wrong string, names iter.Seq[string]) (best string) {
	least := 0
	for name := range names {
		if d := Count(wrong, name); best == "" || d < least || d == least && name < best {
			best, least = name, d
		}
	}
	return best
}

// Meant returns the one of names that is at most two slips from a wrong one, or "".
func Meant(wrong string, names iter.Seq[string]) string {
	if nearest := Nearest(wrong, names); Count(wrong, nearest) <= 2 {
		return nearest
	}
	return ""
}

// Count returns the number of slips between the starts of two names.
func Count(a, b string) int {
	const compared = 100
	a, b = strings.ToLower(a[:min(len(a), compared)]), strings.ToLower(b[:min(len(b), compared)])
	// Each row has the counts between a start of a and every start of b.
	twoUp, above, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		twoUp, above, row = above, row, twoUp
		row[0] = i + 1
		for j := range len(b) {
			changed := above[j]
			if a[i] != b[j] {
				changed++
			}
			row[j+1] = min(changed, row[j]+1, above[j+1]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], twoUp[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
