package openapi

// This file reads the base path, the operations and their parameters from a document.

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/uriway/uriway/internal/brief"
)

// A parameter is what routing needs to know of one.
type parameter struct {
	name, in string
	style    string
	explode  bool // each member is an item of its own
	isFlag   bool // only its presence matters
	spans    bool // a path parameter that can hold slashes
}

var methods = []string{"get", "put", "post", "delete", "options", "head", "patch", "trace", "query"}

func (d *document) spec() (*Spec, error) {
	version := d.text(d.root, "openapi") + d.text(d.root, "swagger")
	switch {
	case version == "":
		return nil, errors.New(`it has no "openapi" or "swagger" field at its top`)
	case version[0] != '2' && version[0] != '3':
		return nil, fmt.Errorf("its version is %s, and only Swagger 2.0 and OpenAPI 3 are read", brief.Quote(version))
	}
	paths, err := d.resolve(d.get(d.root, "paths"))
	if err != nil {
		return nil, err
	}
	if paths != nil && !isMapping(paths) && (paths.Value != "" && paths.Tag != nullTag || len(paths.Content) > 0) {
		return nil, fmt.Errorf(`line %d: "paths" is not a mapping`, paths.Line)
	}
	basePath, err := d.basePath()
	if err != nil {
		return nil, err
	}
	spec := &Spec{BasePath: basePath}
	for _, path := range d.mapping(paths).members {
		if strings.HasPrefix(path.key, "x-") {
			continue
		}
		operations, err := d.pathItem(path)
		if err != nil {
			return nil, err
		}
		spec.Operations = append(spec.Operations, operations...)
	}
	return spec, nil
}

var (
	serverVariable = regexp.MustCompile(`{[^{}]*}`)
	// serverOrigin is a scheme and a host, or what looks like a host without one.
	serverOrigin = regexp.MustCompile(`^(?:[^/]*//[^/]*|localhost\b[^/]*|[^/.][^/]*(?:\.[^/\d][^/]*|:[^/]*|(?:\.\d+){3})|{[^/]*)`)
)

func (d *document) basePath() (string, error) {
	path := d.text(d.root, "basePath")
	if servers := items(d.get(d.root, "servers")); len(servers) > 0 {
		url, err := d.serverURL(servers[0])
		if err != nil {
			return "", err
		}
		path = strings.TrimPrefix(serverOrigin.ReplaceAllString(url, ""), ".")
	}
	if end := strings.IndexAny(path, "?#"); end >= 0 {
		path = path[:end]
	}
	return strings.TrimSuffix("/"+strings.Trim(path, "/"), "/"), nil
}

// serverURL returns the URL of a server, with the defaults of its variables.
func (d *document) serverURL(server *yaml.Node) (string, error) {
	variables, room := d.get(server, "variables"), 64<<10 // a default may be used many times
	url := serverVariable.ReplaceAllStringFunc(strings.TrimSpace(d.text(server, "url")), func(variable string) string {
		declared := d.get(variables, variable[1:len(variable)-1])
		if d.get(declared, "default") == nil || room < 0 {
			return variable
		}
		value := d.text(declared, "default")
		room -= len(value)
		return value
	})
	if room < 0 {
		return "", fmt.Errorf("line %d: the server's URL is over 64 KiB with the defaults of its variables; shorten them", server.Line)
	}
	return url, nil
}

// pathItem returns the operations of one path. Beside a $ref it may have more of its own.
func (d *document) pathItem(path member) (operations []Operation, err error) {
	referred, err := d.resolve(path.value)
	if err != nil {
		return nil, err
	}
	members := d.mapping(referred).members
	if referred != path.value {
		isOwn := func(m member) bool { return d.get(path.value, m.key) != nil }
		members = slices.Concat(slices.DeleteFunc(slices.Clone(members), isOwn), d.mapping(path.value).members)
	}
	var shared *yaml.Node
	var found []member
	for _, m := range members {
		switch {
		case m.key == "parameters":
			shared = m.value
		case m.key == "additionalOperations":
			found = append(found, d.mapping(m.value).members...)
		case slices.Contains(methods, strings.ToLower(m.key)):
			found = append(found, m)
		}
	}
	if err := d.spend(len(members) + len(found)); err != nil {
		return nil, err
	}
	for _, m := range found {
		op, err := d.operation(path.key, m, shared)
		if err != nil {
			return nil, err
		}
		operations = append(operations, op)
	}
	return operations, nil
}

