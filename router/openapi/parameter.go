package openapi

// This file reads how a parameter is written in a URL.

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/engine/regular"
	"github.com/uriway/uriway/internal/value"
)

// A parameter is what routing needs to know of one.
type parameter struct {
	name, in string
	style    value.Style
	segments string // the regexp of a path parameter whose every value has a slash
	lead     byte   // '.' for the style label, and ';' for matrix
	explode  bool   // each member is an item of its own
	isFlag   bool   // only its presence matters
	spans    bool   // a path parameter that can hold slashes
}

// separated are the styles of OpenAPI 3, and the collection formats of Swagger 2.0, that join members into one text.
var separated = map[string]value.Style{
	"pipeDelimited": value.Pipe, "spaceDelimited": value.Space, "pipes": value.Pipe, "ssv": value.Space, "tsv": value.Tab,
}

// unreadable is the type of a schema whose $ref fails.
const unreadable = "unreadable"

func (d *document) parameter(item node) (parameter, error) {
	n, err := d.resolve(item)
	if p, isKnown := d.parameters[n]; err != nil || isKnown {
		return p, err
	}
	p := parameter{name: d.text(n, "name"), in: d.text(n, "in")}
	if p.in == "querystring" {
		d.remark(n.place(), false, `a parameter in "querystring" is not read; its handler has req.URL.RawQuery`)
	}
	if p.in == "path" || p.in == "query" {
		err = d.readStyle(&p, n)
	}
	if n != item || n.yaml != nil { // others may refer to it too
		d.parameters[n] = p
	}
	return p, err
}

func (d *document) readStyle(p *parameter, n node) error {
	schema, style := d.get(n, "schema"), d.text(n, "style")
	kind, isSwagger := d.text(n, "type"), !schema.exists() && d.get(d.root, "swagger").exists()
	if kind == "" {
		var err error
		if kind, err = d.typeOf(schema, 3); err != nil {
			return err
		}
	}
	isComposite := kind == "array" || kind == "object" || kind == unreadable
	explode := d.get(n, "explode")
	switch {
	case isSwagger:
		style = d.text(n, "collectionFormat")
		p.explode = style == "multi"
	case style == "deepObject":
		p.explode, p.style = true, value.Brackets
	case explode.text() != "":
		p.explode = explode.isTrue() && (isComposite || kind == "")
	default:
		p.explode = isComposite && p.in == "query" && cmp.Or(style, "form") == "form"
	}
	// A schema that cannot be read is far more often a list or one value than an object that takes other keys.
	isList := kind == "array" || kind == unreadable && !explode.isTrue()
	switch {
	case p.explode && isList && p.style == "":
		p.style = value.OwnKey
	case !p.explode && (isComposite || kind == ""):
		p.style = separated[style]
	}
	if d.get(n, "content").exists() {
		d.remark(n.place(), false, fmt.Sprintf(`the "content" of the parameter %s is not read; its value is one text`, brief.Quote(p.name)))
	}
	p.isFlag = kind == "boolean" && d.get(n, "allowEmptyValue").isTrue()
	if p.in == "path" {
		p.lead = map[string]byte{"label": '.', "matrix": ';'}[style]
		p.spans = d.get(n, "x-ms-skip-url-encoding").isTrue() || d.get(n, "x-multi-segment").isTrue()
		resolved, _ := d.resolve(schema) // typeOf has remarked on a failure
		p.segments = d.segmentsOf(cmp.Or(d.get(n, "pattern"), d.get(resolved, "pattern")))
	}
	return nil
}

var negatedClass = regexp.MustCompile(`\[\^[^\]]*\]`)

// segmentsOf returns the constraint for a pattern whose every value has a slash, as grpc-gateway writes it. For any other
// it returns "". One that merely allows a slash, as base64 does, is for one segment, in which a slash is escaped.
func (d *document) segmentsOf(n node) string {
	const longest = 4 << 10
	pattern := n.text()
	if len(pattern) > longest || !strings.Contains(negatedClass.ReplaceAllString(pattern, ""), "/") {
		return ""
	}
	// With no anchor it is meant for the whole value. With one, its other end is open.
	switch starts, ends := strings.HasPrefix(pattern, "^"), strings.HasSuffix(pattern, "$"); {
	case starts && !ends:
		pattern = "(?:" + pattern[1:] + ")(?s:.*)"
	case ends && !starts:
		pattern = "(?s:.*)(?:" + pattern[:len(pattern)-1] + ")"
	}
	c, err := regular.ParseConstraint(pattern)
	if err != nil {
		d.remark(n.place(), false, fmt.Sprintf("the pattern is not read, so its parameter takes one segment: %v", err))
	}
	if err != nil || !c.AlwaysHoldsSlash() {
		return ""
	}
	return pattern
}

// typeOf returns the type of a schema, or "". Routing can do without it, so a $ref that fails is an error only if it
// has gone over a limit.
func (d *document) typeOf(schema node, depth int) (kind string, err error) {
	const looked = 4 // of the alternatives
	resolved, err := d.resolve(schema)
	switch {
	case errors.Is(err, errTooLarge), errors.Is(err, errAliases):
		return "", err
	case err != nil:
		d.remark(schema.place(), false, fmt.Sprintf("a parameter's schema is not read, so it may be one value or a list: %v", err))
		return unreadable, nil
	case depth == 0:
		return "", nil
	}
	kind = d.text(resolved, "type")
	for _, one := range d.get(resolved, "type").items(looked) {
		if one.text() != "null" && kind != "array" {
			kind = one.text()
		}
	}
	switch {
	case kind != "":
	case d.get(resolved, "items").exists(), d.get(resolved, "prefixItems").exists():
		return "array", nil
	case d.get(resolved, "properties").exists(), d.get(resolved, "additionalProperties").exists():
		return "object", nil
	}
	for _, example := range append(d.get(resolved, "enum").items(looked), d.get(resolved, "const")) {
		if kind == "" && example.kind() != 0 {
			kind = map[yaml.Kind]string{yaml.ScalarNode: "string", yaml.SequenceNode: "array", yaml.MappingNode: "object"}[example.kind()]
		}
	}
	for _, key := range []string{"allOf", "oneOf", "anyOf"} {
		for _, part := range d.get(resolved, key).items(looked) {
			inner, err := d.typeOf(part, depth-1)
			if err != nil {
				return "", err
			}
			if inner == "array" || kind == "" && inner != "null" {
				kind = inner
			}
		}
	}
	return kind, nil
}
