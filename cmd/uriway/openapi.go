package main

// This file loads the routes of an OpenAPI document, which may refer to other files.

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/uriway/uriway/internal/bridge/adapt"
	"github.com/uriway/uriway/internal/textfile"
	"github.com/uriway/uriway/router/openapi"
)

// openAPIStart is the start of JSON, or the field of YAML that makes it OpenAPI. No route file has either.
var openAPIStart = regexp.MustCompile(`\A(?:\s|//.*\n|/\*(?s:.*?)\*/)*{\s*(?:"|//|/\*)|(?m)^[ \t{]*["']?(?:openapi|swagger)["']?[ \t]*:[\s\pZ]`)

func (t *routeTable) addOperations(in *input, document []byte) error {
	files, err := newFolders(in.source.name, document)
	if err != nil {
		return err
	}
	spec, err := openapi.ParseFS(files, files.name)
	// Another encoding does no harm in descriptions.
	isDamaged := err != nil || slices.ContainsFunc(spec.Operations, func(op openapi.Operation) bool { return strings.Contains(op.Path, "\uFFFD") })
	if isDamaged && textfile.IsShiftJIS(string(document)) {
		return textfile.ErrShiftJIS
	}
	if err != nil {
		return errors.New(strings.Replace(err.Error(), "document "+files.name, "document", 1)) // the caller names it
	}
	for _, remark := range files.remarks {
		text := fmt.Sprintf("%s: %s", files.at(remark.File, remark.Line), remark.Text)
		if remark.LosesRoutes {
			t.findings = append(t.findings, text)
		} else {
			t.warnings = append(t.warnings, text)
		}
	}
	for _, op := range spec.WithBasePaths().Operations {
		own := label{pattern: op.Method + " " + op.BasePath + op.Path, operation: op.ID, at: files.at(op.File, op.Line).String()}
		own.route, err = op.Add(t.Router, own.handler())
		if err := t.note(own, err); err != nil {
			finding := strings.TrimPrefix(err.Error(), fmt.Sprintf("%s: line %d: ", op.File, op.Line))
			t.findings = append(t.findings, fmt.Sprintf("%s: %s", own.at, finding))
		}
	}
	return nil
}

// folders is a file system with the files below the working folder and below a document's own. Its names start from the
// folder that holds both.
type folders struct {
	top, working, own string
	given, name       string // of the document: as the user gave it, and here
	document          []byte
	remarks           []adapt.Remark
}

func newFolders(given string, document []byte) (*folders, error) {
	working, errWorking := os.Getwd()
	whole, err := filepath.Abs(given)
	if err := errors.Join(errWorking, err); err != nil {
		return nil, err
	}
	f := &folders{top: filepath.Dir(whole), working: working, own: filepath.Dir(whole), given: given, document: document}
	for below(f.top, working) == "" && f.top != filepath.Dir(f.top) {
		f.top = filepath.Dir(f.top)
	}
	f.name = filepath.ToSlash(below(f.top, whole))
	return f, nil
}

// below returns the way from a folder down to a path, or "" if there is none.
func below(folder, path string) string {
	if way, err := filepath.Rel(folder, path); err == nil && filepath.IsLocal(way) {
		return way
	}
	return ""
}

func (f *folders) Remark(r adapt.Remark) { f.remarks = append(f.remarks, r) }

// at returns a line of a file, as the user would name it.
func (f *folders) at(name string, line int) place {
	if name == f.name {
		return place{f.given, line}
	}
	way, _ := filepath.Rel(f.own, filepath.Join(f.top, name)) // both are absolute
	return place{filepath.Join(filepath.Dir(f.given), way), line}
}

func (f *folders) Open(name string) (fs.File, error) {
	if name == f.name {
		return readFile{bytes.NewReader(f.document)}, nil
	}
	return within(f, name, func(root *os.Root, way string) (fs.File, error) { return root.Open(way) })
}

func (f *folders) Stat(name string) (fs.FileInfo, error) {
	if name == f.name {
		return readFile{bytes.NewReader(f.document)}, nil
	}
	return within(f, name, (*os.Root).Stat)
}

// within does something with a file, inside a folder that has it. A symbolic link cannot lead out of that.
func within[T any](f *folders, name string, do func(*os.Root, string) (T, error)) (result T, err error) {
	err = errors.New("it is below neither the working folder nor the document's; run uriway from a folder further up")
	for _, folder := range []string{f.working, f.own} {
		if way := below(folder, filepath.Join(f.top, name)); way != "" && err != nil {
			var root *os.Root
			if root, err = os.OpenRoot(folder); err == nil {
				result, err = do(root, way)
				_ = root.Close() // a file stays open without it
			}
		}
	}
	return result, err
}

// A readFile is a file whose text has been read already, as that of standard input has.
type readFile struct{ *bytes.Reader }

func (f readFile) Stat() (fs.FileInfo, error) { return f, nil }
func (readFile) Close() error                 { return nil }
func (readFile) Name() string                 { return "" }
func (readFile) Mode() fs.FileMode            { return 0 }
func (readFile) ModTime() time.Time           { return time.Time{} }
func (readFile) IsDir() bool                  { return false }
func (readFile) Sys() any                     { return nil }
