package value

// This file reads one uri tag.

import "strings"

// A Tag is what the uri tag of a field says.
type Tag struct {
	Name      string
	OmitEmpty bool
	OmitZero  bool     // as OmitEmpty, but by the IsZero method if there is one
	Unknown   []string // the options that mean nothing
}

// Options are the options that a tag can have.
var Options = []string{"omitempty", "omitzero"}

// ParseTag reads the text of a uri tag.
func ParseTag(text string) Tag {
	name, options, _ := strings.Cut(text, ",")
	tag := Tag{Name: name}
	for option := range strings.SplitSeq(options, ",") {
		switch option {
		case "":
		case "omitempty":
			tag.OmitEmpty = true
		case "omitzero":
			tag.OmitZero = true
		default:
			tag.Unknown = append(tag.Unknown, option)
		}
	}
	return tag
}
