package openapi

// This file reads the files of a document. JSON is read as JSON, since YAML refuses some of it, such as the escapes of a
// surrogate pair. The limits count all files together.

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"regexp"
	"slices"
	"unicode"
	"unicode/utf8"

	"go.yaml.in/yaml/v4"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/uriway/uriway/internal/textfile"
)

const (
	maxDocument = 64 << 20
	// An honest document is larger with its aliases and references written out, but not by more than this.
	growthFactor, growthAllowance = 20, 1 << 20
)

var (
	errTooLarge = errors.New("it is larger than the limit of 64 MiB, which is for all files of a document together")
	errAliases  = errors.New("its aliases multiply, or refer to themselves; write it without them")
)

// A file is one file of a document.
type file struct {
	name string // "" for Parse
	root node
	err  error // why it has no root
	text []byte
	tape []token // if it is JSON
}

// open returns the file with a name, which it reads only once.
func (d *document) open(name string) *file {
	if d.files[name] == nil {
		f := &file{name: name}
		data, err := d.read(name)
		if f.err = err; err == nil {
			f.err = d.load(f, data)
		}
		d.files[name] = f
	}
	return d.files[name]
}

func (d *document) read(name string) (data []byte, err error) {
	info, err := fs.Stat(d.fsys, name) // before opening it, since opening a pipe would wait
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not a regular file")
	}
	in, err := d.fsys.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = in.Close() }() // it was only read
	room := int64(maxDocument - d.size + 1)
	text := bytes.NewBuffer(make([]byte, 0, max(min(info.Size(), room), 0)+bytes.MinRead))
	_, err = text.ReadFrom(io.LimitReader(in, room))
	return text.Bytes(), err
}

func (d *document) load(f *file, text []byte) (err error) {
	if d.size += len(text); d.size > maxDocument {
		return errTooLarge
	}
	if text = bytes.TrimPrefix(text, []byte("\uFEFF")); !utf8.Valid(text) {
		if text, _, err = transform.Bytes(utf.BOMOverride(utf.UTF8.NewDecoder()), text); err != nil {
			return err
		}
	}
	var errJSON error
	if jsonStart.Match(text) {
		if f.tape, errJSON = readJSON(text); errJSON != nil && isLargeJSON(text) {
			// The YAML parser would take 30 times its size to find the same fault. The slips that it forgives are mended here.
			text = withoutSlips(text)
			if f.tape, errJSON = readJSON(text); errJSON != nil {
				return errJSON
			}
		}
		if errJSON == nil {
			f.text, f.root = text, node{file: f}
			d.budget += len(f.tape)
			return nil
		}
	}
	// YAML has a flow style that starts like JSON. There a comment of JSON would become part of a key.
	if errors.Is(errJSON, textfile.ErrComment) {
		return errJSON
	}
	if err = strayLines(text); err != nil {
		return err
	}
	if err = d.loadYAML(f, text); err != nil && errJSON != nil && !errors.Is(err, errAliases) {
		return errJSON
	}
	return err
}

var (
	// The parser refuses to be told the version that OpenAPI asks for, although it reads it.
	version12     = regexp.MustCompile(`(?m)^(%YAML[ \t]+1\.)2\b`)
	tabIndent     = regexp.MustCompile(`(?m)^ *\t[ \t]*[^\s#]`)
	noBreakSpaced = regexp.MustCompile(`(?m)^[ \t]*[\w"'$/{}-]+:\x{A0}`)
	// flowFirst is all that may come before the first bracket of a document that is one flow collection, and that bracket.
	flowFirst = regexp.MustCompile(`\A(?:[ \t]|\r?\n|#.*\n|%YAML.*\n|---\s)*[{[]`)
)

// forParser returns YAML that has the same meaning and lines, and that the parser reads well.
func forParser(text []byte) []byte {
	text = version12.ReplaceAll(bytes.Map(printable, text), []byte("${1}1"))
	lead := flowFirst.Find(text)
	if lead == nil {
		return text
	}
	// At the start of a line a bracket may open a key, so the parser would hold every token until it closes. That takes 180
	// times the size of the text. After a marker, as in "--- {", it cannot open one.
	blankLines := bytes.Repeat([]byte("\n"), bytes.Count(lead, []byte("\n")))
	return slices.Concat(blankLines, []byte("--- "), text[len(lead)-1:])
}

func (d *document) loadYAML(f *file, text []byte) error {
	decoder := yaml.NewDecoder(bytes.NewReader(forParser(text)))
	var first, second yaml.Node
	err := decoder.Decode(&first)
	lineOf := func(at []int) int { return 1 + bytes.Count(text[:at[0]], []byte("\n")) }
	isUnread := err != nil || first.Content[0].Kind == yaml.ScalarNode // a document has one node, which may be null
	switch tab, space := tabIndent.FindIndex(text), noBreakSpaced.FindIndex(text); {
	case errors.Is(err, io.EOF):
		return errors.New("it is empty")
	case isUnread && space != nil:
		return fmt.Errorf("line %d: a no-break space (U+00A0) follows the colon; write a plain space", lineOf(space))
	case err != nil && tab != nil:
		return fmt.Errorf("line %d: it is indented with a tab, which YAML does not allow; use spaces (%w)", lineOf(tab), err)
	case err != nil:
		return err
	}
	f.root = node{file: f, yaml: first.Content[0]}
	for err == nil { // a final "---" starts a document with nothing in it
		if err = decoder.Decode(&second); !errors.Is(err, io.EOF) && (err != nil || second.Content[0].Tag != nullTag) {
			d.remark(place{f.name, max(second.Line, 1)}, true, "a second YAML document is not read; give it a file of its own")
			break
		}
	}
	count := counter{sizes: map[*yaml.Node]int{}}
	d.growth += count.size(f.root.yaml) - growthFactor*count.written
	d.budget += count.written
	if d.growth > growthAllowance {
		return errAliases
	}
	return nil
}

// printable replaces the characters that YAML refuses, which real documents have in their descriptions.
func printable(r rune) rune {
	if r == '\u2028' || r == '\u2029' { // the parser takes these for line breaks, as YAML 1.1 does
		return ' '
	}
	isLayout := r == '\n' || r == '\r' || r == '\t'
	if unicode.IsControl(r) && !isLayout || r == 0xFFFE || r == 0xFFFF {
		return unicode.ReplacementChar
	}
	return r
}

// A counter counts the nodes of a document, as it is written and with its aliases written out.
type counter struct {
	written int
	sizes   map[*yaml.Node]int // of the anchors
}

func (c *counter) size(n *yaml.Node) int {
	const endless = 1 << 30
	c.written++
	if n.Kind == yaml.AliasNode {
		if size, known := c.sizes[n.Alias]; known {
			return size
		}
		return endless // it is inside its own anchor
	}
	size := 1
	for _, child := range n.Content {
		size = int(min(int64(size)+int64(c.size(child)), endless))
	}
	if n.Anchor != "" {
		c.sizes[n] = size
	}
	return size
}
