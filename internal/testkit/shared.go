// Package testkit holds what the tests and benchmarks of several packages share: the files in ../shared, and
// generators of templates and values.
package testkit

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/uriway/uriway/template"
)

// SharedPath returns the path of a file in the folder "shared" beside the checkout, or "" if there is none.
func SharedPath(name string) string {
	dir, err := os.Getwd()
	for ; err == nil && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "internal", "testkit")); err == nil {
			path := filepath.Join(dir, "..", "shared", name)
			if _, err := os.Stat(path); err == nil {
				return path
			}
			break
		}
	}
	return ""
}

// Read returns a shared file, or skips the test if it is absent.
func Read(tb testing.TB, name string) []byte {
	tb.Helper()
	path := SharedPath(name)
	if path == "" {
		tb.Skipf("../shared/%s is absent", name)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

// Lines returns the lines of a shared file.
func Lines(tb testing.TB, name string) []string {
	tb.Helper()
	return strings.Split(strings.TrimSpace(string(Read(tb, name))), "\n")
}

// ReadJSON decodes a shared file, with numbers kept as they are written.
func ReadJSON[T any](tb testing.TB, name string) (value T) {
	tb.Helper()
	decoder := json.NewDecoder(bytes.NewReader(Read(tb, name)))
	decoder.UseNumber()
	if err := decoder.Decode(&value); err != nil {
		tb.Fatal(err)
	}
	return value
}

// A Value is a value of a shared case: a string or a number, a list, or ordered pairs.
type Value struct {
	Text  *string
	List  []string
	Pairs []template.Pair
}

// UnmarshalJSON reads a Value.
func (v *Value) UnmarshalJSON(data []byte) error {
	switch data[0] {
	case '"':
		return json.Unmarshal(data, &v.Text)
	case '[':
		return json.Unmarshal(data, &v.List)
	case '{':
		var object struct{ Pairs [][2]string }
		err := json.Unmarshal(data, &object)
		for _, pair := range object.Pairs {
			v.Pairs = append(v.Pairs, template.Pair{Key: pair[0], Value: pair[1]})
		}
		return err
	}
	v.Text = new(string(data))
	return nil
}

// Values returns the values of a shared case for expansion.
func Values(values map[string]Value) template.Values {
	out := template.Values{}
	for name, v := range values {
		switch {
		case v.Text != nil:
			out[name] = *v.Text
		case v.List != nil:
			out[name] = v.List
		default:
			out[name] = v.Pairs
		}
	}
	return out
}

// TemplateOptions returns the template options among the names of a shared case.
func TemplateOptions(names []string) (all template.Option) {
	for _, name := range names {
		all |= map[string]template.Option{
			"Loose": template.Loose, "Draft03": template.Draft03, "Snell": template.Snell, "OpenSearch": template.OpenSearch,
		}[name]
	}
	return all
}

// A SuiteCase is a case of the public test suite. Want is empty if it must fail.
type SuiteCase struct {
	Template string
	Values   template.Values
	Want     []string
}

// Suite returns the cases of the public test suite.
func Suite(tb testing.TB) (cases []SuiteCase) {
	tb.Helper()
	for _, file := range []string{"spec-examples", "spec-examples-by-section", "extended-tests", "negative-tests"} {
		for _, group := range ReadJSON[map[string]struct {
			Variables template.Values
			Testcases [][2]Value
		}](tb, "suite/"+file+".json") {
			for _, c := range group.Testcases {
				want := c[1].List
				if c[1].Text != nil && file != "negative-tests" {
					want = []string{*c[1].Text}
				}
				cases = append(cases, SuiteCase{*c[0].Text, group.Variables, want})
			}
		}
	}
	return cases
}