func (d *document) spend(n int) error {
	d.budget -= n
	if d.budget < 0 {
		return errors.New("its aliases or its $ref multiply into too many operations and parameters; write it without them")
	}
	return nil
}

func (d *document) operation(path string, method member, shared *yaml.Node) (Operation, error) {
	n, err := d.resolve(method.value)
	if err != nil {
		return Operation{}, err
	}
	op := Operation{ID: d.text(n, "operationId"), Method: strings.ToUpper(method.key), Path: path, Line: method.line}
	places := map[[2]string]int{}
	for _, list := range []*yaml.Node{shared, d.get(n, "parameters")} {
		if list, err = d.resolve(list); err != nil {
			return op, err
		}
		declared := items(list)
		if err := d.spend(len(declared)); err != nil {
			return op, err
		}
		for _, item := range declared {
			p, err := d.parameter(item)
			if err != nil {
				return op, err
			}
			if i, overrides := places[[2]string{p.in, p.name}]; overrides {
				op.parameters[i] = p
			} else if p.name != "" {
				places[[2]string{p.in, p.name}] = len(op.parameters)
				op.parameters = append(op.parameters, p)
			}
		}
	}
	return op, nil
}

func (d *document) parameter(n *yaml.Node) (parameter, error) {
	n, err := d.resolve(n)
	if err != nil {
		return parameter{}, err
	}
	p := parameter{name: d.text(n, "name"), in: d.text(n, "in"), style: d.text(n, "style")}
	kind := d.text(n, "type") // of Swagger 2.0
	if kind == "" {
		kind = d.typeOf(d.get(n, "schema"), 3)
	}
	switch explode := d.text(n, "explode"); {
	case d.get(n, "type") != nil && d.get(n, "schema") == nil && d.get(d.root, "swagger") != nil:
		p.explode = d.text(n, "collectionFormat") == "multi"
	case p.style == "deepObject":
		p.explode = true
	case kind == "array" || kind == "object":
		p.explode = explode == "true" || explode == "" && p.in == "query" && (p.style == "" || p.style == "form")
	default: // a schema that cannot be seen may be an array
		p.explode = kind == "" && explode == "true"
	}
	p.isFlag = kind == "boolean" && d.text(n, "allowEmptyValue") == "true"
	p.spans = p.in == "path" && (d.text(n, "x-ms-skip-url-encoding") == "true" || d.text(n, "x-multi-segment") == "true")
	return p, nil
}

// typeOf returns the type of a schema, or "". Routing can do without it, so a $ref that fails is no error.
func (d *document) typeOf(schema *yaml.Node, depth int) string {
	const looked = 4 // of the alternatives
	schema, err := d.resolve(schema)
	if err != nil || !isMapping(schema) || depth == 0 {
		return ""
	}
	first := func(n *yaml.Node) []*yaml.Node {
		if n == nil {
			return nil
		}
		return n.Content[:min(len(n.Content), looked)]
	}
	kind := d.text(schema, "type")
	for _, one := range first(d.get(schema, "type")) {
		if one.Value != "null" && kind != "array" {
			kind = one.Value
		}
	}
	if kind == "" && d.get(schema, "items") != nil {
		return "array"
	}
	if kind == "" && d.get(schema, "properties") != nil {
		return "object"
	}
	for _, key := range []string{"allOf", "oneOf", "anyOf"} {
		for _, part := range first(d.get(schema, key)) {
			if inner := d.typeOf(unalias(part), depth-1); inner == "array" || kind == "" && inner != "null" {
				kind = inner
			}
		}
	}
	return kind
}
