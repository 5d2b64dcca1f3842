package openapi

// This file follows $ref, within a file and to others. Each reference is worked out once.

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/brief"
	"github.com/uriway/uriway/internal/engine/layout"
	"github.com/uriway/uriway/internal/pct"
)

type document struct {
	fsys  fs.FS // nil for Parse
	files map[string]*file
	root  node

	mappings   map[node]*mapping
	lists      map[node][]node // that a pointer has led into
	texts      map[node]string
	targets    map[reference]target
	parameters map[node]parameter // that have been referred to
	basePaths  map[node]string    // by server
	remarked   map[adapt.Remark]bool

	size   int // of the files so far
	growth int // how much larger their aliases make them than is honest
	budget int // how many more parameters the operations may have in all
}

func newDocument(fsys fs.FS) *document {
	return &document{
		fsys: fsys, files: map[string]*file{}, budget: growthAllowance,
		mappings: map[node]*mapping{}, lists: map[node][]node{}, texts: map[node]string{}, targets: map[reference]target{},
		parameters: map[node]parameter{}, basePaths: map[node]string{}, remarked: map[adapt.Remark]bool{},
	}
}

// A place is a line of a file.
type place struct {
	file string
	line int
}

func (p place) String() string {
	if p.file == "" {
		return fmt.Sprint("line ", p.line)
	}
	return fmt.Sprintf("%s: line %d", p.file, p.line)
}

// remark tells the tool, once, about something that is not read.
func (d *document) remark(at place, losesRoutes bool, text string) {
	remark := adapt.Remark{File: at.file, Line: at.line, Text: text, LosesRoutes: losesRoutes}
	if tool, ok := d.fsys.(adapt.RemarkFS); ok && !d.remarked[remark] {
		d.remarked[remark] = true
		tool.Remark(remark)
	}
}

// A reference is the text of a $ref, and the file that has it.
type reference struct {
	from *file
	text string
}

type target struct {
	node node
	err  error
}

// resolve follows $ref from n, to a node that has none.
func (d *document) resolve(n node) (node, error) {
	var way []reference
	found := target{node: n}
	for found.err == nil && d.text(found.node, "$ref") != "" {
		ref, at := reference{found.node.file, d.text(found.node, "$ref")}, d.get(found.node, "$ref").place()
		if known, ok := d.targets[ref]; ok {
			found = known
			break
		}
		d.targets[ref] = target{err: fmt.Errorf("%s: the $ref %s is part of a cycle", at, brief.Quote(ref.text))}
		way = append(way, ref)
		if found.node, found.err = d.point(ref); found.err != nil {
			found.err = fmt.Errorf("%s: the $ref %s %w", at, brief.Quote(ref.text), found.err)
		}
	}
	for _, ref := range way {
		d.targets[ref] = found
	}
	if empty := d.get(found.node, "$ref"); found.err == nil && empty.kind() == yaml.ScalarNode {
		d.remark(empty.place(), false, `this $ref is empty, so what it refers to is not read; YAML takes an unquoted "#" for a comment, so write $ref: '#/…'`)
	}
	return found.node, found.err
}

var unescapePointer = strings.NewReplacer("~1", "/", "~0", "~")

// point returns the node that a reference names, by a file and a JSON pointer (RFC 6901).
func (d *document) point(ref reference) (node, error) {
	name, fragment, _ := strings.Cut(ref.text, "#")
	f, err := d.fileOf(ref.from, name)
	if err != nil || fragment == "" {
		return f.root, err
	}
	pointer, ok := strings.CutPrefix(fragment, "/")
	if !ok {
		return node{}, errors.New(`names an anchor; write a JSON pointer, which starts with "#/"`)
	}
	n := f.root
	for step := range strings.SplitSeq(pointer, "/") {
		next := d.get(n, unescapePointer.Replace(pct.Decode(step)))
		if !next.exists() { // some documents do not encode a '%'
			next = d.get(n, unescapePointer.Replace(step))
		}
		if i, err := strconv.Atoi(step); err == nil && n.kind() == yaml.SequenceNode {
			if d.lists[n] == nil {
				d.lists[n] = n.items(maxDocument)
			}
			if i >= 0 && i < len(d.lists[n]) {
				next = d.lists[n][i]
			}
		}
		switch {
		case next.exists():
			n = next
		case pointer != "": // some documents write "#/" for the whole
			return node{}, fmt.Errorf("leads nowhere: there is no %s", brief.Quote(step))
		}
	}
	return n, nil
}

// fileOf returns the file that a relative reference in another names. It is never nil.
func (d *document) fileOf(from *file, reference string) (*file, error) {
	name := path.Join(path.Dir(from.name), strings.ReplaceAll(pct.Decode(reference), `\`, "/"))
	switch {
	case reference == "":
		return from, nil
	case layout.SchemeLength(reference) > 0 || strings.HasPrefix(reference, "/"):
		return from, errors.New("is a URL or an absolute path, and nothing is fetched; save that file beside the document, and refer to it there")
	case d.fsys == nil:
		return from, errors.New("names another file; read the document with ParseFS, or bundle it into one file")
	case !fs.ValidPath(name):
		return from, errors.New("leads out of the folder that may be read; start from a folder further up")
	}
	f := d.open(name)
	if f.err != nil {
		return from, fmt.Errorf("cannot be read: %s: %w", name, f.err)
	}
	return f, nil
}
