package openapi

// This file reads the operations from a document.

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/uriway/uriway/internal/brief"
)

var methods = []string{"get", "put", "post", "delete", "options", "head", "patch", "trace", "query"}

func (d *document) spec() (*Spec, error) {
	version := d.text(d.root, "openapi") + d.text(d.root, "swagger")
	switch version = strings.TrimSpace(version); {
	case version == "":
		return nil, errors.New(`it has no "openapi" or "swagger" field at its top`)
	case version[0] != '2' && version[0] != '3':
		return nil, fmt.Errorf("its version is %s, and only Swagger 2.0 and OpenAPI 3 are read", brief.Quote(version))
	}
	d.remarkOnTop()
	paths, err := d.resolve(d.get(d.root, "paths"))
	if err != nil {
		return nil, err
	}
	if paths.text() != "" || len(paths.items(1)) > 0 {
		return nil, fmt.Errorf(`%s: "paths" is not a mapping`, paths.place())
	}
	spec := new(Spec)
	if spec.BasePath, err = d.basePath(d.get(d.root, "servers"), asBasePath(d.text(d.root, "basePath"))); err != nil {
		return nil, err
	}
	items := d.members(paths)
	operations := make([][]Operation, len(items)) // joined at the end, since growing one list would take five times its size
	for i, path := range items {
		if strings.HasPrefix(path.key, "x-") {
			continue
		}
		if operations[i], err = d.pathItem(path, spec.BasePath); err != nil {
			return nil, err
		}
	}
	spec.Operations = slices.Concat(operations...)
	return spec, nil
}

func (d *document) remarkOnTop() {
	for _, m := range d.members(d.root) {
		switch {
		case m.key == "paths" && m.value != d.get(d.root, "paths"):
			d.remark(m.at, true, `these paths are not read, since there is a second "paths" key; join the two`)
		case m.key == "paths" && d.text(m.value, "$ref") != "":
			for _, beside := range d.members(m.value) {
				if strings.HasPrefix(beside.key, "/") {
					d.remark(beside.at, false, "this path is not read, since it stands beside a $ref; move it to the paths that are referred to")
				}
			}
		case m.key == "x-ms-paths" && len(d.members(m.value)) > 0:
			d.remark(m.at, false, `the operations under "x-ms-paths" are not read`)
		case m.key == "$self":
			d.remark(m.at, false, `"$self" is not read; a $ref is taken from the folder of its file`)
		}
	}
}

// fieldsOf returns the members of a path item. Beside a $ref it may have more of its own, which come last.
func (d *document) fieldsOf(item node) (members []member, err error) {
	if d.text(item, "$ref") == "" {
		_, _ = d.resolve(item) // it has no $ref to fail, and remarks on an empty one
		members = d.members(item)
		return members, d.spend(len(members))
	}
	if _, err := d.resolve(item); err != nil {
		return nil, err
	}
	taken := map[string]bool{}
	for {
		own := slices.DeleteFunc(slices.Clone(d.members(item)), func(m member) bool { return taken[m.key] })
		members = append(own, members...)
		if err := d.spend(len(members)); err != nil || d.text(item, "$ref") == "" {
			return members, err
		}
		for _, m := range own {
			taken[m.key] = true
		}
		item, _ = d.point(reference{item.file, d.text(item, "$ref")}) // resolve has gone this way
	}
}

// pathItem returns the operations of one path.
func (d *document) pathItem(path member, basePath string) (operations []Operation, err error) {
	members, err := d.fieldsOf(path.value)
	if err != nil {
		return nil, err
	}
	var shared node
	var found []member
	for _, m := range members {
		switch {
		case m.key == "parameters":
			shared = m.value
		case m.key == "servers":
			if basePath, err = d.basePath(m.value, basePath); err != nil {
				return nil, err
			}
		case m.key == "x-amazon-apigateway-any-method":
			d.remark(m.at, false, `the operation under "x-amazon-apigateway-any-method" is not read; add a route with no method for its path`)
		case m.key == "additionalOperations":
			found = append(found, d.members(m.value)...)
		case slices.Contains(methods, strings.ToLower(m.key)):
			found = append(found, m)
		}
	}
	if err := d.spend(len(found)); err != nil {
		return nil, err
	}
	for _, m := range found {
		op := Operation{Method: m.key, Path: path.key, BasePath: basePath, File: m.at.file, Line: m.at.line}
		if lower := strings.ToLower(m.key); slices.Contains(methods, lower) || lower == "connect" { // any other keeps its case
			op.Method = strings.ToUpper(m.key)
		}
		if err := d.operation(&op, m.value, shared); err != nil {
			return nil, err
		}
		if key := undeclaredKey(op); key != "" {
			d.remark(path.at, false, fmt.Sprintf(`the "#" in this path makes %s a required query key, though no parameter has that name; `+
				"if it only tells media types apart, remove it, and give Operation.Add a Header option", brief.Quote(key)))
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

// operation fills op from its node, and from the parameters of its path.
func (d *document) operation(op *Operation, n, shared node) error {
	n, err := d.resolve(n)
	if err != nil {
		return err
	}
	op.ID = d.text(n, "operationId")
	if op.BasePath, err = d.basePath(d.get(n, "servers"), op.BasePath); err != nil {
		return err
	}
	places := map[[2]string]int{}
	for _, list := range []node{shared, d.get(n, "parameters")} {
		if list, err = d.resolve(list); err != nil {
			return err
		}
		if list.kind() == yaml.MappingNode {
			d.remark(list.place(), false, "these parameters are not read, since they are not a list")
		}
		declared := list.items(maxDocument)
		if err := d.spend(len(declared)); err != nil {
			return err
		}
		op.parameters = slices.Grow(op.parameters, len(declared))
		for _, item := range declared {
			p, err := d.parameter(item)
			if err != nil {
				return err
			}
			if i, overrides := places[[2]string{p.in, p.name}]; overrides {
				op.parameters[i] = p
			} else if p.name != "" {
				places[[2]string{p.in, p.name}] = len(op.parameters)
				op.parameters = append(op.parameters, p)
			}
		}
	}
	return nil
}
