package match

import (
	"fmt"

	"github.com/uriway/uriway/internal/engine/grammar"
	"github.com/uriway/uriway/internal/engine/printer"
	"github.com/uriway/uriway/internal/engine/program"
)

// A Flavor is the syntax of a regexp engine.
type Flavor int

// The flavours.
const (
	RE2        Flavor = iota // Go, Envoy, BigQuery and others
	PCRE                     // nginx, Apache, PHP and Perl
	JavaScript               // for new RegExp, with no flag, u or v
	Python                   // for package re
)

var engines = [...]grammar.Engine{
	RE2:        {Name: "RE2", Style: printer.Style{Group: "(?P<", End: "$"}},
	PCRE:       {Name: "PCRE", Style: printer.Style{Group: "(?P<", End: `\z`}, Backtracks: true, MaxName: 32},           // before version 10.44
	JavaScript: {Name: "JavaScript", Style: printer.Style{Group: "(?<", End: "$", InClass: "(){}/|"}, Backtracks: true}, // for the flag v
	Python:     {Name: "Python", Style: printer.Style{Group: "(?P<", End: `\Z`}, Backtracks: true},
}

// Source returns a short, anchored regexp for another engine. It needs no flags. It agrees with Match on URIs in
// normal spelling (RFC 3986 section 6.2.2), which is what expanders and browsers send.
//
// Groups are named as by [Matcher.Regexp], and hold the text of a variable, still encoded. Outside RE2 each name is
// on one group, a name that starts with a digit has '_' before it, and query keys match in any order. The RE2
// flavour has the limits of Regexp.
//
// What a flavour cannot say, such as a variable that is used twice, is an error that names the expression.
func (m *Matcher) Source(f Flavor) (string, error) {
	if f < 0 || int(f) >= len(engines) {
		return "", fmt.Errorf("%d is not a flavour; choose RE2, PCRE, JavaScript or Python", f)
	}
	text, err := m.prog.Grammar().Source(engines[f])
	if err != nil {
		return "", program.Explain(m.prog.Tree, err)
	}
	return text, nil
}
