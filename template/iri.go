package template

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/uriway/uriway/internal/pct"
)

// ToIRI converts a URI, such as an expansion, to an IRI as RFC 3987 section 3.2 describes: "/caf%C3%A9"
// becomes "/café". What would change the meaning stays encoded: reserved characters, ASCII that a URI does
// not allow, bytes that are not UTF-8, controls of text direction, and private-use characters outside the
// query. A host in Punycode is left as it is.
func ToIRI(uri string) string {
	var iri strings.Builder
	inQuery, inFragment := false, false
	stray := -3 // the offset of the last '%' that starts no triplet
	for i := 0; i < len(uri); {
		if !pct.IsTriplet(uri, i) {
			switch uri[i] {
			case '?':
				inQuery = !inFragment
			case '#':
				inQuery, inFragment = false, true
			case '%':
				stray = i
			}
			iri.WriteByte(uri[i])
			i++
			continue
		}
		r, width, ok := pct.Rune(uri, i)
		if r < utf8.RuneSelf {
			ok = pct.Unreserved.Has(byte(r)) && i-stray > 2 // "%%34%31" must not turn into "%41"
		} else {
			ok = ok && pct.IsIRIChar(r, inQuery) && !unicode.Is(unicode.Bidi_Control, r)
		}
		if ok {
			iri.WriteRune(r)
		} else {
			iri.WriteString(uri[i : i+width])
		}
		i += width
	}
	return iri.String()
}
