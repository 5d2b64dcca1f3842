package value

// This file reads one uri tag, and has the styles that it can give a variable.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/template/syntax"
)

// A Tag is what the uri tag of a field says.
type Tag struct {
	Name      string
	OmitEmpty bool
	OmitZero  bool // as OmitEmpty, but by the IsZero method if there is one
	Style     Style
	Default   *string  // stands in for a value that is absent or blank
	Unknown   []string // the options that mean nothing
}

// Options are the options that a tag can have.
var Options = []string{"omitempty", "omitzero", "default=", "brackets", "pipe", "space", "comma"}

// ParseTag reads the text of a uri tag.
func ParseTag(text string) Tag {
	name, options, _ := strings.Cut(text, ",")
	tag := Tag{Name: name}
	for option := range strings.SplitSeq(options, ",") {
		switch usual, isDefault := strings.CutPrefix(option, "default="); {
		case option == "":
		case option == "omitempty":
			tag.OmitEmpty = true
		case option == "omitzero":
			tag.OmitZero = true
		case slices.Contains([]Style{Brackets, Pipe, Space, Comma}, Style(option)):
			tag.Style = Style(option)
		case isDefault:
			tag.Default = &usual
		default:
			tag.Unknown = append(tag.Unknown, option)
		}
	}
	return tag
}

// A Style is a way to write a list or pairs that RFC 6570 does not have. It is from a tag, or from an OpenAPI document.
type Style string

// The styles.
const (
	Brackets Style = "brackets" // id[]=1&id[]=2, or filter[age][max]=3
	Pipe     Style = "pipe"     // id=1|2
	Space    Style = "space"    // id=1%202
	Comma    Style = "comma"    // id=1,2 or id=1%2C2
	Tab      Style = "tab"      // id=1%092
	OwnKey   Style = "ownKey"   // id=1&id=2, and no other key is its own
)

// Separator returns what stands between the members of a style that joins them into one text, or "".
func (s Style) Separator() string {
	switch s {
	case Pipe:
		return "|"
	case Space:
		return " "
	case Comma:
		return ","
	case Tab:
		return "\t"
	default:
		return ""
	}
}

// IsBracketed reports whether a key is that of a variable with Brackets, or of something inside it.
func IsBracketed(key, name string) bool {
	rest, ok := strings.CutPrefix(key, name)
	return ok && strings.HasPrefix(rest, "[")
}

// join makes the members of v one text, if the style has a separator.
func (s Style) join(v *Value) error {
	sep := s.Separator()
	if sep == "" || v.Shape == syntax.String || !v.Defined() {
		return nil
	}
	for _, member := range v.Items {
		if strings.Contains(member, sep) {
			return fmt.Errorf("the member %s holds the separator %q", brief.Quote(member), sep)
		}
	}
	if s != Comma { // which expansion writes by itself, and would escape in a text
		*v = String(strings.Join(v.Items, sep))
	}
	return nil
}

// IsIndex reports whether the text between two brackets is the index of a member.
func IsIndex(step string) bool {
	return step != "" && strings.Trim(step, "0123456789") == "" && (step == "0" || step[0] != '0')
}

// CompareIndexes orders two indexes of any length.
func CompareIndexes(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b)) }
