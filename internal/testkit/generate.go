package testkit

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/uriway/uriway/template"
)

// Main runs the tests of a package with a fixed seed for its properties. The flags -rapid.seed and
// -rapid.checks ask for another or a longer run.
func Main(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "6570", "rapid.checks": "400", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

// Pick draws one of the choices.
func Pick[T any](t *rapid.T, choices ...T) T { return rapid.SampledFrom(choices).Draw(t, "choice") }

// Join draws from least to most choices and joins them.
func Join(t *rapid.T, least, most int, choices ...string) string {
	return strings.Join(rapid.SliceOfN(rapid.SampledFrom(choices), least, most).Draw(t, "pieces"), "")
}

// Awkward draws a value of the kind that breaks routers and matchers.
func Awkward(t *rapid.T) string {
	return Join(t, 0, 3, "a", "b", "x", "1", "7", ".", "..", "/", " ", "%", "%41", "%2F", "?", "#", "&", "=", "+", ",", ";", ":",
		"é", "日", "\xff", "\\", "|", "'", "-", "new")
}

// Names are the variables of generated templates.
var Names = []string{"a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l"}

// Dialects are the four template languages.
var Dialects = []template.Option{0, template.Draft03, template.Snell, template.OpenSearch}

// Template draws the text of a template. Now and then it uses a variable twice, if repeats is set.
func Template(t *rapid.T, dialect template.Option, repeats bool) string {
	used := 0
	name := func() string {
		if repeats && used > 0 && rapid.IntRange(0, 7).Draw(t, "repeat") == 7 {
			return Names[rapid.IntRange(0, used-1).Draw(t, "name")]
		}
		used++
		return Names[used-1]
	}
	var text strings.Builder
	for range rapid.IntRange(1, 4).Draw(t, "expressions") {
		text.WriteString(Pick(t, "/", "", "/", "", "/x/", "x", ".", ":", "-", "/é", "%2F", ",", "?", "?k=", "&m=", "#", "s://H/"))
		text.WriteString("{" + expression(t, dialect, name) + "}")
	}
	return text.String() + Pick(t, "", "", "", "/", ".x", ":x", "?n=1", "&n")
}

func expression(t *rapid.T, dialect template.Option, name func() string) string {
	switch dialect {
	case template.Draft03:
		switch op := Pick(t, "", "", "prefix", "suffix", "list", "join", "opt", "neg"); op {
		case "":
			return name() + Pick(t, "", "", "=x")
		case "join", "opt", "neg":
			return fmt.Sprintf("-%s|%s|%s,%s", op, Pick(t, "&", "?", ";", "/", "x"), name(), name())
		default:
			return fmt.Sprintf("-%s|%s|%s", op, Pick(t, "/", ".", ",", "&k=", ":", "/-/", "x", ""), name())
		}
	case template.Snell:
		repeat := func() string { return Pick(t, "", " ?", " *", " +", " 2*3", " * &", " +2 ,") }
		token := func() string {
			return Pick(t, "", "/ ", ". ", "k= ", "&p= ", "?q= ", "# ") + name() + repeat() + Pick(t, "", "", "", " : a b 1")
		}
		if rapid.IntRange(0, 4).Draw(t, "choice") == 4 {
			return "(" + token() + ")(" + token() + ")" + repeat()
		}
		return token()
	case template.OpenSearch:
		return name() + Pick(t, "", "?")
	default:
		text := Pick(t, "", "/", "?", "", "+", ".", ";", "&", "#") + name() + Pick(t, "", "", "", "*", ":2")
		if rapid.IntRange(0, 2).Draw(t, "second") == 2 {
			text += "," + name() + Pick(t, "", "", "*", ":1")
		}
		return text
	}
}

// ValuesFor draws a string, a list, pairs or nothing for each name.
func ValuesFor(t *rapid.T, names []string) template.Values {
	values := template.Values{}
	text := func() string {
		if rapid.Bool().Draw(t, "awkward") {
			return Awkward(t)
		}
		return Pick(t, "a", "b", "1")
	}
	for _, name := range names {
		switch Pick(t, "string", "string", "string", "undefined", "list", "string", "pairs") {
		case "string":
			values[name] = text()
		case "list":
			values[name] = []string{text(), text()}
		case "pairs":
			values[name] = []template.Pair{{Key: "p" + name + text(), Value: text()}, {Key: "q" + name, Value: text()}}
		}
	}
	return values
}
