package regular

// This file writes "any key but these" as an expression, since RE2 has no negation.

import "slices"

// OtherKey matches a run of allowed symbols that is none of keys, which are URI text. It walks the trie of
// the keys, and at each node may leave it, or stop short.
func OtherKey(keys []string, allowed Class, spelling Spelling) *Expr {
	lists := make([][]Class, len(keys))
	for i, key := range keys {
		lists[i] = (&Expr{Text: key, Spelling: spelling}).Classes()
	}
	leave, short := otherKey(lists, allowed.Minus(strays))
	if allowed.Has(Stray) {
		// RE2 cannot look ahead, so a stray '%' is known by what follows it.
		raw := allowed.RawChars()
		notHex := raw.Minus(Chars("0123456789ABCDEFabcdef"))
		strayRest := &Expr{Op: OpVerbatim, Text: "%[0-9A-Fa-f]?(?:" + notHex.Bracket() + raw.Bracket() + "*)?", Size: 1}
		short = Alt(short, Concat(prefixes(lists), strayRest))
	}
	return Alt(Concat(leave, Star(One(allowed))), short)
}

// branches groups lists by their first class, and reports whether one of them is empty.
func branches(lists [][]Class) (firsts []Class, rests [][][]Class, ends bool) {
	for _, list := range lists {
		if len(list) == 0 {
			ends = true
			continue
		}
		i := slices.IndexFunc(firsts, list[0].Meets)
		if i < 0 {
			i, firsts, rests = len(firsts), append(firsts, list[0]), append(rests, nil)
		}
		rests[i] = append(rests[i], list[1:])
	}
	return firsts, rests, ends
}

// otherKey returns the texts that have just left the trie, and those that end inside it but not at a key.
func otherKey(lists [][]Class, allowed Class) (leave, short *Expr) {
	firsts, rests, ends := branches(lists)
	var leaves, shorts []*Expr
	others := allowed
	for i, first := range firsts {
		leave, short := otherKey(rests[i], allowed)
		leaves, shorts = append(leaves, Concat(One(first), leave)), append(shorts, Concat(One(first), short))
		others = others.Minus(first)
	}
	if !ends {
		shorts = append(shorts, Empty)
	}
	return Alt(append(leaves, One(others))...), Alt(shorts...)
}

func prefixes(lists [][]Class) *Expr {
	firsts, rests, _ := branches(lists)
	var alts []*Expr
	for i, first := range firsts {
		alts = append(alts, Concat(One(first), prefixes(rests[i])))
	}
	return Optional(Alt(alts...))
}
